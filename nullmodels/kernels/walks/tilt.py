"""The weights by which a walk holds a sum near a target.

The *cell* is the range in which the sum is wanted. A *tilt* gives each graph a weight that is constant while the sum is
in the cell and falls off far from it. The walk may leave the cell and return, while the graphs inside the cell keep
their relative probabilities.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from nullmodels.kernels.jit import helper

ENDLESS = 1 << 52


class Tilt(NamedTuple):
    """A weight on the values of a sum, whose log is 0 in the cell ``[low, high)``.

    Outside the cell, at x strides from its centre, the log weight is pull·x − x²/(2·variance) − kink·|x|.
    """

    low: float
    high: float
    stride: float  # roughly what one move adds to the sum
    pull: float = 0.0  # this cancels the drift toward the side where graphs are more numerous
    variance: float = 1.0
    kink: float = 50.0


class Stay(NamedTuple):
    """A summary of where the sums were during one stretch of a walk."""

    attempts: int
    steps: int  # the attempts that ended with every sum in its cell
    offsets: list[float]  # each sum's mean `offset`
    # Each sum's mean squared `offset`, reported by walks whose sums may vary far less than the tilts allow.
    squares: Sequence[float] = ()


@helper
def offset(tilt: Tilt, value: float) -> float:
    """Return the signed distance of `value` from the centre of the cell, in strides."""
    return (value - 0.5 * (tilt.low + tilt.high)) / tilt.stride


@helper
def log_weight(tilt: Tilt, value: float) -> float:
    outside = _outside(tilt, offset(tilt, value))
    return 0.0 if tilt.low <= value < tilt.high else outside


@helper
def heaviest_up_to(tilt: Tilt, value: float) -> float:
    """Return an upper bound on the log weight of every value of the sum up to this one."""
    peak = tilt.variance * (max(0.0, tilt.pull - tilt.kink) + min(0.0, tilt.pull + tilt.kink))
    outside = _outside(tilt, min(peak, offset(tilt, value)))
    return outside if value < tilt.low else max(0.0, outside)


@helper
def _outside(tilt: Tilt, x: float) -> float:
    return x * (tilt.pull - 0.5 * x / tilt.variance) - tilt.kink * abs(x)


@helper
def span(tilt: Tilt, least: float) -> tuple[float, float]:
    """Return a range of the sum outside which the log weight is certain to be below `least`."""
    peak, centre = tilt.pull * tilt.variance, 0.5 * (tilt.low + tilt.high)
    reach = math.sqrt(max(0.0, peak * peak - 2 * tilt.variance * least)) + 1e-6
    low, high = centre + (peak - reach) * tilt.stride, centre + (peak + reach) * tilt.stride
    return min(tilt.low, low), max(tilt.high, high)
