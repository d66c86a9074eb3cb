"""Checking whether a walk has mixed, that is, forgotten where it began.

The walk must move, walks from independent starts must end where the replicates lie, and none may still be drifting.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping, Sequence

import numpy as np

from nullmodels.metrics.base import Values
from nullmodels.nulls.walks.pilots import KEPT, Trace
from nullmodels.study.records import Agreement, Drift, Mixing

# This is the chance that a walk which has mixed is said not to have. It is shared among the quantities.
_FALSE_ALARM = 0.001
_FEWEST = 2
# Null graphs may keep this share of the observed edges, beyond what graphs from independent starts keep.
_MOST_MEMORY = 0.1
# From one quarter of a walk to the next, a steady walk's mean changes with an sd of at most 0.85 null sds, whatever
# its memory. This is 3.5 times that.
_MOST_DRIFT = 3.0


def judge_mixing(
    watched: Mapping[str, tuple[Values, Values]],
    traces: list[Trace],
    null_values: Mapping[str, Values],
    acceptance: float | None,
    stuck: bool,
    kinds: Sequence[int] = (),
) -> Mixing:
    """Return the verdict on whether a walk has mixed, with its evidence.

    `watched` has the values of each quantity in the replicates, and at the ends of the walks from independent starts.
    `null_values` has the replicates' values of what the traces follow. `kinds` tells the shuffled starts from the
    orderly ones. Each kind must also agree by itself, because the two may lie on either side of a walk that has hardly
    moved.
    """
    groups = [[k for k, own in enumerate(kinds) if own == kind] for kind in sorted(set(kinds))]
    level, agreements = _FALSE_ALARM / max(1, len(watched)) / (1 + len(groups)), []
    for name, (replicates, ends) in watched.items():
        parts = [ends, *([ends[k] for k in group] for group in groups if name != KEPT)]
        if found := [each for part in parts if (each := agreement(name, replicates, part, level))]:
            agreements.append(next((each for each in found if not each.agrees), found[0]))
    mixing = Mixing("mixed", acceptance, sum(trace.independent for trace in traces), agreements, traces)
    mixing.drifts = drifts(traces, null_values)
    give_verdict(mixing, stuck)
    return mixing


def give_verdict(mixing: Mixing, stuck: bool) -> None:
    if stuck:
        mixing.verdict, mixing.cause = "not mixed", "stuck"
    elif not all(each.agrees for each in mixing.agreements):
        mixing.verdict, mixing.cause = "not mixed", "starts"
    elif mixing.drifts:
        mixing.verdict, mixing.cause = "not mixed", "drift"
    # If there is no acceptance rate, there was no walk to check.
    elif mixing.acceptance is not None and not mixing.agreements:
        mixing.verdict = "unchecked"


def agreement(name: str, replicates: Values, independent: Values, level: float) -> Agreement | None:
    """Compare the two means by Student's t-test, or return None if there are too few values.

    To disagree, counts such as the diameter must also differ by a whole unit.
    """
    a, b = _finite(replicates), _finite(independent)
    if min(len(a), len(b)) < _FEWEST:
        return None
    both, gap, freedom = np.concatenate([a, b]), abs(a.mean() - b.mean()), len(a) + len(b) - 2
    error = math.hypot(*(a - a.mean()), *(b - b.mean())) * math.sqrt((1 / len(a) + 1 / len(b)) / freedom)
    step = max(1e-9 * np.abs(both).max(), float((both == np.round(both)).all()), _least_gap(both))
    if name == KEPT:
        step = max(step, _MOST_MEMORY * (1 - b.mean()))
    differs = gap >= step * (1 - 1e-9) and (error == 0 or _two_tails(gap / error, freedom) < level)
    # If most replicates have one value, they are too skewed for Student's t alone.
    if name != KEPT and 2 * np.count_nonzero(a == np.median(a)) > len(a):
        differs = differs and 4 * np.count_nonzero((b < a.min()) | (b > a.max())) >= 3 * len(b)
    return Agreement(name, float(a.mean()), float(b.mean()), not differs)


def drifts(traces: Sequence[Trace], null_values: Mapping[str, Values], skip: Collection[str] = ()) -> list[Drift]:
    """Return the quantities whose mean over the walks moved between their third quarter and their last."""
    found = []
    for name, values in null_values.items():
        quarters = [_last_quarters(trace, name) for trace in traces]
        quarters = [pair for pair in quarters if min(map(len, pair)) >= _FEWEST]
        if name in skip or not quarters:
            continue
        before, after = np.mean([[part.mean() for part in pair] for pair in quarters], axis=0).tolist()
        within = math.sqrt(np.mean([part.var(ddof=1) for pair in quarters for part in pair]))
        null = _finite(values)
        spread = max(within, null.std(ddof=1) if len(null) >= _FEWEST else 0, 1e-9 * abs(after))
        if abs(after - before) > _MOST_DRIFT * spread / math.sqrt(len(quarters)):
            found.append(Drift(name, before, after))
    return found


def _last_quarters(trace: Trace, name: str) -> list[np.ndarray]:
    points = [
        (step / (trace.steps[-1] or 1), value) for step, value in zip(trace.steps, trace.monitors[name], strict=True)
    ]
    return [_finite([value for share, value in points if low < share - 1e-9 <= low + 0.25]) for low in (0.5, 0.75)]


def _finite(values: Values) -> np.ndarray:
    return np.array([value for value in values if value is not None and math.isfinite(value)])


def _least_gap(values: np.ndarray) -> float:
    """Return the least gap between two values, which is the unit of a quantity such as T where triangles are rare."""
    gaps = np.diff(np.unique(values))
    return float(gaps.min()) if len(gaps) else 0.0


def _two_tails(t: float, freedom: int) -> float:
    # Such a t is far from any level in use, and SciPy is slow to import.
    if t < 3:
        return 1.0
    from scipy.special import stdtr

    return float(2 * stdtr(freedom, -t))
