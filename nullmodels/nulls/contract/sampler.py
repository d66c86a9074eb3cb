"""The sampler that draws a null's graphs for one network, and the records that it returns."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import TypeAlias

import numpy as np
from msgspec import Struct

from nullmodels.graph import Graph
from nullmodels.metrics import METRICS
from nullmodels.metrics.base import Count, Finite, Metric

Details: TypeAlias = dict[str, float]
"""Named measurements of one graph that only its null makes use of."""


class Target(Struct):
    """A sum that a null holds in a narrow band, or aims at, such as a measure of clustering."""

    measure: str
    value: Finite
    band: tuple[Finite, Finite]
    grain: float = 0.0
    """The resolution of the target. A graph that is nearer to the value than this counts as having that value."""
    matched: bool = True
    """True if the target is the observed value, and false if the null's options set it apart from that value."""
    fixes: tuple[str, ...] = ()
    """The built-in metrics whose values are fixed when the target is held."""
    parameters: dict[str, float] = {}
    """The parameters of the measure. The null's method text refers to them as ``{name}``."""
    reached: list[Finite] = []
    """The value that each null graph reached. This is filled in once the graphs are drawn."""
    missed: Count = 0
    exact: bool = False
    """True if the band is too narrow to contain any other possible value."""

    @property
    def metric(self) -> Metric | None:
        """The built-in metric that the target is a value of, if there is one."""
        return METRICS.get(self.measure)

    @property
    def symbol(self) -> str:
        return self.metric.symbol if self.metric else self.measure

    @property
    def is_count(self) -> bool:
        return self.metric is not None and self.metric.description.is_count


class Terms(Struct):
    """The method, targets and walk length that a sampler chose for one network, as the report gives them."""

    method: str
    targets: list[Target] = []
    walk_length: float | None = None
    notes: list[str] = []
    keeps: str = ""
    """A description of what the null keeps, given only if an unmatched target makes the usual words untrue."""
    if_unmixed: str = ""
    """A note to show if the walk turns out not to have mixed."""


class Draw(Struct):
    """One null graph, with diagnostics from the process that made it."""

    graph: Graph
    reached: Sequence[float] = ()
    """The value that the graph has for each target."""
    met: bool = True
    events: Sequence[str] = ()
    """The events that occurred while the graph was made, as keys of `Description.events`."""
    acceptance: float | None = None
    details: Details = {}


class Sampler(ABC):
    """A source of null graphs for one network. Several threads may use it at once."""

    terms: Terms

    @abstractmethod
    def draw(self, rng: np.random.Generator) -> Draw: ...


class Direct(Sampler):
    """A sampler that draws each graph by calling `make`, with no walk. Every graph meets the targets exactly."""

    def __init__(self, make: Callable[[np.random.Generator], Graph], terms: Terms) -> None:
        self.make, self.terms = make, terms

    def draw(self, rng: np.random.Generator) -> Draw:
        return Draw(self.make(rng), [target.value for target in self.terms.targets])
