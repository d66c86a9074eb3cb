"""`results.json` of earlier format versions, brought up to date as it is opened.

Version 2 added fields, and infinite values. Some of what version 1 stored is now known to be wrong, and is marked so.
"""

from __future__ import annotations

from typing import Any

import msgspec

from nullmodels.nulls import NULLS
from nullmodels.study.mixing import drifts, give_verdict
from nullmodels.study.records import FORMAT_VERSION, NetworkRecord, Results, Run

_AGAIN = "Give the same command again to compute it afresh."
_OLD_CELL = 0.001
_USERS = "was computed by a function of the authors'"


def laid_out_anew(stored: dict[str, Any]) -> dict[str, Any]:
    """The JSON of any version in today's layout."""
    if stored["format_version"] < 3:
        kinds = {network["name"]: set(network.get("kinds", ())) for network in stored["networks"]}
        for network in stored["networks"]:
            network["whole"] = stored["settings"].get("disconnected") or "sides" in kinds[network["name"]]
        for run in stored["runs"]:
            contract = NULLS[run["kind"]](**run["options"]).contract(kinds.get(run["network"], set()))
            run["contract"] = msgspec.to_builtins(contract)
    return stored


def migrate(results: Results) -> Results:
    if results.format_version == 1:
        networks = {network.name: network for network in results.networks}
        own = {metric.name for metric in results.metrics if _USERS in metric.method}
        for run in results.runs:
            _from_1(run, networks[run.network], results)
            run.outdated = run.outdated or _dropped_infinities(run, own)
        for network in results.networks:
            described = network.description
            if not described["triangles"] and (described["edges"] or 0) > (described["nodes"] or 0):
                network.warnings.append(
                    "This network has no triangle, so it may be two-mode (bipartite), which was not checked when it "
                    f"was tested. If so, these one-mode nulls will find structure where there is none. {_AGAIN}"
                )
    results.format_version = FORMAT_VERSION
    return results


def _from_1(run: Run, network: NetworkRecord, results: Results) -> None:
    nodes, edges, triangles = (network.description[key] or 0 for key in ("nodes", "edges", "triangles"))
    run.n, run.valid, run.sole = results.settings.n, run.kind != "clustered", 2 * edges == nodes * (nodes - 1)
    for test in run.tests:
        if test.observed is not None and test.mean:
            test.ratio = test.observed / test.mean
        if test.verdict == "fixed" and test.observed and test.deviation and run.matched:
            test.held = abs(test.deviation / test.observed) * triangles < 1
    if run.mixing and run.mixing.acceptance is not None and not run.sole:
        fixed = {test.metric for test in run.tests if test.verdict == "fixed"}
        followed = [name for trail in run.mixing.trails[:1] for name in trail.monitors if name != "edges_kept"]
        run.mixing.drifts = drifts(run.mixing.trails, {name: run.samples.get(name, []) for name in followed}, fixed)
        give_verdict(run.mixing, stuck=run.edges_kept == 1)
    if run.mixing and run.band and run.band[1] - run.band[0] < _OLD_CELL * (1 + 1e-6):
        run.outdated = (
            "These null graphs held the clustering in a cell of 0.001, which here is more than one triangle's worth. "
            f"They have too few triangles, so whatever follows the triangles may be falsely significant. {_AGAIN}"
        )
    if run.kind == "density" and run.disconnected and results.settings.disconnected:
        run.outdated = (
            "These null graphs could have isolated nodes. If the network has none, as a list of edges never does, "
            f"modularity and distances may be falsely significant. {_AGAIN}"
        )
    elif run.kind == "density" and run.disconnected:
        run.outdated = (
            "The network was cut to its largest component and these null graphs were not, so modularity and "
            f"distances may be falsely significant. {_AGAIN}"
        )


def _dropped_infinities(run: Run, own: set[str]) -> str:
    for test in run.tests:
        if test.metric in own and (test.observed is None or None in run.samples[test.metric]):
            return (
                f"Graphs on which {test.metric} gave no finite number were left out. If it gave infinities, which are "
                f"now ranked, its test is wrong. {_AGAIN}"
            )
    return ""
