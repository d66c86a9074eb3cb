"""The plots of one metric against its nulls."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from nullmodels.graph import Array
from nullmodels.report.figures import chart, palette
from nullmodels.report.figures.chart import Area, Axis, Chart, Dots, Label, Line, Mark
from nullmodels.report.figures.palette import BLUE, GREY, INK, VERMILION, WHITE
from nullmodels.report.wording import evidence, numbers
from nullmodels.report.wording.numbers import clipped
from nullmodels.study.analysis.findings import Finding, flags
from nullmodels.study.analysis.ladders import Ladder
from nullmodels.study.records import MetricRecord, Run

ROW_WIDTH = 3.7  # inches
ROW_MARGIN = 92  # points
MOST_TALL_LANES = 3
"""The largest number of nulls for which each lane (one null's row in a plot) has room for its z and p."""
_MOST_BARS = 40


def colour_of(run: Run, runs: Sequence[Run], *, trusted: bool = True) -> str:
    """Return the colour of a run among the `runs` of its network, or grey if its spread cannot be trusted."""
    place = [each.null for each in runs].index(run.null)
    return palette.NULLS[place % len(palette.NULLS)] if trusted else GREY


def _unit(values: Array) -> float:
    """Return the step between values that lie on a grid, as transitivities do, or 0 if they do not.

    Every bar of a histogram must cover the same number of these steps.
    """
    gaps = np.diff(np.unique(values))
    if len(gaps) < 2 or gaps.min() < 1e-3 * gaps.sum():
        return 0.0
    steps = gaps / gaps.min()
    return float(gaps.min()) if np.allclose(steps, steps.round(), atol=1e-6) else 0.0


class _Scale:
    """An axis for one metric's values. An infinite value is drawn beyond the finite ones, at a tick of its own."""

    def __init__(self, values: Array, observed: float | None, label: str = "") -> None:
        both = values if observed is None else np.append(values, observed)
        finite = both[np.abs(both) < 1e300]
        ends = [float(finite.min()), float(finite.max())] if len(finite) else []
        whole = bool(ends) and bool((finite == np.round(finite)).all()) and max(map(abs, ends)) < 1e9
        self.counts = whole and ends[1] - ends[0] <= _MOST_BARS
        axis = chart.linear(ends, label, whole=whole)
        if not ends:
            axis = replace(axis, ticks=[], ruled=len(both) > 0)
        if self.counts:
            axis = replace(axis, low=min(axis.low, ends[0] - 0.7), high=max(axis.high, ends[1] + 0.7))
        step = self.step = (axis.high - axis.low) / _MOST_BARS
        self.floor, self.ceiling = axis.low - 6 * step, axis.high + 6 * step
        if (both <= -1e300).any():
            axis = replace(axis, low=self.floor - 2 * step, ticks=[(self.floor, "−∞"), *axis.ticks])
        if (both >= 1e300).any():
            axis = replace(axis, high=self.ceiling + 2 * step, ticks=[*axis.ticks, (self.ceiling, "∞")])
        self.axis = axis

    def place(self, value: float) -> float:
        return min(self.ceiling, max(self.floor, value))

    def histogram(self, values: Array) -> tuple[Array, Array]:
        """Return the x and y coordinates of the corners of a histogram's outline.

        The bars are always wide enough to be seen, however far away the other values on the axis lie.
        """
        finite = values[np.abs(values) < 1e300]
        bars = [(self.floor, self.step, int((values <= -1e300).sum()))]
        if len(finite):
            spread = float(np.ptp(finite))
            width = 1.0 if self.counts else max(0.6 * self.step, spread / min(24, 2 * math.sqrt(len(finite))))
            unit = 0.0 if self.counts else _unit(finite)
            width = unit * math.ceil(width / unit) if unit else width
            count = int((spread + unit / 2) / width) + 1
            first = (
                finite.min() + (width - unit) / 2 if unit else (finite.min() + finite.max() - width * (count - 1)) / 2
            )
            middles = first + width * np.arange(count)
            bins = np.clip(np.round((finite - middles[0]) / width), 0, count - 1).astype(int)
            drawn = 0.6 if self.counts else width
            bars += [(middle, drawn, height) for middle, height in zip(middles, np.bincount(bins), strict=False)]
        bars.append((self.ceiling, self.step, int((values >= 1e300).sum())))
        corners: list[tuple[float, float]] = []
        for middle, width, height in bars:
            if not height:
                continue
            left, right = middle - width / 2, middle + width / 2
            if corners and math.isclose(corners[-1][0], left, rel_tol=0, abs_tol=1e-3 * width):
                corners[-1:] = [(left, height), (right, height), (right, 0)]
            else:
                corners += [(left, 0), (left, height), (right, height), (right, 0)]
        x, y = np.array(corners).reshape(-1, 2).T
        return x, y


def distribution(metric: MetricRecord, finding: Finding) -> Chart:
    test, values = finding.test, finding.test.sample.defined()
    title = f"{clipped(metric.symbol, 12)} (fixed by the null)" if finding.fixed else clipped(metric.label)
    if not len(values):
        return blank(title, "no other graph" if finding.run.sole else "undefined")
    scale = _Scale(values, test.observed, clipped(metric.symbol))
    x, heights = scale.histogram(values)
    y = replace(chart.linear([0, 1.2 * heights.max()], "Null graphs", whole=True), low=0)
    marks: list[Mark] = [_area(x, heights, BLUE if finding.trusted else GREY)]
    if test.observed is not None:
        at = scale.place(test.observed)
        left = at > (scale.axis.low + scale.axis.high) / 2
        beside = at + (-scale.step if left else scale.step)
        marks.append(Line([at, at], [0, y.high], VERMILION, dashed=True))
        marks.append(Label(beside, 0.95 * y.high, "observed", VERMILION, "right" if left else "left"))
    if raised := flags(finding.run):
        title += f" ({raised[0]})"
    return Chart(scale.axis, y, marks, title)


def _area(x: Array, y: Array, colour: str) -> Area:
    return Area(x, y, WHITE if colour == GREY else palette.tint(colour, 0.5), colour)


def blank(title: str, words: str) -> Chart:
    nothing = Axis(-1, 1, ruled=False)
    return Chart(nothing, nothing, [Label(0, 0, words, GREY)], title)


def lanes(ladder: Ladder, runs: Sequence[Run]) -> Chart:
    """Plot each null's distribution in a horizontal lane of its own, with the weakest null at the top.

    The observed value is a line across all the lanes.
    """
    observed, samples = ladder.findings[0].test.observed, [finding.test.sample.defined() for finding in ladder.findings]
    ranges = [finding.walks for finding in ladder.findings if finding.walks]
    scale, tall = _Scale(np.concatenate([*samples, *ranges]), observed), len(ladder.findings) <= MOST_TALL_LANES
    marks: list[Mark] = []
    for lane, (finding, values) in enumerate(zip(ladder.findings, samples, strict=True)):
        marks.append(Line([scale.axis.low, scale.axis.high], [lane + 0.4] * 2, "#e6e6e6", 0.5))
        if len(values):
            x, heights = scale.histogram(values)
            colour = colour_of(finding.run, runs, trusted=finding.trusted)
            marks.append(_area(x, lane + 0.4 - 0.8 * heights / heights.max(), colour))
        if finding.walks:
            marks += [Line(finding.walks, [lane + 0.4] * 2, INK, 1.6), Dots(finding.walks, [lane + 0.4] * 2, INK)]
    if observed is not None:
        at = scale.place(observed)
        marks += [Line([at, at], [-0.5, len(samples) - 0.5], VERMILION, 1.3), Dots([at], [-0.5], VERMILION, 4)]
    y = chart.names([_lane_name(finding, tall) for finding in ladder.findings])
    return Chart(
        scale.axis, y, marks, size=(ROW_WIDTH, 0.25 + (0.255 if tall else 0.16) * len(samples)), margin=ROW_MARGIN
    )


def _lane_name(finding: Finding, tall: bool) -> str:
    run, test = finding.run, finding.test
    flag = "" if finding.provisional and finding.trusted else next(iter(flags(run)), "")
    if not tall:
        return clipped(run.null, 22) + (" !" if flag else "")
    if test.p is None or run.sole:
        under = "no other graph" if run.sole else flag or "not tested"
    else:
        under = f"{flag}, p = {numbers.probability(test.p_adjusted)}" if flag else evidence.brief(finding)
    return f"{clipped(run.null, 22)}\n{flag if len(under) > 23 and flag else under}"
