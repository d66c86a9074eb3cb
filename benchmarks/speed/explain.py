"""Time the command `explain` on networks of several kinds and sizes, against a script that uses igraph."""

from __future__ import annotations

import sys
import tempfile
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import networkx as nx

import nullmodels as nm
from benchmarks.common import DATA, FILES, NULLMODELS, Row, execute, peak_megabytes, race
from benchmarks.synthetic.random_graphs import clustered_networks, large_weighted

_EFFICIENCY = "--metric", "weighted_efficiency"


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


def _with_reports(*command: object) -> None:
    with tempfile.TemporaryDirectory() as out:
        execute(*NULLMODELS, *command, "--seed", 1, "--out", out)
