"""Output to streams that are closed, full, or unable to take our symbols."""

import contextlib
import io
import os
import subprocess
from pathlib import Path

import pytest

import nullmodels as nm
from nullmodels.cli.output import Outlet
from tests.commands import COMMAND

STORED = Path(__file__).parents[1] / "stored/v1"


@pytest.mark.slow
def test_a_closed_pipe_loses_no_report(tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    arguments = ["compare", "florentine", "--metric", "diameter", "-n", "2", "--jobs", "1", "--out", tmp_path]
    code = subprocess.run([*COMMAND, *arguments], stdout=writer, stderr=writer, timeout=300).returncode
    os.close(writer)
    assert code == 0 and (tmp_path / "report.pdf").exists()


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_a_full_stream_is_remembered_and_stops_nothing():
    with Path("/dev/full").open("w") as full:
        outlet = Outlet(full)
        print("lost", file=outlet, flush=True)
    assert "No space" in outlet.error.strerror


def test_a_missing_stream_is_no_error():
    outlet = Outlet(None)
    print("dropped", file=outlet, flush=True)
    outlet.close()
    assert outlet.error is None


@pytest.fixture(scope="module")
def results():
    metrics = ["sv_transitivity", "sv_clustering", "triangles", "spectral_radius", "small_world"]
    compared = nm.compare("florentine", ["degree", "clustered"], metrics=metrics, n=3, seed=1, n_jobs=1)
    return [compared, nm.load(STORED), nm.explain("florentine", n=19, seed=1, n_jobs=1)]


def test_our_own_words_suit_a_file_on_windows(results):
    for result in results:
        for text in (str(result), result.summary.to_string(), str(result.diagnostics), str(result.notes)):
            assert text.encode("cp1252").decode("cp1252") == text and "\\u" not in text


@pytest.mark.parametrize("encoding", ["cp1252", "cp437", "ascii"])
def test_a_result_prints_on_any_stream_with_its_columns_in_line(encoding):
    result = nm.compare({"网络": "florentine", "b": "karate"}, "degree", metrics=["triangles"], n=2, seed=1, n_jobs=1)
    with contextlib.redirect_stdout(io.TextIOWrapper(io.BytesIO(), encoding)) as stream:
        print(result, flush=True)
    lines = stream.buffer.getvalue().decode(encoding).splitlines()
    row = next(k for k, line in enumerate(lines) if line.startswith("\\u7f51\\u7edc  "))
    assert len(lines[row]) == len(lines[row + 1])
