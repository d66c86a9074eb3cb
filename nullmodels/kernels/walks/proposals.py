"""The three moves of the tilted walk, and the probability of proposing each.

A *plain swap* takes two random slots. A *closing swap* follows a random path b, a, x, c, d that never turns back, so
that the new edge a-c closes a triangle with x. A *hand-over* is described in `handover`.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from nullmodels.graph import Array, Graph
from nullmodels.kernels.graphs.wiring import Wiring, adjacent, at, degree
from nullmodels.kernels.jit import helper, multiply_high
from nullmodels.kernels.rng import below, next_word
from nullmodels.kernels.walks.chain import Peers, partner
from nullmodels.kernels.walks.partners import Listing, Partners

FACES = 32
"""The number of faces on the die that chooses the kind of move."""
NO_SLOT = -1


class Moves(NamedTuple):
    """How often each move is proposed, and the tables of degrees that the proposals need."""

    hand_overs: int  # the number of faces of the die that choose this move, as is `closing_swaps`
    closing_swaps: int
    closing_odds: float  # the odds of a closing swap against a plain one
    owner: Array  # the node that owns each slot
    onward: Array  # for each node, the probability that a path through it continues along any one other edge
    by_degree: Array  # the nodes in order of degree
    degree_start: Array  # where the nodes of each degree begin in `by_degree`


class Move(NamedTuple):
    """A move in which edges a-b and c-d, at slots s and t, become a-c and b-d. In a hand-over, t and d are -1."""

    s: int
    t: int
    a: int
    b: int
    c: int
    d: int


def moves_for(graph: Graph, hand_overs: int, closing_swaps: int) -> Moves:
    degrees, plain = graph.degrees, FACES - hand_overs - closing_swaps
    by_degree = np.argsort(degrees, kind="stable").astype(np.int32)
    degree_start = np.concatenate([[0], np.cumsum(np.bincount(degrees))]).astype(np.int32)
    onward = 1 / np.maximum(1, degrees - 1)
    odds = closing_swaps / max(plain, 1e-9)
    return Moves(hand_overs, closing_swaps, odds, graph.owners, onward, by_degree, degree_start)


@helper
def propose(g: Wiring, moves: Moves, peers: Peers, state: Array) -> tuple[bool, Move]:
    """Draw a random move, and return it after a flag that says whether it is allowed.

    A move is allowed if it keeps the graph simple, and keeps its joint degrees where those are held.
    """
    word = next_word(state)
    s, face = multiply_high(word, len(g.neighbour)), np.int64(word & np.uint64(FACES - 1))
    a, b = at(moves.owner, s), at(g.neighbour, s)
    if face < moves.hand_overs:
        fewer = degree(g.start, a) - 1
        choices = degree(moves.degree_start, fewer)
        c = at(moves.by_degree, at(moves.degree_start, fewer) + below(state, choices))
        return choices > 0 and c != b and not adjacent(g, c, b), Move(s, NO_SLOT, a, b, c, NO_SLOT)
    if face < moves.hand_overs + moves.closing_swaps:
        t, u, came_by = s, a, s
        for _ in range(3):
            if degree(g.start, u) < 2:
                return False, Move(s, t, a, b, a, b)
            t = at(g.start, u) + below(state, degree(g.start, u) - 1)
            t += t >= came_by
            u, came_by = at(g.neighbour, t), at(g.mate, t)
    else:
        t = partner(g, peers, state, s)
    c, d = at(moves.owner, t), at(g.neighbour, t)
    move = Move(s, t, a, b, c, d)
    if (a == c) | (b == d) | (a == d) | (b == c) or (len(peers.slots) and _plain_chance(g, peers, move) == 0):
        return False, move
    return not adjacent(g, a, c) and not adjacent(g, b, d), move


@helper
def closing_paths(moves: Moves, p: Partners, move: Move, listed: Listing) -> tuple[float, float]:
    """Return the probabilities that a closing swap is this move and its reverse, each times the number of edges."""
    if move.t == NO_SLOT:
        return 0.0, 0.0
    a, b = moves.onward[np.uint64(move.a)], moves.onward[np.uint64(move.b)]
    c, d = moves.onward[np.uint64(move.c)], moves.onward[np.uint64(move.d)]
    there = back = 0.0
    for k in range(listed.made):
        there += moves.onward[np.uint64(at(p.third, k))] * (a * c if k < listed.first_made else b * d)
    for k in range(listed.made, listed.all):
        back += moves.onward[np.uint64(at(p.third, k))] * (a * b if k < listed.first_broken else c * d)
    return there, back


@helper
def odds_against(g: Wiring, moves: Moves, peers: Peers, move: Move, paths: tuple[float, float]) -> float:
    """Return the probability of proposing the move over that of its reverse, which is the inverse Hastings factor."""
    if move.t == NO_SLOT:
        return 1.0
    plain = _plain_chance(g, peers, move)
    return (plain + moves.closing_odds * paths[0]) / (plain + moves.closing_odds * paths[1])


@helper
def _plain_chance(g: Wiring, peers: Peers, move: Move) -> float:
    """Return the probability that a plain swap is this move, times the number of edges. Its reverse has the same."""
    if len(peers.slots) == 0:
        return 2 / len(g.neighbour)
    of_a, of_b = degree(g.start, move.a), degree(g.start, move.b)
    by_a = 1 / degree(peers.start, of_a) if of_a == degree(g.start, move.d) else 0.0
    return by_a + (1 / degree(peers.start, of_b) if of_b == degree(g.start, move.c) else 0.0)
