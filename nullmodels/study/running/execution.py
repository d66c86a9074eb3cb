"""Carrying out a plan, with all its networks and nulls in one pool of workers."""

from __future__ import annotations

import sys
from collections.abc import Callable, Mapping
from dataclasses import replace

from nullmodels.errors import NullModelsError, counted, grouped
from nullmodels.files import encodable, printable
from nullmodels.kernels.warmup import ensure_compiled
from nullmodels.nulls.contract import most_ties
from nullmodels.nulls.walks.lengths import graphs_for
from nullmodels.sampling.backlog import Tasks
from nullmodels.sampling.checkpoint import Checkpoint
from nullmodels.sampling.ensembles import kernels_for
from nullmodels.sampling.forecast import Forecast, WorkLeft
from nullmodels.sampling.pool import Pool, cores
from nullmodels.sampling.progress import NULL_GRAPHS, PILOT, LongRunWarning, stage_bar
from nullmodels.sampling.seeds import choose_seed
from nullmodels.sampling.tasks import Job, Task, TaskResult
from nullmodels.study.planning.plan import Plan
from nullmodels.study.planning.runs import PlannedRun
from nullmodels.study.records import Failure, Results, Run
from nullmodels.study.running.assembly import assemble
from nullmodels.study.running.collecting import collect
from nullmodels.study.running.jobs import JobState
from nullmodels.study.running.resuming import StoredTasks, reusable_runs


def _tell(text: str) -> None:
    print(encodable(text, sys.stderr), file=sys.stderr, flush=True)


class Execution:
    """A single execution of a plan. `earlier` has the results that its folder already holds, if there are any."""

    def __init__(self, plan: Plan, earlier: Results | None = None) -> None:
        self.plan, self.earlier = plan, earlier
        asked = plan.specification.settings
        n = asked.n or max(graphs_for(each.network.graph.n_ties) for each in plan.networks.values())
        self.settings = replace(asked, n=n, seed=choose_seed(asked.seed))
        self.runs = {Job(run.graph, run.null, run.metrics, self.settings): run for run in plan.runs}
        # Runs whose jobs have the same key, as copies of one network do, are sampled only once.
        self.states = {job.key: JobState(job, str(run), run.n) for job, run in self.runs.items()}
        self._has_automatic_n = asked.n is None

    def run(self, checkpoint: Checkpoint | None = None, tell: Callable[[str], None] = _tell) -> Results:
        """Run the pilots, which settle how the walks go, then draw the null graphs, and return the results."""
        ensure_compiled(*{group for job in self.runs for group in kernels_for(job.null, job.graph)})
        stored = StoredTasks(checkpoint, self.settings, self.earlier) if checkpoint else None
        if stored:
            stored.resume(self.states, tell)
        reused = self._reuse_whole_runs()
        long_run = LongRunWarning(Forecast(cores(self.settings.n_jobs)), tell)
        self._work(PILOT, {state.job: state.pilots_left() for state in self.states.values()}, checkpoint, long_run)
        if stored:
            stored.adopt_unchanged_walks(self.states)
        if self._has_automatic_n:
            self._choose_n()
        self._tell_of_reuse(reused, tell)
        left = {state.tuned(): state.tasks_left() for state in self.states.values() if not state.error}
        self._work(NULL_GRAPHS, left, checkpoint, long_run)
        return self._results(reused)

    def _reuse_whole_runs(self) -> dict[Job, Run]:
        """Return the earlier runs that stand in for jobs which the checkpoint lacks, and drop those jobs."""
        if self.earlier is None or self._has_automatic_n:
            return {}
        unfinished = {job: run for job, run in self.runs.items() if self.states[job.key].replicates_left()}
        reused = reusable_runs(self.earlier, unfinished)
        needed = {job.key for job in self.runs if job not in reused}
        self.states = {key: state for key, state in self.states.items() if key in needed}
        return reused

    def _work(
        self, stage: str, pending: Mapping[Job, Tasks], checkpoint: Checkpoint | None, long_run: LongRunWarning
    ) -> None:
        """Do the pending tasks of one stage, storing each as it finishes."""

        def failed(job: Job, error: NullModelsError) -> None:
            state = self.states[job.key]
            self._raise_unless_going_on(state.name, error)
            state.error = error
            long_run.forecast.work[job.key].tasks.clear()

        def finished(job: Job, task: Task, result: TaskResult) -> None:
            if checkpoint:
                checkpoint.add(job.key, task, result)
            self.states[job.key].done[task] = result
            long_run.forecast.finish(job, task, result)
            long_run.look()

        if any(pending.values()):
            may_shrink = stage == PILOT and self._has_automatic_n
            long_run.forecast.work = {}
            for job in pending:
                state = self.states[job.key]
                long_run.forecast.work[job.key] = WorkLeft(job, state.count_left(), may_shrink, [*state.tuned().advice])
            long_run.look(now=True)
            with stage_bar(stage, long_run.forecast):
                Pool(pending, finished, failed).run(self.settings.n_jobs)

    def _raise_unless_going_on(self, name: str, error: NullModelsError) -> None:
        if not self.plan.keep_going:
            raise type(error)(f"{name}: {error}") from error

    def _choose_n(self) -> None:
        """Lower the number of graphs where the pilots asked for long walks, but not below that of earlier results.

        All the nulls of a network get equally many, except that one which walks on the weights may get fewer still.
        """
        earlier = {run.samples.coordinates: run.n for run in self.earlier.runs} if self.earlier else {}
        affordable: dict[Job, int] = {}
        fewest: dict[str, int] = {}
        for job, run in self.runs.items():
            ties = job.graph.n_ties
            length = self.states[job.key].tuned().walk_length * most_ties(job.null, job.source) / ties
            affordable[job] = max(graphs_for(ties, length), earlier.get(run.coordinates, 0))
            if "weights" not in job.null.reads:
                fewest[run.network] = min(affordable[job], fewest.get(run.network, affordable[job]))
        self.runs = {
            job: replace(run, n=min(run.n, affordable[job], fewest.get(run.network, run.n)))
            for job, run in self.runs.items()
        }
        for key, sizes in grouped((job.key, run.n) for job, run in self.runs.items()).items():
            self.states[key].n = max(sizes)
        most = max((run.n for run in self.runs.values()), default=0)
        self.settings = replace(self.settings, n=most or self.settings.n)

    def _tell_of_reuse(self, reused: Mapping[Job, Run], tell: Callable[[str], None]) -> None:
        whole = sum({job.key: run.n for job, run in reused.items() if job.key not in self.states}.values())
        total = whole + sum(state.n for state in self.states.values())
        if stored := total - sum(state.replicates_left() for state in self.states.values()):
            tell(f"Reusing {counted(stored, 'stored replicate')} of {total:,}.")

    def _results(self, reused: Mapping[Job, Run]) -> Results:
        runs, failures = [], []
        for job, planned in self.runs.items():
            try:
                runs.append(reused[job] if job in reused else self._collected(planned, job))
            except NullModelsError as error:
                self._raise_unless_going_on(str(planned), error)
                failures.append(Failure(planned.network, planned.label, printable(str(error)), error._cause))
        return assemble(self.plan, self.settings, runs, failures)

    def _collected(self, planned: PlannedRun, job: Job) -> Run:
        state = self.states[job.key]
        if state.error:
            raise state.error
        return collect(planned, job, state.done)
