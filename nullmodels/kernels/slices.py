"""Long kernels return to Python after a slice of work, so that Ctrl-C is answered. No result depends on where."""

from __future__ import annotations

import threading
from collections.abc import Iterator
from contextlib import contextmanager

SLICE = 1 << 24
"""Roughly, the array reads in a slice."""

_thread = threading.local()


class Cancelled(BaseException):
    """The run that this thread works for is over."""


@contextmanager
def cancelled_by(event: threading.Event) -> Iterator[None]:
    """Stop this thread's kernels once `event` is set: only the main thread hears Ctrl-C."""
    before, _thread.event = getattr(_thread, "event", None), event
    try:
        yield
    finally:
        _thread.event = before


def next_slice() -> int:
    """The work that the next kernel call may do."""
    event = getattr(_thread, "event", None)
    if event is not None and event.is_set():
        raise Cancelled
    return SLICE
