"""Reading graph-tool's binary .gt format, as described at https://graph-tool.skewed.de/static/doc/gt_format.html."""

from __future__ import annotations

from typing import Any

import numpy as np

from nullmodels.graph import Array
from nullmodels.io.bytes.source import Source
from nullmodels.io.graphs.attributes import add_columns
from nullmodels.io.graphs.edges import Edges, numbered
from nullmodels.io.graphs.weights import choose_weight
from nullmodels.io.limits import check_nodes
from nullmodels.io.problems import FETCH_AGAIN, BadFile

_MAGIC = "⛾ gt".encode()
# These are the value types 0 to 5. The last, a long double, is skipped rather than read.
_SCALARS = ("u1", "i2", "i4", "i8", "f8", "V16")
_STRING, _STRINGS, _PICKLE = 6, 13, 14  # The types 7 to 12 are vectors of the scalar types.
_VERTEX, _EDGE = 1, 2


class _Cursor:
    def __init__(self, data: bytes) -> None:
        self.data, self.at, self.order = data, 8, ">" if data[7] else "<"

    def take(self, size: int) -> bytes:
        if size > len(self.data) - self.at:
            raise BadFile(f"it ends early, at byte {len(self.data):,}. {FETCH_AGAIN}")
        self.at += size
        return self.data[self.at - size : self.at]

    def count(self) -> int:
        return int.from_bytes(self.take(8), "big" if self.order == ">" else "little")

    def string(self) -> bytes:
        return self.take(self.count())

    def values(self, kind: int, count: int) -> Any:
        """Read `count` values of the type `kind`. Return numbers as an array, strings as a list, and otherwise None."""
        if kind < _STRING:
            dtype = np.dtype(self.order + _SCALARS[kind])
            values = np.frombuffer(self.take(count * dtype.itemsize), dtype)
            return None if dtype.kind == "V" else values
        if kind == _STRING:
            return [self.string().decode("utf-8", "replace") for _ in range(count)]
        if kind > _PICKLE:
            raise BadFile(f"a property has the unknown type {kind}. {FETCH_AGAIN}")
        for _ in range(count):
            if kind == _PICKLE:
                self.string()
            else:
                self.values(_STRING if kind == _STRINGS else kind - 7, self.count())
        return None


def recognise(source: Source) -> bool:
    return source.data.startswith(_MAGIC)


def read(source: Source) -> Edges:
    if source.data[:8] not in (_MAGIC + b"\1\0", _MAGIC + b"\1\1"):
        raise BadFile(f"it does not begin as a graph-tool file of version 1 does. {FETCH_AGAIN}")
    cursor = _Cursor(source.data)
    cursor.string()
    directed = cursor.take(1) != b"\0"
    n = check_nodes(cursor.count())
    sources, targets = _adjacency(cursor, n)
    properties: dict[int, dict[str, Any]] = {0: {}, _VERTEX: {}, _EDGE: {}}
    for _ in range(cursor.count()):
        owner = cursor.take(1)[0]
        if owner not in properties:
            raise BadFile(f"a property belongs to neither graph, vertices nor edges. {FETCH_AGAIN}")
        name = cursor.string().decode("utf-8", "replace")
        properties[owner][name] = cursor.values(cursor.take(1)[0], (1, n, len(sources))[owner])

    ids = numbered(n, 0)
    columns = {name: values for name, values in properties[_VERTEX].items() if values is not None}
    names = next((columns.pop(key) for key in ("name", "label", "_graphml_vertex_id") if key in columns), ids)
    labels = [str(name) or id for name, id in zip(names, ids, strict=True)]
    edges = Edges("a graph-tool file", labels, sources, targets, directed=directed)
    edges.tell_apart(ids)
    add_columns(edges, columns, source.options)
    numeric = {name: values for name, values in properties[_EDGE].items() if isinstance(values, np.ndarray)}
    if (weight := choose_weight(list(numeric), source.options)) is not None:
        edges.weights, edges.weight_name = numeric[weight].astype(np.float64), weight
    return edges


def _adjacency(cursor: _Cursor, n: int) -> tuple[Array, Array]:
    """Read each vertex's list of out-neighbours, and return the sources and the targets of the edges.

    The file stores each neighbour in the smallest integer type that can hold `n`.
    """
    width = 1 if n < 2**8 else 2 if n < 2**16 else 4
    lists = [cursor.take(cursor.count() * width) for _ in range(n)]
    targets = np.frombuffer(b"".join(lists), f"{cursor.order}u{width}").astype(np.int64)
    if (targets >= n).any():
        raise BadFile(f"an edge names a vertex beyond the {n:,} declared. {FETCH_AGAIN}")
    return np.repeat(np.arange(n), np.array([len(part) // width for part in lists], dtype=np.int64)), targets
