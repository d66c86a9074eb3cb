"""What has been done of a job so far, and what is left."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field, replace

from nullmodels.errors import NullModelsError
from nullmodels.nulls.walks.pilots import PILOTS
from nullmodels.sampling.backlog import LazyTasks
from nullmodels.sampling.tasks import Job, Piloted, Task, TaskResults, results_of


@dataclass
class JobState:
    """A job with the results of its finished tasks."""

    job: Job
    name: str
    """The network and the null, as a message names them."""
    n: int
    """The number of replicates that the job is to have."""
    done: TaskResults = field(default_factory=dict)
    error: NullModelsError | None = None

    def tuned(self) -> Job:
        """Return the job with the pilots' advice, or with none until all its pilots have finished."""
        pilots = results_of(self.done, Piloted)
        return replace(self.job, advice=[each.advice for each in pilots if each.advice and len(pilots) == PILOTS])

    def pilots_left(self) -> list[Task]:
        return [task for task in self.job.pilots() if task not in self.done] if self.n else []

    def replicates_left(self) -> int:
        return self.n - sum(task.kind == "replicate" and task.number < self.n for task in self.done)

    def count_left(self) -> Counter[str]:
        """Return the number of unfinished tasks of each kind."""
        counts = Counter[str](task.kind for task in self.job.tasks(min(self.n, 1)) if task not in self.done)
        counts["pilot"], counts["replicate"] = len(self.pilots_left()), self.replicates_left()
        return counts

    def tasks_left(self) -> LazyTasks:
        """Return the unfinished tasks that come after the pilots."""
        count = self.count_left().total() - len(self.pilots_left())
        return LazyTasks(count, (task for task in self.job.tasks(self.n) if task not in self.done))
