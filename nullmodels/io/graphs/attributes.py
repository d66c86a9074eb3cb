"""Collecting the node attributes that a file or an object provides."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import chain
from typing import Any

import numpy as np

from nullmodels.graph import is_pandas_na
from nullmodels.io.graphs.edges import Edges
from nullmodels.io.graphs.sides import SIDE_ATTRIBUTES
from nullmodels.io.options import ReadOptions
from nullmodels.io.problems import listed


def add_attributes(edges: Edges, nodes: Sequence[Mapping[Any, Any]], options: ReadOptions) -> None:
    """Add node attributes to `edges` from one mapping for each node, in the order of the labels.

    If there are fewer mappings than labels, the remaining nodes get no values.
    """
    present = dict.fromkeys(chain.from_iterable(nodes))
    names = [name for name in present if is_wanted(name, options)]
    add_columns(edges, {name: [node.get(name) for node in nodes] for name in names}, options)


def add_columns(edges: Edges, columns: Mapping[Any, Iterable[Any]], options: ReadOptions) -> None:
    """Add node attributes to `edges` from one column of values for each attribute, in the order of the labels.

    A column that is shorter than the labels is padded with None.
    """
    unfit = []
    for name in [name for name in columns if is_wanted(name, options)]:
        try:
            values = [_plain(value) for value in columns[name]]
        except TypeError:
            unfit.append(name)
            continue
        if any(value is not None for value in values):
            edges.attributes[str(name)] = values + [None] * (len(edges.labels) - len(values))
    if unfit and options.keeps("attributes"):
        edges.note(f"Dropped the node attributes {listed(unfit, 5)}, which are not single values.")


def is_wanted(name: object, options: ReadOptions) -> bool:
    """Return whether a node attribute should be read. One that may give the sides is read even if none are kept."""
    return name in SIDE_ATTRIBUTES or options.keeps("attributes")


def typed(text: str, kind: str) -> Hashable:
    """Convert the text of an attribute to its declared type. Text that does not fit the type is returned unchanged."""
    if kind == "boolean":
        return {"true": True, "1": True, "false": False, "0": False}.get(text.strip().lower(), text)
    try:
        return int(text) if kind in ("int", "integer", "long") else float(text) if kind in ("float", "double") else text
    except ValueError:
        return text


def _plain(value: Any) -> Hashable:
    """Return `value` as a plain Python value, or None if it is missing. Raise TypeError if it is not hashable."""
    value = value.item() if isinstance(value, np.generic) else value
    hash(value)
    return None if is_pandas_na(value) or value != value or value == "" else value
