"""`explain` as a user times it, and whether its walks mix.

`python -m benchmarks.explain mixing` and `python -m benchmarks.explain longer` print the tables of docs/validity.md.
"""

from __future__ import annotations

import csv
import io
import os
import subprocess
import sys
import tarfile
import tempfile
import time
import warnings
from collections.abc import Iterator
from pathlib import Path

import networkx as nx
import numpy as np

import nullmodels as nm
from benchmarks.common import DATA, FILES, NULLMODELS, Row, execute, peak_megabytes, race, show, speed

FIRST_RELEASE = "5e91688"
PAPER = ("astro-ph", "www-epa", "vancouver", "yeast-dip", "us-air")
_MOST_EDGES = 100_000  # in the survey of mixing; larger networks take minutes each


def rows() -> Iterator[Row]:
    script = Path(__file__).with_name("igraph_script.py")
    targets = dict.fromkeys(["explain karate", "explain lesmis", "compare astro-ph"], "10× faster")
    targets["explain astro-ph"] = "At most 3× its time"
    works = [lambda command=command: _with_reports(command) for command in targets]
    *ours, theirs = race(*works, lambda: execute(sys.executable, script, FILES["astro-ph"]), repeats=2)
    for (command, target), own in zip(targets.items(), ours, strict=True):
        yield f"`{command}`", "igraph script", target, speed(own, theirs)
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.check_output(["git", "archive", FIRST_RELEASE, "nullmodels"], cwd=script.parents[1])
        with tarfile.open(fileobj=io.BytesIO(archive)) as packed:
            packed.extractall(folder, filter="data")
        first = ["env", "-C", folder, f"PYTHONPATH={folder}", *NULLMODELS]
        execute(*first, "describe", "karate")
        uniform = "compare", "yeast-dip", "--null", "clustered-uniform", "--seed", 1
        own, theirs = race(
            lambda: _with_reports("explain yeast-dip"), lambda: execute(*first, *uniform, "-n", 199), repeats=1
        )
        yield "`explain yeast-dip`", "0.1.0's `clustered-uniform`, 199 graphs", "10× faster", speed(own, theirs)
        own, theirs = race(lambda: execute(*NULLMODELS, *uniform), lambda: execute(*first, *uniform), repeats=1)
        yield "`clustered-uniform` on yeast-dip, defaults", "0.1.0's", "At most 2× its time", speed(own, theirs)
    with tempfile.TemporaryDirectory() as out:
        began = time.perf_counter()
        peak = peak_megabytes(*NULLMODELS, "explain", FILES["Enron"], "--seed", 1, "--out", out)
        took, mixing = time.perf_counter() - began, nm.load(out).diagnostics["mixing"].iloc[-1]
    yield "`explain` on Enron", "", "Ends within the budget", f"{took:.0f} s, {peak:.0f} MB; {mixing}"


def large_weighted() -> nx.Graph:
    """30,000 nodes and 90,000 random ties, with log-normal weights."""
    graph = nx.gnm_random_graph(30_000, 90_000, seed=1)
    weights = np.random.default_rng(1).lognormal(size=90_000).tolist()
    nx.set_edge_attributes(graph, dict(zip(graph.edges, weights, strict=True)), "weight")
    return graph


def _with_reports(command: str) -> None:
    with tempfile.TemporaryDirectory() as out:
        execute(*NULLMODELS, *command.split(), "--seed", 1, "--out", out)


def mixing() -> None:
    """On the wiring of each real network but the paper's, which `longer` has."""
    with (DATA / "networks.csv").open(encoding="utf-8") as file:
        listed = [row for row in csv.DictReader(file) if not row["file"].startswith(("paper/", "prepared/"))]
    paths = [DATA / "paper/USAir97.net", *(DATA / row["file"] for row in listed if int(row["edges"]) <= _MOST_EDGES)]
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
    os.environ["NULLMODELS_DATA"] = str(DATA)
    warnings.simplefilter("ignore", nm.NullModelsWarning)
    for part in sys.argv[1:] or ["mixing", "longer"]:
        {"mixing": mixing, "longer": longer}[part]()
