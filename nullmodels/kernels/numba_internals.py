"""Every use of a private or undocumented part of Numba.

Any release of Numba may move these parts, so no other module touches them. Importing this module raises a
`NullModelsError` if a part that the kernels need has gone. A part that only saves time is skipped if it has gone, and
the tests then fail, so that the loss is noticed.
"""

from __future__ import annotations

import contextlib
import pkgutil
from collections.abc import Iterator, Sequence
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import numba
from llvmlite import binding, ir

from nullmodels.errors import NullModelsError

KNOWN_GOOD = "numba>=0.61,<0.69"
"""The releases of Numba to which the error message sends the user."""
REQUIRED = (
    "numba.config.CACHE_DIR",
    "numba.config.CPU_FEATURES",
    "numba.config.CPU_NAME",
    "numba.core.cgutils.get_or_insert_function",
    "numba.core.cgutils.voidptr_t",
    "numba.core.codegen.get_host_cpu_features",
    "numba.core.cpu.CPUContext.get_dummy_value",
    "numba.core.cpu.CPUContext.make_array",
    "numba.core.cpu.CPUContext.make_tuple",
)
"""The parts without which the kernels cannot be compiled or cached."""
BLAS_PROBE = "numba.np.arraymath"
"""The module that imports `scipy.linalg` to see whether BLAS is available."""

_GONE = object()


def _find(name: str) -> Any:
    """Return the object with this dotted name, or `_GONE` if there is none."""
    try:
        return pkgutil.resolve_name(name)
    except (ImportError, AttributeError):
        return _GONE


def _gone_error(part: str) -> NullModelsError:
    return NullModelsError(
        f"nullmodels needs {part}, which the installed Numba {numba.__version__} does not have. Upgrade nullmodels, "
        f'or install a Numba that has it with pip install "{KNOWN_GOOD}".'
    )


if _missing := [name for name in REQUIRED if _find(name) is _GONE]:
    raise _gone_error(", ".join(_missing))

_config: Any = numba.config


def _known_options(**options: bool) -> dict[str, Any]:
    """Return the options that this release's `njit` accepts. They affect only speed, so any can be left out."""
    accepted = _find("numba.core.cpu.CPUTargetOptions")
    return {name: value for name, value in options.items() if hasattr(accepted, name)}


# Kernels allocate nothing, so they run without Numba's reference counting, which would otherwise cost two atomic
# operations for each array in a tuple at each call.
LEAN = _known_options(_nrt=False, no_cfunc_wrapper=True)
"""The options that leave out reference counting and the entry point for C."""
INLINED = _known_options(forceinline=True, no_cpython_wrapper=True)
"""The options for a function that LLVM copies into its callers and that Python never calls."""
NOT_INLINED = _known_options(forceinline=False, no_cpython_wrapper=True)  # unless set, the caller's would apply
"""The options for a function that only compiled code calls, and that LLVM need not copy into its callers."""


def processor() -> tuple[str, ...]:
    """Return the platform, name and features of the processor that Numba compiles for."""
    features = _config.CPU_FEATURES
    if features is None:
        features = _find("numba.core.codegen.get_host_cpu_features")()
    return binding.get_process_triple(), _config.CPU_NAME or binding.get_host_cpu_name(), features


def jit_is_disabled() -> bool:
    """Return whether NUMBA_DISABLE_JIT is set, in which case running a kernel compiles nothing."""
    return bool(getattr(_config, "DISABLE_JIT", False))


def source_stamps(paths: Sequence[Path]) -> list[object]:
    """Return the values by which Numba decides whether the machine code cached for these source files is current.

    Recent releases use a hash of the file. Older ones, such as 0.61, use its modification time and size, which a
    reinstall changes. Those are also the safe choice if Numba cannot be asked.
    """
    stamp = _find("numba.core.caching._SourceFileBackedLocatorMixin.get_source_stamp")
    try:
        return [stamp(SimpleNamespace(_py_file=str(path))) for path in paths]
    except (AttributeError, TypeError):
        return [(status.st_mtime, status.st_size) for status in map(Path.stat, paths)]


def cached_files(folder: Path) -> set[str]:
    """Return the paths, relative to `folder`, of the index and data files that Numba keeps there."""
    found: set[str] = set()
    with contextlib.suppress(OSError):
        for inner in filter(Path.is_dir, folder.iterdir()):
            found.update(f"{inner.name}/{path.name}" for path in inner.iterdir() if path.suffix in (".nbi", ".nbc"))
    return found


@contextlib.contextmanager
def caching_in(folder: Path) -> Iterator[None]:
    """Make the functions that are decorated within the block keep their machine code in `folder`."""
    wanted = {"CACHE_DIR": str(folder), "CACHE_LOCATOR_CLASSES": ""}  # the second, where it exists, overrides the first
    before = {name: getattr(_config, name) for name in wanted if hasattr(_config, name)}
    for name in before:
        setattr(_config, name, wanted[name])
    try:
        yield
    finally:
        for name, value in before.items():
            setattr(_config, name, value)


def array_data(context: Any, builder: Any, array_type: Any, array: Any) -> Any:
    """Emit code that gets the pointer to an array's first element."""
    try:
        return context.make_array(array_type)(context, builder, array).data
    except (AttributeError, TypeError) as error:  # the fields of an array can be checked only while compiling
        raise _gone_error("the data pointer of numba.core.cpu.CPUContext.make_array") from error


def make_tuple(context: Any, builder: Any, tuple_type: Any, values: Any) -> Any:
    """Emit code that packs `values` into a tuple."""
    return context.make_tuple(builder, tuple_type, values)


def no_value(context: Any) -> Any:
    """Return the placeholder result of an intrinsic that returns nothing."""
    return context.get_dummy_value()


def byte_pointer() -> Any:
    """Return LLVM's type for a pointer to any memory."""
    return _find("numba.core.cgutils.voidptr_t")


def declare(builder: Any, name: str, function_type: ir.FunctionType) -> Any:
    """Return the LLVM function with this name, declaring it if the module being built does not have it yet."""
    return _find("numba.core.cgutils.get_or_insert_function")(builder.module, function_type, name)
