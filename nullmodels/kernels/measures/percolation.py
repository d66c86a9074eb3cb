"""Bond percolation, which gives the final size of an epidemic that crosses each edge with a fixed probability."""

from __future__ import annotations

import numpy as np

from nullmodels.graph import Array, Graph
from nullmodels.kernels.graphs.wiring import at
from nullmodels.kernels.jit import helper, kernel
from nullmodels.kernels.slices import next_slice


def outbreak_size(graph: Graph, transmissibility: float, trials: int, rng: np.random.Generator) -> float:
    """Return the mean number of nodes infected from a random first case, including that case.

    Each trial averages over all possible first cases.
    """
    u, v = graph.edges()
    total = 0
    for _ in range(trials):
        next_slice()
        open_edges = np.flatnonzero(rng.random(len(u)) < transmissibility)
        total += _sum_of_squared_sizes(u[open_edges], v[open_edges], np.full(graph.n_nodes, -1, dtype=np.int32))
    return total / (trials * graph.n_nodes)


@kernel
def _sum_of_squared_sizes(u: Array, v: Array, leader: Array) -> int:
    """Return the sum of the clusters' squared sizes, by union–find. A root's `leader` is minus its cluster's size."""
    total = len(leader)
    for edge in range(len(u)):
        a, b = _root(leader, at(u, edge)), _root(leader, at(v, edge))
        if a != b:
            if leader[a] > leader[b]:
                a, b = b, a
            total += 2 * at(leader, a) * at(leader, b)
            leader[a] += leader[b]
            leader[b] = a
    return total


@helper
def _root(leader: Array, u: int) -> int:
    while leader[u] >= 0:
        u = at(leader, u)
    return u
