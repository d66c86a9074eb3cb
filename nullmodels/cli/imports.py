"""Shortcuts that make imports faster, which the command line may take but a library may not.

They hide a module for a moment, so call them before any thread is started.
"""

from __future__ import annotations

import contextlib
import importlib
import sys


def import_igraph_without_plotting() -> None:
    """Import igraph without pyplot, whose import takes as long as all the rest of a small report.

    Hiding matplotlib leaves igraph unable to plot for the life of the process. Call this only where no user's code
    will run.
    """
    _import_without("igraph", "matplotlib")


def import_numba_without_blas() -> None:
    """Keep Numba from importing `scipy.linalg` when it loads its first kernel.

    Numba does that only to choose how it would compile `np.correlate`, which no kernel uses.
    """
    from nullmodels.kernels.numba_internals import BLAS_PROBE

    with contextlib.suppress(ImportError):
        _import_without(BLAS_PROBE, "scipy.linalg")


def _import_without(module: str, hidden: str) -> None:
    """Import `module` as if `hidden` were not installed. Do nothing if `hidden` is already imported."""
    if hidden in sys.modules:
        return
    sys.modules[hidden] = None  # type: ignore[assignment]
    try:
        importlib.import_module(module)
    finally:
        del sys.modules[hidden]
