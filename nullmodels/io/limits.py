"""Limits on the size and nesting of an input file.

They lie well above what real data needs, and are checked before the memory is allocated.
"""

from __future__ import annotations

from nullmodels.io.problems import BadFile

MAX_BYTES = 2**30
"""The largest size that a file may have once it is unpacked."""
MAX_LAYERS = 4
"""The largest number of archives or layers of compression that may be nested in one another."""
MAX_DEPTH = 100
"""The greatest depth to which brackets, XML elements or structures may be nested."""
MAX_NODES = 10_000_000
"""The largest number of nodes that a file may declare."""
MAX_CELLS = 50_000_000
"""The largest number of cells in the used range of a sheet."""


def check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise BadFile(f"it holds more than the limit of {MAX_BYTES:,} bytes unpacked. Save the edges alone.")


def check_depth(depth: int, line: int | None = None) -> None:
    if depth > MAX_DEPTH:
        raise BadFile(f"it is nested deeper than the limit of {MAX_DEPTH} levels. Export the network again.", line)


def check_nodes(count: int, line: int | None = None) -> int:
    if not 0 <= count <= MAX_NODES:
        raise BadFile(f"it declares {count:,} nodes, and the limit is {MAX_NODES:,}. Check that number.", line)
    return count
