"""Exactly uniform directed graphs with n nodes and m arcs.

They are drawn from all such graphs, from those with no isolated node, or from the weakly connected ones.
"""

from __future__ import annotations

import functools
import math

import numpy as np

from nullmodels.graph import Array
from nullmodels.nulls.gnm import undirected
from nullmodels.nulls.gnm.undirected import Ends, tries

_NEGLIGIBLE = 800  # A probability whose log is this far below the largest is 0 in floating point.


def any_graph(n: int, m: int, rng: np.random.Generator) -> Ends:
    sources, others = np.divmod(rng.choice(n * (n - 1), size=m, replace=False, shuffle=False), n - 1)
    return sources, others + (others >= sources)


def covering_graph(n: int, m: int, rng: np.random.Generator) -> Ends:
    return undirected.covering_graph(n, m, rng, any_graph)


def connected_graph(n: int, m: int, rng: np.random.Generator) -> Ends:
    if m == n - 1:
        return _turned(*undirected.connected_graph(n, m, rng), rng.integers(2, size=m))
    if n * (1 - m / (n * (n - 1))) ** (2 * n - 2) > 1:  # This is the expected number of isolated nodes.
        return _by_search_tree(n, m, rng)
    return undirected.until_connected(n, m, rng, any_graph)


def _by_search_tree(n: int, m: int, rng: np.random.Generator) -> Ends:
    """Draw a weakly connected graph by way of its search tree, as for undirected graphs.

    Each arc is present with probability p, so a pair is joined with probability 1 - (1 - p)². Some of the arcs beyond
    the tree's make a pair of the tree mutual, and the rest lie on the pairs that the search left open.
    """
    spare, rate = m - (n - 1), undirected.search_rate(n, m)
    mutual_chances = _mutual_chances(n, spare, rate / 2)
    for _ in tries(n):
        finder, open_pairs = undirected.search_tree(n, rate, rng)
        if open_pairs.min() < 0:
            continue
        mutual = int(rng.choice(len(mutual_chances), p=mutual_chances))
        odds = undirected.log_chance(spare - mutual, 2 * int(open_pairs.sum()), rate / 2)
        if -rng.exponential() < odds - undirected.most_log_chance(spare - mutual, rate / 2):
            break
    places = rng.choice(2 * int(open_pairs.sum()), size=spare - mutual, replace=False, shuffle=False)
    tree = _turned(np.arange(1, n), finder, rng.integers(2, size=n - 1))
    doubled = rng.choice(n - 1, size=mutual, replace=False, shuffle=False)
    others, names = _turned(*undirected.open_pair(open_pairs, places >> 1), places & 1), rng.permutation(n)
    sources, targets = (np.concatenate([tree[end], tree[1 - end][doubled], others[end]]) for end in (0, 1))
    return names[sources], names[targets]


@functools.lru_cache(maxsize=16)
def _mutual_chances(n: int, spare: int, rate: float) -> Array:
    """Return the probability of proposing each number of mutual pairs in the tree.

    It is proportional to the number of ways to place them, times the bound that the rejection step uses for them.
    """
    logs: list[float] = []
    for k in range(min(spare, n - 1) + 1):
        ways = -math.lgamma(k + 1) - math.lgamma(n - k) - k * math.log(2) - math.lgamma(spare - k + 1)
        logs.append(ways + undirected.most_log_chance(spare - k, rate))
        if logs[-1] < logs[0] - _NEGLIGIBLE:
            break
    chances = np.exp(np.array(logs) - max(logs))
    return chances / chances.sum()


def _turned(u: Array, v: Array, backward: Array) -> Ends:
    """Return the ends of the arcs from `u` to `v`, reversed where `backward` is true."""
    return np.where(backward, v, u), np.where(backward, u, v)
