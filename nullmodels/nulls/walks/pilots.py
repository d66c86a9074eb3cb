"""Pilots, the trial runs that choose the length and the tuning of a walk before any null graph is drawn.

A pilot takes two walks from independent starts, and doubles their length until they agree and stop drifting. Whatever
it decides depends only on the constraints and the seed. It never depends on the observed wiring, which would invalidate
the test, or on the clock.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np
from msgspec import Struct

from nullmodels.graph import Graph
from nullmodels.metrics import METRICS
from nullmodels.metrics.base import Finite, MeasuredGraph, Values, finite

PILOTS = 2
KEPT = "edges_kept"
"""The name of the share of observed ties that remain, which is recorded along every walk beside its monitors."""
_WINDOW = 8  # The number of points that are recorded in each doubling of the length.
_EARLY = (1 / 256, 1 / 64, 1 / 16, 1 / 8, 1 / 4)
# These limits are in standard deviations within a window. Each is about three standard errors if successive points are
# independent.
_MOST_DRIFT, _MOST_GAP = 1.15, 1.5
_HOPELESS = 4  # A pilot is hopeless if it exceeds those limits by more than this factor.
_SAVING = 8  # The length is divided by this if every pilot is hopeless.


class Trace(Struct):
    """A record of one walk: the attempts per tie so far at each point, and the monitored values there."""

    independent: bool
    steps: list[Finite]
    monitors: dict[str, Values]

    def add(self, step: float, graph: Graph, observed: Graph, rng: np.random.Generator) -> None:
        measured = MeasuredGraph(graph)
        self.steps.append(step)
        for name, values in self.monitors.items():
            values.append(share_kept(graph, observed) if name == KEPT else monitor(name, measured, rng))


class Tuning(Struct):
    """The settings that a pilot found for a walk that holds sums in cells.

    `pulls` has the pull of the tilt on each sum. `wide` and `narrow` are the shares of attempts that ended in the cells
    under the wide and the narrow tilt. The module `held` explains these terms.
    """

    pulls: list[float] = []
    wide: float = 1.0
    narrow: float = 1.0


class Advice(Struct):
    """The conclusion of one pilot.

    `length` is the number of attempts per tie at which the pilot stopped. `settled` is true if its walks had converged
    by then, and `hopeless` is true if they were still far from converging.
    """

    length: float
    settled: bool
    hopeless: bool
    tunings: list[Tuning]


class Pilot(NamedTuple):
    """The outcome of one pilot: its advice, and the trace and final graph of each walk that met the constraints."""

    advice: Advice
    traces: list[Trace]
    ends: list[Graph]
    halfways: list[Graph]
    """The graph halfway along each walk if they did not settle, which shows where each metric is heading."""


Explore: TypeAlias = Callable[[Graph, np.random.Generator, Iterable[int]], Iterator[tuple[Graph, Tuning | None]]]


def new_trace(monitors: Sequence[str], *, independent: bool) -> Trace:
    return Trace(independent, [], {name: [] for name in (*monitors, KEPT)})


def run_pilot(
    starts: Sequence[Graph],
    explore: Explore,
    monitors: Sequence[str],
    observed: Graph,
    ties: int,
    rng: np.random.Generator,
    shortest: float,
    longest: float,
) -> Pilot:
    """Run one pilot, doubling the length from `shortest` until its walks settle or it reaches `longest`.

    Each walk goes twice the length under trial, which is as far as a replicate lies from the observed graph. `observed`
    is used only to record the share of its ties that remain, for the plots. It affects no decision.
    """
    doublings = math.floor(math.log2(longest / shortest))
    if shortest * 2**doublings < longest / 1.2:
        doublings += 1
    lengths = [min(longest, shortest * 2**k) for k in range(doublings + 1)]
    walls = [shortest / 2, shortest, *(2 * length for length in lengths)]
    steps = [2 * shortest * share for share in _EARLY]
    steps += [float(x) for k in range(len(walls) - 1) for x in np.linspace(walls[k], walls[k + 1], _WINDOW + 1)[1:]]
    walks = [explore(start, rng, (math.ceil(step * ties) for step in steps)) for start in starts]
    traces, ends, tunings = [new_trace(monitors, independent=True) for _ in starts], list(starts), {}
    for trace, start in zip(traces, starts, strict=True):
        trace.add(0.0, start, observed, rng)
    unrest, length, done = math.inf, shortest, 0
    middle, halfways = min(steps, key=lambda step: abs(step - lengths[-1])), list(starts)
    for stage, length in enumerate(lengths if starts else lengths[:1]):  # noqa: B007
        last = len(_EARLY) + (stage + 2) * _WINDOW
        for k, trace in enumerate(traces):
            for step in steps[done:last]:
                ends[k], tunings[k] = next(walks[k])
                trace.add(step, ends[k], observed, rng)
                if step == middle:
                    halfways[k] = ends[k]
        done = last
        arrived = bool(traces) and all(tunings.values())
        unrest = max((_unrest(traces, name) for name in monitors), default=0.0) if arrived else math.inf
        if unrest <= 1:
            break
    kept = {k: tuning for k, tuning in tunings.items() if tuning}
    hopeless = bool(starts) and shortest < longest and unrest > _HOPELESS
    advice = Advice(length, unrest <= 1, hopeless, list(kept.values()))
    return Pilot(advice, [traces[k] for k in kept], [ends[k] for k in kept], [halfways[k] for k in kept if unrest > 1])


def monitor(name: str, measured: MeasuredGraph, rng: np.random.Generator) -> float | None:
    return finite(METRICS[name].compute(measured, rng))  # type: ignore[arg-type]


def share_kept(graph: Graph, observed: Graph) -> float:
    """Return the share of the observed ties that `graph` has.

    If `observed` has weights, a tie that is lighter than the observed one counts in proportion to its weight.
    """
    own, theirs = graph.tie_keys, observed.tie_keys
    places = theirs.searchsorted(own).clip(max=len(theirs) - 1)
    shared = theirs[places] == own
    if observed.weights is None:
        return int(np.count_nonzero(shared)) / len(theirs)
    return float(np.minimum(graph.tie_weights / observed.tie_weights[places], 1)[shared].sum()) / len(theirs)


def _unrest(traces: Sequence[Trace], name: str) -> float:
    """Return how far the walks are from having settled, judged by one monitored quantity.

    The result is at most 1 if the quantity did not drift in the last doubling and both walks agree on it.
    """
    values = np.array([trace.monitors[name][-2 * _WINDOW :] for trace in traces], dtype=float)
    if not np.isfinite(values).all():
        return 0.0
    windows = values.reshape(len(traces), 2, _WINDOW)
    means = windows.mean(axis=2)
    spread = math.sqrt(windows.var(axis=2, ddof=1).mean()) + 1e-9 * np.abs(values).max()
    drift = abs((means[:, 1] - means[:, 0]).mean())
    worst = max(drift / _MOST_DRIFT / math.sqrt(2 / len(traces)), np.ptp(means[:, 1]) / _MOST_GAP)
    return float(worst / spread) if worst else 0.0


def chosen_length(advice: Sequence[Advice]) -> float:
    """Return the longest length that any pilot needed, or a fraction of it if all were far from settled.

    In that case the walk will not mix within the budget anyway, and its p-value is valid at any length.
    """
    length = max(each.length for each in advice)
    return math.ceil(length / _SAVING) if all(each.hopeless for each in advice) else length
