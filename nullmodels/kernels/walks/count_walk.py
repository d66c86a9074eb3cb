"""Metropolis–Hastings on the tables of counts that have given totals, under a `Tilt` of their ties and of Σ log w!.

A move takes the same number of events from two ties a→b and c→d, and gives them to a→d and c→b. A directed table
also needs moves of three ties. One move may shift any number of events, so the cost does not grow with the totals.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from nullmodels.graph import Array, Graph
from nullmodels.kernels.graphs.counts import NONE, TIES, Table, add, find, graph_of, search, slot_of_event, table_of
from nullmodels.kernels.graphs.wiring import at
from nullmodels.kernels.jit import helper, kernel, multiply_high, part
from nullmodels.kernels.rng import exponential, next_word, stream, uniform
from nullmodels.kernels.slices import next_slice
from nullmodels.kernels.walks.tilt import ENDLESS, Stay, Tilt, log_weight, offset

_TIES, _FACTORIALS, _LOGS, _SURPRISE, _EXPECTED = range(5)
CLUMPING = slice(_LOGS, None)
"""The sums that measure clumping, which follow the number of ties and Σ log w! among a table's sums.

They are Σ log w, Σ w log(1 + 1/μ) and Σ log(1 + μ) over the ties, where w is a count and μ its expected value.
"""
_FREE = Tilt(-1e300, 1e300, 1.0)
_ATTEMPTED, _ACCEPTED, _STEPS = range(3)
# These are the columns of a move. Its rows are the cells that lose events, and then those that gain them.
_TAIL, _HEAD, _SLOT, _COUNT = range(4)
_MOST = 3  # the most ties that one move takes events from
_SMALL = 512
_LOG = np.log(np.maximum(np.arange(_SMALL), 1))
_LOG_FACTORIAL = np.array([math.lgamma(w + 1) for w in range(_SMALL)])


class Law(NamedTuple):
    """The probability of a table before it is tilted.

    It is proportional to 1/∏w! raised to `power`, times a normal density of each `CLUMPING` sum.
    """

    power: float
    centres: Array  # the means of the normal densities; it is empty if they are not used
    spread: float  # the standard deviation of each of those densities
    sending: Array  # with `receiving`, the factors of a cell's expected count μ
    receiving: Array
    dispersion: float  # roughly a count's variance over its mean, which only sets the size of the moves
    connected: bool  # if true, no move may separate two nodes that a path joins


class CountChain:
    """A Markov chain on a copy of a graph's table of counts. The table never has more than `most_ties` ties."""

    def __init__(self, graph: Graph, rng: np.random.Generator, law: Law, most_ties: int) -> None:
        self.like, self.law, self.table, self.state = graph, law, table_of(graph, most_ties + _MOST), stream(rng)
        self.sums, self.attempted, self.accepted = np.zeros(5), 0, 0
        _add_up(self.table, law, self.sums)

    def graph(self) -> Graph:
        return graph_of(self.table, self.like)

    def stay(self, tilts: Sequence[Tilt], attempts: int, steps: int = ENDLESS) -> Stay:
        """Walk until `steps` attempts have ended with each tilted sum in its cell, or `attempts` are used.

        The first of the `tilts` applies to the number of ties, and the second to Σ log w!.
        """
        counts, offsets, room = (
            np.zeros(3, np.int64),
            np.zeros((2, 2)),
            (np.empty((2 * _MOST, 4), np.int64), np.empty(5)),
        )
        fixed = self.table, self.law, (*tilts, _FREE, _FREE)[:2], self.like.directed, self.state, self.sums
        while counts[_ATTEMPTED] < attempts and counts[_STEPS] < steps:
            _walk(*fixed, counts, offsets, *room, attempts, steps, next_slice())
        used, accepted, inside = counts.tolist()
        self.attempted, self.accepted = self.attempted + used, self.accepted + accepted
        return Stay(used, inside, *(offsets[:, : len(tilts)] / max(1, used)).tolist())


@kernel
def _add_up(t: Table, law: Law, sums: Array) -> None:
    for place in range(t.totals[TIES]):
        k = at(t.order, place)
        _tally(sums, law, at(t.node, 2 * k), at(t.node, 2 * k + 1), 0, at(t.counts, k))


@helper
def _logs(w: int) -> tuple[float, float]:
    """Return log w and log w!. The first is taken as 0 if w is 0."""
    if w < _SMALL:
        return _LOG[np.uint64(w)], _LOG_FACTORIAL[np.uint64(w)]
    log = np.log(w)
    return log, (w + 0.5) * log - w + 0.5 * math.log(2 * math.pi) + (1 / 12 - 1 / 360 / w / w) / w


@helper
def _tally(sums: Array, law: Law, u: int, v: int, old: int, new: int) -> None:
    """Update `sums` when the count of the tie from u to v goes from `old` to `new`."""
    before, after, made = _logs(old), _logs(new), np.int64(new > 0) - np.int64(old > 0)
    sums[_TIES] += made
    sums[_FACTORIALS] += after[1] - before[1]
    if len(law.centres):
        mean = law.sending[np.uint64(u)] * law.receiving[np.uint64(v)]
        sums[_LOGS] += after[0] - before[0]
        sums[_SURPRISE] += (new - old) * np.log(1 + 1 / mean)
        sums[_EXPECTED] += made * np.log(1 + mean) if made else 0.0


@helper
def _log_weight(law: Law, tilts: tuple[Tilt, Tilt], sums: Array) -> float:
    squares = 0.0
    for k in range(len(law.centres)):
        squares += (sums[_LOGS + k] - law.centres[k]) ** 2
    return log_weight(tilts[0], sums[_TIES]) + log_weight(tilts[1], sums[_FACTORIALS]) - squares / (2 * law.spread**2)


@kernel
def _walk(
    t: Table,
    law: Law,
    tilts: tuple[Tilt, Tilt],
    directed: bool,
    state: Array,
    sums: Array,
    counts: Array,
    offsets: Array,
    move: Array,
    then: Array,
    attempts: int,
    steps: int,
    budget: int,
) -> None:
    here = _log_weight(law, tilts, sums)
    while counts[_ATTEMPTED] < attempts and counts[_STEPS] < steps and budget >= 0:
        lots = np.int64(next_word(state) >> np.uint64(1))
        size, budget = _MOST if directed and lots & 15 == 0 else 2, budget - 64
        shift, odds = _choose_shift(law, state, move, size, lots >> 4) if _choose(t, state, move, size) else (0, 0.0)
        if shift:
            choosing = _foresee(t, law, sums, then, move, size, shift)
            there = _log_weight(law, tilts, then)
            gain = odds + there - here - law.power * (then[_FACTORIALS] - sums[_FACTORIALS])
            if then[_TIES] + _MOST <= len(t.counts) and uniform(state) < choosing * np.exp(gain):
                made, work = _make(t, law.connected, move, size, shift)
                budget -= work
                if made:
                    counts[_ACCEPTED] += 1
                    here = there
                    for k in range(5):
                        sums[k] = then[k]
        inside = True
        for k in range(2):
            inside &= (tilts[k].low <= sums[k]) & (sums[k] < tilts[k].high)
            away = offset(tilts[k], sums[k])
            offsets[0, k] += away
            offsets[1, k] += away * away
        counts[_ATTEMPTED] += 1
        counts[_STEPS] += inside


@part
def _choose(t: Table, state: Array, move: Array, size: int) -> bool:
    """Choose the cells of a move, and return False if it would make a loop or use a cell twice.

    Half of the time a tie is chosen uniformly, and otherwise in proportion to its count, because a heavy tie needs many
    partners to wear it down.
    """
    for k in range(size):
        word = next_word(state)
        if word & np.uint64(1):
            slot = slot_of_event(t, multiply_high(word, t.events))
        else:
            slot = at(t.order, multiply_high(word, t.totals[TIES]))
        end = 2 * slot + np.int64(t.symmetric & (word & np.uint64(2) != 0))
        move[k, _TAIL], move[k, _HEAD] = at(t.node, end), at(t.node, end ^ 1)
        move[k, _SLOT], move[k, _COUNT] = slot, at(t.counts, slot)
    for k in range(size):
        other, row = k + 1 if k + 1 < size else 0, size + k
        tail, head = move[k, _TAIL], move[other, _HEAD]
        if (tail == head) | (head == move[k, _HEAD]) | (tail == move[other, _TAIL]):
            return False
        slot = find(t, tail, head)
        move[row, _TAIL], move[row, _HEAD], move[row, _SLOT] = tail, head, slot
        move[row, _COUNT] = 0 if slot == NONE else at(t.counts, slot)
    return True


@helper
def _choose_shift(law: Law, state: Array, move: Array, size: int, lots: int) -> tuple[int, float]:
    """Draw the *shift*, which is the number of events to move, or 0 for no move.

    Return it with the log of the ratio of the reverse shift's probability to its own.

    A shift is geometric, and is cut short where a tie runs out. It is measured from 0, or from the shift that makes a
    2 × 2 subtable independent, which large counts could not reach in small steps.
    """
    a, d, b, c = move[0, _COUNT], move[1, _COUNT], move[size, _COUNT], move[size + 1, _COUNT]
    most, spare = min(a, d, move[size - 1, _COUNT]), min(b, c, move[2 * size - 1, _COUNT])
    if most + spare == 1:
        return 1, 0.0
    total = float(a + b + c + d)
    variance = float(a + b) * (c + d) * (a + c) * (b + d) / total**3 if size == 2 else (most + spare) / 4
    scale = min(np.sqrt(law.dispersion * variance) + law.dispersion / 2, most + spare)
    centre = back = 0
    if size == 2 and lots & 3 == 0:
        centre, reach = _surplus(a, d, b, c), np.int64(scale * exponential(state))
        shift = min(centre + 1 + reach if lots & 4 else centre - reach, most)
        if shift <= 0:
            return 0, 0.0
        back = _surplus(b + shift, c + shift, a - shift, d - shift)
    else:
        scale *= 2 / (1 << (lots >> 2 & 3))
        shift = min(1 + np.int64(scale * exponential(state)), most)
    odds = (abs(shift - centre - 0.5) - abs(shift - back - 0.5)) / scale
    if (shift == most) != (spare == 0):
        # Of the shifts that are cut to one length, this is the log of the share that had it already.
        share = np.log(1 - np.exp(-1 / scale))
        odds += share if shift == most else -share
    return shift, odds


@helper
def _surplus(a: int, d: int, b: int, c: int) -> int:
    """Return how far the counts a and d are above what independence would give, rounded down."""
    return min(math.floor((float(a) * d - float(b) * c) / (a + b + c + d)), min(a, d) - 1)


@helper
def _foresee(t: Table, law: Law, sums: Array, then: Array, move: Array, size: int, shift: int) -> float:
    """Set `then` to the sums after the move.

    Return the probability of choosing the ties of the reverse move, divided by that of choosing this move's ties.
    """
    for k in range(5):
        then[k] = sums[k]
    for k in range(2 * size):
        count = move[k, _COUNT]
        _tally(then, law, move[k, _TAIL], move[k, _HEAD], count, count - shift if k < size else count + shift)
    back = forth = 1.0
    for k in range(size):
        back *= (t.events + (move[size + k, _COUNT] + shift) * then[_TIES]) * sums[_TIES]
        forth *= (t.events + move[k, _COUNT] * sums[_TIES]) * then[_TIES]
    return back / forth


@part
def _make(t: Table, connected: bool, move: Array, size: int, shift: int) -> tuple[bool, int]:
    """Make the move, and undo it if it separates two nodes. Return whether it was kept, and the work done.

    The move's cells form a cycle, so the first tie that is lost cannot separate anything.
    """
    work, lost, kept = 0, 0, True
    for sign in (1, -1):
        for k in range(2 * size):
            tail, head = move[k, _TAIL], move[k, _HEAD]
            add(t, move[k, _SLOT] if kept else find(t, tail, head), tail, head, sign * (-shift if k < size else shift))
        if not kept:
            break
        for k in range(size if connected else 0):
            lost += move[k, _COUNT] == shift
            if kept and lost > 1 and move[k, _COUNT] == shift:
                kept, effort = search(t, move[k, _TAIL], move[k, _HEAD])
                work += effort
        if kept:
            break
    return kept, work
