"""Hints on what else `explain` could be asked about a network. Each function returns a list of one sentence or none."""

from __future__ import annotations

from collections.abc import Collection

import numpy as np

from nullmodels.errors import joined
from nullmodels.graph import Array, Graph, Network, is_known

_MOST_NAMED = 5
_GROUPS_A_MEMBER, _FEWEST_GROUPS = 2, 20


def attributes_to_test(graph: Graph, used: Collection[str | None]) -> list[str]:
    """Return a hint that names the node attributes which could be tested.

    An attribute must be known at both ends of some edge. The date of a flock is not, since its birds have no date.
    """
    known = {name: _known(graph, name) for name in graph.attributes if name not in used}
    names = [name for name, has in known.items() if (has[graph.owners] & has[graph.indices]).any()]
    if not names:
        return []
    which = f"the node attribute {names[0]}" if len(names) == 1 else f"a node attribute ({_some(names)})"
    return [f"To test {which}, name the metric assortativity={names[0]} (--metric)."]


def strata(graph: Graph) -> list[str]:
    """Return a hint that names the attributes of a projection's groups which could serve for the option within.

    Such an attribute has several values, but at most half as many as there are groups.
    """
    assert graph.derivation
    columns = {name: values[graph.n_nodes :] for name, values in graph.derivation.data.attributes.items()}
    names = [name for name, values in columns.items() if 1 < len(set(filter(is_known, values))) <= len(values) / 2]
    if not names:
        return []
    return [f"The groups differ in {_some(names)}; the option within (--within NAME) allows for one."]


def projection(network: Network) -> list[str]:
    """Return a hint to project a two-mode network, if it seems to be a table of groups by individuals.

    It seems so if its header says so, or if it is a table of 0 and 1 with one side much longer than the other.
    """
    graph, side = network.graph, network.members_seem.replace("listed", "columns")
    if graph.sides is None:
        return []
    rows, columns = np.bincount(graph.sides, minlength=2).tolist()
    if (
        not side
        and graph.weights is None
        and max(rows, columns) >= max(_FEWEST_GROUPS, _GROUPS_A_MEMBER * min(rows, columns))
    ):
        side = "columns" if rows > columns else "rows"
    if not side:
        return []
    example = next(label for label, own in zip(graph.labels, graph.sides, strict=True) if own == (side == "columns"))
    return [
        f"If the {side} (such as {example}) are individuals and the others their groups, the option project "
        f"(--project {side}) tests who is with whom."
    ]


def _known(graph: Graph, attribute: str) -> Array:
    return np.fromiter(map(is_known, graph.attributes[attribute]), bool)


def _some(names: list[str]) -> str:
    return joined(names) if len(names) <= _MOST_NAMED else f"{', '.join(names[:_MOST_NAMED])} and more"
