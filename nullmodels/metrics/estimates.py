"""Metrics of paths from a sample of sources, where searching from every node of every null graph would take hours.

The observed graph and every null graph are measured in the same way, so the test stays exact. Only the network's size
decides the sample: never the seed, the number of graphs or the clock.
"""

from __future__ import annotations

import math
from dataclasses import replace
from functools import partial

from nullmodels.graph import Graph
from nullmodels.metrics import costs
from nullmodels.metrics.subject import Metric

_DEAR, _SAMPLE = 2.0, 0.75  # seconds a graph, by its cost: above the first, a sample gets at most the second
_FEWEST = 64


def affordable(metric: Metric, graph: Graph, effort: float) -> Metric:
    """The metric itself, or an estimate of it under the same name. `effort` multiplies what may be spent."""
    size, searches = costs.Size.of(graph), metric.searches
    if searches is None or metric.cost(size) <= _DEAR * effort:
        return metric
    sources = max(_FEWEST, 2 ** math.floor(math.log2(size.nodes * _SAMPLE * effort / searches(size))))
    if sources >= size.nodes:
        return metric
    how = f"estimated from the paths that start at a random {sources:,} of the {size.nodes:,} nodes, the same"
    if metric.cost is costs.diameter:
        how = f"a lower bound, from searches that start at about {sources:,} of the {size.nodes:,} nodes, as"
    note = (
        f"{metric.label} is {how} in the network and in every null graph. The test is still valid. More effort "
        "(--effort) takes more nodes, and compare takes all."
    )
    return replace(
        metric,
        sources=sources,
        compute=partial(metric.compute, sources=sources),  # type: ignore[call-arg]
        denominator=metric.denominator and partial(metric.denominator, sources=sources),  # type: ignore[call-arg]
        cost=lambda size: searches(size) * sources / size.nodes,
        method=f"{metric.method} Where a network's notes say so, {metric.symbol} is from a sample of sources instead.",
        note=lambda graph: note,
    )
