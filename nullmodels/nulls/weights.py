"""The null that keeps the wiring, and permutes the weights over it."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from nullmodels.graph import Array, Graph
from nullmodels.kernels.graphs.adjacency import tie_of_slot
from nullmodels.kinds import Fit
from nullmodels.metrics.subject import Metric
from nullmodels.nulls.contract.null import Draw, Null, Sampler, Terms


@dataclass(frozen=True, kw_only=True)
class Weights(Null):
    """The observed ties, with their weights in a uniform random order.

    It asks whether it matters which ties are the strong ones. A complete network needs no threshold for it.
    """

    name = "weights"
    rung = 6
    keeps = "ties and weight values"
    fit = Fit(needs=("weights",))
    rewires = False

    def holds(self, metric: Metric) -> bool:
        return "weights" not in metric.fit.needs

    def is_sole(self, graph: Graph) -> bool:
        return bool(np.ptp(tie_weights(graph)) == 0)

    def sampler(self, graph: Graph, rng: np.random.Generator, *, connected: bool, observed: bool) -> Sampler:
        return _Dealer(graph)


class _Dealer(Sampler):
    terms = Terms("Each graph had the observed ties, with their weights permuted uniformly at random.")

    def __init__(self, graph: Graph) -> None:
        self.graph, self.weights, self.ties = graph, tie_weights(graph), tie_of_slot(graph)

    def draw(self, rng: np.random.Generator) -> Draw:
        return Draw(replace(self.graph, weights=np.append(rng.permutation(self.weights), 0.0)[self.ties]))


def tie_weights(graph: Graph) -> Array:
    weights = graph.ties()[2]
    assert weights is not None
    return weights
