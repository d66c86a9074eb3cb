"""From the numbers that a job's tasks returned to its record."""

from __future__ import annotations

import math
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from typing import Any

import numpy as np

from nullmodels.errors import InputError
from nullmodels.metrics import METRICS
from nullmodels.metrics.subject import Metric
from nullmodels.nulls.clustering.measures import SHARED, fixed_by
from nullmodels.nulls.contract.sampler import Remarks
from nullmodels.sampling.ensembles import is_sole
from nullmodels.sampling.tasks import KEY_SEPARATOR, Job, Numbers, Task, finite
from nullmodels.study.mixing import KEPT, judge_mixing
from nullmodels.study.records import Envelope, Mixing, Run, Sketch, Test, Trail, Values
from nullmodels.study.significance import compare_one, withhold

_WATCHED_KEYS = 16  # of a metric with many values, in the check of mixing
_LAST_POINTS = 6  # of an independent walk. They all show how many of the observed edges chance gives
_PACKED_TIMES, _PACKED_MORE = 1.5, 4  # a clique is far larger than the network's if it passes both


def summarise(job: Job, network: str, null: str, n: int, done: dict[Task, Numbers], alternative: str) -> Run:
    """The tests are left uncorrected, since their family may span jobs."""
    observed = done[Task("observed", 0)]
    terms = observed["terms"]
    replicates = [done[Task("replicate", k)] for k in range(n)]
    reached = [each["reached"] for each in replicates if each["reached"] is not None]
    tests, samples = [], {}
    for metric in job.metrics:
        for test, values in _tests(metric, observed, replicates, alternative):
            if not n:
                withhold(test, "no other graph meets the constraints, so not tested")
            elif _is_fixed(job, metric, terms, [test.observed, *values], reached):
                withhold(test)
                test.held = _is_held(test, values, terms, reached)
            tests.append(test)
            samples[test.metric] = values
    sketch = replicates[0].get("sketch") if replicates else None
    errors = [each["errors"] for each in replicates if "errors" in each]
    remarks = job.null.remarks(errors) if errors else Remarks([], [])
    mixing = _mixing(job, done, replicates, tests, samples) if n and job.null.walks else None
    excuse = terms.get("if_unmixed") if mixing and mixing.verdict != "mixed" else ""
    return Run(
        network=network,
        null=null,
        kind=job.null.name,
        key=job.key(),
        options=asdict(job.null),
        contract=job.null.contract(job.graph.kinds),
        keeps=terms["instead"] or job.null.keeps_of(job.graph),
        matched=not terms["instead"],
        method=terms["method"],
        notes=[*terms["notes"], *remarks.notes, *([excuse] if excuse else [])],
        samples=samples,
        tests=tests,
        measure=terms["measure"],
        target=terms["target"],
        band=terms["band"] and tuple(terms["band"]),
        reached=reached,
        missed=sum(not each["met"] for each in replicates),
        annealed=sum(each["annealed"] for each in replicates),
        descended=sum(each["descended"] for each in replicates),
        disconnected=sum(not each["connected"] for each in replicates),
        walk_length=float(terms["walk_length"]) if terms["walk_length"] and n else None,
        edges_kept=sum(each["monitors"]["edges_kept"] for each in replicates) / n if n else 1.0,
        mixing=mixing,
        degrees=observed["degrees"],
        curves={
            name: _envelope(curve, [each["curves"][name] for each in replicates if "curves" in each])
            for name, curve in (observed["curves"] if n else {}).items()
        },
        n=n,
        version=job.null.version,
        valid=job.null.valid,
        sole=is_sole(job.null, job.graph),
        warnings=[*_packing(observed, replicates), *remarks.warnings],
        sketch=Sketch(**sketch) if sketch else None,
    )


def _tests(
    metric: Metric, observed: Numbers, replicates: list[Numbers], alternative: str
) -> Iterator[tuple[Test, Values]]:
    for key, value, values in _columns(metric.name, observed, replicates):
        name = metric.name if key is None else f"{metric.name}[{key}]"
        test = compare_one(name, value, values, alternative, metric.why_undefined)
        if key is not None:
            test.family, test.key = metric.name, key
        if metric.denominator and test.ratio is not None:
            pairs = [(x, each["denominators"][metric.name]) for x, each in zip(values, replicates, strict=True)]
            known = np.array([pair for pair in pairs if pair[0] is not None])
            test.ratio = finite((value or 0) / np.average(known[:, 0], weights=known[:, 1]))
        yield test, values


def _columns(
    name: str, observed: Numbers, others: Sequence[Numbers]
) -> Iterator[tuple[str | None, float | None, Values]]:
    """(Key, observed value, the other graphs' values) for each of a metric's values on the observed graph."""
    own, found = observed["values"][name], [each["values"][name] for each in others]
    if any(isinstance(each, dict) != isinstance(own, dict) for each in found if None not in (each, own)):
        raise InputError(f"The metric {name} gave one number for some graphs and many for others. Make it do either.")
    if not isinstance(own, dict) or not own["values"]:
        yield None, None if isinstance(own, dict) else own, [None if isinstance(x, dict) else x for x in found]
        return
    keys = own["keys"].split(KEY_SEPARATOR)

    def aligned(each: Any) -> Values:
        if each and each["keys"] == own["keys"]:
            return each["values"]
        by_key = dict(zip(each["keys"].split(KEY_SEPARATOR), each["values"], strict=False)) if each else {}
        return [by_key.get(key) for key in keys]

    for key, (value, *values) in zip(keys, zip(own["values"], *map(aligned, found), strict=True), strict=True):
        yield key, value, values


def _fixes(job: Job, terms: Numbers) -> set[str]:
    fixed = {name for each in job.null.constraints(job.graph.kinds) for name in each.fixes}
    return fixed | fixed_by(terms["measure"], terms.get("rho"))


def _is_fixed(job: Job, metric: Metric, terms: Numbers, values: Values, reached: list[float]) -> bool:
    """A user's metric may be the held measure under another name, as `networkx.average_clustering` is C."""
    if metric.built_in:
        return job.null.leaves_alone(metric) or metric.name in _fixes(job, terms)
    if len(values) != len(reached) + 1:
        return False
    x, y = np.array(values, dtype=float), np.array([terms["target"], *reached], dtype=float)
    return bool(np.isfinite(x).all() and np.ptp(y) > 0 and x[0] and np.allclose(x * y[0], y * x[0], rtol=1e-9, atol=0))


def _is_held(test: Test, values: Values, terms: Numbers, reached: list[float]) -> bool:
    """Whether every null graph has the observed value, or is within one triangle's worth of the target."""
    own = test.observed
    if own is None or all(x is not None and math.isclose(x, own, rel_tol=1e-9, abs_tol=1e-12) for x in values):
        return True
    grain = terms.get("grain") or (terms["band"][1] - terms["target"] if terms["band"] else 0)
    return bool(reached) and all(abs(value - terms["target"]) < grain * (1 - 1e-9) for value in reached)


def _mixing(
    job: Job,
    done: dict[Task, Numbers],
    replicates: list[Numbers],
    tests: list[Test],
    samples: dict[str, Values],
) -> Mixing:
    observed, own = done[Task("observed", 0)], done[Task("trail", 0)]
    independent = [trail for task in job.pilots() for trail in done[task]["trails"]]
    rates = [each["acceptance"] for each in replicates if each["acceptance"] is not None]
    if not rates:  # the graphs were drawn directly
        return Mixing("mixed", None, 0, [], [])
    fixed = {test.metric for test in tests if test.verdict == "fixed"} | _fixes(job, observed["terms"])
    watched: dict[str, tuple[Values, Values]] = {}
    for metric in job.metrics:
        columns = list(_columns(metric.name, observed, independent))
        for key, _, ends in columns[:: math.ceil(len(columns) / _WATCHED_KEYS)]:
            name = metric.name if key is None else f"{metric.name}[{key}]"
            if name not in fixed:
                watched[name] = samples[name], ends
    followed = {
        name: [each["monitors"].get(name) for each in replicates]
        for name in own["monitors"][0]
        if name in METRICS and name not in fixed
    }
    for name, values in followed.items():
        if all(metric.compute is not METRICS[name].compute for metric in job.metrics):
            watched.setdefault(name, (values, [trail["monitors"][-1][name] for trail in independent]))
    strangers = [point[KEPT] for trail in independent for point in trail["monitors"][-_LAST_POINTS:]]
    watched[KEPT] = [each["monitors"][KEPT] for each in replicates], strangers
    kinds = [k for task in job.pilots() for k in range(len(done[task]["trails"]))]
    trails = [
        Trail(
            each is not own, each["steps"], {name: [at[name] for at in each["monitors"]] for name in own["monitors"][0]}
        )
        for each in (own, *independent)
    ]
    stuck = not any(rates) or all(each["monitors"]["edges_kept"] == 1 for each in replicates)
    proved = job.null.is_sole(job.graph)
    mixing = judge_mixing(watched, trails, followed, sum(rates) / len(rates), stuck and not proved, kinds)
    if proved:
        mixing.verdict, mixing.cause = "mixed", ""
    return mixing


def _packing(observed: Numbers, replicates: list[Numbers]) -> Iterator[str]:
    """At a fixed number of triangles, most graphs pack them into a few large cliques (as in Strauss's model)."""
    own, sizes = observed.get("clique"), sorted(each["clique"] for each in replicates if "clique" in each)
    if own and sizes and (size := sizes[len(sizes) // 2]) >= max(_PACKED_TIMES * own, own + _PACKED_MORE):
        remedy = f"Hold shared partners instead (--measure {SHARED}), as explain does"
        if observed["terms"]["measure"] == SHARED:
            lower = observed["terms"]["rho"] ** 2
            remedy = f"Try a lower rho: compare --null clustered-uniform --measure {SHARED} --rho {lower:.2f}"
        yield (
            f"The null graphs have packed their triangles into cliques of about {size} nodes, where the largest found "
            f'in the network has {own}. That may not be what you mean by "the same clustering". {remedy}.'
        )


def _envelope(observed: Values, null: list[Values]) -> Envelope:
    values = np.array(null, dtype=float)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)  # a bin may be empty in every null graph
        quantile = np.nanquantile if np.isnan(values).any() else np.quantile
        quantiles = quantile(values, [0.025, 0.5, 0.975], axis=0)
    return Envelope(observed, *([finite(value) for value in row] for row in quantiles))
