"""The options project and index: from a table of who was in which group to the network of who was with whom."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np

from nullmodels.errors import InputError, counted
from nullmodels.graph import Array, Derivation, Graph, Network, is_known, label_order
from nullmodels.io.nodes import files_of, read_nodes
from nullmodels.io.options import SIDES, ReadOptions
from nullmodels.io.problems import listed, shown
from nullmodels.io.tables.attributes import NO_IDS, Attributes
from nullmodels.messages import Message

_MOST_PAIRS = 50_000_000
_WEIGHED_BY = {
    "sri": "the simple ratio index",
    "hwi": "the half-weight index",
    "count": "the number of groups that they share",
}


@dataclass(frozen=True)
class Projection:
    """It takes a table whose first nodes are the members, on side 1. The groups come after them, on side 0."""

    index: str
    threshold: float | None
    density: float | None
    weighted: bool

    def __call__(self, table: Graph) -> Graph:
        from nullmodels.kernels.graphs.projection import shared_groups  # other readings need no Numba
        from nullmodels.kernels.warmup import ensure_compiled

        ensure_compiled("projection")
        n, degrees = table.n_columns, table.degrees
        indptr, indices, weights = shared_groups(table, n, 2 * _most_ties(table))
        if self.index in ("sri", "hwi"):
            both = degrees[:n].repeat(indptr[1:] - indptr[:-1]) + degrees[indices]
            weights = weights / (both - weights if self.index == "sri" else both / 2)
        if self.threshold is not None or self.density is not None:
            slots = self._strong(weights, n).nonzero()[0]
            indptr, indices, weights = slots.searchsorted(indptr).astype(np.int32), indices[slots], weights[slots]
        kind = "" if not self.weighted else "counts" if self.index == "count" else "amounts"
        return Graph(indptr, indices, table.labels[:n], weights if self.weighted else None, weight_type=kind)

    def _strong(self, weights: Array, n: int) -> Array:
        """Ties of equal weight are kept together, as when any network is cut."""
        if self.threshold is not None:
            return weights > self.threshold
        wanted = int((self.density or 0) * n * (n - 1) / 2 + 0.5)
        return weights >= np.sort(weights)[::-1][: 2 * wanted].min(initial=np.inf)


def project(network: Network, options: ReadOptions) -> Network:
    """Of a two-mode `network`, which was read with the options `of_table`. Every member stays, tied or not."""
    read, index = network.graph, options.index or "sri"
    assert read.sides is not None
    names = [network.renamed.get(label, label) for label in read.labels]
    is_member = read.sides == SIDES.index(str(options.project))
    order, members = label_order(names), int(is_member.sum())
    order = order[np.argsort(~is_member[order], kind="stable")]
    names, place = [names[k] for k in order.tolist()], np.argsort(order)
    attributes = {name: [values[k] for k in order.tolist()] for name, values in read.attributes.items()}
    described, notes = _from_node_table(options, names, members)
    attributes |= described
    table = Graph.from_edges(place[read.owners], place[read.indices], names)
    table = replace(table, sides=(np.arange(len(names)) < members).astype(np.int8), attributes=attributes)
    _check_size(table, network.name, options)
    weighted = index != "binary" and not options.asks_for("none")
    projection = Projection(index, options.threshold, options.density, weighted)
    own = {name: values[:members] for name, values in attributes.items()}
    graph = Derivation(table, projection, repr(projection)).network(
        attributes={name: values for name, values in own.items() if any(map(is_known, values))}
    )
    (first, *losses), kept = network.notes, set(compress(read.labels, is_member))
    if network.members_seem in SIDES and network.members_seem != options.project:
        losses.append(
            Message(f"By the header, those are the groups. For the individuals, give --project {network.members_seem}.")
        )
    return replace(
        network,
        graph=graph,
        notes=(" ".join([first, _made(graph, table, options), *notes[:1]]), *losses, *_lost(read, table), *notes[1:]),
        told=1,
        files=(*network.files, *files_of(options.nodes)),
        weights_seem="indices" if weighted and index != "count" else "projection",
        why=None,
        order=[network.renamed.get(label, label) for label in network.order if label in kept],
    )


def _most_ties(table: Graph) -> int:
    """That the members of groups of these sizes can have."""
    n = table.n_columns
    sizes = table.degrees[n:].astype(np.int64)
    return min(n * (n - 1), int(sizes @ (sizes - 1))) // 2


def _check_size(table: Graph, name: str, options: ReadOptions) -> None:
    other = next(side for side in SIDES if side != options.project)
    remedy = f"Check that the individuals are its {options.project}, and not its {other} (--project {other})"
    if not (pairs := _most_ties(table)):
        raise InputError(f"No group of {name} has two members, so its projection has no ties. {remedy}.")
    if pairs > _MOST_PAIRS:
        raise InputError(
            f"The projection of {name} could have {pairs:,} ties, and the limit is {_MOST_PAIRS:,}. {remedy}, or leave "
            "out the largest groups."
        )


def _from_node_table(options: ReadOptions, names: list[Hashable], members: int) -> tuple[Attributes, list[str]]:
    """It is taken for the members, the groups, or both if their names differ: whichever it fits best."""
    if options.nodes is None:
        return {}, []
    spans = {"the individuals": (0, members), "the groups": (members, len(names))}
    if set(map(str, names[:members])).isdisjoint(map(str, names[members:])):
        spans["both individuals and groups"] = (0, len(names))
    found, errors = [], []
    for whom, (first, last) in spans.items():
        try:
            columns, (taken, *doubts) = read_nodes(options.nodes, names[first:last])
        except InputError as error:
            errors.append(error)
            continue
        matched = sum(any(map(is_known, row)) for row in zip(*columns.values(), strict=True))
        columns = {name: [*[None] * first, *own, *[None] * (len(names) - last)] for name, own in columns.items()}
        found.append((matched, last - first, columns, [f"{taken} It describes {whom}.", *doubts]))
    if not found:
        raise next((error for error in errors if error._cause != NO_IDS), None) or InputError(
            f"No column of the node table holds the individuals, such as {listed(names[:members], 3)}, or the groups, "
            f"such as {listed(names[members:], 3)}. Add a column 'id' with the names of either."
        )
    rows = max(matched for matched, *_ in found)
    *_, columns, notes = max(found, key=lambda each: each[0] / (each[1] + rows - each[0]))
    if len(found) == len(spans) == 2:
        notes.append(
            Message("Its ids fit both individuals and groups. If that guess is wrong, name the two differently.")
        )
    return columns, notes


def _made(graph: Graph, table: Graph, options: ReadOptions) -> str:
    index, n = options.index or "sri", graph.n_nodes
    made = (
        f"Projected onto its {n:,} {options.project} (such as {shown(graph.labels[0])}), with the other "
        f"{table.n_nodes - n:,} as groups: two are tied if they share one"
    )
    if index in _WEIGHED_BY and (options.cuts or graph.weights is not None):
        made += f", by {_WEIGHED_BY[index]}"
    if options.threshold is not None:
        made += f", if that is above {options.threshold:g}"
    elif options.density is not None:
        made += f", if they are among the strongest {100 * options.density:g}% of all pairs, or equal to those"
    return f"{made}. That gives {counted(graph.n_edges, 'edge' if graph.weights is not None else 'unweighted edge')}."


def _lost(read: Graph, table: Graph) -> list[str]:
    notes: list[str] = []
    if read.weights is not None:
        notes.append(
            Message(f"Took every value above 0 as present, from {read.tie_weights.min():g} to {read.largest_weight:g}.")
        )
    if unseen := [table.labels[k] for k in np.flatnonzero((table.degrees == 0) & (table.sides == 1)).tolist()]:
        notes.append(Message(f"Kept {counted(len(unseen), 'individual')} that no group holds: {listed(unseen, 5)}."))
    return notes
