"""The null that keeps the wiring, and permutes the weights over it."""

from __future__ import annotations

from collections.abc import Set
from dataclasses import dataclass, replace

import numpy as np

from nullmodels.graph import Array, Graph
from nullmodels.kernels.graphs.adjacency import tie_of_slot
from nullmodels.kinds import Fit
from nullmodels.nulls.contract import TIES, WEIGHT_VALUES, Constraint, Direct, Null, Sampler, Terms


@dataclass(frozen=True, kw_only=True)
class Weights(Null):
    """The observed ties, with their weights in a uniform random order.

    It asks whether it matters which ties are the strong ones. A complete network needs no threshold for it.
    """

    name = "weights"
    fit = Fit(needs=("weights",))
    reads = "ties", "weights"
    changes = ("weights",)

    def constraints(self, kinds: Set[str]) -> tuple[Constraint, ...]:
        return TIES, WEIGHT_VALUES

    def is_sole(self, graph: Graph) -> bool:
        return bool(np.ptp(tie_weights(graph)) == 0)

    def sampler(self, graph: Graph, rng: np.random.Generator, *, connected: bool, observed: bool) -> Sampler:
        weights, ties = tie_weights(graph), tie_of_slot(graph)
        return Direct(
            lambda rng: replace(graph, weights=np.append(rng.permutation(weights), 0.0)[ties]),
            Terms("Each graph had the observed ties, with their weights permuted uniformly at random."),
        )


def tie_weights(graph: Graph) -> Array:
    weights = graph.ties()[2]
    assert weights is not None
    return weights
