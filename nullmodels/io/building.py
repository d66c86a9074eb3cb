"""The last step of every reading: the edges and the node table make the network."""

from __future__ import annotations

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from nullmodels.graph import Network
from nullmodels.io.graphs.edges import Edges
from nullmodels.io.graphs.sides import choose_sides
from nullmodels.io.graphs.simplify import simplify
from nullmodels.io.graphs.weight_types import seeming
from nullmodels.io.members import ALL, choose
from nullmodels.io.nodes import files_of, read_nodes
from nullmodels.io.options import ReadOptions
from nullmodels.io.problems import BadFile, shown
from nullmodels.messages import Message


def build_networks(edges: Edges, options: ReadOptions) -> dict[str, Network]:
    """By name, those that the option split makes and member chooses. Without split, one with the empty name."""
    if not edges.parts:
        with _with_why(edges):
            return {"": _build_network(edges, options)}
    names, networks = list(edges.parts), {}
    shown_by_columns = edges.sides is None and not options.asks_for("sides")
    two_mode = shown_by_columns and choose_sides(edges, {}, options).values is not None
    for name in (names[i] for i in choose(options.member or ALL, names, "network")):
        part = edges.parts[name]
        part.sides = part.in_columns()[1].astype("int8") if two_mode else part.sides  # a small part may not show it
        with _with_why(edges, f"in its network {shown(name)}: "):
            networks[name] = _build_network(part, options)
    return networks


@contextmanager
def _with_why(edges: Edges, where: str = "") -> Iterator[None]:
    try:
        yield
    except BadFile as problem:
        problem.why, problem.args = edges.why, (f"{where}{problem}",)
        raise


def _build_network(edges: Edges, options: ReadOptions) -> Network:
    """Still without a name or an origin."""
    network, seem = _with_nodes(edges, options), seeming(edges)
    order = () if edges.from_list else edges.labels
    network = replace(network, why=edges.why, members_seem=edges.members_seem, renamed=edges.renamed, order=order)
    if seem == "distances" and not options.weight_type and (options.cuts or network.graph.weights is not None):
        note = Message(
            f"A large {shown(edges.weight_name)} was taken as a strong tie. If a small one is, set the option "
            "weight_type to distances (--weight-type distances)."
        )
        return replace(network, notes=(*network.notes, note), weights_seem=seem)
    return replace(network, weights_seem="" if seem == "distances" else seem)


def _with_nodes(edges: Edges, options: ReadOptions) -> Network:
    if options.nodes is None:
        return Network("network", *simplify(edges, options, {}))
    table, (taken, *doubts) = read_nodes(options.nodes, edges.labels)
    graph, (read, *losses) = simplify(edges, options, table)
    notes = f"{read} {taken}", *losses, *doubts  # only the first note calls for no warning
    return Network("network", graph, notes, files=files_of(options.nodes))


@contextmanager
def collector_paused() -> Iterator[None]:
    """A large table makes millions of rows and no cycles, which the garbage collector would search again and again."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()
