"""Random graphs of fixed seeds, on which the speed benchmarks are run."""

from __future__ import annotations

import networkx as nx
import numpy as np

from nullmodels.deriving.components import testable_part
from nullmodels.graph import Graph, Network


def random_graph(kind: str, edges: int) -> Graph:
    """Return a graph of about this many random ties, whose `kind` is "weights", "directions" or "sides"."""
    rng, half = np.random.default_rng(1), edges // 10
    u, v = np.unique(rng.integers(2 * half, size=(edges, 2)), axis=0).T
    if kind == "sides":
        return Graph.canonical(u // 2, half + v // 2, range(2 * half), sides=np.arange(2 * half) // half)
    if kind == "directions":
        return Graph.from_ties(u, v, range(2 * half), directed=True)
    graph = Graph.from_edges(u, v, range(2 * half))
    return graph.with_ties(*graph.edges(), rng.lognormal(size=graph.n_edges))


def tested_graph(kind: str, edges: int) -> Graph:
    """Return the part of a `random_graph` that a null would be given."""
    return testable_part(Network("random", random_graph(kind, edges)), disconnected=False).graph


def large_weighted() -> nx.Graph:
    """Return a graph of 30,000 nodes and 90,000 random ties, with log-normal weights."""
    graph = nx.gnm_random_graph(30_000, 90_000, seed=1)
    weights = np.random.default_rng(1).lognormal(size=90_000).tolist()
    nx.set_edge_attributes(graph, dict(zip(graph.edges, weights, strict=True)), "weight")
    return graph


def clustered_networks() -> list[nx.Graph]:
    """Return ten each of Holme–Kim, small-world, geometric and caveman graphs. The geometric ones mix slowest."""
    makers = (
        lambda n, seed: nx.powerlaw_cluster_graph(n, 3, 0.6, seed=seed),
        lambda n, seed: nx.connected_watts_strogatz_graph(n, 6, 0.15, seed=seed),
        lambda n, seed: nx.random_geometric_graph(n, (8 / n / 3.14) ** 0.5, seed=seed),
        lambda n, seed: nx.relaxed_caveman_graph(n // 6, 6, 0.25, seed=seed),
    )
    rng = np.random.default_rng(1)
    return [makers[k % 4](int(rng.integers(30, 301)), k) for k in range(40)]
