"""What every null model offers. A new one is a file with a `Null` in it and a line in `NULLS`."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field, fields
from typing import Any, ClassVar, NamedTuple, TypeAlias

import numpy as np

from nullmodels.graph import Array, Graph
from nullmodels.kernels.graphs.adjacency import with_weights
from nullmodels.kinds import UNDIRECTED_ONE_MODE, Fit
from nullmodels.metrics.subject import Metric

Findings: TypeAlias = dict[str, Any]
"""Plain numbers, which can be stored and sent to workers."""

DRAWN_DIRECTLY = "Each graph was drawn directly and uniformly from the connected graphs with the observed degrees."


@dataclass(frozen=True)
class Draw:
    """One null graph, and how the making of it went."""

    graph: Graph
    reached: float | None = None
    """The measure of clustering that the null holds, if it holds one."""
    met: bool = True
    annealed: bool = False
    descended: bool = False
    acceptance: float | None = None
    errors: Findings = field(default_factory=dict)
    """How far it is from what the null only aims at."""


@dataclass(frozen=True)
class Terms:
    """What a sampler settled on for one network, for the report."""

    method: str
    measure: str = ""
    target: float | None = None
    band: tuple[float, float] | None = None
    """The values of the measure that count as the target."""
    walk_length: float | None = None
    notes: list[str] = field(default_factory=list)
    instead: str = ""
    """What the null keeps, in words, if its options stop it from matching the observed clustering."""
    grain: float = 0.0
    """One triangle's worth of the measure."""
    rho: float | None = None
    if_unmixed: str = ""
    """A note for a walk that proves not to have mixed."""


@dataclass
class Trail:
    """One walk: the attempts an edge so far at each point, what was seen there, and the last graph."""

    steps: list[float]
    monitors: list[dict[str, float]]
    end: Graph


class Pilot(NamedTuple):
    findings: Findings
    trails: list[Trail]


class Remarks(NamedTuple):
    notes: list[str]
    warnings: list[str]


class Sampler(ABC):
    """Draws the null graphs of one network. Threads may share it."""

    terms: Terms
    pilots = 0
    """A sampler that walks has pilots, whose walks from independent starts show whether it mixed."""
    needs_pilots = False
    """Whether it must be tuned by them before it can draw."""
    monitors: tuple[str, ...] = ()

    @abstractmethod
    def draw(self, rng: np.random.Generator) -> Draw: ...

    def pilot(self, rng: np.random.Generator) -> Pilot:
        raise NotImplementedError

    def tune(self, flown: Sequence[Findings]) -> None:
        raise NotImplementedError

    def trail(self, rng: np.random.Generator) -> Trail:
        """A walk from the observed graph."""
        raise NotImplementedError


@dataclass(frozen=True, kw_only=True)
class Null(ABC):
    """A null model: a family of random graphs that share some properties of a network."""

    name: ClassVar[str]
    rung: ClassVar[int]  # its place in a ladder: a higher one keeps more
    keeps: ClassVar[str]  # in words
    fit: ClassVar[Fit] = UNDIRECTED_ONE_MODE
    rewires: ClassVar[bool] = True  # its sampler gets no weights or attributes; the weights are dealt out afterwards
    weighing: ClassVar[str] = "The observed weights were then dealt at random over each graph's ties."
    walks: ClassVar[bool] = False  # its sampler may have pilots
    kernels: ClassVar[tuple[str, ...]] = ()  # the groups of `warmup` that it needs, besides the graph's own
    needs_wiring: ClassVar[bool] = False  # a degree sequence will not do
    valid: ClassVar[bool] = True  # false if p is only relative to the generator
    version: ClassVar[int] = 1  # raise it when a seed comes to give other graphs, so that stored ones are not mixed in

    @abstractmethod
    def sampler(self, graph: Graph, rng: np.random.Generator, *, connected: bool, observed: bool) -> Sampler:
        """`observed` is false if `graph` merely carries a degree sequence. `rng` is for what all draws share."""

    def weigh(self, rewired: Graph, observed: Graph, weights: Array, rng: np.random.Generator) -> Graph:
        """Put the observed `weights` on a rewired graph, as `weighing` says."""
        return with_weights(rewired, rng.permutation(weights))

    def errors(self, graph: Graph, observed: Graph) -> Findings:
        """How far one of its weighted graphs is from what it only aims at."""
        return {}

    def remarks(self, errors: Sequence[Findings]) -> Remarks:
        """On the `errors` of all its graphs, if they have any."""
        return Remarks([], [])

    def fixes(self) -> frozenset[str]:
        """The built-in metrics that this null holds still."""
        return frozenset()

    def holds(self, metric: Metric) -> bool:
        """Whether a built-in metric is the same on all its graphs."""
        return metric.name in self.fixes()

    def attributes(self) -> tuple[str, ...]:
        """The node attributes that its options name."""
        return ()

    def is_sole(self, graph: Graph) -> bool:
        """Whether `graph` is known to be the only one that meets the constraints."""
        return False

    def longest_on(self, graph: Graph) -> float:
        """The most attempts an edge that one of its walks may be set to take."""
        return 0.0

    def keeps_of(self, graph: Graph) -> str:
        """`keeps`, in the words for this kind of graph."""
        return self.keeps

    def identity(self) -> str:
        """Its name, with the options that differ from their defaults."""
        given = sorted((f.name, getattr(self, f.name)) for f in fields(self) if getattr(self, f.name) != f.default)
        options = ", ".join(f"{name}={value}" for name, value in given)
        return f"{self.name} ({options})" if options else self.name
