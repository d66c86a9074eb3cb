"""The real files, against counts that were made independently."""

import csv

import networkx as nx
import numpy as np
import pytest

from nullmodels.datasets import catalogue
from nullmodels.datasets.recipes import Recipe, follow
from nullmodels.errors import InputError
from nullmodels.io import ReadOptions
from nullmodels.loading import load_network


def counts(network):
    graph = network.graph
    return graph.n_nodes, graph.n_edges, int((graph.degrees == 0).sum())


@pytest.fixture
def listed(data, monkeypatch):
    monkeypatch.setenv("NULLMODELS_DATA", str(data))
    with (data / "networks.csv").open(encoding="utf-8", newline="") as file:
        return {
            row["file"]: (int(row["nodes"]), int(row["edges"]), int(row["isolated"])) for row in csv.DictReader(file)
        }


def test_every_file_gives_its_listed_counts(data, listed):
    archive, fares = "wild/Yeast.zip", "paper/db1b_quarterly_report.xlsx"
    found = {file: counts(load_network(data / file)) for file in listed.keys() - {archive, fares}}
    found[archive] = counts(load_network(data / archive, ReadOptions(member="YeastS.net")))
    found[fares] = counts(
        follow(Recipe(sheet="Route Summary", pairs="route", weight="passengers"), data / fares, ReadOptions())
    )
    assert found == listed


def test_the_two_files_that_need_an_option_say_so(data):
    with pytest.raises(InputError, match=r"YeastS\.net.*--member"):
        load_network(data / "wild/Yeast.zip")
    with pytest.raises(InputError, match=r"Route Summary.*--sheet"):
        load_network(data / "paper/db1b_quarterly_report.xlsx")
    with pytest.raises(InputError, match="--source"):
        load_network(data / "paper/db1b_quarterly_report.xlsx", ReadOptions(sheet="Route Summary"))


def test_entries_without_a_recipe_are_their_files(listed):
    by_name = {file.rpartition("/")[2]: size for file, size in listed.items()}
    plain = [entry for entry in catalogue().values() if entry.file in by_name and not entry.recipe]
    assert len(plain) >= 10
    assert [counts(load_network(entry.name)) for entry in plain] == [by_name[entry.file] for entry in plain]


@pytest.mark.parametrize(
    ("name", "nodes", "edges", "mean_squared_degree", "transitivity", "stand_in"),
    [
        ("astro-ph", 5973, 12359, 35.03, 0.3817, False),
        ("www-epa", 4271, 8909, 118.0, 0.0123, False),
        ("vancouver", 2693, 22745, 329.2, 0.0773, True),
        ("yeast-dip", 4930, 17201, 183.7, 0.0728, True),
        ("us-air", 164, 3135, 2529, 0.5416, True),
    ],
)
def test_the_recipes_give_table_1(listed, name, nodes, edges, mean_squared_degree, transitivity, stand_in):
    network = load_network(name)
    assert (counts(network), network.stand_in) == ((nodes, edges, 0), stand_in)
    assert (network.graph.degrees**2).mean() == pytest.approx(mean_squared_degree, rel=5e-4)
    assert nx.transitivity(network.graph.to_networkx()) == pytest.approx(transitivity, abs=5e-5)


def test_each_kind_gives_its_listed_counts_with_what_it_holds_kept(data):
    words = {"weighted": "weights", "directed": "directions", "bipartite": "sides", "attributes": "attributes"}
    with (data / "kinds/files.csv").open(encoding="utf-8", newline="") as file:
        rows = [row for row in csv.DictReader(file) if row["edges"]]
    for row in rows:
        kinds = {kind for word, kind in words.items() if word in row["kind"]}
        table = data / "kinds" / row["file"].replace("edges", "nodes") if "attributes" in kinds else None
        for keep in (kinds, {"all"} | kinds & {"directions"}):
            graph = load_network(data / "kinds" / row["file"], ReadOptions(keep=keep, nodes=table)).graph
            sizes = [graph.n_nodes] if graph.sides is None else np.bincount(graph.sides)
            assert ("+".join(map(str, sizes)), graph.n_ties) == (row["nodes"], int(row["edges"])), row["file"]
            assert graph.kinds >= kinds, row["file"]


@pytest.mark.parametrize(
    ("name", "kinds", "ties"),
    [("connectome", {"weights"}, 2634), ("ecoli", {"directions"}, 519), ("www-epa", set(), 8909)],
)
def test_all_keeps_what_an_entry_stands_for(listed, name, kinds, ties):
    graph = load_network(name, ReadOptions(keep="all")).graph
    assert (graph.kinds, graph.n_ties) == (kinds, ties)


def test_regulators_point_at_their_targets(listed):
    """A few regulators have dozens of targets, and no gene has more than a handful of regulators."""
    graph = load_network("ecoli", ReadOptions(keep="directions")).graph.to_networkx()
    assert max(degree for _, degree in graph.out_degree) > 50 > 10 > max(degree for _, degree in graph.in_degree)


def test_a_recipe_keeps_the_weights_that_are_asked_for(listed):
    graph = load_network("astro-ph", ReadOptions(keep="weights")).graph
    assert (graph.n_edges, graph.weights.min() > 0.5) == (12359, True)
