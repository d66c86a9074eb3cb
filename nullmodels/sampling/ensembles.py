"""The null graphs of one network, each to be had by its number."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from nullmodels.errors import InputError, counted
from nullmodels.graph import Graph, Network
from nullmodels.kernels.graphs.connectivity import forest
from nullmodels.kernels.starts.degrees import realise
from nullmodels.kernels.warmup import ensure_compiled
from nullmodels.nulls.contract.null import Draw, Findings, Null, Pilot
from nullmodels.sampling.fits import check_null
from nullmodels.sampling.seeds import generator


class Ensemble:
    """`flown` is what the pilots found. If it is needed and not given, they fly before the first graph is drawn."""

    def __init__(
        self,
        graph: Graph,
        null: Null,
        seed: int,
        *,
        connected: bool,
        observed: bool = True,
        flown: list[Findings] | None = None,
    ) -> None:
        check_null(null, graph, "this network")
        ensure_compiled(*graph.kinds, *null.kernels)
        if null.needs_wiring and not observed:
            raise InputError(
                f"The null {null.name} copies more than degrees. Give it a network, not a degree sequence."
            )
        self.graph, self.null, self.connected = graph, null, connected and graph.sides is None
        self._name = seed, graph.fingerprint, null.identity(), self.connected
        given = replace(graph, weights=None, attributes={}) if null.rewires else graph
        self.sampler = null.sampler(given, self.stream("shared"), connected=self.connected, observed=observed)
        self._weights, self._untuned = graph.ties()[2], self.sampler.needs_pilots
        if null.rewires and graph.weights is not None:
            self.sampler.terms = replace(self.sampler.terms, method=f"{self.sampler.terms.method} {null.weighing}")
        if flown and self._untuned:
            self._tune(flown)

    def stream(self, *purpose: object) -> np.random.Generator:
        return generator(*self._name, *purpose)

    def pilot(self, number: int) -> Pilot:
        """Its stream is not named after the observed wiring either."""
        return self.sampler.pilot(generator(self._name[0], *self._name[2:], "pilot", number))

    def draw(self, replicate: int) -> Draw:
        if self._untuned:
            self._tune([self.pilot(k).findings for k in range(self.sampler.pilots)])
        rng = self.stream("graph", replicate)
        draw = self.sampler.draw(rng)
        dressed = self.dress(draw.graph, rng)
        if dressed is draw.graph:
            return draw
        return replace(draw, graph=dressed, errors=self.null.errors(dressed, self.graph))

    def dress(self, rewired: Graph, rng: np.random.Generator) -> Graph:
        """A rewired graph with the nodes' attributes, and with the observed weights dealt at random over its ties."""
        if not self.null.rewires or (self.graph.weights is None and not self.graph.attributes):
            return rewired
        dressed = replace(rewired, attributes=self.graph.attributes)
        return dressed if self._weights is None else self.null.weigh(dressed, self.graph, self._weights, rng)

    def _tune(self, flown: list[Findings]) -> None:
        self.sampler.tune(flown)
        self._untuned = False


def is_sole(null: Null, graph: Graph) -> bool:
    """Whether every null graph is known to be `graph` itself. Weights that are dealt out afresh make others."""
    return null.is_sole(graph) and not (null.rewires and graph.weights is not None)


def testable_part(network: Network, disconnected: bool) -> Network:
    """The largest component, or all of a two-mode network or if nulls may be `disconnected`; with a note."""
    ensure_compiled()
    graph = network.graph
    if graph.n_edges == 0:
        raise InputError(
            f"{network.name} has no edges, so there is nothing to rewire. Check the input and its options."
        )
    component = forest(graph)[0]
    sizes = np.bincount(component)
    if len(sizes) == 1:
        return network
    if disconnected or graph.sides is not None:
        note = f"All {len(sizes):,} components were kept; distances are over the pairs of nodes that a path joins."
    else:
        edges = np.bincount(component, graph.degrees)
        graph = graph.subgraph(component == np.lexsort((-edges, -sizes))[0])
        tie = " (of several as large, the one with most edges, then the first)" * int((sizes == sizes.max()).sum() > 1)
        note = (
            f"Only the largest of {len(sizes):,} components was used{tie}, leaving out "
            f"{counted(network.graph.n_nodes - graph.n_nodes, 'node')} and "
            f"{counted(network.graph.n_edges - graph.n_edges, 'edge')}. "
            "The option disconnected (--disconnected) keeps them."
        )
    return replace(network, graph=graph, notes=(*network.notes, note))


def graph_with_degrees(degrees: Any, disconnected: bool, labels: Sequence[Hashable] | None = None) -> Graph:
    """A graph that carries a user's degree sequence, which is checked."""
    ensure_compiled()
    values = np.asarray(degrees)
    if values.ndim != 1 or values.dtype.kind not in "iuf" or not len(values):
        raise InputError("A degree sequence must be a flat list of whole numbers, one for each node.")
    wrong = np.flatnonzero(~np.isfinite(values) | (values < 0) | (values != np.floor(values)) | (values >= 2**31))
    if len(wrong):
        raise InputError(f"Node {wrong[0]} has the degree {values[wrong[0]]}. Give whole numbers of 0 or more.")
    if not values.any():
        raise InputError("Every degree is 0, so there is no edge to place. Give some degrees above 0.")
    return realise(values.astype(np.int64), range(len(values)) if labels is None else labels, not disconnected)
