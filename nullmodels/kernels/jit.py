"""How kernels are compiled, where the machine code is kept, and a few processor instructions Numba lacks."""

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
from llvmlite import binding, ir
from numba.core import cgutils, codegen, types
from numba.extending import intrinsic

from nullmodels.errors import NullModelsError

# Kernels allocate nothing, so they run without Numba's reference counting, which would otherwise cost two atomic
# operations for each array of a bundle at each call.
_OPTIONS: dict[str, Any] = {"nogil": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


@functools.cache
def cache_folder() -> Path:
    """A writable folder for machine code, outside the installation.

    Numba notices a change only in a kernel's own file, not in the helpers it calls, so the folder is named after
    all the kernels' source. It is named after the processor too, since the machines of a cluster may share a home.
    """
    here = Path(__file__).parent
    digest = hashlib.sha256(f"{here} {numba.__version__} {sys.version} {_processor()}".encode())
    for path in sorted(here.rglob("*.py")):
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
    return NullModelsError(
        f"Cannot keep the compiled kernels in {folder}: {error.strerror or error}. Free some space there, or set the "
        "environment variable NUMBA_CACHE_DIR to another folder. Then run the same command again."
    )


def _processor() -> tuple[str, ...]:
    """What Numba compiles for."""
    settings: Any = numba.config
    features = codegen.get_host_cpu_features() if settings.CPU_FEATURES is None else settings.CPU_FEATURES
    return binding.get_process_triple(), settings.CPU_NAME or binding.get_host_cpu_name(), features


def kernel(function: Callable[..., Any]) -> Any:
    """Compile a function that Python calls, and keep the result on disk."""
    settings: Any = numba.config
    before, settings.CACHE_DIR = settings.CACHE_DIR, str(cache_folder())
    try:
        return numba.njit(cache=True, **_OPTIONS)(function)
    finally:
        settings.CACHE_DIR = before


def helper(function: Callable[..., Any]) -> Any:
    """Compile a function into the kernels that call it. Python cannot call it."""
    options = {**_OPTIONS, "forceinline": True, "no_cpython_wrapper": True}
    return numba.njit(**options)(function)


def part(function: Callable[..., Any]) -> Any:
    """As `helper`, for a large piece of one kernel. It is not compiled by itself first, which would double the wait."""
    return numba.njit(inline="always", **_OPTIONS)(function)


def routine(function: Callable[..., Any]) -> Any:
    """As `helper`, but called rather than copied in: for code that is long and seldom run."""
    options = {**_OPTIONS, "forceinline": False, "no_cpython_wrapper": True}  # unless set, the caller's would apply
    return numba.njit(**options)(function)


def _popcount(context: Any, word: Any) -> Any:
    return types.int64(types.uint64), lambda context, builder, signature, args: builder.ctpop(args[0])


def _lowest_bit(context: Any, word: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.cttz(args[0], ir.IntType(1)(0))

    return types.int64(types.int64), generate


def _multiply_high(context: Any, a: Any, b: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        wide = ir.IntType(128)
        product = builder.mul(builder.zext(args[0], wide), builder.zext(args[1], wide))
        return builder.trunc(builder.lshr(product, wide(64)), ir.IntType(64))

    return types.int64(types.uint64, types.int64), generate


def _prefetch(context: Any, array: Any, index: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        data = context.make_array(array)(context, builder, args[0]).data
        address = builder.bitcast(builder.gep(data, [args[1]]), cgutils.voidptr_t)
        flag = ir.IntType(32)
        kind = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, flag, flag, flag])
        function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        builder.call(function, [address, flag(0), flag(3), flag(1)])
        return context.get_dummy_value()

    return types.void(array, types.int64), generate


lowest_bit: Any = intrinsic(_lowest_bit)
popcount: Any = intrinsic(_popcount)
multiply_high: Any = intrinsic(_multiply_high)
prefetch: Any = intrinsic(_prefetch)
