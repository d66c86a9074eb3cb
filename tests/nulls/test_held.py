"""The walk that holds clustering holds other sums too: here the ties' total length and total log length."""

import math
from dataclasses import dataclass

import networkx as nx
import numpy as np
import pytest

import nullmodels as nm
from nullmodels.kernels.walks.tilt import ENDLESS, Stay
from nullmodels.nulls.contract import DEGREES, Constraint, Target, Terms
from nullmodels.nulls.walks.held import HeldWalk, cell_of
from nullmodels.nulls.walks.swaps import SwapNull, Swaps
from nullmodels.nulls.walks.walker import Walker
from tests import naive
from tests.nulls.test_uniformity import map_edges, uniformity

PLACES = [0.0, 0.7, 1.9, 2.3, 3.8, 5.1]
WIDTHS = 4.0, 1.0


def sums_of(edges):
    lengths = [abs(PLACES[u] - PLACES[v]) for u, v in edges]
    return [math.fsum(lengths), math.fsum(map(math.log, lengths))]


def cells_of(edges):
    return [cell_of(value, width, width / 2) for value, width in zip(sums_of(edges), WIDTHS, strict=True)]


def weigh(tilt, value):
    """Whether the value is in its cell, its offset, and its log weight."""
    x = (value - (tilt.low + tilt.high) / 2) / tilt.stride
    inside = tilt.low <= value < tilt.high
    return inside, x, 0 if inside else tilt.pull * x - x * x / 2 / tilt.variance - tilt.kink * abs(x)


class Edges:
    def __init__(self, graph, rng):
        self.like, self.rng, self.attempted, self.accepted = graph, rng, 0, 0
        self.edges = list(zip(*(ends.tolist() for ends in graph.edges()), strict=True))

    def graph(self):
        return self.like.with_ties(*zip(*self.edges, strict=True))


class LengthWalk(HeldWalk):
    def __init__(self, graph, held):
        self.start, self.held = Swaps(graph, False, False).start, held
        super().__init__(cells_of(Edges(graph, None).edges)[:held])

    start, position = None, staticmethod(Edges)

    def sums(self, position):
        return sums_of(position.edges)[: self.held]

    def stay(self, position, tilts, attempts, steps=ENDLESS):
        def judged(edges):
            return list(zip(*map(weigh, tilts, sums_of(edges)), strict=True))

        now, used, inside, offsets = judged(position.edges), 0, 0, []
        while used < attempts and inside < steps:
            edges, (i, j, turn, luck) = list(position.edges), position.rng.random(4).tolist()
            i, j = int(i * len(edges)), int(j * len(edges))
            (a, b), (c, d) = edges[i], edges[j][:: 1 if turn < 0.5 else -1]
            edges[i], edges[j] = (min(a, c), max(a, c)), (min(b, d), max(b, d))
            simple = len({a, b, c, d}) == 4 and len(set(edges)) == len(edges)
            if simple and math.log(1 - luck) < sum((then := judged(edges))[2]) - sum(now[2]):
                position.edges, position.accepted, now = edges, position.accepted + 1, then
            used, inside = used + 1, inside + all(now[0])
            offsets.append(now[1])
        position.attempted += used
        return Stay(used, inside, np.mean(offsets or [now[1]], axis=0).tolist())


@dataclass(frozen=True, kw_only=True)
class Lengths(SwapNull):
    held: int = 2

    name = "lengths"

    def constraints(self, kinds):
        return DEGREES, Constraint("lengths of ties")

    def sampler(self, graph, rng, *, connected, observed):
        walk = LengthWalk(graph, self.held)
        held = zip(("length", "log length"), walk.sums(Edges(graph, None)), walk.cells, strict=False)
        targets = [Target(name, value, cell[:2]) for name, value, cell in held]
        return Walker(graph, rng, walk, Terms("A walk.", targets), self.length_on(graph), 10)


@pytest.fixture(scope="module")
def cell():
    """The graphs of the fullest cell of both sums."""
    cells = {}
    for G in naive.all_graphs((3, 2, 2, 3, 2, 2), connected=False):
        cells.setdefault(tuple(cells_of(G.edges)), []).append(G)
    return max(cells.values(), key=len)


@pytest.mark.slow
def test_it_is_uniform_over_the_graphs_that_lie_in_both_cells(cell):
    assert uniformity(cell[0], Lengths(walk_length=30), map_edges(cell), connected=False, fewest=600) > 0.001


@pytest.mark.slow
def test_the_same_test_fails_if_a_sum_is_let_go(cell):
    with pytest.raises(AssertionError):
        uniformity(cell[0], Lengths(walk_length=30, held=1), map_edges(cell), connected=False, fewest=0)


@pytest.mark.slow
def test_it_shares_the_pilot_the_check_of_mixing_and_the_report(cell, tmp_path):
    G = nx.Graph(cell[0].edges)
    nm.compare(G, Lengths(walk_length=30), metrics=["assortativity"], seed=1, disconnected=True).save(tmp_path)
    [run] = nm.load(tmp_path)._results.runs
    assert (run.diagnostics.mixing.verdict, run.diagnostics.mixing.starts) == ("mixed", 4)
    assert [(t.measure, all(t.band[0] <= x < t.band[1] for x in t.reached)) for t in run.diagnostics.targets] == [
        ("length", True),
        ("log length", True),
    ]
    assert len(list(tmp_path.glob("figures/*reached*.svg"))) == 2
