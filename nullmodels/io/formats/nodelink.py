"""Reading node-link JSON as D3, networkx, Cytoscape, graphology and vis.js write it."""

from __future__ import annotations

import json
import re
from typing import Any

import numpy as np

from nullmodels.io.bytes.source import Source
from nullmodels.io.graphs.declared import Declared
from nullmodels.io.graphs.edges import Edges
from nullmodels.io.limits import check_depth
from nullmodels.io.problems import FETCH_AGAIN, BadFile, listed

_START = re.compile(r'\s*+(\{\s*+("[^"\n]*+"\s*+:|\}\s*+\Z)|\[\s*+[\[{])')
_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"?')
_NAMING = ("id", "key", "name", "label")
_SHAPE = 'Node-link JSON is {"nodes": [{"id": ...}], "links": [{"source": ..., "target": ...}]}.'


def recognise(source: Source) -> bool:
    return _START.match(source.text) is not None


def read(source: Source) -> Edges:
    top = _load(source.text)
    if isinstance(top, list):
        top = {"links": top}
    for wrapper in ("graph", "elements"):
        if isinstance(top, dict) and "nodes" not in top and isinstance(top.get(wrapper), dict):
            top = {key: top[key] for key in ("directed", "options") if key in top} | top[wrapper]
    links = top.get("links", top.get("edges")) if isinstance(top, dict) else None
    if not isinstance(links, list) or not isinstance(top.get("nodes", []), list | dict):
        raise BadFile(f"it has no list of links or edges. {_SHAPE}")
    nodes = top.get("nodes", [])
    if isinstance(nodes, dict):
        nodes = [{**_fields(node), "id": id} for id, node in nodes.items()]
    nodes, links = [_fields(node) for node in nodes], [_link(link) for link in links]
    ends = _take_ends(links)
    ids = [_first(node, *_NAMING) for node in nodes]
    by_position = _by_position(ids, nodes, [end for pair in ends for end in pair])

    # graphology stores the type of the graph under "options".
    settings = top["options"] if isinstance(top.get("options"), dict) else {}
    graph = Declared(directed=top.get("directed") is True or settings.get("type") == "directed")
    labels = ids if by_position else [node.get("name") if "SUID" in node else None for node in nodes]
    naming = [key for key in _NAMING if [node.get(key) for node in nodes] in (ids, labels)]
    for i, (node, id, label) in enumerate(zip(nodes, ids, labels, strict=True)):
        fields = {key: value for key, value in node.items() if key not in naming}
        graph.add_node(str(i) if by_position else _text(id), _text(label), fields, None)
    for (u, v), link in zip(ends, links, strict=True):
        graph.add_edge(_text(u), _text(v), {k: x for k, x in link.items() if k not in ("id", "key", "index")}, None)
    edges = graph.edges("node-link JSON", source.options, implicit_nodes=not nodes)
    edges.from_list = "directed" not in top and "type" not in settings
    if by_position:
        edges.note("The links name their nodes by position in the list of nodes.")
    return edges


def _take_ends(links: list[dict[str, Any]]) -> list[tuple[Any, Any]]:
    if not links or any(key in link for link in links for key in ("source", "from", "target", "to")):
        return [
            (link.pop("source", link.pop("from", None)), link.pop("target", link.pop("to", None))) for link in links
        ]
    raise BadFile(f"the links have the keys {listed(links[0])}, and no source and target. Rename them. {_SHAPE}")


def _load(text: str) -> Any:
    marks = np.frombuffer(_STRING.sub("", text).encode("ascii", "ignore"), np.uint8)
    marks = marks[np.isin(marks, list(b"[]{}"))]
    check_depth(int(np.cumsum(np.where(np.isin(marks, list(b"[{")), 1, -1)).max(initial=0)))
    try:
        return json.loads(text)
    except ValueError as error:
        cause = getattr(error, "msg", "a number is too long")
        raise BadFile(f"the JSON is broken ({cause}). {FETCH_AGAIN}", getattr(error, "lineno", None)) from error


def _fields(item: Any) -> dict[str, Any]:
    """Return the fields of a node or link, including those under "data" (Cytoscape) or "attributes" (graphology)."""
    if not isinstance(item, dict):
        return {"id": item}
    inner = [key for key in ("data", "attributes") if isinstance(item.get(key), dict)]
    return {k: v for key in inner for k, v in item[key].items()} | {k: v for k, v in item.items() if k not in inner}


def _link(item: Any) -> dict[str, Any]:
    if isinstance(item, list):
        if len(item) not in (2, 3):
            raise BadFile(f"a link is a list of {len(item)} values, and not a pair of nodes. {_SHAPE}")
        return dict(zip(("source", "target", "weight"), item, strict=False))
    return _fields(item)


def _first(fields: dict[str, Any], *keys: str) -> Any:
    return next((fields[key] for key in keys if fields.get(key) is not None), None)


def _by_position(ids: list[Any], nodes: list[dict[str, Any]], ends: list[Any]) -> bool:
    """Return whether the links refer to nodes by their position in the list, as in older D3 and networkx."""
    if not nodes or not all(type(end) is int and 0 <= end < len(nodes) for end in ends):
        return False
    if not any("id" in node or "key" in node for node in nodes):
        return True
    known = set(map(_text, ids))
    # If the ids are numbers from 1, a link to 0 is the only sign that positions are meant, and that an unknown end is
    # not simply a mistake.
    return any(str(end) not in known for end in ends) and (0 in ends or not all(type(id) is int for id in ids))


def _text(value: Any) -> str | None:
    if isinstance(value, dict):  # Once a layout has run, D3 replaces the id with the node itself.
        value = _first(value, "id", "name")
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return None if value is None else str(tuple(value) if isinstance(value, list) else value)
