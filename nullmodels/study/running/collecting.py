"""Making the record of a run from what its job's tasks returned. Its samples are not yet tested."""

from __future__ import annotations

import math
import warnings

import numpy as np
from msgspec.structs import replace

from nullmodels.messages import Message
from nullmodels.metrics import METRICS
from nullmodels.metrics.base import Values, finite
from nullmodels.nulls.contract import SelfCheckingNull, Target, has_pilots
from nullmodels.nulls.walks.pilots import KEPT, Trace
from nullmodels.sampling.ensembles import is_sole
from nullmodels.sampling.tasks import Job, Observed, Piloted, Replicate, TaskResults, results_of
from nullmodels.study.analysis.mixing import judge_mixing
from nullmodels.study.planning.runs import PlannedRun
from nullmodels.study.records import Diagnostics, Envelope, Mixing, NullRecord, Run, Sample, Samples
from nullmodels.study.running.measurements import columns, fixed_metrics, samples_of

_WATCHED_KEYS = 16  # the check of mixing follows at most this many of a metric's values
_LAST_POINTS = 6  # these last points of an independent walk all show how many observed edges chance would keep
_FELL_APART = Message.warning(
    "Only a connected network was tested, yet some null graphs are not connected, so modularity and distances may be "
    "falsely significant. Give the option disconnected (--disconnected), or choose another null.",
    "disconnected",
)


def collect(planned: PlannedRun, job: Job, done: TaskResults) -> Run:
    """Return the record of a run from the finished tasks of its job."""
    [observed], replicates = results_of(done, Observed), results_of(done, Replicate)[: planned.n]
    null, terms = job.null, observed.terms
    missed = sum(not each.met for each in replicates)
    targets = [
        replace(target, reached=[each.reached[k] for each in replicates], missed=missed)
        for k, target in enumerate(terms.targets)
    ]
    why_moot = {metric.name: why for metric in job.metrics if metric.moot and (why := metric.moot(job.graph))}
    samples = samples_of(job, observed, replicates, targets, why_moot)
    mixing = None
    if replicates and has_pilots(null):
        fixed = fixed_metrics(job, targets) | {sample.metric for sample in samples if sample.fixed}
        mixing = _mixing(job, done, observed, replicates, samples, fixed)
        mixing.spent = bool(terms.if_unmixed) and mixing.verdict != "mixed"
    diagnostics = _diagnostics(job, observed, replicates, targets, mixing)
    messages = _messages(job, observed, replicates, diagnostics)
    model = NullRecord(
        kind=null.name,
        options=null.options(),
        contract=null.contract(job.source.kinds),
        keeps=terms.keeps or null.keeps_of(job.source),
        method=terms.method,
        description=null.describe(),
        version=null.version,
        valid=null.valid,
    )
    return Run(
        samples=Samples(planned.network, planned.label, planned.n, job.key, samples),
        model=model,
        diagnostics=diagnostics,
        messages=[message for message in messages if not (planned.aside and message.is_warning)],
        sole=is_sole(null, job.graph),
        aside=planned.aside,
        why_moot=why_moot,
    )


def _diagnostics(
    job: Job, observed: Observed, replicates: list[Replicate], targets: list[Target], mixing: Mixing | None
) -> Diagnostics:
    n, length = len(replicates), observed.terms.walk_length
    return Diagnostics(
        targets=targets,
        events={name: sum(name in each.events for each in replicates) for name in job.null.describe().events},
        disconnected=sum(not each.connected for each in replicates),
        walk_length=float(length) if length and n else None,
        edges_kept=sum(each.monitors[KEPT] or 0 for each in replicates) / n if n else 1.0,
        mixing=mixing,
        degrees=observed.degrees,
        curves={
            name: _envelope(curve, [each.curves[name] for each in replicates if each.curves])
            for name, curve in (observed.curves if n else {}).items()
        },
        sketch=replicates[0].sketch if n else None,
    )


def _messages(job: Job, observed: Observed, replicates: list[Replicate], diagnostics: Diagnostics) -> list[Message]:
    messages = [Message(note) for note in observed.terms.notes]
    if replicates and isinstance(job.null, SelfCheckingNull):
        messages += job.null.review(observed.terms, observed.details, [each.details for each in replicates])
    if diagnostics.mixing and diagnostics.mixing.spent:
        messages.append(Message(observed.terms.if_unmixed))
    if diagnostics.disconnected and job.connected:
        messages.append(_FELL_APART)
    return messages


def _mixing(
    job: Job, done: TaskResults, observed: Observed, replicates: list[Replicate], samples: list[Sample], fixed: set[str]
) -> Mixing:
    """Judge whether the walk mixed, by comparing the replicates with the pilots' walks from independent starts."""
    rates = [each.acceptance for each in replicates if each.acceptance is not None]
    if not rates:  # the graphs were drawn directly
        return Mixing("mixed", None, 0, [], [])
    own, pilots = results_of(done, Trace)[0], results_of(done, Piloted)
    independent = [trace for pilot in pilots for trace in pilot.traces]
    watched, measured = dict[str, tuple[Values, Values]](), [each.values for each in replicates]
    ends = [end for pilot in pilots for end in pilot.ends]
    halfways = [each for pilot in pilots for each in pilot.halfways or pilot.ends]
    earlier: dict[str, Values] = {}
    null_values = {sample.metric: sample.values for sample in samples}
    for metric in job.metrics:
        found = list(columns(metric.name, observed, measured, ends + halfways))
        for name, _, _, values in found[:: math.ceil(len(found) / _WATCHED_KEYS)]:
            if name not in fixed:
                watched[name], earlier[name] = (null_values[name], values[: len(ends)]), values[len(ends) :]
    followed = {name: [each.monitors.get(name) for each in replicates] for name in own.monitors if name not in fixed}
    kept = followed.pop(KEPT)
    for name, values in followed.items():
        if all(metric.compute is not METRICS[name].compute for metric in job.metrics):
            watched.setdefault(name, (values, [trace.monitors[name][-1] for trace in independent]))
    watched[KEPT] = kept, [share for trace in independent for share in trace.monitors[KEPT][-_LAST_POINTS:]]
    kinds = [k for pilot in pilots for k in range(len(pilot.traces))]
    stuck = not any(rates) or set(kept) == {1}
    mixing = judge_mixing(watched, [own, *independent], followed, sum(rates) / len(rates), stuck, kinds)
    for each in mixing.agreements:
        if each.name in earlier:
            each.ends, each.halfways = watched[each.name][1], earlier[each.name]
    if job.null.is_sole(job.source):
        mixing.verdict, mixing.cause = "mixed", ""
    return mixing


def _envelope(observed: Values, null: list[Values]) -> Envelope:
    values = np.array(null, dtype=float)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)  # a bin may be empty in every null graph
        quantile = np.nanquantile if np.isnan(values).any() else np.quantile
        quantiles = quantile(values, [0.025, 0.5, 0.975], axis=0)
    return Envelope(observed, *([finite(value) for value in row] for row in quantiles))
