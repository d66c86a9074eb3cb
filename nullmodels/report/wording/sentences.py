"""What one null shows about one metric, in words."""

from __future__ import annotations

import re

from nullmodels.errors import counted, joined
from nullmodels.report.wording import numbers
from nullmodels.report.wording.numbers import minus
from nullmodels.report.wording.verdicts import UNKNOWN
from nullmodels.study.findings import Finding, prominence
from nullmodels.study.ladders import ladders
from nullmodels.study.records import MetricRecord, Results, Run, Test

_MOST_NAMED = 7
_NOT_TESTED = {
    None: "is held by the null",
    "target missed": "was the null's target, which it missed",
    "unmatched": "is set by the null's options",
    "not held": "is tied to what the null keeps, though the null graphs do not match it exactly",
}
_NOT_JUDGED = {
    "target missed": "cannot be judged, as the null graphs missed their target",
    "no variation": "cannot be judged, as the null graphs do not vary",
    **dict.fromkeys(("not mixed", "mixing unchecked"), "cannot be judged without a mixed walk"),
}


def sentences(results: Results, run: Run) -> list[str]:
    """One for each metric."""
    found = [(each.metric.label, each.findings[0]) for each in ladders(results, [] if run.sole else [run])]
    return [_sentence(label, each) + f" {UNKNOWN.capitalize()}." * (each.outcome == "open") for label, each in found]


def _sentence(label: str, finding: Finding) -> str:
    test, run = finding.test, finding.run
    if finding.outcome == "undefined":
        return f"{label} is not tested, being {test.note}."
    subject = label if finding.many else f"{label} ({_values(test, run)})"
    if finding.reason == "outdated":
        return f"{subject} is not judged, as these results are outdated."
    if finding.fixed:
        return f"{subject} {_NOT_TESTED[finding.reason]}, so it is not tested."
    if finding.many and finding.reason not in _NOT_JUDGED:
        return f"{subject}: {standouts(finding)}."
    left_out = f" It is {test.note}." if test.n < run.n and test.note and not finding.many else ""
    return f"{subject} {_predicate(finding)} ({_evidence(finding)}).{left_out}"


def _values(test: Test, run: Run) -> str:
    if test.mean is None or not (run.trusted or test.fixed):
        return minus(numbers.observed(test))
    return minus(f"{numbers.observed(test)}; null mean {numbers.fixed(test.mean, numbers.places_of(test))}")


def _predicate(finding: Finding) -> str:
    if finding.atypical:
        return "shows that the network is not a typical graph of the null, but not on which side the null's mean lies"
    if finding.reason in _NOT_JUDGED:
        return _NOT_JUDGED[finding.reason]
    if finding.outcome == "differs":
        return f"is significantly {finding.side} than in the null graphs"
    if finding.outcome == "typical":
        return "is consistent with the null"
    short = (
        "they are too few to show significance" if finding.reason == "too few" else "not significantly after correction"
    )
    beyond = "above" if finding.side == "higher" else "below"
    return {
        "within": f"lies within the range of the null graphs, but {short}",
        "tail": f"is {finding.side} than in most null graphs, but not significantly",
        "beyond": f"lies {beyond} all {counted(finding.test.n, 'null graph')}, but {short}",
        "untested tail": f"is {finding.side} than in most null graphs, which is not the direction tested",
    }[finding.place]


def _evidence(finding: Finding) -> str:
    test, z = finding.test, finding.z
    parts = [sigma(finding), "" if z is None else f"z = {numbers.score(z)}"]
    parts.append(f"{'least ' if finding.many else ''}p = {numbers.probability(test.p)}")
    parts.append("" if test.p_adjusted == test.p else f"adjusted {numbers.probability(test.p_adjusted)}")
    return ", ".join(filter(None, parts))


def sigma(finding: Finding) -> str:
    """The small-world index is reported as its ratio to the null's."""
    test, run = finding.tests[0], finding.run
    known = test.metric == "small_world" and test.ratio is not None and run.trusted and not run.sole
    return f"σ = {numbers.fixed(test.ratio, 2)}" if known else ""


def brief(finding: Finding) -> str:
    """The effect size, where there is one to give, and the p that decides."""
    p = f"{'least ' if finding.many else ''}p = {numbers.probability(finding.test.p_adjusted)}"
    return p if finding.z is None else f"z = {numbers.score(finding.z)}, {p}"


def standouts(finding: Finding) -> str:
    """Which of a metric's many values are significant, under a null whose spread can be trusted."""
    tested = counted(sum(test.p is not None for test in finding.tests), "tested value")
    if not finding.significant:
        few = ", and the null graphs are too few for any to be" if finding.test.too_few else ""
        return f"none of {tested} is significant{few}"
    return f"of {tested}, significantly {sides(finding)}"


def sides(finding: Finding) -> str:
    """The keys at which the metric is significantly higher, and lower."""
    parts = []
    for higher, side in ((True, "higher"), (False, "lower")):
        if keys := [test.key for test in sorted(finding.significant, key=prominence) if test.higher == higher]:
            by_degree = finding.tests[0].family.endswith("rich_club") and all(map(str.isdigit, keys))
            named = sorted(keys[:_MOST_NAMED], key=int) if by_degree else keys[:_MOST_NAMED]
            more = [f"{len(keys) - _MOST_NAMED:,} more"] if len(keys) > _MOST_NAMED else []
            parts.append(f"{side} at {'k = ' if by_degree else ''}{joined([*map(numbers.clipped, named), *more])}")
    return "; ".join(parts)


def in_prose(metric: MetricRecord) -> str:
    """Its label within a sentence. A person's name keeps its capital, and a user's own label is left as it is."""
    common = re.match(r"[A-Z][a-z][a-z-]*(?: |$)", metric.label)
    return metric.label[0].lower() + metric.label[1:] if common and metric.label != metric.name else metric.label


def verb(subjects: list[str]) -> str:
    return "are" if len(subjects) > 1 or subjects[0] == "triads" else "is"
