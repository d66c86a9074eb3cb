"""The triangles on each edge, kept up to date move by move, and the measure `shared_partners` that they give.

An edge in t triangles counts 1 + ρ + … + ρ^(t−1) (statnet's GWESP), and the measure is the mean over the edges. A walk
holds it in fixed point, so that its value depends on the graph alone.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from nullmodels.graph import Array, Graph
from nullmodels.kernels.graphs.wiring import Wiring, at, degree, in_row
from nullmodels.kernels.jit import helper, kernel, lowest_bit
from nullmodels.kernels.simd import LANES, equal_lanes
from nullmodels.kernels.slices import next_slice

RHO = 0.5
ONE = 1 << 30  # the number 1 in fixed point
# When more than `_MANY` triangles are listed, one pass over a node's slots is faster than a search for each triangle,
# provided that it has fewer than `_SLOTS_A_TRIANGLE` slots for each.
_MANY, _SLOTS_A_TRIANGLE = 16, 4


class Partners(NamedTuple):
    """The number of triangles on each edge, with room to list the triangles that a move changes.

    The list has the triangles that the move makes, followed by those that it breaks.
    """

    triangles: Array  # for each slot, the number of triangles on its edge
    gain: Array  # what an edge in t triangles gains by one more; empty unless the measure is shared partners
    worth: Array  # what an edge in t triangles counts toward the measure
    third: Array  # for each listed triangle, its node that is not on the edge which comes or goes
    near: Array  # the slot to that node from one end of the edge
    far: Array  # the other end of the edge, which `judge` replaces by the slot from there to the third node
    slot_to: Array  # scratch space that holds, for each neighbour of one node, the slot that leads there


class Listing(NamedTuple):
    """The positions in the list at which the triangles of edges a-c, b-d, a-b and c-d end."""

    first_made: int
    made: int
    first_broken: int
    all: int


def shared_partners(graph: Graph, rho: float = RHO) -> float:
    if not graph.n_edges:
        return math.nan
    edges = np.bincount(edge_triangles(graph))
    worth = np.concatenate([[0.0], np.cumsum(rho ** np.arange(len(edges) - 1))])
    return math.fsum((edges * worth).tolist()) / len(graph.indices)


def edge_triangles(graph: Graph) -> Array:
    """Return, for each slot, the number of triangles on its edge."""
    count, mark = np.zeros(len(graph.indices), dtype=np.int32), np.zeros(graph.n_nodes, dtype=np.uint8)
    done = 0
    while done < graph.n_nodes:
        done = _count(graph.indptr, graph.indices, mark, count, done, next_slice())
    return count


def start_partners(graph: Graph, rho: float | None) -> Partners:
    """Count the triangles on each edge for a walk. If `rho` is None, shared partners are not the walk's measure."""
    most = int(graph.degrees.max())
    gain = np.round(ONE * rho ** np.arange(most + 1)) if rho is not None else np.zeros(0)
    worth = np.concatenate([[0], np.cumsum(gain.astype(np.int64))])
    third, near, far = np.zeros((3, 4 * most + 1), dtype=np.int32)
    slot_to = np.zeros(graph.n_nodes, dtype=np.int32)
    return Partners(edge_triangles(graph), gain.astype(np.int64), worth, third, near, far, slot_to)


def no_partners() -> Partners:
    wide, narrow = np.zeros(0, dtype=np.int64), np.zeros(0, dtype=np.int32)
    return Partners(narrow, wide, wide, narrow, narrow, narrow, narrow)


@kernel
def _count(indptr: Array, indices: Array, mark: Array, count: Array, first: int, budget: int) -> int:
    """Count each edge's triangles from its end of higher degree, by a pass over the other end's neighbours."""
    for u in range(first, len(mark)):
        for slot in range(at(indptr, u), at(indptr, u + 1)):
            mark[at(indices, slot)] = 1
        for slot in range(at(indptr, u), at(indptr, u + 1)):
            v = at(indices, slot)
            if (degree(indptr, v) << 32 | v) < (degree(indptr, u) << 32 | u):
                shared = back = 0
                for other in range(at(indptr, v), at(indptr, v + 1)):
                    shared += at(mark, at(indices, other))
                    back = other if at(indices, other) == u else back
                count[slot] = count[back] = shared
                budget -= degree(indptr, v)
        for slot in range(at(indptr, u), at(indptr, u + 1)):
            mark[at(indices, slot)] = 0
        if budget < 0:
            return u + 1
    return len(mark)


@helper
def list_triangles(g: Wiring, p: Partners, s: int, t: int, nodes: tuple[int, int, int, int]) -> Listing:
    """List the triangles that a swap would make and break. If t is negative, the move is from a-b to c-b instead."""
    a, b, c, d = nodes
    first_made = _list_shared(g, p, c, b if t < 0 else a, (a, a) if t < 0 else (b, d), 0)
    made = first_made if t < 0 else _list_shared(g, p, b, d, (a, c), first_made)
    first_broken = _list_shared(g, p, a, b, (a, a), made) if at(p.triangles, s) else made
    listed = _list_shared(g, p, c, d, (c, c), first_broken) if t >= 0 and at(p.triangles, t) else first_broken
    return Listing(first_made, made, first_broken, listed)


@helper
def _list_shared(g: Wiring, p: Partners, u: int, v: int, but: tuple[int, int], listed: int) -> int:
    """List the common neighbours of u and v, except the two nodes in `but`, and return the list's new length."""
    u, v = (v, u) if degree(g.start, u) > degree(g.start, v) else (u, v)
    first, length, row, end = at(g.start, v), degree(g.start, v), at(g.row, v), listed
    if row >= 0:
        for slot in range(at(g.start, u), at(g.start, u + 1)):
            p.near[np.uint64(end)] = slot
            end += in_row(g.bits, row, at(g.neighbour, slot))
    else:
        for offset in range(0, length, LANES):
            for slot in range(at(g.start, u), at(g.start, u + 1)):
                p.near[np.uint64(end)] = slot
                end += equal_lanes(g.neighbour, first + offset, length - offset, at(g.neighbour, slot)) != 0
    for k in range(listed, end):
        slot, place = at(p.near, k), np.uint64(listed)
        x = at(g.neighbour, slot)
        p.third[place], p.near[place], p.far[place] = x, slot, v
        listed += (x != but[0]) & (x != but[1])
    return listed


@helper
def _slot_between(g: Wiring, u: int, v: int) -> int:
    """Return the slot from u to v, or -1 if there is none. The shorter of their two lists is searched."""
    turned = degree(g.start, u) > degree(g.start, v)
    u, v = (v, u) if turned else (u, v)
    last = at(g.start, u + 1)
    for first in range(at(g.start, u), last, LANES):
        found = equal_lanes(g.neighbour, first, last - first, v)
        if found:
            slot = first + lowest_bit(found)
            return at(g.mate, slot) if turned else slot
    return -1


@helper
def judge(g: Wiring, p: Partners, listed: Listing) -> int:
    """Apply the listed triangles to the edges' counts. Return the gain in shared partners, if they are the measure."""
    mapped = -1
    for k in range(listed.all):
        v, x = at(p.far, k), at(p.third, k)
        if listed.all > _MANY and v != mapped and degree(g.start, v) < _SLOTS_A_TRIANGLE * listed.all:
            for slot in range(at(g.start, v), at(g.start, v + 1)):
                p.slot_to[np.uint64(at(g.neighbour, slot))] = slot
            mapped = v
        p.far[np.uint64(k)] = at(p.slot_to, x) if v == mapped else _slot_between(g, v, x)
    gained = recount(p, listed, 1)
    if len(p.gain):
        gained += at(p.worth, listed.first_made) + at(p.worth, listed.made - listed.first_made)
        gained -= at(p.worth, listed.first_broken - listed.made) + at(p.worth, listed.all - listed.first_broken)
    return gained


@helper
def recount(p: Partners, listed: Listing, sign: int) -> int:
    """Apply the listed triangles to the counts of the edges that stay, and return the gain on those edges.

    A `sign` of -1 undoes the change. Only one slot of each edge is changed until `settle` is called.
    """
    gained = 0
    for k in range(listed.all):
        step = sign if k < listed.made else -sign
        for slot in (at(p.near, k), at(p.far, k)):
            before = at(p.triangles, slot)
            p.triangles[np.uint64(slot)] = before + step
            if len(p.gain) and sign > 0:
                gained += step * at(p.gain, before + (step >> 1))
    return gained


@helper
def settle(g: Wiring, p: Partners, listed: Listing) -> None:
    """Copy each count that `recount` changed to the other slot of its edge."""
    for k in range(listed.all):
        for slot in (at(p.near, k), at(p.far, k)):
            p.triangles[np.uint64(at(g.mate, slot))] = at(p.triangles, slot)


@helper
def take_over(g: Wiring, p: Partners, listed: Listing, first: int, second: int) -> None:
    """Set the counts of the new edges at slots `first` and `second`. For a hand-over, `second` is negative."""
    p.triangles[np.uint64(first)] = p.triangles[np.uint64(at(g.mate, first))] = listed.first_made
    if second >= 0:
        p.triangles[np.uint64(second)] = p.triangles[np.uint64(at(g.mate, second))] = listed.made - listed.first_made
