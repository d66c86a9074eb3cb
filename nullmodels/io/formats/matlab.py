"""Reading MATLAB's .mat files of versions 5 to 7.

`scipy.io.loadmat` is not used because it returns a damaged sparse matrix without checking its indices, and unpacks a
variable however large it is. tests/io/test_libraries.py demonstrates both.

Only real matrices are read, dense or sparse. They may be top-level variables, or lie in a stack, a cell array or a
struct (such as Problem.A in SuiteSparse files).
"""

from __future__ import annotations

import re
import struct
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from nullmodels.graph import Array
from nullmodels.io import limits
from nullmodels.io.bytes.source import Source
from nullmodels.io.bytes.unpacking import inflate, zlib_pieces
from nullmodels.io.graphs.adjacency import Cells, from_unlabelled
from nullmodels.io.graphs.edges import Edges
from nullmodels.io.graphs.stacks import layers, matrices_among
from nullmodels.io.problems import FETCH_AGAIN, BadFile, parsing, shown

_NUMBERS = {1: "i1", 2: "u1", 3: "i2", 4: "u2", 5: "i4", 6: "u4", 7: "f4", 9: "f8", 12: "i8", 13: "u8"}
_MATRIX, _COMPRESSED = 14, 15  # These are types of data element.
_CELL, _STRUCT, _SPARSE, _NUMERIC = 1, 2, 5, range(6, 16)  # These are classes of array.
_COMPLEX = 0x800

Element = tuple[int, memoryview]


class _Variable(NamedTuple):
    name: str
    shape: tuple[int, ...]
    flags: int
    parts: list[Element]


def recognise(source: Source) -> bool:
    marks = b"\0\1IM", b"\1\0MI", b"\0\2IM", b"\2\0MI"
    return (source.data.startswith(b"MATLAB") and source.data[124:128] in marks) or _is_version_4(source.data)


def _is_version_4(data: bytes) -> bool:
    """Return whether `data` looks like a MATLAB file of version 4.

    That version has no signature. It begins with the type, rows, columns, complex flag and name of a variable.
    """
    for order in "<>" if len(data) > 21 else "":
        kind, _, _, imaginary, length = struct.unpack_from(order + "5I", data)
        if kind < 1100 and imaginary < 2 and length < 100 and re.fullmatch(rb"[A-Za-z]\w*\0", data[20 : 20 + length]):
            return True
    return False


def read(source: Source) -> Edges:
    if source.data[124:128] not in (b"\0\1IM", b"\1\0MI"):
        version = "7.3" if source.data.startswith(b"MATLAB") else "4" if _is_version_4(source.data) else ""
        cause = f"it is a MATLAB {version} file, and " if version else ""
        raise BadFile(f"{cause}only MATLAB files of versions 5 to 7 can be read. Save it again with save(..., '-v7').")
    variables = source.once(_all_variables)
    matrices = matrices_among({name: each.shape for name, each in variables.items()}, source.options, "variables")
    name = list(matrices)[source.choose_member(list(matrices), "matrix")]
    variable, layer = matrices[name]
    kind = f"the MATLAB matrix {shown(name)}"
    with parsing("a MATLAB file"):
        cells = _cells(variables[variable], layer, _order(source), kind)
    return from_unlabelled(kind, cells, source.options, 1)


def _order(source: Source) -> str:
    return "<" if source.data[126:128] == b"IM" else ">"


def _all_variables(source: Source) -> dict[str, _Variable]:
    with parsing("a MATLAB file"):
        return {each.name: each for each in _top_variables(memoryview(source.data)[128:], _order(source))}


def _elements(data: memoryview, order: str) -> Iterator[Element]:
    at = 0
    while at < len(data):
        kind, size = struct.unpack_from(order + "II", data, at)
        if kind >> 16:  # An element of up to four bytes is stored within its tag.
            yield kind & 0xFFFF, data[at + 4 : at + 4 + min(kind >> 16, 4)]
            at += 8
            continue
        if at + 8 + size > len(data):
            raise BadFile(f"a variable ends early. {FETCH_AGAIN}")
        yield kind, data[at + 8 : at + 8 + size]
        at += 8 + size + (0 if kind == _COMPRESSED else -size % 8)


def _top_variables(data: memoryview, order: str) -> Iterator[_Variable]:
    unpacked = 0
    for element in _elements(data, order):
        if element[0] == _COMPRESSED:
            content = inflate(partial(zlib_pieces, element[1]), unpacked)
            unpacked += len(content)
            element = next(_elements(memoryview(content), order), (0, data[:0]))
        yield from _variables(element, order, "", 0)


def _variables(element: Element, order: str, name: str, depth: int) -> Iterator[_Variable]:
    limits.check_depth(depth)
    if element[0] != _MATRIX or not len(element[1]):
        return
    first, *rest = _elements(element[1], order)
    flags = int(_numbers(first, order)[0])
    if flags & 0xFF not in (_CELL, _STRUCT, _SPARSE, *_NUMERIC):
        return
    shape = tuple(_numbers(rest[0], order).tolist())
    name, parts = name or bytes(rest[1][1]).decode("latin-1"), rest[2:]
    if flags & 0xFF == _CELL:
        for i, part in enumerate(parts, 1):
            yield from _variables(part, order, f"{name}:{i}", depth + 1)
    elif flags & 0xFF == _STRUCT:
        width, packed = int(_numbers(parts[0], order)[0]), bytes(parts[1][1])
        fields = [packed[at : at + width].split(b"\0")[0].decode("latin-1") for at in range(0, len(packed), width or 1)]
        for i, part in enumerate(parts[2:]):
            record, field = divmod(i, len(fields))
            number = "" if shape == (1, 1) else f":{record + 1}"
            yield from _variables(part, order, f"{name}.{fields[field]}{number}", depth + 1)
    elif name:
        yield _Variable(name, shape, flags, parts)


def _numbers(element: Element, order: str) -> Array:
    return np.frombuffer(element[1], order + _NUMBERS[element[0]])


def _cells(variable: _Variable, layer: int | None, order: str, kind: str) -> Cells:
    if variable.flags & _COMPLEX:
        raise BadFile(f"{kind} holds complex numbers. Save their absolute values.")
    if variable.flags & 0xFF != _SPARSE:
        array = _numbers(variable.parts[0], order).reshape(variable.shape, order="F")
        return Cells.of(array if layer is None else layers(array, 2)[layer])
    height, width = map(limits.check_nodes, variable.shape)
    rows, starts = (_numbers(part, order).astype(np.int64) for part in variable.parts[:2])
    count = int(starts[-1])
    stored = variable.parts[2]
    # MATLAB stores the values of a logical sparse matrix as bytes, whatever type it declares for them.
    values = np.frombuffer(stored[1], np.uint8) if len(stored[1]) < 2 * count else _numbers(stored, order)
    sound = len(starts) == width + 1 and starts[0] == 0 and (np.diff(starts) >= 0).all()
    if not sound or count > min(len(rows), len(values)) or ((rows[:count] < 0) | (rows[:count] >= height)).any():
        raise BadFile(f"the entries of {kind} do not fit its size. {FETCH_AGAIN}")
    return Cells(variable.shape, rows[:count], np.repeat(np.arange(width), np.diff(starts)), values[:count])
