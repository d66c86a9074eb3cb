"""Blüthgen's H2′, which places a web's entropy between the greatest and the least that its totals allow."""

from __future__ import annotations

import heapq
import math
from functools import lru_cache

import numpy as np

from nullmodels.graph import Array, Graph

MOST_CELLS = 4_000_000
"""The most cells that a web may have for its greatest entropy to be sought among tables of whole numbers."""


def h2(graph: Graph) -> float:
    """Return H2′, which is 0 if partners are used in proportion to their totals and 1 if they are most exclusive."""
    assert graph.weights is not None and graph.sides is not None
    if not graph.n_edges:
        return math.nan
    whole = graph.has_whole_weights
    totals = np.bincount(graph.owners, graph.weights / (1 if whole else graph.weights.max()), graph.n_nodes)
    rows, columns = (totals[(graph.sides == side) & (totals > 0)] for side in (0, 1))
    least, most = _bounds(rows.tobytes(), columns.tobytes(), whole and len(rows) * len(columns) <= MOST_CELLS)
    own = _entropy(graph.tie_weights)
    least, most = min(least, own), max(most, own)
    return (most - own) / (most - least) if most - least > 1e-12 else math.nan


@lru_cache(maxsize=8)  # The nulls for counts keep the totals, so all their graphs have the same bounds.
def _bounds(row_bytes: bytes, column_bytes: bytes, whole: bool) -> tuple[float, float]:
    rows, columns = np.frombuffer(row_bytes), np.frombuffer(column_bytes)
    most = _entropy(_most_even(rows, columns)) if whole else _entropy(rows) + _entropy(columns)
    return _entropy(_most_exclusive(rows, columns)), most


def _entropy(weights: Array) -> float:
    shares = weights / weights.max()
    shares = shares[shares > 0] / shares.sum()
    return -float((shares * np.log(shares)).sum())


def _most_exclusive(rows: Array, columns: Array) -> Array:
    """Return the filled cells of a table with these totals and low entropy.

    At each step, the largest remaining row and column share a cell, which uses up one of them.
    """
    heaps, cells = [sorted((-totals).tolist()) for totals in (rows, columns)], []
    while all(heaps):
        tops = [-heapq.heappop(heap) for heap in heaps]
        cells.append(min(tops))
        for heap, top in zip(heaps, tops, strict=True):
            if top > cells[-1]:
                heapq.heappush(heap, cells[-1] - top)
    return np.array(cells)


def _most_even(rows: Array, columns: Array) -> Array:
    """Return the cells of a table of whole numbers with these totals and high entropy.

    The expected table is rounded down. Each remaining event goes to a cell of least count whose row and column still
    have room, beginning with the cell that falls furthest short of its expected value.
    """
    expected = np.outer(rows, columns) / rows.sum()
    table = np.floor(expected)
    rows_left, columns_left = rows - table.sum(axis=1), columns - table.sum(axis=0)
    for _ in range(table.size):  # Each round adds at least one event, and fewer events remain than there are cells.
        is_open = np.outer(rows_left > 0, columns_left > 0)
        if not is_open.any():
            break
        u, v = np.nonzero(is_open & (table == table[is_open].min()))
        order = np.argsort(-expected[u, v], kind="stable")
        for i, j in zip(u[order].tolist(), v[order].tolist(), strict=True):
            if rows_left[i] > 0 and columns_left[j] > 0:
                table[i, j] += 1
                rows_left[i] -= 1
                columns_left[j] -= 1
    return (_levelled(table, table - expected) if expected.max() > rows.sum() / math.e else table).ravel()


def _levelled(table: Array, excess: Array) -> Array:
    """Return the table with one event moved out of its most overfilled cell, if that raises the entropy.

    R's bipartite takes this step where one cell dominates, and we take it so that the values agree.
    """
    row, column = np.unravel_index(excess.argmax(), excess.shape)
    if excess[row].min() > excess[:, column].min():
        return _levelled(table.T, excess.T).T
    short = excess[row].argmin()
    moved, other = table.copy(), excess[:, short].argmax()
    np.add.at(moved, ([row, row, other, other], [column, short, short, column]), [-1, 1, -1, 1])
    return moved if moved.min() >= 0 and _entropy(moved) > _entropy(table) else table
