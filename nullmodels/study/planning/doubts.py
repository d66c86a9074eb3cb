"""Signs that put all of a network's tests in doubt: it may have been misread, or may not suit its nulls."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from nullmodels.files import printable
from nullmodels.graph import Graph, Network
from nullmodels.kernels.graphs.connectivity import forest
from nullmodels.kernels.measures.triangles import Census
from nullmodels.kernels.starts.degrees import is_tree_or_ring
from nullmodels.messages import Message
from nullmodels.study.planning.runs import PlannedRun

# Of the nodes with three ties or more, the shares that lie in one clique only, and that have a neighbour that does too.
# Co-authorship has about 0.4 and 0.3. Air routes and small spatial graphs reach 0.2 in one or the other.
_IN_ONE_CLIQUE, _TWINS, _FEWEST_TWINS = 0.25, 0.1, 6
_GIVE_GROUPS = "give the table of who was in which group instead, with the option project (--project columns)."
_TEXTS = {
    "correlations": (
        "The weights look like correlations. Even those of pure noise form triangles and modules, so no null of the "
        "finished network fits, and a finding may be false. Compare instead with networks computed in the same way "
        "from shuffled or surrogate series: the null custom takes a function that makes them."
    ),
    "indices": (
        "The weights look like an index of association or similarity. Even random groups give it triangles and "
        f"modules, so no null of the finished network fits, and a finding may be false. If you have it, {_GIVE_GROUPS}"
    ),
    "distances": (
        "The weights are named as distances, yet a large one was taken as a strong tie. If a small one is, set the "
        "option weight_type to distances (--weight-type distances)."
    ),
    "projection": (
        "This network looks like a projection of groups, as co-authorship is. Even "
        "random groups give triangles and modules, so no null of the finished network fits, and a finding may be "
        f"false. If you have it, {_GIVE_GROUPS}"
    ),
    "projected": (
        "This network is a projection of groups. Even random groups give triangles and modules, so no null of the "
        "finished network fits, and a finding may be false. Use the null groups."
    ),
    "traits": (
        "The null groups removes all social structure, so it cannot tell whether a trait or a second network "
        "matters, and a finding on those may be false. Test them with the null labels."
    ),
    "two-mode": (
        "This network is two-mode (bipartite): its nodes fall into two sides, and every edge joins one to the other. "
        "These null graphs do not keep the sides, so even a random two-mode network differs from them significantly. "
        "If the sides are two kinds of thing, give keep='sides' (--keep sides), and a null that takes them, such as "
        "degree."
    ),
}


def doubts(network: Network, runs: Sequence[PlannedRun]) -> list[Message]:
    """Return the warnings that apply to all the tests of a network.

    A null that only shuffles attributes, or that redraws the data behind the network, suits any kind of network.
    """
    graph, seem = network.graph, network.weights_seem
    changed = {part for run in runs for part in run.null.changes}
    codes = ["two-mode"] if "ties" in changed and _is_two_mode(graph) else []
    if seem == "distances" or (seem in _TEXTS and changed & {"ties", "weights"}):
        codes.append("projected" if graph.derivation else seem)
    elif changed & {"ties", "weights"} and _is_projection(graph):
        codes.append("projection")
    if any(metric.of_attributes for run in runs if "data" in run.null.changes for metric in run.metrics):
        codes.append("traits")
    of_reading = [message for message in map(Message.of, network.notes) if message.is_warning]
    return [
        *(Message.warning(printable(message), message.code) for message in of_reading),
        *(Message.warning(_TEXTS[code], code) for code in codes),
    ]


def _is_projection(graph: Graph) -> bool:
    """Return whether the graph looks like a projection of groups, in which many nodes lie in one clique only."""
    degrees, n = graph.degrees.astype(np.int64), graph.n_nodes
    if graph.directed or graph.sides is not None or 4 * graph.n_edges > n * (n - 1):  # most pairs are tied anyway
        return False
    judged = degrees >= 3
    in_one = judged & (2 * Census.of(graph).delta == degrees * (degrees - 1))
    twins = np.count_nonzero(in_one & (np.bincount(graph.owners, in_one[graph.indices], n) > 0))
    return bool(in_one.sum() >= _IN_ONE_CLIQUE * judged.sum() and twins >= max(_FEWEST_TWINS, _TWINS * judged.sum()))


def _is_two_mode(graph: Graph) -> bool:
    """Return whether the graph is bipartite but was not read as two-mode.

    Trees and rings do not count, because their null graphs are bipartite too.
    """
    if graph.sides is not None:
        return False
    component, parent = forest(graph)
    if graph.n_edges <= graph.n_nodes - component.max() - 1 or (not component.any() and is_tree_or_ring(graph)):
        return False
    above, odd = np.where(parent < 0, np.arange(graph.n_nodes), parent), parent >= 0
    for _ in range(graph.n_nodes.bit_length()):
        above, odd = above[above], odd ^ odd[above]
    return not (odd[graph.owners] == odd[graph.indices]).any()
