"""The null that keeps the degrees alone."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from nullmodels.graph import Graph
from nullmodels.kinds import DIRECTED_OR_TWO_MODE, UNDIRECTED_ONE_MODE
from nullmodels.nulls.contract import Description, Sampler
from nullmodels.nulls.walks.arc_swaps import ArcSwaps
from nullmodels.nulls.walks.lengths import Length
from nullmodels.nulls.walks.swaps import SwapNull


@dataclass(frozen=True, kw_only=True)
class Degree(SwapNull):
    """Uniform random graphs with the same degrees: in and out if it is directed, and on both sides if it is two-mode.

    This is the configuration model, on simple graphs. For a two-mode network it is the fixed–fixed null.

    Parameters
    ----------
    walk_length : float or "auto", optional
        Swaps attempted for each edge, to :ref:`the midpoint <docs/method/samplers:walks from a midpoint>` and from it.
        By default 20, and more on dense or tiny networks. With ``"auto"``, a pilot chooses it.

    Raises
    ------
    InputError
        If an option is invalid; or in use, if the network is both directed and two-mode.

    Examples
    --------
    >>> import nullmodels as nm
    >>> G = nm.read_network("karate")
    >>> H = next(nm.ensemble(G, nm.Degree(), seed=1))
    >>> dict(H.degree) == dict(G.degree)
    True
    """

    name = "degree"
    help = "Keeps each node's degree: the configuration model."
    fit = DIRECTED_OR_TWO_MODE

    def describe(self) -> Description:
        return Description(is_baseline=True)

    def length_on(self, graph: Graph) -> Length:
        if _is_plain(graph):
            return super().length_on(graph)
        return self.walk_length or ArcSwaps(graph).length(self.sparse_length)

    def is_sole(self, graph: Graph) -> bool:
        return super().is_sole(graph) if _is_plain(graph) else ArcSwaps(graph).is_sole()

    def sampler(self, graph: Graph, rng: np.random.Generator, *, connected: bool, observed: bool) -> Sampler:
        if _is_plain(graph):
            return super().sampler(graph, rng, connected=connected, observed=observed)
        return ArcSwaps(graph, connected=connected).sampler(rng, self.length_on(graph))


def _is_plain(graph: Graph) -> bool:
    """Return whether the graph is undirected and one-mode."""
    return UNDIRECTED_ONE_MODE.takes(graph.kinds)
