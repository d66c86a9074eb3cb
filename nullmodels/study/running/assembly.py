"""From what all the jobs of a plan returned to its results."""

from __future__ import annotations

import re
from collections.abc import Mapping

from msgspec.structs import replace

from nullmodels.errors import NullModelsError
from nullmodels.files import printable
from nullmodels.graph import Graph
from nullmodels.kinds import KINDS
from nullmodels.metrics.subject import Metric
from nullmodels.sampling.ensembles import is_tested_whole
from nullmodels.sampling.tasks import Done, Job, sketch
from nullmodels.study import records
from nullmodels.study.analysis.significance import correct, families
from nullmodels.study.description import describe_graph
from nullmodels.study.planning.plan import Plan, Step
from nullmodels.study.running.collecting import summarise

_LONGEST_PROFILE = 20


def assemble(
    plan: Plan,
    settings: records.Settings,
    versions: dict[str, str],
    steps: Mapping[Job, Step],
    outcomes: Mapping[Job, Done | NullModelsError],
) -> records.Results:
    runs, failures = [], list(plan.failures)
    kinds = frozenset().union(*(network.graph.kinds for network in plan.networks.values()))
    metrics: dict[str, records.MetricRecord] = {}
    for job, step in steps.items():
        outcome = outcomes[job]
        try:
            if isinstance(outcome, NullModelsError):
                raise outcome
            run = summarise(job, step.network, step.label, step.n, outcome, settings.alternative)
        except NullModelsError as error:
            if not plan.keep_going:
                raise type(error)(f"{step.network} under {step.label}: {error}") from error
            failures.append(records.Failure(step.network, step.label, printable(str(error)), error._cause))
            continue
        runs.append(replace(run, aside=True, warnings=[]) if step.rung.aside else run)
        for m in job.metrics:
            record = metrics.setdefault(m.name, records.MetricRecord(m.name, m.symbol, m.label, m.method_for(kinds)))
            record.library = m.library
            record.shape = record.shape or _shape(m, [t.key for t in run.tests if t.family == m.name], job.graph)
    for family in families(runs, plan.family):
        correct(family, plan.alternative, plan.correction)
    tested = {run.network for run in runs}
    networks = [_network(plan, name) for name in plan.networks if name in tested]
    return records.Results(
        records.FORMAT_VERSION,
        settings,
        versions,
        [*metrics.values()],
        networks,
        runs,
        failures,
        plan.title,
        plan.explained,
    )


def _shape(metric: Metric, keys: list[str], graph: Graph) -> str:
    """A user's function does not say how its values are to be drawn, but their keys do."""
    if metric.shape or not keys:
        return metric.shape
    if set(keys) == {printable(str(label)) for label in graph.labels}:
        return "nodes"
    if all(re.fullmatch(r"-?\d+(\.\d+)?(e[-+]?\d+)?", key) for key in keys):
        return "curve"
    return "profile" if len(keys) <= _LONGEST_PROFILE else "nodes"


def _network(plan: Plan, name: str) -> records.NetworkRecord:
    network = plan.networks[name]
    graph, ties = network.graph, sketch(network.graph)
    return records.NetworkRecord(
        name=name,
        group=network.group,
        source=network.source,
        sha256=network.sha256,
        fingerprint=graph.fingerprint,
        citation=network.citation,
        stand_in=network.stand_in,
        notes=list(map(printable, network.notes)),
        description=describe_graph(graph),
        kinds=[kind for kind in KINDS if kind in graph.kinds],
        whole=is_tested_whole(graph, plan.disconnected),
        warnings=plan.warnings[name],
        picked=printable(plan.picked[name]),
        left_out=network.left_out,
        scopes=plan.scopes[name],
        sketch=ties,
        sides=graph.sides.tolist() if ties and graph.sides is not None else None,
    )
