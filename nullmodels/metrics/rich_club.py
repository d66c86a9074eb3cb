"""Metrics of the rich club, the set of nodes with degree above k. In a directed graph, degree is in plus out."""

from __future__ import annotations

import numpy as np

from nullmodels.graph import Array, Graph
from nullmodels.metrics.weighted import relative


def density(graph: Graph) -> dict[str, float]:
    """Return the share of the club's possible ties that are present, for each k at which a tie is possible."""
    degrees, poorer, _ = _clubs(graph)
    top = int(degrees.max())
    if graph.sides is None:
        members = _above(degrees, top)
        possible = members * (members - 1) // 2
    else:
        possible = _above(degrees[graph.sides == 0], top) * _above(degrees[graph.sides == 1], top)
    return _by_k(_above(poorer, top), 2 * possible if graph.directed else possible)


def weight_share(graph: Graph) -> dict[str, float]:
    """Return Opsahl's weighted rich-club coefficient, for each k at which the club has a tie.

    It is the weight of the club's ties divided by the weight of equally many of the network's strongest ties.
    """
    degrees, poorer, weights = _clubs(graph)
    assert weights is not None
    top, weights = int(degrees.max()), relative(weights)
    strongest = np.append(0, np.sort(weights)[::-1].cumsum())
    return _by_k(_above(poorer, top, weights), strongest[_above(poorer, top)])


def _clubs(graph: Graph) -> tuple[Array, Array, Array | None]:
    """Return each node's degree, the lower degree of the two ends of each tie, and each tie's weight."""
    sources, targets, weights = graph.ties()
    degrees = np.bincount(sources, minlength=graph.n_nodes) + np.bincount(targets, minlength=graph.n_nodes)
    return degrees, np.minimum(degrees[sources], degrees[targets]), weights


def _above(degrees: Array, top: int, weights: Array | None = None) -> Array:
    """Return, for each k below `top`, the number of `degrees` above k, or their total weight."""
    return np.bincount(degrees, weights, top + 1)[:0:-1].cumsum()[::-1]


def _by_k(found: Array, most: Array) -> dict[str, float]:
    size = np.count_nonzero(most)
    return dict(zip(map(str, range(size)), np.minimum(found[:size] / most[:size], 1).tolist(), strict=True))
