"""The real files, against counts that were made independently."""

import networkx as nx
import numpy as np
import pytest

from nullmodels.datasets import catalogue
from nullmodels.datasets.recipes import Recipe, follow
from nullmodels.errors import InputError
from nullmodels.io import ReadOptions
from nullmodels.loading import load_network
from real_data import FILES, NETWORKS


def counts(network):
    graph = network.graph
    return graph.n_nodes, graph.n_edges, int((graph.degrees == 0).sum())


def listed(name):
    return tuple(NETWORKS[name][key] for key in ("nodes", "edges", "isolated"))


@pytest.mark.slow
@pytest.mark.parametrize("name", NETWORKS)
def test_every_file_gives_its_listed_counts(data, name):
    if name == "paper/db1b_quarterly_report.xlsx":
        network = follow(Recipe(sheet="Route Summary", pairs="route", weight="passengers"), data / name, ReadOptions())
    else:
        network = load_network(data / name, ReadOptions(member="YeastS.net" if name == "wild/Yeast.zip" else None))
    assert counts(network) == listed(name)


@pytest.mark.slow
def test_the_two_files_that_need_an_option_say_so(data):
    with pytest.raises(InputError, match=r"YeastS\.net.*--member"):
        load_network(data / "wild/Yeast.zip")
    with pytest.raises(InputError, match=r"Route Summary.*--sheet"):
        load_network(data / "paper/db1b_quarterly_report.xlsx")
    with pytest.raises(InputError, match="--source"):
        load_network(data / "paper/db1b_quarterly_report.xlsx", ReadOptions(sheet="Route Summary"))


PLAIN = [
    (entry.name, name)
    for entry in catalogue().values()
    for name in NETWORKS
    if FILES[name].sha256 == entry.sha256 and not entry.recipe
]


@pytest.mark.parametrize(("entry", "name"), PLAIN)
def test_entries_without_a_recipe_are_their_files(real_networks, entry, name):
    assert len(PLAIN) >= 10
    assert counts(load_network(entry)) == listed(name)


@pytest.mark.slow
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
def test_the_recipes_give_table_1(real_networks, name, nodes, edges, mean_squared_degree, transitivity, stand_in):
    network = load_network(name)
    assert (counts(network), network.stand_in) == ((nodes, edges, 0), stand_in)
    assert (network.graph.degrees**2).mean() == pytest.approx(mean_squared_degree, rel=5e-4)
    assert nx.transitivity(network.graph.to_networkx()) == pytest.approx(transitivity, abs=5e-5)


@pytest.mark.parametrize("name", [name for name, file in FILES.items() if file.kept])
def test_each_kind_gives_its_listed_counts_with_what_it_holds_kept(data, name):
    kept = FILES[name].kept
    kinds = set(kept["kinds"])
    table = data / name.replace("edges", "nodes") if "attributes" in kinds else None
    for keep in (kinds, {"all"} | kinds & {"directions"}):
        graph = load_network(data / name, ReadOptions(keep=keep, nodes=table)).graph
        sizes = [graph.n_nodes] if graph.sides is None else np.bincount(graph.sides).tolist()
        assert (sizes, graph.n_ties) == (kept["nodes"], kept["ties"])
        assert graph.kinds >= kinds


@pytest.mark.parametrize(
    ("name", "kinds", "ties"),
    [("connectome", {"weights"}, 2634), ("ecoli", {"directions"}, 519), ("www-epa", set(), 8909)],
)
def test_all_keeps_what_an_entry_stands_for(real_networks, name, kinds, ties):
    graph = load_network(name, ReadOptions(keep="all")).graph
    assert (graph.kinds, graph.n_ties) == (kinds, ties)


def test_regulators_point_at_their_targets(real_networks):
    """A few regulators have dozens of targets, and no gene has more than a handful of regulators."""
    graph = load_network("ecoli", ReadOptions(keep="directions")).graph.to_networkx()
    assert max(degree for _, degree in graph.out_degree) > 50 > 10 > max(degree for _, degree in graph.in_degree)


def test_a_recipe_keeps_the_weights_that_are_asked_for(real_networks):
    graph = load_network("astro-ph", ReadOptions(keep="weights")).graph
    assert (graph.n_edges, graph.weights.min() > 0.5) == (12359, True)
