"""The measures of clustering that a null can hold, and their scales, which depend on the degrees alone."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

import numpy as np

from nullmodels.errors import InputError, check_number
from nullmodels.graph import Array, Graph
from nullmodels.kernels.measures.cliques import large_clique
from nullmodels.kernels.measures.omega import capacities
from nullmodels.kernels.measures.triangles import SYMBOLS, triples
from nullmodels.kernels.starts.degrees import realise
from nullmodels.kernels.walks.chain import Chain
from nullmodels.kernels.walks.partners import RHO, edge_triangles, no_partners, start_partners
from nullmodels.kernels.walks.swaps import walk
from nullmodels.kernels.walks.tally import start_tally
from nullmodels.kernels.walks.tilt import Tilt
from nullmodels.messages import Message
from nullmodels.metrics.base import MeasuredGraph
from nullmodels.nulls.contract import Constraint, Details, SelfCheckingNull, Target, Terms
from nullmodels.nulls.walks.held import cell_of
from nullmodels.nulls.walks.lengths import AUTO, default_length
from nullmodels.options import Domain, Stage, number_or_auto, one_of, option

Rho: TypeAlias = float | Literal["auto"]

SHARED = "shared_partners"
_CELLS_A_TRIANGLE = {"triangles": 1, "transitivity": 1, SHARED: 3}  # The other measures have 2.
_SHUFFLE = 5
# A clique is far larger than the network's if it is larger both by this factor and by this many nodes.
_PACKED_TIMES, _PACKED_MORE = 1.5, 4


def measure_option() -> Any:
    """Declare the option that names a null's measure of clustering."""
    help = (
        "The measure of clustering to hold: sv_transitivity (the default), shared_partners, sv_clustering, "
        "transitivity, clustering or triangles."
    )
    return option("sv_transitivity", one_of(SYMBOLS), help, Stage.SAMPLING)


def rho_option() -> Any:
    """Declare the option that says how much each further shared partner of an edge counts."""

    def check(name: str, value: Any) -> Rho:
        if isinstance(value, str) and value == AUTO:
            return AUTO
        return check_number(f'{name}, unless it is "auto",', value, 0, 1)

    help = "For shared_partners: how much each further partner counts, from 0 to 1 (0.5 by default), or auto."
    return option(RHO, Domain(check, parse=number_or_auto, metavar="NUMBER"), help, Stage.SAMPLING)


def check_rho_is_used(measure: str, rho: Rho) -> None:
    """Raise an InputError if rho is set for a measure that has no use for it."""
    if rho != RHO and measure != SHARED:
        raise InputError(f"rho belongs to the measure {SHARED}, not to {measure}. Choose that measure, or drop rho.")


def clustering(measure: str, rho: Rho) -> Constraint:
    """Return the constraint that keeps this measure of clustering."""
    if measure == "triangles":
        variant, words = "transitivity", "number of triangles"
    elif measure == SHARED:
        variant, words = f"{SHARED}={rho}", "shared partners"
    else:
        variant, words = measure, f"clustering {SYMBOLS[measure]}"
    return Constraint("clustering", variant=variant, words=words)


class ClusteringNull(SelfCheckingNull):
    """A null that keeps clustering, and warns if its graphs have much larger cliques than the network.

    At a fixed number of triangles, most graphs pack them into a few large cliques, as in Strauss's model.
    """

    def probe(self, measured: MeasuredGraph) -> Details:
        return {"clique": large_clique(measured.graph, measured.census.delta)}

    def review(self, terms: Terms, observed: Details, graphs: Sequence[Details]) -> list[Message]:
        own, sizes = observed["clique"], sorted(each["clique"] for each in graphs if "clique" in each)
        if not sizes or (size := sizes[len(sizes) // 2]) < max(_PACKED_TIMES * own, own + _PACKED_MORE):
            return []
        remedy = f"Hold shared partners instead (--measure {SHARED}), as explain does"
        if (rho := terms.targets[0].parameters.get("rho")) is not None:
            remedy = f"Try a lower rho: compare --null clustered-uniform --measure {SHARED} --rho {rho**2:.2f}"
        text = (
            f"The null graphs have packed their triangles into cliques of about {size:.0f} nodes, where the largest "
            f'found in the network has {own:.0f}. That may not be what you mean by "the same clustering". {remedy}.'
        )
        return [Message.warning(text, "cliques")]


@dataclass(frozen=True)
class Measure:
    """A measure of clustering, with the scales on which it changes among graphs with given degrees."""

    name: str
    rho: float | None
    triangle: float
    """The approximate amount that one triangle adds to the measure, which is called a triangle's worth."""
    stride: float
    """The approximate amount that one triangle-closing move adds to the measure.

    For C and C~ this is more than `triangle`, because the moves do not favour hubs.
    """

    @classmethod
    def on(cls, graph: Graph, name: str, rho: Rho = RHO, neighbours: Array | None = None) -> Measure:
        """Return the named measure with its scales on this graph.

        `neighbours` are the adjacency lists from which ω, the number of triangles that the degrees allow, is computed.
        By default, stubs are paired at random.
        """
        if name == SHARED:
            counts = edge_triangles(_shuffled(graph))
            chosen = max(RHO, round(float(counts.mean() / (1 + counts.mean())), 2)) if isinstance(rho, str) else rho
            worth = 3 * max(float(np.mean(chosen**counts)), 1e-3) / graph.n_edges
            return cls(name, chosen, worth, worth)
        worth, degrees = triangle_worth(graph, name, neighbours), graph.degrees[graph.degrees > 1]
        if not name.endswith("clustering") or not len(degrees):
            return cls(name, None, worth, worth)
        return cls(name, None, worth, max(worth, float(6 * (1 / (degrees - 1)).mean() / degrees.sum())))

    @property
    def words(self) -> str:
        if self.name != SHARED:
            return "number of triangles" if self.name == "triangles" else SYMBOLS[self.name]
        return "mean of shared partners (an edge in t triangles counts 1 + ρ + … + ρ^(t−1), with ρ = {rho})"

    def target(self, value: float, band: tuple[float, float], *, matched: bool = True) -> Target:
        """Return the target that holds the measure at `value`, naming the metrics that it fixes.

        Given the degrees, the transitivity T and the number of triangles determine each other.
        """
        counts = "transitivity", "triangles"
        if self.rho is None:
            return Target(
                self.name, value, band, self.triangle, matched, counts if self.name in counts else (self.name,)
            )
        fixes: tuple[str, ...] = (f"{SHARED}={self.rho:g}",)
        if self.rho == RHO:
            fixes += (SHARED,)
        elif self.rho == 1:
            fixes += counts
        return Target(self.name, value, band, self.triangle, matched, fixes, {"rho": self.rho})

    def of(self, graph: Graph) -> float:
        """Return the measure of a graph, bit for bit as a chain computes it, or 0 where it is undefined."""
        partners = start_partners(graph, self.rho) if self.name == SHARED else no_partners()
        return start_tally(graph, self.name, partners).value

    def chain(self, graph: Graph, rng: np.random.Generator, **options: bool) -> Chain:
        return Chain(graph, rng, measure=self.name, rho=self.rho, **options)

    def cell_of(self, value: float) -> Tilt:
        """Return the cell of the grid that contains `value`. It is at most one triangle's worth wide.

        Graphs with fewer triangles are far more numerous, so a uniform walk stays near a cell's lower wall, while the
        observed graph may lie anywhere in the cell. In a wider cell, any metric that is correlated with the number of
        triangles would look significant.
        """
        return cell_of(value, self.triangle / _CELLS_A_TRIANGLE.get(self.name, 2), self.stride)


def triangle_worth(graph: Graph, measure: str, neighbours: Array | None = None) -> float:
    """Return roughly how much one triangle adds to the named measure."""
    if measure == "triangles":
        return 1.0
    if not measure.startswith("sv_"):
        return 3 / max(3, int(triples(graph).sum()))
    if neighbours is None:
        neighbours = np.random.default_rng(0).permutation(graph.owners)
    return 3 / max(3, int(capacities(graph.indptr, neighbours)[1].sum()))


def _shuffled(graph: Graph) -> Graph:
    """Return a random graph with the same degrees, drawn with a fixed seed."""
    chain = Chain(realise(graph.degrees, graph.labels, False), np.random.default_rng(0), connected=False)
    walk(chain, default_length(graph, _SHUFFLE) * graph.n_edges)
    return chain.graph()
