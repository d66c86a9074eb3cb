"""Weighted networks that imitate field data, in which some nodes are busier than others and the rest is chance.

They are drawn with NumPy alone. `network` gives each pair of nodes an expected rate, and each of the other functions is
a kind of noise that turns those rates into weights.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Literal, TypeAlias

import networkx as nx
import numpy as np

Kind: TypeAlias = Literal["web", "undirected", "directed"]
Noise: TypeAlias = Callable[[np.ndarray, np.random.Generator], np.ndarray]


def independent(rates: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    return rng.poisson(rates)


def clumped(rates: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Draw Poisson counts after multiplying each pair's rate by a gamma variable of shape ½."""
    return rng.poisson(rates * rng.gamma(0.5, 2, rates.shape))


def lognormal_counts(rates: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    return rng.poisson(rates * rng.lognormal(-0.5, 1, rates.shape))


def bouts(rates: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Draw independent meetings, each of which has a geometric number of events with mean 3."""
    meetings = rng.poisson(rates / 3)
    return meetings + rng.negative_binomial(np.maximum(meetings, 1), 1 / 3) * (meetings > 0)


def forbidden(rates: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Draw Poisson counts in which a random half of the pairs can never meet."""
    return rng.poisson(2 * rates) * (rng.random(rates.shape) < 0.5)


def conway_maxwell(rates: np.ndarray, rng: np.random.Generator, power: float = 0.5, tie: float = -0.7) -> np.ndarray:
    """Draw counts w with probability proportional to (rateʷ/w!) to the `power`, times exp(`tie`) if w is not 0."""
    counts = np.arange(int(rates.max() + 10 * np.sqrt(rates.max() / power) + 30))
    factorials = np.log(np.maximum(counts, 1)).cumsum()

    def row(own: np.ndarray) -> np.ndarray:
        odds = power * (np.outer(np.log(own), counts) - factorials) + tie * (counts > 0)
        return (odds + rng.gumbel(size=odds.shape)).argmax(axis=1)

    return np.array([row(own) for own in rates])


def ratings(rates: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Draw ratings from 1 to 5 on random ties, ignoring the rates."""
    return rng.integers(1, 6, rates.shape) * (rng.random(rates.shape) < 8 / len(rates))


def lognormal(rates: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    return rates * rng.lognormal(0, 1, rates.shape)


def exponential(rates: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Multiply each rate by an exponential variable, which gives noise that is skewed on the log scale."""
    return rates * rng.exponential(1, rates.shape)


def network(
    rng: np.random.Generator,
    kind: Kind,
    noise: Noise,
    nodes: int,
    events: float,
    modules: float = 1.0,
    degree: float | None = None,
) -> nx.Graph:
    """Draw a network with about `events` events per node.

    `modules` multiplies the rates within each of three groups of nodes, so that at 1 there is no structure. If a mean
    `degree` is given, only randomly chosen pairs can be tied, and `modules` multiplies that chance too.
    """
    shape = (2 * nodes // 5, 3 * nodes // 5) if kind == "web" else (nodes, nodes)
    rows = rng.lognormal(0, 1, shape[0])
    rates = np.outer(rows, rows if kind == "undirected" else rng.lognormal(0, 1, shape[1]))
    favour = np.where(np.arange(shape[0])[:, None] % 3 == np.arange(shape[1]) % 3, modules, 1)
    rates *= favour
    weights = noise(rates * events * nodes / rates.sum(), rng)
    if degree:
        weights = weights * (rng.random(shape) < degree / np.mean(shape) * favour / favour.mean())
    if kind != "web":
        weights = np.triu(weights, 1) if kind == "undirected" else weights * (1 - np.eye(nodes))
    graph, first = nx.DiGraph() if kind == "directed" else nx.Graph(), shape[0] if kind == "web" else 0
    graph.add_weighted_edges_from((u, first + v, float(weights[u, v])) for u, v in np.argwhere(weights).tolist())
    if kind == "web":
        nx.set_node_attributes(graph, {node: int(node >= first) for node in graph}, "bipartite")
    return graph
