"""Measure how time and memory grow with the size of a graph and with the number of replicates.

`python -m benchmarks.speed.scale EDGES` makes one clustered graph of that size, and prints the seconds that it took.
"""

from __future__ import annotations

import subprocess
import sys
import tempfile
from collections.abc import Iterator

from benchmarks.common import FILES, NULLMODELS, Row, peak_megabytes, seconds
from nullmodels import Clustered, degree_sequence
from nullmodels.sampling.ensembles import Ensemble, graph_with_degrees
from nullmodels.settings import Settings

SIZES = (50_000, 500_000, 5_000_000)
MEAN_DEGREE, TARGET = 10, 0.2


def rows() -> Iterator[Row]:
    command = [sys.executable, "-m", "benchmarks.speed.scale"]
    times = [float(subprocess.check_output([*command, str(edges)])) for edges in SIZES]
    work = f"One clustered graph (exponential degrees of mean {MEAN_DEGREE}, T~ = {TARGET})"
    yield f"{work} of 50k, 500k and 5M edges", "", ", ".join(f"{each:.3g} s" for each in times)
    yield "Its peak memory at 5M edges", "", f"{peak_megabytes(*command, SIZES[-1]):.0f} MB"
    peaks = []
    for n in (25, 999):
        with tempfile.TemporaryDirectory() as out:
            peaks.append(peak_megabytes(*NULLMODELS, "compare", FILES["astro-ph"], "-n", n, "--jobs", 1, "--out", out))
    yield (
        "Peak memory of 999 replicates, astro-ph",
        "25 replicates",
        f"{peaks[1]:.0f} MB, {peaks[0]:.0f} MB",
    )


def _make(degrees: list[int]) -> None:
    source = Ensemble(graph_with_degrees(degrees, False), Clustered(target=TARGET), Settings(seed=1), observed=False)
    if not source.draw(0).met:
        raise RuntimeError("the target was missed, so the time would mean nothing")


if __name__ == "__main__":
    _make(degree_sequence("poisson", 100, MEAN_DEGREE, seed=1))  # loads the machine code
    drawn = degree_sequence("exponential", 2 * int(sys.argv[1]) // MEAN_DEGREE, MEAN_DEGREE, seed=1)
    print(seconds(lambda: _make(drawn)))
