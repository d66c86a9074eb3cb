"""The Louvain method for every kind of modularity.

With A the matrix of arcs and W its sum, Q = Σ (Aᵢⱼ - outᵢ·inⱼ / W) / W over the pairs within a community (Leicht and
Newman). Newman's Q is the case of half an arc each way, and Barber's that of arcs from one side to the other.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from nullmodels.graph import Array
from nullmodels.kernels.graphs.wiring import at
from nullmodels.kernels.jit import kernel, routine
from nullmodels.kernels.slices import next_slice

_MOST_SWEEPS = 1000
_BEGIN, _CLIMB, _POLISH, _DONE = range(4)
_LEAST_GAIN = 1e-12  # a fraction of the node's strength; a smaller gain may be rounding error


class Level(NamedTuple):
    """A graph whose nodes are the communities of the level below."""

    start: Array
    neighbour: Array
    weight: Array  # for each slot, the total weight of the arcs in both directions, which is above 0
    sent: Array  # for each node, its out-strength
    received: Array


class _Partition(NamedTuple):
    community: Array
    sent: Array  # for each community, its out-strength
    received: Array
    stirred: Array  # for each node, whether a neighbour has moved since its last turn


class _Scratch(NamedTuple):
    link: Array  # the weight from the current node to each community; it is all zero between nodes
    touched: Array
    first: Array  # the members of each community, as a linked list
    following: Array


class _Progress(NamedTuple):
    """The state of a run between two slices of work."""

    stage: int = _BEGIN
    level: int = 0  # level 0 holds the shuffled graph, and the levels above it use 1 and 2 in turn
    size: int = 0
    turn: int = 0
    q: float = 0.0


def louvain(graph: Level, rng: np.random.Generator, runs: int = 1) -> tuple[float, Array]:
    """Return the best Q of the runs, and each node's community in that run.

    The nodes are put in random order, so their numbering gives the search no help.

    A node gets another turn only when a neighbour has moved, which saves most of the work and loses a little Q. A last
    round of moves by single nodes wins that back.
    """
    n, slots, total = len(graph.sent), len(graph.neighbour), float(graph.sent.sum())
    levels = np.empty((3, n + 1), np.int32), np.empty((3, slots), np.int32), np.empty((3, slots)), *np.empty((2, 3, n))
    whole, real = np.empty((6, n + 1), np.int32), np.zeros((3, n))
    best = -np.inf, whole[0]
    for _ in range(runs):
        place = rng.permutation(n).astype(np.int32)
        progress: Any = tuple(_Progress())
        while progress[0] != _DONE:
            progress = _run(tuple(graph), levels, whole, real, place, total, progress, next_slice())
        if (q := _Progress(*progress).q) > best[0]:
            best = q, whole[0].take(place)
    return best


@kernel
def _run(
    graph: tuple[Array, Array, Array, Array, Array],
    levels: tuple[Array, Array, Array, Array, Array],
    whole: Array,
    real: Array,
    place: Array,
    total: float,
    progress: tuple[int, int, int, int, float],
    budget: int,
) -> tuple[int, int, int, int, float]:
    """Continue a run for one slice of work, and return the fields of its `_Progress`.

    The arguments are plain tuples, because on a small graph passing named ones would cost as much as the work.
    """
    (stage, level, size, turn, _), n = progress, len(place)
    start, neighbour, weight, sent, received = levels
    community, groups, stirred = whole[0], whole[1], whole[2]
    scratch, all_sent, all_received = _Scratch(real[0], whole[3], whole[4], whole[5]), real[1], real[2]
    for _ in range(n + 3):
        below, members, above = Level(*graph), place, 0
        if stage != _BEGIN:
            k, count = (0, n) if stage == _POLISH else (level, size)
            below = Level(start[k], neighbour[k], weight[k], sent[k][:count], received[k][:count])
            members, above = community if stage == _POLISH else groups, 1 + level % 2
            if turn == 0:
                for u in range(count):
                    groups[u], stirred[u] = u, 1
                for c in range(size):
                    all_sent[c], all_received[c] = sent[level, c], received[level, c]
            partition = _Partition(members, all_sent, all_received, stirred)
            turn, budget = _move(below, partition, scratch, total, turn, budget)
            if turn > 0:
                return stage, level, size, turn, 0.0
        merged = Level(start[above], neighbour[above], weight[above], sent[above], received[above])
        fewer, inside = _merge(below, members, scratch, merged)
        if stage == _POLISH:
            expected = 0.0
            for c in range(fewer):
                expected += merged.sent[c] * merged.received[c]
            return _DONE, above, fewer, 0, (inside * total - expected) / total**2
        for u in range(n):
            community[u] = u if stage == _BEGIN else groups[community[u]]
        stage, level, size = _POLISH if stage == _CLIMB and fewer == size else _CLIMB, above, fewer
    return stage, level, size, 0, 0.0


@routine
def _move(g: Level, p: _Partition, scratch: _Scratch, total: float, first: int, budget: int) -> tuple[int, int]:
    """Move each stirred node to its best community. Return the turn to resume at (0 if done) and the budget left."""
    link, touched, n, quiet = scratch.link, scratch.touched, len(g.sent), 0
    u = first % n - 1
    for turn in range(first, _MOST_SWEEPS * n):
        u = u + 1 if u + 1 < n else 0
        if not p.stirred[np.uint64(u)]:
            quiet += 1
            if quiet >= n:
                break
            continue
        if budget < 0 and turn > first:
            return turn, budget
        p.stirred[u] = quiet = count = 0
        begin, end = at(g.start, u), at(g.start, u + 1)
        budget -= 4 * (end - begin + 1)
        for slot in range(begin, end):
            c = np.uint64(at(p.community, at(g.neighbour, slot)))
            touched[np.uint64(count)] = c
            count += link[c] == 0
            link[c] += g.weight[np.uint64(slot)]
        own, sent, received = at(p.community, u), g.sent[u], g.received[u]
        staying = link[own] * total - sent * (p.received[own] - received) - received * (p.sent[own] - sent)
        best, most = -1, staying + _LEAST_GAIN * total * (sent + received)
        for k in range(count):
            other = at(touched, k)
            c = np.uint64(other)
            gain = link[c] * total - sent * p.received[c] - received * p.sent[c]
            link[c] = 0
            if (gain > most) | ((gain == most) & (other < best)):
                best, most = other, gain
        if best < 0 or best == own:
            continue
        p.community[u] = best
        p.sent[own] -= sent
        p.received[own] -= received
        p.sent[best] += sent
        p.received[best] += received
        for slot in range(begin, end):
            v = at(g.neighbour, slot)
            p.stirred[np.uint64(v)] |= at(p.community, v) != best
    return 0, budget


@routine
def _merge(g: Level, community: Array, scratch: _Scratch, merged: Level) -> tuple[int, float]:
    """Build the next level and renumber `community` to match. Return its size and the weight within its nodes."""
    link, number, first, following = scratch
    n, size, slots, inside = len(g.sent), 0, 0, 0.0
    for u in range(n):
        first[u] = -1
    for u in range(n):
        following[u], first[community[u]] = first[community[u]], u
    for old in range(n):
        if first[old] >= 0:
            number[old], first[size] = size, first[old]
            size += 1
    for u in range(n):
        community[u] = number[community[u]]
    merged.start[0] = 0
    touched = number
    for own in range(size):
        u, count = at(first, own), 0
        merged.sent[own] = merged.received[own] = 0
        while u >= 0:
            merged.sent[own] += g.sent[u]
            merged.received[own] += g.received[u]
            for slot in range(at(g.start, u), at(g.start, u + 1)):
                c = np.uint64(at(community, at(g.neighbour, slot)))
                touched[np.uint64(count)] = c
                count += link[c] == 0
                link[c] += g.weight[np.uint64(slot)]
            u = at(following, u)
        inside += link[own] / 2
        for k in range(count):
            other = at(touched, k)
            if other != own:
                merged.neighbour[np.uint64(slots)], merged.weight[np.uint64(slots)] = other, link[np.uint64(other)]
                slots += 1
            link[np.uint64(other)] = 0
        merged.start[own + 1] = slots
    return size, inside
