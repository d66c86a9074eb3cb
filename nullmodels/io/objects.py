"""Reading networks that are in memory already. Their libraries are used if they are loaded, but never imported."""

from __future__ import annotations

import sys
from collections.abc import Collection, Iterator, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from nullmodels.errors import InputError
from nullmodels.graph import Array
from nullmodels.io.data import Data, collector_paused
from nullmodels.io.graphs.adjacency import Cells, could_be_adjacency, from_unlabelled
from nullmodels.io.graphs.attributes import add_attributes, add_columns
from nullmodels.io.graphs.edges import Edges
from nullmodels.io.graphs.stacks import is_stack, layer_names, layers
from nullmodels.io.graphs.weights import add_weights
from nullmodels.io.members import choose
from nullmodels.io.numerals import to_floats
from nullmodels.io.options import ReadOptions
from nullmodels.io.problems import BadFile, blaming, shown
from nullmodels.io.tables.frames import from_array, from_frame, is_open_to_scoring

if TYPE_CHECKING:
    import networkx as nx


def read_object(network: Any, options: ReadOptions) -> Iterator[Data]:
    """Yield the data in a networkx or igraph graph, a DataFrame, a list of pairs, a matrix or a stack of matrices.

    The object is not changed.
    """
    if _is_instance(network, "networkx.classes.reportviews", "OutEdgeView"):
        network = _edges_alone(network._graph)
    if isinstance(network, np.ndarray) and is_stack(network.shape):
        yield from _read_stack(network, options)
        return
    for module, name, source, takes, read in _KINDS:
        if _is_instance(network, module, name):
            options.allow_only(takes, f"the {source}")
            earlier = network.graph if module == "networkx" else None
            if earlier and options.has_distances and earlier.get("weight_type") == "distances":
                raise InputError("This graph's distances were inverted when it was read. Leave out weight_type.")
            with blaming(f"The {source}", "row"), collector_paused():
                edges = read(network, options)
            yield Data(edges, options, f"The {source}", "row", group=str(options.split), source=source, earlier=earlier)
            return
    raise InputError(
        f"Cannot read a network from an object of type {type(network).__name__}. Give a path, a catalogue name, "
        "a networkx or igraph graph, a DataFrame of edges, an adjacency matrix or a list of pairs."
    )


def edges_in_object(given: Any, options: ReadOptions) -> Edges:
    """Return the edges of an object that holds only one network."""
    for module, name, _, _, read in _KINDS:
        if _is_instance(given, module, name):
            return read(given, options)
    raise BadFile(f"it is of type {type(given).__name__}. Give a path, a DataFrame, a matrix or a graph.")


def _edges_alone(graph: nx.Graph) -> nx.Graph:
    """Return the graph that ``G.edges`` stands for.

    Read as a list, the edges would lose their directions, and a multigraph's keys would pass for weights.
    """
    edges = graph.__class__()
    edges.add_edges_from(graph.edges(data=True))
    return edges


def _read_stack(stack: Array, options: ReadOptions) -> Iterator[Data]:
    options.allow_only(("member",), "the array")
    with blaming("The array"):
        names = layer_names(stack, options.member)
        chosen = choose(options.member, names, "matrix")
    matrices = layers(stack, 0)
    for index in chosen:
        name = f"matrix {names[index]}"
        place = f"The array, {name}"
        with blaming(place):
            edges = _from_array(matrices[index], options)
        yield Data(edges, options, place, name=name, group="stack", source="stack of matrices")


def _is_instance(value: Any, module: str, name: str) -> bool:
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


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
    """Read a collection of pairs, of triples with a weight or with attributes, or of the rows of a matrix."""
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
# Each kind of object has its module and class, its name in messages, the options that it takes, and its reader.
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
