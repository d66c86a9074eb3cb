"""Soffer and Vázquez's ω, which is the most triangles that a node could be in given its neighbours' degrees.

Neighbour j of node i has the capacity min(dᵢ, dⱼ) - 1. With the capacities c in falling order and c*ₖ the number
of them that are k or more, the k-th Erdős–Gallai inequality is violated by the sum over j ≤ k of cⱼ + 1 - c*ⱼ, and
ω is (Σc - the largest violation) // 2. Only k with cₖ ≥ k matter. Keeping c and c* for every node lets a swap be
judged in that many steps, which for a hub is far fewer than its degree.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from nullmodels.graph import Array
from nullmodels.kernels.graphs.wiring import at, degree
from nullmodels.kernels.jit import helper, kernel
from nullmodels.kernels.simd import LANES, padded, violations


class Capacities(NamedTuple):
    """The capacities of each node's neighbours. A node's entries in `falling` and `above` are at its slots."""

    falling: Array  # each node's capacities, in decreasing order
    above: Array  # the k-th entry, from 0, counts the node's capacities above k
    total: Array  # the sum of each node's capacities


def capacities(start: Array, neighbour: Array) -> tuple[Capacities, Array]:
    """Return the capacities of every node's neighbours, and every node's ω."""
    n, slots = len(start) - 1, len(neighbour)
    caps = Capacities(padded(slots), padded(slots), np.zeros(n, dtype=np.int64))
    omega = np.zeros(n, dtype=np.int64)
    _sort_capacities(start, neighbour, caps, omega)
    return caps, omega


@kernel
def _sort_capacities(start: Array, neighbour: Array, caps: Capacities, omega: Array) -> None:
    for u in range(len(omega)):
        omega[u] = sort_capacities_of(start, neighbour, caps, u)


@helper
def sort_capacities_of(start: Array, neighbour: Array, caps: Capacities, u: int) -> int:
    """Recompute the capacities of u's neighbours, and return u's ω."""
    first, last = at(start, u), at(start, u + 1)
    caps.total[u] = 0
    for slot in range(first, last):
        caps.above[slot] = 0
    for slot in range(first, last):
        cap = capacity(start, u, at(neighbour, slot))
        caps.above[first + cap] += 1
        caps.total[u] += cap
    place = first
    for cap in range(last - first - 1, -1, -1):
        count = caps.above[first + cap]
        caps.above[first + cap] = place - first
        for _ in range(count):
            caps.falling[place] = cap
            place += 1
    if last == first:
        return 0
    least = at(caps.falling, last - 1)
    return omega_after(start, caps, u, least, least)


@helper
def capacity(start: Array, u: int, v: int) -> int:
    du, dv = degree(start, u), degree(start, v)
    return (du if du < dv else dv) - 1


@helper
def omega_after(start: Array, caps: Capacities, u: int, old: int, new: int) -> int:
    """Return the ω that u would have if one capacity `old` were replaced by `new`.

    Once `old` is removed, the k-th capacity is `falling[k]` if that is above `old`, and otherwise the next entry.
    Inserting `new` raises it to the smaller of `new` and the capacity before it, if that is larger.
    """
    first, terms = at(start, u), degree(start, u) - 1
    violation = worst = 0
    previous = new
    for k in range(0, terms, LANES):
        peak, added, previous, counted = violations(caps.falling, caps.above, first + k, k, terms, old, new, previous)
        worst, violation = max(worst, violation + peak), violation + added
        if counted != (1 << LANES) - 1:
            break
    return (at(caps.total, u) - old + new - worst) >> 1


@helper
def replace_capacity(start: Array, caps: Capacities, u: int, old: int, new: int) -> None:
    """Change one of u's capacities from `old` to `new`.

    It moves one unit at a time, always at the edge of its block of equal values, so the order is kept.
    """
    first = at(start, u)
    caps.total[u] += new - old
    for k in range(old, new):
        count = at(caps.above, first + k)
        caps.falling[np.uint64(first + count)] = k + 1
        caps.above[np.uint64(first + k)] = count + 1
    for k in range(old - 1, new - 1, -1):
        count = at(caps.above, first + k) - 1
        caps.falling[np.uint64(first + count)] = k
        caps.above[np.uint64(first + k)] = count
