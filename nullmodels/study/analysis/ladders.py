"""A result's runs by network and by null, and their findings by metric."""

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
    """One metric under each null of one network, weakest first; or under one null, on each network."""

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
        """By standing."""
        return Counter(finding.standing for finding in self.findings)

    @property
    def tested(self) -> int:
        """Those that could be placed in their null. A flagged run could not."""
        return len(self.findings) - self.counts["untested"] - self.counts["flagged"]

    @property
    def in_reach(self) -> bool:
        """Whether any run had enough null graphs to be significant."""
        return any(each.significant or not each.test.too_few for each in self.findings if each.test.p)


def ladders(results: Results, runs: Iterable[Run]) -> list[Ladder]:
    found = [findings_of(results, run) for run in sorted(runs, key=rank)]
    every = (Ladder(metric, [own[metric.name] for own in found if metric.name in own]) for metric in results.metrics)
    return [ladder for ladder in every if ladder.findings]


def unfixed(results: Results, runs: Iterable[Run]) -> list[Ladder]:
    """Of the metrics that some of the runs measure and do not fix."""
    return [each for each in ladders(results, runs) if not all(finding.fixed for finding in each.findings)]


def across_networks(results: Results) -> dict[str, list[Ladder]]:
    """By null, weakest first: each metric that has a p on some network. Runs that were set aside are left out."""
    nulls = sorted(by_null(results, aside=False).items(), key=lambda pair: rank(pair[1][0]))
    found = {
        null: [each for each in unfixed(results, runs) if set(each.counts) != {"untested"}] for null, runs in nulls
    }
    return {null: own for null, own in found.items() if own}


def rank(run: Run) -> tuple[list[int], list[bool]]:
    """Of nulls that keep as much, those with a target come last, and a generator before a valid null."""
    return run.model.contract.rank(), [run.model.valid for _ in run.diagnostics.targets]


def is_within(run: Run, other: Run) -> bool:
    """Whether its null keeps all that the other's does. A target that is not matched is kept by no other null."""
    return run.model.contract.is_within(other.model.contract) and (
        not other.diagnostics.targets or (run.matched and other.matched)
    )


def by_null(results: Results, *, aside: bool = True) -> dict[str, list[Run]]:
    return grouped((run.null, run) for run in results.runs if aside or not run.aside)
