"""Time the reading of edge lists against networkx, and measure how time and memory grow with their size."""

from __future__ import annotations

import tempfile
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path

import networkx as nx
import numpy as np

from benchmarks.common import FILES, Row, race, speed
from nullmodels.loading import load_network

SIZES = (100_000, 1_000_000)


def rows() -> list[Row]:
    return [
        _against_networkx(),
        _growth("numbered nodes", "", "{} {}\n"),
        _growth("named nodes, CSV with weights", "source,target,weight\n", "n{},n{},0.5\n"),
    ]


def _against_networkx() -> Row:
    times = race(partial(load_network, FILES["CAIDA"]), partial(nx.read_edgelist, FILES["CAIDA"]))
    return "Read CAIDA, 608k edges", "`networkx.read_edgelist`", speed(*times)


def _growth(what: str, header: str, row: str) -> Row:
    reads = []
    with tempfile.TemporaryDirectory() as folder:
        for edges in SIZES:
            path = Path(folder, f"{edges}.txt")
            sources, targets = np.random.default_rng(1).integers(edges // 3, size=(2, edges)).tolist()
            path.write_text(header + "".join(map(row.format, sources, targets)))
            reads.append(partial(load_network, path))
        times, peaks = race(*reads, repeats=5), [_peak_memory(read) for read in reads]
    measured = (
        f"{times[1] / times[0]:.1f}× the time ({times[1]:.2f} s), "
        f"{peaks[1] / peaks[0]:.1f}× the memory ({peaks[1] / 1e6:.0f} MB)"
    )
    return f"Read 1M edges, {what}", "100k edges", measured


def _peak_memory(work: Callable[[], object]) -> int:
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
