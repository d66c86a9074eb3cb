"""Means over the nodes in each bin of degrees, and the density of edges among the nodes of higher degree."""

from __future__ import annotations

import numpy as np

from nullmodels.graph import Array, Graph
from nullmodels.kernels.graphs.wiring import at, degree
from nullmodels.kernels.jit import kernel


def degree_profiles(graph: Graph, delta: Array, walls: Array) -> Array:
    """Return three rows: the mean clustering, the mean neighbour degree and the rich-club coefficient.

    There is a column for each bin of degrees. `walls` holds the bins' edges, and `delta` each node's triangles.
    """
    bins, top = len(walls) - 1, int(walls[-1])
    place = np.searchsorted(walls, np.arange(top), side="right") - 1
    found, counts = np.zeros((3, bins)), np.zeros((2, bins), np.int64)
    _profile(graph.indptr, graph.indices, delta, place, found, counts, np.zeros((2, bins + 1), np.int64))
    return found


@kernel
def _profile(
    indptr: Array, indices: Array, delta: Array, place: Array, found: Array, counts: Array, rich: Array
) -> None:
    """Fill `found` with the profiles. `rich` counts the nodes, and then the slots, by how many clubs they are in."""
    bins, top = found.shape[1], len(place)
    for u in range(len(delta)):
        own, total = degree(indptr, u), 0
        if own == 0:
            continue
        rich[0, at(place, min(own, top) - 1) + 1] += 1
        for slot in range(at(indptr, u), at(indptr, u + 1)):
            other = degree(indptr, at(indices, slot))
            total += other
            rich[1, np.uint64(at(place, min(own, other, top) - 1) + 1)] += 1
        k = at(place, own) if own < top else -1
        if k >= 0:
            found[1, k] += total / own
            counts[1, k] += 1
            if own > 1:
                found[0, k] += delta[u] / (own * (own - 1) // 2)
                counts[0, k] += 1
    nodes = slots = 0
    for k in range(bins - 1, -1, -1):
        nodes += rich[0, k + 1]
        slots += rich[1, k + 1]
        found[0, k] /= counts[0, k]
        found[1, k] /= counts[1, k]
        found[2, k] = slots / (nodes * (nodes - 1))
