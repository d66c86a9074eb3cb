"""A row of the paper's Table 1, and facts on the weights, directions, sides and attributes that were kept."""

from __future__ import annotations

import numpy as np

from nullmodels.graph import Graph
from nullmodels.kernels.graphs.connectivity import count_components
from nullmodels.kernels.measures.triangles import MEASURES, Census
from nullmodels.kernels.warmup import ensure_compiled
from nullmodels.metrics.base import finite

KIND_HEADS = {
    "arcs": "Arcs",
    "mutual_pairs": "Mutual pairs",
    "reciprocity": "Reciprocity",
    "first_side": "First side",
    "second_side": "Second side",
    "connectance": "Connectance",
    "total_weight": "Total weight",
    "min_weight": "Least",
    "median_weight": "Median",
    "max_weight": "Greatest",
    "attributes": "Attributes",
}
"""The facts that a description has only if their kind was kept, and their headings in a table."""


def describe_graph(graph: Graph) -> dict[str, int | float | None]:
    ensure_compiled()
    census, n = Census.of(graph), graph.n_nodes
    return {
        "nodes": n,
        "edges": graph.n_edges,
        "components": count_components(graph),
        "mean_degree": 2 * graph.n_edges / n if n else None,
        "mean_squared_degree": int((graph.degrees.astype(int) ** 2).sum()) / n if n else None,
        **{name: finite(census.measure(name)) for name in MEASURES},
        "triangles": int(census.measure("triangles")),
        **_describe_kinds(graph),
    }


def _describe_kinds(graph: Graph) -> dict[str, int | float | None]:
    facts: dict[str, int | float | None] = {}
    if graph.directed:
        mutual = graph.n_ties - graph.n_edges
        facts |= {"arcs": graph.n_ties, "mutual_pairs": mutual}
        facts["reciprocity"] = 2 * mutual / graph.n_ties if graph.n_ties else None
    if graph.sides is not None:
        second = int(graph.sides.sum())
        cells = second * (graph.n_nodes - second)
        facts |= {"first_side": graph.n_nodes - second, "second_side": second}
        facts["connectance"] = graph.n_edges / cells if cells else None
    if graph.weights is not None:
        weights = graph.tie_weights
        facts["total_weight"] = finite(float(weights.sum()))
        for name, summary in ("min", np.min), ("median", np.median), ("max", np.max):
            facts[f"{name}_weight"] = finite(float(summary(weights))) if len(weights) else None
    if graph.attributes:
        facts["attributes"] = len(graph.attributes)
    return facts
