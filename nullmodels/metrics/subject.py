"""A graph under measurement, with the work that several metrics share."""

from __future__ import annotations

import math
import sys
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Annotated, Any, TypeAlias, TypeVar

import numpy as np
from msgspec import Meta

from nullmodels.graph import Graph
from nullmodels.kernels.measures.triangles import Census
from nullmodels.kinds import ANY, Fit
from nullmodels.metrics import costs

Values: TypeAlias = list[float | None]
"""As they are stored: None stands for an undefined number."""
Finite: TypeAlias = Annotated[float, Meta(ge=-sys.float_info.max, le=sys.float_info.max)]
Count: TypeAlias = Annotated[int, Meta(ge=0)]
_Found = TypeVar("_Found")


def finite(value: float) -> float | None:
    return float(value) if math.isfinite(value) else None


class Subject:
    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self._found: dict[tuple[Any, ...], Any] = {}

    def shared(self, work: Callable[..., _Found], *more: int) -> _Found:
        """``work(graph, *more)``, done once."""
        if (key := (work, *more)) not in self._found:
            self._found[key] = work(self.graph, *more)
        return self._found[key]

    @property
    def census(self) -> Census:
        return self.shared(Census.of)


@dataclass(frozen=True)
class Metric:
    """A number for each graph, or a mapping of keys to numbers; NaN where it is undefined, as is a key left out."""

    name: str
    symbol: str  # heads a column
    label: str  # begins a sentence
    compute: Callable[[Subject, np.random.Generator], float | Mapping[str, float]]
    method: str = ""
    why_undefined: str = "the function gave no number"
    built_in: bool = True
    quick: bool = True  # never holds the interpreter for long, so threads can share it
    source_hash: str = ""  # of code that is not ours, so that stored numbers are not reused once it changes
    library: str = ""  # that computes it, if its values may change with that library's version
    cost: costs.Cost = costs.light
    searches: costs.Cost | None = None  # the cost of those from every node, if `compute` takes a number of `sources`
    sources: int = 0  # if it is estimated from so many
    fit: Fit = ANY
    attribute: str = ""  # of the nodes, which the graph must have
    pairs: str = ""  # a table of them, likewise
    shape: str = ""  # how many values are drawn: as a "profile", a "curve" over numeric keys, or ranked "nodes"
    by_kind: Mapping[str, str] = field(default_factory=dict)  # what `method` adds for a kind of graph
    note: Callable[[Graph], str] | None = None  # what it guesses or leaves out there; InputError if it cannot go on
    moot: Callable[[Graph], str] | None = None  # why no null could move it on this graph, if so
    denominator: Callable[[Subject], float] | None = None
    """Of a quotient whose null value is the mean numerator over the mean denominator: the mean weighted by this."""

    @property
    def of_attributes(self) -> bool:
        return bool(self.attribute or self.pairs)

    @property
    def reads(self) -> set[str]:
        """The kinds that a built-in metric uses."""
        return {*self.fit.needs, *self.fit.uses}

    def method_for(self, kinds: Iterable[str]) -> str:
        """`method`, with what a study that has graphs of these kinds must add."""
        met = set(kinds)
        return " ".join([self.method, *(text for kind, text in self.by_kind.items() if kind in met)]).strip()
