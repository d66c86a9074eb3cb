"""How often the nulls of each kind of network reject when they are true: `python -m benchmarks.kind_calibration`.

The networks come from models with independent pairs, drawn here with NumPy alone. Each model's law depends only on
what its null keeps, so the null is exactly true of it, and of its largest component. Rows marked "false" show that the
same tests can reject.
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
from benchmarks.calibration import LEVELS, REPLICATES, highest_rate, rate
from benchmarks.common import show

SMALL, LARGE = 40, 1_000


def _odds(n: int, rng: np.random.Generator, spread: float, mean_degree: float) -> np.ndarray:
    """A product of a term for the row and a term for the column."""
    sending, receiving = rng.lognormal(-(spread**2) / 2, spread, size=(2, n))
    return np.outer(sending, receiving) * mean_degree / n


def _chosen(odds: np.ndarray, rng: np.random.Generator) -> list[list[int]]:
    return np.argwhere(rng.random(odds.shape) * (1 + odds) < odds).tolist()


def arcs(n: int, rng: np.random.Generator, spread: float = 0.7, mutual: float = 0.0) -> nx.DiGraph:
    """Holland and Leinhardt's p1, with the odds of a mutual tie raised to about `mutual` of a single arc's."""
    odds = _odds(n, rng, spread, 1.5)
    both = odds * odds.T * (mutual * n / 1.5 or 1)
    draw = rng.random((n, n)) * (1 + odds + odds.T + both)
    forward, backward = np.triu(draw < odds + both, 1), np.triu((odds <= draw) & (draw < odds + both + odds.T), 1)
    return nx.DiGraph(np.argwhere(forward | backward.T).tolist())


def web(n: int, rng: np.random.Generator, spread: float = 0.7) -> nx.Graph:
    """Rasch's model, as a list would show it: with no empty row or column."""
    graph = nx.Graph((u, n + v) for u, v in _chosen(_odds(n, rng, spread, 7)[: 3 * n // 8, : 5 * n // 8], rng))
    nx.set_node_attributes(graph, {node: int(node >= n) for node in graph}, "bipartite")
    return graph


def weighted(n: int, rng: np.random.Generator, spread: float = 0.0) -> nx.Graph:
    """Garlaschelli and Loffredo's model, whose law depends on degrees and strengths alone.

    A weight is exponential, at the sum of its ends' rates. With no `spread` in those, all weights are alike.
    """
    pull, rates = rng.lognormal(-0.125, 0.5, n), rng.lognormal(0, spread, n)
    pairs = _chosen(np.triu(np.outer(pull, pull) * (12 if n == SMALL else 8) / n / np.add.outer(rates, rates), 1), rng)
    return nx.Graph((u, v, {"weight": rng.exponential(1 / (rates[u] + rates[v]))}) for u, v in pairs)


def labelled(n: int, rng: np.random.Generator, by_site: float = 0.0) -> nx.Graph:
    """Ties fall mostly within two sites. A node's `trait` and `age` depend on its site alone, or on nothing."""
    site = np.arange(n) % 2
    graph = nx.Graph(_chosen(np.triu(np.where(site[:, None] == site, 8, 1) / n, 1), rng))
    for node in graph:
        trait = "ab"[int(rng.random() < 0.5 + by_site * (site[node] - 0.5))]
        graph.add_node(node, site=int(site[node]), trait=trait, age=rng.normal(3 * by_site * site[node]))
    return graph


def with_gaps(n: int, rng: np.random.Generator, homophily: float = 1.0) -> nx.Graph:
    """`trait` is unknown for the best-connected quarter of the nodes, and `age` for the least-connected."""
    pull, trait = rng.lognormal(-0.5, 1, n), rng.integers(2, size=n)
    alike = np.where(trait[:, None] == trait, homophily, 1) * 2 / (1 + homophily)
    graph = nx.Graph(_chosen(np.triu(np.outer(pull, pull) * alike * 12 / n, 1), rng))
    nodes = sorted(graph, key=graph.degree)
    nx.set_node_attributes(graph, {node: "ab"[trait[node]] for node in nodes[: -len(nodes) // 4]}, "trait")
    nx.set_node_attributes(graph, {node: rng.normal() for node in nodes[len(nodes) // 4 :]}, "age")
    return graph


class Study(NamedTuple):
    title: str
    make: Callable[..., nx.Graph]
    null: object
    metrics: tuple[str, str]
    counts: tuple[int, int] = (300, 80)  # of small networks, and of large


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
    """For each metric and level, the share of two-sided, uncorrected p that reach it."""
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
