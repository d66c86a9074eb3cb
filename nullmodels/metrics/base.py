"""The definition of a metric, and the wrapper through which metrics share their work on a graph."""

from __future__ import annotations

import math
import sys
from collections.abc import Callable, Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field
from typing import Annotated, Any, TypeAlias, TypeVar

import numpy as np
from msgspec import Meta, Struct

from nullmodels.citations import Citation
from nullmodels.graph import Graph
from nullmodels.kernels.measures.triangles import Census
from nullmodels.kinds import ANY, Fit
from nullmodels.metrics import costs

Values: TypeAlias = list[float | None]
"""A list of values in the form in which they are stored, where None stands for an undefined number."""
Finite: TypeAlias = Annotated[float, Meta(ge=-sys.float_info.max, le=sys.float_info.max)]
Count: TypeAlias = Annotated[int, Meta(ge=0)]
_Found = TypeVar("_Found")


def finite(value: float) -> float | None:
    return float(value) if math.isfinite(value) else None


class MeasuredGraph:
    """A graph that is being measured, with a cache of the intermediate results that several metrics need."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self._found: dict[tuple[Any, ...], Any] = {}

    def shared(self, work: Callable[..., _Found], *more: int) -> _Found:
        """Return ``work(graph, *more)``, which is computed on the first call and then cached."""
        if (key := (work, *more)) not in self._found:
            self._found[key] = work(self.graph, *more)
        return self._found[key]

    @property
    def census(self) -> Census:
        return self.shared(Census.of)


class MetricDescription(Struct, frozen=True, kw_only=True, omit_defaults=True):
    """The facts that a report needs about a metric, besides its names and method. They are stored with the results."""

    citations: tuple[Citation, ...] = ()
    ratio_symbol: str = ""
    """The symbol of the metric's ratio to the null's value, if it is customarily reported, like the small-world σ."""
    key_symbol: str = ""
    """For a metric with many values whose keys are whole numbers, the symbol of a key, as k for a degree."""
    estimate_is_bound: bool = False
    """True if the value from a sample of source nodes is a lower bound, and not an estimate."""
    is_count: bool = False


@dataclass(frozen=True)
class Metric:
    """A function that gives a number for each graph, or a mapping of keys to numbers, with all that is said about it.

    A value that is undefined is NaN, or a key that is left out.
    """

    name: str
    symbol: str
    """The short name that heads a column."""
    label: str
    """The full name, capitalised to begin a sentence."""
    compute: Callable[[MeasuredGraph, np.random.Generator], float | Mapping[str, float]]
    method: str = ""
    """The sentences on the metric in the methods section."""
    why_undefined: str = "the function gave no number"
    _: KW_ONLY
    help: str
    """One line on the metric, for the help of the command line."""
    by_kind: Mapping[str, str] = field(default_factory=dict)
    """For a kind of graph, a sentence that is added to `method` if the study has such a graph."""
    description: MetricDescription = field(default_factory=MetricDescription)
    shape: str = ""
    """The plot for a metric with many values: a ``profile``, a ``curve`` over numeric keys, or ranked ``nodes``."""
    fit: Fit = ANY
    """The kinds of network that the metric accepts."""
    attribute: str = ""
    """The node attribute that the graph must have, if any."""
    pairs: str = ""
    """The table of pairs that the graph must have, if any."""
    note: Callable[[Graph], str] | None = None
    """A function that says what the metric guesses or leaves out on a graph, or raises an InputError."""
    moot: Callable[[Graph], str] | None = None
    """A function that says why no null could change the metric on a graph, if that is so."""
    denominator: Callable[[MeasuredGraph], float] | None = None
    """The function that gives the denominator, for a quotient whose null value is a ratio of two means."""
    built_in: bool = True
    quick: bool = True
    """True if the metric never holds the interpreter lock for long, so that threads can share the work."""
    source_hash: str = ""
    """A hash or version of any code that is not ours, so that stored values are not reused once it changes."""
    library: str = ""
    """The library that computes the metric, if its values may change with that library's version."""
    cost: costs.Cost = costs.light
    shared_work: str = ""
    """A name for work that the metric shares with others, so that the cost of that work is counted only once."""
    searches: costs.Cost | None = None
    """The cost of searching from every node, if `compute` can take a number of `sources` instead."""
    sources: int = 0
    """The number of source nodes that the metric is estimated from, or 0 if it is exact."""

    @property
    def of_attributes(self) -> bool:
        return bool(self.attribute or self.pairs)

    @property
    def reads(self) -> set[str]:
        """The kinds that a built-in metric uses."""
        return {*self.fit.needs, *self.fit.uses}

    def method_for(self, kinds: Iterable[str]) -> str:
        """Return the `method` text, with the sentences that apply to a study with graphs of these kinds."""
        met = set(kinds)
        return " ".join([self.method, *(text for kind, text in self.by_kind.items() if kind in met)]).strip()
