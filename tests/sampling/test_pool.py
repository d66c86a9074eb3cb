"""Every task is done once, however tasks are batched and wherever they run."""

import itertools
import pathlib
import pickle
import pickletools
import time
import tracemalloc
import weakref
from types import SimpleNamespace

import joblib
import numpy as np
import pytest

import nullmodels as nm
from nullmodels.sampling import pool, worker
from nullmodels.sampling.backlog import Backlog, LazyTasks
from nullmodels.sampling.checkpoint import Checkpoint
from nullmodels.sampling.tasks import Many, Replicate, Task


class Chore:
    """A job that needs no graph."""

    graph, metrics = SimpleNamespace(n_edges=1), ()

    def __init__(self, work, threaded=True):
        self.perform, self.threaded = work, threaded


@pytest.fixture
def chores(monkeypatch):
    monkeypatch.setattr(worker.PackedJob, "open", lambda packed_job: packed_job._job)


def replicates(n):
    return LazyTasks(n, (Task("replicate", k) for k in range(n)))


@pytest.mark.parametrize("threads", [1, 3])
def test_batches_that_are_cut_short_or_fail_lose_and_repeat_nothing(threads, chores, monkeypatch):
    def slow_at_times(task):
        time.sleep(0.01 if task.number % 100 == 99 else 0)
        return task.number

    def failing(task):
        if task.number == 50:
            raise nm.InputError("no")

    monkeypatch.setattr(worker, "_ANSWER_SECONDS", 0.005)
    monkeypatch.setattr(pool, "_SURELY_LONG", 0)  # which a threaded job pays no heed to
    sound, bad, done, errors = Chore(slow_at_times), Chore(failing), [], []
    tasks = {sound: replicates(1000), bad: replicates(10**9), Chore(None): []}
    pool.Pool(tasks, lambda *result: done.append(result), lambda job, error: errors.append(job)).run(threads)
    assert sorted((task.number, value) for job, task, value in done if job is sound) == [(k, k) for k in range(1000)]
    assert errors == [bad]


def test_small_tasks_share_a_batch_but_not_near_the_end_nor_across_kinds():
    tasks = [*(Task("replicate", k) for k in range(100)), Task("trace", 0), Task("trace", 1)]
    backlog, sizes = Backlog(None, tasks), []
    while batch := backlog.take(2):
        sizes.append(len(batch))
        assert len({task.kind for task in batch}) == 1
        backlog.settle(batch, len(batch), 1e-4 * len(batch))
    assert sizes[:3] == [1, 25, 19] and sizes[-3:] == [1, 1, 1] and sum(sizes) == 102


def test_a_huge_n_takes_no_memory_before_the_work():
    calls = itertools.count()

    def stop(G):
        if next(calls) == 3:
            raise KeyboardInterrupt
        return 0

    nm.compare("florentine", "degree", metrics=[len], n=1, n_jobs=1)
    tracemalloc.start()
    try:
        with pytest.raises(KeyboardInterrupt):
            nm.compare("florentine", "degree", metrics=[stop], n=10_000_000, n_jobs=1)
        assert tracemalloc.get_traced_memory()[1] < 5e6
    finally:
        tracemalloc.stop()


class ListsOnly(joblib.parallel.ThreadingBackend):
    supports_retrieve_callback = False


@pytest.mark.parametrize("backend", ["multiprocessing", "threading", ListsOnly()])
def test_any_backend_of_joblibs_gives_the_same_samples(backend):
    def samples():
        return nm.compare("florentine", "degree", metrics=["transitivity"], n=40, seed=1, n_jobs=2).samples

    with joblib.parallel_config(backend=backend):
        chosen = samples()
    assert chosen.equals(samples())


def test_a_path_travels_as_no_systems_own_kind():
    packed = worker.packed([pathlib.Path("my/metrics")])
    assert not {"PosixPath", "WindowsPath"} & {argument for _, argument, _ in pickletools.genops(packed)}
    assert pickle.loads(packed) == [pathlib.Path("my/metrics")]


def test_an_idle_worker_lets_go_of_its_graph(monkeypatch):
    opened = []
    monkeypatch.setattr(
        worker.PackedJob, "open", lambda packed_job: opened.append(weakref.ref(packed_job)) or Chore(str)
    )
    for seconds in (60, 0):
        monkeypatch.setattr(worker, "_IDLE_SECONDS", seconds)
        worker.perform_packed("ticket", np.zeros(1, np.uint8), [Task("replicate", 0)])
    assert opened[0] is opened[1]
    deadline = time.monotonic() + 10
    while opened[0]() is not None and time.monotonic() < deadline:
        time.sleep(0.01)
    assert opened[0]() is None


def test_a_checkpoint_keeps_every_number_exactly(tmp_path):
    many = Many("keys", [0.1 + 0.2, 1e-320, 2.0**70, None, -np.inf, np.inf, np.float64(1 / 3)])
    results = [Replicate({"many": many, "plain": 1e22}, {}), Replicate({"plain": 1 / 3}, {})]
    log = Checkpoint(tmp_path / "log")
    for k, each in enumerate(results):
        log.add("job", Task("replicate", k), each)
    log.close()
    assert list(log.finished({"job": None})["job"].values()) == results
