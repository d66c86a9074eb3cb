"""The two moves that the climb proposes, one of which closes a triangle while the other opens one."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from nullmodels.graph import Array
from nullmodels.kernels.graphs.wiring import CACHED_SLOTS, Wiring, at, degree, shared_neighbours
from nullmodels.kernels.jit import helper, multiply_high, prefetch
from nullmodels.kernels.rng import below, next_word
from nullmodels.kernels.walks.chain import Peers, partner

_BATCH = 32


class Dice(NamedTuple):
    """The random choices for a batch of closing moves, drawn ahead so that their memory can be prefetched.

    As in the paper, a move takes a node x, two of its neighbours y1 and y2, and a neighbour z1 and z2 of each.
    """

    centres: Array  # the nodes of degree 2 or more
    x: Array
    to_y: Array  # two slots of each x, which stay valid because degrees never change
    words: Array  # a random word for each of those slots, to pick z with
    used: Array  # a single number, which counts the moves of the batch that have been used


def new_dice(g: Wiring) -> Dice:
    centres = np.flatnonzero(np.diff(g.start) > 1).astype(np.int32)
    x, to_y = np.zeros(_BATCH, dtype=np.int64), np.zeros(2 * _BATCH, dtype=np.int64)
    return Dice(centres, x, to_y, np.zeros(2 * _BATCH, dtype=np.uint64), np.array([_BATCH], dtype=np.int64))


@helper
def closing_move(g: Wiring, peers: Peers, state: Array, dice: Dice) -> tuple[int, int]:
    """Propose a move that closes a triangle. Return the slots from y1 to z1 and from y2 to z2, or -1 for both.

    Each neighbour is drawn from all of a node's neighbours, and a draw that breaks one of the paper's conditions
    ends the proposal. A leaf's only neighbour is x, so z ≠ x also enforces that y has degree 2 or more.
    """
    if len(peers.slots) and below(state, 2):  # ends of a rare degree have few closing moves that keep joint degrees
        s = below(state, len(g.neighbour))
        return s, partner(g, peers, state, s)
    if dice.used[0] == _BATCH:
        _throw(g, state, dice)
    k = dice.used[0]
    dice.used[0] += 1
    if dice.to_y[2 * k] == dice.to_y[2 * k + 1]:
        return -1, -1
    s, t = _slot_to_z(g, dice, 2 * k), _slot_to_z(g, dice, 2 * k + 1)
    if len(peers.slots):
        y1, y2 = at(g.neighbour, dice.to_y[2 * k]), at(g.neighbour, dice.to_y[2 * k + 1])
        s = _next_slot_to_degree(g, y1, s, degree(g.start, y2))
    if s < 0 or (at(g.neighbour, s) == dice.x[k]) | (at(g.neighbour, t) == dice.x[k]):
        return -1, -1
    return s, t


@helper
def opening_move(g: Wiring, peers: Peers, state: Array, any_edge: bool) -> tuple[int, int]:
    """Propose a move that opens a triangle. Return the slots of two random edges, or -1 for both.

    The first edge must be in a triangle, unless `any_edge` is set.
    """
    s = below(state, len(g.neighbour))
    if not any_edge and shared_neighbours(g, at(g.neighbour, s), at(g.neighbour, at(g.mate, s))) == 0:
        return -1, -1
    return s, partner(g, peers, state, s)


@helper
def _throw(g: Wiring, state: Array, dice: Dice) -> None:
    """Draw a new batch of random choices."""
    dice.used[0] = 0
    for k in range(_BATCH):
        x = dice.x[k] = at(dice.centres, below(state, len(dice.centres)))
        for side in range(2 * k, 2 * k + 2):
            dice.to_y[side] = at(g.start, x) + below(state, degree(g.start, x))
            dice.words[side] = next_word(state)
    if len(g.neighbour) > CACHED_SLOTS:
        for k in range(2 * _BATCH):
            prefetch(g.start, at(g.neighbour, dice.to_y[k]))
        for k in range(2 * _BATCH):
            prefetch(g.neighbour, _slot_to_z(g, dice, k))
            prefetch(g.mate, _slot_to_z(g, dice, k))
        for k in range(2 * _BATCH):
            slot = _slot_to_z(g, dice, k)
            prefetch(g.neighbour, at(g.mate, slot))
            prefetch(g.start, at(g.neighbour, slot))


@helper
def _slot_to_z(g: Wiring, dice: Dice, k: int) -> int:
    y = at(g.neighbour, at(dice.to_y, k))
    return at(g.start, y) + multiply_high(dice.words[np.uint64(k)], degree(g.start, y))


@helper
def _next_slot_to_degree(g: Wiring, u: int, slot: int, wanted: int) -> int:
    """Return the first slot of u, going round from `slot`, that leads to a node of the wanted degree, or -1."""
    for _ in range(degree(g.start, u)):
        if degree(g.start, at(g.neighbour, slot)) == wanted:
            return slot
        slot = slot + 1 if slot + 1 < at(g.start, u + 1) else at(g.start, u)
    return -1
