"""Corrections for making several tests. The tests that are corrected together are called a family."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence

import numpy as np

from nullmodels.errors import grouped
from nullmodels.metrics.base import finite
from nullmodels.study.analysis import max_z
from nullmodels.study.records import LEVEL, Samples, Test

_ROUNDING = 1e-11


def families(samples: Sequence[Samples], tests: Sequence[list[Test]], family: str) -> Iterable[list[Test]]:
    """Return the tests of the runs in families: those of one null, on each ``network`` or on the whole ``study``."""
    return grouped(
        ((run.null, run.network if family == "network" else ""), test)
        for run, own in zip(samples, tests, strict=True)
        for test in own
    ).values()


def adjust(p_values: Sequence[float], correction: str) -> list[float]:
    """Return the p-values adjusted by Holm's method, by Benjamini and Hochberg's, or not at all."""
    p, count = np.array(p_values, dtype=float), len(p_values)
    order = np.argsort(p, kind="stable")
    if correction == "holm":
        p[order] = np.maximum.accumulate(p[order] * np.arange(count, 0, -1))
    elif correction == "bh":
        p[order] = np.minimum.accumulate((p[order] * count / np.arange(1, count + 1))[::-1])[::-1]
    return np.minimum(p, 1.0).tolist()


def correct(family: Sequence[Test], alternative: str, correction: str) -> None:
    """Fill in the adjusted p-value, and all else that depends on the correction, of each test that has a p-value."""
    tested = [test for test in family if test.p is not None]
    if not tested:
        return
    sides = 2 if alternative == "two-sided" else 1
    if correction == "max-z":
        p_values, penalties = _by_max_z(tested, alternative)
    else:
        p_values = adjust([test.p or 1 for test in tested], correction)
        penalties = [sides * (1 if correction == "none" else len(tested))] * len(tested)
        for name in {test.family for test in tested} - {""}:
            if many := [test for test in tested if test.family == name and _is_complete(test)]:
                _give_bands(many, _score(many))
    for test, adjusted, penalty in zip(tested, p_values, penalties, strict=True):
        test.p_adjusted, test.needed_n = adjusted, math.ceil(penalty / LEVEL - _ROUNDING) - 1
    give_unseen(tested, alternative, correction)


def give_unseen(family: Sequence[Test], alternative: str, correction: str) -> None:
    """Fill in how far from the null's mean each corrected test begins to reject, if no other of them does."""
    tested = [test for test in family if test.needed_n]
    complete = [test for test in tested if correction == "max-z" and _is_complete(test)]
    reaches: dict[int, float] = {}
    if complete:
        scores = _score(complete)
        critical = max_z.critical(scores.toward(alternative), 1 / ((complete[0].needed_n or 0) + 1))
        reaches = {id(test): critical * scale for test, scale in zip(complete, scores.scale.tolist(), strict=True)}
    for test in tested:
        if test.mean is None or not test.sd or test.too_few:
            continue
        if id(test) not in reaches:
            ordered = sorted(value for value in test.sample.values if value is not None)
            rank = (test.n + 1) // ((test.needed_n or 0) + 1)
            reaches[id(test)] = max(test.mean - ordered[rank - 1], ordered[-rank] - test.mean)
        test.unseen = finite(reaches[id(test)])


def _is_complete(test: Test) -> bool:
    """Return whether the quantity is defined on every null graph."""
    return test.n == len(test.sample.values)


def _by_max_z(tested: Sequence[Test], alternative: str) -> tuple[list[float], list[float]]:
    """Return the p-values adjusted by max-z, and the factor by which each was multiplied.

    Scores can be compared only where every graph has one. A value that is undefined on some null graphs gets
    Bonferroni's share of the level instead, and the rest share what is left.
    """
    sides = 2 if alternative == "two-sided" else 1
    p_values = [min(1.0, (test.p or 1) * len(tested)) for test in tested]
    penalties = [float(sides * len(tested))] * len(tested)
    if places := [k for k, test in enumerate(tested) if _is_complete(test)]:
        complete, factor = [tested[k] for k in places], len(tested) / len(places)
        scores = _score(complete)
        _give_bands(complete, scores, LEVEL / factor)
        adjusted = max_z.adjusted(scores.toward(alternative)).tolist()
        for k, test, p, z in zip(places, complete, adjusted, scores.signed[0].tolist(), strict=True):
            p_values[k], penalties[k] = min(1.0, p * factor), factor
            test.higher = z > 0 if z else test.higher
    return p_values, penalties


def _score(tested: Sequence[Test]) -> max_z.Scores:
    """Score every graph. In a family of several networks, their null graphs of the same number go together."""
    n = min(len(test.sample.values) for test in tested)
    values = np.array([[test.observed, *test.sample.values[:n]] for test in tested], dtype=float).T
    return max_z.score(values, np.array([bool(test.family) for test in tested]))


def _give_bands(tested: Sequence[Test], scores: max_z.Scores, level: float = LEVEL) -> None:
    """Fill in the simultaneous band of each test that is one of a metric's many values."""
    reach = max_z.critical(np.abs(scores.signed), level)
    for test, centre, scale in zip(tested, scores.centre.tolist(), scores.scale.tolist(), strict=True):
        if test.family and test.mean is not None and math.isfinite(reach):
            test.band = centre - reach * scale, centre + reach * scale
