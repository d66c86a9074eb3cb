"""The construction of a new graph with given joint degrees."""

from __future__ import annotations

import numpy as np

from nullmodels.graph import Array, Graph
from nullmodels.kernels.graphs.connectivity import forest
from nullmodels.kernels.starts.degrees import havel_hakimi
from nullmodels.kernels.walks.chain import Chain
from nullmodels.kernels.walks.swaps import walk

_JOINING_ROUNDS = 500


def realise_joint_degrees(graph: Graph, rng: np.random.Generator, connected: bool) -> Graph | None:
    """Return a graph with the degrees of `graph` and the same number of edges between each pair of degrees.

    Return None if the graph must be connected and its components could not be joined.
    """
    built = _balanced(graph, rng)
    if not connected:
        return built
    chain = Chain(built, rng, connected=False, joint=True)
    walk(chain, 5 * built.n_edges)
    built = chain.graph()
    for _ in range(_JOINING_ROUNDS):
        component = forest(built)[0]
        if component.max() == 0:
            return built
        built = _join_some(built, component, rng)
    return None


def _balanced(graph: Graph, rng: np.random.Generator) -> Graph:
    """Build a graph by dealing the edge ends of each degree to the nodes of that degree in turn.

    Ends that are spread so evenly can always be joined into a simple graph.
    """
    degrees = graph.degrees.astype(np.int64)
    own, other = degrees[graph.owners], degrees[graph.indices]
    order = np.lexsort((other, own))
    own, other = own[order], other[order]
    nodes = np.lexsort((rng.random(len(degrees)), degrees))
    turn = np.arange(len(own)) - np.searchsorted(own, own)
    dealt = nodes[np.searchsorted(degrees[nodes], own) + turn % np.bincount(degrees)[own]]
    # Between two degrees, one side's ends are grouped by node and the other's go round in turn: no pair comes twice.
    low, high = own < other, own > other
    u = [dealt[low][np.lexsort((dealt[low], other[low], own[low]))]]
    v = [dealt[high][np.lexsort((own[high], other[high]))]]
    for degree in np.unique(own[own == other]):
        members, counts = np.unique(dealt[(own == degree) & (other == degree)], return_counts=True)
        a, b = havel_hakimi(counts)
        u.append(members[a])
        v.append(members[b])
    return Graph.from_edges(np.concatenate(u), np.concatenate(v), graph.labels)


def _join_some(graph: Graph, component: Array, rng: np.random.Generator) -> Graph:
    """Swap an edge of each component with one of another, at ends of equal degree."""
    u, v = graph.edges()
    ends = np.column_stack([u, v]).ravel()  # ends k and k ^ 1 belong to the same edge
    degree_at, component_at = graph.degrees[ends], component[ends]
    by_degree = np.argsort(degree_at, kind="stable")
    shuffled = rng.permutation(len(ends))
    mine = shuffled[np.unique(component_at[shuffled], return_index=True)[1]]
    first = np.searchsorted(degree_at[by_degree], degree_at[mine])
    theirs = by_degree[first + rng.integers(np.bincount(degree_at)[degree_at[mine]])]
    largest = int(np.bincount(component).argmax())
    busy_components: set[int] = set()
    busy_edges: set[int] = set()
    for a, b in zip(mine.tolist(), theirs.tolist(), strict=True):
        pair, edges = {int(component_at[a]), int(component_at[b])}, {a >> 1, b >> 1}
        if len(pair) == 2 and not pair & busy_components and not edges & busy_edges:
            ends[a], ends[b] = ends[b], ends[a]
            busy_components |= pair - {largest}
            busy_edges |= edges
    joined = Graph.from_edges(ends[::2], ends[1::2], graph.labels)
    return joined if joined.n_edges == graph.n_edges else graph
