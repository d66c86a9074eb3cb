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
"""How many rows may stand above the data as titles and header."""

FRAME = "in a DataFrame"
"""The origin of a table that was one."""

OWN_HEADER = "# source target"
"""The comment that we write above a plain edge list. Under it, every row is an edge."""
OWN_HEADERS = (OWN_HEADER, f"{OWN_HEADER} weight")


@dataclass
class Table(Noting):
    rows: list[list[str]]
    """Stripped cells. No row is empty."""
    lines: list[int]
    """Where each row is in the file."""
    origin: str
    """Follows "an edge list" in the notes, as in "separated by commas"."""
    delimiter: str = ""
    """Empty for a spreadsheet."""
    quoted: bool = False
    comments: list[tuple[int, str]] = field(default_factory=list)
    """Those above the first row, with their lines."""
    comment_header: list[str] = field(default_factory=list)
    """The cells of the last of those, which may name the columns."""
    dictionaries: dict[int, str] = field(default_factory=dict)
    """By line, the ``{'weight': 1}`` that networkx ends it with."""
    margins: tuple[int, int] = (0, 0)
    """How many empty columns were trimmed on the left and on the right."""
    notes: list[str] = field(default_factory=list)
    left_out: tuple[tuple[Rule, list[int]], ...] = ()
    """The lines that are no longer among the rows, and why."""

    def copy(self) -> Table:
        """One that can lose rows and gain notes on its own."""
        return replace(self, notes=self.notes[:])

    def leave_out(self, positions: Iterable[int], rule: Rule) -> None:
        """The one way for a table to lose rows."""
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
    """Names that were typed must not differ in ways that nobody can see: a no-break space, or how é is stored."""
    return text if text.isascii() else unicodedata.normalize("NFC", text).replace("\xa0", " ").replace("\u200b", "")


def usual_width(rows: list[list[str]]) -> int:
    """The commonest number of cells, and of equally common ones the largest."""
    widths = Counter(map(len, rows))
    return max(widths, key=lambda width: (widths[width], width))


def filled_length(row: list[str]) -> int:
    """The length of a row without the empty cells at its end."""
    return next((i for i in range(len(row), 0, -1) if row[i - 1]), 0)
