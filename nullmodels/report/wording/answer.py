"""The wording of the answer for one network, both as lines beside its table or figure and as a paragraph to paste."""

from __future__ import annotations

from nullmodels.errors import counted, joined
from nullmodels.kinds import KINDS
from nullmodels.report.wording import evidence, notes, numbers, verdicts
from nullmodels.report.wording.numbers import minus, shown_name
from nullmodels.report.wording.summary import large_cut, sum_up
from nullmodels.study.analysis.findings import Finding, flags
from nullmodels.study.analysis.ladders import Ladder
from nullmodels.study.analysis.verdicts import Case, Verdict
from nullmodels.study.records import LEVEL, NetworkRecord, Run

MEANING = (
    "Explained means typical of that null's graphs, and proves no cause; “could miss” is the largest deviation that "
    "might not be significant. 2× is twice the null's mean."
)


def size(network: NetworkRecord) -> str:
    described = network.description
    counts = [
        counted(int(described[key] or 0), key[:-1]) for key in ("nodes", "arcs" if "arcs" in described else "edges")
    ]
    return ", ".join([*counts, *(word for kind, word in KINDS.items() if kind in network.kinds)])


def asides(case: Case) -> list[str]:
    """Return lines on what the verdicts leave out, such as the values that stand out and the notes of each run."""
    named = [(v, f"{text}, under {v.finding.run.null}.") for v in case.verdicts if (text := _standouts(v))]
    named += [(verdict, text) for verdict in case.verdicts if (text := _named_ratios(verdict))]
    lines = [f"{verdict.ladder.metric.label}: {text}" for verdict, text in named]
    return lines + [f"{run.null}: {note}" for run in case.runs for note in run.notes] + provisos(case)


def provisos(case: Case) -> list[str]:
    """Return sentences on what the metrics guessed or left out, and on what the rejected nulls assume."""
    return list(dict.fromkeys([*case.network.scopes.values(), *filter(None, (v.assumes for v in case.verdicts))]))


def sentence(verdict: Verdict) -> str:
    """Return a verdict as a sentence. If there is only one null, the sentence includes the numbers of its test."""
    finding, words, subject = verdict.finding, verdicts.worded(verdict), verdict.ladder.metric.label
    why, test, after = [words.why], finding.test, [verdicts.gap(verdict)]
    if len(verdict.ladder.findings) == 1 and verdict.kind != "untested":
        if not finding.many:
            subject += f" ({evidence.values(finding)})"
        if test.p is not None:
            why.append(evidence.in_full(finding))
        if standouts := _standouts(verdict):
            after.append(f"{capital(standouts)}.")
        if test.p and test.n < finding.run.n and not finding.many:
            after.append(f"It is {notes.on_test(finding.metric, finding.run, test)}.")
    said = "; ".join(filter(None, why))
    return " ".join(filter(None, [f"{subject}: {words.head}{f' ({said})' if said else ''}.", *after]))


def _standouts(verdict: Verdict) -> str:
    return evidence.sides(verdict.finding) if verdict.finding.many and verdict.finding.outcome == "differs" else ""


def _named_ratios(verdict: Verdict) -> str:
    found = [
        f"{text} under {each.run.null}" for each in verdict.ladder.findings if (text := evidence.named_ratio(each))
    ]
    return f"{joined(found)}." if found else ""


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def observed(verdict: Verdict) -> str:
    first = verdict.ladder.findings[0]
    return counted(len(first.tests), "value") if first.many else minus(numbers.observed(first.test))


def lines_beside(verdict: Verdict, *, with_p: bool) -> list[str]:
    """Return the lines that are shown beside a metric's plot, under its verdict."""
    finding, words, standouts = verdict.finding, verdicts.worded(verdict), _standouts(verdict)
    opening = "The observed value is " if words.side else ""
    lines = [f"{capital(opening + words.why)}."] if words.why else []
    lines += [verdicts.gap(verdict), standouts and f"{capital(standouts)}.", _named_ratios(verdict)]
    if with_p and finding.test.p is not None and not finding.run.sole:
        lines.append(f"Under {finding.run.null}, {evidence.brief(finding)}.")
    return list(filter(None, lines))


def caveat(case: Case, verdict: Verdict) -> str:
    """Return the caveats of a verdict as whole sentences, including those that apply to all tests of the network."""
    run = verdict.finding.run
    warnings = [*(run.warnings if verdict.caveats or verdict.kind == "unknown" else ()), *case.network.warnings]
    relative = _relative(run) if "generator" in verdict.caveats else ""
    scope = [large_cut(case.network), case.network.scopes.get(verdict.ladder.metric.name)]
    unmixed = f"The walk of {run.null} has not mixed. {notes.PROVISIONAL}" if verdict.provisional else ""
    return " ".join(filter(None, [*scope, unmixed, relative, *warnings, verdict.assumes]))


def _relative(run: Run) -> str:
    # Nothing is known about a generator that has no constraints.
    how = "does" if run.model.contract.constraints else "need"
    return f"p under {run.null} is relative to its generator, which {how} not sample uniformly."


def left_out(ladder: Ladder) -> str:
    """Return a warning that counts the null graphs on which the metric is undefined, if there are any."""
    partial = [r for r in ladder.findings if not r.many and r.test.p is not None and r.test.n < r.run.n]
    return " ".join(f"Undefined on {r.run.n - r.test.n:,} graphs of {r.run.null}." for r in partial)


def key(case: Case) -> str:
    """Return a note that explains how to read the tables of the answer."""
    parts = []
    if graphs := numbers.graphs(case.runs, "null graph"):
        trusted = all(finding.trusted for verdict in case.verdicts for finding in verdict.ladder.findings)
        brackets = "" if trusted else ", in brackets if not to be trusted"
        parts.append(f"mean: of {graphs}{brackets}")
    parts.append(adjusted(case))
    if any(verdict.ladder.many for verdict in case.verdicts):
        parts.append("Of many values, the number that are significant and the least p are shown")
    if gap := next((verdict.gap for verdict in case.verdicts if verdict.gap), None):
        added = verdicts.added(gap.weak.run, gap.strong.run)
        parts.append(f"Gap closed: how far keeping {added} moves the null's mean to the observed value")
    return f"{'. '.join(parts)}. {MEANING}"


def adjusted(case: Case) -> str:
    """Return a clause that says how p was adjusted for multiple tests."""
    settings = case.results.settings
    if settings.correction == "none":
        return "p is not adjusted for multiple tests"
    how = {"holm": "Holm", "bh": "Benjamini–Hochberg"}.get(settings.correction, settings.correction)
    nulls = sum(any(test.p for test in run.tests) for run in case.runs)
    chance = f": with {nulls} nulls, chance alone gives some finding up to {min(1, nulls * LEVEL):.0%} of the time"
    return f"p is adjusted for multiple tests ({how}){f' within each null only{chance}' if nulls > 1 else ''}"


def paragraph(case: Case) -> str:
    """Return the results for one network as a paragraph that could go in a paper."""
    sampled = [run for run in case.runs if not run.sole]
    if not sampled:
        return " ".join(sum_up(case))
    nulls = [f"{counted(run.n, 'random graph')} {verdicts.same(run)} ({run.null})" for run in sampled]
    parts = [f"We compared {shown_name(case.network)} ({size(case.network)}) with {', and with '.join(nulls)}."]
    for verdict in case.verdicts:
        ladder = verdict.ladder
        clauses = [_clause(finding) for finding in ladder.findings if not finding.run.sole]
        first = ladder.findings[0]
        if first.test.observed is None:
            parts.append(f"{ladder.metric.label} was undefined.")
        elif clauses:
            opening = ":" if first.many else f" was {observed(verdict)},"
            parts.append(f"{ladder.metric.label}{opening} {'; '.join(clauses) if first.many else joined(clauses)}.")
    parts += sum_up(case)
    for run in sampled:
        if raised := flags(run):
            parts.append(f"Under {run.null} ({joined(raised)}), {joined([notes.FLAGS[flag] for flag in raised])}.")
        if not run.model.valid:
            parts.append(_relative(run))
        parts += run.warnings
    legend = f"Null values are means ± sd, and {adjusted(case)}."
    return " ".join([*parts, *provisos(case), *case.network.warnings, legend])


def _clause(finding: Finding) -> str:
    test, run = finding.test, finding.run
    under = f"under {run.null}"
    if test.p is None:
        return f"{'held by construction' if finding.outcome == 'held' else 'not tested'} {under}"
    if finding.walks:
        return f"against {evidence.walks(finding)} among the walks {under} ({evidence.brief(finding)})"
    if not finding.trusted or (run.missed if finding.many else test.sd is None):
        return f"with {evidence.brief(finding)} {under}"
    if finding.many:
        return f"{under}, {evidence.standouts(finding)}"
    places = numbers.places_of(test)
    spread = minus(f"{numbers.fixed(test.mean, places)} ± {numbers.fixed(test.sd, places)}")
    statistics = ", ".join(filter(None, [evidence.named_ratio(finding), evidence.brief(finding)]))
    return f"against {spread} {under} ({statistics})"
