"""The state of a Markov chain of swaps on one graph."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from nullmodels.graph import Array, Graph
from nullmodels.kernels.graphs.connectivity import plant, replant
from nullmodels.kernels.graphs.wiring import Wiring, at, degree, freeze, wire
from nullmodels.kernels.jit import helper
from nullmodels.kernels.rng import below, stream
from nullmodels.kernels.slices import next_slice
from nullmodels.kernels.walks.partners import RHO, no_partners, start_partners
from nullmodels.kernels.walks.tally import no_tally, start_tally

ATTEMPTED, ACCEPTED = range(2)


class Peers(NamedTuple):
    """The slots of all nodes, grouped by the node's degree. The arrays are empty unless joint degrees are kept."""

    slots: Array
    start: Array  # where the group of each degree begins


class Chain:
    """A graph that swaps are changing, with the state that `walk`, `walk_tilted` and `climb` need.

    Parameters
    ----------
    graph
        The graph from which the chain starts. It must be connected if `connected` is set.
    measure
        The measure of clustering to follow, if any; `rho` is the parameter of shared partners.
    counted
        If true, keep count of the triangles on each edge, whatever the measure.
    joint
        If true, preserve the number of edges between each pair of degrees.
    """

    def __init__(
        self,
        graph: Graph,
        rng: np.random.Generator,
        *,
        connected: bool,
        measure: str = "",
        rho: float | None = RHO,
        counted: bool = False,
        joint: bool = False,
    ) -> None:
        self.labels = graph.labels
        self.wiring = wire(graph)
        self.tree = plant(self.wiring, connected)
        shared = measure == "shared_partners"
        self.partners = start_partners(graph, rho if shared else None) if shared or counted else no_partners()
        self.tally = start_tally(graph, measure, self.partners) if measure else no_tally()
        self.peers = _peers(graph) if joint else Peers(np.zeros(0, np.int32), np.zeros(0, np.int32))
        self.state = stream(rng)
        self.counts = np.zeros(2, dtype=np.int64)

    @property
    def attempted(self) -> int:
        return int(self.counts[ATTEMPTED])

    @property
    def accepted(self) -> int:
        return int(self.counts[ACCEPTED])

    def graph(self) -> Graph:
        return freeze(self.wiring.start, self.wiring.neighbour, self.labels)

    def run(self, attempts: int, step: Callable[[int, int], bool]) -> None:
        """Call ``step(attempts left, work allowed)`` until the attempts are used or it returns True.

        Each call must make at least one attempt. The spanning tree is rebuilt between calls.
        """
        last = self.attempted + attempts
        while self.attempted < last:
            if step(last - self.attempted, next_slice()):
                break
            if self.attempted < last:
                replant(self.wiring, self.tree)


def _peers(graph: Graph) -> Peers:
    degree_at = np.repeat(graph.degrees, graph.degrees)
    start = np.concatenate([[0], np.cumsum(np.bincount(degree_at))])
    return Peers(np.argsort(degree_at, kind="stable").astype(np.int32), start.astype(np.int32))


@helper
def partner(g: Wiring, peers: Peers, state: Array, s: int) -> int:
    """Return a random slot to swap with s.

    If joint degrees are kept, it leads to a node with the same degree as the owner of s.
    """
    if len(peers.slots) == 0:
        return below(state, len(g.neighbour))
    d = degree(g.start, at(g.neighbour, at(g.mate, s)))
    return at(g.mate, at(peers.slots, at(peers.start, d) + below(state, degree(peers.start, d))))


@helper
def effort(start: Array, nodes: tuple[int, int, int, int]) -> int:
    """Estimate the largest number of array reads that evaluating a swap among these nodes takes."""
    a, b, c, d = nodes
    return (degree(start, a) + degree(start, b) + degree(start, c) + degree(start, d)) >> 2
