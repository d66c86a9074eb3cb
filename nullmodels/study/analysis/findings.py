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
# An adjusted p up to this is too near to significance for the null to be said to explain the metric.
_NEAR = 0.1


class Finding(Struct, frozen=True, eq=False):
    """The classified result of testing one metric under one null.

    A null accounts for a metric if it allows no other graph (``sole``), if it holds the metric fixed (``held``), or if
    the observed value is ``typical`` in a test that could have said otherwise. A rejection that can be trusted is
    ``differs``. Any other result is ``open``, or ``undefined`` if there was nothing to test.
    """

    metric: MetricRecord
    run: Run
    tests: list[Test]
    """The metric's single test, or a test for each of its many values."""
    outcome: Literal["sole", "held", "typical", "differs", "open", "undefined"] = "undefined"
    reason: Reason | None = None
    """The reason why the outcome is ``open``."""
    side: Side = ""
    """The side of the null graphs on which the observed value stands out, significantly or not, if that is known."""
    place: Literal["within", "tail", "beyond", "untested tail", "outside band", "rare"] = "within"
    rarest: Test | None = None
    """The one of many values that is ``rare`` among the null graphs, but too few sds away to be significant."""
    provisional: bool = False
    """True if the metric is judged although the walk has not mixed: the walks agree on it, or `walks` is set."""
    walks: tuple[float, float] | None = None
    """The range of walks that disagree, yet all lie far to one side of the observed value."""

    @property
    def trusted(self) -> bool:
        """True if the null's mean and spread of this metric can be relied on."""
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
        """The keys of those of the metric's many values that the network has and hardly any null graph does."""
        return [t.key for t in self.tests if t.observed is not None and t.n < min(LEVEL * self.run.n, 1 / LEVEL - 1)]

    @property
    def fixed(self) -> bool:
        return any(test.fixed for test in self.tests) and all(test.p is None for test in self.tests)

    @property
    def unmoved(self) -> bool:
        """True if null graphs were drawn and they all have the observed value."""
        return self.run.n > 0 and (self.fixed or all(test.tail == 1 for test in self.tests))

    @property
    def accounts(self) -> bool:
        return self.outcome in ("sole", "held", "typical")

    @property
    def atypical(self) -> bool:
        """True if the null is rejected, but the walk is not known to have mixed and so cannot tell on which side."""
        return self.reason in ("not mixed", "mixing unchecked") and bool(self.significant)

    @property
    def z(self) -> float | None:
        """The z-score, or None if the metric has many values or the null's mean and spread cannot be trusted."""
        return self.test.z if self.trusted and not self.many else None

    @property
    def standing(self) -> str:
        """The category in which the finding is counted over the networks of a study.

        A provisional finding counts as ``flagged``. It is more likely to be significant than the other flagged ones, so
        counting it would bias the totals.
        """
        if self.outcome == "sole" or self.test.p is None or self.reason in ("no variation", "powerless"):
            return "untested"
        if flags(self.run):
            return "flagged"
        if self.outcome == "differs":
            return {"higher": "above", "lower": "below", "both": "both"}[self.side]
        return {"higher": "high", "lower": "low", "": "within"}[self.side]


def prominence(test: Test) -> tuple[float, float]:
    """Return a key that sorts the tests that stand out most to the front."""
    return (2.0 if test.p_adjusted is None else test.p_adjusted), -abs(test.z or 0.0)


def flags(run: Run) -> list[Flag]:
    """Return what is wrong with a run, the gravest first. A run that was set aside decides nothing, so has no flags."""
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
    """Return whether the null should change the ties, yet no tested value ever differs from the observed one."""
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
    """Return a finding that is not significant, with the place and the side of its observed value filled in."""
    test = finding.test
    p, near, least = test.p or 1, (test.p_adjusted or 1) <= _NEAR, 1 / (test.n + 1)
    outlying = not finding.many and (p <= LEVEL or test.tail <= max(least, LEVEL / 2))
    if outlying and p == test.least_p and test.tail == least:
        return replace(finding, side=_side(test), place="beyond")
    if outlying or near:
        return replace(finding, side=_side(test), place="untested tail" if p > 0.5 and outlying else "tail")
    # Constants are skipped, because the band of one has no width and may miss it by rounding.
    varied = (t for t in tested if t.tail < 1)
    outside = [t for t in varied if t.band and t.observed is not None and not t.band[0] <= t.observed <= t.band[1]]
    if outside:
        return replace(finding, side=_side(min(outside, key=prominence)), place="outside band")
    rarest = min(tested, key=lambda each: each.tail)
    if finding.many and rarest.tail <= LEVEL / 2 and _share_as_rare(finding.run, tested, rarest.tail) <= _NEAR:
        return replace(finding, side=_side(rarest), place="rare", rarest=rarest)
    return finding


def _share_as_rare(run: Run, tests: list[Test], tail: float) -> float:
    """Return the share of the graphs that have some value as extreme, by rank, as `tail`.

    Ranks are used because a count that is nearly always 0 never has a large z.
    """
    values = np.array([[test.observed, *test.sample.values] for test in tests], dtype=float)
    ordered, count = np.sort(values), round(tail * (run.n + 1))  # undefined values come last
    low, high = ordered[:, count], ordered[np.arange(len(tests)), [max(0, test.n - count) for test in tests]]
    return float(((values < low[:, None]) | (values > high[:, None])).any(axis=0).mean())


def _side(test: Test) -> Side:
    return "higher" if test.higher else "lower"
