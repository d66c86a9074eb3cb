"""Doing a job's tasks: data, through the null, to a network, to its metrics."""

from __future__ import annotations

from functools import cached_property

from nullmodels.graph import Graph
from nullmodels.kernels.graphs.connectivity import count_components
from nullmodels.metrics.curves import curves, degree_bins
from nullmodels.metrics.subject import Metric, Subject, Values, finite
from nullmodels.nulls.contract import (
    SelfCheckingNull,
)
from nullmodels.nulls.walks.pilots import KEPT, Trace, monitor, share_kept
from nullmodels.sampling.ensembles import Ensemble
from nullmodels.sampling.seeds import generator_on_demand
from nullmodels.sampling.tasks import (
    Job,
    Many,
    Measured,
    Observed,
    Piloted,
    Replicate,
    Task,
    TaskResult,
    sketch,
    stored,
)

_CURVE_REPLICATES, _MONITORED_REPLICATES, _PROBED_REPLICATES = 199, 99, 5


class Runner:
    """A job made ready for its tasks, once in each process."""

    def __init__(self, job: Job) -> None:
        self.job, self.identity = job, job.null.identity()
        self.ensemble = Ensemble(job.graph, job.null, job.settings, advice=job.advice)
        self.walker, self.walls = self.ensemble.walker, degree_bins(job.graph)

    def perform(self, task: Task) -> TaskResult:
        work = {"pilot": self._pilot, "observed": self._observed, "replicate": self._replicate, "trace": self._trace}
        return work[task.kind](task.number)

    def _observed(self, number: int) -> TaskResult:
        subject, terms = Subject(self.job.graph), self.ensemble.sampler.terms
        values = self._measure(subject, "observed")
        details = self.job.null.probe(subject) if isinstance(self.job.null, SelfCheckingNull) else {}
        return Observed(values, terms, self.walls[:-1].tolist(), self._curves(subject), details)

    def _replicate(self, number: int) -> TaskResult:
        job, draw = self.job, self.ensemble.draw(number)
        subject = Subject(draw.graph)
        values = self._measure(subject, self.identity, number)
        drawn = subject if job.source is job.graph else Subject(job.null.source(draw.graph))  # as the walks see it
        kept = share_kept(drawn.graph, self.ensemble.given) if job.null.rewires else 1.0
        monitors: dict[str, float | None] = {KEPT: kept}
        for name in self.walker.monitors if self.walker and number < _MONITORED_REPLICATES else ():
            monitors[name] = monitor(
                name, drawn, generator_on_demand(job.settings.chosen_seed, job.graph.fingerprint, "monitor", number)
            )
        details = dict(draw.details)
        if isinstance(job.null, SelfCheckingNull):
            details |= job.null.errors(draw.graph, job.graph)
            details |= job.null.probe(subject) if number < _PROBED_REPLICATES else {}
        return Replicate(
            values,
            monitors,
            connected=count_components(draw.graph) == 1,
            reached=draw.reached,
            met=draw.met,
            events=draw.events,
            acceptance=draw.acceptance,
            details=details,
            denominators={m.name: m.denominator(subject) for m in job.metrics if m.denominator},
            curves=self._curves(subject) if number < _CURVE_REPLICATES else {},
            sketch=None if number else sketch(draw.graph),
        )

    def _pilot(self, number: int) -> TaskResult:
        if not self.walker:
            return Piloted()
        ensemble, pilot = self.ensemble, self.ensemble.pilot(number)

        def measured(graphs: list[Graph], *which: str) -> list[Measured]:
            made = (ensemble.network_from(g, ensemble.stream("end", number, k, *which)) for k, g in enumerate(graphs))
            return [self._measure(Subject(each), "pilot", number, k, *which) for k, each in enumerate(made)]

        return Piloted(pilot.advice, pilot.traces, measured(pilot.ends), measured(pilot.halfways, "halfway"))

    def _trace(self, number: int) -> TaskResult:
        # Under another name, the stream would give other walks for the same seed.
        return self.walker.trace(self.ensemble.stream("trail", number)) if self.walker else Trace(False, [], {})

    def _measure(self, subject: Subject, *purpose: object) -> Measured:
        same = self._left_alone
        return {m.name: same[m.name] if m.name in same else self._value(m, subject, purpose) for m in self.job.metrics}

    def _value(self, metric: Metric, subject: Subject, purpose: tuple[object, ...]) -> float | Many | None:
        rng = generator_on_demand(self.job.settings.chosen_seed, self.job.graph.fingerprint, *purpose, metric.name)
        return stored(metric.compute(subject, rng))

    @cached_property
    def _left_alone(self) -> Measured:
        """The metrics that read nothing that the null changes are measured once."""
        job, subject = self.job, Subject(self.job.graph)
        return {m.name: self._value(m, subject, ("observed",)) for m in job.metrics if job.null.leaves_alone(m)}

    def _curves(self, subject: Subject) -> dict[str, Values]:
        found = curves(subject, self.walls) if self.job.null.rewires else {}
        return {name: [finite(float(f"{y:.6g}")) for y in curve.tolist()] for name, curve in found.items()}
