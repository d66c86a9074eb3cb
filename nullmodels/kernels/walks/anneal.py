"""Simulated annealing that exchanges weights among fixed ties until the nodes' strengths are near given ones.

The energy is the sum of squared errors, as in Milisav et al. (2025). A tie's partner is chosen by the rank of its
weight, at a distance of any order of magnitude, so small corrections are still proposed at low temperatures.
"""

from __future__ import annotations

import numpy as np

from nullmodels.graph import Array
from nullmodels.kernels.jit import kernel, multiply_high, prefetch
from nullmodels.kernels.rng import next_word, stream
from nullmodels.kernels.slices import next_slice

STAGES, STEPS_A_TIE = 40, 10
_FEWEST_STEPS = 1_000
_LAST_ERROR = 0.003  # the size of the errors left at the last temperature, as a fraction of the least strength
_COLDEST = 1e-16  # the lowest temperature allowed, as a fraction of the first
_BATCH = 16
_EXPONENTIAL = -np.log((np.arange(1024) + 0.5) / 1024)  # quantiles of the exponential distribution


def anneal(sources: Array, targets: Array, weights: Array, wanted: Array, rng: np.random.Generator) -> Array:
    """Return `weights` in a new order that brings the strengths close to `wanted`.

    A tie counts toward the entries of `wanted` that its source and its target index. Those entries are in units of the
    largest weight, so that no sum overflows.
    """
    order = np.argsort(weights, kind="stable")
    rising = weights[order] / weights.max()
    ties = np.column_stack([sources[order], targets[order], order]).astype(np.uint32)
    errors = np.bincount(ties[:, :2].ravel(), rising.repeat(2), len(wanted)) - wanted
    ties = ties.ravel()
    hottest = 4 * float(rising.var())
    if hottest == 0:
        return weights
    coldest = np.clip((_LAST_ERROR * wanted[wanted > 0].min()) ** 2, _COLDEST * hottest, 1e-3 * hottest)
    state, steps = stream(rng), max(_FEWEST_STEPS, STEPS_A_TIE * len(weights))
    partners, bits = np.empty(2 * _BATCH, dtype=np.uint64), (len(weights) - 1).bit_length()
    for temperature in np.geomspace(hottest, coldest, STAGES).tolist():
        done = 0
        while done < steps:
            last = min(steps, done + next_slice() // 16 + 1)
            _stage(ties, rising, errors, state, partners, temperature, bits, done, last)
            done = last
    dealt = np.empty_like(weights)
    dealt[ties[2::3]] = weights[order]
    return dealt


@kernel
def _stage(
    ties: Array,
    rising: Array,
    errors: Array,
    state: Array,
    partners: Array,
    temperature: float,
    bits: int,
    done: int,
    last: int,
) -> None:
    """Propose an exchange for each weight in turn, at one temperature.

    The partners, and the rises in energy to allow, are drawn a batch ahead so that their memory can be prefetched.

    ``ties[3 * k :]`` begins with the two ends and the number of the tie that holds the weight ``rising[k]``.
    """
    count, one, two, three = len(rising), np.uint64(1), np.uint64(2), np.uint64(3)
    while done < last:
        first = done % count
        size = min(_BATCH, last - done, count - first)
        for k in range(size):
            word = next_word(state)
            reach = max(1, count >> multiply_high(word << np.uint64(48), bits))
            place = first + k + 1 + multiply_high(word, reach)
            place -= count if place >= count else 0
            partners[2 * k], partners[2 * k + 1] = place, (word >> np.uint64(16)) & np.uint64(1023)
            prefetch(rising, place)
            prefetch(ties, 3 * place)
        for k in range(size):
            i, j = np.uint64(first + k), partners[2 * k]
            gain, i, j = rising[j] - rising[i], three * i, three * j
            a, b, c, d = ties[i], ties[i + one], ties[j], ties[j + one]
            shared = np.int64(a == c) + np.int64(a == d) + np.int64(b == c) + np.int64(b == d)
            rise = 2 * gain * (errors[a] + errors[b] - errors[c] - errors[d] + gain * (2 - shared))
            if rise <= temperature * _EXPONENTIAL[partners[2 * k + 1]]:
                errors[a] += gain
                errors[b] += gain
                errors[c] -= gain
                errors[d] -= gain
                ties[i], ties[i + one], ties[j], ties[j + one] = c, d, a, b
                ties[i + two], ties[j + two] = ties[j + two], ties[i + two]
        done += size
