"""Figure 6, which compares path lengths in random and clustered graphs."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy as np
from matplotlib.axes import Axes

from nullmodels.graph import Array
from nullmodels.kernels.measures.distances import distance_sums
from nullmodels.nulls.clustered import Clustered
from nullmodels.paper.published import claim, printed, side_by_side
from nullmodels.paper.setup import LAW_NAMES, NODES, Setup
from nullmodels.report.blocks import Block, Bullets, Figure, Heading
from nullmodels.report.figures.canvas import picture
from nullmodels.report.figures.palette import BLUE, SKY, VERMILION

_LAWS = ("poisson", "exponential")
_TARGET = 0.5


def _lengths(setup: Setup, law: str, number: int) -> Array:
    """Return each node's mean distance to the others, in a random graph and in one clustered by each rule."""
    degrees = setup.degrees(law, number)
    nulls = (Clustered(target=_TARGET, upward_only=True, accept=rule) for rule in ("measure", "triangles"))
    graphs = [setup.shuffled(degrees), *(setup.ensemble(degrees, null).draw(0).graph for null in nulls)]
    return np.array([np.divide(*distance_sums(graph)) for graph in graphs])


def figure_6(setup: Setup) -> Iterator[Block]:
    yield Heading("Figure 6: path lengths")
    lengths = {law: np.hstack([_lengths(setup, law, k) for k in range(setup.graphs)]) for law in _LAWS}
    yield Figure(
        [
            picture(f"figure6_{law}", "Mean path lengths", partial(_draw, law=law, lengths=lengths[law]), (3.35, 2.0))
            for law in _LAWS
        ],
        f"Figure 6. Each node's mean distance to all others, in {setup.graphs} graphs of {NODES} nodes.",
    )
    rows, claims = [], []
    for law in _LAWS:
        name, theirs = LAW_NAMES[law], printed()["figure6"][law]
        random, clustered, by_triangles = lengths[law].mean(axis=1).tolist()
        rows += [(f"{name}, random", random, theirs[0]), (f"{name}, clustered", clustered, theirs[1])]
        rows.append((f"{name}, clustered by the rule on triangles", by_triangles, theirs[1]))
        statement = f"{name}: clustering lengthens paths (test: the mean rises)."
        claims.append(claim(statement, clustered > random, f"it changes by {clustered / random - 1:+.0%}"))
    note = "The rule on triangles is tried as a cause of any difference. We know of no other."
    yield side_by_side("figure6", "Mean path length.", rows, note)
    yield Bullets(claims)


def _draw(axes: Axes, law: str, lengths: Array) -> None:
    walls = np.linspace(lengths[:2].min(), np.quantile(lengths[:2], 0.999), 40)
    random, clustered = (np.histogram(each, walls)[0] / len(each) for each in lengths[:2])
    axes.stairs(random, walls, fill=True, facecolor=SKY, edgecolor=BLUE, label="Random")
    axes.stairs(clustered, walls, color=VERMILION, linewidth=1.2, label=f"T̃ = {_TARGET}")
    axes.set(title=LAW_NAMES[law], xlabel="Mean path length", ylabel="Share of nodes")
    axes.legend()
