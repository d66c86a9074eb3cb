"""Null means and sds on real networks, against those of igraph, vegan, bipartite and other programs."""

import math

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import nullmodels as nm
from tests.metrics.graphs import incidence, value
from tests.metrics.test_reference_values import from_list, web

GRAPHS = 60
THEIR_GRAPHS = 100  # not given for every reference; none that is given is fewer


def agrees(network, null, expected, n=GRAPHS, **options):
    """Within four standard errors, and the rounding of the printed digits."""
    metrics = list(expected) if isinstance(next(iter(expected)), str) else {"own": next(iter(expected))}
    summary = nm.compare(network, null, metrics=metrics, n=n, seed=1, n_jobs=1, disconnected=True, **options).summary
    for text, (_, row) in zip(expected.values(), summary.iterrows(), strict=True):
        mean, _, sd = text.partition(" ± ")
        error = 4 * row["sd"] * math.sqrt(1 / n + 1 / THEIR_GRAPHS)
        assert row["mean"] == pytest.approx(float(mean), abs=error + rounding(mean))
        assert not sd or row["sd"] == pytest.approx(float(sd), abs=error / math.sqrt(2) + rounding(sd))


def rounding(text):
    return 0.5 * 10.0 ** -len(text.partition(".")[2])


def mutual_pairs(G):
    return sum(G.has_edge(v, u) for u, v in G.edges) / 2


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "chains", "loops", "mutual", "loops_with_mutual_ties"),
    [
        ("coliInterNoAutoRegVec.txt", "193.4 ± 5.3", "7.60 ± 2.98", "0.06", "7.5 ± 3.0"),
        ("celegans_min5.csv", "1064 ± 51", "96.0 ± 12.1", "3.2 ± 1.7", "88.1 ± 10.6"),
        ("florida_bay_wet.csv", "8738 ± 262", "4631 ± 153", "54.6 ± 5.5", "6042 ± 70"),
    ],
)
def test_directed(data, name, chains, loops, mutual, loops_with_mutual_ties):
    path = data / "kinds" / name
    G = from_list(path, nx.DiGraph) if name.endswith("csv") else nx.DiGraph(np.loadtxt(path, int)[:, 1::-1].tolist())
    agrees(G, "degree", {"triads[021C]": chains, "triads[030T]": loops}, keep="directions")
    agrees(G, "degree", {mutual_pairs: mutual}, keep="directions")
    agrees(G, "reciprocity", {"triads[030T]": loops_with_mutual_ties}, keep="directions")


@pytest.mark.parametrize(
    ("name", "nodf", "c_score"),
    [
        ("finches.csv", "80.01 ± 0.86", "3.133 ± 0.193"),
        ("women", "48.46 ± 1.02", "6.671 ± 0.123"),
        ("memmott1999.csv", "41.96 ± 0.72", "42.27 ± 0.82"),
        ("kato1990.csv", "8.37 ± 0.08", "122.3 ± 0.9"),
    ],
)
def test_two_mode(data, name, nodf, c_score):
    agrees(web(data, name), "degree", {"nodf": nodf, "c_score": c_score}, keep="sides")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "null", "h2", "nodf", "q"),
    [
        ("Safariland.csv", nm.Totals(), "0.0184 ± 0.0064", "53.52 ± 4.21", "0.039"),
        ("Safariland.csv", nm.Totals(ties=True), "", "25.0", "0.076"),
        ("Safariland.csv", nm.Concentration(walk_length=1000), "", "8.6 ± 1.7", "0.419"),
        ("memmott1999.csv", nm.Totals(), "0.0592 ± 0.0041", "47.26 ± 2.30", "0.088"),
        ("memmott1999.csv", nm.Totals(ties=True), "", "48.9 ± 2.7", "0.122"),
        ("memmott1999.csv", nm.Concentration(), "", "18.2 ± 1.4", "0.219"),
    ],
)
def test_counts(data, name, null, h2, nodf, q):
    """All but the values under `Totals()` are from 40 tables of a walk that was not exact."""
    expected = {"h2": h2, "weighted_nodf": nodf, "weighted_modularity": q}
    agrees(web(data, name), null, {metric: text for metric, text in expected.items() if text}, keep="all")


def test_the_finches_co_occurrence(data):
    def mean_square(G):
        matrix = incidence(G)
        return np.mean((matrix @ matrix.T)[~np.eye(len(matrix), dtype=bool)] ** 2)

    agrees(web(data, "finches.csv"), "degree", {mean_square: "50.706 ± 0.480"}, keep="sides")


@pytest.mark.parametrize(
    ("null", "values"),
    [
        ("weights", ["0.01204 ± 0.00014", "0.0483 ± 0.0007", "0.224 ± 0.020"]),
        ("degree", ["0.00345 ± 0.00010", "0.0512 ± 0.0005", "0.215 ± 0.017"]),
    ],
)
def test_weighted(data, null, values):
    expected = dict(zip(["weighted_clustering", "weighted_efficiency", "weighted_rich_club[30]"], values, strict=True))
    agrees(data / "kinds" / "consensusSC_125_wei.npy", null, expected, n=GRAPHS // 3, keep="weights")


def test_strength(data):
    """Annealers differ a little, so this is held to the reference's sd, and to the match that netneurotools gets."""
    graphs = list(nm.ensemble(data / "kinds" / "consensusSC_125_wei.npy", "strength", n=6, seed=1, keep="weights"))
    assert np.mean([value("weighted_clustering", H) for H in graphs]) == pytest.approx(0.00353, abs=0.0002)
    assert max(H.graph["worst_strength_error"] for H in graphs) < 0.07


@pytest.mark.parametrize(
    ("name", "attribute", "kind", "plain", "weighted"),
    [
        ("hospital", "Status", nx.Graph, "-0.017 ± 0.012", "-0.028 ± 0.041"),
        ("ukfaculty", "Group", nx.DiGraph, "-0.015 ± 0.026", "-0.017 ± 0.040"),
    ],
)
def test_labels(data, name, attribute, kind, plain, weighted):
    G, nodes = from_list(data / "kinds" / f"{name}_edges.csv", kind), pd.read_csv(data / "kinds" / f"{name}_nodes.csv")
    expected = {f"assortativity={attribute}": plain, f"weighted_assortativity={attribute}": weighted}
    agrees(G, "labels", expected, keep="all", nodes=nodes)
