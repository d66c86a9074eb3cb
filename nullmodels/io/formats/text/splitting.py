"""Splitting text into a table of rows and cells, with the comments kept separately."""

from __future__ import annotations

import re
from itertools import islice

from nullmodels.errors import counted
from nullmodels.io.formats.text.cells import WIDE_GAP, detect_delimiter, split
from nullmodels.io.formats.text.comments import MARKS, PLAIN_COMMENT, set_comments_apart
from nullmodels.io.numerals import is_error
from nullmodels.io.options import DELIMITERS, ReadOptions
from nullmodels.io.problems import BadFile
from nullmodels.io.tables.rules import Rule
from nullmodels.io.tables.table import TOP, Table, one_spelling

_DICTIONARY = re.compile(r"""[\s,;|]\{(?:['"0-9].*)?\}\s*$""")
_RULE = re.compile(r"(?=.*---)[-|:+ ]+|```\w*")
_BRACKETED = re.compile(r"\s*+[(\[]([^()\[\],]*+,[^()\[\]]*+)[)\]],?\s*")
_PADDING = set(" \t\r\v\f\x1c\x1d\x1e\x1f")
_MAX_CELL_LINES = 100
_SAMPLE = 200

Line = tuple[int, str]


def origin_of(delimiter: str) -> str:
    names = {mark: f"{name}s" for name, mark in DELIMITERS.items()} | {WIDE_GAP: "runs of spaces"}
    return f"separated by {names.get(delimiter, repr(delimiter))}"


def split_text(text: str, options: ReadOptions) -> Table:
    text = one_spelling(text)
    lines = [(number, line) for number, line in enumerate(text.split("\n"), 1) if line and not line.isspace()]
    delimiter = options.delimiter
    if lines and (excel_hint := re.fullmatch(r'"?sep=([^"])"?[,;]*', lines[0][1])):
        delimiter, lines = delimiter or excel_hint[1], lines[1:]
    lines, dictionaries = _take_dictionaries(_without_ornament(lines))
    delimiter = delimiter or detect_delimiter(_sample(lines))
    table = Table([], [], origin_of(delimiter), delimiter, quoted='"' in text, dictionaries=dictionaries)
    marked: dict[int, str] = {}
    if delimiter != WIDE_GAP and not any(mark in text for mark in ('"', "'", *MARKS)):
        padded = not text.isascii() or any(mark in text for mark in _PADDING - {delimiter})
        _add_plain_rows(table, lines, delimiter, padded=padded)
        lines = []
    remaining = iter(lines)
    for number, line in remaining:
        cells = split(line, delimiter)
        if line.lstrip().startswith(MARKS) and not (cells and is_error(cells[0])):
            marked[len(table.rows)], cells = line.strip(), cells or [line]
        if cells is None:
            for _, more in islice(remaining, _MAX_CELL_LINES):
                line += "\n" + more
                if (cells := split(line, delimiter)) is not None:
                    break
            else:
                raise BadFile('a quotation mark (") is never closed. Close it, or see if the file is cut off.', number)
        if any(cells):
            table.rows.append(cells)
            table.lines.append(number)
    if marked:
        set_comments_apart(table, marked, options.header)
    if delimiter == "\t" and not options.delimiter:
        _mend_spaces_for_tabs(table)
    return table


def _add_plain_rows(table: Table, lines: list[Line], delimiter: str, *, padded: bool) -> None:
    """Fill `table` from lines that have no quotes or comments. This is faster than calling `split` on each line."""
    if delimiter == " " or not padded:
        table.rows = [line.split(delimiter.strip(" ") or None) for _, line in lines]
    else:
        table.rows = [list(map(str.strip, line.split(delimiter))) for _, line in lines]
    table.lines = [number for number, _ in lines]
    if not all(map(any, table.rows)):
        table.leave_out((i for i, row in enumerate(table.rows) if not any(row)), Rule.EMPTY)


def _without_ornament(lines: list[Line]) -> list[Line]:
    """Remove the ruled lines and code fences of a Markdown or SQL table, and the brackets of pairs such as (1, 2)."""
    rules = {line for line in lines[:TOP] + lines[-1:] if _RULE.fullmatch(line[1])}
    if rules:
        lines = [line for line in lines if line not in rules]
    bare = []
    for number, line in lines:
        if not (found := _BRACKETED.fullmatch(line)):
            return lines
        bare.append((number, found[1]))
    return bare


def _mend_spaces_for_tabs(table: Table) -> None:
    """Split the rows of a tab-separated table that were typed with spaces, provided that no name contains a space."""
    rows = table.rows
    width = max(map(len, rows), default=0)
    first = next((i for i, row in enumerate(rows) if len(row) == width), 0)
    short = [i for i in range(first, len(rows)) if len(rows[i]) < width == len(" ".join(rows[i]).split())]
    if short and not any(" " in cell for row in rows[first + 1 :] if len(row) == width for cell in row):
        for i in short:
            rows[i] = " ".join(rows[i]).split()
        table.note(f"Took spaces for tabs in {counted(len(short), 'row')}, first line {table.lines[short[0]]}.")


def _sample(lines: list[Line]) -> list[str]:
    """Return a sample of lines from throughout the file, without comments and rows that hold only delimiters."""
    spread = lines[:_SAMPLE] + lines[_SAMPLE :: len(lines) // _SAMPLE + 1]
    texts = [line for _, line in spread if line.strip(',;\t" ') and not PLAIN_COMMENT.match(line)]
    plain = [line for line in texts if not line.lstrip().startswith(MARKS)]
    return plain if len(plain) > 1 else texts[-max(1, len(texts) - 1) :]


def _take_dictionaries(lines: list[Line]) -> tuple[list[Line], dict[int, str]]:
    """Remove the attribute dictionary that networkx writes after each edge.

    Return the shortened lines, and the dictionaries by line number. They are kept as text and never evaluated.
    """
    if not any(_DICTIONARY.search(line[:10_000]) for _, line in lines[: 10 * TOP] if line.rstrip().endswith("}")):
        return lines, {}
    bare, dictionaries = [], {}
    for number, line in lines:
        if not line.rstrip().endswith("}"):
            if re.search(r"[\s,;|]\{", line) and not line.startswith(MARKS):
                raise BadFile("the attributes in braces are never closed. See if the file is cut off.", number)
        elif found := _DICTIONARY.search(line):
            line, dictionaries[number] = line[: found.start()], found[0]
        bare.append((number, line))
    return bare, dictionaries
