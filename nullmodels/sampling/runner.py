"""Doing a job's tasks: drawing from the null, making a network of each draw, and measuring its metrics."""

from __future__ import annotations

from functools import cached_property

from nullmodels.graph import Graph
from nullmodels.kernels.graphs.connectivity import count_components
from nullmodels.metrics.base import MeasuredGraph, Metric, Values, finite
from nullmodels.metrics.curves import curves, degree_bins
from nullmodels.nulls.contract import SelfCheckingNull
from nullmodels.nulls.walks.pilots import KEPT, Trace, monitor, share_kept
from nullmodels.sampling.ensembles import Ensemble
from nullmodels.sampling.seeds import generator_on_demand
from nullmodels.sampling.tasks import (
    Job,
    Many,
    MetricValues,
    Observed,
    Piloted,
    Replicate,
    Task,
    TaskResult,
    sketch,
    stored,
)

_CURVE_REPLICATES, _MONITORED_REPLICATES, _PROBED_REPLICATES = 199, 99, 5


class TaskRunner:
    """A job made ready for its tasks, once in each process."""

    def __init__(self, job: Job) -> None:
        self.job, self.identity = job, job.null.identity()
        self.ensemble = Ensemble(job.graph, job.null, job.settings, advice=job.advice)
        self.walker, self.walls = self.ensemble.walker, degree_bins(job.graph)

    def perform(self, task: Task) -> TaskResult:
        work = {"pilot": self._pilot, "observed": self._observed, "replicate": self._replicate, "trace": self._trace}
        return work[task.kind](task.number)

    def _observed(self, number: int) -> TaskResult:
        measured, terms = MeasuredGraph(self.job.graph), self.ensemble.sampler.terms
        values = self._measure(measured, "observed")
        details = self.job.null.probe(measured) if isinstance(self.job.null, SelfCheckingNull) else {}
        return Observed(values, terms, self.walls[:-1].tolist(), self._curves(measured), details)

    def _replicate(self, number: int) -> TaskResult:
        job, draw = self.job, self.ensemble.draw(number)
        measured = MeasuredGraph(draw.graph)
        values = self._measure(measured, self.identity, number)
        # The walks are monitored on what they rewire, which may be the data behind the network.
        drawn = measured if job.source is job.graph else MeasuredGraph(job.null.source(draw.graph))
        kept = share_kept(drawn.graph, self.ensemble.given) if job.null.rewires else 1.0
        monitors: dict[str, float | None] = {KEPT: kept}
        if self.walker and number < _MONITORED_REPLICATES:
            for name in self.walker.monitors:
                rng = generator_on_demand(job.settings.chosen_seed, job.graph.fingerprint, "monitor", number)
                monitors[name] = monitor(name, drawn, rng)
        details = dict(draw.details)
        if isinstance(job.null, SelfCheckingNull):
            details |= job.null.errors(draw.graph, job.graph)
            if number < _PROBED_REPLICATES:
                details |= job.null.probe(measured)
        return Replicate(
            values,
            monitors,
            connected=count_components(draw.graph) == 1,
            reached=draw.reached,
            met=draw.met,
            events=draw.events,
            acceptance=draw.acceptance,
            details=details,
            denominators={m.name: m.denominator(measured) for m in job.metrics if m.denominator},
            curves=self._curves(measured) if number < _CURVE_REPLICATES else {},
            sketch=None if number else sketch(draw.graph),
        )

    def _pilot(self, number: int) -> TaskResult:
        if not self.walker:
            return Piloted()
        ensemble, pilot = self.ensemble, self.ensemble.pilot(number)

        def values_of(graphs: list[Graph], *which: str) -> list[MetricValues]:
            made = (ensemble.network_from(g, ensemble.stream("end", number, k, *which)) for k, g in enumerate(graphs))
            return [self._measure(MeasuredGraph(each), "pilot", number, k, *which) for k, each in enumerate(made)]

        return Piloted(pilot.advice, pilot.traces, values_of(pilot.ends), values_of(pilot.halfways, "halfway"))

    def _trace(self, number: int) -> TaskResult:
        # Under another name, the stream would give other walks for the same seed.
        return self.walker.trace(self.ensemble.stream("trail", number)) if self.walker else Trace(False, [], {})

    def _measure(self, measured: MeasuredGraph, *purpose: object) -> MetricValues:
        same = self._left_alone
        return {m.name: same[m.name] if m.name in same else self._value(m, measured, purpose) for m in self.job.metrics}

    def _value(self, metric: Metric, measured: MeasuredGraph, purpose: tuple[object, ...]) -> float | Many | None:
        rng = generator_on_demand(self.job.settings.chosen_seed, self.job.graph.fingerprint, *purpose, metric.name)
        return stored(metric.compute(measured, rng))

    @cached_property
    def _left_alone(self) -> MetricValues:
        """The values of the metrics that read nothing that the null changes. They are measured only once."""
        job, measured = self.job, MeasuredGraph(self.job.graph)
        return {m.name: self._value(m, measured, ("observed",)) for m in job.metrics if job.null.leaves_alone(m)}

    def _curves(self, measured: MeasuredGraph) -> dict[str, Values]:
        found = curves(measured, self.walls) if self.job.null.rewires else {}
        return {name: [finite(float(f"{y:.6g}")) for y in curve.tolist()] for name, curve in found.items()}
