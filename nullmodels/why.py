"""The record of why a table was read as it was, which ``describe --why`` prints."""

from __future__ import annotations

from collections.abc import Hashable
from typing import NamedTuple


class Fired(NamedTuple):
    """A rule that applied to the table, with its effect and the reason for it."""

    rule: str
    effect: str
    """The points that the rule gave, or the part of the table that it left out."""
    reason: str


class Considered(NamedTuple):
    """One possible way to read the table, with its score and the rules that gave that score."""

    what: str
    """A description of this reading, with the options that select it."""
    points: float
    rules: list[Fired]


class Row(NamedTuple):
    """One row of the table, with the ties that were read from it or the rule that left it out."""

    line: int
    cells: list[str]
    ties: list[tuple[Hashable, Hashable, float | None]]
    """The row's ties, before self-loops, repeats and cuts by weight are dealt with."""
    left_out_by: str = ""


class Why(NamedTuple):
    """The full account of how a table was read."""

    readings: list[Considered]
    """The readings that were considered, best first. The list is empty if the options or the file left no choice."""
    rules: list[Fired]
    """The rules that decided which rows and columns to use."""
    rows: list[Row]
    """The first few rows of the table."""
