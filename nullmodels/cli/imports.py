"""Imports that the command line can make more cheaply than a library may. Make them before any thread is started."""

from __future__ import annotations

import contextlib
import importlib
import sys


def import_igraph_without_plotting() -> None:
    """igraph imports pyplot if it can, which takes as long as all the rest of a small report.

    Hiding matplotlib leaves igraph unable to plot for the life of the process. Call this only where no user's code
    will run.
    """
    _import_without("igraph", "matplotlib")


def import_numba_without_blas() -> None:
    """Numba imports `scipy.linalg` with its first kernel, only to choose how it would compile `np.correlate`."""
    from nullmodels.kernels.numba_internals import BLAS_PROBE

    with contextlib.suppress(ImportError):
        _import_without(BLAS_PROBE, "scipy.linalg")


def _import_without(module: str, hidden: str) -> None:
    if hidden in sys.modules:
        return
    sys.modules[hidden] = None  # type: ignore[assignment]
    try:
        importlib.import_module(module)
    finally:
        del sys.modules[hidden]
