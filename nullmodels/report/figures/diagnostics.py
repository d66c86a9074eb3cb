"""The diagnostic plots of a run's null graphs, which show their targets, their walks and their curves by degree."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from nullmodels.metrics import METRICS
from nullmodels.metrics.curves import CURVES
from nullmodels.nulls.contract import Target
from nullmodels.nulls.walks.pilots import Trace
from nullmodels.report.figures import chart, palette
from nullmodels.report.figures.chart import Chart, Dots, Line, Mark
from nullmodels.report.figures.palette import BLUE, GREY, VERMILION
from nullmodels.report.figures.plots import blank
from nullmodels.report.figures.profiles import band
from nullmodels.study.records import Run

_MOST_REACHED = 1000


def reached(target: Target) -> Chart:
    """Plot the value that each null graph reached, against the target and the band that counts as meeting it."""
    values = target.reached[:_MOST_REACHED]
    x = chart.linear([0, len(values) - 1], "Null graph", whole=True)
    marks: list[Mark] = [
        chart.box(x.low, x.high, *target.band, palette.tint(BLUE, 0.15)),
        Dots(range(len(values)), values, BLUE, 2.5 if len(values) < 200 else 1.2),
        Line([x.low, x.high], [target.value] * 2, VERMILION, dashed=True),
    ]
    title = f"{target.symbol} reached{': target missed' if target.missed else ''}"
    return Chart(x, chart.linear([*values, *target.band, target.value], margin=0.15), marks, title)


def curves(run: Run) -> dict[str, Chart]:
    found, colour = {}, BLUE if run.trusted else GREY
    degrees = run.diagnostics.degrees
    for name, envelope in run.diagnostics.curves.items():
        if not degrees:
            found[name] = blank(CURVES.get(name, name), "undefined")
            continue
        rows = np.array([envelope.low, envelope.median, envelope.high, envelope.observed], dtype=float)
        low, median, high, observed = rows
        marks = band(np.array(degrees), low, high, palette.tint(colour))
        marks += [Line(degrees, median, colour), Dots(degrees, observed, VERMILION, 2.8)]
        x = chart.wide_range(degrees, "Degree k")
        found[name] = Chart(x, chart.linear(rows.ravel().tolist()), marks, CURVES.get(name, name))
    return found


def traces(run: Run) -> dict[str, Chart]:
    mixing = run.diagnostics.mixing
    traces = mixing.traces if mixing else []
    return {name: _trace(traces, name) for name in dict.fromkeys(name for trace in traces for name in trace.monitors)}


def _trace(traces: list[Trace], monitor: str) -> Chart:
    lines = []
    for trace in reversed(traces):
        if monitor in trace.monitors:
            line = Line(trace.steps, np.array(trace.monitors[monitor], dtype=float), BLUE, 0.9)
            lines.append(line if trace.independent else replace(line, colour=VERMILION, dashed=True))
    x = chart.linear([step for line in lines for step in line.x], "Swaps per edge")
    y = chart.linear([value for line in lines for value in line.y])
    return Chart(x, y, list(lines), METRICS[monitor].label if monitor in METRICS else "Edges kept")
