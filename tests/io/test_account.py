"""Every row and cell of a table is used, or left out by a rule."""

import random
import re

import pytest

from benchmarks.synthetic.tables import cases
from nullmodels.errors import InputError, NullModelsError
from nullmodels.io.numerals import is_number
from nullmodels.io.tables import layout
from nullmodels.io.tables.rules import Rule
from nullmodels.io.tables.table import Table
from tests.io.shapes import nodes, ties


def unaccounted(read, monkeypatch, case, draw):
    """Cells that can be changed without changing the network, though no rule left them out."""
    readings, settle = [], layout.settle
    monkeypatch.setattr(layout, "settle", lambda *given, **more: readings.append(given[0]) or settle(*given, **more))
    options = {key: value for key, value in case.options.items() if key not in ("split", "member", "threshold")}

    def outcome(text):
        try:
            network = read(text, **options | {"keep": "all", "encoding": "utf-8", "delimiter": mark})
        except InputError:
            return None
        return nodes(network), ties(network), network.graph.attributes, network.notes

    mark = re.search(r"[,;\t ]", case.text)[0]
    if (before := outcome(case.text)) is None:
        return []
    reading, rows = readings[0], [line.split(mark) for line in case.text.splitlines()]
    table, edges = reading.listing.table, reading.edges
    left_out = {line for _, lines in table.left_out for line in lines}
    assert sorted([*left_out, *table.lines]) == list(range(1, len(rows) + 1))
    left_out |= {table.lines[row] for void in reading.void.values() for row in reading.rows[void]}
    loops = {table.lines[row] for row in reading.rows[edges.sources == edges.targets]}  # counted in a note
    cells = [(i, j) for i, row in enumerate(rows) for j in range(len(row)) if i + 1 not in left_out | loops]
    cells = [(i, j) for i, j in cells if j + table.margins[0] not in reading.unused]
    missed = []
    for i, j in draw.sample(cells, min(6, len(cells))):
        changed = [row[:] for row in rows]
        changed[i][j] = "98765" if is_number(rows[i][j]) else "Other"
        if outcome("\n".join(map(mark.join, changed))) == before:
            missed.append((case.text, i, j))
    return missed


@pytest.mark.slow
def test_every_cell_matters_or_was_left_out_by_a_rule(read, monkeypatch):
    draw, made = random.Random(1), cases(each=8, seed=2)
    assert [cell for case in made for cell in unaccounted(read, monkeypatch, case, draw)] == []


def test_that_check_sees_a_column_that_is_ignored_unsaid(read, monkeypatch):
    settle = layout.settle

    def hidden(reading, *rest, **more):
        reading.used, reading.unused = {**reading.used, **dict.fromkeys(reading.unused)}, {}
        return settle(reading, *rest, **more)

    monkeypatch.setattr(layout, "settle", hidden)
    case = cases(each=1)[0]._replace(text="from,to,year\na,b,2019\nb,c,2019\n")
    assert len(unaccounted(read, monkeypatch, case, random.Random(1))) == 2


def test_a_row_that_is_lost_without_a_rule_is_an_error(read, monkeypatch):
    def lose(table, positions, rule):
        table.rows, table.lines = table.rows[len(list(positions)) :], table.lines[len(list(positions)) :]

    monkeypatch.setattr(Table, "leave_out", lose)
    with pytest.raises(NullModelsError, match="neither read nor left out"):
        read("from,to\na,b\nb,c\n")


def test_a_cell_beyond_the_columns_is_an_error(read):
    with pytest.raises(InputError, match="line 7: this row has 6 cells"):
        read(",u,v,w,x\n" + "".join(f"{name},1,0,0,1\n" for name in "abcde") + "f,1,0,0,1,7\n")


def test_the_account_has_the_readings_the_rules_and_the_first_rows(read):
    why = read("Voles\ndate,from,to,link\n2020-01-01,a,b,1\n2020-01-02,b,c,0\n2020-01-02,c,a,1\n").why
    assert "'from' and 'to'" in why.readings[0].what
    for reading in why.readings:
        assert sum(float(fired.effect) for fired in reading.rules) == pytest.approx(reading.points, abs=0.3)
    assert [fired.rule for fired in why.rules] == ["title", "header", "no tie", "marks ties", "time"]
    made = [([tie[:2] for tie in row.ties], row.left_out_by) for row in why.rows]
    assert made == [([], "title"), ([], "header"), ([("a", "b")], ""), ([], "no tie"), ([("c", "a")], "")]


def test_no_two_rules_are_one():
    assert len(Rule) == len(Rule.__members__)
