"""The decorators that compile kernels, the folder for their machine code, and a few instructions that Numba lacks."""

from __future__ import annotations

import functools
import hashlib
import os
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba
import platformdirs
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from nullmodels.errors import NullModelsError
from nullmodels.kernels import numba_internals as internals

_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", **internals.LEAN}


@functools.cache
def cache_folder() -> Path:
    """Return a writable folder for machine code, outside the installation.

    Numba notices a change only in a kernel's own file, not in the helpers it calls, so the folder is named after
    all the kernels' source. It is also named after whatever else makes Numba compile again, so that code found in
    the folder is code that Numba will use. That includes the processor, since the machines of a cluster may share a
    home folder.
    """
    here = Path(__file__).parent
    sources = sorted(here.rglob("*.py"))
    settings = numba.__version__, sys.version, internals.processor(), internals.jit_is_disabled()
    digest = hashlib.sha256(f"{here} {settings} {internals.source_stamps(sources)}".encode())
    for path in sources:
        digest.update(path.read_bytes())
    root = Path(os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("nullmodels"))
    folder = root / f"kernels-{digest.hexdigest()[:16]}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        try:
            os.environ["NUMBA_CACHE_DIR"] = tempfile.mkdtemp(prefix="nullmodels-")  # workers inherit it
        except OSError:
            raise cache_error(folder, error) from error
        return Path(os.environ["NUMBA_CACHE_DIR"]) / folder.name
    return folder


def cache_error(folder: Path, error: OSError) -> NullModelsError:
    """Return the error to raise when machine code cannot be saved in `folder`."""
    return NullModelsError(
        f"Cannot keep the compiled kernels in {folder}: {error.strerror or error}. Free some space there, or set the "
        "environment variable NUMBA_CACHE_DIR to another folder. Then run the same command again."
    )


def kernel(function: Callable[..., Any]) -> Any:
    """Compile a function that Python calls, and keep the result on disk."""
    with internals.caching_in(cache_folder()):
        return numba.njit(cache=True, **_OPTIONS)(function)


def helper(function: Callable[..., Any]) -> Any:
    """Compile a function into the kernels that call it. Python cannot call the result."""
    return numba.njit(**_OPTIONS, **internals.INLINED)(function)


def part(function: Callable[..., Any]) -> Any:
    """Compile a large piece of one kernel into that kernel.

    Unlike a `helper`, it is not compiled by itself first, which would double the wait.
    """
    return numba.njit(inline="always", **_OPTIONS)(function)


def routine(function: Callable[..., Any]) -> Any:
    """Compile a function that kernels call rather than copy in, which suits code that is long and seldom run."""
    return numba.njit(**_OPTIONS, **internals.NOT_INLINED)(function)


def _popcount(context: Any, word: Any) -> Any:
    """Count the bits that are set in a word."""
    return types.int64(types.uint64), lambda context, builder, signature, args: builder.ctpop(args[0])


def _lowest_bit(context: Any, word: Any) -> Any:
    """Find the position of the lowest bit that is set in a word."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.cttz(args[0], ir.IntType(1)(0))

    return types.int64(types.int64), generate


def _multiply_high(context: Any, a: Any, b: Any) -> Any:
    """Compute the upper 64 bits of ``a * b``, which maps a random word `a` to an integer below `b`."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        wide = ir.IntType(128)
        product = builder.mul(builder.zext(args[0], wide), builder.zext(args[1], wide))
        return builder.trunc(builder.lshr(product, wide(64)), ir.IntType(64))

    return types.int64(types.uint64, types.int64), generate


def _prefetch(context: Any, array: Any, index: Any) -> Any:
    """Ask the processor to start loading ``array[index]`` into its cache."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        data = internals.array_data(context, builder, array, args[0])
        address = builder.bitcast(builder.gep(data, [args[1]]), internals.byte_pointer())
        flag = ir.IntType(32)
        kind = ir.FunctionType(ir.VoidType(), [address.type, flag, flag, flag])
        function = internals.declare(builder, "llvm.prefetch.p0", kind)
        builder.call(function, [address, flag(0), flag(3), flag(1)])
        return internals.no_value(context)

    return types.void(array, types.int64), generate


lowest_bit: Any = intrinsic(_lowest_bit)
popcount: Any = intrinsic(_popcount)
multiply_high: Any = intrinsic(_multiply_high)
prefetch: Any = intrinsic(_prefetch)
