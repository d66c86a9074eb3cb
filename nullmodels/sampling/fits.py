"""The one check that a null or a metric suits a network, made before any work starts."""

from __future__ import annotations

from collections.abc import Set

import numpy as np

from nullmodels.errors import InputError, check_choice, joined
from nullmodels.graph import Graph
from nullmodels.kernels.graphs.connectivity import forest
from nullmodels.kernels.starts.degrees import is_tree_or_ring
from nullmodels.kinds import KINDS, Fit
from nullmodels.metrics import fitting
from nullmodels.metrics.subject import Metric
from nullmodels.nulls import NULLS
from nullmodels.nulls.contract import Notice, Null


def check_null(null: Null, graph: Graph, network: str = "The network") -> None:
    graph = null.source(graph)
    if not null.fit.takes(graph.kinds):
        others = [name for name, other in NULLS.items() if other.fit.takes(graph.kinds)]
        raise _misfit(f"null {null.name}", null.fit, graph.kinds, network, others)
    for attribute in null.attributes():
        check_choice(f"node attribute of {network}:", attribute, graph.attributes)


def check_metric(metric: Metric, graph: Graph, network: str) -> None:
    if not metric.fit.takes(graph.kinds):
        raise _misfit(f"metric {metric.name}", metric.fit, graph.kinds, network, fitting(graph.kinds))
    if metric.attribute:
        check_choice(f"node attribute of {network}:", metric.attribute, graph.attributes)


def two_mode_warning(graph: Graph) -> list[Notice]:
    """For a graph that is bipartite and was not taken so. The null graphs of a tree or a ring are so too."""
    if graph.sides is not None:
        return []
    component, parent = forest(graph)
    if graph.n_edges <= graph.n_nodes - component.max() - 1 or (not component.any() and is_tree_or_ring(graph)):
        return []
    above, odd = np.where(parent < 0, np.arange(graph.n_nodes), parent), parent >= 0
    for _ in range(graph.n_nodes.bit_length()):
        above, odd = above[above], odd ^ odd[above]
    if (odd[graph.owners] == odd[graph.indices]).any():
        return []
    text = (
        "This network is two-mode (bipartite): its nodes fall into two sides, and every edge joins one to the other. "
        "These null graphs do not keep the sides, so even a random two-mode network differs from them significantly. "
        "If the sides are two kinds of thing, give keep='sides' (--keep sides) and the null degree."
    )
    return [Notice("two-mode", text)]


def _misfit(what: str, fit: Fit, kinds: Set[str], network: str, others: list[str]) -> InputError:
    if lacking := [kind for kind in fit.needs if kind not in kinds]:
        cause = f"The {what} needs {joined(lacking)}, and none were kept of {network}."
        remedy = f"If the input has them, give keep={lacking[0]!r} (--keep {lacking[0]})"
        if lacking[0] == "attributes":
            remedy = "Give a table of nodes (--nodes), or keep='attributes' (--keep attributes) if the input has them"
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
