"""What `explain` picks for each kind of network."""

import networkx as nx
import numpy as np
import pytest

import nullmodels as nm
from benchmarks.synthetic import field_data as field
from nullmodels.graph import Network
from nullmodels.io import ReadOptions
from nullmodels.loading import load_network
from nullmodels.metrics import as_metrics
from nullmodels.settings import Settings
from nullmodels.study.planning.choices import ladder
from tests.metrics.graphs import inner, weighed
from tests.report.made import pdf_text, words

USUAL = ["transitivity", "sv_transitivity", "diameter", "assortativity", "modularity"]
WEIGHTED = ["weighted_clustering", "weighted_efficiency", "weighted_modularity"]
DIRECTED, TWO_MODE = ["reciprocity", "triads", "efficiency", "modularity"], ["nodf", "c_score", "barber_modularity"]


def picked(G, metrics=None):
    rungs, said = ladder(Network("g", inner(G)), metrics and as_metrics(metrics), Settings())
    return {rung.null.name: ([m.name for m in rung.metrics], set(rung.graph.kinds)) for rung in rungs}, said


def for_counts(kinds):
    return dict.fromkeys(["totals", "concentration", "weights"], (WEIGHTED, kinds))


def arcs():
    return nx.gnp_random_graph(12, 0.3, seed=1, directed=True)


def test_a_weighted_network_has_its_wiring_tested_as_if_it_had_no_weights():
    rungs, said = picked(nx.karate_club_graph())
    assert rungs == dict.fromkeys(["degree", "clustered-uniform"], (USUAL, set())) | for_counts({"weights"})
    assert "assortativity=club" in said


def test_a_complete_weighted_network_has_only_its_weights_tested():
    rungs, said = picked(weighed(nx.complete_graph(8)))
    assert rungs == for_counts({"weights"}) and "Every possible tie" in said


def test_directions_and_sides_have_their_own_ladders():
    directed, sides = (DIRECTED, {"directions"}), (TWO_MODE, {"sides"})
    assert picked(arcs())[0] == {"degree": directed, "reciprocity": directed}
    assert picked(weighed(arcs()))[0] == picked(arcs())[0] | for_counts({"directions", "weights"})
    women = nx.davis_southern_women_graph()
    assert picked(women)[0] == {"density": sides, "degree": sides}
    of_counts, of_amounts = (picked(weighed(women, seed))[0] for seed in (0, 1))
    assert of_counts["totals"][0] == of_counts["concentration"][0] == ["weighted_modularity", "h2", "weighted_nodf"]
    assert of_counts["weights"] == of_amounts["gravity"] == (["weighted_modularity"], {"sides", "weights"})


@pytest.mark.parametrize(
    ("weight", "weight_type", "nulls", "taken"),
    [
        (3, None, ["totals", "concentration"], "counts, since they are whole numbers"),
        (2.5, None, ["gravity"], "amounts, since they are not whole numbers"),
        (1e14, None, ["gravity"], "amounts, since they are too large to count"),
        (3, "amounts", ["gravity"], "amounts, and tested"),
        (3, "distances", ["gravity"], "distances, and inverted"),
    ],
)
def test_the_type_of_the_weights_chooses_their_nulls_and_is_told(weight, weight_type, nulls, taken):
    G = nx.karate_club_graph()
    G.edges[0, 1]["weight"] = weight
    graph = load_network(G, ReadOptions(keep="weights", weight_type=weight_type)).graph
    rungs, said = picked(graph, ["weighted_modularity"])
    assert list(rungs) == [*nulls, "weights"] and f"taken as {taken}" in said


def test_equal_weights_and_a_full_web_leave_less_to_test(recwarn):
    G = nx.gnm_random_graph(12, 24, seed=1)
    nx.set_edge_attributes(G, 5, "weight")
    assert nm.explain(G, metrics=WEIGHTED).verdicts["text"].str.startswith("fixed by").all() and not recwarn
    assert picked(weighed(nx.complete_bipartite_graph(3, 4)))[0]["totals"][0] == ["weighted_modularity", "h2"]


def test_totals_is_left_out_where_its_graphs_would_be_far_denser():
    G = nx.cycle_graph(1000)
    nx.set_edge_attributes(G, {(u, v): 10**6 + u for u, v in G.edges}, "weight")
    rungs, said = picked(G, ["weighted_modularity"])
    assert list(rungs) == ["concentration", "weights"] and "left out" in said


@pytest.mark.slow
def test_shuffled_weights_keep_their_rows_and_files_but_have_no_say_and_no_place_in_the_answer(tmp_path):
    web = field.network(np.random.default_rng(1), "web", field.independent, 30, 40)
    result = nm.explain(web, metrics=["weighted_modularity"], n=39, seed=1)
    shuffled = result.summary.set_index("null").loc["weights"]
    assert shuffled["p_adjusted"] <= 0.05 and shuffled["z"] < 0 and shuffled["note"] == "set aside"
    assert result.verdicts[["verdict", "null", "caveat"]].to_numpy().tolist() == [["explained", "totals", ""]]
    result.save(tmp_path)
    first_page = pdf_text(tmp_path).partition("The network and")[0]
    assert all("weight values" not in text and "totals" in text for text in map(words, (result, first_page)))
    assert (tmp_path / "figures/network_weights_weighted_modularity.svg").is_file()


def test_a_named_metric_goes_to_the_null_for_what_it_reads():
    rungs, said = picked(nx.karate_club_graph(), ["weighted_clustering", "weighted_assortativity=club"])
    assert rungs == {
        **dict.fromkeys(["totals", "concentration", "weights"], (["weighted_clustering"], {"weights"})),
        "labels": (["weighted_assortativity=club"], {"weights", "attributes"}),
    }
    assert "wiring" not in said and "--metric" not in said


def test_a_function_gets_all_that_was_kept_and_skips_the_nulls_that_cannot_change_it():
    metrics = {
        "wiring": nx.transitivity,
        "strong": lambda G: G.degree(0, "weight"),
        "alike": lambda G: nx.attribute_assortativity_coefficient(G, "club"),
    }
    rungs, kept = picked(nx.karate_club_graph(), metrics)[0], {"weights", "attributes"}
    assert rungs["degree"] == (list(metrics), kept)
    assert (rungs["totals"], rungs["labels"]) == ((["strong"], kept), (["alike"], kept))


def test_a_network_with_both_sides_and_directions_is_refused():
    G = nx.bipartite.random_graph(5, 6, 0.5, seed=1, directed=True)
    with pytest.raises(nm.InputError, match=r"both directed and two-mode.*Leave directions or sides out"):
        nm.explain(G, keep=["sides", "directions"])
