"""Time graphs with long chains of nodes, on which testing connectivity and finding the diameter are hardest."""

from __future__ import annotations

from collections.abc import Iterator

import igraph
import numpy as np

from benchmarks.common import Row, race, speed
from nullmodels.graph import Graph
from nullmodels.kernels.measures.distances import diameter
from nullmodels.nulls.clustered import Clustered
from nullmodels.sampling.ensembles import Ensemble
from nullmodels.settings import Settings

NODES = 8_000


def _path_with_edge(nodes: int, end: int) -> Graph:
    return Graph.from_edges(np.append(np.arange(nodes - 1), 0), np.append(np.arange(1, nodes), end), range(nodes))


def rows() -> Iterator[Row]:
    graphs = (_path_with_edge(nodes, nodes // 2) for nodes in (8 * NODES, NODES))
    large, small = (Ensemble(graph, Clustered(), Settings(seed=1)) for graph in graphs)
    slow, quick = race(lambda: large.draw(0), lambda: small.draw(0))
    yield f"A null graph of a path of {8 * NODES:,} nodes and one more edge", "An eighth of it", speed(slow, quick)
    ring, peer = _path_with_edge(NODES, NODES - 1), igraph.Graph.Ring(NODES)
    yield (
        f"The diameter of a ring of {NODES:,} nodes",
        "igraph",
        speed(*race(lambda: diameter(ring), peer.diameter)),
    )
