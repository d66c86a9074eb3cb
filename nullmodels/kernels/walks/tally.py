"""One measure of clustering, kept up to date swap by swap.

Every measure is held as a ratio of two integers, so its value depends on the graph alone and never on the path that
led there. C and C~ use fixed point: a triangle at a node is worth ``scale // possible``.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from nullmodels.graph import Array, Graph
from nullmodels.kernels.graphs.wiring import Wiring, adjacent, at, degree, shared_neighbours
from nullmodels.kernels.jit import helper
from nullmodels.kernels.measures.omega import Capacities, capacities, capacity, omega_after, replace_capacity
from nullmodels.kernels.measures.triangles import triangles, triples
from nullmodels.kernels.walks.partners import ONE, Partners

TRIANGLES, OMEGA, NUMERATOR, DENOMINATOR = range(4)
_PROPOSED = 4  # from here `sums` holds the same four again, as the swap last judged would leave them
_END_OMEGA = 8  # from here `sums` holds the ω of that swap's four ends


class Tally(NamedTuple):
    """The running sums that give a measure of clustering.

    A *local* measure, C or C~, is a mean over the nodes, so it needs the triangles δ at each of them.
    """

    sums: Array
    caps: Capacities
    possible: Array  # τ or ω for each node, as the measure asks
    delta: Array  # δ for each node, which is kept up to date only for a local measure
    change: Array  # the change in each node's δ that the swap last judged would make
    touched: Array  # the nodes that this swap changes; the last entry is their number
    follows_omega: bool
    local: bool
    scale: int
    unit: float

    @property
    def value(self) -> float:
        """The measure, or 0 where it is undefined. It equals the kernels' own value to the last bit."""
        numerator, denominator = self.sums[NUMERATOR], self.sums[DENOMINATOR]
        return float(self.unit * float(numerator) / float(denominator)) if denominator else 0.0


def no_tally() -> Tally:
    """Return an empty tally, for a chain that follows no measure."""
    wide, narrow = np.zeros(0, dtype=np.int64), np.zeros(0, dtype=np.int32)
    return Tally(wide, Capacities(narrow, narrow, wide), wide, wide, wide, narrow, False, False, 0, 0.0)


def start_tally(graph: Graph, measure: str, partners: Partners) -> Tally:
    follows_omega, local = measure.startswith("sv_"), measure.endswith("clustering")
    delta = triangles(graph)
    caps, possible = capacities(graph.indptr, graph.indices) if follows_omega else (no_tally().caps, triples(graph))
    count, scale = int(delta.sum()) // 3, 1 << (62 - graph.n_nodes.bit_length())
    if local:
        some = possible > 0
        numerator, denominator, unit = (delta[some] * (scale // possible[some])).sum(), some.sum(), 1 / scale
    elif measure == "triangles":
        numerator, denominator, unit = count, 1, 1.0
    elif measure == "shared_partners":
        numerator, denominator, unit = partners.worth[partners.triangles].sum() // 2, graph.n_edges, 1 / ONE
    else:
        numerator, denominator, unit = count, possible.sum(), 3.0
    sums = np.zeros(_END_OMEGA + 4, dtype=np.int64)
    sums[:4] = count, possible.sum(), numerator, denominator
    change = np.zeros(graph.n_nodes if local else 0, dtype=np.int64)
    touched = np.zeros(4 * int(graph.degrees.max()) + 9 if local else 1, dtype=np.int32)
    return Tally(sums, caps, possible, delta, change, touched, follows_omega, local, scale, unit)


@helper
def _ratio(unit: float, numerator: int, denominator: int) -> float:
    return unit * float(numerator) / float(denominator) if denominator > 0 else 0.0


@helper
def value(tally: Tally) -> float:
    return _ratio(tally.unit, tally.sums[NUMERATOR], tally.sums[DENOMINATOR])


@helper
def value_after(tally: Tally, gained: int) -> float:
    """Return the value that the measure would have if `gained` were added to its numerator alone."""
    return _ratio(tally.unit, tally.sums[NUMERATOR] + gained, tally.sums[DENOMINATOR])


@helper
def proposed_value(tally: Tally) -> float:
    """Return the value of the measure after the swap that `lands_within` last passed."""
    return _ratio(tally.unit, tally.sums[_PROPOSED + NUMERATOR], tally.sums[_PROPOSED + DENOMINATOR])


@helper
def add_up(tally: Tally, triangles: int, numerator: int) -> None:
    """Record a move that was judged by `value_after`."""
    tally.sums[TRIANGLES] += triangles
    tally.sums[NUMERATOR] += numerator


@helper
def restate(tally: Tally, u: int, delta: int, possible: int) -> None:
    """Give one node a new δ and a new number of possible triangles."""
    before = at(tally.possible, u)
    tally.sums[OMEGA] += possible - before
    if tally.local:
        tally.sums[NUMERATOR] += delta * _worth(tally.scale, possible) - tally.delta[u] * _worth(tally.scale, before)
        tally.sums[DENOMINATOR] += (1 if possible > 0 else 0) - (1 if before > 0 else 0)
    else:
        tally.sums[DENOMINATOR] = tally.sums[OMEGA]
    tally.delta[u], tally.possible[u] = delta, possible


@helper
def _end(nodes: tuple[int, int, int, int], k: int) -> tuple[int, int, int]:
    """Return the k-th end of a swap, the neighbour that it loses and the one that it gains."""
    return nodes[k], nodes[k ^ 1], nodes[k ^ 2]


@helper
def triangles_gained(g: Wiring, nodes: tuple[int, int, int, int]) -> int:
    """Return the net change in the number of triangles if edges a-b and c-d became a-c and b-d."""
    a, b, c, d = nodes
    gained = 0
    for k in range(4):
        u = a if k < 2 else d
        v = c if k & 1 else b
        count = shared_neighbours(g, u, v)
        gained += count if k == 1 or k == 2 else -count
        if k == 1 and count:  # a path from a to c through b or d is broken by the swap, as is its twin from b to d
            gained -= 2 * (adjacent(g, b, c) + adjacent(g, a, d))
    return gained


@helper
def lands_within(
    g: Wiring, tally: Tally, nodes: tuple[int, int, int, int], gained: int, span: tuple[float, float]
) -> bool:
    """Return whether the swap would leave ``span[0] <= measure < span[1]``. If so, `commit` may follow."""
    low, high = span
    sums = tally.sums
    count, omega = sums[TRIANGLES] + gained, sums[OMEGA]
    if tally.follows_omega:
        # An end's ω moves the same way as the capacity it exchanges, and no further. That settles most swaps.
        least = most = omega
        for k in range(4):
            u, lost, won = _end(nodes, k)
            shift = capacity(g.start, u, won) - capacity(g.start, u, lost)
            least += shift if shift < 0 else 0
            most += shift if shift > 0 else 0
        for k in range(4):
            bounded = not tally.local and least > 0
            if bounded and (_ratio(tally.unit, count, least) < low or _ratio(tally.unit, count, most) >= high):
                return False
            u, lost, won = _end(nodes, k)
            old, new = capacity(g.start, u, lost), capacity(g.start, u, won)
            after = at(tally.possible, u) if old == new else omega_after(g.start, tally.caps, u, old, new)
            sums[_END_OMEGA + k] = after
            shift = after - at(tally.possible, u)
            least += shift - (new - old if new < old else 0)
            most += shift - (new - old if new > old else 0)
        omega = least
    if tally.local:
        numerator, denominator = _local_sums(g, tally, nodes)
    else:
        numerator, denominator = count, omega if tally.follows_omega else sums[DENOMINATOR]
    sums[_PROPOSED + TRIANGLES], sums[_PROPOSED + OMEGA] = count, omega
    sums[_PROPOSED + NUMERATOR], sums[_PROPOSED + DENOMINATOR] = numerator, denominator
    return low <= _ratio(tally.unit, numerator, denominator) < high


@helper
def _local_sums(g: Wiring, tally: Tally, nodes: tuple[int, int, int, int]) -> tuple[int, int]:
    """Return the numerator and denominator of C or C~ after the swap, and leave the changes in δ in the tally."""
    a, b, c, d = nodes
    change, touched = tally.change, tally.touched
    for place in range(touched[-1]):
        change[touched[place]] = 0
    numerator, denominator = tally.sums[NUMERATOR], tally.sums[DENOMINATOR]
    count = 4
    for k in range(4):
        touched[k] = nodes[k]
        u, v = a if k < 2 else d, c if k & 1 else b
        sign = 1 if k == 1 or k == 2 else -1
        if degree(g.start, u) > degree(g.start, v):
            u, v = v, u
        for slot in range(at(g.start, u), at(g.start, u + 1)):
            w = at(g.neighbour, slot)
            is_end = (w == a) | (w == b) | (w == c) | (w == d)
            if (is_end and sign > 0) or not adjacent(g, v, w):
                continue
            change[u] += sign
            change[v] += sign
            change[w] += sign
            if not is_end:
                touched[count] = w
                count += 1
                numerator += sign * _worth(tally.scale, at(tally.possible, w))
    touched[-1] = count
    for k in range(4):
        u = nodes[k]
        before = at(tally.possible, u)
        after = tally.sums[_END_OMEGA + k] if tally.follows_omega else before
        numerator -= tally.delta[u] * _worth(tally.scale, before)
        numerator += (tally.delta[u] + change[u]) * _worth(tally.scale, after)
        denominator += (1 if after > 0 else 0) - (1 if before > 0 else 0)
    return numerator, denominator


@helper
def _worth(scale: int, possible: int) -> int:
    return scale // possible if possible > 0 else 0


@helper
def commit(start: Array, tally: Tally, nodes: tuple[int, int, int, int]) -> None:
    """Record the swap that `lands_within` last passed."""
    for k in range(4):
        tally.sums[k] = tally.sums[_PROPOSED + k]
        if tally.follows_omega:
            u, lost, won = _end(nodes, k)
            replace_capacity(start, tally.caps, u, capacity(start, u, lost), capacity(start, u, won))
            tally.possible[u] = tally.sums[_END_OMEGA + k]
    for place in range(tally.touched[-1]):
        u = tally.touched[place]
        tally.delta[u] += tally.change[u]
        tally.change[u] = 0
