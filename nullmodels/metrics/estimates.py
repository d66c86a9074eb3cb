"""Estimates of path-based metrics from a sample of source nodes, for graphs on which exact values would take hours.

The observed graph and every null graph are measured in the same way, so the test stays exact. The sample depends on the
network's size and degrees, and never on the seed, the number of graphs or the clock.
"""

from __future__ import annotations

import math
from dataclasses import replace
from functools import partial

from nullmodels.errors import grouped, joined
from nullmodels.graph import Graph
from nullmodels.metrics import costs
from nullmodels.metrics.base import Metric

# A metric that costs more than `_DEAR` seconds per graph is estimated from a sample that costs up to `_SAMPLE`.
_DEAR, _SAMPLE = 2.0, 0.75
_FEWEST = 64


def affordable(metrics: list[Metric], graph: Graph, effort: float) -> list[Metric]:
    """Return the metrics, with each slow one replaced by an estimate of the same name.

    `effort` multiplies the time that a metric may take.
    """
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
    """Return the number of source nodes to estimate a metric from, or 0 if it should be computed exactly."""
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
