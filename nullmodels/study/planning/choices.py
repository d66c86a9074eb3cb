"""The choices that `explain` makes: which nulls test which metrics, for each kind of network."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace
from typing import Any

import numpy as np

from nullmodels.errors import InputError
from nullmodels.graph import Graph, Network
from nullmodels.metrics import METRICS, as_metrics, default_metrics
from nullmodels.metrics.base import MeasuredGraph, Metric
from nullmodels.nulls.clustered_uniform import ClusteredUniform
from nullmodels.nulls.concentration import Concentration
from nullmodels.nulls.contract import Null
from nullmodels.nulls.degree import Degree
from nullmodels.nulls.density import Density
from nullmodels.nulls.distance import Distance
from nullmodels.nulls.gravity import Gravity
from nullmodels.nulls.groups import Groups
from nullmodels.nulls.labels import Labels
from nullmodels.nulls.reciprocity import Reciprocity
from nullmodels.nulls.totals import Totals
from nullmodels.nulls.weights import Weights
from nullmodels.sampling.ensembles import Ensemble, is_sole
from nullmodels.sampling.tasks import stored
from nullmodels.settings import Settings
from nullmodels.study.planning import hints
from nullmodels.study.planning.runs import PlannedRun

# igraph's Louvain method would take most of the time, and on one core.
_MODULARITY = replace(METRICS["modularity_compiled"], name="modularity")
_OF_WEBS = [METRICS["h2"], METRICS["weighted_nodf"]]
# The null totals is used only if its graphs have at most this many ties, or this many times the observed number.
_CHEAP_TIES, _MOST_SPREAD = 50_000, 5
_PROBES = 5


def ladder(network: Network, metrics: list[Metric] | None, settings: Settings) -> tuple[list[PlannedRun], str]:
    """Return the runs that `explain` chooses for a network, and a few sentences on them.

    A built-in metric is tested on the last of these that it uses: the wiring, the weights and the attributes. A user's
    function is tested on the wiring, and on whichever of the others it is seen to use.
    """
    graph, within = network.graph, settings.within
    distance = Distance(of=settings.distance, profile=True) if settings.distance else None
    placing = distance.of if distance else ()
    chosen = metrics or _defaults(graph) + correlations(graph, placing)
    chosen = [_MODULARITY if metric is METRICS["modularity"] else metric for metric in chosen]
    runs, sentences = _of_groups(graph, chosen, within) if graph.derivation else _of_ties(graph, chosen, distance)
    if distance and all(run.null is not distance for run in runs):
        raise InputError(
            f"The option distance adds a null for the wiring of a network that is no projection, and {network.name} "
            "gets no such test. Leave it out. To test a table of distances, name the metric correlation=NAME."
        )
    if of_attributes := _tested_by(Labels(), "attributes", chosen, graph):
        stratum = None if runs and graph.derivation and within not in graph.attributes else within
        runs.append(_planned(Labels(within=stratum), of_attributes, graph))
        nodes = "the nodes" if graph.sides is None else "the nodes of each side"
        what = "Values of pairs were" if all(metric.pairs for metric in of_attributes) else "Node attributes were"
        sentences.append(f"{what} tested by shuffling them over {nodes}{_within(stratum)}.")
    elif within and not graph.derivation:
        raise InputError(
            f"The option within limits a shuffle of groups or of node attributes, and {network.name} gets neither. "
            "Give a table of groups (--project), name a metric such as assortativity=ATTRIBUTE, or leave it out."
        )
    else:
        sentences += hints.attributes_to_test(graph, used=[within, *placing])
    return runs, " ".join([*sentences, *hints.projection(network)])


def correlations(graph: Graph, but: Collection[str] = ()) -> list[Metric]:
    """Return a correlation metric for each of the graph's tables of pairs, except those named in `but`."""
    return [metric for name in graph.pairs if name not in but for metric in as_metrics(f"correlation={name}")]


def _of_groups(graph: Graph, metrics: list[Metric], within: str | None) -> tuple[list[PlannedRun], list[str]]:
    if not (own := [metric for metric in metrics if _level(metric) != "attributes"]):
        return [], []
    nulls = [Groups(within=stratum) for stratum in dict.fromkeys([None, within])]
    against = "networks made in the same way from random groups, with each group's size and each individual's sightings"
    return [_planned(null, own, graph) for null in nulls], [
        f"Tested against {against}{f', and then with those{_within(within)}' if within else ''}.",
        *([] if within else hints.strata(graph)),
    ]


def _of_ties(graph: Graph, metrics: list[Metric], distance: Distance | None) -> tuple[list[PlannedRun], list[str]]:
    nulls, against = _wiring_nulls(graph)
    runs, sentences = [], []
    if of_wiring := [metric for metric in metrics if _level(metric) == "wiring"]:
        runs += [_planned(null, of_wiring, graph) for null in nulls]
        subject = "The wiring was tested" if graph.weights is not None else "Tested"
        if not is_sole(nulls[0], runs[0].graph):
            sentences.append(f"{subject} against {against}.")
        if distance:
            runs.insert(1, _planned(distance, of_wiring, graph))
            sentences.append(f"A third null kept the degrees and the ties' lengths, {distance.measured(graph)}.")
    if of_weights := _tested_by(Weights(), "weights", metrics, graph):
        nulls, words = _weight_nulls(graph)
        runs += [_planned(null, of_weights, graph) for null in nulls]
        # This run is set aside. It is made only because programs written for earlier releases read its rows.
        if shuffled := [metric for metric in of_weights if metric not in _OF_WEBS]:
            runs.append(replace(_planned(Weights(), shuffled, graph), aside=True))
        if Density().is_sole(graph):
            sentences.append("Every possible tie is present, so the wiring leaves nothing to test.")
        sentences.append(words)
    return runs, sentences


def _within(stratum: str | None) -> str:
    return f" within each {stratum}" if stratum else ""


def _defaults(graph: Graph) -> list[Metric]:
    of_weights = [metric for metric in as_metrics(default_metrics(graph.kinds)) if _level(metric) == "weights"]
    complete = Density().is_sole(graph)
    if graph.derivation and of_weights:
        # The mean of counts is not tested, because the sizes of the groups fix it.
        mean = [] if graph.weight_type == "counts" else ["mean_weight"]
        wiring = [] if complete else ["transitivity", "assortativity"]
        return as_metrics(["weight_cv", *mean, "weighted_clustering", "weighted_modularity", *wiring])
    if graph.sides is not None and not graph.directed and _takes_counts(graph):
        # In a complete web no row has fewer ties than another, so nothing is nested.
        of_weights += _OF_WEBS[:1] if complete else _OF_WEBS
    if of_weights and complete:
        return of_weights
    return as_metrics(default_metrics(graph.kinds - {"weights"})) + of_weights


def _wiring_nulls(graph: Graph) -> tuple[list[Null], str]:
    degree = Degree(walk_length="auto")
    if graph.sides is not None:
        return [Density(), degree], (
            "random two-mode graphs with the same number of ties, and then with each node's degree too"
        )
    if graph.directed:
        return [degree, Reciprocity(walk_length="auto")], (
            "random directed graphs with the same in- and out-degrees, and then with each node's mutual ties too"
        )
    clustered = ClusteredUniform(measure="shared_partners", rho="auto", walk_length="auto")
    return [degree, clustered], (
        "random graphs with the same degrees, and then with the same shared partners too (a measure of clustering, "
        "under which T can still differ)"
    )


def _takes_counts(graph: Graph) -> bool:
    """Return whether the weights are taken as counts. Equal weights are not, unless the user says so."""
    return graph.has_counts and bool(graph.weight_type or np.ptp(graph.tie_weights))


def _taken_as(graph: Graph) -> str:
    if graph.weight_type:
        return "distances, and inverted" if graph.weight_type == "distances" else graph.weight_type
    if _takes_counts(graph):
        guess = "counts, since they are whole numbers"
    elif (graph.tie_weights % 1).any():
        guess = "amounts, since they are not whole numbers"
    else:
        guess = f"amounts, since they are {'all the same' if graph.has_counts else 'too large to count'}"
    return f"{guess} (--weight-type overrules that)"


def _weight_nulls(graph: Graph) -> tuple[list[Null], str]:
    opening = f"The weights were taken as {_taken_as(graph)}, and tested against"
    if not _takes_counts(graph) or (graph.directed and graph.sides is not None):
        against = "the same ties and each node's level of weight, with the noise in log w shuffled"
        return [Gravity()], f"{opening} {against}."
    concentration, ties = Concentration(clumps=True), Totals().ties_on(graph)
    if ties > max(_CHEAP_TIES, _MOST_SPREAD * graph.n_ties):
        return [concentration], (
            f"{opening} random counts with the same totals, number of ties and concentration. With the totals alone "
            f"they could have {ties:,} ties, so that null was left out."
        )
    return [Totals(), concentration], (
        f"{opening} random counts with each node's total, and then with the same number of ties and concentration too."
    )


def _level(metric: Metric) -> str:
    return "attributes" if metric.of_attributes else "weights" if "weights" in metric.fit.needs else "wiring"


def _tested_by(null: Null, level: str, metrics: list[Metric], graph: Graph) -> list[Metric]:
    if not null.fit.takes(graph.kinds):
        return []
    return [m for m in metrics if (_level(m) == level if m.built_in else _responds(m, null, graph))]


def _responds(metric: Metric, null: Null, graph: Graph) -> bool:
    """Return whether a function's value changes on a few of the null's graphs.

    If it does not, the function probably ignores what the null changes, and the null would only seem to hold it.
    """

    def value(each: Graph) -> object:
        return stored(metric.compute(MeasuredGraph(each), np.random.default_rng(0)))

    source, observed = Ensemble(graph, null, Settings(seed=0, disconnected=True)), value(graph)
    return any(value(source.draw(k).graph) != observed for k in range(_PROBES))


def _planned(null: Null, metrics: list[Metric], graph: Graph) -> PlannedRun:
    """Return a run whose graph has only the weights, attributes and pairs that the null or the metrics use."""
    used = {*null.reads, *(kind for metric in metrics for kind in (metric.reads if metric.built_in else graph.kinds))}
    unused: dict[str, Any] = {"weights": None, "attributes": {}, "pairs": {}}
    if "attributes" in null.reads:
        used.add("pairs")
    return PlannedRun(
        null, metrics, replace(graph, **{kind: none for kind, none in unused.items() if kind not in used})
    )
