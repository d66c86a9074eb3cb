"""Run a plan: all its networks and nulls in one pool of workers."""

from __future__ import annotations

import platform
import sys
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import replace
from importlib.metadata import version

import msgspec

from nullmodels.errors import NullModelsError, counted
from nullmodels.files import encodable
from nullmodels.kernels.warmup import ensure_compiled
from nullmodels.nulls.walks.lengths import graphs_for
from nullmodels.nulls.walks.pilots import PILOTS
from nullmodels.sampling.backlog import Lazy, Tasks
from nullmodels.sampling.checkpoint import Checkpoint
from nullmodels.sampling.ensembles import is_tested_whole, kernels_for
from nullmodels.sampling.forecast import Forecast, Work
from nullmodels.sampling.pool import Pool, cores
from nullmodels.sampling.progress import NULL_GRAPHS, PILOT, Herald, stage_bar
from nullmodels.sampling.seeds import choose_seed
from nullmodels.sampling.tasks import Done, Job, Observed, Piloted, Replicate, Task, TaskResult, results_of
from nullmodels.study import records
from nullmodels.study.planning.plan import Plan, Step
from nullmodels.study.running.assembly import assemble
from nullmodels.version import __version__


def _tell(text: str) -> None:
    print(encodable(text, sys.stderr), file=sys.stderr, flush=True)


class Execution:
    def __init__(self, plan: Plan, held: Mapping[tuple[str, str], int] | None = None) -> None:
        """`held` has the null graphs of each network and null in earlier results. An automatic n is no fewer."""
        self.plan, self.held = plan, held or {}
        n = plan.n or max((graphs_for(network.graph.n_ties) for network in plan.networks.values()), default=0)
        self.settings = records.Settings(
            n, choose_seed(plan.seed), plan.alternative, plan.correction, plan.family, plan.disconnected, plan.effort
        )
        self.steps: dict[Job, Step] = {}
        for step in plan.steps:
            null, metrics, graph, _ = step.rung
            connected = not is_tested_whole(graph, plan.disconnected)
            self.steps[Job(graph, null, metrics, self.settings.seed, connected, plan.effort)] = step
        self.jobs = {job.key: job for job in self.steps}  # the same graph twice is worked once
        self.done: dict[str, Done] = {key: {} for key in self.jobs}
        self.errors: dict[str, NullModelsError] = {}

    def run(self, checkpoint: Checkpoint | None = None, tell: Callable[[str], None] = _tell) -> records.Results:
        """In two stages, since the pilots settle how the walks go."""
        ensure_compiled(*{group for job in self.jobs.values() for group in kernels_for(job.null, job.graph)})
        if checkpoint:
            self._resume(checkpoint, tell)
        herald = Herald(Forecast(cores(self.plan.n_jobs)), tell)
        self._work(PILOT, {job: self._pilots_to_do(key) for key, job in self.jobs.items()}, checkpoint, herald)
        if self.plan.n is None:
            self._choose_n()
        self._tell_of_reuse(tell)
        left = {self._tuned(key): self._still_to_do(key) for key in self.jobs if key not in self.errors}
        self._work(NULL_GRAPHS, left, checkpoint, herald)
        outcomes = {job: self.errors.get(job.key) or self.done[job.key] for job in self.steps}
        return assemble(self.plan, self.settings, versions(), self.steps, outcomes)

    def _work(self, stage: str, pending: Mapping[Job, Tasks], checkpoint: Checkpoint | None, herald: Herald) -> None:
        def failed(job: Job, error: NullModelsError) -> None:
            step = self.steps[self.jobs[job.key]]
            if not self.plan.keep_going:
                raise type(error)(f"{step.network} under {step.label}: {error}") from error
            self.errors[job.key] = error
            herald.forecast.work[job.key].tasks.clear()

        def finished(job: Job, task: Task, result: TaskResult) -> None:
            if checkpoint:
                checkpoint.add(job.key, task, result)
            self.done[job.key][task] = result
            herald.forecast.finish(job, task, result)
            herald.look()

        if any(pending.values()):
            herald.forecast.work = {job.key: self._work_left(job, stage) for job in pending}
            herald.look(now=True)
            with stage_bar(stage, herald.forecast):
                Pool(pending, finished, failed).run(self.plan.n_jobs)

    def _work_left(self, job: Job, stage: str) -> Work:
        done, n = self.done[job.key], self.steps[self.jobs[job.key]].n
        tasks = Counter[str](task.kind for task in job.tasks(min(n, 1)) if task not in done)
        tasks["pilot"], tasks["replicate"] = len(self._pilots_to_do(job.key)), n - self._stored(job.key)
        return Work(job, tasks, stage == PILOT and self.plan.n is None, [*self._tuned(job.key).advice])

    def _pilots_to_do(self, key: str) -> list[Task]:
        job = self.jobs[key]
        return [task for task in job.pilots() if task not in self.done[key] and self.steps[job].n]

    def _choose_n(self) -> None:
        """Fewer graphs where the pilot asked for long walks. All the nulls of a network get as many, but one that
        walks on the weights may get fewer still."""
        cheap: dict[Job, int] = {}
        fewest: dict[str, int] = {}
        for job, step in self.steps.items():
            ties = job.graph.n_ties
            afforded = graphs_for(ties, self._tuned(job.key).walk_length * job.null.ties_on(job.source) / ties)
            cheap[job] = max(afforded, self.held.get((step.network, step.label), 0))
            if "weights" not in job.null.reads:
                fewest[step.network] = min(cheap[job], fewest.get(step.network, cheap[job]))
        self.steps = {
            job: replace(step, n=min(step.n, cheap[job], fewest.get(step.network, step.n)))
            for job, step in self.steps.items()
        }
        most = max((step.n for step in self.steps.values()), default=0)
        self.settings = msgspec.structs.replace(self.settings, n=most or self.settings.n)
        for job, step in self.steps.items():  # networks that share a job get the most that any needs
            if step.n > self.steps[self.jobs[job.key]].n:
                self.jobs[job.key] = job

    def _tuned(self, key: str) -> Job:
        job, pilots = self.jobs[key], results_of(self.done[key], Piloted)
        return replace(job, advice=[each.advice for each in pilots if each.advice and len(pilots) == PILOTS])

    def _still_to_do(self, key: str) -> Lazy:
        job, done = self.jobs[key], self.done[key]
        n = self.steps[job].n
        others = sum(task not in done for task in job.tasks(min(n, 1)) if task.kind != "replicate")
        return Lazy(others + n - self._stored(key), (task for task in job.tasks(n) if task not in done))

    def _stored(self, key: str) -> int:
        n = self.steps[self.jobs[key]].n
        return sum(task.kind == "replicate" and task.number < n for task in self.done[key])

    def _resume(self, checkpoint: Checkpoint, tell: Callable[[str], None]) -> None:
        """Take over the stored tasks that still hold."""
        self.done = checkpoint.finished(self.jobs)
        checkpoint.begin(self.settings.seed)
        for key in self._changed():
            step = self.steps[self.jobs[key]]
            what = "a metric" if step.rung.null.built_in else "the null or a metric"
            tell(
                f"{step.network} under {step.label}: {what} no longer gives its stored values, "
                "so all is computed again."
            )
            checkpoint.mark_stale(key)
            self.done[key].clear()

    def _tell_of_reuse(self, tell: Callable[[str], None]) -> None:
        if reused := sum(map(self._stored, self.jobs)):
            total = sum(self.steps[job].n for job in self.jobs.values())
            tell(f"Reusing {counted(reused, 'stored replicate')} of {total:,}.")

    def _changed(self) -> list[str]:
        """A user's function may depend on more than its source. Repeat two stored tasks of each job to see."""
        changed: dict[str, None] = {}

        def check(job: Job, task: Task, result: TaskResult) -> None:
            before = self.done[job.key][task]
            assert isinstance(result, Observed | Replicate) and isinstance(before, Observed | Replicate)
            if result.values != before.values:
                changed[job.key] = None

        first = Task("observed", 0), Task("replicate", 0), Task("replicate", 1)
        probes = {
            self._tuned(key): [task for task in first if task in self.done[key]][:2]
            for key, job in self.jobs.items()
            if not job.built_in
        }
        Pool(probes, check, lambda job, error: changed.setdefault(job.key)).run(self.plan.n_jobs)
        return list(changed)


def versions() -> dict[str, str]:
    libraries = {name: version(name) for name in ("numpy", "numba", "igraph", "networkx", "python-louvain")}
    return {"nullmodels": __version__, "Python": platform.python_version(), **libraries}
