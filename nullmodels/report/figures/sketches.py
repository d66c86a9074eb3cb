"""Drawings of small graphs."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from nullmodels.graph import Array
from nullmodels.report.figures.chart import Area, Axis, Chart, Dots, Line, Mark, box
from nullmodels.report.figures.palette import PALE, WHITE, tint
from nullmodels.sampling.tasks import Sketch
from nullmodels.study.records import NetworkRecord

_GREYS = ("#aaaaaa", "#999999", "#777777", "#555555", "#333333")  # The weakest ties get the first grey.
_EFFORT = 1_500_000  # The budget of a layout, as the number of pairs of nodes times the number of rounds.


def drawing(network: NetworkRecord, sketch: Sketch, title: str, colour: str, inches: float) -> Chart:
    """Draw a graph's nodes and ties, or its matrix if it is a two-mode network."""
    u, v = np.array(sketch.sources, dtype=int), np.array(sketch.targets, dtype=int)
    degrees = np.bincount(np.r_[u, v], minlength=int(network.description["nodes"] or 1))
    steps = np.zeros(len(u), dtype=int)
    if sketch.weights and max(sketch.weights) > min(sketch.weights):
        steps = np.ceil(np.array(sketch.weights) / max(sketch.weights) * len(_GREYS)).clip(1).astype(int) - 1
    if network.sides:
        marks = _matrix(np.array(network.sides), degrees, u, v, steps, colour)
    else:
        places = layout(len(degrees), u, v)
        marks = [*_ties(places[u], places[v], steps, "directions" in network.kinds), *_nodes(places, degrees, colour)]
    frame = Axis(-1.06, 1.06, ruled=False)
    return Chart(frame, frame, marks, title, (inches, inches + 0.15))


def _path(*corners: Array) -> tuple[Array, Array]:
    """Return the x and y coordinates of separate pieces, of which the k-th joins the k-th point of each array."""
    points = np.stack([*corners, np.full(len(corners[0]), np.nan)], axis=1).ravel()
    return points.real, points.imag


def _ties(starts: Array, ends: Array, steps: Array, directed: bool) -> Iterator[Mark]:
    thin = float(np.clip(9 / np.sqrt(len(starts) + 1), 0.15, 0.7))
    for step in np.unique(steps).tolist():
        start, end = starts[steps == step], ends[steps == step]
        strokes = [(start, end)]
        if directed:
            strokes += _arrowheads(start, end)
        for stroke in strokes:
            yield Line(*_path(*stroke), _GREYS[step], thin * (1 + 0.45 * step))


def _nodes(places: Array, degrees: Array, colour: str) -> Iterator[Mark]:
    usual = np.clip(24 / np.sqrt(len(places)), 1.6, 4)
    sizes = np.round(2 * usual * (0.8 + np.sqrt(degrees / max(1, degrees.max())))) / 2
    for size in np.unique(sizes).tolist():
        yield Dots(places[sizes == size].real, places[sizes == size].imag, colour, size)


def _arrowheads(start: Array, end: Array) -> list[tuple[Array, Array]]:
    way = (end - start) / np.maximum(np.abs(end - start), 1e-9)
    tip = end - 0.03 * way
    return [(tip, tip - 0.045 * way * np.exp(1j * angle)) for angle in (-0.4, 0.4)]


def _matrix(sides: Array, degrees: Array, u: Array, v: Array, steps: Array, colour: str) -> list[Mark]:
    """Draw a matrix with its rows and columns sorted by falling degree, as ecologists do to show nestedness."""
    ranks, counts = np.zeros(len(sides)), np.bincount(sides, minlength=2).clip(1)
    for side in (0, 1):
        own = np.flatnonzero(sides == side)
        ranks[own[np.argsort(-degrees[own], kind="stable")]] = np.arange(len(own))
    rows, columns = np.where(sides[u] == 0, [u, v], [v, u])
    down, across = -2j / counts[0], 2 / counts[1]
    corners = -1 + 1j + ranks[rows] * down + ranks[columns] * across
    marks: list[Mark] = [box(-1, 1, -1, 1, WHITE, PALE)]
    for step in np.unique(steps).tolist():
        cell, fill = corners[steps == step], tint(colour, 0.5 + 0.5 * (step + 1) / (steps.max() + 1))
        marks.append(Area(*_path(cell, cell + across, cell + across + down, cell + down), fill))
    return marks


def layout(nodes: int, u: Array, v: Array) -> Array:
    """Return a position for each node, by stress majorisation, so that distances follow those in the graph.

    Each position is a complex number whose two parts lie between -1 and 1.
    """
    distances = np.full((nodes, nodes), nodes, dtype=np.int16)
    distances[u, v] = distances[v, u] = 1
    np.fill_diagonal(distances, 0)
    for k in range(nodes):
        np.minimum(distances, distances[:, k, None] + distances[k], out=distances)
    apart = distances == nodes
    wanted = np.where(apart, distances[~apart].max() * 0.7 + 1, distances).astype(np.float32)
    squares = wanted**2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1, keepdims=True) + squares.mean()
    values, vectors = np.linalg.eigh(-centred / 2)
    axes = vectors[:, -2:] * np.sqrt(np.abs(values[-2:]))
    places = (axes[:, -1] + 1j * axes[:, 0] + 0.1 * np.exp(2.4j * np.arange(nodes))).astype(np.complex64)
    weights = np.divide(1, squares, out=np.zeros_like(squares), where=squares > 0)
    weights /= np.maximum(weights.sum(axis=1, keepdims=True), 1e-9)
    pull = weights * wanted
    for _ in range(int(np.clip(_EFFORT / nodes**2, 20, 100))):
        shares = pull / np.maximum(np.abs(places[:, None] - places), 1e-6)
        places = (weights - shares) @ places + shares.sum(axis=1) * places
    x, y = (2 * (part - part.min()) / max(float(np.ptp(part)), 1e-9) - 1 for part in (places.real, places.imag))
    return x + 1j * y
