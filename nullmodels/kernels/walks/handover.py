"""The hand-over, a move that changes one edge where a swap changes two.

Edge a-b becomes c-b, where c has one neighbour fewer than a, and then a and c exchange identities. Each node thus keeps
its degree, and the move is its own inverse. In effect, a and c exchange all their neighbours except b and each other.
"""

from __future__ import annotations

from nullmodels.graph import Array
from nullmodels.kernels.graphs.wiring import Wiring, adjacent, at, redirect
from nullmodels.kernels.jit import helper
from nullmodels.kernels.measures.omega import capacity, omega_after, replace_capacity, sort_capacities_of
from nullmodels.kernels.walks.partners import Listing, Partners
from nullmodels.kernels.walks.proposals import Move
from nullmodels.kernels.walks.tally import Tally, restate


@helper
def exchange(g: Wiring, p: Partners, parent: Array, s: int, a: int, c: int) -> None:
    """Hand over the edge at a's slot s. Triangle counts move with their edges, and tree parents with their nodes."""
    i = at(g.start, a)
    for j in range(at(g.start, c), at(g.start, c + 1)):
        y = at(g.neighbour, j)
        if y == a:
            continue
        for _ in range(2):
            i += (i == s) | (at(g.neighbour, i) == c)
        x, i_back, j_back = at(g.neighbour, i), at(g.mate, i), at(g.mate, j)
        redirect(g, a, i, x, y, j_back)
        redirect(g, c, j, y, x, i_back)
        redirect(g, x, i_back, a, c, j)
        redirect(g, y, j_back, c, a, i)
        p.triangles[i], p.triangles[j] = p.triangles[j], p.triangles[i]
        i += 1
    if len(parent):
        parent[a], parent[c] = parent[c], parent[a]
        for u in (a, c):
            for slot in range(at(g.start, u), at(g.start, u + 1)):
                x = at(g.neighbour, slot)
                if (parent[x] == a or parent[x] == c) and (u == a or not adjacent(g, a, x)):
                    parent[x] = a + c - parent[x]


@helper
def retally(g: Wiring, p: Partners, tally: Tally, move: Move, listed: Listing, sign: int) -> None:
    """Update the nodes' δ and ω after an `exchange`, or after its undoing if `sign` is -1."""
    s, _, a, b, c, _ = move
    if tally.local:
        made, broken = listed.made, listed.all - listed.made
        for k in range(listed.all):
            x = at(p.third, k)
            restate(tally, x, tally.delta[x] + (sign if k < made else -sign), at(tally.possible, x))
        made, broken = (made, broken) if sign > 0 else (broken, made)
        for u, delta in ((b, tally.delta[b] + made - broken), (a, tally.delta[c] + made), (c, tally.delta[a] - broken)):
            restate(tally, u, delta, at(tally.possible, u))
    if tally.follows_omega:
        for u in (a, c):
            for slot in range(at(g.start, u), at(g.start, u + 1)):
                x = at(g.neighbour, slot)
                old, new = capacity(g.start, x, a + c - u), capacity(g.start, x, u)
                if old != new and slot != s and x != a + c - u:
                    restate(tally, x, tally.delta[x], omega_after(g.start, tally.caps, x, old, new))
                    replace_capacity(g.start, tally.caps, x, old, new)
            restate(tally, u, tally.delta[u], sort_capacities_of(g.start, g.neighbour, tally.caps, u))
