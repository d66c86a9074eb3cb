"""The nulls for counts against the R package bipartite, the igraph script and themselves."""

from __future__ import annotations

import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import networkx as nx
import numpy as np

import nullmodels as nm
from benchmarks import field_data
from benchmarks.common import DATA, FILES, NULLMODELS, Row, execute, race, speed

MEMMOTT = DATA / "kinds" / "memmott1999.csv"
VAZNULL = 16 + 37 + 9  # the seconds that the data's README gives for 1,000 tables, their H2′ and their weighted NODF


def rows() -> Iterator[Row]:
    metrics = ["h2", "weighted_nodf"]
    study = partial(nm.compare, MEMMOTT, nm.Totals(ties=True), metrics=metrics, keep="all", seed=1, n_jobs=1)
    study(n=2)
    [ours] = race(lambda: study(n=1000), repeats=5)
    work = "H2′ and weighted NODF of 1,000 tables of Memmott's web, at fixed totals and ties, on one core"
    yield work, "bipartite's `vaznull`, at its stated time", "20× faster", speed(ours, VAZNULL)

    script = Path(__file__).with_name("igraph_script.py")
    times = race(partial(_explain, MEMMOTT), lambda: execute(sys.executable, script, FILES["astro-ph"]), repeats=2)
    yield "`explain` on Memmott's web", "igraph script", "3× faster", speed(*times)

    for noise in (field_data.independent, field_data.lognormal_counts):
        flows = nx.to_numpy_array(field_data.network(np.random.default_rng(1), "directed", noise, 40, 2.5e6))
        flows = np.round(flows * 1e8 / flows.sum())
        times = race(*(partial(nm.explain, each, seed=1, n=99) for each in (flows, np.round(flows / 1000))))
        work = f"`explain` on flows among 40 places, {noise.__name__.split('_')[0]}, with a total of 10⁸"
        yield work, "The same, divided by 1,000", "At most 3× its time", speed(*times)


def _explain(path: Path) -> None:
    with tempfile.TemporaryDirectory() as out:
        execute(*NULLMODELS, "explain", path, "--seed", 1, "--out", out)
