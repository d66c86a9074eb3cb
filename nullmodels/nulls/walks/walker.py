"""Sampling by a reversible walk, in Besag and Clifford's scheme.

One walk leads from the observed graph to a midpoint, and each replicate is the end of an equally long walk from there.
The walk is reversible, so under the null the observed graph is related to the midpoint just as a replicate is. The
p-value is therefore valid however slowly the walk mixes.
"""

from __future__ import annotations

import math
import threading
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol

import numpy as np
from msgspec.structs import replace

from nullmodels.citations import Citation
from nullmodels.graph import Graph
from nullmodels.nulls.contract import Draw, Sampler, Terms
from nullmodels.nulls.walks import pilots
from nullmodels.nulls.walks.lengths import AUTO, Length, budget, longest_walk
from nullmodels.nulls.walks.pilots import Advice, Pilot, Trace, Tuning

BESAG_AND_CLIFFORD = Citation(
    "besag1989",
    "J. Besag and P. Clifford",
    "Generalized Monte Carlo significance tests",
    1989,
    "Biometrika",
    "76",
    "633–642",
)
_TRACE_POINTS = 10  # The number of points on each half of the trace that starts at the observed graph.
_NO_BUDGET = 'The option effort changed nothing here, since only a walk_length of "auto" has a budget.'


class Position(Protocol):
    """The current state of a walk: a graph that the moves change in place, and the counts of those moves."""

    @property
    def attempted(self) -> int: ...

    @property
    def accepted(self) -> int: ...

    def graph(self) -> Graph: ...


@dataclass
class Walked:
    """The result of a walk, with the graphs at evenly spaced stops along it. The last graph is the end of the walk."""

    graphs: list[Graph] = field(default_factory=list)
    attempted: int = 0
    accepted: int = 0
    reached: Sequence[float] = ()
    """The final values of the sums that the walk holds."""


class Walk(ABC):
    """A set of reversible moves that preserve the null's distribution. `Walker` turns them into a valid test."""

    monitors: tuple[str, ...] = ("assortativity", "transitivity")
    """The metrics that are recorded along the walk to show whether it has mixed."""
    needs_tuning = False

    @abstractmethod
    def start(self, rng: np.random.Generator, *, shuffled: bool) -> Graph | None:
        """Return a graph that meets the constraints and is otherwise independent of the observed wiring.

        The result is None if no such graph was found. Unless `shuffled` is true, the graph should be as orderly as
        possible, so that the two kinds of start lie far apart.
        """

    @abstractmethod
    def position(self, graph: Graph, rng: np.random.Generator) -> Position: ...

    def ties(self, graph: Graph) -> int:
        """Return the number of ties by which a walk's length is multiplied to give its number of attempts.

        The result may depend only on what the null keeps.
        """
        return graph.n_ties

    def longest(self, graph: Graph) -> int:
        """Return the greatest length that a pilot may try. It may depend only on what the null keeps."""
        return longest_walk(graph.n_ties, budget(graph))

    def advance(self, position: Any, attempts: int) -> None:
        """Attempt this many moves. A walk that holds sums implements `stay` instead."""
        raise NotImplementedError

    def walk(self, graph: Graph, rng: np.random.Generator, attempts: int, stops: int = 1) -> Walked:
        position, graphs = self.position(graph, rng), []
        for stop in range(1, stops + 1):
            self.advance(position, attempts * stop // stops - position.attempted)
            graphs.append(position.graph())
        return Walked(graphs, position.attempted, position.accepted)

    def explore(
        self, graph: Graph, rng: np.random.Generator, marks: Iterable[int]
    ) -> Iterator[tuple[Graph, Tuning | None]]:
        """Yield a pilot's graph after each number of attempts in `marks`, with the tuning that `tune` needs.

        The tuning is None while the graph breaks a constraint.
        """
        position = self.position(graph, rng)
        for mark in marks:
            self.advance(position, mark - position.attempted)
            yield position.graph(), Tuning()

    def tune(self, tunings: Sequence[Tuning]) -> None:  # noqa: B027
        """Adopt the settings that the pilots found."""


class Walker(Sampler):
    """A sampler that draws each null graph by a walk from a shared midpoint.

    If the length is ``"auto"``, pilots (see `pilots`) choose one of `shortest` or more. Their walks also show whether
    the walk mixed.
    """

    def __init__(
        self, graph: Graph, rng: np.random.Generator, walk: Walk, terms: Terms, length: Length, shortest: float
    ) -> None:
        self.observed, self.walk, self.monitors = graph, walk, walk.monitors
        self.automatic = length == AUTO
        self.ties = walk.ties(graph)
        self._lengths = (shortest, walk.longest(graph)) if isinstance(length, str) else (length, length)
        self.needs_pilots, self.terms = self.automatic or walk.needs_tuning, terms
        self.allow(1)
        self._midpoint: Graph | None = None
        self._midpoint_seed, self._midpoint_lock = rng.integers(1 << 63, size=4), threading.Lock()

    def allow(self, effort: float) -> None:
        """Multiply the pilots' budget by `effort`. This must be called before they run."""
        shortest, longest = self._lengths
        self.longest = max(1, longest * effort) if self.automatic else longest
        self.shortest = min(shortest, self.longest)
        notes = [] if self.automatic or effort == 1 else [_NO_BUDGET]
        self.terms = replace(self.terms, walk_length=self.shortest, notes=[*self.terms.notes, *notes])

    @property
    def attempts(self) -> int:
        return math.ceil((self.terms.walk_length or 0) * self.ties)

    def pilot(self, rng: np.random.Generator) -> Pilot:
        starts = [self.walk.start(rng, shuffled=shuffled) for shuffled in (True, False)]
        found = [start for start in starts if start is not None]
        return pilots.run_pilot(
            found, self.walk.explore, self.monitors, self.observed, self.ties, rng, self.shortest, self.longest
        )

    def tune(self, advice: Sequence[Advice]) -> None:
        self.walk.tune([tuning for each in advice for tuning in each.tunings])
        if self.automatic:
            length = pilots.chosen_length(advice)
            settled = all(each.settled for each in advice) and self.longest >= self._lengths[0]
            method = (
                f"{self.terms.method} The walk's length was chosen by a pilot that saw only what the null keeps: walks "
                "from independent starts were doubled until they agreed and no longer drifted, or a budget was spent."
            )
            spent = f"The pilot spent its budget, of {self.longest:g} attempts per edge, before its walks settled."
            self.terms = replace(self.terms, method=method, walk_length=length, if_unmixed="" if settled else spent)

    def draw(self, rng: np.random.Generator) -> Draw:
        walked = self.walk.walk(self._reach_midpoint(), rng, self.attempts)
        return Draw(walked.graphs[-1], walked.reached, acceptance=walked.accepted / max(1, walked.attempted))

    def trace(self, rng: np.random.Generator) -> Trace:
        """Return the trace of a walk from the observed graph that is as long as the path to a replicate."""
        graphs = [self.observed]
        for _ in range(2):
            graphs += self.walk.walk(graphs[-1], rng, self.attempts, _TRACE_POINTS).graphs
        steps = np.linspace(0, 2 * (self.terms.walk_length or 0), len(graphs)).tolist()
        trace = pilots.new_trace(self.monitors, independent=False)
        for step, graph in zip(steps, graphs, strict=True):
            trace.add(step, graph, self.observed, rng)
        return trace

    def _reach_midpoint(self) -> Graph:
        with self._midpoint_lock:
            if self._midpoint is None:
                rng = np.random.default_rng(self._midpoint_seed)
                self._midpoint = self.walk.walk(self.observed, rng, self.attempts).graphs[-1]
            return self._midpoint
