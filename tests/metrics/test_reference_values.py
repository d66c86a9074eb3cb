"""Real networks against igraph, vegan, bipartite and bctpy, to the digits that were recorded from them."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy.sparse import csr_array

from nullmodels.kernels.measures.overlaps import squares
from tests.metrics.graphs import incidence, inner, value


def printed(text):
    return pytest.approx(float(text), abs=0.5 * 10.0 ** -len(text.partition(".")[2]))


def from_list(path, kind):
    return nx.from_pandas_edgelist(pd.read_csv(path), edge_attr="weight", create_using=kind)


def web(data, name):
    if name == "women":
        return nx.convert_node_labels_to_integers(nx.davis_southern_women_graph())
    return nx.bipartite.from_biadjacency_matrix(csr_array(pd.read_csv(data / "kinds" / name, index_col=0).to_numpy()))


@pytest.mark.parametrize(
    ("name", "chains", "loops", "mutual"),
    [
        ("coliInterNoAutoRegVec.txt", 162, 40, 0),
        ("celegans_min5.csv", 872, 125, 14),
        ("florida_bay_wet.csv", 12852, 5291, 4),
    ],
)
def test_directed(data, name, chains, loops, mutual):
    path = data / "kinds" / name
    G = from_list(path, nx.DiGraph) if name.endswith("csv") else nx.DiGraph(np.loadtxt(path, int)[:, 1::-1].tolist())
    assert (value("triads[021C]", G), value("triads[030T]", G)) == (chains, loops)
    assert value("reciprocity", G) * G.size() / 2 == pytest.approx(mutual)


@pytest.mark.parametrize(
    ("name", "nodf", "c_score"),
    [
        ("finches.csv", "76.5875", "4.26923"),
        ("women", "48.5812", "7.49020"),
        ("memmott1999.csv", "42.8420", "42.6133"),
        ("kato1990.csv", "7.66565", "131.142"),
    ],
)
def test_two_mode(data, name, nodf, c_score):
    G = web(data, name)
    assert (value("nodf", G), value("c_score", G)) == (printed(nodf), printed(c_score))


@pytest.mark.parametrize(
    ("name", "h2", "nodf"),
    [("memmott1999.csv", "0.2709103", "27.031079"), ("Safariland.csv", "0.8537307", "11.606374")],
)
def test_webs_of_counts(data, name, h2, nodf):
    assert (value("h2", web(data, name)), value("weighted_nodf", web(data, name))) == (printed(h2), printed(nodf))


def test_squared_overlaps_of_the_finches(data):
    G = web(data, "finches.csv")
    totals = incidence(G).sum(axis=0)
    assert (4 * squares(inner(G)) + totals @ (totals - 1)) / (13 * 12) == printed("53.1154")


def test_the_best_barber_modularity_of_southern_women():
    assert value("barber_modularity", web(None, "women")) == printed("0.345537")


def test_connectomes(data):
    human = inner(nx.from_numpy_array(np.load(data / "kinds" / "consensusSC_125_wei.npy")))
    assert value("weighted_clustering", human) == printed("0.0185013")
    assert value("weighted_efficiency", human) == printed("0.0377610")
    assert value("weighted_rich_club[30]", human) == printed("0.219796")
    mouse = inner(nx.from_numpy_array(np.load(data / "kinds" / "mouse.npy"), create_using=nx.DiGraph))
    assert value("reciprocity", mouse) == printed("0.675940")
    assert value("weighted_clustering", mouse) == printed("0.00803983")


@pytest.mark.parametrize(
    ("name", "kind", "attribute", "r", "weighted_r"),
    [
        ("hospital", nx.Graph, "Status", "-0.121385", "0.306403"),
        ("ukfaculty", nx.DiGraph, "Group", "0.705380", "0.786350"),
    ],
)
def test_attributes(data, name, kind, attribute, r, weighted_r):
    G = from_list(data / "kinds" / f"{name}_edges.csv", kind)
    nx.set_node_attributes(G, pd.read_csv(data / "kinds" / f"{name}_nodes.csv", index_col="id").to_dict("index"))
    assert value(f"assortativity={attribute}", G) == printed(r)
    assert value(f"weighted_assortativity={attribute}", G) == printed(weighted_r)
