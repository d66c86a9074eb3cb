"""The nulls for weights, directions, sides and attributes, as a user meets them."""

from collections import Counter

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from typer.testing import CliRunner

import nullmodels as nm
from nullmodels.cli import app
from tests.metrics.graphs import weighed


def arcs():
    G = weighed(nx.gnp_random_graph(14, 0.25, seed=2, directed=True), 1)
    nx.set_node_attributes(G, {node: "abc"[node % 3] for node in G}, "group")
    return G


def web():
    return weighed(nx.bipartite.random_graph(6, 9, 0.4, seed=1), 1)


def weights(G):
    return sorted(weight for *_, weight in G.edges(data="weight"))


def degrees(G):
    return (dict(G.in_degree), dict(G.out_degree)) if G.is_directed() else dict(G.degree)


def strengths(G):
    views = (G.in_degree, G.out_degree) if G.is_directed() else (G.degree,)
    return np.array([view(node, "weight") for view in views for node in sorted(G)])


@pytest.mark.parametrize("null", ["density", "degree", "strength", "weights"])
@pytest.mark.parametrize("make", [arcs, web, nx.karate_club_graph])
def test_null_graphs_carry_all_that_was_kept(make, null):
    G = make()
    for H in nm.ensemble(G, null, n=2, seed=1, keep="all"):
        assert H.is_directed() == G.is_directed() and weights(H) == weights(G)
        assert dict(H.nodes(data=True)) == dict(G.nodes(data=True))
        assert null == "density" or degrees(H) == degrees(G)
        assert all(G.has_edge(*edge) for edge in H.edges) == (null == "weights")
        assert make is not web or all(H.nodes[u]["bipartite"] != H.nodes[v]["bipartite"] for u, v in H.edges)


@pytest.mark.parametrize("directed", [False, True])
def test_strength_comes_near_each_strength_and_says_how_near(directed):
    G = weighed(nx.gnp_random_graph(30, 0.4, seed=1, directed=directed), 1)
    (H,), (dealt,) = (nm.ensemble(G, null, n=1, seed=1, keep="all") for null in ("strength", "degree"))
    errors = np.abs(strengths(H) - strengths(G))
    assert H.graph["worst_strength_error"] == pytest.approx((errors / strengths(G)).max())
    assert H.graph["total_strength_error"] == pytest.approx(errors.sum() / strengths(G).sum())
    assert errors.sum() < np.abs(strengths(dealt) - strengths(G)).sum() / 10


@pytest.mark.parametrize("scale", [1e-300, 1e300])
def test_strength_does_not_depend_on_the_unit(scale):
    G = weighed(nx.complete_graph(12), 1)
    nx.set_edge_attributes(G, {edge: scale * G.edges[edge]["weight"] for edge in G.edges}, "weight")
    assert next(nm.ensemble(G, "strength", n=1, seed=1, keep="all")).graph["total_strength_error"] < 0.02


def test_a_poor_match_of_strengths_is_told():
    G = nx.random_regular_graph(3, 30, seed=1)
    nx.set_edge_attributes(G, {edge: 2.0**k for k, edge in enumerate(G.edges)}, "weight")
    with pytest.warns(nm.NullModelsWarning, match="matched poorly"):
        notes = " ".join(nm.compare(G, "strength", keep="all", metrics="weighted_efficiency", n=5, seed=1).notes)
    assert "worst node's strength was off" in notes and "relative to its generator" in notes


def test_what_a_permutation_cannot_change_is_not_tested():
    metrics = ["modularity_compiled", "weighted_clustering", "assortativity=club", "weighted_assortativity=club"]
    nulls = ["weights", "labels", nm.Labels(within="club")]
    summary = nm.compare("karate", nulls, keep="all", metrics=metrics, n=5, seed=1).summary
    assert summary["p"].notna().tolist() == [0, 1, 0, 1] + [0, 0, 1, 1] + [0] * 4
    held = summary[summary["p"].isna()]
    assert np.allclose(held["mean"], held["observed"], rtol=1e-12, atol=0)


@pytest.mark.parametrize(
    ("null", "keep", "message"),
    [
        ("weights", "none", "needs weights"),
        ("strength", "none", "needs weights"),
        ("reciprocity", "all", "needs directions"),
        ("labels", "weights", "table of nodes"),
        (nm.Labels(within="clubs"), "all", "node attribute.*club"),
    ],
)
def test_a_null_that_does_not_fit_is_refused(null, keep, message):
    with pytest.raises(nm.InputError, match=message):
        nm.compare("karate", null, keep=keep)


@pytest.mark.parametrize(
    ("G", "sole"),
    [
        (nx.DiGraph([(0, 1), (0, 2), (1, 2)]), ["degree", "reciprocity"]),
        (nx.DiGraph([(0, 1), (1, 0), (1, 2), (2, 1)]), ["degree", "reciprocity"]),
        (nx.complete_bipartite_graph(1, 4), ["density", "degree"]),
        (nx.cycle_graph(3, nx.DiGraph), []),
    ],
)
def test_explain_draws_nothing_where_there_is_no_other_graph(G, sole):
    drawn = Counter(nm.explain(G, n=3, seed=1, n_jobs=1).samples.query("replicate >= 0")["null"])
    assert len(drawn) == 2 - len(sole) and not drawn.keys() & set(sole)


STUDY = """
seed = 1
n = {n}
keep = "all"
networks = ["arcs.graphml"]
nulls = ["density", "degree", "reciprocity", "strength", "weights", {{ name = "labels", within = "half" }}]
metrics = ["triads[030T]", "weighted_clustering", "assortativity=group"]
"""


@pytest.mark.slow
def test_a_study_of_every_null_is_stored_and_resumed(tmp_path, monkeypatch):
    G = arcs()
    nx.set_node_attributes(G, {node: node % 2 for node in G}, "half")
    nx.write_graphml(G, tmp_path / "arcs.graphml")
    monkeypatch.chdir(tmp_path)
    for n in (2, 4):
        (tmp_path / "study.toml").write_text(STUDY.format(n=n))
        done = CliRunner().invoke(app, ["run", "study.toml", "--jobs", "1"], catch_exceptions=False)
    assert done.exit_code == 0 and "Reusing 12 stored replicates of 24" in done.output
    nulls = ["density", "degree", "reciprocity", "strength", "weights", nm.Labels(within="half")]
    metrics = ["triads[030T]", "weighted_clustering", "assortativity=group"]
    afresh = nm.compare("arcs.graphml", nulls, keep="all", metrics=metrics, n=4, seed=1, n_jobs=1)
    pd.testing.assert_frame_equal(nm.load("study-results").samples, afresh.samples)
    assert nm.load("study-results").notes == afresh.notes


def test_two_mode_results_are_stored_and_its_graphs_written(tmp_path):
    nx.write_graphml(web(), tmp_path / "web.graphml")
    result = nm.explain(tmp_path / "web.graphml", n=4, seed=1, n_jobs=1)
    result.save(tmp_path / "results")
    pd.testing.assert_frame_equal(nm.load(tmp_path / "results").summary, result.summary)
    line = ["generate", str(tmp_path / "web.graphml"), "--keep", "all", "--null", "degree", "-n", "1", "--seed", "1"]
    assert CliRunner().invoke(app, [*line, "--out", str(tmp_path / "graphs"), "--write-as", "graphml"]).exit_code == 0
    (H,) = nm.ensemble(tmp_path / "web.graphml", "degree", n=1, seed=1, keep="all")
    assert nx.utils.edges_equal(
        nx.read_graphml(tmp_path / "graphs/graph-0.graphml").edges(data=True), H.edges(data=True)
    )
