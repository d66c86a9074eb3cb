"""Deciding what a walk that has not mixed can still show about each single metric.

docs/method/validation.md checks these rules against longer walks.
"""

from __future__ import annotations

import math

import numpy as np

from nullmodels.graph import Array
from nullmodels.nulls.walks.pilots import KEPT
from nullmodels.study.records import Agreement, Run, Test

# The gap to the observed value must be this many times the range of the walks. The second is for a gap over `_FAR`.
_MARGIN, _NEAR_MARGIN = 2.0, 1.5
# A walk drifts toward the observed value if this many more doublings, at the pace of the last, would take it there.
_DOUBLINGS = 5
# These are in standard deviations of the null.
_FAR, _STRAY, _OUTLYING = 10.0, 4.0, 2.5
_MOST_ERRORS = 3.0


def have_settled(run: Run, tests: list[Test]) -> bool:
    """Return whether all the walks agree on a metric, and none is still moving in it."""
    watched = [(test, each) for test in tests if (each := _watched(run, test))]
    mixing = run.diagnostics.mixing
    remembers = mixing and any(each.name == KEPT and not each.agrees for each in mixing.agreements)
    # Graphs that are so like the network would seem to explain anything.
    if remembers and not any(test.significant for test in tests):
        return False
    return bool(watched) and all(_has_settled(test, each) for test, each in watched)


def range_beside(run: Run, test: Test) -> tuple[float, float] | None:
    """Return the range of the walks if all lie far to one side of the observed value and none drifts toward it."""
    watched = _watched(run, test)
    if not watched:
        return None
    levels, side = np.array([watched.replicates, *watched.ends]), -1 if test.higher else 1
    gaps, neared = (levels - test.observed) * side, (np.array(watched.halfways) - levels[1:]) * side
    margin = _NEAR_MARGIN if gaps.min() > _FAR * _spread(test, levels[1:]) else _MARGIN
    far = gaps.min() > margin * np.ptp(levels) and (_DOUBLINGS * neared < gaps[1:]).all()
    return (float(levels.min()), float(levels.max())) if far else None


def _watched(run: Run, test: Test) -> Agreement | None:
    mixing = run.diagnostics.mixing
    if not mixing or mixing.cause == "stuck":
        return None
    found = next((each for each in mixing.agreements if each.name == test.metric and each.ends), None)
    known = found and np.isfinite(np.array([test.observed, *found.ends, *found.halfways], dtype=float)).all()
    return found if known else None


def _has_settled(test: Test, watched: Agreement) -> bool:
    """Return whether the walks agree on one value and have stopped moving in it.

    Four walks can hide a gap of two sds, so their mean must also bear out what the test found.
    """
    ends, halfways = np.array(watched.ends), np.array(watched.halfways)
    spread = _spread(test, ends)
    together = watched.agrees and np.abs(ends - watched.replicates).max() <= _STRAY * spread
    still = abs((ends - halfways).mean()) <= _MOST_ERRORS * spread * math.sqrt(2 / len(ends))
    return bool(together and still and (abs(ends.mean() - test.observed) > _OUTLYING * spread) == test.significant)


def _spread(test: Test, ends: Array) -> float:
    """Return the null's standard deviation. A count has a quarter added to its variance, as in max-z."""
    return math.hypot(test.sd or 0, 0.5 if (ends == ends.round()).all() else 1e-9 * ends[0])
