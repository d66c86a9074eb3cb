"""A result's runs and tests, by null, by network and by metric."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from nullmodels.study.records import MetricRecord, NetworkRecord, Results, Run, Test

_MOST_RUNS_IN_FULL = 18


@dataclass(frozen=True)
class Rung:
    """One metric under one null: a test, or a test for each of its many values."""

    run: Run
    tests: list[Test]

    @property
    def many(self) -> bool:
        return bool(self.tests[0].family)

    @property
    def test(self) -> Test:
        """The only test, or the one of many that stands out most."""
        return min(self.tests, key=prominence) if self.many else self.tests[0]

    @property
    def significant(self) -> list[Test]:
        return [test for test in self.tests if test.verdict == "significant"]

    @property
    def fixed(self) -> bool:
        return {test.verdict for test in self.tests} - {"undefined"} == {"fixed"}


@dataclass(frozen=True)
class Ladder:
    """One metric of one network under each null that tests it, weakest first."""

    metric: MetricRecord
    rungs: list[Rung]

    @property
    def many(self) -> bool:
        return self.rungs[0].many


def prominence(test: Test) -> tuple[float, float]:
    """A key that sorts the tests that stand out most to the front."""
    return (2.0 if test.p_adjusted is None else test.p_adjusted), -abs(test.z or 0.0)


def rungs_of(run: Run) -> dict[str, Rung]:
    """By the name of the metric."""
    tests: dict[str, list[Test]] = {}
    for test in run.tests:
        tests.setdefault(test.family or test.metric, []).append(test)
    return {name: Rung(run, own) for name, own in tests.items()}


def ladders(results: Results, runs: Iterable[Run]) -> list[Ladder]:
    """For the runs of one network. Given the runs of one null, a ladder has a rung for each network."""
    rungs: dict[str, list[Rung]] = {}
    for run in weakest_first(runs):
        for name, rung in rungs_of(run).items():
            rungs.setdefault(name, []).append(rung)
    return [Ladder(metric, rungs[metric.name]) for metric in results.metrics if metric.name in rungs]


def unfixed(results: Results, runs: Iterable[Run]) -> list[Ladder]:
    """Of the metrics that some of the runs measure and do not fix."""
    return [each for each in ladders(results, runs) if not all(rung.fixed for rung in each.rungs)]


def weakest_first(runs: Iterable[Run]) -> list[Run]:
    return sorted(runs, key=rank)


def rank(run: Run) -> tuple[list[int], list[bool]]:
    """Of nulls that keep as much, those with a target come last, and a generator before a valid null."""
    return run.contract.rank(), [run.valid for _ in run.targets]


def by_null(results: Results) -> dict[str, list[Run]]:
    runs: dict[str, list[Run]] = {}
    for run in results.runs:
        runs.setdefault(run.null, []).append(run)
    return runs


def by_network(results: Results) -> list[tuple[NetworkRecord, list[Run]]]:
    runs: dict[str, list[Run]] = {}
    for run in results.runs:
        runs.setdefault(run.network, []).append(run)
    return [(network, runs[network.name]) for network in results.networks if network.name in runs]


def graph_counts(runs: Iterable[Run]) -> list[int]:
    """Of the runs that drew any."""
    return [run.n for run in runs if run.n]


def is_large(results: Results) -> bool:
    """Whether there are too many runs to give each its sentences and figures up front."""
    return len(results.runs) > _MOST_RUNS_IN_FULL and len(results.networks) > 1
