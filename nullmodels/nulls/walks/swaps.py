"""The nulls that keep degrees or joint degrees, by a symmetric walk of swaps."""

from __future__ import annotations

from collections.abc import Set
from dataclasses import dataclass
from functools import partial
from typing import ClassVar

import numpy as np

from nullmodels.graph import Graph
from nullmodels.kernels.starts.degrees import draw_directly, is_sole, is_tree_or_ring, realise
from nullmodels.kernels.starts.joint_degrees import realise_joint_degrees
from nullmodels.kernels.walks.chain import Chain
from nullmodels.kernels.walks.swaps import walk
from nullmodels.nulls.contract import JOINT_DEGREES, Constraint, Direct, Sampler, Target, Terms, WalkingNull, degrees
from nullmodels.nulls.walks.lengths import Length, budget, default_length, longest_walk, walk_length_option
from nullmodels.nulls.walks.walker import Walk, Walker

DRAWN_DIRECTLY = "Each graph was drawn directly and uniformly from the connected graphs with the observed degrees."
SCHEME = (
    "Following Besag and Clifford (1989), one walk led from the observed graph to a midpoint, and one of the same "
    "length from the midpoint to each null graph."
)
_SHUFFLE = 10  # The attempts per edge that shuffle a sparse graph.


@dataclass(frozen=True, kw_only=True)
class SwapNull(WalkingNull):
    """A null whose walk swaps the ends of ties. By default it keeps the degrees of an undirected graph."""

    walk_length: Length | None = walk_length_option()

    joint: ClassVar[bool] = False
    """True if the swaps also keep the number of edges between each pair of degrees."""
    sparse_length: ClassVar[int] = 20
    """The default number of attempts per edge on a sparse graph."""

    def constraints(self, kinds: Set[str]) -> tuple[Constraint, ...]:
        return (JOINT_DEGREES if self.joint else degrees(kinds),)

    def length_on(self, graph: Graph) -> Length:
        return self.walk_length or default_length(graph, self.sparse_length)

    def longest_on(self, graph: Graph) -> float:
        length = self.length_on(graph)
        return longest_walk(graph.n_ties, budget(graph)) if isinstance(length, str) else length

    def is_sole(self, graph: Graph) -> bool:
        return is_sole(graph.degrees)

    def sampler(self, graph: Graph, rng: np.random.Generator, *, connected: bool, observed: bool) -> Sampler:
        if is_direct(graph, connected, self.joint):
            return drawn_directly(graph, [])
        swaps = Swaps(graph, connected, self.joint)
        method = (
            f"Graphs were sampled by a symmetric walk of edge swaps{swaps.between}, refusing any that made a loop or "
            f"a repeated edge{' or disconnected the graph' if connected else ''}. {SCHEME}"
        )
        return Walker(graph, rng, swaps, Terms(method), self.length_on(graph), default_length(graph, _SHUFFLE))


def is_direct(graph: Graph, connected: bool, joint: bool) -> bool:
    """Return whether the null graphs are trees or rings that can be drawn directly, with no walk."""
    return connected and is_tree_or_ring(graph) and not (joint and graph.n_edges < graph.n_nodes)


def drawn_directly(graph: Graph, targets: list[Target]) -> Direct:
    """Return the sampler for trees and rings, which need no walk."""
    return Direct(partial(draw_directly, graph), Terms(DRAWN_DIRECTLY, targets))


class Swaps(Walk):
    """A walk of edge swaps that keeps the degrees of an undirected graph, and its joint degrees if `joint` is true."""

    def __init__(self, graph: Graph, connected: bool, joint: bool) -> None:
        self.observed, self.connected, self.joint = graph, connected, joint
        self.between = " between ends of equal degree" if joint else ""

    def start(self, rng: np.random.Generator, *, shuffled: bool) -> Graph | None:
        if self.joint:
            graph = realise_joint_degrees(self.observed, rng, self.connected)
        else:
            graph = realise(self.observed.degrees, self.observed.labels, self.connected)
        if graph is None or not shuffled:
            return graph
        chain = Chain(graph, rng, connected=self.connected, joint=self.joint)
        walk(chain, default_length(graph, _SHUFFLE) * graph.n_edges)
        return chain.graph()

    def position(self, graph: Graph, rng: np.random.Generator) -> Chain:
        return Chain(graph, rng, connected=self.connected, joint=self.joint)

    def advance(self, position: Chain, attempts: int) -> None:
        walk(position, attempts)
