"""A sparse table of counts that a walk can change in place.

Each unit of a count is called an *event*. Ties come and go, so each is stored at a numbered position. In this module
that position is called a slot, and a tie has just one.
"""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from nullmodels.graph import Array, Graph
from nullmodels.kernels.graphs.wiring import at
from nullmodels.kernels.jit import helper, kernel, multiply_high

NONE = -1
TIES, _SEARCHES = range(2)
_GOLDEN = np.uint64(0x9E3779B97F4A7C15)


class Table(NamedTuple):
    """The ties of a table, indexed by pair, by node and by event. The tie in slot k has the ends 2k and 2k + 1."""

    node: Array  # the node at each end
    counts: Array  # the count in each slot
    sums: Array  # a Fenwick tree of the counts, indexed from 1
    order: Array  # the slots, with those in use first
    place: Array  # the position of each slot in `order`
    bucket: Array  # the first slot in each bucket of a hash table of the ties
    chained: Array  # the next slot in the same bucket
    first: Array  # the first end at each node; `after` and `before` link that node's ends in a list
    after: Array
    before: Array
    mark: Array  # scratch space for searches, as is `queue`
    queue: Array
    totals: Array  # the number of ties, and a counter that gives each search its own marks
    events: int
    symmetric: bool  # whether the pair (u, v) is the pair (v, u)


def cells_of(graph: Graph) -> tuple[Array, Array, Array]:
    """Return the row, the column and the count of each tie."""
    u, v, weights = graph.ties()
    assert weights is not None
    if graph.sides is not None:
        u, v = np.where(graph.sides[u], v, u), np.where(graph.sides[u], u, v)
    return u, v, weights.astype(np.int64)


def table_of(graph: Graph, room: int) -> Table:
    """Return the graph's table, with slots for `room` ties."""
    n, slots = graph.n_nodes, np.arange(room, dtype=np.int32)
    node, bucket, chained, first, after, before = (
        np.full(size, NONE, dtype=np.int32) for size in (2 * room, 2 * room, room, n, 2 * room, 2 * room)
    )
    count, sums, mark, queue, totals = (
        np.zeros(size, dtype=np.int64) for size in (room, 1 << room.bit_length(), n, 2 * n, 2)
    )
    lists, cells = (bucket, chained, first, after, before, mark, queue), cells_of(graph)
    table = Table(node, count, sums, slots, slots.copy(), *lists, totals, int(cells[2].sum()), is_symmetric(graph))
    _fill(table, *cells)
    return table


def graph_of(table: Table, like: Graph) -> Graph:
    """Return the graph that the table holds, on the nodes of `like`."""
    room = 2 * table.totals[TIES]
    indptr, indices, weights = np.zeros(like.n_nodes + 1, np.int32), np.empty(room, np.int32), np.zeros(room)
    slots = _list_neighbours(table, like.directed, indptr, np.empty_like(indptr), indices, weights)
    outgoing = weights[:slots] > 0 if like.directed else None
    return replace(like, indptr=indptr, indices=indices[:slots], weights=weights[:slots], outgoing=outgoing)


def is_symmetric(graph: Graph) -> bool:
    return not graph.directed and graph.sides is None


@kernel
def _fill(t: Table, rows: Array, columns: Array, counts: Array) -> None:
    for k in range(len(counts)):
        add(t, np.int64(NONE), np.int64(rows[k]), np.int64(columns[k]), counts[k])


@kernel
def _list_neighbours(t: Table, directed: bool, indptr: Array, cursor: Array, indices: Array, weights: Array) -> int:
    """Fill the CSR arrays from the table, and return the number of entries.

    The first pass counts the neighbours. The second writes each node into the lists of its neighbours, so the lists
    come out sorted.
    """
    for writing in (False, True):
        for u in range(len(t.first)):
            t.totals[_SEARCHES] += 2
            end = at(t.first, u)
            while end != NONE:
                v = at(t.node, end ^ 1)
                fresh, t.mark[v] = t.mark[v] != t.totals[_SEARCHES], t.totals[_SEARCHES]  # opposite arcs share an entry
                cursor[v] += fresh
                if not writing:
                    indptr[u + 1] += fresh
                elif end & 1 or not directed:
                    indices[cursor[v] - 1], weights[cursor[v] - 1] = u, t.counts[end >> 1]
                else:
                    indices[cursor[v] - 1] = u
                end = at(t.after, end)
        for u in range(0 if writing else len(t.first)):
            cursor[u] = indptr[u]
            indptr[u + 1] += indptr[u]
    return indptr[-1]


@helper
def _bucket(t: Table, u: int, v: int) -> int:
    return multiply_high(np.uint64(min(u, v) << 32 | max(u, v)) * _GOLDEN, len(t.bucket))


@helper
def find(t: Table, u: int, v: int) -> int:
    """Return the slot of the tie from u to v, or `NONE` if there is no such tie."""
    k = at(t.bucket, _bucket(t, u, v))
    while k != NONE:
        a, b = at(t.node, 2 * k), at(t.node, 2 * k + 1)
        if ((a == u) & (b == v)) | (t.symmetric & (a == v) & (b == u)):
            break
        k = at(t.chained, k)
    return k


@helper
def slot_of_event(t: Table, event: int) -> int:
    """Return the slot that holds an event. Events are numbered from 0, through the slots in order."""
    slot, step = 0, len(t.sums) >> 1
    while step:
        below = at(t.sums, slot + step)
        passed = below <= event
        event, slot, step = event - passed * below, slot + passed * step, step >> 1
    return slot


@helper
def add(t: Table, k: int, u: int, v: int, events: int) -> None:
    """Add events to the tie from u to v, or remove some if `events` is negative. `k` is the result of `find`."""
    if k == NONE:
        k = at(t.order, t.totals[TIES])
        _link(t, k, u, v)
    t.counts[k] += events
    if at(t.counts, k) == 0:
        _unlink(t, k)
    k += 1
    while k < len(t.sums):
        t.sums[np.uint64(k)] += events
        k += k & -k


@helper
def _link(t: Table, k: int, u: int, v: int) -> None:
    t.totals[TIES] += 1
    bucket = _bucket(t, u, v)
    t.chained[k], t.bucket[bucket] = t.bucket[bucket], k
    for end, node in ((2 * k, u), (2 * k + 1, v)):
        t.node[end], t.after[end], t.before[end] = node, t.first[node], NONE
        if t.first[node] != NONE:
            t.before[t.first[node]] = end
        t.first[node] = end


@helper
def _unlink(t: Table, k: int) -> None:
    t.totals[TIES] -= 1
    last = t.order[t.totals[TIES]]
    t.order[t.place[k]], t.order[t.totals[TIES]] = last, k
    t.place[last], t.place[k] = t.place[k], t.totals[TIES]
    links, link = t.bucket, _bucket(t, at(t.node, 2 * k), at(t.node, 2 * k + 1))
    while at(links, link) != k:
        links, link = t.chained, at(links, link)
    links[link] = t.chained[k]
    for end in (2 * k, 2 * k + 1):
        before, after = t.before[end], t.after[end]
        if before == NONE:
            t.first[t.node[end]] = after
        else:
            t.after[before] = after
        if after != NONE:
            t.before[after] = before


@helper
def search(t: Table, u: int, v: int) -> tuple[bool, int]:
    """Return whether a path joins u and v if directions are ignored, and the work that was done.

    A search starts from each node, and the one with the shorter queue takes the next step.
    """
    t.totals[_SEARCHES] += 2
    n, work = len(t.mark), 0
    # Each search has a mark, and the bounds of its part of the queue.
    own, other = (t.totals[_SEARCHES], 0, 1), (t.totals[_SEARCHES] + 1, n, n + 1)
    t.mark[u], t.mark[v], t.queue[0], t.queue[n] = own[0], other[0], u, v
    while own[1] < own[2]:
        mark, start, stop = own
        end = at(t.first, at(t.queue, start))
        while end != NONE:
            node = np.uint64(at(t.node, end ^ 1))
            if t.mark[node] == other[0]:
                return True, work
            if t.mark[node] != mark:
                t.mark[node], t.queue[np.uint64(stop)] = mark, node
                stop += 1
            end, work = at(t.after, end), work + 4
        own = mark, start + 1, stop
        if stop - start - 1 > other[2] - other[1]:
            own, other = other, own
    return False, work
