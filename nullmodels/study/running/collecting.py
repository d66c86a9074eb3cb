"""From what a job's tasks returned to its record."""

from __future__ import annotations

import math
import warnings
from collections.abc import Iterator, Sequence

import numpy as np
from msgspec.structs import replace

from nullmodels.errors import InputError
from nullmodels.metrics import METRICS
from nullmodels.metrics.subject import Metric, Values, finite
from nullmodels.nulls.contract import Notice, Remarks, Target
from nullmodels.nulls.walks.pilots import KEPT, Trace
from nullmodels.sampling.ensembles import is_sole
from nullmodels.sampling.tasks import KEY_SEPARATOR, Done, Job, Many, Measured, Observed, Piloted, Replicate, results_of
from nullmodels.study.analysis.mixing import judge_mixing
from nullmodels.study.analysis.reach import find_powerless
from nullmodels.study.analysis.significance import compare_one, withhold
from nullmodels.study.records import Envelope, Event, Mixing, Run, Test

_WATCHED_KEYS = 16  # of a metric with many values, in the check of mixing
_FELL_APART = Notice(
    "disconnected",
    "Only a connected network was tested, yet some null graphs are not connected, so modularity and distances may be "
    "falsely significant. Give the option disconnected (--disconnected), or choose another null.",
)
_LAST_POINTS = 6  # of an independent walk. They all show how many of the observed edges chance gives


def summarise(job: Job, network: str, label: str, n: int, done: Done, alternative: str) -> Run:
    """The tests are left uncorrected, since their family may span jobs."""
    [observed], replicates = results_of(done, Observed), results_of(done, Replicate)[:n]
    null, terms, contract = job.null, observed.terms, job.null.contract(job.source.kinds)
    missed = sum(not each.met for each in replicates)
    targets = [
        replace(target, reached=[each.reached[k] for each in replicates], missed=missed)
        for k, target in enumerate(terms.targets)
    ]
    fixes = {name for kept in contract.constraints for name in kept.fixes}.union(*(each.fixes for each in targets))
    tests, samples = [], {}
    for metric in job.metrics:
        moot = metric.moot(job.graph) if metric.moot else ""
        for test, values in _tests(metric, observed, replicates, alternative):
            if moot:
                test.z, test.p, test.least_p, test.note = None, None, None, moot
            elif not n:
                withhold(test, "no other graph meets the constraints, so not tested")
            elif _is_fixed(job, metric, fixes, [test.observed, *values], targets):
                withhold(test)
                test.held = _is_held(test, values, targets)
            if metric.sources:
                how = f"{'a lower bound' if metric.name == 'diameter' else 'estimated'} from {metric.sources:,} sources"
                test.sources, test.note = metric.sources, "; ".join(filter(None, [test.note, how]))
            tests.append(test)
            samples[test.metric] = values
    fixes |= {test.metric for test in tests if test.fixed}
    remarks = null.remarks(terms, observed.details, [each.details for each in replicates]) if n else Remarks()
    mixing = _mixing(job, done, observed, replicates, samples, fixes) if n and null.walks else None
    if mixing:
        mixing.spent = bool(terms.if_unmixed) and mixing.verdict != "mixed"
    disconnected = sum(not each.connected for each in replicates)
    run = Run(
        network=network,
        null=label,
        kind=null.name,
        key=job.key,
        options=null.options(),
        contract=contract,
        keeps=terms.keeps or null.keeps_of(job.source),
        method=terms.method,
        notes=[*terms.notes, *remarks.notes, *([terms.if_unmixed] if mixing and mixing.spent else [])],
        samples=samples,
        tests=tests,
        targets=targets,
        events={name: Event(sum(name in r.events for r in replicates), words) for name, words in null.events.items()},
        disconnected=disconnected,
        walk_length=float(terms.walk_length) if terms.walk_length and n else None,
        edges_kept=sum(each.monitors[KEPT] or 0 for each in replicates) / n if n else 1.0,
        mixing=mixing,
        degrees=observed.degrees,
        curves={
            name: _envelope(curve, [each.curves[name] for each in replicates if each.curves])
            for name, curve in (observed.curves if n else {}).items()
        },
        n=n,
        version=null.version,
        valid=null.valid,
        assumes=null.assumes,
        sole=is_sole(null, job.graph),
        warnings=[*remarks.warnings, *([_FELL_APART] if disconnected and job.connected else [])],
        sketch=replicates[0].sketch if n else None,
    )
    for test in find_powerless(job, replicates, run) if n else ():
        test.powerless = True
    return run


def _tests(
    metric: Metric, observed: Observed, replicates: list[Replicate], alternative: str
) -> Iterator[tuple[Test, Values]]:
    measured = [each.values for each in replicates]
    for name, key, value, values in _columns(metric.name, observed, measured, measured):
        test = compare_one(name, value, values, alternative, metric.why_undefined)
        if key is not None:
            test.family, test.key = metric.name, key
        if metric.denominator and test.ratio is not None:
            pairs = [(x, each.denominators[metric.name]) for x, each in zip(values, replicates, strict=True)]
            known = np.array([pair for pair in pairs if pair[0] is not None])
            test.ratio = finite((value or 0) / np.average(known[:, 0], weights=known[:, 1]))
        yield test, values


def _columns(
    name: str, observed: Observed, replicates: Sequence[Measured], others: Sequence[Measured]
) -> Iterator[tuple[str, str | None, float | None, Values]]:
    """(Name, key, observed value, the `others`' values) for each of a metric's values.

    Its keys are those of the observed graph. A tally has those of the `replicates` too: where it lacks one, that is 0.
    """
    own, found = observed.values[name], [each[name] for each in others]
    if own is not None and any(isinstance(x, Many) != isinstance(own, Many) for x in found if x is not None):
        raise InputError(f"The metric {name} gave one number for some graphs and many for others. Make it do either.")
    keyed = [own, *(each[name] for each in replicates)] if isinstance(own, Many) and own.tally else [own]
    listed = dict.fromkeys(each.keys for each in keyed if isinstance(each, Many) and each.values)
    if not listed:
        value, *values = (None if isinstance(x, Many) else x for x in (own, *found))
        yield name, None, value, values
        return
    keys = list(dict.fromkeys(key for each in listed for key in each.split(KEY_SEPARATOR)))
    in_order = KEY_SEPARATOR.join(keys)

    def aligned(each: float | Many | None) -> Values:
        if not isinstance(each, Many):
            return [None] * len(keys)
        if each.keys == in_order and each.values:
            return each.values
        given = dict(zip(each.keys.split(KEY_SEPARATOR), each.values, strict=False))
        return [given.get(key, 0.0 if each.tally else None) for key in keys]

    for key, (value, *values) in zip(keys, zip(*map(aligned, [own, *found]), strict=True), strict=True):
        yield f"{name}[{key}]", key, value, values


def _is_fixed(job: Job, metric: Metric, fixes: set[str], values: Values, targets: list[Target]) -> bool:
    if metric.built_in:
        return job.null.leaves_alone(metric) or metric.name in fixes
    return any(_is_multiple(values, target) for target in targets)


def _is_multiple(values: Values, target: Target) -> bool:
    """A user's metric may be the held measure under another name, as `networkx.average_clustering` is C."""
    x, y = np.array(values, dtype=float), np.array([target.value, *target.reached], dtype=float)
    return bool(np.isfinite(x).all() and np.ptp(y) > 0 and x[0] and np.allclose(x * y[0], y * x[0], rtol=1e-9, atol=0))


def _is_held(test: Test, values: Values, targets: list[Target]) -> bool:
    """Whether every null graph has the observed value, or is within a grain of the targets."""
    own = test.observed
    if own is None or all(x is not None and math.isclose(x, own, rel_tol=1e-9, abs_tol=1e-12) for x in values):
        return True
    return bool(targets) and all(
        abs(x - each.value) < each.grain * (1 - 1e-9) for each in targets for x in each.reached
    )


def _mixing(
    job: Job, done: Done, observed: Observed, replicates: list[Replicate], samples: dict[str, Values], fixed: set[str]
) -> Mixing:
    rates = [each.acceptance for each in replicates if each.acceptance is not None]
    if not rates:  # the graphs were drawn directly
        return Mixing("mixed", None, 0, [], [])
    own, pilots = results_of(done, Trace)[0], results_of(done, Piloted)
    independent = [trace for pilot in pilots for trace in pilot.traces]
    watched, measured = dict[str, tuple[Values, Values]](), [each.values for each in replicates]
    ends = [end for pilot in pilots for end in pilot.ends]
    halfways = [each for pilot in pilots for each in pilot.halfways or pilot.ends]
    earlier: dict[str, Values] = {}
    for metric in job.metrics:
        columns = list(_columns(metric.name, observed, measured, ends + halfways))
        for name, _, _, values in columns[:: math.ceil(len(columns) / _WATCHED_KEYS)]:
            if name not in fixed:
                watched[name], earlier[name] = (samples[name], values[: len(ends)]), values[len(ends) :]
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
