"""Count the instructions and cache misses of an attempted swap, to show why a walk is slower on a large graph.

The counts come from valgrind, which simulates a cache of 1 MB while it runs this module as a script.
"""

from __future__ import annotations

import os
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.common import Row, execute
from benchmarks.synthetic.random_graphs import tested_graph
from nullmodels.nulls.walks.arc_swaps import ArcSwaps
from nullmodels.nulls.walks.swaps import Swaps

KINDS, SIZES, ATTEMPTS = ("weights", "directions", "sides"), (20_000, 200_000), 400_000
_PLAIN = "env", "NUMBA_CPU_NAME=haswell", "NUMBA_CPU_FEATURES=", "OPENBLAS_NUM_THREADS=1"  # valgrind lacks AVX-512


def rows() -> Iterator[Row]:
    walks = sys.executable, "-m", "benchmarks.speed.caches"
    execute(*_PLAIN, *walks)  # compiles them
    with tempfile.TemporaryDirectory() as folder:
        counting = "--cache-sim=yes", "--LL=1048576,16,64", "--dump-before=getppid", f"--callgrind-out-file={folder}/n"
        execute(*_PLAIN, "valgrind", "--tool=callgrind", *counting, *walks)
        dumps = sorted(Path(folder).glob("n.*"), key=lambda path: int(path.suffix[1:]))
        counts = iter([_per_attempt(path) for path in dumps[-2 * len(KINDS) * len(SIZES) + 1 :: 2]])
    for kind in KINDS:
        small, large = next(counts), next(counts)
        measured = f"{large[0]:.0f} and {small[0]:.0f} instructions; {large[1]:.1f} and {small[1]:.2f} misses"
        yield f"An attempt of `degree` with {kind}, 200,000 edges", "20,000 edges", measured


def _per_attempt(dump: Path) -> tuple[float, float]:
    lines = dict(
        line.split(":", 1) for line in dump.read_text().splitlines() if line.startswith(("events:", "summary:"))
    )
    totals = dict(zip(lines["events"].split(), map(int, lines["summary"].split()), strict=False))
    return totals["Ir"] / ATTEMPTS, (totals.get("DLmr", 0) + totals.get("DLmw", 0)) / ATTEMPTS


if __name__ == "__main__":
    for kind in KINDS:
        for edges in SIZES:
            graph = tested_graph(kind, edges)
            walk = Swaps(graph, True, False) if kind == "weights" else ArcSwaps(graph, connected=kind != "sides")
            chain = walk.position(graph, np.random.default_rng(1))
            walk.advance(chain, ATTEMPTS)
            os.getppid()  # valgrind writes out its counts at each call
            walk.advance(chain, ATTEMPTS)
            os.getppid()
