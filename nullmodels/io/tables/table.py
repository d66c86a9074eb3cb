"""A table of text cells."""

from __future__ import annotations

import unicodedata
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from itertools import compress

from nullmodels.io.problems import Noting
from nullmodels.io.tables.rules import Rule

TOP = 12
"""The largest number of rows that may stand above the data as titles and header."""

FRAME = "in a DataFrame"
"""The value of `Table.origin` for a table that was made from a DataFrame."""

OWN_HEADER = "# source target"
"""The comment that we write above a plain edge list. Every row below it is read as an edge."""
OWN_HEADERS = (OWN_HEADER, f"{OWN_HEADER} weight")


@dataclass
class Table(Noting):
    rows: list[list[str]]
    """The cells of each row, without surrounding whitespace. No row is empty."""
    lines: list[int]
    """The line number of each row in the file."""
    origin: str
    """A phrase such as "separated by commas", which follows words such as "an edge list" in the notes."""
    delimiter: str = ""
    """The delimiter between the cells, or an empty string if the table does not come from a text file."""
    quoted: bool = False
    comments: list[tuple[int, str]] = field(default_factory=list)
    """The line number and the text of each comment above the first row."""
    comment_header: list[str] = field(default_factory=list)
    """The cells of the last comment above the first row, which may name the columns."""
    dictionaries: dict[int, str] = field(default_factory=dict)
    """The attribute dictionaries that networkx writes after edges, such as ``{'weight': 1}``, by line number."""
    margins: tuple[int, int] = (0, 0)
    """The numbers of empty columns that were trimmed on the left and on the right."""
    notes: list[str] = field(default_factory=list)
    left_out: tuple[tuple[Rule, list[int]], ...] = ()
    """The rules that removed rows from the table, each with the line numbers of those rows."""

    def copy(self) -> Table:
        """Return a copy from which rows can be left out, and to which notes can be added, without changing this one."""
        return replace(self, notes=self.notes[:])

    def leave_out(self, positions: Iterable[int], rule: Rule) -> None:
        """Remove the rows at `positions` and record the `rule` that did so. Rows must be removed in no other way."""
        if gone := sorted(positions):
            self.left_out += ((rule, [self.lines[i] for i in gone]),)
            kept = bytearray([True]) * len(self.rows)
            for position in gone:
                kept[position] = False
            self.rows, self.lines = list(compress(self.rows, kept)), list(compress(self.lines, kept))

    def drop_titles(self, count: int) -> None:
        if count:
            where = f"line {self.lines[0]}" if count == 1 else f"lines {self.lines[0]} to {self.lines[count - 1]}"
            self.note(f"Skipped {where} as a title.")
            self.leave_out(range(count), Rule.TITLE)

    def trim_margins(self) -> None:
        """Remove the columns at either side that are empty from top to bottom."""
        rows = self.rows
        left = 0 if any(row[0] for row in rows) else min(next(i for i, c in enumerate(row) if c) for row in rows)
        widest = max(map(len, rows))
        used = widest if any(len(row) == widest and row[-1] for row in rows) else max(map(filled_length, rows))
        self.margins = (left, widest - used)
        if left or used < widest:
            self.rows = [row[left:used] for row in rows]


def one_spelling(text: str) -> str:
    """Remove invisible differences between typed names, such as a no-break space or the way that é is encoded."""
    return text if text.isascii() else unicodedata.normalize("NFC", text).replace("\xa0", " ").replace("\u200b", "")


def usual_width(rows: list[list[str]]) -> int:
    """Return the most common number of cells in a row. Of equally common numbers, return the largest."""
    widths = Counter(map(len, rows))
    return max(widths, key=lambda width: (widths[width], width))


def filled_length(row: list[str]) -> int:
    """Return the length of a row without the empty cells at its end."""
    return next((i for i in range(len(row), 0, -1) if row[i - 1]), 0)
