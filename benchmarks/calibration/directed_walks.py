"""Check whether the directed walks can reach every directed graph of five nodes that they should.

`python -m benchmarks.calibration.directed_walks` lists every such graph, and groups them by what a null keeps. Groups
that differ only in the order of their nodes count as one. The walk then runs from one graph of each group until it has
seen them all, or has reached a limit on its length.
"""

from __future__ import annotations

from collections import defaultdict
from itertools import combinations

import numpy as np

from benchmarks.common import show
from nullmodels.graph import Graph
from nullmodels.kernels.walks.arcs import IN
from nullmodels.kernels.warmup import ensure_compiled
from nullmodels.nulls.walks.arc_swaps import ArcSwaps

STRIDE, LOOKS = 300, 4_000


def groups(n: int, *, connected: bool, apart: bool) -> list[set[int]]:
    """Return the sets of two or more graphs on `n` nodes that have the same in- and out-degrees.

    With `apart`, they also have the same number of mutual ties at each node. Each graph is an integer in which bit ``n
    * u + v`` stands for the arc from u to v.
    """
    arcs = np.zeros((2 ** (n * (n - 1)), n, n), dtype=np.uint8)
    for bit, (u, v) in enumerate(pair[::way] for pair in combinations(range(n), 2) for way in (1, -1)):
        arcs[:, u, v] = np.arange(len(arcs)) >> bit & 1
    both = arcs & arcs.transpose(0, 2, 1)
    degrees = (
        n * n * arcs.sum(axis=2, dtype=int) + n * arcs.sum(axis=1, dtype=int) + apart * both.sum(axis=2, dtype=int)
    )
    in_order = (np.diff(degrees) >= 0).all(axis=1)
    arcs, degrees = arcs[in_order].astype(int), degrees[in_order]
    joined = np.linalg.matrix_power(arcs + arcs.transpose(0, 2, 1) + np.eye(n, dtype=int), n).all(axis=(1, 2))
    found = defaultdict(set)
    for key, number, whole in zip(degrees, arcs.reshape(-1, n * n) @ (1 << np.arange(n * n)), joined, strict=True):
        if whole or not connected:
            found[key.tobytes()].add(int(number))
    return [group for group in found.values() if len(group) > 1]


def reaches_all(group: set[int], n: int, *, connected: bool, apart: bool) -> bool:
    graph = Graph.from_ties(*np.divmod([k for k in range(n * n) if min(group) >> k & 1], n), range(n), directed=True)
    chain, seen = ArcSwaps(graph, connected=connected, apart=apart).position(graph, np.random.default_rng(1)), set()
    leaving = chain.slots.kind != IN
    for _ in range(LOOKS):
        seen.add(int((1 << (n * chain.slots.owner + chain.wiring.neighbour)[leaving].astype(np.int64)).sum()))
        if not seen < group:
            break
        chain.walk(STRIDE)
    if not seen <= group:
        raise RuntimeError("the walk broke its constraints")
    return seen == group


def main() -> None:
    ensure_compiled("directions")
    show([("Null", "Connected", "Groups of two or more graphs", "Not wholly reached"), ("---",) * 4])
    for null, apart in ("degree", False), ("reciprocity", True):
        for connected in (False, True):
            found = groups(5, connected=connected, apart=apart)
            missed = sum(not reaches_all(group, 5, connected=connected, apart=apart) for group in found)
            show([(f"`{null}`", "Yes" if connected else "No", f"{len(found):,}", str(missed))])


if __name__ == "__main__":
    main()
