"""Sums of the partners that pairs of nodes share in a two-mode graph, found without listing the pairs."""

from __future__ import annotations

import numpy as np

from nullmodels.graph import Array, Graph
from nullmodels.kernels.graphs.wiring import at, degree
from nullmodels.kernels.jit import kernel, popcount
from nullmodels.kernels.slices import next_slice

_WORDS_A_STEP = 4  # intersecting this many words of bits costs as much as one step along an edge


def nested_overlaps(graph: Graph) -> Array:
    """Return, for each degree, the total of partners that its nodes share with each node of higher degree."""
    degrees = graph.degrees
    overlaps = np.zeros(degrees.max() + 1, dtype=np.int64)
    _nest(graph.indptr, graph.indices, np.argsort(-degrees), np.zeros(graph.n_nodes, dtype=np.int64), overlaps)
    return overlaps


def weaker_cells(graph: Graph) -> Array:
    """Count, for each node, the times that its tie to a partner is lighter than that of a node of higher degree."""
    found, degrees, done = np.zeros(graph.n_nodes, dtype=np.int64), graph.degrees[graph.indices], 0
    while done < len(degrees):
        done = _compare(graph.indptr, graph.owners, graph.indices, graph.weights, degrees, found, done, next_slice())
    return found


def squares(graph: Graph) -> int:
    """Count the cycles of four edges.

    This is Σ S(S - 1)/2 over the pairs of nodes on either side, where S is the number of partners that they share.
    """
    assert graph.sides is not None
    degrees, smaller = graph.degrees, graph.sides == (2 * np.count_nonzero(graph.sides) < graph.n_nodes)
    size = np.count_nonzero(smaller)
    words = (graph.n_nodes - size + 63) // 64
    steps = int(np.minimum(degrees.repeat(degrees), degrees.take(graph.indices)).sum())
    return squares_by_bits(graph, smaller) if size**2 * words < _WORDS_A_STEP * steps else squares_by_paths(graph)


def squares_by_bits(graph: Graph, side: Array) -> int:
    """Count the cycles of four edges by intersecting rows of bits for the nodes on one `side`."""
    nodes, column = side.nonzero()[0], np.cumsum(~side) - 1
    bits = np.zeros((len(nodes), column[-1] // 64 + 1), dtype=np.uint64)
    total = done = 0
    while done < len(nodes):
        done, found = _intersect(graph.indptr, graph.indices, nodes, column, bits, done, next_slice())
        total += found
    return total


def squares_by_paths(graph: Graph) -> int:
    """Count the cycles of four edges by following paths of two edges, which suits a sparse graph."""
    n = graph.n_nodes
    rank = graph.degrees.astype(np.int64) << 32 | np.arange(n)
    paths, source = np.zeros(n, dtype=np.int64), np.full(n, -1, dtype=np.int32)
    total = done = 0
    while done < n:
        done, found = _meet(graph.indptr, graph.indices, rank, paths, source, done, next_slice())
        total += found
    return total


@kernel
def _nest(indptr: Array, indices: Array, falling: Array, richer: Array, overlaps: Array) -> None:
    """Fill `overlaps`, taking the nodes in decreasing order of degree.

    `richer` counts each node's neighbours that have a higher degree than the current node.
    """
    counted = 0
    for u in falling:
        own = degree(indptr, u)
        while degree(indptr, falling[counted]) > own:
            for slot in range(at(indptr, falling[counted]), at(indptr, falling[counted] + 1)):
                richer[np.uint64(at(indices, slot))] += 1
            counted += 1
        for slot in range(at(indptr, u), at(indptr, u + 1)):
            overlaps[own] += at(richer, at(indices, slot))


@kernel
def _compare(
    indptr: Array, owners: Array, indices: Array, weights: Array, degrees: Array, found: Array, first: int, budget: int
) -> int:
    """Add to the counts of `weaker_cells` from slot `first` on, and return the slot to resume at.

    `degrees` holds the degree of the neighbour in each slot.
    """
    for slot in range(first, len(indices)):
        partner, weight, own, count = at(owners, slot), weights[slot], degrees[slot], 0
        for other in range(np.uint64(at(indptr, partner)), np.uint64(at(indptr, partner + 1))):
            count += (weights[other] > weight) & (degrees[other] > own)
        found[indices[slot]] += count
        budget -= degree(indptr, partner)
        if budget < 0:
            return slot + 1
    return len(indices)


@kernel
def _intersect(
    indptr: Array, indices: Array, nodes: Array, column: Array, bits: Array, first: int, budget: int
) -> tuple[int, int]:
    total = 0
    for i in range(first, len(nodes)):
        for slot in range(at(indptr, nodes[i]), at(indptr, nodes[i] + 1)):
            c = at(column, at(indices, slot))
            bits[i, c >> 6] |= np.uint64(1) << np.uint64(c & 63)
        for j in range(i):
            shared = 0
            for word in range(bits.shape[1]):
                shared += popcount(bits[np.uint64(i), word] & bits[j, word])
            total += shared * (shared - 1) >> 1
        budget -= i * bits.shape[1]
        if budget < 0:
            return i + 1, total
    return len(nodes), total


@kernel
def _meet(
    indptr: Array, indices: Array, rank: Array, paths: Array, source: Array, first: int, budget: int
) -> tuple[int, int]:
    """Count each square at its corner of highest rank, as two paths that meet at the opposite one."""
    total = 0
    for u in range(first, len(rank)):
        for slot in range(at(indptr, u), at(indptr, u + 1)):
            v = at(indices, slot)
            if at(rank, v) < rank[u]:
                budget -= degree(indptr, v)
                for far in range(at(indptr, v), at(indptr, v + 1)):
                    w = np.uint64(at(indices, far))
                    before = paths[w] if source[w] == u else 0
                    total += before if rank[w] < rank[u] else 0
                    paths[w], source[w] = before + 1, u
        if budget < 0:
            return u + 1, total
    return len(rank), total
