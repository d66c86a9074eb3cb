"""The null for counts that keeps each node's total, and optionally the number of ties."""

from __future__ import annotations

import math
from collections.abc import Sequence, Set
from dataclasses import dataclass

import numpy as np

from nullmodels.errors import InputError
from nullmodels.graph import Graph
from nullmodels.kernels.starts.totals import Margins
from nullmodels.metrics.base import Metric
from nullmodels.metrics.costs import NS, Size
from nullmodels.nulls.contract import TOTALS, Constraint, Description, Terms
from nullmodels.nulls.walks.counts import NUMBER_OF_TIES, CountNull, CountWalk, independent_events, ties_held
from nullmodels.options import FLAG, Stage, option

_MOST_TIES = 5_000_000
_ASSUMES = "The null totals assumes that events are independent. Clumps of them reject it, with no structure at all."


@dataclass(frozen=True, kw_only=True)
class Totals(CountNull):
    """Counts in which each node has its observed total, and the ends of the single events are paired at random.

    A table's chance is in proportion to 1/∏w!, and no node meets itself. For a two-mode network this is Patefield's
    null. It is exact if events are independent. Events that come in clumps reject it, with no structure at all.

    Parameters
    ----------
    walk_length : float or "auto", optional
        Moves attempted for each tie, to the midpoint and from it. By default a pilot chooses it.
    ties : bool
        Keep the number of ties too.

    Raises
    ------
    InputError
        If an option is invalid; or in use, if the weights are not counts or were not kept, if the network is both
        directed and two-mode, or if the events could spread over millions of new ties.

    References
    ----------
    W. M. Patefield, An efficient method of generating random R × C tables with given row and column totals, Applied
    Statistics 30, 91–97 (1981).

    Examples
    --------
    >>> import nullmodels as nm
    >>> G = nm.read_network("karate", keep="weights")
    >>> H = next(nm.ensemble(G, nm.Totals(), keep="weights", seed=1))
    >>> dict(H.degree(weight="weight")) == dict(G.degree(weight="weight"))
    True
    """

    ties: bool = option(False, FLAG, "For totals: keep the number of ties too.", Stage.SAMPLING)

    name = "totals"
    help = "Keeps each node's total, and pairs the events at random. It needs counts as weights."

    def describe(self) -> Description:
        return Description(assumes=_ASSUMES)

    def constraints(self, kinds: Set[str]) -> tuple[Constraint, ...]:
        return (TOTALS, NUMBER_OF_TIES) if self.ties else (TOTALS,)

    def ties_on(self, graph: Graph) -> int:
        return graph.n_ties if self.ties else Margins.of(graph).most_ties

    def attempt_cost(self, size: Size) -> float:
        """Return roughly the seconds that one attempted move takes.

        Where most counts are 1, most moves cut ties and need a search to show that the graph is still connected.
        """
        return super().attempt_cost(size) + (0 if self.ties or not size.connected else 25 * NS * math.sqrt(size.nodes))

    def check(self, graph: Graph, metrics: Sequence[Metric], network: str) -> None:
        super().check(graph, metrics, network)
        if (ties := self.ties_on(graph)) > max(_MOST_TIES, 2 * graph.n_ties):
            raise InputError(
                f"The null totals would spread the events of {network} over as many as {ties:,} ties. Keep their "
                "number with its option ties (--ties), or use the null concentration."
            )

    def walk(self, graph: Graph, rng: np.random.Generator, connected: bool) -> tuple[CountWalk, Terms]:
        cells, targets = ties_held(graph) if self.ties else ([], [])
        and_ties = ", and the network its number of ties" if self.ties else ""
        method = (
            f"Each node kept its total{and_ties}. A table's chance was in "
            "proportion to 1/∏w!, as when the ends of independent events are paired at random."
        )
        return CountWalk(graph, independent_events(Margins.of(graph), connected), cells), Terms(method, targets)
