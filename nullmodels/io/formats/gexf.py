"""Reading Gephi's GEXF format, in any version."""

from __future__ import annotations

import math

from nullmodels.io.bytes.source import Source
from nullmodels.io.formats.markup import Element, has_root, parse
from nullmodels.io.graphs.attributes import typed
from nullmodels.io.graphs.declared import Declared
from nullmodels.io.graphs.edges import Edges
from nullmodels.io.numerals import to_float


def recognise(source: Source) -> bool:
    return has_root(source.text, "gexf")


def read(source: Source) -> Edges:
    root = parse(source.text, "gexf")
    of_nodes, of_edges = _Attributes(root, "node"), _Attributes(root, "edge")
    if any("weight" in edge.attributes for edge in root.within("edge")):
        of_edges.defaults.setdefault("weight", "1")  # Gephi does not write a weight of 1.

    graph, dynamic = Declared(), False
    for item in root.within("graph", "node", "edge"):
        get = item.attributes.get
        if item.tag == "graph":
            graph.directed, dynamic = get("defaultedgetype") == "directed", get("mode") == "dynamic"
        elif item.tag == "node":
            fields = of_nodes.defaults | {name: texts[-1] for name, texts in of_nodes.values(item).items()}
            attributes = {name: typed(text, of_nodes.types.get(name, "")) for name, text in fields.items()}
            graph.add_node(get("id"), get("label") or None, attributes, item.line)
        else:
            fields = of_edges.defaults | ({"weight": get("weight", "")} if get("weight") else {})
            fields |= {name: max(texts, key=_size) for name, texts in of_edges.values(item).items()}
            graph.add_edge(get("source"), get("target"), fields, item.line)
            if direction := get("type"):
                graph.set_direction(direction == "directed")
    edges = graph.edges("a GEXF file", source.options, implicit_nodes=True)
    if dynamic:
        edges.note(
            "The network changes over time: the edges of all times were taken together, each with its largest weight, "
            "and each node with its last attributes."
        )
    return edges


class _Attributes:
    """The titles, types and defaults that a file declares for the attributes of its nodes or of its edges."""

    def __init__(self, root: Element, owner: str) -> None:
        self.titles: dict[str | None, str] = {}
        self.types: dict[str, str] = {}
        self.defaults: dict[str, str] = {}
        for group in root.within("attributes"):
            for attribute in group.within("attribute") if group.attributes.get("class", "node") == owner else ():
                title = self.titles[attribute.attributes.get("id")] = attribute.attributes.get("title", "")
                self.types[title] = attribute.attributes.get("type", "")
                for default in attribute.within("default"):
                    self.defaults[title] = default.text

    def values(self, owner: Element) -> dict[str, list[str]]:
        """Return the attributes of a node or an edge by title, each with one value for every period of time."""
        found: dict[str, list[str]] = {}
        for child in owner.children:
            for value in child.children if child.tag == "attvalues" else [child] if child.tag == "attvalue" else []:
                key = value.attributes.get("for", value.attributes.get("id", ""))
                found.setdefault(self.titles.get(key) or key, []).append(value.attributes.get("value", ""))
        return found


def _size(text: str) -> float:
    return -math.inf if math.isnan(value := to_float(text)) else value
