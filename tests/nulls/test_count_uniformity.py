"""Chi-square tests of the nulls for counts against every table with the same totals, with fixed seeds."""

import math
from collections import Counter
from dataclasses import replace
from functools import cache
from itertools import combinations, permutations, product

import networkx as nx
import numpy as np
import pytest
from scipy.stats import chisquare

import nullmodels as nm
from nullmodels.graph import Graph
from nullmodels.kernels.starts.totals import Margins, corner_table
from nullmodels.kernels.walks.count_walk import CountChain
from nullmodels.nulls.walks.pilots import PILOTS
from nullmodels.sampling.ensembles import Ensemble
from nullmodels.settings import Settings

LEVEL, DRAWS = 1e-4, 1500
TABLES = {  # each word is a tie's two ends and its count
    "two-mode": "031 042 053 132 141 234",
    "undirected": "014 021 121 233 341 042",
    "directed": "021 032 101 123 203 211 301 312",
}


def graph_of(kind, text):
    u, v, counts = np.array([[int(word[0]), int(word[1]), int(word[2:])] for word in text.split()]).T
    n = max(*u, *v) + 1
    graph = Graph.from_ties(u, v, range(n), counts.astype(float), directed=kind == "directed")
    return replace(graph, sides=np.isin(range(n), v).astype(np.int8)) if kind == "two-mode" else graph


def key(graph):
    return tuple(zip(*(each.astype(int).tolist() for each in graph.ties()), strict=True))


@cache
def tables(kind, text, connected=False):
    """Cell by cell, every way to use up the totals."""
    graph = graph_of(kind, text)
    n, shift = graph.n_nodes, graph.n_nodes * graph.directed
    cells = list(permutations(range(n), 2) if graph.directed else combinations(range(n), 2))
    cells = [(u, v) for u, v in cells if graph.sides is None or graph.sides[u] != graph.sides[v]]
    left = Counter()
    for u, v, count in key(graph):
        left.update({u: count, v + shift: count})

    def fill(cells, left):
        if not cells:
            return [] if any(left.values()) else [()]
        (u, v), found = cells[0], []
        last = all(u != a and u != b + shift for a, b in cells[1:])
        for w in range(left[u] * last, min(left[u], left[v + shift]) + 1):
            rest = fill(cells[1:], left - Counter({u: w, v + shift: w}))
            found += [((u, v, w), *each) if w else each for each in rest]
        return found

    return [each for each in fill(cells, left) if not connected or nx.is_connected(nx.Graph(t[:2] for t in each))]


def factorials(table):
    return math.fsum(math.lgamma(w + 1) for *_, w in table)


def independent(table):
    return math.exp(-factorials(table))


def sampler(graph, null, connected=False):
    source = Ensemble(graph, null, Settings(seed=1, disconnected=not connected))
    if source.walker.needs_pilots:
        source.walker.tune([source.pilot(k).advice for k in range(PILOTS)])
    return source.walker


def drawn(walker, draws=DRAWS):
    rng = np.random.default_rng(1)
    return Counter(key(walker.draw(rng).graph) for _ in range(draws))


def fit(counts, support, chance):
    """The tables that are expected fewer than five times make one class."""
    assert len(support) > 1 and set(counts) <= set(support)
    expected = np.array([chance(each) for each in support])
    expected, seen = expected * counts.total() / expected.sum(), np.array([counts[each] for each in support])
    classes = np.unique(np.where(expected < 5, -1, np.arange(len(support))), return_inverse=True)[1]
    return chisquare(np.bincount(classes, seen), np.bincount(classes, expected)).pvalue


@pytest.mark.slow
@pytest.mark.parametrize("ties", [False, True])
@pytest.mark.parametrize("kind", TABLES)
def test_totals_gives_each_table_its_chance_as_independent_events_and_not_another(kind, ties):
    graph = graph_of(kind, TABLES[kind])
    support = [each for each in tables(kind, TABLES[kind]) if not ties or len(each) == graph.n_ties]
    counts = drawn(sampler(graph, nm.Totals(ties=ties, walk_length=60)))
    assert fit(counts, support, independent) > LEVEL
    assert fit(counts, support, lambda table: independent(table) ** 0.4) < LEVEL


def in_cell(kind, walker, graph):
    low, high = walker.terms.targets[1].band
    return [each for each in tables(kind, TABLES[kind]) if len(each) == graph.n_ties and low <= factorials(each) < high]


@pytest.mark.slow
@pytest.mark.parametrize("kind", TABLES)
def test_concentration_is_uniform_in_its_cell_which_totals_and_ties_leave(kind):
    graph = graph_of(kind, TABLES[kind])
    walker = sampler(graph, nm.Concentration())
    support = in_cell(kind, walker, graph)
    assert fit(drawn(walker, 800), support, lambda table: 1) > LEVEL
    assert not set(drawn(sampler(graph, nm.Totals(ties=True, walk_length=60)), 200)) <= set(support)


@pytest.mark.slow
@pytest.mark.parametrize("kind", TABLES)
def test_with_clumps_a_table_is_weighed_by_how_near_its_sums_lie_to_the_blurred_ones(kind, monkeypatch):
    monkeypatch.setattr("nullmodels.nulls.concentration._LEAST_SPREAD", 0.0)  # it would swamp so few ties
    graph = graph_of(kind, TABLES[kind])
    walker = sampler(graph, nm.Concentration(clumps=True))
    law = walker.walk.law

    def chance(table):
        w, mean = np.array([(w, law.sending[u] * law.receiving[v]) for u, v, w in table]).T
        sums = np.log(w).sum(), (w * np.log1p(1 / mean)).sum(), np.log1p(mean).sum()
        return math.exp(-(((sums - law.centres) / law.spread) ** 2).sum() / 2)

    counts, support = drawn(walker, 800), in_cell(kind, walker, graph)
    assert fit(counts, support, chance) > LEVEL > fit(counts, support, lambda table: 1)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "text"),
    [("undirected", "011 121 231 341 452"), ("directed", "011 121 231 341 401"), ("directed", "011 211 231 432")],
)
def test_a_connected_walk_gives_the_connected_tables_and_a_free_one_does_not(kind, text):
    graph, support, null = graph_of(kind, text), tables(kind, text, True), nm.Totals(walk_length=300)
    assert fit(drawn(sampler(graph, null, connected=True), 800), support, independent) > LEVEL
    assert not set(drawn(sampler(graph, null), 200)) <= set(support)


def test_a_directed_triangle_turns_only_by_the_move_of_three_ties():
    graph, support = graph_of("directed", "014 124 204"), tables("directed", "014 124 204")
    walker = sampler(graph, nm.Totals(walk_length=400))
    assert fit(drawn(walker, 600), support, independent) > LEVEL
    chain = CountChain(graph, np.random.default_rng(0), walker.walk.law, 6)
    chain.like = graph.wiring  # which is not directed
    assert chain.stay([], 2000).attempts == 2000 and chain.accepted == 0


@pytest.mark.slow
@pytest.mark.parametrize(("a", "b", "c", "d"), [(700, 1, 3, 900), (1500, 600, 700, 2000), (30, 20, 20, 900)])
def test_large_counts_are_hypergeometric(a, b, c, d):
    def chance(table):
        return math.exp(least - factorials(table))

    text = f"02{a} 03{b} 12{c} 13{d}"
    support = [
        tuple((u, v, w) for (u, v), w in zip(product((0, 1), (2, 3)), cells, strict=True) if w)
        for cells in ((a + k, b - k, c - k, d + k) for k in range(-min(a, d), min(b, c) + 1))
    ]
    least, counts = (
        min(map(factorials, support)),
        drawn(sampler(graph_of("two-mode", text), nm.Totals(walk_length=150))),
    )
    assert fit(counts, support, chance) > LEVEL > fit(counts, support, lambda table: chance(table) ** 0.7)


@pytest.mark.parametrize("kind", TABLES)
def test_starts_bounds_and_rates_on_random_small_totals(kind):
    rng = np.random.default_rng(1)
    for _ in range(60):
        pairs = {"two-mode": product((0, 1), (2, 3, 4)), "undirected": combinations(range(4), 2)}
        pairs = list(pairs.get(kind) or permutations(range(4), 2))
        text = " ".join(f"{u}{v}{rng.integers(1, 4)}" for u, v in rng.permutation(pairs)[: rng.integers(1, 5)])
        graph, every = graph_of(kind, text), tables(kind, text)
        margins = Margins.of(graph)
        assert key(corner_table(margins, rng.permutation(graph.n_nodes), graph)) in every
        assert margins.is_sole == (len(every) == 1) and margins.most_ties >= max(map(len, every))
        assert all(factorials(each) - margins.least_factorials(*margins.rates()) > 0.999 * len(each) for each in every)
