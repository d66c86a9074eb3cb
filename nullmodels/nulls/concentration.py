"""The null for counts that also keeps how concentrated they are. It extends `totals` as clustering extends degrees."""

from __future__ import annotations

import math
from collections.abc import Set
from dataclasses import dataclass

import numpy as np

from nullmodels.graph import Graph
from nullmodels.kernels.starts.totals import Margins
from nullmodels.kernels.walks.count_walk import CLUMPING, CountChain
from nullmodels.kernels.walks.tilt import Tilt
from nullmodels.nulls.contract import TOTALS, Constraint, Description, Target, Terms
from nullmodels.nulls.walks.counts import NUMBER_OF_TIES, CountNull, CountWalk, independent_events, ties_held
from nullmodels.nulls.walks.held import cell_of
from nullmodels.options import FLAG, Stage, option

_CONCENTRATION = Constraint("concentration", "weights")
_CLUMPS = Constraint("concentration", "weights", implies=(_CONCENTRATION,), variant="clumps")
_CELL = 0.2  # The width of a cell, as a multiple of the excess per tie (see `_cell_of`).
# The second is multiplied by √ties, which is about how far an unconstrained sum strays.
_LEAST_SPREAD, _SPREAD = 2.0, 0.15
_ASSUMES = (
    "The null concentration is exact for one kind of clumping of events. Other kinds can give a z of 2 or 3 with no "
    "structure at all, and more in a large network."
)


@dataclass(frozen=True, kw_only=True)
class Concentration(CountNull):
    """Uniform random counts with the same totals, the same number of ties, and Σ log w! in the same narrow cell.

    That nearly fixes H2′, so it asks whether the counts form a pattern, given how concentrated they are. It is the
    exact conditional test for Conway–Maxwell–Poisson counts with extra zeros, whose variance grows as their mean.

    Parameters
    ----------
    walk_length : float or "auto", optional
        As for `Totals`.
    clumps : bool
        Also keep three sums that say where the concentration lies, as `explain` does. In field counts the variance
        grows faster than the mean, and without this they are often rejected with no structure at all.

    Raises
    ------
    InputError
        If an option is invalid; or in use, if the weights are not counts or were not kept, or if the network is both
        directed and two-mode.

    Examples
    --------
    >>> import nullmodels as nm
    >>> H = next(nm.ensemble("karate", nm.Concentration(clumps=True), keep="weights", seed=1))
    >>> H.number_of_edges(), H.size("weight")
    (78, 231.0)
    """

    clumps: bool = option(
        False, FLAG, "For concentration: allow for counts that come in clumps, as explain does.", Stage.SAMPLING
    )

    name = "concentration"
    help = "Keeps each node's total, the number of ties and how concentrated the counts are. It needs counts."
    shortest = 32

    def describe(self) -> Description:
        return Description(assumes=_ASSUMES)

    def constraints(self, kinds: Set[str]) -> tuple[Constraint, ...]:
        return TOTALS, NUMBER_OF_TIES, _CLUMPS if self.clumps else _CONCENTRATION

    def walk(self, graph: Graph, rng: np.random.Generator, connected: bool) -> tuple[CountWalk, Terms]:
        """Return the walk that holds the number of ties and Σ log w!, and the terms that describe it.

        With `clumps`, normal noise is added once to the `CLUMPING` sums, and the graphs are drawn conditionally on the
        noisy values. Under the null, the observed graph is such a draw too. If every sum had a cell, the walk would too
        seldom be in all of them at once.
        """
        margins, ties = Margins.of(graph), graph.n_ties
        law = independent_events(margins, connected)._replace(centres=np.zeros(3))
        sums, spread = CountChain(graph, rng, law, ties).sums, max(_LEAST_SPREAD, _SPREAD * math.sqrt(ties))
        value = float(sums[1])
        cell = _cell_of(value, margins.least_factorials(law.sending, law.receiving), ties)
        centres = rng.normal(sums[CLUMPING], spread) if self.clumps else np.zeros(0)
        law = law._replace(power=0.0, centres=centres, spread=spread, dispersion=max(1.0, cell.stride))
        cells, targets = ties_held(graph)
        targets.append(Target("Σ log w!", value, cell[:2], 2 * (cell.high - cell.low), fixes=("h2",)))
        method = (
            "Tables were sampled uniformly from those with each node's total, the number of ties, and Σ log w! in the "
            "observed table's cell of a fixed grid, which nearly fixes H2′."
        )
        if self.clumps:
            targets[-1].parameters = {"spread": round(spread, 1)}
            method += (
                " They were further conditioned on three sums over the ties, each blurred once by normal noise of sd "
                "{spread}: of log w, w log(1 + 1/μ) and log(1 + μ), where μ is the count that the totals lead one to "
                "expect."
            )
        return CountWalk(graph, law, [*cells, cell]), Terms(method, targets)


def _cell_of(value: float, least: float, ties: int) -> Tilt:
    """Return the cell that contains this value of Σ log w!, on a grid fixed by the totals and the number of ties.

    A move changes Σ log w! by about its excess over `least` per tie, so the cells widen in proportion to that excess.
    The excess is at least 1 even where the counts are as even as possible, and there the stride is a smaller part of
    it.
    """
    low, high = map(math.exp, cell_of(math.log(value - least), _CELL / ties, 1.0)[:2])
    excess = low / ties
    # The walls are widened if rounding has left the value outside them.
    walls = min(least + low, value), max(least + high, math.nextafter(value, math.inf))
    return Tilt(*walls, stride=excess * excess / (excess + 3))
