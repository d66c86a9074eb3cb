"""The null for networks in space, which keeps the degrees and the lengths of the ties."""

from __future__ import annotations

import math
from collections.abc import Sequence, Set
from dataclasses import dataclass

import numpy as np

from nullmodels.errors import InputError, joined
from nullmodels.files import printable
from nullmodels.graph import Graph
from nullmodels.kernels.graphs.wiring import Wiring
from nullmodels.kernels.walks.arcs import Slots, ties_of
from nullmodels.kernels.walks.spatial import BIN, FLAT, SPHERE, TABLE, Space, SpatialChain, measure
from nullmodels.kernels.walks.tilt import ENDLESS, Stay, Tilt
from nullmodels.kinds import Fit
from nullmodels.metrics.base import Metric
from nullmodels.metrics.costs import NS, Size
from nullmodels.nulls.contract import Constraint, Description, Sampler, Target, Terms, degrees
from nullmodels.nulls.degree import Degree
from nullmodels.nulls.space import geometry_of, joins_the_nearest, points_of, space_of
from nullmodels.nulls.walks.arc_swaps import ArcSwaps
from nullmodels.nulls.walks.held import HeldWalk, cell_of
from nullmodels.nulls.walks.lengths import AUTO, Length, default_length, longest_walk
from nullmodels.nulls.walks.swaps import SCHEME, SwapNull, Swaps
from nullmodels.nulls.walks.walker import Walker
from nullmodels.options import COORDINATES, FLAG, Stage, option

# The width of a cell and of a stride: half a mean tie's length for the total, and 0.5 for the total log length.
_CELL = 0.5
_BINS, _BLUR = 100, 1.5
_SHORTEST = 32
_BUDGET = 16_000_000  # The most attempts in one walk.
_STAGES, _SWEEPS = 40, 4  # A start is led to the cells in this many stages, each of this many attempts per tie.
_ASSUMES = (
    "The null distance takes ties to form independently, by their length. Rules such as that roads do not cross "
    "reject it too. So can a sharp limit to their length, above all along arcs or without the option profile."
)


@dataclass(frozen=True, kw_only=True)
class Distance(SwapNull):
    """Uniform random graphs with the same degrees, total length of ties, and total log length.

    Each total is held in a cell that is half of one tie's worth wide. That is the exact conditional test where the odds
    of a tie fall with distance exponentially, as a power, or as a product of the two.

    Parameters
    ----------
    walk_length : float or "auto", optional
        Moves attempted for each tie, to the midpoint and from it. By default a pilot chooses it.
    of : str or list of str
        Required. The node attributes that are coordinates, such as ``["x", "y"]``, or the name of one of the tables in
        ``pairs``. Attributes named as latitude and longitude, in degrees, give great circles.
    profile : bool
        Also keep nearly the number of ties of each length, in steps of a tenth, as `explain` does. Without it, other
        kinds of decay are often rejected with no further structure.

    Raises
    ------
    InputError
        If an option is invalid; or in use, if the network is two-mode, a node has no place, or all have the same.

    Examples
    --------
    >>> import pandas as pd
    >>> import nullmodels as nm
    >>> G = nm.read_network("karate")
    >>> places = pd.DataFrame([(i, i % 6, i // 6) for i in G], columns=["id", "x", "y"])
    >>> H = next(nm.ensemble(G, nm.Distance(of=["x", "y"]), nodes=places, seed=1))
    >>> dict(H.degree) == dict(G.degree)
    True
    """

    of: str | Sequence[str] = option(
        (),
        COORDINATES,
        "For distance: the coordinates, as in x,y or lat,lon, or the name of one table of --pairs.",
        Stage.SAMPLING,
    )
    profile: bool = option(
        False, FLAG, "For distance: also keep the number of ties of each length, as explain does.", Stage.SAMPLING
    )

    name = "distance"
    help = "Keeps the degrees and the lengths of the ties. It needs --of."
    fit = Fit(refuses=("sides",))
    reads = "ties", "attributes"
    kernels = ("distance",)
    needs_wiring = True

    def describe(self) -> Description:
        return Description(assumes=_ASSUMES)

    def constraints(self, kinds: Set[str]) -> tuple[Constraint, ...]:
        lengths = Constraint("tie lengths", variant=",".join(self.of), external=True)
        profile = Constraint("profile", implies=(lengths,), variant=lengths.variant, words=lengths.name, external=True)
        return degrees(kinds), profile if self.profile else lengths

    def check(self, graph: Graph, metrics: Sequence[Metric], network: str) -> None:
        points = points_of(graph, self.of, network)
        if (points == points[0]).all():
            raise InputError(
                f"All the nodes of {network} are in one place by {printable(','.join(self.of))}. Mend that."
            )

    def measured(self, graph: Graph) -> str:
        """Return a phrase for the methods that says how lengths were measured."""
        names = joined([*map(printable, self.of)])
        ways = {FLAT: "in straight lines by", SPHERE: "in km along great circles by", TABLE: "by the table"}
        return f"measured {ways[geometry_of(graph, self.of)]} {names}"

    def length_on(self, graph: Graph) -> Length:
        return self.walk_length or AUTO

    def longest_on(self, graph: Graph) -> float:
        return longest_walk(graph.n_ties, _BUDGET) if isinstance(length := self.length_on(graph), str) else length

    def attempt_cost(self, size: Size) -> float:
        return 130 * NS * size.sprawl

    def is_sole(self, graph: Graph) -> bool:
        return Degree().is_sole(graph) or joins_the_nearest(graph, self.of)

    def sampler(self, graph: Graph, rng: np.random.Generator, *, connected: bool, observed: bool) -> Sampler:
        space, ties = space_of(graph, self.of), graph.n_ties
        total, logs = measure(space, *graph.ties()[:2])[0].tolist()
        cells = [_cell_of_total(total, ties, space.floor), cell_of(logs, _CELL, _CELL)]
        targets = [Target("Σ length", total, cells[0][:2]), Target("Σ log length", logs, cells[1][:2])]
        profile = ""
        if self.profile:
            space = _with_profile(space, graph, cells[1].low / ties, rng)
            profile = (
                f" They were further conditioned on the number of ties in each bin of {BIN} in log length, blurred "
                f"once by normal noise of sd {_BLUR}."
            )
        graphs = "connected graphs" if connected else "graphs"
        method = (
            f"Graphs were sampled uniformly from the {graphs} with the observed degrees whose "
            "total length of ties, and total log length, lie in the observed graph's cells of a fixed grid, each half "
            f"of one tie's worth wide.{profile} Lengths were {self.measured(graph)}; for the log, a length of 0 "
            "counted as half the least distance between two places. The walk was Metropolis, mostly by swaps in which "
            "two nodes near each other exchanged a partner. It could leave the cells, and only its steps inside were "
            f"counted. {SCHEME}"
        )
        walk = SpatialWalk(graph, connected, space, cells)
        return Walker(graph, rng, walk, Terms(method, targets), self.length_on(graph), default_length(graph, _SHORTEST))


def _cell_of_total(total: float, ties: int, floor: float) -> Tilt:
    """Return the cell that contains the total length. The grid is logarithmic, so it needs no unit of length."""
    low, high = map(math.exp, cell_of(math.log(total + floor), _CELL / ties, 1.0)[:2])
    return Tilt(min(low - floor, total), max(high - floor, math.nextafter(total, math.inf)), high - low)


def _with_profile(space: Space, graph: Graph, mean_log: float, rng: np.random.Generator) -> Space:
    """Return the space with a noisy copy of the observed number of ties in each bin of length.

    The noise is added once, and the graphs are drawn conditionally on the noisy values. Under the null, the observed
    graph is such a draw too. If every count had a cell, the walk would too seldom be in all of them at once.
    """
    space = space._replace(centres=np.zeros(_BINS), origin=mean_log - BIN * _BINS / 2, spread=_BLUR)
    return space._replace(centres=rng.normal(measure(space, *graph.ties()[:2])[1], _BLUR))


class SpatialWalk(HeldWalk, ArcSwaps):
    """A walk of swaps that holds the total length and the total log length of the ties in their cells."""

    def __init__(self, graph: Graph, connected: bool, space: Space, cells: Sequence[Tilt]) -> None:
        ArcSwaps.__init__(self, graph, connected=connected, apart=not graph.directed)
        HeldWalk.__init__(self, cells)
        self.space, self.monitors = space, ("assortativity", "transitivity", "modularity_compiled")
        self.free = ArcSwaps(graph, connected=connected) if graph.directed else Swaps(graph, connected, joint=False)

    def longest(self, graph: Graph) -> int:
        return longest_walk(graph.n_ties, _BUDGET)

    def start(self, rng: np.random.Generator, *, shuffled: bool) -> Graph | None:
        """Return a graph built from the degrees alone and led to the cells in shrinking stages, as in annealing."""
        graph = self.free.start(rng, shuffled=shuffled)
        if graph is None:
            return None
        chain = self._chain(self.lay_out(ties_of(graph, apart=self.apart)), rng)
        first, last = chain.sums.copy(), np.array([(cell.low + cell.high) / 2 for cell in self.cells])
        for left in np.linspace(1, 0, _STAGES + 1)[1:] ** 3:
            aims = last + left * (first - last)
            tilts = [Tilt(aim, aim, cell.stride, kink=0.0) for aim, cell in zip(aims, self.cells, strict=True)]
            chain.space = self.space._replace(spread=self.space.spread * math.sqrt(1 + left * graph.n_ties))
            chain.stay(tilts, _SWEEPS * max(graph.n_ties, 250))
        return chain.graph()

    def stay(self, position: SpatialChain, tilts: Sequence[Tilt], attempts: int, steps: int = ENDLESS) -> Stay:
        return position.stay(tilts, attempts, steps)

    def sums(self, position: SpatialChain) -> list[float]:
        return position.sums.tolist()

    def _chain(self, laid_out: tuple[Wiring, Slots], rng: np.random.Generator) -> SpatialChain:
        return SpatialChain(laid_out, self.observed, rng, self.space, connected=self.connected)
