"""What a reader returns for each network in an input: its ties as they were given, and where they came from."""

from __future__ import annotations

import gc
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from nullmodels.io.graphs.edges import Edges
from nullmodels.io.options import ReadOptions


@dataclass(frozen=True)
class Data:
    """The ties of one network, or of the several that the option split will make. Nothing has been dropped yet."""

    edges: Edges
    options: ReadOptions
    """The options that they were read with, less any that turned out not to apply to this input."""
    place: str
    """The words by which an error names the input."""
    unit: str = "line"
    """What an error calls a numbered position in the input."""
    name: str = ""
    """The name of the network. If the data are split, it goes before the name of each part."""
    group: str = ""
    """The name that the input's networks share, if it proves to have several."""
    source: str = ""
    sha256: str = ""
    notes: Sequence[str] = ()
    """Notes on the file as a whole, such as on its encoding."""
    earlier: Mapping[str, Any] | None = None
    """The attributes of a networkx graph, in which `read_network` may have left the account of an earlier reading."""


@contextmanager
def collector_paused() -> Iterator[None]:
    """Pause the garbage collector, which would search the millions of rows of a large table again and again."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()
