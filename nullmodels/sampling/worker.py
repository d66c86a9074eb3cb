"""The code that runs inside a worker, which may be a thread, a process or a machine of a cluster."""

from __future__ import annotations

import io
import os
import pickle
import signal
import threading
import time
from pathlib import Path
from typing import Any, NamedTuple

import cloudpickle

from nullmodels.errors import InputError, NullModelsError
from nullmodels.graph import Array
from nullmodels.kernels.slices import Cancelled, cancelled_by
from nullmodels.sampling.failures import OutOfMemory
from nullmodels.sampling.runner import TaskRunner
from nullmodels.sampling.tasks import Job, Task, TaskResult

# A batch that takes longer than this is cut short, so that its results get stored.
_ANSWER_SECONDS = 0.5
# A worker process that has been idle for this long releases its graph.
_IDLE_SECONDS = 3.0


class BatchResult(NamedTuple):
    """A worker's answer to a batch. The `ticket` identifies the job."""

    ticket: str
    batch: list[Task]
    # If the batch was cut short, these are the results of its first tasks only.
    results: list[TaskResult]
    seconds: float = 0.0
    error: NullModelsError | None = None


class CannotTravel(InputError):
    """A job cannot be pickled, so it cannot be sent to another process."""

    pass


class PackedJob:
    """A job or its pickle, from which a `TaskRunner` is made on first use.

    The runner is freed together with this object, and is never pickled with it.
    """

    def __init__(self, job: Job | Array | bytes) -> None:
        self._job = job
        self._runner: TaskRunner | None = None
        self._lock = threading.Lock()

    def __reduce__(self) -> tuple[Any, ...]:
        return PackedJob, (self._job,)

    def open(self) -> TaskRunner:
        with self._lock:
            if self._runner is None:
                self._runner = TaskRunner(self._job if isinstance(self._job, Job) else pickle.loads(bytes(self._job)))
            return self._runner


class _Pickler(cloudpickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        """Pickle a path as a plain `Path`, since Linux cannot make a WindowsPath, nor Windows a PosixPath."""
        if isinstance(value, Path) and type(value).__name__ in ("PosixPath", "WindowsPath"):
            return Path, (value.as_posix(),)
        return super().reducer_override(value)


def packed(job: Job) -> bytes:
    """Return the job as a pickle that can be loaded on any operating system."""
    file = io.BytesIO()
    try:
        _Pickler(file).dump(job)
    except Exception as error:
        raise CannotTravel(f"A function or a node label cannot be sent to other processes ({error}).") from error
    return file.getvalue()


def perform(
    ticket: str, packed_job: PackedJob, batch: list[Task], cancel: threading.Event | None = None
) -> BatchResult:
    """Do the tasks of a batch, stopping early if they take long. The `ticket` identifies the job."""
    results: list[TaskResult] = []
    error, seconds, cancel = None, 0.0, cancel or threading.Event()
    try:
        with cancelled_by(cancel):
            runner, began = packed_job.open(), time.perf_counter()
            for task in batch:
                results.append(runner.perform(task))
                seconds = time.perf_counter() - began
                if seconds > _ANSWER_SECONDS or cancel.is_set():
                    break
    except NullModelsError as raised:
        error = raised
    except MemoryError:
        error = OutOfMemory()
    except Cancelled:
        pass
    return BatchResult(ticket, batch, results, seconds, error)


_kept: dict[str, tuple[PackedJob, threading.Timer]] = {}
_kept_lock = threading.Lock()


def perform_packed(ticket: str, job: Array, batch: list[Task]) -> BatchResult:
    """Do a batch in one of joblib's workers. The job is unpacked once, and kept while its batches keep coming."""
    with _kept_lock:
        packed_job = _kept[ticket][0] if ticket in _kept else PackedJob(job.tobytes())
        for _, timer in _kept.values():
            timer.cancel()
        _kept.clear()
    try:
        return perform(ticket, packed_job, batch)
    finally:
        timer = threading.Timer(_IDLE_SECONDS, _forget, [ticket])
        timer.daemon = True
        with _kept_lock:
            _kept[ticket] = packed_job, timer
        timer.start()


def _forget(ticket: str) -> None:
    with _kept_lock:
        _kept.pop(ticket, None)


def serve(parent: int) -> None:
    """Set up a worker process: leave Ctrl-C to the parent, and do not outlive it."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.2)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if os.name == "posix":
        threading.Thread(target=watch, daemon=True).start()
