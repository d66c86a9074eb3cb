"""Metrics of paths from a sample of sources, where searching from every node of every null graph would take hours.

The observed graph and every null graph are measured in the same way, so the test stays exact. The network's size and
degrees decide the sample: never the seed, the number of graphs or the clock.
"""

from __future__ import annotations

import math
from dataclasses import replace
from functools import partial

from nullmodels.errors import grouped, joined
from nullmodels.graph import Graph
from nullmodels.metrics import costs
from nullmodels.metrics.base import Metric

_DEAR, _SAMPLE = 2.0, 0.75  # seconds a graph, by its cost: above the first, a sample gets at most the second
_FEWEST = 64


def affordable(metrics: list[Metric], graph: Graph, effort: float) -> list[Metric]:
    """Each metric itself, or an estimate of it under the same name. `effort` multiplies what may be spent."""
    size = costs.Size.of(graph)
    counts = [_sources(metric, size, effort) for metric in metrics]
    sampled = grouped((count, metric.name) for metric, count in zip(metrics, counts, strict=True) if count)
    parts = [f"{joined(names)} from {count:,} of them" for count, names in sampled.items()]
    bound = " The diameter is thus a lower bound." if any("diameter" in names for names in sampled.values()) else ""
    note = (
        f"To save time, paths were searched from only some of the {size.nodes:,} nodes, in the network and in every "
        f"null graph alike: {'; '.join(parts)}.{bound} The values are estimates, and p is still valid. More effort "
        "(--effort) takes more nodes, and compare takes all."
    )
    return [_estimate(metric, count, note) if count else metric for metric, count in zip(metrics, counts, strict=True)]


def _sources(metric: Metric, size: costs.Size, effort: float) -> int:
    """0 for all."""
    if metric.searches is None or metric.cost(size) <= _DEAR * effort:
        return 0
    sources = max(_FEWEST, 2 ** math.floor(math.log2(size.nodes * _SAMPLE * effort / metric.searches(size))))
    return sources if sources < size.nodes else 0


def _estimate(metric: Metric, sources: int, note: str) -> Metric:
    searches = metric.searches
    assert searches
    return replace(
        metric,
        sources=sources,
        compute=partial(metric.compute, sources=sources),  # type: ignore[call-arg]
        denominator=metric.denominator and partial(metric.denominator, sources=sources),  # type: ignore[call-arg]
        cost=lambda size: searches(size) * sources / size.nodes,
        note=lambda graph: note,
    )
