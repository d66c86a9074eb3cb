"""The JSON of earlier versions of `results.json`, rearranged into today's layout. No stored number is changed.

Version 2 added fields, and infinite values. Version 3 has typed fields for what the earlier ones said only in words.
Version 4 keeps a run's samples apart from its tests, and has no sentence in either. Only here and in `migration` is
our own prose read in order to decide something.
"""

from __future__ import annotations

import re
from typing import Any

import msgspec
import numpy as np

from nullmodels.deriving import components
from nullmodels.errors import InputError
from nullmodels.metrics import built_in
from nullmodels.metrics.base import MetricDescription
from nullmodels.nulls import NULLS
from nullmodels.nulls.contract import Description, UserCodeNull
from nullmodels.study.analysis.significance import tail_probabilities

USERS_METHOD = "was computed by a function of the authors'"
"""The words by which the method of a user's metric can be recognised."""
_PARTICULAR = re.compile(r"^[^:]*\.\w{1,8}(, line \d+)?: |'[^']*'|\([^()]*\)|\S*[/\\]\S*|\w\S*\.[a-z]{2,7}\b|\d")
_WHY_UNDEFINED = re.compile(r"undefined on [^:]*: (.*?)(?:; (?:infinite on|z is|estimated from|a lower bound) .*)?")
_OF_SAMPLE = "metric", "observed", "family", "key", "fixed", "held", "powerless", "sources"
_OF_MODEL = "kind", "options", "contract", "keeps", "method", "version", "valid"
_OF_DIAGNOSTICS = "targets", "disconnected", "walk_length", "edges_kept", "mixing", "degrees", "curves", "sketch"


def laid_out_anew(stored: dict[str, Any]) -> dict[str, Any]:
    """Return the JSON of any version in today's layout. Its format version still says which it came from."""
    if stored["format_version"] < 3:
        _to_3(stored)
    if stored["format_version"] < 4:
        _to_4(stored)
    return stored


def _to_3(stored: dict[str, Any]) -> None:
    kinds = {network["name"]: set(network.get("kinds", ())) for network in stored["networks"]}
    for network in stored["networks"]:
        network["whole"] = stored["settings"].get("disconnected") or "sides" in kinds[network["name"]]
        network["warnings"] = [{"code": "two-mode", "text": text} for text in network.get("warnings", ())]
        cut = re.search(r"components was used.*?leaving out ([\d,]+) node", " ".join(network["notes"]))
        network["left_out"] = int(cut[1].replace(",", "")) if cut else 0
    for run in stored["runs"]:
        run.setdefault("n", stored["settings"]["n"])
        _run_to_3(run, kinds.get(run["network"], set()))
    for metric in stored["metrics"]:
        metric["library"] = next((name for name in ("igraph", "python-louvain") if name in metric["method"]), "")
    for failure in stored["failures"]:
        general = _PARTICULAR.sub("", failure["message"]).replace(failure["network"], "")
        failure["cause"] = " ".join(re.sub(r"s\b|\W", " ", general).split()[:8])


def _run_to_3(run: dict[str, Any], kinds: set[str]) -> None:
    null = NULLS[run["kind"]](**run["options"])
    run["contract"] = msgspec.to_builtins(null.contract(kinds))
    for constraint in (each for each in null.constraints(kinds) if each.name == "clustering"):
        run["keeps"] = re.sub("clustering$", str(constraint), run["keeps"])
    run["events"] = {name: {"graphs": run[name], "words": words} for name, words in null.describe().events.items()}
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


def _to_4(stored: dict[str, Any]) -> None:
    reasons = {
        test.get("family") or test["metric"]: found[1]
        for run in stored["runs"]
        for test in run["tests"]
        if (found := _WHY_UNDEFINED.fullmatch(test.get("note", "")))
    }
    quotients = set()
    for metric in stored["metrics"]:
        description = _metric_description(metric)
        metric["description"], metric["why_undefined"] = description, reasons.get(metric["name"], "")
        if description.ratio_symbol:
            quotients.add(metric["name"])
    for network in stored["networks"]:
        network["messages"] = _messages(network)
        directed = "directions" in network.get("kinds", ())
        network["steps"] = [components.record(whole=bool(network.get("whole")), directed=directed)]
    stored["runs"] = [_run_to_4(run, quotients) for run in stored["runs"]]


def _run_to_4(run: dict[str, Any], quotients: set[str]) -> dict[str, Any]:
    """Return a run in its parts. The ratios of the metrics in `quotients` are not taken to the null's mean."""
    if list(run["samples"]) != [test["metric"] for test in run["tests"]]:
        raise ValueError(f"{run['network']} under {run['null']} does not have a test and samples for each metric")
    samples, why_moot = [], {}
    for test in run["tests"]:
        sample = _some_of(test, _OF_SAMPLE) | {"values": run["samples"][test["metric"]]}
        note = test.get("note", "")
        if note and test.get("p") is None and not test.get("fixed") and not note.startswith("undefined on"):
            sample["moot"], why_moot[test["metric"]] = True, note
        if test["metric"] in quotients and test.get("ratio"):
            sample["baseline"] = test["observed"] / test["ratio"]
        samples.append(sample)
    events = {name: event["graphs"] for name, event in run["events"].items()}
    return _some_of(run, ("tests", "sole", "aside", "outdated")) | {
        "samples": _some_of(run, ("network", "null", "n", "key")) | {"metrics": samples},
        "model": _some_of(run, _OF_MODEL) | {"description": _null_description(run)},
        "diagnostics": _some_of(run, _OF_DIAGNOSTICS) | {"events": events},
        "messages": _messages(run),
        "why_moot": why_moot,
    }


def _some_of(record: dict[str, Any], names: tuple[str, ...]) -> dict[str, Any]:
    return {name: record[name] for name in names if name in record}


def _messages(record: dict[str, Any]) -> list[dict[str, str]]:
    notes = [{"severity": "note", "text": text} for text in record["notes"]]
    return notes + [{"severity": "warning", **warning} for warning in record.get("warnings", ())]


def _null_description(run: dict[str, Any]) -> dict[str, Any]:
    """Return what the null says of itself today, if it is a built-in one, with the sentences that were stored."""
    is_ours = run["kind"] in NULLS and not issubclass(NULLS[run["kind"]], UserCodeNull)
    description = NULLS[run["kind"]](**run["options"]).describe() if is_ours else Description()
    events = {name: event["words"] for name, event in run["events"].items()}
    return msgspec.to_builtins(description) | {"assumes": run.get("assumes", ""), "events": events}


def _metric_description(metric: dict[str, Any]) -> MetricDescription:
    """Return what the metric says of itself today, if it is a built-in one."""
    if USERS_METHOD in metric["method"]:
        return MetricDescription()
    try:
        return built_in(metric["name"]).description
    except InputError:
        return MetricDescription()
