"""The plots of a metric with many values: a profile, a curve, or a ranked list of the nodes that stand out."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from nullmodels.graph import Array
from nullmodels.report.figures import chart, palette
from nullmodels.report.figures.chart import Area, Chart, Dots, Line, Mark
from nullmodels.report.figures.palette import GREY, PALE, VERMILION
from nullmodels.report.figures.plots import ROW_MARGIN, ROW_WIDTH, blank, colour_of
from nullmodels.report.wording.numbers import clipped
from nullmodels.study.analysis.findings import Finding, prominence
from nullmodels.study.analysis.ladders import Ladder
from nullmodels.study.records import Run, Test

_LONGEST_PROFILE = 20
_RANKED = 8
_MOST_DOTS = 80  # More dots than this would hide the line of a curve.


def many_values(ladder: Ladder, runs: Sequence[Run]) -> Chart:
    """Plot a metric's many values against the nulls whose spread can be trusted.

    If there is no such null, only the observed values are plotted.
    """
    findings = [finding for finding in ladder.findings if finding.trusted and any(t.sd for t in finding.tests)]
    findings = [finding for finding in findings if not finding.fixed]
    keys = [test.key for test in ladder.findings[0].tests]
    if _is_curve(ladder):
        drawn = _curve(ladder, findings, runs)
    elif not is_ranked(ladder):
        drawn = _by_key(ladder, findings, runs, keys, ranked=False)
    elif findings:
        first = sorted(findings[-1].tests, key=prominence)[:_RANKED]
        drawn = _by_key(ladder, findings, runs, [test.key for test in first], ranked=True)
    else:
        drawn = blank("", "no value can be ranked")
        drawn.size = ROW_WIDTH, 0.5
    drawn.legend = [(colour_of(finding.run, runs), clipped(finding.run.null, 24)) for finding in findings]
    return drawn


def _is_curve(ladder: Ladder) -> bool:
    return ladder.metric.shape == "curve" and all(_is_number(test.key) for test in ladder.findings[0].tests)


def is_ranked(ladder: Ladder) -> bool:
    """Return whether the plot shows only the values that stand out most."""
    first = ladder.findings[0]
    return (
        first.many and not _is_curve(ladder) and (ladder.metric.shape == "nodes" or len(first.tests) > _LONGEST_PROFILE)
    )


def _is_number(key: str) -> bool:
    try:
        return bool(np.isfinite(float(key)))
    except ValueError:
        return False


def _columns(tests: Sequence[Test | None]) -> Array:
    """Return five arrays, of the observed values, means, sds and the two ends of the band. Missing values are NaN."""
    rows = [[t.observed, t.mean, t.sd, *(t.band or (None, None))] if t else [None] * 5 for t in tests]
    return np.array(rows, dtype=float).T


def _over(top: Array, bottom: Array) -> Array:
    """Divide `top` by `bottom`, where the null graphs may leave nothing to divide by.

    Where `bottom` is 0, the result is infinite if the observed value departs from the null graphs, and otherwise NaN.
    """
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where((bottom == 0) & (np.abs(top) < 1e-12), np.nan, top / bottom)


def _points(x: Array, y: Array, tests: Sequence[Test | None], colour: str) -> list[Mark]:
    """Return dots that are filled where the test is significant, and hollow elsewhere."""
    filled = np.array([test is not None and test.significant for test in tests])
    return [Dots(x[~filled], y[~filled], colour, 3.6, hollow=True), Dots(x[filled], y[filled], colour, 4.2)]


def _by_key(ladder: Ladder, findings: list[Finding], runs: Sequence[Run], keys: list[str], *, ranked: bool) -> Chart:
    """Plot z at each key, on top of a bar that shows the band.

    The keys run along the bottom, or down the side if they are ranked.
    """
    places, marks, seen = np.arange(len(keys), dtype=float), list[Mark](), list[float]()

    def across(along: chart.Numbers, values: chart.Numbers) -> tuple[Array, Array]:
        return (np.array(values), np.array(along)) if ranked else (np.array(along), np.array(values))

    marks.append(Line(*across([-0.5, len(keys) - 0.5], [0, 0]), PALE, 0.6))
    for number, finding in enumerate(findings):
        own = {test.key: test for test in finding.tests}
        tests, colour = [own.get(key) for key in keys], colour_of(finding.run, runs)
        observed, mean, sd, low, high = _columns(tests)
        low, high = ((each - mean) / np.where(sd > 0, sd, np.nan) for each in (low, high))
        z = _over(observed - mean, sd)
        at = places + (number - (len(findings) - 1) / 2) * 0.7 / len(findings)
        bars = across(chart.segments(zip(at, at, strict=True)), chart.segments(zip(low, high, strict=True)))
        marks += [Line(*bars, palette.tint(colour), min(5, 8 / len(findings))), *_points(*across(at, z), tests, colour)]
        seen += [*z, *low, *high]
    values = chart.scores(seen)
    if not findings:
        observed = _columns(ladder.findings[0].tests)[0]
        marks, values = [Dots(places, observed, VERMILION)], chart.linear(observed, "Observed")
    if ranked:
        listed = chart.names([clipped(key, 20) for key in keys])
        return Chart(values, listed, marks, size=(ROW_WIDTH, 0.55 + 0.135 * len(keys)), margin=ROW_MARGIN)
    return Chart(chart.names([clipped(key, 12) for key in keys], downward=False), values, marks, size=(ROW_WIDTH, 1.5))


def _curve(ladder: Ladder, findings: list[Finding], runs: Sequence[Run]) -> Chart:
    """Plot the observed values divided by the null means, in the way that a rich-club curve is normalised.

    If a null mean is negative, the values themselves are plotted.
    """
    ordered = [sorted(finding.tests, key=lambda test: float(test.key)) for finding in findings or ladder.findings[:1]]
    relative = bool(findings) and all((test.mean or 0) >= 0 for tests in ordered for test in tests)
    keys = [float(test.key) for tests in ordered for test in tests]
    whole = all(key == int(key) for key in keys)
    x = chart.wide_range(keys, "k") if whole else chart.linear(keys)
    bands: list[Mark] = []
    lines: list[Mark] = [Line([x.low, x.high], [1, 1], GREY, 0.6, dashed=True)] if relative else []
    seen, ends = [1.0] if relative else [], list[float]()
    for number, tests in enumerate(ordered):
        at = np.array([float(test.key) for test in tests])
        observed, mean, _, low, high = _columns(tests)
        if relative:
            low, high = (each / np.where(mean > 0, mean, np.nan) for each in (low, high))
            observed = _over(observed, mean)
        colour = colour_of(findings[number].run, runs) if findings else VERMILION
        if findings:
            bands += band(at, low, high, palette.tint(colour, 0.25), palette.tint(colour, 0.6))
            ends += [*low, *high]
        lines.append(Line(at, observed, colour if relative else VERMILION, 0.9))
        if findings and len(at) <= _MOST_DOTS:
            lines += _points(at, observed, tests, colour)
        seen += list(observed)
    if relative:  # Where few nodes are left, the band is so wide that it would flatten the curve.
        reach = 1.5 * max(0.2, *(abs(ratio - 1) for ratio in seen if np.isfinite(ratio)))
        ends = np.clip(ends, max(0, 1 - reach), 1 + reach).tolist()
    y = chart.linear([*seen, *ends], "Observed / null" if relative else "Observed")
    return Chart(x, y, [*bands, *lines], size=(ROW_WIDTH, 1.6))


def band(x: Array, low: Array, high: Array, fill: str, edge: str = "none") -> list[Mark]:
    """Return a shaded area for each stretch of `x` over which both `low` and `high` are known."""
    known = np.flatnonzero(~np.isnan(low) & ~np.isnan(high))
    stretches = np.split(known, np.flatnonzero(np.diff(known) > 1) + 1)
    return [
        Area(np.r_[x[own], x[own][::-1]], np.r_[low[own], high[own][::-1]], fill, edge) for own in stretches if len(own)
    ]
