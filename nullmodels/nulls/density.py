"""The null that keeps only the numbers of nodes and edges.

The null graphs must be selected in the same way as the observed graph. A largest component is connected, and given its
size, the largest component of G(n, m) is uniform over the connected graphs. Likewise, a list of edges cannot show an
isolated node, or an empty row or column.
"""

from __future__ import annotations

from collections.abc import Callable, Set
from dataclasses import dataclass
from functools import partial

import numpy as np
from msgspec.structs import replace

from nullmodels.graph import Array, Graph
from nullmodels.kinds import DIRECTED_OR_TWO_MODE
from nullmodels.nulls.contract import DENSITY, Constraint, Description, Direct, Null, Sampler, Terms
from nullmodels.nulls.gnm import directed, two_mode, undirected


@dataclass(frozen=True, kw_only=True)
class Density(Null):
    """Uniform random graphs with as many nodes and ties, G(n, m); directed or two-mode if the network is.

    They are connected, as the part of the network that is tested is. If null graphs may be disconnected, they have no
    isolated node unless the network has one; in a two-mode network, unless it has one on that side.

    Raises
    ------
    InputError
        In use, if the network is both directed and two-mode.

    Examples
    --------
    >>> import nullmodels as nm
    >>> H = next(nm.ensemble("karate", nm.Density(), seed=1))
    >>> H.number_of_nodes(), H.number_of_edges()
    (34, 78)
    """

    name = "density"
    help = "Keeps only the numbers of nodes and ties."
    fit = DIRECTED_OR_TWO_MODE
    version = 2

    def describe(self) -> Description:
        return Description(keeps_briefly="density")

    def constraints(self, kinds: Set[str]) -> tuple[Constraint, ...]:
        return (replace(DENSITY, words="numbers of nodes and arcs") if "directions" in kinds else DENSITY,)

    def is_sole(self, graph: Graph) -> bool:
        if graph.sides is not None:
            return graph.n_edges == int(np.bincount(graph.sides, minlength=2).prod())
        return graph.n_ties * (1 if graph.directed else 2) == graph.n_nodes * (graph.n_nodes - 1)

    def sampler(self, graph: Graph, rng: np.random.Generator, *, connected: bool, observed: bool) -> Sampler:
        make, among = _one_mode(graph, connected) if graph.sides is None else _two_mode(graph, graph.sides)
        method = f"Each graph was drawn directly and uniformly from all {among}, with the observed "
        return Direct(lambda rng: graph.with_ties(*make(rng)), Terms(f"{method}{self.keeps_of(graph)}."))


_Maker = Callable[[np.random.Generator], undirected.Ends]


def _one_mode(graph: Graph, connected: bool) -> tuple[_Maker, str]:
    """Return a function that draws the ties of a one-mode graph, and words for the graphs that it draws from."""
    ways, graphs = (directed, "simple directed graphs") if graph.directed else (undirected, "simple graphs")
    size = graph.n_nodes, graph.n_ties
    if connected:
        return partial(ways.connected_graph, *size), f"{'weakly ' if graph.directed else ''}connected {graphs}"
    if graph.degrees.min() > 0:
        return partial(ways.covering_graph, *size), f"{graphs} that have no isolated node"
    return partial(ways.any_graph, *size), graphs


def _two_mode(graph: Graph, sides: Array) -> tuple[_Maker, str]:
    """Return a function that draws the ties of a two-mode graph, and words for the graphs that it draws from."""
    rows, columns = np.flatnonzero(sides == 0), np.flatnonzero(sides == 1)
    full = bool(graph.degrees[rows].all()), bool(graph.degrees[columns].all())

    def make(rng: np.random.Generator) -> undirected.Ends:
        row, column = two_mode.matrix((len(rows), len(columns)), full, graph.n_edges, rng)
        return rows[row], columns[column]

    lines = " or ".join(line for line, is_full in zip(("row", "column"), full, strict=True) if is_full)
    return make, "two-mode graphs on the same sides" + (f" that have no empty {lines}" if lines else "")
