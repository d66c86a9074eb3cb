"""The ways in which a worker can fail without an error of its own, and the advice that fits each."""

from __future__ import annotations

from nullmodels.errors import NullModelsError, joined
from nullmodels.nulls.contract import is_built_in
from nullmodels.sampling.tasks import Job


class OutOfMemory(NullModelsError):
    """A task could not get the memory that it needed. `with_advice` gives this its message."""


class KeptDying(NullModelsError):
    """The workers died again and again on one job. `with_advice` gives this its message."""


def with_advice(error: NullModelsError, job: Job, workers: int | None) -> NullModelsError:
    """Return the error to show for a job that failed on so many local `workers`, or on a cluster if that is None.

    Fewer workers are advised only if there are several, and only the user's own code is suspected of crashing.
    """
    if not isinstance(error, OutOfMemory | KeptDying):
        return error
    if workers is None:
        memory = "start the cluster's workers with more memory for each thread"
    elif workers > 1:
        memory = "use fewer workers (--jobs) or a machine with more memory"
    else:
        memory = "use a machine with more memory"
    if isinstance(error, OutOfMemory):
        return NullModelsError(f"A worker ran out of memory. To go on, {memory}.")
    suspects = [] if is_built_in(job.null) else [f"the null {job.null.title()}"]
    suspects += [f"the metric {metric.name}" for metric in job.metrics if not metric.built_in]
    if not suspects:
        return NullModelsError(f"Its workers kept dying, probably for lack of memory. To go on, {memory}.")
    return NullModelsError(
        f"Its workers kept dying: your code for {joined(suspects, 'or')} may crash, or they may be short of memory. "
        f"Mend that code, or {memory}."
    )
