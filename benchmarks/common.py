"""Paths of the real networks, timers and table printing, which the benchmarks share."""

from __future__ import annotations

import gc
import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterable

import real_data
from nullmodels.deriving.components import testable_part
from nullmodels.graph import Graph
from nullmodels.loading import load_network

DATA = real_data.folder()
FILES = {
    "astro-ph": DATA / "prepared" / "astro-ph.txt",
    "facebook_combined": DATA / "wild" / "facebook_combined.txt.gz",
    "Enron": DATA / "large" / "Email-Enron.txt",
    "CAIDA": DATA / "large" / "tech-RL-caida.edges.gz",
}
NULLMODELS = [sys.executable, "-m", "nullmodels"]

Row = tuple[str, str, str]
"""A row of the table of speeds: the work, what it is compared with, and what was measured."""


def require_data() -> None:
    """Make catalogue names resolve to the data folder. Exit if it has none of the files, and warn if it lacks some."""
    missing, remedy = [name for name in real_data.FILES if not (DATA / name).is_file()], real_data.remedy(DATA)
    if len(missing) == len(real_data.FILES):
        sys.exit(f"The benchmarks need the real networks, which are not in {DATA}. {remedy}")
    if missing:
        print(f"{DATA} lacks {', '.join(missing)}. A benchmark that needs one will fail. {remedy}", file=sys.stderr)
    os.environ["NULLMODELS_DATA"] = str(DATA)


def largest_component(network: object) -> Graph:
    source = FILES.get(network, network) if isinstance(network, str) else network
    return testable_part(load_network(source), disconnected=False).graph


def seconds(work: Callable[[], object]) -> float:
    gc.collect()
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


def race(*works: Callable[[], object], repeats: int = 3) -> list[float]:
    """Return the median time of each function, in seconds.

    The functions take turns, so that a slow spell of the machine affects them all.
    """
    rounds = [[seconds(work) for work in works] for _ in range(repeats)]
    return [statistics.median(times) for times in zip(*rounds, strict=True)]


def speed(ours: float, theirs: float) -> str:
    """Describe our time relative to the peer's, and give both."""
    ratio = f"{theirs / ours:.1f}× faster" if ours <= theirs else f"{ours / theirs:.1f}× its time"
    return f"{ratio} ({ours:.3g} s, {theirs:.3g} s)"


def execute(*command: object) -> None:
    subprocess.run(list(map(str, command)), check=True, capture_output=True)


def peak_megabytes(*command: object) -> float:
    """Run a command and return the peak resident memory of its process, in megabytes.

    It is started from a small intermediate process, so that the size of this one is not counted.
    """
    between = (
        "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True, capture_output=True);"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    units = int(subprocess.check_output([sys.executable, "-c", between, *map(str, command)]))
    return units * (1 if sys.platform == "darwin" else 1024) / 1e6


def show(rows: Iterable[tuple[str, ...]]) -> None:
    """Print rows of a Markdown table."""
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)
