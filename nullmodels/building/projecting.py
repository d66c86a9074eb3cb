"""Laying out a table of groups for its projection, and telling the user what the projection made of it."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import replace
from itertools import compress

import numpy as np

from nullmodels.deriving.projection import SIDES, WEIGHED_BY, Projection, most_ties
from nullmodels.errors import InputError, counted
from nullmodels.graph import Derivation, Graph, Network, is_known, label_order
from nullmodels.io.nodes import files_of, read_nodes
from nullmodels.io.options import ReadOptions
from nullmodels.io.problems import listed, shown
from nullmodels.io.tables.attributes import NO_IDS, Attributes
from nullmodels.messages import Message

_MOST_PAIRS = 50_000_000


def project(network: Network, options: ReadOptions) -> Network:
    """Return the network of individuals for a two-mode `network` that was read with the options `of_table`.

    Every individual stays in the network, whether it has a tie or not.
    """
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
        notes=(
            " ".join([first, _made(graph, table, projection, str(options.project)), *notes[:1]]),
            *losses,
            *_lost(read, table),
            *notes[1:],
        ),
        told=1,
        files=(*network.files, *files_of(options.nodes)),
        weights_seem="indices" if weighted and index != "count" else "projection",
        steps=(*network.steps, *projection.records()),
        why=None,
        order=[network.renamed.get(label, label) for label in network.order if label in kept],
    )


def _check_size(table: Graph, name: str, options: ReadOptions) -> None:
    other = next(side for side in SIDES if side != options.project)
    remedy = f"Check that the individuals are its {options.project}, and not its {other} (--project {other})"
    if not (pairs := most_ties(table)):
        raise InputError(f"No group of {name} has two members, so its projection has no ties. {remedy}.")
    if pairs > _MOST_PAIRS:
        raise InputError(
            f"The projection of {name} could have {pairs:,} ties, and the limit is {_MOST_PAIRS:,}. {remedy}, or leave "
            "out the largest groups."
        )


def _from_node_table(options: ReadOptions, names: list[Hashable], members: int) -> tuple[Attributes, list[str]]:
    """Return the attributes in the node table, and notes on it.

    The table is taken to describe the individuals, the groups, or both if their names differ, whichever it fits best.
    """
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


def _made(graph: Graph, table: Graph, projection: Projection, side: str) -> str:
    """Return the sentences that tell the user how the projection was made."""
    n = graph.n_nodes
    made = (
        f"Projected onto its {n:,} {side} (such as {shown(graph.labels[0])}), with the other "
        f"{table.n_nodes - n:,} as groups: two are tied if they share one"
    )
    if projection.uses_index:
        made += f", by {WEIGHED_BY[projection.index]}"
    if projection.threshold is not None:
        made += f", if that is above {projection.threshold:g}"
    elif projection.density is not None:
        made += f", if they are among the strongest {100 * projection.density:g}% of all pairs, or equal to those"
    return f"{made}. That gives {counted(graph.n_edges, 'edge' if graph.weights is not None else 'unweighted edge')}."


def _lost(read: Graph, table: Graph) -> list[str]:
    """Return notes on the values that were reduced to presence, and on the individuals that are in no group."""
    notes: list[str] = []
    if read.weights is not None:
        notes.append(
            Message(f"Took every value above 0 as present, from {read.tie_weights.min():g} to {read.largest_weight:g}.")
        )
    if unseen := [table.labels[k] for k in np.flatnonzero((table.degrees == 0) & (table.sides == 1)).tolist()]:
        notes.append(Message(f"Kept {counted(len(unseen), 'individual')} that no group holds: {listed(unseen, 5)}."))
    return notes
