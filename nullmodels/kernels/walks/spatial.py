"""A Metropolis walk under one `Tilt` of the ties' total length and another of their total log length.

Where ties are short, nearly every random swap would lengthen them. So most moves have two nodes that are near each
other exchange one partner each. The chance of a pair of slots depends on their owners alone, and those never change,
so the proposal is symmetric.

The numbers of ties in narrow bins of length may be held too, each by a normal weight about a given centre.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from nullmodels.graph import Array, Graph
from nullmodels.kernels.graphs.connectivity import Tree, overgrown
from nullmodels.kernels.graphs.wiring import Wiring, at
from nullmodels.kernels.jit import helper, kernel
from nullmodels.kernels.rng import below, exponential
from nullmodels.kernels.walks.arc_walk import LOTS, SWAPS_ONLY, ArcChain, Move, make, new_move, rotation, triangle
from nullmodels.kernels.walks.arcs import IN, OUT, Slots, listed
from nullmodels.kernels.walks.chain import ACCEPTED, ATTEMPTED
from nullmodels.kernels.walks.tilt import ENDLESS, Stay, Tilt, log_weight, offset

FLAT, SPHERE, TABLE = range(3)
EARTH = 6371.0088
"""The mean radius of the Earth, in km."""
BIN = 0.1
"""The width of a bin, in log length."""
# These are lots, as in `arc_walk`. The other lots below `_FIRST_NEAR` are swaps of any two ties.
_REVERSAL, _ROTATION, _FIRST_NEAR = 0, 1, 4
_STEPS, _OFFSETS, _SQUARES = 0, 1, 3


class Space(NamedTuple):
    """The positions of the nodes, and the bins of length in which the ties are counted."""

    points: Array  # a row for each node: its coordinates, its unit vector, or its distances to all nodes
    geometry: int
    floor: float  # the length whose log is taken for a tie between nodes in one place
    near: Array  # for each node, some nearby nodes, with the nearest first
    centres: Array = np.zeros(0)  # the centre of the count in each bin; it is empty if the counts are not held
    origin: float = 0.0  # the log length at which the bins begin; the first and last bins are open-ended
    spread: float = 1.0  # the standard deviation of each count about its centre


def measure(space: Space, sources: Array, targets: Array) -> tuple[Array, Array]:
    """Return the total length and total log length of the ties with these ends, and the count in each bin."""
    lengths, counts = np.empty(len(sources)), np.zeros(len(space.centres))
    _measure(space, sources, targets, lengths, counts)
    return np.array([lengths.sum(), np.log(np.maximum(lengths, space.floor)).sum()]), counts


class SpatialChain(ArcChain):
    """A chain that keeps the results of `measure` up to date as it walks.

    An undirected graph must be laid out with its mutual ties apart.
    """

    def __init__(
        self, laid_out: tuple[Wiring, Slots], like: Graph, rng: np.random.Generator, space: Space, *, connected: bool
    ) -> None:
        super().__init__(laid_out, like, rng, connected=connected, moves=SWAPS_ONLY)
        self.space, (self.sums, self.binned) = space, measure(space, *listed(*laid_out)[:2])

    def stay(self, tilts: Sequence[Tilt], attempts: int, steps: int = ENDLESS) -> Stay:
        """Walk until `steps` attempts have ended with both sums in their cells, or `attempts` are used."""
        seen, move, bins, before = np.zeros(5), new_move(), np.zeros(6, np.int64), self.attempted
        total, logs = (Tilt(*map(float, tilt)) for tilt in tilts)

        def step(left: int, budget: int) -> bool:
            parts = self.wiring, self.slots, self.tree, self.space, move, self.streams[0], self.counts, self.sums
            _walk(*parts, self.binned, bins, total, logs, seen, steps, min(left, budget // 64 + 1))
            return bool(seen[_STEPS] == steps)

        self.run(attempts, step)
        used = self.attempted - before
        means = (seen / max(1, used)).tolist()
        return Stay(used, int(seen[_STEPS]), means[_OFFSETS:_SQUARES], means[_SQUARES:])


@kernel
def _measure(space: Space, sources: Array, targets: Array, lengths: Array, counts: Array) -> None:
    for k in range(len(lengths)):
        lengths[k] = _length(space, at(sources, k), at(targets, k))
        if len(counts):
            counts[_bin(space, math.log(max(lengths[k], space.floor)))] += 1


@kernel
def _walk(
    g: Wiring,
    slots: Slots,
    tree: Tree,
    space: Space,
    move: Move,
    state: Array,
    counts: Array,
    sums: Array,
    binned: Array,
    bins: Array,
    total: Tilt,
    logs: Tilt,
    seen: Array,
    steps: int,
    attempts: int,
) -> None:
    x, y = sums[0], sums[1]
    here = log_weight(total, x) + log_weight(logs, y)
    for _ in range(attempts):
        if seen[_STEPS] == steps or overgrown(g, tree):
            break
        size = rotation(g, slots, move, _propose(g, slots, space, state, move))
        if size:
            added, logged = _changes(space, move, size, bins)
            there = log_weight(total, x + added) + log_weight(logs, y + logged)
            gain = there - here + _recount(space, binned, bins, size, 1)
            if (gain >= 0 or gain + exponential(state) >= 0) and make(g, slots, tree, move, size, size):
                x, y, here = x + added, y + logged, there
                counts[ACCEPTED] += 1
            else:
                _recount(space, binned, bins, size, -1)
        counts[ATTEMPTED] += 1
        seen[_STEPS] += (total.low <= x) & (x < total.high) & (logs.low <= y) & (y < logs.high)
        for k in range(2):
            away = offset(logs, y) if k else offset(total, x)
            seen[_OFFSETS + k] += away
            seen[_SQUARES + k] += away * away
    sums[0], sums[1] = x, y


@helper
def _propose(g: Wiring, slots: Slots, space: Space, state: Array, move: Move) -> int:
    """Put in `move.old` the slots whose targets are to be passed round, and return their number, or 0 for no move."""
    lot, u, size = below(state, LOTS), 0, 2
    if lot >= _FIRST_NEAR:
        s, width = below(state, len(g.neighbour)), space.near.shape[1]
        other = space.near[np.uint64(at(slots.owner, s)), np.uint64(min(below(state, width), below(state, width)))]
        kind, first, last = at(slots.kind, s), at(g.start, other), at(g.start, other + 1)
        first, last = at(slots.middle, other) if kind == IN else first, at(slots.middle, other) if kind == OUT else last
        if first == last:
            return 0
        t = first + below(state, last - first)
        s, t = (at(g.mate, s), at(g.mate, t)) if kind == IN else (s, t)
    else:
        s, t = _any(slots, state), _any(slots, state)
        if slots.singles and lot <= _ROTATION:
            t, u = triangle(g, slots, state, s) if lot == _REVERSAL else (t, _any(slots, state))
            size = 3 if u >= 0 else 0
    move.old[0, 0], move.old[1, 0], move.old[2, 0] = s, t, u
    return size


@helper
def _any(slots: Slots, state: Array) -> int:
    return at(slots.leaving, below(state, len(slots.leaving)))


@helper
def _changes(space: Space, move: Move, size: int, bins: Array) -> tuple[float, float]:
    """Return what a move adds to the two sums, and fill `bins` with the bins of each old tie and its replacement."""
    added = logged = 0.0
    for k in range(size):
        old = _length(space, move.tails[k], move.heads[k])
        new = _length(space, move.tails[k], move.heads[k + 1 if k + 1 < size else 0])
        before, after = math.log(max(old, space.floor)), math.log(max(new, space.floor))
        added, logged = added + (new - old), logged + (after - before)
        bins[2 * k], bins[2 * k + 1] = _bin(space, before), _bin(space, after)
    return added, logged


@helper
def _recount(space: Space, binned: Array, bins: Array, size: int, sign: int) -> float:
    """Move the ties to their new bins, or back if `sign` is -1, and return the gain in log weight."""
    gain = 0.0
    for k in range(2 * size if len(binned) else 0):
        place, change = np.uint64(bins[k]), sign if k & 1 else -sign
        gain -= change * (binned[place] - space.centres[place]) + 0.5
        binned[place] += change
    return gain / (space.spread * space.spread)


@helper
def _bin(space: Space, log_length: float) -> int:
    return int(max(0.0, min((log_length - space.origin) / BIN, len(space.centres) - 1.0)))


@helper
def _length(space: Space, u: int, v: int) -> float:
    a, b = np.uint64(u), np.uint64(v)
    if space.geometry == TABLE:
        return space.points[a, b]
    square = 0.0
    for axis in range(space.points.shape[1]):
        gap = space.points[a, axis] - space.points[b, axis]
        square += gap * gap
    chord = math.sqrt(square)
    return chord if space.geometry == FLAT else 2 * EARTH * math.asin(min(1.0, chord / 2))
