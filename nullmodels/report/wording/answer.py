"""The answer for one network: its verdicts as a table, in a sentence, and as a paragraph to paste."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from nullmodels.errors import counted, joined
from nullmodels.kinds import KINDS
from nullmodels.report.arrange import Ladder, Rung, graph_counts, ladders, weakest_first
from nullmodels.report.blocks import Block, Paragraph, Table, cells
from nullmodels.report.document import tables
from nullmodels.report.wording import findings, numbers, verdicts
from nullmodels.report.wording.numbers import minus
from nullmodels.report.wording.summary import sum_up
from nullmodels.report.wording.verdicts import Verdict
from nullmodels.study.records import NetworkRecord, Results, Run

MEANING = "Explained means typical of that null's graphs; it does not prove a cause."


@dataclass
class Case:
    """One network, with its runs."""

    results: Results
    network: NetworkRecord
    runs: list[Run]

    def __post_init__(self) -> None:
        self.runs = weakest_first(self.runs)

    @cached_property
    def judged(self) -> list[tuple[Ladder, Verdict]]:
        return [(ladder, verdicts.judge(ladder)) for ladder in ladders(self.results, self.runs)]

    @property
    def name(self) -> str:
        return tables.shown_name(self.network)

    @property
    def size(self) -> str:
        described, kinds = self.network.description, self.network.kinds
        ties = "arcs" if "arcs" in described else "edges"
        counts = [counted(int(described[key] or 0), key[:-1]) for key in ("nodes", ties)]
        return ", ".join([*counts, *(word for kind, word in KINDS.items() if kind in kinds)])

    @property
    def summary(self) -> str:
        doubt = " A warning about the network puts this in doubt." if self.network.warnings else ""
        return sum_up(self.name, self.judged, self.runs) + doubt

    def warnings(self) -> list[Block]:
        texts = [each.text for each in self.network.warnings]
        for run in self.runs:
            under = f"Under {run.null}. " if len(self.runs) > 1 else ""
            texts += [under + text for text in findings.warnings(self.results, run)]
        return [Paragraph(text, "warning") for text in texts]

    def asides(self) -> list[str]:
        """What the verdicts leave out: the values of a metric that stand out, and the nulls' own notes."""
        named = [f"{ladder.metric.label}: {text}" for ladder, verdict in self.judged if (text := _standouts(verdict))]
        named += [f"{ladder.metric.label}: {text}" for ladder, _ in self.judged if (text := _sigmas(ladder))]
        return named + [f"{run.null}: {note}" for run in self.runs for note in run.notes]

    def sentences(self) -> list[str]:
        """One for each metric."""
        if len(self.runs) == 1:
            return findings.sentences(self.results, self.runs[0])
        return [
            f"{ladder.metric.label}: {verdict.words}{f' ({verdict.why})' if verdict.why else ''}. "
            f"{verdict.effect or ''}".strip()
            for ladder, verdict in self.judged
        ]


def _standouts(verdict: Verdict) -> str:
    rung = verdict.reading.rung
    return f"{findings.sides(rung)}, under {rung.run.null}." if rung.many and verdict.reading.kind == "differs" else ""


def _sigmas(ladder: Ladder) -> str:
    found = [
        f"{text} under {each.run.null}" for each in ladder.rungs if (text := findings.sigma(each.tests[0], each.run))
    ]
    return f"{joined(found)}." if found else ""


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def observed(ladder: Ladder) -> str:
    first = ladder.rungs[0]
    return counted(len(first.tests), "value") if first.many else minus(numbers.observed(first.test))


def evidence(ladder: Ladder, verdict: Verdict, *, with_p: bool) -> list[str]:
    """The lines that stand beside a metric's plot, under its verdict."""
    rung = verdict.reading.rung
    subject = "The observed value is " if verdict.kind == "unexplained" and not rung.many else ""
    lines = [f"{capital(subject + verdict.why)}."] if verdict.why else []
    if verdict.effect:
        lines.append(str(verdict.effect))
    if rung.many and verdict.reading.kind == "differs":
        lines.append(f"{capital(findings.sides(rung))}.")
    if sigmas := _sigmas(ladder):
        lines.append(sigmas)
    if with_p and rung.test.p is not None and not rung.run.sole:
        lines.append(f"Under {rung.run.null}, {findings.brief(rung)}.")
    return lines


def left_out(ladder: Ladder) -> str:
    """A warning of null graphs on which the metric is undefined."""
    partial = [r for r in ladder.rungs if not r.many and r.test.p is not None and r.test.n < r.run.n]
    return " ".join(f"Undefined on {r.run.n - r.test.n:,} graphs of {r.run.null}." for r in partial)


def answer_tables(case: Case) -> Iterator[Table]:
    """A row for each metric, in a table for each set of nulls."""
    groups: dict[tuple[str, ...], list[tuple[Ladder, Verdict]]] = {}
    for ladder, verdict in case.judged:
        groups.setdefault(tuple(rung.run.null for rung in ladder.rungs), []).append((ladder, verdict))
    for judged in groups.values():
        runs = [rung.run for rung in judged[0][0].rungs]
        closes = any(verdict.effect for _, verdict in judged)
        scored = [not closes and any(_z(ladder.rungs[k]) for ladder, _ in judged) for k in range(len(runs))]
        columns, spans = ["Metric", "Observed"], [("", 2)]
        for place, run in enumerate(runs):
            own = ["mean", "z", "p"] if scored[place] else ["mean", "p"]
            more = verdicts.added(runs[place - 1], run) if place else verdicts.kept_by(run)
            columns += own
            spans.append((f"Same {more}" if more == verdicts.kept_by(run) else f"+ {more}", len(own)))
        rows = []
        for ladder, verdict in judged:
            row = [ladder.metric.label, observed(ladder)]
            for rung, with_z in zip(ladder.rungs, scored, strict=True):
                mean, p = _mean_and_p(rung)
                row += [mean, _z(rung), p] if with_z else [mean, p]
            if closes:
                row.append(f"{verdict.effect.share:z.0%}" if verdict.effect else "")
            rows.append(cells([*row, verdict.short]))
        columns += ["closed", "Verdict"] if closes else ["Verdict"]
        spans += [("Gap", 1), ("", 1)] if closes else [("", 1)]
        yield Table("", "", columns, rows, spans=spans, prose=True)


def _z(rung: Rung) -> str:
    z = None if rung.many else findings.score(rung.test, rung.run)
    return "" if z is None else numbers.score(z)


def _mean_and_p(rung: Rung) -> tuple[str, str]:
    test, run = rung.test, rung.run
    mean, p = numbers.fixed(test.mean, numbers.places_of(test)), numbers.probability(test.p_adjusted)
    if run.sole:
        mean, p = "", ""
    elif rung.fixed:
        mean, p = "" if rung.many else mean, "held" if verdicts.read(rung).kind == "held" else "untested"
    elif rung.many:
        mean = tables.count_cell(rung).text
    elif not findings.trusts_spread(run):
        mean = f"({mean})"
    return mean, p


def key(case: Case) -> str:
    """How to read the answer's tables."""
    counts = graph_counts(case.runs)
    parts = [f"mean: of {numbers.graphs(counts, 'null graph')}"] if counts else []
    if not all(findings.trusts_spread(run) for run in case.runs):
        parts[-1:] = [f"{part}, in brackets if not to be trusted" for part in parts]
    parts.append(adjusted(case.results))
    if any(ladder.many for ladder, _ in case.judged):
        parts.append("Of many values, the number that are significant and the least p are shown")
    if effect := next((verdict.effect for _, verdict in case.judged if verdict.effect), None):
        parts.append(f"Gap closed: how far keeping {effect.added} moves the null's mean to the observed value")
    return f"{'. '.join(parts)}. {MEANING}"


def adjusted(results: Results) -> str:
    correction = results.settings.correction
    how = {"holm": "Holm", "bh": "Benjamini–Hochberg"}.get(correction, correction)
    return "p is not adjusted" if correction == "none" else f"p is adjusted for multiple tests ({how})"


def paragraph(case: Case) -> str:
    """The results, as a paper would give them."""
    sampled = [run for run in case.runs if not run.sole]
    if not sampled:
        return case.summary
    nulls = [f"{counted(run.n, 'random graph')} with the same {run.keeps} ({run.null})" for run in sampled]
    parts = [f"We compared {case.name} ({case.size}) with {', and with '.join(nulls)}."]
    for ladder, _ in case.judged:
        clauses = [_clause(rung) for rung in ladder.rungs if not rung.run.sole]
        first = ladder.rungs[0]
        if first.test.observed is None:
            parts.append(f"{ladder.metric.label} was undefined.")
        elif clauses:
            opening = ":" if first.many else f" was {observed(ladder)},"
            parts.append(f"{ladder.metric.label}{opening} {'; '.join(clauses) if first.many else joined(clauses)}.")
    parts.append(case.summary)
    for run in sampled:
        if flags := findings.flags(run):
            parts.append(f"Under {run.null} ({joined(flags)}), {joined([findings.FLAGS[flag] for flag in flags])}.")
        if not run.valid:
            parts.append(f"p under {run.null} is relative to its generator, which does not sample uniformly.")
        parts += [each.text for each in run.warnings]
    legend = f"Null values are means ± sd, and {adjusted(case.results)}."
    return " ".join([*parts, *(each.text for each in case.network.warnings), legend])


def _clause(rung: Rung) -> str:
    test, run = rung.test, rung.run
    under = f"under {run.null}"
    if test.p is None:
        return f"{'held by construction' if verdicts.read(rung).kind == 'held' else 'not tested'} {under}"
    if not findings.trusts_spread(run) or (test.sd is None and not rung.many):
        return f"with {findings.brief(rung)} {under}"
    if rung.many:
        return f"{under}, {findings.standouts(rung)}"
    places = numbers.places_of(test)
    spread = minus(f"{numbers.fixed(test.mean, places)} ± {numbers.fixed(test.sd, places)}")
    return f"against {spread} {under} ({', '.join(filter(None, [findings.sigma(test, run), findings.brief(rung)]))})"
