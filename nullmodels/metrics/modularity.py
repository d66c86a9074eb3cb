"""Modularity by the compiled Louvain method.

It is Newman's Q for undirected graphs, Leicht and Newman's for directed ones, and Barber's for two-mode ones.
"""

from __future__ import annotations

import math

import numpy as np

from nullmodels.graph import Graph
from nullmodels.kernels.graphs.adjacency import mates
from nullmodels.kernels.measures.louvain import Level, louvain
from nullmodels.metrics import communities
from nullmodels.metrics.weighted import relative

_EDGES_FOR_RUNS, _MOST_RUNS = 2000, 10


def by_igraph_or_arcs(graph: Graph, rng: np.random.Generator) -> float:
    """Return Q by igraph's Louvain method, or by ours if the graph is directed, which igraph's does not allow."""
    return one_run(graph, rng) if graph.directed else communities.louvain(graph, rng)


def one_run(graph: Graph, rng: np.random.Generator) -> float:
    """Return Q from one run of the Louvain method, ignoring weights and sides."""
    return _best(graph, rng, 1, weighted=False, by_sides=False)


def best_run(graph: Graph, rng: np.random.Generator, *, weighted: bool) -> float:
    """Return the best Q of one or more runs, which is Barber's Q if the graph is two-mode.

    Runs differ most on small graphs, so those get several.
    """
    runs = min(max(_EDGES_FOR_RUNS // max(graph.n_ties, 1), 1), _MOST_RUNS)
    return _best(graph, rng, runs, weighted=weighted, by_sides=graph.sides is not None)


def level_of(graph: Graph, *, weighted: bool, by_sides: bool) -> Level:
    """Return the graph as weighted arcs, which form the first level of the Louvain method.

    A directed graph has its own arcs. With `by_sides`, an arc leads from each row to each of its columns. Otherwise an
    edge counts as half an arc in each direction.
    """
    n = graph.n_nodes
    if weighted and graph.weights is not None:
        weight = relative(graph.weights)
    else:
        weight = np.ones(len(graph.indices)) if graph.outgoing is None or by_sides else graph.outgoing.astype(float)
    if graph.directed and not by_sides:
        sent, received = np.bincount(graph.owners, weight, n), np.bincount(graph.indices, weight, n)
        return Level(graph.indptr, graph.indices, weight + weight[mates(graph)], sent, received)
    if graph.directed and weighted:
        weight = weight + weight[mates(graph)]
    strength = np.bincount(graph.indices, weight, n) if weighted else graph.degrees
    # This is the share of each node's strength that counts as received.
    share = graph.sides.astype(float) if by_sides and graph.sides is not None else 0.5
    return Level(graph.indptr, graph.indices, weight, strength * (1 - share), strength * share)


def _best(graph: Graph, rng: np.random.Generator, runs: int, *, weighted: bool, by_sides: bool) -> float:
    if not graph.n_edges:
        return math.nan
    level = level_of(graph, weighted=weighted, by_sides=by_sides)
    return round(louvain(level, rng, runs)[0], 14) + 0.0  # Rounding gives a single community Q = 0, and not 1e-17.
