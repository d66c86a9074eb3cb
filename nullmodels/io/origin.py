"""Converting a network to a networkx graph that remembers how it was read, so that reading it again loses nothing."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from nullmodels.graph import Graph, Network
from nullmodels.io.options import WEIGHT_TYPES
from nullmodels.messages import Message

if TYPE_CHECKING:
    import networkx as nx


def as_networkx(network: Network) -> nx.Graph:
    """Return a networkx graph that carries the network's name, notes and origin in ``G.graph``.

    The attributes are plain text and numbers, so that networkx can still write the graph in any of its formats.
    """
    graph = network.graph.to_networkx()
    graph.graph.update(
        name=network.name,
        notes="\n".join(network.notes),
        source=network.source,
        sha256=network.sha256,
        citation=network.citation,
        stand_in=network.stand_in,
        fingerprint=network.graph.wiring.fingerprint,
    )
    if network.graph.kinds:
        graph.graph.update(kept=_kept(network.graph), kept_fingerprint=_ties_fingerprint(network.graph))
    told = {"weight_type": network.graph.weight_type, "weights_seem": network.weights_seem}
    told["doubts"] = "\n".join(
        f"{Message.of(note).code}: {note}" for note in network.notes if Message.of(note).is_warning
    )
    graph.graph.update({key: word for key, word in told.items() if word})
    return graph


def _kept(graph: Graph) -> str:
    return " ".join(sorted(graph.kinds))


def _ties_fingerprint(graph: Graph) -> str:
    return replace(graph, attributes={}).fingerprint


def with_origin(network: Network, stored: Mapping[str, Any]) -> Network:
    """Recover what `as_networkx` stored, if the graph is still the one that was read."""
    if not all(key in stored for key in ("fingerprint", "source", "notes")):
        return network
    network = replace(network, name=str(stored.get("name") or network.name))
    graph = network.graph
    same_kinds = stored.get("kept", "") == _kept(graph)
    reweighted = same_kinds and graph.kinds and stored.get("kept_fingerprint") != _ties_fingerprint(graph)
    if reweighted or stored["fingerprint"] != graph.wiring.fingerprint:
        changed = f"The graph was changed after it was read from {stored['source']}."
        return replace(network, notes=(*network.notes, changed))
    doubts = [line.partition(": ") for line in str(stored.get("doubts", "")).splitlines()]
    causes = {text: cause for cause, _, text in doubts}
    earlier = [
        Message.warning(note, causes[note]) if note in causes else note for note in str(stored["notes"]).splitlines()
    ]
    if graph.kinds and not same_kinds:
        earlier.append(network.notes[0])
    seem = str(stored.get("weights_seem", network.weights_seem))
    seem = "" if seem == "distances" and graph.weight_type else seem
    if graph.weights is not None and not graph.weight_type and stored.get("weight_type") in WEIGHT_TYPES:
        graph = replace(graph, weight_type=stored["weight_type"])
    return replace(
        network,
        graph=graph,
        weights_seem=seem,
        notes=(*earlier, *network.notes[1:]),
        told=len(earlier),
        source=str(stored["source"]),
        sha256=str(stored.get("sha256", "")),
        citation=str(stored.get("citation", "")),
        stand_in=bool(stored.get("stand_in")),
    )
