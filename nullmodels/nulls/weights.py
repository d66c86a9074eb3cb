"""The null that keeps the wiring, and permutes the weights over it."""

from __future__ import annotations

import itertools
from collections.abc import Sequence, Set
from dataclasses import dataclass, replace

import numpy as np

from nullmodels.graph import Graph
from nullmodels.kernels.graphs.adjacency import tie_of_slot
from nullmodels.kinds import Fit
from nullmodels.messages import Message
from nullmodels.metrics.base import MeasuredGraph
from nullmodels.nulls.contract import TIES, WEIGHT_VALUES, Constraint, Details, Direct, Sampler, SelfCheckingNull, Terms

UNEVEN_TOTALS = "uneven totals"
_SHUFFLES, _UNEVEN = 19, 3.0


@dataclass(frozen=True, kw_only=True)
class Weights(SelfCheckingNull):
    """The observed ties, with their weights in a uniform random order.

    It asks whether it matters which ties are the strong ones. A complete network needs no threshold for it.
    Busy and quiet nodes are enough to reject it. `Concentration` and `Gravity` allow for them.

    Raises
    ------
    InputError
        In use, if weights were not kept.

    Examples
    --------
    >>> import nullmodels as nm
    >>> G = nm.read_network([("a", "b", 1), ("b", "c", 5), ("c", "d", 9)], keep="weights")
    >>> H = next(nm.ensemble(G, nm.Weights(), keep="weights", seed=1))
    >>> sorted(H[u][v]["weight"] for u, v in G.edges)
    [1.0, 5.0, 9.0]
    """

    name = "weights"
    help = "Keeps the ties, and shuffles the weights over them. It needs weights."
    fit = Fit(needs=("weights",))
    reads = "ties", "weights"
    changes = ("weights",)

    def constraints(self, kinds: Set[str]) -> tuple[Constraint, ...]:
        return TIES, WEIGHT_VALUES

    def is_sole(self, graph: Graph) -> bool:
        return bool(np.ptp(graph.tie_weights) == 0)

    def sampler(self, graph: Graph, rng: np.random.Generator, *, connected: bool, observed: bool) -> Sampler:
        weights, ties = graph.tie_weights, tie_of_slot(graph)
        return Direct(
            lambda rng: replace(graph, weights=np.append(rng.permutation(weights), 0.0)[ties]),
            Terms("Each graph had the observed ties, with their weights permuted uniformly at random."),
        )

    def probe(self, measured: MeasuredGraph) -> Details:
        """Return the z-score of the spread among the nodes' mean log weights, relative to a few shuffles."""
        ends, logs = np.concatenate(measured.graph.tie_ends()), np.log(measured.graph.tie_weights)
        degrees, rng = np.maximum(np.bincount(ends), 1), np.random.default_rng(0)
        orders = itertools.chain([logs], (rng.permutation(logs) for _ in range(_SHUFFLES)))
        own, *others = ((np.bincount(ends, np.tile(each - logs.mean(), 2)) ** 2 / degrees).sum() for each in orders)
        return {"unevenness": float((own - np.mean(others)) / (np.std(others, ddof=1) + 1e-9))}

    def review(self, terms: Terms, observed: Details, graphs: Sequence[Details]) -> list[Message]:
        text = (
            "The nodes' totals differ far more than shuffled weights give. That alone rejects this null, often on the "
            "wrong side. To keep the totals, use the null concentration for counts, or gravity for other weights."
        )
        return [Message.warning(text, UNEVEN_TOTALS)] if observed.get("unevenness", 0) > _UNEVEN else []
