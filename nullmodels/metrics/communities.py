"""The modularity Q of the communities that igraph or python-louvain finds."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from nullmodels.graph import Graph
from nullmodels.metrics.igraph_random import igraph_seeded

_LEIDEN_PASSES = 4


def louvain(graph: Graph, rng: np.random.Generator) -> float:
    return _with_igraph(graph, rng, lambda g: g.community_multilevel())


def leiden(graph: Graph, rng: np.random.Generator) -> float:
    return _with_igraph(graph, rng, lambda g: g.community_leiden("modularity", n_iterations=_LEIDEN_PASSES))


def greedy(graph: Graph, rng: np.random.Generator) -> float:
    return _with_igraph(graph, rng, lambda g: g.community_fastgreedy().as_clustering())


def python_louvain(graph: Graph, rng: np.random.Generator) -> float:
    from community import community_louvain

    if not graph.n_edges:
        return math.nan
    network = _anonymous(graph, rng).to_networkx()
    partition = community_louvain.best_partition(network, random_state=int(rng.integers(1 << 31)))
    return float(community_louvain.modularity(partition, network))


def _anonymous(graph: Graph, rng: np.random.Generator) -> Graph:
    """Return the graph with its nodes in random order.

    The order of a real network's nodes often follows its communities. An algorithm that breaks ties by node order would
    then have help on the observed graph that it lacks on the null graphs.
    """
    u, v = graph.edges()
    order = rng.permutation(graph.n_nodes)
    return Graph.from_edges(order[u], order[v], range(graph.n_nodes))


def _with_igraph(graph: Graph, rng: np.random.Generator, find: Callable[[Any], Any]) -> float:
    import igraph

    network = igraph.Graph(graph.n_nodes, np.column_stack(_anonymous(graph, rng).edges()))
    with igraph_seeded(int(rng.integers(1 << 63))):
        membership = find(network).membership
    # Rounding gives a single community Q = 0, and not 1e-17.
    return round(float(network.modularity(membership)), 14) + 0.0
