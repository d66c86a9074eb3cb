"""Measure the cost of reports on one network, on a study of 1,200 networks and on a metric with 5,000 values."""

from __future__ import annotations

import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import networkx as nx
import numpy as np
from pypdf import PdfReader

import nullmodels as nm
from benchmarks.common import NULLMODELS, Row, execute, peak_megabytes, race, seconds

_NETWORKS = 1200
_CPU_OF_DRAWING = """
import pathlib, sys, time
from nullmodels.study.storage.results_file import read_results
results = read_results(pathlib.Path(sys.argv[1]))
began = time.process_time()
from nullmodels.report.writers.folder import write_report
write_report(results, pathlib.Path(sys.argv[1]) / "again")
print(time.process_time() - began)
"""


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as place:
        one, study = Path(place) / "one", Path(place) / "study"
        execute(*NULLMODELS, "explain", "lesmis", "--seed", 1, "--out", one)
        yield (
            "The report of `explain lesmis`, with its imports",
            "",
            f"{cpu_of_drawing(one):.2f} s",
        )
        yield _many_values(Path(place) / "nodes")
        make_study(study)
        yield from study_rows(study / "out")


def _many_values(folder: Path) -> Row:
    graph = nx.connected_watts_strogatz_graph(5000, 4, 0.1, seed=1)
    result = nm.compare(graph, "degree", metrics=[nx.average_neighbor_degree], n=999, seed=1, correction="max-z")
    saving, framing = seconds(lambda: result.save(folder)), seconds(lambda: result.samples)
    return "5,000 values for each of 999 graphs", "", f"Saved in {saving:.1f} s; `samples` in {framing:.1f} s"


def cpu_of_drawing(folder: Path) -> float:
    return float(subprocess.check_output([sys.executable, "-c", _CPU_OF_DRAWING, folder]))


def make_study(folder: Path) -> None:
    """Write and run a study of small networks in five groups, under two nulls.

    It includes awkward cases: stars, whose degrees allow no other graph, and a few empty files.
    """
    rng = np.random.default_rng(1)
    makers = {
        "random": lambda n, seed: nx.gnm_random_graph(n, 3 * n, seed=seed),
        "small-world": lambda n, seed: nx.connected_watts_strogatz_graph(n, 6, 0.2, seed=seed),
        "hubs": lambda n, seed: nx.powerlaw_cluster_graph(n, 2, 0.5, seed=seed),
        "spatial": lambda n, seed: nx.random_geometric_graph(n, (3 / n) ** 0.5, seed=seed),
        "stars": lambda n, seed: nx.star_graph(n),
    }
    lines = ['nulls = ["degree", "clustered"]', "n = 19", 'correction = "max-z"', "seed = 1"]
    for group, make in makers.items():
        (folder / group).mkdir(parents=True)
        lines += ["[[networks]]", f'path = "{group}/*.txt"', f'group = "{group}"']
        for number in range(_NETWORKS // len(makers)):
            nodes = int(12 * 10 ** rng.random())
            nx.write_edgelist(make(nodes, number), folder / group / f"{group}-{number}.txt", data=False)
        for number in range(5):
            (folder / group / f"{group}-empty-{number}.txt").touch()
    (folder / "study.toml").write_text("\n".join(lines))
    subprocess.run([*NULLMODELS, "run", folder / "study.toml", "--out", folder / "out"], capture_output=True)


def study_rows(out: Path) -> Iterator[Row]:
    began = time.perf_counter()
    peak = peak_megabytes(*NULLMODELS, "report", out)
    work = f"The report of {_NETWORKS:,} networks under two nulls"
    yield work, "", f"{peak:.0f} MB, {time.perf_counter() - began:.0f} s"
    yield "Its PDF", "", f"{len(PdfReader(out / 'report.pdf').pages)} pages"
    yield "Its HTML, opened in Chromium", "", _opening(out / "report.html")


def _opening(page: Path) -> str:
    from tests.report.browser import chromium, lacking

    if reason := lacking():
        return f"Not measured: {reason}"
    with chromium() as browser:

        def open_and_paint() -> None:
            browser.get("about:blank")
            browser.get(page.as_uri())
            browser.execute_async_script("requestAnimationFrame(() => setTimeout(arguments[0]))")

        return f"{race(open_and_paint)[0]:.2f} s ({page.stat().st_size / 1e6:.0f} MB)"
