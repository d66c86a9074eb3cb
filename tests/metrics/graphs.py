"""Random networkx graphs of each kind, many of them disconnected, and a metric's value on one."""

import networkx as nx
import numpy as np

from nullmodels.graph import Graph
from nullmodels.metrics import as_metrics
from nullmodels.metrics.base import MeasuredGraph


def inner(G):
    """With the weights, directions, sides and attributes that G has."""
    if isinstance(G, Graph):
        return G
    nodes = list(G)
    place = {node: k for k, node in enumerate(nodes)}
    names = {name for node in G for name in G.nodes[node]}
    columns = {name: [G.nodes[node].get(name) for node in G] for name in names}
    sides = np.array(columns.pop("bipartite")) if "bipartite" in columns else None
    u, v = ([place[edge[end]] for edge in G.edges] for end in (0, 1))
    weights = np.array([w for *_, w in G.edges(data="weight")], dtype=float) if nx.is_weighted(G) else None
    return Graph.canonical(u, v, nodes, weights, directed=G.is_directed(), sides=sides, attributes=columns)


def value(metric, G, seed=0):
    return as_metrics(metric)[0].compute(MeasuredGraph(inner(G)), np.random.default_rng(seed))


def weighed(G, seed=0):
    rng = np.random.default_rng(seed)
    for u, v in G.edges:
        G.edges[u, v]["weight"] = float(rng.lognormal() if seed % 2 else rng.integers(1, 4))
    return G


def one_mode(directed):
    for seed, (n, chance) in enumerate([(8, 0.5), (30, 0.05), (25, 0.3), (20, 0.9), (70, 0.04), (40, 0.12)]):
        yield weighed(nx.gnp_random_graph(n, chance, seed=seed, directed=directed), seed)


def two_mode():
    shapes = [(4, 5, 0.5), (12, 70, 0.05), (70, 9, 0.4), (15, 15, 0.9), (30, 40, 0.06), (2, 9, 0.6)]
    for seed, shape in enumerate(shapes):
        yield weighed(nx.bipartite.random_graph(*shape, seed=seed), seed)


def matrix(G):
    return nx.to_numpy_array(G, sorted(G))


def incidence(G):
    rows = np.array([G.nodes[node]["bipartite"] == 0 for node in sorted(G)])
    return matrix(G)[rows][:, ~rows]
