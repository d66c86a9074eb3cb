"""Time the nulls of weighted, directed and two-mode networks against netneurotools and igraph, on one core."""

from __future__ import annotations

import contextlib
import io
import tracemalloc
from collections.abc import Iterator
from functools import partial

import igraph
import numpy as np

import nullmodels as nm
from benchmarks.common import DATA, Row, race, seconds, speed
from benchmarks.synthetic.random_graphs import tested_graph
from nullmodels.io.options import ReadOptions
from nullmodels.loading import load_network
from nullmodels.nulls.walks.arc_swaps import ArcSwaps
from nullmodels.sampling.ensembles import Ensemble
from nullmodels.settings import Settings

FOLDER = DATA / "kinds"
GRAPHS, PEER_GRAPHS = 40, 3
SWAPS_AN_EDGE = 10


def rows() -> Iterator[Row]:
    work = "One `strength` graph of the connectome, strengths matched no worse"
    yield work, "netneurotools `strength_preserving_rand_sa_mse_opt`", _strength()
    yield "Directed shuffle, 10 attempts an arc, Florida Bay", "igraph `rewire`", _shuffle()
    yield from _growth()


def _strength() -> str:
    from netneurotools.networks import strength_preserving_rand_sa_mse_opt as anneal

    path = FOLDER / "consensusSC_125_wei.npy"
    matrix, graph = np.load(path), load_network(path, ReadOptions(keep="weights")).graph
    source, wanted = Ensemble(graph, nm.Strength(), Settings(seed=1)), matrix.sum(axis=0)
    own, theirs = [source.draw(0).graph], []
    ours = seconds(lambda: own.extend(source.draw(k).graph for k in range(1, GRAPHS + 1)))
    with contextlib.redirect_stderr(io.StringIO()):  # its progress bar
        peer = seconds(lambda: theirs.extend(anneal(matrix, SWAPS_AN_EDGE, seed=k)[0] for k in range(PEER_GRAPHS)))
    found = [np.bincount(each.owners, each.weights) for each in own], [each.sum(axis=0) for each in theirs]
    worst = [np.median(np.abs(np.array(each) / wanted - 1).max(axis=1)) for each in found]
    spread = [np.median(np.std(np.array(each) - wanted, axis=1)) / wanted.mean() for each in found]
    return (
        f"{speed(ours / GRAPHS, peer / PEER_GRAPHS)}; the worst node is off by {worst[0]:.2%} against {worst[1]:.2%}, "
        f"and the rms error is {spread[0]:.3%} of the mean strength against {spread[1]:.3%}"
    )


def _shuffle() -> str:
    graph = load_network(FOLDER / "florida_bay_wet.csv", ReadOptions(keep="directions")).graph
    peer = igraph.Graph(graph.n_nodes, np.column_stack(graph.ties()[:2]), directed=True)
    attempts, rng = SWAPS_AN_EDGE * graph.n_ties, np.random.default_rng(1)
    free, connected = (partial(ArcSwaps(graph, connected=each).walk, graph, rng, attempts) for each in (False, True))
    free()
    ours, ours_connected, theirs = race(free, connected, lambda: peer.copy().rewire(attempts), repeats=21)
    return f"{speed(ours, theirs)}; kept connected, which igraph's is not, {speed(ours_connected, theirs)}"


def _growth() -> Iterator[Row]:
    cases = {
        "weights": [nm.Weights(), nm.Degree(), nm.Strength()],
        "directions": [nm.Density(), nm.Degree(), nm.Reciprocity()],
        "sides": [nm.Density(), nm.Degree()],
    }
    for kind, nulls in cases.items():
        graphs = [tested_graph(kind, edges) for edges in (20_000, 200_000)]
        for null in nulls:
            sources = [Ensemble(graph, null, Settings(seed=1)) for graph in graphs]
            memory = [_peak(source) for source in sources]
            small, large = race(*(lambda each=each: [each.draw(k) for k in range(3)] for each in sources))
            measured = (
                f"{large / small:.1f}× the time ({large / 3:.3g} s, {small / 3:.3g} s), "
                f"{memory[1] / memory[0]:.1f}× the memory ({memory[1]:.3g} MB, {memory[0]:.3g} MB)"
            )
            yield f"A `{null.name}` graph with {kind}, 200,000 edges", "Itself, 20,000 edges", measured


def _peak(source: Ensemble) -> float:
    """Return the peak megabytes used to draw the first graph, including the walk to the midpoint."""
    tracemalloc.start()
    source.draw(0)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6
