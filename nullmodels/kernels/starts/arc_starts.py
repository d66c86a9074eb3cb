"""Directed and two-mode starting graphs, built from the degrees alone."""

from __future__ import annotations

import heapq

import numpy as np

from nullmodels.graph import Array, Graph
from nullmodels.kernels.graphs.connectivity import forest
from nullmodels.kernels.graphs.wiring import Wiring, at, degree
from nullmodels.kernels.jit import kernel, popcount, routine
from nullmodels.kernels.rng import stream
from nullmodels.kernels.simd import LANES, equal_lanes
from nullmodels.kernels.slices import next_slice
from nullmodels.kernels.walks.arc_walk import cross, like
from nullmodels.kernels.walks.arcs import Slots, Ties, lay_out, listed

_ROUNDS = 100
_TRIES = 400  # the swaps tried in one round for each tie that shares its pair of nodes with another


def is_sole_digraph(out_degrees: Array, in_degrees: Array) -> bool:
    """Return whether exactly one digraph has these degrees, as when every Fulkerson–Chen inequality is tight.

    In that digraph each node sends its arcs to the first other nodes, in decreasing order of in- and out-degree.
    """
    order, n = np.lexsort((-out_degrees, -in_degrees)), len(out_degrees)
    sent, place = out_degrees[order], np.arange(n)
    skips_itself = sent > place
    reaching = n - np.bincount(sent + skips_itself, minlength=n).cumsum()[:n]
    return bool((reaching - skips_itself == in_degrees[order]).all())


def is_sole_matrix(rows: Array, columns: Array) -> bool:
    """Return whether exactly one binary matrix has these totals. That matrix is then perfectly nested."""
    reaching = len(rows) - np.bincount(rows, minlength=len(columns)).cumsum()[: len(columns)]
    return bool((reaching == np.sort(columns)[::-1]).all())


def kleitman_wang(out_degrees: Array, in_degrees: Array) -> tuple[Array, Array]:
    """Return the arcs of a simple digraph with these degrees, provided that one exists.

    Each node in turn sends its arcs to the nodes that lack the most incoming arcs. Among equals it prefers those that
    lack the most outgoing arcs.
    """
    unsent = out_degrees.tolist()
    lacking = [(-wanted, -unsent[v], v) for v, wanted in enumerate(in_degrees.tolist()) if wanted]
    heapq.heapify(lacking)
    senders, targets = np.argsort(out_degrees, kind="stable"), []
    for u in senders.tolist():
        later = []
        while unsent[u]:
            wanted, sending, v = heapq.heappop(lacking)
            if v == u:
                later.append((wanted, 0, v))
            elif -sending != unsent[v]:
                heapq.heappush(lacking, (wanted, -unsent[v], v))
            else:
                targets.append(v)
                unsent[u] -= 1
                if wanted < -1:
                    later.append((wanted + 1, sending, v))
        for entry in later:
            heapq.heappush(lacking, entry)
    return senders.repeat(out_degrees[senders]), np.array(targets, dtype=np.int64)


def untangled(n: int, ties: Ties, rng: np.random.Generator) -> Ties | None:
    """Swap ties of the same kind until no two join the same pair. Return the new ties, or None on failure."""
    (g, slots), state, before = lay_out(n, ties, apart=True), stream(rng), np.inf
    kick = False
    for _ in range(_ROUNDS):
        tally = np.zeros(2, dtype=np.int64)
        while tally[0] < len(slots.leaving):
            _untangle(g, slots, state, tally, kick, next_slice())
        if tally[1] == 0:
            return listed(g, slots)
        kick, before = not kick and bool(tally[1] >= before), tally[1]
    return None


@kernel
def _untangle(g: Wiring, slots: Slots, state: Array, tally: Array, kick: bool, budget: int) -> None:
    """Swap each tie that shares its pair with another, wherever the swap does not add to the number of such ties.

    If `kick` is set, the first swap tried for a tie may add one. `tally` holds the number of ties examined so far, and
    how many of them shared their pair.
    """
    while tally[0] < len(slots.leaving) and budget > 0:
        pick = tally[0]
        s = at(slots.leaving, pick)
        tally[0] += 1
        for attempt in range(_TRIES):
            a, b = at(slots.owner, s), at(g.neighbour, s)
            budget -= degree(g.start, a)
            others = _copies(g, a, b) - 1
            if others == 0:
                break
            tally[1] += attempt == 0
            t = at(slots.leaving, like(slots, state, pick))
            c, d = at(slots.owner, t), at(g.neighbour, t)
            if (a == c) | (b == d) | (a == d) | (b == c):
                continue
            at_s, at_t = _copies(g, a, d), _copies(g, c, b)
            if at_s + at_t <= others + _copies(g, c, d) - 1 + (kick and attempt == 0):
                cross(g, slots, s, t)
                s = s if at_s else t


@routine
def _copies(g: Wiring, u: int, v: int) -> int:
    """Count the ties between u and v."""
    if degree(g.start, u) > degree(g.start, v):
        u, v = v, u
    last, count = at(g.start, u + 1), 0
    for slot in range(at(g.start, u), last, LANES):
        count += popcount(np.uint64(equal_lanes(g.neighbour, slot, last - slot, v)))
    return count


def joined_up(n: int, ties: Ties, rng: np.random.Generator) -> Ties | None:
    """Swap ties of the same kind until the graph is connected. Return the new ties, or None on failure.

    A swap between two components is always allowed, and joins them if either tie lies on a cycle.
    """
    u, v = ties.sources.astype(np.int64), ties.targets.astype(np.int64)
    kinds = [each for each in np.split(np.arange(len(u)), [ties.singles]) if len(each)]
    for turn in range(_ROUNDS):
        component, parent = forest(Graph.from_edges(u, v, range(n)))
        if component.max() == 0:
            return Ties(u, v, ties.singles)
        child = np.where(parent[u] == v, u, np.where(parent[v] == u, v, -1))
        children, firsts = np.unique(child, return_index=True)
        spare = np.ones(len(u), dtype=bool)
        spare[firsts[children >= 0]] = False
        first, second = _swaps_between(rng.permutation(kinds[turn % len(kinds)]), component[u], spare)
        v[first], v[second] = v[second], v[first]
    return None


def _swaps_between(ties: Array, component: Array, spare: Array) -> tuple[Array, Array]:
    """Return pairs of `ties` whose swaps join components by Taylor's step, as in `degrees.join_components`.

    `spare` marks the ties outside the spanning forest. If none can be used, return pairs that merely lie in different
    components.
    """
    forest_first = ties[np.argsort(spare[ties], kind="stable")]
    present, firsts = np.unique(component[forest_first], return_index=True)
    pool = np.setdiff1d(ties[spare[ties]], forest_first[firsts])
    if not len(pool):
        chosen = ties[np.sort(np.unique(component[ties], return_index=True)[1])]
        return chosen[:-1:2], chosen[1::2]
    # Components with cycles go first, so the k-th spare tie always lies in the part already joined.
    home = present.searchsorted(component[pool])
    order = np.argsort(-np.bincount(home, minlength=len(present)), kind="stable")
    pool = pool[np.argsort(np.argsort(order)[home], kind="stable")[: len(present) - 1]]
    return pool, forest_first[firsts][order[1 : len(pool) + 1]]
