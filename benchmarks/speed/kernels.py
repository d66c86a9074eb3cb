"""Time the compiled kernels against igraph and NetworKit, on one thread.

Our times include building and sorting the arrays.
"""

from __future__ import annotations

from collections.abc import Iterator

import igraph
import networkit
import numpy as np

from benchmarks.common import Row, largest_component, race, speed
from nullmodels.graph import Graph
from nullmodels.kernels.measures.distances import diameter
from nullmodels.kernels.starts.degrees import realise
from nullmodels.kernels.walks.chain import Chain
from nullmodels.kernels.walks.swaps import walk
from nullmodels.nulls.clustered import Clustered
from nullmodels.sampling.ensembles import Ensemble
from nullmodels.settings import Settings

ATTEMPTS_AN_EDGE = 10


def rows() -> Iterator[Row]:
    networkit.setNumberOfThreads(1)
    _clustered(largest_component("karate"))  # loads the machine code
    for name in ("astro-ph", "Enron", "CAIDA"):
        yield from _shuffles(name, largest_component(name))
    for name in ("Enron", "CAIDA", "facebook_combined"):
        graph = largest_component(name)
        times = race(lambda graph=graph: _clustered(graph), lambda graph=graph: _vl(graph))
        yield f"One clustered graph, {name}", "igraph `vl`", speed(*times)
    for name in ("astro-ph", "www-epa", "vancouver", "yeast-dip", "us-air"):
        yield f"Diameter of five null graphs, {name}", "NetworKit", _diameters(largest_component(name))


def _shuffles(name: str, graph: Graph) -> Iterator[Row]:
    times = race(lambda: _shuffle(realise(graph.degrees, graph.labels, True), True), lambda: _vl(graph))
    yield f"Connected shuffle, {name}", "igraph `vl`", speed(*times)
    in_igraph, in_networkit = igraph.Graph(graph.n_nodes, np.column_stack(graph.edges())), _networkit(graph)
    ours, rewire, switching = race(
        lambda: _shuffle(graph, False),
        lambda: in_igraph.rewire(ATTEMPTS_AN_EDGE * graph.n_edges),
        lambda: networkit.randomization.EdgeSwitching(in_networkit, float(ATTEMPTS_AN_EDGE), False).run(),
    )
    peer = "igraph `rewire`" if rewire < switching else "NetworKit `EdgeSwitching`"
    yield f"Free shuffle, {name}", peer, speed(ours, min(rewire, switching))


def _shuffle(graph: Graph, connected: bool) -> Graph:
    chain = Chain(graph, np.random.default_rng(1), connected=connected)
    walk(chain, ATTEMPTS_AN_EDGE * graph.n_edges)
    return chain.graph()


def _clustered(graph: Graph) -> None:
    if not Ensemble(graph, Clustered(), Settings(seed=1)).draw(0).met:
        raise RuntimeError("the target was missed, so the time would mean nothing")


def _vl(graph: Graph) -> None:
    igraph.Graph.Degree_Sequence(graph.degrees.tolist(), method="vl")


def _networkit(graph: Graph) -> networkit.Graph:
    converted = networkit.Graph(graph.n_nodes)
    for u, v in np.column_stack(graph.edges()).tolist():
        converted.addEdge(u, v)
    return converted


def _diameters(graph: Graph) -> str:
    source = Ensemble(graph, Clustered(), Settings(seed=1))
    graphs = [source.draw(k).graph for k in range(5)]
    converted, exact = [_networkit(each) for each in graphs], networkit.distance.DiameterAlgo.EXACT

    def ours() -> list[int]:
        return [diameter(each) for each in graphs]

    def theirs() -> list[int]:
        return [networkit.distance.Diameter(each, exact).run().getDiameter()[0] for each in converted]

    if ours() != theirs():
        raise RuntimeError("the diameters differ")
    return speed(*race(ours, theirs))
