"""Testing whether a study's groups depart from a null by different amounts, by permuting the networks among them.

Since z grows with a network's size, the effect here is the deviation itself. Each network is weighted by the inverse of
its effect's variance, as in a meta-analysis with random effects. Permuting is exact only if the groups are alike in all
ways, and a few small, noisy networks would often stand out from many large ones. So the groups must also lie further
apart than their own null graphs put them.
"""

from __future__ import annotations

from functools import partial
from typing import Literal, NamedTuple

import numpy as np

from nullmodels.errors import grouped
from nullmodels.graph import Array
from nullmodels.sampling.seeds import generator
from nullmodels.study.analysis.pooling import DRAWS, Effect, Series, adjusted_over, series_of
from nullmodels.study.analysis.significance import p_value
from nullmodels.study.records import Results, is_significant

# `_CHEAP_DRAWS` limits the number of permutations times the number of networks.
_FEWEST_DRAWS, _CHEAP_DRAWS = 999, 1_000_000
# A network's variance is taken to be at least this share of the mean variance.
_LEAST_VARIANCE = 0.01
# Groups are said to differ in size if the ratio of their median sizes is above this.
_SIZE_RATIO = 1.5


class Contrast(NamedTuple):
    """The test of whether the groups differ in their effect, for one value under one null."""

    series: Series
    networks: int
    scale: Literal["difference", "relative"]
    """The scale of an effect, which is the observed value minus the null's mean.

    It is ``relative``, or divided by the mean of those two, for a metric that has a unit and is never negative.
    """
    means: dict[str, float]
    """The effect of each group, highest first."""
    sizes: tuple[str, float, float] | None
    """If the groups differ in size, what they differ in (nodes or edges) and their least and greatest median."""
    p: float
    p_adjusted: float = 1.0

    @property
    def significant(self) -> bool:
        return is_significant(self.p_adjusted)


def contrast(results: Results) -> list[Contrast]:
    """Return the contrasts, with p adjusted over the metrics of each null. Networks with no group are left out."""
    rows = []
    for own in series_of(results):
        family = [row for series in own if (row := _contrast(series, results.settings.chosen_seed))]
        adjusted = adjusted_over([row.p for row in family], results)
        rows += [row._replace(p_adjusted=p) for row, p in zip(family, adjusted, strict=True)]
    return rows


def _contrast(series: Series, seed: int) -> Contrast | None:
    known = (each for each in series.effects if each.network.group)
    groups = grouped(
        (each.network.group, each) for each in sorted(known, key=lambda e: (e.network.group, e.run.samples.key))
    )
    if len(groups) < 2:
        return None
    every = [each for own in groups.values() for each in own]
    values = np.array([[t.observed, t.mean, t.low, t.high] for _, _, t in every], dtype=float)
    relative = bool(values.min() >= 0 and values.max() > 1)
    units = values[:, :2].mean(axis=1) if relative else np.ones(len(every))
    effects = (values[:, 0] - values[:, 1]) / units
    variances = (np.array([each.test.sd or 0 for each in every]) / units) ** 2
    sizes, rng = [*map(len, groups.values())], generator(seed, "contrasts", series.null, series.name)
    draws = max(_FEWEST_DRAWS, min(DRAWS, _CHEAP_DRAWS // len(every)))
    orders = rng.permuted(np.tile(np.arange(len(every)), (draws + 1, 1)), axis=1)
    orders[0].sort()
    permuted, means = _compared(effects[orders], variances[orders], sizes)
    noises = [_noise(*each) for each in zip(every, units, effects - np.median(effects), strict=True)]
    drawn = np.vstack([[own[-1] for own in noises], np.transpose([rng.choice(own, draws) for own in noises])])
    noisy, _ = _compared(drawn, np.array([[own.var() for own in noises]]), sizes)
    p = max(p_value(each[0], each[1:], "greater") for each in (permuted, noisy))
    ranked = dict(sorted(zip(groups, means[0].tolist(), strict=True), key=lambda pair: -pair[1]))
    return Contrast(series, len(every), "relative" if relative else "difference", ranked, _sizes(groups), p)


def _noise(effect: Effect, unit: float, residual: float) -> Array:
    """Return the deviations of a network's n + 1 graphs from their mean.

    The observed graph comes last, and the effect that all networks have in common is subtracted from it.
    """
    samples = np.array([x for x in effect.test.sample.values if x is not None])
    values = np.append((samples - samples.mean()) / unit, residual)
    return values - values.mean()


def _compared(effects: Array, variances: Array, sizes: list[int]) -> tuple[Array, Array]:
    """Return each row's sum of squares between the groups, and its group means, by DerSimonian and Laird's weights."""
    total = partial(np.sum, axis=1, keepdims=True)
    variances = np.maximum(variances, variances[0].mean() * _LEAST_VARIANCE or 1.0)
    fixed = 1 / variances
    excess = total(fixed * (effects - total(fixed * effects) / total(fixed)) ** 2) - sum(sizes) + 1
    weights = 1 / (variances + np.maximum(0, excess / (total(fixed) - total(fixed**2) / total(fixed))))
    sums, masses = (np.add.reduceat(x, np.cumsum([0, *sizes[:-1]]), axis=1) for x in (weights * effects, weights))
    return (masses * (sums / masses - total(sums) / total(masses)) ** 2).sum(axis=1), sums / masses


def _sizes(groups: dict[str, list[Effect]]) -> tuple[str, float, float] | None:
    for what in ("nodes", "edges"):
        medians = [float(np.median([each.network.description[what] or 0 for each in own])) for own in groups.values()]
        if max(medians) > _SIZE_RATIO * min(medians):
            return what, min(medians), max(medians)
    return None
