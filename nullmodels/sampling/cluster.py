"""Running on Dask.

joblib's configuration chooses the cluster, but tasks go to Dask's client directly: joblib scatters a large argument
to one worker, so that it is lost for good if that worker dies, and then waits for ever on the tasks that needed it.
"""

from __future__ import annotations

import queue
import time
import uuid
import warnings
from collections import Counter
from collections.abc import Generator, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import joblib

from nullmodels.errors import InputError, NullModelsError, NullModelsWarning
from nullmodels.sampling.backlog import Backlog
from nullmodels.sampling.failures import KeptDying
from nullmodels.sampling.tasks import Task
from nullmodels.sampling.worker import BatchResult, PackedJob, packed, perform

_CONNECT_SECONDS = 10
_WAIT_FOR_WORKERS_SECONDS = 600  # a batch system may be slow to start them
_LOOK_SECONDS = 2.0
_BATCHES_A_THREAD = 4
_FETCH_SECONDS = 10
_MOST_DEATHS = 4


@contextmanager
def on_scheduler(address: str | None) -> Iterator[None]:
    """Make the Dask scheduler at `address` joblib's backend within the block. Do nothing if there is no address."""
    if address is None:
        yield
        return
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask. Install the extra: pip install '.[cluster]'") from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS)
    except (OSError, ValueError) as error:
        raise InputError(
            f"Cannot reach a Dask scheduler at {address}: {error}. Start one with 'dask scheduler', and give the "
            "address that it prints."
        ) from error
    with client, joblib.parallel_config(backend="dask"):
        yield


class _Sent(NamedTuple):
    """A batch that has been sent out, with the address of its worker."""

    backlog: Backlog
    batch: list[Task]
    address: str


def outcomes(client: Any, backlogs: list[Backlog]) -> Generator[BatchResult, None, None]:
    """Keep every worker supplied with batches until none is left, and yield the result of each.

    A batch is tied to its worker, because a worker that stole it would need another copy of the graph.
    """
    finished: queue.SimpleQueue[Any] = queue.SimpleQueue()
    running: dict[Any, _Sent] = {}
    load: Counter[str] = Counter()
    deaths: Counter[tuple[Backlog, Task]] = Counter()
    threads: dict[str, int] = {}
    workers, store = _WorkerList(client), _JobStore(client)
    try:
        # Stop as soon as no task is left, or `workers.threads` could time out waiting for workers that are not needed.
        while backlogs := [each for each in backlogs if each.left]:
            before, threads = threads, workers.threads()
            for address in before.keys() - threads.keys():
                lost = [future for future, sent in running.items() if sent.address == address]
                for place, future in enumerate(lost):
                    future.release()
                    yield _lost_with_worker(running.pop(future), deaths, under_way=place < before[address])
                del load[address]
            # Submit the job first, because an adaptive cluster starts workers only when it has something to do.
            store.pickled(backlogs[0])
            for address in _vacancies(threads, load):
                offers = ((each, each.take(sum(threads.values()))) for each in backlogs)
                backlog, batch = next((offer for offer in offers if offer[1]), (None, []))
                if backlog is None:
                    break
                arguments = backlog.ticket, store.packed_job(backlog, address), batch
                future = client.submit(perform, *arguments, key=f"{batch[0].kind}-{uuid.uuid4().hex}", workers=address)
                running[future] = _Sent(backlog, batch, address)
                load[address] += 1
                future.add_done_callback(finished.put)
            try:
                future = finished.get(timeout=_LOOK_SECONDS)
            except queue.Empty:
                continue
            if sent := running.pop(future, None):
                load[sent.address] -= 1
                yield _outcome(future, sent, workers)
                future.release()
                if not sent.backlog.left:
                    store.release(sent.backlog)
    finally:
        for future in running:
            future.release()
        for backlog in list(store.held):
            store.release(backlog)


def _lost_with_worker(sent: _Sent, deaths: Counter[tuple[Backlog, Task]], *, under_way: bool) -> BatchResult:
    """Return the result of a batch whose worker died.

    The batch is put back, unless one of its tasks has been under way at too many deaths. In that case its job fails.
    """
    suspects = [(sent.backlog, task) for task in sent.batch] if under_way else []
    deaths.update(suspects)
    guilty = any(deaths[suspect] >= _MOST_DEATHS for suspect in suspects)
    return BatchResult(sent.backlog.ticket, sent.batch, [], error=KeptDying() if guilty else None)


def _vacancies(threads: dict[str, int], load: Counter[str]) -> list[str]:
    """Return each worker's address once for every further batch that it has room for, the least busy first."""
    places = [(k / n, address) for address, n in threads.items() for k in range(load[address], _BATCHES_A_THREAD * n)]
    return [address for _, address in sorted(places)]


class _JobStore:
    """The jobs that are held on the cluster.

    Each is the result of a Dask task, so the scheduler can make it again if a worker dies. Dask's memory manager drops
    a worker's copy of a result whenever that worker is idle, but never the only copy. So each worker gets a result of
    its own. Dask frees them all when this client releases them or is killed.
    """

    def __init__(self, client: Any) -> None:
        self.client = client
        self.held: dict[Backlog, dict[str, Any]] = {}

    def pickled(self, backlog: Backlog) -> Any:
        if backlog not in self.held:
            with warnings.catch_warnings():
                warnings.filterwarnings("ignore", "Sending large graph")
                self.held[backlog] = {"": self.client.submit(bytes, packed(backlog.job), key=f"job-{backlog.ticket}")}
        return self.held[backlog][""]

    def packed_job(self, backlog: Backlog, address: str) -> Any:
        pickled, held = self.pickled(backlog), self.held[backlog]
        if address not in held:
            held[address] = self.client.submit(PackedJob, pickled, key=f"network-{uuid.uuid4().hex}", workers=address)
        return held[address]

    def release(self, backlog: Backlog) -> None:
        for future in self.held.pop(backlog, {}).values():
            future.release()


def _outcome(future: Any, sent: _Sent, workers: _WorkerList) -> BatchResult:
    """Return the result of a finished batch. The batch is put back if its worker dies before handing that over."""
    from distributed import KilledWorker

    while sent.address in workers.threads():
        if future.cancelled():
            raise _lost()
        try:
            return BatchResult(*future.result(timeout=_FETCH_SECONDS))
        except TimeoutError:
            # The task itself raised the TimeoutError, so it did not come from fetching the result.
            if future.status == "error":
                raise
        except KilledWorker:
            return BatchResult(sent.backlog.ticket, sent.batch, [], error=KeptDying())
        except ImportError as error:
            raise NullModelsError(f"A worker failed: {error}. Install the same packages on every worker.") from error
    return BatchResult(sent.backlog.ticket, sent.batch, [])


def _lost() -> NullModelsError:
    return NullModelsError("The connection to the Dask scheduler was lost. Start it again and repeat the run.")


class _WorkerList:
    """A list of the cluster's workers that is kept up to date as they come and go."""

    def __init__(self, client: Any) -> None:
        self.client = client
        self.found: dict[str, int] | None = None
        self.counted = self.staffed = time.monotonic()

    def threads(self) -> dict[str, int]:
        """Return the number of threads of each worker, by its address. Raise an error if none has come for too long."""
        now, before = time.monotonic(), self.found
        if before is not None and now - self.counted < _LOOK_SECONDS:
            return before
        try:
            found: dict[str, int] = self.client.nthreads()
        except (OSError, RuntimeError, AttributeError) as error:
            raise _lost() from error
        self.found, self.counted = found, now
        if found:
            self.staffed = now
        elif before != {}:
            warnings.warn("The Dask scheduler has no workers. Waiting for one.", NullModelsWarning, stacklevel=2)
        elif now - self.staffed > _WAIT_FOR_WORKERS_SECONDS:
            raise NullModelsError("No Dask worker came in ten minutes. Start some, and repeat the run.")
        return found
