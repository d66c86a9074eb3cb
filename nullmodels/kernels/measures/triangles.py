"""The triangles at each node, and the paper's five measures of clustering."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from nullmodels.graph import Array, Graph
from nullmodels.kernels.graphs.wiring import at, degree
from nullmodels.kernels.jit import kernel
from nullmodels.kernels.measures.omega import capacities
from nullmodels.kernels.slices import next_slice

SYMBOLS = {
    "clustering": "C",
    "transitivity": "T",
    "sv_clustering": "C̃",
    "sv_transitivity": "T̃",
    "triangles": "δ",
    "shared_partners": "SP",
}
MEASURES = tuple(name for name in SYMBOLS if name != "shared_partners")
"""The paper's five measures, which a `Census` can compute."""


@dataclass(frozen=True)
class Census:
    """The numbers of triangles δ, triples τ and possible triangles ω at each node."""

    delta: Array
    tau: Array
    omega: Array

    @classmethod
    def of(cls, graph: Graph) -> Census:
        return cls(triangles(graph), triples(graph), capacities(graph.indptr, graph.indices)[1])

    def measure(self, name: str) -> float:
        """Return the value of one of `MEASURES`. A ratio is NaN if no triangle is possible."""
        if name == "triangles":
            return float(self.delta.sum() // 3)
        possible = self.omega if name.startswith("sv_") else self.tau
        if name.endswith("transitivity"):
            most = int(possible.sum())
            return int(self.delta.sum()) / most if most else math.nan
        some = possible.nonzero()[0]
        return math.fsum((self.delta[some] / possible[some]).tolist()) / len(some) if len(some) else math.nan


def triples(graph: Graph) -> Array:
    """Return the number of pairs of neighbours at each node."""
    degrees = graph.degrees.astype(np.int64)
    return degrees * (degrees - 1) >> 1


def triangles(graph: Graph) -> Array:
    """Return the number of triangles at each node.

    Each edge is followed only toward its end of higher degree, so a triangle is met once and hubs cost little.
    """
    start, higher = np.zeros(len(graph.indptr), dtype=np.int32), np.empty(graph.n_edges, dtype=np.int32)
    _orient(graph.indptr, graph.indices, start, higher)
    delta, mark = np.zeros(graph.n_nodes, dtype=np.int64), np.zeros(graph.n_nodes, dtype=np.uint8)
    done = 0
    while done < graph.n_nodes:
        done = _count(start, higher, mark, delta, done, next_slice())
    return delta


@kernel
def _orient(indptr: Array, indices: Array, start: Array, higher: Array) -> None:
    count = 0
    for u in range(len(indptr) - 1):
        for slot in range(at(indptr, u), at(indptr, u + 1)):
            v = at(indices, slot)
            if (degree(indptr, v) << 32 | v) > (degree(indptr, u) << 32 | u):
                higher[count] = v
                count += 1
        start[u + 1] = count


@kernel
def _count(start: Array, higher: Array, mark: Array, delta: Array, first: int, budget: int) -> int:
    for u in range(first, len(delta)):
        for slot in range(at(start, u), at(start, u + 1)):
            mark[higher[slot]] = 1
        for slot in range(at(start, u), at(start, u + 1)):
            v = at(higher, slot)
            budget -= degree(start, v) + 1
            for far in range(at(start, v), at(start, v + 1)):
                w = at(higher, far)
                if mark[np.uint64(w)]:
                    delta[u] += 1
                    delta[v] += 1
                    delta[w] += 1
        for slot in range(at(start, u), at(start, u + 1)):
            mark[higher[slot]] = 0
        if budget < 0:
            return u + 1
    return len(delta)
