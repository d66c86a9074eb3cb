"""The symmetric walk on directed and two-mode graphs. A refused move uses up its step.

- A *swap* turns a→b, c→d, two ties of one kind, into a→d, c→b. It is all that a two-mode graph needs.
- A *rotation* passes the targets of three ties round. A connected graph may need it: every swap cuts a directed ring.
- A *reversal* is the rotation of a directed triangle, which swaps alone may be unable to turn.
- In a *trade*, two nodes exchange their ties with two or three others, if each keeps its count of each kind. An arc
  between the two may turn to make up the counts. Where mutual ties are kept apart, they can block every other move.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from nullmodels.graph import Array, Graph
from nullmodels.kernels.graphs.connectivity import Tree, overgrown, plant, survives_rotation
from nullmodels.kernels.graphs.wiring import CACHED_SLOTS, Wiring, at
from nullmodels.kernels.jit import helper, kernel, lowest_bit, multiply_high, prefetch
from nullmodels.kernels.rng import below, next_word, stream
from nullmodels.kernels.simd import LANES, equal_lanes
from nullmodels.kernels.walks.arcs import OUT, Slots, copied, frozen, join, taken
from nullmodels.kernels.walks.chain import ACCEPTED, ATTEMPTED, Chain

LOTS = 16
"""The number of equally likely *lots*, one of which is drawn to choose the kind of each move.

The first three stand for a reversal, a rotation and a trade, if those are in use. All others stand for a swap.
"""
SWAPS_ONLY, WITH_REVERSALS, WITH_ROTATIONS, WITH_TRADES = range(4)
_BATCH = 16


class Move(NamedTuple):
    """Scratch arrays that describe one move."""

    old: Array  # the pairs of slots that are mates before the move, one pair in each row
    new: Array  # the pairs that are mates after the move
    tails: Array  # with `heads`, the edges that the move removes; each tail gets the next one's head
    heads: Array


def new_move() -> Move:
    return Move(*np.empty((2, 7, 2), dtype=np.int64), *np.empty((2, 3), dtype=np.int64))


class ArcChain(Chain):
    """A Markov chain on a copy of a graph from `arcs.lay_out`, with the nodes of `like`.

    `moves` is one of `SWAPS_ONLY` to `WITH_TRADES`, each of which adds a kind of move to the one before. Here
    `connected` means weakly connected.
    """

    def __init__(
        self, laid_out: tuple[Wiring, Slots], like: Graph, rng: np.random.Generator, *, connected: bool, moves: int
    ) -> None:
        self.wiring, self.slots, self.like, self.moves = copied(laid_out[0]), laid_out[1], like, moves
        self.tree = plant(self.wiring, connected, cuts=3)
        self.streams, self.counts = (stream(rng), stream(rng)), np.zeros(2, dtype=np.int64)

    def graph(self) -> Graph:
        return frozen(self.wiring, self.slots, self.like)

    def walk(self, attempts: int) -> None:
        move, batch = new_move(), np.empty((_BATCH, 3), dtype=np.int64)

        def step(left: int, budget: int) -> bool:
            count = min(left, budget // 16 + 1)
            _walk(self.wiring, self.slots, self.tree, self.streams, self.counts, batch, move, self.moves, count)
            return False

        self.run(attempts, step)


@kernel
def _walk(
    g: Wiring,
    slots: Slots,
    tree: Tree,
    streams: tuple[Array, Array],
    counts: Array,
    batch: Array,
    move: Move,
    moves: int,
    attempts: int,
) -> None:
    """Attempt moves until `attempts` are used or the spanning tree needs to be rebuilt.

    Each attempt takes exactly two words from the first stream, so that they can be drawn ahead. Any further random
    numbers come from the second stream.
    """
    state, accepted = streams[1], 0
    while attempts > 0 and not overgrown(g, tree):
        count = _BATCH if attempts > _BATCH else attempts
        _draw_ahead(g, slots, tree, streams[0], batch, count)
        for k in range(count):
            s, t, lot = at(slots.leaving, batch[k, 0]), at(slots.leaving, batch[k, 1]), batch[k, 2]
            u, size = 0, 2
            if lot >= moves:
                a, b, c, d = at(slots.owner, s), at(g.neighbour, s), at(slots.owner, t), at(g.neighbour, t)
                if (a == d) | (c == b) | taken(g, slots, a, d) | taken(g, slots, c, b):
                    continue
                if not _may_cut(tree, a, b, c, d):
                    cross(g, slots, s, t)
                    accepted += 1
                    continue
            elif lot < WITH_ROTATIONS:
                t, u = (t, at(slots.leaving, like(slots, state, batch[k, 0]))) if lot else triangle(g, slots, state, s)
                size = 3 if u >= 0 else 0
            if lot >= moves or lot < WITH_ROTATIONS:
                move.old[0, 0], move.old[1, 0], move.old[2, 0] = s, t, u
                size = cuts = rotation(g, slots, move, size)
            else:
                size, cuts = _trade(g, slots, state, move)
            accepted += size > 0 and make(g, slots, tree, move, size, cuts)
        counts[ATTEMPTED] += count
        attempts -= count
    counts[ACCEPTED] += accepted


@helper
def _draw_ahead(g: Wiring, slots: Slots, tree: Tree, state: Array, batch: Array, count: int) -> None:
    """Give each row of `batch` two places in `slots.leaving` and a lot, and prefetch what their move will read."""
    for k in range(count):
        word = next_word(state)
        pick = multiply_high(word, len(slots.leaving))
        batch[k, 0], batch[k, 1], batch[k, 2] = pick, like(slots, state, pick), word & np.uint64(LOTS - 1)
    if len(g.neighbour) <= CACHED_SLOTS:
        return
    for k in range(2 * count):
        s = at(slots.leaving, batch[k >> 1, k & 1])
        prefetch(slots.owner, s)
        prefetch(g.neighbour, s)
        prefetch(g.mate, s)
    for k in range(2 * count):
        s = at(slots.leaving, batch[k >> 1, k & 1])
        u, back = at(slots.owner, s), at(g.mate, s)
        prefetch(g.neighbour, back)
        prefetch(g.mate, back)
        prefetch(slots.owner, back)
        prefetch(g.start, u)
        prefetch(g.row, u)
        prefetch(slots.middle, u)
        if len(tree.parent):
            prefetch(tree.parent, u)
            prefetch(tree.parent, at(g.neighbour, s))


@helper
def like(slots: Slots, state: Array, pick: int) -> int:
    """Return a random place in `slots.leaving` whose slot is of the same kind as that at the place `pick`."""
    first, last = (0, slots.singles) if pick < slots.singles else (slots.singles, len(slots.leaving))
    return first + below(state, last - first)


@helper
def cross(g: Wiring, slots: Slots, s: int, t: int) -> None:
    """Exchange the targets of the ties that leave by slots s and t."""
    s_back, t_back = at(g.mate, s), at(g.mate, t)
    join(g, slots, s, t_back)
    join(g, slots, t, s_back)


@helper
def _may_cut(tree: Tree, a: int, b: int, c: int, d: int) -> bool:
    """Return whether removing a-b and c-d calls for a test of connectivity."""
    if not len(tree.parent):
        return len(tree.links) > 0
    parent = tree.parent
    return (at(parent, a) == b) | (at(parent, b) == a) | (at(parent, c) == d) | (at(parent, d) == c)


@helper
def make(g: Wiring, slots: Slots, tree: Tree, move: Move, size: int, cuts: int) -> bool:
    """Make the move, undo it if it disconnects the graph, and return whether it was kept."""
    pairs, kept = move.new, True
    while True:
        for k in range(size):
            join(g, slots, pairs[k, 0], pairs[k, 1])
        if not kept or survives_rotation(g, tree, move.tails, move.heads, cuts):
            return kept
        pairs, kept = move.old, False


@helper
def triangle(g: Wiring, slots: Slots, state: Array, s: int) -> tuple[int, int]:
    """Try to complete a directed triangle from the arc a→b at slot s.

    Return the slots of a random arc b→c and of the arc c→a, with -1 for one that does not exist. The probability of
    finding a triangle is proportional to the sum of 1/out-degree over its nodes, whichever way it runs.
    """
    b = at(g.neighbour, s)
    choices = at(slots.middle, b) - at(g.start, b)
    if choices == 0 or at(slots.kind, s) != OUT:
        return -1, -1
    t = at(g.start, b) + below(state, choices)
    c = at(g.neighbour, t)
    return t, _find(g.neighbour, at(g.start, c), at(slots.middle, c), at(slots.owner, s))


@helper
def _find(neighbour: Array, first: int, last: int, v: int) -> int:
    """Return the first slot in ``range(first, last)`` that leads to v, or -1 if there is none."""
    while first < last:
        found = equal_lanes(neighbour, first, last - first, v)
        if found != 0:
            return first + lowest_bit(found)
        first += LANES
    return -1


@helper
def rotation(g: Wiring, slots: Slots, move: Move, size: int) -> int:
    """Describe the move that gives each of the first `size` slots in `move.old` the next one's target.

    Return `size`, or 0 if the move is not allowed.

    A new tie may take the pair of an old one that ran the other way.
    """
    for k in range(size):
        s = move.old[k, 0]
        move.old[k, 1], move.tails[k], move.heads[k] = at(g.mate, s), at(slots.owner, s), at(g.neighbour, s)
    for k in range(size):
        following, left = k + 1 if k + 1 < size else 0, k - 1 if k else size - 1
        a, b = move.tails[k], move.heads[following]
        if a == b or (taken(g, slots, a, b) and not (slots.apart & (a == move.heads[left]) & (b == move.tails[left]))):
            return 0
        move.new[k, 0], move.new[k, 1] = move.old[k, 0], move.old[following, 1]
    return size


@helper
def _trade(g: Wiring, slots: Slots, state: Array, move: Move) -> tuple[int, int]:
    """Describe a random trade in `move`, and return the numbers of ties that it moves and of edges that it removes.

    Both are 0 if the trade is impossible or changes nothing. Among the other nodes in the trade, each of the two
    traders has at most one neighbour that the other lacks. So if directions are ignored, a trade is one swap or none.
    """
    n = len(g.row)
    u, v, count = below(state, n), below(state, n), 2 + multiply_high(next_word(state), 2)
    size, cuts, changed, last, before = 0, 0, False, u, u
    for _ in range(count):
        x = below(state, n)
        fresh = (x != u) & (x != v) & (x != last) & (x != before) & (u != v)
        last, before = x, last
        if fresh:
            s = _find(g.neighbour, at(g.start, u), at(g.start, u + 1), x)
            t = _find(g.neighbour, at(g.start, v), at(g.start, v + 1), x)
            move.old[size, 0], move.old[size + (s >= 0), 0] = s, t
            size += (s >= 0) + (t >= 0)
            if (s < 0) != (t < 0):
                move.tails[np.int64(s < 0)], move.heads[np.int64(s < 0)], cuts = v if s < 0 else u, x, 2
            changed |= max(s, t) >= 0 and (min(s, t) < 0 or at(slots.kind, s) != at(slots.kind, t))
    if not changed:
        return 0, 0
    for k in range(size):
        move.old[k, 1] = move.new[k, 1] = at(g.mate, move.old[k, 0])
    between = _find(g.neighbour, at(g.start, u), at(g.start, u + 1), v)
    move.old[size, 0], move.old[size, 1] = between, at(g.mate, max(between, 0))
    return (size + (between >= 0), cuts) if _find_heirs(slots, move, size, between >= 0) else (0, 0)


@helper
def _find_heirs(slots: Slots, move: Move, size: int, tied: bool) -> bool:
    """Give each tie of a trade a slot of its kind at the other node, and return whether that was possible.

    If the two nodes are `tied`, the two slots that are left over are joined to each other.
    """
    free = (1 << (size + 2 * tied)) - 1
    for k in range(size + 2 * tied):
        s, found = move.old[min(k, size), np.int64(k > size)], False
        for j in range(size + 2 * tied):
            t = move.old[min(j, size), np.int64(j > size)]
            fits = (at(slots.owner, s) != at(slots.owner, t)) & ((k >= size) | (at(slots.kind, s) == at(slots.kind, t)))
            if fits & (free >> j & 1) & (not found):
                move.new[min(k, size), np.int64(k > size)], free, found = t, free ^ (1 << j), True
        if not found:
            return False
    return True
