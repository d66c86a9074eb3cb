"""How a table came to be read as it was: what ``describe --why`` prints."""

from __future__ import annotations

from collections.abc import Hashable
from typing import NamedTuple


class Fired(NamedTuple):
    rule: str
    effect: str
    """The points that it gave, or what it left out."""
    reason: str


class Considered(NamedTuple):
    what: str
    """With the options that select it."""
    points: float
    rules: list[Fired]


class Row(NamedTuple):
    line: int
    cells: list[str]
    ties: list[tuple[Hashable, Hashable, float | None]]
    """Before self-loops, repeats and cuts by weight are dealt with."""
    left_out_by: str = ""


class Why(NamedTuple):
    readings: list[Considered]
    """Best first. Empty if the options or the file left no choice."""
    rules: list[Fired]
    """Those that decided on rows and columns."""
    rows: list[Row]
    """The first few."""
