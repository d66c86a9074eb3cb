"""The work done for one network under one null, cut into tasks that return numbers and never whole graphs."""

from __future__ import annotations

import hashlib
import math
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias

from nullmodels.graph import Graph
from nullmodels.kernels.graphs.connectivity import count_components
from nullmodels.kernels.measures.cliques import large_clique
from nullmodels.metrics import METRICS
from nullmodels.metrics.curves import curves, degree_bins
from nullmodels.metrics.subject import Metric, Subject
from nullmodels.nulls.contract.null import Null
from nullmodels.nulls.contract.sampler import Findings, Trail
from nullmodels.nulls.walks.pilots import PILOTS, chosen_length, share_kept
from nullmodels.sampling.ensembles import Ensemble
from nullmodels.sampling.seeds import generator_on_demand

CURVE_REPLICATES = 199
WATCHED_REPLICATES = 99
"""So many replicates are also measured on what the walks follow."""
CLIQUE_REPLICATES = 5
KEY_SEPARATOR = "\x1f"
_SKETCH_NODES, _SKETCH_TIES = 200, 1_200

Numbers: TypeAlias = dict[str, Any]


class Task(NamedTuple):
    kind: str  # "pilot", "observed", "replicate", or "trail" for a walk from the observed graph
    number: int


@dataclass(frozen=True, eq=False)
class Job:
    graph: Graph
    null: Null
    metrics: list[Metric]
    seed: int
    connected: bool
    flown: list[Findings] | None = None
    """What the pilots found. Every other task needs it."""

    @property
    def threaded(self) -> bool:
        """Whether its time goes to long walks, which release the interpreter."""
        return (
            self.null.walks and self.graph.n_edges > 1_000 and all(m.quick and not m.source_hash for m in self.metrics)
        )

    @property
    def walk_length(self) -> float:
        """As the pilots chose it; 0 if none has flown."""
        return chosen_length(self.flown) if self.flown and all(self.flown) else 0

    def pilots(self) -> list[Task]:
        return [Task("pilot", k) for k in range(PILOTS)] if self.null.walks else []

    def tasks(self, n: int) -> Iterator[Task]:
        yield Task("observed", 0)
        if n and self.null.walks:
            yield Task("trail", 0)
        yield from (Task("replicate", k) for k in range(n))

    def key(self) -> str:
        """Changes with anything that a task's numbers depend on."""
        parts = [self.null.version, self.graph.fingerprint, self.null.identity()]
        parts += [self.seed, self.connected, [(metric.name, metric.source_hash) for metric in self.metrics]]
        if not all(metric.built_in for metric in self.metrics):
            parts.append([str(label) for label in self.graph.labels])
        return hashlib.sha256(ascii(parts).encode()).hexdigest()[:24]


class Bench:
    """A job made ready for its tasks, once in each process."""

    def __init__(self, job: Job) -> None:
        self.job, self.identity = job, job.null.identity()
        self.ensemble = Ensemble(job.graph, job.null, job.seed, connected=job.connected, flown=job.flown)
        self.sampler = self.ensemble.sampler
        self.walls = degree_bins(job.graph)

    def perform(self, task: Task) -> Numbers:
        work = {"pilot": self._pilot, "observed": self._observed, "replicate": self._replicate, "trail": self._trail}
        return {**work[task.kind](task.number), "ranked": True}  # an infinite value is kept, not stored as undefined

    def _observed(self, number: int) -> Numbers:
        subject = Subject(self.job.graph)
        return {
            "values": self._measure(subject, "observed"),
            "terms": asdict(self.sampler.terms),
            "degrees": self.walls[:-1].tolist(),
            "curves": self._curves(subject),
            "clique": self._clique(subject),
        }

    def _replicate(self, number: int) -> Numbers:
        draw = self.ensemble.draw(number)
        subject = Subject(draw.graph)
        values = self._measure(subject, self.identity, number)
        numbers: Numbers = {
            "values": values,
            "reached": draw.reached,
            "met": draw.met,
            "annealed": draw.annealed,
            "descended": draw.descended,
            "acceptance": draw.acceptance,
            "connected": count_components(draw.graph) == 1,
            "monitors": {"edges_kept": share_kept(draw.graph, self.job.graph) if self.job.null.rewires else 1.0},
        }
        if draw.errors:
            numbers["errors"] = draw.errors
        if quotients := {m.name: m.denominator(subject) for m in self.job.metrics if m.denominator}:
            numbers["denominators"] = quotients
        if number < WATCHED_REPLICATES:
            for name in self.sampler.monitors:
                rng = generator_on_demand(self.job.seed, self.job.graph.fingerprint, "monitor", number)
                numbers["monitors"][name] = stored(METRICS[name].compute(subject, rng))
        if number < CURVE_REPLICATES:
            numbers["curves"] = self._curves(subject)
        if number < CLIQUE_REPLICATES:
            numbers["clique"] = self._clique(subject)
        if number == 0:
            numbers["sketch"] = sketch(draw.graph)
        return numbers

    def _pilot(self, number: int) -> Numbers:
        if not self.sampler.pilots:
            return {"findings": {}, "trails": []}
        findings, trails = self.ensemble.pilot(number)
        ends = (
            self.ensemble.network_from(trail.end, self.ensemble.stream("end", number, k))
            for k, trail in enumerate(trails)
        )
        values = [self._measure(Subject(end), "pilot", number, k) for k, end in enumerate(ends)]
        return {"findings": findings, "trails": [_traced(*pair) for pair in zip(trails, values, strict=True)]}

    def _trail(self, number: int) -> Numbers:
        if not self.sampler.pilots:
            return {"steps": [], "monitors": [], "values": {}}
        return _traced(self.sampler.trail(self.ensemble.stream("trail", number)), {})

    def _measure(self, subject: Subject, *purpose: object) -> Numbers:
        seed, network = self.job.seed, self.job.graph.fingerprint
        return {
            m.name: self._untouched[m.name]
            if m.name in self._untouched
            else stored(m.compute(subject, generator_on_demand(seed, network, *purpose, m.name)))
            for m in self.job.metrics
        }

    @cached_property
    def _untouched(self) -> Numbers:
        """The observed values of the metrics that read nothing that the null changes. They are measured once."""
        job, subject = self.job, Subject(self.job.graph)
        return {
            m.name: stored(m.compute(subject, generator_on_demand(job.seed, job.graph.fingerprint, "observed", m.name)))
            for m in job.metrics
            if job.null.leaves_alone(m)
        }

    def _curves(self, subject: Subject) -> Numbers:
        found = curves(subject, self.walls) if self.job.null.rewires else {}
        return {name: [finite(float(f"{y:.6g}")) for y in curve.tolist()] for name, curve in found.items()}

    def _clique(self, subject: Subject) -> int:
        return large_clique(subject.graph, subject.census.delta) if self.sampler.terms.measure else 0


def finite(value: float) -> float | None:
    return float(value) if math.isfinite(value) else None


def stored(value: float | Mapping[str, float]) -> Any:
    """A metric's value as tasks return it: None where it is undefined. Many values have their keys in one string."""
    if isinstance(value, Mapping):
        return {"keys": KEY_SEPARATOR.join(value), "values": [None if x != x else float(x) for x in value.values()]}
    return None if math.isnan(value) else float(value)


def sketch(graph: Graph) -> dict[str, Any] | None:
    """The ties of a graph that is small enough to draw."""
    if graph.n_nodes > _SKETCH_NODES or graph.n_ties > _SKETCH_TIES:
        return None
    u, v, weights = graph.ties()
    return {"sources": u.tolist(), "targets": v.tolist(), "weights": None if weights is None else weights.tolist()}


def _traced(trail: Trail, values: Numbers) -> Numbers:
    monitors = [{name: finite(value) for name, value in point.items()} for point in trail.monitors]
    return {"steps": trail.steps, "monitors": monitors, "values": values}
