"""What draws a null's graphs for one network, and what it says of them."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from nullmodels.graph import Graph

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


class Direct(Sampler):
    """Draws each graph afresh by `make`, with no walk."""

    def __init__(self, make: Callable[[np.random.Generator], Graph], terms: Terms) -> None:
        self.make, self.terms = make, terms

    def draw(self, rng: np.random.Generator) -> Draw:
        return Draw(self.make(rng), self.terms.target)
