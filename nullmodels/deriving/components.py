"""The step that chooses which components of a network are tested. Its option is the setting ``disconnected``."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from nullmodels.errors import InputError, counted
from nullmodels.graph import Array, Graph, Network, StepRecord
from nullmodels.kernels.graphs.connectivity import forest
from nullmodels.kernels.warmup import ensure_compiled
from nullmodels.messages import Message


def is_tested_whole(graph: Graph, disconnected: bool) -> bool:
    """Return whether all the graph's components are kept, so that its null graphs need not be connected."""
    return disconnected or graph.sides is not None or graph.derivation is not None


def testable_part(network: Network, disconnected: bool) -> Network:
    """Return the largest component of the network, or all of it if it is tested whole, with a note on that."""
    graph = network.graph
    if graph.n_edges == 0:
        raise InputError(
            f"{network.name} has no edges, so there is nothing to rewire. Check the input and its options."
        )
    whole, component = is_tested_whole(graph, disconnected), components(graph)
    network = replace(network, steps=(*network.steps, record(whole=whole, directed=graph.directed)))
    sizes = np.bincount(component)
    if len(sizes) == 1:
        return network
    if whole:
        note = f"All {len(sizes):,} components were kept; distances are over the pairs of nodes that a path joins."
        return replace(network, notes=(*network.notes, Message(note, "whole")))
    largest = graph.subgraph(in_largest(graph, component))
    is_tied = np.count_nonzero(sizes == sizes.max()) > 1
    choice = " (of several as large, the one with most edges, then the first)" if is_tied else ""
    left_out = graph.n_nodes - largest.n_nodes
    note = (
        f"Only the largest of {len(sizes):,} components was used{choice}, leaving out {counted(left_out, 'node')} and "
        f"{counted(graph.n_edges - largest.n_edges, 'edge')}. The option disconnected (--disconnected) keeps them."
    )
    return replace(network, graph=largest, notes=(*network.notes, Message(note, "cut")), left_out=left_out)


def components(graph: Graph) -> Array:
    """Return the number of each node's component. Directions are ignored."""
    ensure_compiled()
    return forest(graph)[0]


def in_largest(graph: Graph, component: Array) -> Array:
    """Return, for each node, whether it is in the component with most nodes, or of several, the one with most edges."""
    nodes, edges = np.bincount(component), np.bincount(component, graph.degrees)
    return component == np.lexsort((-edges, -nodes))[0]


def record(*, whole: bool, directed: bool) -> StepRecord:
    if whole:
        return StepRecord("tested whole, with every component kept and null graphs free to be disconnected")
    return StepRecord(f"tested on its largest {'weakly connected ' if directed else ''}component")
