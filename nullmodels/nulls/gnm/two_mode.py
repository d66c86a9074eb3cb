"""Exactly uniform binary matrices with m ones, optionally with no empty row, no empty column or neither."""

from __future__ import annotations

import functools
import math

import numpy as np

from nullmodels.graph import Array
from nullmodels.nulls.gnm.undirected import Ends, solve, tries

_BATCH = 16
_DENSE = 8  # A matrix counts as dense if it has at most this many entries for each 1.


def matrix(shape: tuple[int, int], full: tuple[bool, bool], m: int, rng: np.random.Generator) -> Ends:
    """Draw a matrix, and return the row and the column of each of its ones.

    The two flags in `full` say whether every row, and whether every column, must contain a one.
    """
    rows, columns = shape
    if not any(full):
        return np.divmod(rng.choice(rows * columns, size=m, replace=False, shuffle=False), columns)
    if not full[1] or (full[0] and rows > columns):
        return matrix((columns, rows), (full[1], full[0]), m, rng)[::-1]
    if not full[0]:
        return _full_columns(rows, columns, m, rng)
    room = _room(rows, columns, m)
    for _ in tries(rows):  # Draw among more rows until exactly the wanted number happen to be used.
        row, column = _full_columns(room, columns, m, rng)
        touched, row = np.unique(row, return_inverse=True)
        if len(touched) == rows:
            break
    return row, column


@functools.lru_cache(maxsize=16)
def _room(rows: int, columns: int, m: int) -> int:
    """Return the number of rows to draw among so that about `rows` of them are expected to be used."""

    def touched(room: float) -> float:
        return room * (1 - max(0.0, 1 - m / columns / room) ** columns)

    return round(solve(touched, rows - 0.25, rows, 2**30))


def _full_columns(rows: int, columns: int, m: int, rng: np.random.Generator) -> Ends:
    """Draw a matrix with no empty column.

    The columns' totals are drawn independently until they add up to m, and then each column's rows are drawn.
    """
    totals, chances = _total_chances(rows, columns, m)
    for _ in tries(m):
        counts = rng.multinomial(columns, chances, size=_BATCH)
        if len(counts := counts[counts @ totals == m]):
            break
    chosen = rng.permutation(totals.repeat(counts[0]))
    if rows * columns <= _DENSE * m:
        return rng.permuted(np.arange(rows)[:, None] < chosen, axis=0).nonzero()  # type: ignore[return-value]
    cells = np.arange(columns).repeat(chosen) * rows + rng.integers(rows, size=m)
    for _ in tries(rows):
        cells.sort()
        repeats = np.flatnonzero(cells[1:] == cells[:-1])
        if not len(repeats):
            break
        cells[repeats] += rng.integers(rows, size=len(repeats)) - cells[repeats] % rows
    return cells % rows, cells // rows


@functools.lru_cache(maxsize=16)
def _total_chances(rows: int, columns: int, m: int) -> tuple[Array, Array]:
    """Return the possible totals of a column and their probabilities, which are binomial with 0 left out.

    Any probability of a one would be correct, but the one that gives the right mean wastes the fewest tries.
    """
    if m in (columns, rows * columns):
        return np.array([m // columns]), np.ones(1)
    p = solve(lambda p: rows * p / -math.expm1(rows * math.log1p(-p)), m / columns, 1e-30, m / (rows * columns))
    totals = np.arange(1, min(rows, m - columns + 1) + 1)
    logs = np.log((rows - totals + 1) / totals * (p / (1 - p))).cumsum()
    chances = np.exp(logs - logs.max())
    return totals[chances > 0], chances[chances > 0] / chances.sum()
