"""Triangles with directions, for the triad census, and triangles with weights, for weighted clustering."""

from __future__ import annotations

import itertools
from collections import Counter

import numpy as np

from nullmodels.graph import Array, Graph
from nullmodels.kernels.graphs.adjacency import Lists, chosen_lists, mates, upward
from nullmodels.kernels.graphs.wiring import at, degree
from nullmodels.kernels.jit import kernel
from nullmodels.kernels.slices import next_slice

TRIADS = ("021D", "021U", "021C", "111D", "111U", "030T", "030C", "201", "120D", "120U", "120C", "210", "300")
"""The connected triads, under the names that Davis and Leinhardt gave them."""

_OUT, _IN, _MUTUAL = 1, 2, 3
_REVERSED = {_OUT: _IN, _IN: _OUT, _MUTUAL: _MUTUAL}
_OPEN = {  # the open triads, keyed by the directions of the middle node's two edges
    (_OUT, _OUT): "021D",
    (_IN, _IN): "021U",
    (_OUT, _IN): "021C",
    (_IN, _MUTUAL): "111D",
    (_OUT, _MUTUAL): "111U",
    (_MUTUAL, _MUTUAL): "201",
}
_CLOSED = {  # the closed triads, keyed by the open triads that their three corners would form
    ("021C", "021D", "021U"): "030T",
    ("021C", "021C", "021C"): "030C",
    ("021D", "111D", "111D"): "120D",
    ("021U", "111U", "111U"): "120U",
    ("021C", "111D", "111U"): "120C",
    ("111D", "111U", "201"): "210",
    ("201", "201", "201"): "300",
}


def _effects() -> Array:
    """Tabulate what a triangle with the edges uv, vw and uw adds to the count of each triad.

    It adds one closed triad, and takes away the three open triads that its corners are counted as.
    """
    effects = np.zeros((4, 4, 4, len(TRIADS)), dtype=np.int64)
    for uv, vw, uw in itertools.product(_REVERSED, repeat=3):
        pairs = (uv, uw), (_REVERSED[uv], vw), (_REVERSED[uw], _REVERSED[vw])
        a, b, c = sorted(_OPEN[min(pair), max(pair)] for pair in pairs)
        change = Counter([_CLOSED[a, b, c]])
        change.subtract([a, b, c])
        effects[uv, vw, uw] = [change[name] for name in TRIADS]
    return effects.reshape(-1, len(TRIADS))


_EFFECTS = _effects()


def triad_census(graph: Graph) -> dict[str, int]:
    """Count the sets of three nodes that form each of `TRIADS`. Only triangles are visited; degrees give the rest."""
    assert graph.outgoing is not None
    n, up = graph.n_nodes, upward(graph)
    way = graph.outgoing * np.uint8(_OUT) + graph.outgoing[mates(graph)] * np.uint8(_IN)
    higher, higher_way = chosen_lists(graph, up), way[up]
    triangles, mark, done = np.zeros((4, 4, 4), dtype=np.int64), np.zeros(n, dtype=np.uint8), 0
    while done < n:
        done = _classify(higher, higher_way, mark, triangles, done, next_slice())
    census = dict(zip(TRIADS, (triangles.ravel() @ _EFFECTS).tolist(), strict=True))
    edges = np.bincount(4 * graph.owners.astype(np.int64) + way, minlength=4 * n).reshape(n, 4)
    pairs, totals = (edges.T @ edges).tolist(), edges.sum(axis=0).tolist()
    for (a, b), name in _OPEN.items():
        census[name] += (pairs[a][a] - totals[a]) // 2 if a == b else pairs[a][b]
    return census


def triangle_products(graph: Graph, values: Array) -> Array:
    """Return, for each node, the sum over its triangles of the product of their edges' values.

    `values` has an entry for each slot.
    """
    n, up = graph.n_nodes, upward(graph)
    higher, higher_values = chosen_lists(graph, up), values[up]
    sums, mark, done = np.zeros(n), np.zeros(n), 0
    while done < n:
        done = _multiply(higher, higher_values, mark, sums, done, next_slice())
    return sums


@kernel
def _classify(higher: Lists, way: Array, mark: Array, triangles: Array, first: int, budget: int) -> int:
    start, neighbour = higher
    for u in range(first, len(mark)):
        for slot in range(at(start, u), at(start, u + 1)):
            mark[neighbour[slot]] = way[slot]
        for slot in range(at(start, u), at(start, u + 1)):
            v, uv = at(neighbour, slot), way[slot]
            budget -= degree(start, v) + 1
            for far in range(at(start, v), at(start, v + 1)):
                # A mark of 0 means that there is no triangle, and those counts are ignored.
                triangles[uv, way[np.uint64(far)], mark[np.uint64(at(neighbour, far))]] += 1
        for slot in range(at(start, u), at(start, u + 1)):
            mark[neighbour[slot]] = 0
        if budget < 0:
            return u + 1
    return len(mark)


@kernel
def _multiply(higher: Lists, values: Array, mark: Array, sums: Array, first: int, budget: int) -> int:
    start, neighbour = higher
    for u in range(first, len(mark)):
        for slot in range(at(start, u), at(start, u + 1)):
            mark[neighbour[slot]] = values[slot]
        for slot in range(at(start, u), at(start, u + 1)):
            v, uv, total = at(neighbour, slot), values[slot], 0.0
            budget -= degree(start, v) + 1
            for far in range(at(start, v), at(start, v + 1)):
                w = np.uint64(at(neighbour, far))
                product = uv * values[np.uint64(far)] * mark[w]
                sums[w] += product
                total += product
            sums[u] += total
            sums[v] += total
        for slot in range(at(start, u), at(start, u + 1)):
            mark[neighbour[slot]] = 0
        if budget < 0:
            return u + 1
    return len(mark)
