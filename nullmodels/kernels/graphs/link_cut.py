"""A test of connectivity for graphs with long chains and few cycles.

In such graphs a walk up a plain spanning tree would pass most nodes. Here the spanning tree is a link-cut tree (Sleator
and Tarjan), and the few other edges are kept in a list. An edge of the tree can be removed exactly when a listed edge
joins the two parts, and checking that takes logarithmic time for each listed edge.

Everything is stored in one array, `links`. It has a row for each node, then the list, and last a row with the list's
bounds. The tree and the list refer to a node by its *place*, which is a row of the array, so two nodes can exchange
identities by exchanging their places.
"""

from __future__ import annotations

import numpy as np

from nullmodels.graph import Array
from nullmodels.kernels.jit import helper, routine

_LEFT, _RIGHT, _UP, _REVERSED, _PLACE = range(5)
_NONE = -1
_SHORTEST_CHAIN, _CHAIN_A_CYCLE = 60, 1.5  # these set the length of chain above which this method is the faster
NO_LINKS = np.zeros((0, 5), dtype=np.int32)


def has_long_chains(indptr: Array) -> bool:
    """Return whether a random connected graph with these degrees has long paths between its branch points."""
    n = len(indptr) - 1
    cycles = max(0, int(indptr[-1]) // 2 - n + 1)
    branching_allowed = (n / (_SHORTEST_CHAIN + _CHAIN_A_CYCLE * cycles)) ** 2 / (cycles + 1)
    return branching_allowed > 1 and float(np.square(np.diff(indptr) - 2.0).sum()) < branching_allowed


def start_links(parent: Array, sources: Array, targets: Array) -> Array:
    """Build the array from each node's parent in a spanning tree (-1 at the root) and the sorted ends of the edges."""
    n = len(parent)
    spare = (parent[sources] != targets) & (parent[targets] != sources)
    spare[1:] |= (sources[1:] == sources[:-1]) & (targets[1:] == targets[:-1])  # the second of two parallel edges
    count = int(spare.sum())
    links = np.full((n + count + 4, 5), _NONE, dtype=np.int32)
    links[:n, _UP], links[:n, _REVERSED], links[:n, _PLACE] = parent, 0, np.arange(n)
    links[n : n + count, _LEFT], links[n : n + count, _RIGHT] = sources[spare], targets[spare]
    links[-1, _LEFT], links[-1, _RIGHT] = n, n + count  # the list's first row, and the row after its last
    return links


@routine
def try_swap(links: Array, a: int, b: int, c: int, d: int) -> bool:
    """Turn a-b and c-d into a-c and b-d unless that disconnects the graph, and return whether it was done."""
    a, b, c, d = _place(links, a), _place(links, b), _place(links, c), _place(links, d)
    _add(links, a, c)
    _add(links, b, d)
    if _remove(links, a, b):
        if _remove(links, c, d):
            return True
        _add(links, a, b)
    _remove(links, b, d)
    _remove(links, a, c)
    return False


@helper
def try_rotation(links: Array, tails: Array, heads: Array, count: int) -> bool:
    """Give each of the first `count` tails the next one's head, or return False if that disconnects the graph."""
    for k in range(count):
        _add(links, _place(links, tails[k]), _place(links, heads[(k + 1) % count]))
    removed = 0
    while removed < count and _remove(links, _place(links, tails[removed]), _place(links, heads[removed])):
        removed += 1
    if removed == count:
        return True
    for k in range(removed):
        _add(links, _place(links, tails[k]), _place(links, heads[k]))
    for k in range(count):
        _remove(links, _place(links, tails[k]), _place(links, heads[(k + 1) % count]))
    return False


@routine
def try_hand_over(links: Array, a: int, b: int, c: int) -> bool:
    """Turn a-b into c-b and exchange the identities of a and c, or return False if that disconnects the graph."""
    of_a, of_b, of_c = _place(links, a), _place(links, b), _place(links, c)
    _add(links, of_c, of_b)
    if _remove(links, of_a, of_b):
        links[a, _PLACE], links[c, _PLACE] = of_c, of_a
        return True
    _remove(links, of_c, of_b)
    return False


@helper
def _place(links: Array, node: int) -> int:
    return _get(links, node, _PLACE)


@helper
def _get(links: Array, row: int, column: int) -> int:
    return np.int64(links[np.uint64(row), np.uint64(column)])  # type: ignore[return-value]


@helper
def _add(links: Array, u: int, v: int) -> None:
    """Add an edge to the list. The tree already spans the graph, so it does not change."""
    end = links[-1, _RIGHT]
    links[end, _LEFT], links[end, _RIGHT] = u, v
    links[-1, _RIGHT] = end + 1


@routine
def _remove(links: Array, u: int, v: int) -> bool:
    """Remove an edge unless it is a bridge, and return whether it was removed."""
    first, last = np.int64(links[-1, _LEFT]), np.int64(links[-1, _RIGHT]) - 1
    row = last
    while row >= first:
        x, y = _get(links, row, _LEFT), _get(links, row, _RIGHT)
        if (x == u and y == v) or (x == v and y == u):
            break
        row -= 1
    if row < first:
        _make_root(links, u)
        _expose(links, v)
        links[v, _LEFT] = links[u, _UP] = _NONE
        row = last
        while row >= first:
            x, y = _get(links, row, _LEFT), _get(links, row, _RIGHT)
            if _root(links, x) != _root(links, y):
                _make_root(links, x)
                links[x, _UP] = y
                break
            row -= 1
        if row < first:
            _make_root(links, v)
            links[v, _UP] = u
            return False
    links[row, _LEFT], links[row, _RIGHT] = links[last, _LEFT], links[last, _RIGHT]
    links[-1, _RIGHT] = last
    return True


@helper
def _make_root(links: Array, x: int) -> None:
    _expose(links, x)
    links[x, _REVERSED] ^= 1


@routine
def _root(links: Array, x: int) -> int:
    _expose(links, x)
    while _get(links, x, _LEFT) != _NONE:
        x = _get(links, x, _LEFT)
        _straighten(links, x)
    _splay(links, x)
    return x


@routine
def _expose(links: Array, x: int) -> None:
    """Make the path from the root to x one splay tree, with x on top."""
    below, y = np.int64(_NONE), x
    while y != _NONE:
        _splay(links, y)
        links[y, _RIGHT] = below
        below, y = y, _get(links, y, _UP)  # type: ignore[assignment]
    _splay(links, x)


@routine
def _splay(links: Array, x: int) -> None:
    while not _is_top(links, x):
        parent = _get(links, x, _UP)
        if _is_top(links, parent):
            _straighten(links, parent)
            _straighten(links, x)
        else:
            above = _get(links, parent, _UP)
            _straighten(links, above)
            _straighten(links, parent)
            _straighten(links, x)
            in_line = (_get(links, above, _LEFT) == parent) == (_get(links, parent, _LEFT) == x)
            _rotate(links, parent if in_line else x)
        _rotate(links, x)
    _straighten(links, x)


@helper
def _is_top(links: Array, x: int) -> bool:
    """Return whether x is the root of its splay tree."""
    parent = _get(links, x, _UP)
    return parent == _NONE or (_get(links, parent, _LEFT) != x and _get(links, parent, _RIGHT) != x)


@helper
def _straighten(links: Array, x: int) -> None:
    """Pass a pending reversal on to the children."""
    if _get(links, x, _REVERSED):
        left, right = _get(links, x, _LEFT), _get(links, x, _RIGHT)
        links[x, _LEFT], links[x, _RIGHT], links[x, _REVERSED] = right, left, 0
        if left != _NONE:
            links[left, _REVERSED] ^= 1
        if right != _NONE:
            links[right, _REVERSED] ^= 1


@helper
def _rotate(links: Array, x: int) -> None:
    parent = _get(links, x, _UP)
    above, side = _get(links, parent, _UP), np.int64(_get(links, parent, _RIGHT) == x)
    if not _is_top(links, parent):
        links[above, np.int64(_get(links, above, _RIGHT) == parent)] = x
    child = _get(links, x, 1 - side)
    links[parent, side], links[x, 1 - side] = child, parent
    links[x, _UP], links[parent, _UP] = above, x
    if child != _NONE:
        links[child, _UP] = parent
