"""The methods section of a report, which describes what was actually run."""

from __future__ import annotations

from nullmodels.errors import counted, grouped, joined
from nullmodels.report.wording.notes import SET_ASIDE
from nullmodels.report.wording.numbers import graphs, span
from nullmodels.study.analysis.ladders import by_null
from nullmodels.study.records import NetworkRecord, Results, Run

_MOST_NAMED = 6
_CORRECTIONS = {"holm": "Holm's method", "bh": "the Benjamini–Hochberg method", "max-z": "max-z"}
_MAX_Z = (
    "Each of the n + 1 graphs, the observed one included, was scored against the other n, as the distance of its value "
    "from their mean, on a side that was tested, in units of their sd. For a discrete value, a quarter of its squared "
    "unit was added to the variance. A metric's adjusted p is the share of graphs whose largest score reaches "
    "the observed graph's score, stepping down as Westfall and Young do. It can be as small as 1 / (n + 1)"
)


def paragraphs(results: Results, *, pooled: bool = False) -> list[str]:
    """Return the paragraphs of the methods section.

    They cover the graphs and nulls, the metrics and tests, the tests across networks if `pooled` is true, and the
    software.
    """
    metrics = " ".join([*dict.fromkeys(each.method for each in results.metrics if each.method), *_estimates(results)])
    return [
        " ".join([_opening(results), *(_null(runs) for runs in by_null(results).values())]),
        f"{metrics} The observed graph was measured exactly as a null graph. {_tests(results)}".strip(),
        *([_across(results)] if pooled else []),
        software(results.versions),
    ]


def _estimates(results: Results) -> list[str]:
    sampled = grouped(
        (t.metric, (run.network, t.sample.sources)) for run in results.runs for t in run.tests if t.sample.sources
    )
    metrics, said = {metric.name: metric for metric in results.metrics}, []
    for metric, own in sampled.items():
        names, sources = _some([*dict(own)]), span([count for _, count in own], ",")
        how = f"was estimated from the paths that start at a fixed random sample of {sources} nodes"
        if metrics[metric].description.estimate_is_bound:
            how = f"is a lower bound, from searches that start at about {sources} nodes"
        said.append(f"For {names}, {metrics[metric].symbol} {how}.")
    return said


def software(versions: dict[str, str]) -> str:
    return "Software: " + ", ".join(f"{name} {number}" for name, number in versions.items()) + "."


def _opening(results: Results) -> str:
    parts = []
    for account, names in grouped((_account(network), network.name) for network in results.networks).items():
        if len(names) == len(results.networks):
            subject = "The network was" if len(names) == 1 else "Each network was"
        else:
            subject = f"{_some(names)} {'was' if len(names) == 1 else 'were each'}"
        again = "It was then" if len(names) == 1 else "Each was then"
        parts += [f"{again if k else subject} {words}." for k, words in enumerate(account)]
    if gave := graphs(results.runs, "random graph"):
        parts.append(f"Each null gave {gave}, from the seed {results.settings.seed}.")
    return " ".join(parts)


def _account(network: NetworkRecord) -> tuple[str, ...]:
    """Return what was done to a network, in phrases that each complete the sentence "The network was ..."."""
    kinds = network.kinds
    words = ["simple", "directed" if "directions" in kinds else "undirected"]
    words += ["weighted" if "weights" in kinds else "unweighted", *(["two-mode"] if "sides" in kinds else [])]
    graph = f"a {', '.join(words)} graph{' with node attributes' if 'attributes' in kinds else ''}"
    steps = [step.method for step in network.steps]
    return *steps[:-1], " and ".join([f"taken as {graph}", *steps[-1:]])


def _some(names: list[str]) -> str:
    return joined(names) if len(names) <= _MOST_NAMED else counted(len(names), "network")


def _null(runs: list[Run]) -> str:
    sampled = [run for run in runs if not run.sole]
    description = runs[0].model.description
    parts = [f"Null {runs[0].null}:", *_variants(sampled)]
    if description.assumes:
        parts.append(description.assumes)
    if runs[0].aside:
        parts.append(SET_ASIDE)
    if sole := [run.network for run in runs if run.sole]:
        parts.append(f"For {_some(sole)} no other graph meets the constraints, so nothing could be tested.")
    if lengths := [run.diagnostics.walk_length for run in sampled if run.diagnostics.walk_length]:
        what = "walk" if sampled[0].diagnostics.mixing else "shuffle"
        parts.append(f"Each {what} attempted {span(lengths, ',g')} swaps per edge.")
    bands = [
        (run.diagnostics.mixing, t.band[1] - t.band[0])
        for run in sampled
        for t in run.diagnostics.targets
        if not t.exact
    ]
    if widths := [width for walks, width in bands if walks]:
        parts.append(f"The cell's width was {span(widths)}.")
    if tolerances := [width / 2 for walks, width in bands if not walks]:
        parts.append(f"The tolerance was {span(tolerances)}.")
    if set_targets := [t.value for run in runs for t in run.diagnostics.targets if not t.matched]:
        parts.append(f"The target was {span(set_targets, 'g')}.")
    for name, sentence in description.events.items():
        if count := sum(run.diagnostics.events.get(name, 0) for run in runs):
            parts.append(sentence.replace("{graphs}", counted(count, "graph")))
    if missed := sum(run.missed for run in runs):
        parts.append(f"In all, {counted(missed, 'graph')} missed the target, and the closest graph found was used.")
    return " ".join(parts)


def _variants(runs: list[Run]) -> list[str]:
    """Describe each way in which a null was run, starting with the most common. Parameters are given as ranges."""
    ways = grouped((run.model.method, run) for run in runs)
    parts: list[str] = []
    for method, own in sorted(ways.items(), key=lambda way: -len(way[1])):
        given = [target.parameters for run in own for target in run.diagnostics.targets]
        for name in {name for each in given for name in each}:
            method = method.replace(f"{{{name}}}", span([each[name] for each in given if name in each], "g"))
        parts.append(f"For {_some([run.network for run in own])}: {method}" if parts else method)
    return parts


def _tests(results: Results) -> str:
    settings = results.settings
    p = "(k + 1) / (n + 1), where k of the n null graphs are at least as extreme as the observed one"
    if settings.alternative == "two-sided":
        sides = f"p is two-sided: twice the smaller of the one-sided values {p}, and at most 1."
    else:
        sides = f"p is one-sided, for an observed value {settings.alternative} than the null's: {p}."
    family = "each network and null" if settings.family == "network" else "all networks, for each null"
    correction = "No correction was made for multiple tests."
    if settings.correction in _CORRECTIONS:
        correction = f"p was adjusted by {_CORRECTIONS[settings.correction]} over the tested metrics of {family}."
    if settings.correction == "max-z":
        floor = ", which is below the least two-sided p" if settings.alternative == "two-sided" else ""
        correction += f" {_MAX_Z}{floor}."
    if any(test.family for run in results.runs for test in run.tests):
        correction += " Each of a metric's many values counts as a test."
    return (
        f"Deviation is null mean − observed, with the standard error of that mean; z is (observed − null mean) / sd. "
        f"The 95% range runs between the 2.5th and 97.5th percentiles of the null graphs. {sides} {correction} A "
        "metric that the null fixes was not tested."
    )


def _across(results: Results) -> str:
    correction = {"none": "not adjusted", "bh": "adjusted by the Benjamini–Hochberg method"}
    how = correction.get(results.settings.correction, "adjusted by Holm's method")
    parts = [
        "Across networks, a metric's mean z was set against 9,999 means in which each network was replaced by one of "
        "its n + 1 graphs, the observed one included, drawn at random and scored against the other n. Flagged runs "
        "were left out."
    ]
    groups = {network.group for network in results.networks} - {""}
    if len(groups) > 1:
        parts.append(
            "Groups were compared by permuting the networks among them, on the weighted sum of squares between groups. "
            "A network's effect was observed − null mean, divided by the mean of the two for a metric that is never "
            "negative and exceeds 1. Weights were DerSimonian and Laird's. The same sum was also drawn with each "
            "effect replaced by the deviation of one of that network's null graphs, and the larger of the two p is "
            "given."
        )
    parts.append(f"These p were {how} over the metrics of each null.")
    return " ".join(parts)


def provenance(network: NetworkRecord) -> str:
    digest = f"SHA-256 {network.sha256}" if network.sha256 else f"SHA-256 of the tested wiring {network.fingerprint}"
    source = f"{network.source}, " if network.source != network.name else ""
    citation = [f"Data: {network.citation.rstrip('.')}."] if network.citation else []
    return " ".join([f"{network.name}: {source}{digest}.", *network.notes, *citation])
