"""Assembling the results of a plan: its samples are analysed, and its networks and metrics are described."""

from __future__ import annotations

import platform
import re
from collections.abc import Sequence
from importlib.metadata import version

from msgspec.structs import replace

from nullmodels.files import printable
from nullmodels.graph import Graph
from nullmodels.kinds import KINDS
from nullmodels.messages import Message
from nullmodels.metrics.base import Metric
from nullmodels.sampling.tasks import sketch
from nullmodels.settings import Settings
from nullmodels.study import records
from nullmodels.study.analysis.significance import analyse
from nullmodels.study.description import describe_graph
from nullmodels.study.planning.plan import Plan
from nullmodels.version import __version__

_LONGEST_PROFILE = 20


def assemble(
    plan: Plan, settings: Settings, runs: Sequence[records.Run], failures: Sequence[records.Failure]
) -> records.Results:
    """Return the results of a plan, given the `runs` that were finished and the `failures` of the others."""
    tests = analyse([run.samples for run in runs], settings)
    tested = {run.network for run in runs}
    return records.Results(
        format_version=records.FORMAT_VERSION,
        settings=Settings(**settings.stored()),
        versions=versions(),
        metrics=_metrics(plan, runs),
        networks=[_network(plan, name) for name in plan.networks if name in tested],
        runs=[replace(run, tests=own) for run, own in zip(runs, tests, strict=True)],
        failures=[*plan.failures, *failures],
        title=plan.specification.title,
        explained=plan.specification.explained,
    )


def versions() -> dict[str, str]:
    """Return the versions of the software that results may depend on."""
    libraries = {name: version(name) for name in ("numpy", "numba", "igraph", "networkx", "python-louvain")}
    return {"nullmodels": __version__, "Python": platform.python_version(), **libraries}


def _metrics(plan: Plan, runs: Sequence[records.Run]) -> list[records.MetricRecord]:
    kinds = frozenset().union(*(each.network.graph.kinds for each in plan.networks.values()))
    planned_runs = {planned.coordinates: planned for planned in plan.runs}
    found: dict[str, records.MetricRecord] = {}
    for run in runs:
        planned = planned_runs[run.samples.coordinates]
        for metric in planned.metrics:
            if metric.name not in found:
                found[metric.name] = records.MetricRecord(
                    name=metric.name,
                    symbol=metric.symbol,
                    label=metric.label,
                    method=metric.method_for(kinds),
                    library=metric.library,
                    why_undefined=metric.why_undefined,
                    description=metric.description,
                )
            keys = [sample.key for sample in run.samples.metrics if sample.family == metric.name]
            found[metric.name].shape = found[metric.name].shape or _shape(metric, keys, planned.graph)
    return list(found.values())


def _shape(metric: Metric, keys: list[str], graph: Graph) -> str:
    """Return how a metric's many values are to be drawn. For a user's function, that is guessed from their keys."""
    if metric.shape or not keys:
        return metric.shape
    if set(keys) == {printable(str(label)) for label in graph.labels}:
        return "nodes"
    if all(re.fullmatch(r"-?\d+(\.\d+)?(e[-+]?\d+)?", key) for key in keys):
        return "curve"
    return "profile" if len(keys) <= _LONGEST_PROFILE else "nodes"


def _network(plan: Plan, name: str) -> records.NetworkRecord:
    planned = plan.networks[name]
    network = planned.network
    graph, ties = network.graph, sketch(network.graph)
    return records.NetworkRecord(
        name=name,
        group=network.group,
        source=network.source,
        sha256=network.sha256,
        fingerprint=graph.fingerprint,
        citation=network.citation,
        stand_in=network.stand_in,
        messages=[*(Message(printable(note)) for note in network.notes), *planned.warnings],
        description=describe_graph(graph),
        kinds=[kind for kind in KINDS if kind in graph.kinds],
        steps=list(network.steps),
        picked=printable(planned.picked),
        left_out=network.left_out,
        scopes=planned.scopes,
        sketch=ties,
        sides=graph.sides.tolist() if ties and graph.sides is not None else None,
    )
