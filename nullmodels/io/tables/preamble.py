"""Reading what an edge list declares about itself above its data.

That includes the comments of SNAP and KONECT files, a line with the numbers of nodes and edges (a size line), and the
comments in which we write isolated nodes.
"""

from __future__ import annotations

import json
import re
from dataclasses import dataclass, field

import numpy as np

from nullmodels.errors import counted
from nullmodels.io.graphs.edges import Edges, numbered
from nullmodels.io.limits import check_nodes
from nullmodels.io.numerals import is_whole
from nullmodels.io.problems import FETCH_AGAIN, BadFile
from nullmodels.io.tables.rules import Rule
from nullmodels.io.tables.table import Table

_KONECT = re.compile(r"%\s*(sym|asym|bip)\b(\s+\w+)?\s*")
_KONECT_SIZE = re.compile(r"%\s*([0-9]{1,18})\s+[0-9]+\s+[0-9]+\s*")
_SNAP_SIZE = re.compile(r"#\s*Nodes:\s*([0-9]{1,18}),?\s+Edges:\s*([0-9]{1,18})\b")
_ISOLATED = re.compile(r'# isolated node( of the second side)?: (".*")')


@dataclass
class Preamble:
    konect: bool = False
    numbered_apart: bool = False
    """True if each column numbers its own nodes from 1, so that the same number in both means two different nodes."""
    directed: bool = False
    two_mode: bool = False
    """True if the network is two-mode, with the second side in the second column."""
    isolated: list[str] = field(default_factory=list)
    second_side: list[str] = field(default_factory=list)
    """The isolated nodes of the second side."""
    rows: int = 0
    """The number of edges that the file declares, on the line numbered `line`."""
    nodes: int = 0
    line: int = 0

    @classmethod
    def from_comments(cls, comments: list[tuple[int, str]]) -> Preamble:
        preamble = cls()
        for line, comment in comments:
            if found := _KONECT.fullmatch(comment):
                preamble.konect = True
                preamble.numbered_apart, preamble.directed = found[1] == "bip", found[1] == "asym"
            elif preamble.konect and (found := _KONECT_SIZE.fullmatch(comment)):
                preamble.rows, preamble.line = int(found[1]), line
            elif found := _SNAP_SIZE.match(comment):
                preamble.nodes, preamble.rows, preamble.line = int(found[1]), int(found[2]), line
            elif comment.startswith("# Directed graph"):
                preamble.directed = True
            elif comment == "# Two-mode graph":
                preamble.two_mode = True
            elif found := _ISOLATED.fullmatch(comment):
                preamble.two_mode |= bool(found[1])
                try:
                    (preamble.second_side if found[1] else preamble.isolated).append(json.loads(found[2]))
                except ValueError:
                    raise BadFile("the name of this isolated node is not quoted rightly. Mend it.", line) from None
        return preamble

    def check(self, edges: Edges) -> None:
        """Check `edges` against the declared counts, and give them the declared sides and directions."""
        if len(edges.sources) < self.rows:
            raise BadFile(
                f"it declares {counted(self.rows, 'edge')} and lists {len(edges.sources):,}. {FETCH_AGAIN} "
                "If rows were removed on purpose, delete this line.",
                self.line,
            )
        if len(edges.labels) < self.nodes:
            edges.note(f"A comment counts {counted(self.nodes, 'node')}; only those that are named were taken.")
        if self.two_mode and edges.sides is None:
            second = set(self.second_side)
            edges.sides = np.array([label in second for label in edges.labels], dtype=np.int8)
            edges.sides[edges.targets] = 1
        edges.directed = self.directed


def take_size_line(table: Table, expected: bool) -> tuple[list[str], bool]:
    """Remove a first row of the form "nodes edges" or "rows columns edges".

    Return the nodes that it declares, and whether it declares two modes. Such a row looks like an edge, so unless it is
    `expected`, it is taken as a size line only if it could hardly be anything else.
    """
    first, line, count = table.rows[0], table.lines[0], len(table.rows) - 1
    if len(first) not in (2, 3) or not all(map(is_whole, first)) or not count:
        return [], False
    *sizes, declared = map(int, first)
    if declared != count and not expected:
        return [], False
    ends = {cell for row in table.rows[1:] for cell in row[:2]}
    told = f"Took line {line} as the numbers of nodes and edges; --no-header makes it an edge."
    if not all(is_whole(cell) and cell == str(int(cell)) and int(cell) <= max(sizes) for cell in ends):
        if declared != count or count < 3 or set(sizes) != {len(ends)} or (count < 10 and ends & set(first)):
            return [], False
        table.leave_out([0], Rule.SIZE_LINE)  # The nodes are not numbered consecutively, but both counts match exactly.
        table.note(told)
        return sorted(ends), False
    if declared != count:
        if len(first) == 2 and declared <= sizes[0]:
            return [], False
        raise BadFile(f"it declares {counted(declared, 'edge')} and lists {count:,}. {FETCH_AGAIN}", line)
    square = sizes[0] == sizes[-1]
    if len(first) == 2:
        evident = declared > sizes[0] and count >= 10
    else:
        evident = len(table.rows[1]) == 2 or (square and count >= 10)
    exact = count > 2 and set(sizes) == {len(ends)} and not ends & set(first)
    if not (expected or evident or exact):
        if count >= 10:
            table.note(f"Took line {line} as an edge, though it could count nodes and edges (--format mtx).")
        return [], False
    table.leave_out([0], Rule.SIZE_LINE)
    table.note(told)
    check_nodes(sizes[0] if square else sum(sizes), line)
    start = 0 if "0" in ends else 1
    if square:
        return numbered(sizes[0], start), False
    return [side + node for side, size in zip("LR", sizes, strict=True) for node in numbered(size, start)], True
