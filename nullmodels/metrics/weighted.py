"""The scaling of weights for the metrics, the mean and spread of the weights, and weighted clustering."""

from __future__ import annotations

import math

import numpy as np

from nullmodels.graph import Array, Graph
from nullmodels.kernels.graphs.adjacency import mates
from nullmodels.kernels.measures.motifs import triangle_products

_LEAST = 1e-290  # This floor keeps a tie's weight above 0, and a sum of lengths finite.


def relative(weights: Array, unit: float = 0.0) -> Array:
    """Return the weights divided by `unit`, or by the largest. A weight of 0, which marks an absent arc, stays 0."""
    return np.maximum(weights / (unit or weights.max(initial=0)), _LEAST * (weights > 0))


def mean_weight(graph: Graph) -> float:
    """Return the mean weight over all pairs that could be tied, with 0 for those that are not."""
    assert graph.weights is not None
    return _rounded(graph.weights.sum() / _cells(graph))


def weight_cv(graph: Graph) -> float:
    """Return the sample sd of the weights over their mean, among all pairs that could be tied (0 if they are not)."""
    assert graph.weights is not None
    pairs = _cells(graph) if graph.directed else _cells(graph) // 2
    if pairs < 2 or not graph.largest_weight:
        return math.nan
    weights, cells = graph.weights / graph.largest_weight, _cells(graph)
    mean = weights.sum() / cells
    variance = (np.square(weights - mean).sum() + (cells - len(weights)) * mean**2) / cells
    return _rounded(math.sqrt(variance * pairs / (pairs - 1)) / mean)


def _cells(graph: Graph) -> int:
    """Return the number of ordered pairs of nodes that could be tied."""
    n = graph.n_nodes
    return n * (n - 1) if graph.sides is None else 2 * graph.n_columns * (n - graph.n_columns)


def _rounded(value: float) -> float:
    """Return the value to 12 digits, so that the same weights summed in another order give the same result."""
    return float(f"{value:.12g}")


def clustering(graph: Graph) -> float:
    """Return Onnela's weighted clustering, or Fagiolo's if the graph is directed.

    It is the mean over all nodes, with 0 for those that cannot be in a triangle.
    """
    assert graph.weights is not None
    roots, degrees = np.cbrt(relative(graph.weights, graph.unit)), graph.degrees.astype(np.int64)
    if graph.outgoing is None:
        possible = degrees * (degrees - 1) // 2
    else:
        mate = mates(graph)
        roots = roots + roots[mate]
        mutual = np.bincount(graph.owners[graph.outgoing & graph.outgoing[mate]], minlength=graph.n_nodes)
        possible = (degrees + mutual) * (degrees + mutual - 1) - 2 * mutual
    return float((triangle_products(graph, roots) / np.maximum(possible, 1)).mean())
