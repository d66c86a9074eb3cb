"""The figures of a comparison, with their captions and the names of their files."""

from __future__ import annotations

import textwrap
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from nullmodels.files import safe_name
from nullmodels.report.blocks import Answer, AnswerRow, Figure
from nullmodels.report.document import overview
from nullmodels.report.figures import diagnostics, maps, palette, plots, profiles, sketches
from nullmodels.report.figures.chart import Chart
from nullmodels.report.figures.svg import picture
from nullmodels.report.wording import answer, evidence, verdicts
from nullmodels.report.wording.numbers import clipped, shown_name
from nullmodels.sampling.tasks import Sketch
from nullmodels.study.analysis.findings import flags
from nullmodels.study.analysis.ladders import Ladder, ladders, rank, unfixed
from nullmodels.study.analysis.verdicts import Case, Verdict
from nullmodels.study.records import Results, Run

_MAP_ROWS, _MAP_COLUMNS = 50, 5
_MOST_GROUPS = 12
_ASIDE_CHARACTERS = 46
_MOST_NULLS_DRAWN = 2


def _name(*parts: str) -> str:
    return "_".join(map(safe_name, parts))


def row_chart(ladder: Ladder, runs: list[Run]) -> Chart:
    """Return a chart of one metric under each null."""
    return profiles.many_values(ladder, runs) if ladder.many else plots.lanes(ladder, runs)


def titled(chart: Chart, title: str) -> Chart:
    return replace(chart, title=clipped(title, 48), size=(chart.size[0], chart.size[1] + 0.15))


def _lines(verdict: Verdict) -> list[str]:
    """Return the lines that go under a verdict. They give p only if the chart has no room for it."""
    return answer.lines_beside(
        verdict, with_p=verdict.ladder.many or len(verdict.ladder.findings) > plots.MOST_TALL_LANES
    )


def _head(verdict: Verdict) -> tuple[str, str]:
    return answer.capital(verdicts.worded(verdict).head), palette.VERDICTS[verdict.kind]


def answer_charts(case: Case) -> list[Chart]:
    """Return the answer as charts that stand alone, each with its title and its verdict beside it."""
    charts = []
    for verdict in case.verdicts:
        (words, colour), chart = _head(verdict), row_chart(verdict.ladder, case.runs)
        aside = [(colour, line) for line in textwrap.wrap(words, _ASIDE_CHARACTERS - 6)]
        aside += [(palette.GREY, part) for line in _lines(verdict) for part in textwrap.wrap(line, _ASIDE_CHARACTERS)]
        charts.append(replace(titled(chart, f"{verdict.ladder.metric.label}: {answer.observed(verdict)}"), aside=aside))
    return charts


def the_answer(case: Case) -> Answer:
    rows = []
    for verdict in case.verdicts:
        ladder, label = verdict.ladder, verdict.ladder.metric.label
        tests = "; ".join(
            f"{finding.run.null}: {evidence.brief(finding)}" for finding in ladder.findings if finding.test.p
        )
        drawn = picture("", f"{label} against each null. {tests}", row_chart(ladder, case.runs))
        rows.append(
            AnswerRow(label, answer.observed(verdict), drawn, *_head(verdict), _lines(verdict), answer.left_out(ladder))
        )
    many = [verdict.ladder.many for verdict in case.verdicts]
    nulls = "; ".join(
        f"{r.null} {'keeps the' if r.model.contract.constraints else 'is'} {r.model.keeps}" for r in case.runs
    )
    parts = {
        f"{shown_name(case.network)} against its null graphs: {nulls}.": True,
        "The orange line is the observed value, and each histogram a null's distribution.": not all(many),
        "One in outline is not to be trusted.": any(
            not each.trusted and not each.many for verdict in case.verdicts for each in verdict.ladder.findings
        ),
        "A black bar spans the walks that give a provisional side.": any(
            each.walks for verdict in case.verdicts for each in verdict.ladder.findings
        ),
        "Of many values, filled dots are significant, and a null graph has all its values within the shaded band 95% "
        "of the time.": any(many),
        "A dot at the end of an axis is off the scale, as where the null graphs do not vary.": any(
            test.family and test.sd == 0 and test.deviation for run in case.runs for test in run.tests
        ),
        "Only the values that stand out most are listed.": any(profiles.is_ranked(v.ladder) for v in case.verdicts),
        f"z = (observed − null mean) / sd, and {answer.adjusted(case)}. {answer.MEANING}": True,
    }
    return Answer(rows, " ".join(part for part, applies in parts.items() if applies))


def sketch(case: Case) -> list[Figure]:
    """Return a figure of the network beside a graph from each of its strongest nulls, if it is small enough."""
    network = case.network
    if not network.sketch:
        return []
    # A null graph is not drawn if it looks like the network, as it does when only labels are shuffled.
    alike = network.sketch, Sketch(network.sketch.sources, network.sketch.targets), None
    strongest = {verdict.ladder.findings[-1].run.null for verdict in case.verdicts}
    runs = sorted(
        (run for run in case.runs if run.diagnostics.sketch not in alike), key=lambda run: run.null in strongest
    )
    runs = sorted(runs[-_MOST_NULLS_DRAWN:], key=rank)
    inches = 2.25 if len(runs) > 1 else 2.9
    drawn = sketches.drawing(network, network.sketch, clipped(network.name), palette.VERMILION, inches)
    pictures = [picture(_name(network.name, "drawing"), f"A drawing of {network.name}", drawn)]
    for run in runs:
        assert run.diagnostics.sketch
        title = f"Null: {clipped(run.null)}"
        drawn = sketches.drawing(
            network, run.diagnostics.sketch, title, plots.colour_of(run, case.runs, trusted=run.trusted), inches
        )
        pictures.append(picture(_name(network.name, run.null, "drawing"), f"A null graph of {run.null}", drawn))
    parts = {
        f"{shown_name(case.network)}{', beside the first graph of each null shown' if runs else ''}.": True,
        "Each graph is laid out on its own, and larger nodes have more ties.": not network.sides,
        "A filled cell is a tie. Rows are the first side and columns the second, by falling degree.": network.sides,
        "Darker ties are stronger.": bool(network.sketch.weights),
    }
    return [Figure(pictures, " ".join(part for part, applies in parts.items() if applies))]


def distribution_charts(results: Results, run: Run) -> dict[str, Chart]:
    return {
        each.metric.name: (
            titled(profiles.many_values(each, [run]), each.metric.label)
            if each.many
            else plots.distribution(each.metric, each.findings[0])
        )
        for each in ladders(results, [run])
    }


def ladder_charts(case: Case) -> dict[str, Chart]:
    every = (verdict.ladder for verdict in case.verdicts)
    return {each.metric.name: titled(row_chart(each, case.runs), each.metric.label) for each in every}


def loose(case: Case) -> Figure:
    """Return the plots that the answer sums up, each of which is exported to a file of its own."""
    network = case.network.name
    pictures = [picture(_name(network, "answer"), "", *answer_charts(case))] if case.verdicts else []
    for run in case.every_run:
        charts = distribution_charts(case.results, run)
        pictures += [picture(_name(network, run.null, metric), "", chart) for metric, chart in charts.items()]
    if len(case.runs) > 1:
        pictures += [picture(_name(network, "ladder", name), "", chart) for name, chart in ladder_charts(case).items()]
    return Figure(pictures, "")


def curves(run: Run) -> list[Figure]:
    charts = diagnostics.curves(run).items()
    pictures = [picture(_name(run.network, run.null, "curve", name), chart.title, chart) for name, chart in charts]
    raised = "".join(f" ({flag})" for flag in flags(run))
    caption = f"Under {run.null}{raised}: observed (dots), against the null's median and pointwise 95% envelope."
    return [Figure(pictures, caption)] if pictures else []


def checks(run: Run) -> list[Figure]:
    charts, parts = diagnostics.traces(run).items(), []
    pictures = [picture(_name(run.network, run.null, "trace", name), chart.title, chart) for name, chart in charts]
    if pictures:
        parts.append(
            "Traces of a walk from the observed graph (dashed) and from independent starts (solid), which meet and "
            "level off if the walk mixes. The null graphs lie at the end."
        )
    for target in run.diagnostics.targets:
        if target.exact or not run.n:
            continue
        chart, what = diagnostics.reached(target), "clustering" if target.metric else target.measure
        pictures.append(picture(_name(run.network, run.null, "reached"), chart.title, chart))
        band = "the cell" if run.diagnostics.mixing else "the tolerance"
        parts.append(f"The {what} that each graph reached, against the target (dashed) and {band} (shaded).")
    return [Figure(pictures, " ".join([f"Under {run.null}.", *parts]))] if pictures else []


def z_maps(results: Results, runs: list[Run]) -> Figure:
    """Return heat maps of z for the runs of one null or of one network, in pieces that each fit a page."""
    one_null = len({run.null for run in runs}) == 1
    groups = {each.name: f"{clipped(each.group, 12)}: " if each.group else "" for each in results.networks}
    rows = [(groups[run.network] + run.network if one_null else run.null, run) for run in sorted(runs, key=rank)]
    metrics = [each.metric for each in unfixed(results, runs)]
    name = _name("z", runs[0].null if one_null else runs[0].network)
    pictures = [
        picture(name, "", maps.z_map(results, rows[top : top + _MAP_ROWS], metrics[left : left + _MAP_COLUMNS]))
        for top in range(0, len(rows), _MAP_ROWS)
        for left in range(0, len(metrics), _MAP_COLUMNS)
    ]
    return Figure(pictures, "")


def shares(nulls: dict[str, list[Ladder]]) -> list[Figure]:
    alt = "The share of networks above, within and below the null"
    pictures = [picture(_name("shares", null), alt, maps.shares(own)) for null, own in nulls.items()]
    caption = "The share of networks above, within and below each null. In brackets, those tested and not flagged."
    return [Figure(pictures, caption)] if pictures else []


def effect_sizes(results: Results, nulls: dict[str, list[Ladder]]) -> Iterator[tuple[str, Figure]]:
    """Yield titled figures of z under each null, by group if there are several groups, and against network size."""
    groups = {each.name: each.group or overview.NO_GROUP for each in results.networks}
    sizes = {each.name: float(each.description["nodes"] or 1) for each in results.networks}
    every = (finding for own in nulls.values() for each in own for finding in each.findings)
    scored = {finding.run.network for finding in every if maps.effect_size(finding) is not None}
    counts = Counter(group for name, group in groups.items() if name in scored)
    shown = [group for group, _ in counts.most_common(_MOST_GROUPS)]
    which = f"in the {len(shown)} largest groups" if len(counts) > len(shown) else "by group"
    key = "A dot is a network, coloured as in Figure 1; flagged runs are left out. Large z are drawn closer together."
    for null, own in nulls.items():
        views = {
            "size": ([maps.by_size(each, sizes) for each in own], "against network size"),
        }
        if len(counts) > 1:
            charts = [maps.by_group(each, groups, shown) for each in own]
            views = {"group": (charts, f"{which}, with a bar at the median"), **views}
        for view, (charts, words) in views.items():
            pictures = [
                picture(_name(f"by {view}", null, each.metric.name), f"z of {each.metric.label} by {view}", chart)
                for each, chart in zip(own, charts, strict=True)
                if chart
            ]
            if pictures:
                title = f"The effect size z under {null}, {words}"
                yield title, Figure(pictures, f"{title}. {key}")
