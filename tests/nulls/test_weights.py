"""What the nulls for counts and amounts keep, refuse and say."""

import math

import networkx as nx
import numpy as np
import pytest
from scipy.stats import chi2_contingency

import nullmodels as nm
from benchmarks.calibration import weights as calibration
from benchmarks.calibration.wiring import highest_rate
from benchmarks.synthetic import field_data as field
from nullmodels.kernels import slices
from nullmodels.kernels.measures.levels import residuals
from tests.metrics.graphs import incidence, inner, one_mode, two_mode

KINDS = ["web", "undirected", "directed"]


def made(kind, noise=field.clumped, nodes=20, events=10, **more):
    return field.network(np.random.default_rng(1), kind, noise, nodes, events, **more)


def sums(G, of=float):
    """At each end of each node."""
    found = {}
    for u, v, weight in G.edges(data="weight"):
        for end in (u, False), (v, G.is_directed()):
            found[end] = found.get(end, 0) + of(weight)
    return found


def weights(G):
    return [weight for *_, weight in G.edges(data="weight")]


def graphs(G, null, n=3, **options):
    return list(nm.ensemble(G, null, n=n, seed=1, keep="all", **options))


@pytest.mark.slow
@pytest.mark.parametrize("events", [3, 1e8])
@pytest.mark.parametrize("kind", KINDS)
def test_the_nulls_for_counts_keep_what_they_say_at_any_total(kind, events):
    G = made(kind, nodes=12, events=events)
    G = G if kind == "web" else G.subgraph(max(nx.connected_components(G.to_undirected()), key=len))
    for null in (nm.Totals(walk_length=30), nm.Totals(ties=True, walk_length=30), nm.Concentration(walk_length=60)):
        drawn = graphs(G, null)
        assert any(sorted(H.edges(data="weight")) != sorted(drawn[0].edges(data="weight")) for H in drawn)
        for H in drawn:
            assert sums(H) == sums(G) and not nx.number_of_selfloops(H)
            assert all(G.nodes[u] != G.nodes[v] for u, v in H.edges) if kind == "web" else nx.is_connected(nx.Graph(H))
            assert H.size() == G.size() or null == nm.Totals(walk_length=30)
        if null.name == "concentration":
            own, *others = (math.fsum(math.lgamma(w + 1) for w in weights(each)) for each in (G, *drawn))
            assert others == pytest.approx([own] * 3, abs=max(1, 0.001 * own))


@pytest.mark.parametrize("events", [1e5, 1e10])
def test_totals_brings_the_largest_counts_to_independence(events):
    tables = [incidence(H) for H in graphs(made("web", field.lognormal_counts, events=events), "totals", 20)]
    fits = [chi2_contingency(table) for table in tables]
    assert np.mean([fit.statistic for fit in fits]) == pytest.approx(fits[0].dof, rel=0.15)


def test_h2_of_whole_numbers_is_not_set_against_that_of_fractions():
    with pytest.raises(nm.InputError, match="other bounds"):
        nm.compare(made("web"), "gravity", metrics=["h2"], keep="all")


def test_no_graph_depends_on_where_the_kernels_return_to_python(monkeypatch):
    def drawn():
        nulls = nm.Concentration(clumps=True, walk_length=20), nm.Gravity()
        return [list(graphs(made("directed", nodes=10), null, 1)[0].edges(data="weight")) for null in nulls]

    whole = drawn()
    monkeypatch.setattr(slices, "SLICE", 500)
    assert drawn() == whole


def test_residuals_are_those_of_least_squares():
    for G in [*one_mode(False), *one_mode(True), *two_mode(), nx.path_graph(60), nx.cycle_graph(61)]:
        graph = inner(G)
        ends, values = graph.tie_ends(), np.random.default_rng(1).normal(5, 1, graph.n_ties)
        design = sum(np.eye(2 * graph.n_nodes)[each] for each in ends)
        assert residuals(*ends, values) == pytest.approx(values - design @ np.linalg.lstsq(design, values)[0], abs=1e-8)


@pytest.mark.parametrize("kind", KINDS)
def test_gravity_keeps_the_ties_the_levels_and_the_size_of_the_noise(kind):
    G = made(kind, field.exponential, degree=8)
    for H in graphs(G, "gravity", disconnected=True):
        assert nx.utils.edges_equal(H.edges, G.edges) and sums(H) != pytest.approx(sums(G), rel=0.01)
        assert sums(H, math.log) == pytest.approx(sums(G, math.log), abs=1e-7)
        assert np.var(np.log(weights(H))) == pytest.approx(np.var(np.log(weights(G))))


def test_gravity_has_nothing_to_shuffle_on_a_tree_and_survives_any_range_of_weights():
    tree, wild = nx.path_graph(6), nx.complete_graph(6)
    for G in tree, wild:
        nx.set_edge_attributes(G, {(u, v): 10.0 ** (120 * (u * v % 6) - 300) for u, v in G.edges}, "weight")
    verdicts = nm.explain({"tree": tree, "wild": wild}, metrics=["weighted_efficiency"], n=19, seed=1).verdicts
    assert ["no other graph" in text for text in verdicts["text"]] == [True, False]


@pytest.mark.parametrize("null", ["totals", "gravity"])
def test_null_graphs_are_measured_in_the_unit_of_the_observed_one(null):
    G, options = made("undirected"), {"n": 3, "seed": 1, "keep": "all", "disconnected": True}
    result = nm.compare(G, null, metrics=["weighted_clustering", "weighted_path_length"], **options)
    assert result.summary["observed"][0] == pytest.approx(nx.average_clustering(G, weight="weight"))
    for H, row in zip(nm.ensemble(G, null, **options), result.samples.itertuples(), strict=True):
        unit = max(weights(G))
        length = nx.average_shortest_path_length(H, lambda u, v, tie, unit=unit: unit / tie["weight"])
        assert row.weighted_path_length == pytest.approx(length)
        assert row.weighted_clustering == pytest.approx(
            nx.average_clustering(H, weight="weight") * max(weights(H)) / unit
        )
    assert max(weights(H)) != unit


@pytest.mark.parametrize("null", ["totals", "concentration"])
@pytest.mark.parametrize(
    ("weight", "options", "words"),
    [
        (0.5, {}, "include fractions, such as 0.5. Give the numbers of events"),
        (2, {"weight_type": "amounts"}, "were not read as counts. Set weight_type"),
        (1e15, {}, "add up to more than"),
    ],
)
def test_a_null_for_counts_refuses_other_weights_and_names_the_remedy(null, weight, options, words):
    with pytest.raises(nm.InputError, match=f"{words}.*--null gravity"):
        nm.compare([(0, 1, weight), (1, 2, 3), (2, 3, 1)], null, keep="weights", **options)


def test_totals_is_not_let_spread_a_large_sparse_network_over_all_pairs():
    G = nx.cycle_graph(4000)
    nx.set_edge_attributes(G, 10**6, "weight")
    with pytest.raises(nm.InputError, match=r"7,998,000 ties.*--ties"):
        nm.compare(G, "totals", keep="weights")


def test_a_complete_table_mixes_though_no_tie_comes_or_goes():
    result = nm.compare(made("undirected", field.independent, 8, 1e5), "totals", n=19, seed=1, keep="all")
    assert result.diagnostics["mixing"].tolist() == ["mixed"] and 0.9 < result.diagnostics["edges_kept"][0] < 1


@pytest.mark.parametrize(
    ("null", "noise", "code"),
    [
        ("weights", field.lognormal, "uneven totals"),
        ("weights", field.ratings, None),
        ("gravity", field.independent, "small counts"),
        ("gravity", field.lognormal, None),
    ],
)
def test_a_null_warns_of_weights_that_would_reject_it_by_themselves(null, noise, code):
    [run] = nm.compare(made("undirected", noise), null, n=2, seed=1, keep="all")._results.runs
    assert [each.code for each in run.warnings] == [code] * bool(code)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("family", "true", "false"),
    [
        (calibration.VISITS, "totals", "weights"),
        (calibration.CLUMPED_VISITS, "concentration", "totals"),
        (calibration.AMOUNTS[0], "gravity", "weights"),
    ],
    ids=["independent", "clumped", "log-normal"],
)
def test_explain_seldom_rejects_data_with_no_structure_by_the_null_that_fits(family, true, false):
    result = calibration.explained(family, 8, n=19)
    assert calibration.rejected(result, true) <= highest_rate(8, 0.05, 0.999) < calibration.rejected(result, false)


@pytest.mark.slow
def test_planted_modules_come_out_higher_where_shuffled_weights_say_lower():
    result = calibration.explained(calibration.VISITS._replace(modules=calibration.PLANTED), 4)
    assert set(result.verdicts.query("metric == 'weighted_modularity'")["side"]) == {"higher"}
    assert result.summary.query("null == 'weights'")["z"].median() < 0
