"""A graph that swaps can change in place. Degrees never change, so a swap only overwrites four slots."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np

from nullmodels.graph import Array, Graph
from nullmodels.kernels.jit import helper, kernel, popcount
from nullmodels.kernels.simd import LANES, equal_lanes, padded

CACHED_SLOTS = 1 << 16  # a graph with more slots outgrows the processor's nearest caches
_ROW_BYTES_AN_EDGE = 48
_ROW_BYTES_FREE = 1 << 22


class Wiring(NamedTuple):
    """Unsorted neighbour lists, with a row of the adjacency matrix in bits for each node of high degree."""

    start: Array
    neighbour: Array
    mate: Array  # for each slot, the slot of the same edge at its other end
    row: Array  # for each node, where its row begins in `bits`, or -1 if it has none
    bits: Array
    mark: Array  # scratch space, which is all zero between calls
    words: int  # the length of a row, in 64-bit words


def wire(graph: Graph) -> Wiring:
    """Return a copy of `graph` that swaps can change."""
    n, degrees = graph.n_nodes, graph.degrees
    words = (n + 63) // 64
    room = min(max(_ROW_BYTES_FREE, _ROW_BYTES_AN_EDGE * graph.n_edges) // 8, 2**31 - 1) // words
    hubs = np.flatnonzero(degrees > LANES)
    hubs = hubs[np.argsort(-degrees[hubs], kind="stable")[:room]]
    row = np.full(n, -1, dtype=np.int32)
    row[hubs] = np.arange(len(hubs)) * words
    bits = np.zeros(len(hubs) * words, dtype=np.uint64)
    neighbour = padded(len(graph.indices))
    neighbour[:] = graph.indices
    wiring = Wiring(graph.indptr, neighbour, np.empty_like(neighbour), row, bits, np.zeros(n, np.uint8), words)
    _fill(wiring, graph.indptr.copy())
    return wiring


def freeze(start: Array, neighbour: Array, labels: Sequence[Hashable]) -> Graph:
    """Return the immutable graph that these unsorted neighbour lists hold."""
    indices = np.empty_like(neighbour)
    _transpose(start, neighbour, start.copy(), indices)
    return Graph(start, indices, labels)


@kernel
def _transpose(start: Array, neighbour: Array, cursor: Array, indices: Array) -> None:
    for u in range(len(start) - 1):
        for slot in range(start[u], start[u + 1]):
            v = neighbour[slot]
            indices[cursor[v]] = u
            cursor[v] += 1


@kernel
def _fill(g: Wiring, cursor: Array) -> None:
    for u in range(len(g.row)):
        for slot in range(g.start[u], g.start[u + 1]):
            v = np.int64(g.neighbour[slot])
            g.mate[slot] = cursor[v]
            cursor[v] += 1
            if g.row[u] >= 0:
                g.bits[g.row[u] + (v >> 6)] |= _bit(v)


@helper
def _bit(v: int) -> np.uint64:
    return np.uint64(1) << np.uint64(v & 63)


@helper
def in_row(bits: Array, row: int, v: int) -> int:
    """Return 1 if the row of bits that begins at `row` includes node v, and otherwise 0."""
    return np.int64((bits[np.uint64(row + (v >> 6))] >> np.uint64(v & 63)) & np.uint64(1))  # type: ignore[return-value]


@helper
def degree(start: Array, u: int) -> int:
    return start[np.uint64(u + 1)] - start[np.uint64(u)]


@helper
def at(array: Array, index: int) -> int:
    """Return ``array[index]`` as an int64, without the test for a negative index."""
    return np.int64(array[np.uint64(index)])  # type: ignore[return-value]


@helper
def adjacent(g: Wiring, u: int, v: int) -> bool:
    du, dv = degree(g.start, u), degree(g.start, v)
    u, v, length = (v, u, dv) if du > dv else (u, v, du)
    if length > LANES and at(g.row, v) >= 0:
        return in_row(g.bits, at(g.row, v), u) != 0
    first = at(g.start, u)
    found = equal_lanes(g.neighbour, first, length, v)
    for offset in range(LANES, length, LANES):
        found |= equal_lanes(g.neighbour, first + offset, length - offset, v)
    return found > 0


@helper
def shared_neighbours(g: Wiring, u: int, v: int) -> int:
    """Count the common neighbours of u and v, which is the number of triangles on an edge between them."""
    if degree(g.start, u) > degree(g.start, v):
        u, v = v, u
    first, last = at(g.start, u), at(g.start, u + 1)
    row_u, row_v = at(g.row, u), at(g.row, v)
    count = 0
    if degree(g.start, v) <= LANES:
        other, length = at(g.start, v), degree(g.start, v)
        for slot in range(first, last):
            count += equal_lanes(g.neighbour, other, length, at(g.neighbour, slot)) != 0
    elif row_v < 0:
        for slot in range(first, last):
            g.mark[np.uint64(at(g.neighbour, slot))] = 1
        for slot in range(at(g.start, v), at(g.start, v + 1)):
            count += np.int64(g.mark[np.uint64(at(g.neighbour, slot))])  # type: ignore[assignment]
        for slot in range(first, last):
            g.mark[np.uint64(at(g.neighbour, slot))] = 0
    elif row_u >= 0 and g.words < 5 * (last - first):
        for word in range(g.words):
            count += popcount(g.bits[np.uint64(row_u + word)] & g.bits[np.uint64(row_v + word)])
    else:
        for slot in range(first, last):
            count += in_row(g.bits, row_v, at(g.neighbour, slot))
    return count


@helper
def ends(g: Wiring, s: int, t: int) -> tuple[int, int, int, int]:
    """Return the nodes (a, b, c, d), where slot s leads from a to b and slot t leads from c to d."""
    return at(g.neighbour, at(g.mate, s)), at(g.neighbour, s), at(g.neighbour, at(g.mate, t)), at(g.neighbour, t)


@helper
def stays_simple(g: Wiring, a: int, b: int, c: int, d: int) -> bool:
    """Return whether edges a-b and c-d can become a-c and b-d without making a loop or a parallel edge."""
    if (a == c) | (b == d) | (a == d) | (b == c):
        return False
    return not adjacent(g, a, c) and not adjacent(g, b, d)


@helper
def swap(g: Wiring, s: int, t: int) -> None:
    """Turn edges a-b and c-d, at slots s and t, into a-c and b-d. Swapping s with its former mate undoes this."""
    a, b, c, d = ends(g, s, t)
    s_back, t_back = at(g.mate, s), at(g.mate, t)
    redirect(g, a, s, b, c, t)
    redirect(g, c, t, d, a, s)
    redirect(g, b, s_back, a, d, t_back)
    redirect(g, d, t_back, c, b, s_back)


@helper
def redirect(g: Wiring, u: int, slot: int, old: int, new: int, mate: int) -> None:
    """Make a slot of u lead to the node `new` in place of `old`, and give it a new mate."""
    g.neighbour[np.uint64(slot)] = new
    g.mate[np.uint64(slot)] = mate
    row = at(g.row, u)
    if row >= 0:
        g.bits[np.uint64(row + (old >> 6))] ^= _bit(old)
        g.bits[np.uint64(row + (new >> 6))] ^= _bit(new)
