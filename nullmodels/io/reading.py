"""Reading a file: it is unpacked, its format is recognised, and it is parsed."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from nullmodels.errors import check_choice
from nullmodels.io.bytes.source import Several, Source
from nullmodels.io.bytes.unpacking import bytes_of, plain_name, unpack, unpack_all
from nullmodels.io.data import Data, collector_paused
from nullmodels.io.formats.registry import FORMATS, format_of
from nullmodels.io.graphs.edges import Edges
from nullmodels.io.members import ALL
from nullmodels.io.options import ReadOptions
from nullmodels.io.problems import blaming

_OTHER_SUFFIXES = ".txt .tsv .tab .dat .edges .edge .el .ncol .net .xml .xlsm .xls .ods .mm .cyjs .adj"


def read_file(path: Path, options: ReadOptions) -> Iterator[Data]:
    """Yield the data in a file of any known format, for each of its members that the options choose.

    A member is read only when it is asked for, so that those of a large stack need not all be in memory at once.
    """
    if options.format is not None:
        check_choice("format", options.format, FORMATS)
    with blaming(str(path)):
        content = bytes_of(path)
        sources = unpack_all(Source(path.name, content, options))
    name, sha256 = _name_of(path.name), hashlib.sha256(content).hexdigest()
    for source in sources:
        inside = "" if source.name in (path.name, plain_name(path.name)) else f" ({source.name})"
        stem = name if len(sources) == 1 else _name_of(source.name)
        for member, data in _read_members(source, f"{path}{inside}"):
            own_name = f"{stem}:{member}" if member else stem
            yield replace(data, name=own_name, group=name, source=path.name, sha256=sha256)


def edges_in_file(path: Path, options: ReadOptions) -> Edges:
    """Return the edges of a file that has only one network."""
    source = unpack(Source(path.name, bytes_of(path), options))
    edges = FORMATS[format_of(source)].read(source)
    return replace(edges, notes=[*edges.notes, *source.notes])


def _read_members(source: Source, where: str) -> Iterator[tuple[str, Data]]:
    """Yield the data of each network with its name in the file. The name is empty if only one is read."""
    with blaming(where):
        format = format_of(source)
        if source.options.member == ALL and "member" not in FORMATS[format].takes:
            source.options = replace(source.options, member=None)
        source.options.allow_only((*FORMATS[format].takes, "format"), f"{where}, read as {format}")
    try:
        only = _read(source, format, where)
    except Several as several:
        members = several.members
    else:
        yield "", only
        return
    for turn, name in members.items():
        source.turn = turn
        yield name, _read(source, format, f"{where}, member {name}")


def _read(source: Source, format: str, where: str) -> Data:
    with blaming(where), collector_paused():
        edges = FORMATS[format].read(source)
    return Data(edges, source.options, where, notes=tuple(source.notes))


def _name_of(file: str) -> str:
    """Return the file's name without the suffixes of compression and format. Other dots belong to the name."""
    known = {*_OTHER_SUFFIXES.split(), *(f".{name}" for name in FORMATS)}
    known.update(suffix for format in FORMATS.values() for suffix in format.suffixes)
    return re.sub(r"(?<=.)\.\w+$", lambda end: "" if end[0].lower() in known else end[0], plain_name(file))
