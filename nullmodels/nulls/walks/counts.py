"""The walk that the nulls for counts share. It moves single events between ties and keeps each node's total."""

from __future__ import annotations

import math
from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import ClassVar

import msgspec
import numpy as np

from nullmodels.errors import InputError
from nullmodels.graph import MOST_EVENTS, Graph
from nullmodels.kernels.graphs.connectivity import count_components
from nullmodels.kernels.starts.totals import Margins, corner_table
from nullmodels.kernels.walks.count_walk import CountChain, Law
from nullmodels.kernels.walks.tilt import ENDLESS, Stay, Tilt
from nullmodels.kinds import DIRECTED_OR_TWO_MODE
from nullmodels.metrics.base import Metric
from nullmodels.metrics.costs import NS, Size
from nullmodels.nulls.contract import DENSITY, Sampler, Target, Terms, WalkingNull
from nullmodels.nulls.walks.held import HeldWalk, cell_of
from nullmodels.nulls.walks.lengths import AUTO, Length, longest_walk, walk_length_option
from nullmodels.nulls.walks.swaps import SCHEME
from nullmodels.nulls.walks.walker import Walker

NUMBER_OF_TIES = msgspec.structs.replace(DENSITY, words="number of ties")
_SHUFFLE, _FEWEST_ATTEMPTS = 16, 2_000
# On large counts χ² falls by a steady factor in each sweep (one attempt per tie), and a pilot mistakes that decay for
# noise. This many attempts per tie, for each factor of e in the mean count, let the decay finish.
_DECAY = 7
_BUDGET = 3_000_000  # The most attempts in one walk. These moves cost more than swaps do.
_SPARE_TIES = 64  # A walk may have this many ties beyond the number that it holds.
_TIES_STRIDE = 0.6  # This is below 1 so that the walk soon returns to its cell, even from a very atypical graph.
_STEERING_SWEEPS = 200
_NEAR = 30  # A start that is within this many strides of each cell is left for the pilot to finish.


@dataclass(frozen=True, kw_only=True)
class CountNull(WalkingNull):
    """A null for counts, whose walk moves single events and keeps each node's total."""

    walk_length: Length | None = walk_length_option()

    fit = replace(DIRECTED_OR_TWO_MODE, needs=("weights",))
    reads = changes = ("ties", "weights")
    kernels = ("counts",)
    shortest: ClassVar[int] = _SHUFFLE  # The number of attempts per tie that a pilot begins with.

    @abstractmethod
    def walk(self, graph: Graph, rng: np.random.Generator, connected: bool) -> tuple[CountWalk, Terms]: ...

    def check(self, graph: Graph, metrics: Sequence[Metric], network: str) -> None:
        if graph.has_counts:
            return
        weights, remedy = graph.tie_weights, "Give the numbers of events that they were computed from, or"
        if len(fractions := weights[weights % 1 > 0]):
            fault = f"include fractions, such as {fractions[0]}"
        elif graph.weight_type:
            fault, remedy = "were not read as counts", "Set weight_type to counts (--weight-type counts), or"
        else:
            fault, remedy = f"add up to more than {MOST_EVENTS:.0e}", "For so many,"
        raise InputError(
            f"The null {self.name} moves single events, so it needs counts, and the weights of {network} {fault}. "
            f"{remedy} use the null gravity (--null gravity)."
        )

    def is_sole(self, graph: Graph) -> bool:
        return Margins.of(graph).is_sole

    def attempt_cost(self, size: Size) -> float:
        """Return roughly the seconds that one attempted move takes.

        A move that cuts two ties needs a search of about √n nodes to show that the graph is still connected.
        """
        return NS * (220 * size.sprawl + 7 * math.sqrt(size.nodes) * size.connected)

    def length_on(self, graph: Graph) -> Length:
        return self.walk_length or AUTO

    def longest_on(self, graph: Graph) -> float:
        length = self.length_on(graph)
        return longest_walk(self.ties_on(graph), _BUDGET) if isinstance(length, str) else length

    def sampler(self, graph: Graph, rng: np.random.Generator, *, connected: bool, observed: bool) -> Sampler:
        walk, terms = self.walk(graph, rng, connected)
        or_three = " or three" if graph.directed else ""
        or_disconnected = " or disconnected the graph" if connected else ""
        moves = (
            f"The walk was Metropolis–Hastings. It moved events from two ties{or_three} to the "
            f"cells that cross them, refusing any move that made a loop{or_disconnected}."
        )
        held = " It could leave what it held, and only its steps inside were counted." if walk.cells else ""
        terms = msgspec.structs.replace(terms, method=f"{terms.method} {moves}{held} {SCHEME}")
        decay = _DECAY * math.log(walk.margins.events / walk.size)
        shortest = math.ceil(max(self.shortest, _FEWEST_ATTEMPTS / walk.size, decay))
        return Walker(graph, rng, walk, terms, self.length_on(graph), shortest)


def independent_events(margins: Margins, connected: bool) -> Law:
    """Return the distribution of tables in which the ends of independent events are paired at random."""
    return Law(1.0, np.zeros(0), 1.0, *margins.rates(), 1.0, connected)


def ties_held(graph: Graph) -> tuple[list[Tilt], list[Target]]:
    """Return the cell and the target that hold the number of ties at its observed value."""
    cell = cell_of(graph.n_ties, 1.0, _TIES_STRIDE)
    return [cell], [Target("ties", graph.n_ties, cell[:2], grain=1.0, exact=True)]


class CountWalk(HeldWalk):
    """A walk over tables of counts that keeps each node's total.

    The first of its `cells` holds the number of ties, and the second holds Σ log w!. It may have both, only the first,
    or neither.
    """

    cap = 16  # This is high because a structured table stays out of the cells until it has lost its structure.

    def __init__(self, graph: Graph, law: Law, cells: Sequence[Tilt]) -> None:
        super().__init__(cells)
        self.like, self.law, self.margins, self.needs_tuning = graph, law, Margins.of(graph), bool(cells)
        self.size = graph.n_ties if cells else self.margins.most_ties
        self.monitors = ("weighted_clustering" if graph.sides is None else "assortativity", "weighted_modularity")

    def ties(self, graph: Graph) -> int:
        return self.size

    def longest(self, graph: Graph) -> int:
        return longest_walk(self.size, _BUDGET)

    def position(self, graph: Graph, rng: np.random.Generator) -> CountChain:
        return CountChain(graph, rng, self.law, max(self.size, 2 * graph.n_nodes) + _SPARE_TIES)

    def start(self, rng: np.random.Generator, *, shuffled: bool) -> Graph | None:
        """Return a table built by the north-west corner rule and steered toward the cells.

        If the graph must be connected, the moves join its components and never split one. The result is None if they do
        not join them all.
        """
        totals = self.margins.sent + self.margins.received
        order = rng.permutation(len(totals)) if shuffled else np.argsort(totals, kind="stable")
        chain = self.position(corner_table(self.margins, order, self.like), rng)
        tilts, sweep = [cell._replace(kink=0.0) for cell in self.cells], max(self.size, _FEWEST_ATTEMPTS // _SHUFFLE)
        if shuffled:
            chain.law = independent_events(self.margins, self.law.connected)
            chain.stay(tilts[:1], _SHUFFLE * sweep)
            chain = self.position(chain.graph(), rng)
        for _ in range(_STEERING_SWEEPS):
            graph = chain.graph()
            whole = not self.law.connected or count_components(graph) == 1
            if whole and all(abs(x - t.low) < _NEAR * t.stride for x, t in zip(self.sums(chain), tilts, strict=True)):
                break
            chain.stay(tilts, sweep)
        return graph if whole else None

    def stay(self, position: CountChain, tilts: Sequence[Tilt], attempts: int, steps: int = ENDLESS) -> Stay:
        return position.stay(tilts, attempts, steps)

    def sums(self, position: CountChain) -> list[float]:
        return position.sums[: len(self.cells)].tolist()
