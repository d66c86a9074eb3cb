"""A fast path for the most common kind of large file: two columns of whole numbers, perhaps below some comments."""

from __future__ import annotations

import io
import re

import numpy as np

from nullmodels.graph import Array
from nullmodels.io.formats.text.splitting import origin_of
from nullmodels.io.graphs.edges import Edges
from nullmodels.io.tables.header import edge_note
from nullmodels.io.tables.preamble import Preamble
from nullmodels.why import Row, Why

MIN_ROWS = 100
"""The fewest rows for the fast path. A smaller table could have many layouts, and is left to the general reader."""

_COMMENTS = re.compile(r"(?:(?:[#%][ \t][^\n]*+|[#%]|[ \t]*+)\n)*+")


def read_integer_pairs(text: str) -> Edges | None:
    """Return the same edges as the general reader would, or None if the text is not a plain list of integer pairs."""
    start = found.end() if (found := _COMMENTS.match(text)) else 0
    lines = enumerate(text[:start].split("\n"), 1)
    preamble = Preamble.from_comments([(number, line.strip()) for number, line in lines if line.strip()])
    body = text[start:].encode("ascii", "replace")
    marks = [mark for mark in " \t,;" if mark.encode() in body]
    if len(marks) != 1 or body.translate(None, b"0123456789\n" + marks[0].encode()) or _has_leading_zero(body):
        return None
    if preamble.numbered_apart or preamble.second_side or preamble.isolated or not body.strip():
        return None
    try:
        ends = np.loadtxt(io.BytesIO(body), np.int64, delimiter=marks[0].strip(" ") or None, comments=None, ndmin=2)
    except ValueError:
        return None
    # In the last case, the first row may give the numbers of nodes and edges.
    if ends.shape[1] != 2 or len(ends) < MIN_ROWS or ends[0, 1] == len(ends) - 1:
        return None
    if (np.diff(ends[:, 0]) == 1).all() and len(np.unique(ends[:, 1])) <= len(ends) / 5:
        return None  # The table may list each node with its group.
    notes = []
    # A first row of 0 and 1 may be an edge, or the default header of pandas.
    if marks[0] != " " and not text[:start].strip() and ends[0].tolist() == [0, 1]:
        if ends[1:].min() > 2:
            return None
        if not (ends[1:] == (0, 1)).all(axis=1).any():
            notes.append(edge_note(text.count("\n", 0, start) + 1, ["0", "1"]))
    numbers, ends = _renumber(ends)
    edges = Edges(f"an edge list {origin_of(marks[0])}", list(map(str, numbers.tolist())), ends[:, 0], ends[:, 1])
    edges.from_list, edges.notes = True, notes
    top = enumerate(text[start : start + 1000].split("\n")[:6], text.count("\n", 0, start) + 1)
    rows = [(line, re.findall(r"\d+", row)) for line, row in top]
    edges.why = Why([], [], [Row(line, cells, [(cells[0], cells[1], None)]) for line, cells in rows if cells[1:]])
    preamble.check(edges)
    return edges


def _has_leading_zero(body: bytes) -> bool:
    """Return whether any number has a leading zero. This matters because 007 and 7 are different names."""
    characters = np.frombuffer(b"\n" + body, np.uint8)
    digit = (characters >= ord("0")) & (characters <= ord("9"))
    return bool((~digit[:-2] & (characters[1:-1] == ord("0")) & digit[2:]).any())


def _renumber(ends: Array) -> tuple[Array, Array]:
    """Return the distinct numbers in `ends` in ascending order, and `ends` as positions among them."""
    if ends.max() > 8 * ends.size:
        numbers, positions = np.unique(ends, return_inverse=True)
        return numbers, positions.reshape(ends.shape)
    used = np.zeros(ends.max() + 1, dtype=bool)
    used[ends] = True
    return np.flatnonzero(used), (np.cumsum(used, dtype=np.int32) - 1)[ends]
