"""Distinguishing titles and a header from the first edges of a list."""

from __future__ import annotations

import re
from collections import Counter
from functools import cached_property
from itertools import chain

from nullmodels.io.graphs.edges import numbered
from nullmodels.io.numerals import has_fractions, is_gap, is_number, is_numeric, is_whole
from nullmodels.io.options import ReadOptions
from nullmodels.io.problems import BadFile, listed
from nullmodels.io.tables.rules import Rule
from nullmodels.io.tables.table import OWN_HEADERS, TOP, Table, usual_width
from nullmodels.io.vocabulary import is_bookkeeping, names_a_node, normal, numbered_pairs, series, stem, sure_pairs
from nullmodels.messages import Message

_SAMPLE = 500
_STOCK_NAMES = ("u v", "i j", "v1 v2", "x1 x2", "col1 col2", "column1 column2")
_SETTLE = "the option header (--header or --no-header)"


def edge_note(line: int, row: list[str]) -> str:
    return Message(f"Took line {line} ({listed(row, 4)}) as an edge; --header makes it a header.")


def take_header(table: Table, options: ReadOptions) -> list[str] | None:
    """Remove the titles and the header from `table`, and return the names of the columns if it has any."""
    if table.comments and table.comments[-1][1] in OWN_HEADERS and table.comment_header:
        return table.comment_header
    top = _Top(table, options)
    table.drop_titles(top.count_titles())
    if options.header is False:
        return None
    commented = table.comment_header
    if commented and not top.is_named(table.rows[0]) and (sure_pairs(commented) or top.is_asked_for(commented)):
        return commented
    if commented and options.header and not re.match(r".\s", table.comments[-1][1]):
        return commented
    if (rule := Rule.HEADER if options.header or top.is_evident(0) else top.guess()) is None:
        return None
    header, line = table.rows[0], table.lines[0]
    table.leave_out([0], rule)
    if table.rows and len(header) == usual_width(table.rows) - 1:
        return _complete(header, line, table, options)
    return header


class _Top:
    """The evidence on whether the first rows of a table are titles, a header or data."""

    def __init__(self, table: Table, options: ReadOptions) -> None:
        self.table, self.options = table, options
        self.width = usual_width(table.rows[1:] if len(table.rows) > 1 else table.rows)

    @cached_property
    def uses(self) -> Counter[str]:
        near_top = set(chain.from_iterable(self.table.rows[: TOP + _SAMPLE]))
        return Counter(filter(near_top.__contains__, chain.from_iterable(self.table.rows)))

    def recurs(self, row: list[str]) -> bool:
        """Return whether one of a row's first two cells also occurs in another row, as a node's name usually does."""
        return any(cell and self.uses[cell] > row.count(cell) for cell in row[:2])

    def below(self, index: int) -> list[list[str]]:
        return [row for row in self.table.rows[index + 1 : index + _SAMPLE] if len(row) == self.width]

    def is_asked_for(self, row: list[str]) -> bool:
        options = self.options
        names = [
            name for name in (options.source, options.target, options.weight, options.split) if isinstance(name, str)
        ]
        return any(name.casefold() in map(str.casefold, row) for name in names if not name.isdecimal())

    def is_named(self, row: list[str]) -> bool:
        """Return whether a row holds common column names. Names such as node1 do not count if they could be nodes."""
        if self.is_asked_for(row) or self._has_series(row):
            return True
        stock = " ".join(map(normal, row[:2])) in _STOCK_NAMES
        pairs = sure_pairs(row) or [(0, 1)] * stock
        if not pairs or (any(map(is_number, row)) and not _is_partly_numbered(row)):
            return False
        first, second = (row[i] for i in pairs[0])
        if stock or numbered_pairs([first, second]):
            return not self._could_be_nodes(row, first, second)
        plain = normal(first) in ("source", "from")
        return plain or min(self.uses[first], self.uses[second]) <= self.table.rows.count(row)

    def _has_series(self, row: list[str]) -> bool:
        """Return whether a row has a series such as Bat1, Bat2 and Bat3, and no nearby row has a name of that kind."""
        cells = [row[i] for i in series(row[:_SAMPLE])]
        if (
            len(cells) < 3
            or not re.search(r"\D0*1$|[\W_][Aa]$", cells[0])
            or any(self.uses[cell] > 1 for cell in cells)
        ):
            return False
        return stem(cells[0]) not in {stem(cell) for other in self.table.rows[:TOP] if other != row for cell in other}

    def _could_be_nodes(self, row: list[str], first: str, second: str) -> bool:
        copies = self.table.rows.count(row)
        if self.uses[first] > copies or self.uses[second] > copies:
            return True
        kin = re.compile(re.escape(first[:-1]) + (r"\d+" if first[-1].isdigit() else "[A-Za-z]"))
        return any(kin.fullmatch(cell) for other in self.table.rows[:_SAMPLE] if other != row for cell in other[:2])

    def is_evident(self, index: int) -> bool:
        """Return whether a row is clearly a header, because it has common column names or words above numbers."""
        row = self.table.rows[index]
        if self.is_named(row):
            return True
        if len(row) == self.width and _is_partly_numbered(row) and is_bookkeeping(row[0]) and self.uses[row[0]] == 1:
            return True
        if len(row) not in (self.width, self.width - 1) or sum(map(bool, row)) < 2:
            return False
        below = self.below(index)
        if len(below) < index:
            return False  # There are too few rows below to justify taking the rows above as titles.
        columns = list(zip(*below, strict=True))[self.width - len(row) :]
        numeric = [i for i, column in enumerate(columns) if is_numeric(column)]
        words = [i for i in numeric if not is_gap(row[i])]
        if not words or any(is_number(row[i]) for i in numeric):
            return False
        return words[-1] >= 2 or not self.recurs(row)  # A word in a column of numbered nodes may be a node too.

    def count_titles(self) -> int:
        """Return the number of title rows: those above a clear header, or top rows that are not shaped like edges."""
        rows, count = self.table.rows, 0
        for index, row in enumerate(rows[: min(TOP, len(rows) - 1)] if self.options.header is not False else []):
            if len(row) >= self.width - 1 and self.is_named(row):
                return index
            under_a_header = (
                index and len(rows[index - 1]) == len(row) and all(rows[index - 1][1:]) and self.recurs(row)
            )
            # A stray word in the data does not make its row a header.
            count = index if self.is_evident(index) and not under_a_header else count
            if self._is_like_data(row):
                break
        for row in rows[count : min(TOP, len(rows) - 1)]:
            lone = sum(map(bool, row)) == 1
            misshapen = len(row) != self.width and not self._heads_row_names(row, count)
            if not (lone or misshapen) or self._is_like_data(row) or self.is_named(row):
                break
            count += 1
        return count

    def _is_like_data(self, row: list[str]) -> bool:
        """Return whether a row looks like data, because its names recur or it holds only numbers.

        A long row is prose even if it begins with the name of a node, as "A study of voles" might.
        """
        prose = len(row) > self.width + 1 and not self.recurs(row[1:2])
        return (self.recurs(row) and not prose) or all(map(is_number, filter(None, row)))

    def _heads_row_names(self, row: list[str], index: int) -> bool:
        return len(row) == self.width - 1 and _could_be_row_names(self.below(index))

    def guess(self) -> Rule | None:
        """Return the rule by which a first row of unfamiliar words is a header, or None if it seems to be data."""
        row, below = self.table.rows[0], self.below(0)
        numbers, counting = list(map(is_number, row)), row == numbered(len(row), 0)
        names = {cell for other in below for cell in other[:2]}
        if not below:
            return Rule.UNLIKE_THE_REST if len(row) > 2 and not (any(numbers) or self.table.dictionaries) else None
        if len(row) != self.width:
            heads = self._heads_row_names(row, 0) and (counting or not (self.recurs(row) or all(numbers)))
            return Rule.INDEX_HEADER if heads else None
        if (not row[0] and len(row) > 2 and all(row[1:])) or row == ["", "", "0"]:
            return Rule.INDEX_HEADER
        if counting:
            return Rule.INDEX_HEADER if not any(map(is_number, names)) or self._numbers_the_columns() else None
        if self.recurs(row):
            return None
        if any(numbers):
            above_numbers = len(below) > 2 and all(map(is_number, names)) and not numbers[0]
            return Rule.UNLIKE_THE_REST if above_numbers and self._tell(True) else None
        return Rule.UNLIKE_THE_REST if self._is_unlike(row, below, names) else None

    def _is_unlike(self, row: list[str], below: list[list[str]], names: set[str]) -> bool:
        """Return whether a first row of words that occur nowhere else is unlike the rows below, and so a header.

        Raise BadFile if there is no evidence either way and the nodes of the other rows do recur.
        """
        shapes, own, digits = set(map(_shape, names)), set(map(_shape, row[:2])), list(map(_has_digit, row[:2]))
        short, twins = all(len(name) <= 2 for name in names), [(i, j) for i, j, _ in numbered_pairs(row)]
        if (
            (not shapes & own and len(below) > 1 and not any(digits))
            or any(not self._could_be_nodes(row, row[i], row[j]) for i, j in twins if i or not short)
            or (names_a_node(row[0]) and not digits[0] and len(below) > 2)
            or self._stands_out(row, below)
        ):
            return self._tell(True)
        if (all(digits) and own <= shapes) or (short and max(map(len, row[:2])) <= 2 and (0, 1) not in twins):
            return False
        if len(below) >= 5 and not short and all(map(self.recurs, below[1:])):
            raise BadFile(
                f"{listed(row[:2])} may be a header, or an edge between two nodes that have no other. Give {_SETTLE}.",
                self.table.lines[0],
            )
        return self._tell(False)

    def _stands_out(self, row: list[str], below: list[list[str]]) -> bool:
        """Return whether a row of unique words without digits has one above a column of codes, dates or initials."""
        if len(below) < 5 or any(map(_has_digit, row)) or any(self.uses[cell] > 1 for cell in row):
            return False
        return any(
            len(cell) > 1 and (all(map(_has_digit, column)) or all(len(name) == 1 for name in column))
            for cell, column in zip(row, zip(*below, strict=True), strict=True)
        )

    def _numbers_the_columns(self) -> bool:
        """Return whether a first row of 0,1 or 0,1,2 above numbered nodes is the default header of pandas."""
        table = self.table
        rest = [row for row in table.rows[1:] if len(row) == self.width]
        if table.comments or table.dictionaries:
            return False  # pandas writes neither comments nor dictionaries.
        nodes = {cell for row in rest for cell in row[:2]}
        thirds = {row[2] for row in rest} if self.width > 2 else set()
        # Spaces are rare in files from pandas and usual in others, so only the third column can show a header.
        if table.delimiter == " ":
            return self._tell(True) if thirds and len(rest) >= 10 and not any(map(is_whole, thirds)) else False
        if thirds and all(row[0] == str(i) for i, row in enumerate(rest, 1)):
            return self._tell(False)  # The first column counts the rows, and this is its row 0.
        repeated = any(row[:2] == ["0", "1"] for row in rest)
        if not nodes & {"0", "1", "2"} or (thirds and (repeated or "0" not in nodes or "2" not in thirds)):
            return self._tell(True)
        return False if repeated else self._tell(self.width > 3)

    def _tell(self, header: bool) -> bool:
        """Add a note on whether the first row was taken as a header or as an edge, and return `header`."""
        row, line = self.table.rows[0], self.table.lines[0]
        as_header = Message(f"Took line {line} ({listed(row, 4)}) as a header; --no-header makes it an edge.")
        self.table.notes.append(as_header if header else edge_note(line, row))
        return header


def _is_partly_numbered(row: list[str]) -> bool:
    """Return whether a row holds names and then 0, 1 and so on, as pandas writes if only some columns have names."""
    count = sum(map(is_number, row))
    return len(row) > 2 and 0 < count < len(row) and row[-count:] == numbered(count, 0)


def _has_digit(name: str) -> bool:
    return any(map(str.isdigit, name))


def _shape(name: str) -> tuple[bool, bool, bool, bool]:
    """Return the pattern of a name, coarse enough that the names in one file mostly share it."""
    return _has_digit(name), name.isupper(), name.islower(), len(name) <= 1


def _could_be_row_names(rows: list[list[str]]) -> bool:
    """Return whether each row begins with a different whole number, as the row names of R's write.table do.

    That function writes no heading for them, so its header is one cell short.
    """
    if not rows or len(rows[0]) < 3:
        return False
    first = [row[0] for row in rows]
    return len(set(first)) == len(first) and all(map(is_whole, first))


def _complete(header: list[str], line: int, table: Table, options: ReadOptions) -> list[str]:
    """Complete a header that is one cell short, by adding a name for either the row names or the last column."""
    rows = [row for row in table.rows[:_SAMPLE] if len(row) == len(header) + 1]
    if not rows or len(header) < 2:
        return header
    source, target = (sure_pairs(header) or [(0, 1)])[0]
    ends = [[row[i + 1] for row in rows] for i in (source, target)]
    alike = is_numeric(ends[0]) == is_numeric(ends[1]) and not has_fractions(ends[1])
    if _could_be_row_names(rows) and alike:
        known = sure_pairs(header) or numbered_pairs(header) or header == numbered(len(header), 0)
        if table.quoted or options.header or known or not is_numeric(ends[0]):
            return ["", *header]
        raise BadFile(
            f"{listed(header)} may be a title, or a header above rows that begin with their number. Give {_SETTLE}.",
            line,
        )
    if table.quoted and alike and len({row[0] for row in rows}) == len(rows):
        return ["", *header]
    return [*header, f"column {len(header) + 1}"]
