"""The recipes that turn the file of a catalogue entry into the network that the entry names."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from nullmodels.building.networks import networks_from
from nullmodels.datasets.entries import Entry
from nullmodels.datasets.store import fetch
from nullmodels.errors import InputError, counted
from nullmodels.graph import Array, Graph, Network
from nullmodels.io import ReadOptions, read_file, read_object
from nullmodels.io.formats.workbook import read_sheet
from nullmodels.io.problems import blaming
from nullmodels.kinds import KINDS


@dataclass(frozen=True)
class Recipe:
    """The steps that turn a file into a network, in the order of these fields. Each step is optional."""

    sheet: str | None = None
    weight: str | None = None
    threshold: float | None = None
    source: int | None = None
    target: int | None = None
    """This field and the four above it are passed on as the options of the same names for reading the file."""
    kinds: Sequence[str] = ()
    """The kinds that keep="all" stands for.

    The paper's networks consist of their wiring alone, so any other kind of theirs must be asked for by name.
    """
    pairs: str | None = None
    """A column of the sheet that holds both ends of each edge, with `separator` between them."""
    separator: str = "-"
    busiest: int | None = None
    """If given, a pair is kept only if both its ends are among this many nodes of the greatest total weight."""
    at_least: float | None = None
    """If given, a pair is kept only if it has at least this weight."""
    keep: str | None = None
    """The nodes to keep at the end, as a key of `_KEEPERS`."""


def load_entry(entry: Entry, options: ReadOptions) -> Network:
    """Return the network of a catalogue entry.

    An entry without a recipe may be cut by weight. An entry with a recipe accepts no options on how its file is read.
    """
    if entry.recipe and options.given:
        raise InputError(
            f"The option {options.given[0]} does not apply to {entry.name}, which has a fixed recipe. "
            f"To read it another way, give the path of its file, {entry.file}."
        )
    options.allow_only(("weight",), f"the catalogue's network {entry.name}")
    if entry.builtin:
        import networkx as nx

        (network,) = networks_from(read_object(getattr(nx, entry.builtin)(), options))
        notes = (network.notes[0].replace("a networkx graph", f"networkx.{entry.builtin}"), *network.notes[1:])
        network = replace(network, notes=notes)
    elif entry.recipe:
        network = follow(Recipe(**entry.recipe), fetch(entry), options)
    else:
        (network,) = networks_from(read_file(fetch(entry), options))
    return replace(
        network,
        name=entry.name,
        notes=(*network.notes, entry.relation) if entry.stand_in else network.notes,
        source=entry.name,
        sha256=entry.sha256,
        citation=entry.citation,
        stand_in=entry.stand_in,
    )


def follow(recipe: Recipe, path: Path, options: ReadOptions) -> Network:
    """Return the network that a recipe makes of a file. Only the `options` that suit every input are applied."""
    if options.asks_for("all"):
        options = replace(options, keep=[*recipe.kinds, *filter(options.asks_for, KINDS)])
    if recipe.pairs:
        network = _read_pairs(recipe, path, options)
    else:
        steps = {name: getattr(recipe, name) for name in ("sheet", "weight", "threshold", "source", "target")}
        (network,) = networks_from(read_file(path, replace(options, **steps)))
    if recipe.keep is None:
        return network
    graph = network.graph.subgraph(_KEEPERS[recipe.keep](network.graph))
    ties = counted(graph.n_ties, "arc" if graph.directed else "edge")
    note = f"Kept the {recipe.keep}: {counted(graph.n_nodes, 'node')} and {ties}."
    return replace(network, graph=graph, notes=(*network.notes, note))


def _read_pairs(recipe: Recipe, path: Path, options: ReadOptions) -> Network:
    if options.asks_for("directions"):
        raise InputError(f"The pairs in {path.name} have no directions. Leave directions out of the option keep.")
    with blaming(str(path)):
        header, *rows = read_sheet(path.read_bytes(), recipe.sheet).rows
    pair, weight = header.index(str(recipe.pairs)), header.index(str(recipe.weight))
    edges = [(tuple(row[pair].split(recipe.separator)), float(row[weight])) for row in rows]
    totals: Counter[str] = Counter()
    for ends, value in edges:
        totals.update(dict.fromkeys(ends, value))
    notes = [f"Read {counted(len(edges), 'pair')} of {counted(len(totals), 'node')} from the sheet {recipe.sheet!r}."]
    if recipe.busiest is not None:
        busiest = {node for node, _ in totals.most_common(recipe.busiest)}
        edges = [edge for edge in edges if busiest.issuperset(edge[0])]
        notes.append(f"Kept the pairs among the {recipe.busiest:,} nodes with most {recipe.weight}.")
    if recipe.at_least is not None:
        edges = [edge for edge in edges if edge[1] >= recipe.at_least]
        fate = "and their weights" if options.keeps("weights") else "and dropped the weights"
        notes.append(f"Kept the pairs with {recipe.at_least:,} {recipe.weight} or more, {fate}.")
    ties = [(*ends, value) if options.keeps("weights") else ends for ends, value in edges]
    (network,) = networks_from(read_object(ties, options))
    return replace(network, notes=(*notes, *network.notes[1:]))


def _largest_component(graph: Graph) -> Array:
    # This is imported here so that other entries can be read without Numba.
    from nullmodels.deriving.components import components, in_largest

    return in_largest(graph, components(graph))


_KEEPERS = {"largest component": _largest_component, "nodes with edges": lambda graph: graph.degrees > 0}
