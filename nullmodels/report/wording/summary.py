"""This module sums up all the verdicts on one network in a few short lines, with the main finding first."""

from __future__ import annotations

from collections.abc import Iterator
from enum import IntEnum, auto
from typing import NamedTuple

from nullmodels.errors import grouped, joined
from nullmodels.report.wording.evidence import in_prose, verb
from nullmodels.report.wording.numbers import shown_name
from nullmodels.report.wording.verdicts import keeps_of, worded
from nullmodels.study.analysis.findings import Finding
from nullmodels.study.analysis.verdicts import Case, Verdict
from nullmodels.study.records import MetricRecord, NetworkRecord

_MOST_LINES = 4  # With more lines than this, the undecided metrics share one line, and so do the explained ones.
_LARGE_CUT = 0.1


class _Place(IntEnum):
    """The kinds of line in a summary, in the order in which they are shown."""

    BEYOND_ALL = auto()
    BEYOND_WEAKER = auto()
    OVERSHOT = auto()
    QUALIFIED = auto()
    UNDECIDED = auto()
    EXPLAINED = auto()


class _Statement(NamedTuple):
    place: _Place
    predicate: str
    metric: MetricRecord
    rejection: Finding | None = None

    @property
    def side(self) -> str:
        """The word, such as "higher", that goes before the predicate. It may be empty."""
        return self.rejection.side if self.rejection and not self.rejection.many else ""


def sum_up(case: Case) -> list[str]:
    verdicts, before = case.verdicts, list(filter(None, [large_cut(case.network)]))
    after = ["A warning about the network puts this in doubt."] if case.network.warnings else []
    sole = next((run for run in case.runs if run.sole), None)
    if sole and all(verdict.finding.outcome in ("sole", "undefined") for verdict in verdicts):
        name = shown_name(case.network)
        return [*before, f"No other graph has the {sole.model.keeps} of {name}, so there is nothing to test.", *after]
    lines = _lines([each for verdict in verdicts for each in _statements(verdict)]) or ["No metric could be measured."]
    findings = [each for verdict in verdicts for each in verdict.ladder.findings]
    sided = {each.run.null for each in findings if each.outcome == "differs"}
    if atypical := [each.run for each in findings if each.atypical and each.run.null not in sided]:
        lines.append(
            f"The network is not a typical graph with its {atypical[-1].model.keeps}, but without a mixed walk we "
            "cannot tell how it differs."
        )
    if any(verdict.finding.reason == "too few" for verdict in verdicts):
        lines.append("The null graphs are too few to show significance.")
    return [*before, *lines, *after]


def large_cut(network: NetworkRecord) -> str:
    """Return a warning if a large share of the nodes lay outside the component that was tested, and otherwise ""."""
    tested = int(network.description["nodes"] or 0)
    if network.left_out <= _LARGE_CUT * (tested + network.left_out):
        return ""
    return (
        f"Only the largest component was tested: {tested:,} of its {tested + network.left_out:,} nodes. The option "
        "disconnected (--disconnected) tests them all."
    )


def _statements(verdict: Verdict) -> Iterator[_Statement]:
    """Yield the statements that sum up one verdict.

    A rejection by a weaker null comes first, unless the deciding null is also rejected in the same direction.
    """
    finding, words, metric = verdict.finding, worded(verdict), verdict.ladder.metric
    rejecting = [each for each in verdict.weaker if each.outcome == "differs"]
    weaker = next(
        (each for each in rejecting if each.run.model.description.is_baseline), next(reversed(rejecting), None)
    )
    if verdict.kind == "unexplained" and (not weaker or finding.many or weaker.side == finding.side):
        yield _Statement(_Place.BEYOND_ALL, words.clause, metric, finding)
        return
    if weaker:
        alone = f"{'not as' if weaker.many else 'than'} expected from {keeps_of(verdict, weaker)} alone"
        if weaker.provisional:
            alone += " (provisional)"
        yield _Statement(_Place.BEYOND_WEAKER, alone, metric, weaker)
    if verdict.kind == "unexplained":
        qualified = f" ({words.qualifier})" if words.qualifier else ""
        overshot = f"than expected from {keeps_of(verdict, finding)}, which overshoot{qualified}"
        yield _Statement(_Place.OVERSHOT, overshot, metric, finding)
    elif verdict.kind in ("unknown", "untested"):
        yield _Statement(_Place.UNDECIDED, words.clause, metric)
    else:
        plain = verdict.kind == "explained" and not words.qualifier
        plain = plain and not any(each.outcome == "differs" for each in verdict.beside)
        yield _Statement(_Place.EXPLAINED if plain else _Place.QUALIFIED, words.clause, metric)


def _lines(statements: list[_Statement]) -> list[str]:
    """Join the statements into lines.

    Metrics with the same predicate share a line, even if they lie on different sides. Among lines of the same kind, the
    one with the largest effect comes first.
    """
    sizes = grouped((each.predicate, abs((each.rejection and each.rejection.z) or 0)) for each in statements)
    statements.sort(key=lambda each: (each.place, -max(sizes[each.predicate])))
    for place, brief in (_Place.UNDECIDED, "undecided"), (_Place.EXPLAINED, "explained by their nulls"):
        there = {each.predicate for each in statements if each.place == place}
        if len({each.predicate for each in statements}) > _MOST_LINES and len(there) > 1:
            statements = [each._replace(predicate=brief) if each.place == place else each for each in statements]
    lines, named = [], set[str]()
    for predicate, group in grouped((each.predicate, each) for each in statements).items():
        parts: list[str] = []
        for side, own in grouped((each.side, each) for each in group).items():
            names = [_name(each.metric, again=each.metric.name in named) for each in own]
            subject = joined([name + _times(each.rejection) for name, each in zip(names, own, strict=True)])
            if not parts and names[0] == in_prose(own[0].metric):
                subject = own[0].metric.label + subject.removeprefix(names[0])
            parts.append(f", and {subject} {side}," if parts else f"{subject} {verb(names)} {side}".rstrip())
        lines.append(f"{''.join(parts)} {predicate}.")
        named.update(each.metric.name for each in group)
    return lines


def _name(metric: MetricRecord, *, again: bool) -> str:
    return metric.symbol if again and metric.label.endswith(f" {metric.symbol}") else in_prose(metric)


def _times(finding: Finding | None) -> str:
    """Return the ratio of the observed value to the null mean, such as " (2.0×)", if both are clearly above zero."""
    if not finding or finding.z is None or (ratio := finding.test.ratio or 0) <= 0 or (finding.test.low or 0) <= 0:
        return ""
    return f" ({ratio:,.{0 if ratio >= 10 else 2 if ratio < 1.2 else 1}f}×)" if abs(ratio - 1) >= 0.005 else ""
