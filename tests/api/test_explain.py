import networkx as nx
import pandas as pd
import pytest

import nullmodels as nm
from nullmodels.api.folders import run_into
from nullmodels.loading import load_network
from nullmodels.metrics import as_metrics
from nullmodels.nulls.walks import lengths
from nullmodels.study.planning.plan import Plan
from nullmodels.study.planning.specification import Specification
from tests import naive
from tests.commands import run


def test_it_is_compare_with_the_choices_made():
    options = {"metrics": ["assortativity", "diameter"], "n": 39, "seed": 2}
    uniform = nm.ClusteredUniform(measure="shared_partners", rho="auto", walk_length="auto")
    compared = nm.compare("florentine", [nm.Degree(walk_length="auto"), uniform], correction="max-z", **options)
    pd.testing.assert_frame_equal(nm.explain("florentine", **options).summary, compared.summary)


@pytest.mark.slow
def test_with_no_options_it_answers():
    result = nm.explain(nx.Graph(nx.karate_club_graph().edges), seed=1)
    rows = result.summary.set_index(["null", "metric"])
    assert set(rows["n"]) == {999} and set(result.diagnostics["mixing"]) == {"mixed"}
    assert rows.loc[("clustered-uniform", "modularity"), "p_adjusted"] <= 0.002
    verdicts = result.verdicts.set_index("metric")[["verdict", "side", "null"]]
    assert verdicts.loc["modularity"].tolist() == ["unexplained", "higher", "clustered-uniform"]
    assert verdicts.loc["diameter"].tolist() == ["explained", "", "degree"]


def test_n_falls_with_size_and_with_the_length_of_the_walks_but_never_under_39():
    small, large = naive.inner(nx.cycle_graph(100)), naive.inner(nx.cycle_graph(10_000))
    assert [lengths.graphs_for(small.n_ties, length) for length in (50, 1000, 10**6)] == [999, 199, 39]
    assert lengths.graphs_for(large.n_ties) == 39


@pytest.mark.parametrize("G", [nx.complete_graph(6), nx.star_graph(7)], ids=["complete", "star"])
def test_where_there_is_no_other_graph_nothing_is_tested(G, tmp_path):
    result = nm.explain(G, seed=1)
    assert result.samples.empty and result.summary["p"].isna().all() and "No other graph" in repr(result)
    assert "Tested" not in repr(result)
    result.save(tmp_path)
    assert repr(nm.load(tmp_path)) == repr(result)


@pytest.mark.slow
def test_the_command_resumes_and_takes_a_study_file(tmp_path):
    (tmp_path / "study.toml").write_text('networks = ["florentine"]\nnulls = ["clustered"]\nseed = 4\n')
    first = run("explain", "study.toml", "-n", 20, "--out", "out", cwd=tmp_path)
    assert "explain makes its own choice of nulls" in first.stderr and "explained by degrees" in first.stdout
    again = run("explain", "florentine", "-n", 39, "--out", "out", cwd=tmp_path)
    assert "Reusing 40 stored replicates of 78" in again.stderr
    pd.testing.assert_frame_equal(nm.load(tmp_path / "out").samples, nm.explain("florentine", n=39, seed=4).samples)


@pytest.mark.slow
def test_a_study_file_and_the_flags_take_its_parts(tmp_path):
    (tmp_path / "study.toml").write_text(
        'networks = ["florentine"]\nseed = 1\ncorrection = "max-z"\nmetrics = ["shared_partners=0.7", "diameter"]\n'
        '[[nulls]]\nname = "clustered-uniform"\nmeasure = "shared_partners"\nrho = 0.7\nwalk_length = "auto"\n'
    )
    flags = "--null clustered-uniform --measure shared_partners --rho 0.7 --walk-length auto --correction max-z"
    flags += " --metric shared_partners=0.7 --metric diameter --seed 1"
    by_flags = run("compare", "florentine", *flags.split()).stdout
    assert by_flags == run("run", "study.toml", cwd=tmp_path).stdout and "held by clustered-uniform" in by_flags


@pytest.mark.slow
def test_many_values_are_tested_together_and_a_planted_one_stands_out():
    G = nx.disjoint_union(nx.random_regular_graph(4, 20, seed=1), nx.random_regular_graph(4, 20, seed=2))
    G.remove_edges_from([(0, a := next(iter(G[0]))), (20, b := next(iter(G[20])))])
    G.add_edges_from([("bridge", u) for u in (0, a, 20, b)])
    rows = nm.explain(G, metrics=["networkx:betweenness_centrality"], n=39, seed=1).summary
    rows = rows[rows["null"] == "degree"].set_index("metric")
    assert len(rows) == 41 and rows["z"].idxmax() == "betweenness_centrality[bridge]"
    bridge = rows.loc["betweenness_centrality[bridge]"]
    assert bridge["p_adjusted"] == 1 / 40 and bridge["ratio"] == pytest.approx(bridge["observed"] / bridge["mean"])


def test_the_n_that_was_drawn_is_stored_and_can_be_raised(tmp_path, monkeypatch):
    def explain(n):
        plan = Plan(Specification.to_explain(as_metrics(["diameter"]), n=n, seed=1, n_jobs=1))
        plan.add(load_network("florentine"))
        return run_into(plan, tmp_path, overwrite=False, tell=print, announce=print).settings.n

    monkeypatch.setattr(lengths, "_CHEAP_ATTEMPTS", 1000)
    assert [explain(None), explain(45), explain(None)] == [39, 45, 45]
