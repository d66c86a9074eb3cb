"""A directed or two-mode graph that swaps can change in place.

Each node's slots are its arcs out, then its arcs in, then its mutual ties if those are kept apart. A slot never changes
its owner or its kind, so whatever joins the slots in other pairs keeps every node's count of each kind. Where mutual
ties are not kept apart, each is stored as two opposite arcs. A two-mode graph is stored as arcs from rows to columns,
and any other undirected graph has only mutual ties.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from nullmodels.graph import Array, Graph
from nullmodels.kernels.graphs.adjacency import mates
from nullmodels.kernels.graphs.wiring import Wiring, at, in_row, redirect
from nullmodels.kernels.jit import helper, kernel
from nullmodels.kernels.simd import LANES, equal_lanes, padded

OUT, IN, MUTUAL = range(3)
_ROW_WORDS_FREE, _ROW_WORDS_A_TIE = 1 << 16, 6


class Ties(NamedTuple):
    """The ends of a graph's ties. The first `singles` are arcs, and the rest are mutual ties, each listed once."""

    sources: Array
    targets: Array
    singles: int


class Slots(NamedTuple):
    """The facts about a graph's slots that no swap changes."""

    owner: Array
    kind: Array
    leaving: Array  # the slots that an arc leaves by: those of kind OUT, then those of kind MUTUAL
    singles: int  # the number of slots of kind OUT
    middle: Array  # for each node, where its slots of kind IN begin
    apart: bool  # whether mutual ties are kept apart, so that a pair of nodes has room for one tie only


def ties_of(graph: Graph, *, apart: bool) -> Ties:
    """Return the graph's ties. If `apart` is set, two opposite arcs are listed as one mutual tie."""
    owners = graph.owners
    if graph.outgoing is None:
        if graph.sides is None:
            return Ties(*graph.edges(), 0)
        single = graph.sides[owners] == 0
    else:
        single = graph.outgoing & ~graph.outgoing[mates(graph)] if apart else graph.outgoing
    slots = single.nonzero()[0]
    if apart:
        slots = np.append(slots, (graph.outgoing & ~single & (owners < graph.indices)).nonzero()[0])
    return Ties(owners[slots], graph.indices[slots], int(single.sum()))


def lay_out(n: int, ties: Ties, *, apart: bool) -> tuple[Wiring, Slots]:
    """Arrange the ties of a graph with n nodes in slots, so that a walk can change them.

    A node's row of bits, if it has one, marks the targets of its arcs. If mutual ties are kept `apart`, the row marks
    all its neighbours.
    """
    count, mutual = len(ties.sources), len(ties.sources) - ties.singles
    owner = np.concatenate([ties.sources, ties.targets]).astype(np.int64)
    kind = np.repeat([OUT, MUTUAL, IN, MUTUAL], [ties.singles, mutual] * 2)
    order = np.argsort(3 * owner + kind, kind="stable")
    slot = np.empty(2 * count, dtype=np.int32)
    slot[order] = np.arange(2 * count)
    walls = np.append(0, np.bincount(3 * owner + kind, minlength=3 * n).cumsum()).astype(np.int32)
    owner, kind, mate = owner[order].astype(np.int32), kind[order].astype(np.int8), np.roll(slot, count)[order]
    start, middle, neighbour = walls[::3].copy(), walls[1::3].copy(), padded(2 * count)
    neighbour[:] = owner[mate]
    words, marked = (n + 63) // 64, (start[1:] if apart else middle) - start[:-1]
    hubs = np.flatnonzero(marked > (0 if n * words <= _ROW_WORDS_FREE else LANES))
    room = min(max(_ROW_WORDS_FREE, _ROW_WORDS_A_TIE * count), 2**31 - 1) // words
    hubs = hubs[np.argsort(-marked[hubs], kind="stable")[:room]]
    row, bits = np.full(n, -1, dtype=np.int32), np.zeros(len(hubs) * words, dtype=np.uint64)
    row[hubs] = np.arange(len(hubs)) * words
    shown = (row[owner] >= 0) & (apart | (kind == OUT))
    ends = neighbour[shown]
    np.bitwise_xor.at(bits, row[owner[shown]] + (ends >> 6), np.uint64(1) << (ends & 63).astype(np.uint64))
    leaving = np.append(np.flatnonzero(kind == OUT), np.flatnonzero(kind == MUTUAL)).astype(np.int32)
    wiring = Wiring(start, neighbour, mate, row, bits, np.zeros(0, np.uint8), words)
    return wiring, Slots(owner, kind, leaving, ties.singles, middle, apart)


def copied(g: Wiring) -> Wiring:
    neighbour = padded(len(g.neighbour))
    neighbour[:] = g.neighbour
    return g._replace(neighbour=neighbour, mate=g.mate.copy(), bits=g.bits.copy())


def listed(g: Wiring, slots: Slots) -> Ties:
    """Return the ties that the slots now hold."""
    chosen = slots.leaving[(slots.kind[slots.leaving] == OUT) | (slots.leaving < g.mate[slots.leaving])]
    return Ties(slots.owner[chosen], g.neighbour[chosen], slots.singles)


def frozen(g: Wiring, slots: Slots, like: Graph) -> Graph:
    """Return the immutable graph that the slots hold, on the nodes of `like`."""
    size = len(g.neighbour)
    indptr, indices, outgoing = g.start.copy(), np.empty(size, dtype=np.int32), np.empty(size, dtype=bool)
    size = _gather(g.start, g.neighbour, slots.kind, indptr, indices, outgoing)
    return Graph(indptr, indices[:size], like.labels, None, outgoing[:size] if like.directed else None, like.sides)


@kernel
def _gather(start: Array, neighbour: Array, kind: Array, cursor: Array, indices: Array, outgoing: Array) -> int:
    """Sort each list by transposing, merge parallel edges, and leave the new bounds in `cursor`."""
    n = len(start) - 1
    for v in range(n):
        for slot in range(at(start, v), at(start, v + 1)):
            other = np.uint64(at(neighbour, slot))
            place = np.uint64(cursor[other])
            indices[place], outgoing[place] = v, at(kind, slot) != OUT
            cursor[other] += 1
    size = 0
    for u in range(n):
        cursor[u], last = size, -1
        for slot in range(at(start, u), at(start, u + 1)):
            v = at(indices, slot)
            repeated = v == last
            size -= repeated
            indices[np.uint64(size)], outgoing[np.uint64(size)] = v, repeated | outgoing[np.uint64(slot)]
            size, last = size + 1, v
    cursor[n] = size
    return size


@helper
def taken(g: Wiring, slots: Slots, u: int, v: int) -> bool:
    """Return whether an existing tie leaves no room for an arc from u to v."""
    if at(g.row, u) >= 0:
        return in_row(g.bits, at(g.row, u), v) != 0
    first, last = at(g.start, u), at(g.start, u + 1) if slots.apart else at(slots.middle, u)
    if last - first > LANES:
        other, end = at(g.start, v) if slots.apart else at(slots.middle, v), at(g.start, v + 1)
        if end - other < last - first:
            first, last, v = other, end, u
    found = 0
    while first < last:
        found |= equal_lanes(g.neighbour, first, last - first, v)
        first += LANES
    return found != 0


@helper
def join(g: Wiring, slots: Slots, s: int, r: int) -> None:
    """Join slots s and r into one tie, which leaves by s."""
    u, v = at(slots.owner, s), at(slots.owner, r)
    redirect(g, u, s, at(g.neighbour, s), v, r)
    if slots.apart:
        redirect(g, v, r, at(g.neighbour, r), u, s)
    else:
        g.neighbour[np.uint64(r)], g.mate[np.uint64(r)] = u, s
