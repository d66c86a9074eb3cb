"""Figures 4 and 5, which compare our generator with those of Volz and Newman."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from nullmodels.errors import joined
from nullmodels.graph import Array, Graph
from nullmodels.metrics.structure import assortativity
from nullmodels.nulls.clustered import Clustered
from nullmodels.paper import newman
from nullmodels.paper.published import agrees, claim, marked
from nullmodels.paper.setup import LAW_NAMES, MEAN_DEGREE, NODES, Setup, measure
from nullmodels.paper.volz import volz_graph
from nullmodels.report.blocks import Block, Bullets, Figure, Heading, Table, cells
from nullmodels.report.figures.canvas import log_axis, picture
from nullmodels.report.figures.palette import BLUE, GREEN, GREY, ORANGE, VERMILION
from nullmodels.sampling.distributions import degree_law

_TARGETS = [k / 10 for k in range(11)]
_MIDDLE = 0.5
_OURS, _DOWN, _VOLZ, _NEWMAN, _RANDOM = "Ours, upward", "Ours, downward", "Volz", "Newman", "Unclustered"
_LOOKS: dict[str, dict[str, Any]] = {
    _RANDOM: {"color": GREY, "linewidth": 2.5, "alpha": 0.5},
    _OURS: {"color": BLUE, "marker": "o"},
    _DOWN: {"color": GREEN, "marker": "v", "linestyle": ":"},
    _VOLZ: {"color": VERMILION, "marker": "s", "linestyle": "--"},
    _NEWMAN: {"color": ORANGE, "marker": "^", "linestyle": "-."},
}
_FEWEST_NODES = 5  # the fewest nodes that a bin of degrees needs for its point to be drawn


@dataclass(frozen=True)
class _Made:
    """The measurements of one generated graph."""

    clustering: float
    r: float
    counts: Array  # the number of nodes of each degree
    neighbour_degrees: Array  # the sum over those nodes of their neighbours' mean degree


def _measured(graph: Graph, name: str) -> _Made:
    degrees = graph.degrees
    means = np.bincount(graph.owners, degrees[graph.indices], NODES) / np.maximum(degrees, 1)
    counts, sums = np.bincount(degrees, minlength=NODES), np.bincount(degrees, means, NODES)
    return _Made(measure(graph, name), assortativity(graph), counts, sums)


def _make_all(setup: Setup, law: str, number: int, targets: list[float]) -> dict[tuple[str, float], _Made]:
    """Run every generator at every target from one degree sequence, and return the measurements of the graphs."""
    degrees, made = setup.degrees(law, number), {}
    unclustered = _measured(setup.shuffled(degrees), "sv_transitivity")
    for target in targets:
        rng = setup.rng("peers", law, number, target)
        upward = setup.ensemble(degrees, Clustered(target=target, upward_only=True)).draw(0)
        made[_RANDOM, target] = unclustered
        made[_OURS, target] = made[_DOWN, target] = _measured(upward.graph, "sv_transitivity")
        if not upward.met and upward.reached[0] > target and len(targets) > 1:
            downward = setup.ensemble(degrees, Clustered(target=target)).draw(0)
            made[_DOWN, target] = _measured(downward.graph, "sv_transitivity")
        made[_VOLZ, target] = _measured(volz_graph(degrees, target, rng), "transitivity")
        model = newman.solve(law, NODES, MEAN_DEGREE, target)
        made[_NEWMAN, target] = _measured(model.draw(NODES, rng), "transitivity")
    return made


class _Sweep:
    """The measurements of all the graphs made for one degree distribution."""

    def __init__(self, setup: Setup, law: str, targets: list[float]) -> None:
        self.law, self.name = law, LAW_NAMES[law]
        self.made = setup.each(_make_all, [(law, number, targets) for number in range(setup.graphs)])

    def mean(self, who: str, target: float, what: str) -> Any:
        return np.mean([getattr(each[who, target], what) for each in self.made], axis=0)

    def came_down(self, target: float) -> bool:
        """Return whether any graph started above this target and so was also made with downward moves."""
        return any(each[_DOWN, target] is not each[_OURS, target] for each in self.made)

    def degree_gap(self, who: str, target: float) -> float:
        """Return the total variation distance between the degrees asked for and those obtained."""
        difference = self.mean(who, target, "counts") - self.mean(_RANDOM, target, "counts")
        return float(np.abs(difference).sum() / (2 * NODES))


def figure_4(setup: Setup) -> Iterator[Block]:
    yield Heading("Figure 4: degrees and transitivity, asked against obtained")
    sweeps = [_Sweep(setup, law, _TARGETS) for law in LAW_NAMES]
    pictures = [
        picture(f"figure4_{sweep.law}_{side}", f"{sweep.name}: {side}", partial(draw, sweep=sweep), (width, 2.1))
        for sweep in sweeps
        for side, draw, width in (("degrees", _draw_degrees, 3.0), ("transitivity", _draw_transitivity, 3.7))
    ]
    yield Figure(
        pictures,
        f"Figure 4. Means of {setup.graphs} graphs with N = {NODES} and mean degree {MEAN_DEGREE}. Left: degrees "
        f"at a target of {_MIDDLE}. Right: transitivity, which is T̃ for ours and T for Volz and Newman, as in the "
        "paper. Downward moves are drawn where the shuffled graphs start above the target.",
    )
    rows = []
    for sweep in sweeps:
        for who in (_OURS, _DOWN, _VOLZ, _NEWMAN):
            values = [(target, float(sweep.mean(who, target, "clustering"))) for target in _TARGETS]
            shown = [marked(f"{v:.2f}", v, f"{t:.2f}") if who != _DOWN or sweep.came_down(t) else "" for t, v in values]
            rows.append(cells([sweep.name * (who == _OURS), who, *shown]))
    columns = ["Degrees", "Generator", *(f"{target:.1f}" for target in _TARGETS)]
    note = "The paper prints no numbers for this figure, so each mark is against the value asked for."
    yield Table("figure4", "Transitivity obtained, for each value asked.", columns, rows, note, keys=2, wide=True)
    yield Bullets(list(_claims_of_figure_4(sweeps)))


def _claims_of_figure_4(sweeps: list[_Sweep]) -> Iterator[str]:
    def met(sweep: _Sweep, who: str) -> list[float]:
        return [t for t in _TARGETS if agrees(float(sweep.mean(who, t, "clustering")), f"{t:.2f}")]

    def tally(who: str, chosen: list[_Sweep]) -> str:
        return joined([f"{len(met(sweep, who))} ({sweep.name})" for sweep in chosen]) + " of 11 targets are met"

    def well(sweep: _Sweep, who: str) -> bool:
        return len(met(sweep, who)) > len(_TARGETS) / 2

    narrow, scale_free = sweeps[:2], sweeps[2]
    gaps = {who: [sweep.degree_gap(who, t) for sweep in sweeps for t in _TARGETS] for who in (_OURS, _VOLZ, _NEWMAN)}
    spans = [f"{np.median(each):.1%} and {max(each):.1%} ({who})" for who, each in gaps.items()]
    yield claim(
        "Only the paper's algorithm always keeps the degrees (test: the share of nodes by which the distributions "
        "differ is 0 for it alone).",
        max(gaps[_OURS]) == 0 < min(max(gaps[_VOLZ]), max(gaps[_NEWMAN])),
        f"over all targets, its median and maximum are {joined(spans)}",
    )
    yield claim(
        "It follows the target on Poisson and exponential degrees, but not to the top (test: most targets are met, "
        "but not 1).",
        all(well(sweep, _OURS) and 1.0 not in met(sweep, _OURS) for sweep in narrow),
        tally(_OURS, narrow),
    )
    yield claim(
        "It does poorly on scale-free degrees (test: most are missed).",
        not well(scale_free, _OURS),
        tally(_OURS, [scale_free]),
    )
    gained = sorted(set(met(scale_free, _DOWN)) - set(met(scale_free, _OURS)))
    yield claim(
        "Downward moves would probably not help there (test: they meet no further target).",
        not gained,
        f"they also meet {joined([f'{t:.1f}' for t in gained]) or 'none'}",
    )
    yield claim(
        "Newman's model does well on Poisson degrees only (test: most targets are met there, and not elsewhere).",
        [well(sweep, _NEWMAN) for sweep in sweeps] == [True, False, False],
        f"{tally(_NEWMAN, sweeps)}. The paper does not say how it chose that model's parameters; we solve them from "
        "the model's theory for each target",
    )


def _draw_degrees(axes: Axes, sweep: _Sweep) -> None:
    law = degree_law(sweep.law, NODES, MEAN_DEGREE)
    walls = np.arange(25 if sweep.law == "exponential" else 16)
    if sweep.law == "scale-free":
        walls = np.unique(np.geomspace(1, NODES, 14).round().astype(int))
    places = (walls[:-1] + walls[1:] - 1) / 2

    def binned(shares: Array) -> Array:
        return np.asarray(np.diff(np.append(0, np.cumsum(shares))[walls]) / np.diff(walls))

    axes.plot(places, binned(law), label="Asked", **_LOOKS[_RANDOM])
    for who in (_OURS, _VOLZ, _NEWMAN):
        shares = binned(sweep.mean(who, _MIDDLE, "counts") / NODES)
        axes.plot(places[shares > 0], shares[shares > 0], label=who, **_LOOKS[who])
    if sweep.law == "scale-free":
        log_axis(axes, "x", math.log10(NODES))
        log_axis(axes, "y", 5)
    axes.set(title=f"{sweep.name}: degrees", xlabel="Degree", ylabel="Share of nodes")
    axes.legend()


def _draw_transitivity(axes: Axes, sweep: _Sweep) -> None:
    axes.plot([0, 1], [0, 1], **_LOOKS[_RANDOM])
    for who in (_NEWMAN, _VOLZ, _OURS, _DOWN):
        targets = [target for target in _TARGETS if who != _DOWN or sweep.came_down(target)]
        axes.plot(targets, [sweep.mean(who, target, "clustering") for target in targets], label=who, **_LOOKS[who])
    axes.set(title=f"{sweep.name}: transitivity", xlabel="Asked", ylabel="Obtained")
    axes.legend(loc="center left", bbox_to_anchor=(1, 0.5), handlelength=1.6, borderaxespad=0.2)


def figure_5(setup: Setup) -> Iterator[Block]:
    yield Heading("Figure 5: degree correlations")
    sweeps = [_Sweep(setup, law, [_MIDDLE]) for law in LAW_NAMES]
    draw = [partial(_draw_correlations, sweep=sweep) for sweep in sweeps]
    yield Figure(
        [
            picture(f"figure5_{s.law}", f"{s.name}: mean neighbour degree", d, (2.25, 2.5))
            for s, d in zip(sweeps, draw, strict=True)
        ],
        f"Figure 5. Mean neighbour degree by degree, over {setup.graphs} graphs asked to reach {_MIDDLE}.",
    )
    everyone = (_RANDOM, _OURS, _VOLZ, _NEWMAN)
    r = [{who: float(sweep.mean(who, _MIDDLE, "r")) for who in everyone} for sweep in sweeps]
    rows = [
        cells([sweep.name, *(f"{each[who]:.3f} ({sweep.mean(who, _MIDDLE, 'clustering'):.2f})" for who in everyone)])
        for sweep, each in zip(sweeps, r, strict=True)
    ]
    note = "Newman's graphs have other degrees than the rest, and so another r to start from."
    yield Table("figure5", "Assortativity r (and the transitivity obtained).", ["Degrees", *everyone], rows, note)
    claims = []
    for sweep, each in zip(sweeps, r, strict=True):
        shift = {who: each[who] - each[_RANDOM] for who in everyone[1:]}
        claims.append(
            claim(
                f"{sweep.name}: the paper's algorithm adds the least correlation (test: it shifts r least).",
                min(shift, key=lambda who: abs(shift[who])) == _OURS,
                "r shifts by " + joined([f"{value:+.2f} ({who})" for who, value in shift.items()]),
            )
        )
    yield Bullets(claims)


def _draw_correlations(axes: Axes, sweep: _Sweep) -> None:
    walls = np.unique(np.geomspace(1, NODES, 12 if sweep.law == "scale-free" else 30).round().astype(int))[:-1]
    for who in (_RANDOM, _OURS, _VOLZ, _NEWMAN):
        counts = sweep.mean(who, _MIDDLE, "counts")
        nodes, degrees, sums = (
            np.add.reduceat(values, walls)
            for values in (counts, counts * np.arange(NODES), sweep.mean(who, _MIDDLE, "neighbour_degrees"))
        )
        enough = nodes * len(sweep.made) >= _FEWEST_NODES
        axes.plot(degrees[enough] / nodes[enough], sums[enough] / nodes[enough], label=who, **_LOOKS[who])
    if sweep.law == "scale-free":
        log_axis(axes, "x", math.log10(NODES))
    axes.set(title=sweep.name, xlabel="Degree", ylabel="Mean neighbour degree")
    axes.legend(loc="upper center", bbox_to_anchor=(0.42, -0.28), ncols=2, columnspacing=0.8, handlelength=1.6)
