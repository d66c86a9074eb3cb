"""Chi-square tests against enumeration. The seeds are fixed, so a pass is no matter of luck from run to run."""

from collections import Counter
from itertools import combinations, pairwise

import networkx as nx
import numpy as np
import pytest
from scipy.stats import chisquare

import nullmodels as nm
from nullmodels.kernels.measures.triangles import SYMBOLS
from nullmodels.kernels.walks.tilt import Tilt
from nullmodels.nulls.gnm import undirected
from nullmodels.nulls.walks.held import Leg
from nullmodels.sampling.ensembles import Ensemble
from nullmodels.settings import Settings
from tests import naive

DEGREES = (4, 3, 3, 2, 2, 2, 2)


def uniformity(start, null, support, *, connected=True, each=15, fewest=3000):
    source = Ensemble(naive.inner(start), null, Settings(seed=1, disconnected=not connected))
    counts = Counter(source.draw(k).graph.indices.tobytes() for k in range(max(fewest, each * len(support))))
    keys = []
    for edges in support:
        G = nx.empty_graph(len(start))
        G.add_edges_from(map(tuple, edges))
        keys.append(naive.inner(G).indices.tobytes())
    assert len(keys) > 3 and set(counts) <= set(keys)
    return chisquare([counts[key] for key in keys]).pvalue


@pytest.fixture(scope="module")
def graphs():
    return naive.all_graphs(DEGREES)


@pytest.fixture(scope="module")
def with_two_triangles(graphs):
    return [G for G in graphs if naive.measure(G, "triangles") == 2]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("degrees", "connected"),
    [
        ((3, 2, 2, 2, 3), True),  # where counting only successful swaps is biased
        (DEGREES, True),
        ((3, 2, 2, 2, 2, 1), True),
        ((3, 3, 2, 1, 1, 1, 1), True),  # trees
        ((2,) * 6, True),  # rings
        ((2,) * 6, False),
        ((2, 2, 2, 1, 1, 0), False),
    ],
)
def test_degree_is_uniform(degrees, connected):
    support = naive.all_graphs(degrees, connected=connected)
    assert uniformity(support[0], nm.Degree(walk_length=100), map_edges(support), connected=connected) > 0.001


def map_edges(graphs):
    return [naive.edge_set(G) for G in graphs]


@pytest.mark.slow
def test_joint_degree_is_uniform(graphs):
    start = graphs[len(graphs) // 2]
    same = [G for G in graphs if naive.joint_degrees(G) == naive.joint_degrees(start)]
    assert uniformity(start, nm.JointDegree(walk_length=100), naive.reachable(start, same)) > 0.001


@pytest.mark.slow
@pytest.mark.parametrize("name", SYMBOLS)
def test_clustered_uniform_is_uniform_over_its_whole_cell(name, graphs, with_two_triangles):
    start, null = with_two_triangles[0], nm.ClusteredUniform(measure=name, walk_length=60)
    low, high = Ensemble(naive.inner(start), null, Settings(seed=1)).sampler.terms.targets[0].band
    inside = [G for G in graphs if low <= naive.measure(G, name) < high]
    assert len(inside) < len(graphs)
    assert uniformity(start, null, map_edges(inside), each=8, fewest=1000) > 0.001


@pytest.mark.slow
@pytest.mark.parametrize("undone", [True, False], ids=["undone", "attempts counted"])
def test_legs_that_reach_their_cap_are_undone_and_the_walk_stays_uniform(undone, with_two_triangles, monkeypatch):
    """The cap is so low that many legs reach it. Counting attempts instead of steps in the cell is biased."""
    graph = naive.inner(with_two_triangles[0])
    walk = (
        nm.ClusteredUniform(measure="triangles")
        .sampler(graph, np.random.default_rng(0), connected=True, observed=True)
        .walk
    )
    walk.legs = [Leg([Tilt(1.5, 2.5, 1.0, -1.5, 4.0, 0.0)], 1.0, 1.0)]
    real, capped = walk.walk_leg, []

    def walk_leg(chain, tilts, marks, cap):
        if not undone:  # go on to the first step in the cell after so many attempts, as looks natural
            walk.stay(chain, tilts, 30)
            return real(chain, tilts, [1], 10**6)
        graphs, used = real(chain, tilts, marks, 60)
        capped.append(graphs is None)
        return graphs, used

    monkeypatch.setattr(walk, "walk_leg", walk_leg)
    rng, shapes = np.random.default_rng(1), {}
    for G in with_two_triangles:
        shapes[naive.inner(G).indices.tobytes()] = nx.adjacency_spectrum(G).real.max().round(8)
    starts = [naive.inner(G) for G in with_two_triangles] * (6000 // len(shapes))
    ends = Counter(shapes[walk.walk(start, rng, 20).graphs[-1].indices.tobytes()] for start in starts)
    expected = Counter(shapes[start.indices.tobytes()] for start in starts)
    p = chisquare([ends[shape] for shape in expected], list(expected.values())).pvalue
    assert p > 0.001 and 0.2 < np.mean(capped) < 0.8 if undone else p < 1e-4


def test_joint_degree_clustered_is_uniform(with_two_triangles):
    start = with_two_triangles[len(with_two_triangles) // 2]
    same = [G for G in with_two_triangles if naive.joint_degrees(G) == naive.joint_degrees(start)]
    assert (
        uniformity(start, nm.JointDegreeClustered(measure="triangles", walk_length=200), map_edges(same), fewest=1000)
        > 0.001
    )


@pytest.mark.slow
def test_the_same_test_rejects_the_greedy_climb(with_two_triangles):
    start, support = with_two_triangles[0], map_edges(with_two_triangles)
    assert uniformity(start, nm.Clustered(measure="triangles", walk_length=100), support, each=40) < 1e-6


@pytest.mark.slow
@pytest.mark.parametrize(
    ("nodes", "edges", "connected", "isolated"),
    [(5, 4, True, 0), (5, 5, True, 0), (5, 7, True, 0), (5, 3, False, 0), (6, 3, False, 0), (5, 2, False, 1)],
    ids=["trees", "sparse", "dense", "none isolated", "a matching", "any"],
)
def test_density_is_uniform(nodes, edges, connected, isolated):
    support = []
    for chosen in combinations(combinations(range(nodes), 2), edges):
        G = nx.empty_graph(nodes)
        G.add_edges_from(chosen)
        if nx.is_connected(G) if connected else isolated or not nx.number_of_isolates(G):
            support.append(G)
    assert uniformity(support[0], nm.Density(), map_edges(support), connected=connected, each=8, fewest=0) > 0.001


@pytest.mark.parametrize("edges", [5, 6, 8])
def test_the_search_tree_gives_uniform_connected_graphs(edges):
    support = {
        frozenset(c)
        for c in combinations(combinations(range(5), 2), edges)
        if len(G := nx.Graph(c)) == 5 and nx.is_connected(G)
    }
    rng = np.random.default_rng(edges)
    drawn = (np.sort(undirected._by_search_tree(5, edges, rng), axis=0).T.tolist() for _ in range(8 * len(support)))
    counts = Counter(frozenset(map(tuple, pairs)) for pairs in drawn)
    assert set(counts) <= support and chisquare([counts[key] for key in support]).pvalue > 0.001


@pytest.mark.parametrize("name", SYMBOLS)
def test_cells_and_walk_lengths_depend_on_the_degrees_alone(name, graphs):
    null = nm.ClusteredUniform(measure=name)
    terms = [Ensemble(naive.inner(G), null, Settings(seed=1)).sampler.terms for G in graphs[::7]]
    cells = sorted({each.targets[0].band for each in terms})
    assert len(cells) > 1 and all(a[1] <= b[0] for a, b in pairwise(cells))
    assert len({each.walk_length for each in terms}) == 1
