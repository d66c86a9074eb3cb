"""Volz's growing model (Physical Review E 70, 056115, 2004).

`docs/method/reproduction.md` lists what is unconfirmed.
"""

from __future__ import annotations

import math
from collections import deque

import numpy as np

from nullmodels.graph import Array, Graph


def affinities(degrees: Array, clustering: float) -> Array:
    """Return, for each pair of degrees, the probability that an edge's two ends put it in equally many triangles.

    An edge at a node of degree d is in Binomial(d - 1, C) triangles, and its two ends must agree. This is why the
    model joins like degrees.
    """
    counts = np.zeros((len(degrees), int(degrees.max())))
    for row, d in zip(counts, degrees.tolist(), strict=True):
        row[:d] = [math.comb(d - 1, k) * clustering**k * (1 - clustering) ** (d - 1 - k) for k in range(d)]
    return np.asarray(counts @ counts.T)


def volz_graph(degrees: Array, clustering: float, rng: np.random.Generator) -> Graph:
    """Grow a graph outward in waves. It may be disconnected, and nodes may end with fewer edges than asked.

    Each node in turn first links to nodes two steps away, while both have stubs left, and then spends the rest of its
    stubs on nodes drawn by their free stubs and their affinity with it. A link of the first kind has probability
    twice `clustering`, as in Volz's own R package, rclustnet.
    """
    closing = min(1.0, 2 * clustering)
    values, kind = np.unique(degrees, return_inverse=True)
    affinity = affinities(values, clustering)
    free = degrees.astype(np.int64)
    neighbours: list[set[int]] = [set() for _ in degrees]
    wave: deque[int] = deque()

    def link(u: int, partners: list[int]) -> None:
        for v in partners:
            neighbours[u].add(v)
            neighbours[v].add(u)
        free[partners] -= 1
        free[u] -= len(partners)
        wave.extend(partners)

    for first in rng.permutation(len(degrees)).tolist():
        wave.append(first)
        while wave:  # a node joins the wave only with a new edge
            u = wave.popleft()
            if not free[u]:
                continue
            near = sorted({w for v in neighbours[u] for w in neighbours[v] if free[w]} - neighbours[u] - {u})
            link(u, [near[k] for k in rng.permutation(len(near))[: min(free[u], rng.binomial(len(near), closing))]])
            weights = free * affinity[kind[u], kind]
            weights[[u, *neighbours[u]]] = 0
            candidates = np.flatnonzero(weights > 1e-200)
            race = rng.exponential(size=len(candidates)) / weights[candidates]  # a weighted draw without replacement
            link(u, candidates[np.argsort(race)[: free[u]]].tolist())
            free[u] = 0
    sources = np.repeat(np.arange(len(degrees)), [len(each) for each in neighbours])
    return Graph.from_edges(sources, [v for each in neighbours for v in each], range(len(degrees)))
