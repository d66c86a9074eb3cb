"""Connected components, and an exact test of whether a swap leaves a graph connected.

A spanning tree is kept beside the wiring. A swap that removes no tree edge cannot disconnect the graph. One that does
leaves an *orphan*, a node without a parent. The graph is then connected exactly when a search from each orphan finds a
node whose parents still lead to the root. That is nearly always one of the first neighbours, so the test costs one walk
up the tree. Where that walk would be long, the structure in `link_cut` takes the tree's place.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from nullmodels.graph import Array, Graph
from nullmodels.kernels.graphs.link_cut import (
    NO_LINKS,
    has_long_chains,
    start_links,
    try_hand_over,
    try_rotation,
    try_swap,
)
from nullmodels.kernels.graphs.wiring import Wiring, at, ends, freeze, swap
from nullmodels.kernels.jit import helper, kernel

_ROOT, _UNSEEN, _SEARCHED, _ORPHAN = -1, -2, -3, -4
_LINKED_STEPS = 4  # the work charged for each use of `Tree.links`, so that a kernel returns in time for Ctrl-C


class Tree(NamedTuple):
    """A spanning tree, with room for the searches that mend it. It is empty if the graph need not stay connected."""

    parent: Array
    queue: Array
    former: Array  # for each place in the queue, the node's parent before the search
    via: Array  # for each place in the queue, the place it was found from
    steps: Array  # a single number, which is the work spent on searches since the tree was built
    links: Array  # the array of `link_cut`; if it is in use, `parent` and the search arrays are empty


def forest(graph: Graph) -> tuple[Array, Array]:
    """Return each node's component and its parent in a spanning forest.

    Components are numbered from 0 in the order of their first nodes. The parent of a root is -1.
    """
    component, parent, queue = (np.full(graph.n_nodes, _UNSEEN, dtype=np.int32) for _ in range(3))
    _forest(graph.indptr, graph.indices, 0, component, parent, queue)
    return component, parent


def count_components(graph: Graph) -> int:
    return int(forest(graph)[0].max(initial=-1)) + 1


def plant(wiring: Wiring, connected: bool, cuts: int = 2) -> Tree:
    """Build the spanning tree of a connected wiring, or an empty tree if the graph need not stay connected.

    `cuts` is the largest number of edges that one move removes.
    """
    links = _links(wiring) if connected and has_long_chains(wiring.start) else NO_LINKS
    n = len(wiring.row) if connected and not len(links) else 0
    queue, former, via = (np.empty(cuts * n, dtype=np.int32) for _ in range(3))
    tree = Tree(np.empty(n, dtype=np.int32), queue, former, via, np.zeros(1, dtype=np.int64), links)
    replant(wiring, tree)
    return tree


def _links(wiring: Wiring) -> Array:
    graph = freeze(wiring.start, wiring.neighbour, range(len(wiring.row)))
    return start_links(forest(graph)[1], *graph.edges())


def replant(wiring: Wiring, tree: Tree) -> None:
    """Rebuild the tree from the node of highest degree.

    Mending makes the tree deeper, which costs time but changes no answer.
    """
    tree.steps[0] = 0
    if len(tree.links):
        tree.links[:] = _links(wiring)
    elif len(tree.parent):
        tree.parent[:] = _UNSEEN
        _forest(wiring.start, wiring.neighbour, int(np.diff(wiring.start).argmax()), tree.via, tree.parent, tree.queue)


@kernel
def _forest(start: Array, neighbour: Array, first: int, component: Array, parent: Array, queue: Array) -> None:
    n = len(parent)
    head = tail = count = 0
    for offset in range(n):
        root = (first + offset) % n
        if parent[root] != _UNSEEN:
            continue
        parent[root], queue[tail] = _ROOT, root
        tail += 1
        while head < tail:
            u = at(queue, head)
            head += 1
            component[u] = count
            if tail == n:
                continue
            for slot in range(at(start, u), at(start, u + 1)):
                v = at(neighbour, slot)
                if at(parent, v) == _UNSEEN:
                    parent[v], queue[tail] = u, v
                    tail += 1
        count += 1


@helper
def overgrown(g: Wiring, tree: Tree) -> bool:
    """Return whether the searches have cost several times as much as `replant` would."""
    return tree.steps[0] > 3 * len(g.neighbour) + 50_000


@helper
def swap_if_connected(g: Wiring, tree: Tree, s: int, t: int) -> bool:
    """Swap the edges at slots s and t unless that would disconnect the graph, and return whether it was done."""
    a, b, c, d = ends(g, s, t)
    s_back, tail = at(g.mate, s), np.int64(0)
    first = second = -1
    if len(tree.parent):
        first = a if at(tree.parent, a) == b else b if at(tree.parent, b) == a else -1
        second = c if at(tree.parent, c) == d else d if at(tree.parent, d) == c else -1
        if first >= 0:
            tree.parent[first] = _ORPHAN
        if second >= 0:
            tree.parent[second] = _ORPHAN
    elif len(tree.links):
        tree.steps[0] += _LINKED_STEPS
        if not try_swap(tree.links, a, b, c, d):
            return False
    swap(g, s, t)
    for turn in range(2):
        orphan = second if turn else first
        if orphan < 0:
            continue
        adopted, tail = _adopt(g, tree, orphan, tail)
        if not adopted:
            for place in range(tail - 1, -1, -1):
                tree.parent[tree.queue[place]] = tree.former[place]
            if first >= 0:
                tree.parent[first] = a + b - first
            if second >= 0:
                tree.parent[second] = c + d - second
            swap(g, s, s_back)
            return False
    return True


@helper
def stays_connected(g: Wiring, tree: Tree, u: int, v: int, heir: int) -> bool:
    """Return whether the graph is connected after a hand-over that gave `heir` the edge to v in place of u.

    The two nodes have already exchanged identities, in `tree.parent` too (see `walks.handover`). If the graph is not
    connected, the tree is left as it was.
    """
    if len(tree.links):
        tree.steps[0] += _LINKED_STEPS
        return try_hand_over(tree.links, heir, v, u)
    if not len(tree.parent) or (at(tree.parent, u) != v and at(tree.parent, v) != u):
        return True
    orphan = u if at(tree.parent, u) == v else v
    tree.parent[orphan] = _ORPHAN
    adopted, tail = _adopt(g, tree, orphan, np.int64(0))
    if not adopted:
        for place in range(tail):
            tree.parent[tree.queue[place]] = tree.former[place]
        tree.parent[orphan] = u + v - orphan
    return adopted


@helper
def survives_rotation(g: Wiring, tree: Tree, tails: Array, heads: Array, count: int) -> bool:
    """Return whether the graph is connected, now that each of the first `count` tails has the next one's head.

    The wiring may have parallel edges. If the graph is not connected, the tree is left as it was.
    """
    if len(tree.links):
        tree.steps[0] += _LINKED_STEPS
        return try_rotation(tree.links, tails, heads, count)
    if not len(tree.parent):
        return True
    orphaned = 0  # a mask of the orphans, with a bit for each tail and each head
    for end in range(2 * count):
        u, v = (heads[end >> 1], tails[end >> 1]) if end & 1 else (tails[end >> 1], heads[end >> 1])
        if at(tree.parent, u) == v:
            tree.parent[u] = _ORPHAN
            orphaned |= 1 << end
    adopted, tail = True, np.int64(0)
    for end in range(2 * count):
        if adopted and orphaned >> end & 1:
            adopted, tail = _adopt(g, tree, heads[end >> 1] if end & 1 else tails[end >> 1], tail)
    if not adopted:
        for place in range(tail - 1, -1, -1):
            tree.parent[tree.queue[place]] = tree.former[place]
        for end in range(2 * count):
            u, v = (heads[end >> 1], tails[end >> 1]) if end & 1 else (tails[end >> 1], heads[end >> 1])
            if orphaned >> end & 1:
                tree.parent[u] = v
    return adopted


@helper
def _adopt(g: Wiring, tree: Tree, orphan: int, base: int) -> tuple[bool, int]:
    """Search from an orphan for a node that is joined to the root, and turn the path to it into tree edges.

    The search uses the queue from the place `base` on. Return whether it succeeded, and the new end of the queue.
    """
    parent = tree.parent
    if parent[orphan] != _ORPHAN:  # it lay on the path of the other orphan
        return True, base
    tree.queue[base], tree.former[base] = orphan, _ORPHAN
    parent[orphan] = _SEARCHED
    head, tail, steps, found = base, base + 1, 0, -1
    while head < tail:
        u = at(tree.queue, head)
        for slot in range(at(g.start, u), at(g.start, u + 1)):
            v = at(g.neighbour, slot)
            above = at(parent, v)
            steps += 1
            if above == _SEARCHED:
                continue
            while above >= 0:
                above = at(parent, above)
                steps += 1
            if above == _ROOT:
                found = v
                break
            # The nodes above v do not hang from the root either. Queueing them now spares each that same walk.
            source = head
            while v >= 0 and at(parent, v) != _SEARCHED:
                above = at(parent, v)
                tree.queue[tail], tree.former[tail], tree.via[tail] = v, above, source
                parent[v] = _SEARCHED
                v, source, tail = above, tail, tail + 1
        if found >= 0:
            break
        head += 1
    tree.steps[0] += steps
    if found < 0:
        return False, tail
    for place in range(base + 1, tail):
        parent[tree.queue[place]] = tree.former[place]
    while head > base:
        parent[tree.queue[head]] = found
        found, head = at(tree.queue, head), at(tree.via, head)
    parent[orphan] = found
    return True, tail
