"""Reading UCINET's DL format: full and half matrices, edge lists and node lists, with one mode or two."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

import numpy as np

from nullmodels.errors import counted
from nullmodels.io.bytes.source import Source
from nullmodels.io.graphs.adjacency import Cells, check_square, from_entries, from_two_mode
from nullmodels.io.graphs.edges import Edges, numbered
from nullmodels.io.limits import check_nodes
from nullmodels.io.numerals import is_whole, number, position, whole
from nullmodels.io.problems import FETCH_AGAIN, BadFile, shown

_START = re.compile(r"\s*+dl[\s,]", re.I)
_DATA = re.compile(r"\bdata[ \t]*:", re.I)
_LABELS = re.compile(r"\b(?:(row|col|column|level|matrix)\s+)?labels(\s+embedded\s*:?|\s*:)", re.I)
_SETTING = re.compile(r"\b(n|nr|nc|nm|format|diagonal)(?:\s*=\s*|\s+)(\w+)", re.I)
_WORD = re.compile(r'"([^"\n]*)"|([^\s,]+)')
_FORMS = {"full": "full", "fm": "full", "lower": "lower", "lh": "lower", "upper": "upper", "uh": "upper"}
_FORMS |= {"edgelist": "edges", "el1": "edges", "nodelist": "nodes", "nl1": "nodes", "el2": "edges", "nl2": "nodes"}
_BREAKS = (["!"], ["|"])
_KIND = "a UCINET DL file"

Rows = list[tuple[int, list[str]]]


@dataclass
class _Header:
    height: int = 0
    width: int = 0
    two_mode: bool = False
    sized_apart: bool = False
    """True if the file gives the numbers of rows and columns of a full matrix separately, as NR and NC."""
    matrices: int = 1
    form: str = "full"
    diagonal: bool = True
    embedded: set[str] = field(default_factory=set)
    """The axes ("row", "col" or both) whose labels are embedded in the data."""
    labels: dict[str, list[str]] = field(default_factory=dict)
    """The labels that the header lists, under the keys "row", "col" and "matrix"."""


def recognise(source: Source) -> bool:
    text = source.text
    return bool(_START.match(text) and (_DATA.search(text) or re.match(r"\s*dl[\s,]+(n|nr|format)\s*=", text, re.I)))


def read(source: Source) -> Edges:
    data = _DATA.search(source.text)
    if not _START.match(source.text) or not data:
        raise BadFile(f"a DL file begins with DL and has a line DATA:. {FETCH_AGAIN}", 1)
    header = _header(source.text[: data.start()])
    top = source.text.count("\n", 0, data.end()) + 1
    lines = enumerate(source.text[data.end() :].split("\n"), top)
    rows = [(line, words) for line, text in lines if (words := _words(text))]
    names = header.labels.get("matrix", [])
    if header.matrices > len(rows) + 1:
        raise BadFile(f"it declares {header.matrices:,} matrices and holds fewer. {FETCH_AGAIN}", top)
    names = names if len(names) == header.matrices else numbered(header.matrices)
    index = source.choose_member(names, "matrix", or_first=True)
    edges = (_lists if header.form in ("edges", "nodes") else _matrix)(header, rows, index, top)
    edges.tell_apart(numbered(len(edges.labels)))
    return edges


def _words(text: str) -> list[str]:
    return [quoted or bare for quoted, bare in _WORD.findall(text)]


def _header(text: str) -> _Header:
    header = _Header()
    settings_text, *blocks = _LABELS.split(text)
    for side, ending, content in zip(blocks[::3], blocks[1::3], blocks[2::3], strict=True):
        side = {"column": "col", "level": "matrix"}.get((side or "").lower(), (side or "").lower())
        sides = [side] if side else ["row", "col"]
        if "embedded" in ending.lower():
            header.embedded.update(sides)
            settings_text += " " + content
        else:
            names, *later = re.split(r"(?i)(?=\b(?:format|diagonal|nm)\s*=)", content, maxsplit=1)
            header.labels.update(dict.fromkeys(sides, _words(names)))
            settings_text += " " + "".join(later)
    settings = {key.lower(): value.lower() for key, value in _SETTING.findall(settings_text)}
    sizes = (check_nodes(whole(settings.get(key, settings.get("n", "")), "N", 1), 1) for key in ("nr", "nc"))
    header.height, header.width = sizes
    header.matrices = max(check_nodes(whole(settings.get("nm", "1"), "NM", 1), 1), 1)
    header.diagonal = not settings.get("diagonal", "").startswith(("a", "n"))
    form = settings.get("format", "full")
    header.form = next((kind for start, kind in _FORMS.items() if form.startswith(start)), "")
    if not header.form or form.endswith("1b"):
        raise BadFile(f"the DL format {shown(form)} cannot be read. Export it as fullmatrix or edgelist1.", 1)
    header.two_mode = form.endswith("2") or header.height != header.width
    header.sized_apart = "nr" in settings and "nc" in settings and header.form == "full" and header.diagonal
    check_nodes(header.height + header.width * (header.two_mode or header.sized_apart), 1)
    if header.form != "full" and not form.endswith("2"):
        check_square((header.height, header.width), 1)
    for side, n in ("row", header.height), ("col", header.width):
        if len(header.labels.get(side, range(n))) != n:
            raise BadFile(f"it lists {len(header.labels[side]):,} labels for {n:,} nodes. Quote any with spaces.", 1)
    return header


def _matrix(header: _Header, rows: Rows, index: int, top: int) -> Edges:
    n, width, gap = header.height, header.width, int(not header.diagonal and not header.two_mode)
    cells = [(cell, line) for line, words in rows for cell in words]
    size = (n * width if header.form == "full" else n * (n + 1) // 2) - gap * n
    size += sum(count for side, count in (("row", n), ("col", width)) if side in header.embedded)
    if len(cells) != size * header.matrices:
        raise BadFile(
            f"the data has {counted(len(cells), 'value')} and should have {size * header.matrices:,}. {FETCH_AGAIN}",
            rows[-1][0] if rows else top,
        )
    stream = iter(cells[index * size :])
    above = [next(stream)[0] for _ in range(width)] if "col" in header.embedded else header.labels.get("col", [])
    beside, entries = [], []
    for i in range(n):
        if "row" in header.embedded:
            beside.append(next(stream)[0])
        span = {"full": range(width), "lower": range(i + 1), "upper": range(i, n)}[header.form]
        entries += [(i, j, value) for j in span if not (gap and i == j) and (value := number(*next(stream)))]
    beside = beside or header.labels.get("row", [])
    u, v, values = np.array(entries).reshape(-1, 3).T
    row_names, column_names = ([label.lower() for label in labels] for labels in (beside, above))
    if beside and above:
        apart = header.form == "full" and set(row_names).isdisjoint(column_names)
    else:  # A two-mode matrix is unlikely to be symmetric by chance.
        apart = header.sized_apart and set(entries) != {(j, i, value) for i, j, value in entries}
    if header.two_mode or apart:
        return _two_mode(header, Cells((n, width), u, v, values), beside, above)
    labels = beside or above or numbered(n)
    if beside and above and row_names != column_names:
        if sorted(above) != sorted(set(labels)):
            raise BadFile("rows and columns have different labels. Give the links as an edge list.", top)
        place = {label: i for i, label in enumerate(labels)}
        v = np.array([place[label] for label in above])[v.astype(np.int64)]
    edges = from_entries(_KIND, u, v, values, labels)
    edges.triangular &= header.form == "full"
    return edges


def _two_mode(header: _Header, cells: Cells, rows: list[str], columns: list[str]) -> Edges:
    rows = rows + [f"row{name}" for name in numbered(header.height)[len(rows) :]]
    return from_two_mode(
        _KIND, cells, rows, columns + [f"col{name}" for name in numbered(header.width)[len(columns) :]]
    )


class _Nodes:
    """A lookup of the positions of the nodes that a DL list names.

    As in UCINET, labels that differ only in letter case are the same node, unless the declared number of nodes shows
    that they are different.
    """

    def __init__(self, n: int, labels: list[str], ends: list[str], embedded: bool) -> None:
        self.n, self.labels = n, list(labels)
        self.place = {label.lower(): i for i, label in enumerate(labels)}
        self.by_name = embedded or not all(map(is_whole, ends))
        self.exact = self.by_name and len(set(ends)) == n and not labels

    def position(self, cell: str, line: int) -> int:
        if not self.by_name:
            return position(cell, self.n, line)
        key = cell if self.exact else cell.lower()
        if key not in self.place:
            if len(self.labels) >= self.n:
                raise BadFile(
                    f"{shown(cell)} is one node more than the {self.n:,} declared. Mend it or the count.", line
                )
            self.place[key] = len(self.labels)
            self.labels.append(cell)
        return self.place[key]


def _lists(header: _Header, rows: Rows, index: int, top: int) -> Edges:
    """Return the edges of the matrix at `index` in an edge list or node list. A line with ! or | ends each matrix."""
    links = [cells[:2] if header.form == "edges" else cells for _, cells in rows if cells not in _BREAKS]
    firsts, others = [cells[0] for cells in links], [cell for cells in links for cell in cells[1:]]
    beside, above = header.labels.get("row", []), header.labels.get("col", [])
    if header.two_mode:
        sources = _Nodes(header.height, beside, firsts, "row" in header.embedded)
        targets = _Nodes(header.width, above, others, "col" in header.embedded)
    else:
        sources = targets = _Nodes(header.height, beside or above, firsts + others, bool(header.embedded))
    entries, matrix = [], 0
    for line, cells in rows:
        if cells in _BREAKS:
            matrix += 1
            continue
        first = sources.position(cells[0], line)
        if header.form == "nodes":
            found = [(first, targets.position(cell, line), 1.0) for cell in cells[1:]]
        elif len(cells) > 3 or (len(cells) == 1 and not sources.by_name):
            raise BadFile(
                f"an edge is two nodes and perhaps a weight, not {counted(len(cells), 'cell')}. Mend it.", line
            )
        else:
            weight = number(cells[2], line) if cells[2:] else 1.0
            found = [(first, targets.position(cell, line), weight) for cell in cells[1:2]]
        entries += found if matrix == index else []
    if not header.matrices - 1 <= matrix <= header.matrices:
        raise BadFile(
            f"it declares {counted(header.matrices, 'matrix', 'matrices')} and holds {matrix + 1}. {FETCH_AGAIN}", top
        )
    u, v, values = np.array(entries).reshape(-1, 3).T
    if header.two_mode:
        edges = _two_mode(header, Cells((header.height, header.width), u, v, values), sources.labels, targets.labels)
    else:
        edges = from_entries(_KIND, u, v, values, sources.labels + numbered(header.height)[len(sources.labels) :])
        # These lists give an undirected edge in both directions, so a single direction means an arc.
        edges.directed |= edges.triangular
    edges.from_matrix = False
    return edges
