"""Turning the edges as given into a simple graph with what the option keep names, and notes on what was dropped."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from nullmodels.building.completeness import check_uncut, possible_ties
from nullmodels.errors import InputError, counted, joined
from nullmodels.graph import Array, Graph
from nullmodels.io.graphs.edges import Edges
from nullmodels.io.graphs.sides import Sides, choose_sides
from nullmodels.io.graphs.spelling import doubtful_categories
from nullmodels.io.graphs.ties import (
    Ties,
    check_known,
    check_strengths,
    combine,
    combine_as_chosen,
    combine_by_default,
    is_mirrored,
    rows_of,
)
from nullmodels.io.graphs.weight_types import check_counts, inverted
from nullmodels.io.options import ReadOptions
from nullmodels.io.problems import BadFile, listed, shown
from nullmodels.messages import Message

Attributes = Mapping[str, Sequence[Hashable]]


@dataclass(frozen=True)
class Draft:
    """A network whose kind is settled and whose ties have one weight each, but which may still be cut by weight."""

    edges: Edges
    options: ReadOptions
    sides: Sides
    directed: bool
    attributes: Attributes
    ties: Ties | None
    """The ties with their weights, or None if the weights are neither kept nor used for a cut."""
    weighted: bool
    """True if the graph is to keep the weights."""
    notes: list[str]
    before_cut: int | None = None
    """The number of ties before the cut, if there has been one."""

    @property
    def possible_ties(self) -> int:
        return possible_ties(len(self.edges.labels), self.directed, self.sides.values)


@dataclass
class _Chosen:
    """The ties that go into the graph."""

    sources: Array
    targets: Array
    weights: Array | None = None
    weighed: bool = False
    """True if the weights have been put to use, so that they do not count as dropped."""
    merged: bool = False
    """True if repeated rows went into the weights."""
    notes: list[str] = field(default_factory=list)


def draft_of(edges: Edges, options: ReadOptions, table: Attributes) -> Draft:
    """Settle what is kept of the edges and of the node `table`, and combine the weights of repeated ties."""
    if not len(edges.labels):
        raise BadFile("it holds no nodes and no edges. Check that it is the network you mean.")
    sides = choose_sides(edges, {**edges.attributes, **table}, options)
    directed = _keeps_directions(edges, options, sides)
    attributes = _kept_attributes(edges, options, table, sides)
    usable = _without_unknown_weights(edges, options)
    weighted = _keeps_weights(usable, options)
    ties, notes = _one_weight_each(usable, options, directed, weighted) if weighted or options.cuts else (None, [])
    draft = Draft(edges, options, sides, directed, attributes, ties, weighted, notes)
    if ties and options.has_distances and edges.from_matrix and ties.count < draft.possible_ties:
        untied = counted(draft.possible_ties - ties.count, "pair")
        notes.append(Message(f"Took {untied} with an empty cell or a 0 as no tie, and not as touching."))
    return draft


def finished(draft: Draft) -> tuple[Graph, tuple[str, ...]]:
    """Return the simple graph of a draft, and the notes on all that was read, kept and dropped."""
    edges, options, ties = draft.edges, draft.options, _choose_ties(draft)
    graph = Graph.canonical(
        ties.sources,
        ties.targets,
        edges.labels,
        ties.weights,
        directed=draft.directed,
        sides=draft.sides.values,
        attributes=draft.attributes,
    )
    if not ties.weighed:
        ties.notes += check_uncut(edges, graph)
    if options.weight_type and graph.weights is not None:
        graph = replace(graph, weight_type=options.weight_type)
    return graph, (*_account(draft, graph, ties), *edges.notes, *doubtful_categories(draft.attributes))


def _keeps_directions(edges: Edges, options: ReadOptions, sides: Sides) -> bool:
    """Return whether the graph keeps the directions of its ties.

    No null keeps both sides and directions, so "all" takes the sides alone. Nor does it take the directions of a list
    that gives every edge both ways, although SNAP calls such a list directed.
    """
    if not options.asks_for("directions"):
        declared = edges.directed and options.keeps("directions") and sides.values is None
        return declared and not (edges.from_list and is_mirrored(edges))
    if edges.directed or edges.from_list or (edges.triangular and edges.sides is None):
        return True
    cause = "the matrix is symmetric" if edges.from_matrix and edges.sides is None else "its edges are undirected"
    raise BadFile(
        f"it has no directions to keep: {cause}. Leave directions out of the option keep, or give the arcs as an "
        "edge list or a directed graph."
    )


def _kept_attributes(edges: Edges, options: ReadOptions, table: Attributes, sides: Sides) -> Attributes:
    attributes = {**(edges.attributes if options.keeps("attributes") else {}), **table}
    if sides.values is not None:
        attributes = {name: values for name, values in attributes.items() if name not in (sides.attribute, "bipartite")}
    if options.asks_for("attributes") and not attributes:
        raise BadFile(
            "it has no node attributes to keep. Give a table of them with the option nodes (--nodes TABLE), or leave "
            "attributes out of the option keep."
        )
    return attributes


def _without_unknown_weights(edges: Edges, options: ReadOptions) -> Edges:
    """Return the edges without their weights if none of those is known, unless a cut will have to say so."""
    if edges.weights is not None and not options.cuts and np.isnan(edges.weights).all():
        return replace(edges, weights=None)
    return edges


def _keeps_weights(edges: Edges, options: ReadOptions) -> bool:
    for name, says in ("repeats", "how weights combine"), ("weight_type", "what the weights are"):
        if getattr(options, name) is not None and not (options.keeps("weights") or options.cuts):
            raise InputError(f"The option {name} says {says}, and none are kept. Add --keep weights, or leave it out.")
    if edges.weights is None and options.has_distances:
        raise BadFile(
            "it has no weights to take as distances. Name their column or attribute with the option weight "
            "(--weight NAME), or leave out the option weight_type."
        )
    counts = edges.contacts or options.repeats is not None or options.asks_for("weights") or options.weight_type
    return options.keeps("weights") and bool(edges.weights is not None or counts)


def _choose_ties(draft: Draft) -> _Chosen:
    options, ties, notes = draft.options, draft.ties, list(draft.notes)
    edges = _without_unknown_weights(draft.edges, options)
    if ties is None:
        rows = rows_of(edges, directed=True) if draft.directed else edges
        return _Chosen(rows.sources, rows.targets)
    if not draft.weighted:
        return _Chosen(ties.sources, ties.targets, weighed=True, notes=notes)
    ties = inverted(ties, edges) if options.has_distances else ties
    check_strengths(ties, edges)
    if options.weight_type == "counts":
        check_counts(ties, edges)
    if zeros := int(np.count_nonzero(ties.weights == 0)):
        none = counted(zeros, "infinite distance") if options.has_distances else f"{counted(zeros, 'weight')} of 0"
        notes.append(Message(f"Took {none} as no tie."))
        ties = ties.where(ties.weights > 0)
    if (ties.weights == 1).all() and not options.asks_for("weights"):
        notes = notes if zeros or options.cuts else []
        return _Chosen(ties.sources, ties.targets, weighed=True, merged=bool(zeros), notes=notes)
    if (ties.weights == 1).all() and edges.weights is None:
        raise BadFile(
            "it has no weights to keep, and no repeated rows to count. Name their column or attribute with the option "
            "weight (--weight NAME), or leave weights out of the option keep."
        )
    return _Chosen(ties.sources, ties.targets, ties.weights, weighed=True, merged=True, notes=notes)


def _one_weight_each(edges: Edges, options: ReadOptions, directed: bool, weighted: bool) -> tuple[Ties, list[str]]:
    if edges.weights is None and not (weighted or edges.from_matrix or edges.contacts or options.repeats):
        raise BadFile(
            "a threshold or density needs weights, and none were found. Give the option weight (--weight NAME), "
            "or leave out the threshold or density."
        )
    rows = rows_of(edges, directed)
    if options.cuts:
        check_known(rows, edges, "A threshold or density needs them all: fill them in, or delete those edges.")
    else:
        check_strengths(inverted(rows, edges) if options.has_distances else rows, edges)
    # Distances do not add up, and an empty cell is not a distance of 0.
    if options.has_distances:
        return combine_as_chosen(rows, replace(edges, from_matrix=False), options.repeats or "mean", directed)
    if options.repeats is not None:
        return combine_as_chosen(rows, edges, options.repeats, directed)
    if weighted or (edges.contacts and edges.weights is None):
        return combine_by_default(rows, edges, directed)
    ties = combine(rows, "max", directed=directed)
    return ties, ["A pair given more than once was judged by its largest weight."] if ties.count < rows.count else []


def _account(draft: Draft, graph: Graph, ties: _Chosen) -> list[str]:
    """Return the notes on the graph. The first says what was read and kept, and any further one calls for a warning."""
    edges, options, sides = draft.edges, draft.options, draft.sides
    count = graph.n_ties if draft.before_cut is None else draft.before_cut
    isolated = int(np.count_nonzero(graph.degrees == 0))
    nodes = counted(graph.n_nodes, "node") + (f" ({isolated:,} isolated)" if isolated and not options.cuts else "")
    read = f"Read {nodes} and {counted(count, 'arc' if graph.directed else 'edge')} from {edges.kind}."
    notes = [f"{read} Kept {_kept(edges, graph)}." if graph.kinds else read]

    lost = {
        "directions": edges.directed and not graph.directed,
        "weights": edges.weights is not None and not ties.weighed,
        "sides": sides.declared and graph.sides is None,
    }
    kinds = [kind for kind, is_lost in lost.items() if is_lost]
    dropped = [{"weights": _weights(edges), "sides": "the two sides"}.get(kind, kind) for kind in kinds]
    if loops := int(np.count_nonzero(edges.sources == edges.targets)):
        dropped.append(counted(loops, "self-loop"))
    rows = rows_of(edges, True).count if graph.directed else len(edges.sources) - loops
    if rows > count and not ties.merged:
        dropped.append(counted(rows - count, "repeated arc" if graph.directed else "repeated or reversed edge"))
    if dropped:
        cause = f"dropped {kinds, loops > 0, len(dropped)}"
        notes.append(Message(f"Dropped {joined(dropped)}.{_how_to_keep(kinds, edges, options, graph)}", cause))
    notes += ties.notes
    if isolated and options.cuts:
        notes.append(Message(f"That leaves {counted(isolated, 'node')} isolated."))
    if lost["directions"] and edges.from_matrix:
        notes.append("The matrix is not symmetric: two nodes are joined if either of their entries is not zero.")
    undirected = not (edges.directed or graph.kinds & {"directions", "sides"})
    if undirected and (edges.one_way or edges.triangular) and options.keeps("directions"):
        notes.append(
            Message(f"The ties were taken as undirected. If they run {_course(edges)}, add --keep directions.")
        )
    return [*notes, sides.note] if sides.note else notes


def _kept(edges: Edges, graph: Graph) -> str:
    inverse = " as 1/distance" if graph.weight_type == "distances" else ""
    parts = [] if graph.weights is None else [_weights(edges) + inverse]
    if graph.directed:
        parts.append(f"directions ({_course(edges)})" if edges.from_matrix or edges.from_list else "directions")
    if graph.sides is not None:
        second = int(graph.sides.sum())
        parts.append(f"sides ({graph.n_nodes - second:,} and {counted(second, 'node')})")
    if graph.attributes:
        parts.append(f"node attributes ({listed(graph.attributes, 8)})")
    return joined(parts)


def _course(edges: Edges) -> str:
    """Return a few words on which way the ties run."""
    return edges.course or ("from row to column" if edges.from_matrix else "from source to target")


def _weights(edges: Edges) -> str:
    return f"weights ({shown(edges.weight_name)})" if edges.weight_name else "weights"


def _how_to_keep(kinds: list[str], edges: Edges, options: ReadOptions, graph: Graph) -> str:
    if edges.weights is not None and np.isnan(edges.weights).all():
        kinds = [kind for kind in kinds if kind != "weights"]
    if not kinds:
        return ""
    if options.asks_for("all") and kinds == ["directions"] and graph.sides is None:
        return " Every arc has its reverse; the option keep (--keep directions) keeps them all the same."
    if options.asks_for("all"):
        return f" No null keeps both sides and directions; --keep {kinds[0]} keeps the {kinds[0]} instead."
    return f" The option keep ({' '.join(f'--keep {kind}' for kind in kinds)}) keeps the {joined(kinds)}."
