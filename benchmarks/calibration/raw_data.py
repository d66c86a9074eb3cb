"""Measure the false alarms and the power of `explain` on groups, on nodes in space and on tables of pairs.

`python -m benchmarks.calibration.raw_data [groups] [distance] [pairs]` prints the tables for docs/method/validation.md.
"""

from __future__ import annotations

import sys
import warnings
from collections.abc import Callable
from functools import partial

import joblib
import networkx as nx
import numpy as np
import pandas as pd

import nullmodels as nm
from benchmarks.calibration.wiring import REPLICATES, highest_rate
from benchmarks.common import show
from benchmarks.synthetic import raw_data

_OF_WIRING = ["transitivity", "sv_transitivity", "diameter", "assortativity", "modularity_compiled"]


def rates(test: Callable[[np.random.Generator, dict], nm.Result], count: int, n_jobs: int = -1) -> pd.DataFrame:
    """Return, for each null, the shares of data sets on which any metric was significant and the walk mixed."""

    def one(seed: int) -> pd.DataFrame:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", nm.NullModelsWarning)
            result = test(np.random.default_rng(seed), {"n": REPLICATES, "seed": seed, "n_jobs": 1})
        least = result.summary.groupby("null")["p_adjusted"].min()
        mixed = result.diagnostics.set_index("null")["mixing"] == "mixed"
        return pd.DataFrame({"rejected": least <= 0.05 + 1e-12, "mixed": mixed})

    return pd.concat(joblib.Parallel(n_jobs)(map(joblib.delayed(one), range(count)))).groupby(level=0).mean()


def _cell(found: pd.DataFrame, null: str, what: str = "rejected") -> str:
    return f"{found.loc[null, what]:.3f}" if null in found.index else ""


def _projected(make: Callable, within: str | None, rng: np.random.Generator, options: dict) -> nm.Result:
    return nm.explain(make(rng), project="columns", within=within, **options)


def groups() -> None:
    show([("Data", "Count", "`groups`", "Within days", "Mixed"), ("---",) * 5])
    flocks, papers = raw_data.flocks, raw_data.papers
    for words, make, within, count in [
        ("200 random flocks of 30 birds", flocks, None, 400),
        ("3,000 of 200", partial(flocks, birds=200, count=3_000), None, 100),
        ("200 of 30, with birds away on some of 10 days", partial(flocks, days=10), "day", 400),
        ("3,000 of 200, likewise on 50 days", partial(flocks, birds=200, count=3_000, days=50), "day", 60),
        ("250 random papers by 300 authors", papers, None, 200),
        ("2,500 by 3,000", partial(papers, authors=3_000, count=2_500), None, 60),
        ("200 flocks of 30, with modules 3× as often together", partial(flocks, modules=3), None, 100),
        ("The same, 6×", partial(flocks, modules=6), None, 100),
        ("The same, 6×, with birds away on some of 10 days", partial(flocks, modules=6, days=10), "day", 100),
        ("1,000 flocks of 30, 3×", partial(flocks, count=1_000, modules=3), None, 100),
        ("250 papers, with modules 10× as often together", partial(papers, modules=10), None, 100),
    ]:
        found = rates(partial(_projected, make, within), count)
        cells = [_cell(found, null) for null in ("groups", "groups (within=day)")]
        show([(words, str(count), *cells, f"{found['mixed'].min():.3f}")])


def _explained(make: Callable, rng: np.random.Generator, options: dict) -> nm.Result:
    return nm.explain(make(rng), distance=["x", "y"], **options)


def _two_sums(make: Callable, rng: np.random.Generator, options: dict) -> nm.Result:
    graph = make(rng)
    metrics = None if graph.is_directed() else _OF_WIRING
    return nm.compare(graph, nm.Distance(of=["x", "y"]), metrics=metrics, keep="all", correction="max-z", **options)


def distance() -> None:
    show([("Chance of a tie", "Nodes", "Count", "`degree`", "`distance`", "Mixed", "Without `profile`"), ("---",) * 7])
    kinds = ["exponential", "power law", "Gaussian", "half of those within a radius"]
    cases = [(decay, {}, 100) for decay in [*kinds, "within a radius"]]
    cases += [(decay, {"directed": True}, 60) for decay in kinds[:-1]] + [(kinds[-1], {"directed": True}, 360)]
    cases += [("exponential", {"modules": 2}, 40), ("exponential", {"modules": 4}, 40)]
    cases += [(decay, {"nodes": 1_000}, 30) for decay in kinds] + [(kinds[-1], {"nodes": 1_000, "directed": True}, 30)]
    for decay, more, count in cases:
        make = partial(raw_data.spatial, decay=decay, **more)
        ours, plain = (rates(partial(test, make), count) for test in (_explained, _two_sums))
        words = decay + ", directed" * ("directed" in more) + f", modules {more.get('modules')}×" * ("modules" in more)
        cells = (
            _cell(ours, "degree"),
            _cell(ours, "distance"),
            _cell(ours, "distance", "mixed"),
            _cell(plain, "distance"),
        )
        show([(words, f"{more.get('nodes', 100):,}", str(count), *cells)])


def _mantel(nodes: int, favour: float, rng: np.random.Generator, options: dict) -> nm.Result:
    """Test the correlation of ties with kinship, in a network with families of five and uneven degrees.

    Kin are `favour` times as likely to be tied. The kinship of the least active tenth of the nodes is unknown.
    """
    family, activity = rng.permutation(nodes) // 5, rng.lognormal(0, 0.7, nodes)
    kin = 0.5 * (family[:, None] == family)
    odds = np.outer(activity, activity) * np.where(kin, favour, 1)
    graph = nx.from_numpy_array(np.triu(rng.random(odds.shape) < 6 * nodes * odds / odds.sum(), 1), edge_attr=None)
    known = np.flatnonzero(activity > np.quantile(activity, 0.1))
    table = pd.DataFrame(kin[np.ix_(known, known)], known, known)
    return nm.explain(graph, pairs={"kin": table}, metrics=["correlation=kin"], **options)


def pairs() -> None:
    show([("Kin are tied", "Nodes", "Count", "`labels`"), ("---",) * 4])
    for nodes, favour, count in (40, 1, 1_000), (1_000, 1, 200), (40, 3, 100):
        found = rates(partial(_mantel, nodes, favour), count)
        show([(f"{favour}× as often", f"{nodes:,}", f"{count:,}", _cell(found, "labels"))])


if __name__ == "__main__":
    for part in sys.argv[1:] or ["groups", "distance", "pairs"]:
        {"groups": groups, "distance": distance, "pairs": pairs}[part]()
        print()
    limits = (f"{highest_rate(count, 0.05):.3f} over {count:,}" for count in (30, 60, 100, 200, 400, 1_000))
    print(f"In 97.5% of studies, a valid test stays at or below {', '.join(limits)}.")
