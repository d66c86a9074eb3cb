"""The option weight_type, and what the weights seem to be without it."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import nullmodels as nm
from nullmodels.io import ReadOptions
from nullmodels.loading import load_network
from nullmodels.study.planning.studyfile import read_study

ROADS = [("a", "b", 2), ("b", "c", 4), ("c", "d", 10), ("b", "a", 6), ("a", "d", np.inf)]


def weights(G):
    return {"".join(sorted(map(str, pair))): weight for *pair, weight in G.edges(data="weight")}


def test_distances_are_averaged_and_inverted():
    G = nm.read_network(ROADS, keep="weights", weight_type="distances")
    assert weights(G) == {"ab": 1 / 4, "bc": 1 / 4, "cd": 1 / 10}
    assert "as 1/distance" in G.graph["notes"] and "1 infinite distance as no tie" in G.graph["notes"]
    assert weights(nm.read_network(ROADS, keep="weights", weight_type="distances", repeats="min"))["ab"] == 1 / 2


def test_an_empty_cell_is_no_distance_of_zero():
    matrix = np.array([[0, 2, 0], [4, 0, 5], [8, 0, 0]])
    with pytest.warns(nm.NullModelsWarning, match="3 pairs with an empty cell or a 0 as no tie"):
        nm.read_network(np.pad(matrix, (0, 1)), keep="weights", weight_type="distances")
    assert weights(nm.read_network(matrix, keep="weights", weight_type="distances")) == {
        "01": 1 / 3,
        "12": 1 / 5,
        "02": 1 / 8,
    }


@pytest.mark.parametrize("keep", ["weights", "none"])
@pytest.mark.parametrize("cut", [{"threshold": 10}, {"density": 1 / 3}])
def test_a_cut_keeps_the_nearest(cut, keep):
    G = nm.read_network(ROADS, keep=keep, weight_type="distances", **cut)
    assert weights(G) == dict.fromkeys(["ab", "bc"], 1 / 4 if keep == "weights" else None)


@pytest.mark.parametrize(
    ("rows", "options", "words"),
    [
        ([("a", "b", 0), *ROADS], {"weight_type": "distances"}, "0 or less, first between 'a' and 'b'"),
        ([("a", "b"), ("a", "b")], {"weight_type": "distances"}, "no weights to take as distances"),
        ([("a", "b", 1.5)], {"weight_type": "counts"}, "a fraction.*--weight-type amounts"),
        ([("a", "b", 1e13)], {"weight_type": "counts"}, "too many to count"),
        (ROADS, {"weight_type": "distance"}, "Did you mean 'distances'"),
        (ROADS, {"weight_type": "counts", "keep": "none"}, "Add --keep weights"),
    ],
)
def test_weights_that_are_not_of_their_type_are_refused(rows, options, words):
    with pytest.raises(nm.InputError, match=words):
        nm.read_network(rows, **({"keep": "all"} | options))


def test_a_column_named_as_a_distance_is_warned_of_unless_its_type_is_given(recwarn):
    table = pd.DataFrame(ROADS[:3], columns=["id1", "id2", "distance_m"])
    for options in ({"weight_type": "amounts"}, {"weight_type": "distances"}):
        nm.read_network(table, keep="all", **options)
    assert not recwarn
    with pytest.warns(nm.NullModelsWarning, match="'distance_m' was taken as a strong tie.*weight_type"):
        nm.read_network(table, keep="all")


def correlations(samples=12):
    return np.corrcoef(np.random.default_rng(1).normal(size=(30, samples)))


def shared_groups():
    groups = (np.random.default_rng(1).random((80, 25)) < 0.15).astype(int)
    return groups.T @ groups


def simple_ratios():
    both = shared_groups()
    return both / (np.add.outer(both.diagonal(), both.diagonal()) - both)


def hollow(matrix):
    return matrix - np.diag(matrix.diagonal())


def amounts(draw):
    upper = np.triu(draw(np.random.default_rng(1), (30, 30)), 1).astype(float)
    return (upper + upper.T) / upper.max()


def listed(matrix, name):
    return nx.to_pandas_edgelist(nx.from_numpy_array(hollow(matrix))).rename(columns={"weight": name})


UNIFORM = amounts(lambda rng, shape: rng.random(shape))


@pytest.mark.parametrize(
    ("network", "seem"),
    [
        (correlations(), "correlations"),
        (hollow(correlations()).round(2), "correlations"),
        (hollow(correlations(6) ** 2).round(3), "indices"),
        (listed(UNIFORM, "pearson_r"), "correlations"),
        (simple_ratios().round(2), "indices"),
        (hollow(simple_ratios()), "indices"),
        (hollow(simple_ratios()).round(4), "indices"),
        (hollow(simple_ratios()).round(2), "indices"),
        (listed(100 * UNIFORM, "HWI"), "indices"),
        (np.arctanh(hollow(correlations(5))), "correlations"),
        (shared_groups(), "projection"),
        (shared_groups() + 99 * np.eye(25), ""),
        (amounts(lambda rng, shape: rng.lognormal(0, 1, shape)).round(2), ""),
        (listed(UNIFORM, "weight"), ""),
        (UNIFORM.round(2), ""),
        (UNIFORM.round(3), ""),
        (UNIFORM / 100, ""),
        (amounts(lambda rng, shape: rng.lognormal(0, 2, shape)), ""),
        (amounts(lambda rng, shape: rng.integers(0, 120, shape)), ""),
        (amounts(lambda rng, shape: 1 / rng.integers(1, 200, shape)), ""),
    ],
)
def test_what_weights_seem_is_known_after_a_cut_has_dropped_them(network, seem):
    assert load_network(network, ReadOptions(threshold=0)).weights_seem == seem


def test_distances_are_not_inverted_twice_and_a_type_clears_the_doubt():
    with pytest.raises(nm.InputError, match="inverted when it was read"):
        nm.explain(nm.read_network(ROADS, keep="weights", weight_type="distances"), weight_type="distances")
    G = nm.read_network(listed(UNIFORM, "cost"), keep="weights")
    seem = [load_network(G, ReadOptions(keep="all", weight_type=each)).weights_seem for each in (None, "amounts")]
    assert seem == ["distances", ""]


def test_a_study_gives_its_type_to_the_networks_that_keep_weights(tmp_path):
    study = tmp_path / "study.toml"
    study.write_text('keep = "all"\nweight_type = "amounts"\nnetworks = ["karate", { path = "lesmis", keep = "none" }]')
    file = read_study(study)
    plan = file.plan(file.specification)
    assert [each.network.graph.weight_type for each in plan.networks.values()] == ["amounts", ""]


def test_a_graph_that_was_read_remembers_its_weights():
    assert load_network(nm.read_network(correlations(), threshold=0.5)).weights_seem == "correlations"
    G = nm.read_network("karate", keep="weights", weight_type="amounts")
    assert not load_network(G, ReadOptions(keep="weights")).graph.has_counts
    assert load_network(G, ReadOptions(keep="weights", weight_type="counts")).graph.has_counts
