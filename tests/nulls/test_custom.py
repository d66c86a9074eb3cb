"""A generator of the user's as a null."""

import random
from functools import partial

import networkx as nx
import pandas as pd
import pytest

import nullmodels as nm
from tests.report.made import words


def ring(G, rng, p=0.2):
    return nx.connected_watts_strogatz_graph(len(G), 4, p, seed=rng)


def compared(*nulls, network="florentine", **options):
    return nm.compare(network, list(nulls), **{"metrics": ["transitivity"], "n": 19, "seed": 1, "n_jobs": 1, **options})


def test_the_graphs_that_it_makes_are_measured_and_p_is_relative_to_it():
    result = compared(nm.Custom(ring), "degree", correction="max-z")
    made = list(nm.ensemble("florentine", nm.Custom(ring), n=19, seed=1))
    assert result.samples["transitivity"][:19].tolist() == pytest.approx([*map(nx.transitivity, made)])
    assert "Medici" in made[0] and made[0].number_of_edges() == 30
    custom, degree = (run.model.contract for run in result._results.runs)
    assert not custom.is_within(degree) and not degree.is_within(custom)
    assert "1.5 times as many ties" in words(result)
    assert "relative to its generator" in words(result) and "same the" not in words(result).lower()


def test_the_global_generators_are_seeded():
    def legacy(G, rng):
        return nx.gnm_random_graph(len(G), 30 + random.randrange(9))

    assert compared(nm.Custom(legacy)).samples.equals(compared(nm.Custom(legacy)).samples)


def test_two_need_names_of_their_own():
    with pytest.raises(nm.InputError, match="label="):
        compared(nm.Custom(ring), nm.Custom(partial(ring, p=1)))
    summary = compared(nm.Custom(ring), nm.Custom(partial(ring, p=1), label="rewired")).summary
    assert summary["null"].tolist() == ["custom", "rewired"] and summary["mean"][0] > summary["mean"][1]


def test_weights_attributes_and_sides_are_taken_from_it():
    def swapped(G, rng):
        G.nodes[0]["club"], G[0][1]["weight"] = "none", 99
        return G

    [graph] = nm.ensemble("karate", nm.Custom(swapped), n=1, keep="all")
    assert (graph.nodes[0]["club"], graph.nodes[1]["club"], graph[0][1]["weight"]) == ("none", "Mr. Hi", 99)
    null = nm.Custom(lambda G, rng: nx.complete_bipartite_graph(18, 14))
    [graph] = nm.ensemble("southern-women", null, n=1, keep="sides")
    assert graph.degree["E1"] == 18


def test_loops_and_repeats_are_counted():
    null = nm.Custom(lambda G, rng: nx.configuration_model([d for _, d in G.degree], seed=int(rng.integers(999))))
    assert any("self-loops and repeated ties were dropped" in note for note in compared(null).notes)


@pytest.mark.parametrize(
    ("function", "options", "said"),
    [
        (lambda G, rng: 1 / 0, {}, "raised ZeroDivisionError"),
        (lambda G: G, {}, "a networkx graph and a NumPy Generator"),
        (lambda G, rng: None, {}, "returned nothing"),
        (lambda G, rng: nx.to_numpy_array(G), {}, "type ndarray"),
        (lambda G, rng: G, {}, "the same graph all 19 times"),
        (lambda G, rng: ring(G, 7), {}, "the same graph all 19 times"),
        (lambda G, rng: G.to_directed(), {}, "returned a directed graph"),
        (lambda G, rng: nx.path_graph(5), {}, "returned 5 nodes"),
        (ring, {"network": "karate", "keep": "weights"}, "weight is missing"),
        (ring, {"network": "southern-women", "keep": "sides", "metrics": ["nodf"]}, "within one side"),
        (None, {}, "needs a function"),
        ("absent:ring", {}, "Cannot load the null"),
    ],
)
def test_mistakes(function, options, said):
    with pytest.raises(nm.InputError, match=said):
        compared(nm.Custom(function), **options)


def setting_club(value):
    def null(G, rng):
        G = nx.double_edge_swap(G, 5, seed=rng)
        G.nodes[0]["club"] = value
        return G

    return nm.Custom(null)


@pytest.mark.parametrize("value", [[1, 2], {"a": 1}, ([1], 2)], ids=repr)
def test_an_attribute_set_to_a_collection_is_refused_only_by_a_metric_that_cannot_read_it(value):
    options = {"network": "karate", "keep": "attributes", "n": 3}
    with pytest.raises(nm.InputError, match="a value of club that is not one number or category"):
        compared(setting_club(value), metrics=["assortativity=club"], **options)
    own = compared(setting_club(value), metrics={"size": lambda G: len(G.nodes[0]["club"])}, **options)
    assert own.samples["size"].tolist() == [len(value)] * 3


def test_an_attribute_set_to_the_missing_value_of_pandas_is_missing():
    options = {"network": "karate", "keep": "attributes", "n": 3, "metrics": ["assortativity=club"]}
    assert compared(setting_club(pd.NA), **options).samples.equals(compared(setting_club(None), **options).samples)
