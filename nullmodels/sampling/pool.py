"""One pool of workers for all the tasks of a study.

Starting processes takes a second or two, which is longer than a whole small study. So the work begins in this process,
on threads if it releases the GIL, and moves to processes once the rest looks long. Those processes stay for the next
study. A backend that was chosen with `joblib.parallel_config`, such as Dask, gets all of the work.
"""

from __future__ import annotations

import contextlib
import itertools
import os
import threading
import time
import warnings
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, ThreadPoolExecutor, wait
from typing import Any

import joblib
import numpy as np
from joblib.parallel import get_active_backend

from nullmodels.errors import NullModelsError, NullModelsWarning
from nullmodels.nulls.contract import is_built_in
from nullmodels.sampling import cluster, interrupts, worker
from nullmodels.sampling.backlog import Backlog, Tasks, batches
from nullmodels.sampling.failures import KeptDying, with_advice
from nullmodels.sampling.tasks import Job, Task, TaskResult

# The work moves to processes if more than this many seconds of it are left.
_WORTH_PROCESSES = 5.0
# With this many edges, summed over all tasks, the work goes to processes at once.
_SURELY_LONG = 5_000_000
# The pace is not judged until this many seconds have passed.
_FIRST_LOOK = 1.5
# On more edges than this, igraph holds the GIL for long enough to delay Ctrl-C.
_THREAD_EDGES = 100_000
_RESTARTS = 3
# Processes are taken to be still running for this long. joblib keeps idle ones for 300 seconds.
_WARM_SECONDS = 240
# If they are still running, `_WORTH_PROCESSES` and `_FIRST_LOOK` are multiplied by this.
_WARM_DISCOUNT = 0.05
# Windows does not let Ctrl-C end a wait, so no wait is longer than this.
_WAKE_SECONDS = 0.2

# This maps a number of worker processes to the time at which they were last used.
_processes_used: dict[int, float] = {}


def cores(n_jobs: int) -> int:
    """Return the number of cores that will share the work, without waiting for a cluster's workers to arrive."""
    chosen = get_active_backend()[0]
    if type(chosen).__name__ == "DaskDistributedBackend":
        return max(1, sum(chosen.client.nthreads().values()))
    return min(joblib.effective_n_jobs(n_jobs), joblib.cpu_count())


class Pool:
    """A pool that does the `pending` tasks, and calls `done` or `failed` with each outcome in the calling thread.

    A job's tasks must differ from each other. Once a job has failed, no more of its tasks are started. A job that is
    `threaded` does nearly all its work with the GIL released, and never moves to our own processes.
    """

    def __init__(
        self,
        pending: Mapping[Job, Tasks],
        done: Callable[[Job, Task, TaskResult], None],
        failed: Callable[[Job, NullModelsError], None],
    ) -> None:
        largest_first = sorted(pending, key=lambda job: -job.graph.n_edges)
        self.backlogs = {each.ticket: each for each in (Backlog(job, pending[job]) for job in largest_first)}
        self.done, self.failed = done, failed
        self._local_workers: int | None = None  # stays None on a cluster

    def run(self, n_jobs: int) -> None:
        chosen = get_active_backend()[0]
        backend = type(chosen).__name__
        if backend == "DaskDistributedBackend":
            self._accept(cluster.outcomes(chosen.client, self._unfinished()))
            return
        self._local_workers = workers = joblib.effective_n_jobs(n_jobs)
        if backend in ("ThreadingBackend", "SequentialBackend"):
            self._here(self._unfinished(), workers)
        elif backend not in ("LokyBackend", "MultiprocessingBackend"):
            streams = getattr(chosen, "supports_return_generator", False)
            self._elsewhere(n_jobs=n_jobs, return_as="generator_unordered" if streams else "list")
        else:  # multiprocessing asks for local processes too, and its own would hang if one of them died
            staying = [each for each in self._unfinished() if workers == 1 or each.job.threaded]
            self._here(staying, workers)
            self._here_then_in_processes(workers)

    def _unfinished(self) -> list[Backlog]:
        return [backlog for backlog in self.backlogs.values() if backlog.left]

    def _work_left(self) -> int:
        return sum((each.job.graph.n_edges + 1_000) * each.left for each in self.backlogs.values())

    def _here_then_in_processes(self, workers: int) -> None:
        jobs = [backlog.job for backlog in self._unfinished()]
        if self._work_left() < _SURELY_LONG and all(job.graph.n_edges <= _THREAD_EDGES for job in jobs):
            warm = time.monotonic() < _processes_used.get(workers, -np.inf) + _WARM_SECONDS
            quick = all(is_built_in(job.null) and metric.quick for job in jobs for metric in job.metrics)
            threads = workers if quick else 1
            self._here(self._unfinished(), threads, _PaceWatch(self._work_left, _WARM_DISCOUNT if warm else 1).is_long)
        if not self._unfinished():
            return
        _processes_used.clear()
        try:
            self._elsewhere(return_as="generator_unordered", **in_processes(workers))
            _processes_used[workers] = time.monotonic()
        except worker.CannotTravel as error:
            warnings.warn(f"{error} Running on one core instead.", NullModelsWarning, stacklevel=2)
            self._here(self._unfinished(), 1)

    def _here(self, backlogs: list[Backlog], threads: int, enough: Callable[[], bool] = lambda: False) -> None:
        """Do the tasks on threads of this process, until all are done or `enough` returns true."""
        cancel = threading.Event()

        def calls() -> Iterator[tuple[Any, ...]]:
            for backlog in backlogs:
                packed_job = worker.PackedJob(backlog.job)
                while not enough() and (batch := backlog.take(threads)):
                    yield backlog.ticket, packed_job, batch, cancel

        try:
            # A slow batch comes back unfinished, so one pass may not be enough.
            while any(backlog.left for backlog in backlogs) and not enough():
                self._accept(_on_threads(calls(), threads))
        finally:
            cancel.set()

    def _elsewhere(self, **options: Any) -> None:
        """Do the tasks on joblib's workers, and start afresh when one dies.

        If workers keep dying, the jobs are done one at a time to find the one at fault.
        """
        for _ in range(_RESTARTS):
            if self._survives(self._unfinished(), options):
                return
        for backlog in self._unfinished():
            if not any(self._survives([backlog], options) for _ in range(2)):
                self._fail(backlog, KeptDying())

    def _survives(self, backlogs: list[Backlog], options: dict[str, Any]) -> bool:
        """Do the tasks of these backlogs on joblib's workers, and return False if a worker dies first."""
        # The jobs are sent as arrays, which joblib maps into its workers' memory if they are large.
        jobs = {backlog: np.frombuffer(worker.packed(backlog.job), dtype=np.uint8) for backlog in backlogs}
        workers = joblib.effective_n_jobs(options["n_jobs"])
        in_a_round = 8 * workers if options["return_as"] == "list" else None
        perform = joblib.delayed(worker.perform_packed)
        try:
            while any(backlog.left for backlog in backlogs):
                calls = (perform(each.ticket, jobs[each], batch) for each, batch in batches(backlogs, workers))
                self._accept(in_parallel(itertools.islice(calls, in_a_round), batch_size=1, **options))
        except BrokenExecutor:
            warnings.warn("A worker died. Its work is being done again.", NullModelsWarning, stacklevel=2)
            for backlog in backlogs:
                backlog.recall()
            return False
        return True

    def _accept(self, outcomes: Generator[worker.BatchResult, None, None]) -> None:
        with contextlib.closing(outcomes):
            for outcome in outcomes:
                backlog = self.backlogs[outcome.ticket]
                if not backlog.left:
                    continue
                backlog.settle(outcome.batch, len(outcome.results), outcome.seconds)
                for task, result in zip(outcome.batch, outcome.results, strict=False):
                    self.done(backlog.job, task, result)
                if outcome.error:
                    self._fail(backlog, outcome.error)

    def _fail(self, backlog: Backlog, error: NullModelsError) -> None:
        backlog.abandon()
        self.failed(backlog.job, with_advice(error, backlog.job, self._local_workers))


class _PaceWatch:
    """A timer that decides whether the work left is worth moving to processes. Once it says so, it always does."""

    def __init__(self, work_left: Callable[[], int], discount: float) -> None:
        self.work_left, self.discount = work_left, discount
        self.at_first, self.since, self.long = work_left(), 0.0, False

    def is_long(self) -> bool:
        left, now = self.work_left(), time.monotonic()
        if not self.since:
            # Timing starts after the first task, which is slowed by imports.
            if left < self.at_first:
                self.at_first, self.since = left, now
        elif (elapsed := now - self.since) > _FIRST_LOOK * self.discount:
            self.long |= elapsed * left > _WORTH_PROCESSES * self.discount * (self.at_first - left)
        return self.long


def _on_threads(calls: Iterator[tuple[Any, ...]], threads: int) -> Generator[worker.BatchResult, None, None]:
    if threads == 1:
        yield from itertools.starmap(worker.perform, calls)
        return
    executor = ThreadPoolExecutor(threads)
    running: set[Future[worker.BatchResult]] = set()
    try:
        while running := running | {
            executor.submit(worker.perform, *call) for call in itertools.islice(calls, threads + 1 - len(running))
        }:
            finished, running = wait(running, _WAKE_SECONDS, FIRST_COMPLETED)
            yield from (future.result() for future in finished)
    finally:
        executor.shutdown(wait=False, cancel_futures=True)


def in_processes(n_jobs: int) -> dict[str, Any]:
    """Return joblib's options for our worker processes. Given the same options, joblib reuses the same processes."""
    return {"n_jobs": n_jobs, "backend": "loky", "initializer": worker.serve, "initargs": (os.getpid(),)}


def in_parallel(calls: Iterable[Any], **options: Any) -> Generator[Any, None, None]:
    """Yield what joblib's generator yields, and stop its workers however the loop ends."""
    results = None
    try:
        with interrupts.held_back() if options.get("backend") == "loky" else contextlib.nullcontext():
            results = joblib.Parallel(**options)(calls)
        for result in results:  # noqa: UP028 - `yield from` would close it outside the filter below
            yield result
    finally:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # joblib remarks on the tasks that an early end leaves undone
            if isinstance(results, Generator):
                results.close()
