"""`results.json` of earlier format versions, brought up to date as it is opened.

Version 2 added fields, and infinite values. Some of what version 1 stored is now known to be wrong, and is marked so.
Version 3 has typed fields for what the earlier ones said only in words, so here alone our own prose is read.
Before it, `weights` decided without a look at the nodes' totals, and so gets a warning.
"""

from __future__ import annotations

import re
from typing import Any

import msgspec
import numpy as np

from nullmodels.nulls import NULLS
from nullmodels.nulls.contract import Notice
from nullmodels.nulls.walks.pilots import KEPT
from nullmodels.nulls.weights import UNEVEN_TOTALS
from nullmodels.study.analysis.mixing import drifts, give_verdict
from nullmodels.study.analysis.reach import without_tails
from nullmodels.study.analysis.significance import families, give_unseen, tail_probabilities
from nullmodels.study.records import FORMAT_VERSION, NetworkRecord, Results, Run

_AGAIN = "Give the same command again to compute it afresh."
_TOTALS_NOT_KEPT = Notice(
    UNEVEN_TOTALS,
    "Shuffled weights do not keep the nodes' totals, so busy and quiet nodes alone may reject this null, often on the "
    "wrong side. That was not checked when these results were stored. Give the same command again: explain then adds "
    "nulls that allow for it, and compare checks it.",
)
_OLD_CELL = 0.001
_PARTICULAR = re.compile(r"^[^:]*\.\w{1,8}(, line \d+)?: |'[^']*'|\([^()]*\)|\S*[/\\]\S*|\w\S*\.[a-z]{2,7}\b|\d")
_USERS = "was computed by a function of the authors'"


def laid_out_anew(stored: dict[str, Any]) -> dict[str, Any]:
    """The JSON of any version in today's layout."""
    if stored["format_version"] < 3:
        kinds = {network["name"]: set(network.get("kinds", ())) for network in stored["networks"]}
        for network in stored["networks"]:
            network["whole"] = stored["settings"].get("disconnected") or "sides" in kinds[network["name"]]
            network["warnings"] = [{"code": "two-mode", "text": text} for text in network.get("warnings", ())]
            cut = re.search(r"components was used.*?leaving out ([\d,]+) node", " ".join(network["notes"]))
            network["left_out"] = int(cut[1].replace(",", "")) if cut else 0
        for run in stored["runs"]:
            run.setdefault("n", stored["settings"]["n"])
            _lay_out_run(run, kinds.get(run["network"], set()))
        for metric in stored["metrics"]:
            metric["library"] = next((name for name in ("igraph", "python-louvain") if name in metric["method"]), "")
        for failure in stored["failures"]:
            general = _PARTICULAR.sub("", failure["message"]).replace(failure["network"], "")
            failure["cause"] = " ".join(re.sub(r"s\b|\W", " ", general).split()[:8])
    return stored


def _lay_out_run(run: dict[str, Any], kinds: set[str]) -> None:
    null = NULLS[run["kind"]](**run["options"])
    run["contract"] = msgspec.to_builtins(null.contract(kinds))
    for constraint in (each for each in null.constraints(kinds) if each.name == "clustering"):
        run["keeps"] = re.sub("clustering$", str(constraint), run["keeps"])
    run["events"] = {name: {"graphs": run[name], "words": words} for name, words in null.events.items()}
    code = "poor strengths" if run["kind"] == "strength" else "cliques"
    run["warnings"] = [{"code": code, "text": text} for text in run.get("warnings", ())]
    for test in run["tests"]:
        test["fixed"] = test["verdict"] == "fixed"
        if test["p"] is not None:
            null_values = np.array([x for x in run["samples"][test["metric"]] if x is not None])
            test["tail"] = min(tail_probabilities(test["observed"], null_values))
    if run["mixing"]:
        run["mixing"]["traces"] = run["mixing"]["trails"]
        run["mixing"]["spent"] = any(note.startswith("The pilot spent its budget") for note in run["notes"])
    target = {key: run[key] for key in ("measure", "band", "matched", "reached", "missed")} | {"value": run["target"]}
    if run["measure"] and (rho := re.search(r"(?<=with ρ = )[^)]+", run["method"])):
        run["method"], target["parameters"] = rho.re.sub("{rho}", run["method"]), {"rho": float(rho[0])}
    run["targets"] = [target] if run["measure"] else []


def migrate(results: Results) -> Results:
    networks = {network.name: network for network in results.networks}
    own = {metric.name for metric in results.metrics if _USERS in metric.method}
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
                network.warnings.append(Notice("two-mode", text))
    for run in results.runs:
        if "c_score" in run.samples:
            networks[run.network].scopes.setdefault("c_score", "The C-score pairs the rows, which are the first side.")
        if results.format_version < 3 and run.n and _shows_one_form(run):
            for test in without_tails(run, run.tests):
                test.powerless = True
        if run.kind == "labels" and run.version == 1 and not run.sole:
            run.outdated = _shuffled_gaps(run, networks[run.network], own)
        unjudged = results.format_version < 3 or results.explained
        if run.kind == "weights" and unjudged and not (run.aside or run.sole or run.warnings):
            run.warnings = [_TOTALS_NOT_KEPT]
    for family in families(results.runs, results.settings.family) if results.format_version < 3 else ():
        give_unseen(family, results.settings.alternative, results.settings.correction)
    results.format_version = FORMAT_VERSION
    return results


def _from_1(run: Run, network: NetworkRecord, results: Results) -> None:
    nodes, edges, triangles = (network.description[key] or 0 for key in ("nodes", "edges", "triangles"))
    run.valid, run.sole = run.kind != "clustered", 2 * edges == nodes * (nodes - 1)
    for test in run.tests:
        if test.observed is not None and test.mean:
            test.ratio = test.observed / test.mean
        if test.fixed and test.observed and test.deviation and run.matched:
            test.held = abs(test.deviation / test.observed) * triangles < 1
    if run.mixing and run.mixing.acceptance is not None and not run.sole:
        fixed = {test.metric for test in run.tests if test.fixed}
        followed = [name for trace in run.mixing.traces[:1] for name in trace.monitors if name != KEPT]
        run.mixing.drifts = drifts(run.mixing.traces, {name: run.samples.get(name, []) for name in followed}, fixed)
        give_verdict(run.mixing, stuck=run.edges_kept == 1)
    if run.mixing and any(each.band[1] - each.band[0] < _OLD_CELL * (1 + 1e-6) for each in run.targets):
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


def _shows_one_form(run: Run) -> bool:
    """The single graphs' curves were not stored, but their envelope was."""
    return all(each.low == each.high for each in run.curves.values()) if run.curves else run.edges_kept == 1


def _shuffled_gaps(run: Run, network: NetworkRecord, own: set[str]) -> str:
    """Whether a user's function read an attribute with gaps was not recorded."""
    tested, notes = {test.family or test.metric for test in run.tests if test.p}, " ".join(network.notes)
    if any(f"Assortativity by {name.partition('=')[2]} leaves out the ties of" in notes for name in tested):
        return f"Missing values were shuffled too, so an attribute may be falsely significant. {_AGAIN}"
    if tested & own:
        return f"If an attribute had missing values, they were shuffled too, and its test is wrong. {_AGAIN}"
    return ""


def _dropped_infinities(run: Run, own: set[str]) -> str:
    for test in run.tests:
        if test.metric in own and (test.observed is None or None in run.samples[test.metric]):
            return (
                f"Graphs on which {test.metric} gave no finite number were left out. If it gave infinities, which are "
                f"now ranked, its test is wrong. {_AGAIN}"
            )
    return ""
