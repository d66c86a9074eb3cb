"""Metrics of paths from a sample of sources: against networkx, and as `explain` uses and reports them."""

import networkx as nx
import numpy as np
import pytest

import nullmodels as nm
from nullmodels.kernels.graphs.adjacency import out_lists
from nullmodels.kernels.measures.distances import some_nodes
from nullmodels.metrics import METRICS, estimates
from nullmodels.metrics.base import MeasuredGraph
from nullmodels.sampling.tasks import Job
from nullmodels.settings import Settings
from tests.metrics.graphs import inner, matrix, weighed

OF_PATHS = [name for name, metric in METRICS.items() if metric.searches]


@pytest.fixture
def dear(monkeypatch):
    """Every network of more than 64 nodes is sampled."""
    monkeypatch.setattr(estimates, "_DEAR", 0)
    monkeypatch.setattr(estimates, "_SAMPLE", 1e-9)


def afforded(metric, graph, effort):
    return estimates.affordable([metric], graph, effort)[0]


def estimate(name, graph):
    return afforded(METRICS[name], graph, 1).compute(MeasuredGraph(graph), None)


@pytest.mark.parametrize("directed", [False, True])
def test_estimates_are_over_the_paths_from_the_sources(dear, directed):
    G = weighed(nx.gnm_random_graph(300, 500, seed=1, directed=directed))
    graph, largest = inner(G), matrix(G).max()
    sources = [graph.labels[k] for k in some_nodes(out_lists(graph), 64)]
    senders = sum(bool(G[node]) for node in G)
    for names, length in (
        (("mean_path_length", "efficiency"), lambda u, v, tie: 1),
        (("weighted_path_length", "weighted_efficiency"), lambda u, v, tie: largest / tie["weight"]),
    ):
        found = [nx.single_source_dijkstra_path_length(G, source, weight=length) for source in sources]
        d = np.array([each for row in found for each in row.values() if each])
        assert [estimate(name, graph) for name in names] == pytest.approx(
            [d.mean(), (1 / d).sum() * senders / (64 * 300 * 299)]
        )
    closure = nx.transitivity(G.to_undirected())
    assert estimate("small_world", graph) == pytest.approx(closure / estimate("mean_path_length", graph))


def test_where_few_nodes_send_all_of_them_are_sources(dear):
    G = nx.DiGraph([*((k % 6, 6 + k) for k in range(900)), (0, 1), (1, 2)])
    graph = inner(weighed(G))
    for name in OF_PATHS:
        assert estimate(name, graph) == pytest.approx(METRICS[name].compute(MeasuredGraph(graph), None))


def test_a_capped_diameter_is_a_lower_bound_that_is_seldom_short(dear):
    graphs = [inner(nx.gnm_random_graph(2000, 5000, seed=seed, directed=seed % 2)) for seed in range(12)]
    short = [METRICS["diameter"].compute(MeasuredGraph(graph), None) - estimate("diameter", graph) for graph in graphs]
    assert min(short) == 0 and sum(short) <= 2


@pytest.mark.slow
def test_only_the_size_and_the_effort_decide_the_sample():
    graphs = [inner(weighed(nx.gnm_random_graph(n, 3 * n, seed=1))) for n in (3_000, 30_000)]
    metric = METRICS["weighted_efficiency"]
    assert afforded(metric, graphs[0], 1) is metric
    assert [afforded(metric, graphs[1], effort).sources for effort in (0.01, 1, 4, 100)] == [
        64,
        128,
        512,
        0,
    ]
    assert afforded(METRICS["efficiency"], graphs[1], 1).sources == 0


@pytest.mark.slow
def test_explain_says_that_it_estimated_and_compare_does_not_estimate(dear, tmp_path):
    networks = {"small": weighed(nx.karate_club_graph()), "large": weighed(nx.barabasi_albert_graph(100, 2, seed=1))}
    options = {"metrics": OF_PATHS, "n": 3, "keep": "weights", "weight_type": "amounts"}
    with pytest.warns(nm.NullModelsWarning, match="large: .*some of the 100 nodes.* from 64"):
        result = nm.explain(networks, seed=1, **options)
    summary, verdicts = result.summary, result.verdicts
    assert (summary["note"].str.contains("from 64 sources") == (summary["network"] == "large")).all()
    assert (verdicts["caveat"].str.contains("some of the 100 nodes") == (verdicts["network"] == "large")).all()
    for metric, rows in summary[summary["network"] == "large"].groupby("metric"):
        assert set(rows["observed"]) == {estimate(metric, inner(networks["large"]))}
    result.save(tmp_path)
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "For large, Ew was estimated from" in page and "For large, Diam is a lower bound" in page
    rows = [row for path in tmp_path.glob("tables/table2*.md") for row in path.read_text(encoding="utf-8").splitlines()]
    assert {row.split()[1] for row in rows if " estimated" in row} == {"large"}
    assert not nm.compare(networks, "degree", seed=1, **options).summary["note"].str.contains("estimated").any()


def test_exact_replicates_are_not_mixed_with_estimates():
    graph, exact = inner(nx.gnm_random_graph(2_000, 6_000, seed=1)), METRICS["efficiency"]
    metrics = (
        exact,
        afforded(exact, graph, 1),
        *(afforded(exact, graph, e) for e in (1e-3, 1e-4)),
    )
    keys = [Job(graph, nm.Degree(), [metric], Settings(seed=1)).key for metric in metrics]
    assert keys[0] == keys[1] and len(set(keys)) == 3


@pytest.mark.slow
def test_the_test_of_an_estimate_keeps_its_level(dear):
    networks = [nx.gnm_random_graph(200, 700, seed=seed) for seed in range(60)]
    rng = np.random.default_rng(1)
    for G in networks:
        nx.set_edge_attributes(G, {edge: rng.lognormal() for edge in G.edges}, "weight")
    summary = nm.explain(networks, metrics="weighted_efficiency", n=19, seed=1, n_jobs=1).summary
    z = summary["z"][summary["null"] == "weights"]
    assert summary["note"].str.contains("estimated").all() and len(z) == 60
    assert abs(z.mean()) < 0.45 and 0.7 < z.std() < 1.5
