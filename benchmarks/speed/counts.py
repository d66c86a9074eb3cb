"""Time the nulls for counts against the R package bipartite, and on large totals against small ones."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import networkx as nx
import numpy as np

import nullmodels as nm
from benchmarks.common import DATA, Row, race, speed
from benchmarks.synthetic import field_data

MEMMOTT = DATA / "kinds" / "memmott1999.csv"
VAZNULL = 16 + 37 + 9  # seconds recorded for bipartite 2.24: 1,000 tables, their H2′ and their weighted NODF


def rows() -> Iterator[Row]:
    metrics = ["h2", "weighted_nodf"]
    study = partial(nm.compare, MEMMOTT, nm.Totals(ties=True), metrics=metrics, keep="all", seed=1, n_jobs=1)
    study(n=2)
    [ours] = race(lambda: study(n=1000), repeats=3)
    work = "H2′ and weighted NODF of 1,000 tables of Memmott's web, at fixed totals and ties, on one core"
    yield work, "bipartite's `vaznull`, at its stated time", speed(ours, VAZNULL)

    for noise in (field_data.independent, field_data.lognormal_counts):
        flows = nx.to_numpy_array(field_data.network(np.random.default_rng(1), "directed", noise, 40, 2.5e6))
        flows = np.round(flows * 1e8 / flows.sum())
        times = race(*(partial(nm.explain, each, seed=1, n=99) for each in (flows, np.round(flows / 1000))))
        work = f"`explain` on flows among 40 places, {noise.__name__.split('_')[0]}, with a total of 10⁸"
        yield work, "The same, divided by 1,000", speed(*times)
