"""Testing whether a metric departs from its null on average over a study's networks.

Under the null, each network is exchangeable with its own null graphs. So the mean z is compared with the means of
studies in which each network is replaced by one of those n + 1 graphs, drawn at random. That test is exact.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from nullmodels.errors import grouped
from nullmodels.graph import Array
from nullmodels.sampling.seeds import generator
from nullmodels.study.analysis.corrections import adjust
from nullmodels.study.analysis.findings import flags
from nullmodels.study.analysis.ladders import across_networks
from nullmodels.study.analysis.significance import p_value
from nullmodels.study.records import MetricRecord, NetworkRecord, Results, Run, Test, is_significant

DRAWS = 9_999
_ROUNDING = 1e-12


class Effect(NamedTuple):
    """One network's test, from a run with no flag.

    Flagged runs are left out altogether, because which of their tests are provisional depends on their p-values.
    """

    network: NetworkRecord
    run: Run
    test: Test


class Series(NamedTuple):
    """The tests of one value under one null, over all the networks."""

    metric: MetricRecord
    effects: list[Effect]

    @property
    def name(self) -> str:
        return self.effects[0].test.metric

    @property
    def null(self) -> str:
        return self.effects[0].run.null


class Pooled(NamedTuple):
    """The test of the mean z of one series, over a group of networks."""

    series: Series
    group: str
    """The name of the group, or an empty string for all the networks together."""
    networks: int
    mean_z: float
    p: float
    p_adjusted: float = 1.0

    @property
    def significant(self) -> bool:
        return is_significant(self.p_adjusted)


def series_of(results: Results) -> Iterator[list[Series]]:
    """Yield the series of each null, from the weakest null to the strongest.

    Curves and values for each node are left out, since they have no keys that all networks share.
    """
    networks = {network.name: network for network in results.networks}
    for ladders in across_networks(results).values():
        found = []
        for ladder in (each for each in ladders if each.metric.shape in ("", "profile")):
            tests = ((each.run, test) for each in ladder.findings if not flags(each.run) for test in each.tests)
            effects = ((t.metric, Effect(networks[run.network], run, t)) for run, t in tests if _varies(t))
            found += [Series(ladder.metric, own) for own in grouped(effects).values()]
        yield found


def _varies(test: Test) -> bool:
    """Return whether the test has finite values that are not all the same.

    That condition treats the n + 1 graphs alike, so selecting by it keeps the pooled test exact.
    """
    return test.p is not None and test.deviation is not None and test.tail < 1


def pool(results: Results) -> list[Pooled]:
    """Return the pooled tests, with p adjusted over the metrics of each null and group."""
    rows = []
    for own in series_of(results):
        by_group = grouped((row.group, row) for series in own for row in _pooled(series, results))
        for family in by_group.values():
            adjusted = adjusted_over([row.p for row in family], results)
            rows += [row._replace(p_adjusted=p) for row, p in zip(family, adjusted, strict=True)]
    return rows


def adjusted_over(p_values: Sequence[float], results: Results) -> list[float]:
    """Return the p-values with the study's correction. Holm's replaces max-z, which only serves to need few draws."""
    return adjust(p_values, "holm" if results.settings.correction == "max-z" else results.settings.correction)


def _scores(values: Array) -> Array:
    """Return the z of each value against the others. If those are all alike, half the gap to them is their sd."""
    others, size = len(values) - 1, np.abs(values).max() or 1
    off = values / size - np.mean(values / size)
    rest = (off**2).sum() - off**2 * len(values) / max(others, 1)
    alike = rest <= _ROUNDING * (off**2).sum()
    sd = np.sqrt(np.where(alike, 1, rest) / max(others - 1, 1))
    return np.where(alike, 2 * np.sign(off), off * len(values) / max(others, 1) / sd)


def _pooled(series: Series, results: Results) -> Iterator[Pooled]:
    sums: dict[str, Array] = {}
    scores: dict[str, list[float]] = {}
    for network, run, test in series.effects:
        values = np.array([x for x in (test.observed, *test.sample.values) if x is not None])
        own = _scores(values)
        # Copies of one network have the same null graphs, and so must have the same draws.
        drawn = generator(results.settings.chosen_seed, "pooled", run.samples.key).integers(len(own), size=DRAWS + 1)
        drawn[0] = 0
        for group in dict.fromkeys(["", network.group]):
            sums[group] = sums.get(group, 0) + own[drawn]
            scores.setdefault(group, []).append(own[0])
    for group, each in sums.items():
        p = p_value(each[0], each[1:], results.settings.alternative)
        yield Pooled(series, group, len(scores[group]), float(np.mean(scores[group])), p)
