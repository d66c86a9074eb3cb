"""The data types that describe a plot, and functions that choose its axes.

`svg.py` draws these plots for reports, which avoids the cost of matplotlib. `sheets.py` draws them with matplotlib.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from nullmodels.graph import Array
from nullmodels.report.figures.palette import INK
from nullmodels.report.wording.numbers import minus

PANEL = (2.25, 1.8)  # inches
ASINH_WIDTH = 2.0
"""An asinh axis is linear within about this distance of zero, and logarithmic beyond."""
_FEWEST_TICKS = 3

Numbers: TypeAlias = Sequence[float] | Array


@dataclass(frozen=True)
class Axis:
    """An axis that runs from `low`, at the left or bottom, to `high`."""

    low: float
    high: float
    ticks: Sequence[tuple[float, str]] = ()
    label: str = ""
    scale: Literal["linear", "log", "asinh"] = "linear"
    ruled: bool = True
    """If false, the axis has no line and no tick marks. This suits an axis of names, or a hidden one."""


@dataclass(frozen=True)
class Line:
    """A line through a series of points. A NaN makes a break in it."""

    x: Numbers
    y: Numbers
    colour: str
    width: float = 1.1
    dashed: bool = False


@dataclass(frozen=True)
class Dots:
    x: Numbers
    y: Numbers
    colour: str
    size: float = 3.0
    hollow: bool = False


@dataclass(frozen=True)
class Area:
    """A polygon, or several with NaN between them."""

    x: Numbers
    y: Numbers
    fill: str
    edge: str = "none"


@dataclass(frozen=True)
class Label:
    x: float
    y: float
    text: str
    colour: str = INK
    align: Literal["left", "center", "right"] = "center"
    bold: bool = False


Mark: TypeAlias = Line | Dots | Area | Label


@dataclass
class Chart:
    x: Axis
    y: Axis
    marks: list[Mark]
    title: str = ""
    size: tuple[float, float] = PANEL
    margin: float | None = None
    """The left margin in points, for charts that must line up. By default it is as wide as the tick labels need."""
    legend: list[tuple[str, str]] = field(default_factory=list)
    """The entries of the legend, each as a colour and its meaning."""
    aside: list[tuple[str, str]] = field(default_factory=list)
    """The lines of text to the right of the plot, each with its colour. The first is bold."""


def box(left: float, right: float, bottom: float, top: float, fill: str, edge: str = "none") -> Area:
    return Area([left, right, right, left], [bottom, bottom, top, top], fill, edge)


def segments(pairs: Iterable[tuple[float, float]]) -> list[float]:
    """Return one coordinate of a `Line` made of separate strokes, given the start and end of each stroke."""
    return [value for start, end in pairs for value in (start, end, math.nan)]


def linear(values: Iterable[float | None], label: str = "", *, whole: bool = False, margin: float = 0.06) -> Axis:
    """Return a linear axis that covers the finite values, with three to five ticks at round numbers."""
    finite = [value for value in values if value is not None and abs(value) < 1e300] or [0.0]
    low, high = min(finite), max(finite)
    size = max(abs(low), abs(high))
    if whole and size < 1e9:
        low, high = math.floor(low), math.ceil(high)
        spare = max(0, _FEWEST_TICKS - 1 - (high - low))
        low -= min(math.ceil(spare / 2), low) if low >= 0 else math.ceil(spare / 2)
        high = max(high, low + _FEWEST_TICKS - 1)
    elif high - low <= max(1e-9 * size, 1e-300):
        low, high = low - (0.05 * size if size > 1e-290 else 1), high + (0.05 * size if size > 1e-290 else 1)
    low, high = low - margin * (high - low), high + margin * (high - low)
    return Axis(low, high, _round_ticks(low, high, whole), label)


def _round_ticks(low: float, high: float, whole: bool) -> list[tuple[float, str]]:
    top = math.floor(math.log10(high - low))
    for power, factor in itertools.product(range(top, top - 3, -1), (5, 2.5, 2, 1)):
        step = factor * 10.0**power
        counts = range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
        if len(counts) >= _FEWEST_TICKS and not (whole and step != int(step)):
            break
    extra_place = 1 if factor == 2.5 else 0
    places, size = max(0, extra_place - power), max(abs(low), abs(high))
    figures = min(15, math.floor(math.log10(size)) - power + 2)
    form = f"z,.{places}f" if 1e-4 < size < 1e7 else f"z.{figures}g"
    return [(count * step, minus(format(count * step, form))) for count in counts]


def wide_range(values: Sequence[float], label: str) -> Axis:
    """Return an axis for positive counts, which is logarithmic if they span more than a factor of ten."""
    low, high = min(values), max(values)
    if low <= 0 or high <= 10 * low:
        return linear(values, label, whole=True)
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    for factors in ((1,), (1, 3), (1, 2, 5)):
        ticks = [tick for power in powers for factor in factors if low <= (tick := factor * 10.0**power) <= high]
        if len(ticks) >= _FEWEST_TICKS:
            break
    return Axis(low / 1.15, high * 1.15, [(tick, f"{tick:,g}") for tick in ticks], label, "log")


def scores(values: Iterable[float], label: str = "z") -> Axis:
    """Return an axis for z-scores that includes zero. Large scores are compressed, so that 3, 10 and 100 stay apart."""
    finite = [-2.5, 2.5, *(value for value in values if abs(value) < 1e300)]
    low, high = min(finite), max(finite)
    if max(-low, high) <= 12:
        return linear(finite, label)
    top = math.floor(math.log10(max(-low, high)))
    sizes = [2.0, *(10.0**power for power in range(1, top + 1, 1 + top // 4))]
    ticks = sorted(tick for size in sizes for tick in (-size, size) if low <= tick <= high)
    ticks = [tick for tick in ticks if abs(tick) > 2 or len(ticks) < 5]
    named = [(tick, minus(f"{tick:g}")) for tick in sorted([0.0, *ticks])]
    return Axis(1.4 * low, 1.4 * high, named, label, "asinh")


def names(texts: Sequence[str], *, downward: bool = True) -> Axis:
    """Return an axis of names, which are placed at 0, 1, 2 and so on."""
    first, last = -0.5, len(texts) - 0.5
    return Axis(*((last, first) if downward else (first, last)), list(enumerate(texts)), ruled=False)
