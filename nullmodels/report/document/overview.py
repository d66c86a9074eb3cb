"""The tables that sum up what was found across many networks."""

from __future__ import annotations

import statistics
from collections import Counter

from nullmodels.errors import grouped
from nullmodels.report.blocks import Cell, Table, cells
from nullmodels.report.figures import palette
from nullmodels.report.figures.maps import effect_size, z_cell
from nullmodels.report.wording import notes, numbers, verdicts
from nullmodels.report.wording.numbers import shown_name
from nullmodels.study.analysis.findings import findings_of
from nullmodels.study.analysis.ladders import Ladder, unfixed
from nullmodels.study.analysis.verdicts import Case
from nullmodels.study.records import Results, Run

NO_GROUP = "(no group)"


def _median(tally: Ladder) -> Cell:
    scores = [z for finding in tally.findings if (z := effect_size(finding)) is not None]
    middle = statistics.median(scores) if scores else None
    return Cell(numbers.fixed(middle, 1), middle)


def tally_table(nulls: dict[str, list[Ladder]]) -> Table:
    found = [tally for own in nulls.values() for tally in own]
    shown = [name for name in palette.STANDINGS if any(tally.counts[name] for tally in found)]
    rows = []
    for tally in found:
        shares = [tally.counts[name] / (tally.tested or 1) for name in shown]
        counts = [
            Cell(f"{tally.tested:,}", tally.tested),
            *(Cell(f"{x:.0%}" if tally.tested else "", x) for x in shares),
        ]
        flagged = Cell(f"{count:,}" if (count := tally.counts["flagged"]) else "", count)
        rows.append(cells([tally.null, tally.metric.symbol, *counts, _median(tally), flagged]))
    meanings = {
        "Above, Below: significantly; chance alone puts up to 5% there.": {"above", "below"},
        "Both: some of a metric's many values are above and some below.": {"both"},
        "High, Low: near, in or beyond that tail, but not significantly.": {"high", "low"},
        "Flagged: further networks, which are left out of the shares.": {"flagged"},
    }
    note = " ".join(text for text, names in meanings.items() if any(names & set(tally.counts) for tally in found))
    columns = ["Null", "Metric", "Tested", *map(str.capitalize, shown), "Median z", "Flagged"]
    caption = "Where the networks lie in their nulls."
    return Table("shares", caption, columns, rows, note, keys=2, sortable=True).without_empty_columns()


def verdict_table(cases: list[Case]) -> Table:
    """Return a table of how often each verdict was given for each metric."""
    counts: dict[str, Counter[str]] = {}
    for case in cases:
        for verdict in case.verdicts:
            counts.setdefault(verdict.ladder.metric.label, Counter())[verdicts.worded(verdict).head] += 1
    rows = []
    for label, own in counts.items():
        parts = [f"{words} ({count:,})" for words, count in own.most_common()]
        rows.append(cells([label, Cell(f"{own.total():,}", own.total()), "; ".join(parts)]))
    return Table("verdicts", "The verdicts on each metric.", ["Metric", "Networks", "Verdicts"], rows, prose=True)


def group_table(results: Results) -> Table:
    groups = {network.name: network.group or NO_GROUP for network in results.networks}
    members = grouped(((groups[run.network], run.null), run) for run in results.runs if not run.aside)
    rows = []
    for (group, null), runs in members.items():
        for tally in unfixed(results, runs):
            found = tally.counts
            sides = (len(tally.findings), found["above"] + found["high"], found["below"] + found["low"])
            counts = [Cell(str(count), count) for count in sides]
            significant = found["above"] + found["below"] + found["both"]
            counts.append(Cell(str(significant), significant) if tally.in_reach else Cell(numbers.UNDEFINED))
            rows.append(cells([group, null, tally.metric.symbol, *counts, _median(tally)]))
    columns = ["Group", "Null", "Metric", "Networks", "High", "Low", "Significant", "Median z"]
    note = (
        "High, Low: networks near, in or beyond that tail of their null. Significant is n/a where the null graphs are "
        "too few. Flagged runs count only among the networks."
    )
    return Table("groups", "Summary by group.", columns, rows, note, keys=3, sortable=True)


def z_table(results: Results, runs: list[Run], name: str) -> Table:
    """Return a table of z-scores with a row for each run, and a column that names the null if there are several."""
    networks = {network.name: network for network in results.networks}
    several, shown = len({run.null for run in runs}) > 1, unfixed(results, runs)
    rows = []
    for run in runs:
        network, findings = networks[run.network], findings_of(results, run)
        size = [Cell(str(network.description[key]), network.description[key]) for key in ("nodes", "edges")]
        scores = [z_cell(findings.get(each.metric.name)) for each in shown]
        names = [shown_name(network), network.group, run.null if several else ""]
        rows.append(cells([*names, *size, *scores, ", ".join(notes.state(run))]))
    heads = [each.metric.symbol if each.many else f"z of {each.metric.symbol}" for each in shown]
    note = "z = (observed − null mean) / sd. Bold: significant at 5%."
    caption = f"Effect sizes under {'each null' if several else f'the null {runs[0].null}'}."
    columns = ["Network", "Group", "Null", "N", "M", *heads, "Flag"]
    return Table(name, caption, columns, rows, note, keys=3, sortable=True).without_empty_columns()
