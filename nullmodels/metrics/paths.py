"""Metrics of shortest paths. Paths follow the arcs, and are measured in steps or with a length of 1/w for each tie.

If a number of `sources` is given, only the paths that start at a fixed random sample of that many nodes are used. The
sample is drawn from the nodes that have an outgoing tie.
"""

from __future__ import annotations

import math

import numpy as np

from nullmodels.graph import Graph
from nullmodels.kernels.graphs.adjacency import out_lists
from nullmodels.kernels.measures.distances import diameter as _diameter
from nullmodels.kernels.measures.distances import distance_counts
from nullmodels.kernels.measures.weighted_paths import Paths, shortest_paths
from nullmodels.metrics import two_mode
from nullmodels.metrics.base import MeasuredGraph
from nullmodels.metrics.weighted import relative


def diameter(measured: MeasuredGraph, sources: int = 0) -> float:
    if measured.graph.directed and not sources:
        return len(measured.shared(distance_counts, sources)) - 1
    return _diameter(measured.graph, sources)


def mean_length(measured: MeasuredGraph, sources: int = 0, *, weighted: bool = False) -> float:
    """Return the mean length of the shortest paths, over all pairs of nodes that a path joins."""
    paths = _paths(measured, sources, weighted)
    return paths.length / paths.pairs if paths.pairs else math.nan


def efficiency(measured: MeasuredGraph, sources: int = 0, *, weighted: bool = False) -> float:
    """Return the mean of 1/distance over all pairs of nodes, with 0 where no path joins them."""
    n = measured.graph.n_nodes
    stand_for = max(1, np.count_nonzero(np.diff(out_lists(measured.graph).start)) / sources) if sources else 1
    return _paths(measured, sources, weighted).inverse_length * stand_for / (n * (n - 1)) if n > 1 else math.nan


def small_world(measured: MeasuredGraph, sources: int = 0) -> float:
    """Return C/L, the clustering over the mean path length. Its ratio to the null's value is the small-world σ."""
    graph = measured.graph
    closure = measured.census.measure("transitivity") if graph.sides is None else two_mode.clustering(measured)
    return closure / mean_length(measured, sources)


def _paths(measured: MeasuredGraph, sources: int, weighted: bool) -> Paths:
    if weighted:
        return measured.shared(_weighted_paths, sources)
    counts = list(enumerate(measured.shared(distance_counts, sources).tolist()))[1:]
    return Paths(sum(c for _, c in counts), sum(c * d for d, c in counts), math.fsum(c / d for d, c in counts))


def _weighted_paths(graph: Graph, sources: int) -> Paths:
    assert graph.weights is not None
    return shortest_paths(out_lists(graph), 1 / relative(graph.weights[graph.weights > 0], graph.unit), sources)
