"""Finding the two sides of a two-mode network, from a declaration, a node attribute or the ties themselves."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from nullmodels.errors import counted
from nullmodels.graph import Array, Graph
from nullmodels.io.graphs.edges import Edges
from nullmodels.io.options import ReadOptions
from nullmodels.io.problems import BadFile, listed, shown
from nullmodels.messages import Message

SIDE_ATTRIBUTES = ("bipartite", "type")
"""The node attributes in which networkx and igraph, respectively, store a node's side."""

_ONE_MODE = "To read it as a one-mode network, set the option keep to none (--keep none), or to the other kinds."
_NO_GROUPS = (
    "the option project needs a table of who was in which group, and this has no sides: it ties nodes of one kind. If "
    "it is a list whose groups and individuals are numbered alike, put a letter before the numbers of one; if a square "
    "matrix, give --layout two-mode. Otherwise leave out the option project."
)
_AS_ATTRIBUTE = "a node attribute or a column of the node table (--nodes TABLE) called bipartite, of 0 and 1"


@dataclass(frozen=True)
class Sides:
    """The sides that were found for a network, and where they came from."""

    values: Array | None = None
    """The side of each node, 0 or 1, or None if no sides are kept."""
    declared: bool = False
    attribute: str = ""
    """The name of the node attribute that gave the sides, if one did."""
    note: str = ""


def choose_sides(edges: Edges, attributes: Mapping[str, Sequence[Hashable]], options: ReadOptions) -> Sides:
    """Decide whether the network is kept as two-mode and, if so, which side each node is on.

    If the option `keep` is "all" and also names directions, the directions are kept instead of the sides.
    """
    asked = options.asks_for("sides")
    attribute = "" if edges.sides is not None else _side_attribute(edges, attributes)
    declared = edges.sides is not None or bool(attribute)
    if not (asked or (options.keeps("sides") and not options.asks_for("directions"))):
        return Sides(declared=declared)
    if declared:
        values = _from_attribute(attributes[attribute], edges) if edges.sides is None else edges.sides
        _check_crossing(values, edges)
        return Sides(values, True, attribute)
    first, second = edges.in_columns()
    if asked:
        try:
            return _as_asked(edges, first, second)
        except BadFile as problem:
            raise BadFile(_NO_GROUPS) if options.project else problem from None
    # Any tree can be listed so that its two columns share no name, so that is evidence only if there is a cycle.
    if edges.from_list and not edges.directed and not (first & second).any() and _has_cycle(edges):
        note = "The two columns share no name, so they were taken as the sides of a two-mode network."
        return Sides(second.astype(np.int8), note=f"{note} {_unplaced(first | second)}".strip())
    return Sides()


def _side_attribute(edges: Edges, attributes: Mapping[str, Sequence[Hashable]]) -> str:
    """Return the name of the node attribute that holds the sides, or an empty string if there is none.

    Since `type` is a common name, it counts only if it is used as igraph uses it: its values are true and false, and
    they differ between the two ends of every edge.
    """
    if "bipartite" in attributes:
        return "bipartite"
    if set(attributes.get("type", ())) == {0, 1}:
        values = np.array(attributes["type"])
        return "type" if len(edges.sources) and (values[edges.sources] != values[edges.targets]).all() else ""
    return ""


def _from_attribute(values: Sequence[Hashable], edges: Edges) -> Array:
    if lacking := [label for label, value in zip(edges.labels, values, strict=True) if value is None]:
        raise BadFile(
            f"the attribute bipartite is missing for {counted(len(lacking), 'node')}: {listed(lacking, 5)}. "
            f"Give each node its side, 0 or 1. {_ONE_MODE}"
        )
    distinct = sorted(set(values), key=str)
    if len(distinct) > 2:
        raise BadFile(
            f"the attribute bipartite has {len(distinct):,} values ({listed(distinct, 5)}), and there are two sides. "
            f"Give each node 0 or 1. {_ONE_MODE}"
        )
    return np.array([value != distinct[0] for value in values], dtype=np.int8)


def _check_crossing(sides: Array, edges: Edges) -> None:
    within = (sides[edges.sources] == sides[edges.targets]) & (edges.sources != edges.targets)
    if within.any():
        a, b = (shown(edges.labels[ends[within.argmax()]]) for ends in (edges.sources, edges.targets))
        raise BadFile(
            f"it has {counted(int(within.sum()), 'edge')} within one side, first between {a} and {b}. In a two-mode "
            f"network every edge joins the two sides: delete such edges, or mend the nodes' sides. {_ONE_MODE}"
        )


def _as_asked(edges: Edges, first: Array, second: Array) -> Sides:
    """Work out the sides when the user asks for them and the input declares none, or raise BadFile.

    If no node occurs in both columns, each column is a side. Otherwise the sides follow from the ties, provided that
    every cycle has even length. Trees and simple rings are refused, because they are no evidence of two kinds of node.
    """
    if not (first & second).any() and (edges.from_list or edges.directed or edges.triangular):
        return Sides(second.astype(np.int8), note=_unplaced(first | second))
    n, (u, v) = len(first), (ends[edges.sources != edges.targets] for ends in (edges.sources, edges.targets))
    cover = components(Graph.from_edges(np.concatenate([u, u + n]), np.concatenate([v + n, v]), range(2 * n)))
    # In the bipartite double cover of a graph, an odd cycle connects a node to its own copy.
    is_even = (cover[:n] != cover[n:]).all()
    if is_even and _has_cycle(edges) and (Graph.from_edges(u, v, range(n)).degrees != 2).any():
        lowest = np.unique(cover, return_index=True)[1]
        sides, parts = lowest[cover[:n]] > lowest[cover[n:]], len(np.unique(cover[np.tile(first | second, 2)])) // 2
        lead = shown(edges.labels[int((first | second).argmax())])
        note = f"Worked the sides out from the ties: the first is that of {lead}. {_unplaced(first | second)}".strip()
        if parts > 1:
            note += (
                f" Each of the {parts:,} components could be the other way round; to settle it, give {_AS_ATTRIBUTE}."
            )
        return Sides(sides.astype(np.int8), note=Message.warning(note, "sides guessed") if parts > 1 else note)
    if not edges.from_list:
        raise BadFile(
            f"it has no sides to keep. Give a two-mode matrix, a list with one side in each column, or "
            f"{_AS_ATTRIBUTE}. Or leave sides out of the option keep."
        )
    both = [edges.labels[node] for node in np.flatnonzero(first & second).tolist()]
    raise BadFile(
        f"both columns hold {counted(len(both), 'name')} ({listed(both, 5)}), so an "
        "edge would lie within one side. Put one side in each column; if the two sides are numbered alike, put a "
        f"letter before the numbers of one. Or give the sides as {_AS_ATTRIBUTE}. {_ONE_MODE}"
    )


def _unplaced(tied: Array) -> str:
    """Return a note on the nodes that have no edge to decide their side, or an empty string if there are none."""
    count = int(np.count_nonzero(~tied))
    return f"Put {counted(count, 'node')} without edges on the first side." if count else ""


def _has_cycle(edges: Edges) -> bool:
    graph = Graph.from_edges(edges.sources, edges.targets, edges.labels)
    return graph.n_edges >= graph.n_nodes or graph.n_edges > graph.n_nodes - len(np.unique(components(graph)))


def components(graph: Graph) -> Array:
    """Return the number of each node's component. SciPy is used so that reading need not wait for compiled kernels."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import connected_components

    matrix = csr_array((np.ones(len(graph.indices)), graph.indices, graph.indptr), shape=(graph.n_nodes,) * 2)
    return connected_components(matrix, directed=False)[1]
