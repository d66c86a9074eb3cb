"""The tilted walk: its books against a count from scratch, and its graphs against enumeration."""

from collections import Counter

import networkx as nx
import numpy as np
import pytest
from scipy.stats import chisquare

from nullmodels.kernels.graphs import connectivity, wiring
from nullmodels.kernels.measures.cliques import large_clique
from nullmodels.kernels.measures.triangles import SYMBOLS, triangles
from nullmodels.kernels.walks import preview
from nullmodels.kernels.walks.chain import Chain
from nullmodels.kernels.walks.climb import Goal, climb
from nullmodels.kernels.walks.partners import edge_triangles, shared_partners
from nullmodels.kernels.walks.proposals import moves_for
from nullmodels.kernels.walks.tilt import Tilt
from nullmodels.kernels.walks.tilted import walk_tilted
from tests import naive

TWO_TRIANGLES = Tilt(1.5, 2.5, 1.0, 0.3, 2.0, 0.0)
EVERYWHERE = Tilt(-1e9, 1e9, 1.0, 0.0, 1.0, 0.0)


def check_books(chain, name, degrees):
    G = chain.graph().to_networkx()
    assert [d for _, d in G.degree] == degrees.tolist() and nx.is_connected(G)
    assert chain.tally.value == pytest.approx(np.nan_to_num(naive.measure(G, name)), abs=1e-8)
    ends = zip(np.repeat(range(len(G)), degrees).tolist(), chain.wiring.neighbour.tolist(), strict=True)
    assert chain.partners.triangles.tolist() == [len(G[u].keys() & G[v].keys()) for u, v in ends]


@pytest.mark.slow
@pytest.mark.parametrize("links", [False, True], ids=["spanning tree", "link-cut tree"])
@pytest.mark.parametrize("name", SYMBOLS)
def test_the_books_stay_right_through_moves_made_refused_and_undone(name, links, monkeypatch):
    monkeypatch.setattr(connectivity, "has_long_chains", lambda indptr: links)
    accepted = 0
    for seed, G in enumerate(naive.random_graphs(8, 3, largest=45)):
        graph = naive.inner(G)
        chain = Chain(graph, np.random.default_rng(seed), connected=True, measure=name, counted=True)
        step, now = 1 if name == "triangles" else 0.01, chain.tally.value
        walk_tilted(chain, moves_for(graph, 10, 12), Tilt(now, now + step, step, 1.0, 2.0, 0.0), 4000)
        check_books(chain, name, graph.degrees)
        accepted += chain.accepted
    assert accepted > 2000


@pytest.mark.slow
@pytest.mark.parametrize("rows", [True, False], ids=["hubs have rows of bits", "no room for rows"])
@pytest.mark.parametrize("name", SYMBOLS)
def test_the_books_stay_right_on_graphs_with_hubs(name, rows, monkeypatch):
    if not rows:
        monkeypatch.setattr(wiring, "_ROW_BYTES_FREE", 0)
        monkeypatch.setattr(wiring, "_ROW_BYTES_AN_EDGE", 0)
    graph = naive.inner(nx.powerlaw_cluster_graph(400, 7, 0.5, seed=1))
    chain = Chain(graph, np.random.default_rng(1), connected=True, measure=name, counted=True)
    assert (chain.wiring.row >= 0).any() == rows
    walk_tilted(chain, moves_for(graph, 10, 12), EVERYWHERE, 20_000)
    check_books(chain, name, graph.degrees)
    chain = Chain(chain.graph(), np.random.default_rng(1), connected=True, measure=name)
    before = chain.tally.value
    climb(chain, Goal(1e9, 1e-3, 1e-5), 20_000)
    assert before < chain.tally.value == pytest.approx(naive.measure(chain.graph().to_networkx(), name), abs=1e-8)


@pytest.mark.slow
@pytest.mark.parametrize("rho", [0.001, 0.5, 0.9, 1])
@pytest.mark.parametrize("shape", [(8, 8, 0), (-3, 2, 2), (0, 1, 50)], ids=["pulled up", "pulled down", "shut in"])
def test_the_preview_changes_no_walk(rho, shape, monkeypatch):
    dense, hub = nx.gnp_random_graph(70, 0.7, seed=1), nx.wheel_graph(300)
    graphs = [*naive.random_graphs(6, 3, largest=45), nx.powerlaw_cluster_graph(200, 7, 0.9, seed=1), dense, hub]
    accepted = 0
    for seed, graph in enumerate(map(naive.inner, graphs)):
        walks, joint = [], seed % 3 == 2
        for previewed in (False, True):
            monkeypatch.setattr(preview, "pays", lambda chain, previewed=previewed: previewed)
            chain = Chain(
                graph, np.random.default_rng(seed), connected=True, measure="shared_partners", rho=rho, joint=joint
            )
            step, now, moves = 3 / graph.n_edges, chain.tally.value, moves_for(graph, 0 if joint else 8, 16)
            stay = walk_tilted(chain, moves, Tilt(now - step / 6, now + step / 6, step, *shape), 10_000)
            walks.append((stay, chain.accepted, chain.graph().fingerprint))
            assert bool(len(preview.start_preview(chain, moves).gains)) == previewed
        assert walks[0] == walks[1]
        accepted += chain.accepted
    assert accepted > 1000


def test_shared_partners_and_edge_triangles_match_their_twins():
    for G in naive.random_graphs(12, 5, connected=False):
        graph = naive.inner(G)
        ends = zip(graph.owners.tolist(), graph.indices.tolist(), strict=True)
        assert edge_triangles(graph).tolist() == [len(G[u].keys() & G[v].keys()) for u, v in ends]
        for rho in (0, 0.5, 0.9, 1):
            assert shared_partners(graph, rho) == pytest.approx(naive.shared_partners(G, rho))


def test_a_large_clique_is_one_that_the_graph_has():
    sizes = []
    for G in naive.random_graphs(12, 6):
        graph = naive.inner(G)
        sizes.append((large_clique(graph, triangles(graph)), max(map(len, nx.find_cliques(G)))))
    assert all(most - 1 <= found <= most for found, most in sizes)
    G = nx.compose(nx.gnm_random_graph(500, 4000, seed=1), nx.complete_graph(range(100, 114)))
    assert large_clique(naive.inner(G), triangles(naive.inner(G))) == 14


@pytest.fixture(scope="module")
def cell():
    """The graphs of one degree sequence that have two triangles. They are of several shapes."""
    return [G for G in naive.all_graphs((4, 3, 3, 3, 2, 2, 1)) if naive.measure(G, "triangles") == 2]


def uniformity(cell, moves, *, joint=False, weight=TWO_TRIANGLES, draws=4000):
    chain = Chain(
        naive.inner(cell[0]), np.random.default_rng(1), connected=True, measure="triangles", counted=True, joint=joint
    )
    counts = Counter()
    for _ in range(draws):
        walk_tilted(chain, moves, weight, 10**6, steps=200)
        counts[chain.graph().indices.tobytes()] += 1
    keys = [naive.inner(G).indices.tobytes() for G in cell]
    assert (chain.attempted > 200 * draws) == (weight != EVERYWHERE) and set(counts) <= set(keys)
    return chisquare([counts[key] for key in keys]).pvalue


@pytest.mark.parametrize(
    ("hand_overs", "closing"), [(0, 0), (0, 28), (28, 0), (4, 22)], ids=["plain", "closing", "hand-over", "all"]
)
def test_each_move_is_uniform_in_the_cell(cell, hand_overs, closing):
    assert uniformity(cell, moves_for(naive.inner(cell[0]), hand_overs, closing)) > 0.001


def test_without_the_hastings_factor_it_is_not(cell):
    moves = moves_for(naive.inner(cell[0]), 4, 22)._replace(closing_odds=0.0)
    assert uniformity(cell, moves) < 1e-9


def test_closing_swaps_are_uniform_with_joint_degrees_kept():
    start = nx.Graph([(0, 1), (0, 2), (1, 2), (0, 3), (3, 4), (4, 5), (5, 1), (2, 6), (6, 3)])
    graphs = naive.all_graphs([d for _, d in sorted(start.degree)])
    same = [G for G in graphs if naive.joint_degrees(G) == naive.joint_degrees(start)]
    assert len({naive.measure(G, "triangles") for G in same}) > 1
    moves = moves_for(naive.inner(same[0]), 0, 28)
    assert uniformity(same, moves, joint=True, weight=EVERYWHERE) > 0.001
    assert uniformity(same, moves._replace(closing_odds=0.0), joint=True, weight=EVERYWHERE) < 1e-6
