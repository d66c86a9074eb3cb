"""Figures 3 and 8, which are drawings of small graphs."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from nullmodels.graph import Graph
from nullmodels.kernels.graphs.connectivity import count_components
from nullmodels.kernels.measures.triangles import MEASURES, SYMBOLS
from nullmodels.nulls.clustered import Clustered
from nullmodels.paper.published import claim, printed, side_by_side
from nullmodels.paper.setup import MEAN_DEGREE, Setup, measure
from nullmodels.report.blocks import Block, Bullets, Figure, Heading, Picture
from nullmodels.report.figures.canvas import picture
from nullmodels.report.figures.palette import BLUE
from nullmodels.sampling.ensembles import Ensemble
from nullmodels.settings import Settings

_STAGES = (0.0, 0.1, 0.5, 0.8)
_KEY = "Edges in a triangle are dark."


def figure_3(setup: Setup) -> Iterator[Block]:
    yield Heading("Figure 3: a graph as its clustering rises")
    graphs = [setup.shuffled(setup.degrees("poisson", 0, nodes=50))]
    for target in _STAGES:
        null = Clustered(target=target, shuffle=False)
        graphs.append(Ensemble(graphs[-1], null, Settings(seed=setup.seed)).draw(0).graph)
    start, *values = (measure(graph, "sv_transitivity") for graph in graphs)
    yield Figure(
        [_drawing(f"figure3_{k}", f"T̃ = {values[k]:.2f}", graph, 1.7) for k, graph in enumerate(graphs[1:])],
        f"Figure 3. One graph of 50 nodes with Poisson degrees of mean {MEAN_DEGREE}, each stage made from the last. "
        f"Shuffled, it has T̃ = {start:.2f}, so the first stage was reached by downward moves. {_KEY}",
    )
    rows = [(f"T̃ in panel {'abcd'[k]}", values[k], theirs) for k, theirs in enumerate(printed()["figure3"]["values"])]
    yield side_by_side("figure3", "The four stages.", rows)


def figure_8(setup: Setup) -> Iterator[Block]:
    yield Heading("Figure 8: full clustering needs the graph to split")
    degrees, null = np.full(10, 4), Clustered(target=1)
    whole, split = (setup.ensemble(degrees, null, connected=c).draw(0).graph for c in (True, False))
    graphs = {"Random": setup.shuffled(degrees), "Best connected": whole, "Free to split": split}
    pictures = [
        _drawing(f"figure8_{k}", f"{title}: T = {measure(graph, 'transitivity'):.2f}", graph, 2.0)
        for k, (title, graph) in enumerate(graphs.items())
    ]
    yield Figure(pictures, f"Figure 8. Ten nodes of degree 4, asked for a clustering of 1. {_KEY}")
    theirs = printed()["figure8"]["split"]
    rows = [(SYMBOLS[name], measure(split, name), theirs) for name in MEASURES if name != "triangles"]
    yield side_by_side("figure8", "The graph that is free to split.", rows)
    best, parts = measure(whole, "transitivity"), count_components(split)
    evidence = f"the best connected graph found has T = {best:.2f}, and the other has {parts} components"
    yield Bullets([claim("Clustering reaches 1 only if the graph may split.", best < 1 < parts, evidence)])


def _drawing(name: str, title: str, graph: Graph, inches: float) -> Picture:
    return picture(name, f"A drawing of a graph; {title}", partial(_draw, graph=graph, title=title), (inches, inches))


def _draw(axes: Axes, graph: Graph, title: str) -> None:
    import networkx as nx

    network, places = graph.to_networkx(), {}
    for k, part in enumerate(nx.connected_components(network)):
        places.update(nx.kamada_kawai_layout(network.subgraph(part), center=(2.4 * k, 2.4 * k)))
    for closed, colour in ((False, "#bbbbbb"), (True, "#222222")):
        edges = [(u, v) for u, v in network.edges if bool(set(network[u]) & set(network[v])) == closed]
        axes.add_collection(LineCollection([[places[u], places[v]] for u, v in edges], colors=colour, linewidths=0.6))
    axes.plot(*np.array(list(places.values())).T, "o", color=BLUE, markersize=3)
    axes.set_title(title)
    axes.set_axis_off()
