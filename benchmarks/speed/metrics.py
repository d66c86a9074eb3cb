"""Time the metrics of weighted, directed and two-mode networks against igraph, bctpy and vegan, on one core."""

from __future__ import annotations

import shutil
import subprocess
from collections.abc import Iterator
from functools import partial

import bct
import igraph
import numpy as np

import nullmodels as nm
from benchmarks.common import DATA, Row, race, seconds, speed
from benchmarks.synthetic.random_graphs import random_graph
from nullmodels.io.options import ReadOptions
from nullmodels.kernels.measures.motifs import TRIADS, triad_census
from nullmodels.kernels.warmup import ensure_compiled
from nullmodels.loading import load_network
from nullmodels.metrics import METRICS
from nullmodels.metrics.base import MeasuredGraph

FOLDER = DATA / "kinds"
GRAPHS, PEER_GRAPHS = 999, 5
SWAPS_AN_EDGE, TRADES = 10, 3000

# The observed matrix is measured too, so the time is shared among one more than the null matrices.
VEGAN = """
suppressMessages(library(vegan))
web <- (as.matrix(read.csv(commandArgs(TRUE)[1], row.names = 1)) > 0) * 1
n <- as.integer(commandArgs(TRUE)[2])
trades <- as.integer(commandArgs(TRUE)[3])
time <- system.time(found <- oecosimu(web, nestednodf, "curveball", nsimul = n, thin = trades))
cat(time[["elapsed"]] / (n + 1), sprintf("%.12g", found$oecosimu$statistic[["NODF"]]))
"""


def rows() -> Iterator[Row]:
    ensure_compiled("weights", "directions", "sides")
    yield "Triad census, Florida Bay", "igraph", _triads()
    study = "A study of weighted clustering and efficiency under `degree`, for each graph"
    yield study, "bctpy", _connectome()
    yield "A study of NODF on Kato, for each matrix", "vegan `oecosimu`, curveball", _nestedness()
    yield from _growth()


def _triads() -> str:
    graph = load_network(FOLDER / "florida_bay_wet.csv", ReadOptions(keep="directions")).graph
    peer = igraph.Graph(graph.n_nodes, np.column_stack(graph.ties()[:2]), directed=True)
    theirs = peer.triad_census()
    _agree(list(triad_census(graph).values()), [theirs[name] for name in TRIADS])
    return speed(*race(lambda: triad_census(graph), peer.triad_census, repeats=21))


def _connectome() -> str:
    path = FOLDER / "consensusSC_125_wei.npy"
    weights = np.load(path)
    weights /= weights.max()

    def measure(matrix: np.ndarray) -> list[float]:
        return [bct.clustering_coef_wu(matrix).mean(), bct.efficiency_wei(matrix)]

    ours, observed = _study(path, "weights", ["weighted_clustering", "weighted_efficiency"])
    _agree(observed, measure(weights))
    theirs = seconds(lambda: [measure(bct.randmio_und(weights, SWAPS_AN_EDGE, seed=k)[0]) for k in range(PEER_GRAPHS)])
    return speed(ours, theirs / PEER_GRAPHS)


def _nestedness() -> str:
    path = FOLDER / "kato1990.csv"
    if not shutil.which("Rscript"):
        return "Not measured: it needs R with vegan"
    ours, observed = _study(path, "sides", ["nodf"])
    command = ["Rscript", "-e", VEGAN.strip().replace("\n", "; "), str(path), str(PEER_GRAPHS), str(TRADES)]
    theirs, nodf = map(float, subprocess.check_output(command).split())
    _agree(observed, [nodf])
    return speed(ours, theirs)


def _study(path: object, keep: str, metrics: list[str]) -> tuple[float, list[float]]:
    """Return the seconds per null graph, including reading and checks of mixing, and the observed values."""
    study = partial(nm.compare, path, "degree", keep=keep, metrics=metrics, seed=1, n_jobs=1)
    observed = study(n=2).summary["observed"].tolist()
    return seconds(lambda: study(n=GRAPHS)) / GRAPHS, observed


def _growth() -> Iterator[Row]:
    kinds = {
        "weights": ["weighted_clustering", "weighted_modularity", "weighted_rich_club"],
        "directions": ["triads", "assortativity", "modularity"],
        "sides": ["nodf", "c_score", "barber_modularity"],
    }
    for kind, names in kinds.items():
        graphs = [random_graph(kind, edges) for edges in (20_000, 200_000)]
        for name in names:
            compute = METRICS[name].compute
            small, large = race(*(lambda g=g, f=compute: f(MeasuredGraph(g), np.random.default_rng(1)) for g in graphs))
            measured = f"{large / small:.1f}× the time ({large:.3g} s, {small:.3g} s)"
            yield f"`{name}` with {kind}, 200,000 edges", "Itself, 20,000 edges", measured


def _agree(ours: list[float], theirs: list[float]) -> None:
    if not np.allclose(ours, theirs, rtol=1e-9, atol=0):
        raise RuntimeError(f"the values differ, so the times would mean nothing: {ours}, {theirs}")
