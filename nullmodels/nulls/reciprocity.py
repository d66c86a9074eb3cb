"""The null that keeps each node's arcs in, arcs out and mutual ties."""

from __future__ import annotations

from collections.abc import Set
from dataclasses import dataclass

import numpy as np

from nullmodels.graph import Graph
from nullmodels.kinds import Fit
from nullmodels.nulls.contract import Constraint, Sampler, degrees
from nullmodels.nulls.walks.arc_swaps import ArcSwaps
from nullmodels.nulls.walks.swaps import SwapNull


@dataclass(frozen=True, kw_only=True)
class Reciprocity(SwapNull):
    """Uniform random directed graphs in which each node has the same in-degree, out-degree and number of mutual ties.

    It is the usual null for triads and motifs, many of which follow from mutual ties alone.

    Parameters
    ----------
    walk_length : float or "auto", optional
        As for `Degree`.

    Raises
    ------
    InputError
        If an option is invalid; or in use, if directions were not kept, or sides were.

    Examples
    --------
    >>> import networkx as nx
    >>> import nullmodels as nm
    >>> G = nx.gnm_random_graph(20, 100, seed=1, directed=True)
    >>> H = next(nm.ensemble(G, nm.Reciprocity(), keep="directions", seed=1))
    >>> nx.reciprocity(H) == nx.reciprocity(G)
    True
    """

    name = "reciprocity"
    help = "Keeps each node's arcs in, arcs out and mutual ties. It needs directions."
    fit = Fit(needs=("directions",), refuses=("sides",))
    kernels = ("reciprocity",)

    def constraints(self, kinds: Set[str]) -> tuple[Constraint, ...]:
        return degrees(kinds), Constraint("mutual ties", fixes=("reciprocity",))

    def is_sole(self, graph: Graph) -> bool:
        return ArcSwaps(graph, apart=True).is_sole()

    def sampler(self, graph: Graph, rng: np.random.Generator, *, connected: bool, observed: bool) -> Sampler:
        return ArcSwaps(graph, connected=connected, apart=True).sampler(rng, self.length_on(graph))
