"""Weights as the metrics use them, and weighted clustering."""

from __future__ import annotations

import numpy as np

from nullmodels.graph import Array, Graph
from nullmodels.kernels.graphs.adjacency import mates
from nullmodels.kernels.measures.motifs import triangle_products

_LEAST = 1e-290  # so that a tie stays a tie, and a sum of lengths stays finite


def relative(weights: Array, unit: float = 0.0) -> Array:
    """Weights divided by the `unit`, or by the largest. A slot with no arc keeps its 0."""
    return np.maximum(weights / (unit or weights.max(initial=0)), _LEAST * (weights > 0))


def clustering(graph: Graph) -> float:
    """Onnela's, or along arcs Fagiolo's: the mean over all nodes, with 0 for those that can be in no triangle."""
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
