"""Splitting a table into several networks by the option `split`, and noticing when a table needs that."""

from __future__ import annotations

import numpy as np

from nullmodels.graph import Array
from nullmodels.io import vocabulary as words
from nullmodels.io.graphs.edges import Edges
from nullmodels.io.problems import BadFile
from nullmodels.io.tables.evidence import SAMPLE, Column
from nullmodels.io.tables.table import Table
from nullmodels.messages import Message


def split_by(column: Column, edges: Edges, table: Table, rows: Array, tied: Array, is_node: Array) -> dict[str, Edges]:
    """Return one network for each value of `column`, with the ties of its rows and the nodes that those rows name."""
    values = dict(zip(column.listing.table.lines, column.cells, strict=True))
    if len(set(column.cells)) == len(column.cells):
        raise BadFile(f"the column {column.title} differs in every row. For the option split, name the network's.")
    names, part_of = np.unique([values.get(line) or "NA" for line in table.lines], return_inverse=True)
    order, sizes = np.argsort(part_of[rows], kind="stable"), np.bincount(part_of[rows], minlength=len(names))
    parts = {}
    for name, own in zip(names.tolist(), np.split(order, sizes.cumsum()[:-1]), strict=True):
        nodes = np.union1d(edges.sources[own], edges.targets[own])
        parts[name] = edges.part(own[tied[own]], nodes[is_node[nodes]])
        parts[name].kind += f", where {column.title} is {name!r}"
    return parts


def advise_split(edges: Edges, rows: Array, unused: list[Column]) -> None:
    """Add a note if one of the `unused` columns seems to distinguish several networks.

    This matters because pooled networks look modular. The note is a warning if no node occurs with two values of the
    column, which is the surest sign.
    """
    some = slice(None, None, len(rows) // SAMPLE + 1)
    ends = [*edges.sources[some].tolist(), *edges.targets[some].tolist()]
    for column in (each for each in unused if 1 < len(each.counts) <= len(each.sample) / 4):
        values = column.of([column.listing.table.rows[row] for row in rows[some].tolist()])
        advice = f"All were pooled; the option split (--split {column.option}) makes a network of each."
        if len(set(zip(ends, values * 2, strict=True))) == len(set(ends)) < len(values) + len(column.counts):
            text = f"The column {column.title} seems to hold separate networks: no node has two of its values."
            edges.notes.append(Message.warning(f"{text} {advice}", "several networks"))
            return
        if words.is_group(column.name) or words.normal(column.name) == "year":
            edges.note(f"The column {column.title} has several values. {advice}")
