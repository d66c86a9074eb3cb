"""What one null shows about one metric. Tests are classified here and nowhere else."""

from __future__ import annotations

from typing import Literal, TypeAlias

import numpy as np
from msgspec import Struct
from msgspec.structs import replace

from nullmodels.errors import grouped
from nullmodels.study.analysis.provisional import have_settled, range_beside
from nullmodels.study.records import LEVEL, MetricRecord, Results, Run, Test

Flag: TypeAlias = Literal["outdated", "target missed", "not mixed", "mixing unchecked", "no variation"]
Reason: TypeAlias = Flag | Literal["unmatched", "not held", "too few", "weak", "powerless", "unknown keys"]
Side: TypeAlias = Literal["", "higher", "lower", "both"]
_NEAR = 0.1  # an adjusted p up to this is too near to significance for the null to be said to explain the metric


class Finding(Struct, frozen=True, eq=False):
    """A null accounts for a metric if it allows no other graph, holds the metric, or has the observed value as a
    typical one in a test that could have said otherwise. Short of that or of a trusted rejection, it is ``open``."""

    metric: MetricRecord
    run: Run
    tests: list[Test]
    """One, or one for each of the metric's many values."""
    outcome: Literal["sole", "held", "typical", "differs", "open", "undefined"] = "undefined"
    reason: Reason | None = None
    """Why it is open."""
    side: Side = ""
    """Of the null's graphs, where the observed value is known to lie out from them, significantly or not."""
    place: Literal["within", "tail", "beyond", "untested tail", "outside band", "rare"] = "within"
    rarest: Test | None = None
    """Of many values, one that is ``rare`` among the null graphs, though too near them in sds to be significant."""
    provisional: bool = False
    """Whether it is judged though its walk has not mixed: either the walks agree on this metric, or it has `walks`."""
    walks: tuple[float, float] | None = None
    """The range of walks that disagree, yet all lie far to one side of the observed value."""

    @property
    def trusted(self) -> bool:
        """Whether the null's mean and spread of this metric mean something."""
        return self.run.trusted or (self.provisional and not self.walks)

    @property
    def many(self) -> bool:
        return bool(self.tests[0].family)

    @property
    def test(self) -> Test:
        """The only test, or the one of many that stands out most."""
        return min(self.tests, key=prominence) if self.many else self.tests[0]

    @property
    def significant(self) -> list[Test]:
        return [test for test in self.tests if test.significant]

    @property
    def unmatched_keys(self) -> list[str]:
        """Of many values, those that the network has and hardly any null graph does."""
        return [t.key for t in self.tests if t.observed is not None and t.n < min(LEVEL * self.run.n, 1 / LEVEL - 1)]

    @property
    def fixed(self) -> bool:
        return any(test.fixed for test in self.tests) and all(test.p is None for test in self.tests)

    @property
    def unmoved(self) -> bool:
        """Whether null graphs were drawn, and all have the observed value."""
        return self.run.n > 0 and (self.fixed or all(test.tail == 1 for test in self.tests))

    @property
    def accounts(self) -> bool:
        return self.outcome in ("sole", "held", "typical")

    @property
    def atypical(self) -> bool:
        """Whether the null is rejected by a walk that cannot tell on which side."""
        return self.reason in ("not mixed", "mixing unchecked") and bool(self.significant)

    @property
    def z(self) -> float | None:
        """Of a single value, where it may be shown."""
        return self.test.z if self.trusted and not self.many else None

    @property
    def standing(self) -> str:
        """How a study counts it. A provisional one is more likely significant than the flagged rest, so is left out."""
        if self.outcome == "sole" or self.test.p is None or self.reason in ("no variation", "powerless"):
            return "untested"
        if flags(self.run):
            return "flagged"
        if self.outcome == "differs":
            return {"higher": "above", "lower": "below", "both": "both"}[self.side]
        return {"higher": "high", "lower": "low", "": "within"}[self.side]


def prominence(test: Test) -> tuple[float, float]:
    """A key that sorts the tests that stand out most to the front."""
    return (2.0 if test.p_adjusted is None else test.p_adjusted), -abs(test.z or 0.0)


def flags(run: Run) -> list[Flag]:
    """What is wrong with a run, the gravest first. Nothing rests on one that was set aside."""
    mixing = run.diagnostics.mixing.verdict if run.diagnostics.mixing and not run.sole else ""
    raised: dict[Flag, object] = {
        "outdated": run.outdated,
        "target missed": run.missed,
        "not mixed": mixing == "not mixed",
        "mixing unchecked": mixing == "unchecked",
        "no variation": mixing != "not mixed" and not run.sole and run.diagnostics.edges_kept == 1 and _is_still(run),
    }
    return [flag for flag, holds in raised.items() if holds and not run.aside]


def _is_still(run: Run) -> bool:
    tested = [test for test in run.tests if test.p is not None]
    return bool(tested) and "ties" in run.model.contract.changes and all(test.p == 1 and not test.sd for test in tested)


def findings_of(results: Results, run: Run) -> dict[str, Finding]:
    """Return what the run shows about each of its metrics, by the metric's name."""
    metrics = {metric.name: metric for metric in results.metrics}
    tests = grouped((test.sample.metric_name, test) for test in run.tests)
    flag = next(iter(flags(run)), None)
    return {name: _classified(Finding(metrics[name], run, own), flag) for name, own in tests.items()}


def _classified(finding: Finding, flag: Flag | None) -> Finding:
    run, test, tested = finding.run, finding.test, [test for test in finding.tests if test.p is not None]
    if run.sole and test.observed is not None:
        return replace(finding, outcome="sole")
    if flag == "not mixed" and have_settled(run, tested):
        finding, flag = replace(finding, provisional=True), None
    elif flag == "not mixed" and test.significant and not finding.many and (walks := range_beside(run, test)):
        return replace(finding, outcome="differs", side=_side(test), provisional=True, walks=walks)
    if flag == "outdated" or (flag and tested) or (flag == "target missed" and finding.fixed):
        return replace(finding, outcome="open", reason=flag)
    if finding.fixed:
        if run.matched and all(each.sample.held for each in finding.tests):
            return replace(finding, outcome="held")
        return replace(finding, outcome="open", reason="not held" if run.matched else "unmatched")
    if not tested:
        return finding
    if sides := {_side(each) for each in finding.significant}:
        return replace(finding, outcome="differs", side="both" if len(sides) > 1 else sides.pop())
    finding = _placed(finding, tested)
    if all(each.too_few for each in tested):
        return replace(finding, outcome="open", reason="too few")
    doubts: dict[Reason, object] = {
        "weak": finding.side,
        "powerless": all(each.sample.powerless for each in tested),
        "unknown keys": finding.unmatched_keys,
    }
    reason = next((reason for reason, holds in doubts.items() if holds), None)
    return replace(finding, outcome="open" if reason else "typical", reason=reason)


def _placed(finding: Finding, tested: list[Test]) -> Finding:
    """Where a value lies that is not significant."""
    test = finding.test
    p, near, least = test.p or 1, (test.p_adjusted or 1) <= _NEAR, 1 / (test.n + 1)
    outlying = not finding.many and (p <= LEVEL or test.tail <= max(least, LEVEL / 2))
    if outlying and p == test.least_p and test.tail == least:
        return replace(finding, side=_side(test), place="beyond")
    if outlying or near:
        return replace(finding, side=_side(test), place="untested tail" if p > 0.5 and outlying else "tail")
    varied = (t for t in tested if t.tail < 1)  # the band of a constant has no width, and may miss it by rounding
    outside = [t for t in varied if t.band and t.observed is not None and not t.band[0] <= t.observed <= t.band[1]]
    if outside:
        return replace(finding, side=_side(min(outside, key=prominence)), place="outside band")
    rarest = min(tested, key=lambda each: each.tail)
    if finding.many and rarest.tail <= LEVEL / 2 and _share_as_rare(finding.run, tested, rarest.tail) <= _NEAR:
        return replace(finding, side=_side(rarest), place="rare", rarest=rarest)
    return finding


def _share_as_rare(run: Run, tests: list[Test], tail: float) -> float:
    """Of the graphs, those with some value as far out by rank. A count that is nearly always 0 has no large z."""
    values = np.array([[test.observed, *test.sample.values] for test in tests], dtype=float)
    ordered, count = np.sort(values), round(tail * (run.n + 1))  # undefined values come last
    low, high = ordered[:, count], ordered[np.arange(len(tests)), [max(0, test.n - count) for test in tests]]
    return float(((values < low[:, None]) | (values > high[:, None])).any(axis=0).mean())


def _side(test: Test) -> Side:
    return "higher" if test.higher else "lower"
