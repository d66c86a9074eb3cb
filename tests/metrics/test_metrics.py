import itertools

import igraph
import networkx as nx
import numpy as np
import pytest

import nullmodels as nm
from nullmodels.kernels.measures import distances
from nullmodels.metrics import METRICS, as_metrics
from nullmodels.metrics.base import MeasuredGraph
from nullmodels.metrics.curves import curves, degree_bins
from tests import naive
from tests.metrics.graphs import value


def test_structural_metrics_match_networkx():
    for G in naive.random_graphs(24, 5, connected=False, largest=150):
        lengths = [d for _, row in nx.all_pairs_shortest_path_length(G) for d in row.values() if d]
        assert value("diameter", G) == max(lengths)
        assert value("mean_path_length", G) == pytest.approx(np.mean(lengths))
        assert value("assortativity", G) == pytest.approx(nx.degree_assortativity_coefficient(G))
        assert value("degeneracy", G) == max(nx.core_number(G).values())
        assert value("spectral_radius", G) == pytest.approx(np.linalg.eigvalsh(nx.to_numpy_array(G))[-1], rel=1e-8)


@pytest.mark.slow
def test_pruned_diameter_is_exact():
    shapes = [nx.cycle_graph(701), nx.path_graph(600), nx.grid_2d_graph(20, 25), nx.star_graph(400)]
    shapes += [nx.disjoint_union(nx.complete_graph(260), nx.path_graph(9)), nx.lollipop_graph(30, 300)]
    shapes += [nx.random_regular_graph(3, 500, seed=seed) for seed in range(10)]
    shapes += [nx.gnm_random_graph(400, m, seed=m) for m in range(150, 1500, 9)]
    shapes += [nx.barabasi_albert_graph(400, 1 + seed % 3, seed=seed) for seed in range(60)]
    for G in map(nx.convert_node_labels_to_integers, shapes):
        assert distances.diameter(naive.inner(G)) == igraph.Graph(len(G), list(G.edges)).diameter()


@pytest.mark.parametrize("name", [name for name in METRICS if name.startswith("modularity")])
def test_each_community_algorithm_finds_plain_communities(name):
    G = nx.ring_of_cliques(6, 7)
    best = nx.community.modularity(G, [range(7 * k, 7 * k + 7) for k in range(6)])
    assert value(name, G) == pytest.approx(best)
    H = nx.gnm_random_graph(200, 500, seed=1)
    assert value(name, H, 1) == value(name, H, 1) != value(name, H, 2)


def test_outbreak_size_matches_enumeration():
    G, chance, exact = nx.Graph([(0, 1), (1, 2), (0, 2), (2, 3), (3, 4), (4, 5), (1, 4)]), 0.3, 0.0
    for states in itertools.product([False, True], repeat=7):
        H = nx.restricted_view(G, [], [edge for edge, is_open in zip(G.edges, states, strict=True) if not is_open])
        weight = chance ** sum(states) * (1 - chance) ** (7 - sum(states))
        exact += weight * np.mean([len(nx.node_connected_component(H, u)) for u in G])
    assert np.mean([value("outbreak_size=0.3", G, seed) for seed in range(50)]) == pytest.approx(exact, rel=0.015)
    assert (value("outbreak_size=0", G), value("outbreak_size=1", G)) == (1, 6)


def test_shared_partners_match_their_definition():
    for G in naive.random_graphs(8, 2, connected=False):
        shared = [len(set(G[u]) & set(G[v])) for u, v in G.edges]
        for name, rho in ("shared_partners", 0.5), ("shared_partners=0.8", 0.8), ("shared_partners=0", 0):
            assert value(name, G) == pytest.approx(np.mean([sum(rho**k for k in range(t)) for t in shared]))


def test_curves_match_networkx():
    G = nx.convert_node_labels_to_integers(nx.les_miserables_graph())
    walls = degree_bins(naive.inner(G))
    found = {
        name: dict(zip(walls.tolist(), ys, strict=False))
        for name, ys in curves(MeasuredGraph(naive.inner(G)), walls).items()
    }
    assert found["neighbour_degree"] == pytest.approx(nx.average_degree_connectivity(G))
    club = nx.rich_club_coefficient(G, normalized=False)
    for k in walls[:-1].tolist():
        assert found["rich_club"][k] == pytest.approx(club.get(k, np.nan), nan_ok=True)
        own = np.mean([nx.clustering(G, u) for u in G if G.degree[u] == k]) if k > 1 else np.nan
        assert found["clustering"][k] == pytest.approx(own, nan_ok=True)


def test_metric_names_are_distinct():
    names = [m.name for m in as_metrics(["diameter", "diameter", nx.diameter, lambda G: 1, lambda G: 2])]
    assert names == ["diameter", "diameter_2", "lambda", "lambda_2"]
    assert as_metrics({"network": len})[0].name == "network_2"
    assert [m.symbol for m in as_metrics(["modularity_compiled", "modularity"])] == ["Q (compiled)", "Q"]
    chosen = as_metrics(["triads[030T]", "triads", "rich_club[3]", "rich_club[03]", "rich_club[4]"])
    assert [m.name for m in chosen] == ["triads", "rich_club[3]", "rich_club[4]"]


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ("diamter", "Did you mean 'diameter'"),
        ("outbreak_size", "transmissibility"),
        ("outbreak_size=2", "transmissibility"),
        ("outbreak_size:0.2", "transmissibility"),
        ("shared_partners=2", "ρ from 0 to 1"),
        ("rich_club[k]", "needs a degree in its brackets"),
        ("triads[030X]", "Did you mean '030"),
        ("diameter[1]", "has one value"),
        ("weighted_assortativity", "needs the name of a node attribute"),
        ("no_such_module:f", "Cannot load"),
        ("math:pi", "not a function"),
        ([], "No metric"),
    ],
)
def test_bad_metrics_are_named(given, message):
    with pytest.raises(nm.InputError, match=message):
        as_metrics(given)
