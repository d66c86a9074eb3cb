"""The null distance: against enumeration, on the connectome, and in what explain picks."""

import tracemalloc
from collections import Counter
from itertools import combinations

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import cdist
from scipy.stats import chisquare

import nullmodels as nm
from benchmarks.synthetic import raw_data
from nullmodels.io import ReadOptions
from nullmodels.kernels.walks.spatial import BIN, measure
from nullmodels.loading import load_network
from nullmodels.nulls import distance
from nullmodels.nulls.space import space_of
from nullmodels.sampling.ensembles import Ensemble
from nullmodels.settings import Settings
from tests.nulls.test_kind_uniformity import LEVEL, arcs_in, is_connected, pairs, with_degrees_of
from tests.nulls.test_reference_values import agrees

POINTS = np.array([[0, 0], [1, 0.2], [2.1, 0], [0.1, 1], [1, 1.3], [2, 1], [1, 1.3]])  # two in one place
LENGTHS = cdist(POINTS, POINTS)
EDGES, ARCS = arcs_in("01 05 12 13 26 34 45"), arcs_in("01 15 52 23 34 40 13 42")


def placed(ties, directed=False):
    graph = (nx.DiGraph if directed else nx.Graph)(ties)
    for axis, name in enumerate("xy"):
        nx.set_node_attributes(graph, dict(enumerate(POINTS[:, axis].tolist())), name)
    return load_network(graph, ReadOptions(keep="all")).graph


def law(ties, directed, connected, walk):
    """Each graph in the cells, with its weight."""
    if directed:
        graphs = with_degrees_of(ties)
    else:
        every, degrees = combinations(combinations(range(7), 2), len(ties)), sorted(sum(ties, ()))
        graphs = [frozenset(each) for each in every if sorted(sum(each, ())) == degrees]
    found, space = {}, walk.space
    for graph in (each for each in graphs if not connected or is_connected(each, len(space.points))):
        lengths = np.array([LENGTHS[tie] for tie in graph])
        logs = np.log(np.maximum(lengths, space.floor))
        if all(cell.low <= x < cell.high for cell, x in zip(walk.cells, (lengths.sum(), logs.sum()), strict=True)):
            counts = (
                np.bincount(((logs - space.origin) // BIN).astype(int), minlength=100) if len(space.centres) else []
            )
            found[graph] = np.exp(-np.square(counts - space.centres).sum() / 2 / space.spread**2)
    return found


def fit(ties, directed, connected, profile, spoil=lambda walk: None):
    source = Ensemble(
        placed(ties, directed), nm.Distance(of="x,y", profile=profile), Settings(seed=1, disconnected=not connected)
    )
    source.draw(0)
    weights, rng = law(ties, directed, connected, source.walker.walk), np.random.default_rng(1)
    spoil(source.walker.walk)
    counts = Counter(pairs(source.sampler.draw(rng).graph.ties()) for _ in range(600))
    assert len(weights) > 5 and set(counts) <= set(weights)
    shares = np.array([*weights.values()])
    return chisquare([counts[graph] for graph in weights], 600 * shares / shares.sum()).pvalue


@pytest.mark.slow
@pytest.mark.parametrize(
    ("ties", "directed", "connected", "profile"),
    [(EDGES, False, True, False), (EDGES, False, False, True), (ARCS, True, False, False), (ARCS, True, True, True)],
)
def test_graphs_have_their_law_in_the_cells(ties, directed, connected, profile, monkeypatch):
    monkeypatch.setattr(distance, "_CELL", 0.9)
    assert fit(ties, directed, connected, profile) > LEVEL


def test_that_test_fails_under_another_weight(monkeypatch):
    def sharpen(walk):
        walk.space = walk.space._replace(spread=1.0)

    monkeypatch.setattr(distance, "_CELL", 0.9)
    assert fit(EDGES, False, False, True, sharpen) < LEVEL


@pytest.mark.parametrize("directed", [False, True])
def test_null_graphs_keep_the_degrees_and_both_sums_by_coordinates_or_by_a_table(directed):
    graph = raw_data.spatial(np.random.default_rng(1), "exponential", 40, directed=directed)
    points = np.array([[own["x"], own["y"]] for _, own in graph.nodes(data=True)])
    table, options = cdist(points, points), {"n": 3, "seed": 1, "keep": "all", "disconnected": True}
    lengths = np.array([table[tie] for tie in graph.edges])
    for null, more in (nm.Distance(of=["x", "y"]), {}), (nm.Distance(of="d", profile=True), {"pairs": {"d": table}}):
        for other in nm.ensemble(graph, null, **options, **more):
            own = np.array([table[tie] for tie in other.edges])
            assert dict(other.degree) == dict(graph.degree) and len(other.edges - graph.edges) > len(own) / 3
            assert abs(own.sum() - lengths.sum()) < 0.51 * lengths.mean() and abs(np.log(own / lengths).sum()) < 0.5
            assert other.nodes[0] == graph.nodes[0]


def test_latitude_and_longitude_mean_great_circles_in_either_order():
    graph = nx.path_graph(3)
    nx.set_node_attributes(graph, {0: 179.5, 1: -179.5, 2: 0.5}, "decimalLongitude")
    nx.set_node_attributes(graph, {0: 0, 1: 0, 2: 60}, "site_lat")
    read = load_network(graph, ReadOptions(keep="all")).graph
    sums = measure(space_of(read, ["decimalLongitude", "site_lat"]), *read.edges())[0]
    assert sums[0] == pytest.approx((1 + 120) * 111.195, rel=1e-5)


def test_coordinates_take_no_memory_for_every_pair():
    graph = nx.random_regular_graph(4, 5_000, seed=1)
    nx.set_node_attributes(graph, {node: node for node in graph}, "x")
    read = load_network(graph, ReadOptions(keep="all")).graph
    Ensemble(placed(EDGES), nm.Distance(of="x"), Settings(seed=1))
    tracemalloc.start()
    source = Ensemble(read, nm.Distance(of="x"), Settings(seed=1))
    source.walker.walk.walk(read, np.random.default_rng(1), 1_000)
    assert not source.null.is_sole(read)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 5_000**2 / 4


@pytest.mark.slow
def test_the_connectome_agrees_with_the_trial_walk(data):
    lengths = {"mm": data / "kinds/connectome_distances.npy"}
    agrees(
        data / "kinds/consensusSC_125_wei.npy", nm.Distance(of="mm"), {"transitivity": "0.213 ± 0.002"}, pairs=lengths
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("decay", "modules", "verdict", "words"),
    [
        ("Gaussian", 1, "explained", "explained by degrees and tie lengths"),
        ("within a radius", 1, "explained", "fixed by degrees and tie lengths"),
        ("exponential", 8, "unexplained", "higher"),
    ],
)
def test_explain_adds_it_above_degree(decay, modules, verdict, words):
    graph = raw_data.spatial(np.random.default_rng(1), decay, 40, modules=modules)
    result = nm.explain(graph, distance=["x", "y"], metrics=["modularity"], n=39, seed=1, n_jobs=1)
    assert result.summary["null"].tolist() == ["degree", "distance", "clustered-uniform"]
    assert result.verdicts["verdict"][0] == verdict and words in result.verdicts["text"][0]


def nodes(**columns):
    return {"nodes": pd.DataFrame({"id": range(7), "y": 0.5, **columns})}


@pytest.mark.parametrize(
    ("of", "options", "words"),
    [
        ("x,z", nodes(x=range(7)), "'z' in network. Choose from: y, x"),
        ("x", nodes(x=[0, 1, 2, None, 4, 5, 6]), "1 node without: '3'"),
        ("x", nodes(x=[0.5] * 7), "in one place"),
        ("lat,lon", nodes(lat=np.arange(7.0) * 20, lon=0.5), "swapped"),
        ("d", {}, "--pairs"),
        ("d", {"pairs": {"d": LENGTHS * nx.to_numpy_array(nx.Graph(EDGES), range(7))}}, "tied or not"),
        ("d", {"pairs": {"d": [(u, v, LENGTHS[u, v]) for u, v in EDGES]}}, "tied or not"),
        ("d", {"pairs": {"d": -LENGTHS}}, "negative"),
        ((), {}, "names of coordinates"),
        ([1, 2], {}, "names of coordinates"),
    ],
)
def test_mistakes(of, options, words):
    with pytest.raises(nm.InputError, match=words):
        nm.compare(EDGES, nm.Distance(of=of), **options)


def test_places_too_close_to_measure_count_as_one_and_a_map_too_small_or_large_is_refused():
    G, places = nx.karate_club_graph(), np.random.default_rng(0).random((34, 2))
    places[:2] = [[0, 0], [1e-200, 0]]

    def first_graph(places):
        nodes = pd.DataFrame(places, columns=["x", "y"]).assign(id=range(34))
        return next(nm.ensemble(G, nm.Distance(of="x,y"), nodes=nodes, seed=1))

    H = first_graph(places)
    assert dict(H.degree) == dict(G.degree) and set(H.edges) != set(G.edges)
    assert H.has_edge(0, 1)  # no other pair could make up for its log length
    with pytest.raises(nm.InputError, match="differ too little"):
        first_graph(places * 1e-200)
    with pytest.raises(nm.InputError, match="too large to add up"):
        nm.compare(G, nm.Distance(of="d"), pairs={"d": (1 - np.eye(34)) * 1e307}, n=1)
