"""Whatever stops a run, the same command ends with the same samples.csv."""

import os
import signal
import subprocess
import sys

import psutil
import pytest

from tests.commands import run, start, stored_replicates, wait_until

resource = pytest.importorskip("resource", reason="needs POSIX signals and limits")

# The metric is slow until a file "fast" appears, which moves the run to worker processes and holds it there.
METRIC = """
import os, time
def dawdle(G):
    open(f"pid-{os.getpid()}", "w").close()
    if os.path.exists("crash") and len(G) == 15 and open("crash").read() != str(os.getpid()):
        os._exit(1)
    time.sleep(0 if os.path.exists("fast") else 0.25)
    return max(len(G[u]) * len(G[v]) for u, v in G.edges)
"""
COMPARE = ["compare", "karate", "-n", 150, "--metric", "slow:dawdle", "--metric", "modularity", "--jobs", 2, "--out"]


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "slow.py").write_text(METRIC)
    return tmp_path


@pytest.fixture(scope="module")
def undisturbed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("undisturbed")
    (folder / "slow.py").write_text(METRIC)
    (folder / "fast").touch()
    run(*COMPARE, "out", "--seed", 1, cwd=folder)
    return (folder / "out/samples.csv").read_bytes()


def busy_workers(folder, parent):
    return [pid for path in folder.glob("pid-*") if (pid := int(path.name[4:])) != parent]


def started_in_workers(folder, *more):
    process = start(*COMPARE, "out", *more, cwd=folder)
    wait_until(lambda: busy_workers(folder, process.pid) and stored_replicates(folder / "out") > 12)
    return process


def is_gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.mark.slow
@pytest.mark.parametrize("how", ["ctrl-c", "kill -9"])
def test_a_stopped_run_leaves_no_workers_and_goes_on(how, folder, undisturbed):
    process = started_in_workers(folder, "--seed", 1)
    children = psutil.Process(process.pid).children(recursive=True)
    if how == "ctrl-c":
        os.killpg(process.pid, signal.SIGINT)
    else:
        process.kill()
    errors = process.communicate(timeout=60)[1]
    assert how != "ctrl-c" or (process.returncode == 130 and "Interrupted" in errors and "Traceback" not in errors)
    wait_until(lambda: all(map(is_gone, children)), 30)
    (folder / "fast").touch()
    assert "Reusing" in run(*COMPARE, "out", "--seed", 1, cwd=folder).stderr
    assert (folder / "out/samples.csv").read_bytes() == undisturbed


@pytest.mark.slow
def test_a_dead_worker_is_replaced_and_a_second_run_is_refused(folder, undisturbed):
    process = started_in_workers(folder, "--seed", 1)
    assert "Another run is using" in run("compare", "karate", "--out", "out", cwd=folder, code=2).stderr
    os.kill(busy_workers(folder, process.pid)[0], signal.SIGKILL)
    (folder / "fast").touch()
    errors = process.communicate(timeout=120)[1]
    assert process.returncode == 0 and "A worker died" in errors and "Traceback" not in errors
    assert (folder / "out/samples.csv").read_bytes() == undisturbed


@pytest.mark.slow
def test_a_full_disk_is_named_and_loses_nothing(folder, undisturbed):
    (folder / "fast").touch()

    def small_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))

    assert "Free some space" in run(*COMPARE, "out", "--seed", 1, cwd=folder, code=1, preexec_fn=small_disk).stderr
    assert "Reusing" in run(*COMPARE, "out", "--seed", 1, cwd=folder).stderr
    assert (folder / "out/samples.csv").read_bytes() == undisturbed


@pytest.mark.slow
def test_a_larger_n_computes_only_the_new_replicates_even_without_a_seed(tmp_path):
    run("compare", "florentine", "-n", 4, "--out", tmp_path)
    first = (tmp_path / "samples.csv").read_text()
    run("compare", "florentine", "-n", 7, "--out", tmp_path)
    assert stored_replicates(tmp_path) == 7 and (tmp_path / "samples.csv").read_text().startswith(first)


@pytest.mark.slow
def test_a_network_that_kills_its_workers_spares_the_others(folder):
    (folder / "fast").touch()
    (folder / "s.toml").write_text('networks = ["florentine", "karate"]\nmetrics = ["slow:dawdle"]\nn = 3\n')
    code = (
        "import os, nullmodels.cli, nullmodels.sampling.pool as pool; pool._THREAD_EDGES = 0; pool._RESTARTS = 1;"
        "open('crash', 'w').write(str(os.getpid())); nullmodels.cli.main()"
    )
    command = [sys.executable, "-c", code, "run", "s.toml", "--jobs", "2"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=200)
    assert done.returncode == 1 and "florentine was not tested under clustered: Its workers kept dying" in done.stderr
    assert (folder / "s-results/samples.csv").read_text().count("karate") == 3
