"""Reading a table as an adjacency matrix, full or triangular, with labels on both sides, on one or on neither."""

from __future__ import annotations

import re
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from functools import cached_property
from itertools import chain
from typing import NoReturn

import numpy as np

from nullmodels.errors import counted
from nullmodels.graph import Array
from nullmodels.io.graphs.adjacency import check_square, could_be_adjacency, from_dense
from nullmodels.io.graphs.edges import numbered
from nullmodels.io.numerals import is_number, is_value, is_whole, to_float
from nullmodels.io.options import ReadOptions
from nullmodels.io.problems import BadFile, listed, shown
from nullmodels.io.tables.account import Reading
from nullmodels.io.tables.evidence import Listing
from nullmodels.io.tables.grid import check_cut_marks, fill, has_diagonal, is_staircase
from nullmodels.io.tables.rules import Rule, first
from nullmodels.io.tables.table import TOP, Table, filled_length
from nullmodels.io.vocabulary import is_bookkeeping, is_group, is_total, is_trait, normal, sure_pairs

Rows = list[list[str]]
_FOOTNOTE = re.compile(r"\s*([(（]\d+[)）]|\[\d+\]|\*+)$")


class Labelling(Enum):
    """The ways in which the rows and columns of a square table can be labelled."""

    MATCHED = auto()
    """The rows and the columns have the same labels."""
    PARTLY = auto()
    """The rows and the columns share at least half of their labels, but not all."""
    COUNTED = auto()
    """Both rows and columns have labels, but those of one side are only serial numbers."""
    UNRELATED = auto()
    ONE_SIDE = auto()
    NONE = auto()


@dataclass
class Square:
    """A table seen as an adjacency matrix."""

    table: Table
    labelling: Labelling
    labels: Sequence[Hashable]
    values: Array
    cells: Rows = field(default_factory=list)
    """The values as text. They come from the last rows of the table."""
    fault: BadFile | None = None
    """The error to raise if this reading of the table is chosen, or None if the table can be read this way."""
    head: list[str] | None = None
    extras: dict[int, Rule] = field(default_factory=dict)
    """The columns that were removed from the table, by their position in `head`, each with the rule that says why."""

    @cached_property
    def symmetric(self) -> bool:
        values = np.nan_to_num(self.values, posinf=0, neginf=0)
        return np.allclose(values, values.T, rtol=1e-4)

    @cached_property
    def mirrored(self) -> bool:
        """Return whether the matrix is symmetric, triangular or empty on its diagonal, as few two-mode ones are."""
        filled = np.nan_to_num(self.values) != 0
        half = self.labelling != Labelling.COUNTED and len(filled) > 3
        half = half and not (np.triu(filled, 1).any() and np.tril(filled, -1).any())
        return self.symmetric or half or not filled.diagonal().any()

    def read(self, options: ReadOptions) -> Reading:
        if self.fault:
            raise self.fault
        table = self.table.copy()
        check_cut_marks(self.cells, table, options)
        edges = from_dense(f"an adjacency matrix {table.origin}", self.values, self.labels)
        edges.tell_apart(numbered(len(self.labels)))
        edges.unlabelled = self.labelling == Labelling.NONE
        if self.labelling == Labelling.UNRELATED:
            edges.note("The columns are labelled otherwise than the rows, and were taken to be in their order.")
        numbers_only = self.labelling != Labelling.MATCHED or is_numbering(list(map(str, self.labels)))
        unsure = not (self.symmetric if self.labelling == Labelling.COUNTED else self.mirrored)
        if numbers_only and unsure and options.layout is None and options.format != "matrix":
            edges.note("Rows and columns were taken as the same nodes. They may be two kinds (--layout two-mode).")
        table.leave_out(range(len(table.rows) - len(self.cells)), Rule.HEADER)
        used = set(range(max(map(len, table.rows), default=0) + len(self.extras))) - set(self.extras)
        rows = edges.sources - (len(self.labels) - len(self.cells)) * _is_lower(self.cells)
        return Reading(edges, Listing(table, self.head), rows, dict.fromkeys(used), self.extras)


def find_square(table: Table, header: bool | None, *, certain: bool) -> Square | None:
    """Return the adjacency matrix below any titles, or None if there is none.

    If `certain` is true, a table that could also be an edge list is accepted as a matrix.
    """
    rows = table.rows
    if table.dictionaries or len(rows) > max(map(len, rows)) + TOP + 1:
        return None
    under_header, unrelated = False, None
    for top in range(min(TOP, len(rows) - 1)):
        part = table.copy()
        part.drop_titles(top)
        part.trim_margins()
        part.margins = (part.margins[0] + table.margins[0], part.margins[1] + table.margins[1])
        square = _without_extras(part, certain) if header is not False and len(part.rows) > 2 else None
        unsure = square and square.labelling == Labelling.COUNTED and (square.fault or not square.mirrored)
        if square and not certain and (unsure or square.labelling == Labelling.UNRELATED):
            square, unrelated = None, unrelated or square
        if square is None and header is not False and not under_header:
            square = _labelled_above(part, certain, bool(header))
        if square is None and not header and not under_header:
            square = _labelled_beside(part, certain) or _unlabelled(part, certain)
        if square is not None:
            return square
        row, width = rows[top], len(rows[-1])
        if (any(row[1:]) and _are_values(row[1:]) and not _is_title(row, rows[-1])) or (
            sure_pairs(row) and not certain
        ):
            break
        under_header |= filled_length(row) > 1 and filled_length(row) in (width - 1, width)
    return unrelated


def refuse_as_matrix(table: Table) -> NoReturn:
    """Raise BadFile with the reason why a table that was declared to be a matrix cannot be read as one."""
    body = [i for i, row in enumerate(table.rows) if _are_values(row[1:])] or [0]
    beside = int(not all(_are_values(table.rows[i][:1]) for i in body))
    width = max(len(table.rows[i]) for i in body) - beside
    if len(body) == len(table.rows) or body == list(range(body[0], len(table.rows))):
        check_square((len(body), width), table.lines[-1])
    top = body[0]
    fill([row[beside:] for row in table.rows[top:]], table.lines[top:], width)
    raise BadFile("it cannot be read as a square matrix of numbers. Check its labels and the option header.")


def _is_title(row: list[str], last: list[str]) -> bool:
    return not is_number(row[0]) and filled_length(row) < len(last) - 1 and len(last) > 4 and is_number(last[0])


def _are_values(cells: Sequence[str]) -> bool:
    return all(map(is_value, set(cells)))


def _mostly_values(rows: Rows) -> bool:
    """Return whether most rows hold only values. A stray word is allowed here, so that `fill` can report it."""
    sample = rows[:20]
    filled = [row for row in sample if any(row)] or sample
    return sum(map(_are_values, filled)) > len(filled) / 2 and any(map(any, rows))


def _build(
    table: Table, labelling: Labelling, rows: Rows, labels: Sequence[str], order: Sequence[int] | None = None
) -> Square:
    try:
        matrix = fill(rows, table.lines[-len(rows) :], len(labels))
    except BadFile as fault:
        return Square(table, labelling, labels, np.zeros((0, 0)), fault=fault)
    return Square(table, labelling, labels, matrix if order is None else matrix[:, order], rows)


def _labelled_twice(table: Table, certain: bool) -> Square | None:
    """Return the table as a matrix with labels on both its rows and its columns, or None.

    The corner cell may be empty, hold a word, or be missing altogether, as in files from R.
    """
    head, *body = table.rows
    beside, values = [row[0] for row in body], [row[1:] for row in body]
    if not all(beside):
        return None
    if not _mostly_values(values):
        evident = len(beside) > 2 and beside == head[1:] and not _are_values(beside)
        evident = evident and any(map(is_number, chain.from_iterable(values)))
        return _build(table, Labelling.MATCHED, values, beside) if evident else None
    if _are_values(head[1:]) and len(head) == len(body[-1]) == len(body[0]) and not _numbers_are_labels(table):
        return None
    head = head[: filled_length(head)]
    for above in (head[1:], head):
        if len(above) == len(beside) and (order := _match(beside, above)) is not None:
            if above is head and len(head) >= max(map(len, body)) and not is_staircase(values):
                continue
            return _build(table, Labelling.MATCHED, values, beside, order)
        if len(above) == len(beside) > 1 and above[1:] == beside[:-1] and above[0] and _is_lower(values):
            lower = [row[: i + 1] for i, row in enumerate(values)]
            return _build(table, Labelling.MATCHED, lower, [above[0], *beside])  # R prints a dist object in this form.
    above = head if len(head) < max(map(len, body)) else head[1:]
    if sure_pairs(head) and not certain:
        return None
    square = len(above) == len(beside) and set(map(len, values)) == {len(above)}
    if square and (is_numbering(above) or is_numbering(beside)):
        return _build(table, Labelling.COUNTED, values, beside if is_numbering(above) else above)
    shared = set(above) & set(beside)
    telling = not all(map(is_number, shared)) or (square and len(shared) > max(3, 0.8 * len(beside)))
    if len(set(beside)) == len(beside) and len(shared) >= max(2, len(beside) / 2) and telling:
        return Square(table, Labelling.PARTLY, beside, np.zeros((0, 0)), fault=_unmatched(table, above, beside))
    worded = square and len(set(beside)) == len(beside) and not _are_values(above)
    return _build(table, Labelling.UNRELATED, values, beside) if worded else None


def _unmatched(table: Table, above: list[str], beside: list[str]) -> BadFile:
    rows, columns = sorted(set(beside) - set(above)), sorted(set(above) - set(beside))
    shape = (
        "" if len(above) == len(beside) else f"the matrix is not square: it is {len(beside):,} by {len(above):,}, and "
    )
    if rows or not columns:
        label = rows[0] if rows else beside[0]
        cause, line = f"the row {shown(label)} has no column of its own", table.lines[beside.index(label) + 1]
    else:
        cause, line = (
            f"no row matches the column{'s' if len(columns) > 1 else ''} {listed(columns, 5)}",
            table.lines[-1],
        )
    return BadFile(
        f"{shape}{cause}. Give rows and columns the same labels, and see if the file is cut off. Or read it as it is: "
        "with each name as one node (--layout matrix), or as a two-mode matrix (--layout two-mode).",
        line,
    )


def _without_extras(table: Table, certain: bool) -> Square | None:
    """Return a matrix labelled on both sides, after removing added totals, traits and footnote marks, or None."""
    if [row[-1] for row in table.rows[1:]] == table.rows[0][:-1] and not _are_values(table.rows[0]):
        # The row labels are on the right, so they are moved to the left.
        table = replace(table, rows=[[row[-1], *row[:-1]] for row in table.rows])
    head, *body = table.rows
    summed = is_total(body[-1][0])
    labels = {row[0] for row in body[: len(body) - summed]}
    spelt = {label.casefold(): label for label in labels}
    head = [name if name in labels else spelt.get((bare := _FOOTNOTE.sub("", name)).casefold(), bare) for name in head]
    if len(labels) < 3 or not labels <= set(head[1:]) or any(len(row) != len(head) for row in body):
        return _labelled_twice(table, certain)
    columns = ((i, _extra(name, [row[i] for row in body])) for i, name in enumerate(head) if i and name not in labels)
    extras, table = {i: rule for i, rule in columns if rule}, replace(table.copy(), rows=[head, *body])
    if extras:
        table.rows = [[cell for i, cell in enumerate(row) if i not in extras] for row in table.rows]
    if summed:
        table.note(f"Left out the row {shown(body[-1][0])}.")
        table.leave_out([len(body)], Rule.TOTAL)
    square = _labelled_twice(table, certain)
    return square and replace(square, head=head, extras=extras)


def _extra(name: str, cells: list[str]) -> Rule | None:
    described = is_trait(name) or is_group(name) or is_bookkeeping(name)
    return first({Rule.TOTAL: is_total(name), Rule.DESCRIBES: described, Rule.NO_NUMBERS: not _are_values(cells)})


def _numbers_are_labels(table: Table) -> bool:
    """Return whether a first row of numbers holds labels.

    It is not enough that the first column repeats them, because that is true of any symmetric matrix.
    """
    (corner, *labels), *body = table.rows
    if len(set(labels)) < len(labels):
        return False
    if not corner or not _are_values([corner]):
        return True
    binary = {to_float(cell) for row in body for cell in row[1:]} == {0, 1}
    return (
        binary
        and labels == [row[0] for row in body]
        and (len(labels) > 5 or (len(labels) > 2 and is_numbering(labels)))
    )


def _match(beside: list[str], above: list[str]) -> list[int] | None:
    """Return the position of the column that matches each row label, or None if the labels do not match.

    The comparison allows for R, which changes a column label such as 7-a to X7.a but leaves the row label as it is.
    """
    if [normal(a).removeprefix("x") for a in above] == [normal(b).removeprefix("x") for b in beside]:
        return list(range(len(beside)))
    place = {label: i for i, label in enumerate(above)}
    return [place[label] for label in beside] if len(place) == len(above) and set(place) == set(beside) else None


def is_numbering(labels: list[str]) -> bool:
    """Return whether the labels are the defaults that a program gives, such as 0, 1, 2 or V1, V2, V3."""
    bare = [label.lstrip("VX[,").rstrip(",]") for label in labels]
    return bare in (numbered(len(labels), 0), numbered(len(labels)))


def _is_lower(rows: Rows) -> bool:
    return all(filled_length(row) == i + 1 for i, row in enumerate(rows))


def _labelled_above(table: Table, certain: bool, declared: bool) -> Square | None:
    head, *body = table.rows
    if len(head) != len(body) or not all(head) or not _mostly_values(body) or (sure_pairs(head) and not certain):
        return None
    if _are_values(head) and not declared:
        distinct = len(set(head)) == len(head) > 2 and all(map(is_whole, head))
        if not distinct or (len(head) < 5 and not is_numbering(head)):
            return None
    return _build(table, Labelling.ONE_SIDE, body, head) if _could_be(body, len(head), certain) else None


def _labelled_beside(table: Table, certain: bool) -> Square | None:
    labels, values = [row[0] for row in table.rows], [row[1:] for row in table.rows]
    if len(labels) < 3 or not all(labels) or not _mostly_values(values) or not _are_values(values[0]):
        return None
    if _are_values(labels) and (len(set(labels)) < len(labels) or len(labels) < 5 or is_staircase(values)):
        return None
    if _are_values(labels) and not all(map(is_whole, labels)):
        return None
    if not values[0] and not is_staircase(values):
        return None
    if not values[0] and any(is_number(label) for label in labels[1:]):
        return None  # The first row is a title above a triangular matrix.
    return _build(table, Labelling.ONE_SIDE, values, labels) if _could_be(values, len(labels), certain) else None


def _could_be(rows: Rows, n: int, certain: bool) -> bool:
    if is_staircase(rows):
        return max(map(len, rows)) in (n, n - 1)
    if sum(len(row) == n for row in rows) <= len(rows) / 2:
        return False
    if certain or n > 4:
        return True
    return all(len(row) == n for row in rows) and could_be_adjacency(np.array([list(map(to_float, r)) for r in rows]))


def _unlabelled(table: Table, certain: bool) -> Square | None:
    rows = table.rows
    if not _are_values(rows[0]) or not _mostly_values(rows) or not _could_be(rows, len(rows), certain):
        return None
    n = len(rows)
    if is_staircase(rows) and max(map(len, rows)) != n:
        return None
    diagonal, triangle = has_diagonal(table)
    if triangle is not None:
        rows = triangle
        table.note(
            f"Took the triangle to {'include' if diagonal else 'lack'} its diagonal, which makes "
            f"{counted(n + (not diagonal), 'node')}; labels on the rows would settle it."
        )
    return _build(table, Labelling.NONE, rows, numbered(n + (not diagonal)))
