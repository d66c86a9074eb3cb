"""The numbers printed in the paper, and the rule by which ours are compared with them."""

from __future__ import annotations

import functools
import tomllib
from decimal import Decimal
from importlib.resources import files
from typing import Any

from nullmodels.messages import Message
from nullmodels.report.blocks import Cell, Table, cells
from nullmodels.report.wording import numbers

RULE = (
    "Our number agrees with the paper's (=) if it rounds to it or lies within 5% of it, and differs (≠, in bold) "
    "otherwise. Where the paper states a finding in words, the test that we apply is given beside it."
)
HOLDS, FAILS = "holds", "fails"
_SHARE = 0.05


@functools.cache
def printed() -> dict[str, Any]:
    """Return the paper's numbers from `published.toml`."""
    return tomllib.loads((files("nullmodels.paper") / "published.toml").read_text(encoding="utf-8"))


def agrees(ours: float | None, theirs: str) -> bool:
    """Return whether our number rounds to the paper's or lies within 5% of it."""
    half_digit = 0.5 * 10.0 ** int(Decimal(theirs).as_tuple().exponent)
    return ours is not None and abs(ours - float(theirs)) <= max(half_digit, _SHARE * abs(float(theirs))) + 1e-12


class Mark(Cell):
    """A cell that compares one of our numbers with the paper's. It is `strong` if they differ."""


class Conclusion(Cell):
    """A cell that gives the result of testing one of the paper's findings. It is `strong` if the finding fails."""


def marked(text: str, ours: float | None, theirs: str) -> Cell:
    """Return a cell that shows `text` with = or ≠, according to whether our number agrees with the paper's."""
    same = agrees(ours, theirs)
    return Mark(f"{text} {'=' if same else '≠'}", strong=not same)


def side_by_side(name: str, caption: str, rows: list[tuple[str, float, str]], note: str = "") -> Table:
    """Return a table from rows that each hold the name of a quantity, our number and the paper's."""
    body = [
        cells([what, theirs, marked(numbers.fixed(ours, 3 if abs(ours) < 1 else 2), ours, theirs)])
        for what, ours, theirs in rows
    ]
    return Table(name, caption, ["Quantity", "Paper", "Ours"], body, note)


def claim(statement: str, holds: bool, evidence: str) -> str:
    """Return the text that states one of the paper's findings, whether our result agrees, and the evidence."""
    return Message(f"{statement} {'Agrees' if holds else 'Differs'}: {evidence}.", HOLDS if holds else FAILS)
