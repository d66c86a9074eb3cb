"""Starting graphs with given degrees (section 2.2 of the paper), and direct sampling of trees and rings."""

from __future__ import annotations

from collections.abc import Hashable, Sequence

import numpy as np

from nullmodels.errors import InputError
from nullmodels.graph import Array, Graph
from nullmodels.kernels.graphs.connectivity import forest
from nullmodels.kernels.jit import kernel


def obstacle(degrees: Array, connected: bool) -> str:
    """Return the reason why no simple graph, or no connected one, has these degrees, or "" if one does."""
    n, total = len(degrees), int(degrees.sum())
    if degrees.max() >= n:
        return f"The degrees are not graphical: one is {degrees.max():,}, but a node has only {n - 1:,} others to join."
    if total % 2:
        return f"The degrees are not graphical: their sum, {total:,}, is odd, and every edge has two ends."
    falling = np.sort(degrees)[::-1].astype(np.int64)
    at_least = n - np.cumsum(np.bincount(falling, minlength=n))
    violated = np.flatnonzero((np.cumsum(falling + 1 - at_least) > 0) & (falling > np.arange(n)))
    if len(violated):
        return (
            f"The degrees are not graphical: the {violated[0] + 1:,} largest need more neighbours than "
            "the rest can supply (Erdős–Gallai)."
        )
    if connected and falling[-1] == 0:
        return "No graph with these degrees is connected: a node of degree 0 is isolated."
    if connected and total < 2 * (n - 1):
        return f"No graph with these degrees is connected: {n:,} nodes need {n - 1:,} edges, not {total // 2:,}."
    return ""


def is_sole(degrees: Array) -> bool:
    """Return whether exactly one graph has these degrees, which must be graphical.

    That is so when every Erdős–Gallai inequality is tight.
    """
    falling, n = np.sort(degrees)[::-1].astype(np.int64), len(degrees)
    at_least = n - np.cumsum(np.bincount(falling, minlength=n))
    return bool((falling + 1 == at_least)[falling > np.arange(n)].all())


def realise(degrees: Array, labels: Sequence[Hashable], connected: bool) -> Graph:
    """Return a graph in which node i has degree ``degrees[i]``. The same degrees always give the same graph."""
    if reason := obstacle(degrees, connected):
        remedy = "Change the degrees" + (", or allow disconnected graphs." if "connected" in reason else ".")
        raise InputError(f"{reason} {remedy}")
    graph = Graph.from_edges(*havel_hakimi(degrees), labels)
    return join_components(graph) if connected else graph


def havel_hakimi(degrees: Array) -> tuple[Array, Array]:
    """Return the edges of a simple graph with these degrees, which must be graphical."""
    order = np.argsort(-degrees, kind="stable")
    u, v = (np.empty(int(degrees.sum()) // 2, dtype=np.int64) for _ in range(2))
    _havel_hakimi(degrees[order].astype(np.int64), u, v)
    return order[u], order[v]


@kernel
def _havel_hakimi(residual: Array, u: Array, v: Array) -> None:
    """Join the last node to those of highest residual degree, taking the last among equals to keep the order."""
    edge = 0
    for node in range(len(residual) - 1, 0, -1):
        wanted = residual[node]
        if wanted == 0:
            continue
        least = residual[wanted - 1]
        low, high = wanted, node
        while low < high:
            middle = (low + high) >> 1
            if residual[middle] == least:
                low = middle + 1
            else:
                high = middle
        for k in range(wanted):
            other = k if residual[k] > least else low - wanted + k
            u[edge], v[edge] = node, other
            edge += 1
        for k in range(edge - wanted, edge):
            residual[v[k]] -= 1


def join_components(graph: Graph) -> Graph:
    """Return a connected graph with the same degrees.

    This repeats Taylor's step, which swaps an edge on a cycle with an edge of another component.
    """
    component, parent = forest(graph)
    count = int(component.max()) + 1
    if count == 1:
        return graph
    u, v = graph.edges()
    in_forest = (parent[u] == v) | (parent[v] == u)
    spare, tree_edges = np.flatnonzero(~in_forest), np.flatnonzero(in_forest)
    # Components with cycles go first, so the k-th spare edge always lies in the part already joined.
    order = np.argsort(-np.bincount(component[u[spare]], minlength=count), kind="stable")
    spare = spare[np.argsort(np.argsort(order)[component[u[spare]]], kind="stable")[: count - 1]]
    joining = tree_edges[np.unique(component[u[tree_edges]], return_index=True)[1]][order[1:]]
    v[spare], u[joining] = u[joining], v[spare]
    return Graph.from_edges(u, v, graph.labels)


def is_tree_or_ring(connected_graph: Graph) -> bool:
    return connected_graph.n_edges < connected_graph.n_nodes or bool((connected_graph.degrees == 2).all())


def draw_directly(graph: Graph, rng: np.random.Generator) -> Graph:
    """Draw uniformly from the connected graphs that have the degrees of this tree or ring.

    Swaps are slowest on just these graphs, where every edge is a bridge or nearly one.
    """
    degrees = graph.degrees.astype(np.int64)
    if (degrees == 2).all():
        ring = rng.permutation(graph.n_nodes)
        return Graph.from_edges(ring, np.roll(ring, 1), graph.labels)
    code = np.append(rng.permutation(np.repeat(np.arange(graph.n_nodes), degrees - 1)), graph.n_nodes - 1)
    leaves = np.empty_like(code)
    _decode_pruefer(code, degrees, leaves)
    return Graph.from_edges(leaves, code, graph.labels)


@kernel
def _decode_pruefer(code: Array, degrees: Array, leaves: Array) -> None:
    """Fill `leaves` with the node that each entry of a Prüfer sequence is joined to."""
    scanned, leaf = -1, -1
    for k in range(len(code)):
        if leaf < 0:
            scanned += 1
            while degrees[scanned] != 1:
                scanned += 1
            leaf = scanned
        leaves[k] = leaf
        degrees[code[k]] -= 1
        leaf = code[k] if degrees[code[k]] == 1 and code[k] < scanned else -1
