"""How long a run has left: the costs of its tasks, corrected by the time that the finished ones took.

It only informs the user. Nothing that a result depends on may read it.
"""

from __future__ import annotations

import statistics
import time
from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field

from nullmodels.nulls.walks.lengths import graphs_for
from nullmodels.nulls.walks.pilots import Advice, chosen_length
from nullmodels.sampling.costs import GRAPHS, Costs
from nullmodels.sampling.tasks import Job, Piloted, Task, TaskResult

_TRUST = 0.04  # the costs weigh as much as having timed this share of the run


@dataclass
class WorkLeft:
    """What is left of one job."""

    job: Job
    tasks: Counter[str]
    """By kind."""
    may_shrink: bool = False
    """Whether it gets fewer graphs if its pilots ask for long walks."""
    advice: list[Advice] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.costs = Costs(self.job)

    @property
    def is_settled(self) -> bool:
        """Whether the length of its walks is known."""
        return not self.tasks["pilot"] or self.costs.shortest == self.costs.longest

    def graphs(self, length: float) -> int:
        ties, left = self.job.graph.n_ties, self.tasks["replicate"]
        return min(left, graphs_for(ties, length * self.costs.ties / ties)) if self.may_shrink else left

    def length(self, share: float) -> float:
        """Until a pilot has spoken, it is that `share` of the longest."""
        if self.advice and self.costs.shortest < self.costs.longest:
            return max(each.length for each in self.advice) if self.tasks["pilot"] else chosen_length(self.advice)
        return max(self.costs.shortest, share * self.costs.longest)

    def ties_to_measure(self) -> int:
        return self.job.graph.n_ties * sum(GRAPHS[kind] * count for kind, count in self._tasks(self.length(0)).items())

    def seconds(self, share: float) -> float:
        length = self.length(share)
        return sum(count * self.costs.of(kind, length) for kind, count in self._tasks(length).items())

    def _tasks(self, length: float) -> dict[str, int]:
        return {**self.tasks, "replicate": self.graphs(length)}


class Forecast:
    def __init__(self, workers: int, clock: Callable[[], float] = time.monotonic) -> None:
        self.workers, self.clock = workers, clock
        self.work: dict[str, WorkLeft] = {}  # all that is left, by the jobs' keys
        self._began = self._last = clock()
        self._spent = self._latest = self._ties_timed = 0.0
        self._shares: defaultdict[str, list[float]] = defaultdict(list)

    def finish(self, job: Job, task: Task, result: TaskResult) -> None:
        work = self.work[job.key]
        length = work.length(0)
        if isinstance(result, Piloted) and result.advice:
            length = result.advice.length
            work.advice.append(result.advice)
            self._shares[job.null.identity()].append(length / work.costs.longest)
        work.tasks[task.kind] -= 1
        self._latest, self._last = work.costs.of(task.kind, length), self.clock()
        self._spent += self._latest
        self._ties_timed += 0 if job.built_in else GRAPHS[task.kind] * job.graph.n_ties

    @property
    def elapsed(self) -> float:
        return self.clock() - self._began

    @property
    def is_blind(self) -> bool:
        """Whether a user's function is yet to be timed."""
        return not self._ties_timed and not all(work.job.built_in for work in self.work.values())

    @property
    def is_at_most(self) -> bool:
        """Whether some walks are taken to be as long as they may be, for want of a pilot of their null."""
        return any(not w.is_settled and w.job.null.identity() not in self._shares for w in self.work.values())

    def seconds_left(self, share: float | None = None) -> float:
        """Walks without a pilot are as long as their null's others, or that `share` of the longest."""
        shares = {null: statistics.fmean(own) for null, own in list(self._shares.items())}
        left = sum(
            work.seconds(shares.get(work.job.null.identity(), 1) if share is None else share)
            for work in self.work.values()
        )
        begun = min(left, (self.workers - 1) * self._latest) / 2  # by the other workers, as the last task ended
        done, left = (self._spent + begun) / self.workers, (left - begun) / self.workers
        taken = self._last - self._began
        if self._ties_timed and taken > done:  # put that down to the user's function, whose cost is not known
            ties = sum(work.ties_to_measure() for work in self.work.values() if not work.job.built_in)
            then = left + (taken - done) * ties / self._ties_timed
        else:
            trust = _TRUST * (done + left) + 1e-9
            then = left * (taken + trust) / (done + trust)
        return max(then - (self.clock() - self._last), then / 2)
