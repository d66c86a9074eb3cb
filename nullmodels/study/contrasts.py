"""Whether a study's groups depart from a null by different amounts, by permuting the networks among them.

z grows with a network's size, so the effect here is the deviation itself. A network counts by the inverse of its
effect's variance, as in a meta-analysis with random effects: a group of small, noisy networks then does not stand out
by its noise.
"""

from __future__ import annotations

from typing import Literal, NamedTuple

import numpy as np

from nullmodels.errors import grouped
from nullmodels.graph import Array
from nullmodels.sampling.seeds import generator
from nullmodels.study.pooling import Effect, Series, adjusted_over, series_of
from nullmodels.study.records import Results, is_significant
from nullmodels.study.significance import p_value

_BATCH, _MOST_BATCHES, _FEWEST_BATCHES, _CHEAP_NETWORKS = 1_111, 9, 1, 1_000
_SIZE_RATIO = 1.5  # between the groups' median sizes, above which they are said to differ
_LEAST_VARIANCE = 0.02  # of one effect, as a share of the variance among them all


class Contrast(NamedTuple):
    series: Series
    networks: int
    scale: Literal["difference", "relative"]
    """Observed − null mean; or that over the mean of the two, for a metric that has a unit and is never negative."""
    means: dict[str, float]
    """Each group's effect, highest first."""
    sizes: tuple[str, float, float] | None
    """If the groups differ in size: in what, and their least and greatest median."""
    p: float
    p_adjusted: float = 1.0

    @property
    def significant(self) -> bool:
        return is_significant(self.p_adjusted)


def contrast(results: Results) -> list[Contrast]:
    """Networks with no group are left out. p is adjusted over the metrics of each null."""
    rows = []
    for own in series_of(results):
        family = [row for series in own if (row := _contrast(series, results.settings.seed))]
        adjusted = adjusted_over([row.p for row in family], results)
        rows += [row._replace(p_adjusted=p) for row, p in zip(family, adjusted, strict=True)]
    return rows


def _contrast(series: Series, seed: int) -> Contrast | None:
    known = (each for each in series.effects if each.network.group and each.test.deviation is not None)
    groups = grouped((each.network.group, each) for each in sorted(known, key=lambda e: (e.network.group, e.run.key)))
    if len(groups) < 2:
        return None
    tests = [each.test for own in groups.values() for each in own]
    values = np.array([[t.observed, t.mean, t.low, t.high, t.sd or 0] for t in tests], dtype=float)
    observed, mean, sd = values[:, 0], values[:, 1], values[:, 4]
    relative = values.min() >= 0 and values[:, :4].max() > 1
    units = (observed + mean) / 2 if relative else 1.0
    effects, noise = (observed - mean) / units, (sd / units) ** 2
    spread = effects.var(ddof=1) or 1.0
    weights = 1 / (noise + max(spread - noise.mean(), _LEAST_VARIANCE * spread))
    starts = np.cumsum([0, *map(len, groups.values())])[:-1]
    means = np.add.reduceat(weights * effects, starts) / np.add.reduceat(weights, starts)
    p = _permuted(effects, weights, starts, generator(seed, "contrasts", series.null, series.name))
    ranked = dict(sorted(zip(groups, means.tolist(), strict=True), key=lambda pair: -pair[1]))
    return Contrast(series, len(tests), "relative" if relative else "difference", ranked, _sizes(groups), p)


def _permuted(effects: Array, weights: Array, starts: Array, rng: np.random.Generator) -> float:
    """p of the weighted sum of squares between the groups, from 9,999 permutations, or as few as 1,111 of very many."""
    moments = weights * (effects - np.average(effects, weights=weights))

    def between(orders: Array) -> Array:
        totals, masses = (np.add.reduceat(each[orders], starts, axis=1) for each in (moments, weights))
        return (totals**2 / masses).sum(axis=1)

    order = np.arange(len(effects))[None]
    batches = np.clip(_CHEAP_NETWORKS // len(effects), _FEWEST_BATCHES, _MOST_BATCHES)
    drawn = [between(rng.permuted(order.repeat(_BATCH, axis=0), axis=1)) for _ in range(batches)]
    return p_value(between(order)[0], np.concatenate(drawn), "greater")


def _sizes(groups: dict[str, list[Effect]]) -> tuple[str, float, float] | None:
    for what in ("nodes", "edges"):
        medians = [float(np.median([each.network.description[what] or 0 for each in own])) for own in groups.values()]
        if max(medians) > _SIZE_RATIO * min(medians):
            return what, min(medians), max(medians)
    return None
