"""Detecting problems in typed names: two spellings of one name, words for missing values, and lists in one cell."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Hashable, Iterator, Mapping, Sequence
from itertools import product

import numpy as np

from nullmodels.graph import Array
from nullmodels.io.problems import shown
from nullmodels.messages import Message

GAPS = ("NA", "#N/A", "N/A", "n/a", "NaN", "nan", "NULL", "null", "None", "none", "unknown", "Unknown", "UNK", ".")
CODES = ("-1", "-9", "-99", "-999", "-9999")
DASHES = ("-", "--", "–", "—", "?")
_SEPARATOR = re.compile(r"\s*[,;|]\s*")
"""The separators between several names in one cell. A plus sign is not one, since FOS+JUN names a single complex."""
_SAMPLE, _NEARLY_ALL = 2000, 0.75


def names_in_cells(sources: Sequence[Hashable], targets: Sequence[Hashable]) -> dict[Hashable, list[str]]:
    """Return the cells that list several nodes, such as "3, 4", each with the names in it.

    The result is empty unless nearly all of those names also occur in a cell of their own.
    """
    step = len(sources) // _SAMPLE + 1
    if not _SEPARATOR.search("\0".join(cell for cell in (*sources[::step], *targets[::step]) if isinstance(cell, str))):
        return {}
    cells = {cell: _SEPARATOR.split(cell) for cell in dict.fromkeys([*sources, *targets]) if isinstance(cell, str)}
    several: dict[Hashable, list[str]] = {cell: parts for cell, parts in cells.items() if parts[1:] and all(parts)}
    names = {part for parts in several.values() for part in parts}
    return several if len(names & cells.keys()) > max(1, _NEARLY_ALL * len(names)) else {}


def one_pair_each(
    sources: Sequence[Hashable], targets: Sequence[Hashable], several: Mapping[Hashable, Sequence[Hashable]]
) -> tuple[Array, Sequence[Hashable], Sequence[Hashable]]:
    """Expand cells that list several nodes, and return the row, the source and the target of every resulting pair."""
    named = ([several.get(cell, [cell]) for cell in end] for end in (sources, targets))
    pairs = [(row, *pair) for row, ends in enumerate(zip(*named, strict=True)) for pair in product(*ends)]
    rows, sources, targets = zip(*pairs, strict=True)
    return np.array(rows), sources, targets


def doubtful_labels(labels: Sequence[Hashable]) -> Iterator[str]:
    """Yield notes on labels that look like misspellings of each other or like missing values.

    This is meant for lists, which do not declare their nodes, so that every typing error makes a new one.
    """
    texts = [str(label) for label in labels]
    names = set(texts)
    if len(names) < len(texts):
        yield Message("Some labels are the same as text but differ in type, as 1 and '1' do, and were kept apart.")
    elif twins := _near_twins(texts):
        yield Message(f"Names that are nearly the same, such as {twins}, were kept apart.")
    gaps = [name for name in (*GAPS, *DASHES) if name in names]
    if (codes := [code for code in CODES if code in names]) and sum(name[:1] == "-" for name in names) == 1:
        gaps += codes
    if gaps:
        yield Message(f"{shown(gaps[0])} was taken as a node's name. If it marks a missing value, delete those rows.")


def doubtful_categories(attributes: Mapping[str, Sequence[Hashable]]) -> Iterator[str]:
    for name, values in attributes.items():
        if twins := _near_twins([value for value in dict.fromkeys(values) if isinstance(value, str)]):
            yield Message(f"The attribute {shown(name)} has both {twins}. If they are one category, write them alike.")


def _near_twins(names: list[str]) -> str:
    """Return a phrase that quotes two nearly equal names, such as Ann and ann or 7 and 007, or an empty string."""
    folded = unicodedata.normalize("NFKC", "\0".join(names)).casefold()
    keys = [key.strip().removesuffix(".0").rstrip(".").lstrip("0") for key in " ".join(folded.split()).split("\0")]
    if len(set(keys)) == len(keys) or len(keys) != len(names):
        return ""
    twice = Counter(keys).most_common(1)[0][0]
    first, second, *_ = (name for name, key in zip(names, keys, strict=True) if key == twice)
    return f"{shown(first)} and {shown(second)}"
