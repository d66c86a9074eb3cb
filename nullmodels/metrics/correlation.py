"""Mantel's r, the correlation between a network's ties and a table of values for its pairs of nodes."""

from __future__ import annotations

import math

import numpy as np

from nullmodels.graph import Graph
from nullmodels.metrics.weighted import relative


def correlation(graph: Graph, name: str) -> float:
    """Return Pearson's correlation of the ties with the named table, over the ordered pairs that have a value.

    Pairs that are 0 in the network or in the table enter the sums through their number, without being listed.
    """
    table = graph.pairs[name]
    nodes, gaps = int(np.count_nonzero(table.places >= 0)), np.isnan(table.values)
    count, values = nodes * (nodes - 1) - int(np.count_nonzero(gaps)), table.values[~gaps]
    beside = table.between(graph.owners, graph.indices)
    weights = relative(graph.weights) if graph.weights is not None else graph.outgoing
    known = ~np.isnan(beside)
    weights = np.ones(np.count_nonzero(known)) if weights is None else weights[known].astype(float)
    if _is_constant(values, count) or _is_constant(weights, count):
        return math.nan
    scale = np.abs(values).max()
    values, beside = values / scale, beside[known] / scale
    covariance = float((weights * (beside - values.sum() / count)).sum())
    return round(covariance / math.sqrt(_squares(values, count) * _squares(weights, count)), 13) + 0.0


def _is_constant(values: np.ndarray, count: int) -> bool:
    """Return whether the `values`, padded with zeros to a length of `count`, are all equal."""
    return not values.any() or (len(values) == count and values.min() == values.max())


def _squares(values: np.ndarray, count: int) -> float:
    """Return the sum of squares about the mean of the `values`, padded with zeros to a length of `count`."""
    mean = values.sum() / count
    return float(np.square(values - mean).sum() + (count - len(values)) * mean**2)
