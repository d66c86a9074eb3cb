"""The entries of the catalogue, as `catalogue.toml` gives them."""

from __future__ import annotations

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any


@dataclass(frozen=True)
class Entry:
    """A network that can be loaded by name. It has either a `builtin`, or a `file` with its `url` and `sha256`."""

    name: str
    description: str
    citation: str
    terms: str
    relation: str = "Not in the paper."
    """A sentence or two on how the network relates to those of Bansal, Khandelwal and Meyers."""
    in_paper: bool = False
    """True if the network is a row of the paper's tables, or stands in for one."""
    stand_in: bool = False
    builtin: str = ""
    """The name of the networkx function that returns the network."""
    file: str = ""
    url: str = ""
    sha256: str = ""
    recipe: Mapping[str, Any] = field(default_factory=dict, hash=False)
    """The instructions for reading the file, as the fields of `recipes.Recipe`."""


def catalogue() -> dict[str, Entry]:
    """Return every entry by name, with the paper's networks first."""
    return {entry.name: entry for entry in _entries()}


@cache
def _entries() -> tuple[Entry, ...]:
    tables = tomllib.loads(Path(__file__).with_name("catalogue.toml").read_text(encoding="utf-8"))
    return tuple(Entry(name, **table) for name, table in tables.items())
