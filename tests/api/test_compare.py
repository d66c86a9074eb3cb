import random
import threading

import igraph
import joblib
import networkx as nx
import numpy as np
import pandas as pd
import pytest

import nullmodels as nm
from nullmodels.nulls import ready_for
from nullmodels.sampling import pool

KARATE = nx.karate_club_graph()


def samples(network=KARATE, null="clustered", **options):
    return nm.compare(network, null, **{"n": 6, "seed": 3, "n_jobs": 1, **options}).samples


def test_the_frames_have_the_fixed_columns():
    result = nm.compare(KARATE, seed=1)
    fixed = "network,null,metric,observed,mean,sd,deviation,z,p,p_adjusted,n"
    assert ",".join(result.summary.columns).startswith(fixed)
    assert (
        ",".join(result.samples.columns)
        == "network,null,replicate,transitivity,sv_transitivity,diameter,assortativity,modularity"
    )
    rows = result.summary.set_index("metric")
    assert rows["mean"].tolist() == pytest.approx(result.samples[rows.index].mean().tolist())
    assert rows["p"].isna().tolist() == [False, True, False, False, False] and len(result.samples) == 25


@pytest.mark.slow
def test_a_seed_gives_the_same_samples_on_threads_and_processes(monkeypatch):
    mine = [lambda G: random.random() + np.random.mtrand.rand(), nx.transitivity]
    options = {
        "null": ready_for(set()),
        "metrics": ["modularity", "outbreak_size=0.3", "spectral_radius", *mine],
    }
    alone = samples(**options)
    with joblib.parallel_config(backend="threading"):
        pd.testing.assert_frame_equal(samples(**options, n_jobs=3), alone, check_exact=True)
    monkeypatch.setattr(pool, "_THREAD_EDGES", 0)
    pd.testing.assert_frame_equal(samples(**options, n_jobs=2), alone, check_exact=True)
    assert alone["lambda"].nunique() == len(alone)


def test_samples_do_not_depend_on_n_or_on_what_else_is_run():
    alone = samples({"k": KARATE}, metrics=["modularity"])
    among = samples({"other": "lesmis", "k": KARATE}, ["degree", "clustered"], n=9).query(
        "network == 'k' and null == 'clustered'"
    )
    assert among["modularity"].tolist()[:6] == alone["modularity"].tolist()
    assert samples(seed=4)["modularity"].tolist() != alone["modularity"].tolist()


def test_the_form_and_order_of_the_input_leave_no_trace(tmp_path):
    edges = [edge[::-1] for edge in KARATE.edges]
    random.Random(1).shuffle(edges)
    (tmp_path / "k.txt").write_text("".join(f"{u} {v}\n" for u, v in edges))
    forms = [nx.Graph(edges), tmp_path / "k.txt", pd.DataFrame(edges), igraph.Graph(edges), nx.to_numpy_array(KARATE)]
    for form in forms:
        pd.testing.assert_frame_equal(samples({"n": form}), samples({"n": KARATE}))


def test_compare_measures_the_graphs_of_ensemble():
    assert samples()["transitivity"].tolist() == pytest.approx(
        [nx.transitivity(H) for H in nm.ensemble(KARATE, n=6, seed=3)]
    )


def test_a_loss_is_warned_of_once_and_kept_in_the_notes(recwarn):
    with pytest.warns(nm.NullModelsWarning, match="Dropped weights"):
        G = nm.read_network(KARATE)
    assert "Dropped weights" in " ".join(nm.compare(G, n=2).notes)
    assert not [each for each in recwarn if each.category is nm.NullModelsWarning]


def test_a_drawn_seed_is_recorded():
    first = nm.compare(KARATE, n=3)
    pd.testing.assert_frame_equal(nm.compare(KARATE, n=3, seed=first.seed).samples, first.samples)


def test_a_function_sees_the_observed_graph_as_it_sees_a_null_graph():
    def weight_then_wreck(G):
        total = G.size(weight="weight")
        G.clear()
        return total

    state = random.getstate()
    summary = nm.compare(KARATE, metrics=[weight_then_wreck, len], n=3, seed=1).summary
    assert summary["observed"].tolist() == summary["mean"].tolist() == [78, 34]
    assert random.getstate() == state and len(KARATE) == 34


def test_a_function_that_cannot_be_pickled_runs_here(monkeypatch):
    monkeypatch.setattr(pool, "_THREAD_EDGES", 0)
    lock = threading.Lock()
    with pytest.warns(nm.NullModelsWarning, match="one core"):
        assert samples(metrics={"held": lambda G: lock.locked()}, n_jobs=2)["held"].tolist() == [0] * 6


def test_what_a_null_fixes_is_shown_and_not_tested():
    def untested(null, metrics):
        summary = nm.compare("lesmis", null, metrics=metrics, n=9, seed=1).summary
        return summary[summary["p"].isna()]["metric"].tolist()

    assert untested("joint-degree-clustered", None) == ["sv_transitivity", "assortativity"]
    assert untested(nm.Clustered(measure="triangles"), None) == ["transitivity"]
    assert untested(nm.Clustered(measure="clustering"), [nx.average_clustering, nx.transitivity]) == [
        "average_clustering"
    ]


def test_r_on_a_regular_graph_stays_undefined():
    result = nm.compare(nx.petersen_graph(), "degree", metrics="assortativity", seed=1)
    assert result.summary[["observed", "z", "p", "p_adjusted"]].isna().all(axis=None)
    assert "same degree" in result.summary["note"][0] and "same degree" in " ".join(repr(result).split())


def test_only_the_largest_component_is_compared_unless_told_otherwise():
    G = nx.disjoint_union_all([KARATE, nx.path_graph(3), nx.empty_graph(1)])
    with pytest.warns(nm.NullModelsWarning, match="leaving out 4 nodes and 2 edges"):
        assert samples(G, metrics=[len])["len"].tolist() == [34] * 6
    whole = nm.compare(G, metrics=[len], n=6, seed=1, disconnected=True)
    assert whole.samples["len"].tolist() == [38] * 6 and whole.diagnostics["disconnected"][0] == 6


def test_corrections_span_the_chosen_family():
    def factor(**options):
        summary = nm.compare(["karate", "lesmis"], "degree", metrics=["modularity"], n=39, seed=1, **options).summary
        return (summary["p_adjusted"] / summary["p"]).tolist()

    assert factor() == factor(family="study", correction="bh") == [1, 1] and factor(family="study") == [2, 2]


def test_a_walk_that_is_too_short_is_found_out():
    with pytest.warns(nm.NullModelsWarning, match="not on which side"):
        short = nm.compare(nx.ring_of_cliques(20, 6), nm.Degree(walk_length=0.05), seed=1)
    assert short.diagnostics["mixing"][0] == "not mixed" and short.diagnostics["edges_kept"][0] > 0.7
    assert nm.compare(nx.ring_of_cliques(20, 6), "degree", seed=1).diagnostics["mixing"][0] == "mixed"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"n": 0}, "n must be"),
        ({"n": 2.5}, "n must be"),
        ({"seed": -1}, "seed must be"),
        ({"n_jobs": 0}, "cannot be 0"),
        ({"correction": "bonferroni"}, "Unknown correction"),
        ({"null": []}, "No null"),
        ({"treshold": 1}, "Did you mean 'threshold'"),
        ({"metrics": [lambda G: 1 / 0]}, "lambda raised ZeroDivisionError"),
        ({"metrics": [nx.center]}, "of numbers, not list"),
    ],
)
def test_bad_arguments_raise_our_error(options, message):
    with pytest.raises(nm.NullModelsError, match=message):
        nm.compare(KARATE, **options)
