"""The projection of a two-mode graph of groups and members, which counts the groups that two members share."""

from __future__ import annotations

import numpy as np

from nullmodels.graph import Array, Graph
from nullmodels.kernels.graphs.wiring import at, degree
from nullmodels.kernels.jit import kernel
from nullmodels.kernels.slices import next_slice


def shared_groups(table: Graph, members: int, room: int) -> tuple[Array, Array, Array]:
    """Return the `indptr` and `indices` of the projection, and the number of shared groups for each slot.

    The members are the table's first `members` nodes. `room` must be at least the number of slots in the result.
    """
    indptr, tally = np.zeros(members + 1, np.int32), np.zeros(members, np.int32)
    found, counts, done = np.empty(room + 1, np.int32), np.empty(room, np.int32), 0
    while done < members:
        done = _meet(table.indptr, table.indices, tally, indptr, found, counts, done, next_slice())
    indices, shared = np.empty(indptr[-1], np.int32), np.empty(indptr[-1])
    _sort(indptr, found, counts, indptr.copy(), indices, shared)
    return indptr, indices, shared


@kernel
def _meet(
    start: Array, neighbour: Array, tally: Array, indptr: Array, found: Array, counts: Array, u: int, budget: int
) -> int:
    """List the partners of the members from u on, in any order, and return the first member that is left to do."""
    while u < len(tally) and budget > 0:
        end, tally[u] = at(indptr, u), 1  # marking u as met keeps it out of its own list
        for slot in range(at(start, u), at(start, u + 1)):
            group = at(neighbour, slot)
            budget -= degree(start, group)
            for place in range(at(start, group), at(start, group + 1)):
                v = at(neighbour, place)
                found[np.uint64(end)] = v
                end += at(tally, v) == 0
                tally[np.uint64(v)] += 1
        for place in range(at(indptr, u), end):
            counts[place], tally[found[place]] = tally[found[place]], 0
        tally[u], indptr[u + 1] = 0, end
        u += 1
    return u


@kernel
def _sort(indptr: Array, found: Array, counts: Array, cursor: Array, indices: Array, shared: Array) -> None:
    """Sort each neighbour list by transposing the matrix, which is symmetric and so is otherwise unchanged."""
    for u in range(len(indptr) - 1):
        for place in range(indptr[u], indptr[u + 1]):
            v = found[place]
            indices[cursor[v]], shared[cursor[v]] = u, counts[place]
            cursor[v] += 1
