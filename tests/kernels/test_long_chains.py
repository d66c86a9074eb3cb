"""Graphs with long chains and few cycles have algorithms of their own, which must give the ordinary answers."""

import networkx as nx
import numba
import numpy as np
import pytest

import nullmodels as nm
from nullmodels.graph import Graph
from nullmodels.kernels.graphs import connectivity
from nullmodels.kernels.graphs.link_cut import has_long_chains, start_links, try_hand_over
from nullmodels.kernels.measures import distances
from nullmodels.kernels.measures.rings import diameter_by_chains
from nullmodels.kernels.walks.chain import Chain
from nullmodels.kernels.walks.climb import Goal, climb
from nullmodels.kernels.walks.swaps import walk
from tests import naive


def stringy(seed, size=40, connected=True):
    """Paths that hang from each other, with a few more edges."""
    rng = np.random.default_rng(seed)
    n, G = int(rng.integers(5, size)), nx.Graph()
    G.add_edges_from((v, v - 1 if rng.random() < 0.85 else int(rng.integers(v))) for v in range(1, n))
    G.add_edges_from((u, v) for u, v in rng.integers(n, size=(rng.integers(6), 2)).tolist() if u != v)
    return G if connected else nx.disjoint_union_all([G, nx.cycle_graph(int(rng.integers(3, size))), nx.empty_graph(1)])


@pytest.mark.parametrize("linked", [True, False], ids=["link-cut tree", "spanning tree"])
def test_either_test_of_connectivity_makes_the_moves_of_the_twin(linked, monkeypatch):
    monkeypatch.setattr(connectivity, "has_long_chains", lambda indptr: linked)
    for seed in range(25):
        graph = naive.inner(stringy(seed))
        chain = Chain(graph, np.random.default_rng(seed), connected=True)
        assert bool(len(chain.tree.links)) == linked
        twin, accepted = naive.walk(graph, chain.state, 200, nx.is_connected)
        walk(chain, 200)
        assert chain.accepted == accepted
        assert naive.edge_set(chain.graph().to_networkx()) == naive.edge_set(twin)


def test_the_two_agree_over_long_walks_and_climbs(monkeypatch):
    def ends(linked):
        monkeypatch.setattr(connectivity, "has_long_chains", lambda indptr: linked)
        for seed in range(8):
            rng, graph = np.random.default_rng(seed), naive.inner(stringy(seed, 600))
            chain = Chain(graph, rng, connected=True, measure="triangles", joint=seed % 2 == 1)
            walk(chain, 5000)
            climb(chain, Goal(5.0, 0.5, 1.0), 2000)
            yield chain.accepted, chain.graph().fingerprint

    assert list(ends(True)) == list(ends(False))


@pytest.mark.slow
def test_the_two_agree_under_hand_overs(monkeypatch):
    def graphs(linked):
        monkeypatch.setattr(connectivity, "has_long_chains", lambda indptr: linked)
        for seed in range(6):
            drawn = nm.ensemble(stringy(seed, 80), nm.ClusteredUniform(walk_length=20), n=2, seed=seed)
            yield from map(naive.edge_set, drawn)

    assert list(graphs(True)) == list(graphs(False))


@pytest.mark.slow
def test_a_hand_over_is_refused_exactly_when_it_disconnects():
    hand_over = numba.njit(_nrt=False)(lambda links, a, b, c: try_hand_over(links, a, b, c))
    for seed in range(10):
        G, rng = stringy(seed), np.random.default_rng(seed)
        graph = Graph.from_edges(*np.array(G.edges).T, range(len(G)))
        links = start_links(connectivity.forest(graph)[1], *graph.edges())
        for a, c in rng.integers(len(G), size=(100, 2)).tolist():
            b = int(rng.choice(list(G[a])))
            if c != b and not G.has_edge(c, b):
                H = nx.Graph(G)
                H.remove_edge(a, b)
                H.add_edge(c, b)
                assert hand_over(links, a, b, c) == nx.is_connected(H)
                G = nx.relabel_nodes(H, {a: c, c: a}) if nx.is_connected(H) else G


def test_only_stringy_degrees_get_links():
    lasso = nx.path_graph(1000)
    lasso.add_edge(0, 500)
    graphs = lasso, nx.karate_club_graph(), nx.star_graph(1000), nx.circular_ladder_graph(500)
    assert [has_long_chains(naive.inner(G).indptr) for G in graphs] == [True, False, False, False]


def test_the_search_for_an_orphans_parent_is_linear(monkeypatch):
    monkeypatch.setattr(connectivity, "has_long_chains", lambda indptr: False)
    monkeypatch.setattr("nullmodels.kernels.walks.chain.replant", lambda *arguments: None)
    chain = Chain(naive.inner(nx.lollipop_graph(3, 2000)), np.random.default_rng(0), connected=True)
    for _ in range(100):
        chain.tree.steps[0] = 0
        walk(chain, 1)
        assert chain.tree.steps[0] < 10 * 2000


@pytest.mark.parametrize("connected", [True, False])
def test_the_diameter_by_chains_is_exact(connected):
    for G in [*(stringy(seed, connected=connected) for seed in range(150)), nx.petersen_graph(), nx.cycle_graph(3)]:
        graph = naive.inner(G)
        lengths = dict(nx.all_pairs_shortest_path_length(graph.to_networkx()))
        rows = np.array([[lengths[u].get(v, -1) for v in graph.labels] for u in graph.labels])
        assert diameter_by_chains(graph, rows.__getitem__) == rows.max()


def test_a_ring_takes_a_few_searches(monkeypatch):
    monkeypatch.setattr(distances, "_search_from", lambda *arguments: pytest.fail("every node was searched"))
    ring = nx.cycle_graph(3001)
    assert distances.diameter(naive.inner(ring)) == 1500
    ring.add_edges_from((v, v + 3001) for v in range(3001))
    assert distances.diameter(naive.inner(ring)) == 1502
