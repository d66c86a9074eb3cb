import copy

import networkx as nx
import numpy as np
import pytest

import nullmodels as nm
from nullmodels.kernels.measures.triangles import MEASURES
from nullmodels.nulls import ready_for
from tests import naive

LESMIS = nx.les_miserables_graph()


def one(network, null, **options):
    return next(nm.ensemble(network, null, n=1, seed=1, **options))


@pytest.mark.parametrize("null", [name for name in ready_for(set()) if name != "density"])
def test_graphs_are_simple_connected_and_keep_degrees_and_labels(null):
    before = copy.deepcopy(LESMIS)
    for H in nm.ensemble(LESMIS, null, n=3, seed=1):
        assert dict(H.degree) == dict(LESMIS.degree)
        assert nx.is_connected(H) and not nx.number_of_selfloops(H) and naive.edge_set(H) != naive.edge_set(LESMIS)
        assert not null.startswith("joint") or naive.joint_degrees(H) == naive.joint_degrees(LESMIS)
    assert nx.utils.graphs_equal(before, LESMIS)


@pytest.mark.parametrize("accept", ["measure", "triangles"])
@pytest.mark.parametrize("name", MEASURES)
@pytest.mark.parametrize("share", [0.02, 0.4], ids=["downward", "upward"])
def test_targets_are_met_from_either_side(name, accept, share):
    degrees = nm.degree_sequence("exponential", 300, 7, seed=1)
    target, tolerance = (round(1500 * share), 0.5) if name == "triangles" else (share, 0.001)
    H, path = nm.evolve(degrees, nm.Clustered(target=target, measure=name, accept=accept), seed=1)
    assert [H.degree[u] for u in range(300)] == degrees and nx.is_connected(H)
    assert abs(naive.measure(H, name) - target) < tolerance and H.graph["target_met"]
    assert (path["value"][0] > target) == (share == 0.02)
    assert path["value"].iloc[-1] == pytest.approx(naive.measure(H, name))
    assert path["triangles"].iloc[-1] == naive.measure(H, "triangles")


def test_each_rule_improves_its_own_quantity_at_every_move():
    degrees = nm.degree_sequence("exponential", 300, 5, seed=1)
    by_measure, by_triangles = (
        nm.evolve(degrees, nm.Clustered(target=0.5, accept=rule, upward_only=True), seed=1)[1].diff().dropna()
        for rule in ("measure", "triangles")
    )
    assert (by_measure["value"] > 0).all() and (by_measure["triangles"] <= 0).any()
    assert (by_triangles["triangles"] > 0).all()


def test_the_climb_ends_on_the_target_and_not_at_the_edge_of_the_tolerance():
    """Else T, which follows T~, is significant even on the generator's own output."""
    G = one(nm.degree_sequence("poisson", 3000, 10, seed=1), nm.Clustered(target=0.1))
    rows = nm.compare(G, metrics=["transitivity", "sv_transitivity"], n=12, seed=2).summary
    assert abs(rows["z"][0]) < 4 and abs(rows["deviation"][1]) < 2e-5


def test_evolve_gives_the_first_graph_of_the_ensemble():
    assert naive.edge_set(nm.evolve(LESMIS, seed=1)[0]) == naive.edge_set(one(LESMIS, "clustered"))


def test_clustering_is_added_without_a_shuffle():
    G = nx.random_regular_graph(4, 200, seed=1)
    H, path = nm.evolve(G, nm.Clustered(target=0.1, shuffle=False), seed=1)
    assert path["value"][0] == pytest.approx(naive.measure(G, "sv_transitivity"))
    assert 0 < len(naive.edge_set(H) - naive.edge_set(G)) <= 2 * path["moves"].iloc[-1] < 100


def test_upward_only_cannot_come_down_and_says_so():
    with pytest.warns(nm.NullModelsWarning, match="Target missed"):
        H, path = nm.evolve(LESMIS, nm.Clustered(target=0.05, upward_only=True), seed=1)
    assert len(path) == 1 and not H.graph["target_met"]


@pytest.mark.slow
def test_an_unreachable_target_gives_the_closest_graph():
    with pytest.warns(nm.NullModelsWarning, match="Target missed"):
        H, path = nm.evolve([3] * 8, nm.Clustered(target=1), seed=1)
    best = max(naive.measure(G, "triangles") for G in cubic_graphs())
    assert naive.measure(H, "triangles") == best == path["triangles"].iloc[-1] and H.graph["annealed"]
    assert naive.measure(one([3] * 8, nm.Clustered(target=1), disconnected=True), "transitivity") == 1


def cubic_graphs():
    """Enough random ones to meet all five connected cubic graphs on eight nodes."""
    return [G for seed in range(400) if nx.is_connected(G := nx.random_regular_graph(3, 8, seed=seed))]


AWKWARD = {
    "edge": nx.path_graph(2),
    "triangle": nx.complete_graph(3),
    "star": nx.star_graph(300),
    "complete": nx.complete_graph(30),
    "tree": nx.random_labeled_tree(2000, seed=1),
    "path": nx.path_graph(1000),
    "ring": nx.cycle_graph(2000),
    "bipartite": nx.davis_southern_women_graph(),
}


@pytest.mark.slow
@pytest.mark.parametrize("G", AWKWARD.values(), ids=AWKWARD)
def test_awkward_graphs_get_a_right_answer(G):
    nulls = ["clustered", "degree", "clustered-uniform", "density"]
    result = nm.compare(G, nulls, n=3, seed=1, n_jobs=1)
    assert (result.diagnostics["missed"] == 0).all()
    H = one(G, "clustered")
    assert dict(H.degree) == dict(G.degree) and nx.is_connected(H)
    assert sum(nx.triangles(H).values()) == sum(nx.triangles(G).values())


def test_density_keeps_nodes_and_edges_only():
    H = one(LESMIS, "density")
    assert set(H) == set(LESMIS) and H.number_of_edges() == 254 and dict(H.degree) != dict(LESMIS.degree)


def test_degrees_may_come_with_labels():
    for degrees in (LESMIS.degree, dict(LESMIS.degree)):
        assert dict(one(degrees, "degree").degree) == dict(LESMIS.degree)
    assert [d for _, d in one(np.array([1, 3, 2, 2]), "degree").degree] == [1, 3, 2, 2]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: nm.ensemble([2, 2, 2]), "Give a target"),
        (lambda: nm.ensemble([2, 2, 2], "joint-degree"), "Give it a network"),
        (lambda: nm.ensemble(LESMIS, "clusterd"), "Did you mean 'clustered'"),
        (lambda: nm.ensemble(LESMIS, target=0.5), r"Clustered\(target=0.5\)"),
        (lambda: nm.ensemble(nx.empty_graph(3)), "no edges"),
        (lambda: nm.evolve(LESMIS, "degree"), "trajectory"),
        (lambda: nm.Clustered(target=1.5), "from 0 to 1"),
        (lambda: nm.Clustered(target=float("nan")), "from 0 to 1"),
        (lambda: nm.Clustered(shuffle=False), "Give a target"),
        (lambda: nm.Clustered(tolerance=0), "above 0"),
        (lambda: nm.Degree(walk_length=0), "above 0"),
    ],
)
def test_bad_requests_are_refused_at_the_call(call, message):
    with pytest.raises(nm.InputError, match=message):
        call()
