"""Slices of work, after which a long kernel returns to Python so that Ctrl-C is answered.

No result depends on where a slice ends.
"""

from __future__ import annotations

import threading
from collections.abc import Iterator
from contextlib import contextmanager

SLICE = 1 << 24
"""The approximate number of array reads in a slice."""

_thread = threading.local()


class Cancelled(BaseException):
    """Raised in a thread when the run that it works for has ended."""


@contextmanager
def cancelled_by(event: threading.Event) -> Iterator[None]:
    """Stop this thread's kernels once `event` is set. This is needed because only the main thread receives Ctrl-C."""
    before, _thread.event = getattr(_thread, "event", None), event
    try:
        yield
    finally:
        _thread.event = before


def next_slice() -> int:
    """Return the work that the next kernel call may do, or raise `Cancelled` if the run has ended."""
    event = getattr(_thread, "event", None)
    if event is not None and event.is_set():
        raise Cancelled
    return SLICE
