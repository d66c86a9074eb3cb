"""Choosing the weights among the attributes of edges."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from nullmodels.io.graphs.edges import Edges
from nullmodels.io.numerals import to_floats
from nullmodels.io.options import ReadOptions
from nullmodels.io.problems import BadFile, listed, shown


def add_weights(edges: Edges, attributes: Sequence[Mapping[Any, Any]], options: ReadOptions) -> None:
    """Give `edges` their weights, out of one mapping of attributes for each edge."""
    names = list(dict.fromkeys(name for mapping in attributes for name in mapping))
    name = choose_weight(names, options)
    if name is not None:
        edges.weights, edges.weight_name = to_floats([mapping.get(name) for mapping in attributes]), str(name)
        if options.weight is not None and np.isnan(edges.weights).all():
            raise BadFile(f"the attribute {shown(name)} holds no numbers. Give another as the option weight.")
    elif names:
        edges.note(f"Dropped the edge attributes {listed(names, 5)}.")


def choose_weight(names: Sequence[Any], options: ReadOptions) -> Any:
    """The attribute that the option weight names, else one called weight or value, else None."""
    for wanted in ("weight", "value") if options.weight is None else (str(options.weight),):
        matches = [name for name in names if str(name) == wanted]
        matches += [name for name in names if str(name).casefold() == wanted.casefold()]
        if matches:
            return matches[0]
    offer = f"Give one of {listed(names)} as the option weight (--weight NAME)."
    if options.weight is not None:
        remedy = offer if names else "They have none: leave out the option weight."
        raise BadFile(f"the edges have no attribute {shown(options.weight)}. {remedy}")
    if options.cuts and names:
        raise BadFile(f"a threshold or density needs weights, and no attribute is called weight. {offer}")
    return None
