"""What was found across many networks."""

from __future__ import annotations

import statistics
from collections import Counter
from dataclasses import dataclass

from nullmodels.report.arrange import Rung, by_null, rank, rungs_of, unfixed
from nullmodels.report.blocks import Cell, Table, cells
from nullmodels.report.document.tables import count_cell, shown_name
from nullmodels.report.figures import palette
from nullmodels.report.wording import findings, numbers, verdicts
from nullmodels.report.wording.answer import Case
from nullmodels.study.records import MetricRecord, Results, Run

NO_GROUP = "(no group)"


def standing(rung: Rung) -> str:
    """Where a network lies in its null: a key of `palette.STANDINGS`, or ``untested``."""
    reading, test = verdicts.read(rung), rung.test
    if reading.kind in ("sole", "held", "undefined") or test.p is None or findings.is_still(rung.run):
        return "untested"
    if findings.flags(rung.run):
        return "flagged"
    if rung.significant:
        sides = {each.higher for each in rung.significant}
        return "both" if len(sides) == 2 else "above" if True in sides else "below"
    if test.verdict == "consistent" or rung.many:
        return "within"
    return "high" if test.higher else "low"


def effect_size(rung: Rung) -> float | None:
    """z, of a single value in a run that nothing is wrong with."""
    return None if rung.many or findings.flags(rung.run) else rung.test.z


@dataclass(frozen=True)
class Tally:
    """One metric under one null, over some networks."""

    null: str
    metric: MetricRecord
    rungs: list[Rung]
    counts: Counter[str]

    @property
    def tested(self) -> int:
        return len(self.rungs) - self.counts["untested"]

    @property
    def in_reach(self) -> bool:
        """Whether any network had enough null graphs to be significant."""
        return any(rung.significant or not findings.too_few(rung.test) for rung in self.rungs if rung.test.p)

    def median(self) -> Cell:
        scores = [z for rung in self.rungs if (z := effect_size(rung)) is not None]
        middle = statistics.median(scores) if scores else None
        return Cell(numbers.fixed(middle, 1), middle)


def tallies(results: Results, runs: list[Run]) -> list[Tally]:
    """For the runs of one null."""
    return [
        Tally(runs[0].null, each.metric, each.rungs, Counter(map(standing, each.rungs)))
        for each in unfixed(results, runs)
    ]


def all_tallies(results: Results) -> list[Tally]:
    nulls = sorted(by_null(results).values(), key=lambda runs: rank(runs[0]))
    return [tally for runs in nulls for tally in tallies(results, runs) if tally.tested]


def headlines(found: list[Tally]) -> list[str]:
    """A sentence for each null, on the metrics that most often lie outside it."""
    sentences = []
    for null in dict.fromkeys(tally.null for tally in found):
        own = [tally for tally in found if tally.null == null]
        strict = any(tally.in_reach for tally in own)
        sides = (
            {"higher": ["above"], "lower": ["below"]}
            if strict
            else {"in the upper tail": ["high"], "in the lower tail": ["low"]}
        )
        shares = [
            (sum(tally.counts[each] for each in standings) / tally.tested, side, tally)
            for tally in own
            for side, standings in sides.items()
        ]
        clauses = [
            f"{(name := findings.in_prose(tally.metric))} {findings.verb([name])} {side} in {numbers.percent(share)}"
            for share, side, tally in sorted(shares, key=lambda each: -each[0])[:3]
            if share
        ]
        keeps = {rung.run.keeps for tally in own for rung in tally.rungs}
        against = f"graphs with the same {keeps.pop()} ({null})" if len(keeps) == 1 else f"the null {null}"
        tested = numbers.span([tally.tested for tally in own], ",")
        opening = f"Of {tested} {'network' if tested == '1' else 'networks'} tested against {against}"
        if not clauses:
            sentences.append(f"{opening}, none is shown to lie outside its null.")
        elif strict:
            sentences.append(f"{opening}, {'; '.join(clauses)} (significant at 5%).")
        else:
            sentences.append(f"{opening}, {'; '.join(clauses)}. The null graphs are too few to show significance.")
    return sentences


def tally_table(found: list[Tally]) -> Table:
    shown = [name for name in palette.STANDINGS if any(tally.counts[name] for tally in found)]
    rows = []
    for tally in found:
        shares = [tally.counts[name] / tally.tested for name in shown]
        counts = [Cell(f"{tally.tested:,}", tally.tested), *(Cell(f"{share:.0%}", share) for share in shares)]
        rows.append(cells([tally.null, tally.metric.symbol, *counts, tally.median()]))
    meanings = {
        "Above, Below: significantly.": {"above", "below"},
        "Both: some of a metric's many values are above and some below.": {"both"},
        "High, Low: in or beyond that tail, but not significantly.": {"high", "low"},
        "Flagged: no side can be given.": {"flagged"},
    }
    note = " ".join([*(text for text, names in meanings.items() if names & set(shown)), _MEDIAN])
    columns = ["Null", "Metric", "Tested", *map(str.capitalize, shown), "Median z"]
    return Table("shares", "Where the networks lie in their nulls.", columns, rows, note, keys=2, sortable=True)


_MEDIAN = "The median leaves out flagged runs."


def verdict_table(cases: list[Case]) -> Table:
    """How often each verdict was given, for each metric."""
    counts: dict[str, Counter[str]] = {}
    for case in cases:
        for ladder, verdict in case.judged:
            counts.setdefault(ladder.metric.label, Counter())[verdict.words] += 1
    rows = []
    for label, own in counts.items():
        parts = [f"{words} ({count:,})" for words, count in own.most_common()]
        rows.append(cells([label, Cell(f"{own.total():,}", own.total()), "; ".join(parts)]))
    return Table("verdicts", "The verdicts on each metric.", ["Metric", "Networks", "Verdicts"], rows, prose=True)


def group_table(results: Results) -> Table:
    groups = {network.name: network.group or NO_GROUP for network in results.networks}
    members: dict[tuple[str, str], list[Run]] = {}
    for run in results.runs:
        members.setdefault((groups[run.network], run.null), []).append(run)
    rows = []
    for (group, null), runs in members.items():
        for tally in tallies(results, runs):
            found = tally.counts
            sides = (len(tally.rungs), found["above"] + found["high"], found["below"] + found["low"])
            counts = [Cell(str(count), count) for count in sides]
            significant = found["above"] + found["below"] + found["both"]
            counts.append(Cell(str(significant), significant) if tally.in_reach else Cell(numbers.UNDEFINED))
            rows.append(cells([group, null, tally.metric.symbol, *counts, tally.median()]))
    columns = ["Group", "Null", "Metric", "Networks", "High", "Low", "Significant", "Median z"]
    note = (
        "High, Low: networks in or beyond that tail of their null. Significant is n/a where the null graphs are too "
        "few. Flagged runs count only among the networks."
    )
    return Table("groups", "Summary by group.", columns, rows, note, keys=3, sortable=True)


def z_cell(rung: Rung | None) -> Cell:
    if rung is None:
        return Cell("")
    if rung.many:
        return count_cell(rung)
    z = findings.score(rung.test, rung.run)
    if z is None:
        return Cell("fixed" if rung.fixed else numbers.UNDEFINED)
    shade = None if findings.flags(rung.run) else palette.shade(z)
    return Cell(numbers.fixed(z, 1), z, bool(rung.significant), shade=shade)


def z_table(results: Results, runs: list[Run], name: str) -> Table:
    """A row for each run, with a column for the null if there are several."""
    networks = {network.name: network for network in results.networks}
    several, shown = len({run.null for run in runs}) > 1, unfixed(results, runs)
    rows = []
    for run in runs:
        network, rungs = networks[run.network], rungs_of(run)
        size = [Cell(str(network.description[key]), network.description[key]) for key in ("nodes", "edges")]
        scores = [z_cell(rungs.get(each.metric.name)) for each in shown]
        names = [shown_name(network), network.group, run.null if several else ""]
        rows.append(cells([*names, *size, *scores, findings.state(run)]))
    heads = [each.metric.symbol if each.many else f"z of {each.metric.symbol}" for each in shown]
    note = "z = (observed − null mean) / sd. Bold: significant at 5%."
    caption = f"Effect sizes under {'each null' if several else f'the null {runs[0].null}'}."
    columns = ["Network", "Group", "Null", "N", "M", *heads, "Flag"]
    return Table(name, caption, columns, rows, note, keys=3, sortable=True).without_empty_columns()
