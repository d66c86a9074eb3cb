"""Roughly how many seconds a job's tasks take on one core, from the costs that its null and its metrics declare."""

from __future__ import annotations

from nullmodels.metrics import costs
from nullmodels.metrics.base import Metric
from nullmodels.nulls.contract import WalkingNull, most_ties
from nullmodels.sampling.tasks import Job

GRAPHS = {"pilot": 2, "observed": 1, "trace": 0, "replicate": 1}
"""For each kind of task, the number of graphs that it measures."""
_WALKS = {"pilot": 4, "observed": 0, "trace": 3, "replicate": 1}
"""For each kind of task, how far it walks, in lengths. The walk to the midpoint is counted with the trace."""
_MONITORINGS = {"pilot": 80, "trace": 21}
"""For each kind of task that follows a walk, how often it measures the monitored metrics."""
# A pilot begins at about this length.
_SHORTEST = 16
_PYTHON_OVERHEAD = 300e-6  # seconds for each graph


class Costs:
    """The costs of one job, in seconds.

    The length of a walk is the number of moves that it attempts for each tie. It lies between `shortest` and
    `longest`, which differ only if the pilots choose it. A walk of length 1 costs `sweep`.
    """

    def __init__(self, job: Job) -> None:
        null, source = job.null, job.source
        self.ties = most_ties(null, source)
        drawn = costs.Size.of(source)._replace(ties=self.ties, connected=job.connected)
        measured = drawn if source is job.graph else costs.Size.of(job.graph)
        self.shortest = self.longest = self.sweep = 0.0
        if isinstance(null, WalkingNull):
            self.shortest = self.longest = null.longest_on(source)
            self.sweep = null.attempt_cost(drawn) * self.ties
        self.automatic = job.has_automatic_length
        if self.automatic:
            self.longest *= job.settings.effort
            self.shortest = min(self.longest, _SHORTEST)
        self.metrics = _costs_of([metric for metric in job.metrics if not null.leaves_alone(metric)], measured)
        self.measuring = sum(seconds for _, seconds in self.metrics)
        self.making = _PYTHON_OVERHEAD + null.tie_cost * max(self.ties, measured.ties) * drawn.sprawl
        self._monitoring = costs.light(drawn) + costs.louvain(drawn) / 2

    def of(self, kind: str, length: float) -> float:
        """Return the seconds that one task of this kind takes, with walks of this length."""
        monitoring = _MONITORINGS.get(kind, 0) * self._monitoring
        return _WALKS[kind] * length * self.sweep + GRAPHS[kind] * (self.making + self.measuring) + monitoring


def _costs_of(metrics: list[Metric], size: costs.Size) -> list[tuple[Metric, float]]:
    """Return each metric with the seconds that it takes on one graph. Metrics that share their work count once."""
    distinct = {(metric.shared_work or metric.name, metric.sources): metric for metric in metrics}
    return [(metric, metric.cost(size)) for metric in distinct.values()]
