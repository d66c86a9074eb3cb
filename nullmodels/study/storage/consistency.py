"""Checking that the parts of stored results agree with each other, beyond the type of each field."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Iterator

from nullmodels.kernels.measures.triangles import MEASURES
from nullmodels.metrics.curves import CURVES
from nullmodels.sampling.tasks import Sketch
from nullmodels.study.records import Mixing, NetworkRecord, Results, Run, Test

_COUNTS = ("nodes", "edges", "components", "triangles")
_DESCRIBED = (*_COUNTS, "mean_degree", "mean_squared_degree", *MEASURES)


def faults(results: Results) -> Iterator[str]:
    """Yield each way in which the results contradict themselves. Only the first can be relied on to make sense."""
    if results.settings.n is None or results.settings.seed is None:
        yield "it lacks its n or its seed"
    if not results.runs and not results.failures:
        yield "it has no runs"
    networks = {network.name: network for network in results.networks}
    yield from _repeated("the network", (network.name for network in results.networks))
    yield from _repeated("the metric", (metric.name for metric in results.metrics))
    yield from _repeated("the run", (f"{run.network} under {run.null}" for run in results.runs))
    for run in results.runs:
        if run.network not in networks:
            yield f"it has a run of the network {run.network}, but not that network"
            return
        found = _run(run, results, networks[run.network])
        yield from (f"{run.network} under {run.null} {fault}" for fault in found)
    tested = {run.network for run in results.runs}
    for network in results.networks:
        if network.name not in tested:
            yield f"it has no run of the network {network.name}"
        yield from (f"the network {network.name} {fault}" for fault in _network(network))


def _repeated(what: str, names: Iterable[str]) -> Iterator[str]:
    return (f"it has {what} {name} twice" for name, count in Counter(names).items() if count > 1)


def _network(network: NetworkRecord) -> Iterator[str]:
    described = network.description
    for key in _DESCRIBED:
        if key not in described or (key in _COUNTS and not isinstance(described[key], int)):
            yield f"lacks its {key}"
            return
    if network.sides is not None and len(network.sides) != described["nodes"]:
        yield "does not have a side for each node"
    yield from _sketch(network.sketch, network)


def _sketch(sketch: Sketch | None, network: NetworkRecord) -> Iterator[str]:
    if sketch:
        weights = [1.0] * len(sketch.sources) if sketch.weights is None else sketch.weights
        nodes = network.description.get("nodes") or 0
        even = len(sketch.sources) == len(sketch.targets) == len(weights)
        if not (even and all(0 <= node < nodes for node in sketch.sources + sketch.targets)):
            yield "has a sketch that is not of its nodes"


def _run(run: Run, results: Results, network: NetworkRecord) -> Iterator[str]:
    n, diagnostics = run.n, run.diagnostics
    if not run.tests or len(run.samples.metrics) != len(run.tests):
        yield "does not have a test and samples for each metric"
        return
    metrics = {metric.name for metric in results.metrics}
    for test in run.tests:
        if test.sample.metric_name not in metrics:
            yield f"tests {test.metric}, which is not among the metrics"
        elif test.family and test.metric != f"{test.family}[{test.key}]":
            yield f"has a test of {test.metric} with the key {test.key!r}"
        if len(test.sample.values) != n or not (n or run.sole):
            yield f"has {len(test.sample.values)} samples of {test.metric} for {n} null graphs"
        yield from (f"has a test of {test.metric} that {fault}" for fault in _test(test))
    counts = [diagnostics.disconnected, *(each.missed for each in diagnostics.targets), *diagnostics.events.values()]
    if diagnostics.events.keys() != run.model.description.events.keys():
        yield "counts other events than its null has"
    if max(counts) > n or any(len(each.reached) != n or each.band[0] > each.band[1] for each in diagnostics.targets):
        yield "has a count or a target that does not fit its null graphs"
    for name, curve in diagnostics.curves.items():
        lines = [curve.observed, curve.low, curve.median, curve.high]
        if name not in CURVES or any(len(line) != len(diagnostics.degrees) for line in lines):
            yield f"has a curve {name} that does not fit its degrees"
    if diagnostics.mixing:
        yield from _mixing(diagnostics.mixing)
    yield from _sketch(diagnostics.sketch, network)


def _test(test: Test) -> Iterator[str]:
    defined = [value for value in test.sample.values if value is not None]
    if test.n != len(defined):
        yield f"counts {test.n} null graphs where {len(defined)} have a value"
    if any(map(math.isnan, [*defined, test.observed or 0])):
        yield "has a value that is no number"
    if test.p_adjusted is not None and (None in (test.observed, test.p) or not test.n):
        yield "has an adjusted p but no observed value, p or samples"
    if (test.sd or 0) < 0 or (test.low is None) != (test.high is None) or not (test.low or 0) <= (test.high or 0):
        yield "has an impossible spread"


def _mixing(mixing: Mixing) -> Iterator[str]:
    for trace in mixing.traces:
        if not trace.steps or any(len(values) != len(trace.steps) for values in trace.monitors.values()):
            yield "has a trace that does not fit its steps"
        if trace.monitors.keys() != mixing.traces[0].monitors.keys():
            yield "has traces that do not follow the same quantities"
