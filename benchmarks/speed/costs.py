"""Compare forecasts of the time left with the clock, and estimates from sampled source nodes with exact values.

`python -m benchmarks.speed.costs` prints the measured time of each metric and null divided by its declared cost, which
helps to fit those costs again.
"""

from __future__ import annotations

import threading
import warnings
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from timeit import repeat
from unittest import mock

import networkx as nx
import numpy as np

import nullmodels as nm
from benchmarks.common import DATA, Row, largest_component, show
from benchmarks.synthetic.random_graphs import large_weighted, tested_graph
from nullmodels.graph import Graph
from nullmodels.kernels.graphs.adjacency import with_weights
from nullmodels.metrics import METRICS, paths
from nullmodels.metrics.base import MeasuredGraph, Metric
from nullmodels.metrics.costs import Size
from nullmodels.nulls import NULLS, ready_for
from nullmodels.nulls.contract import WalkingNull
from nullmodels.sampling.costs import Costs
from nullmodels.sampling.forecast import Forecast
from nullmodels.sampling.runner import TaskRunner
from nullmodels.sampling.tasks import Job, Task
from nullmodels.settings import Settings
from nullmodels.study.running import execution


def rows() -> Iterator[Row]:
    warnings.simplefilter("ignore", nm.NullModelsWarning)
    study = {str(k): nx.powerlaw_cluster_graph(60 + 10 * k, 3, 0.6, seed=k) for k in range(20)}
    runs = {
        "`explain` on jazz": partial(nm.explain, "jazz"),
        "`explain` on astro-ph": partial(nm.explain, "astro-ph"),
        "Weighted efficiency on 30,000 nodes": partial(nm.explain, large_weighted(), metrics="weighted_efficiency"),
        "`explain` on Florida Bay, with weights": partial(nm.explain, DATA / "kinds" / "florida_bay_wet.csv"),
        "`explain` on 20 networks": partial(nm.explain, study),
        "A user's function, under two nulls": partial(
            nm.compare, "us-air", ["degree", "clustered"], metrics=nx.average_shortest_path_length, n=199
        ),
    }
    for name, run in runs.items():
        yield f"Time left: {name}", "The clock", _forecasts(partial(run, seed=1))
    large = largest_component(nx.gnm_random_graph(5_000, 15_000, seed=1))
    weighted = with_weights(large, np.random.default_rng(1).lognormal(size=large.n_edges))
    for name, graph in {"Enron": largest_component("Enron"), "5,000 nodes with log-normal weights": weighted}.items():
        yield f"Efficiency of {name}, from a sample of sources", "The exact value", _error(graph)


def _forecasts(run: Callable[[], object]) -> str:
    """Describe how the progress bar's forecasts compare with the true time left, from 10% to 90% of a run."""
    made, seen, over = [], [], threading.Event()

    def watch() -> None:
        while not over.wait(0.25):
            seen.extend((each.elapsed, each.seconds_left(), each.is_at_most) for each in made)

    threading.Thread(target=watch).start()
    with mock.patch.object(execution, "Forecast", lambda cores: made.append(Forecast(cores)) or made[0]):
        run()
    whole = made[0].elapsed
    over.set()
    middle = [(left / (whole - at), bound) for at, left, bound in seen if 0.1 * whole <= at <= 0.9 * whole]
    ratios, bounds = ([ratio for ratio, bound in middle if bound == wanted] for wanted in (False, True))
    before = f"; before that, shown as “at most”, {min(bounds):.1f} to {max(bounds):.1f}×" if bounds else ""
    return f"{min(ratios):.1f} to {max(ratios):.1f}× the true time left, in a run of {whole:.0f} s{before}"


def _error(graph: Graph) -> str:
    """Describe the error of efficiency when it is estimated from a sample of source nodes.

    The sample is chosen by the nodes' numbers, so the error is averaged over 20 orders of the nodes.
    """
    efficiency, rng = partial(paths.efficiency, weighted=graph.weights is not None), np.random.default_rng(1)
    exact, (u, v, weights) = efficiency(MeasuredGraph(graph)), graph.ties()
    orders = map(rng.permutation, [graph.n_nodes] * 20)
    others = [MeasuredGraph(graph.with_ties(order[u], order[v], weights)) for order in orders]
    errors = {k: np.sqrt(np.mean([(efficiency(each, k) / exact - 1) ** 2 for each in others])) for k in (64, 512)}
    return "Off by " + " and ".join(f"{error:.1%} from {k}" for k, error in errors.items()) + " (rms)"


def fits() -> None:
    """Print the measured time of each metric and null divided by its declared cost."""
    sizes = 2_000, 10_000
    show([("Time over cost", *(f"{edges:,} edges" for edges in sizes)), ("---",) * 3])
    kinds = {kind: [_counted(kind, edges) for edges in sizes] for kind in ("weights", "directions", "sides")}
    for metric in METRICS.values():
        if graphs := next((own for own in kinds.values() if metric.fit.takes(own[0].kinds)), None):
            show([(metric.name, *(f"{_metric_ratio(metric, graph):.1f}" for graph in graphs))])
    for kind, graphs in kinds.items():
        for name in ready_for(graphs[0].kinds):
            show([(f"{name}, with {kind}", *(f"{_null_ratio(name, graph):.1f}" for graph in graphs))])


def _counted(kind: str, edges: int) -> Graph:
    graph = tested_graph(kind, edges)
    return graph if graph.weights is None else replace(graph, weights=np.ceil(graph.weights))


def _metric_ratio(metric: Metric, graph: Graph) -> float:
    times = repeat(lambda: metric.compute(MeasuredGraph(graph), np.random.default_rng(1)), repeat=2, number=1)
    return min(times) / metric.cost(Size.of(graph))


def _null_ratio(name: str, graph: Graph) -> float:
    length = 16 if issubclass(NULLS[name], WalkingNull) else 0
    null = NULLS[name](walk_length=length) if length else NULLS[name]()
    job = Job(graph, null, [METRICS["assortativity"]], Settings(seed=1))
    advice = [each for task in job.pilots() if (each := TaskRunner(job).perform(task).advice)]
    times = repeat(partial(TaskRunner(replace(job, advice=advice)).perform, Task("replicate", 200)), repeat=2, number=1)
    return min(times) / Costs(job).of("replicate", length)


if __name__ == "__main__":
    fits()
