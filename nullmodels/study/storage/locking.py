"""The lock that lets only one process use a folder of results at a time."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from nullmodels.errors import InputError, NullModelsWarning
from nullmodels.files import UNSUPPORTED, remove_drafts, write_error


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Lock the folder for the length of the block. The system releases the lock however this process ends."""
    path = folder / ".lock"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        # Something else has that name, and locking a file would empty it.
        if path.is_dir() or (path.is_file() and path.stat().st_size):
            path = folder / ".nullmodels-lock"
    except OSError as error:
        raise write_error(folder, error) from error
    lock = FileLock(path, timeout=0)
    try:
        _check_system_locks(path)
        lock.acquire()
    except Timeout:
        raise InputError(f"Another run is using {folder}. Wait for it to end, or choose another folder.") from None
    except (OSError, NotImplementedError) as error:
        if isinstance(error, OSError) and error.errno not in UNSUPPORTED:
            raise write_error(folder, error) from error
        text = f"The file system of {folder} has no locks. Start no second run there until this one has ended."
        warnings.warn(text, NullModelsWarning, stacklevel=3)
    try:
        remove_drafts(folder)
        yield
    finally:
        lock.release()


def _check_system_locks(path: Path) -> None:
    """Raise an OSError if the file system has no locks.

    filelock might otherwise fall back on a marker file, which a killed process would leave in the way.
    """
    if os.name == "posix":
        import fcntl

        with path.open("a+b") as file, suppress(BlockingIOError):
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
