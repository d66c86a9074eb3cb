"""Measure how often the nulls for undirected graphs reject when they are true, and when structure is planted.

`python -m benchmarks.calibration.wiring [compare] [explain] [power]` prints the tables for docs/method/validation.md.
"""

from __future__ import annotations

import functools
import sys
import warnings
from collections.abc import Callable

import joblib
import networkx as nx
import pandas as pd
from scipy.stats import binom

import nullmodels as nm
from benchmarks.common import show
from benchmarks.synthetic import true_nulls as true

REPLICATES = 39  # a two-sided p is then a multiple of 0.05, so both levels can be met exactly
LEVELS = (0.05, 0.10)
METRICS = ("transitivity", "assortativity", "modularity")


@functools.cache
def family(make: Callable[[int], nx.Graph], count: int, n_jobs: int = -1) -> dict[int, nx.Graph]:
    return dict(enumerate(joblib.Parallel(n_jobs)(joblib.delayed(make)(seed) for seed in range(count))))


def summary(test: Callable[..., nm.Result], graphs: dict[int, nx.Graph], n_jobs: int = -1, **options) -> pd.DataFrame:
    """Return the joined summaries of testing each graph in its own call with its own seed, as a user would."""

    def one(number: int, graph: nx.Graph) -> pd.DataFrame:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", nm.NullModelsWarning)
            return test({number: graph}, seed=number, n_jobs=1, **options).summary

    return pd.concat(joblib.Parallel(n_jobs)(map(joblib.delayed(one), graphs, graphs.values())))


def p_values(graphs: dict[int, nx.Graph], null: object, n_jobs: int = -1, **options) -> dict[str, pd.Series]:
    """Return the two-sided, uncorrected p-values of each metric that the null does not hold fixed."""
    rows = summary(nm.compare, graphs, n_jobs, null=null, metrics=METRICS, n=REPLICATES, **options)
    return {metric: part["p"] for metric, part in rows.dropna(subset="p").groupby("metric")}


def rate(p: pd.Series, level: float) -> float:
    return float((p <= level + 1e-12).mean())


def alarms(rows: pd.DataFrame, null: str) -> float:
    """Return the share of networks on which any metric was significant under the null."""
    return rate(rows[rows["null"] == null].groupby("network")["p_adjusted"].min(), 0.05)


def highest_rate(count: int, level: float, confidence: float = 0.975) -> float:
    """Return the rejection rate that a valid test does not exceed over `count` networks, with this confidence."""
    return float(binom.ppf(confidence, count, level) / count)


def _title(words: str, graphs: dict[int, nx.Graph]) -> str:
    mean_t = sum(map(nx.transitivity, graphs.values())) / len(graphs)
    return f"{words} ({len(graphs)}; T = {mean_t:.3f})"


def compare() -> None:
    by_count, short = {"measure": "triangles"}, {"walk_length": 20}
    studies = [
        ("Uniform", true.plain, 400, [nm.Degree(), nm.JointDegree(), nm.ClusteredUniform(), nm.JointDegreeClustered()]),
        ("Weight on triangles", true.clustered, 400, [nm.ClusteredUniform(**by_count), nm.Clustered(**by_count)]),
        ("G(300, 300)", true.sparse, 400, [nm.Density(), (nm.Density(), {"disconnected": True})]),
        (
            "1,000 nodes, weight on triangles",
            true.large_clustered,
            200,
            [nm.ClusteredUniform(**short), nm.JointDegreeClustered(**short)],
        ),
    ]
    show([("Graphs", "Null", "T", "r", "Q"), ("---",) * 5])
    for words, make, count, nulls in studies:
        graphs = family(make, count)
        for entry in nulls:
            null, options = entry if isinstance(entry, tuple) else (entry, {})
            p = p_values(graphs, null, **options)
            rates = [" / ".join(f"{rate(p[m], level):.3f}" for level in LEVELS) if m in p else "held" for m in METRICS]
            show(
                [(_title(words, graphs) if entry is nulls[0] else "", ", ".join([f"`{null.name}`", *options]), *rates)]
            )


def explain() -> None:
    show([("Graphs", "`degree`", "`clustered-uniform`"), ("---",) * 3])
    for words, make, count, n in [
        ("Uniform", true.plain, 400, 99),
        ("Weight on shared partners", true.partnered, 400, 99),
        ("1,000 nodes, uniform", true.large_plain, 500, 39),
        ("1,000 nodes, weight on shared partners", true.large_partnered, 200, 39),
    ]:
        graphs = family(make, count)
        rows = summary(nm.explain, graphs, n=n)
        show([(_title(words, graphs), *(f"{alarms(rows, null):.3f}" for null in ("degree", "clustered-uniform")))])


def power() -> None:
    show([("Planted", "`explain`, `degree`", "`explain`, `clustered-uniform`", "`compare`, Holm"), ("---",) * 4])
    for make, metric in [(true.communities, "modularity"), (true.assortative, "assortativity")]:
        graphs = family(make, 100)
        ours, holm = summary(nm.explain, graphs, n=199), summary(nm.compare, graphs, null="clustered-uniform", n=199)
        found = [(ours, "degree"), (ours, "clustered-uniform"), (holm, "clustered-uniform")]
        show(
            [(_title(metric, graphs), *(f"{alarms(rows[rows['metric'] == metric], null):.2f}" for rows, null in found))]
        )


if __name__ == "__main__":
    for part in sys.argv[1:] or ["compare", "explain", "power"]:
        {"compare": compare, "explain": explain, "power": power}[part]()
        print()
    for size in (200, 400, 500):
        limits = " and ".join(f"{highest_rate(size, level):.4f}" for level in LEVELS)
        print(f"Over {size} graphs, a valid test stays at or below {limits} in 97.5% of studies.")
