"""A table seen as a two-mode matrix: plants by pollinators, or groups by individuals."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain, pairwise

import numpy as np

from nullmodels.errors import counted
from nullmodels.graph import Array
from nullmodels.io import vocabulary as words
from nullmodels.io.graphs.adjacency import Cells, from_entries, from_two_mode, two_mode_names
from nullmodels.io.graphs.edges import Edges
from nullmodels.io.numerals import is_number, is_value, is_whole, to_float, to_floats
from nullmodels.io.options import ReadOptions
from nullmodels.io.problems import BadFile, listed, shown
from nullmodels.io.tables.evidence import is_counting, look
from nullmodels.io.tables.grid import check_cut_marks, numbers_of
from nullmodels.io.tables.header import usual_width
from nullmodels.io.tables.table import TOP, Table, filled_length

_SAMPLE = 200


@dataclass
class Block:
    """A rectangle of values, with the labels that it has."""

    table: Table
    """The rows of values, with their labels."""
    places: list[int]
    """The columns that hold the values."""
    above: Sequence[Hashable] | None
    beside: Sequence[Hashable] | None
    blank_corner: bool = False
    left_out: list[str] = field(default_factory=list)
    """Columns of words, times and the like."""
    totals: list[str] = field(default_factory=list)
    first: int | None = 1
    """The number of the first row or column, if they have no labels. With None, they are ints from 0."""
    covariates: list[str] = field(default_factory=list)
    """The columns that are left out because they describe the rows in numbers, as an elevation does."""

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.table.rows), len(self.places)

    @property
    def led_by_words(self) -> int:
        """How many columns besides the labels stand before the values."""
        return max(0, self.places[0] - (self.beside is not None) - len(self.covariates))

    @cached_property
    def sample(self) -> Array:
        """The top left corner, with 0 for whatever is no number."""
        rows = [[row[i] if i < len(row) else "" for i in self.places[:_SAMPLE]] for row in self.table.rows[:_SAMPLE]]
        value = {cell: 1.0 if cell.lower() == "true" else to_float(cell) for cell in set(chain.from_iterable(rows))}
        return np.nan_to_num(np.array([[value[cell] for cell in row] for row in rows]), posinf=1e30, neginf=-1e30)

    def read(self, options: ReadOptions, *, one_mode: bool = False) -> Edges:
        """With `one_mode`, a row and a column of the same name are one node, as in a table of who chose whom."""
        table, (height, width) = self.table, self.shape
        last = self.places[-1] + 1
        usual = max(last, usual_width(table.rows))
        for row, line in zip(table.rows, table.lines, strict=True):
            if len(row) < last or filled_length(row) > usual:
                raise BadFile(
                    f"this row of the matrix has {counted(len(row), 'cell')} and should have {usual:,}. "
                    "Mend it, or see if the file is cut off.",
                    line,
                )
        rows = [[row[i] for i in self.places] for row in table.rows]
        check_cut_marks(rows, table, options)
        matrix = np.array([numbers_of(row, line) for row, line in zip(rows, table.lines, strict=True)])
        unnamed = two_mode_names(height, width, self.first)
        beside, above = self.beside or unnamed[0], self.above or unnamed[1]
        if one_mode:
            names, cells = Edges.between("", beside, above), Cells.of(matrix)
            ends = names.sources[cells.rows], names.targets[cells.columns]
            edges = from_entries(f"an adjacency matrix {table.origin}", *ends, cells.values, names.labels)
        else:
            edges = from_two_mode(f"a two-mode matrix {table.origin}", matrix, beside, above)
        if self.left_out:
            edges.note(f"Left out {counted(len(self.left_out), 'column')}: {listed(self.left_out, 5)}.")
        if not one_mode and (odd := _odd_column(matrix)) is not None:
            edges.note(
                f"The column {shown(above[odd])} was taken as a node, though its values are unlike all others. "
                "If it describes the rows, delete it."
            )
        if self.totals:
            edges.note(f"Left out {listed(dict.fromkeys(self.totals))} as totals.")
        if self.above is None and self.beside is None:
            edges.note("The matrix has no labels: its rows and columns were taken as two kinds of node.")
        edges.notes += table.notes
        return edges


def find_block(raw: Table, header: bool | None) -> Block | None:
    """The values under any titles and column labels, and right of any row labels."""
    table = raw.copy()
    rows = table.rows
    width = usual_width(rows[-_SAMPLE:])
    start = next((i for i, row in enumerate(rows[:TOP]) if _is_wide(row, width, rows[i + 1 : i + TOP])), None)
    if width < 2 or start is None or table.dictionaries:
        return None
    while start < min(TOP, len(rows) - 2) and _heads_columns(rows[start + 1], rows[-1]):
        start += 1  # families above the species, say
    table.drop_titles(start)
    first, body = table.rows[0], table.rows[1:]
    head = None
    if body and (header or (header is None and _is_head(first, body, width))):
        head = [""] * (len(first) == width - 1) + first
        head += [""] * (width - len(head))
        if header is None and all(map(is_number, head[1:])) and head[0]:
            table.note(f"Took line {table.lines[0]} as the columns' labels; --no-header makes it a row.")
        table.drop_top(1)
    rows = table.rows
    sample = [row for row in rows[:: len(rows) // _SAMPLE + 1] if len(row) >= width]
    worded = [i for i in range(width) if not _holds_values([row[i] for row in sample])]
    uneven = sum(len(row) != width for row in rows[:_SAMPLE]) > max(1, min(len(rows), _SAMPLE) / 5)
    if uneven or not sample or len(worded) > max(1, width / 2):
        return None
    key = _label_column(head, rows, worded)
    aside = [i for i in range(width) if i != key and (i in worded or (head and _is_aside(head[i], i, key)))]
    if key and 0 not in aside and head and (words.is_row_number(head[0]) or words.names_a_node(head[0])):
        aside.insert(0, 0)
    covariates = _covariates(head, [i for i in range(width) if i != key and i not in aside]) if head else []
    aside = sorted(aside + covariates)
    totals = [i for i in range(width) if i != key and i not in aside and head and words.is_total(head[i])]
    places = sorted(set(range(width)) - {key, *aside, *totals})
    names = [head[i] for i in totals] if head else []
    if key is not None:
        summed = {i for i in (0, len(rows) - 1) if key < len(rows[i]) and words.is_total(rows[i][key])}
        names += [rows[i][key] for i in sorted(summed)]
        if summed:
            table.keep([i for i in range(len(rows)) if i not in summed])
    beside = None if key is None else [row[key] if key < len(row) else "" for row in table.rows]
    if len(places) < 2 or len(table.rows) < 2 or (beside and not all(beside)):
        return None
    above = [head[i] for i in places] if head else None
    left_out = [head[i] if head and head[i] else str(i + 1) for i in aside]
    blank_corner = head is not None and key == 0 and not head[0]
    described = [head[i] for i in covariates] if head else []
    return _without_sums(Block(table, places, above, beside, blank_corner, left_out, names, covariates=described))


def _covariates(head: list[str], places: list[int]) -> list[int]:
    """The columns at either edge that are called as a latitude or a group's size is, unless most columns are."""
    nodes = [i for i in places if not words.is_covariate(head[i])]
    outer = [i for i in places if not nodes[0] <= i <= nodes[-1]] if nodes else []
    return outer if len(nodes) > max(2, len(outer)) else []


def _odd_column(matrix: Array) -> int | None:
    """A first or last column that is full of what no other holds: fractions among counts, or counts among presences."""
    if min(matrix.shape) < 4:
        return None
    values = np.nan_to_num(matrix, posinf=0, neginf=0)
    for unusual in (values % 1 > 0, values > 1):
        columns = np.flatnonzero(unusual.any(axis=0))
        for i in (0, values.shape[1] - 1):
            if i in columns and len(columns) < values.shape[1] / 3 and values[:, i].all():
                return i
    return None


def _without_sums(block: Block) -> Block:
    """A last row or column that adds up the others is a total, whatever it is called."""
    rows, places = block.table.rows, block.places

    def adds_up(lines: Iterable[list[str]]) -> bool:
        sums = 0
        for line in lines:
            *parts, last = np.nan_to_num(to_floats(line), posinf=0, neginf=0)
            if not np.isclose(sum(parts), last):
                return False
            sums += int(np.count_nonzero(parts)) > 1
        return sums > 1

    if any(len(row) <= places[-1] for row in rows):
        return block
    if block.above and len(places) > 2 and len(rows) > 3 and adds_up([row[i] for i in places] for row in rows):
        block.totals.append(str(block.above[-1]))
        block.places, block.above = places[:-1], block.above[:-1]
    if block.beside and len(places) > 3 and len(rows) > 2 and adds_up([row[i] for row in rows] for i in places):
        block.totals.append(str(block.beside[-1]))
        block.beside = block.beside[:-1]
        block.table.keep(list(range(len(rows) - 1)))
    return block


def _is_wide(row: list[str], width: int, below: list[list[str]]) -> bool:
    """A title fills few cells. So may a row of a matrix with empty cells for zeros, but then with values."""
    if len(row) < width - 1:
        return False
    if len(row) > 3 and _heads_columns(row, below[-1] if below else row):
        return True
    worded = sum(not is_value(cell) for cell in row)
    lone_title = worded == 1 == filled_length(row) and any(_has_words(other[2:]) or not other[0] for other in below[:2])
    return not lone_title and (worded <= 1 or sum(map(bool, row)) >= width - 1 or not _has_words(row[2:3] or row))


def _heads_columns(row: list[str], last: list[str]) -> bool:
    """Whether a row has a word above each value of the last row."""
    over = [label for label, cell in zip(row[:0:-1], last[:0:-1], strict=False) if is_value(cell)]
    return len(over) > 1 and not any(map(is_value, over))


def _has_words(cells: list[str]) -> bool:
    return not all(map(is_value, cells))


def _holds_values(cells: list[str]) -> bool:
    """A stray word does not make a column something else: reading it will point at that word."""
    strays = [cell for cell in cells if not is_value(cell)]
    return not strays or (len(strays) == 1 and len(cells) > 2)


def _is_head(first: list[str], body: list[list[str]], width: int) -> bool:
    labels = first if len(first) == width - 1 else first[1:width]
    last = body[-1][-len(labels) :]
    if sum(not is_value(label) and is_value(cell) for label, cell in zip(labels, last, strict=False)) > len(labels) / 2:
        return True
    if not is_value(first[0]) and any(map(words.is_covariate, labels[:3])) and all(map(is_value, last[3:])):
        return True
    if not all(labels) or len(set(labels)) < len(labels):
        return False
    if len(first) == width - 1 or not first[0] or (is_counting(first) and len(first) > (2 if first[0] == "0" else 3)):
        return True
    if not all(map(is_whole, labels)):
        return False
    rising = all(int(a) < int(b) for a, b in pairwise(labels))
    largest = max((to_float(cell) for row in body[:_SAMPLE] for cell in row[1:] if is_number(cell)), default=0)
    beyond = sum(int(label) > largest for label in labels) > len(labels) / 2
    if any(map(str.isdigit, first[0])) and not is_value(first[0]) and look(first[0]) == look(body[0][0]):
        return False  # the first of the row labels
    over_numbers = not is_value(first[0]) and all(is_number(row[0]) for row in body)
    if is_value(first[0]):
        return len(labels) > 2 and beyond and largest <= 1
    return over_numbers or (len(labels) > 2 and (is_counting(labels) or (beyond and (rising or largest <= 1))))


def _label_column(head: list[str] | None, rows: list[list[str]], worded: list[int]) -> int | None:
    def distinct(i: int) -> int:
        return len({row[i] for row in rows[:_SAMPLE] if i < len(row)})

    if leading := [i for i in worded if i < 3 and set(range(1, i)) <= set(worded)]:
        return max(leading, key=distinct)
    if head and words.are_twins(*head[:2]):
        return None
    if head and not any(row[0] for row in rows[:_SAMPLE]) and "0" in rows[0]:
        return 0  # its labels are lost
    first = [row[0] for row in rows[:_SAMPLE]]
    for i in worded if head and not is_counting(first) else []:
        named = head and not words.is_trait(head[i]) and any(map(str.isalpha, "".join(rows[0][i : i + 1])))
        if named and distinct(i) == len(first):
            return i
    if head and (not head[0] or any(test(head[0]) for test in (words.names_a_node, words.is_group, words.is_time))):
        return 0
    if distinct(0) < min(len(rows), _SAMPLE) or len(rows) < 4 or not all(map(is_whole, first)):
        return None
    largest = max((to_float(cell) for row in rows[:_SAMPLE] for cell in row[1:] if is_number(cell)), default=0)
    rising = all(int(a) < int(b) for a, b in pairwise(first))
    return (
        0
        if is_counting(first) or (head and rising) or largest <= 1 or (head and min(map(int, first)) > largest)
        else None
    )


def _is_aside(name: str, index: int, key: int | None) -> bool:
    """Row numbers, dates and sites stand beside the labels."""
    return not name or (index < 4 and len(name) > 2 and (words.is_bookkeeping(name) or words.is_group(name)))
