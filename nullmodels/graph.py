"""The graph used inside the package: its wiring in CSR arrays, and whatever else was kept of the input."""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from msgspec import Struct
from numpy.typing import ArrayLike, NDArray

from nullmodels.citations import Citation
from nullmodels.pairs import Pairs
from nullmodels.why import Why

if TYPE_CHECKING:
    import networkx as nx

Array: TypeAlias = NDArray[Any]
MOST_EVENTS = 10**12
"""The largest total of counts. Beyond it, logarithms of factorials are too coarse to tell one count from the next."""


@dataclass(frozen=True, eq=False)
class Graph:
    """An immutable simple graph, with optional weights, directions, sides and node attributes.

    The neighbours of node ``i`` are ``indices[indptr[i]:indptr[i + 1]]``, in rising order. Both arrays are int32, and
    together they are the *wiring*. A position in `indices` is called a *slot*, and node ``i`` is the *owner* of the
    slots in its list. Each edge has two slots.

    The wiring is always undirected, so code that needs only the wiring works on every kind of graph. An *edge* is a
    joined pair of nodes. A *tie* is an arc if directions are kept, and otherwise an edge.
    """

    indptr: Array
    indices: Array
    labels: Sequence[Hashable]
    weights: Array | None = None
    """For each slot, the weight of the tie from its owner to its neighbour: finite and above 0, or 0 for no arc."""
    outgoing: Array | None = None
    """For each slot, whether an arc leads from its owner to its neighbour. None if directions are not kept."""
    sides: Array | None = None
    """The side of each node, as int8: 0 for the rows of a matrix or the first column of a list, and otherwise 1."""
    attributes: Mapping[str, Sequence[Hashable]] = field(default_factory=dict)
    """The node attributes by name. Each has a value for every node, which is None where it is missing."""
    pairs: Mapping[str, Pairs] = field(default_factory=dict)
    """The tables of values for pairs of nodes, by name. Nulls treat them as they do the attributes."""
    derivation: Derivation | None = None
    """How the graph was computed from other data, if it was, as a network of associations is from a table of groups."""
    weight_type: str = ""
    """What the user said the weights are, if anything. Distances have been inverted."""
    unit: float = 0.0
    """The weight that metrics take as 1, or 0 to use the largest weight. A null graph has the observed graph's unit."""

    @classmethod
    def from_edges(cls, sources: ArrayLike, targets: ArrayLike, labels: Sequence[Hashable]) -> Graph:
        """Build a graph from the positions in `labels` of each edge's ends. Self-loops and repeats are dropped."""
        n = len(labels)
        u, v = np.asarray(sources, dtype=np.int64), np.asarray(targets, dtype=np.int64)
        distinct = u != v
        if not distinct.all():
            u, v = u[distinct], v[distinct]
        keys = np.concatenate([u << 32 | v, v << 32 | u])
        keys.sort()
        keys = keys[np.concatenate([[True], keys[1:] != keys[:-1]])] if len(keys) else keys
        indptr = np.searchsorted(keys, np.arange(n + 1, dtype=np.int64) << 32)
        return cls(indptr.astype(np.int32), keys.astype(np.int32), labels)

    @classmethod
    def from_ties(
        cls,
        sources: ArrayLike,
        targets: ArrayLike,
        labels: Sequence[Hashable],
        weights: Array | None = None,
        *,
        directed: bool = False,
    ) -> Graph:
        """Build a graph as `from_edges` does, but keep weights or directions.

        If there are weights, repeated ties must already have been combined into one.
        """
        graph = cls.from_edges(sources, targets, labels)
        if weights is None and not directed:
            return graph
        u, v = np.asarray(sources, dtype=np.int64), np.asarray(targets, dtype=np.int64)
        distinct = u != v
        u, v = u[distinct], v[distinct]
        values = np.zeros(len(graph.indices))
        for a, b in [(u, v)] if directed else [(u, v), (v, u)]:
            values[graph.slots(a, b)] = 1.0 if weights is None else weights[distinct]
        return replace(graph, weights=None if weights is None else values, outgoing=values != 0 if directed else None)

    @classmethod
    def canonical(
        cls,
        sources: ArrayLike,
        targets: ArrayLike,
        labels: Sequence[Hashable],
        weights: Array | None = None,
        *,
        directed: bool = False,
        sides: Array | None = None,
        attributes: Mapping[str, Sequence[Hashable]] | None = None,
    ) -> Graph:
        """Build a graph as `from_ties` does, with its nodes sorted by label, so the input's order has no effect."""
        order = label_order(labels)
        rank = np.argsort(order)
        u, v = np.asarray(sources, dtype=np.int64), np.asarray(targets, dtype=np.int64)
        graph = cls.from_ties(rank[u], rank[v], [labels[i] for i in order.tolist()], weights, directed=directed)
        return graph._with_nodes(order, sides, attributes or {})

    @property
    def directed(self) -> bool:
        return self.outgoing is not None

    @property
    def kinds(self) -> frozenset[str]:
        """The parts that the graph has, out of ``weights``, ``directions``, ``sides``, ``attributes`` and ``pairs``."""
        parts = {"weights": self.weights, "directions": self.outgoing, "sides": self.sides}
        tables = {"attributes": self.attributes or None, "pairs": self.pairs or None}
        return frozenset(kind for kind, part in {**parts, **tables}.items() if part is not None)

    @property
    def has_whole_weights(self) -> bool:
        if self.weights is None or self.weights.max(initial=0) > MOST_EVENTS:
            return False
        return not (self.weights % 1).any() and bool(self.tie_weights.sum() <= MOST_EVENTS)

    @property
    def has_counts(self) -> bool:
        """True if the weights may stand for numbers of events."""
        return self.weight_type in ("", "counts") and self.has_whole_weights

    @property
    def wiring(self) -> Graph:
        """The graph with nothing but its edges and labels."""
        return Graph(self.indptr, self.indices, self.labels) if self.kinds else self

    @property
    def n_ties(self) -> int:
        return self.n_edges if self.outgoing is None else int(self.outgoing.sum())

    @property
    def n_nodes(self) -> int:
        return len(self.indptr) - 1

    @property
    def n_columns(self) -> int:
        """The number of nodes on the second side."""
        return 0 if self.sides is None else int(np.count_nonzero(self.sides))

    @property
    def n_edges(self) -> int:
        return len(self.indices) // 2

    @property
    def degrees(self) -> Array:
        return self.indptr[1:] - self.indptr[:-1]

    @property
    def owners(self) -> Array:
        """For each slot, the node whose list it is in."""
        return np.arange(self.n_nodes, dtype=np.int32).repeat(self.degrees)

    @cached_property
    def fingerprint(self) -> str:
        """The SHA-256 of the wiring in this node order, and of all else that is kept. Labels are left out."""
        digest = hashlib.sha256(self.indptr.astype("<i4").tobytes() + self.indices.astype("<i4").tobytes())
        for name, part in ("weights", self.weights), ("directions", self.outgoing), ("sides", self.sides):
            if part is not None:
                digest.update(name.encode() + part.astype("<f8").tobytes())
        for name in sorted(self.attributes):
            digest.update(ascii([name, *map(str, self.attributes[name])]).encode())
        for name, table in sorted(self.pairs.items()):
            digest.update(ascii(name).encode() + np.concatenate([table.keys, table.places]).astype("<i8").tobytes())
            digest.update(table.values.astype("<f8").tobytes())
        if self.derivation:
            digest.update(ascii([self.derivation.name, self.derivation.data.fingerprint]).encode())
        return digest.hexdigest()

    def edges(self) -> tuple[Array, Array]:
        """Return the ends ``u < v`` of every edge, in sorted order."""
        owners = self.owners
        forward = owners < self.indices
        return owners[forward], self.indices[forward]

    def ties(self) -> tuple[Array, Array, Array | None]:
        """Return the sorted sources, targets and weights of the arcs, or of the edges if directions are not kept."""
        owners = self.owners
        chosen = owners < self.indices if self.outgoing is None else self.outgoing
        return owners[chosen], self.indices[chosen], None if self.weights is None else self.weights[chosen]

    @property
    def tie_weights(self) -> Array:
        """The weights of the ties, in the order of `ties`. The graph must be weighted."""
        weights = self.ties()[2]
        assert weights is not None
        return weights

    def tie_ends(self) -> tuple[Array, Array]:
        """Return the ends of the ties, with n added to each arc's target so that it is told apart from a source."""
        sources, targets, _ = self.ties()
        return sources, targets + self.n_nodes if self.directed else targets

    @cached_property
    def tie_keys(self) -> Array:
        """A number for each tie, in rising order."""
        u, v, _ = self.ties()
        return u.astype(np.int64) << 32 | v

    def slots(self, sources: Array, targets: Array) -> Array:
        """Return the slot that leads from each source to its target. The two must be neighbours."""
        keys = self.owners.astype(np.int64) << 32 | self.indices
        return np.searchsorted(keys, sources.astype(np.int64) << 32 | targets)

    def with_ties(self, sources: ArrayLike, targets: ArrayLike, weights: Array | None = None) -> Graph:
        """Return a graph with the same nodes, sides and attributes but other ties, which are arcs if these are."""
        graph = Graph.from_ties(sources, targets, self.labels, weights, directed=self.directed)
        return replace(graph, sides=self.sides, attributes=self.attributes, pairs=self.pairs, unit=self.unit)

    def derived_from(self, data: Graph) -> Graph:
        """Return a graph with the same nodes, and the ties that this graph's derivation makes from other `data`."""
        assert self.derivation
        derivation = replace(self.derivation, data=data)
        return derivation.network(attributes=self.attributes, pairs=self.pairs, unit=self.largest_weight)

    @cached_property
    def largest_weight(self) -> float:
        return 0.0 if self.weights is None else float(self.weights.max(initial=0))

    def subgraph(self, keep: Array) -> Graph:
        """Return the graph induced by the nodes where the boolean array `keep` is true."""
        u, v, weights = self.ties()
        inside, nodes = keep[u] & keep[v], np.flatnonzero(keep)
        position = np.cumsum(keep) - 1
        labels = [self.labels[i] for i in nodes.tolist()]
        weights = None if weights is None else weights[inside]
        graph = Graph.from_ties(position[u[inside]], position[v[inside]], labels, weights, directed=self.directed)
        pairs = {name: table.among(nodes) for name, table in self.pairs.items()}
        return replace(graph, weight_type=self.weight_type, pairs=pairs)._with_nodes(nodes, self.sides, self.attributes)

    def to_networkx(self) -> nx.Graph:
        """Return a Graph or DiGraph, with the edge attribute ``weight`` and node attribute ``bipartite`` if kept."""
        import networkx as nx

        graph = nx.DiGraph() if self.directed else nx.Graph()
        graph.add_nodes_from(self.labels)
        columns = {**self.attributes, **({} if self.sides is None else {"bipartite": self.sides.tolist()})}
        for name, values in columns.items():
            known = {label: value for label, value in zip(self.labels, values, strict=True) if value is not None}
            nx.set_node_attributes(graph, known, name)
        u, v, weights = self.ties()
        ends = [[self.labels[i] for i in nodes.tolist()] for nodes in (u, v)]
        if weights is None:
            graph.add_edges_from(zip(*ends, strict=True))
        else:
            graph.add_weighted_edges_from(zip(*ends, weights.tolist(), strict=True))
        return graph

    def _with_nodes(self, nodes: Array, sides: Array | None, attributes: Mapping[str, Sequence[Hashable]]) -> Graph:
        """Return the graph with sides and attributes from another numbering, in which node ``i`` is ``nodes[i]``."""
        chosen = {name: [values[i] for i in nodes.tolist()] for name, values in attributes.items()}
        return replace(self, sides=None if sides is None else sides[nodes].astype(np.int8), attributes=chosen)


@dataclass(frozen=True)
class Derivation:
    """The step from data to a network. A null that reads the data redraws them, and the step is then repeated."""

    data: Graph
    derive: Callable[[Graph], Graph]
    name: str
    """The name of the step with its options, so that stored replicates of another derivation are not reused."""

    def network(self, **parts: Any) -> Graph:
        return replace(self.derive(self.data), derivation=self, **parts)


def label_order(labels: Sequence[Hashable]) -> Array:
    """Return the order that sorts the labels as text, with shorter ones first.

    Whole numbers then fall in numeric order, whether they are ints or strings.
    """
    texts = [str(label) for label in labels]
    order = np.array(sorted(range(len(texts)), key=texts.__getitem__), dtype=np.int64)
    lengths = np.fromiter(map(len, texts), dtype=np.int64, count=len(texts))
    return order[np.argsort(lengths[order], kind="stable")]


def is_known(value: object) -> bool:
    """Return whether the value of an attribute is present, rather than None or NaN."""
    return value is not None and value == value


def is_pandas_na(value: object) -> bool:
    """Return whether the value is ``pandas.NA``, which has no truth value. This does not import pandas."""
    return type(value).__name__ == "NAType"


class StepRecord(Struct, frozen=True, omit_defaults=True):
    """What a report says about one step by which a network was derived from its data."""

    method: str
    """Words that complete the sentence "The network was ..."."""
    citations: tuple[Citation, ...] = ()


@dataclass(frozen=True)
class Network:
    """A user's network as read, with what a report must say of its origin."""

    name: str
    graph: Graph
    notes: tuple[str, ...] = ()
    """Whole sentences on what the reading took, dropped and guessed."""
    source: str = ""
    """A file's name without its folder, a catalogue entry, or the kind of object."""
    sha256: str = ""
    """The hash of the file as it is stored. It is empty for an object in memory."""
    citation: str = ""
    stand_in: bool = False
    """True if this catalogue entry stands in for one of the paper's networks that is not available."""
    told: int = 1
    """The number of leading notes that need no warning: they say what was read, or an earlier reading gave them."""
    files: tuple[Path, ...] = ()
    """The files that were read for it, a node table among them. No output may replace one."""
    group: str = ""
    """The name of the file or stack of matrices, if several networks were read from it."""
    weights_seem: str = ""
    """What the weights seem to be, even if dropped: ``correlations``, ``indices``, ``projection``, ``distances``."""
    steps: tuple[StepRecord, ...] = ()
    """The steps by which the graph was derived from what was read, in order."""
    left_out: int = 0
    """The number of nodes that were dropped with the smaller components."""
    why: Why | None = None
    """The account of how the input was read, if it was a table."""
    members_seem: str = ""
    """Where the members are, if the input seems to say who was in which group: ``listed``, ``rows`` or ``columns``."""
    renamed: Mapping[Hashable, Hashable] = field(default_factory=dict)
    """The original name of each node that was relabelled to tell the two sides apart, by its new label."""
    order: Sequence[Hashable] = ()
    """The labels in the order of the input. It is empty for a list of ties, which has no such order."""
