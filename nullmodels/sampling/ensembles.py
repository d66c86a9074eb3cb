"""The null graphs of one network, any of which can be drawn by its number."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any

import msgspec
import numpy as np

from nullmodels.deriving.components import is_tested_whole
from nullmodels.errors import InputError
from nullmodels.graph import Array, Graph
from nullmodels.kernels.graphs.adjacency import with_weights
from nullmodels.kernels.starts.degrees import realise
from nullmodels.kernels.warmup import SAMPLING, ensure_compiled
from nullmodels.nulls.contract import Draw, Null, WeightArrangingNull
from nullmodels.nulls.walks.pilots import PILOTS, Advice, Pilot
from nullmodels.nulls.walks.walker import Walker
from nullmodels.sampling.fits import check_null
from nullmodels.sampling.seeds import generator
from nullmodels.settings import Settings

_DEALING = "The observed weights were then dealt at random over each graph's ties."


class Ensemble:
    """The null graphs of one network under one null.

    If the pilots' `advice` is needed and not given, the pilots are run before the first graph is drawn.
    """

    def __init__(
        self, graph: Graph, null: Null, settings: Settings, *, observed: bool = True, advice: Sequence[Advice] = ()
    ) -> None:
        check_null(null, graph, "this network")
        self.source = source = null.source(graph)
        ensure_compiled(*kernels_for(null, graph))
        if null.needs_wiring and not observed:
            raise InputError(
                f"The null {null.name} copies more than degrees. Give it a network, not a degree sequence."
            )
        self.graph, self.null, self.connected = graph, null, not is_tested_whole(graph, settings.disconnected)
        self._name = settings.chosen_seed, graph.fingerprint, null.identity(), self.connected
        weights = source.weights if "weights" in null.reads else None
        attributes = source.attributes if "attributes" in null.reads else {}
        self.given = replace(
            source, weights=weights, attributes=attributes, unit=0.0 if weights is None else weights.max()
        )
        self.sampler = null.sampler(self.given, self.stream("shared"), connected=self.connected, observed=observed)
        self.walker = self.sampler if isinstance(self.sampler, Walker) else None
        if self.walker:
            self.walker.allow(settings.effort)
        self._weights, self._untuned = source.ties()[2], bool(self.walker and self.walker.needs_pilots)
        if _deals_weights(null, graph):
            terms, dealing = self.sampler.terms, null.arranging if isinstance(null, WeightArrangingNull) else _DEALING
            self.sampler.terms = msgspec.structs.replace(terms, method=f"{terms.method} {dealing}")
        if advice:
            self._tune(advice)

    def stream(self, *purpose: object) -> np.random.Generator:
        """Return the random stream that this ensemble uses for the given purpose."""
        return generator(*self._name, *purpose)

    def pilot(self, number: int) -> Pilot:
        """Run one pilot. Its random stream, unlike the others, does not depend on the observed graph's fingerprint."""
        assert self.walker
        return self.walker.pilot(generator(self._name[0], *self._name[2:], "pilot", number))

    def draw(self, replicate: int) -> Draw:
        if self._untuned:
            self._tune([self.pilot(k).advice for k in range(PILOTS)])
        rng = self.stream("graph", replicate)
        draw = self.sampler.draw(rng)
        return msgspec.structs.replace(draw, graph=self.network_from(draw.graph, rng))

    def network_from(self, drawn: Graph, rng: np.random.Generator) -> Graph:
        """Return the null network for what the sampler drew.

        The parts that the sampler did not read are put back. If it drew the data behind the network, the network is
        derived from those.
        """
        null, source = self.null, self.source
        if source is not self.graph:
            return self.graph.derived_from(drawn)
        if (source.attributes or source.pairs) and "attributes" not in null.changes:
            drawn = replace(drawn, attributes=source.attributes, pairs=source.pairs)
        if self._weights is not None and "weights" not in null.reads:
            if not null.rewires:
                return replace(drawn, weights=source.weights)
            return self._dealt(drawn, self._weights, rng)
        return drawn

    def _dealt(self, rewired: Graph, weights: Array, rng: np.random.Generator) -> Graph:
        """Return the graph with the observed weights on its new ties, at random unless the null has its own rule."""
        if isinstance(self.null, WeightArrangingNull):
            return self.null.arrange(rewired, self.source, weights, rng)
        if rewired.n_ties != len(weights):
            raise InputError(
                f"The null {self.null.name} changes the number of ties, so it cannot deal the weights. Keep none."
            )
        return with_weights(rewired, rng.permutation(weights))

    def _tune(self, advice: Sequence[Advice]) -> None:
        if self.walker and self._untuned:
            self.walker.tune(advice)
        self._untuned = False


def kernels_for(null: Null, graph: Graph) -> list[str]:
    return [*SAMPLING, *graph.kinds, *null.source(graph).kinds, *null.kernels]


def is_sole(null: Null, graph: Graph) -> bool:
    """Return whether every null graph is known to be `graph` itself. That is never so if the weights are dealt out."""
    return null.is_sole(null.source(graph)) and not _deals_weights(null, graph)


def _deals_weights(null: Null, graph: Graph) -> bool:
    """Return whether the observed weights must be put on new ties after the sampler has made those."""
    return null.rewires and "weights" not in null.reads and null.source(graph).weights is not None


def graph_with_degrees(degrees: Any, disconnected: bool, labels: Sequence[Hashable] | None = None) -> Graph:
    """Check a user's degree sequence, and return a graph that has those degrees."""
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
