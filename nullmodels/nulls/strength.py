"""The null that keeps the degrees and approximates each node's strength. It optimises instead of sampling."""

from __future__ import annotations

from collections.abc import Sequence, Set
from dataclasses import dataclass, replace

import numpy as np

from nullmodels.citations import Citation
from nullmodels.graph import Array, Graph
from nullmodels.kernels.graphs.adjacency import with_weights
from nullmodels.kernels.walks.anneal import STAGES, anneal
from nullmodels.kinds import DIRECTED_OR_TWO_MODE
from nullmodels.messages import Message
from nullmodels.metrics.costs import NS
from nullmodels.nulls.contract import (
    Constraint,
    Description,
    Details,
    Direct,
    Sampler,
    SelfCheckingNull,
    Terms,
    WeightArrangingNull,
    degrees,
)
from nullmodels.nulls.degree import Degree

_POOR_MATCH = 0.05  # The match is poor if the errors add up to more than this share of the total strength.
_MILISAV = Citation(
    "milisav2025",
    "F. Milisav and V. Bazinet and R. F. Betzel and B. Misic",
    "A simulated annealing algorithm for randomizing weighted networks",
    2025,
    "Nature Computational Science",
    "5",
    "48–64",
    "10.1038/s43588-024-00735-z",
)


@dataclass(frozen=True, kw_only=True)
class Strength(Degree, WeightArrangingNull, SelfCheckingNull):
    """Graphs of `Degree`, with the observed weights arranged so that each node's strength is near its own.

    A node's strength is the sum of its ties' weights: in and out apart, if the network is directed. The weights are
    arranged by simulated annealing, so p is relative to that generator. The report gives the worst node's error.

    Parameters
    ----------
    walk_length : float or "auto", optional
        As for `Degree`.

    Raises
    ------
    InputError
        If an option is invalid; or in use, if weights were not kept, or both directions and sides were.

    References
    ----------
    F. Milisav, V. Bazinet, R. F. Betzel and B. Misic, A simulated annealing algorithm for randomizing weighted
    networks, Nature Computational Science 5, 48–64 (2025).

    Examples
    --------
    >>> import nullmodels as nm
    >>> H = next(nm.ensemble("karate", nm.Strength(), keep="weights", seed=1))
    >>> H.size("weight"), H.graph["total_strength_error"] < 0.2
    (231.0, True)
    """

    name = "strength"
    help = "Keeps the degrees, and brings each node's strength near its own. It needs weights."
    tie_cost = 3_000 * NS
    fit = replace(DIRECTED_OR_TWO_MODE, needs=("weights",))
    kernels = ("strength",)
    valid = False
    arranging = (
        "The observed weights were then dealt over each graph's ties, and exchanged by simulated annealing in "
        f"{STAGES} stages to minimise the sum of squared errors in the nodes' strengths (after Milisav et al. 2025)."
    )

    def describe(self) -> Description:
        return Description(citations=(_MILISAV,))

    def constraints(self, kinds: Set[str]) -> tuple[Constraint, ...]:
        return degrees(kinds), Constraint("strengths", "weights")

    def sampler(self, graph: Graph, rng: np.random.Generator, *, connected: bool, observed: bool) -> Sampler:
        if self.is_sole(graph):
            method = "No other wiring has the observed degrees, so each graph had the observed ties."
            return Direct(lambda rng: graph, Terms(method))
        return super().sampler(graph, rng, connected=connected, observed=observed)

    def arrange(self, rewired: Graph, observed: Graph, weights: Array, rng: np.random.Generator) -> Graph:
        wanted = strengths(observed, weights.max())
        return with_weights(rewired, anneal(*rewired.tie_ends(), rng.permutation(weights), wanted, rng))

    def errors(self, graph: Graph, observed: Graph) -> Details:
        scale = observed.tie_weights.max()
        wanted = strengths(observed, scale)
        errors, tied = np.abs(strengths(graph, scale) - wanted), wanted > np.finfo(float).tiny * len(wanted)
        return {
            "worst_strength_error": float((errors[tied] / wanted[tied]).max()),
            "total_strength_error": float(errors.sum() / wanted.sum()),
        }

    def review(self, terms: Terms, observed: Details, graphs: Sequence[Details]) -> list[Message]:
        worst, total = ([each[f"{name}_strength_error"] for each in graphs] for name in ("worst", "total"))
        note = (
            f"The worst node's strength was off by {_percent(np.median(worst))} in the median null graph, and by "
            f"{_percent(max(worst))} at most. All nodes' errors came to {_percent(np.median(total))} of their strength."
        )
        warning = (
            "The strengths were matched poorly. A few ties carry so much of the weight that they fit nowhere else, so "
            "a difference in strengths may explain the other differences. Take logarithms or ranks of the weights, or "
            "use the null weights."
        )
        if np.median(total) > _POOR_MATCH:
            return [Message(note), Message.warning(warning, "poor strengths")]
        return [Message(note)]


def strengths(graph: Graph, scale: float = 1.0) -> Array:
    """Return each node's strength in units of `scale`. For a directed graph, out-strengths precede in-strengths."""
    weights, size = graph.tie_weights / scale, graph.n_nodes * (2 if graph.directed else 1)
    return np.bincount(np.concatenate(graph.tie_ends()), np.tile(weights, 2), size)


def _percent(share: float | np.floating) -> str:
    if share < 5e-5:
        return "less than 0.01%"
    return f"{100 * share:.2g}%" if share < 0.995 else f"{share:,.0%}"
