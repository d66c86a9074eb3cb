"""The symmetric walk, which swaps two random edges or stays where it is if that would break a constraint.

A refused swap uses up its step. Counting only successes would favour graphs with many possible swaps.
"""

from __future__ import annotations

import numpy as np

from nullmodels.graph import Array
from nullmodels.kernels.graphs.connectivity import Tree, overgrown, swap_if_connected
from nullmodels.kernels.graphs.wiring import CACHED_SLOTS, Wiring, at, ends, stays_simple
from nullmodels.kernels.jit import helper, kernel, prefetch
from nullmodels.kernels.rng import below
from nullmodels.kernels.walks.chain import ACCEPTED, ATTEMPTED, Chain, Peers, partner

_BATCH = 32


def walk(chain: Chain, attempts: int) -> None:
    """Attempt this many swaps. The chain's measure, if it has one, is not kept up to date."""
    picks = np.zeros(_BATCH, dtype=np.int64)

    def step(left: int, budget: int) -> bool:
        _walk(chain.wiring, chain.tree, chain.peers, chain.state, chain.counts, picks, left, budget)
        return False

    chain.run(attempts, step)


@kernel
def _walk(
    g: Wiring, tree: Tree, peers: Peers, state: Array, counts: Array, picks: Array, attempts: int, budget: int
) -> None:
    joint = len(peers.slots) > 0
    while attempts > 0 and budget > 0 and not overgrown(g, tree):
        size = _BATCH // 2 if attempts > _BATCH // 2 else attempts
        for k in range(2 * size):
            picks[k] = below(state, len(g.neighbour))
        if len(g.neighbour) > CACHED_SLOTS:
            _fetch_ahead(g, tree, picks, 2 * size)
        for k in range(size):
            s = picks[2 * k]
            t = partner(g, peers, state, s) if joint else picks[2 * k + 1]
            if stays_simple(g, *ends(g, s, t)) and swap_if_connected(g, tree, s, t):
                counts[ACCEPTED] += 1
        counts[ATTEMPTED] += size
        attempts -= size
        budget -= 16 * size


@helper
def _fetch_ahead(g: Wiring, tree: Tree, picks: Array, count: int) -> None:
    """Prefetch what a batch of swaps will read, so that the waits for memory overlap."""
    for k in range(count):
        prefetch(g.mate, picks[k])
        prefetch(g.neighbour, picks[k])
    for k in range(count):
        back = at(g.mate, picks[k])
        prefetch(g.mate, back)
        prefetch(g.neighbour, back)
    for k in range(2 * count):
        u = at(g.neighbour, at(g.mate, picks[k >> 1]) if k & 1 else picks[k >> 1])
        prefetch(g.start, u)
        prefetch(g.row, u)
        if len(tree.parent):
            prefetch(tree.parent, u)
