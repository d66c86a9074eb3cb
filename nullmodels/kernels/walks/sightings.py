"""The symmetric walk on a table of who was seen in which group.

A *sighting* is one member in one group. In each move, two sightings in the same stratum exchange their members. A swap
that would put a member in a group twice uses up its step. The table's members come first, and then its groups.
"""

from __future__ import annotations

import numpy as np

from nullmodels.graph import Array, Graph
from nullmodels.kernels.graphs.wiring import at
from nullmodels.kernels.jit import helper, kernel
from nullmodels.kernels.rng import below
from nullmodels.kernels.simd import LANES, equal_lanes, padded
from nullmodels.kernels.slices import next_slice

_PLACE, _FIRST, _LAST, _FROM, _SIZE = range(5)


def lay_out(table: Graph, strata: Array) -> Array:
    """Return the facts about the table that no swap changes, with a row for each place, sorted by stratum.

    A *place* is a slot of a group, counted from the first such slot, and `strata` gives the stratum of each place. A
    row holds the place, the bounds of its group's places, and the first row and the size of its stratum.
    """
    places, half = np.argsort(strata, kind="stable"), table.n_edges
    group, ranked = table.owners[half:][places], strata[places]
    first, last = ranked.searchsorted(ranked, "left"), ranked.searchsorted(ranked, "right")
    columns = places, table.indptr[group] - half, table.indptr[group + 1] - half, first, last - first
    return np.column_stack(columns).astype(np.int32)


class SightingChain:
    def __init__(self, table: Graph, rows: Array, rng: np.random.Generator) -> None:
        """Start a chain from `table`. The `rows` must be those that `lay_out` returned for the same table."""
        self.table, self.rows, self.members = table, rows, padded(table.n_edges)
        self.members[:] = table.indices[table.n_edges :]
        self.state, self.attempted, self.accepted = rng.bit_generator.random_raw(4), 0, 0

    def walk(self, attempts: int) -> None:
        while attempts > 0:
            count = min(attempts, next_slice() // 16)
            self.accepted += _walk(self.rows, self.members, self.state, count)
            self.attempted, attempts = self.attempted + count, attempts - count

    def graph(self) -> Graph:
        table, indices = self.table, np.empty_like(self.table.indices)
        _sort(table.indptr, table.n_columns, self.members, table.indptr.copy(), indices)
        return Graph(table.indptr, indices, table.labels, sides=table.sides)


@kernel
def _walk(rows: Array, members: Array, state: Array, attempts: int) -> int:
    accepted = 0
    for _ in range(attempts):
        i = np.uint64(below(state, len(rows)))
        j = np.uint64(rows[i, _FROM] + below(state, np.int64(rows[i, _SIZE])))
        s, t = np.uint64(rows[i, _PLACE]), np.uint64(rows[j, _PLACE])
        a, b = members[s], members[t]
        free = (_holds(rows, members, i, b) | _holds(rows, members, j, a)) == 0
        members[s], members[t] = b if free else a, a if free else b
        accepted += free
    return accepted


@helper
def _holds(rows: Array, members: Array, row: int, member: int) -> int:
    """Return a value other than 0 if `member` is in the group of this row."""
    first, last = np.int64(rows[row, _FIRST]), np.int64(rows[row, _LAST])
    found = equal_lanes(members, first, last - first, np.int64(member))
    for place in range(first + LANES, last, LANES):
        found |= equal_lanes(members, place, last - place, np.int64(member))
    return found


@kernel
def _sort(start: Array, n: int, members: Array, cursor: Array, indices: Array) -> None:
    """Fill sorted neighbour lists. One transposition sorts each member's groups, and a second each group's members."""
    for group in range(n, len(start) - 1):
        for slot in range(start[group], start[group + 1]):
            member = at(members, slot - start[n])
            indices[cursor[member]] = group
            cursor[member] += 1
    for member in range(n):
        for slot in range(start[member], start[member + 1]):
            group = at(indices, slot)
            indices[cursor[group]] = member
            cursor[group] += 1
