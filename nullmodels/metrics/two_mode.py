"""Metrics of a two-mode graph's matrix. Empty rows and columns count, as they do in vegan."""

from __future__ import annotations

import math

import numpy as np

from nullmodels.errors import counted
from nullmodels.files import printable
from nullmodels.graph import Graph
from nullmodels.kernels.measures.overlaps import nested_overlaps, squares, weaker_cells
from nullmodels.metrics.base import MeasuredGraph


def nodf(graph: Graph) -> float:
    """Return the nestedness NODF.

    For each pair of rows and each pair of columns, take the one with fewer partners, and the percentage of those
    partners that the other shares. NODF is the mean of these percentages. A pair with equal totals scores 0.
    """
    overlaps = nested_overlaps(graph)
    return _percentage(graph, float((overlaps[1:] / np.arange(1, len(overlaps))).sum()))


def weighted_nodf(graph: Graph) -> float:
    """Return the weighted NODF.

    It is like `nodf`, but a shared partner counts only if its tie to the node with fewer partners is the lighter one.
    """
    return _percentage(graph, float((weaker_cells(graph) / np.maximum(graph.degrees, 1)).sum()))


def _percentage(graph: Graph, total: float) -> float:
    assert graph.sides is not None
    columns = int(np.count_nonzero(graph.sides))
    pairs = math.comb(columns, 2) + math.comb(graph.n_nodes - columns, 2)
    return 100 * total / pairs if pairs else math.nan


def c_score(measured: MeasuredGraph) -> float:
    """Return the mean of (rᵢ - S)(rⱼ - S) over pairs of rows, where r is a row's total and S is their overlap.

    The product is multiplied out into sums that need no list of the pairs.
    """
    graph = measured.graph
    assert graph.sides is not None
    degrees = graph.degrees.astype(np.int64)
    rows, columns = degrees[graph.sides == 0], degrees[graph.sides == 1]
    if len(rows) < 2:
        return math.nan
    row_products = (graph.n_edges**2 - int(rows @ rows)) // 2
    shared = (int(columns @ columns) - graph.n_edges) // 2
    shared_by_totals = _three_paths(graph) + 2 * shared  # Σ S(rᵢ + rⱼ)
    shared_squared = shared + 2 * measured.shared(squares)
    return (row_products - shared_by_totals + shared_squared) / math.comb(len(rows), 2)


def paired_side(graph: Graph) -> str:
    """Return a note that says which side of the network the C-score takes its pairs from."""
    assert graph.sides is not None
    rows, columns = (np.flatnonzero(graph.sides == side) for side in (0, 1))
    first, second = (printable(str(graph.labels[side[0]])) for side in (rows, columns))
    return (
        f"The C-score pairs the {counted(len(rows), 'row')} (such as {first}), not the "
        f"{counted(len(columns), 'column')} (such as {second}). To pair those, make them the rows of the input."
    )


def clustering(measured: MeasuredGraph) -> float:
    """Return Robins and Alexander's clustering, the share of paths of three edges that a fourth edge closes."""
    paths = _three_paths(measured.graph)
    return 4 * measured.shared(squares) / paths if paths else math.nan


def _three_paths(graph: Graph) -> int:
    degrees = graph.degrees.astype(np.int64)
    return int((degrees - 1).repeat(degrees) @ (degrees - 1).take(graph.indices)) // 2
