"""Turning a matrix of numbers into edges. The matrix may be dense or sparse, and square or two-mode."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from nullmodels.errors import counted
from nullmodels.graph import Array
from nullmodels.io.graphs.edges import Edges, numbered
from nullmodels.io.limits import check_nodes
from nullmodels.io.options import ReadOptions
from nullmodels.io.problems import BadFile, shown
from nullmodels.messages import Message

GAPS = "gaps in a matrix"
"""The code of the note that reports missing values in a matrix."""
_MOST_SLIPS, _LARGEST_CHECKED = 3, 20_000


def check_square(shape: Sequence[int], line: int | None = None) -> int:
    """Return the number of nodes in an adjacency matrix of this shape. Raise BadFile if it is not square."""
    if len(shape) != 2 or shape[0] != shape[1]:
        size = " by ".join(f"{length:,}" for length in shape) or "a single value"
        two_mode = " or, if it is a two-mode matrix of one kind of thing by another, keep its sides (--keep sides)"
        raise BadFile(
            f"the matrix is not square: it is {size}. An adjacency matrix has one row and one column for each node. "
            f"Mend it{two_mode if len(shape) == 2 else ''}.",
            line,
        )
    return check_nodes(int(shape[0]), line)


@dataclass(frozen=True)
class Cells:
    """The cells of a matrix that are not zero."""

    shape: tuple[int, ...]
    rows: Array
    columns: Array
    values: Array

    @classmethod
    def of(cls, matrix: Any) -> Cells:
        """Return the non-zero cells of a NumPy array, or of a SciPy sparse matrix or array."""
        if len(matrix.shape) != 2:
            check_square(matrix.shape)
        _check_real(matrix.dtype)
        if isinstance(matrix, np.ndarray):
            rows, columns = np.nonzero(matrix)
            return cls(matrix.shape, rows, columns, matrix[rows, columns])
        entries = matrix.tocoo(copy=True)
        entries.sum_duplicates()
        return cls(matrix.shape, entries.row, entries.col, entries.data)


def from_dense(kind: str, matrix: Array, labels: Sequence[Hashable]) -> Edges:
    check_square(matrix.shape)
    cells = Cells.of(matrix)
    return from_entries(kind, cells.rows, cells.columns, cells.values, labels)


def from_unlabelled(kind: str, cells: Cells, options: ReadOptions, first: int | None, line: int | None = None) -> Edges:
    """Return the edges of a matrix without labels, which may be an adjacency matrix or a two-mode matrix.

    The nodes are named by numbers that start at `first`. If `first` is None, they are ints from 0.

    Without labels, a two-mode matrix looks like a truncated adjacency matrix, and one with two or three columns looks
    like an edge list. A matrix is therefore read as two-mode only if sides are kept. If it is square or that narrow,
    the option `keep` must name sides explicitly.
    """
    height, width = cells.shape
    if height == width:
        n = check_square(cells.shape, line)
        edges = from_entries(kind, cells.rows, cells.columns, cells.values, _names(n, first))
        edges.unlabelled = True
        if (
            not options.asks_for("sides")
            or not (edges.directed or edges.triangular)
            or is_one_block(cells.rows, cells.columns)
        ):
            return edges
    elif not options.asks_for("sides"):
        if height > width and width in (2, 3):
            advice = "give array.tolist()" if first is None else "save it as text (CSV)"
            raise BadFile(
                f"the matrix is not square: it is {height:,} by {width}. If each row is an edge, {advice}. "
                "If it is a two-mode matrix, keep its sides by name (--keep sides).",
                line,
            )
        if not options.keeps("sides"):
            check_square(cells.shape, line)
    check_nodes(height + width, line)
    rows, columns = two_mode_names(height, width, first)
    return replace(
        from_two_mode(kind, cells, rows, columns), renamed=by_number(rows, first) | by_number(columns, first)
    )


def by_number(side: Sequence[Hashable], first: int | None) -> dict[Hashable, Hashable]:
    """Map the labels made up for one side of a matrix to the plain numbers that they get after a projection."""
    return dict(zip(side, _names(len(side), first), strict=True))


def two_mode_names(height: int, width: int, first: int | None) -> tuple[Sequence[Hashable], Sequence[Hashable]]:
    """Return labels for the rows and for the columns of a two-mode matrix that has none.

    They are row1, col1 and so on, numbered from `first`. If `first` is None, they are consecutive ints from 0.
    """
    if first is None:
        return range(height), range(height, height + width)
    return [f"row{name}" for name in numbered(height, first)], [f"col{name}" for name in numbered(width, first)]


def from_two_mode(kind: str, matrix: Array | Cells, rows: Sequence[Hashable], columns: Sequence[Hashable]) -> Edges:
    """Return the edges of a two-mode matrix. A row and a column with the same name become two different nodes."""
    cells = matrix if isinstance(matrix, Cells) else Cells.of(matrix)
    shared = set(map(str, rows)) & set(map(str, columns))
    labels = [
        f"{name} ({side})" if str(name) in shared else name
        for side, names in (("row", rows), ("column", columns))
        for name in names
    ]
    edges = from_entries(kind, cells.rows, cells.columns.astype(np.int64) + len(rows), cells.values, labels)
    edges.sides = np.repeat(np.array([0, 1], dtype=np.int8), [len(rows), len(columns)])
    if shared:
        edges.renamed = {label: name for label, name in zip(labels, [*rows, *columns], strict=True) if label != name}
        example = shown(f"{min(shared)} (row)")
        edges.note(f"A row and a column share {counted(len(shared), 'name')}, and were kept apart: {example}.")
    edges.tell_apart([*numbered(len(rows)), *numbered(len(columns))])
    return edges


def from_entries(kind: str, rows: Array, columns: Array, values: Array, labels: Sequence[Hashable]) -> Edges:
    """Return the edges for the given entries of an adjacency matrix.

    A zero or a missing value makes no edge. If the matrix is symmetric, only one half of it is used.
    """
    if values.dtype.kind == "f" and values.dtype.itemsize < 8:
        values = _widen(values)
    u, v, values = rows.astype(np.int64), columns.astype(np.int64), values.astype(np.float64)
    missing = np.isnan(values)
    gaps = u[missing & (u != v)], v[missing & (u != v)]
    facing_a_gap = np.isin(v << 32 | u, (u << 32 | v)[missing])
    present = ~missing & (values != 0)
    u, v, values, paired = u[present], v[present], values[present], ~facing_a_gap[present]
    triangular = bool((u < v).any() != (u > v).any())
    directed = bool((u < v).any() and (u > v).any())
    above, below = (u < v) & paired, (u > v) & paired
    if above.any() and below.any():  # A value opposite a missing one is no evidence against symmetry.
        half = _shared_half(u[above] << 32 | v[above], values[above], v[below] << 32 | u[below], values[below])
        if half is not None:
            values[above] = half
            u, v, values, directed = u[~below], v[~below], values[~below], False
    weights = None if (values == 1).all() else values
    edges = Edges(kind, labels, u, v, weights, directed=directed, from_matrix=True, triangular=triangular, gaps=gaps)
    if len(gaps[0]):
        mended = "" if directed or triangular or paired.all() else ", unless the cell across the diagonal has one"
        edges.notes.append(Message(f"Took {counted(len(gaps[0]), 'missing value')} as no edge{mended}.", GAPS))
    if directed and len(u) <= _LARGEST_CHECKED:
        _note_slips(edges, values)
    return edges


def _note_slips(edges: Edges, values: Array) -> None:
    """Add a warning if the matrix is symmetric except for a few pairs, since a typing error would make it directed."""
    cells = set(zip(edges.sources.tolist(), edges.targets.tolist(), values.tolist(), strict=True))
    odd = {(min(u, v), max(u, v)) for u, v, value in cells if (v, u, value) not in cells}
    if len(odd) <= min(_MOST_SLIPS, len(cells) / 20):
        a, b = (shown(edges.labels[node]) for node in min(odd))
        text = f"The matrix is symmetric but for {counted(len(odd), 'pair')}, first {a} and {b}."
        edges.notes.append(
            Message.warning(f"{text} If its ties have no direction, mend those cells.", "nearly symmetric")
        )


def is_one_block(rows: Array, columns: Array) -> bool:
    """Return whether no node has entries in both its row and its column.

    An example is a square matrix of all males and females in which only the males' rows and the females' columns are
    filled.
    """
    return len(rows) > 3 and not np.isin(rows, columns).any()


def could_be_adjacency(square: Array) -> bool:
    """Return whether a square array looks like an adjacency matrix, and not an edge list that happens to be square."""
    if len(square) > 4 or (np.nan_to_num(square[:, :2], posinf=0, neginf=0) % 1).any():
        return True
    square = np.nan_to_num(square)
    plain = not square.diagonal().any() or np.isin(square, (0, 1)).all() or np.array_equal(square, square.T)
    return len(square) > 2 and bool(plain)


def _widen(values: Array) -> Array:
    """Convert floats to double precision through their decimal text, so that 0.3 is not above a threshold of 0.3."""
    distinct, inverse = np.unique(values, return_inverse=True)
    return distinct.astype(str).astype(np.float64)[inverse]


def _shared_half(upper: Array, upper_values: Array, lower: Array, lower_values: Array) -> Array | None:
    """Return the values of the upper triangle if the lower one mirrors it, and otherwise None.

    `upper` and `lower` hold an integer key for the pair of nodes of each value. Rounding errors, such as those of
    single precision, are tolerated.
    """
    if len(upper) != len(lower):
        return None
    a, b = np.argsort(upper), np.argsort(lower)
    if not np.array_equal(upper[a], lower[b]):
        return None
    mirror = np.empty_like(upper_values)
    mirror[a] = lower_values[b]
    if np.allclose(upper_values, mirror, rtol=1e-9, atol=0):
        return upper_values
    finite = upper_values[np.isfinite(upper_values)]
    typical = np.median(np.abs(finite)) if len(finite) else 0
    if (finite % 1).any() and np.allclose(upper_values, mirror, rtol=1e-5, atol=1e-5 * typical):
        return np.maximum(upper_values, mirror)
    return None


def _names(n: int, first: int | None) -> Sequence[Hashable]:
    return range(n) if first is None else numbered(n, first)


def _check_real(dtype: np.dtype[Any]) -> None:
    if dtype.kind not in "biuf":
        raise BadFile(f"the matrix holds values of type {dtype}, not real numbers. Convert it to numbers first.")
