"""Exact shortest-path distances, counted in edges. Pairs of nodes with no path between them are left out."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from nullmodels.graph import Array, Graph
from nullmodels.kernels.graphs.adjacency import Lists, in_lists, out_lists
from nullmodels.kernels.graphs.connectivity import forest
from nullmodels.kernels.graphs.wiring import at, degree
from nullmodels.kernels.jit import kernel, popcount
from nullmodels.kernels.measures.rings import diameter_by_chains
from nullmodels.kernels.slices import next_slice

_WORD = 64
_SINGLE_SEARCHES = 256
_PATIENCE = 3
_SMALL = 256
_SEARCHES_A_CYCLE = 8  # the cost of `diameter_by_chains`, in searches for each independent cycle


class _Searches(NamedTuple):
    """The state of up to 64 simultaneous breadth-first searches, each of which uses one bit of a word."""

    forward: Lists
    backward: Lists
    seen: Array
    frontier: Array
    arriving: Array
    active: Array  # the nodes of the frontier, then those of the next
    total: Array  # for each node, the sum of its distances from all sources so far
    pairs: Array  # for each distance, the number of pairs of a source and a node found so far


def some_nodes(lists: Lists, count: int) -> Array:
    """Return up to `count` nodes that have an outgoing tie, in a fixed random order, or all nodes if `count` is 0."""
    if not count:
        return np.arange(len(lists.start) - 1)
    order = np.random.default_rng(0).permutation(len(lists.start) - 1)
    return order[np.diff(lists.start)[order] > 0][:count]


def diameter(graph: Graph, sources: int = 0) -> int:
    """Return the length of the longest shortest path.

    If `sources` is not 0, return the longest that about that many searches find.

    Single searches bound every eccentricity (Takes and Kosters) for as long as that rules nodes out. The nodes left
    are searched 64 at a time, farthest from a central node first, until no two of them can be farther apart than the
    longest path found (Crescenzi and others). Those bounds do not hold along arcs, where every node is searched.
    They rule out little on long rings, so a graph with few cycles is passed to `diameter_by_chains`.
    """
    if graph.directed and sources:
        return _longest_in_sweeps(graph, sources)
    if graph.n_nodes <= _SMALL or graph.directed:
        return len(distance_counts(graph)) - 1
    component = forest(graph)[0]
    upper = np.bincount(component).astype(np.int32)[component] - 1
    lower, distance, queue = (np.zeros(graph.n_nodes, dtype=np.int32) for _ in range(3))
    source = int(graph.degrees.argmax())
    longest = idle = 0
    left, depth = np.arange(graph.n_nodes), upper.copy()
    for turn in range(_SINGLE_SEARCHES):
        next_slice()
        distance.fill(-1)
        longest = max(longest, _search(graph.indptr, graph.indices, source, distance, queue, lower, upper))
        reach = np.where(distance < 0, graph.n_nodes, distance)
        if turn == 0 or (2 * reach[left] > longest).sum() < (2 * depth[left] > longest).sum():
            depth = reach
        before, left = len(left), left[upper[left] > longest]
        if not (2 * depth[left] > longest).any():
            return longest
        idle = idle + 1 if before - len(left) < _WORD // 8 else 0
        if idle > _PATIENCE:
            break
        if turn % 2 == 0:
            source = int(left[(upper[left].astype(np.int64) * graph.n_nodes + distance[left]).argmax()])
        else:
            score = lower.astype(np.int64) * graph.n_nodes - graph.degrees
            source = int(np.where((lower < upper) & (distance > 0), score, np.iinfo(np.int64).max).argmin())
    cycles = graph.n_edges - graph.n_nodes + int(component.max()) + 1
    if longest > _WORD and _SEARCHES_A_CYCLE * cycles < (2 * depth[left] > longest).sum():
        return diameter_by_chains(graph, lambda source: _distances_from(graph, int(source)))
    left, searches = left[np.argsort(-depth[left], kind="stable")], _searches(graph)
    for k in range(0, len(left[: sources or None]), _WORD):
        if 2 * depth[left[k]] <= longest:
            break
        longest = max(longest, _search_from(left[k : k + _WORD], searches))
    return longest


def distance_counts(graph: Graph, sources: int = 0) -> Array:
    """Count the pairs of a source and another node at each distance, from 0 to the longest.

    The sources are chosen by `some_nodes`, and paths follow the direction of arcs.
    """
    pairs = _search_all(graph, sources).pairs
    return pairs[: np.count_nonzero(pairs) + 1]


def distance_sums(graph: Graph) -> tuple[Array, Array]:
    """Return, for each node, the sum of its distances to the others in its component, and their number."""
    component = forest(graph)[0]
    return _search_all(graph.wiring).total, np.bincount(component)[component] - 1


def _longest_in_sweeps(graph: Graph, sources: int) -> int:
    """Return the longest distance that three sweeps find in a directed graph.

    The first starts from a sample of nodes. The second runs backward from the nodes farthest from the sample, and the
    third runs forward from the nodes farthest from those.
    """
    searches = _search_all(graph, sources)
    longest = int(np.count_nonzero(searches.pairs))
    for _ in range(2):
        farthest = np.argsort(-searches.total, kind="stable")[:_WORD]
        searches = searches._replace(forward=searches.backward, backward=searches.forward, total=0 * searches.total)
        longest = max(longest, _search_from(farthest, searches))
    return longest


def _distances_from(graph: Graph, source: int) -> Array:
    next_slice()
    distance, queue, lower, upper = np.full((4, graph.n_nodes), -1, dtype=np.int32)
    _search(graph.indptr, graph.indices, source, distance, queue, lower, upper)
    return distance


def _search_all(graph: Graph, sources: int = 0) -> _Searches:
    searches = _searches(graph)
    nodes = some_nodes(searches.forward, sources)
    for k in range(0, len(nodes), _WORD):
        _search_from(nodes[k : k + _WORD], searches)
    return searches


def _searches(graph: Graph) -> _Searches:
    n = graph.n_nodes
    seen, frontier, arriving = np.zeros((3, n), dtype=np.uint64)
    active, (total, pairs) = np.zeros(2 * n + 1, dtype=np.int32), np.zeros((2, n), dtype=np.int64)
    return _Searches(out_lists(graph), in_lists(graph), seen, frontier, arriving, active, total, pairs)


def _search_from(sources: Array, searches: _Searches) -> int:
    next_slice()
    searches.seen.fill(0)
    return int(_search_together(sources.astype(np.int64), searches))


@kernel
def _search(
    indptr: Array, indices: Array, source: int, distance: Array, queue: Array, lower: Array, upper: Array
) -> int:
    """Return the eccentricity of `source`, and tighten the bounds on the eccentricity of every node that it reaches."""
    distance[source], queue[0] = 0, source
    head, tail = 0, 1
    while head < tail < len(queue):
        u = at(queue, head)
        head += 1
        for slot in range(at(indptr, u), at(indptr, u + 1)):
            v = at(indices, slot)
            if at(distance, v) < 0:
                distance[v], queue[tail] = distance[u] + 1, v
                tail += 1
    eccentricity = at(distance, at(queue, tail - 1))
    for place in range(tail):
        u = at(queue, place)
        d = at(distance, u)
        lower[u] = max(at(lower, u), max(d, eccentricity - d))
        upper[u] = min(at(upper, u), eccentricity + d)
    return eccentricity


@kernel
def _search_together(sources: Array, searches: _Searches) -> int:
    """Search from all the sources at once, and return their largest eccentricity.

    A small frontier pushes its bits to its neighbours. When the frontier is large, each node pulls bits from it.
    """
    (indptr, indices), backward, seen, frontier, arriving, active, total, pairs = searches
    n, size, slots, everyone = len(seen), len(sources), 0, np.uint64(0)
    for k in range(size):
        active[k] = sources[k]
        seen[sources[k]] = frontier[sources[k]] = np.uint64(1) << np.uint64(k)
        everyone |= seen[sources[k]]
    for level in range(1, n + 1):
        found = n
        if 6 * slots < len(indices):
            for place in range(size):
                u = at(active, place)
                for slot in range(at(indptr, u), at(indptr, u + 1)):
                    v = np.uint64(at(indices, slot))
                    news = frontier[u] & ~seen[v]
                    active[found] = v
                    found += (news != 0) & (arriving[v] == 0)
                    arriving[v] |= news
        else:
            for u in range(n):
                if seen[u] != everyone:
                    news = np.uint64(0)
                    for slot in range(at(backward.start, u), at(backward.start, u + 1)):
                        news |= frontier[np.uint64(at(backward.neighbour, slot))]
                    arriving[u], active[found] = news & ~seen[u], u
                    found += arriving[u] != 0
        for place in range(size):
            frontier[active[place]] = 0
        size, slots, reached = found - n, 0, 0
        if size == 0:
            return level - 1
        for place in range(size):
            u = active[place] = at(active, n + place)
            frontier[u], arriving[u] = arriving[u], 0
            seen[u] |= frontier[u]
            total[u] += level * popcount(frontier[u])
            reached += popcount(frontier[u])
            slots += degree(indptr, u)
        pairs[level] += reached
    return n
