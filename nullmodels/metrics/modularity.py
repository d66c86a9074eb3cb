"""Modularity by the compiled Louvain method: Newman's, along arcs Leicht and Newman's, and Barber's."""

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
    """igraph's Louvain method takes no directions."""
    return one_run(graph, rng) if graph.directed else communities.louvain(graph, rng)


def one_run(graph: Graph, rng: np.random.Generator) -> float:
    """Weights and sides are ignored."""
    return _best(graph, rng, 1, weighted=False, by_sides=False)


def best_run(graph: Graph, rng: np.random.Generator, *, weighted: bool) -> float:
    """Barber's Q if there are sides. Runs differ most on small graphs, so those get several."""
    runs = min(max(_EDGES_FOR_RUNS // max(graph.n_ties, 1), 1), _MOST_RUNS)
    return _best(graph, rng, runs, weighted=weighted, by_sides=graph.sides is not None)


def level_of(graph: Graph, *, weighted: bool, by_sides: bool) -> Level:
    """The graph as arcs: its own, one from each row to its columns, or half of one each way."""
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
    share = graph.sides.astype(float) if by_sides and graph.sides is not None else 0.5  # of it that is received
    return Level(graph.indptr, graph.indices, weight, strength * (1 - share), strength * share)


def _best(graph: Graph, rng: np.random.Generator, runs: int, *, weighted: bool, by_sides: bool) -> float:
    if not graph.n_edges:
        return math.nan
    level = level_of(graph, weighted=weighted, by_sides=by_sides)
    return round(louvain(level, rng, runs)[0], 14) + 0.0  # one community has Q = 0, not 1e-17
