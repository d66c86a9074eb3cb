"""Directed, two-mode, weighted and labelled networks for which a null is exactly true.

They come from models with independent pairs, and are drawn with NumPy alone. In each model, a network's probability
depends only on what the matching null keeps, so that null is true of the network and of its largest component.
"""

from __future__ import annotations

import networkx as nx
import numpy as np

SMALL, LARGE = 40, 1_000


def _odds(n: int, rng: np.random.Generator, spread: float, mean_degree: float) -> np.ndarray:
    """Return the odds of each tie, as the product of a random term for its row and one for its column."""
    sending, receiving = rng.lognormal(-(spread**2) / 2, spread, size=(2, n))
    return np.outer(sending, receiving) * mean_degree / n


def _chosen(odds: np.ndarray, rng: np.random.Generator) -> list[list[int]]:
    return np.argwhere(rng.random(odds.shape) * (1 + odds) < odds).tolist()


def arcs(n: int, rng: np.random.Generator, spread: float = 0.7, mutual: float = 0.0) -> nx.DiGraph:
    """Draw a directed graph from Holland and Leinhardt's p1 model.

    If `mutual` is given, the odds of a mutual tie are raised to about that share of the odds of a single arc.
    """
    odds = _odds(n, rng, spread, 1.5)
    both = odds * odds.T * (mutual * n / 1.5 or 1)
    draw = rng.random((n, n)) * (1 + odds + odds.T + both)
    forward, backward = np.triu(draw < odds + both, 1), np.triu((odds <= draw) & (draw < odds + both + odds.T), 1)
    return nx.DiGraph(np.argwhere(forward | backward.T).tolist())


def web(n: int, rng: np.random.Generator, spread: float = 0.7) -> nx.Graph:
    """Draw a two-mode network from Rasch's model. As in an edge list, nodes without ties are left out."""
    graph = nx.Graph((u, n + v) for u, v in _chosen(_odds(n, rng, spread, 7)[: 3 * n // 8, : 5 * n // 8], rng))
    nx.set_node_attributes(graph, {node: int(node >= n) for node in graph}, "bipartite")
    return graph


def weighted(n: int, rng: np.random.Generator, spread: float = 0.0) -> nx.Graph:
    """Draw from Garlaschelli and Loffredo's model, in which probability depends only on degrees and strengths.

    Each weight is exponential, with the sum of its two nodes' rates as its rate. If `spread` is 0, the nodes have equal
    rates and all weights have the same distribution.
    """
    pull, rates = rng.lognormal(-0.125, 0.5, n), rng.lognormal(0, spread, n)
    pairs = _chosen(np.triu(np.outer(pull, pull) * (12 if n == SMALL else 8) / n / np.add.outer(rates, rates), 1), rng)
    return nx.Graph((u, v, {"weight": rng.exponential(1 / (rates[u] + rates[v]))}) for u, v in pairs)


def labelled(n: int, rng: np.random.Generator, by_site: float = 0.0) -> nx.Graph:
    """Draw a graph whose ties fall mostly within two sites.

    A node's `trait` and `age` depend only on its site, or on nothing if `by_site` is 0.
    """
    site = np.arange(n) % 2
    graph = nx.Graph(_chosen(np.triu(np.where(site[:, None] == site, 8, 1) / n, 1), rng))
    for node in graph:
        trait = "ab"[int(rng.random() < 0.5 + by_site * (site[node] - 0.5))]
        graph.add_node(node, site=int(site[node]), trait=trait, age=rng.normal(3 * by_site * site[node]))
    return graph


def with_gaps(n: int, rng: np.random.Generator, homophily: float = 1.0) -> nx.Graph:
    """Draw a graph whose attributes are missing according to degree.

    `trait` is unknown for the best-connected quarter of the nodes, and `age` for the least-connected quarter.
    """
    pull, trait = rng.lognormal(-0.5, 1, n), rng.integers(2, size=n)
    alike = np.where(trait[:, None] == trait, homophily, 1) * 2 / (1 + homophily)
    graph = nx.Graph(_chosen(np.triu(np.outer(pull, pull) * alike * 12 / n, 1), rng))
    nodes = sorted(graph, key=graph.degree)
    nx.set_node_attributes(graph, {node: "ab"[trait[node]] for node in nodes[: -len(nodes) // 4]}, "trait")
    nx.set_node_attributes(graph, {node: rng.normal() for node in nodes[len(nodes) // 4 :]}, "age")
    return graph
