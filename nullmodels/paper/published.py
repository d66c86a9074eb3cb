"""The paper's printed figures, and the one rule that sets ours against them."""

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
    return tomllib.loads((files("nullmodels.paper") / "published.toml").read_text(encoding="utf-8"))


def agrees(ours: float | None, theirs: str) -> bool:
    half_digit = 0.5 * 10.0 ** int(Decimal(theirs).as_tuple().exponent)
    return ours is not None and abs(ours - float(theirs)) <= max(half_digit, _SHARE * abs(float(theirs))) + 1e-12


class Mark(Cell):
    """One of our numbers against the paper's. It is `strong` if they differ."""


class Conclusion(Cell):
    """One of the paper's findings, put to a test. It is `strong` if it fails."""


def marked(text: str, ours: float | None, theirs: str) -> Cell:
    same = agrees(ours, theirs)
    return Mark(f"{text} {'=' if same else '≠'}", strong=not same)


def side_by_side(name: str, caption: str, rows: list[tuple[str, float, str]], note: str = "") -> Table:
    """From rows of what is compared, our number and the paper's."""
    body = [
        cells([what, theirs, marked(numbers.fixed(ours, 3 if abs(ours) < 1 else 2), ours, theirs)])
        for what, ours, theirs in rows
    ]
    return Table(name, caption, ["Quantity", "Paper", "Ours"], body, note)


def claim(statement: str, holds: bool, evidence: str) -> str:
    return Message(f"{statement} {'Agrees' if holds else 'Differs'}: {evidence}.", HOLDS if holds else FAILS)
