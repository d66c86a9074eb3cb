"""Functions that turn a downloaded file into the file that the tests read.

Each takes the path of the download and returns the bytes of the result. The result must match its checksum in
`files.toml`, so the order of rows and the style of quoting matter. None of them uses the readers of nullmodels, since
the results serve to test those readers.
"""

from __future__ import annotations

import csv
import gzip
import io
import pickle
import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import networkx as nx
import numpy as np
import pandas as pd

_TIES = ("source", "target", "weight")


def strong_coauthorships(path: Path) -> bytes:
    """List the edges of weight above 0.5 in the largest component of astro-ph, with nodes numbered as in the file."""
    stream = io.BytesIO(gzip.decompress(path.read_bytes()))

    def count() -> int:
        return int.from_bytes(stream.read(8), "little")

    stream.seek(8)
    stream.read(count() + 1)  # a comment, and the flag for a directed graph
    edges = [(u, v) for u in range(count()) for v in np.frombuffer(stream.read(2 * count()), "<u2").tolist()]
    weights = np.frombuffer(stream.read().partition(b"value\4")[2], "<f8", len(edges))  # 4 is the code for doubles
    graph = nx.Graph(edge for edge, weight in zip(edges, weights, strict=True) if weight > 0.5)
    largest = max(nx.connected_components(graph), key=len)
    return "".join(f"{u} {v}\n" for u, v in graph.edges if u in largest).encode()


def strong_synapses(path: Path) -> bytes:
    """List the arcs of weight 5 or more in a GML file. A repeated arc has the weight of its last occurrence."""
    weights = {(u, v): weight for u, v, weight in nx.read_gml(path).edges(data="value")}
    return _csv([_TIES, *sorted((*arc, weight) for arc, weight in weights.items() if weight >= 5)])


def quoted_matrix(path: Path) -> bytes:
    """Rewrite a labelled matrix as R writes it."""
    return _matrix(pd.read_csv(path, index_col=0))


def transposed_matrix(path: Path) -> bytes:
    """Turn a table of birds by flocks into one of flocks by birds."""
    return _matrix(pd.read_csv(path, index_col=0).T)


def pickled_array(path: Path) -> bytes:
    """Save a pickled NumPy array as a .npy file of 32-bit floats."""
    with path.open("rb") as file:
        array = _ArrayUnpickler(file).load()
    np.save(saved := io.BytesIO(), np.ascontiguousarray(array, "<f4"))
    return saved.getvalue()


def r_matrix(path: Path) -> bytes:
    """Write the matrix or data frame in an R data file as a labelled table."""
    table = _read_r(path)
    return _matrix(table if isinstance(table, pd.DataFrame) else table.to_pandas())


def living_food_web(path: Path) -> bytes:
    """List the flows between the living compartments of Florida Bay in the wet season."""
    web = _igraph(_read_r(path)["baywet"])
    names, living = web.nodes["name"], web.nodes["ECO"] == 1
    flows = zip(web.ends, (float(f"{flow:.15g}") for flow in web.edges["weight"]), strict=True)  # R prints 15 digits
    return _csv([_TIES, *((names[u], names[v], flow) for (u, v), flow in flows if living[u] and living[v])])


def r_graph_arcs(path: Path) -> bytes:
    """List the arcs of an igraph object in an R data file, with their weights."""
    graph = _igraph(_read_r(path))
    arcs = ((*ends, _number(weight)) for ends, weight in zip(graph.ends, graph.edges["weight"], strict=True))
    return _csv([_TIES, *arcs], csv.QUOTE_NONNUMERIC)


def r_graph_contacts(path: Path) -> bytes:
    """List the pairs that an igraph object in an R data file joins, each with its number of edges as the weight."""
    contacts = Counter(tuple(sorted(ends)) for ends in _igraph(_read_r(path)).ends)
    return _csv([_TIES, *sorted((*pair, count) for pair, count in contacts.items())])


def r_graph_nodes(path: Path) -> bytes:
    """Write the node attributes of an igraph object in an R data file as a table, with ids from 0."""
    columns = _igraph(_read_r(path)).nodes
    values = ([str(each) if isinstance(each, str) else _number(each) for each in own] for own in columns.values())
    rows = ((node, *row) for node, row in enumerate(zip(*values, strict=True)))
    return _csv([("id", *columns), *rows], csv.QUOTE_NONNUMERIC)


CONVERSIONS: dict[str, Callable[[Path], bytes]] = {
    convert.__name__: convert
    for convert in (
        *(strong_coauthorships, strong_synapses, quoted_matrix, transposed_matrix, pickled_array),
        *(r_matrix, living_food_web, r_graph_arcs, r_graph_contacts, r_graph_nodes),
    )
}


class _ArrayUnpickler(pickle.Unpickler):
    """An unpickler that builds only NumPy arrays, because an ordinary one would run any code that the file names."""

    def find_class(self, module: str, name: str) -> Any:
        allowed = {"ndarray": np.ndarray, "dtype": np.dtype}
        allowed["_reconstruct"] = np.empty(0).__reduce__()[0]
        allowed["_frombuffer"] = np.empty(0).__reduce_ex__(5)[0]
        if module.partition(".")[0] != "numpy" or name not in allowed:
            raise pickle.UnpicklingError(f"it holds {module}.{name}, which is not part of an array")
        return allowed[name]


class _Graph(NamedTuple):
    ends: list[tuple[int, int]]
    nodes: dict[str, np.ndarray]
    edges: dict[str, np.ndarray]


def _igraph(parts: list[Any]) -> _Graph:
    """Pick the ends of the edges, and the attributes of nodes and edges, from the list in which R keeps a graph."""
    ends = zip(parts[2].astype(int).tolist(), parts[3].astype(int).tolist(), strict=True)
    return _Graph(list(ends), *parts[8][2:4])


def _read_r(path: Path) -> Any:
    """Return the only object in an R data file."""
    import rdata

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # it warns of each R class that it leaves as a list
        (found,) = rdata.read_rda(path, default_encoding="utf-8").values()
    return found


def _number(value: float) -> float:
    return int(value) if value == int(value) else float(value)


def _matrix(table: pd.DataFrame) -> bytes:
    rows = ((str(label), *map(_number, row)) for label, row in zip(table.index, table.to_numpy(), strict=True))
    return _csv([("", *map(str, table.columns)), *rows], csv.QUOTE_NONNUMERIC)


def _csv(rows: Iterable[Sequence[object]], quoting: int = csv.QUOTE_MINIMAL) -> bytes:
    text = io.StringIO()
    csv.writer(text, quoting=quoting, lineterminator="\n").writerows(rows)
    return text.getvalue().encode()
