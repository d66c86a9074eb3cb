"""Random numbers inside kernels, from Doty-Humphrey's SFC64.

The stream is the same as that of NumPy's SFC64, but its state is kept in an array.
"""

from __future__ import annotations

import numpy as np

from nullmodels.graph import Array
from nullmodels.kernels.jit import helper, multiply_high


def stream(rng: np.random.Generator) -> Array:
    """Return the state of a new stream that is seeded from `rng`."""
    return np.array(np.random.SFC64(rng.integers(1 << 63, size=4)).state["state"]["state"], dtype=np.uint64)


@helper
def next_word(state: Array) -> np.uint64:
    """Advance the stream and return 64 random bits."""
    a, b, c, counter = state[0], state[1], state[2], state[3]
    word = a + b + counter
    state[0] = b ^ (b >> np.uint64(11))
    state[1] = c + (c << np.uint64(3))
    state[2] = ((c << np.uint64(24)) | (c >> np.uint64(40))) + word
    state[3] = counter + np.uint64(1)
    return word


@helper
def below(state: Array, n: int) -> int:
    """Return a random integer from 0 to n - 1, which is uniform to within n / 2**64."""
    return multiply_high(next_word(state), n)


@helper
def uniform(state: Array) -> float:
    """Return a uniform random number that is above 0 and at most 1."""
    return (np.float64(np.int64(next_word(state) >> np.uint64(11))) + 0.5) * 2.0**-53


@helper
def exponential(state: Array) -> float:
    return -np.log(uniform(state))
