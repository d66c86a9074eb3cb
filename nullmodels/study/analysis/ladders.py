"""Grouping a study's runs by network and by null, and their findings by metric."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from nullmodels.errors import grouped
from nullmodels.study.analysis.findings import Finding, findings_of
from nullmodels.study.records import MetricRecord, Results, Run


@dataclass(frozen=True)
class Ladder:
    """The findings on one metric: under each null of one network, weakest first, or under one null on each network."""

    metric: MetricRecord
    findings: list[Finding]

    @property
    def many(self) -> bool:
        return self.findings[0].many

    @property
    def null(self) -> str:
        return self.findings[0].run.null

    @cached_property
    def counts(self) -> Counter[str]:
        """The number of findings with each `Finding.standing`."""
        return Counter(finding.standing for finding in self.findings)

    @property
    def tested(self) -> int:
        """The number of findings that are neither untested nor flagged."""
        return len(self.findings) - self.counts["untested"] - self.counts["flagged"]

    @property
    def in_reach(self) -> bool:
        """True if any run had enough null graphs to be significant."""
        return any(each.significant or not each.test.too_few for each in self.findings if each.test.p)


def ladders(results: Results, runs: Iterable[Run]) -> list[Ladder]:
    found = [findings_of(results, run) for run in sorted(runs, key=rank)]
    every = (Ladder(metric, [own[metric.name] for own in found if metric.name in own]) for metric in results.metrics)
    return [ladder for ladder in every if ladder.findings]


def unfixed(results: Results, runs: Iterable[Run]) -> list[Ladder]:
    """Return the ladders of the metrics that at least one of the runs measures and does not fix."""
    return [each for each in ladders(results, runs) if not all(finding.fixed for finding in each.findings)]


def across_networks(results: Results) -> dict[str, list[Ladder]]:
    """Return, for each null from the weakest, a ladder for each metric that has a p-value on some network.

    Runs that were set aside are left out.
    """
    nulls = sorted(by_null(results, aside=False).items(), key=lambda pair: rank(pair[1][0]))
    found = {
        null: [each for each in unfixed(results, runs) if set(each.counts) != {"untested"}] for null, runs in nulls
    }
    return {null: own for null, own in found.items() if own}


def rank(run: Run) -> tuple[list[int], list[bool]]:
    """Return a key that sorts runs from the weakest null to the strongest.

    Among nulls that keep equally much, those with a target come last, and of those a generator precedes a valid null.
    """
    return run.model.contract.rank(), [run.model.valid for _ in run.diagnostics.targets]


def is_within(run: Run, other: Run) -> bool:
    """Return whether the null of `run` keeps all that the null of `other` does.

    A target that is not the network's own value is kept by no other null.
    """
    return run.model.contract.is_within(other.model.contract) and (
        not other.diagnostics.targets or (run.matched and other.matched)
    )


def by_null(results: Results, *, aside: bool = True) -> dict[str, list[Run]]:
    return grouped((run.null, run) for run in results.runs if aside or not run.aside)
