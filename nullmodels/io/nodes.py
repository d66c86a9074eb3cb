"""Reading a table of node attributes from a file or a DataFrame."""

from __future__ import annotations

import os
from collections.abc import Hashable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from nullmodels.io.bytes.source import Source
from nullmodels.io.bytes.unpacking import bytes_of, is_workbook, unpack
from nullmodels.io.formats.text.splitting import split_text
from nullmodels.io.formats.workbook import Workbook
from nullmodels.io.options import ReadOptions
from nullmodels.io.problems import BadFile, blaming, listed, shown
from nullmodels.io.tables.attributes import Attributes, attributes_in_frame, attributes_in_table

if TYPE_CHECKING:
    from pandas import DataFrame


def files_of(*tables: object) -> tuple[Path, ...]:
    """Return the absolute paths of those `tables` that are given as paths."""
    paths = (os.path.expanduser(each) for each in tables if isinstance(each, str | os.PathLike))  # noqa: PTH111
    return tuple(Path(path).absolute() for path in paths)


def read_nodes(table: str | os.PathLike[str] | DataFrame, labels: Sequence[Hashable]) -> tuple[Attributes, list[str]]:
    """Read a node table, and return its attributes and the notes on how it was read.

    Each attribute's name maps to a list with one value for each of `labels`, or None where the table has no value.
    """
    if not isinstance(table, str | os.PathLike):
        with blaming("The node table", "row"):
            return attributes_in_frame(table, labels)
    path = Path(os.path.expanduser(table))  # noqa: PTH111
    with blaming(f"The node table {path}"):
        source = unpack(Source(path.name, bytes_of(path), ReadOptions()))
        if is_workbook(source.data):
            return _from_workbook(Workbook(source.data), labels)
        attributes, notes = attributes_in_table(split_text(source.text, source.options), labels)
    return attributes, notes + [f"The node table: {note}" for note in source.notes]


def _from_workbook(book: Workbook, labels: Sequence[Hashable]) -> tuple[Attributes, list[str]]:
    """Read the attributes from the one sheet that lists these nodes. Raise BadFile if none or several do."""
    filled = book.filled()
    found, problems = {}, []
    for name in [name for name in filled if not book.is_headed_like_edges(name)] or filled:
        try:
            found[name] = attributes_in_table(book.table(name), labels)
        except BadFile as problem:
            problems.append(BadFile(f"in the sheet {shown(name)}, {problem}", problem.line))
    if not found:
        raise problems[0]
    if len(found) > 1:
        raise BadFile(
            f"each of the sheets {listed(found)} lists the nodes. Save the one you mean as a file of its own."
        )
    ((name, (attributes, notes)),) = found.items()
    return attributes, notes + ([f"The node table is the sheet {shown(name)}."] if len(filled) > 1 else [])
