"""Time the nulls `groups` and `distance` against vegan and netneurotools, and on more data against less."""

from __future__ import annotations

import shutil
import subprocess
from collections.abc import Iterator
from functools import partial

import numpy as np

import nullmodels as nm
from benchmarks.common import DATA, Row, race, seconds, speed
from benchmarks.synthetic import raw_data
from nullmodels.io import ReadOptions
from nullmodels.loading import load_network
from nullmodels.sampling.ensembles import Ensemble
from nullmodels.settings import Settings

FOLDER = DATA / "kinds"
SPARROWS = FOLDER / "sparrows3_gbi.csv"
TRADES = 5_000  # enough for each of vegan's tables to be as unlike the previous one as ours are
VEGAN = """suppressMessages(library(vegan)); a <- commandArgs(TRUE); set.seed(1)
table <- as.matrix(read.csv(a[1], row.names = 1)); null <- nullmodel(table, "curveball")
time <- system.time(made <- simulate(null, nsim = 1000, thin = as.integer(a[2])))[["elapsed"]]
cat(time, sum(made[, , -1] * made[, , -1000]) / 999 / sum(table))"""


def rows() -> Iterator[Row]:
    work = "1,000 sparrow networks with their CV, pilots included"
    yield work, f"vegan's `curveball`, tables alone, {TRADES:,} trades apart", _sparrows()
    yield from _growth()
    work = "A mixed `distance` graph of the connectome"
    yield work, "netneurotools `match_length_degree_distribution`", _connectome()


def _sparrows() -> str:
    if not shutil.which("Rscript"):
        return "Not measured: it needs R and vegan"
    read = load_network(SPARROWS, ReadOptions(project="columns"))  # R's reading is not timed either
    study = partial(nm.compare, read, "groups", metrics=["weight_cv"], seed=1, n_jobs=1)
    kept, ours, theirs = study(n=200).diagnostics["edges_kept"][0], [], []
    for _ in range(5):
        ours.append(seconds(lambda: study(n=1000)))
        theirs.append([*map(float, subprocess.check_output(["Rscript", "-e", VEGAN, SPARROWS, str(TRADES)]).split())])
    time, shared = np.median(theirs, axis=0)
    return f"{speed(np.median(ours), time)}; two tables share {kept:.1%} of their sightings, against {shared:.1%}"


def _growth() -> Iterator[Row]:
    tables = [raw_data.flocks(np.random.default_rng(1), 100, count) for count in (2_000, 20_000)]
    tables = [load_network(table, ReadOptions(project="columns")) for table in tables]
    study = partial(nm.compare, null="groups", metrics=["weight_cv"], n=199, seed=1, n_jobs=1)
    small, large = race(*(partial(study, table) for table in tables))
    measured = f"{large / small:.1f}× the time ({large:.3g} s, {small:.3g} s)"
    yield "199 `groups` networks of 20,000 flocks of 100 birds", "Itself, 2,000 flocks", measured


def _connectome() -> str:
    from netneurotools.networks import match_length_degree_distribution as match

    weights, lengths = (np.load(FOLDER / name) for name in ("consensusSC_125_wei.npy", "connectome_distances.npy"))
    graph, said = load_network(weights, ReadOptions(pairs={"mm": lengths})).graph, []
    for null in nm.Distance(of="mm"), nm.Distance(of="mm", profile=True):
        mixing = nm.compare(weights > 0, null, pairs={"mm": lengths}, n=39, seed=1).diagnostics["mixing"][0]
        source = Ensemble(graph, null, Settings(seed=1))
        source.draw(0)
        ours, theirs = race(
            lambda source=source: [source.draw(k) for k in range(5)],
            lambda: [match(weights, lengths, seed=k) for k in range(5)],
            repeats=5,
        )
        said.append(f"{speed(ours / 5, theirs / 5)}, {mixing}")
    return "; with `profile`, ".join(said)
