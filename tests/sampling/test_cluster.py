"""A real Dask scheduler and two worker processes on loopback, with no folder in common with the run."""

import gc
import json
import socket
import subprocess
import sys
from types import SimpleNamespace

import joblib
import pytest

import nullmodels as nm
from nullmodels.sampling import cluster as on_dask
from nullmodels.sampling.worker import BatchResult
from tests.commands import run, start, stored_replicates, wait_until
from tests.study.test_raw_data import CASES, command, write_inputs

distributed = pytest.importorskip("distributed")

METRIC = "import time\ndef dawdle(G):\n    time.sleep(0.05)\n    return len(G[0])\n"


@pytest.fixture
def cluster(tmp_path_factory):
    folder, processes = tmp_path_factory.mktemp("cluster"), []

    def launch(role, *arguments):
        command = [sys.executable, "-m", f"distributed.cli.dask_{role}", "--host", "127.0.0.1", "--no-dashboard"]
        command += ["--dashboard-address", "127.0.0.1:0", *arguments]
        processes.append(subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL))

    try:
        note = folder / "scheduler.json"
        launch("scheduler", "--port", "0", "--scheduler-file", note)
        address = json.loads(wait_until(lambda: note.exists() and note.read_text()))["address"]
        for _ in range(2):
            launch("worker", address, "--nthreads", "1", "--no-nanny")
        with distributed.Client(address) as client:
            client.wait_for_workers(2, timeout=120)
            yield address, processes[1:], client
    finally:
        for process in processes:
            process.kill()
            process.wait()


@pytest.mark.slow
def test_tables_of_groups_and_pairs_places_and_generators_travel(cluster, tmp_path, monkeypatch):
    write_inputs(tmp_path)
    monkeypatch.chdir(tmp_path)
    monkeypatch.delitem(sys.modules, "own_rings", raising=False)
    monkeypatch.setattr("nullmodels.api.folders._draw_anew", lambda *_: None)
    for name, (flags, _) in CASES.items():
        command(f"compare {flags} -n 6 --seed 1 --out far-{name} --scheduler {cluster[0]}")
        command(f"compare {flags} -n 6 --seed 1 --out near-{name} -j 1")
        assert nm.load(f"far-{name}").samples.equals(nm.load(f"near-{name}").samples)


@pytest.mark.slow
@pytest.mark.parametrize("victim", [0, 1])
def test_samples_equal_the_local_ones_though_a_worker_is_killed(victim, cluster, tmp_path):
    address, workers, _ = cluster
    (tmp_path / "slow.py").write_text(METRIC)
    arguments = ["compare", "karate", "--null", "degree", "--metric", "slow:dawdle", "--metric", "modularity"]
    arguments += ["-n", 60, "--seed", 1, "--out"]
    process = start(*arguments, "far", "--scheduler", address, cwd=tmp_path)
    wait_until(lambda: stored_replicates(tmp_path / "far") >= 4)
    workers[victim].kill()
    assert stored_replicates(tmp_path / "far") < 60
    errors = process.communicate(timeout=120)[1]
    assert process.returncode == 0, errors
    run(*arguments, "near", cwd=tmp_path)
    assert (tmp_path / "far/samples.csv").read_bytes() == (tmp_path / "near/samples.csv").read_bytes()


@pytest.mark.slow
def test_joblib_chooses_the_cluster_and_a_graph_travels_once_and_is_let_go(cluster):
    _, workers, client = cluster
    metrics = {"modularity": "modularity", "pid": lambda G: __import__("os").getpid()}
    client.run_on_scheduler(lambda dask_scheduler: setattr(dask_scheduler.extensions["amm"], "stop", None))
    with joblib.parallel_config(backend="dask"):
        far = nm.compare("lesmis", metrics=metrics, n=200, seed=1).samples
    assert set(far["pid"]) <= {worker.pid for worker in workers}
    assert far["modularity"].equals(nm.compare("lesmis", metrics=["modularity"], n=200, seed=1).samples["modularity"])
    logs = client.run(lambda dask_worker: [key for each in dask_worker.transfer_incoming_log for key in each["keys"]])
    assert sum(map(len, logs.values())) <= 1
    assert client.amm.running()

    def graphs_held():
        gc.collect()
        return sum(type(each).__name__ in ("PackedJob", "TaskRunner") for each in gc.get_objects())

    wait_until(lambda: not any(client.run(graphs_held).values()), 30)


def test_a_result_that_dies_with_its_worker_is_done_again():
    def never(timeout):
        raise TimeoutError

    future = SimpleNamespace(cancelled=lambda: False, result=never, status="lost")
    census = SimpleNamespace(threads=iter([{"worker": 1}, {}]).__next__)
    sent = on_dask._Sent(SimpleNamespace(ticket="job"), ["task"], "worker")
    assert on_dask._outcome(future, sent, census) == BatchResult("job", ["task"], [])


@pytest.mark.slow
def test_a_missing_scheduler_is_named():
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        assert "Cannot reach a Dask scheduler" in run("compare", "karate", "--scheduler", address, code=2).stderr
