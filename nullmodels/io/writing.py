"""Writing a graph as an edge list, GraphML or GML."""

from __future__ import annotations

import json
import re
from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from pathlib import Path

import numpy as np

from nullmodels.errors import InputError, check_choice
from nullmodels.files import write_atomically
from nullmodels.graph import Graph
from nullmodels.io.formats.graphml import IDS_ARE_NAMES
from nullmodels.io.formats.text.cells import FORMULA
from nullmodels.io.graphs.spelling import names_in_cells
from nullmodels.io.numerals import is_error, is_number
from nullmodels.io.problems import listed, shown
from nullmodels.io.tables.table import OWN_HEADER, one_spelling

WRITE_SUFFIXES = {"edgelist": ".txt", "graphml": ".graphml", "gml": ".gml"}

_EDGE_LIST_DELIMITERS = {"": " ", ".txt": " ", ".edges": " ", ".edgelist": " ", ".csv": ",", ".tsv": "\t"}
_HOLDS_ALL = "GraphML holds everything."
_PLAIN = re.compile(r"""(?![-–—?]+\Z)[^\s"'#%,;|{}]+""")
"""The pattern of a label that needs no quotes. A bare dash or question mark would be read as a missing name."""
_BEFORE_FORMULA = re.compile(r'[,;](?=\s*\\?["=+\-@])')
"""The pattern of a separator in a comment after which a spreadsheet would see the start of a formula."""
_UNFIT_FOR_ROWS = re.compile(r"\A\Z|\A\s|\s\Z|\A'.*'\Z|[\x00-\x1f\ud800-\udfff\ufeff]")
_UNFIT_FOR_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def write_graph(graph: Graph, path: Path, format: str | None = None) -> list[str]:
    """Write `graph` to a file, and return a message for each thing that the format could not hold.

    Apart from those losses, reading the file gives the same graph back, with its labels as text. If `format` is None,
    the suffix of `path` decides. Raise InputError if the format cannot hold one of the labels.
    """
    path = Path(path)
    suffix = path.suffix.lower()
    if format is None:
        format = "edgelist" if suffix in _EDGE_LIST_DELIMITERS else suffix[1:]
        if format not in WRITE_SUFFIXES:
            raise InputError(f"Cannot tell a format from the name {path.name}. End it in .txt, .csv, .graphml or .gml.")
    check_choice("format for writing", format, WRITE_SUFFIXES)
    labels = [str(label) for label in graph.labels]
    if len(set(labels)) < len(labels):
        twice = Counter(labels).most_common(1)[0][0]
        raise InputError(f"Cannot write {path.name}: two nodes are both {shown(twice)} as text. Rename one of them.")
    losses: list[str] = []
    write_atomically(path, "\n".join(_WRITERS[format](graph, labels, path, losses)) + "\n")
    return losses


def _edge_list(graph: Graph, labels: list[str], path: Path, losses: list[str]) -> Iterator[str]:
    """Yield the lines of an edge list, and add to `losses` what it cannot hold.

    Names are written without quotes where that is safe. Otherwise all are quoted, and tabs replace spaces as the
    delimiter. The column names go in a comment if the delimiter is a space or a label could be misread, and otherwise
    in a header row.
    """
    _refuse(lambda label: _UNFIT_FOR_ROWS.search(label) or one_spelling(label) != label, labels, path, "an edge list")
    delimiter = _EDGE_LIST_DELIMITERS.get(path.suffix.lower(), " ")
    yield from _comments(graph, labels, delimiter == " ", losses)
    u, v, weights = graph.ties()
    # Without our own header, the reader would take a node "a,b" for the two nodes a and b if those exist too, and would
    # refuse a node called "#REF!".
    named = [[labels[node] for node in ends.tolist()] for ends in (u, v)]
    own = any(map(is_error, labels)) or names_in_cells(*named)
    labels = [f"'{label}" if _needs_apostrophe(label, delimiter) else label for label in labels]
    names = ["from", "to"] if {"source", "target"} <= set(labels) else ["source", "target"]
    weight = [] if graph.weights is None else ["weight"]
    if not all(_PLAIN.fullmatch(label) and not label.startswith("//") for label in labels):
        labels = ['"' + label.replace('"', '""') + '"' for label in labels]
        delimiter = delimiter.replace(" ", "\t")
    yield " ".join([OWN_HEADER, *weight]) if own or delimiter == " " else delimiter.join(names + weight)
    if graph.sides is not None and not graph.directed:
        u, v = np.where(graph.sides[u], v, u), np.where(graph.sides[u], u, v)
    columns = [[labels[node] for node in ends.tolist()] for ends in (u, v)]
    if weights is not None:
        columns.append([_number(value) for value in weights.tolist()])
    yield from map(delimiter.join, zip(*columns, strict=True))


def _needs_apostrophe(label: str, delimiter: str) -> bool:
    """Return whether an apostrophe must be written before `label`.

    The apostrophe stops a spreadsheet from running the label as a formula, which a plain number does not need. A label
    that already looks escaped needs a second one, because the reader removes the first.
    """
    return bool(FORMULA.match(label)) and (label[0] == "'" or (delimiter != " " and not is_number(label)))


def _comments(graph: Graph, labels: list[str], usual: bool, losses: list[str]) -> Iterator[str]:
    """Yield the comments that record directions, sides and isolated nodes above an edge list.

    `usual` is true for plain text, where comments are common. In CSV and TSV files they confuse other programs, so
    there they are written only for isolated nodes.
    """
    sides = graph.sides
    if sides is not None and graph.outgoing is not None and sides[graph.owners[graph.outgoing]].any():
        losses.append(f"An edge list cannot hold both directions and sides, so the sides were left out. {_HOLDS_ALL}")
        sides = None
    if graph.attributes:
        losses.append(f"An edge list cannot hold the node attributes {listed(graph.attributes, 5)}. {_HOLDS_ALL}")
    for kind, kept, comment in ("directions", graph.directed, "Directed"), ("sides", sides is not None, "Two-mode"):
        if kept and usual:
            yield f"# {comment} graph"
        elif kept:
            losses.append(f"A table shows {kind} only by the order of its columns: read it back with --keep {kind}.")
    for node in np.flatnonzero(graph.degrees == 0).tolist():
        side = " of the second side" if sides is not None and sides[node] else ""
        name = _BEFORE_FORMULA.sub(lambda mark: f"\\u{ord(mark[0]):04x}", json.dumps(labels[node], ensure_ascii=False))
        yield f"# isolated node{side}: {name}"


def _graphml(graph: Graph, labels: list[str], path: Path, losses: list[str]) -> Iterator[str]:
    _refuse(_UNFIT_FOR_XML.search, labels, path, "GraphML")
    columns = _node_columns(graph)
    for name, values in list(columns.items()):
        if any(_UNFIT_FOR_XML.search(str(value)) for value in (name, *values)):
            losses.append(f"GraphML cannot hold the control characters in the node attribute {shown(name)}. Write GML.")
            del columns[name]
    ids = list(map(_for_xml, labels))
    yield '<?xml version="1.0" encoding="UTF-8"?>'
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">'
    if graph.weights is not None:
        yield '  <key id="weight" for="edge" attr.name="weight" attr.type="double"/>'
    data = [""] * len(ids)
    for key, (name, values) in enumerate(columns.items()):
        kind = _xml_type(values)
        if kind == "string" and not all(isinstance(value, str | None) for value in values):
            losses.append(f"GraphML gives an attribute one type, so all values of {shown(name)} were written as text.")
        yield f'  <key id="d{key}" for="node" attr.name="{_for_xml(name)}" attr.type="{kind}"/>'
        for node, value in enumerate(values):
            if value is not None:
                text = str(value).lower() if kind == "boolean" else _for_xml(str(value))
                data[node] += f'<data key="d{key}">{text}</data>'
    yield f'  <graph edgedefault="{"directed" if graph.directed else "undirected"}">'
    if "name" in columns or "label" in columns:
        yield f"    <desc>{IDS_ARE_NAMES}</desc>"
    for id, inner in zip(ids, data, strict=True):
        yield f'    <node id="{id}"' + (f">{inner}</node>" if inner else "/>")
    for u, v, weight in _ties(graph):
        end = "/>" if weight is None else f'><data key="weight">{_number(weight)}</data></edge>'
        yield f'    <edge source="{ids[u]}" target="{ids[v]}"{end}'
    yield "  </graph>\n</graphml>"


def _xml_type(values: Sequence[Hashable]) -> str:
    types = {type(value) for value in values if value is not None}
    return (
        "boolean" if types == {bool} else "long" if types == {int} else "double" if types <= {int, float} else "string"
    )


def _for_xml(text: str) -> str:
    return re.sub(r'[&<>"\t\n\r\ufeff]', _reference, text)


def _gml(graph: Graph, labels: list[str], path: Path, losses: list[str]) -> Iterator[str]:
    columns = _node_columns(graph)
    for name, values in list(columns.items()):
        if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*", name) or name in ("id", "label"):
            losses.append(f"GML cannot hold a node attribute called {shown(name)}. Rename it, or write GraphML.")
            del columns[name]
        elif not all(isinstance(value, str | int | float | None) for value in values):
            losses.append(f"GML holds numbers and text only, so other values of {shown(name)} were written as text.")
        elif any(isinstance(value, bool) for value in values):
            losses.append(f"GML has no true and false, so those of {shown(name)} were written as 1 and 0.")
    yield f"graph [\n  directed {int(graph.directed)}"
    for node, label in enumerate(labels):
        fields = {"id": node, "label": label} | {name: values[node] for name, values in columns.items()}
        yield f"  node [ {_gml_fields(fields)} ]"
    for u, v, weight in _ties(graph):
        yield f"  edge [ source {u} target {v}{'' if weight is None else ' weight ' + _for_gml(weight)} ]"
    yield "]"


def _gml_fields(fields: Mapping[str, Hashable]) -> str:
    return " ".join(f"{name} {_for_gml(value)}" for name, value in fields.items() if value is not None)


def _for_gml(value: Hashable) -> str:
    if isinstance(value, int):
        return str(int(value))
    if isinstance(value, float):  # GML requires a decimal point in a real number, even before an exponent.
        return re.sub(r"^(-?\d+)E", r"\1.0E", repr(value).upper())
    return '"' + re.sub(r'[^ -~]|[&"]', _reference, str(value)) + '"'


def _node_columns(graph: Graph) -> dict[str, Sequence[Hashable]]:
    return {**graph.attributes, **({} if graph.sides is None else {"bipartite": graph.sides.tolist()})}


def _ties(graph: Graph) -> Iterator[tuple[int, int, float | None]]:
    u, v, weights = graph.ties()
    return zip(u.tolist(), v.tolist(), [None] * len(u) if weights is None else weights.tolist(), strict=True)


def _number(value: float) -> str:
    """Return the shortest text that is read back as the same number."""
    return repr(value).removesuffix(".0")


def _reference(character: re.Match[str]) -> str:
    return f"&#{ord(character[0])};"


def _refuse(unfit: Callable[[str], object], labels: list[str], path: Path, what: str) -> None:
    for label in filter(unfit, labels):
        raise InputError(
            f"Cannot write {path.name}: {what} cannot keep the label {shown(label)}. Write GML, which keeps any label."
        )


_WRITERS = {"edgelist": _edge_list, "graphml": _graphml, "gml": _gml}
