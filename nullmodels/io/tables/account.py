"""The last step in reading any table, which checks that each row and cell was used or left out by a rule.

It also tells the user what was left out.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from nullmodels.errors import NullModelsError, counted
from nullmodels.graph import Array
from nullmodels.io.graphs.edges import Edges
from nullmodels.io.numerals import is_error
from nullmodels.io.problems import BadFile, shown
from nullmodels.io.tables.descriptions import describe_nodes
from nullmodels.io.tables.evidence import Column, Listing
from nullmodels.io.tables.parts import advise_split, split_by
from nullmodels.io.tables.rules import GUESSES, Rule
from nullmodels.io.tables.table import Table, filled_length
from nullmodels.messages import Message
from nullmodels.why import Row, Why

_MOST_GUESSED = 0.1
"""The share of the rows that may be left out on a guess before the user is warned."""
_USUAL_TITLES, _SHOWN = 3, 6


@dataclass
class Reading:
    """The edges that one interpretation of a table gives, with a record of the rows and columns that they came from."""

    edges: Edges
    listing: Listing
    """The rows that were read."""
    rows: Array
    """The position in `listing` of the row that each edge came from."""
    used: Mapping[int, Rule | None]
    """The columns that were used, by position, each with its rule, or None if it holds names or part of a matrix."""
    unused: Mapping[int, Rule] = field(default_factory=dict)
    """The columns that were left out, by position, each with the rule that says why."""
    void: Mapping[Rule, Array] = field(default_factory=dict)
    """Masks of the edges that turned out not to be ties, by the rule that says so. Their nodes are kept."""
    nobody: Sequence[Hashable] = ()
    """The labels that stand for no node. An edge to such a label only declares the node at its other end."""


def settle(reading: Reading, given: Table | None, split: Column | None = None, *, describing: bool = False) -> Edges:
    """Check a reading against the table that was `given`, and return its ties with notes on what was left out.

    If `split` is a column, the result has one part for each of its values. If `describing` is true, unused columns may
    become node attributes.
    """
    edges, table = reading.edges, reading.listing.table
    _check(reading, given)
    if split and split.index in reading.used and split.name not in edges.attributes:
        raise BadFile(f"the column {split.title} is part of the network. For the option split, name another.")
    is_node = np.ones(len(edges.labels), dtype=bool)
    is_node[[edges.labels.index(label) for label in reading.nobody if label in edges.labels]] = False
    tied = is_node[edges.sources] & is_node[edges.targets]
    left_out = list(table.left_out)
    for rule, void in reading.void.items():
        tied &= ~void
        left_out.append((rule, [table.lines[row] for row in np.flatnonzero(np.bincount(reading.rows[void])).tolist()]))
    columns = [(reading.listing.columns[i], rule) for i, rule in sorted(reading.unused.items())]
    columns = [(column, rule) for column, rule in columns if not split or column.index != split.index]
    if describing:
        columns = [(column, rule) for column, rule in columns if not describe_nodes(column, edges, reading.rows, tied)]
    if titles := [column.title for column, _ in columns]:
        more = f" and {len(titles) - 5:,} more" * (len(titles) > 5)
        edges.note(f"Left out the column{'s' * (len(titles) > 1)} {', '.join(titles[:5])}{more}.")
    edges.notes += [*table.notes, *_doubts(left_out, reading)]
    rules = [rule.fired(f"{counted(len(lines), 'row')}, first line {lines[0]}") for rule, lines in left_out]
    rules += [rule.fired(f"took column {reading.listing.columns[i].title}") for i, rule in reading.used.items() if rule]
    rules += [rule.fired(f"left out column {column.title}") for column, rule in columns]
    edges.why = Why([], rules, list(_first_rows(reading, tied, left_out, given or table)))
    if split:
        return replace(edges, parts=split_by(split, edges, table, reading.rows, tied, is_node))
    if edges.from_list or edges.sides is not None:
        advise_split(edges, reading.rows, [column for column, _ in columns])
    return edges if tied.all() and is_node.all() else edges.part(np.flatnonzero(tied), np.flatnonzero(is_node))


def _check(reading: Reading, given: Table | None) -> None:
    table, width = reading.listing.table, len({*reading.used, *reading.unused})
    lost = sum(len(lines) for _, lines in table.left_out[len(given.left_out) :]) if given else 0
    if given and len(given.rows) != len(table.rows) + lost:
        raise NullModelsError("Some rows were neither read nor left out. That is a fault of ours: please report it.")
    if max(map(len, table.rows), default=0) > width:
        for row, line in zip(table.rows, table.lines, strict=True):
            if filled_length(row) > width:
                raise BadFile(f"this row has {len(row):,} cells and should have {width:,}. Mend it.", line)
    for label in () if reading.listing.fixed else reading.edges.labels:
        if isinstance(label, str) and label.startswith(("#", "Err")) and is_error(label):
            place = next((line for row, line in zip(table.rows, table.lines, strict=True) if label in row), None)
            raise BadFile(f"{shown(label)} stands where a name should. Mend that cell, or delete the row.", place)


def _doubts(left_out: list[tuple[Rule, list[int]]], reading: Reading) -> Iterator[Message]:
    """Yield a warning if guesses have left out a large share of the rows."""
    guessed = [(rule, len(lines)) for rule, lines in left_out if rule in GUESSES]
    guessed = [(rule, size) for rule, size in guessed if rule is not Rule.TITLE or size > _USUAL_TITLES]
    count = sum(size for _, size in guessed)
    rows = len(reading.listing.table.rows) + sum(size for rule, size in guessed if rule not in reading.void)
    if count > _MOST_GUESSED * rows:
        rule = max(guessed, key=lambda each: each[1])[0]
        text = f"A guess left out {count:,} of the table's {counted(rows, 'row')} ({count / rows:.0%}). {rule.reason}"
        yield Message.warning(f"{text} {GUESSES[rule]}", "rows left out")


def _first_rows(reading: Reading, tied: Array, left_out: list[tuple[Rule, list[int]]], given: Table) -> Iterator[Row]:
    edges, place = reading.edges, {line: i for i, line in enumerate(reading.listing.table.lines[:_SHOWN])}
    rules = {line: rule.label for rule, lines in left_out for line in lines[:_SHOWN]}
    for cells, line in zip(given.rows[:_SHOWN], given.lines, strict=False):
        entries = np.flatnonzero(tied & (reading.rows == place.get(line, -1))).tolist()
        weights = [None] * len(entries) if edges.weights is None else edges.weights[entries].tolist()
        ends = ([edges.labels[node] for node in end[entries]] for end in (edges.sources, edges.targets))
        yield Row(line, cells, list(zip(*ends, weights, strict=True)), rules.get(line, ""))
