"""Time whole commands as a user would, including the start of the process."""

from __future__ import annotations

import os
import signal
import subprocess
import tempfile
import time
from collections.abc import Iterator
from functools import partial

from benchmarks.common import FILES, NULLMODELS, Row, execute, race, seconds, speed


def rows() -> Iterator[Row]:
    two, one = race(*(lambda jobs=jobs: _compare("-n", 999, "--jobs", jobs) for jobs in (2, 1)), repeats=1)
    yield "astro-ph: 999 replicates on two cores", "One core", speed(two, one)
    yield "`--help`", "", f"{race(lambda: execute(*NULLMODELS, '--help'))[0]:.2f} s"
    for command in ("describe karate", "explain florentine", "explain karate"):
        with tempfile.TemporaryDirectory() as empty:
            cold = seconds(partial(execute, "env", f"NUMBA_CACHE_DIR={empty}", *NULLMODELS, *command.split()))
        yield f"`{command}` on a new machine, with compiling", "", f"{cold:.1f} s"
    slowest = max(_ctrl_c(jobs, wait) for jobs in (1, 2) for wait in (4, 8))
    yield "Ctrl-C during a long walk on CAIDA, worst of four", "", f"{slowest:.2f} s"
    with tempfile.TemporaryDirectory() as out:
        whole = seconds(lambda: execute(*NULLMODELS, "reproduce", "--no-download", "--out", out))
    yield "`reproduce`, all parts", "", f"{whole:.0f} s"


def _compare(*more: object) -> None:
    with tempfile.TemporaryDirectory() as out:
        execute(*NULLMODELS, "compare", FILES["astro-ph"], "--seed", 1, "--out", out, *more)


def _ctrl_c(jobs: int, wait: float) -> float:
    command = [*NULLMODELS, "compare", FILES["CAIDA"], "--null", "clustered-uniform", "--jobs", str(jobs)]
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(command, start_new_session=True, **quiet) as process:
        time.sleep(wait)
        os.killpg(process.pid, signal.SIGINT)
        return seconds(lambda: process.wait(600))
