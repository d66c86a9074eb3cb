"""This module puts the numbers behind one finding into words."""

from __future__ import annotations

import math
import re
import statistics

from nullmodels.errors import counted, joined
from nullmodels.report.wording import numbers
from nullmodels.report.wording.numbers import minus
from nullmodels.study.analysis.findings import Finding, prominence
from nullmodels.study.records import MetricRecord

_MOST_NAMED = 7


def values(finding: Finding) -> str:
    test = finding.test
    if test.mean is None or not (finding.trusted or test.fixed):
        return minus(numbers.observed(test))
    return minus(f"{numbers.observed(test)}; null mean {numbers.fixed(test.mean, numbers.places_of(test))}")


def walks(finding: Finding) -> str:
    """Return the range of the walks, for a finding in which they show a side but give no trustworthy mean."""
    return minus(" to ".join(numbers.fixed(end, numbers.places_of(finding.test)) for end in finding.walks or ()))


def unseen(finding: Finding) -> str:
    """Return the size of the largest deviation that the test could have missed.

    For a metric with many values, this is the median over those values, in units of each one's null sd.
    """
    if finding.many:
        scores = [test.unseen / test.sd for test in finding.tests if test.unseen and test.sd]
        return f"±{statistics.median(scores):.1f} sd" if scores else ""
    size = finding.test.unseen or 0
    return f"±{numbers.fixed(size, max(0, 1 - math.floor(math.log10(size))))}" if size > 1e-12 else ""


def in_full(finding: Finding) -> str:
    """Return the named ratio (such as σ) and z where they are known, and p before and after correction."""
    test, z = finding.test, finding.z
    parts = [named_ratio(finding), "" if z is None else f"z = {numbers.score(z)}"]
    parts.append(f"{'least ' if finding.many else ''}p = {numbers.probability(test.p)}")
    parts.append("" if test.p_adjusted == test.p else f"adjusted {numbers.probability(test.p_adjusted)}")
    return ", ".join(filter(None, parts))


def named_ratio(finding: Finding) -> str:
    """Return the metric's ratio to its null value, if the field reports that ratio, as with the small-world σ."""
    symbol, ratio = finding.metric.description.ratio_symbol, finding.tests[0].ratio
    is_known = ratio is not None and finding.trusted and not finding.run.sole
    return f"{symbol} = {numbers.fixed(ratio, 2)}" if symbol and is_known else ""


def brief(finding: Finding) -> str:
    """Return z where it is known, and the adjusted p on which the finding rests."""
    p = f"{'least ' if finding.many else ''}p = {numbers.probability(finding.test.p_adjusted)}"
    return p if finding.z is None else f"z = {numbers.score(finding.z)}, {p}"


def standouts(finding: Finding) -> str:
    """Say which of a metric's many values are significant. The spread of the null must be one that can be trusted."""
    tested = counted(sum(test.p is not None for test in finding.tests), "tested value")
    if not finding.significant:
        few = ", and the null graphs are too few for any to be" if finding.test.too_few else ""
        return f"none of {tested} is significant{few}"
    return f"of {tested}, significantly {sides(finding)}"


def sides(finding: Finding) -> str:
    """List the keys at which the metric is significantly higher, and those at which it is significantly lower."""
    parts = []
    for higher, side in ((True, "higher"), (False, "lower")):
        if keys := [test.key for test in sorted(finding.significant, key=prominence) if test.higher == higher]:
            if symbol := finding.metric.description.key_symbol:
                keys[:_MOST_NAMED] = sorted(keys[:_MOST_NAMED], key=int)
            parts.append(f"{side} at {f'{symbol} = ' if symbol else ''}{some(keys)}")
    return "; ".join(parts)


def some(keys: list[str]) -> str:
    """Join the first few keys into a phrase, and count the rest."""
    more = [f"{len(keys) - _MOST_NAMED:,} more"] if len(keys) > _MOST_NAMED else []
    return joined([*map(numbers.clipped, keys[:_MOST_NAMED]), *more])


def in_prose(metric: MetricRecord) -> str:
    """Return a metric's label as it is written within a sentence.

    A person's name keeps its capital, and a user's own label is left as it is.
    """
    common = re.match(r"[A-Z][a-z][a-z-]*(?: |$)", metric.label)
    return metric.label[0].lower() + metric.label[1:] if common and metric.label != metric.name else metric.label


def verb(subjects: list[str]) -> str:
    return "are" if len(subjects) > 1 or subjects[0] == "triads" else "is"
