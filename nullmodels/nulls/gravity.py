"""The null for continuous weights, which keeps the ties and each node's level of weight and shuffles the residuals."""

from __future__ import annotations

from collections.abc import Sequence, Set
from dataclasses import dataclass, replace

import numpy as np

from nullmodels.errors import InputError
from nullmodels.graph import Array, Graph
from nullmodels.kernels.graphs.adjacency import tie_of_slot
from nullmodels.kernels.measures.levels import residuals
from nullmodels.kinds import Fit
from nullmodels.messages import Message
from nullmodels.metrics import METRICS
from nullmodels.metrics.base import MeasuredGraph, Metric
from nullmodels.metrics.costs import NS
from nullmodels.nulls.contract import TIES, Constraint, Description, Details, Direct, Sampler, SelfCheckingNull, Terms

_MATCHINGS = 4
_ROUNDING = 1e-7  # A smaller residual than this is taken to be rounding error.
_TRIES = 50
_SMALL_COUNT = 10
_ASSUMES = (
    "p under gravity is approximate. It assumes that the noise in log w is independent, and alike on every tie. Noise "
    "that is skewed, or cut off at a threshold, can reject it with no structure at all."
)


@dataclass(frozen=True, kw_only=True)
class Gravity(SelfCheckingNull):
    """The observed ties, with weights that are the product of their ends' levels and of shuffled noise.

    log w = aᵢ + aⱼ is fitted by least squares, with a level for sending and one for receiving if the network is
    directed. The residuals are permuted, so each node keeps the geometric mean of its weights. p is approximate. It
    assumes that the noise in log w is independent, and alike on every tie. Small counts break that: use `Totals`.

    Raises
    ------
    InputError
        In use, if weights were not kept, or if the metric ``h2`` is asked of whole numbers.

    Examples
    --------
    >>> import numpy as np
    >>> import nullmodels as nm
    >>> flows = np.random.default_rng(1).lognormal(size=(6, 8))
    >>> result = nm.compare(flows, nm.Gravity(), keep="all", metrics=["weighted_modularity"], n=19, seed=1)
    >>> result.diagnostics["edges_kept"].tolist()
    [1.0]
    """

    name = "gravity"
    help = "Keeps the ties and each node's level of weight, and shuffles the rest. It needs weights."
    tie_cost = 400 * NS
    fit = Fit(needs=("weights",))
    reads = "ties", "weights"
    changes = ("weights",)
    kernels = ("gravity",)

    def describe(self) -> Description:
        return Description(assumes=_ASSUMES)

    def constraints(self, kinds: Set[str]) -> tuple[Constraint, ...]:
        return TIES, Constraint("nodes' levels of weight", "weights")

    def check(self, graph: Graph, metrics: Sequence[Metric], network: str) -> None:
        if graph.has_whole_weights and METRICS["h2"] in metrics:
            raise InputError(
                f"The weights of {network} are whole numbers and those of the null gravity are not, so their H2′ would "
                "have other bounds. Take them as counts and test it against totals, or leave out h2."
            )

    def is_sole(self, graph: Graph) -> bool:
        return _is_rounding(residuals(*graph.tie_ends(), np.log(graph.tie_weights)))

    def sampler(self, graph: Graph, rng: np.random.Generator, *, connected: bool, observed: bool) -> Sampler:
        ends, logs, ties = graph.tie_ends(), np.log(graph.tie_weights), tie_of_slot(graph)
        # The limits keep the weights from overflowing.
        noise, limits = residuals(*ends, logs), (-740, min(709, logs.max() + 200))

        def make(rng: np.random.Generator) -> Graph:
            weights = np.exp((logs - noise + _shuffled(ends, noise, rng)).clip(*limits))
            return replace(graph, weights=np.append(weights, 0.0)[ties])

        method = (
            "Each graph had the observed ties. Log weights were fitted as the sum of a level for each end, by least "
            "squares. The residuals were permuted and fitted again, then matched by rank to the observed ones and "
            f"fitted again {_MATCHINGS} times, and scaled to their old sum of squares."
        )
        return Direct((lambda rng: graph) if _is_rounding(noise) else make, Terms(method))

    def probe(self, measured: MeasuredGraph) -> Details:
        graph = measured.graph
        return {"small_counts": float(graph.has_whole_weights and np.median(graph.tie_weights) < _SMALL_COUNT)}

    def review(self, terms: Terms, observed: Details, graphs: Sequence[Details]) -> list[Message]:
        text = (
            "The weights are small whole numbers, whose noise is not alike on every tie, so gravity may be rejected "
            "with no structure at all. If they count events, take them as counts and test them against concentration."
        )
        return [Message.warning(text, "small counts")] if observed["small_counts"] else []


def _is_rounding(noise: Array) -> bool:
    return bool(np.abs(noise).max() < _ROUNDING)


def _shuffled(ends: tuple[Array, Array], noise: Array, rng: np.random.Generator) -> Array:
    """Return a permutation of the residuals, refitted so that it leaves each node's level unchanged.

    Each fit makes the residuals more nearly normal. Matching them by rank to the observed ones restores their
    distribution, which matters if the noise is skewed.
    """
    rising, size = np.sort(noise), np.square(noise).sum()
    for _ in range(_TRIES):  # With only a few ties, the levels may absorb a permutation entirely.
        drawn = residuals(*ends, rng.permutation(noise))
        if np.square(drawn).sum() > 1e-12 * size:
            for _ in range(_MATCHINGS):
                drawn[np.argsort(drawn)] = rising
                drawn = residuals(*ends, drawn)
            return drawn * np.sqrt(size / np.square(drawn).sum())
    return noise
