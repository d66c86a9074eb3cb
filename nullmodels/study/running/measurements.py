"""Making a run's samples from what its job's tasks measured."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator, Sequence

import numpy as np

from nullmodels.errors import InputError
from nullmodels.metrics.base import Metric, Values, finite
from nullmodels.nulls.contract import Target
from nullmodels.sampling.tasks import KEY_SEPARATOR, Job, Many, MetricValues, Observed, Replicate
from nullmodels.study.analysis.reach import find_powerless
from nullmodels.study.records import Sample


def samples_of(
    job: Job, observed: Observed, replicates: list[Replicate], targets: list[Target], moot: Collection[str]
) -> list[Sample]:
    """Return a sample for each value of each metric. The metrics named in `moot` are marked as such."""
    measured, declared = [each.values for each in replicates], fixed_metrics(job, targets)
    samples = []
    for metric in job.metrics:
        for name, key, value, values in columns(metric.name, observed, measured, measured):
            sample = Sample(name, value, values, moot=metric.name in moot, sources=metric.sources)
            if key is not None:
                sample.family, sample.key = metric.name, key
            if metric.denominator:
                sample.baseline = _weighted_mean(values, [each.denominators[metric.name] for each in replicates])
            if value is not None and not sample.moot:
                sample.fixed = not replicates or _is_fixed(job, metric, declared, sample, targets)
                sample.held = not sample.fixed or _is_held(value, values, targets)
            samples.append(sample)
    if replicates:
        for sample in find_powerless(job, replicates, samples):
            sample.powerless = True
    return samples


def fixed_metrics(job: Job, targets: list[Target]) -> set[str]:
    """Return the names of the built-in metrics that the null's constraints or targets are declared to fix."""
    constraints = job.null.contract(job.source.kinds).constraints
    return {name for each in constraints for name in each.fixes} | {name for each in targets for name in each.fixes}


def columns(
    name: str, observed: Observed, replicates: Sequence[MetricValues], others: Sequence[MetricValues]
) -> Iterator[tuple[str, str | None, float | None, Values]]:
    """Yield the name, the key, the observed value and the values in `others` of each of a metric's values.

    The keys are those of the observed graph. A tally also has those of the `replicates`, and counts 0 for any key
    that a graph lacks.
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


def _weighted_mean(values: Values, weights: list[float]) -> float | None:
    known = np.array([pair for pair in zip(values, weights, strict=True) if pair[0] is not None])
    return finite(np.average(known[:, 0], weights=known[:, 1])) if len(known) else None


def _is_fixed(job: Job, metric: Metric, declared: set[str], sample: Sample, targets: list[Target]) -> bool:
    if metric.built_in:
        return job.null.leaves_alone(metric) or metric.name in declared
    return any(_is_multiple([sample.observed, *sample.values], target) for target in targets)


def _is_multiple(values: Values, target: Target) -> bool:
    """Return whether a user's metric is the held measure under another name, as `networkx.average_clustering` is C."""
    x, y = np.array(values, dtype=float), np.array([target.value, *target.reached], dtype=float)
    return bool(np.isfinite(x).all() and np.ptp(y) > 0 and x[0] and np.allclose(x * y[0], y * x[0], rtol=1e-9, atol=0))


def _is_held(observed: float, values: Values, targets: list[Target]) -> bool:
    """Return whether every null graph has the observed value, or lies within a grain of each target."""
    if all(x is not None and math.isclose(x, observed, rel_tol=1e-9, abs_tol=1e-12) for x in values):
        return True
    return bool(targets) and all(
        abs(x - each.value) < each.grain * (1 - 1e-9) for each in targets for x in each.reached
    )
