"""The correction max-z: each graph, the observed one included, is scored against all the others.

The scores are the same function of every graph, so for exchangeable graphs the rank of the observed graph's largest
score is uniform, and the test is exact. Stepping down is Westfall and Young's.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from nullmodels.graph import Array

_TIE = 1e-9
_ROUNDING = 1e-11


@dataclass(frozen=True)
class Scores:
    """The scores of the graphs, with a row for each graph, the observed one first, and a column for each metric."""

    signed: Array
    centre: Array
    """The null graphs' mean, for each metric."""
    scale: Array
    """For each metric, the divisor that turns the observed graph's distance from `centre` into its score."""

    def toward(self, alternative: str) -> Array:
        return (
            np.abs(self.signed) if alternative == "two-sided" else self.signed * (1 if alternative == "greater" else -1)
        )


def score(values: Array, many: Array) -> Scores:
    """Score each value against the others in its column. Every value must be defined.

    `many` marks the columns that are among the many values of one metric.
    """
    values = _bounded(values)
    count, mean, size = len(values), values.mean(axis=0), np.abs(values).max(axis=0)
    others = count - 1
    size[size == 0] = 1
    # The deviations are scaled so that no square overflows.
    off = (values - mean) / size
    off[:, np.abs(off).max(axis=0) <= _ROUNDING] = 0
    total = (off**2).sum(axis=0)
    rest = total - off**2 * count / others
    rest[rest <= 1e-12 * total] = 0
    spread = np.sqrt(rest / max(count - 2, 1) + (_step(values, many) / size) ** 2 / 4)
    with np.errstate(divide="ignore", invalid="ignore"):
        signed = np.where(off == 0, 0, off * count / others / spread)
    return Scores(signed, mean - off[0] * size / others, spread[0] * size)


def adjusted(scores: Array) -> Array:
    """Return each column's adjusted p-value.

    It is the share of graphs whose largest score, among the columns left after stepping down, reaches the observed one.
    """
    order = np.argsort(scores[0], kind="stable")
    own = scores[0, order]
    reached = np.maximum.accumulate(scores[:, order], axis=1) >= own * (1 - _TIE * np.sign(own)) - _TIE
    p = np.empty(len(order))
    p[order] = np.maximum.accumulate(reached.mean(axis=0)[::-1])[::-1]
    return p


def critical(scores: Array, level: float) -> float:
    """Return the score that the observed graph must exceed, in any column, to be significant."""
    allowed = math.floor(level * len(scores) + _TIE)
    return float(np.sort(scores[1:].max(axis=1))[-allowed]) if allowed else math.inf


def _bounded(values: Array) -> Array:
    """Return the values with each infinity replaced by a value far beyond the finite ones of its column."""
    values = values.copy()
    for k in np.flatnonzero(np.isinf(values).any(axis=0)):
        column = values[:, k]
        finite = column[np.isfinite(column)]
        low, high = (finite.min(), finite.max()) if len(finite) else (0.0, 0.0)
        far = 10 * max(high - low, 1.0 if high == low else 0.0)
        values[:, k] = column.clip(low - far, high + far)
    return values


def _step(values: Array, many: Array) -> Array:
    """Return the unit of each discrete column, and 0 for the others. A quarter of its square is added to the variance.

    Without that, one null graph with a rare diameter would outscore everything. Counts have the unit 1. Among a
    metric's many values there are nearly always some that are constant in all graphs but one, so their unit is the
    least gap between two values.
    """
    step = (values == np.round(values)).all(axis=0).astype(float)
    chosen = many & (step == 0)
    if chosen.any():
        ordered = np.sort(values[:, chosen], axis=0)
        gaps = np.diff(ordered, axis=0)
        least = np.where(gaps > _ROUNDING * np.abs(ordered[1:]), gaps, np.inf).min(axis=0)
        step[chosen] = np.where(np.isfinite(least), least, 0)
    return step
