"""Shortest paths between all pairs of nodes, where each tie has a length."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from nullmodels.graph import Array
from nullmodels.kernels.graphs.adjacency import Lists
from nullmodels.kernels.graphs.wiring import at
from nullmodels.kernels.jit import helper, kernel
from nullmodels.kernels.measures.distances import some_nodes
from nullmodels.kernels.slices import next_slice

_MATRIX_NODES = 2000  # a matrix for this many nodes takes 32 MB
_SLOT_COST, _NODE_COST = 5, 600  # the costs in one of Dijkstra's searches, in cells of Floyd and Warshall's matrix


class Paths(NamedTuple):
    """Sums over the ordered pairs of different nodes that a path joins."""

    pairs: float
    length: float
    inverse_length: float


class _Heap(NamedTuple):
    node: Array
    distance: Array
    place: Array  # the position of each node that is in the heap


def shortest_paths(lists: Lists, lengths: Array, sources: int = 0) -> Paths:
    """Sum the shortest paths from all nodes, or from the number of `sources` that `some_nodes` chooses.

    Floyd and Warshall's method is used for all pairs of a small or dense graph, and Dijkstra's otherwise.
    """
    n = len(lists.start) - 1
    by_matrix = not sources and n <= _MATRIX_NODES and n * n < _SLOT_COST * len(lengths) + _NODE_COST * n
    return paths_by_matrix(lists, lengths) if by_matrix else paths_by_searches(lists, lengths, sources)


def paths_by_matrix(lists: Lists, lengths: Array) -> Paths:
    n = (len(lists.start) + 6) // 8 * 8  # isolated nodes pad the size to a multiple of 8
    matrix, sums, done = np.full((n, n), np.inf), np.zeros(3), 0
    matrix[np.arange(len(lists.start) - 1).repeat(np.diff(lists.start)), lists.neighbour] = lengths
    matrix.flat[:: n + 1] = 0
    while done < n:
        done = _pass_through(matrix, np.empty((4, n)), sums, done, 2 * next_slice())
    return Paths(*sums.tolist())


def paths_by_searches(lists: Lists, lengths: Array, sources: int = 0) -> Paths:
    n = len(lists.start) - 1
    heap = _Heap(np.empty(n, dtype=np.int32), np.empty(n + 1), np.empty(n, dtype=np.int32))
    own, lengths, end = Lists(lists.start, lists.neighbour.copy()), lengths.copy(), lists.start[1:].copy()
    distance, sums, left = np.empty(n), np.zeros(3), some_nodes(lists, sources)
    while len(left):
        left = left[_search(own, lengths, end, heap, distance, sums, left, next_slice()) :]
    return Paths(*sums.tolist())


@helper
def _add_up(distance: Array, sums: Array) -> None:
    pairs = length = inverse = 0.0
    for d in distance:
        if 0 < d < np.inf:
            pairs, length, inverse = pairs + 1, length + d, inverse + 1 / d
    sums[0] += pairs
    sums[1] += length
    sums[2] += inverse


@kernel
def _pass_through(matrix: Array, pivots: Array, sums: Array, first: int, budget: int) -> int:
    """Let paths pass through four more nodes at a time, and add them up after the last.

    Once the four rows know the paths through one another, each row needs a single pass. They are copied to
    `pivots`, since a loop is vectorised only over arrays that do not overlap.
    """
    n = len(matrix)
    for k in range(first, n, 4):
        if budget < 0:
            return k
        budget -= n * n
        for i in range(4):
            for v in range(n):
                pivots[i, v] = matrix[k + i, v]
        for through in range(4):
            for i in range(4):
                there = pivots[i, k + through]
                for v in range(n):
                    pivots[i, v] = _less(there + pivots[through, v], pivots[i, v])
        a, b, c, d = pivots[0], pivots[1], pivots[2], pivots[3]
        for u in range(n):
            row = matrix[u]
            to_a, to_b, to_c, to_d = row[k], row[k + 1], row[k + 2], row[k + 3]
            if min(to_a, to_b, to_c, to_d) < np.inf:
                for v in range(n):
                    best = _less(_less(to_a + a[v], to_b + b[v]), _less(to_c + c[v], to_d + d[v]))
                    row[v] = _less(best, row[v])
    for u in range(n):
        _add_up(matrix[u], sums)
    return n


@helper
def _less(x: float, y: float) -> float:
    return x if x < y else y  # this compiles to one instruction, unlike `min`


@kernel
def _search(
    lists: Lists, lengths: Array, end: Array, heap: _Heap, distance: Array, sums: Array, sources: Array, budget: int
) -> int:
    """Run Dijkstra's search from each source until the budget is spent, and return the number of sources done.

    A source's tie that is longer than a detour is on no shortest path, so it is dropped from later searches.
    """
    start, neighbour = lists
    n = len(distance)
    for done in range(len(sources)):
        if budget < 0:
            return done
        source = at(sources, done)
        budget -= 16 * n + len(lengths)
        for u in range(n):
            distance[u] = np.inf
        distance[source], size = 0, 1
        _put(heap, 0, source, 0.0)
        while size:
            u, here = at(heap.node, 0), heap.distance[0]
            size -= 1
            _sink(heap, size)
            for slot in range(at(start, u), at(end, u)):
                v, there = at(neighbour, slot), here + lengths[np.uint64(slot)]
                if there < distance[np.uint64(v)]:
                    unseen = distance[np.uint64(v)] == np.inf
                    distance[np.uint64(v)] = there
                    _lift(heap, size if unseen else at(heap.place, v), v, there)
                    size += unseen
        _add_up(distance, sums)
        kept = at(start, source)
        for slot in range(at(start, source), at(end, source)):
            neighbour[kept], lengths[kept] = neighbour[slot], lengths[slot]
            kept += lengths[slot] <= distance[neighbour[slot]]
        end[source] = kept
    return len(sources)


@helper
def _put(heap: _Heap, place: int, node: int, distance: float) -> None:
    heap.node[np.uint64(place)], heap.distance[np.uint64(place)], heap.place[np.uint64(node)] = node, distance, place


@helper
def _lift(heap: _Heap, place: int, node: int, distance: float) -> None:
    while place and distance < heap.distance[np.uint64((place - 1) >> 1)]:
        parent = (place - 1) >> 1
        _put(heap, place, at(heap.node, parent), heap.distance[np.uint64(parent)])
        place = parent
    _put(heap, place, node, distance)


@helper
def _sink(heap: _Heap, size: int) -> None:
    """Remove the top of the heap by moving children up, and put the entry at `size` into the hole that is left."""
    node, distance, place = at(heap.node, size), heap.distance[size], 0
    heap.distance[size] = np.inf
    while 2 * place + 1 < size:
        child = 2 * place + 1
        child += heap.distance[np.uint64(child + 1)] < heap.distance[np.uint64(child)]
        _put(heap, place, at(heap.node, child), heap.distance[np.uint64(child)])
        place = child
    _lift(heap, place, node, distance)
