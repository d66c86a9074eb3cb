"""The checks that a null or a metric suits a network, which are made before any work starts."""

from __future__ import annotations

from collections.abc import Sequence, Set

from nullmodels.errors import InputError, check_choice, joined
from nullmodels.graph import Graph
from nullmodels.kinds import KINDS, Fit
from nullmodels.metrics import fitting
from nullmodels.metrics.base import Metric
from nullmodels.nulls import ready_for
from nullmodels.nulls.contract import Null


def check_null(null: Null, graph: Graph, network: str = "The network", metrics: Sequence[Metric] = ()) -> None:
    graph = null.source(graph)
    if not null.fit.takes(graph.kinds):
        raise _misfit(f"null {null.name}", null.fit, graph.kinds, network, ready_for(graph.kinds))
    null.check(graph, metrics, network)


def check_metric(metric: Metric, graph: Graph, network: str) -> None:
    if not metric.fit.takes(graph.kinds):
        raise _misfit(f"metric {metric.name}", metric.fit, graph.kinds, network, fitting(graph.kinds))
    if metric.attribute:
        check_choice(f"node attribute of {network}:", metric.attribute, graph.attributes)
    if metric.pairs:
        check_choice(f"table of pairs of {network}:", metric.pairs, graph.pairs)


def _misfit(what: str, fit: Fit, kinds: Set[str], network: str, others: list[str]) -> InputError:
    if lacking := fit.lacking(kinds):
        cause = f"The {what} needs {joined(lacking)}, and none were kept of {network}."
        remedy = f"If the input has them, give keep={lacking[0]!r} (--keep {lacking[0]})"
        if lacking[0] == "attributes":
            remedy = "Give a table of nodes (--nodes), or keep='attributes' (--keep attributes) if the input has them"
        elif lacking[0] == "pairs":
            remedy = "Give a table of them, with pairs={NAME: TABLE} (--pairs NAME=TABLE)"
    elif fit.not_both:
        cause = f"The {what} is not for networks that are both {joined([KINDS[kind] for kind in fit.not_both])}, "
        cause += f"such as {network}."
        remedy = f"Leave {' or '.join(fit.not_both)} out of keep (--keep)"
    else:
        unwanted = [kind for kind in fit.refuses if kind in kinds]
        cause = f"The {what} is not for {joined([KINDS[kind] for kind in unwanted])} networks, such as {network}."
        remedy = f"Leave {joined(unwanted)} out of keep (--keep)"
    choices = f", or choose from: {', '.join(others)}" if others else ""
    return InputError(f"{cause} {remedy}{choices}.", cause=f"{what} lacks {lacking}")
