"""A greedy search for a large clique. Finding the largest one could take too long."""

from __future__ import annotations

import numpy as np

from nullmodels.graph import Array, Graph
from nullmodels.kernels.graphs.wiring import at
from nullmodels.kernels.jit import kernel
from nullmodels.kernels.slices import next_slice

_STARTS = 24


def large_clique(graph: Graph, triangles: Array) -> int:
    """Return the size of the largest clique grown from the nodes with the most `triangles` for their degree."""
    starts = np.argsort(-triangles / np.maximum(1, graph.degrees), kind="stable")[:_STARTS]
    depth, largest = np.zeros(graph.n_nodes, dtype=np.int32), 1
    for start in starts.tolist():
        next_slice()
        largest = max(largest, _grow(graph.indptr, graph.indices, start, depth))
    return largest


@kernel
def _grow(indptr: Array, indices: Array, start: int, depth: Array) -> int:
    """Grow a clique from `start`, and return its size.

    Each step adds the candidate with the most neighbours among the other candidates. `depth` counts a node's edges to
    the clique for as long as it is a candidate.
    """
    newest, size = start, 0
    for _ in range(len(depth)):
        for slot in range(at(indptr, newest), at(indptr, newest + 1)):
            depth[indices[slot]] += depth[indices[slot]] == size
        size += 1
        newest = most = -1
        for slot in range(at(indptr, start), at(indptr, start + 1)):
            u = at(indices, slot)
            if depth[u] == size:
                links = 0
                for other in range(at(indptr, u), at(indptr, u + 1)):
                    links += at(depth, at(indices, other)) == size
                if links > most:
                    newest, most = u, links
        if newest < 0:
            break
    for slot in range(at(indptr, start), at(indptr, start + 1)):
        depth[indices[slot]] = 0
    return size
