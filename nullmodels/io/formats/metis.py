"""Reading METIS graph files.

The first line gives the numbers of nodes and edges. The i-th line after it lists the neighbours of node i, and is empty
if that node has none.
"""

from __future__ import annotations

import re

import numpy as np

from nullmodels.errors import counted
from nullmodels.io.bytes.source import Source
from nullmodels.io.graphs.edges import Edges, numbered
from nullmodels.io.limits import check_nodes
from nullmodels.io.numerals import number, position, whole
from nullmodels.io.problems import FETCH_AGAIN, BadFile

_COUNTS = re.compile(r"(?:\s|%[^\n]*+)*+([0-9]{1,18})[ \t]+([0-9]{1,18})(?:[ \t]+([01]{1,3})(?:[ \t]+(\d+))?)?[ \t]*\n")
_OR_EDGES = "If it is an edge list, give the option format (--format edgelist)."


def recognise(source: Source) -> bool:
    """Return whether the file can be read as METIS. The format has no signature, but few other files fit its rules."""
    counts = _COUNTS.match(source.text)
    if not counts or int(counts[1]) < 3 or not int(counts[2]):
        return False
    lines = source.text.count("\n", counts.end()) + 1
    if not int(counts[1]) <= lines <= int(counts[1]) + source.text.count("%") + 10:
        return False
    try:
        read(source)
    except BadFile:
        return False
    return True


def read(source: Source) -> Edges:
    counts = _COUNTS.match(source.text)
    if not counts:
        raise BadFile(f"a METIS file begins with its numbers of nodes and edges. {_OR_EDGES}", 1)
    top = source.text.count("\n", 0, counts.end())
    n, m = check_nodes(int(counts[1]), top), int(counts[2])
    sized, node_weights, weighted = (flag == "1" for flag in (counts[3] or "").zfill(3))
    skip = sized + node_weights * whole(counts[4] or "1", "the number of node weights", top)
    lines = enumerate(source.text[counts.end() :].split("\n"), top + 1)
    rows = [(line, text.split()) for line, text in lines if not text.lstrip().startswith("%")]
    if len(rows) < n or any(cells for _, cells in rows[n:]):
        raise BadFile(
            f"it declares {counted(n, 'node')}, and has another number of lines. {FETCH_AGAIN} {_OR_EDGES}", top
        )
    sources, targets, weights = [], [], []
    for node, (line, cells) in enumerate(rows[:n]):
        neighbours = cells[skip :: 1 + weighted]
        sources += [node] * len(neighbours)
        targets += [position(cell, n, line) for cell in neighbours]
        weights += [number(cell, line) for cell in cells[skip + 1 :: 2]] if weighted else []
        if weighted and len(weights) != len(targets):
            raise BadFile(f"a neighbour lacks its weight. {FETCH_AGAIN}", line)
    u, v = np.array(sources, dtype=np.int64), np.array(targets, dtype=np.int64)
    once = u <= v
    if not np.array_equal(np.sort(u << 32 | v), np.sort(v << 32 | u)) or m not in (once.sum(), len(u) // 2):
        raise BadFile(
            f"its lines do not give {counted(m, 'edge')}, each from both ends. {FETCH_AGAIN} {_OR_EDGES}", top
        )
    return Edges("a METIS file", numbered(n), u[once], v[once], np.array(weights)[once] if weighted else None)
