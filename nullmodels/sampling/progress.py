"""A progress bar on stderr, where that is a terminal."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sized
from contextlib import contextmanager
from typing import Any

from nullmodels.kernels.slices import METER
from nullmodels.sampling.tasks import Job, Task

PILOT, NULL_GRAPHS = "Pilot", "Null graphs"
_MEASURING = 3  # what measuring a graph costs, in attempts an edge


@contextmanager
def progress_bar(title: str, total: int) -> Iterator[Callable[[], None]]:
    """Yields a function to call after each step."""
    if not (sys.stderr and sys.stderr.isatty()):
        yield lambda: None
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(title, total=total)
        yield lambda: bar.advance(task)


@contextmanager
def stage_bar(stage: str, pending: Mapping[Job, Sized]) -> Iterator[Callable[[Job, Task], None]]:
    """The stage and its time left. Yields a function to call after each task.

    A walk can take minutes, so those in this process are followed attempt by attempt. A pilot stops when it has seen
    enough, so its time is an upper bound.
    """
    if not (sys.stderr and sys.stderr.isatty() and any(pending.values())):
        yield lambda job, task: None
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeRemainingColumn

    piloting = stage == PILOT
    walk = {job: _attempts(job) for job in pending}
    cost = {job: walk[job] * (4 if piloting else 1) + _MEASURING * job.graph.n_ties for job in pending}
    total = sum(cost[job] * len(tasks) + (0 if piloting else walk[job]) for job, tasks in pending.items() if tasks)
    finished, measured, before = 0.0, 0.0, METER.attempts

    class Bar(Progress):
        def get_renderables(self) -> Iterable[Any]:
            for task in self.task_ids:
                walked = METER.attempts - before + measured if any(walk.values()) else 0
                title = "First walk" if METER.midpoint_walks else stage
                self.update(task, completed=min(max(finished, walked), 0.99 * total), description=title)
            return super().get_renderables()

    def advance(job: Job, task: Task) -> None:
        nonlocal finished, measured
        finished, measured = finished + cost[job], measured + _MEASURING * job.graph.n_ties

    left = TextColumn("time left, at most:" if piloting else "time left:")
    columns = TextColumn("{task.description:<15}"), BarColumn(), left, TimeRemainingColumn(compact=True)
    with Bar(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        bar.add_task(stage, total=total)
        yield advance


def _attempts(job: Job) -> float:
    """Of one walk: as the pilots chose, or the most that they may."""
    return (job.walk_length or job.effort * job.null.longest_on(job.source)) * job.null.ties_on(job.source)
