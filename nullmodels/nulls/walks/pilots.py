"""The pilot: two walks from independent starts, doubled in length until they agree and stop drifting.

Whatever it decides depends on the constraints and the seed alone: never on the observed wiring, which would spoil the
test, and never on the clock.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TypeAlias

import numpy as np

from nullmodels.graph import Array, Graph
from nullmodels.metrics import METRICS
from nullmodels.metrics.subject import Subject
from nullmodels.nulls.contract.sampler import Findings, Pilot, Trail

PILOTS = 2
_WINDOW = 8  # points on each doubling
_EARLY = (1 / 256, 1 / 64, 1 / 16, 1 / 8, 1 / 4)
# In standard deviations within a window. Each is about three standard errors, for walks that forget between points.
_MOST_DRIFT, _MOST_GAP = 1.15, 1.5
_HOPELESS = 4  # times those
_SAVING = 8

Scout: TypeAlias = Callable[[Graph, np.random.Generator, Iterable[int]], Iterator[tuple[Graph, Findings]]]


def fly(
    starts: Sequence[Graph],
    scout: Scout,
    monitors: Sequence[str],
    observed: Graph,
    rng: np.random.Generator,
    shortest: float,
    longest: float,
) -> Pilot:
    """Each walk goes twice the length under trial, as far as a replicate lies from the observed graph.

    Of `observed`, the share of edges kept is recorded for the plots. Nothing is decided by it.
    """
    doublings = math.floor(math.log2(longest / shortest))
    lengths = [min(longest, shortest * 2**k) for k in range(doublings + 1 + (shortest * 2**doublings < longest / 1.2))]
    walls = [shortest / 2, shortest, *(2 * length for length in lengths)]
    steps = [2 * shortest * share for share in _EARLY]
    steps += [float(x) for k in range(len(walls) - 1) for x in np.linspace(walls[k], walls[k + 1], _WINDOW + 1)[1:]]
    scouts = [scout(start, rng, (math.ceil(step * observed.n_ties) for step in steps)) for start in starts]
    trails = [Trail([0.0], [watch(start, monitors, observed, rng)], start) for start in starts]
    findings: list[Findings] = [{} for _ in starts]
    unrest, length, done = math.inf, shortest, 0
    for stage, length in enumerate(lengths if starts else lengths[:1]):  # noqa: B007
        last = len(_EARLY) + (stage + 2) * _WINDOW
        for k, trail in enumerate(trails):
            for step in steps[done:last]:
                trail.end, findings[k] = next(scouts[k])
                trail.steps.append(step)
                trail.monitors.append(watch(trail.end, monitors, observed, rng))
        done = last
        arrived = bool(trails) and all(found.get("arrived", True) for found in findings)
        unrest = max((_unrest(trails, name) for name in monitors), default=0.0) if arrived else math.inf
        if unrest <= 1:
            break
    kept = [k for k, found in enumerate(findings) if found.get("arrived", True)]
    verdict = {
        "length": length,
        "settled": unrest <= 1,
        "hopeless": bool(starts) and shortest < longest and unrest > _HOPELESS,
    }
    return Pilot({**verdict, "scouts": [findings[k] for k in kept]}, [trails[k] for k in kept])


def watch(graph: Graph, monitors: Sequence[str], observed: Graph, rng: np.random.Generator) -> dict[str, float]:
    subject = Subject(graph)
    seen = {name: METRICS[name].compute(subject, rng) for name in monitors}
    return {**seen, "edges_kept": share_kept(graph, observed)}  # type: ignore[dict-item]


def share_kept(graph: Graph, observed: Graph) -> float:
    """The share of the observed ties that `graph` has."""
    own, theirs = graph.tie_keys, observed.tie_keys
    return int(np.count_nonzero(theirs.take(theirs.searchsorted(own), mode="clip") == own)) / len(theirs)


def _unrest(trails: Sequence[Trail], name: str) -> float:
    """At most 1 if the last doubling left the quantity where it was, and at the same place in both walks."""
    values: Array = np.array([[point[name] for point in trail.monitors[-2 * _WINDOW :]] for trail in trails])
    if not np.isfinite(values).all():
        return 0.0
    windows = values.reshape(len(trails), 2, _WINDOW)
    means = windows.mean(axis=2)
    spread = math.sqrt(windows.var(axis=2, ddof=1).mean()) + 1e-9 * np.abs(values).max()
    drift = abs((means[:, 1] - means[:, 0]).mean())
    worst = max(drift / _MOST_DRIFT / math.sqrt(2 / len(trails)), np.ptp(means[:, 1]) / _MOST_GAP)
    return float(worst / spread) if worst else 0.0


def chosen_length(flown: Sequence[Findings]) -> float:
    """The longest that a pilot needed. Where the budget left all of them far from settled, the rest of it is saved.

    The walk will not mix either way, and its p is valid at any length.
    """
    length = max(pilot["length"] for pilot in flown)
    return math.ceil(length / _SAVING) if all(pilot["hopeless"] for pilot in flown) else length
