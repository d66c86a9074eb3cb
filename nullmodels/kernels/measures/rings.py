"""The diameter of a graph with few cycles, found with two searches for each chain of nodes between branch points.

Bounds on eccentricities rule nothing out on a ring, where all are equal. So trees are first folded into the nodes
that they hang from, as heights. What is left is chains, and a path from inside a chain leaves it by one of its ends.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from nullmodels.graph import Array, Graph
from nullmodels.kernels.graphs.wiring import at
from nullmodels.kernels.jit import kernel


def diameter_by_chains(graph: Graph, distances_from: Callable[[int], Array]) -> int:
    """Return the diameter of the graph.

    `distances_from` takes a node and returns every node's distance from it, with -1 where there is no path.
    """
    degree, height = graph.degrees.astype(np.int32), np.zeros(graph.n_nodes, dtype=np.int32)
    longest = int(_fold_trees(graph.indptr, graph.indices, degree, height, np.empty_like(height)))
    core = degree > 0
    nodes, walked = np.empty(graph.n_nodes + 1, dtype=np.int32), np.zeros(len(graph.indices), dtype=np.bool_)
    owners = graph.owners
    slots = np.flatnonzero(core[owners] & core[graph.indices])
    # The second pass takes the rings that have no branch point.
    for starts in (slots[degree[owners[slots]] > 2], slots):
        while len(starts := starts[~walked[starts]]):
            chain = nodes[: _follow(graph.indptr, graph.indices, degree, owners[starts[0]], starts[0], walked, nodes)]
            from_first, from_last = distances_from(chain[0]), distances_from(chain[-1])
            outside = core & (from_first >= 0)
            outside[chain] = False
            heights = height[chain].astype(np.int64)
            leaving = _leaving(heights, from_first[outside], from_last[outside]) + height[outside]
            around = len(chain) - 1 + int(from_first[chain[-1]])
            inside = _inside(heights[:-1] if chain[0] == chain[-1] else heights, around)
            longest = max(longest, inside, int(leaving.max(initial=0)))
    return longest


def _leaving(heights: Array, from_first: Array, from_last: Array) -> Array:
    """Return, for each node outside a chain, its distance from the farthest node on the chain or hanging from it."""
    length = len(heights) - 1
    steps = np.arange(length + 1)
    by_first = np.maximum.accumulate(heights + steps)
    by_last = np.maximum.accumulate(heights[::-1] + steps)
    gap = from_last.astype(np.int64) - from_first
    return np.maximum(from_first + by_first[(length + gap) // 2], from_last + by_last[(length - gap) // 2])


def _inside(heights: Array, around: int) -> int:
    """Return the longest distance between the trees at two nodes of a chain.

    The chain and the shortest path between its ends make a round trip of length `around`.
    """
    steps, half = np.arange(len(heights)), around // 2
    behind, span = heights - steps, 1  # for each node, the best of the `span` nodes up to it
    while span < half:
        shift = min(span, half - span)
        behind[shift:] = np.maximum(behind[shift:], behind[:-shift])
        span += shift
    along = behind[:-1] + (heights + steps)[1:]
    far = (heights - steps)[half + 1 :]
    other_way = np.maximum.accumulate(heights + steps)[: len(far)] + far + around
    return int(max(along.max(initial=0), other_way.max(initial=0)))


@kernel
def _fold_trees(indptr: Array, indices: Array, degree: Array, height: Array, leaves: Array) -> int:
    """Remove leaves until none is left, lowering `degree`, and return the longest path within the removed trees."""
    count = longest = 0
    for u in range(len(degree)):
        leaves[count] = u
        count += degree[u] == 1
    while count:
        count -= 1
        u = at(leaves, count)
        degree[u] = 0
        for slot in range(at(indptr, u), at(indptr, u + 1)):
            v = at(indices, slot)
            if degree[v] > 0:
                longest = max(longest, at(height, u) + 1 + at(height, v))
                height[v] = max(at(height, v), at(height, u) + 1)
                degree[v] -= 1
                if degree[v] == 1:
                    leaves[count] = v
                    count += 1
    return longest


@kernel
def _follow(indptr: Array, indices: Array, degree: Array, first: int, slot: int, walked: Array, nodes: Array) -> int:
    """List a chain's nodes and return their number.

    The chain leaves `first` by `slot`, and ends at a branch point or back at `first`.
    """
    nodes[0] = first
    for count in range(1, len(nodes)):
        walked[slot] = True
        u = nodes[count] = at(indices, slot)
        for other in range(at(indptr, u), at(indptr, u + 1)):
            if indices[other] == nodes[count - 1]:
                walked[other] = True
            elif degree[indices[other]] > 0:
                slot = other
        if u == first or degree[u] > 2:
            break
    return count + 1
