"""The nulls that sample uniformly among the graphs whose clustering is close to the observed value.

The clustering is held in a cell, which is a narrow interval of a fixed grid. See `nullmodels.nulls.walks.held`.
"""

from __future__ import annotations

from collections.abc import Sequence, Set
from dataclasses import dataclass

import numpy as np

from nullmodels.graph import Graph
from nullmodels.kernels.walks.chain import Chain
from nullmodels.kernels.walks.climb import Goal
from nullmodels.kernels.walks.proposals import moves_for
from nullmodels.kernels.walks.tilt import ENDLESS, Stay, Tilt
from nullmodels.kernels.walks.tilted import walk_tilted
from nullmodels.metrics.costs import NS, Size
from nullmodels.nulls.clustering.measures import (
    SHARED,
    ClusteringNull,
    Measure,
    Rho,
    check_rho_is_used,
    clustering,
    measure_option,
    rho_option,
)
from nullmodels.nulls.clustering.search import seek
from nullmodels.nulls.contract import Constraint, Sampler, Terms
from nullmodels.nulls.walks.held import HeldWalk
from nullmodels.nulls.walks.lengths import budget, default_length
from nullmodels.nulls.walks.swaps import SCHEME, SwapNull, Swaps, drawn_directly, is_direct
from nullmodels.nulls.walks.walker import Walker

_SHORTEST = 16
_CLIMB_LENGTH = 60  # The climb to a starting graph may always use this many proposals per edge.
# The numbers of hand-overs and of triangle-closing swaps in every 32 moves, keyed by whether joint degrees are kept.
_MOVES = {False: (4, 22), True: (0, 16)}


@dataclass(frozen=True, kw_only=True)
class CellNull(SwapNull, ClusteringNull):
    """A null that keeps degrees or joint degrees, and holds the clustering in the observed graph's cell."""

    measure: str = measure_option()
    rho: Rho = rho_option()

    needs_wiring = True
    kernels = "climb", "clustering"
    sparse_length = 150
    version = 2

    def __post_init__(self) -> None:
        super().__post_init__()
        check_rho_is_used(self.measure, self.rho)

    def constraints(self, kinds: Set[str]) -> tuple[Constraint, ...]:
        return *super().constraints(kinds), clustering(self.measure, self.rho)

    def attempt_cost(self, size: Size) -> float:
        by_degree = 4 if self.measure == SHARED else 10
        return (100 + by_degree * min(size.end_degree, 100)) * NS * size.sprawl

    def sampler(self, graph: Graph, rng: np.random.Generator, *, connected: bool, observed: bool) -> Sampler:
        measure = Measure.on(graph, self.measure, self.rho)
        value = measure.of(graph)
        walk = CellWalk(graph, connected, self.joint, measure, measure.cell_of(value))
        terms = Terms(walk.method(), [measure.target(value, walk.cells[0][:2])])
        if is_direct(graph, connected, self.joint):
            return drawn_directly(graph, terms.targets)
        return Walker(graph, rng, walk, terms, self.length_on(graph), default_length(graph, _SHORTEST))


class CellWalk(HeldWalk, Swaps):
    """A walk of swaps that holds a measure of clustering in one cell."""

    monitors = ("assortativity", "transitivity", "modularity_compiled")

    def __init__(self, graph: Graph, connected: bool, joint: bool, measure: Measure, cell: Tilt) -> None:
        Swaps.__init__(self, graph, connected, joint)
        HeldWalk.__init__(self, [cell])
        self.measure, self.moves = measure, moves_for(graph, *_MOVES[joint])

    def position(self, graph: Graph, rng: np.random.Generator) -> Chain:
        return self.measure.chain(graph, rng, connected=self.connected, joint=self.joint, counted=True)

    def start(self, rng: np.random.Generator, *, shuffled: bool) -> Graph | None:
        """Return a graph that has climbed to within a few triangles of the cell. The pilot's tilt does the rest."""
        graph = super().start(rng, shuffled=shuffled)
        if graph is None:
            return None
        goal = Goal(sum(self.cells[0][:2]) / 2, 2 * self.measure.stride, self.measure.triangle)
        chain = self.measure.chain(graph, rng, connected=self.connected, joint=self.joint)
        return seek(chain, goal, proposals=max(budget(graph), _CLIMB_LENGTH * graph.n_edges)).graph

    def stay(self, position: Chain, tilts: Sequence[Tilt], attempts: int, steps: int = ENDLESS) -> Stay:
        return walk_tilted(position, self.moves, tilts[0], attempts, steps)

    def sums(self, position: Chain) -> list[float]:
        return [position.tally.value]

    def method(self) -> str:
        moves = "plain and triangle-closing swaps" + (self.between or ", and hand-overs of single edges")
        return (
            f"Graphs were sampled uniformly from the {'connected ' if self.connected else ''}graphs whose "
            f"{self.measure.words} lies in the observed graph's cell of a fixed grid, at most one triangle's worth "
            f"wide. The walk was Metropolis–Hastings, with {moves}. It could leave the cell, and only its steps inside "
            f"were counted. {SCHEME}"
        )
