"""Parsing numbers as people write them, including decimal commas and marks for missing values."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from nullmodels.graph import Array
from nullmodels.io.problems import BadFile, shown

MISSING = frozenset({"", "na", "nan", "n/a", "#n/a", "null", "none", "-", "–", "—", "."})
YES = frozenset(
    {"true", "t", "yes", "y", "x", "+", "ja", "oui", "si", "sí", "sim", "wahr", "vrai", "verdadero", "present"}
)
NO = frozenset({"false", "f", "no", "n", "nein", "nee", "non", "não", "falsch", "faux", "falso", "absent"})
NO_ANSWER = frozenset({-999.0, -99.0, -9.0, 99.0, 999.0, 9999.0})
"""The codes that surveys commonly use for a missing answer."""

_NUMBER = re.compile(r"[-+−]?(?:(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)(?:e[-+]?[0-9]+)?|inf|infinity)", re.I)
_GROUPED = re.compile(r"-?[0-9]{1,3}([ ,.'])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)[.,][0-9]+|\1[0-9]{3})")
"""The pattern of a number whose thousands separators are unambiguous, such as 1,200.5 or 1.200.000."""
_ERROR = re.compile(
    r"(#(DIV/0!|VALUE!|REF!|NUM!|NAME\?|NULL!|SPILL!|CALC!|ERROR!|WERT!|BEZUG!|ZAHL!)|Err:5\d\d)( in \w+)?"
)


def is_error(text: str) -> bool:
    """Return whether `text` is a spreadsheet error such as #DIV/0!.

    If the cell came from a workbook, its address may follow, as in "#DIV/0! in B2".
    """
    return _ERROR.fullmatch(text) is not None


def is_gap(text: str) -> bool:
    """Return whether a cell has no value, because it is empty, marked as missing or holds a spreadsheet error."""
    return text.lower() in MISSING or is_error(text)


def is_number(text: str) -> bool:
    return _NUMBER.fullmatch(text) is not None


def is_whole(text: str) -> bool:
    """Return whether `text` could be a count or a position, that is, whether it is at most 18 plain digits."""
    return text.isascii() and text.isdigit() and len(text) <= 18


def is_value(text: str) -> bool:
    """Return whether `text` could be an entry of a matrix: a number, true or false, a missing value or an error."""
    return is_number(text) or is_gap(text) or text.lower() in ("true", "false")


def are_yes_or_no(cells: Iterable[str]) -> bool:
    """Return whether `cells` hold one word for yes, at most one word for no, and otherwise only missing values."""
    words = {cell.lower() for cell in set(cells) if not is_gap(cell)}
    return len(words & YES) == 1 and len(words & NO) <= 1 and words <= YES | NO


def is_numeric(cells: Iterable[str]) -> bool:
    """Return whether `cells` hold at least one number, and otherwise only missing values."""
    filled = [cell for cell in set(cells) if not is_gap(cell)]
    return bool(filled) and all(map(is_number, filled))


def has_fractions(cells: Iterable[str]) -> bool:
    """Return whether `cells` are numbers and not all whole, which suggests measurements rather than names."""
    distinct = set(cells)
    return is_numeric(distinct) and any(to_float(cell) % 1 > 0 for cell in distinct)


def to_float(value: Any) -> float:
    """Convert a number or its text to a float. Return NaN if that is not possible."""
    if isinstance(value, str):
        value = value.strip()
        if grouped := _GROUPED.fullmatch(value):
            value = value.replace(grouped[1], "")
        return float(value.replace(",", ".").replace("−", "-")) if is_number(value) else math.nan
    try:
        return float(value)
    except (TypeError, ValueError, OverflowError):
        return math.nan


def to_floats(values: Sequence[Any]) -> Array:
    try:
        return np.fromiter(map(float, values), np.float64, len(values))
    except (TypeError, ValueError, OverflowError):
        return np.fromiter(map(to_float, values), np.float64, len(values))


def whole(text: str, what: str, line: int | None) -> int:
    if not is_whole(text):
        raise BadFile(f"{what} should be a whole number, not {shown(text)}. Mend that line.", line)
    return int(text)


def position(text: str, count: int, line: int | None) -> int:
    """Parse the number of a node, which runs from 1 to `count` in the file, and return its position from 0."""
    number = whole(text, "a node", line)
    if not 1 <= number <= count:
        raise BadFile(f"node {number} is not among the declared nodes, 1 to {count:,}. Mend it or the count.", line)
    return number - 1


def number(text: str, line: int | None) -> float:
    """Parse a weight or an entry of a matrix. Return NaN if it is marked as missing."""
    if is_number(text) or _GROUPED.fullmatch(text):
        return to_float(text)
    if text.lower() in MISSING:
        return math.nan
    if text.lower() in ("true", "false"):
        return float(text.lower() == "true")
    raise BadFile(f"{shown(text)} stands where a number should. Mend that value.", line)


def check_marks(cells: Iterable[tuple[str, int]], delimiter: str, what: str = "weight") -> None:
    """Raise BadFile if a comma in the numbers could be either a decimal mark or a thousands separator.

    1,234 is a little over one in much of Europe and over a thousand elsewhere, which matters when edges are selected by
    weight. `cells` holds the text and the line number of each cell.
    """
    marked = [(cell, line) for cell, line in cells if ("," in cell or "." in cell) and is_number(cell)]
    commas = [(cell, line) for cell, line in marked if "," in cell]
    grouped = delimiter != ";" and all(re.fullmatch(r"-?[1-9]\d{0,2},\d{3}", cell) for cell, _ in commas)
    if commas and (grouped or len(commas) < len(marked)):
        raise BadFile(
            f"the comma in the {what} {shown(commas[0][0])} may mark decimals or thousands. "
            f"Save the {what}s with a decimal point and no thousands separator.",
            commas[0][1],
        )
