"""Seeds and random streams.

Every stream is named after its purpose, so no result depends on the workers, the order of the tasks or n.
"""

from __future__ import annotations

import hashlib
import secrets
from typing import Any, cast

import numpy as np

from nullmodels.errors import check_integer


def choose_seed(seed: int | None) -> int:
    """Return the user's seed, or else a new one that is short enough to copy."""
    return secrets.randbelow(1 << 32) if seed is None else check_integer("seed", seed, 0)


def generator(seed: int, *purpose: object) -> np.random.Generator:
    """Return the random stream that this seed gives for this purpose."""
    digest = hashlib.sha256("\0".join(map(str, purpose)).encode()).digest()
    # This is the entropy that SeedSequence(seed, spawn_key=the digest's words) would assemble, in a third of the time.
    entropy = seed.to_bytes(max(16, 4 * -(-seed.bit_length() // 32)), "little") + digest
    return np.random.Generator(np.random.PCG64(np.random.SeedSequence(np.frombuffer(entropy, "<u4").astype(np.uint32))))


def generator_on_demand(seed: int, *purpose: object) -> np.random.Generator:
    """Return the same stream as `generator`, but make it only when it is first used.

    Most metrics use no random numbers, and may take less time than making a stream does.
    """
    return cast(np.random.Generator, _Deferred(seed, purpose))


class _Deferred:
    def __init__(self, seed: int, purpose: tuple[object, ...]) -> None:
        self._seed, self._purpose = seed, purpose
        self._made: np.random.Generator | None = None

    def __getattr__(self, method: str) -> Any:
        self._made = self._made or generator(self._seed, *self._purpose)
        return getattr(self._made, method)
