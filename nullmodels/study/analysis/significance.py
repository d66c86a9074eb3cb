"""Monte Carlo tests, and corrections for making several."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import TypeAlias

import numpy as np

from nullmodels.errors import grouped
from nullmodels.graph import Array
from nullmodels.metrics.subject import Values, finite
from nullmodels.study.analysis import max_z
from nullmodels.study.records import LEVEL, Run, Test

ALTERNATIVES = ("two-sided", "greater", "less")
CORRECTIONS = ("holm", "max-z", "bh", "none")
FAMILIES = ("network", "study")
_TIE = 1e-11  # values this close, relative to their size, differ by rounding alone

Family: TypeAlias = Sequence[tuple[Test, Values]]
"""Tests, each with its samples."""


def tail_probabilities(observed: float, null: Array) -> tuple[float, float]:
    """The one-sided p-values (k + 1) / (n + 1) for "greater" and for "less". Ties count against both."""
    with np.errstate(invalid="ignore"):
        gap = np.abs(null - observed)
    tied = (null == observed) | (np.isfinite(gap) & (gap <= _TIE * np.maximum(abs(observed), np.abs(null))))
    above, below = int(((null > observed) | tied).sum()), int(((null < observed) | tied).sum())
    return (above + 1) / (len(null) + 1), (below + 1) / (len(null) + 1)


def p_value(observed: float, null: Array, alternative: str) -> float:
    return _toward(alternative, *tail_probabilities(observed, null))


def _toward(alternative: str, greater: float, less: float) -> float:
    return {"greater": greater, "less": less, "two-sided": min(1.0, 2 * min(greater, less))}[alternative]


def compare_one(metric: str, observed: float | None, samples: Values, alternative: str, why_undefined: str) -> Test:
    """One metric against its null values, before any correction. An infinite value is ranked like any other."""
    null = np.array(samples, dtype=float)
    null = null[~np.isnan(null)]
    test, notes = Test(metric, observed, len(null)), []
    if observed is None or not len(null):
        test.note = f"undefined on {'the observed graph' if observed is None else 'every null graph'}: {why_undefined}"
    if len(null):
        _describe(test, null)
    if observed is None or not len(null):
        return test
    if len(null) < len(samples):
        notes.append(f"undefined on {len(samples) - len(null)} null graphs, which are left out: {why_undefined}")
    if test.mean is None or math.isinf(observed):
        where = "the observed graph" if math.isinf(observed) else f"{np.isinf(null).sum()} null graphs"
        notes.append(f"infinite on {where}, so it is ranked but has no z")
    else:
        test.deviation = test.mean - observed
        test.ratio = observed / test.mean if test.mean else None
        if test.sd:
            test.z = (observed - test.mean) / test.sd
        else:
            notes.append(f"z is undefined: {'the null graphs do not vary' if len(null) > 1 else 'one graph has no sd'}")
    greater, less = tail_probabilities(observed, null)
    test.p = _toward(alternative, greater, less)
    test.higher, test.tail = greater < less, min(greater, less)
    test.least_p = min(1.0, (2 if alternative == "two-sided" else 1) / (len(null) + 1))
    test.note = "; ".join(notes)
    return test


def _describe(test: Test, null: Array) -> None:
    ordered = np.sort(null)
    test.low, test.high = (_percentile(ordered, share) for share in (0.025, 0.975))
    if math.isinf(ordered[0]) or math.isinf(ordered[-1]):
        return
    constant = ordered[-1] - ordered[0] <= _TIE * max(-ordered[0], ordered[-1])
    test.mean = float(null[0]) if constant else math.fsum(null.tolist()) / len(null)
    if len(null) > 1:
        test.sd = 0.0 if constant else math.hypot(*(null - test.mean).tolist()) / math.sqrt(len(null) - 1)
        test.se = test.sd / math.sqrt(len(null))


def _percentile(ordered: Array, share: float) -> float:
    """As numpy's, which gives NaN beside an infinite value."""
    place = share * (len(ordered) - 1)
    low, high, part = float(ordered[math.floor(place)]), float(ordered[math.ceil(place)]), place % 1
    if math.isinf(low) or math.isinf(high):
        return low if math.isinf(low) else high
    return low + (high - low) * part if part < 0.5 else high - (high - low) * (1 - part)


def withhold(test: Test, note: str = "fixed by the null, so not tested") -> None:
    """A metric that the null fixes is shown and not tested."""
    if test.observed is not None:
        test.fixed, test.note = True, note
    test.z = test.p = test.least_p = None


def adjust(p_values: Sequence[float], correction: str) -> list[float]:
    p, count = np.array(p_values, dtype=float), len(p_values)
    order = np.argsort(p, kind="stable")
    if correction == "holm":
        p[order] = np.maximum.accumulate(p[order] * np.arange(count, 0, -1))
    elif correction == "bh":
        p[order] = np.minimum.accumulate((p[order] * count / np.arange(1, count + 1))[::-1])[::-1]
    return np.minimum(p, 1.0).tolist()


def correct(family: Family, alternative: str, correction: str) -> None:
    """Fill in the adjusted p of each test that has a p."""
    tested = [(test, samples) for test, samples in family if test.p is not None]
    if not tested:
        return
    sides = 2 if alternative == "two-sided" else 1
    if correction == "max-z":
        p_values, penalties = _by_max_z(tested, alternative)
    else:
        p_values = adjust([test.p or 1 for test, _ in tested], correction)
        penalties = [sides * (1 if correction == "none" else len(tested))] * len(tested)
        for name in {test.family for test, _ in tested} - {""}:
            if many := [(test, samples) for test, samples in tested if test.family == name and test.n == len(samples)]:
                _give_bands(many, _score(many))
    for (test, _), adjusted, penalty in zip(tested, p_values, penalties, strict=True):
        test.p_adjusted, test.needed_n = adjusted, math.ceil(penalty / LEVEL - _TIE) - 1
    give_unseen(tested, alternative, correction)


def give_unseen(family: Family, alternative: str, correction: str) -> None:
    """Fill in how far from the null's mean each corrected test begins to reject, if no other of them does."""
    tested = [(test, samples) for test, samples in family if test.needed_n]
    whole = [(test, samples) for test, samples in tested if correction == "max-z" and test.n == len(samples)]
    reaches: dict[int, float] = {}
    if whole:
        scores = _score(whole)
        critical = max_z.critical(scores.toward(alternative), 1 / ((whole[0][0].needed_n or 0) + 1))
        reaches = {id(test): critical * scale for (test, _), scale in zip(whole, scores.scale.tolist(), strict=True)}
    for test, samples in tested:
        if test.mean is None or not test.sd or test.too_few:
            continue
        if id(test) not in reaches:
            ordered, rank = sorted(x for x in samples if x is not None), (test.n + 1) // ((test.needed_n or 0) + 1)
            reaches[id(test)] = max(test.mean - ordered[rank - 1], ordered[-rank] - test.mean)
        test.unseen = finite(reaches[id(test)])


def families(runs: Iterable[Run], family: str) -> Iterable[Family]:
    """The tests that are corrected together."""
    pairs = ((run, test) for run in runs for test in run.tests)
    return grouped(
        ((run.null, run.network if family == "network" else ""), (test, run.samples[test.metric]))
        for run, test in pairs
    ).values()


def _by_max_z(tested: Family, alternative: str) -> tuple[list[float], list[float]]:
    """The adjusted p-values, and by what each was multiplied.

    Scores can be set against each other only where every graph has one. A value that is undefined on some null graphs
    gets Bonferroni's share of the level instead, and the rest share what is left.
    """
    sides = 2 if alternative == "two-sided" else 1
    p_values, penalties = (
        [min(1.0, (test.p or 1) * len(tested)) for test, _ in tested],
        [sides * len(tested) * 1.0] * len(tested),
    )
    places = [k for k, (test, samples) in enumerate(tested) if test.n == len(samples)]
    if places:
        whole, factor = [tested[k] for k in places], len(tested) / len(places)
        scores = _score(whole)
        _give_bands(whole, scores, LEVEL / factor)
        adjusted = max_z.adjusted(scores.toward(alternative)).tolist()
        for k, (test, _), p, z in zip(places, whole, adjusted, scores.signed[0].tolist(), strict=True):
            p_values[k], penalties[k], test.higher = min(1.0, p * factor), factor, z > 0 if z else test.higher
    return p_values, penalties


def _score(tested: Family) -> max_z.Scores:
    """Over several networks, each one's k-th null graph goes with the others'."""
    n = min(len(samples) for _, samples in tested)
    values = np.array([[test.observed, *samples[:n]] for test, samples in tested], dtype=float).T
    return max_z.score(values, np.array([bool(test.family) for test, _ in tested]))


def _give_bands(tested: Family, scores: max_z.Scores, level: float = LEVEL) -> None:
    reach = max_z.critical(np.abs(scores.signed), level)
    for (test, _), centre, scale in zip(tested, scores.centre.tolist(), scores.scale.tolist(), strict=True):
        if test.family and test.mean is not None and math.isfinite(reach):
            test.band = centre - reach * scale, centre + reach * scale
