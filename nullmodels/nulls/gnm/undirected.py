"""Exactly uniform graphs with n nodes and m edges: any, those with no isolated node, and the connected ones."""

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
    higher -= higher * (higher - 1) // 2 > pairs  # the root may be rounded either way
    higher += higher * (higher + 1) // 2 <= pairs
    return higher, pairs - higher * (higher - 1) // 2


def covering_graph(n: int, m: int, rng: np.random.Generator, gnm: Callable[..., Ends] = any_graph) -> Ends:
    """Draw G(n, m) on more nodes, until they happen to touch just n."""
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
    if n * (1 - 2 * m / (n * (n - 1))) ** (n - 1) > 1:  # the isolated nodes to expect
        return _by_search_tree(n, m, rng)
    return until_connected(n, m, rng, any_graph)


def until_connected(n: int, m: int, rng: np.random.Generator, gnm: Callable[..., Ends]) -> Ends:
    for _ in tries(n):
        ends = gnm(n, m, rng)
        if count_components(Graph.from_edges(*ends, range(n))) == 1:
            break
    return ends


def _by_search_tree(n: int, m: int, rng: np.random.Generator) -> Ends:
    """Draw the breadth-first search of G(n, p), until it reaches every node and has m edges."""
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
    """-log(1 - p). Any would do; this wastes fewest tries."""
    return solve(lambda c: c / 2 / math.tanh(c / 2), (m + 1) / n, 1e-9, n) / n


def search_tree(n: int, rate: float, rng: np.random.Generator) -> tuple[Array, Array]:
    """For each node but the first, its finder and its open pairs. A count below 0 means that the search died out.

    Nodes are numbered in the order found. Each is found by the first node that is joined to it, so the finders are
    independent and geometric. The only pairs left open join a node to those between its finder and itself.
    """
    chances = np.exp(-rate * np.arange(n - 1))
    finder = np.arange(n - 1).repeat(rng.multinomial(n - 1, chances / chances.sum()))
    return finder, np.arange(n - 1) - finder


def open_pair(open_pairs: Array, numbers: Array) -> Ends:
    ends = np.cumsum(open_pairs)
    place = np.searchsorted(ends, numbers, side="right")
    return place + 1, place + 1 - (ends[place] - numbers)


def log_chance(ties: int, places: int, rate: float) -> float:
    """That just so many of the places have a tie, but for a term in `ties` alone."""
    return math.lgamma(places + 1) - math.lgamma(places - ties + 1) - rate * places if places >= ties else -math.inf


def most_log_chance(ties: int, rate: float) -> float:
    return log_chance(ties, int(ties / -math.expm1(-rate)), rate)


def tries(n: int) -> Iterator[None]:
    """Far more than a draw among n nodes needs. Running out of them is an error."""
    for _ in range(100_000 + 100 * n):
        next_slice()
        yield
    raise NullModelsError(
        "No graph of this density was found in the tries allowed. Use another seed, or the null degree."
    )


def solve(rising: Callable[[float], float], wanted: float, low: float, high: float) -> float:
    """Where between two positive bounds the function has that value, or the nearer bound."""
    for _ in range(50):
        middle = math.sqrt(low * high)
        low, high = (middle, high) if rising(middle) < wanted else (low, middle)
    return high
