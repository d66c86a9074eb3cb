"""Reading NumPy's .npy and .npz files, including sparse matrices saved by SciPy. Nothing is ever unpickled."""

from __future__ import annotations

import io
import math

import numpy as np

from nullmodels.graph import Array
from nullmodels.io import limits
from nullmodels.io.bytes.source import Source
from nullmodels.io.bytes.unpacking import is_numpy_archive, open_zip
from nullmodels.io.graphs.adjacency import Cells, from_unlabelled
from nullmodels.io.graphs.edges import Edges
from nullmodels.io.graphs.stacks import is_stack, layer_names, layers, matrices_among
from nullmodels.io.problems import FETCH_AGAIN, BadFile, parsing, shown


def recognise_npy(source: Source) -> bool:
    return source.data.startswith(b"\x93NUMPY")


def recognise_npz(source: Source) -> bool:
    return is_numpy_archive(source.data)


def read_npy(source: Source) -> Edges:
    array = source.once(_load_whole)
    if not is_stack(array.shape):
        source.choose_member(["1"], "matrix")
        return _from_array("a NumPy matrix", array, source)
    index = source.choose_member(layer_names(array, source.options.member), "matrix")
    return _from_array("a NumPy matrix", layers(array, 0)[index], source)


def read_npz(source: Source) -> Edges:
    parts = source.once(_parts)
    if {"format", "shape", "data"} <= set(parts):
        source.choose_member(["data"], "matrix")
        return _read_sparse(source, parts)
    matrices = matrices_among({name: _header(part)[0] for name, part in parts.items()}, source.options, "arrays")
    name = list(matrices)[source.choose_member(list(matrices), "array")]
    variable, layer = matrices[name]
    array = _load(parts[variable])
    return _from_array(f"the NumPy matrix {shown(name)}", array if layer is None else layers(array, 0)[layer], source)


def _parts(source: Source) -> dict[str, bytes]:
    archive = open_zip(source.data)
    limits.check_size(sum(entry.file_size for entry in archive.infolist()))
    with parsing("a NumPy archive"):
        return {name.removesuffix(".npy"): archive.read(name) for name in archive.namelist()}


def _from_array(kind: str, matrix: Array, source: Source) -> Edges:
    return from_unlabelled(kind, Cells.of(matrix), source.options, 0)


def _load_whole(source: Source) -> Array:
    return _load(source.data)


def _header(data: bytes) -> tuple[tuple[int, ...], np.dtype]:
    with parsing("a NumPy array"):
        file = io.BytesIO(data)
        old = np.lib.format.read_magic(file) == (1, 0)
        shape, _, dtype = (np.lib.format.read_array_header_1_0 if old else np.lib.format.read_array_header_2_0)(file)
    return shape, dtype


def _load(data: bytes) -> Array:
    shape, dtype = _header(data)
    if dtype.hasobject:
        raise BadFile("it holds pickled Python objects, which are never loaded. Save an array of numbers.")
    if math.prod(shape) * max(dtype.itemsize, 1) > len(data):
        raise BadFile(f"it holds fewer values than it declares. {FETCH_AGAIN}")
    with parsing("a NumPy array"):
        return np.load(io.BytesIO(data), allow_pickle=False)


def _read_sparse(source: Source, parts: dict[str, bytes]) -> Edges:
    from scipy import sparse

    with parsing("a SciPy sparse matrix"):
        arrays = {name: _load(part) for name, part in parts.items()}
        for length in arrays["shape"].tolist():
            limits.check_nodes(length)
        matrix = sparse.load_npz(io.BytesIO(source.data))
        if hasattr(matrix, "check_format"):
            matrix.check_format(full_check=True)  # SciPy does not check the indices again after this.
        return _from_array("a SciPy sparse matrix", matrix, source)
