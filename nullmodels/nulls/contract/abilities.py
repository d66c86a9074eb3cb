"""Base classes for abilities that only some null models have. A null derives from each one that applies."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Sequence
from typing import ClassVar, Literal

import numpy as np

from nullmodels.graph import Array, Graph
from nullmodels.messages import Message
from nullmodels.metrics.base import MeasuredGraph
from nullmodels.metrics.costs import NS, Size
from nullmodels.nulls.contract.null import Null
from nullmodels.nulls.contract.sampler import Details, Terms


class WalkingNull(Null):
    """A null that makes its graphs by a random walk. Its lengths and costs let a run forecast its time."""

    has_pilots: ClassVar[bool] = True
    """True if the sampler is a `Walker`, whose pilots (trial walks) tune the walk and show whether it mixed."""

    @abstractmethod
    def length_on(self, graph: Graph) -> float | Literal["auto"]:
        """Return the number of moves that each walk attempts for each tie, or ``"auto"`` if the pilots choose it."""

    @abstractmethod
    def longest_on(self, graph: Graph) -> float:
        """Return the most moves that a walk may attempt for each tie, at the default effort."""

    def ties_on(self, graph: Graph) -> int:
        """Return the most ties that one of the null's graphs may have."""
        return graph.n_ties

    def attempt_cost(self, size: Size) -> float:
        """Return roughly the seconds that one attempted move takes."""
        return 70 * NS * size.sprawl


class SelfCheckingNull(Null):
    """A null that measures its own graphs, and tells the user where they are not what one would expect."""

    def errors(self, graph: Graph, observed: Graph) -> Details:
        """Return how far a null graph is from what the null only aims at. This is called for every null graph."""
        return {}

    def probe(self, measured: MeasuredGraph) -> Details:
        """Return slower measurements for `review`. This is called for the observed graph and a few null graphs."""
        return {}

    @abstractmethod
    def review(self, terms: Terms, observed: Details, graphs: Sequence[Details]) -> list[Message]:
        """Return the notes and warnings that follow from the details of the observed graph and of each null graph."""


class WeightArrangingNull(Null):
    """A null that puts the observed weights on its new ties by a rule of its own, instead of at random."""

    arranging: ClassVar[str]
    """The sentence that describes this rule in the methods section."""

    @abstractmethod
    def arrange(self, rewired: Graph, observed: Graph, weights: Array, rng: np.random.Generator) -> Graph:
        """Return the `rewired` graph with the observed `weights` on its ties."""


class UserCodeNull(Null):
    """A null that runs code of the user's, which may change between runs and need not be safe for threads."""

    @abstractmethod
    def source_hash(self) -> str:
        """Return a hash of that code, so that stored graphs are not reused once it has changed."""


def has_pilots(null: Null) -> bool:
    """Return whether the null's walks are tuned and checked by pilots."""
    return isinstance(null, WalkingNull) and null.has_pilots


def is_built_in(null: Null) -> bool:
    """Return whether the null runs none of the user's code."""
    return not isinstance(null, UserCodeNull)


def most_ties(null: Null, graph: Graph) -> int:
    """Return the most ties that one of the null's graphs may have."""
    return null.ties_on(graph) if isinstance(null, WalkingNull) else graph.n_ties
