"""Support for formats that declare their nodes by id and then refer to those ids in their edges."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from nullmodels.errors import counted
from nullmodels.io.graphs.attributes import add_attributes
from nullmodels.io.graphs.edges import Edges
from nullmodels.io.graphs.weights import add_weights
from nullmodels.io.options import ReadOptions
from nullmodels.io.problems import BadFile, shown


@dataclass
class Declared:
    """A collector for the nodes and edges of one graph, which may be added in any order."""

    name: str = ""
    directed: bool = False
    labels: dict[str, str | None] = field(default_factory=dict)
    """The label of each node by its id, or None for a node without a label."""
    node_fields: list[Mapping[str, Any]] = field(default_factory=list)
    """The attributes of each node."""
    sources: list[str] = field(default_factory=list)
    targets: list[str] = field(default_factory=list)
    attributes: list[Mapping[str, Any]] = field(default_factory=list)
    lines: list[int | None] = field(default_factory=list)
    exceptions: list[int] = field(default_factory=list)
    """The positions of the edges that are directed in an undirected graph, or undirected in a directed one."""

    def add_node(self, id: str | None, label: str | None, fields: Mapping[str, Any], line: int | None) -> None:
        if id is None:
            raise BadFile("a node has no id. Give it one.", line)
        if id in self.labels:
            raise BadFile(f"two nodes have the id {shown(id)}. Give each its own.", line)
        self.labels[id] = label
        self.node_fields.append(fields)

    def add_edge(self, source: str | None, target: str | None, attributes: Mapping[str, Any], line: int | None) -> None:
        if source is None or target is None:
            raise BadFile(f"edge number {len(self.sources) + 1:,} lacks its source or its target. Give it both.", line)
        self.sources.append(source)
        self.targets.append(target)
        self.attributes.append(attributes)
        self.lines.append(line)

    def set_direction(self, directed: bool) -> None:
        """Record whether the edge that was added last is directed."""
        if directed != self.directed:
            self.exceptions.append(len(self.sources) - 1)

    def edges(self, kind: str, options: ReadOptions, *, implicit_nodes: bool = False) -> Edges:
        """Return what was collected as `Edges`. A node without a label is labelled by its id.

        An edge that names an undeclared node is an error, unless `implicit_nodes` is true, in which case the node is
        added.
        """
        edges = Edges.between(kind, self.sources, self.targets, list(self.labels))
        ids: Sequence[Any] = edges.labels
        if undeclared := ids[len(self.labels) :]:
            if not implicit_nodes:
                first = int(((edges.sources >= len(self.labels)) | (edges.targets >= len(self.labels))).argmax())
                id = ids[max(edges.sources[first], edges.targets[first])]
                raise BadFile(f"an edge names the node {shown(id)}, which is not declared. Add it.", self.lines[first])
            if self.labels:
                edges.note(f"Added {counted(len(undeclared), 'node')} that only the edges name.")
        edges.labels = [id if (label := self.labels.get(id)) is None else label for id in ids]
        edges.directed = self.directed
        if self.exceptions:
            edges.mutual = np.full(len(self.sources), not self.directed)
            edges.mutual[self.exceptions] = self.directed
            edges.directed = not edges.mutual.all()
        edges.tell_apart(ids)
        add_weights(edges, self.attributes, options)
        add_attributes(edges, self.node_fields, options)
        return edges
