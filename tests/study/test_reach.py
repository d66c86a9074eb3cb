"""A test that could not have rejected explains nothing."""

from collections import Counter

import networkx as nx
import pytest

import nullmodels as nm
from tests.report import made

QUICK = {"n": 99, "seed": 1, "n_jobs": 1}


def verdicts(result):
    return dict(zip(result.verdicts["metric"], result.verdicts["verdict"], strict=True))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("G", "explained"),
    [
        (nx.barbell_graph(6, 0), ["diameter"]),  # by the degrees, whose graphs are no copies
        (nx.cycle_graph(13), []),
        (nx.wheel_graph(6), []),
        (nx.cycle_graph(5, nx.DiGraph), ["reciprocity"]),  # by construction
    ],
)
def test_null_graphs_that_are_copies_of_the_network_explain_nothing(G, explained):
    result = nm.explain(G, **QUICK)
    assert [name for name, verdict in verdicts(result).items() if verdict == "explained"] == explained
    assert "too alike" in " ".join(result.verdicts["text"])


@pytest.mark.parametrize("null", ["degree", "density", "clustered"])
def test_a_value_that_all_of_many_different_graphs_share_is_explained(null):
    result = nm.compare(nx.gnp_random_graph(20, 0.7, seed=1), null, metrics=["diameter"], **QUICK)
    assert result.summary["sd"].tolist() == [0] and verdicts(result) == {"diameter": "explained"}


def test_a_regular_graph_is_tested_though_its_curves_say_little():
    result = nm.compare(nx.random_regular_graph(3, 40, seed=1), "degree", metrics=["mean_path_length"], **QUICK)
    assert verdicts(result) == {"mean_path_length": "explained"}


def test_a_function_that_the_null_does_not_touch_is_not_explained_by_it():
    metrics = {"size": nx.number_of_edges, "assortativity=club": "assortativity=club"}
    result = nm.compare("karate", "labels", keep="attributes", metrics=metrics, **QUICK)
    assert verdicts(result) == {"size": "unknown", "assortativity=club": "unexplained"}


@pytest.mark.parametrize(("n", "verdict"), [(999, "unknown"), (39, "explained")])
def test_a_count_above_every_null_graph_is_explained_only_if_null_graphs_often_have_such_a_value(n, verdict):
    spread = made.degree(made.SAME, n=n).tests[0].sample.values
    means = {f"triads[{k}]": spread[k:] + spread[:k] for k in range(12)}
    run = made.run("degree", {**means, "triads[030C]": [9.0] * n}, n=n)
    for test in run.tests:
        test.p_adjusted, test.band = 0.5, None
    [row] = made.result(run).verdicts.itertuples()
    assert row.verdict == verdict and ("030C is above all 999" in row.text) == (n == 999)


def clique_sizes(G):
    return Counter(map(len, nx.find_cliques(G)))


def test_a_key_that_a_counter_lacks_counts_as_zero_in_every_graph():
    G = nx.ring_of_cliques(6, 6)
    result = nm.compare(G, "degree", metrics=[clique_sizes], correction="max-z", **QUICK)
    rows = result.summary.set_index("metric")
    assert rows.loc["clique_sizes[6]", ["observed", "mean", "p_adjusted"]].tolist() == [6, 0, 0.01]
    assert rows.loc["clique_sizes[3]", "observed"] == 0 < rows.loc["clique_sizes[3]", "low"]
    assert (rows["n"] == 99).all()


def test_a_key_of_another_mapping_that_no_null_graph_has_is_named():
    G = nx.gnm_random_graph(20, 50, seed=1)

    def marks(H):
        return {"r": nx.degree_assortativity_coefficient(H)} | (
            {"own": 1} if nx.utils.edges_equal(G.edges, H.edges) else {}
        )

    [row] = nm.compare(G, "degree", metrics=[marks], n=39, seed=1, n_jobs=1).verdicts.itertuples()
    assert row.verdict == "unknown" and "a value for own" in row.text


@pytest.mark.parametrize(("name", "remedy"), [(str, "numeric_assortativity=id"), (hex, "merge them")])
@pytest.mark.parametrize("null", ["labels", "degree"])
def test_an_attribute_with_a_category_for_each_node_is_named_as_the_cause(null, name, remedy):
    G = nx.karate_club_graph()
    nx.set_node_attributes(G, {node: name(node) for node in G}, "id")
    result = nm.compare(G, null, keep="attributes", metrics=["nominal_assortativity=id"], n=19, seed=1, n_jobs=1)
    [row] = result.verdicts.itertuples()
    assert row.verdict == "untested" and "alone in its category of id" in row.text and remedy in row.text
    assert "keeps less" not in " ".join(result.notes)


@pytest.mark.parametrize("null", ["degree", "joint-degree"])
def test_trees_differ_in_their_paths_and_cannot_in_their_triangles(null):
    metrics = ["transitivity", "mean_path_length", nx.number_of_edges]
    result = nm.compare(nx.random_labeled_tree(20, seed=1), null, metrics=metrics, correction="max-z", **QUICK)
    assert ["too alike" in text for text in result.verdicts["text"]] == [True, False, True]
