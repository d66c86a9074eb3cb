"""Finding the work in a folder that need not be done again."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace

from nullmodels.nulls.contract import has_pilots, is_built_in
from nullmodels.sampling.checkpoint import Checkpoint
from nullmodels.sampling.pool import Pool
from nullmodels.sampling.tasks import Job, Observed, Replicate, Task, TaskResult
from nullmodels.settings import Settings
from nullmodels.study.planning.runs import PlannedRun
from nullmodels.study.records import Results, Run
from nullmodels.study.running.jobs import JobState

_PROBES = Task("observed", 0), Task("replicate", 0), Task("replicate", 1)
_RECORDED_LESS = ("0.1.", "0.2.")
"""The releases that stored less about each run than a fresh run has, so that their records cannot stand in for one."""


class StoredTasks:
    """The finished tasks in a folder's checkpoint.

    The key of a job that walks includes the effort, although the effort changes a walk only if it makes the pilots
    choose differently. So the tasks that were stored at another effort are taken over wherever the walk is the same.
    """

    def __init__(self, checkpoint: Checkpoint, settings: Settings, earlier: Results | None) -> None:
        self.checkpoint, self.settings = checkpoint, settings
        efforts = {Settings().effort, *checkpoint.efforts(), *([earlier.settings.effort] if earlier else [])}
        self._other_efforts = sorted(efforts - {settings.effort})
        # The donors of a job are the same job as it was stored at other efforts. They are listed by the job's key.
        self._donors: dict[str, list[JobState]] = {}

    def resume(self, states: Mapping[str, JobState], tell: Callable[[str], None]) -> None:
        """Fill each job's state with those of its stored tasks that still hold."""
        others = {key: self._at_other_efforts(state) for key, state in states.items()}
        every = [*states.values(), *(donor for donors in others.values() for donor in donors)]
        stored = self.checkpoint.finished({state.job.key: state.job for state in every})
        self.checkpoint.begin(self.settings.chosen_seed, self.settings.effort)
        for state in every:
            state.done = stored[state.job.key]
        for key, donors in others.items():
            self._donors[key] = [donor for donor in donors if donor.done.keys() - states[key].done.keys()]
        self._drop_changed([*states.values(), *(donor for donors in self._donors.values() for donor in donors)], tell)
        for key, state in states.items():
            if not state.job.has_automatic_length:
                for donor in self._donors[key]:
                    self._adopt(state, donor, ("pilot", "trace", "replicate"))

    def adopt_unchanged_walks(self, states: Mapping[str, JobState]) -> None:
        """Once the pilots have run, take over the replicates of another effort whose pilots gave the same advice."""
        for key, state in states.items():
            for donor in self._donors[key]:
                if not donor.pilots_left() and not state.error and donor.tuned().advice == state.tuned().advice:
                    self._adopt(state, donor, ("trace", "replicate"))

    def _at_other_efforts(self, state: JobState) -> list[JobState]:
        job, efforts = state.job, self._other_efforts if has_pilots(state.job.null) else []
        jobs = [replace(job, settings=replace(job.settings, effort=effort)) for effort in efforts]
        return [JobState(other, state.name, state.n) for other in jobs]

    def _adopt(self, state: JobState, donor: JobState, kinds: tuple[str, ...]) -> None:
        """Copy the donor's tasks of these kinds. The observed task is never copied, as its text mentions the effort."""
        for task, result in donor.done.items():
            if task.kind in kinds and task not in state.done:
                self.checkpoint.add(state.job.key, task, result)
                state.done[task] = result

    def _drop_changed(self, states: Iterable[JobState], tell: Callable[[str], None]) -> None:
        """Repeat two stored tasks of each job that runs a user's code, and discard its tasks if they now differ.

        The job's key has a hash of that code at most, and a function may depend on more than its source.
        """
        suspects = {state.job.key: state for state in states if not state.job.built_in}
        changed: dict[str, None] = {}

        def check(job: Job, task: Task, result: TaskResult) -> None:
            before = suspects[job.key].done[task]
            assert isinstance(result, Observed | Replicate) and isinstance(before, Observed | Replicate)
            if result.values != before.values:
                changed[job.key] = None

        probes = {state.tuned(): [task for task in _PROBES if task in state.done][:2] for state in suspects.values()}
        Pool(probes, check, lambda job, error: changed.setdefault(job.key)).run(self.settings.n_jobs)
        for key in changed:
            state = suspects[key]
            what = "a metric" if is_built_in(state.job.null) else "the null or a metric"
            tell(f"{state.name}: {what} no longer gives its stored values, so all is computed again.")
            self.checkpoint.mark_stale(key)
            state.done.clear()


def reusable_runs(earlier: Results, runs: Mapping[Job, PlannedRun]) -> dict[Job, Run]:
    """Return, for each job that has one, the earlier run with exactly the samples that the job would give.

    This serves a folder that has results but no checkpoint, as `Result.save` leaves it. A job that runs a user's code
    is never among them, since that code could not be checked.
    """
    if earlier.versions.get("nullmodels", "").startswith(_RECORDED_LESS):
        return {}
    stored = {run.samples.coordinates: run for run in earlier.runs if not run.outdated}
    return {
        job: run
        for job, planned in runs.items()
        if job.built_in
        and (run := stored.get(planned.coordinates))
        and (run.samples.key, run.n, run.aside) == (job.key, planned.n, planned.aside)
    }
