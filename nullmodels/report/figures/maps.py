"""The plots that show many networks at once."""

from __future__ import annotations

import statistics
from collections.abc import Mapping, Sequence

from nullmodels.report.blocks import Cell
from nullmodels.report.figures import chart, palette
from nullmodels.report.figures.chart import Axis, Chart, Dots, Label, Line, Mark
from nullmodels.report.figures.palette import INK, PALE, WHITE
from nullmodels.report.figures.svg import text_width
from nullmodels.report.wording import numbers
from nullmodels.report.wording.numbers import clipped
from nullmodels.study.analysis.findings import Finding, findings_of, flags
from nullmodels.study.analysis.ladders import Ladder
from nullmodels.study.records import MetricRecord, Results, Run

_STANDINGS = {
    "above": "significantly above",
    "high": "high, not significantly",
    "both": "some values above, some below",
    "within": "within the null",
    "low": "low, not significantly",
    "below": "significantly below",
}
_DOTS = {**palette.STANDINGS, "within": "#a8a8a8"}


def shares(tallies: Sequence[Ladder]) -> Chart:
    """Plot a bar for each metric under one null, divided into the shares of networks above, within and below it."""
    marks: list[Mark] = []
    for row, tally in enumerate(tallies):
        start = 0.0
        for standing, colour in palette.STANDINGS.items():
            if share := 100 * tally.counts[standing] / (tally.tested or 1):
                marks.append(chart.box(start, start + share, row - 0.4, row + 0.4, colour, WHITE))
                if share >= 10:
                    ink = INK if standing in ("high", "within", "low") else WHITE
                    marks.append(Label(start + share / 2, row, f"{share:.0f}%", ink))
                start += share
    x = Axis(0, 100, [(tick, f"{tick}%") for tick in range(0, 101, 25)])
    y = chart.names([f"{clipped(tally.metric.label, 30)} ({tally.tested:,})" for tally in tallies])
    shown = [name for name in palette.STANDINGS if any(tally.counts[name] for tally in tallies)]
    legend = [(palette.STANDINGS[name], _STANDINGS[name]) for name in shown]
    title = f"Under {clipped(tallies[0].null, 60)}"
    return Chart(x, y, marks, title, (4.7, 0.6 + 0.13 * -(-len(legend) // 3) + 0.18 * len(tallies)), 145, legend)


def effect_size(finding: Finding) -> float | None:
    """Return the z of a finding, or None if its run is flagged."""
    return None if flags(finding.run) else finding.z


def _scored(tally: Ladder) -> list[tuple[str, float, str]]:
    """Return the name, z and standing of each network that has an effect size."""
    return [(each.run.network, z, each.standing) for each in tally.findings if (z := effect_size(each)) is not None]


def _dots(points: Sequence[tuple[float, float, str]]) -> list[Mark]:
    size = 3.2 if len(points) < 100 else 2.0
    return [
        Dots(
            [x for x, _, each in points if each == name],
            [y for _, y, each in points if each == name],
            _DOTS[name],
            size,
        )
        for name in ("within", "high", "low", "above", "below")
    ]


def by_size(tally: Ladder, sizes: Mapping[str, float]) -> Chart | None:
    points = [(sizes[name], z, standing) for name, z, standing in _scored(tally)]
    if not points:
        return None
    x, y = chart.wide_range([size for size, _, _ in points], "Nodes"), chart.scores(z for _, z, _ in points)
    return Chart(x, y, [Line([x.low, x.high], [0, 0], PALE, 0.6), *_dots(points)], clipped(tally.metric.label))


def by_group(tally: Ladder, groups: Mapping[str, str], shown: Sequence[str]) -> Chart | None:
    rows = {group: row for row, group in enumerate(shown)}
    scored = [(rows[groups[name]], z, standing) for name, z, standing in _scored(tally) if groups[name] in rows]
    if not scored:
        return None
    points = [(z, row + 0.6 * (0.618 * k % 1 - 0.5), standing) for k, (row, z, standing) in enumerate(scored)]
    marks: list[Mark] = [Line([0, 0], [-0.5, len(shown) - 0.5], PALE, 0.6), *_dots(points)]
    for row in sorted({row for row, _, _ in scored}):
        middle = statistics.median(z for each, z, _ in scored if each == row)
        marks.append(Line([middle, middle], [row - 0.42, row + 0.42], INK, 1.4))
    x, y = chart.scores(z for z, _, _ in points), chart.names([clipped(group, 22) for group in shown])
    return Chart(x, y, marks, clipped(tally.metric.label), (3.35, 0.6 + 0.19 * len(shown)))


def count_cell(finding: Finding) -> Cell:
    """Return a cell that says how many of a metric's values are significant."""
    if finding.fixed or finding.run.sole or not finding.trusted:
        return Cell("fixed" if finding.fixed else numbers.UNDEFINED)
    count = len(finding.significant)
    return Cell(f"{count:,} of {len(finding.tests):,}", count, count > 0)


def z_cell(finding: Finding | None) -> Cell:
    if finding is None:
        return Cell("")
    if finding.many:
        return count_cell(finding)
    z = finding.z
    if z is None:
        return Cell("fixed" if finding.fixed else numbers.UNDEFINED)
    shade = None if flags(finding.run) else palette.shade(z)
    return Cell(numbers.fixed(z, 1), z, bool(finding.significant), shade=shade)


def z_map(results: Results, rows: Sequence[tuple[str, Run]], metrics: Sequence[MetricRecord]) -> Chart:
    """Plot a heat map of z, with a row for each run and a column for each metric. A flagged run is left grey."""
    marks: list[Mark] = []
    for row, (_, run) in enumerate(rows):
        findings = findings_of(results, run)
        for column, metric in enumerate(metrics):
            cell = z_cell(findings.get(metric.name))
            ground, ink = cell.shade or ("#e0e0e0", INK)
            text = f"({cell.text})" if flags(run) and cell.order is not None else cell.text
            marks.append(chart.box(column - 0.5, column + 0.5, row - 0.5, row + 0.5, ground, WHITE))
            marks.append(Label(column, row, numbers.minus(text), ink, bold=cell.strong))
    heads, labels = [clipped(metric.symbol, 14) for metric in metrics], [clipped(name, 28) for name, _ in rows]
    column_width = max(44, *(text_width(head) + 4 for head in heads))
    width = max(map(text_width, labels)) + 12 + column_width * len(heads)
    size = max(1.6, width / 72), 0.45 + (0.15 if len(rows) > 10 else 0.25) * len(rows)
    return Chart(chart.names(heads, downward=False), chart.names(labels), marks, "z", size)
