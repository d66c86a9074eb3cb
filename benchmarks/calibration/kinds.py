"""Measure how often the nulls for directions, sides, weights and attributes reject when they are true.

`python -m benchmarks.calibration.kinds` prints the tables for docs/method/validation.md. The networks come from
`synthetic.kinds`. In the rows marked "false" the null is not true of them, which shows that the same tests can reject.
"""

from __future__ import annotations

import sys
import warnings
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import networkx as nx
import numpy as np

import nullmodels as nm
from benchmarks.calibration.wiring import LEVELS, REPLICATES, highest_rate, rate
from benchmarks.common import show
from benchmarks.synthetic.kinds import LARGE, SMALL, arcs, labelled, web, weighted, with_gaps


class Study(NamedTuple):
    title: str
    make: Callable[..., nx.Graph]
    null: object
    metrics: tuple[str, str]
    counts: tuple[int, int] = (300, 80)  # the numbers of small and of large networks


DIRECTED, TWO_MODE = ("assortativity", "modularity_compiled"), ("nodf", "c_score")
WEIGHTED, LABELLED = ("weighted_clustering", "weighted_rich_club[6]"), ("assortativity=trait", "assortativity=age")
MUTUAL, BY_SITE, UNEVEN = partial(arcs, mutual=0.3), partial(labelled, by_site=0.8), partial(weighted, spread=1.0)
FALSE = (40, 0)
STUDIES = [
    Study("Directed, even", partial(arcs, spread=0.0), nm.Density(), DIRECTED),
    Study("Directed, uneven", arcs, nm.Degree(), DIRECTED),
    Study("Directed, many mutual ties", MUTUAL, nm.Reciprocity(), DIRECTED),
    Study("The same (false)", MUTUAL, nm.Degree(), ("reciprocity", "modularity_compiled"), FALSE),
    Study("Two-mode, even", partial(web, spread=0.0), nm.Density(), TWO_MODE),
    Study("Two-mode, uneven", web, nm.Degree(), TWO_MODE),
    Study("The same (false)", web, nm.Density(), TWO_MODE, FALSE),
    Study("Weights alike", weighted, nm.Weights(), WEIGHTED),
    Study("The same", weighted, nm.Degree(), WEIGHTED, (300, 0)),
    Study("Uneven strengths", UNEVEN, nm.Strength(), WEIGHTED, (300, 60)),
    Study("The same (false)", UNEVEN, nm.Weights(), WEIGHTED, FALSE),
    Study("Attributes at random", labelled, nm.Labels(), LABELLED),
    Study("Attributes by site", BY_SITE, nm.Labels(within="site"), LABELLED),
    Study("The same (false)", BY_SITE, nm.Labels(), LABELLED, FALSE),
    Study("Attributes missing by degree", with_gaps, nm.Labels(), LABELLED, (1_000, 300)),
    Study(
        "The same, like traits 4× as tied (false)", partial(with_gaps, homophily=4), nm.Labels(), LABELLED, (100, 40)
    ),
]
EXPLAINED = [("Directed, uneven", arcs), ("Two-mode, even", partial(web, spread=0.0))]
EXPLAINED_NETWORKS = 100


def networks(title: str, make: Callable[..., nx.Graph], n: int, count: int) -> dict[int, nx.Graph]:
    return {k: make(n, np.random.default_rng([k, n, *title.encode()])) for k in range(count)}


def rates(study: Study, n: int, count: int, n_jobs: int = -1) -> list[float]:
    """Return the share of two-sided, uncorrected p-values at or below each level, for each metric."""
    graphs = networks(study.title, study.make, n, count)
    options = {"metrics": study.metrics, "n": REPLICATES, "seed": 1, "n_jobs": n_jobs, "keep": "all"}
    summary = nm.compare(graphs, study.null, **options).summary.dropna(subset="p")
    return [rate(summary["p"][summary["metric"] == metric], level) for metric in study.metrics for level in LEVELS]


def main(n_jobs: int = -1) -> None:
    warnings.simplefilter("ignore", nm.NullModelsWarning)
    heads = [f"{which} at {level:.2f}" for which in ("First", "Second") for level in LEVELS]
    show([("Networks", "Nodes", "Count", "Null", "Metrics", *heads), ("---",) * 9])
    for study in STUDIES:
        for n, count in zip((SMALL, LARGE), study.counts, strict=True):
            if count:
                shown = (study.title, f"{n:,}", str(count), f"`{study.null.identity()}`", ", ".join(study.metrics))
                show([(*shown, *(f"{each:.3f}" for each in rates(study, n, count, n_jobs)))])
    print()
    show([("Networks", "Count", "Null of `explain`", "Any metric at 0.05"), ("---",) * 4])
    for title, make in EXPLAINED:
        graphs = networks(title, make, SMALL, EXPLAINED_NETWORKS)
        summary = nm.explain(graphs, n=REPLICATES, seed=1, n_jobs=n_jobs).summary
        for null, rows in summary.groupby("null", sort=False):
            least = rows.groupby("network")["p_adjusted"].min()
            show([(title, str(len(least)), f"`{null}`", f"{rate(least, LEVELS[0]):.3f}")])
    for count in (1_000, 300, EXPLAINED_NETWORKS, 80, 60):
        limits = " and ".join(f"{highest_rate(count, level):.3f}" for level in LEVELS)
        print(f"Over {count} networks, a valid test stays at or below {limits} in 97.5% of studies.")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
