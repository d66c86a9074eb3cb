"""This module renders the blocks of a document as plain text."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable
from itertools import zip_longest

from rich.cells import cell_len

from nullmodels.report.blocks import Block, Bullets, Heading, Paragraph, Table
from nullmodels.report.wording.numbers import ascii_symbols, clipped

_PROSE_WIDTH = 110
_LEAST_PROSE = 24  # With less room than this, a last column of running text goes under its row.
_KEY_WIDTH = 23
_GAP = "  "


def as_text(blocks: Iterable[Block], width: int | None = None) -> str:
    """Return the blocks as text, with tables split and paragraphs wrapped to fit `width`.

    If `width` is None, as it is for a pipe, nothing is split or wrapped.
    """

    def prose(text: str, first: str = "", rest: str = "") -> list[str]:
        room = None if width is None else max(20, min(width, _PROSE_WIDTH))
        return _wrapped(ascii_symbols(text), room, first, rest)

    lines: list[str] = []
    before: Block | None = None
    for block in blocks:
        if isinstance(block, Table):
            tight = width is not None and max(map(cell_len, _rows(block, None, False))) > width
            parts = block.split(width - 2) if width else [block]
            for part in parts:
                lines += [
                    "",
                    *prose(part.caption),
                    *_rows(part, width, tight),
                    *prose(part.note.replace("Bold:", "*:")),
                ]
        elif isinstance(block, Heading):
            lines += ["", *prose(block.text)]
        elif isinstance(block, Bullets):
            if block.lead and not isinstance(before, Heading):
                lines.append("")
            lines += [line for item in block.items for line in prose(item, "  - ", "    ")]
        elif isinstance(block, Paragraph):
            follows = isinstance(before, Heading) or (isinstance(before, Paragraph) and before.style == "warning")
            if not (follows and block.style in ("", "warning")):
                lines.append("")
            lines += prose(block.text, "  ! ", "    ") if block.style == "warning" else prose(block.text)
        before = block
    return "\n".join(lines).strip("\n")


def _wrapped(text: str, room: int | None, first: str = "", rest: str = "") -> list[str]:
    if room is None:
        return [first + text] if text else []
    return textwrap.wrap(text, room, initial_indent=first, subsequent_indent=rest, break_on_hyphens=False)


def _rows(table: Table, width: int | None, tight: bool) -> list[str]:
    """Return the lines of a table.

    If `tight` is true, long names in the first column are clipped, or wrapped if the table has running text.
    """
    texts = [table.columns, *([cell.text + ("*" if cell.strong else "") for cell in row] for row in table.rows)]
    grid = [list(map(ascii_symbols, row)) for row in texts]
    last = [row.pop() for row in grid] if table.prose else []
    names = [[row[0]] for row in grid]
    if tight:
        names = [
            (_wrapped(name, _KEY_WIDTH, "", "  ") or [""]) if last else [clipped(name, _KEY_WIDTH)] for [name] in names
        ]
    widths = [max(map(cell_len, column)) for column in zip(*grid, strict=True)]
    widths[0] = max(cell_len(line) for name in names for line in name)
    above = _spans(table, widths)

    def line(row: list[str]) -> str:
        spaces = [" " * (room - cell_len(text)) for text, room in zip(row, widths, strict=True)]
        pairs = enumerate(zip(row, spaces, strict=True))
        return _GAP.join(text + space if k < table.keys else space + text for k, (text, space) in pairs)

    rows = [[line([name[0], *row[1:]]), *name[1:]] for name, row in zip(names, grid, strict=True)]
    rows.insert(1, [line(["-" * each for each in widths])])
    rows = _with_prose(rows, last, width) if last else rows
    return [text.rstrip() for row in [above, *rows] for text in row]


def _spans(table: Table, widths: list[int]) -> list[str]:
    """Return the lines of the headings that cover several columns.

    If a word of a heading does not fit, a column is widened by changing `widths` in place.
    """
    heads, start = [], 0
    for text, count in table.spans:
        if covered := widths[start : start + count]:
            room = sum(covered) + len(_GAP) * (count - 1)
            needed = max(room, *map(len, ascii_symbols(text).split()), 0)
            widths[start] += needed - room
            heads.append((textwrap.wrap(ascii_symbols(text), max(1, needed), break_on_hyphens=False), needed))
        start += count
    height = max((len(lines) for lines, _ in heads), default=0)
    columns = [[line.rjust(room) for line in [""] * (height - len(lines)) + lines] for lines, room in heads]
    return [_GAP.join(parts) for parts in zip(*columns, strict=True)]


def _with_prose(rows: list[list[str]], texts: list[str], width: int | None) -> list[list[str]]:
    """Add a column of running text to `rows`, which holds the header, the rule under it and the body.

    The text goes beside each row if there is room, and otherwise under it.
    """
    indent = cell_len(rows[1][0]) + len(_GAP)
    room = None if width is None else width - indent
    if room is not None and room < _LEAST_PROSE:
        under = [_wrapped(text, width, "    ", "    ") for text in texts[1:]]
        return [*rows[:2], *(row + lines for row, lines in zip(rows[2:], under, strict=True))]
    wrapped = [_wrapped(text, room, "", "  ") for text in texts]
    wrapped.insert(1, ["-" * max(cell_len(line) for lines in wrapped for line in lines)])
    return [
        [left + " " * (indent - cell_len(left)) + right for left, right in zip_longest(row, lines, fillvalue="")]
        for row, lines in zip(rows, wrapped, strict=True)
    ]
