"""What a walk that has not mixed still shows of each single metric. docs/validity.md tries it against longer walks."""

from __future__ import annotations

import math

import numpy as np

from nullmodels.study.records import Agreement, Run, Test

_MARGIN = 2  # times the range among the walks
_DOUBLINGS = 5  # a walk drifts toward the observed value if it would be there after so many, at the pace of its last
_MOST_SDS, _MOST_ERRORS = 4.0, 3.0


def have_settled(run: Run, tests: list[Test]) -> bool:
    """Whether all the walks agree on a metric, and none is still moving in it."""
    watched = [(test, each) for test in tests if (each := _watched(run, test))]
    return bool(watched) and all(_is_still(test, each) for test, each in watched)


def range_beside(run: Run, test: Test) -> tuple[float, float] | None:
    """The range of the walks, if they all lie far to one side of the observed value and none drifts toward it."""
    watched = _watched(run, test)
    if not watched or test.observed is None:
        return None
    levels = np.array([watched.replicates, *watched.ends], dtype=float)
    gaps = (levels - test.observed) * np.sign(levels[0] - test.observed)
    neared = (np.array(watched.halfways, dtype=float) - levels[1:]) * np.sign(levels[0] - test.observed)
    far = gaps.min() > _MARGIN * np.ptp(levels) and (_DOUBLINGS * neared < gaps[1:]).all()
    return (float(levels.min()), float(levels.max())) if far else None


def _watched(run: Run, test: Test) -> Agreement | None:
    if not run.mixing or run.mixing.cause == "stuck":
        return None
    found = next((each for each in run.mixing.agreements if each.name == test.metric and each.ends), None)
    return found if found and np.isfinite(np.array(found.ends + found.halfways, dtype=float)).all() else None


def _is_still(test: Test, watched: Agreement) -> bool:
    ends, halfways = np.array(watched.ends, dtype=float), np.array(watched.halfways, dtype=float)
    spread = (test.sd or 0) + 1e-9 * abs(watched.replicates) + (0.25 if (ends == ends.round()).all() else 0)
    near = np.abs(ends - watched.replicates).max() <= _MOST_SDS * spread
    return bool(
        watched.agrees and near and abs((ends - halfways).mean()) <= _MOST_ERRORS * spread * math.sqrt(2 / len(ends))
    )
