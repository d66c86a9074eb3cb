"""Networks on which a test could reach a wrong conclusion."""

import math

import networkx as nx
import pandas as pd
import pytest

import nullmodels as nm
from tests import naive


def hub_and_core():
    """A hub makes one triangle worth very little T."""
    G = nx.disjoint_union(nx.star_graph(600), nx.connected_caveman_graph(40, 4))
    G.add_edge(0, 601)
    return G


def test_what_is_called_held_was_measured_to_be():
    options = {"metrics": ["transitivity", "triangles"], "n": 5, "seed": 1}
    uniform = nm.compare(hub_and_core(), nm.ClusteredUniform(measure="transitivity", walk_length=20), **options)
    assert set(uniform.samples["triangles"]) == {uniform.summary["observed"][1]}
    assert set(uniform.verdicts["verdict"]) == {"explained"}
    loose = nm.compare(hub_and_core(), nm.Clustered(measure="transitivity", tolerance=0.001), **options)
    assert abs(loose.summary["deviation"][1]) > 2 and set(loose.verdicts["verdict"]) == {"unknown"}


@pytest.mark.slow
@pytest.mark.parametrize("kind", [nm.Clustered, nm.ClusteredUniform, nm.JointDegreeClustered])
@pytest.mark.parametrize("rho", [0.5, 0.8])
def test_every_null_that_holds_clustering_can_hold_shared_partners(kind, rho):
    G, null = nx.karate_club_graph(), kind(measure="shared_partners", rho=rho)
    for H in nm.ensemble(G, null, n=3, seed=1):
        assert naive.edge_set(H) != naive.edge_set(G)
        assert abs(naive.shared_partners(H, rho) - naive.shared_partners(G, rho)) < 3 / G.number_of_edges()
    metrics = ["shared_partners", "shared_partners=0.8", "transitivity"]
    tested = nm.compare(G, null, metrics=metrics, n=3, seed=1).summary["p"].notna().tolist()
    assert tested == [rho != 0.5, rho != 0.8, True]


def test_rho_is_refused_for_another_measure():
    with pytest.raises(nm.InputError, match="rho belongs to the measure shared_partners"):
        nm.ClusteredUniform(rho=0.8)


def test_a_ladder_measures_the_same_nodes_under_density():
    G = nx.gnm_random_graph(200, 200, seed=1)
    result = nm.compare(G, ["density", "degree"], metrics=[len, nx.number_connected_components], n=5, seed=1)
    assert (result.summary["deviation"] == 0).all()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("G", "warned"),
    [
        (nx.Graph(nx.davis_southern_women_graph().edges), True),
        (nx.grid_2d_graph(4, 5), True),
        (nx.random_labeled_tree(30, seed=1), False),
        (nx.cycle_graph(8), False),
        (nx.petersen_graph(), False),
    ],
    ids=["women and events", "grid", "tree", "ring", "no triangle, but odd cycles"],
)
def test_a_bipartite_network_is_warned_of(G, warned, tmp_path, recwarn):
    result = nm.compare(G, "degree", n=3, seed=1)
    result.save(tmp_path)
    texts = [repr(result), *map(" ".join, (result.notes, (str(w.message) for w in recwarn)))]
    for text in [*texts, (tmp_path / "report.html").read_text("utf-8")]:
        assert ("(bipartite)" in text) == warned


@pytest.mark.slow
@pytest.mark.parametrize("correction", ["holm", "max-z"])
def test_infinite_values_are_ranked_and_stored(correction, tmp_path):
    def mostly_infinite(G):
        return math.inf if nx.transitivity(G) < 0.25 else nx.transitivity(G)

    def infinite_here(G):
        return -math.inf if nx.degree_assortativity_coefficient(G) < -0.47 else 1.5

    metrics = [mostly_infinite, infinite_here]
    result = nm.compare("karate", "degree", metrics=metrics, n=79, seed=1, correction=correction)
    (first, second), samples = result._results.runs[0].tests, result.samples["mostly_infinite"]
    assert first.n == 79 and (samples == math.inf).mean() > 0.5 and not first.higher
    assert first.p == pytest.approx(2 * (1 + (samples <= first.observed).sum()) / 80)
    assert (second.observed, second.significant, second.higher) == (-math.inf, True, False)
    result.save(tmp_path)
    pd.testing.assert_frame_equal(nm.load(tmp_path).samples, result.samples)
    pd.testing.assert_frame_equal(nm.load(tmp_path).summary, result.summary)


@pytest.mark.slow
def test_null_graphs_that_pack_their_triangles_into_cliques_are_noted_with_the_remedy():
    G = nx.gnm_random_graph(150, 300, seed=1)
    G.add_edges_from(nx.watts_strogatz_graph(150, 6, 0, seed=1).edges)
    notes = {
        measure: " ".join(nm.compare(G, nm.ClusteredUniform(measure=measure), n=3, seed=1).notes)
        for measure in ("triangles", "shared_partners")
    }
    assert "packed their triangles" in notes["triangles"] and "--measure shared_partners" in notes["triangles"]
    assert "packed" not in notes["shared_partners"]


def test_a_metric_that_changes_its_shape_is_refused_by_network():
    def fickle(G):
        return {"a": 1.0} if nx.transitivity(G) < 0.25 else 1.0

    with pytest.raises(nm.InputError, match="karate under degree: The metric fickle gave one number for some"):
        nm.compare("karate", "degree", metrics=[fickle], n=9, seed=1)
