"""Reading GraphML files.

Other libraries' readers are not used. igraph loses the direction of an edge that declares its own, loses yEd's labels,
and refuses a whole file for one NA among its numbers, while networkx expands XML entities. tests/io/test_libraries.py
demonstrates the cases for igraph.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from nullmodels.errors import counted
from nullmodels.io.bytes.source import Source
from nullmodels.io.formats.markup import Element, has_root, parse
from nullmodels.io.graphs.attributes import is_wanted, typed
from nullmodels.io.graphs.declared import Declared
from nullmodels.io.graphs.edges import Edges
from nullmodels.io.problems import BadFile, listed

_NUMBERED = re.compile(r"n\d+(::n\d+)*")
IDS_ARE_NAMES = "Each node's id is its name."
"""The description that we write into a file if an attribute called name or label could be taken for the node names."""


def recognise(source: Source) -> bool:
    return has_root(source.text, "graphml")


def read(source: Source) -> Edges:
    root = source.once(_root)
    graphs = [child for child in root.children if child.tag == "graph"]
    if not graphs:
        raise BadFile("it holds no <graph>. Export the network again.", root.line)
    element = graphs[source.choose_member([g.attributes.get("id", str(i + 1)) for i, g in enumerate(graphs)], "graph")]
    node_keys, edge_keys = _Keys(root, "node"), _Keys(root, "edge")
    items = list(_items(element))
    numbered = _has_numbered_ids(element, [item for item in items if item.tag == "node"])
    groups = _idle_groups(items)
    graph = Declared(directed=element.attributes.get("edgedefault") == "directed")
    for item in items:
        get = item.attributes.get
        if item.tag == "edge":
            graph.add_edge(get("source"), get("target"), edge_keys.fields(item), item.line)
            if direction := get("directed"):
                graph.set_direction(direction in ("true", "1"))
        elif item.tag == "hyperedge":
            raise BadFile("a hyperedge joins more than two nodes. Export the network with plain edges.", item.line)
        elif get("id") not in groups:
            fields = node_keys.fields(item)
            has_number = numbered or fields.get("SUID") == get("id")
            naming = [key for key in ("name", "label") if has_number and fields.get(key)]
            label = fields.pop(naming[0]) if naming else _drawn_label(item)
            wanted = [name for name in fields if is_wanted(name, source.options)]
            attributes = {name: typed(fields[name], node_keys.types.get(name, "")) for name in wanted}
            graph.add_node(get("id"), label, attributes, item.line)
    edges = graph.edges("a GraphML file", source.options, implicit_nodes=True)
    if groups:
        edges.note(f"Left out {counted(len(groups), 'group')} drawn around nodes: {listed(groups.values(), 5)}.")
    return edges


def _root(source: Source) -> Element:
    return parse(source.text, "graphml")


class _Keys:
    """The names, types and defaults that a file declares for the attributes of its nodes or of its edges."""

    def __init__(self, root: Element, owner: str) -> None:
        self.names: dict[str, str] = {}
        self.types: dict[str, str] = {}
        self.defaults: dict[str, str] = {}
        for key in (child for child in root.children if child.tag == "key"):
            get = key.attributes.get
            name = get("attr.name", get("id", ""))
            self.names.setdefault(get("id", ""), name)
            if get("for", "all") in (owner, "all"):
                self.names[get("id", "")], self.types[name] = name, get("attr.type", "")
                for default in key.within("default"):
                    self.defaults[name] = default.text

    def fields(self, owner: Element) -> dict[str, str]:
        """Return the attributes of a node or an edge. A <data> with child elements is a drawing, and is skipped."""
        fields = dict(self.defaults)
        for child in owner.children:
            if child.tag == "data" and not child.children:
                key = child.attributes.get("key", "")
                fields[self.names.get(key, key)] = child.text
        return fields


def _items(element: Element) -> Iterator[Element]:
    """Yield the nodes and edges, including those of nested graphs.

    The content of a <data> element is skipped, because it belongs to another program.
    """
    for child in element.children:
        if child.tag in ("node", "edge", "hyperedge"):
            yield child
        if child.children and child.tag != "data":
            yield from _items(child)


def _idle_groups(items: list[Element]) -> dict[str, str]:
    """Return the names, by id, of the nodes that contain a graph and have no edges.

    These are the boxes that yEd draws around groups of nodes.
    """
    holders = [item for item in items if item.tag == "node" and any(child.tag == "graph" for child in item.children)]
    ends = {item.attributes.get(end) for item in items for end in ("source", "target")} if holders else set()
    return {id: _drawn_label(item) or id for item in holders if (id := item.attributes.get("id", "")) not in ends}


def _has_numbered_ids(graph: Element, nodes: list[Element]) -> bool:
    """Return whether at least half of the ids are serial numbers such as n0 and n1, and so are not names.

    igraph and yEd write such ids and store the user's names elsewhere. Cytoscape does the same with its SUID, which
    `read` checks separately.
    """
    if any(child.tag == "desc" and child.text == IDS_ARE_NAMES for child in graph.children):
        return False
    return 2 * sum(_NUMBERED.fullmatch(node.attributes.get("id", "")) is not None for node in nodes) >= len(nodes)


def _drawn_label(node: Element) -> str | None:
    labels = (label for child in node.children if child.tag == "data" for label in child.within("NodeLabel"))
    return next((label.text.strip() for label in labels), None) or None
