"""What `explain` picks for each kind of network."""

import networkx as nx
import pytest

import nullmodels as nm
from nullmodels.metrics import as_metrics
from nullmodels.study.choices import ladder
from tests.metrics.graphs import inner, weighed

USUAL = ["transitivity", "sv_transitivity", "diameter", "assortativity", "modularity"]
WEIGHTED = ["weighted_clustering", "weighted_efficiency", "weighted_modularity"]
DIRECTED, TWO_MODE = ["reciprocity", "triads", "efficiency", "modularity"], ["nodf", "c_score", "barber_modularity"]


def picked(G, metrics=None):
    rungs, words = ladder(inner(G), metrics and as_metrics(metrics))
    return {rung.null.name: ([m.name for m in rung.metrics], set(rung.graph.kinds)) for rung in rungs}, words


def arcs():
    return nx.gnp_random_graph(12, 0.3, seed=1, directed=True)


def test_a_weighted_network_has_its_wiring_tested_as_if_it_had_no_weights():
    rungs, words = picked(nx.karate_club_graph())
    assert rungs == {"degree": (USUAL, set()), "clustered-uniform": (USUAL, set()), "weights": (WEIGHTED, {"weights"})}
    assert "assortativity=club" in words


def test_a_complete_weighted_network_has_only_its_weights_tested():
    rungs, words = picked(weighed(nx.complete_graph(8)))
    assert rungs == {"weights": (WEIGHTED, {"weights"})} and "Every possible tie" in words


def test_directions_and_sides_have_their_own_ladders():
    directed, sides = (DIRECTED, {"directions"}), (TWO_MODE, {"sides"})
    assert picked(arcs())[0] == {"degree": directed, "reciprocity": directed}
    assert picked(weighed(arcs()))[0] == {**picked(arcs())[0], "weights": (WEIGHTED, {"directions", "weights"})}
    women = nx.davis_southern_women_graph()
    assert picked(women)[0] == {"density": sides, "degree": sides}
    assert picked(weighed(women))[0]["weights"] == (["weighted_modularity"], {"sides", "weights"})


def test_a_named_metric_goes_to_the_null_for_what_it_reads():
    rungs, words = picked(nx.karate_club_graph(), ["weighted_clustering", "weighted_assortativity=club"])
    assert rungs == {
        "weights": (["weighted_clustering"], {"weights"}),
        "labels": (["weighted_assortativity=club"], {"weights", "attributes"}),
    }
    assert "wiring" not in words and "--metric" not in words


def test_a_function_gets_all_that_was_kept_and_skips_the_nulls_that_cannot_change_it():
    metrics = {
        "wiring": nx.transitivity,
        "strong": lambda G: G.degree(0, "weight"),
        "alike": lambda G: nx.attribute_assortativity_coefficient(G, "club"),
    }
    rungs, kept = picked(nx.karate_club_graph(), metrics)[0], {"weights", "attributes"}
    assert rungs["degree"] == (list(metrics), kept)
    assert (rungs["weights"], rungs["labels"]) == ((["strong"], kept), (["alike"], kept))


def test_a_network_with_both_sides_and_directions_is_refused():
    G = nx.bipartite.random_graph(5, 6, 0.5, seed=1, directed=True)
    with pytest.raises(nm.InputError, match=r"both directed and two-mode.*Leave directions or sides out"):
        nm.explain(G, keep=["sides", "directions"])
