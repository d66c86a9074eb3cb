"""The walk that holds one or more sums, each in the observed graph's cell of a fixed grid.

A walk confined to a narrow cell hardly moves. This one leaves the cell and comes back, and only the steps that end
inside are counted. A reversible chain that is watched on a subset is reversible there.
"""

from __future__ import annotations

import math
import statistics
from abc import abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from nullmodels.graph import Graph
from nullmodels.kernels.walks.tilt import ENDLESS, Stay, Tilt
from nullmodels.nulls.walks.pilots import Tuning
from nullmodels.nulls.walks.walker import Position, Walk, Walked

_GRID_OFFSET = 0.500001  # keeps cell walls off the simple fractions that small graphs take
_WIDE, _NARROW = (8.0, 0.0), (2.0, 2.0)  # variance and kink
_NARROW_SHARE = 0.05  # of a walk, at each of its ends
_FEWEST_ATTEMPTS = 1_000  # to learn anything from
_MOST_PULL = 25.0
_RECALLED = 8  # stretches of a pilot's walk, in its tuning
_RAREST = 1e-3  # a weight that has the walk in the cell less often than this is not used


def cell_of(value: float, width: float, stride: float) -> Tilt:
    """The cell of a fixed grid that holds `value`. A band centred on it would make the observed graph special."""
    nearest = math.floor(value / width + _GRID_OFFSET)
    walls = [(k - _GRID_OFFSET) * width for k in range(nearest - 1, nearest + 3)]
    return Tilt(max(wall for wall in walls if wall <= value), min(wall for wall in walls if wall > value), stride)


class Leg(NamedTuple):
    tilts: Sequence[Tilt]
    share: float  # of the walk's attempts
    inside: float  # the share of its attempts that the pilot spent in the cell


class HeldWalk(Walk):
    """Three legs, each a fixed number of steps in the cell: under a narrow weight, a wide one, and the narrow one.

    The wide weight mixes faster. From a graph far from typical, though, an excursion under it may not come back. So a
    leg that reaches its cap of attempts is undone, and the narrow legs see to it that the walk still moves. A path
    takes as many attempts backwards as forwards, and the legs read the same both ways, so the whole stays reversible.
    Its starts need only lie within a few strides of the cells.
    """

    needs_tuning = True
    cap = 4  # a leg is undone once it has used this many times the attempts expected of it

    def __init__(self, cells: Sequence[Tilt]) -> None:
        self.cells, self.legs = cells, [Leg(cells, 1.0, 1.0)]

    @abstractmethod
    def stay(self, position: Any, tilts: Sequence[Tilt], attempts: int, steps: int = ENDLESS) -> Stay:
        """Move under the product of the tilts, until `steps` attempts have ended in all the cells or none is left."""

    @abstractmethod
    def sums(self, position: Any) -> list[float]: ...

    def explore(
        self, graph: Graph, rng: np.random.Generator, marks: Iterable[int]
    ) -> Iterator[tuple[Graph, Tuning | None]]:
        """Walk under the wide weight, and keep moving its pulls so that the walk is centred on the cell."""
        position, pulls, done = self.position(graph, rng), [0.0] * len(self.cells), 0
        wide, narrow, history = list[Stay](), list[Stay](), list[list[float]]()
        for mark in marks:
            attempts, done = max(_FEWEST_ATTEMPTS, mark - done), mark
            for _ in range(1 if wide else 6):
                stay = self.stay(position, self._tilts(pulls, _WIDE), attempts)
                pulls = _recentred(pulls, stay)
            wide.append(stay)
            history.append(pulls)
            narrow.append(self.stay(position, self._tilts(pulls, _NARROW), max(200, attempts // 32)))
            back = self.stay(position, self._tilts(pulls, _NARROW), attempts, steps=1)
            means = [statistics.fmean(own) for own in zip(*history[-_RECALLED:], strict=True)]
            yield position.graph(), Tuning(means, _inside(wide), _inside(narrow)) if back.steps else None

    def tune(self, tunings: Sequence[Tuning]) -> None:
        """If no pilot's walk reached the cell, this one stays shut in it."""
        if tunings:
            *pulls, wide, narrow = np.median([[*t.pulls, t.wide, t.narrow] for t in tunings], axis=0).tolist()
            ends = Leg(self._tilts(pulls, _NARROW), _NARROW_SHARE, max(narrow, wide, _RAREST))
            middle = Leg(self._tilts(pulls, _WIDE), 1 - 2 * _NARROW_SHARE, wide)
            self.legs = [ends, middle if wide >= _RAREST else ends._replace(share=middle.share), ends]

    def walk(self, graph: Graph, rng: np.random.Generator, attempts: int, stops: int = 1) -> Walked:
        position, walked, covered = self.position(graph, rng), Walked(), 0.0
        for leg in self.legs:
            steps, accepted = math.ceil(attempts * leg.share * leg.inside), position.accepted
            inner = [(k / stops - covered) / leg.share for k in range(1, stops)]
            marks = [*(math.ceil(steps * share) for share in inner if 0 < share <= 1), steps]
            graphs, used = self.walk_leg(position, leg.tilts, marks, math.ceil(self.cap * (steps + 20) / leg.inside))
            if graphs is None:
                position, graphs = self.position(graph, rng), [graph] * len(marks)
            else:
                walked.accepted += position.accepted - accepted
            graph = graphs.pop()
            walked.graphs += graphs
            walked.attempted, covered = walked.attempted + used, covered + leg.share
        walked.graphs.append(graph)
        walked.reached = self.sums(position)
        return walked

    def walk_leg(
        self, position: Position, tilts: Sequence[Tilt], marks: list[int], cap: int
    ) -> tuple[list[Graph] | None, int]:
        """The graphs at these numbers of steps, or None if the cap came first; and the attempts used."""
        graphs, steps, used = [], 0, 0
        for mark in marks:
            stay = self.stay(position, tilts, cap - used, mark - steps)
            steps, used = steps + stay.steps, used + stay.attempts
            if steps < mark:
                return None, used
            graphs.append(position.graph())
        return graphs, used

    def _tilts(self, pulls: Sequence[float], shape: tuple[float, float]) -> list[Tilt]:
        return [Tilt(*cell[:3], pull, *shape) for cell, pull in zip(self.cells, pulls, strict=True)]


def _inside(stays: list[Stay]) -> float:
    return sum(stay.steps for stay in stays[-_RECALLED:]) / sum(stay.attempts for stay in stays[-_RECALLED:])


def _recentred(pulls: list[float], stay: Stay) -> list[float]:
    """A step toward mean offsets of zero. At an extreme of a sum there is none, and the walk is let out more."""
    squares = np.clip(stay.squares or _WIDE[0], _NARROW[0], _WIDE[0])
    step = np.clip(pulls, -1, 1) if stay.steps > 0.6 * stay.attempts else np.divide(stay.offsets, squares)
    return np.clip(pulls - np.clip(step, -5, 5), -_MOST_PULL, _MOST_PULL).tolist()
