import networkx as nx
import numpy as np
import pytest

from nullmodels.kernels import slices
from nullmodels.kernels.measures.louvain import Level, louvain
from nullmodels.metrics import communities
from tests import naive


def find(G, seed):
    graph = naive.inner(G)
    halves = graph.degrees / 2
    level = Level(graph.indptr, graph.indices, np.ones(2 * graph.n_edges), halves, halves)
    return louvain(level, np.random.default_rng(seed))


def test_q_is_that_of_the_communities_returned_whatever_the_slices(monkeypatch):
    graphs = list(naive.random_graphs(16, 3, connected=False, largest=120))
    whole = [find(G, 1) for G in graphs]
    monkeypatch.setattr(slices, "SLICE", 50)
    for G, (q, community) in zip(graphs, whole, strict=True):
        assert q == pytest.approx(nx.community.modularity(G, nx.utils.groups(dict(enumerate(community))).values()))
        assert find(G, 1)[0] == q


def test_q_is_as_high_as_igraphs():
    for G in nx.powerlaw_cluster_graph(300, 3, 0.5, seed=1), nx.gnm_random_graph(300, 900, seed=1):
        theirs = [communities.louvain(naive.inner(G), np.random.default_rng(seed)) for seed in range(10)]
        assert np.mean([find(G, seed)[0] for seed in range(10)]) >= np.mean(theirs)
