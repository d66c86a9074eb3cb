"""Estimates of the seconds that a metric takes on one core, from the size of the graph alone.

The figures are rough fits, which `python -m benchmarks.speed.costs` compares with measured times. They decide whether
`explain` estimates a metric, so changing those of `steps`, `lengths` or `diameter` changes results.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple, TypeAlias

from nullmodels.graph import Graph

NS = 1e-9


class Size(NamedTuple):
    """The properties of a graph that the estimates of time depend on."""

    nodes: int
    ties: int
    end_degree: float
    """The mean degree at the end of an edge, which hubs raise."""
    directed: bool
    connected: bool = True
    """True if the null graphs must be kept connected."""

    @classmethod
    def of(cls, graph: Graph) -> Size:
        degrees = graph.degrees.astype(float)
        return cls(graph.n_nodes, graph.n_ties, float(degrees @ degrees) / max(1, 2 * graph.n_edges), graph.directed)

    @property
    def sprawl(self) -> float:
        """The factor by which random memory access slows down as the graph outgrows the processor's caches."""
        return 1 + math.sqrt(self.nodes / 40_000)


Cost: TypeAlias = Callable[[Size], float]


def light(size: Size) -> float:
    """Return the cost of a few passes over the ties, and of counting the triangles."""
    return NS * (100_000 + size.ties * (60 + size.ties / size.nodes))


def wedges(size: Size) -> float:
    """Return the cost of visiting every path of two edges."""
    return NS * size.ties * (60 + size.end_degree)


def passes(size: Size) -> float:
    """Return the cost of a few hundred passes over the ties."""
    return NS * 1_000 * (200 + size.ties)


def louvain(size: Size) -> float:
    return NS * (100_000 + 200 * size.ties * size.sprawl)


def igraph_louvain(size: Size) -> float:
    return NS * (300_000 + 1_500 * size.ties * (1 + math.sqrt(size.nodes / 400)))


def python_louvain(size: Size) -> float:
    return 15 * igraph_louvain(size)


def greedy(size: Size) -> float:
    return NS * (300_000 + size.ties * (700 + 1.2 * size.nodes))


def steps(size: Size) -> float:
    """Return the cost of breadth-first searches from every node, run 64 at a time."""
    return NS * size.nodes * (0.5 * size.nodes + 0.04 * size.ties) * size.sprawl


def diameter(size: Size) -> float:
    """Return the cost of finding the diameter.

    On an undirected graph, bounds make most searches unnecessary, especially if the degrees are very unequal.
    """
    evenness = 2 * size.ties / size.nodes / size.end_degree
    return steps(size) * (1 if size.directed else min(1, evenness) ** 2)


def lengths(size: Size) -> float:
    """Return the cost of Dijkstra's searches from every node, or of Floyd and Warshall's method on a small graph."""
    return NS * size.nodes * min((55 * size.nodes + 3 * size.ties) * size.sprawl, 0.07 * size.nodes**2)


def networkx(size: Size) -> float:
    """Return the cost of building the networkx graph for a user's function. The function itself must be timed."""
    return NS * 2_000 * (20 + size.ties)
