"""Curves by degree: clustering c(k), mean neighbour degree and the rich-club coefficient."""

from __future__ import annotations

import numpy as np

from nullmodels.graph import Array, Graph
from nullmodels.kernels.measures.profiles import degree_profiles
from nullmodels.metrics.base import MeasuredGraph

CURVES = {"clustering": "Clustering c(k)", "neighbour_degree": "Mean neighbour degree", "rich_club": "Rich club φ(k)"}
_MOST_BINS = 30


def degree_bins(graph: Graph) -> Array:
    """Return the edges of the bins of degree: one bin per degree that occurs, or logarithmic bins if many occur."""
    present = np.unique(graph.degrees[graph.degrees > 0])
    if len(present) > _MOST_BINS:
        steps = np.geomspace(present[0], present[-1], _MOST_BINS, endpoint=False)
        present = np.unique(present[np.searchsorted(present, steps - 1e-9)])
    return np.append(present, graph.degrees.max() + 1)


def curves(measured: MeasuredGraph, walls: Array) -> dict[str, Array]:
    """Return each curve's value at the lower edge of each bin, or NaN where the bin has no node to average.

    The rich club at k is the share of possible edges that are present among the nodes of degree above k. A directed or
    two-mode graph has no curves, because they would pool its two sorts of degree.
    """
    if measured.graph.directed or measured.graph.sides is not None:
        return {}
    return dict(zip(CURVES, degree_profiles(measured.graph, measured.census.delta, walls), strict=True))
