"""The positions of the nodes, from their coordinates, their latitude and longitude, or a table of distances."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence

import numpy as np

from nullmodels.errors import InputError, counted, joined
from nullmodels.files import printable
from nullmodels.graph import Array, Graph
from nullmodels.io.problems import listed
from nullmodels.kernels.walks.spatial import EARTH, FLAT, SPHERE, TABLE, Space
from nullmodels.metrics.attributes import as_number

_LATITUDE, _LONGITUDE = "lat|latitude", "lon|lng|long|longitude"
# The number of nodes that count as near a node is `_NEAR` times the mean degree, within the other two limits.
_NEAR, _FEWEST_NEAR, _MOST_NEAR = 4, 16, 256
_FINEST = 1e-150  # The square of a much shorter distance is 0 in floating point.


def geometry_of(graph: Graph, names: Sequence[str]) -> int:
    if len(names) == 1 and names[0] in graph.pairs:
        return TABLE
    return SPHERE if _named(_LATITUDE, names) and _named(_LONGITUDE, names) else FLAT


def points_of(graph: Graph, names: Sequence[str], network: str = "this network") -> Array:
    """Return the positions of the nodes as `Space.points` has them, or raise an InputError if one is missing."""
    geometry = geometry_of(graph, names)
    if geometry == TABLE:
        return _table(graph, names[0], network)
    if missing := [name for name in names if name not in graph.attributes]:
        given = [*map(printable, (*graph.attributes, *graph.pairs))]
        raise InputError(
            f"There is no node attribute or table of pairs {missing[0]!r} in {network}. "
            + (f"Choose from: {', '.join(given)}." if given else "Give coordinates (--nodes) or distances (--pairs).")
        )
    columns = {name: np.array([*map(as_number, graph.attributes[name])]) for name in names}
    for name, values in columns.items():
        _check_placed(
            graph, np.isnan(values), f"one number for {printable(name)}, with an attribute for each axis,", network
        )
    if geometry == FLAT:
        points = np.column_stack([*columns.values()])
        if not np.abs(points).max() < 1e100:
            raise InputError(f"The coordinates of {network} are too large to measure. Give them in a larger unit.")
        if 0 < np.ptp(points, axis=0).max() < _FINEST:
            raise InputError(f"The coordinates of {network} differ too little to measure. Give them in a smaller unit.")
        return points
    latitude, longitude = (columns[_named(words, names)] for words in (_LATITUDE, _LONGITUDE))
    if len(names) > 2 or np.abs(latitude).max() > 90 or np.abs(longitude).max() > 360:
        raise InputError(
            f"Of {network}, {joined([*map(printable, names)])} are not just a latitude from -90 to 90 and a longitude, "
            "in degrees. See if they are swapped. If they lie on a flat map, call them x and y."
        )
    north, east = np.radians(latitude), np.radians(longitude % 360)
    return np.column_stack([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)]).round(14)


def space_of(graph: Graph, names: Sequence[str]) -> Space:
    """Return the space of a graph. It depends on the positions and the number of ties, and never on the wiring."""
    from scipy.spatial import KDTree

    points, geometry, n = points_of(graph, names), geometry_of(graph, names), graph.n_nodes
    count = min(n - 1, _MOST_NEAR, max(_FEWEST_NEAR, math.ceil(_NEAR * 2 * graph.n_ties / n)))
    if geometry == TABLE:
        near = np.argsort(points + points.T - np.eye(n), axis=1, kind="stable")[:, 1 : count + 1]
        least = points[points > 0].min(initial=math.inf)
    else:
        near, places = KDTree(points).query(points, range(2, count + 2))[1], np.unique(points, axis=0)
        least = KDTree(places).query(places, [2])[0].min() * (EARTH if geometry == SPHERE else 1)
    return Space(points, geometry, least / 2 or _FINEST, np.ascontiguousarray(near, dtype=np.int32))


def joins_the_nearest(graph: Graph, names: Sequence[str]) -> bool:
    """Return whether every tied pair is closer than every untied pair, so that any other graph is longer in total."""
    from scipy.spatial import KDTree

    points, (u, v, _), n = points_of(graph, names), graph.ties(), graph.n_nodes
    if geometry_of(graph, names) == TABLE:
        within = np.count_nonzero(points <= points[u, v].max())
    else:
        tree = KDTree(points)
        within = tree.count_neighbors(tree, np.linalg.norm(points[u] - points[v], axis=1).max() * (1 + 1e-12))
    return bool(within - n == graph.n_ties * (1 if graph.directed else 2))


def _named(words: str, names: Sequence[str]) -> str:
    """Return the first name that contains one of the `words`, as site_lat contains lat, or an empty string.

    Words are also split at capitals, as in decimalLatitude.
    """
    spaced = {name: re.sub(r"(?<=[a-z])(?=[A-Z])|[\W_\d]+", " ", name).lower() for name in names}
    return next((name for name, text in spaced.items() if re.search(rf"\b(?:{words})\b", text)), "")


def _table(graph: Graph, name: str, network: str) -> Array:
    """Return the named table of pairs as a matrix of distances, averaging both directions for an undirected graph."""
    pairs, n, title = graph.pairs[name], graph.n_nodes, f"The pairs {name!r} of {network}"
    _check_placed(graph, pairs.places < 0, f"a place in the pairs {name!r}", network)
    if not (pairs.values > 0).all():
        raise InputError(f"{title} have missing or negative values, so they are no distances. Give one for every pair.")
    if not math.isfinite(float(pairs.values.max(initial=0)) * graph.n_ties):
        raise InputError(f"{title} are too large to add up. Give them in a larger unit.")
    table, order = np.zeros((n, n)), pairs.places.argsort()
    rows, columns = (order[pairs.places[order].searchsorted(each)] for each in pairs.cells())
    table[rows, columns] = pairs.values
    # Nodes at a distance of 0 share a place, so they must be equally far from every other node.
    if not np.allclose(table, table[(table == 0).argmax(axis=1)], rtol=0.01, atol=0):
        raise InputError(
            f"{title} are 0 or not listed for nodes that are not in one place. Give the distance of every pair, tied "
            "or not, or give coordinates."
        )
    return table if graph.directed else (table + table.T) / 2


def _check_placed(graph: Graph, lacking: Array, what: str, network: str) -> None:
    if nodes := [graph.labels[k] for k in np.flatnonzero(lacking).tolist()]:
        raise InputError(
            f"The null distance needs {what} at every node, and {network} has {counted(len(nodes), 'node')} without: "
            f"{listed(nodes, 5)}. Fill them in, or take those nodes out of the network."
        )
