"""Reading Pajek networks (.net) and projects (.paj).

The reader in networkx is not used because it drops *Edgeslist sections and merges vertices that share a label.
"""

from __future__ import annotations

import re
from collections.abc import Hashable
from dataclasses import dataclass, field, replace

import numpy as np

from nullmodels.errors import counted
from nullmodels.io.bytes.source import Source
from nullmodels.io.graphs.adjacency import from_entries
from nullmodels.io.graphs.attributes import add_columns, typed
from nullmodels.io.graphs.edges import Edges, numbered
from nullmodels.io.limits import check_nodes
from nullmodels.io.members import ALL
from nullmodels.io.numerals import is_number, number, position, to_float, whole
from nullmodels.io.options import find_name
from nullmodels.io.problems import FETCH_AGAIN, BadFile, listed, shown

_COMMENTS = r"(?:\s|[%#][^\n]*+)*+"
_START = re.compile(rf"{_COMMENTS}\*(vertices|network|partition|vector|description)\b", re.I)
_AFTER_TITLE = re.compile(r"(?:[^\n]*+\n){1,20}?[ \t]*+\*vertices[ \t]++[0-9]++[ \t0-9]*+\n", re.I)
_VERTEX = re.compile(r'(\S+)\s*(?:"([^"]*)"|(\S*))')
_OWN_RELATION = re.compile(r"(\d+):\s")
_KIND = "a Pajek file"
_LINKS = ("edges", "arcs", "edgeslist", "arcslist", "matrix")
_OTHER_OBJECTS = ("partition", "vector", "permutation", "cluster", "hierarchy")


@dataclass
class _Section:
    keyword: str
    arguments: list[str]
    line: int
    rows: list[tuple[int, str]] = field(default_factory=list)


@dataclass
class _Network:
    name: str
    vertices: _Section
    links: list[_Section] = field(default_factory=list)
    attributes: dict[str, list[Hashable]] = field(default_factory=dict)
    """The node attributes from the partitions and vectors that belong to this network."""

    @property
    def relations(self) -> dict[str, str]:
        """Return the names of the network's relations by number. A relation without a name is named by its number."""
        names: dict[str, str] = {}
        for section in self.links:
            number, name = _relation(section)
            if number:
                names[number] = name or names.get(number, number)
            for _, text in section.rows:
                if ":" in text and (own := _OWN_RELATION.match(text)):
                    names.setdefault(own[1], own[1])
        return {number: names[number] for number in sorted(names, key=lambda text: (len(text), text))}


def recognise(source: Source) -> bool:
    return bool(_START.match(source.text) or _AFTER_TITLE.match(source.text))


def read(source: Source) -> Edges:
    network, relation = _choose(source)
    vertices = network.vertices
    if not network.links:
        last = vertices.rows[-1][0] if vertices.rows else vertices.line
        raise BadFile(f"no *Edges or *Arcs follow the vertices. {FETCH_AGAIN}", last)
    labels = _labels(vertices)
    n = len(labels)
    first_mode = whole(vertices.arguments[1], "the size of a mode", vertices.line) if vertices.arguments[1:] else 0
    first_mode = first_mode if first_mode < n else 0
    parts = [
        _matrix(section, first_mode, labels) if section.keyword == "matrix" else _listed(section, labels)
        for section in (_rows_of(section, relation) for section in network.links)
        if section.rows or (section.keyword == "matrix" and relation is None)
    ]
    edges = parts[0] if len(parts) == 1 else _together(parts, labels)
    if not edges.from_matrix and edges.weights is not None and (edges.weights == 1).all() and not source.options.cuts:
        edges.weights = None
    edges.tell_apart(numbered(n))
    if first_mode:
        edges.sides = (np.arange(n) >= first_mode).astype(np.int8)
    add_columns(edges, {name: each for name, each in network.attributes.items() if len(each) == n}, source.options)
    if relation is None and len(relations := network.relations) > 1:
        edges.note(
            f"The links of all {len(relations)} relations were taken together; the option member chooses one of "
            f"{listed(relations.values())}."
        )
    return edges


def _choose(source: Source) -> tuple[_Network, str | None]:
    """Return the network to read, and the number of the relation that the option `member` selects, if any.

    In a project with several networks, a relation is selected as ``network:relation``.
    """
    networks = source.once(_networks)
    if not networks:
        raise BadFile("it holds no network: there is no *Vertices line. Give the .net file.", 1)
    names, wanted = [network.name for network in networks], source.options.member
    if len(networks) == 1:
        whole_network = wanted is None or _is_named(networks[0], wanted)
    else:
        whole_network = wanted is None or wanted == ALL or find_name(wanted, names) is not None
    members = {
        name if len(networks) == 1 else f"{network.name}:{name}": (network, number)
        for network in ([] if whole_network else networks)
        for number, name in network.relations.items()
    }
    if not members:
        return networks[source.choose_member(names, "network", or_first=True)], None
    return list(members.values())[source.choose_member(list(members), "relation")]


def _is_named(network: _Network, wanted: str) -> bool:
    """Return whether `wanted` is the name of `network`. A number never is, because it selects a relation."""
    return not wanted.isdecimal() and wanted.strip('"').casefold() == network.name.casefold()


def _relation(section: _Section) -> tuple[str, str]:
    """Return the number and the name of the relation in a heading such as ``*Arcs :2 "trade"``, or empty strings."""
    found = re.match(r""":\s*(\d+)\s*"?(.*?)"?$""", " ".join(section.arguments))
    return (found[1], found[2]) if found else ("", "")


def _rows_of(section: _Section, relation: str | None) -> _Section:
    """Return `section` with only the rows of `relation`, or with all rows if that is None.

    A row belongs to the relation that it begins with, as in ``2: 1 3``, or else to the relation in its heading.
    """
    if relation is None:
        return section
    heading = _relation(section)[0]
    rows = [row for row in section.rows if (own[1] if (own := _OWN_RELATION.match(row[1])) else heading) == relation]
    return replace(section, rows=rows)


def _together(parts: list[Edges], labels: list[str]) -> Edges:
    ends = [np.zeros(0, dtype=np.int64)]
    u, v = np.concatenate(ends + [p.sources for p in parts]), np.concatenate(ends + [p.targets for p in parts])
    weights = np.concatenate([[], *(np.ones(len(p.sources)) if p.weights is None else p.weights for p in parts)])
    mutual = np.repeat(
        np.array([not p.directed for p in parts], dtype=bool), np.array([len(p.sources) for p in parts], dtype=int)
    )
    return Edges(_KIND, labels, u, v, weights, directed=any(part.directed for part in parts), mutual=mutual)


def _networks(source: Source) -> list[_Network]:
    """Parse the file and return its networks.

    Each partition or vector of a project becomes a node attribute of the network before it, or of the first network if
    none comes before it.
    """
    sections: list[_Section] = []
    for line, text in source.lines(("%", "#")):
        if text.startswith("*"):
            keyword, *arguments = re.sub(r"^(\w+):", r"\1 :", text[1:]).split() or [""]
            sections.append(_Section(keyword.lower(), arguments, line))
        elif sections:
            sections[-1].rows.append((line, text))
    networks: list[_Network] = []
    early: dict[str, list[Hashable]] = {}
    name, kind = "", "network"
    for section in sections:
        if section.keyword == "network" or section.keyword in _OTHER_OBJECTS:
            name, kind = " ".join(section.arguments).strip('"'), section.keyword
        elif section.keyword == "vertices":
            if kind == "network":
                networks.append(_Network(name or str(len(networks) + 1), section, attributes={} if networks else early))
            elif kind in ("partition", "vector"):
                values = [typed(text, "int" if kind == "partition" else "double") for _, text in section.rows]
                (networks[-1].attributes if networks else early)[re.sub(r"\.(clu|vec)$", "", name) or kind] = values
            name = ""
        elif section.keyword in _LINKS and networks:
            networks[-1].links.append(section)
        elif kind == "network" and section.keyword != "description":
            raise BadFile(
                f"the section {shown('*' + section.keyword)} is unknown or out of place. Mend it.", section.line
            )
    return networks


def _labels(vertices: _Section) -> list[str]:
    n = check_nodes(whole("".join(vertices.arguments[:1]), "the number of vertices", vertices.line), vertices.line)
    labels = numbered(n)
    for line, text in vertices.rows:
        if parts := _VERTEX.match(text):
            node = position(parts[1], n, line)
            labels[node] = (parts[2] or parts[3] or "").strip() or labels[node]
    return labels


def _listed(section: _Section, labels: list[str]) -> Edges:
    n, triples = len(labels), []
    for line, text in section.rows:
        cells = text.split()
        if cells[0].endswith(":"):  # The row begins with the number of its relation.
            cells = cells[1:]
        if section.keyword.endswith("list") and cells:
            first, *others = (position(cell.removeprefix("-"), n, line) for cell in cells)
            triples += [(first, other, 1.0) for other in others]
        elif len(cells) < 2:
            raise BadFile(f"this edge has one end only. {FETCH_AGAIN}", line)
        else:
            weight = to_float(cells[2]) if len(cells) > 2 and is_number(cells[2]) else 1.0
            triples.append((position(cells[0], n, line), position(cells[1], n, line), weight))
    u, v, weights = np.array(triples).reshape(-1, 3).T
    directed = section.keyword.startswith("arcs")
    return Edges(_KIND, labels, u.astype(np.int64), v.astype(np.int64), weights, directed=directed)


def _matrix(section: _Section, first_mode: int, labels: list[str]) -> Edges:
    """Return the edges of a *Matrix section. With two modes, the rows are the first and the columns the second."""
    n = len(labels)
    height, width = (first_mode, n - first_mode) if first_mode else (n, n)
    values = [number(cell, line) for line, text in section.rows for cell in text.split()]
    if len(values) != height * width:
        raise BadFile(
            f"the matrix has {counted(len(values), 'value')} and should have {height} by {width}. {FETCH_AGAIN}",
            section.line,
        )
    rows, columns = np.divmod(np.arange(len(values)), max(width, 1))
    return from_entries(_KIND, rows, columns + n - width, np.array(values), labels)
