"""Chi-square tests of the directed, two-mode, weight and label nulls against enumeration, with fixed seeds."""

from collections import Counter
from dataclasses import replace
from functools import cache
from itertools import combinations, permutations, product

import networkx as nx
import numpy as np
import pytest
from scipy.stats import chisquare

import nullmodels as nm
from nullmodels.graph import Graph
from nullmodels.kernels.walks import arc_walk
from nullmodels.kernels.warmup import ensure_compiled
from nullmodels.nulls.gnm import directed
from nullmodels.sampling.ensembles import Ensemble
from nullmodels.settings import Settings

LEVEL = 1e-4  # there are some fifty tests


def uniformity(draw, support, each=12):
    rng = np.random.default_rng(1)
    counts = Counter(draw(rng) for _ in range(max(300, each * len(support))))
    assert len(support) > 1 and set(counts) <= set(support)
    return chisquare([counts[key] for key in support]).pvalue


def pairs(ends):
    return frozenset(zip(*(each.tolist() for each in ends[:2]), strict=True))


def drawing(graph, null, connected=False, key=lambda graph: pairs(graph.ties())):
    sampler = Ensemble(graph, null, Settings(seed=1, disconnected=not connected)).sampler
    return lambda rng: key(sampler.draw(rng).graph)


def digraph(arcs):
    return Graph.from_ties(*zip(*arcs, strict=True), range(1 + max(map(max, arcs))), directed=True)


def arcs_in(text):
    return [(int(word[0]), int(word[1])) for word in text.split()]


def is_connected(arcs, n):
    graph = nx.Graph(list(arcs))
    return len(graph) == n and nx.is_connected(graph)


def mutual_ties(arcs):
    return Counter(u for u, v in arcs if (v, u) in arcs)


def with_degrees_of(arcs):
    """Every simple digraph with the same in- and out-degrees."""
    out, into = Counter(u for u, _ in arcs), Counter(v for _, v in arcs)
    choices = [[[(u, v) for v in each] for each in combinations(set(into) - {u}, out[u])] for u in out]
    graphs = (frozenset(arc for row in rows for arc in row) for rows in product(*choices))
    return [each for each in graphs if Counter(v for _, v in each) == into]


TRIANGLE = "23 20 03 01 13 12"  # has a second realisation that no swap reaches
TWO_TRIANGLES = "01 12 20 34 45 53 03 04 05 13 14 15 23 24 25"
RING = "01 12 23 34 45 50"
DIGRAPHS = [
    (TRIANGLE, False),
    (TWO_TRIANGLES, True),
    (RING, True),
    (RING, False),
    ("01 10 12 23 32 34 40 02", True),
    ("01 10 12 23 32 34 40 02", False),
    ("01 21 23 43 45 16", True),  # trees
    ("01 10 12 21 23 34 45 54", True),
    ("01 12 23 30 02 20 13 31", True),  # mutual ties block every swap of single arcs
    ("01 12 23 34 40 02 13 24 30 41", True),  # tournaments, if mutual ties are kept
]


def of_digraph(text, connected, null):
    arcs, graph = frozenset(arcs_in(text)), digraph(arcs_in(text))
    support = [each for each in with_degrees_of(arcs) if not connected or is_connected(each, graph.n_nodes)]
    if null is nm.Reciprocity:
        support = [each for each in support if mutual_ties(each) == mutual_ties(arcs)]
    return uniformity(drawing(graph, null(walk_length=150), connected), support, 20 if len(support) < 100 else 6)


@pytest.mark.slow
@pytest.mark.parametrize("null", [nm.Degree, nm.Reciprocity])
@pytest.mark.parametrize(("text", "connected"), DIGRAPHS)
def test_directed_walks_are_uniform(text, connected, null):
    assert of_digraph(text, connected, null) > LEVEL


@pytest.mark.parametrize(
    ("text", "moves"),
    [(TRIANGLE, arc_walk.SWAPS_ONLY), (TWO_TRIANGLES, arc_walk.SWAPS_ONLY), (RING, arc_walk.WITH_REVERSALS)],
)
def test_the_same_test_rejects_a_walk_with_fewer_moves(text, moves, monkeypatch):
    monkeypatch.setattr(arc_walk, "WITH_ROTATIONS", moves)
    assert of_digraph(text, True, nm.Degree) < 1e-9


def two_mode(rows):
    matrix = np.array([list(map(int, row)) for row in rows.split()])
    u, v = matrix.nonzero()
    sides = np.repeat(np.int8([0, 1]), matrix.shape)
    return replace(Graph.from_edges(u, len(matrix) + v, range(len(sides))), sides=sides)


@pytest.mark.slow
@pytest.mark.parametrize("rows", ["010 101 010", "1100 0110 0011 1000", "11100 10010 01001 00000", "100 010 001"])
def test_two_mode_degree_is_uniform(rows):
    graph = two_mode(rows)  # on the first, counting only successful swaps is biased
    assert uniformity(drawing(graph, nm.Degree(walk_length=60)), with_degrees_of(pairs(graph.ties())), 30) > LEVEL


@cache
def digraphs(n, m):
    return [frozenset(each) for each in combinations(permutations(range(n), 2), m)]


@pytest.mark.parametrize(
    ("text", "connected", "count"),
    [("01 12 23", True, 128), ("01 12 20 10", True, 15), ("01 10 23", False, 140), ("01 10 13", False, 220)],
)
def test_directed_density_is_uniform(text, connected, count):
    graph = digraph(arcs_in(text))
    support = digraphs(graph.n_nodes, graph.n_ties)
    if graph.degrees.all():
        support = [each for each in support if len(set().union(*each)) == graph.n_nodes]
    support = [each for each in support if not connected or is_connected(each, graph.n_nodes)]
    assert len(support) == count and uniformity(drawing(graph, nm.Density(), connected), support, 8) > LEVEL


@pytest.mark.slow
@pytest.mark.parametrize(("n", "m"), [(4, 4), (4, 5), (5, 5)])
def test_the_search_tree_of_arcs_is_uniform(n, m):
    """By classes of graphs, which takes fewer draws to show a bias."""

    def shape(arcs):
        return len(arcs), len(mutual_ties(arcs)), tuple(sorted(Counter(u for u, _ in arcs).values()))

    ensure_compiled()
    sizes, rng = Counter(shape(each) for each in digraphs(n, m) if is_connected(each, n)), np.random.default_rng(1)
    drawn = [pairs(directed._by_search_tree(n, m, rng)) for _ in range(2000)]
    counts = Counter(map(shape, drawn))
    assert all(is_connected(each, n) for each in set(drawn)) and set(counts) <= set(sizes)
    expected = np.array(list(sizes.values())) * len(drawn) / sizes.total()
    assert chisquare([counts[key] for key in sizes], expected).pvalue > LEVEL


@pytest.mark.slow
@pytest.mark.parametrize("dense", [0, 100])
@pytest.mark.parametrize("rows", ["110 010 001", "10 11 01 01", "110 011 000", "110 100 010", "110 100 000", "10 01"])
def test_two_mode_density_is_uniform(rows, dense, monkeypatch):
    monkeypatch.setattr("nullmodels.nulls.gnm.two_mode._DENSE", dense)
    graph = two_mode(rows)
    sides = [np.flatnonzero(graph.sides == side).tolist() for side in (0, 1)]
    needed = {node for side in sides if graph.degrees[side].all() for node in side}
    support = [frozenset(each) for each in combinations(product(*sides), graph.n_edges) if needed <= set().union(*each)]
    assert uniformity(drawing(graph, nm.Density()), support, 8) > LEVEL


@pytest.mark.parametrize("directed", [False, True])
def test_weights_are_permuted_uniformly(directed):
    ends = ([0, 1, 1, 2], [1, 0, 2, 3]) if directed else ([0, 0, 1, 2], [1, 2, 2, 3])
    graph = Graph.from_ties(*ends, range(4), np.array([1.0, 2, 3, 4]), directed=directed)

    def weights(null):
        assert null.fingerprint == graph.with_ties(*ends, null.ties()[2]).fingerprint
        return tuple(null.ties()[2].tolist())

    assert uniformity(drawing(graph, nm.Weights(), key=weights), list(permutations([1, 2, 3, 4]))) > LEVEL


@pytest.mark.parametrize(("within", "groups"), [(None, "0123 45"), ("site", "02 13 4 5")])
def test_labels_are_permuted_uniformly_within_sides_and_groups(within, groups):
    attributes = {"number": list(range(6)), "site": ["a", "c", "a", "c", "a", "b"]}
    graph = replace(two_mode("10 11 01 01"), attributes=attributes)

    def numbers(null):
        assert null.attributes["site"] == [attributes["site"][k] for k in null.attributes["number"]]
        return tuple(null.attributes["number"])

    group = {int(node): each for each in groups.split() for node in each}
    support = [each for each in permutations(range(6)) if all(group[k] == group[each[k]] for k in range(6))]
    assert uniformity(drawing(graph, nm.Labels(within=within), key=numbers), support) > LEVEL


def test_each_attribute_is_permuted_uniformly_among_the_nodes_that_have_it():
    attributes = {
        "few": [0, None, 2, None, 4, None],
        "most": [0, 1, 2, 3, None, None],
        "twin": [5, 6, 7, 8, None, None],
    }
    graph = replace(two_mode("10 11 01 01"), sides=None, attributes=attributes)
    for name, column in attributes.items():

        def values(null, name=name):
            assert [x and x - 5 for x in null.attributes["twin"]] == null.attributes["most"]
            return tuple(null.attributes[name])

        support = {each for each in permutations(column) if [x is None for x in each] == [x is None for x in column]}
        assert uniformity(drawing(graph, nm.Labels(), key=values), list(support)) > LEVEL
    assert nm.Labels().is_sole(replace(graph, attributes={"one": ["a", None, "a", None, "a", "a"]}))
