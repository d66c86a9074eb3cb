"""The single entry point for loading anything that a user may give as a network."""

from __future__ import annotations

import contextlib
import difflib
import os
from dataclasses import replace
from pathlib import Path
from typing import Any

from nullmodels.building.networks import networks_from
from nullmodels.building.pairs import with_pairs
from nullmodels.building.projecting import project
from nullmodels.datasets.entries import catalogue
from nullmodels.datasets.recipes import load_entry
from nullmodels.errors import InputError
from nullmodels.graph import Graph, Network
from nullmodels.io import ReadOptions, read_file, read_object

_NO_OPTIONS = ReadOptions()


def load_network(
    network: Any, options: ReadOptions = _NO_OPTIONS, *, name: str | None = None, for_groups: bool = False
) -> Network:
    """Read a path, a catalogue name, a networkx or igraph graph, a DataFrame, a matrix or a list of pairs.

    The result is a simple graph with whatever the option keep names. It retains isolated nodes and all components, and
    its notes say what was dropped or guessed. An existing file takes precedence over a catalogue name. The input is
    never changed.
    """
    loaded, *others = load_group(network, options, name=name, for_groups=for_groups)
    if others:
        option = "member" if options.split is None else "split"
        raise InputError(
            f"The option {option} takes {len(others) + 1:,} networks here, and only describe, compare and explain take "
            "several at once. Choose one by its name or number, with the option member."
        )
    return loaded


def load_group(
    network: Any, options: ReadOptions = _NO_OPTIONS, *, name: str | None = None, for_groups: bool = False
) -> list[Network]:
    """Read an input as `load_network` does, but let the options member and split take several networks from it.

    If there are several, `name` is the name of their group. A list of each group's members is projected if the option
    index is given, or if `for_groups` is true and its sides are not asked for.
    """
    loaded: list[Network] = []
    if not options.project and (options.index or (for_groups and not options.asks_for("sides"))):
        loaded = _read_unless_listed(network, options)
        options = options if loaded else replace(options, project="columns")
    if options.project:
        loaded = [project(each, options) for each in _read(network, options.of_table)]
    elif options.index:
        raise InputError(
            "The option index weighs the ties of a projection. Say whether the individuals are the rows or the columns "
            "of the table, with the option project (--project columns), or leave it out."
        )
    loaded = with_pairs(loaded or _read(network, options), options)
    if name is None:
        return loaded
    if len(loaded) == 1:
        return [replace(loaded[0], name=name)]
    return [replace(each, name=f"{name}:{each.name.removeprefix(f'{each.group}:')}", group=name) for each in loaded]


def _read_unless_listed(network: Any, options: ReadOptions) -> list[Network]:
    """Read the networks, or return an empty list if the input is a list of each group's members.

    A cut or a node table may suit only the projection of such a list, so after an error the input is tried without
    them.
    """
    try:
        loaded = _read(network, options)
    except InputError:
        with contextlib.suppress(InputError):
            if options.cuts or options.nodes is not None:
                plain = replace(options, threshold=None, density=None, nodes=None)
                if _read(network, plain)[0].members_seem == "listed":
                    return []
        raise
    return [] if loaded[0].members_seem == "listed" else loaded


def _read(network: Any, options: ReadOptions) -> list[Network]:
    if isinstance(network, str | os.PathLike):
        return _load_named(os.fsdecode(network), options)
    if not isinstance(network, Graph | Network):
        return networks_from(read_object(network, options))
    if options.demands:
        raise InputError(f"The option {options.demands[0]} does not apply to a network that has been read already.")
    return [network if isinstance(network, Network) else Network("network", network, source="graph")]


def _load_named(text: str, options: ReadOptions) -> list[Network]:
    # Unlike Path's methods, those of os.path raise nothing at a name that is too long or holds a NUL.
    path = os.path.expanduser(text)  # noqa: PTH111
    is_folder = os.path.isdir(path)  # noqa: PTH112
    if os.path.exists(path) and not is_folder:  # noqa: PTH110
        networks = networks_from(read_file(Path(path), options))
        return [replace(each, files=(Path(path).absolute(), *each.files)) for each in networks]
    entries = catalogue()
    if text.lower() in entries:
        return [load_entry(entries[text.lower()], options)]
    if is_folder:
        raise InputError(f"{text} is a folder. Name the network's file inside it.")
    if "://" in text:
        raise InputError(f"{text} is an address. Download the file, then give its path.")
    nearest = difflib.get_close_matches(text.lower(), entries, n=1) or _similar_files(Path(path))
    hint = f" Did you mean {nearest[0]!r}?" if nearest else ""
    raise InputError(
        f"There is no file {text!r}, and no network of that name in the catalogue.{hint} "
        "`nullmodels datasets` lists the names."
    )


def _similar_files(path: Path) -> list[str]:
    try:
        names = [sibling.name for sibling in path.parent.iterdir()]
    except (OSError, ValueError):
        return []
    return [str(path.parent / name) for name in difflib.get_close_matches(path.name, names, n=1, cutoff=0.75)]
