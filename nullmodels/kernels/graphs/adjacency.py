"""Neighbour lists that follow a graph's arcs, run against them, or lead toward the end of higher degree."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from nullmodels.graph import Array, Graph
from nullmodels.kernels.graphs.wiring import at
from nullmodels.kernels.jit import kernel


class Lists(NamedTuple):
    """Neighbour lists in CSR form, in which node u has the neighbours ``neighbour[start[u]:start[u + 1]]``."""

    start: Array
    neighbour: Array


def out_lists(graph: Graph) -> Lists:
    """Return the lists of the nodes that each node's ties lead to."""
    return Lists(graph.indptr, graph.indices) if graph.outgoing is None else chosen_lists(graph, graph.outgoing)


def in_lists(graph: Graph) -> Lists:
    """Return the lists of the nodes whose ties lead to each node."""
    return out_lists(graph) if graph.outgoing is None else chosen_lists(graph, graph.outgoing[mates(graph)])


def chosen_lists(graph: Graph, chosen: Array) -> Lists:
    """Return neighbour lists that keep only the slots where the boolean array `chosen` is true."""
    slots = chosen.nonzero()[0]
    return Lists(slots.searchsorted(graph.indptr).astype(np.int32), graph.indices[slots])


def upward(graph: Graph) -> Array:
    """Return a mask of the slots that lead to their edge's end of higher degree.

    A search along only those slots meets each triangle once, and does little work at hubs.
    """
    degrees = graph.degrees
    rank = degrees.astype(np.int64) << 32 | np.arange(graph.n_nodes)
    return rank.repeat(degrees) < rank.take(graph.indices)


def mates(graph: Graph) -> Array:
    """Return, for each slot, the slot of the same edge at its other end."""
    mate = np.empty(len(graph.indices), dtype=np.int64)
    _pair_slots(graph.indices, graph.indptr.copy(), mate)
    return mate


def with_weights(graph: Graph, weights: Array) -> Graph:
    """Return a copy of the graph with these weights on its ties, given in the order of `Graph.ties`."""
    return replace(graph, weights=np.append(weights, 0.0)[tie_of_slot(graph)])


def tie_of_slot(graph: Graph) -> Array:
    """Return, for each slot, the number of the tie from its owner to its neighbour, or -1 if there is none."""
    listed = graph.owners < graph.indices if graph.outgoing is None else graph.outgoing
    numbers = np.where(listed, listed.cumsum() - 1, -1)
    return numbers if graph.directed else np.maximum(numbers, numbers[mates(graph)])


@kernel
def _pair_slots(indices: Array, cursor: Array, mate: Array) -> None:
    for slot in range(len(indices)):
        v = np.uint64(at(indices, slot))
        mate[slot] = cursor[v]
        cursor[v] += 1
