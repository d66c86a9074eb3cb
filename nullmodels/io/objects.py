"""Networks that are in memory already. Their libraries are looked up, never imported."""

from __future__ import annotations

import sys
from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from nullmodels.errors import InputError
from nullmodels.graph import Array, Graph, Network
from nullmodels.io.building import build_networks, collector_paused
from nullmodels.io.graphs.adjacency import Cells, could_be_adjacency, from_unlabelled
from nullmodels.io.graphs.attributes import add_attributes, add_columns
from nullmodels.io.graphs.edges import Edges
from nullmodels.io.graphs.stacks import is_stack, layer_names, layers
from nullmodels.io.graphs.weights import add_weights
from nullmodels.io.members import choose
from nullmodels.io.numerals import to_floats
from nullmodels.io.options import WEIGHT_TYPES, ReadOptions
from nullmodels.io.problems import BadFile, blaming, shown
from nullmodels.io.tables.frames import from_array, from_frame, is_open_to_scoring
from nullmodels.messages import Message

if TYPE_CHECKING:
    import networkx as nx


def read_object(network: Any, options: ReadOptions) -> list[Network]:
    """Read a networkx or igraph graph, a DataFrame, a list of pairs, a matrix or a stack, and leave it unchanged."""
    if isinstance(network, Graph):
        network = Network("network", network, source="graph")
    if isinstance(network, Network):
        if options.demands:
            raise InputError(f"The option {options.demands[0]} does not apply to a network that has been read already.")
        return [network]
    if _is_instance(network, "networkx.classes.reportviews", "OutEdgeView"):
        network = _edges_alone(network._graph)
    if isinstance(network, np.ndarray) and is_stack(network.shape):
        return _read_stack(network, options)
    for module, name, source, takes, read in _KINDS:
        if _is_instance(network, module, name):
            options.allow_only(takes, f"the {source}")
            if module == "networkx" and options.has_distances and network.graph.get("weight_type") == "distances":
                raise InputError("This graph's distances were inverted when it was read. Leave out weight_type.")
            with blaming(f"The {source}", "row"), collector_paused():
                parts = build_networks(read(network, options), options)
            group = str(options.split) if len(parts) > 1 else ""
            found = [replace(each, name=part or each.name, source=source, group=group) for part, each in parts.items()]
            return [_with_origin(found[0], network.graph)] if module == "networkx" else found
    raise InputError(
        f"Cannot read a network from an object of type {type(network).__name__}. Give a path, a catalogue name, "
        "a networkx or igraph graph, a DataFrame of edges, an adjacency matrix or a list of pairs."
    )


def edges_in_object(given: Any, options: ReadOptions) -> Edges:
    """As they are given."""
    for module, name, _, _, read in _KINDS:
        if _is_instance(given, module, name):
            return read(given, options)
    raise BadFile(f"it is of type {type(given).__name__}. Give a path, a DataFrame, a matrix or a graph.")


def _edges_alone(graph: nx.Graph) -> nx.Graph:
    """What ``G.edges`` stands for. As a list it would lose its directions, and a multigraph's keys pass for weights."""
    edges = graph.__class__()
    edges.add_edges_from(graph.edges(data=True))
    return edges


def _read_stack(stack: Array, options: ReadOptions) -> list[Network]:
    options.allow_only(("member",), "the array")
    with blaming("The array"):
        names = layer_names(stack, options.member)
        chosen = choose(options.member, names, "matrix")
    matrices, networks = layers(stack, 0), []
    for index in chosen:
        name = f"matrix {names[index]}"
        with blaming(f"The array, {name}"):
            network = build_networks(_from_array(matrices[index], options), options)[""]
        networks.append(replace(network, name=name, source="stack of matrices", group="stack" if chosen[1:] else ""))
    return networks


def _is_instance(value: Any, module: str, name: str) -> bool:
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def as_networkx(network: Network) -> nx.Graph:
    """A networkx graph that carries the network's name, notes and origin in ``G.graph``.

    The attributes are plain text and numbers, so that networkx can still write the graph in any of its formats.
    """
    graph = network.graph.to_networkx()
    graph.graph.update(
        name=network.name,
        notes="\n".join(network.notes),
        source=network.source,
        sha256=network.sha256,
        citation=network.citation,
        stand_in=network.stand_in,
        fingerprint=network.graph.wiring.fingerprint,
    )
    if network.graph.kinds:
        graph.graph.update(kept=_kept(network.graph), kept_fingerprint=_ties_fingerprint(network.graph))
    told = {"weight_type": network.graph.weight_type, "weights_seem": network.weights_seem}
    told["doubts"] = "\n".join(
        f"{Message.of(note).code}: {note}" for note in network.notes if Message.of(note).is_warning
    )
    graph.graph.update({key: word for key, word in told.items() if word})
    return graph


def _kept(graph: Graph) -> str:
    return " ".join(sorted(graph.kinds))


def _ties_fingerprint(graph: Graph) -> str:
    return replace(graph, attributes={}).fingerprint


def _with_origin(network: Network, stored: Mapping[str, Any]) -> Network:
    """Recover what `as_networkx` stored, if the graph is still the one that was read."""
    if not all(key in stored for key in ("fingerprint", "source", "notes")):
        return network
    network = replace(network, name=str(stored.get("name") or network.name))
    graph = network.graph
    same_kinds = stored.get("kept", "") == _kept(graph)
    reweighted = same_kinds and graph.kinds and stored.get("kept_fingerprint") != _ties_fingerprint(graph)
    if reweighted or stored["fingerprint"] != graph.wiring.fingerprint:
        changed = f"The graph was changed after it was read from {stored['source']}."
        return replace(network, notes=(*network.notes, changed))
    doubts = [line.partition(": ") for line in str(stored.get("doubts", "")).splitlines()]
    causes = {text: cause for cause, _, text in doubts}
    earlier = [
        Message.warning(note, causes[note]) if note in causes else note for note in str(stored["notes"]).splitlines()
    ]
    if graph.kinds and not same_kinds:
        earlier.append(network.notes[0])
    seem = str(stored.get("weights_seem", network.weights_seem))
    seem = "" if seem == "distances" and graph.weight_type else seem
    if graph.weights is not None and not graph.weight_type and stored.get("weight_type") in WEIGHT_TYPES:
        graph = replace(graph, weight_type=stored["weight_type"])
    return replace(
        network,
        graph=graph,
        weights_seem=seem,
        notes=(*earlier, *network.notes[1:]),
        told=len(earlier),
        source=str(stored["source"]),
        sha256=str(stored.get("sha256", "")),
        citation=str(stored.get("citation", "")),
        stand_in=bool(stored.get("stand_in")),
    )


def _from_networkx(graph: Any, options: ReadOptions) -> Edges:
    triples = list(graph.edges(data=True))
    edges = Edges.between("a networkx graph", [t[0] for t in triples], [t[1] for t in triples], list(graph))
    edges.directed = graph.is_directed()
    add_weights(edges, [t[2] for t in triples], options)
    add_attributes(edges, [fields for _, fields in graph.nodes(data=True)], options)
    return edges


def _from_igraph(graph: Any, options: ReadOptions) -> Edges:
    ids = range(graph.vcount())
    names = graph.vs["name"] if "name" in graph.vs.attributes() else ids
    labels = [i if name is None else name for i, name in enumerate(names)]
    ends = np.array(graph.get_edgelist(), dtype=np.int64).reshape(-1, 2)
    edges = Edges("an igraph graph", labels, ends[:, 0], ends[:, 1], directed=graph.is_directed())
    edges.tell_apart(ids)
    add_weights(edges, [edge.attributes() for edge in graph.es] if graph.es.attributes() else [], options)
    columns = {name: graph.vs[name] for name in graph.vs.attributes() if name != "name"}
    add_columns(edges, columns, options)
    return edges


def _from_array(array: Any, options: ReadOptions) -> Edges:
    matrix = np.asarray(array.filled(0) if hasattr(array, "filled") else array)  # a masked entry is no edge
    if is_open_to_scoring(matrix, options):
        return from_array(matrix, options)
    return from_unlabelled(f"a{'n adjacency' if _is_square(matrix) else ''} matrix", Cells.of(matrix), options, None)


def _from_sparse(matrix: Any, options: ReadOptions) -> Edges:
    kind = f"a sparse{' adjacency' if _is_square(matrix) else ''} matrix"
    return from_unlabelled(kind, Cells.of(matrix), options, None)


def _is_square(matrix: Any) -> bool:
    return len(set(matrix.shape)) == 1


def _from_pairs(pairs: Collection[Any], options: ReadOptions) -> Edges:
    """Pairs, triples with a weight or with attributes, or the rows of a matrix."""
    rows = []
    for line, pair in enumerate(pairs, 1):
        if isinstance(pair, str | bytes | Mapping) or not isinstance(pair, Collection):
            raise BadFile(f"{shown(pair)} is not a pair of nodes. Give each edge as (source, target).", line)
        rows.append(pair.tolist() if isinstance(pair, np.ndarray) else list(pair))
    if all(len(row) == len(rows) for row in rows) and not all(isinstance(pair, tuple) for pair in pairs):
        square = np.array([to_floats(row) for row in rows])
        if len(rows) > 2 and not np.isnan(square).any() and could_be_adjacency(square):
            options.allow_only((), "an adjacency matrix")
            return _from_array(square, options)
    if options.keeps("sides") and len({len(row) for row in rows}) == 1 and len(rows[0]) > 3:
        cells = np.array([to_floats(row) for row in rows])
        if not np.isnan(cells).any():
            options.allow_only((), "a matrix")
            return _from_array(cells, options)
    for line, row in enumerate(rows, 1):
        if len(row) not in (2, 3) or any(end is None or end != end for end in row[:2]):
            raise BadFile(f"{shown(row)} is not a pair of nodes. Give each edge as (source, target).", line)
    try:
        edges = Edges.between("a list of edges", [row[0] for row in rows], [row[1] for row in rows])
    except TypeError as error:
        raise BadFile(f"a node cannot serve as a label ({error}). Use numbers, strings or tuples.") from error
    edges.from_list = True
    extras: list[Any] = [row[2] if len(row) == 3 else {} for row in rows]
    add_weights(edges, [extra if isinstance(extra, Mapping) else {"weight": extra} for extra in extras], options)
    return edges


_TABLE = ("source", "target", "weight", "layout", "split")
# module, class, what to call it, the options it takes, reader
_KINDS = (
    ("networkx", "Graph", "networkx graph", ("weight",), _from_networkx),
    ("igraph", "Graph", "igraph graph", ("weight",), _from_igraph),
    ("pandas", "DataFrame", "DataFrame", _TABLE, from_frame),
    ("numpy", "ndarray", "adjacency matrix", _TABLE, _from_array),
    ("scipy.sparse", "sparray", "sparse matrix", (), _from_sparse),
    ("scipy.sparse", "spmatrix", "sparse matrix", (), _from_sparse),
    ("networkx.classes.reportviews", "OutEdgeDataView", "list of edges", ("weight",), _from_pairs),
    ("builtins", "list", "list of edges", ("weight",), _from_pairs),
    ("builtins", "tuple", "list of edges", ("weight",), _from_pairs),
    ("collections.abc", "Set", "list of edges", ("weight",), _from_pairs),
)
