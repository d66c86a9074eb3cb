"""Making networks from the data that a reader returns and from a table of nodes."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace

from nullmodels.building.cutting import with_cut
from nullmodels.building.simplify import draft_of, finished
from nullmodels.graph import Network
from nullmodels.io.data import Data, collector_paused
from nullmodels.io.graphs.edges import Edges
from nullmodels.io.graphs.sides import choose_sides
from nullmodels.io.graphs.weight_types import seeming
from nullmodels.io.members import ALL, choose
from nullmodels.io.nodes import files_of, read_nodes
from nullmodels.io.options import ReadOptions
from nullmodels.io.origin import with_origin
from nullmodels.io.problems import BadFile, blaming, shown
from nullmodels.messages import Message


def networks_from(inputs: Iterable[Data]) -> list[Network]:
    """Return the networks in what was read of one input. If there are several, they form a group."""
    networks = []
    for data in inputs:
        with blaming(data.place, data.unit), collector_paused():
            parts = build_parts(data.edges, data.options)
        for part, network in parts.items():
            network = replace(
                network,
                name=":".join(filter(None, [data.name, part])) or network.name,
                notes=(*network.notes, *data.notes),
                group=data.group,
                source=data.source,
                sha256=data.sha256,
            )
            networks.append(with_origin(network, data.earlier) if data.earlier else network)
    return networks if len(networks) > 1 else [replace(network, group="") for network in networks]


def build_parts(edges: Edges, options: ReadOptions) -> dict[str, Network]:
    """Return the networks that the option split makes and member chooses, by name, or one with the empty name."""
    if not edges.parts:
        with _with_why(edges):
            return {"": _build_network(edges, options)}
    names, networks = list(edges.parts), {}
    shown_by_columns = edges.sides is None and not options.asks_for("sides")
    two_mode = shown_by_columns and choose_sides(edges, {}, options).values is not None
    for name in (names[i] for i in choose(options.member or ALL, names, "network")):
        part = edges.parts[name]
        if two_mode:  # a small part may not show its sides by itself
            part.sides = part.in_columns()[1].astype("int8")
        with _with_why(edges, f"in its network {shown(name)}: "):
            networks[name] = _build_network(part, options)
    return networks


@contextmanager
def _with_why(edges: Edges, where: str = "") -> Iterator[None]:
    """Add the account of how the table was read, and the place `where`, to any `BadFile` that is raised."""
    try:
        yield
    except BadFile as problem:
        problem.why, problem.args = edges.why, (f"{where}{problem}",)
        raise


def _build_network(edges: Edges, options: ReadOptions) -> Network:
    """Return the network of the edges, still without a name or an origin."""
    network, seem = _simple_network(edges, options), seeming(edges)
    order = () if edges.from_list else edges.labels
    network = replace(network, why=edges.why, members_seem=edges.members_seem, renamed=edges.renamed, order=order)
    if seem == "distances" and not options.weight_type and (options.cuts or network.graph.weights is not None):
        note = Message(
            f"A large {shown(edges.weight_name)} was taken as a strong tie. If a small one is, set the option "
            "weight_type to distances (--weight-type distances)."
        )
        return replace(network, notes=(*network.notes, note), weights_seem=seem)
    return replace(network, weights_seem="" if seem == "distances" else seem)


def _simple_network(edges: Edges, options: ReadOptions) -> Network:
    """Give each tie one weight, cut the ties if that is asked for, and make a simple graph of those that remain."""
    table, table_notes = ({}, []) if options.nodes is None else read_nodes(options.nodes, edges.labels)
    draft, cut = draft_of(edges, options, table), options.cut
    graph, (read, *losses) = finished(with_cut(draft, cut) if cut else draft)
    # The first note is the only one that calls for no warning.
    notes = " ".join([read, *table_notes[:1]]), *losses, *table_notes[1:]
    return Network("network", graph, notes, files=files_of(options.nodes), steps=(cut.record(),) if cut else ())
