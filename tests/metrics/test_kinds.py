"""The metrics of weighted, directed and two-mode graphs, against networkx or their definitions."""

import itertools
import math

import networkx as nx
import numpy as np
import pytest
from scipy.sparse import csr_array
from scipy.stats import entropy

from nullmodels.graph import Graph
from nullmodels.kernels import slices
from nullmodels.kernels.graphs import adjacency
from nullmodels.kernels.measures import overlaps, weighted_paths
from nullmodels.kernels.measures.louvain import louvain
from nullmodels.metrics import DEFAULT_METRICS, METRICS, as_metrics, default_metrics, fitting
from nullmodels.metrics.base import MeasuredGraph
from nullmodels.metrics.curves import curves, degree_bins
from nullmodels.metrics.modularity import level_of
from tests.metrics.graphs import incidence, inner, matrix, one_mode, two_mode, value, weighed

ALL = [*one_mode(False), *one_mode(True), *two_mode()]
KINDS = [set(kinds) for size in range(4) for kinds in itertools.combinations(("weights", "directions", "sides"), size)]


@pytest.fixture(autouse=True)
def short_slices(monkeypatch):
    monkeypatch.setattr(slices, "SLICE", 200)


def distances(G, weighted):
    largest = matrix(G).max()
    rows = nx.all_pairs_dijkstra_path_length(G, weight=lambda u, v, tie: largest / tie["weight"] if weighted else 1)
    return np.array([d for _, row in rows for d in row.values() if d])


def test_distances():
    for G in [*ALL, weighed(nx.gnm_random_graph(270, 400, seed=1, directed=True))]:
        pairs = len(G) * (len(G) - 1)
        steps, spans = distances(G, False), distances(G, True)
        assert value("diameter", G) == steps.max()
        assert value("mean_path_length", G) == pytest.approx(steps.mean())
        assert value("efficiency", G) == pytest.approx((1 / steps).sum() / pairs)
        assert value("weighted_path_length", G) == pytest.approx(spans.mean())
        assert value("weighted_efficiency", G) == pytest.approx((1 / spans).sum() / pairs)
        graph = inner(G)
        for method in weighted_paths.paths_by_matrix, weighted_paths.paths_by_searches:
            found = method(adjacency.out_lists(graph), graph.weights.max() / graph.weights[graph.weights > 0])
            assert found == pytest.approx((len(spans), spans.sum(), (1 / spans).sum()))


def test_weighted_clustering():
    for G in [*one_mode(False), *one_mode(True)]:
        assert value("weighted_clustering", G) == pytest.approx(nx.average_clustering(G, weight="weight"))


def test_directed_counts():
    for G in one_mode(True):
        census = {name: count for name, count in nx.triadic_census(G).items() if name not in ("003", "012", "102")}
        assert value("triads", G) == census
        assert value("triads[030t]", G) == census["030T"]
        assert value("reciprocity", G) == pytest.approx(nx.reciprocity(G))
        assert value("assortativity", G) == pytest.approx(nx.degree_assortativity_coefficient(G))
        assert value("transitivity", G) == pytest.approx(nx.transitivity(G.to_undirected()))


def test_weighted_nodf():
    def nested(a, b):
        rich, poor = sorted((a, b), key=np.count_nonzero, reverse=True)
        differ = np.count_nonzero(rich) > np.count_nonzero(poor) > 0
        return 100 * np.mean((poor < rich)[poor > 0]) if differ else 0

    for G in two_mode():
        pairs = [*itertools.combinations(incidence(G), 2), *itertools.combinations(incidence(G).T, 2)]
        assert value("weighted_nodf", G) == pytest.approx(np.mean([nested(*pair) for pair in pairs]))


def test_h2_against_bounds_that_are_found_one_cell_at_a_time():
    for G in two_mode():
        table = incidence(G)
        rows, columns = table.sum(axis=1), table.sum(axis=0)
        expected, fewest = np.outer(rows, columns) / table.sum(), np.zeros_like(table)
        for _ in range(sum(table.shape)):
            left = rows - fewest.sum(axis=1), columns - fewest.sum(axis=0)
            fewest[left[0].argmax(), left[1].argmax()] += max(0, min(left[0].max(), left[1].max()))
        even = expected.copy() if (table % 1).any() else np.floor(expected)
        for _ in range(round(table.sum() - even.sum())):
            cells = np.argwhere(np.outer(even.sum(axis=1) < rows, even.sum(axis=0) < columns)).tolist()
            even[min(map(tuple, cells), key=lambda cell: (even[cell], -expected[cell]))] += 1
        own, least, most = (entropy(each.ravel()) for each in (table, fewest, even))
        assert value("h2", G) == pytest.approx(np.clip((most - own) / (most - least), 0, 1))


@pytest.mark.parametrize(("table", "h2"), [([[4, 0], [0, 4]], 1), ([[2, 4], [1, 2]], 0), ([[1, 5]], math.nan)])
def test_h2_of_exclusive_of_proportional_and_of_single_rows(table, h2):
    G = nx.bipartite.from_biadjacency_matrix(csr_array(table))
    assert value("h2", G) == pytest.approx(h2, nan_ok=True)


def test_two_mode_metrics():
    def nested(a, b):
        return 100 * (a @ b) / min(a.sum(), b.sum()) if a.sum() != b.sum() and a.any() and b.any() else 0

    for G in two_mode():
        B, graph = (incidence(G) > 0).astype(int), inner(G)
        rows, columns = list(itertools.combinations(B, 2)), list(itertools.combinations(B.T, 2))
        assert value("nodf", G) == pytest.approx(np.mean([nested(a, b) for a, b in rows + columns]))
        assert value("c_score", G) == pytest.approx(np.mean([(a > b).sum() * (b > a).sum() for a, b in rows]))
        squares = sum(math.comb(a @ b, 2) for a, b in rows)
        assert overlaps.squares_by_paths(graph) == squares
        assert [overlaps.squares_by_bits(graph, graph.sides == side) for side in (0, 1)] == [squares, squares]


def test_rich_clubs():
    for G in ALL:
        shares, weighted = {}, {}
        strongest = sorted((w for *_, w in G.edges(data="weight")), reverse=True)
        for k in range(2 * len(G)):
            club = G.subgraph(u for u in G if G.degree[u] > k)
            ends = (itertools.permutations if G.is_directed() else itertools.combinations)(club, 2)
            if possible := sum(G.nodes[u].get("bipartite", u) != G.nodes[v].get("bipartite", v) for u, v in ends):
                shares[str(k)] = club.size() / possible
            if club.size():
                weighted[str(k)] = club.size("weight") / sum(strongest[: club.size()])
        assert value("rich_club", G) == pytest.approx(shares)
        assert value("weighted_rich_club", G) == pytest.approx(weighted)
        assert value("rich_club[01]", G) == pytest.approx(shares["1"])
        assert math.isnan(value("weighted_rich_club[500]", G))


@pytest.mark.parametrize("weighted", [False, True])
def test_each_modularity_is_that_of_its_communities(weighted):
    for G in ALL:
        graph = inner(G)
        A = matrix(G) if weighted else (matrix(G) > 0).astype(float)
        if graph.sides is not None:
            A[graph.sides == 1] = 0
        level = level_of(graph, weighted=weighted, by_sides=graph.sides is not None)
        q, community = louvain(level, np.random.default_rng(1))
        excess = (A - np.outer(A.sum(axis=1), A.sum(axis=0)) / A.sum()) / A.sum()
        assert q == pytest.approx(excess[community[:, None] == community].sum()) and q > -1e-12


def test_planted_modules_are_found():
    blocks = [range(6 * k, 6 * k + 6) for k in range(4)]
    complete = nx.complete_graph(24)
    for u, v in complete.edges:
        complete.edges[u, v]["weight"] = 20 if u // 6 == v // 6 else 1
    assert value("weighted_modularity", complete) == pytest.approx(nx.community.modularity(complete, blocks))
    assert value("modularity", complete) == value("modularity_compiled", complete) == 0
    arcs = nx.DiGraph(list(nx.ring_of_cliques(4, 6).edges))
    assert value("modularity", arcs) == pytest.approx(nx.community.modularity(arcs, blocks))
    webs = nx.disjoint_union_all([nx.complete_bipartite_graph(2, 4)] * 4)
    assert value("barber_modularity", webs) == 0.75


def test_small_world_is_clustering_over_path_length():
    for G in ALL:
        two = inner(G).sides is not None
        closure = nx.bipartite.robins_alexander_clustering(G) if two else nx.transitivity(G.to_undirected())
        length = distances(G, False).mean()
        assert value("small_world", G) == pytest.approx(closure / length)
        assert METRICS["small_world"].denominator(MeasuredGraph(inner(G))) == pytest.approx(length)


def test_only_weighted_metrics_see_weights_and_none_sees_their_unit():
    for G in ALL[2], ALL[8], ALL[14]:
        bare, scaled = G.copy(), G.copy()
        for u, v in G.edges:
            del bare.edges[u, v]["weight"]
            scaled.edges[u, v]["weight"] *= 2.0**900
        assert value("mean_weight", scaled) == pytest.approx(value("mean_weight", G) * 2.0**900)
        for name in set(fitting(inner(G).kinds)) - {"mean_weight", "h2"}:  # H2′ has other bounds for whole numbers
            assert value(name, G) == value(name, scaled if name.startswith("weight") else bare), name


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("kinds", KINDS, ids=lambda kinds: "+".join(sorted(kinds)))
def test_every_fitting_metric_copes_with_scraps_of_graphs(kinds):
    for u, v, n in ([0], [1], 2), ([0], [1], 5), ([0, 2], [1, 3], 4), ([0, 0, 2], [1, 3, 1], 4):
        graph = Graph.canonical(
            u,
            v,
            range(n),
            np.array([1e-300, 1e300, 1])[: len(u)] if "weights" in kinds else None,
            directed="directions" in kinds,
            sides=np.arange(n) % 2 if "sides" in kinds else None,
            attributes={"ATTRIBUTE": [0.5, 1.5, None, 2.5, 2.5][:n]},
        )
        for name in fitting(graph.kinds):
            found = value(name, graph)
            assert not any(map(math.isinf, found.values() if isinstance(found, dict) else [found])), name


def test_curves_by_degree_are_for_one_sort_of_degree():
    drawn = [bool(curves(MeasuredGraph(graph), degree_bins(graph))) for graph in map(inner, (ALL[2], ALL[8], ALL[14]))]
    assert drawn == [True, False, False]


def test_defaults_fit_their_kinds():
    assert default_metrics(set()) == default_metrics({"attributes"}) == DEFAULT_METRICS
    for kinds in KINDS:
        assert all(metric.fit.takes(kinds) for metric in as_metrics(default_metrics(kinds)))
    assert {"transitivity", "weighted_clustering", "triads"}.isdisjoint(fitting({"sides", "weights"}))
    assert {"modularity_leiden", "outbreak_size=0.2", "nodf"}.isdisjoint(fitting({"directions"}))
    assert "assortativity=ATTRIBUTE" in set(fitting({"attributes"})) - set(fitting(set()))


def test_methods_mention_only_the_kinds_met():
    assert METRICS["diameter"].method_for({"weights"}) == "The diameter is the longest of the shortest paths."
    assert "follow the arcs" in METRICS["diameter"].method_for({"directions"})
