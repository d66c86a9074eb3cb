import json
import shutil
from pathlib import Path

import pandas as pd
import pytest

import nullmodels as nm
from nullmodels.files import write_atomically
from nullmodels.sampling.checkpoint import Checkpoint
from nullmodels.sampling.tasks import Replicate, Task
from tests.commands import run

STORED = Path(__file__).parents[1] / "stored"


def small(**options):
    return nm.compare("florentine", **{"metrics": ["diameter"], "n": 4, "seed": 1, **options})


@pytest.mark.slow
def test_results_json_is_all_that_load_and_report_need(tmp_path):
    result = nm.compare("florentine", ["clustered", "degree"], n=4, seed=2**70)
    result.save(tmp_path / "a")
    (tmp_path / "b").mkdir()
    shutil.copy(tmp_path / "a/results.json", tmp_path / "b")
    for frame in ("summary", "samples", "diagnostics"):
        pd.testing.assert_frame_equal(getattr(nm.load(tmp_path / "b"), frame), getattr(result, frame), check_exact=True)
    run("report", tmp_path / "b")
    for name in ("report.html", "report.pdf", "summary.csv", "samples.csv"):
        assert (tmp_path / "b" / name).read_bytes() == (tmp_path / "a" / name).read_bytes()


def test_a_different_run_is_replaced_only_when_told(tmp_path):
    small(metrics={"f": len}).save(tmp_path)
    small(metrics={"f": len}, n=5).save(tmp_path)
    before = (tmp_path / "results.json").read_bytes()
    others = [{"seed": 2}, {"n": 4}, {"null": "degree"}, {"metrics": ["diameter"]}, {"metrics": {"f": lambda G: 1}}]
    for change in others:
        with pytest.raises(nm.InputError, match="different run"):
            small(**{"metrics": {"f": len}, "n": 5, **change}).save(tmp_path)
    assert (tmp_path / "results.json").read_bytes() == before
    (tmp_path / "figures/mine.svg").write_text("mine")
    small(seed=2).save(tmp_path, overwrite=True)
    assert nm.load(tmp_path).seed == 2
    assert (tmp_path / "figures/mine.svg").exists() and not list(tmp_path.glob("figures/*_f.*"))


def test_someone_elses_files_are_left_alone(tmp_path):
    (tmp_path / "summary.csv").write_text("mine")
    with pytest.raises(nm.InputError, match="from elsewhere"):
        small().save(tmp_path)
    assert (tmp_path / "summary.csv").read_text() == "mine"


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda stored: json.dumps(stored)[:500], "damaged"),
        (lambda stored: "[]", "damaged"),
        (lambda stored: json.dumps({**stored, "runs": 3}), "damaged"),
        (lambda stored: json.dumps({**stored, "networks": []}), "damaged"),
        (lambda stored: json.dumps({**stored, "format_version": 99}), "Upgrade"),
    ],
)
def test_damaged_results_raise_our_error(damage, message, tmp_path):
    (tmp_path / "results.json").write_text(damage(json.loads((STORED / "v1/results.json").read_bytes())))
    with pytest.raises(nm.InputError, match=message):
        nm.load(tmp_path)


def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    write_atomically(tmp_path / "f", "old")
    monkeypatch.setattr("os.fsync", full)
    with pytest.raises(nm.NullModelsError, match="No space left"):
        write_atomically(tmp_path / "f", "new")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_a_checkpoint_cut_anywhere_loses_only_the_torn_line(tmp_path):
    log = Checkpoint(tmp_path / "log")
    log.begin(7, effort=1.0)
    log.add("job", Task("replicate", 0), Replicate({"x": 0.1}, {}))
    sound = len(log.path.read_bytes())
    log.add("job", Task("replicate", 1), Replicate({"x": 0.2}, {}))
    whole = log.path.read_bytes()
    for cut in range(sound, len(whole) - 1):
        log.path.write_bytes(whole[:cut])
        log.begin(7, effort=1.0)
        log.add("job", Task("replicate", 2), Replicate({"x": 0.3}, {}))
        assert [each.values["x"] for each in log.finished({"job": None})["job"].values()] == [0.1, 0.3]
