"""The walk that keeps the degrees of a directed or two-mode graph, and optionally each node's mutual ties."""

from __future__ import annotations

import math
from functools import cached_property

import numpy as np

from nullmodels.graph import Array, Graph
from nullmodels.kernels.graphs.wiring import Wiring
from nullmodels.kernels.starts import arc_starts
from nullmodels.kernels.starts.degrees import havel_hakimi, is_sole
from nullmodels.kernels.walks import arc_walk
from nullmodels.kernels.walks.arc_walk import ArcChain
from nullmodels.kernels.walks.arcs import Slots, Ties, lay_out, ties_of
from nullmodels.nulls.contract import Sampler, Terms
from nullmodels.nulls.walks.lengths import Length, default_length, stretched_length
from nullmodels.nulls.walks.swaps import SCHEME
from nullmodels.nulls.walks.walker import Walk, Walker

_SHUFFLE = 10  # The attempts per tie that shuffle a sparse graph.


class ArcSwaps(Walk):
    """A walk that rewires arcs and keeps every node's in-degree and out-degree.

    If `apart` is true, mutual ties move separately from single arcs, so each node also keeps its number of them.
    """

    def __init__(self, graph: Graph, *, connected: bool = False, apart: bool = False) -> None:
        self.observed, self.connected, self.apart = graph, connected, apart
        ties, n = ties_of(graph, apart=apart), graph.n_nodes
        self.out_degrees, self.in_degrees = (np.bincount(ends[: ties.singles], minlength=n) for ends in ties[:2])
        self.mutual = np.bincount(np.concatenate([ends[ties.singles :] for ends in ties[:2]]), minlength=n)
        if graph.sides is not None:
            self.moves, self.monitors = arc_walk.SWAPS_ONLY, ("assortativity", "c_score")
        elif apart:
            self.moves = arc_walk.WITH_TRADES
        else:
            self.moves = arc_walk.WITH_ROTATIONS if connected else arc_walk.WITH_REVERSALS
            self.monitors = (*self.monitors, "reciprocity")
        self._last: tuple[Graph, tuple[Wiring, Slots]] | None = None

    def is_sole(self) -> bool:
        """Return whether the observed graph is known to be the only one with its degrees."""
        if (sides := self.observed.sides) is not None:
            return arc_starts.is_sole_matrix(self.out_degrees[sides == 0], self.in_degrees[sides == 1])
        if arc_starts.is_sole_digraph(self.out_degrees + self.mutual, self.in_degrees + self.mutual):
            return True
        return is_sole(self.mutual) and arc_starts.is_sole_digraph(self.out_degrees, self.in_degrees)

    def length(self, sparse_length: int) -> int:
        """Return the number of attempts per tie, lengthened for hubs and density as in `default_length`."""
        if self.apart:
            return default_length(self.observed, sparse_length)
        return stretched_length(self.out_degrees, self.in_degrees, self.observed.n_ties, sparse_length)

    def sampler(self, rng: np.random.Generator, length: Length) -> Sampler:
        return Walker(self.observed, rng, self, Terms(f"{self._method()} {SCHEME}"), length, self.length(_SHUFFLE))

    def start(self, rng: np.random.Generator, *, shuffled: bool) -> Graph | None:
        n = self.observed.n_nodes
        ties = arc_starts.untangled(n, self._greedy, rng) if self.apart else self._greedy
        if ties and self.connected:
            ties = arc_starts.joined_up(n, ties, rng)
        if ties is None:
            return None
        chain = self._chain(self.lay_out(ties), rng)
        chain.walk(math.ceil(self.length(_SHUFFLE) * self.observed.n_ties) if shuffled else 0)
        return chain.graph()

    def position(self, graph: Graph, rng: np.random.Generator) -> ArcChain:
        last = self._last  # This is cached because nearly every walk starts from the midpoint.
        if last is None or last[0] is not graph:
            self._last = last = graph, self.lay_out(ties_of(graph, apart=self.apart))
        return self._chain(last[1], rng)

    def advance(self, position: ArcChain, attempts: int) -> None:
        position.walk(attempts)

    def lay_out(self, ties: Ties) -> tuple[Wiring, Slots]:
        return lay_out(self.observed.n_nodes, ties, apart=self.apart)

    def _chain(self, laid_out: tuple[Wiring, Slots], rng: np.random.Generator) -> ArcChain:
        return ArcChain(laid_out, self.observed, rng, connected=self.connected, moves=self.moves)

    @cached_property
    def _greedy(self) -> Ties:
        """The single arcs and the mutual ties, each placed greedily and with no regard to the other."""
        singles, mutual = arc_starts.kleitman_wang(self.out_degrees, self.in_degrees), havel_hakimi(self.mutual)
        ends: list[Array] = [np.concatenate(pair) for pair in zip(singles, mutual, strict=True)]
        return Ties(ends[0], ends[1], len(singles[0]))

    def _method(self) -> str:
        if self.observed.sides is not None:
            return (
                "Graphs were sampled by a symmetric walk of swaps that keeps the total of each row and column. A swap "
                "that would repeat a tie was refused, and counted as a step."
            )
        moves = "swaps of two arcs' targets and reversals of directed triangles"
        if self.moves >= arc_walk.WITH_ROTATIONS:
            moves = "swaps of two arcs' targets, rotations of three and reversals of directed triangles"
        faults = f"a loop or a {'second tie between two nodes' if self.apart else 'repeated arc'}"
        method = (
            f"Graphs were sampled by a symmetric walk of {moves}, refusing any that made {faults}"
            f"{' or left the graph not weakly connected' if self.connected else ''}."
        )
        apart = (
            "Mutual ties moved whole and among themselves, and two nodes could also trade their ties with two or "
            "three others."
        )
        return f"{method} {apart}" if self.apart else method
