"""The weight under which a walk holds a sum: constant in a cell, and falling off outside it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from nullmodels.kernels.jit import helper

ENDLESS = 1 << 52


class Tilt(NamedTuple):
    """Outside ``[low, high)``, x strides from its centre, the log weight is pull·x − x²/(2·variance) − kink·|x|."""

    low: float
    high: float
    stride: float  # about what one move adds to the sum
    pull: float = 0.0  # cancels the drift toward the side where graphs are more numerous
    variance: float = 1.0
    kink: float = 50.0


class Stay(NamedTuple):
    """Where a stretch of a walk spent its attempts."""

    attempts: int
    steps: int  # the attempts that ended with every sum in its cell
    offsets: list[float]  # each sum's mean `offset`
    squares: Sequence[float] = ()  # and its mean square, from a walk whose sums may vary far less than the tilts allow


@helper
def offset(tilt: Tilt, value: float) -> float:
    return (value - 0.5 * (tilt.low + tilt.high)) / tilt.stride


@helper
def log_weight(tilt: Tilt, value: float) -> float:
    outside = _outside(tilt, offset(tilt, value))
    return 0.0 if tilt.low <= value < tilt.high else outside


@helper
def heaviest_up_to(tilt: Tilt, value: float) -> float:
    """No value of the sum up to this one has a higher log weight."""
    peak = tilt.variance * (max(0.0, tilt.pull - tilt.kink) + min(0.0, tilt.pull + tilt.kink))
    outside = _outside(tilt, min(peak, offset(tilt, value)))
    return outside if value < tilt.low else max(0.0, outside)


@helper
def _outside(tilt: Tilt, x: float) -> float:
    return x * (tilt.pull - 0.5 * x / tilt.variance) - tilt.kink * abs(x)


@helper
def span(tilt: Tilt, least: float) -> tuple[float, float]:
    """Values of the sum beyond which the log weight is surely under `least`."""
    peak, centre = tilt.pull * tilt.variance, 0.5 * (tilt.low + tilt.high)
    reach = math.sqrt(max(0.0, peak * peak - 2 * tilt.variance * least)) + 1e-6
    low, high = centre + (peak - reach) * tilt.stride, centre + (peak + reach) * tilt.stride
    return min(tilt.low, low), max(tilt.high, high)
