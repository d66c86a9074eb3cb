"""Estimating the time that a study has left, from the costs of its tasks and the time that the finished ones took.

The estimate only informs the user. Nothing that a result depends on may read it.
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

# The declared costs have as much weight as timings of this share of the work would.
_TRUST = 0.04


@dataclass
class WorkLeft:
    """The work that is left of one job."""

    job: Job
    tasks: Counter[str]
    """The number of unfinished tasks of each kind."""
    may_shrink: bool = False
    """True if the job will get fewer graphs should its pilots ask for long walks."""
    advice: list[Advice] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.costs = Costs(self.job)

    @property
    def is_settled(self) -> bool:
        """True if the length of the job's walks is known."""
        return not self.tasks["pilot"] or self.costs.shortest == self.costs.longest

    def graphs(self, length: float) -> int:
        ties, left = self.job.graph.n_ties, self.tasks["replicate"]
        return min(left, graphs_for(ties, length * self.costs.ties / ties)) if self.may_shrink else left

    def length(self, share: float) -> float:
        """Return the expected length of the walks. Until a pilot has finished, it is that `share` of the longest."""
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
    """An estimate of the time that is left, which is corrected as tasks finish."""

    def __init__(self, workers: int, clock: Callable[[], float] = time.monotonic) -> None:
        self.workers, self.clock = workers, clock
        # This holds all the work that is left, by the keys of the jobs.
        self.work: dict[str, WorkLeft] = {}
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
        if not job.built_in:
            self._ties_timed += GRAPHS[task.kind] * job.graph.n_ties

    @property
    def elapsed(self) -> float:
        return self.clock() - self._began

    @property
    def is_blind(self) -> bool:
        """True if a user's function is yet to be timed, so that there is no basis for an estimate."""
        return not self._ties_timed and not all(work.job.built_in for work in self.work.values())

    @property
    def is_at_most(self) -> bool:
        """True if the estimate is an upper bound, because no pilot of some null has yet chosen a length."""
        return any(not w.is_settled and w.job.null.identity() not in self._shares for w in self.work.values())

    def seconds_left(self, share: float | None = None) -> float:
        """Return the estimated number of seconds that are left.

        A walk whose pilots have not run is taken to be that `share` of its longest length. By default the share is the
        mean of those that the same null's other pilots chose, or 1 if there are none.
        """
        shares = {null: statistics.fmean(own) for null, own in list(self._shares.items())}
        left = sum(
            work.seconds(shares.get(work.job.null.identity(), 1) if share is None else share)
            for work in self.work.values()
        )
        # This is the work that the other workers had under way when the last task ended.
        begun = min(left, (self.workers - 1) * self._latest) / 2
        done, left = (self._spent + begun) / self.workers, (left - begun) / self.workers
        taken = self._last - self._began
        # The extra time is put down to the user's function, whose cost is not known.
        if self._ties_timed and taken > done:
            ties = sum(work.ties_to_measure() for work in self.work.values() if not work.job.built_in)
            then = left + (taken - done) * ties / self._ties_timed
        else:
            trust = _TRUST * (done + left) + 1e-9
            then = left * (taken + trust) / (done + trust)
        return max(then - (self.clock() - self._last), then / 2)
