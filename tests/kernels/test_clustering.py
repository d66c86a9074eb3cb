import itertools

import networkx as nx
import numpy as np
import pytest

import nullmodels as nm
from nullmodels.kernels.measures.triangles import MEASURES, Census
from tests import naive


def test_measures_match_their_definitions():
    for G in naive.random_graphs(60, 1, connected=False):
        census = Census.of(naive.inner(G))
        assert census.delta.tolist() == [nx.triangles(G, u) for u in G]
        assert census.omega.tolist() == [naive.omega(G, u) for u in G]
        for name in MEASURES:
            assert census.measure(name) == pytest.approx(naive.measure(G, name), abs=1e-12, nan_ok=True)


def hub_with_neighbour_degrees(degrees):
    G = nx.star_graph(len(degrees))
    for neighbour, degree in enumerate(degrees, 1):
        G.add_edges_from((neighbour, leaf) for leaf in range(len(G), len(G) + degree - 1))
    return naive.inner(G)


def test_omega_of_soffer_and_vazquez_example():
    assert Census.of(hub_with_neighbour_degrees([8, 7, 2, 2, 2])).omega[0] == 4


def test_omega_is_the_true_maximum_for_every_list_of_five_capacities():
    pairs = list(itertools.combinations(range(5), 2))
    graphs = [[pair for k, pair in enumerate(pairs) if mask >> k & 1] for mask in range(1 << len(pairs))]
    degrees = np.array([[sum(u in pair for pair in edges) for u in range(5)] for edges in graphs])
    for caps in itertools.combinations_with_replacement(range(5), 5):
        most = degrees[(degrees <= caps).all(axis=1)].sum(axis=1).max() // 2
        assert Census.of(hub_with_neighbour_degrees([cap + 1 for cap in caps])).omega[0] == most


def test_a_star_has_no_possible_triangles():
    row = nm.describe(nx.star_graph(4))
    assert row["transitivity"] == row["clustering"] == 0
    assert np.isnan(row["sv_transitivity"]) and np.isnan(row["sv_clustering"])


def test_clustering_leaves_out_nodes_of_degree_below_two():
    assert nm.describe(nx.Graph([(0, 1), (1, 2), (0, 2), (2, 3)]))["clustering"] == pytest.approx(7 / 9)
