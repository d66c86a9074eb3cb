"""A least-squares fit of a value on each tie as the sum of two levels, one for each of its ends."""

from __future__ import annotations

import numpy as np

from nullmodels.graph import Array
from nullmodels.kernels.graphs.wiring import at
from nullmodels.kernels.jit import kernel
from nullmodels.kernels.slices import next_slice

_PRECISION = 1e-24  # the error at which the fit stops, as a fraction of the values' sum of squares


def residuals(sources: Array, targets: Array, values: Array) -> Array:
    """Return the residuals of the fit. Ends with the same number share a level, and their residuals sum to 0.

    The method is conjugate gradients, which in exact arithmetic needs at most one step for each level.
    """
    degrees = np.maximum(np.bincount(np.concatenate([sources, targets])), 1)
    left, (direction, sums) = values.astype(np.float64), np.zeros((2, len(degrees)))
    steps, error, enough = 4 * len(degrees) + 20, np.inf, _PRECISION * float(np.square(left).sum())
    while steps > 0 and error > enough:
        some = min(steps, next_slice() // len(left) + 1)
        error, steps = _descend(sources, targets, degrees, left, direction, sums, error, enough, some), steps - some
    return left


@kernel
def _descend(
    u: Array,
    v: Array,
    degrees: Array,
    left: Array,
    direction: Array,
    sums: Array,
    error: float,
    enough: float,
    steps: int,
) -> float:
    """Take up to `steps` steps of conjugate gradients, updating the residuals in `left`, and return the error."""
    for _ in range(steps):
        for node in range(len(sums)):
            sums[node] = 0.0
        for k in range(len(left)):
            sums[np.uint64(at(u, k))] += left[k]
            sums[np.uint64(at(v, k))] += left[k]
        before, error, length = error, 0.0, 0.0
        for node in range(len(sums)):
            error += sums[node] ** 2 / degrees[node]
        if error <= enough:
            break
        for node in range(len(sums)):
            direction[node] = sums[node] / degrees[node] + error / before * direction[node]
        for k in range(len(left)):
            length += (direction[np.uint64(at(u, k))] + direction[np.uint64(at(v, k))]) ** 2
        for k in range(len(left)):
            left[k] -= error / length * (direction[np.uint64(at(u, k))] + direction[np.uint64(at(v, k))])
    return error
