"""Reading a pandas DataFrame or a NumPy array by the same scoring as a table of text. Labels keep their types."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

from nullmodels.graph import Array
from nullmodels.io.graphs.adjacency import could_be_adjacency
from nullmodels.io.graphs.edges import Edges, numbered
from nullmodels.io.options import ReadOptions
from nullmodels.io.problems import BadFile
from nullmodels.io.tables.edgelist import EdgeList
from nullmodels.io.tables.evidence import Listing
from nullmodels.io.tables.grid import with_marks_as_numbers
from nullmodels.io.tables.layout import Views, chosen_layout, read_layout
from nullmodels.io.tables.matrix import Labelling, Square, find_square
from nullmodels.io.tables.table import FRAME, Table
from nullmodels.io.tables.twomode import Block, find_block
from nullmodels.io.vocabulary import is_trait, sure_pairs

_ARRAY = "in an array"


def from_frame(frame: Any, options: ReadOptions) -> Edges:
    if frame.empty:
        raise BadFile("it has no rows. Check that it is the table you mean.")
    header = [str(name) for name in frame.columns]
    indexed = _has_ends_in_index(frame, header, options)
    labelled = frame.index.nlevels == 1 and list(map(str, frame.index[:1000])) != numbered(min(len(frame), 1000), 0)
    titled = header != numbered(len(header), 0)

    @cache
    def listing() -> Listing:
        whole = frame.reset_index(allow_duplicates=True) if indexed else frame
        names, typed = [str(name) for name in whole.columns], [_values(whole.iloc[:, i]) for i in range(whole.shape[1])]
        if labelled and not indexed and chosen_layout(options) != "edge-list" and _index_names_nodes(frame, header):
            names, typed = [str(frame.index.name or ""), *names], [frame.index.tolist(), *typed]
        return _listing(names, typed, FRAME)

    @cache
    def grid() -> Table:
        table = listing().table.copy()
        head = listing().header or []
        if labelled and len(head) == len(header):
            table.rows = [[str(label), *row] for label, row in zip(frame.index, table.rows, strict=True)]
            head = ["", *head]
        if titled or labelled:
            table.rows, table.lines = [head, *table.rows], [0, *table.lines]
        return with_marks_as_numbers(table)

    def typed(labels: Sequence[Hashable] | None, *axes: Sequence[Hashable]) -> Any:
        known = {str(label): label for axis in axes for label in axis}
        return labels and [known.get(str(label), label) for label in labels]

    def square(certain: bool) -> Square | None:
        if found := _numeric_square(frame, header, certain):
            return found
        if len(frame) > len(header) + 1 or not (titled or labelled) or indexed:
            return None
        found = find_square(grid(), True, certain=certain)
        return found and replace(found, labels=typed(found.labels, frame.columns, frame.iloc[:, 0], frame.index))

    def block(split: int | None) -> Block | None:
        if (
            indexed
            or (sure_pairs(header) and options.layout is None)
            or not (found := find_block(grid(), titled or labelled, split))
        ):
            return None
        beside = typed(found.beside, frame.index if labelled else frame.iloc[:, 0].tolist())
        return replace(found, above=typed(found.above, frame.columns), beside=beside)

    return read_layout(Views(grid, lambda: EdgeList(listing(), options), square, block), options)


def is_open_to_scoring(matrix: Array, options: ReadOptions) -> bool:
    """Return whether the layout of an array is to be decided as that of a table is.

    Unless the options name a layout or a split, a square array is simply a matrix, and so is a wide one whose sides are
    kept.
    """
    if matrix.ndim != 2 or matrix.dtype.kind not in "biuf" or not matrix.size:
        return False
    if chosen_layout(options) or options.split:
        return True
    height, width = matrix.shape
    if width < 4 and np.isin(matrix, (0, 1)).all():
        return False  # The array is too narrow to be sure that it is a matrix, and is not a list of edges either.
    return height != width > 1 and not (options.asks_for("sides") or (options.keeps("sides") and width > 3))


def from_array(matrix: Array, options: ReadOptions) -> Edges:
    """Return the edges of an array that holds either one edge in each row, or a matrix whose nodes are ints from 0."""
    height, width = matrix.shape

    @cache
    def listing() -> Listing:
        return _listing(None, [list(map(_whole_as_int, column)) for column in matrix.T.tolist()], _ARRAY)

    def square(certain: bool) -> Square | None:
        return Square(Table([], [], _ARRAY), Labelling.NONE, range(height), matrix) if height == width else None

    def block(split: int | None) -> Block | None:
        return Block(listing().table, list(range(width)), first=None) if min(height, width) > 1 else None

    return read_layout(Views(lambda: listing().table, lambda: EdgeList(listing(), options), square, block), options)


def _whole_as_int(value: float) -> Hashable:
    return None if value != value else int(value) if value % 1 == 0 and abs(value) < 1e18 else value


def _values(column: Any) -> list[Hashable]:
    """Return the values of a pandas column as a list, with None for each missing value."""
    values, gaps = column.tolist(), column.isna()
    return [None if gap else value for value, gap in zip(values, gaps, strict=True)] if gaps.any() else values


def _texts(values: list[Any]) -> list[str]:
    types = set(map(type, values))
    if types == {str}:
        return values.copy()
    if types == {int}:  # Each id is converted to text only once, however often it occurs.
        written = {value: str(value) for value in set(values)}
        return list(map(written.__getitem__, values))
    return ["" if value is None else str(value) for value in values]


def _listing(header: list[str] | None, typed: list[list[Any]], origin: str) -> Listing:
    texts = list(map(_texts, typed))
    for i, values in enumerate(typed):
        if all(value is None or (isinstance(value, float) and value.is_integer()) for value in values):
            # A missing value turns a column of whole numbers into floats.
            texts[i] = [cell.removesuffix(".0") for cell in texts[i]]
    rows = list(map(list, zip(*texts, strict=True)))
    listing = Listing(Table(rows, list(range(1, len(rows) + 1)), origin), header, typed=typed)
    for column, cells in zip(listing.columns, texts, strict=True):
        column.cells = cells
    return listing


def _index_names_nodes(frame: Any, header: list[str]) -> bool:
    """Return whether the index of a DataFrame names nodes, and does not merely number or name the edges."""
    if sure_pairs(header) or not frame.index.is_unique or frame.index.dtype.kind == "M":
        return False
    if frame.index.name is not None or any(map(is_trait, header)):
        return True
    first = frame.iloc[:1000, 0].dropna().map(str)
    return frame.index.dtype.kind not in "iu" and (len(header) > 3 or first.isin(frame.index.map(str)).any())


def _has_ends_in_index(frame: Any, header: list[str], options: ReadOptions) -> bool:
    """Return whether the index holds ends of the edges, as it does after groupby, stack or set_index."""
    levels = [str(name) for name in frame.index.names if name is not None]
    if options.source is not None or options.target is not None:
        return bool({options.source, options.target} & (set(levels) - set(header)))
    paired = sure_pairs(levels + header) or (frame.index.nlevels == 2 and len(header) == 1)
    return bool(paired) and not sure_pairs(header)


def _numeric_square(frame: Any, header: list[str], certain: bool) -> Square | None:
    """Return a square DataFrame of numbers as an adjacency matrix, or None if it is not one.

    Row and column labels are compared as text, because read_csv parses the former as numbers and leaves the latter as
    strings.
    """
    if frame.shape[1] == frame.shape[0] + 1 and sorted(map(str, frame.iloc[:, 0])) == sorted(header[1:]):
        frame, header = frame.set_index(frame.columns[0]), header[1:]
    if frame.shape[0] != frame.shape[1] or any(dtype.kind not in "biuf" for dtype in frame.dtypes):
        return None
    matrix = frame.to_numpy(dtype=np.float64, na_value=np.nan)
    rows, labels, labelling = [str(label) for label in frame.index], frame.index.tolist(), Labelling.MATCHED
    if rows == numbered(len(rows), 0):
        if not certain and (sure_pairs(header) or not could_be_adjacency(matrix)):
            return None
        labelling = Labelling.ONE_SIDE
        if set(rows) != set(header):
            rows, labels = header, frame.columns.tolist()
    if set(rows) != set(header):
        return None
    if len(set(rows)) < len(rows):
        raise BadFile("two rows of the matrix have the same label. Give each its own.")
    place = {name: i for i, name in enumerate(header)}
    return Square(Table([], [], FRAME), labelling, labels, matrix[:, [place[name] for name in rows]])
