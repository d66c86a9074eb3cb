"""Jobs, their tasks, and the results of those tasks, which hold numbers and never whole graphs."""

from __future__ import annotations

import hashlib
import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple, TypeAlias, TypeVar

from msgspec import Struct

from nullmodels.deriving.components import is_tested_whole
from nullmodels.graph import Graph
from nullmodels.metrics.base import Finite, Metric, Values
from nullmodels.nulls.contract import Details, Null, Terms, UserCodeNull, WalkingNull, has_pilots, is_built_in
from nullmodels.nulls.walks.lengths import AUTO
from nullmodels.nulls.walks.pilots import PILOTS, Advice, Trace, chosen_length
from nullmodels.options import Stage
from nullmodels.settings import Settings

KEY_SEPARATOR = "\x1f"
# `Job.key` treats these settings specially. It leaves out n, since a replicate does not depend on how many follow it.
_OWN_PLACE_IN_KEY = ("n", "seed", "effort")
_SKETCH_NODES, _SKETCH_TIES = 200, 1_200


class Task(NamedTuple):
    """One piece of a job, identified by its kind and its number among the tasks of that kind."""

    kind: Literal["pilot", "observed", "trace", "replicate"]
    number: int


@dataclass(frozen=True, eq=False)
class Job:
    """The sampling for one network under one null, with all that a worker needs to do it."""

    graph: Graph
    null: Null
    metrics: list[Metric]
    settings: Settings
    advice: Sequence[Advice] = ()
    """The advice of the pilots. Every task but a pilot needs it."""

    @property
    def connected(self) -> bool:
        """True if the null graphs must be connected."""
        return not is_tested_whole(self.graph, self.settings.disconnected)

    @property
    def source(self) -> Graph:
        """The graph that the null works on: the network itself, or the data that it was derived from."""
        return self.null.source(self.graph)

    @property
    def built_in(self) -> bool:
        """True if the job runs none of the user's code."""
        return is_built_in(self.null) and all(metric.built_in for metric in self.metrics)

    @property
    def threaded(self) -> bool:
        """True if the job's time goes to long walks, which release the GIL."""
        return (
            has_pilots(self.null)
            and self.graph.n_edges > 1_000
            and all(m.quick and not m.source_hash for m in self.metrics)
        )

    @property
    def has_automatic_length(self) -> bool:
        """True if the pilots choose the length of the job's walks."""
        return isinstance(self.null, WalkingNull) and self.null.length_on(self.source) == AUTO

    @property
    def walk_length(self) -> float:
        """The length of the walks as the pilots chose it, or 0 before they have run."""
        return chosen_length(self.advice) if self.advice else 0

    def pilots(self) -> list[Task]:
        return [Task("pilot", k) for k in range(PILOTS)] if has_pilots(self.null) else []

    def tasks(self, n: int) -> Iterator[Task]:
        """Yield the tasks that follow the pilots, for `n` null graphs."""
        yield Task("observed", 0)
        if n and has_pilots(self.null):
            yield Task("trace", 0)
        yield from (Task("replicate", k) for k in range(n))

    @cached_property
    def key(self) -> str:
        """A hash of everything that the results of the job's tasks depend on."""
        parts = [self.null.version_on(self.graph), self.graph.fingerprint, self.null.identity()]
        parts += [self.settings.seed, self.connected, [(metric.name, metric.source_hash) for metric in self.metrics]]
        if not self.built_in:
            parts.append([str(label) for label in self.graph.labels])
        if isinstance(self.null, UserCodeNull):
            parts.append(self.null.source_hash())
        if estimated := [(metric.name, metric.sources) for metric in self.metrics if metric.sources]:
            parts.append(estimated)
        if self.settings.effort != 1 and has_pilots(self.null):
            parts.append(self.settings.effort)
        for option, value in self.settings.of_stage(Stage.SAMPLING):
            if option.name not in _OWN_PLACE_IN_KEY and value != option.default:
                parts.append((option.name, value))
        return hashlib.sha256(ascii(parts).encode()).hexdigest()[:24]


class Many(Struct, omit_defaults=True):
    """The values of a metric that has many. Their keys are joined in one string, which takes far less memory."""

    keys: str
    values: Values
    tally: bool = False
    """True if a missing key counts as 0, as in a `Counter`."""


MetricValues: TypeAlias = dict[str, float | Many | None]
"""The values of the metrics on one graph, by the name of the metric."""


def stored(value: float | Mapping[str, float]) -> float | Many | None:
    """Return a metric's value as it is stored. An undefined value becomes None, and an infinite one is kept."""
    if isinstance(value, Mapping):
        numbers = [None if x != x else float(x) for x in value.values()]
        return Many(KEY_SEPARATOR.join(value), numbers, isinstance(value, Counter))
    return None if math.isnan(value) else float(value)


class Sketch(Struct):
    """The ties of a graph that is small enough to draw. Nodes are numbered as in the tested graph."""

    sources: list[int]
    targets: list[int]
    weights: list[Finite] | None = None


def sketch(graph: Graph) -> Sketch | None:
    if graph.n_nodes > _SKETCH_NODES or graph.n_ties > _SKETCH_TIES:
        return None
    u, v, weights = graph.ties()
    return Sketch(u.tolist(), v.tolist(), None if weights is None else weights.tolist())


class Piloted(Struct):
    """The result of a pilot. It is empty if the graphs turn out to need no walk."""

    advice: Advice | None = None
    traces: list[Trace] = []
    ends: list[MetricValues] = []
    halfways: list[MetricValues] = []


class Observed(Struct):
    """The result of measuring the observed graph."""

    values: MetricValues
    terms: Terms
    degrees: list[int]
    curves: dict[str, Values]
    details: Details


class Replicate(Struct, omit_defaults=True):
    """The result for one null graph. What only a plot or a check needs is kept for early replicates alone."""

    values: MetricValues
    monitors: dict[str, float | None]
    connected: bool = True
    reached: Sequence[float] = ()
    met: bool = True
    events: Sequence[str] = ()
    acceptance: float | None = None
    details: Details = {}
    denominators: dict[str, float] = {}
    curves: dict[str, Values] = {}
    sketch: Sketch | None = None


TaskResult: TypeAlias = Piloted | Observed | Trace | Replicate
RESULTS: dict[str, type[TaskResult]] = {"pilot": Piloted, "observed": Observed, "trace": Trace, "replicate": Replicate}
"""The type of result for each kind of task. A trace follows a walk from the observed graph."""
TaskResults: TypeAlias = dict[Task, TaskResult]
_Result = TypeVar("_Result")


def results_of(done: TaskResults, kind: type[_Result]) -> list[_Result]:
    """Return the results of one type, in the order of their tasks' numbers."""
    return [result for task in sorted(done) if isinstance(result := done[task], kind)]
