"""The walk that holds one or more sums, such as the number of triangles, near their observed values.

The range of each sum is divided by a fixed grid into narrow intervals, called cells, and the sum is held in the cell of
the observed graph. A walk that is confined to a narrow cell hardly moves. This one leaves the cell and comes back, and
only the attempts that end inside count as steps. A reversible chain that is observed only on a subset of its states is
reversible on that subset.

A tilt is the weight on the values of a sum that draws the walk back to the cell. It measures distance in strides, where
a stride is roughly what one move adds to the sum. Its pull cancels the drift toward the side where graphs are more
numerous. `Tilt` gives the formula.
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

_GRID_OFFSET = 0.500001  # This keeps the walls of the cells off the simple fractions that small graphs give.
_WIDE, _NARROW = (8.0, 0.0), (2.0, 2.0)  # The variance and the kink of the wide tilt and of the narrow one.
_NARROW_SHARE = 0.05  # The share of a walk that is taken under the narrow tilt, at each of its ends.
_FEWEST_ATTEMPTS = 1_000  # A shorter stretch of a pilot's walk is too short to learn from.
_MOST_PULL = 25.0
_RECALLED = 8  # The tuning is averaged over this many of the latest stretches of a pilot's walk.
_RAREST = 1e-3  # The wide tilt is not used if it keeps the walk in the cell less often than this.


def cell_of(value: float, width: float, stride: float) -> Tilt:
    """Return the cell of a fixed grid that contains `value`.

    A band centred on the value would make the observed graph special, and the test would not be valid.
    """
    nearest = math.floor(value / width + _GRID_OFFSET)
    walls = [(k - _GRID_OFFSET) * width for k in range(nearest - 1, nearest + 3)]
    return Tilt(max(wall for wall in walls if wall <= value), min(wall for wall in walls if wall > value), stride)


class Leg(NamedTuple):
    """A part of a walk during which the tilts do not change."""

    tilts: Sequence[Tilt]
    share: float  # The leg's share of the walk's attempts.
    inside: float  # The share of attempts that ended in the cell when the pilot used these tilts.


class HeldWalk(Walk):
    """A walk that holds sums in their cells, in three legs: under a narrow tilt, a wide one and the narrow one again.

    Each leg takes a fixed number of steps in the cell. The wide tilt mixes faster, but from a very atypical graph an
    excursion under it may not come back. A leg that reaches its cap of attempts is therefore undone, and the narrow
    legs ensure that the walk still moves. A path takes as many attempts backwards as forwards, and the order of the
    legs is symmetric, so the whole walk stays reversible.

    The graphs that `start` returns need only lie within a few strides of the cells.
    """

    needs_tuning = True
    cap = 4  # A leg is undone once it has used this many times its expected number of attempts.

    def __init__(self, cells: Sequence[Tilt]) -> None:
        self.cells, self.legs = cells, [Leg(cells, 1.0, 1.0)]

    @abstractmethod
    def stay(self, position: Any, tilts: Sequence[Tilt], attempts: int, steps: int = ENDLESS) -> Stay:
        """Move under the product of the tilts until `steps` attempts have ended in all the cells, or none is left."""

    @abstractmethod
    def sums(self, position: Any) -> list[float]: ...

    def explore(
        self, graph: Graph, rng: np.random.Generator, marks: Iterable[int]
    ) -> Iterator[tuple[Graph, Tuning | None]]:
        """Yield a pilot's graph and tuning at each mark, adjusting the pulls to centre the walk on the cell.

        The walk runs mostly under the wide tilt. The tuning is None if the walk could not get back into the cell.
        """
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
        """Set the legs from the pilots' median tuning. If no pilot reached the cell, the walk stays confined to it."""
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
        """Walk one leg, and return the graph at each of the `marks` and the number of attempts used.

        The marks are numbers of steps. The graphs are None if the leg used `cap` attempts before it finished.
        """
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
    """Return the share of attempts that ended in the cell during the latest stays."""
    return sum(stay.steps for stay in stays[-_RECALLED:]) / sum(stay.attempts for stay in stays[-_RECALLED:])


def _recentred(pulls: list[float], stay: Stay) -> list[float]:
    """Return the pulls after one adjustment toward mean offsets of zero.

    At an extreme value of a sum no pull gives that mean, so a walk that seldom leaves the cell has its pulls weakened.
    """
    squares = np.clip(stay.squares or _WIDE[0], _NARROW[0], _WIDE[0])
    step = np.clip(pulls, -1, 1) if stay.steps > 0.6 * stay.attempts else np.divide(stay.offsets, squares)
    return np.clip(pulls - np.clip(step, -5, 5), -_MOST_PULL, _MOST_PULL).tolist()
