"""What draws a null's graphs for one network, and what it says of them."""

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
"""Numbers on one graph that only its null makes use of."""


class Target(Struct):
    """A sum that a null holds in a narrow band, or aims at, such as a measure of clustering."""

    measure: str
    value: Finite
    band: tuple[Finite, Finite]
    grain: float = 0.0
    """A graph that is nearer the value than this counts as having it."""
    matched: bool = True
    """False if the null's options set it apart from the observed value."""
    fixes: tuple[str, ...] = ()
    """The built-in metrics that holding it holds."""
    parameters: dict[str, float] = {}
    """Of the measure. The null's method quotes them as ``{name}``."""
    reached: list[Finite] = []
    """By each null graph, once they are drawn."""
    missed: Count = 0
    exact: bool = False
    """Whether the band has room for no other value."""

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
    """What a sampler settled on for one network, for the report."""

    method: str
    targets: list[Target] = []
    walk_length: float | None = None
    notes: list[str] = []
    keeps: str = ""
    """In words, if a target that is not matched makes the constraints' own words untrue."""
    if_unmixed: str = ""
    """A note for a walk that proves not to have mixed."""


class Draw(Struct):
    """One null graph, and how the making of it went."""

    graph: Graph
    reached: Sequence[float] = ()
    """For each target."""
    met: bool = True
    events: Sequence[str] = ()
    """Which of its null's `events` it went through."""
    acceptance: float | None = None
    details: Details = {}


class Sampler(ABC):
    """Draws the null graphs of one network. Threads may share it."""

    terms: Terms

    @abstractmethod
    def draw(self, rng: np.random.Generator) -> Draw: ...


class Direct(Sampler):
    """Draws each graph afresh by `make`, with no walk. They all have the targets' values."""

    def __init__(self, make: Callable[[np.random.Generator], Graph], terms: Terms) -> None:
        self.make, self.terms = make, terms

    def draw(self, rng: np.random.Generator) -> Draw:
        return Draw(self.make(rng), [target.value for target in self.terms.targets])
