"""The data types of a report, from which both the HTML and the PDF are made.

No string in a report is ever interpreted as markup.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Literal, TypeAlias

from msgspec import Struct
from msgspec.structs import replace

_RIGHT_TO_LEFT = re.compile("{0}+(?:[ _-]{0}+)*".format("[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]"))


class Spark(Struct):
    """A histogram that is small enough for a table cell. All of its numbers are scaled to lie between 0 and 1."""

    heights: list[float]
    observed: float | None


class Cell(Struct):
    text: str
    order: float | None = None
    """The value by which the cell is sorted. If it is None, the cell is sorted by its text."""
    strong: bool = False
    spark: Spark | None = None
    shade: tuple[str, str] | None = None
    """The background colour and the text colour of the cell."""


class Heading(Struct, tag=True):
    text: str
    level: int = 1


class Paragraph(Struct, tag=True):
    text: str
    style: Literal["", "lead", "warning", "note", "small", "paste", "code"] = ""


class Bullets(Struct, tag=True):
    items: list[str]
    lead: bool = False


class Table(Struct, tag=True):
    name: str
    """The base name of the files that the table is exported to. A table with an empty name is not exported."""
    caption: str
    columns: list[str]
    rows: list[list[Cell]]
    note: str = ""
    keys: int = 1
    """The number of leading columns that name the row. They are aligned left, and repeated if the table is split."""
    sortable: bool = False
    wide: bool = False
    """If true, the table is set in smaller type, and the PDF does not split it."""
    spans: list[tuple[str, int]] = []
    """An extra row of headings above the column headings, each with the number of columns that it covers."""
    prose: bool = False
    """If true, the last column holds running text."""

    def split(self, room: float) -> list[Table]:
        """Split the table into parts no wider than `room` characters, as far as the single columns allow."""
        if self.prose or self.spans:
            return [self]
        widths = [2 + self._width(k) for k in range(len(self.columns))]
        parts: list[list[int]] = [[]]
        for k in range(self.keys, len(self.columns)):
            if parts[-1] and sum(widths[: self.keys]) + sum(widths[j] for j in parts[-1]) + widths[k] > room:
                parts.append([])
            parts[-1].append(k)
        return [self._part([*range(self.keys), *part], part is parts[0], part is parts[-1]) for part in parts]

    def _width(self, k: int) -> int:
        cells = (12 if row[k].spark else len(row[k].text) for row in self.rows)
        return min(24, max(max(map(len, self.columns[k].split()), default=0), *cells, 0))

    def _part(self, chosen: list[int], first: bool, last: bool) -> Table:
        rows = [[row[k] for k in chosen] for row in self.rows]
        caption, note = self.caption if first else "", self.note if last else ""
        return Table(self.name, caption, [self.columns[k] for k in chosen], rows, note, self.keys)

    def without_empty_columns(self) -> Table:
        used = [k for k in range(len(self.columns)) if any(row[k].text or row[k].spark for row in self.rows)]
        rows = [[row[k] for k in used] for row in self.rows]
        keys = sum(k < self.keys for k in used)
        return replace(self, columns=[self.columns[k] for k in used], rows=rows, keys=keys)


class Picture(Struct):
    name: str
    svg: str
    alt: str
    width: float  # in inches
    height: float


class Figure(Struct, tag=True):
    pictures: list[Picture]
    caption: str


class AnswerRow(Struct):
    metric: str
    observed: str
    picture: Picture
    verdict: str
    colour: str
    lines: list[str]
    warning: str


class Answer(Struct, tag=True):
    """A figure with a row for each metric and its verdict beside it, as text that can wrap."""

    rows: list[AnswerRow]
    caption: str


class Details(Struct, tag=True):
    """A section that is collapsed in the HTML until the reader opens it."""

    title: str
    blocks: list[Block]
    open: bool = False
    printed: bool = True
    """If true, the section is included in the PDF, where it cannot be collapsed."""


class Entry(Struct):
    """The link from one row of a `Directory` to its page of details, with the tags by which the row is filtered."""

    page: int
    tags: dict[str, list[str]]
    """For each filter, the choices that keep the row."""


class Directory(Struct, tag=True):
    """A long table that can be searched and filtered, and whose rows open pages of details.

    It appears only in the HTML.
    """

    table: Table
    entries: list[Entry]
    filters: dict[str, list[str]]
    pages: list[Details]


Block: TypeAlias = Heading | Paragraph | Bullets | Table | Figure | Answer | Details | Directory


class Document(Struct):
    title: str
    subtitle: str
    blocks: list[Block]
    extras: list[Block] = []
    """The tables and figures that are exported as separate files but do not appear in the report."""

    def flat(self) -> Iterator[Block]:
        """Iterate over every block that may be exported as files, including nested blocks and the extras."""
        return _unfolded([*self.blocks, *self.extras], printing=False)

    def printed(self) -> Iterator[Block]:
        """Iterate over the blocks that appear in the PDF."""
        return _unfolded(self.blocks, printing=True)


def _unfolded(blocks: Iterable[Block], *, printing: bool, level: int = 2) -> Iterator[Block]:
    for block in blocks:
        if isinstance(block, Details):
            if block.printed or not printing:
                yield Heading(block.title, level)
                yield from _unfolded(block.blocks, printing=printing, level=level + 1)
        elif not isinstance(block, Directory):
            yield block


def cells(texts: Sequence[str | Cell]) -> list[Cell]:
    return [text if isinstance(text, Cell) else Cell(text) for text in texts]


def fenced(text: str) -> str:
    """Return `text` with a left-to-right mark after each Hebrew or Arabic name.

    Without the mark, such a name would reorder the numbers that follow it.
    """
    return _RIGHT_TO_LEFT.sub("\\g<0>\u200e", text)
