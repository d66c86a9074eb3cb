"""The tasks that a pool has yet to finish, handed out in batches that are large enough to be worth sending."""

from __future__ import annotations

import itertools
import threading
import uuid
from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Protocol

from nullmodels.sampling.tasks import Job, Task

_BATCH_SECONDS = 0.05
_MOST_IN_A_BATCH = 500


class Tasks(Protocol):
    """A collection of tasks that knows its length. It is iterated once, and only as workers become free."""

    def __len__(self) -> int: ...

    def __iter__(self) -> Iterator[Task]: ...


@dataclass(frozen=True)
class LazyTasks:
    """A known number of tasks that are not made until they are needed."""

    count: int
    tasks: Iterable[Task]

    def __len__(self) -> int:
        return self.count

    def __iter__(self) -> Iterator[Task]:
        return iter(self.tasks)


class Backlog:
    """The unfinished tasks of one job. They are guarded by a lock, as joblib takes batches in a thread of its own."""

    def __init__(self, job: Job, tasks: Tasks) -> None:
        self.job, self.ticket, self.left = job, uuid.uuid4().hex, len(tasks)
        self._fresh = iter(tasks)
        self._next: deque[Task] = deque()
        self._out: dict[Task, None] = {}
        # This holds the seconds that one task takes, for each kind of task.
        self._pace: dict[str, float] = {}
        self._lock = threading.Lock()

    def take(self, workers: int) -> list[Task]:
        """Return the next batch, whose tasks are all of one kind, or an empty list if there is none to hand out.

        A batch has a single task until that kind has been timed. Near the end, batches shrink so that all the workers
        get a share.
        """
        with self._lock:
            if not self.left:
                return []
            if not self._next:
                self._next.extend(itertools.islice(self._fresh, 1))
            if not self._next:
                self.left = len(self._out)
                return []
            kind = self._next[0].kind
            worthwhile = int(_BATCH_SECONDS / max(self._pace.get(kind, _BATCH_SECONDS), 1e-6))
            size = max(1, min(worthwhile, _MOST_IN_A_BATCH, self.left // (2 * workers)))
            self._next.extend(itertools.islice(self._fresh, max(0, size - len(self._next))))
            batch: list[Task] = []
            while self._next and len(batch) < size and self._next[0].kind == kind:
                batch.append(self._next.popleft())
            self._out.update(dict.fromkeys(batch))
            return batch

    def settle(self, batch: list[Task], finished: int, seconds: float) -> None:
        """Mark the first `finished` tasks of the batch as done, and put the rest back."""
        with self._lock:
            for task in batch:
                del self._out[task]
            self._next.extendleft(reversed(batch[finished:]))
            self.left -= finished
            if finished:
                self._pace[batch[0].kind] = seconds / finished

    def recall(self) -> None:
        """Take back the batches whose workers will never answer."""
        with self._lock:
            self._next.extendleft(reversed(self._out))
            self._out.clear()

    def abandon(self) -> None:
        with self._lock:
            self.left = 0


def batches(backlogs: Iterable[Backlog], workers: int) -> Iterator[tuple[Backlog, list[Task]]]:
    for backlog in backlogs:
        while batch := backlog.take(workers):
            yield backlog, batch
