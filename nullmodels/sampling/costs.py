"""About how many seconds a job's tasks take on one core, from what its null and its metrics declare."""

from __future__ import annotations

from nullmodels.metrics import costs
from nullmodels.nulls.walks.lengths import AUTO
from nullmodels.sampling.tasks import Job

_SHORTEST = 16  # attempts a tie, about where a pilot begins
_AROUND_A_GRAPH = 300e-6  # Python's part
GRAPHS = {"pilot": 2, "observed": 1, "trace": 0, "replicate": 1}
"""That a task measures, by its kind."""
_WALKS = {"pilot": 4, "observed": 0, "trace": 3, "replicate": 1}
_LOOKS = {"pilot": 80, "trace": 21}  # at the monitors


class Costs:
    """Of one job. A walk's `length` is in attempts a tie, and lies between `shortest` and `longest`."""

    def __init__(self, job: Job) -> None:
        null, source = job.null, job.source
        self.ties = null.ties_on(source)
        drawn = costs.Size.of(source)._replace(ties=self.ties, connected=job.connected)
        measured = drawn if source is job.graph else costs.Size.of(job.graph)
        self.shortest = self.longest = null.longest_on(source)
        self.automatic = null.length_on(source) == AUTO
        if self.automatic:
            self.longest *= job.effort
            self.shortest = min(self.longest, _SHORTEST)
        self.metrics = {m.cost: (m, m.cost(measured)) for m in job.metrics if not null.leaves_alone(m)}
        self.measuring = sum(seconds for _, seconds in self.metrics.values())
        self.making = _AROUND_A_GRAPH + null.tie_cost * max(self.ties, measured.ties) * drawn.sprawl
        self.sweep, self._look = null.attempt_cost(drawn) * self.ties, costs.light(drawn) + costs.louvain(drawn) / 2

    def of(self, kind: str, length: float) -> float:
        """Of one task. The walk to the midpoint is counted with the trace, which runs beside it."""
        looking = _LOOKS.get(kind, 0) * self._look
        return _WALKS[kind] * length * self.sweep + GRAPHS[kind] * (self.making + self.measuring) + looking
