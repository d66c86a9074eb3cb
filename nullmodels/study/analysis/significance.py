"""The analysis of samples: a Monte Carlo test of each, and a correction for making several."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from nullmodels.graph import Array
from nullmodels.metrics.base import finite
from nullmodels.settings import Settings
from nullmodels.study.analysis.corrections import correct, families
from nullmodels.study.records import Sample, Samples, Test

_TIE = 1e-11  # values this close, relative to their size, differ by rounding alone


def analyse(samples: Sequence[Samples], settings: Settings) -> list[list[Test]]:
    """Return the corrected tests of each run's samples.

    This is a pure function. It changes neither argument, and reads only the settings of the stage ``ANALYSIS``.
    """
    tests = [[monte_carlo_test(sample, settings.alternative) for sample in run.metrics] for run in samples]
    for family in families(samples, tests, settings.family):
        correct(family, settings.alternative, settings.correction)
    return tests


def monte_carlo_test(sample: Sample, alternative: str) -> Test:
    """Return the test of one sample, before any correction. An infinite value is ranked like any other."""
    observed, null = sample.observed, sample.defined()
    test = Test(sample, len(null))
    if len(null):
        _describe(test, null)
    if observed is None or not len(null):
        return test
    greater, less = tail_probabilities(observed, null)
    test.higher, test.tail = greater < less, min(greater, less)
    if test.mean is not None and math.isfinite(observed):
        test.deviation = test.mean - observed
        if test.mean:
            test.ratio = finite(observed / sample.baseline) if sample.baseline else observed / test.mean
    if not (sample.fixed or sample.moot):
        if test.mean is not None and test.sd and math.isfinite(observed):
            test.z = (observed - test.mean) / test.sd
        test.p = _toward(alternative, greater, less)
        test.least_p = min(1.0, (2 if alternative == "two-sided" else 1) / (len(null) + 1))
    return test


def tail_probabilities(observed: float, null: Array) -> tuple[float, float]:
    """Return the one-sided p-values (k + 1) / (n + 1) for "greater" and for "less". Ties count against both."""
    with np.errstate(invalid="ignore"):
        gap = np.abs(null - observed)
        tied = (null == observed) | (np.isfinite(gap) & (gap <= _TIE * np.maximum(abs(observed), np.abs(null))))
    above, below = int(((null > observed) | tied).sum()), int(((null < observed) | tied).sum())
    return (above + 1) / (len(null) + 1), (below + 1) / (len(null) + 1)


def p_value(observed: float, null: Array, alternative: str) -> float:
    """Return the Monte Carlo p-value of an observed value among the null's values."""
    return _toward(alternative, *tail_probabilities(observed, null))


def _toward(alternative: str, greater: float, less: float) -> float:
    return {"greater": greater, "less": less, "two-sided": min(1.0, 2 * min(greater, less))}[alternative]


def has_spread(null: Array) -> bool:
    """Return whether the values are all finite, and differ by more than rounding."""
    low, high = float(null.min()), float(null.max())
    return math.isfinite(low) and math.isfinite(high) and high - low > _TIE * max(-low, high)


def central_range(null: Array) -> tuple[float, float]:
    """Return the 2.5th and 97.5th percentiles of the values."""
    ordered = np.sort(null)
    return _percentile(ordered, 0.025), _percentile(ordered, 0.975)


def _describe(test: Test, null: Array) -> None:
    """Fill in the range of the null's values, and unless one is infinite, their mean and spread."""
    test.low, test.high = central_range(null)
    if np.isinf(null).any():
        return
    varies = has_spread(null)
    test.mean = math.fsum(null.tolist()) / len(null) if varies else float(null[0])
    if len(null) > 1:
        test.sd = math.hypot(*(null - test.mean).tolist()) / math.sqrt(len(null) - 1) if varies else 0.0
        test.se = test.sd / math.sqrt(len(null))


def _percentile(ordered: Array, share: float) -> float:
    """Return a percentile as NumPy does, except that NumPy gives NaN next to an infinite value."""
    place = share * (len(ordered) - 1)
    low, high, part = float(ordered[math.floor(place)]), float(ordered[math.ceil(place)]), place % 1
    if math.isinf(low) or math.isinf(high):
        return low if math.isinf(low) else high
    return low + (high - low) * part if part < 0.5 else high - (high - low) * (1 - part)
