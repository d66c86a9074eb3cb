"""Undirected graphs for which a null is true, or in which structure is planted.

None of them is made with the package's kernels.
"""

from __future__ import annotations

import math
import random
from collections.abc import Callable

import networkx as nx
import numpy as np

SMALL = [7] * 2 + [5] * 8 + [4] * 10 + [3] * 14 + [2] * 14
LARGE = [12] * 10 + [8] * 70 + [6] * 140 + [5] * 180 + [4] * 250 + [3] * 250 + [2] * 100

Near = dict[int, set[int]]


def plain(seed: int, degrees: list[int] = SMALL) -> nx.Graph:
    """Draw uniformly from the connected simple graphs with these degrees, by pairing stubs until one results.

    The graph is then also uniform among those with its joint degrees, or with its level of clustering, so every null
    that is sampled by a walk is true of it.
    """
    rng, stubs = np.random.default_rng(seed), np.repeat(np.arange(len(degrees)), degrees)
    for _ in range(100_000):
        u, v = np.sort(rng.permutation(stubs).reshape(2, -1), axis=0)
        simple = (u < v).all() and len(np.unique(u * len(degrees) + v)) == len(u)
        if simple and nx.is_connected(graph := nx.Graph(zip(u.tolist(), v.tolist(), strict=True))):
            return graph
    raise RuntimeError("no simple pairing was found")


def _tilted(seed: int, score: Callable[[Near, int, int], float], sweeps: int, degrees: list[int] = SMALL) -> nx.Graph:
    """Draw a graph with probability proportional to exp(total score), by Metropolis sampling.

    `score` gives what one edge adds to the total. The graph may become disconnected on the way, and a run that ends so
    is discarded.
    """
    rng = random.Random(-seed - 1)

    def toggle(*pairs: tuple[int, int]) -> float:
        change = 0.0
        for u, v in pairs:
            near[u] ^= {v}
            near[v] ^= {u}
            change += score(near, u, v) * (1 if v in near[u] else -1)
        return change

    for _ in range(100):
        graph = plain(rng.getrandbits(60), degrees)
        near, edges = {u: set(graph[u]) for u in graph}, list(graph.edges)
        for _ in range(sweeps * len(edges)):
            i, j = rng.randrange(len(edges)), rng.randrange(len(edges))
            (a, b), (c, d) = edges[i], edges[j][:: rng.choice((1, -1))]
            if len({a, b, c, d}) < 4 or c in near[a] or d in near[b]:
                continue
            move = (a, b), (c, d), (a, c), (b, d)
            if rng.random() < math.exp(min(0.0, toggle(*move))):
                edges[i], edges[j] = (a, c), (b, d)
            else:
                toggle(*move)
        if nx.is_connected(graph := nx.Graph(edges)):
            return graph
    raise RuntimeError("no run ended connected")


def _shared_partners(near: Near, u: int, v: int) -> float:
    """Return what an edge adds to the sum, over all edges, of 1 + ½ + ¼ + … with one term for each triangle."""
    shared = near[u] & near[v]
    others = sum(0.5 ** len(near[a] & near[x] - {b}) for x in shared for a, b in ((u, v), (v, u)))
    return 2 - 2 * 0.5 ** len(shared) + others


def sparse(seed: int) -> nx.Graph:
    """Draw G(300, 300) as an edge list would give it, with many components but without its isolated nodes."""
    return nx.Graph(nx.gnm_random_graph(300, 300, seed=seed).edges)


def large_plain(seed: int) -> nx.Graph:
    return plain(seed, LARGE)


def clustered(seed: int) -> nx.Graph:
    """Draw a graph whose probability depends only on its number of triangles, so it is uniform given that number."""
    return _tilted(seed, lambda near, u, v: 2.0 * len(near[u] & near[v]), 400)


def large_clustered(seed: int) -> nx.Graph:
    return _tilted(seed, lambda near, u, v: 1.7 * len(near[u] & near[v]), 30, LARGE)


def partnered(seed: int) -> nx.Graph:
    """Draw a graph whose probability depends only on the numbers of partners that the ends of its edges share."""
    return _tilted(seed, lambda near, u, v: 0.8 * _shared_partners(near, u, v), 400)


def large_partnered(seed: int) -> nx.Graph:
    return _tilted(seed, lambda near, u, v: 0.7 * _shared_partners(near, u, v), 40, LARGE)


def communities(seed: int) -> nx.Graph:
    """Draw a graph in which edges within each of three groups are favoured."""
    return _tilted(seed, lambda near, u, v: 2.5 * (u % 3 == v % 3), 100)


def assortative(seed: int) -> nx.Graph:
    """Draw a graph in which edges between nodes of similar degree are favoured."""
    return _tilted(seed, lambda near, u, v: 0.2 * SMALL[u] * SMALL[v], 100)
