"""Splitting a line into cells, and detecting the delimiter that separates them."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from functools import cache
from itertools import pairwise

from nullmodels.io.numerals import is_number
from nullmodels.io.problems import BadFile

WIDE_GAP = "  "
"""The delimiter that stands for two or more spaces, which can separate names that contain single spaces."""
FORMULA = re.compile(r"'*[=+\-@]")
"""The pattern of a cell that a spreadsheet would run as a formula, after any apostrophes that escape it.

`split` removes one such apostrophe.
"""

_WORD = re.compile(r""""((?:[^"]|"")*+)"(?!\S)|"((?:[^"\\]|\\.)*+)"(?!\S)|'([^']*+)'(?!\S)|(\S+)""")
_QUOTED_WORD = re.compile(r'(?<!\S)"(?:[^"]|"")*+"(?!\S)')


def split(line: str, delimiter: str) -> list[str] | None:
    """Return the cells of a line without quotes and padding, or None if a quotation is still open at its end."""
    if '"' not in line and "'" not in line:
        if delimiter == " ":
            cells = line.split()
            return cells[: cells.index("#", 2)] if "#" in line and "#" in cells[2:] else cells
        parts = re.split(r"\s{2,}", line.strip()) if delimiter == WIDE_GAP else line.split(delimiter)
        return list(map(str.strip, parts))
    if delimiter == WIDE_GAP:
        line, delimiter = re.sub(r"\s{2,}", "\t", line.strip()), "\t"
    cells = []
    found = _WORD.findall(line) if delimiter == " " else _field(delimiter).findall(line + delimiter)
    for doubled, escaped, single, bare in found:
        if bare == "#" and delimiter == " " and len(cells) >= 2:
            break
        if bare.startswith('"') and bare.replace('""', "").count('"') % 2:
            return None
        cell = (doubled.replace('""', '"') or escaped.replace('\\"', '"') or single or bare).strip()
        cells.append(cell[1:] if cell[:1] == "'" and FORMULA.match(cell) else cell)
    return cells


@cache
def _field(delimiter: str) -> re.Pattern[str]:
    """Return the pattern of one cell and the `delimiter` after it.

    It has the same four groups as `_WORD`: double quotes with inner quotes doubled as in CSV, double quotes with inner
    quotes escaped as R does, single quotes, and no quotes.
    """
    mark = re.escape(delimiter)
    pad = rf"[^\S{mark}]*+"
    quoted = r""""((?:[^"]|"")*+)"|"((?:[^"\\]|\\.)*+)"|'([^']*+)'"""
    return re.compile(rf"{pad}(?:{quoted}|([^{mark}]*+)){pad}{mark}")


def detect_delimiter(lines: Sequence[str]) -> str:
    """Return the delimiter that splits the most of these sample lines into the same number of cells."""
    scores = {mark: _regularity(lines, mark) for mark in "\t;,|" if _separates(lines, mark)}
    best = [mark for mark, score in scores.items() if score >= 0.5 and score == max(scores.values())]
    if not best or (scores[best[0]] < 0.9 and best[0] != "\t" and _is_within_words(lines, best[0])):
        if _regularity(lines, " ") < 0.8:  # The rows vary in length, as in an adjacency list.
            share = {mark: sum(mark in line for line in lines) / len(lines) for mark in scores}
            if share and share[mark := max(share, key=share.__getitem__)] >= 0.2 and not _has_wide_gaps(lines):
                return mark
        return WIDE_GAP if _has_wide_gaps(lines) else " "
    if best[0] == "\t":
        cells = [cell for row in _rows(lines, "\t") for cell in row[:-1]]
        if padded := [mark for mark in best[1:] if all(cell.endswith(mark) for cell in cells)]:
            return padded[0]
        words = [line.split() for line in lines[1:] or lines]
        mixed = any(" " in cell for row in _rows(lines[1:] or lines, "\t") for cell in row)
        return " " if mixed and all(is_number(word) and word[-1] != "," for row in words for word in row) else "\t"
    if best[:2] == [";", ","]:
        return _semicolon_or_comma(lines)
    return best[0]


def overlap(first: Sequence[str], second: Sequence[str]) -> float:
    """Return the share of their distinct names that two columns have in common, which is high for ends of edges."""
    a, b = set(first), set(second)
    return len(a & b) / max(len(a | b), 1)


def _rows(lines: Sequence[str], delimiter: str) -> list[list[str]]:
    return [split(line, delimiter) or [] for line in lines]


def _regularity(lines: Sequence[str], delimiter: str) -> float:
    """Return the share of the lines that `delimiter` splits into the most common number of cells.

    To allow for triangular matrices, return instead the share that have one cell more or fewer than the line before, if
    that is larger.
    """
    rows = _rows(lines, delimiter)
    widths = [len(row) for row in rows if sum(map(bool, row)) > 1 or (len(row) > 2 and delimiter != "\t")]
    if len(widths) < len(rows) / 2 and rows and len(rows[-1]) > 2:  # This may be a matrix with empty cells for zeros.
        widths = [len(row) for row in rows if len(row) > 2]
    if not widths:
        return 0
    steps = sum(abs(a - b) == 1 for a, b in pairwise(widths)) + 1
    return max(Counter(widths).most_common(1)[0][1], steps if len(set(widths)) > 2 else 0) / len(rows)


def _separates(lines: Sequence[str], mark: str) -> bool:
    """Return whether `mark` could be the delimiter.

    It cannot if it is absent, or if it only occurs within the numbers or names of a table separated by spaces.
    """
    if not any(mark in _QUOTED_WORD.sub("", line) for line in lines):
        return False
    if mark == "\t":
        return True
    words = _rows(lines, " ")
    marked = [row for row in words if any(mark in word for word in row)]
    if mark == "," and all(is_number(word) and word[-1] != mark for row in marked for word in row if mark in word):
        return all(len(row) < 3 for row in marked)
    if len(set(map(len, words))) == 1 and len(words[0]) > 1:
        sources, targets = [row[0] for row in words], [row[1] for row in words]
        return not any(mark in name.strip(mark) for name in set(sources) & set(targets))
    return True


def _is_within_words(lines: Sequence[str], mark: str) -> bool:
    """Return whether spaces split every line into equally many words, and no word begins or ends with `mark`."""
    words = _rows(lines, " ")
    regular = len(set(map(len, words))) == 1 and len(words[0]) > 1
    return regular and all(word == word.strip(mark) for row in words for word in row)


def _has_wide_gaps(lines: Sequence[str]) -> bool:
    if any('"' in line for line in lines) or _regularity(lines, WIDE_GAP) < 0.8:
        return False
    rows = [row for row in _rows(lines, WIDE_GAP) if len(row) > 1]
    if all(is_number(word) for row in rows[1:] for word in " ".join(row).split()):
        return False
    if _regularity(lines, " ") < _regularity(lines, WIDE_GAP):
        return True
    return any(" " in name for name in {row[0] for row in rows} & {row[1] for row in rows})


def _semicolon_or_comma(lines: Sequence[str]) -> str:
    """Choose between semicolon and comma when both split the lines equally well, or raise BadFile.

    The semicolon is preferred if the commas are decimal marks or are followed by a space, as in "Lee, Ann". Otherwise
    the delimiter is the only one with which the first two columns share names.
    """
    tables = {mark: [row for row in _rows(lines, mark) if len(row) > 1] for mark in ";,"}
    shared = {mark: overlap([row[0] for row in rows], [row[1] for row in rows]) for mark, rows in tables.items()}
    cells = [cell for row in tables[";"] for cell in row]
    if all(is_number(cell) or not re.search(r",\S", cell) for cell in cells) and shared[";"] >= shared[","]:
        return ";"
    if (shared[";"] > 0) != (shared[","] > 0):
        return max(shared, key=shared.__getitem__)
    raise BadFile(
        "every line has both commas and semicolons, and either could separate the columns. "
        "Give the option delimiter (--delimiter comma or --delimiter semicolon)."
    )
