"""Neighbour lists cut from a graph's wiring: along arcs, against them, or toward the end of higher degree."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from nullmodels.graph import Array, Graph
from nullmodels.kernels.graphs.wiring import at
from nullmodels.kernels.jit import kernel


class Lists(NamedTuple):
    start: Array
    neighbour: Array


def out_lists(graph: Graph) -> Lists:
    """The nodes that each node's ties lead to."""
    return Lists(graph.indptr, graph.indices) if graph.outgoing is None else chosen_lists(graph, graph.outgoing)


def in_lists(graph: Graph) -> Lists:
    """The nodes whose ties lead to each node."""
    return out_lists(graph) if graph.outgoing is None else chosen_lists(graph, graph.outgoing[mates(graph)])


def chosen_lists(graph: Graph, chosen: Array) -> Lists:
    """Only the slots where the boolean array `chosen` is true."""
    slots = chosen.nonzero()[0]
    return Lists(slots.searchsorted(graph.indptr).astype(np.int32), graph.indices[slots])


def upward(graph: Graph) -> Array:
    """Whether each slot leads to its edge's end of higher degree. Along those a triangle is met once, and cheaply."""
    degrees = graph.degrees
    rank = degrees.astype(np.int64) << 32 | np.arange(graph.n_nodes)
    return rank.repeat(degrees) < rank.take(graph.indices)


def mates(graph: Graph) -> Array:
    """For each slot, the slot of the same edge at its other end."""
    mate = np.empty(len(graph.indices), dtype=np.int64)
    _pair_slots(graph.indices, graph.indptr.copy(), mate)
    return mate


def with_weights(graph: Graph, weights: Array) -> Graph:
    """The graph with these weights on its ties, in the order of `Graph.ties`."""
    return replace(graph, weights=np.append(weights, 0.0)[tie_of_slot(graph)])


def tie_of_slot(graph: Graph) -> Array:
    """For each slot, the number of the tie from its owner to its neighbour, or -1."""
    listed = graph.owners < graph.indices if graph.outgoing is None else graph.outgoing
    numbers = np.where(listed, listed.cumsum() - 1, -1)
    return numbers if graph.directed else np.maximum(numbers, numbers[mates(graph)])


@kernel
def _pair_slots(indices: Array, cursor: Array, mate: Array) -> None:
    for slot in range(len(indices)):
        v = np.uint64(at(indices, slot))
        mate[slot] = cursor[v]
        cursor[v] += 1
