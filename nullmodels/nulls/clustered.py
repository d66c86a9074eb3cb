"""The null of Bansal, Khandelwal and Meyers, which shuffles a graph and then closes triangles up to a target."""

from __future__ import annotations

import math
from collections.abc import Set
from dataclasses import dataclass

import numpy as np

from nullmodels.errors import InputError, check_number
from nullmodels.graph import Array, Graph
from nullmodels.kernels.measures.triangles import SYMBOLS, Census
from nullmodels.kernels.starts.degrees import draw_directly, is_sole, is_tree_or_ring, realise
from nullmodels.kernels.walks.chain import Chain
from nullmodels.kernels.walks.climb import BY_MEASURE, BY_TRIANGLES, Goal, first_row
from nullmodels.kernels.walks.swaps import walk
from nullmodels.metrics.costs import NS
from nullmodels.nulls.clustering.measures import (
    SHARED,
    ClusteringNull,
    Measure,
    Rho,
    check_rho_is_used,
    clustering,
    measure_option,
    rho_option,
)
from nullmodels.nulls.clustering.search import seek
from nullmodels.nulls.contract import DEGREES, Constraint, Description, Draw, Sampler, Terms, WalkingNull
from nullmodels.nulls.walks.lengths import default_length, walk_length_option
from nullmodels.nulls.walks.swaps import DRAWN_DIRECTLY
from nullmodels.options import FLAG, Stage, one_of, option, real_numbers

_RULES = {"measure": BY_MEASURE, "triangles": BY_TRIANGLES}
_SHARES = tuple(name for name in SYMBOLS if name not in ("triangles", SHARED))  # these measures are at most 1
_SHUFFLE_LENGTH = 10
RESOLUTION = 0.001
_LOOSE = 0.01  # A wider tolerance than this no longer counts as keeping the clustering.
_EVENTS = {
    "descended": "In all, {graphs} started above the target and came down by swaps that break triangles, which are "
    "no part of the published algorithm.",
    "annealed": "On {graphs} the strict climb stalled, and went on by also accepting a setback of k triangles with "
    "probability exp(−2k), or at other rates if it stalled again.",
}
_CAVEAT = (
    "p-values under the null clustered are relative to the generator of Bansal, Khandelwal and Meyers, whose greedy "
    "climb does not sample its graphs uniformly. The null clustered-uniform gives a valid test."
)


@dataclass(frozen=True, kw_only=True)
class Clustered(ClusteringNull, WalkingNull):
    """Random graphs with the same degrees and clustering, by Bansal, Khandelwal and Meyers' algorithm.

    The climb does not sample such graphs uniformly, so a p-value is relative to this generator.
    `ClusteredUniform` gives one that is valid.

    Parameters
    ----------
    target : float, optional
        The clustering to reach. By default, the network's own.
    measure : str
        ``"sv_transitivity"`` (T~), ``"sv_clustering"`` (C~), ``"transitivity"`` (T), ``"clustering"`` (C),
        ``"triangles"`` or ``"shared_partners"``. See the
        :ref:`definitions <docs/reference/metrics:measures of clustering>`.
    tolerance : float, optional
        A graph is done when it is nearer the target than this. By default, 0.001 or one triangle's worth counts as
        meeting the target, and the climb goes on from there to the nearest triangle if it can.
    accept : {"measure", "triangles"}
        Judge a move by the measure, as the paper's pseudocode does, or by triangles, as its Markov chain does.
    upward_only : bool
        As in the paper: never break triangles to come down, and accept no setback when the climb stalls.
    shuffle : bool
        If false, take the network itself to the ``target``.
    walk_length : float, optional
        Swaps attempted for each edge in the shuffle. By default 10, and more on dense or tiny networks.
    rho : float or "auto"
        For shared partners: an edge in t triangles counts 1 + ρ + … + ρ^(t−1). The default of 0.5 suits sparse
        networks; ``"auto"`` raises it on dense ones.

    Raises
    ------
    InputError
        If an option is invalid; or in use, if the network is directed or two-mode, or is only degrees and there is
        no ``target``.

    Examples
    --------
    >>> import nullmodels as nm
    >>> H = next(nm.ensemble([4] * 100, nm.Clustered(target=0.3, measure="transitivity"), seed=1))
    >>> round(nm.describe(H)["transitivity"], 1)
    0.3
    """

    target: float | None = option(
        None,
        real_numbers(0),
        "Reach this level of clustering instead of the observed one.",
        Stage.SAMPLING,
        flags=("--target-clustering",),
    )
    measure: str = measure_option()
    tolerance: float | None = option(
        None,
        real_numbers(0),
        "How near the target a graph must come. By default 0.001, or one triangle's worth.",
        Stage.SAMPLING,
    )
    accept: str = option(
        "measure",
        one_of(_RULES, "acceptance rule"),
        "Judge a move by the 'measure' (the default) or by 'triangles'.",
        Stage.SAMPLING,
    )
    upward_only: bool = option(False, FLAG, "Only ever raise the clustering, as in the paper.", Stage.SAMPLING)
    shuffle: bool = option(
        True,
        FLAG,
        "Without the shuffle, clustering is added to the network itself.",
        Stage.SAMPLING,
        flags=("--shuffle/--no-shuffle",),
    )
    walk_length: float | None = walk_length_option(has_pilot=False)
    rho: Rho = rho_option()

    name = "clustered"
    help = "Keeps the degrees and the clustering, by the paper's algorithm. Its p is relative to that generator."
    kernels = ("climb",)
    tie_cost = 2_300 * NS  # This is the cost of the climb. The shuffle is costed as a walk.
    valid = False
    has_pilots = False

    def __post_init__(self) -> None:
        for name in ("target", "tolerance"):
            if getattr(self, name) is not None and self.measure in _SHARES:
                check_number(f"The option {name}", getattr(self, name), 0, 1)
        super().__post_init__()
        check_rho_is_used(self.measure, self.rho)
        if self.tolerance == 0:
            raise InputError("tolerance must be above 0. Leave it out for 0.001 or one triangle's worth.")
        if not self.shuffle and self.target is None:
            raise InputError("Unshuffled, a network already has its own clustering. Give a target to take it to.")

    def describe(self) -> Description:
        remedy = "Without upward_only the generator can also come down." if self.upward_only else ""
        return Description(generator_caveat=_CAVEAT, if_overshot=remedy, events=_EVENTS)

    def length_on(self, graph: Graph) -> float:
        return (self.walk_length or default_length(graph, _SHUFFLE_LENGTH)) if self.shuffle else 0.0

    def longest_on(self, graph: Graph) -> float:
        return self.length_on(graph)

    def constraints(self, kinds: Set[str]) -> tuple[Constraint, ...]:
        return DEGREES, clustering(self.measure, self.rho)

    def is_sole(self, graph: Graph) -> bool:
        return is_sole(graph.degrees)

    def sampler(self, graph: Graph, rng: np.random.Generator, *, connected: bool, observed: bool) -> Climber:
        if not observed and self.target is None:
            raise InputError("A degree sequence has no clustering to copy. Give a target, as in Clustered(target=0.5).")
        if not observed and not self.shuffle:
            raise InputError(
                "Only a network can be left unshuffled; a degree sequence has no wiring. Drop that option."
            )
        return Climber(self, graph, connected, observed)


class Climber(Sampler):
    """The sampler that shuffles a graph and then rewires it greedily until its clustering reaches the target."""

    def __init__(self, null: Clustered, graph: Graph, connected: bool, observed: bool) -> None:
        self.null, self.connected = null, connected
        self.start = realise(graph.degrees, graph.labels, connected) if null.shuffle and observed else graph
        self.length = null.length_on(graph)
        self.direct = connected and is_tree_or_ring(graph)  # No swap changes the triangles of a tree or a ring.
        notes = []
        self.measure = Measure.on(graph, null.measure, null.rho, graph.indices if observed else None)
        target = null.target
        if target is None:
            target = self.measure.of(graph) if null.measure == SHARED else Census.of(graph).measure(null.measure)
        if math.isnan(target):
            target = 0.0
            notes.append(
                f"{SYMBOLS[null.measure]} is undefined, as no triangle is possible: the null graphs have none."
            )
        worth = self.measure.triangle
        tolerance = null.tolerance or max(RESOLUTION, worth)
        # Stopping at the edge of the tolerance would leave every graph short by the same amount, and on a large
        # network that alone makes T look significant. The margin keeps rounding from passing one triangle too few.
        aim = worth / 2 if null.tolerance is None else math.inf
        self.goal = Goal(target, tolerance * (1 - 1e-9), worth, _RULES[null.accept], null.upward_only, aim=aim)
        instead = self._instead(max(_LOOSE, worth))
        aimed_at = self.measure.target(target, (target - tolerance, target + tolerance), matched=not instead)
        length = self.length if null.shuffle and not self.direct else None
        self.terms = Terms(self._method(), [aimed_at], length, notes, instead)

    def shuffled(self, rng: np.random.Generator) -> Graph:
        """Return a random graph with the observed degrees, as in section 2.2 of the paper."""
        if self.direct:
            return draw_directly(self.start, rng)
        chain = Chain(self.start, rng, connected=self.connected)
        walk(chain, math.ceil(self.length * self.start.n_edges))
        return chain.graph()

    def draw(self, rng: np.random.Generator, trajectory: list[Array] | None = None) -> Draw:
        graph = self.shuffled(rng) if self.null.shuffle else self.start
        chain = self.measure.chain(graph, rng, connected=self.connected)
        if trajectory is not None:
            trajectory.append(first_row(chain))
        if self.direct:
            return Draw(graph, [chain.tally.value], abs(chain.tally.value - self.goal.target) < self.goal.tolerance)
        return seek(chain, self.goal, trajectory)

    def _instead(self, loose: float) -> str:
        """Return words for what the null keeps if that is not the observed clustering, or else an empty string."""
        null, symbol = self.null, SYMBOLS[self.null.measure]
        if null.target is not None:
            return f"degrees, with {symbol} set to {null.target:g}"
        return f"degrees, and {symbol} to within {null.tolerance:g}" if (null.tolerance or 0) > loose else ""

    def _method(self) -> str:
        null, symbol = self.null, SYMBOLS[self.null.measure]
        if self.direct:
            start = DRAWN_DIRECTLY if null.shuffle else "Each graph is the observed network."
            return f"{start} These are trees or rings, whose triangles no rewiring can change."
        start = "started from the observed network, unshuffled"
        if null.shuffle:
            joined = ", joined by Taylor's swaps" if self.connected else ""
            start = f"was built from the observed degrees by Havel–Hakimi{joined} and shuffled by attempted swaps"
        judged = symbol if null.accept == "measure" else "the number of triangles"
        way = "raised" if null.upward_only else "moved toward the target"
        return (
            f"Each graph {start}. It was then rewired by the algorithm of Bansal, Khandelwal and Meyers, accepting a "
            f"move if {judged} was {way}{' and the graph stayed connected' if self.connected else ''}, until {symbol} "
            f"was within tolerance of {'its observed value' if null.target is None else 'the target'}"
            f"{', and on to the nearest triangle unless the climb stalled' if null.tolerance is None else ''}."
            + (f" {symbol} is the {self.measure.words}." if null.measure == SHARED else "")
        )
