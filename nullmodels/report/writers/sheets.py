"""This module draws a report's charts on one matplotlib figure, for `Result.plot`."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from matplotlib import pyplot
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from nullmodels.errors import InputError, check_choice
from nullmodels.report.document import figures
from nullmodels.report.figures import diagnostics
from nullmodels.report.figures.canvas import styled
from nullmodels.report.figures.chart import ASINH_WIDTH, Area, Chart, Dots, Label, Line, Mark
from nullmodels.report.wording.numbers import clipped, shown_name
from nullmodels.study.analysis.verdicts import Case, cases_of
from nullmodels.study.records import Results, Run

KINDS = ("answer", "distributions", "ladder", "curves", "traces")
_ASIDE = 2.7  # The width, in inches, of the text beside a chart.
_LACKING = {
    "traces": "Only a null that walks has traces. Compare with degree or clustered-uniform, for one.",
    "curves": "These runs have no curves by degree. Plot the answer or the distributions.",
}

Strip = tuple[str, list[Chart]]
"""One section of the figure, as a title and the charts under it."""


def sheet(results: Results, runs: list[Run], kind: str) -> Figure:
    check_choice("kind of plot", kind, KINDS)
    if not runs:
        raise InputError("There are too many networks for one figure. Name one, as in plot(network=...).")
    names = {run.network for run in runs}
    cases = [case for case in cases_of(results) if case.network.name in names]
    strips = [strip for strip in _strips(cases, runs, kind) if strip[1]]
    if not strips:
        raise InputError(_LACKING.get(kind, "Nothing was measured, so there is nothing to plot."))
    stacked = kind == "answer"
    sizes = [_size(charts, stacked) for _, charts in strips]
    heights = [height for _, height in sizes]
    # The figure is created outside our style, because a notebook's first figure switches on settings that leaving
    # the style would undo.
    figure = pyplot.figure(figsize=(max(sizes)[0], sum(heights)), dpi=120, layout="constrained", facecolor="white")
    with styled():
        parts = figure.subfigures(len(strips), squeeze=False, height_ratios=heights)[:, 0]
        for part, (title, charts) in zip(parts, strips, strict=True):
            part.suptitle(title, fontweight="bold")
            if stacked:
                grid = part.subplots(len(charts), squeeze=False, height_ratios=[each.size[1] for each in charts])
            else:
                grid = part.subplots(1, len(charts), squeeze=False)
            for axes, chart in zip(grid.ravel(), charts, strict=True):
                draw(axes, chart)
    return figure


def _strips(cases: list[Case], runs: list[Run], kind: str) -> list[Strip]:
    if kind == "answer":
        return [(clipped(shown_name(case.network)), figures.answer_charts(case)) for case in cases]
    if kind == "ladder":
        return [(clipped(shown_name(case.network)), [*figures.ladder_charts(case).values()]) for case in cases]
    charts = {
        "distributions": lambda run: figures.distribution_charts(cases[0].results, run),
        "curves": diagnostics.curves,
        "traces": diagnostics.traces,
    }[kind]
    return [(f"{clipped(run.network)} under {run.null}", list(charts(run).values())) for run in runs]


def _size(charts: list[Chart], stacked: bool) -> tuple[float, float]:
    widths, heights = zip(*(chart.size for chart in charts), strict=True)
    if stacked:
        return max(widths) + _ASIDE, sum(heights) + 0.15 * len(charts) + 0.3
    return sum(widths) + 0.5, max(heights) + 0.4


def draw(axes: Axes, chart: Chart) -> None:
    for mark in chart.marks:
        _mark(axes, mark if isinstance(mark, Label) else _within(mark, chart))
    for name, axis, spine in (("x", chart.x, "bottom"), ("y", chart.y, "left")):
        options = {"linear_width": ASINH_WIDTH} if axis.scale == "asinh" else {}
        getattr(axes, f"set_{name}scale")(axis.scale, **options)
        getattr(axes, f"set_{name}ticks")([value for value, _ in axis.ticks], [text for _, text in axis.ticks])
        axes.set(**{f"{name}lim": (axis.low, axis.high), f"{name}label": axis.label})
        axes.spines[spine].set_visible(axis.ruled)
        getattr(axes, f"{name}axis").set_tick_params(length=2.5 if axis.ruled else 0)
    if not chart.x.ruled and len(chart.x.ticks) > 8:
        axes.tick_params("x", labelrotation=45)
    axes.minorticks_off()
    axes.set_title(chart.title, pad=14 if chart.legend else 6)
    if chart.legend:
        keys, texts = [Patch(color=colour) for colour, _ in chart.legend], [text for _, text in chart.legend]
        axes.legend(keys, texts, loc="lower center", bbox_to_anchor=(0.5, 1), ncols=len(keys), borderaxespad=0)
    for line, (colour, text) in enumerate(chart.aside):
        place = {"xycoords": "axes fraction", "xytext": (10, -9 * line), "textcoords": "offset points"}
        axes.annotate(text, (1, 1), color=colour, weight="normal" if line else "bold", **place)  # type: ignore[arg-type]


def _within(mark: Line | Dots | Area, chart: Chart) -> Mark:
    """Return the mark with any point that lies beyond an axis moved to the end of that axis."""
    (left, right), (bottom, top) = (sorted([axis.low, axis.high]) for axis in (chart.x, chart.y))
    return replace(mark, x=np.clip(mark.x, left, right), y=np.clip(mark.y, bottom, top))


def _mark(axes: Axes, mark: Mark) -> None:
    if isinstance(mark, Line):
        dash = "--" if mark.dashed else "-"
        axes.plot(mark.x, mark.y, dash, color=mark.colour, linewidth=mark.width, solid_capstyle="butt")
    elif isinstance(mark, Dots):
        face = "white" if mark.hollow else mark.colour
        axes.plot(
            mark.x,
            mark.y,
            "o",
            color=mark.colour,
            markerfacecolor=face,
            markersize=mark.size - 0.7,
            mew=0.7,
            clip_on=False,
        )
    elif isinstance(mark, Area):
        axes.fill(np.array(mark.x), np.array(mark.y), facecolor=mark.fill, edgecolor=mark.edge, linewidth=0.6)
    else:
        weight = "bold" if mark.bold else "normal"
        axes.text(mark.x, mark.y, mark.text, color=mark.colour, ha=mark.align, va="center", weight=weight)
