"""The nulls that also keep clustering: uniform over the graphs in the observed graph's cell of a fixed grid."""

from __future__ import annotations

import math
import statistics
from collections.abc import Iterable, Iterator, Sequence, Set
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from nullmodels.graph import Graph
from nullmodels.kernels.graphs.wiring import freeze
from nullmodels.kernels.walks.chain import Chain
from nullmodels.kernels.walks.climb import Goal
from nullmodels.kernels.walks.partners import RHO
from nullmodels.kernels.walks.proposals import moves_for
from nullmodels.kernels.walks.tilted import Stay, Weight, walk_tilted
from nullmodels.nulls.clustering.measures import ClusteringNull, Measure, Rho, check_measure, clustering
from nullmodels.nulls.clustering.search import seek
from nullmodels.nulls.contract.constraints import Constraint
from nullmodels.nulls.contract.sampler import Sampler, Terms
from nullmodels.nulls.walks.lengths import budget, default_length
from nullmodels.nulls.walks.pilots import Tuning
from nullmodels.nulls.walks.swaps import SCHEME, Swaps, WalkingNull, drawn_directly, is_direct
from nullmodels.nulls.walks.walker import Walked, Walker

_SHORTEST = 16
_CLIMB_LENGTH = 60  # proposals an edge that the climb to a start may always take
_MOVES = {False: (4, 22), True: (0, 16)}  # hand-overs and closing swaps in 32, by whether joint degrees are kept
_WIDE, _NARROW, _SHUT = (8.0, 0.0), (2.0, 2.0), (1.0, 50.0)  # variance and kink
_NARROW_SHARE = 0.05  # of a walk, at each of its ends
_CAP = 4  # a leg is undone once it has used this many times the attempts expected of it
_FEWEST_ATTEMPTS = 1_000  # to learn anything from
_MOST_PULL = 25.0
_RECALLED = 8  # stretches of a scout's walk, in its findings
_RAREST = 1e-3  # a weight that has the walk in the cell less often than this is not used


@dataclass(frozen=True, kw_only=True)
class CellNull(WalkingNull, ClusteringNull):
    measure: str = "sv_transitivity"
    rho: Rho = RHO

    needs_wiring = True
    kernels = ("clustering",)
    sparse_length = 150
    version = 2

    def __post_init__(self) -> None:
        super().__post_init__()
        object.__setattr__(self, "rho", check_measure(self.measure, self.rho))

    def constraints(self, kinds: Set[str]) -> tuple[Constraint, ...]:
        return *super().constraints(kinds), clustering(self.measure, self.rho)

    def sampler(self, graph: Graph, rng: np.random.Generator, *, connected: bool, observed: bool) -> Sampler:
        measure = Measure.on(graph, self.measure, self.rho)
        value = measure.of(graph)
        walk = CellWalk(graph, connected, self.joint, measure, measure.cell_of(value))
        terms = Terms(walk.method(), [measure.target(value, walk.cell)])
        if is_direct(graph, connected, self.joint):
            return drawn_directly(graph, terms)
        return Walker(graph, rng, walk, terms, self.length_on(graph), default_length(graph, _SHORTEST))


class Leg(NamedTuple):
    weight: Weight
    share: float  # of the walk's attempts
    inside: float  # the share of its attempts that the pilot spent in the cell


class CellWalk(Swaps):
    """Three legs, each a fixed number of steps in the cell: under a narrow weight, a wide one, and the narrow one.

    The wide weight mixes faster. From a graph far from typical, though, an excursion under it may not come back. So a
    leg that reaches its cap of attempts is undone, and the narrow legs see to it that the walk still moves. A path
    takes as many attempts backwards as forwards, and the legs read the same both ways, so the whole stays reversible.
    """

    monitors = ("assortativity", "transitivity", "modularity_compiled")
    needs_tuning = True

    def __init__(self, graph: Graph, connected: bool, joint: bool, measure: Measure, cell: tuple[float, float]) -> None:
        super().__init__(graph, connected, joint)
        self.measure, self.cell = measure, cell
        self.moves = moves_for(graph, *_MOVES[joint])
        self.legs = [Leg(self._weight(0.0, _SHUT), 1.0, 1.0)]

    def position(self, graph: Graph, rng: np.random.Generator) -> Chain:
        return self.measure.chain(graph, rng, connected=self.connected, joint=self.joint, counted=True)

    def start(self, rng: np.random.Generator, *, shuffled: bool) -> Graph | None:
        """Climbed to within a few triangles of the cell. The scout's weight does the rest."""
        graph = super().start(rng, shuffled=shuffled)
        if graph is None:
            return None
        goal = Goal(sum(self.cell) / 2, 2 * self.measure.stride, self.measure.triangle)
        chain = self.measure.chain(graph, rng, connected=self.connected, joint=self.joint)
        return seek(chain, goal, proposals=max(budget(graph), _CLIMB_LENGTH * graph.n_edges)).graph

    def explore(
        self, graph: Graph, rng: np.random.Generator, marks: Iterable[int]
    ) -> Iterator[tuple[Graph, Tuning | None]]:
        """Walk under the wide weight, and keep moving its pull so that the walk is centred on the cell."""
        chain, pull, done = self.position(graph, rng), 0.0, 0
        stays: list[Stay] = []
        narrow: list[Stay] = []
        pulls: list[float] = []
        for mark in marks:
            attempts, done = max(_FEWEST_ATTEMPTS, mark - done), mark
            for _ in range(1 if stays else 6):
                stay = walk_tilted(chain, self.moves, self._weight(pull, _WIDE), attempts)
                pull = _recentred(pull, stay)
            stays.append(stay)
            pulls.append(pull)
            narrow.append(walk_tilted(chain, self.moves, self._weight(pull, _NARROW), max(200, attempts // 32)))
            back = walk_tilted(chain, self.moves, self._weight(pull, _NARROW), attempts, steps=1)
            tuning = Tuning([statistics.fmean(pulls[-_RECALLED:])], _inside(stays), _inside(narrow))
            yield chain.graph(), tuning if back.steps else None

    def tune(self, tunings: Sequence[Tuning]) -> None:
        """If no scout reached the cell, the walk stays shut in it."""
        if tunings:
            pull, wide, narrow = np.median([[*each.pulls, each.wide, each.narrow] for each in tunings], axis=0).tolist()
            ends = Leg(self._weight(pull, _NARROW), _NARROW_SHARE, max(narrow, wide, _RAREST))
            middle = Leg(self._weight(pull, _WIDE), 1 - 2 * _NARROW_SHARE, wide)
            self.legs = [ends, middle if wide >= _RAREST else ends._replace(share=middle.share), ends]

    def walk(self, graph: Graph, rng: np.random.Generator, attempts: int, stops: int = 1) -> Walked:
        chain, walked, covered = self.position(graph, rng), Walked(), 0.0
        for leg in self.legs:
            steps = math.ceil(attempts * leg.share * leg.inside)
            inner = [(k / stops - covered) / leg.share for k in range(1, stops)]
            marks = [math.ceil(steps * share) for share in inner if 0 < share <= 1]
            before, accepted = chain.wiring.neighbour.copy(), chain.accepted
            graphs, used = self.walk_leg(
                chain, leg.weight, [*marks, steps], math.ceil(_CAP * (steps + 20) / leg.inside)
            )
            if graphs is None:
                graph = freeze(graph.indptr, before, graph.labels)
                chain, graphs = self.position(graph, rng), [graph] * len(marks)
            else:
                walked.accepted += chain.accepted - accepted
            walked.graphs += graphs
            walked.attempted, covered = walked.attempted + used, covered + leg.share
        walked.graphs.append(chain.graph())
        walked.reached = [chain.tally.value]
        return walked

    def walk_leg(self, chain: Chain, weight: Weight, marks: list[int], cap: int) -> tuple[list[Graph] | None, int]:
        """The graphs at all but the last of these numbers of steps, or None if the cap came first; and the attempts."""
        graphs, steps, used = [], 0, 0
        for k, mark in enumerate(marks, 1):
            stay = walk_tilted(chain, self.moves, weight, cap - used, mark - steps)
            steps, used = steps + stay.steps, used + stay.attempts
            if steps < mark:
                return None, used
            if k < len(marks):
                graphs.append(chain.graph())
        return graphs, used

    def method(self) -> str:
        moves = "plain and triangle-closing swaps" + (self.between or ", and hand-overs of single edges")
        return (
            f"Graphs were sampled uniformly from the {'connected ' if self.connected else ''}graphs whose "
            f"{self.measure.words} lies in the observed graph's cell of a fixed grid, at most one triangle's worth "
            f"wide. The walk was Metropolis–Hastings, with {moves}. It could leave the cell, and only its steps inside "
            f"were counted. {SCHEME}"
        )

    def _weight(self, pull: float, shape: tuple[float, float]) -> Weight:
        return Weight(*self.cell, self.measure.stride, pull, *shape)


def _inside(stays: list[Stay]) -> float:
    return sum(stay.steps for stay in stays[-_RECALLED:]) / sum(stay.attempts for stay in stays[-_RECALLED:])


def _recentred(pull: float, stay: Stay) -> float:
    """A step toward a mean offset of zero. At an extreme of the measure there is none, and the walk is let out more."""
    step = float(np.clip(pull, -1, 1)) if stay.steps > 0.6 * stay.attempts else stay.offset / _WIDE[0]
    return float(np.clip(pull - np.clip(step, -5, 5), -_MOST_PULL, _MOST_PULL))
