"""`explain` as a user times it, and whether its walks mix.

`python -m benchmarks.explain mixing` and `python -m benchmarks.explain longer` print the tables of docs/validity.md.
"""

from __future__ import annotations

import sys
import tempfile
import time
import warnings
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import networkx as nx
import numpy as np

import nullmodels as nm
from benchmarks.common import DATA, FILES, NULLMODELS, Row, execute, peak_megabytes, race, require_data, show
from real_data import NETWORKS

_EFFICIENCY = "--metric", "weighted_efficiency"
PAPER = ("astro-ph", "www-epa", "vancouver", "yeast-dip", "us-air")
_MOST_EDGES = 100_000  # in the survey of mixing; larger networks take minutes each


def rows() -> Iterator[Row]:
    script = Path(__file__).with_name("igraph_script.py")
    with tempfile.TemporaryDirectory() as folder:
        large, study = Path(folder, "large.csv"), []
        nx.to_pandas_edgelist(large_weighted()).to_csv(large, index=False)
        for k, graph in enumerate(clustered_networks()):
            study.append(Path(folder, f"{k}.txt"))
            nx.write_edgelist(graph, study[-1], data=False)
        named = ["florentine", "karate", "lesmis", "yeast-dip", "jazz", "astro-ph"]
        commands = {f"`explain {name}`": ["explain", name] for name in named} | {
            "`explain` on Memmott's web": ["explain", DATA / "kinds" / "memmott1999.csv"],
            "`explain --metric weighted_efficiency`, 30,000 nodes and 90,000 ties": ["explain", large, *_EFFICIENCY],
            "`explain` on 40 clustered networks of 30 to 300 nodes": ["explain", *study],
            "`compare astro-ph`": ["compare", "astro-ph"],
        }
        works = [partial(_with_reports, *command) for command in commands.values()]
        *ours, theirs = race(*works, lambda: execute(sys.executable, script, FILES["astro-ph"]), repeats=2)
    for work, own in zip(commands, ours, strict=True):
        yield work, "igraph script", f"{own / theirs:.2g} of its time ({own:.3g} s, {theirs:.3g} s)"
    with tempfile.TemporaryDirectory() as out:
        began = time.perf_counter()
        peak = peak_megabytes(*NULLMODELS, "explain", FILES["Enron"], "--seed", 1, "--out", out)
        took, mixing = time.perf_counter() - began, nm.load(out).diagnostics["mixing"].iloc[-1]
    yield "`explain` on Enron", "", f"{took:.0f} s, {peak:.0f} MB; {mixing}"


def large_weighted() -> nx.Graph:
    """30,000 nodes and 90,000 random ties, with log-normal weights."""
    graph = nx.gnm_random_graph(30_000, 90_000, seed=1)
    weights = np.random.default_rng(1).lognormal(size=90_000).tolist()
    nx.set_edge_attributes(graph, dict(zip(graph.edges, weights, strict=True)), "weight")
    return graph


def clustered_networks() -> list[nx.Graph]:
    """Ten each of Holme and Kim's, small-world, geometric and caveman graphs. The geometric ones mix slowest."""
    makers = (
        lambda n, seed: nx.powerlaw_cluster_graph(n, 3, 0.6, seed=seed),
        lambda n, seed: nx.connected_watts_strogatz_graph(n, 6, 0.15, seed=seed),
        lambda n, seed: nx.random_geometric_graph(n, (8 / n / 3.14) ** 0.5, seed=seed),
        lambda n, seed: nx.relaxed_caveman_graph(n // 6, 6, 0.25, seed=seed),
    )
    rng = np.random.default_rng(1)
    return [makers[k % 4](int(rng.integers(30, 301)), k) for k in range(40)]


def _with_reports(*command: object) -> None:
    with tempfile.TemporaryDirectory() as out:
        execute(*NULLMODELS, *command, "--seed", 1, "--out", out)


def mixing() -> None:
    """On the wiring of each real network but the paper's, which `longer` has."""
    small = [name for name, counts in NETWORKS.items() if counts["edges"] <= _MOST_EDGES]
    paths = [DATA / "paper/USAir97.net", *(DATA / name for name in small if not name.startswith("paper/"))]
    show([("Network", "Walk length", "Graphs", "Mixing"), ("---",) * 4])
    for network in paths:
        options = {"member": "YeastS.net"} if Path(network).name == "Yeast.zip" else {}
        result = nm.explain(network, seed=1, keep="none", **options)
        walks = result.diagnostics
        verdict = ", ".join(dict.fromkeys(walks["mixing"]))
        show([(Path(network).name, f"{walks['walk_length'].iloc[-1]:g}", str(result.summary["n"].max()), verdict)])


def longer() -> None:
    """The null means of `explain`, and how far off those of walks ten times as long are, in null sds."""
    show([("Network", "Walk length", "Mixing", "r", "Q", "Largest shift"), ("---",) * 6])
    for network in PAPER:
        result = nm.explain(network, seed=1)
        own, (length, verdict) = result.summary.iloc[5:], result.diagnostics.iloc[-1][["walk_length", "mixing"]]
        null = nm.ClusteredUniform(measure="shared_partners", rho="auto", walk_length=10 * length)
        metrics = [*own["metric"][:-1], "modularity_compiled"]
        long = nm.compare(network, null, metrics=metrics, n=12, seed=2).summary["mean"].to_numpy()
        shifts = (abs(long - own["mean"]) / own["sd"]).fillna(0)
        means = (f"{own['mean'].iloc[k]:.3f} ({long[k]:.3f})" for k in (3, 4))
        show([(network, f"{length:g}", verdict, *means, f"{shifts.max():.2f}, {own['metric'][shifts.idxmax()]}")])


if __name__ == "__main__":
    require_data()
    warnings.simplefilter("ignore", nm.NullModelsWarning)
    for part in sys.argv[1:] or ["mixing", "longer"]:
        {"mixing": mixing, "longer": longer}[part]()
