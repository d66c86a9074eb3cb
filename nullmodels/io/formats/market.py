"""Reading Matrix Market files.

`scipy.io.mmread` is not used because it silently reads the weight 0,5 as 0, 1.5D+02 as 1.5, and 0.5 as 0 under an
"integer" banner. tests/io/test_libraries.py demonstrates each case.
"""

from __future__ import annotations

import re

import numpy as np

from nullmodels.errors import counted
from nullmodels.graph import Array
from nullmodels.io.bytes.source import Source
from nullmodels.io.graphs.adjacency import Cells, check_square, from_entries, from_unlabelled
from nullmodels.io.graphs.edges import Edges, numbered
from nullmodels.io.numerals import number, position, whole
from nullmodels.io.problems import FETCH_AGAIN, BadFile

_BANNER = re.compile(r"\s*+%++ *MatrixMarket\b(.*)", re.I)

_KIND = "a Matrix Market file"

Rows = list[tuple[int, list[str]]]


def recognise(source: Source) -> bool:
    return _BANNER.match(source.text) is not None


def read(source: Source) -> Edges:
    words = set(found[1].lower().split()) if (found := _BANNER.match(source.text)) else set()
    if "complex" in words or not words & {"coordinate", "array"}:
        raise BadFile("the banner should announce a coordinate or array matrix of real numbers. Mend it.", 1)
    rows = [(line, text.split()) for line, text in source.lines("%")]
    if not rows or len(rows[0][1]) != (2 if "array" in words else 3):
        raise BadFile(f"the line with the size of the matrix is missing. {FETCH_AGAIN}", rows[0][0] if rows else 1)
    (line, sizes), *rows = rows
    height, width, *declared = (whole(size, "the size", line) for size in sizes)
    mirror = -1 if "skew-symmetric" in words else 1 if words & {"symmetric", "hermitian"} else 0
    if mirror:
        check_square((height, width), line)
    if "array" in words:
        rows = [(line, [cell]) for line, cells in rows for cell in cells]
        _check_count(rows, height * (height + mirror) // 2 if mirror else height * width, line)
        v, u = np.triu_indices(height, int(mirror < 0)) if mirror else np.divmod(np.arange(len(rows)), max(height, 1))
        values = np.array([number(cells[0], line) for line, cells in rows])
    else:
        _check_count(rows, declared[0], line)
        u, v, values = _coordinates(rows, (height, width), 2 if "pattern" in words else 3)
    if mirror < 0:  # In a skew-symmetric matrix, each stored value implies its negative across the diagonal.
        u, v, values = np.concatenate([u, v]), np.concatenate([v, u]), np.concatenate([values, -values])
    if mirror > 0:
        edges = from_entries(_KIND, u, v, values, numbered(height))
        edges.unlabelled = True
        edges.triangular = False
    else:
        edges = from_unlabelled(_KIND, Cells((height, width), u, v, values), source.options, 1, line)
    if "pattern" in words and any(len(cells) > 2 for _, cells in rows):
        edges.note("Left out the values after the second column, since the banner says pattern.")
    return edges


def _check_count(rows: Rows, declared: int, line: int) -> None:
    if len(rows) != declared:
        raise BadFile(
            f"it declares {counted(declared, 'entry', 'entries')} and lists {len(rows):,}. {FETCH_AGAIN}", line
        )


def _coordinates(rows: Rows, shape: tuple[int, int], width: int) -> tuple[Array, Array, Array]:
    for line, cells in rows:
        if len(cells) < width:
            raise BadFile(f"this entry has {counted(len(cells), 'number')} and needs {width}. {FETCH_AGAIN}", line)
    u, v = (np.array([position(cells[i], shape[i], line) for line, cells in rows], dtype=np.int64) for i in (0, 1))
    return u, v, np.array([number(cells[2], line) if width == 3 else 1.0 for line, cells in rows])
