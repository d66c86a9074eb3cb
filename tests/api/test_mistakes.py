"""A natural slip gets an error that names the slip."""

from dataclasses import fields

import networkx as nx
import pytest

import nullmodels as nm
from nullmodels.api.types import ReadKeywords
from nullmodels.io import ReadOptions

G = nx.florentine_families_graph()


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        ([G], {"metric": "diameter"}, "Did you mean 'metrics'"),
        ([G], {"nulls": ["degree"]}, "Did you mean 'null'"),
        ([G], {"jobs": 1}, "Did you mean 'n_jobs'"),
        ([G], {"treshold": 1}, "Did you mean 'threshold'"),
        ([G], {"colour": 1}, r"'colour'\. Choose from: null, metrics"),
        ([G], {"measure": "transitivity"}, r"null=Clustered\(measure='transitivity'\)"),
        ([G], {"walk_length": 5}, r"\(walk_length=5\)"),
        ([G], {"out": "x"}, r"save\(folder\)"),
        ([G, G], {}, "in one list"),
        ([G, 99], {}, "n=99"),
        ([G, ["diameter"]], {}, r"metrics=\['diameter'\]"),
        ([G.adj], {}, "give a graph"),
        ([G.nodes], {}, "give a graph"),
        ([nx.to_dict_of_lists(G)], {}, "give a graph"),
        ([dict.fromkeys(G.edges, 1)], {}, "give a graph"),
    ],
)
def test_the_slip_is_named(arguments, options, message):
    with pytest.raises(nm.InputError, match=message):
        nm.compare(*arguments, **options)


def test_neighbours_are_not_taken_for_degrees():
    with pytest.raises(nm.InputError, match="give a graph"):
        nm.ensemble(G.adj)


@pytest.mark.parametrize("edges", [G.edges, G.to_directed().edges, nx.MultiGraph(G).edges])
def test_a_view_of_edges_is_a_network(edges):
    def samples(network):
        return nm.compare(network, "degree", metrics=["transitivity"], n=3, seed=1).samples

    assert samples(edges).equals(samples(G))
    assert dict(next(nm.ensemble(edges, "degree")).degree) == dict(G.degree)


def test_editors_are_shown_every_reading_option():
    assert set(ReadKeywords.__annotations__) == {field.name for field in fields(ReadOptions)}
