"""How the making of a run's null graphs went."""

from __future__ import annotations

from typing import Annotated, Literal

from msgspec import Meta, Struct

from nullmodels.metrics.base import Count, Finite, Values
from nullmodels.nulls.contract import Target
from nullmodels.nulls.walks.pilots import Trace
from nullmodels.sampling.tasks import Sketch


class Envelope(Struct):
    """A curve by degree in the observed graph, with its median and pointwise 95% range over the null graphs."""

    observed: list[Finite | None]
    low: list[Finite | None]
    median: list[Finite | None]
    high: list[Finite | None]


class Agreement(Struct):
    """The mean of one quantity in the replicates, and at the ends of the walks from independent starts."""

    name: str
    replicates: Finite
    independent: Finite
    agrees: bool
    ends: Values = []
    """For a tested metric, its value at the end of each independent walk."""
    halfways: Values = []
    """Its value halfway along each of those walks, or again at the end if the pilot had settled."""


class Drift(Struct):
    """A quantity that was still moving one way in the second half of the walks."""

    name: str
    halfway: float
    end: float


class Mixing(Struct):
    """The verdict on whether a walk forgot where it began, with the evidence."""

    verdict: Literal["mixed", "not mixed", "unchecked"]
    acceptance: Finite | None
    starts: int
    agreements: list[Agreement]
    traces: list[Trace]
    cause: Literal["", "starts", "drift", "stuck"] = ""
    """Why it has not mixed: independent starts disagree, the walks still drift, or the walk cannot leave its graph."""
    drifts: list[Drift] = []
    spent: bool = False
    """True if a pilot used up its budget before its walks settled, so that more effort would lengthen them."""


class Diagnostics(Struct):
    """What was measured on the null graphs in order to check or to draw them, apart from the tested metrics."""

    targets: list[Target]
    events: dict[str, Count]
    """For each event of the null's `Description`, the number of graphs that went through it."""
    disconnected: Count
    """The number of null graphs that have several components."""
    walk_length: Finite | None
    edges_kept: Annotated[float, Meta(ge=0, le=1)]
    """The mean share of the observed ties that a null graph has."""
    mixing: Mixing | None
    degrees: list[int]
    """The lowest degree in each bin of the curves."""
    curves: dict[str, Envelope]
    sketch: Sketch | None = None
    """The ties of the first null graph, if it is small enough to draw."""
