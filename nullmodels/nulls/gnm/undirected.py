"""Exactly uniform undirected graphs with n nodes and m edges.

They are drawn from all such graphs, from those with no isolated node, or from the connected ones.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from typing import TypeAlias

import numpy as np

from nullmodels.errors import NullModelsError
from nullmodels.graph import Array, Graph
from nullmodels.kernels.graphs.connectivity import count_components
from nullmodels.kernels.slices import next_slice
from nullmodels.kernels.starts.degrees import draw_directly, realise

Ends: TypeAlias = tuple[Array, Array]


def any_graph(n: int, m: int, rng: np.random.Generator) -> Ends:
    pairs = rng.choice(n * (n - 1) // 2, size=m, replace=False, shuffle=False)
    higher = ((1 + np.sqrt(1 + 8.0 * pairs)) / 2).astype(np.int64)
    higher -= higher * (higher - 1) // 2 > pairs  # The square root may have been rounded either way.
    higher += higher * (higher + 1) // 2 <= pairs
    return higher, pairs - higher * (higher - 1) // 2


def covering_graph(n: int, m: int, rng: np.random.Generator, gnm: Callable[..., Ends] = any_graph) -> Ends:
    """Draw a graph with no isolated node, by drawing m edges among more nodes until they touch exactly n."""
    room = round(solve(lambda size: size * -math.expm1(m * math.log1p(-2 / size)), n - 0.25, max(n, 2.5), 2**30))
    for _ in tries(n):
        touched, ends = np.unique(np.concatenate(gnm(room, m, rng)), return_inverse=True)
        if len(touched) == n:
            break
    return ends[:m], ends[m:]


def connected_graph(n: int, m: int, rng: np.random.Generator) -> Ends:
    if m == n - 1:
        degrees = 1 + np.bincount(rng.integers(n, size=n - 2), minlength=n)
        return draw_directly(realise(degrees, range(n), True), rng).edges()
    if n * (1 - 2 * m / (n * (n - 1))) ** (n - 1) > 1:  # This is the expected number of isolated nodes.
        return _by_search_tree(n, m, rng)
    return until_connected(n, m, rng, any_graph)


def until_connected(n: int, m: int, rng: np.random.Generator, gnm: Callable[..., Ends]) -> Ends:
    for _ in tries(n):
        ends = gnm(n, m, rng)
        if count_components(Graph.from_edges(*ends, range(n))) == 1:
            break
    return ends


def _by_search_tree(n: int, m: int, rng: np.random.Generator) -> Ends:
    """Draw a connected graph by simulating breadth-first searches of G(n, p) until one has n nodes and m edges."""
    spare, rate = m - (n - 1), search_rate(n, m)
    most = most_log_chance(spare, rate)
    for _ in tries(n):
        finder, open_pairs = search_tree(n, rate, rng)
        if open_pairs.min() >= 0 and -rng.exponential() < log_chance(spare, int(open_pairs.sum()), rate) - most:
            break
    u, v = open_pair(open_pairs, rng.choice(int(open_pairs.sum()), size=spare, replace=False, shuffle=False))
    names = rng.permutation(n)
    return names[np.append(np.arange(1, n), u)], names[np.append(finder, v)]


def search_rate(n: int, m: int) -> float:
    """Return the rate -log(1 - p) for the search. Any rate would be correct, but this one wastes the fewest tries."""
    return solve(lambda c: c / 2 / math.tanh(c / 2), (m + 1) / n, 1e-9, n) / n


def search_tree(n: int, rate: float, rng: np.random.Generator) -> tuple[Array, Array]:
    """Draw a breadth-first search, and return the finder and the number of open pairs of each node but the first.

    Nodes are numbered in the order in which they are found. A node's finder is the first node that is joined to it, so
    the finders are independent and geometric. A pair is open if the search has not decided whether it is an edge. The
    only open pairs join a node to those between its finder and itself. A negative count means that the search died out.
    """
    chances = np.exp(-rate * np.arange(n - 1))
    finder = np.arange(n - 1).repeat(rng.multinomial(n - 1, chances / chances.sum()))
    return finder, np.arange(n - 1) - finder


def open_pair(open_pairs: Array, numbers: Array) -> Ends:
    """Return the two ends of each open pair in `numbers`, where the open pairs are numbered node by node."""
    ends = np.cumsum(open_pairs)
    place = np.searchsorted(ends, numbers, side="right")
    return place + 1, place + 1 - (ends[place] - numbers)


def log_chance(ties: int, places: int, rate: float) -> float:
    """Return the log probability that exactly `ties` of the `places` have a tie, up to a term in `ties` alone."""
    return math.lgamma(places + 1) - math.lgamma(places - ties + 1) - rate * places if places >= ties else -math.inf


def most_log_chance(ties: int, rate: float) -> float:
    """Return the maximum of `log_chance` over the number of places."""
    return log_chance(ties, int(ties / -math.expm1(-rate)), rate)


def tries(n: int) -> Iterator[None]:
    """Yield far more times than a draw among n nodes needs to try, and then raise a NullModelsError."""
    for _ in range(100_000 + 100 * n):
        next_slice()
        yield
    raise NullModelsError(
        "No graph of this density was found in the tries allowed. Use another seed, or the null degree."
    )


def solve(rising: Callable[[float], float], wanted: float, low: float, high: float) -> float:
    """Return the point between two positive bounds at which an increasing function has the `wanted` value.

    If there is no such point, the nearer bound is returned.
    """
    for _ in range(50):
        middle = math.sqrt(low * high)
        low, high = (middle, high) if rising(middle) < wanted else (low, middle)
    return high
