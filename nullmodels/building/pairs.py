"""The option pairs: a matrix or a list of values for pairs of nodes, matched to the nodes of a network."""

from __future__ import annotations

import contextlib
import re
from dataclasses import replace
from typing import Any

import numpy as np

from nullmodels.building.networks import build_parts
from nullmodels.building.projecting import project
from nullmodels.errors import InputError, counted
from nullmodels.graph import Array, Network
from nullmodels.io.graphs.adjacency import GAPS
from nullmodels.io.graphs.edges import Edges
from nullmodels.io.nodes import files_of
from nullmodels.io.objects import edges_in_object
from nullmodels.io.options import ReadOptions
from nullmodels.io.problems import BadFile, blaming, listed, shown
from nullmodels.io.reading import edges_in_file
from nullmodels.io.tables.attributes import as_id
from nullmodels.messages import Message
from nullmodels.pairs import Pairs

_NO_OPTIONS = (
    "Options of reading apply to the network, not to its pairs: name these after their column of values (--pairs "
    "COLUMN=TABLE), or save them by themselves, as a matrix or three columns."
)


def with_pairs(networks: list[Network], options: ReadOptions) -> list[Network]:
    """Return the networks with the tables of the option pairs. Each table is read once and matched to each network."""
    for name, given in (options.pairs or {}).items():
        files = files_of(given)
        with blaming(f"The pairs {shown(name)}{f' ({given})' if files else ''}", "line" if files else "row"):
            table = _read(files[0] if files else given, name, options, networks)
            networks = [_add(replace(each, files=(*each.files, *files)), name, table) for each in networks]
    return networks


def _read(given: Any, name: str, options: ReadOptions, networks: list[Network]) -> Edges:
    """Read one table of pairs.

    If the network is a projection and the table is one of groups, such as last year's sightings, the table is projected
    in the same way.
    """
    if hasattr(given, "iloc") and all(list(axis) == list(range(len(given))) for axis in given.axes):
        # The row and column numbers that pandas supplies are not labels.
        given = given.to_numpy()
    if options.project:
        likewise = ReadOptions(
            project=options.project, index=options.index, threshold=options.threshold, density=options.density
        )
        with contextlib.suppress(BadFile, InputError):
            table = _edges(given, likewise.of_table)
            graph = project(build_parts(table, likewise.of_table)[""], likewise).graph
            assert graph.derivation
            groups = set(map(as_id, graph.derivation.data.labels[graph.n_nodes :]))
            if table.members_seem or not groups <= {as_id(label) for each in networks for label in each.graph.labels}:
                return Edges(f"{table.kind}, projected likewise", graph.labels, *graph.ties(), from_matrix=True)
    table = _values(given, name)
    if table.sides is not None:
        raise BadFile(
            f"it has {np.count_nonzero(table.sides == 0):,} rows and {np.count_nonzero(table.sides):,} columns of "
            "other names, so it is of the wrong size or kind. Give a square matrix with a row and a column for each "
            "node, or a list with two nodes and a value in each row."
        )
    return table


def _edges(given: Any, options: ReadOptions) -> Edges:
    return (edges_in_file if files_of(given) else edges_in_object)(given, options)


def _values(given: Any, name: str) -> Edges:
    """Read the values of a table of pairs, preferring a column or a sheet that has the table's `name`.

    A list is read again with its column of values named, because only a named column keeps its zeros.
    """
    options = ReadOptions(keep="all")
    try:
        table = _edges(given, options)
    except BadFile as problem:
        for named in replace(options, weight=name), replace(options, sheet=name):
            with contextlib.suppress(BadFile):
                return _edges(given, named)
        problem.args = (f"{problem} {_NO_OPTIONS}",)
        raise
    if table.from_matrix:
        return table
    for column in filter(None, [name, table.weight_name]):
        with contextlib.suppress(BadFile):
            return _edges(given, replace(options, weight=column))
    return table


def _add(network: Network, name: str, table: Edges) -> Network:
    graph, title = network.graph, f"pairs {shown(name)}"
    if graph.sides is not None:
        raise BadFile(f"they need a one-mode network, and {network.name} has two sides. Project it (--project).")
    node, unmatched = _match(table, network, title)
    keys, values, how = _cells(table, graph.directed)
    u, v = node[keys >> 32], node[keys & 0xFFFFFFFF]
    inside = (u >= 0) & (v >= 0)
    keys, values = (u << 32 | v)[inside], values[inside]
    places, order = np.full(graph.n_nodes, -1), keys.argsort()
    places[node[node >= 0]] = node[node >= 0]
    known, notes = int(np.count_nonzero(places >= 0)), list[str]()
    if not table.from_matrix and (unlisted := known * (known - 1) - len(keys)):
        notes.append(
            Message(f"In the {title}, the {unlisted / known / (known - 1):.0%} that are not listed count as 0.")
        )
    if gaps := np.count_nonzero(np.isnan(values)):
        notes.append(Message(f"In the {title}, the {gaps / known / (known - 1):.2%} that have no value are left out."))
    notes += [f"The {title}: {note}" for note in table.notes if Message.of(note).code != GAPS]
    order = order[values[order] != 0]
    if table.weight_name:
        column = f" ({shown(table.weight_name)})"
    elif table.weights is None:
        column = " as 0 and 1"
    else:
        column = ""
    taken = f"Took the {title}{column} from {table.kind}, {how}, by {'order' if table.unlabelled else 'label'}."
    return replace(
        network,
        graph=replace(graph, pairs={**graph.pairs, name: Pairs(keys[order], values[order], places)}),
        notes=(" ".join([*network.notes[:1], taken]), *network.notes[1:], *unmatched, *notes),
    )


def _match(table: Edges, network: Network, title: str) -> tuple[Array, list[str]]:
    """Return the network's node for each node of the table, or -1, and notes on the nodes that either one lacks."""
    ours, theirs = list(map(as_id, network.graph.labels)), list(map(as_id, table.labels))
    if table.unlabelled:
        if len(theirs) != len(ours):
            raise BadFile(
                f"the matrix has {counted(len(theirs), 'row')} and no labels, and the network has "
                f"{counted(len(ours), 'node')}. Give it a row and a column for each node, or label them."
            )
        if _first_number(ours) is None or list(map(as_id, network.order)) not in ([], ours):
            raise BadFile(
                f"the matrix has no labels, so it cannot be matched to nodes that are not just numbered in order: "
                f"{listed(network.order or ours, 3)}. Label its rows and columns, as a DataFrame does."
            )
        return np.arange(len(ours)), []
    if len(ours) == len(theirs) and {_first_number(ours), _first_number(theirs)} == {0, 1}:
        raise BadFile(
            "its nodes and the network's are numbered from 0 in one, and from 1 in the other. Make them agree."
        )
    place = {label: k for k, label in enumerate(ours)}
    if len(place) < len(ours) or len(set(theirs)) < len(theirs):
        raise BadFile("two nodes have ids that are one number, as 1 and 1.0 are. Write them alike.")
    lacking, extra = sorted(set(ours) - set(theirs), key=place.__getitem__), [x for x in theirs if x not in place]
    if (common := len(theirs) - len(extra)) < 3:
        noun = "labels" if common > 1 else "label"
        raise BadFile(
            f"it has {f'only {common}' if common else 'no'} {noun} in common with the network: "
            f"it has {listed(theirs, 3)}, and the network {listed(ours, 3)}. Name the nodes alike in both."
        )
    notes: list[str] = []
    if lacking:
        count = f"{len(lacking):,} of the network's {counted(len(ours), 'node')}"
        remedy = "" if table.from_matrix else " If those values are 0, list each such node in one pair, with a 0."
        notes.append(Message(f"The {title} lack {count}, whose pairs have no value: {listed(lacking, 5)}.{remedy}"))
    if extra:
        notes.append(
            Message(
                f"Left out {counted(len(extra), 'node')} of the {title} that the network lacks: {listed(extra, 5)}."
            )
        )
    return np.array([place.get(label, -1) for label in theirs]), notes


def _first_number(ids: list[str]) -> int | None:
    """Return the lowest id if the ids are consecutive whole numbers, and otherwise None."""
    numbers = sorted(int(each) for each in ids if re.fullmatch(r"0|[1-9][0-9]{0,8}", each))
    return numbers[0] if numbers and numbers == list(range(numbers[0], numbers[0] + len(ids))) else None


def _cells(table: Edges, directed: bool) -> tuple[Array, Array, str]:
    """Return the keys and values of the table's ordered pairs, and a few words on whether they are symmetric.

    A pair that is given in one order has the same value in the other, unless the table declares directions or shows
    them by its values. If the network is `directed`, a list also shows directions by giving only some of its pairs in
    both orders.
    """
    u, v = table.sources.astype(np.int64), table.targets.astype(np.int64)
    values = np.ones(len(u)) if table.weights is None else table.weights
    if table.gaps is not None:
        a, b = table.gaps
        in_use = np.isin(a < b, (u < v)[u != v]) if table.triangular else table.directed
        # For any other gap, the cell across the diagonal has the value.
        missing = in_use | np.isin(b << 32 | a, a << 32 | b)
        u, v, values = np.append(u, a[missing]), np.append(v, b[missing]), np.append(values, [np.nan] * missing.sum())
    keys, values = (u << 32 | v)[u != v], values[u != v]
    distinct, first, same = np.unique(keys, return_index=True, return_inverse=True)
    clash = ~np.isclose(values, values[first][same], rtol=1e-9, atol=0, equal_nan=True)
    for faulty, fault in (np.isinf(values), "an infinite value"), (clash, "two different values"):
        if faulty.any():
            x, y = (shown(table.labels[node]) for node in divmod(int(keys[faulty.argmax()]), 1 << 32))
            raise BadFile(f"the pair of {x} and {y} has {fault}. Give each pair one finite value, or NA.")
    keys, values = distinct, values[first]
    turned = (keys & 0xFFFFFFFF) << 32 | keys >> 32
    alone = ~np.isin(turned, keys)
    order = turned[~alone].argsort()
    mirrored = np.allclose(values[~alone], values[~alone][order], rtol=1e-9, atol=0, equal_nan=True)
    if table.directed or not mirrored or (directed and alone.any() and not alone.all() and not table.from_matrix):
        return keys, values, "each from the first node to the second"
    return np.append(keys, turned[alone]), np.append(values, values[alone]), "the same both ways"
