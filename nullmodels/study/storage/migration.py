"""Mending and marking the results of earlier releases, once `layouts` has rearranged them.

Some of what they stored is now known to be wrong, and is marked as outdated. Before format version 3, the null
`weights` decided without a look at the nodes' totals, so it gets a warning.
"""

from __future__ import annotations

from nullmodels.messages import Message
from nullmodels.nulls.walks.pilots import KEPT
from nullmodels.nulls.weights import UNEVEN_TOTALS
from nullmodels.study.analysis.corrections import families, give_unseen
from nullmodels.study.analysis.mixing import drifts, give_verdict
from nullmodels.study.analysis.reach import without_tails
from nullmodels.study.records import FORMAT_VERSION, NetworkRecord, Results, Run
from nullmodels.study.storage.layouts import USERS_METHOD

_AGAIN = "Give the same command again to compute it afresh."
_TOTALS_NOT_KEPT = Message.warning(
    "Shuffled weights do not keep the nodes' totals, so busy and quiet nodes alone may reject this null, often on the "
    "wrong side. That was not checked when these results were stored. Give the same command again: explain then adds "
    "nulls that allow for it, and compare checks it.",
    UNEVEN_TOTALS,
)
_OLD_CELL = 0.001


def migrate(results: Results) -> Results:
    networks = {network.name: network for network in results.networks}
    own = {metric.name for metric in results.metrics if USERS_METHOD in metric.method}
    if results.format_version == 1:
        for run in results.runs:
            _from_1(run, networks[run.network], results)
            run.outdated = run.outdated or _dropped_infinities(run, own)
        for network in results.networks:
            described = network.description
            if not described["triangles"] and (described["edges"] or 0) > (described["nodes"] or 0):
                text = (
                    "This network has no triangle, so it may be two-mode (bipartite), which was not checked when it "
                    f"was tested. If so, these one-mode nulls will find structure where there is none. {_AGAIN}"
                )
                network.messages.append(Message.warning(text, "two-mode"))
    for run in results.runs:
        if any(sample.metric == "c_score" for sample in run.samples.metrics):
            networks[run.network].scopes.setdefault("c_score", "The C-score pairs the rows, which are the first side.")
        if results.format_version < 3 and run.n and _shows_one_form(run):
            for sample in without_tails(run.samples.metrics):
                sample.powerless = True
        if run.model.kind == "labels" and run.model.version == 1 and not run.sole:
            run.outdated = _shuffled_gaps(run, networks[run.network], own)
        unjudged = results.format_version < 3 or results.explained
        if run.model.kind == "weights" and unjudged and not (run.aside or run.sole or run.warnings):
            run.messages.append(_TOTALS_NOT_KEPT)
    if results.format_version < 3:
        samples, tests = [run.samples for run in results.runs], [run.tests for run in results.runs]
        for family in families(samples, tests, results.settings.family):
            give_unseen(family, results.settings.alternative, results.settings.correction)
    results.format_version = FORMAT_VERSION
    return results


def _from_1(run: Run, network: NetworkRecord, results: Results) -> None:
    diagnostics, mixing = run.diagnostics, run.diagnostics.mixing
    nodes, edges, triangles = (network.description[key] or 0 for key in ("nodes", "edges", "triangles"))
    run.model.valid, run.sole = run.model.kind != "clustered", 2 * edges == nodes * (nodes - 1)
    for test in run.tests:
        if test.observed is not None and test.mean:
            test.ratio = test.observed / test.mean
        if test.fixed and test.observed and test.deviation and run.matched:
            test.sample.held = abs(test.deviation / test.observed) * triangles < 1
    if mixing and mixing.acceptance is not None and not run.sole:
        fixed = {test.metric for test in run.tests if test.fixed}
        values = {sample.metric: sample.values for sample in run.samples.metrics}
        followed = [name for trace in mixing.traces[:1] for name in trace.monitors if name != KEPT]
        mixing.drifts = drifts(mixing.traces, {name: values.get(name, []) for name in followed}, fixed)
        give_verdict(mixing, stuck=diagnostics.edges_kept == 1)
    if mixing and any(each.band[1] - each.band[0] < _OLD_CELL * (1 + 1e-6) for each in diagnostics.targets):
        run.outdated = (
            "These null graphs held the clustering in a cell of 0.001, which here is more than one triangle's worth. "
            f"They have too few triangles, so whatever follows the triangles may be falsely significant. {_AGAIN}"
        )
    if run.model.kind == "density" and diagnostics.disconnected and results.settings.disconnected:
        run.outdated = (
            "These null graphs could have isolated nodes. If the network has none, as a list of edges never does, "
            f"modularity and distances may be falsely significant. {_AGAIN}"
        )
    elif run.model.kind == "density" and diagnostics.disconnected:
        run.outdated = (
            "The network was cut to its largest component and these null graphs were not, so modularity and "
            f"distances may be falsely significant. {_AGAIN}"
        )


def _shows_one_form(run: Run) -> bool:
    """Return whether all the null graphs seem to be copies of one graph.

    The curves of the single graphs were not stored, so this goes by their envelope.
    """
    if curves := run.diagnostics.curves:
        return all(each.low == each.high for each in curves.values())
    return run.diagnostics.edges_kept == 1


def _shuffled_gaps(run: Run, network: NetworkRecord, own: set[str]) -> str:
    """Return why a run of the first `labels` sampler, which shuffled missing values too, may be wrong, if it may.

    It was not recorded whether a user's function read an attribute with missing values, so any such function is
    suspect.
    """
    tested, notes = {test.sample.metric_name for test in run.tests if test.p}, " ".join(network.notes)
    if any(f"Assortativity by {name.partition('=')[2]} leaves out the ties of" in notes for name in tested):
        return f"Missing values were shuffled too, so an attribute may be falsely significant. {_AGAIN}"
    if tested & own:
        return f"If an attribute had missing values, they were shuffled too, and its test is wrong. {_AGAIN}"
    return ""


def _dropped_infinities(run: Run, own: set[str]) -> str:
    """Return why a run of the first release, which left out infinite values, may be wrong, if it may."""
    for test in run.tests:
        if test.metric in own and (test.observed is None or None in test.sample.values):
            return (
                f"Graphs on which {test.metric} gave no finite number were left out. If it gave infinities, which are "
                f"now ranked, its test is wrong. {_AGAIN}"
            )
    return ""
