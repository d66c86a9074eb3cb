"""Section 2.6, which shows how the accepted moves and the time grow with the number of edges."""

from __future__ import annotations

import time
from collections.abc import Iterator
from functools import partial

import numpy as np
from matplotlib.axes import Axes

from nullmodels.api.generating import draw_with_trajectory
from nullmodels.graph import Array
from nullmodels.nulls.clustered import Clustered
from nullmodels.paper.published import printed, side_by_side
from nullmodels.paper.setup import MEAN_DEGREE, Setup
from nullmodels.report.blocks import Block, Figure, Heading, Paragraph
from nullmodels.report.figures.canvas import log_axis, picture
from nullmodels.report.figures.palette import BLUE, GREY

_SIZES = [500 * 2**k for k in range(8)]
_REPEATS = 3
_TARGET = 0.5


def section_2_6(setup: Setup) -> Iterator[Block]:
    yield Heading("Section 2.6: growth with the number of edges")
    edges, moves, seconds = np.array([_cost(setup, nodes) for nodes in _SIZES]).T
    pictures, rows = [], []
    for key, label, values in (("moves", "Accepted moves", moves), ("time", "Seconds", seconds)):
        theirs = printed()["complexity"][key]
        draw = partial(_draw, edges=edges, values=values, label=label, power=theirs)
        pictures.append(picture(f"complexity_{key}", f"{label} against edges", draw, (3.35, 2.0)))
        rows.append((f"Exponent of M in {key}", float(np.polyfit(np.log(edges), np.log(values), 1)[0]), theirs))
    yield Figure(
        pictures,
        f"Poisson graphs of mean degree {MEAN_DEGREE}, shuffled and taken to T̃ = {_TARGET}; medians of {_REPEATS}. "
        "Times are of one core of the computer that made this report: the seed does not fix them.",
    )
    yield side_by_side("complexity", "Slopes of a least-squares line through the logarithms.", rows)
    yield Paragraph(
        "The paper's O(M²) is for searching the whole graph after each move, to see that it is connected. We keep a "
        "spanning tree instead, which gives the same answer from a few nodes."
    )


def _cost(setup: Setup, nodes: int) -> tuple[float, float, float]:
    """Return the number of edges, and the median accepted moves and seconds, for a climb on this many nodes."""
    degrees = setup.degrees("poisson", 0, nodes)
    source = setup.ensemble(degrees, Clustered(target=_TARGET, upward_only=True))
    moves, seconds = [], []
    for replicate in range(_REPEATS):
        began = time.perf_counter()
        moves.append(len(draw_with_trajectory(source, replicate)[1]) - 1)
        seconds.append(time.perf_counter() - began)
    return degrees.sum() / 2, float(np.median(moves)), float(np.median(seconds))


def _draw(axes: Axes, edges: Array, values: Array, label: str, power: str) -> None:
    axes.plot(edges, values[0] * (edges / edges[0]) ** float(power), "--", color=GREY, label=f"Paper: exponent {power}")
    axes.plot(edges, values, "o", color=BLUE, label="Measured")
    log_axis(axes, "x", 2)
    log_axis(axes, "y", 2)
    axes.set(xlabel="Edges M", ylabel=label)
    axes.legend()
