"""Figures 7 and 9, which show how a graph changes during the climb toward a target."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy as np
from matplotlib.axes import Axes

from nullmodels.api.generating import draw_with_trajectory
from nullmodels.graph import Array, Graph
from nullmodels.kernels.measures.triangles import SYMBOLS
from nullmodels.kernels.walks.chain import Chain
from nullmodels.kernels.walks.climb import ALWAYS, BY_TRIANGLES, Goal, climb
from nullmodels.metrics.structure import assortativity
from nullmodels.nulls.clustered import RESOLUTION, Clustered
from nullmodels.nulls.clustering.measures import triangle_worth
from nullmodels.paper.published import agrees, claim, printed, side_by_side
from nullmodels.paper.setup import NODES, Setup
from nullmodels.report.blocks import Block, Bullets, Figure, Heading
from nullmodels.report.figures.canvas import picture
from nullmodels.report.figures.palette import BLUE, GREY, VERMILION

_SIZE = (3.35, 2.0)
_TARGET_7, _TARGET_9 = 0.45, 0.5
_LOOKS, _PROPOSALS_A_LOOK = 400, 250


def figure_7(setup: Setup) -> Iterator[Block]:
    yield Heading("Figure 7: accepting every move")
    start = setup.shuffled(setup.degrees("poisson", 0))
    gains, every = (_follow(setup, start, rule) for rule in (BY_TRIANGLES, ALWAYS))
    yield Figure(
        [
            picture(f"figure7_{k}", label, partial(_draw_7, gains=gains, every=every, column=k, label=label), _SIZE)
            for k, label in ((1, "Transitivity T"), (2, "Assortativity r"))
        ],
        f"Figure 7. One Poisson graph of {NODES} nodes, asked for T = {_TARGET_7} (dotted), where a climb ends.",
    )
    yield side_by_side("figure7", "Accepting only gains.", [("T reached", gains[-1, 1], printed()["figure7"]["gains"])])
    highest, swings = every[:, 1].max(), [float(np.ptp(path[:, 2])) for path in (every, gains)]
    yield Bullets(
        [
            claim(
                "Accepting every move does not reach the target.",
                highest < _TARGET_7 - RESOLUTION,
                f"T rises no higher than {highest:.2f}",
            ),
            claim(
                "It also disturbs the degree correlations (test: r ranges wider than when only gains are accepted).",
                swings[0] > swings[1],
                f"r ranges over {swings[0]:.2f}, against {swings[1]:.2f}",
            ),
        ]
    )


def _follow(setup: Setup, start: Graph, rule: int) -> Array:
    """Run a climb under this acceptance rule, and return rows of the number of proposals so far, T and r."""
    chain = Chain(start, setup.rng("figure 7", rule), connected=True, measure="transitivity")
    goal = Goal(_TARGET_7, RESOLUTION, triangle_worth(start, "transitivity"), rule, upward_only=True)
    rows = [(0, chain.tally.value, assortativity(start))]
    for _ in range(_LOOKS):
        climb(chain, goal, _PROPOSALS_A_LOOK)
        if chain.attempted > rows[-1][0]:
            rows.append((chain.attempted, chain.tally.value, assortativity(chain.graph())))
    return np.array(rows)


def _draw_7(axes: Axes, gains: Array, every: Array, column: int, label: str) -> None:
    axes.plot(every[:, 0] / 1000, every[:, column], color=VERMILION, linewidth=0.6, label="Every move")
    axes.plot(gains[:, 0] / 1000, gains[:, column], color=BLUE, linewidth=1.6, label="Only gains")
    if column == 1:
        axes.axhline(_TARGET_7, color=GREY, linestyle=":")
        axes.legend(loc="center right")
    axes.set(xlabel="Proposals (thousands)", ylabel=label)


def figure_9(setup: Setup) -> Iterator[Block]:
    yield Heading("Figure 9: triangles and possible triangles along the climb")
    pictures, claims = [], []
    for name in ("sv_transitivity", "sv_clustering"):
        null = Clustered(target=_TARGET_9, measure=name, upward_only=True)
        path = draw_with_trajectory(setup.ensemble(setup.degrees("poisson", 0), null), 0)[1]
        title = f"Climbing to {SYMBOLS[name]} = {_TARGET_9}"
        pictures.append(picture(f"figure9_{name}", title, partial(_draw_9, path=path, title=title), _SIZE))
        (delta_0, omega_0), (delta_1, omega_1) = path[[0, -1], 2:4].astype(int).tolist()
        claims.append(
            claim(
                f"{title} hardly changes ω (test: its last value agrees with its first).",
                agrees(omega_1, str(omega_0)),
                f"ω goes from {omega_0:,} to {omega_1:,}, while the triangles go from {delta_0:,} to {delta_1:,}",
            )
        )
    caption = (
        f"Figure 9. δ and ω, each summed over the nodes of a Poisson graph of {NODES}, so a triangle counts thrice."
    )
    yield from (Figure(pictures, caption), Bullets(claims))


def _draw_9(axes: Axes, path: Array, title: str) -> None:
    axes.plot(path[:, 1], path[:, 3], "--", color=VERMILION, label="Possible, ω")
    axes.plot(path[:, 1], 3 * path[:, 2], color=BLUE, label="Present, δ")
    axes.set(title=title, xlabel="Accepted moves", ylabel="Sum over nodes", ylim=(0, 1.1 * path[:, 3].max()))
    axes.legend(loc="center left")
