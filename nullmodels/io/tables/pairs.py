"""Detecting whether a list has a row for every pair of nodes, tied or not, and so is a matrix in long form."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from nullmodels.graph import Array, Graph
from nullmodels.io.graphs.edges import Edges
from nullmodels.io.graphs.sides import components
from nullmodels.io.tables.evidence import Column

NEARLY_ALL = 0.9
_FEWEST_ROWS, _FEWEST_NODES, _FEWEST_ROWS_A_NODE = 6, 4, 1.5


def pairs_recur(edges: Edges) -> bool:
    """Return whether pairs are repeated as often as in a log of events. A stray duplicate is not enough."""
    return len(np.unique(edges.sources << 32 | edges.targets)) < (1 + NEARLY_ALL) / 2 * len(edges.sources)


def share_listed(edges: Edges) -> float:
    """Return the share of the possible pairs that have a row, or 0 for a log of events or a list far from complete.

    The possible pairs are either all pairs of nodes, or all pairs of one node from each column.
    """
    enough = len(edges.sources) >= max(_FEWEST_ROWS, NEARLY_ALL * _possible(edges))
    return _share_within(edges, None) if enough and len(edges.labels) >= _FEWEST_NODES else 0


def _possible(edges: Edges) -> int:
    first, second = edges.in_columns()
    n = int((first | second).sum())
    return min(n * (n - 1) // 2, int(first.sum()) * int(second.sum()))


def is_listed_in_parts(edges: Edges, rows: Array, columns: list[Column]) -> bool:
    """Return whether nearly all pairs are listed within each component, or within each value of some column.

    Surveys often list all pairs within each class or troop, or in each year.
    """

    def parts() -> Iterator[Array]:
        yield components(Graph.from_edges(edges.sources, edges.targets, range(len(edges.labels))))[edges.sources]
        for column in columns:
            if 1 < len(column.counts) <= len(column.sample) / _FEWEST_ROWS and not column.flag:
                yield Edges.between("", column.cells, []).sources[rows]

    def is_full(part: Array) -> bool:
        """Return whether the largest part lists at least half of its pairs. This avoids sorting a long log."""
        largest = edges.part(np.flatnonzero(part == np.bincount(part).argmax()), np.arange(len(edges.labels)))
        return len(largest.sources) >= _possible(largest) / 2

    return any(is_full(part) and _share_within(edges, part) >= NEARLY_ALL for part in parts())


def _share_within(edges: Edges, part: Array | None) -> float:
    """Return the share of the possible pairs that are listed, averaged over the parts.

    `part` gives the part of each edge. The result is 0 unless nearly every pair occurs only once in its part. If `part`
    is None the list is taken as a whole, and its pairs may be repeated if nearly all occur equally often.
    """
    n, whole, part = len(edges.labels), part is None, np.zeros(1, np.int64) if part is None else part.astype(np.int64)
    ends = np.stack([edges.sources, edges.targets])
    nodes, ends = (np.arange(n), ends) if whole else np.unique(ends + part * n, return_inverse=True)
    u, v = ends.reshape(2, -1)
    arcs, repeats = np.unique(u << 32 | v, return_counts=True)
    regular = np.bincount(repeats)[1 : None if whole else 2].max() >= NEARLY_ALL * len(arcs)
    if not regular or (not whole and len(arcs) < _FEWEST_ROWS_A_NODE * len(nodes)):
        return 0
    pairs = np.unique((np.minimum(u, v) << 32 | np.maximum(u, v))[u != v])
    first, second = (np.flatnonzero(np.bincount(end)) for end in (u, v))
    size, height, width, n_pairs, n_arcs = (
        np.bincount((nodes // n)[each], minlength=part.max() + 1)
        for each in (np.union1d(first, second), first, second, pairs >> 32, arcs >> 32)
    )
    of_all, of_grid = 2 * n_pairs / np.maximum(size * (size - 1), 1), n_arcs / np.maximum(height * width, 1)
    return float(np.average(np.maximum(of_all, of_grid) * (np.minimum(height, width) > 1), weights=n_arcs))
