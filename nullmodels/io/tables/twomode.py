"""Reading a table as a two-mode matrix, such as plants by pollinators or groups by individuals."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain, compress, pairwise

import numpy as np

from nullmodels.errors import counted
from nullmodels.graph import Array
from nullmodels.io import vocabulary as words
from nullmodels.io.graphs.adjacency import Cells, by_number, from_entries, from_two_mode, two_mode_names
from nullmodels.io.graphs.edges import Edges
from nullmodels.io.numerals import is_number, is_value, is_whole, to_float, to_floats
from nullmodels.io.options import ReadOptions
from nullmodels.io.problems import BadFile, shown
from nullmodels.io.tables.account import Reading
from nullmodels.io.tables.attributes import typed_values
from nullmodels.io.tables.evidence import Listing, is_counting, look
from nullmodels.io.tables.grid import check_cut_marks, numbers_of
from nullmodels.io.tables.rules import Rule
from nullmodels.io.tables.table import TOP, Table, filled_length, usual_width

_SAMPLE = 200


@dataclass
class Block:
    """A rectangle of values within a table, with any labels above its columns and beside its rows."""

    table: Table
    """The rows of values, with their labels."""
    places: list[int]
    """The positions of the columns that hold the values."""
    above: Sequence[Hashable] | None = None
    beside: Sequence[Hashable] | None = None
    head: list[str] | None = None
    key: int | None = None
    """The position of the column that holds the row labels, if there is one."""
    unused: dict[int, Rule] = field(default_factory=dict)
    split: bool = False
    """True if the table holds several networks, so that a row label may occur more than once."""
    first: int | None = 1
    """The number of the first row or column if they have no labels. If it is None, the nodes are ints from 0."""

    @property
    def blank_corner(self) -> bool:
        return self.key == 0 and self.head is not None and not self.head[0]

    @property
    def covariates(self) -> list[str]:
        return [self.head[i] for i, rule in self.unused.items() if self.head and rule is Rule.DESCRIBES]

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.table.rows), len(self.places)

    @property
    def led_by_words(self) -> int:
        """Return how many columns before the values are neither the labels nor covariates."""
        return max(0, self.places[0] - (self.beside is not None) - len(self.covariates))

    @cached_property
    def sample(self) -> Array:
        """Return the top left corner of the values as an array, with 0 for each cell that is not a number."""
        rows = [[row[i] if i < len(row) else "" for i in self.places[:_SAMPLE]] for row in self.table.rows[:_SAMPLE]]
        value = {cell: 1.0 if cell.lower() == "true" else to_float(cell) for cell in set(chain.from_iterable(rows))}
        return np.nan_to_num(np.array([[value[cell] for cell in row] for row in rows]), posinf=1e30, neginf=-1e30)

    def _without(self, describing: Array) -> Block:
        """Return a copy without the columns that the mask `describing` marks as descriptions of the rows."""
        unused = self.unused | dict.fromkeys(compress(self.places, describing), Rule.DESCRIBES)
        above = self.above and list(compress(self.above, ~describing))
        return replace(self, places=list(compress(self.places, ~describing)), above=above, unused=unused)

    def read(self, options: ReadOptions, *, one_mode: bool = False) -> Reading:
        """Read the values as a two-mode matrix.

        If `one_mode` is true, a row and a column with the same name are one node instead, as in a table of who chose
        whom.
        """
        table, (height, width) = self.table, self.shape
        for row, line in zip(table.rows, table.lines, strict=True):
            if len(row) <= self.places[-1]:
                raise BadFile(
                    f"this row of the matrix has {counted(len(row), 'cell')} and should have {self.places[-1] + 1:,}. "
                    "Mend it, or see if the file is cut off.",
                    line,
                )
        rows = [[row[i] for i in self.places] for row in table.rows]
        check_cut_marks(rows, table, options)
        matrix = np.array([numbers_of(row, line) for row, line in zip(rows, table.lines, strict=True)])
        if options.project and self.head and self.above and (measured := _measurements(matrix)).any():
            return self._without(measured).read(options)
        # Row labels that repeat, as dates do, cannot be the names of groups.
        dated = options.project == "columns" and self.beside and len(set(self.beside)) < height
        unnamed = two_mode_names(height, width, self.first)
        beside = self.beside if self.beside and not dated else unnamed[0]
        above = self.above or unnamed[1]
        names, cells = Edges.between("", beside, above if one_mode else []), Cells.of(matrix)
        places = cells.rows[~np.isnan(cells.values)]
        if one_mode:
            ends = names.sources[cells.rows], names.targets[cells.columns]
            edges = from_entries(f"an adjacency matrix {table.origin}", *ends, cells.values, names.labels)
        else:
            if self.split:
                cells, beside = replace(cells, rows=names.sources[cells.rows]), names.labels
            edges = from_two_mode(f"a two-mode matrix {table.origin}", cells, beside, above)
            for side, made_up in zip((beside, above), unnamed, strict=True):
                if side is made_up:
                    edges.renamed |= by_number(side, self.first)
            if dated and self.head and self.key is not None and (name := self.head[self.key]):
                edges.attributes[name] = (
                    typed_values(name, [row[self.key] for row in table.rows], table) + [None] * width
                )
        if not one_mode and (odd := _odd_column(matrix)) is not None:
            edges.note(
                f"The column {shown(above[odd])} was taken as a node, though its values are unlike all others. "
                "If it describes the rows, delete it."
            )
        if self.above is None and self.beside is None:
            edges.note("The matrix has no labels: its rows and columns were taken as two kinds of node.")
        used = dict.fromkeys([*self.places, *([] if self.key is None else [self.key])])
        listing = Listing(table, self.head, width=len(used) + len(self.unused))
        return Reading(edges, listing, edges.sources if one_mode else places, used, self.unused)


def find_block(raw: Table, header: bool | None, split: int | None) -> Block | None:
    """Return the rectangle of values below any titles and column labels and beside any row labels, or None."""
    table, width = raw.copy(), usual_width(raw.rows[-_SAMPLE:])
    start = next((i for i, row in enumerate(raw.rows[:TOP]) if _is_wide(row, width, raw.rows[i + 1 : i + TOP])), None)
    if width < 2 or start is None or table.dictionaries:
        return None
    head, rows = _take_head(table, start, header, width), table.rows
    sample = [row for row in rows[:: len(rows) // _SAMPLE + 1] if len(row) >= width]
    worded = [i for i in range(width) if not _holds_values([row[i] for row in sample]) and i != split]
    uneven = sum(len(row) != width for row in rows[:_SAMPLE]) > max(1, min(len(rows), _SAMPLE) / 5)
    if uneven or not sample or len(worded) > max(1, width / 2):
        return None
    key = _label_column(head, rows, worded)
    unused = {i: Rule.NO_NUMBERS for i in (*worded, split) if i is not None and i != key}
    unused |= _described(head, key, set(unused)) if head else {}
    places = sorted(set(range(width)) - {key, *unused})
    if key is not None and not all(key < len(row) and row[key] for row in rows):
        return None
    _drop_totals(table, {i for i in (0, len(rows) - 1) if key is not None and words.is_total(rows[i][key])})
    if len(places) < 2 or len(rows := table.rows) < 2:
        return None
    if min(map(len, rows)) > places[-1] and min(len(places), len(rows)) > 2:
        if key is not None and len(places) > 3 and _adds_up([row[i] for row in rows] for i in places):
            _drop_totals(table, {len(rows) - 1})
        if head and len(rows) > 3 and _adds_up([row[i] for i in places] for row in rows):
            unused[places.pop()] = Rule.TOTAL
    above, beside = head and [head[i] for i in places], None if key is None else [row[key] for row in table.rows]
    return Block(table, places, above, beside, head, key, unused, split is not None)


def _take_head(table: Table, start: int, header: bool | None, width: int) -> list[str] | None:
    """Remove the titles and the row of column labels from `table`. Return the labels, or None if there are none."""
    while start < min(TOP, len(table.rows) - 2) and _heads_columns(table.rows[start + 1], table.rows[-1]):
        start += 1  # Skip an upper row of labels, such as families above species.
    table.drop_titles(start)
    first, body = table.rows[0], table.rows[1:]
    if not body or not (header or (header is None and _is_head(first, body, width))):
        return None
    head = [""] * (len(first) == width - 1) + first
    if header is None and all(map(is_number, head[1:])) and head[0]:
        table.note(f"Took line {table.lines[0]} as the columns' labels; --no-header makes it a row.")
    table.leave_out([0], Rule.HEADER)
    return (head + [""] * width)[:width]


def _described(head: list[str], key: int | None, worded: set[int]) -> dict[int, Rule]:
    """Return the columns whose names show that they are not nodes, each with the rule that says why.

    Row numbers, dates and sites are expected near the row labels. Covariates such as a latitude or a group size are
    expected at either edge of the values.
    """
    rest = [i for i in range(len(head)) if i != key and i not in worded]
    coded = {i for i in rest if i < 4 and head[i][2:] and (words.is_bookkeeping(head[i]) or words.is_group(head[i]))}
    coded |= {i for i in rest if not head[i]}
    coded |= {0} if key and 0 in rest and (words.is_row_number(head[0]) or words.names_a_node(head[0])) else set()
    nodes = [i for i in rest if i not in coded and not words.is_covariate(head[i])]
    outer = [i for i in rest if nodes and i not in coded and not nodes[0] <= i <= nodes[-1]]
    described = dict.fromkeys(outer if len(nodes) > max(2, len(outer)) else [], Rule.DESCRIBES)
    return {i: Rule.TOTAL for i in rest if words.is_total(head[i])} | dict.fromkeys(coded, Rule.CODE) | described


def _drop_totals(table: Table, rows: set[int]) -> None:
    for row in sorted(rows):
        table.note(f"Left out line {table.lines[row]} as totals.")
    table.leave_out(rows, Rule.TOTAL)


def _measurements(matrix: Array) -> Array:
    """Return a mask of the columns that hold measurements in a table that otherwise holds only 0 and 1.

    Such a column is mostly non-zero, and often neither 0 nor 1.
    """
    other = ~np.isin(np.nan_to_num(matrix), (0, 1))
    found = (other.mean(axis=0) > 0.2) & ((matrix != 0).mean(axis=0) > 0.5)
    return found & (found.mean() < 1 / 3 and not other[:, ~found].any())


def _odd_column(matrix: Array) -> int | None:
    """Return the position of a first or last column that is unlike the others, or None.

    Such a column has no zeros, and holds fractions among columns of counts, or counts among columns of 0 and 1.
    """
    if min(matrix.shape) < 4:
        return None
    values = np.nan_to_num(matrix, posinf=0, neginf=0)
    for unusual in (values % 1 > 0, values > 1):
        columns = np.flatnonzero(unusual.any(axis=0))
        for i in (0, values.shape[1] - 1):
            if i in columns and len(columns) < values.shape[1] / 3 and values[:, i].all():
                return i
    return None


def _adds_up(lines: Iterable[Sequence[str]]) -> bool:
    """Return whether the last cell of each row or column is the sum of the others, and so a total by any name."""
    sums = 0
    for line in lines:
        *parts, last = np.nan_to_num(to_floats(line), posinf=0, neginf=0)
        if not np.isclose(sum(parts), last):
            return False
        sums += int(np.count_nonzero(parts)) > 1
    return sums > 1


def _is_wide(row: list[str], width: int, below: list[list[str]]) -> bool:
    """Return whether a row belongs to the matrix, and is not a title above it.

    A title fills few cells. So may a row of a matrix that has empty cells for zeros, but it fills them with values.
    """
    if len(row) < width - 1:
        return False
    if len(row) > 3 and _heads_columns(row, below[-1] if below else row):
        return True
    worded = sum(not is_value(cell) for cell in row)
    lone_title = worded == 1 == filled_length(row) and any(_has_words(other[2:]) or not other[0] for other in below[:2])
    return not lone_title and (worded <= 1 or sum(map(bool, row)) >= width - 1 or not _has_words(row[2:3] or row))


def _heads_columns(row: list[str], last: list[str]) -> bool:
    """Return whether `row` has a word above each value in the `last` row."""
    over = [label for label, cell in zip(row[:0:-1], last[:0:-1], strict=False) if is_value(cell)]
    return len(over) > 1 and not any(map(is_value, over))


def _has_words(cells: list[str]) -> bool:
    return not all(map(is_value, cells))


def _holds_values(cells: list[str]) -> bool:
    """Return whether the cells are values of a matrix. One stray word is allowed, so that reading can report it."""
    strays = [cell for cell in set(cells) if not is_value(cell)]
    return not strays or (len(strays) == 1 == cells.count(strays[0]) and len(cells) > 2)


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
        return False  # The cell looks like the first of the row labels.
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
        return 0  # The first column is for row labels, but they are missing.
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
    return 0 if is_counting(first) or largest <= 1 or (head and (rising or min(map(int, first)) > largest)) else None
