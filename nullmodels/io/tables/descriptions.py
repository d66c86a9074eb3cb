"""Node attributes from the extra columns of a table of group membership, such as a flock's day or a bird's sex."""

from __future__ import annotations

from collections.abc import Hashable

from nullmodels.graph import Array
from nullmodels.io import vocabulary as words
from nullmodels.io.graphs.edges import Edges
from nullmodels.io.tables.attributes import typed_values
from nullmodels.io.tables.evidence import Column
from nullmodels.messages import Message


def describe_nodes(column: Column, edges: Edges, rows: Array, tied: Array) -> bool:
    """Make `column` a node attribute if it describes the nodes at one end of the edges, and return whether it does.

    It describes them if each of those nodes has the same value in all of its rows.
    """
    if not column.name or words.is_row_number(column.name):
        return False
    values = typed_values(column.name, column.cells, column.listing.table.copy())
    own, found = [values[row] for row in rows[tied].tolist()], dict[int, Hashable]()
    for ends in (edges.sources, edges.targets) if edges.from_list else (edges.sources,):
        given = {(node, value) for node, value in zip(ends[tied].tolist(), own, strict=True) if value is not None}
        if len(given) == len(dict(given)):
            found.update(given)
    if found:
        edges.attributes[column.name] = [found.get(node) for node in range(len(edges.labels))]
    elif words.is_time(column.name):
        text = (
            f"Some group has several values of {column.title}. If the groups are numbered afresh for each, those of "
            "one number have been merged: give each group a name of its own."
        )
        edges.notes.append(Message.warning(text, "groups merged"))
    return bool(found)
