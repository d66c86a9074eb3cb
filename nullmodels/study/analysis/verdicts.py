"""Combining what all the nulls of a network show about each metric. Verdicts are decided here; reports only word them.

One null is *within* another if it keeps all that the other keeps. Nulls need not form a chain, and one null contradicts
another, or closes a gap that the other left, only if it is within it.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple, TypeAlias, get_args

from nullmodels.errors import grouped
from nullmodels.study.analysis.findings import Finding, Flag
from nullmodels.study.analysis.ladders import Ladder, is_within, ladders, rank
from nullmodels.study.records import NetworkRecord, Results, Run

Kind: TypeAlias = Literal["unexplained", "split", "explained", "unknown", "untested"]
Weaker: TypeAlias = dict[Finding, list[Finding]]
"""A mapping from each finding that counts, weakest first, to the findings under strictly weaker nulls."""


class Gap(NamedTuple):
    """The share of the gap between a weaker null's mean and the observed value that a stronger null closes."""

    share: float
    weak: Finding
    strong: Finding


@dataclass(frozen=True)
class Verdict:
    """The answer for one metric of one network, over all its nulls."""

    kind: Kind
    ladder: Ladder
    finding: Finding
    """The finding that decides the verdict."""
    weaker: list[Finding]
    """The findings that count and whose nulls are strictly weaker than the deciding one."""
    beside: list[Finding]
    """The remaining findings that count."""
    gap: Gap | None
    contradicted: Finding | None = None
    """For the kind ``split``, the finding that would otherwise account for the metric."""

    @property
    def provisional(self) -> bool:
        """True if the verdict rests on a walk that has not mixed."""
        return self.kind != "unknown" and any(each and each.provisional for each in (self.finding, self.contradicted))

    @property
    def side(self) -> str:
        """The side of a trusted rejection. It is empty if there is none, or if values differ on both sides."""
        return self.finding.side if self.finding.outcome == "differs" and self.finding.side != "both" else ""

    @property
    def others(self) -> list[Finding]:
        return [*self.weaker, *self.beside]

    @property
    def caveats(self) -> list[str]:
        """The codes of the deciding run's warnings, after ``generator`` if p is only relative to a generator."""
        run, by_test = self.finding.run, self.finding.outcome in ("typical", "differs")
        return [*([] if run.model.valid else ["generator"]), *(each.code for each in run.warnings)] if by_test else []

    @property
    def assumes(self) -> str:
        """The assumptions of the null whose rejection decides the verdict, or an empty string if no rejection does."""
        return self.finding.run.model.description.assumes if self.finding.outcome == "differs" else ""


@dataclass
class Case:
    """One network, with its runs, weakest first."""

    results: Results
    network: NetworkRecord
    every_run: list[Run]

    @cached_property
    def runs(self) -> list[Run]:
        """The runs that count toward the verdicts. One that was set aside does not, even if the others failed."""
        return [run for run in self.every_run if not run.aside]

    @cached_property
    def verdicts(self) -> list[Verdict]:
        return [judge(ladder) for ladder in ladders(self.results, self.runs)]


def cases_of(results: Results) -> list[Case]:
    runs = grouped((run.network, run) for run in sorted(results.runs, key=rank))
    return [Case(results, network, runs[network.name]) for network in results.networks if network.name in runs]


def judge(ladder: Ladder) -> Verdict:
    heard = _heard(ladder.findings)
    weaker = {finding: [each for each in heard if _is_stronger(finding, each)] for finding in heard}
    kind, finding, contradicted = _decide(weaker)
    beside = [each for each in heard if each is not finding and each not in weaker[finding]]
    return Verdict(kind, ladder, finding, weaker[finding], beside, _gap(weaker), contradicted)


def _heard(findings: list[Finding]) -> list[Finding]:
    """Return the findings that count toward the verdict, in an order that does not depend on how the nulls were named.

    Where a valid null and a generator keep the same things, only the valid one counts. A null that leaves the ties
    alone holds everything that it does not shuffle, so its holding a metric explains nothing.
    """
    valid = [each.run.model.contract for each in findings if each.run.model.valid]
    heard = [
        each
        for each in findings
        if each.run.model.valid or not each.run.matched or each.run.model.contract not in valid
    ]
    heard.sort(key=lambda each: (rank(each.run), each.run.model.valid, each.run.null))
    heard = [each for each in heard if each.outcome != "undefined"] or heard[-1:]
    return [each for each in heard if "ties" in each.run.model.contract.changes or not each.unmoved] or heard


def _is_stronger(finding: Finding, other: Finding) -> bool:
    return finding is not other and is_within(finding.run, other.run) and not is_within(other.run, finding.run)


def _decide(weaker: Weaker) -> tuple[Kind, Finding, Finding | None]:
    """Return the kind of verdict, the finding that decides it, and any finding that this one contradicts.

    A null that accounts for the metric explains it, unless a null within it is rejected. If none accounts for it, the
    strongest nulls decide.
    """
    accounts = [each for each in weaker if each.accounts]
    rejecting = [each for each in weaker if each.outcome == "differs"]
    for account in accounts:
        if against := [each for each in rejecting if is_within(each.run, account.run)]:
            return "split", against[-1], account
    if weakest := [each for each in accounts if not any(weak.accounts for weak in weaker[each])]:
        return "explained", min(weakest, key=lambda each: not each.run.model.valid), None
    strongest = [each for each in weaker if not any(each in below for below in weaker.values())]
    rejecting = [each for each in strongest if each in rejecting]

    def is_spoken_for(finding: Finding) -> bool:
        """Return whether a rejection in a sound run of the same null replaces this flagged or too small run."""
        return finding.reason != "weak" and any(is_within(each.run, finding.run) for each in rejecting)

    if undecided := [each for each in strongest if each not in rejecting and not is_spoken_for(each)]:
        return "untested" if undecided[-1].outcome == "undefined" else "unknown", undecided[-1], None
    return "unexplained", rejecting[-1], None


def _gap(weaker: Weaker) -> Gap | None:
    """Return how much of a weaker null's gap a stronger null closes.

    The weaker one is the degree null, and the stronger one a null with external data, if there are such. The result is
    None unless there is a gap to close and both means can be trusted.
    """
    above = [each for each in reversed(weaker) if weaker[each]]
    strong = max(
        above, key=lambda each: any(kept.external for kept in each.run.model.contract.constraints), default=None
    )
    if strong is None or strong.many or strong.fixed or strong.run.sole or not strong.run.matched:
        return None
    weak = next((each for each in weaker[strong] if each.run.model.description.is_baseline), weaker[strong][-1])
    start, end = weak.test.deviation, strong.test.deviation
    known = weak.outcome == "differs" and weak.trusted and strong.trusted and strong.reason not in get_args(Flag)
    return Gap(1 - end / start, weak, strong) if known and start and end is not None else None
