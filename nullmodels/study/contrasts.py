"""Whether a study's groups depart from a null by different amounts, by permuting the networks among them.

z grows with a network's size, so the effect here is the deviation itself. A network counts by the inverse of its
effect's variance, as in a meta-analysis with random effects. Permuting is exact only if the groups are alike in all
ways, and a few small, noisy networks would often stand out from many large ones. So the groups must also lie further
apart than their own null graphs put them.
"""

from __future__ import annotations

from typing import Literal, NamedTuple

import numpy as np

from nullmodels.errors import grouped
from nullmodels.graph import Array
from nullmodels.sampling.seeds import generator
from nullmodels.study.pooling import Effect, Series, adjusted_over, scores_among, series_of
from nullmodels.study.records import Results, is_significant
from nullmodels.study.significance import p_value

_BATCH, _MOST_BATCHES, _CHEAP_NETWORKS = 1_111, 9, 1_000  # a study of over 111 networks gets fewer batches of draws
_SIZE_RATIO = 1.5  # between the groups' median sizes, above which they are said to differ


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
    known = (each for each in series.effects if each.network.group)
    groups = grouped((each.network.group, each) for each in sorted(known, key=lambda e: (e.network.group, e.run.key)))
    if len(groups) < 2:
        return None
    every = [each for own in groups.values() for each in own]
    values = np.array([[t.observed, t.mean, t.low, t.high] for _, _, t in every], dtype=float)
    relative = bool(values.min() >= 0 and values.max() > 1)
    units = values[:, :2].mean(axis=1) if relative else np.ones(len(every))
    effects = (values[:, 0] - values[:, 1]) / units
    noises = [_noise(each) / unit for each, unit in zip(every, units, strict=True)]
    weights = _weights(effects, np.array([np.mean(each**2) for each in noises]))
    starts = np.cumsum([0, *map(len, groups.values())])[:-1]

    def between(effects: Array, weights: Array) -> Array:
        """The weighted sum of squares between the groups, for each row."""
        centred = effects - np.average(effects, axis=1, weights=weights, keepdims=True)
        totals, masses = (np.add.reduceat(each, starts, axis=1) for each in (weights * centred, weights))
        return (totals**2 / masses).sum(axis=1)

    rng, permuted, noisy = generator(seed, "contrasts", series.null, series.name), [], []
    for _ in range(np.clip(_CHEAP_NETWORKS // len(every), 1, _MOST_BATCHES)):
        orders = rng.permuted(np.tile(np.arange(len(every)), (_BATCH, 1)), axis=1)
        permuted.append(between(effects[orders], weights[orders]))
        noisy.append(between(np.transpose([rng.choice(own, _BATCH) for own in noises]), np.tile(weights, (_BATCH, 1))))
    [observed] = between(effects[None], weights[None])
    p = max(p_value(observed, np.concatenate(drawn), "greater") for drawn in (permuted, noisy))
    means = np.add.reduceat(weights * effects, starts) / np.add.reduceat(weights, starts)
    ranked = dict(sorted(zip(groups, means.tolist(), strict=True), key=lambda pair: -pair[1]))
    return Contrast(series, len(every), "relative" if relative else "difference", ranked, _sizes(groups), p)


def _noise(effect: Effect) -> Array:
    """The deviations that the null graphs have, each scored against the others as the observed graph is."""
    values = np.array([x for x in effect.run.samples[effect.test.metric] if x is not None])
    return scores_among(values) * effect.test.sd if effect.test.sd else np.zeros(1)


def _weights(effects: Array, variances: Array) -> Array:
    """DerSimonian and Laird's. No variance is taken to be under a hundredth of the mean one."""
    variances = np.maximum(variances, variances.mean() / 100 or 1.0)
    fixed = 1 / variances
    excess = (fixed * (effects - np.average(effects, weights=fixed)) ** 2).sum() - len(effects) + 1
    return 1 / (variances + max(0.0, excess / (fixed.sum() - (fixed**2).sum() / fixed.sum())))


def _sizes(groups: dict[str, list[Effect]]) -> tuple[str, float, float] | None:
    for what in ("nodes", "edges"):
        medians = [float(np.median([each.network.description[what] or 0 for each in own])) for own in groups.values()]
        if max(medians) > _SIZE_RATIO * min(medians):
            return what, min(medians), max(medians)
    return None
