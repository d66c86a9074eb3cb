"""What a folder already holds is drawn again only if the change of options could alter it."""

import copy
import shutil
from collections import Counter
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from typer.testing import CliRunner

import nullmodels as nm
from nullmodels.cli import app
from nullmodels.sampling.runner import TaskRunner
from nullmodels.settings import Settings
from nullmodels.study.analysis.significance import analyse

V3 = Path(__file__).parents[1] / "stored/v3"
COMPARE = "compare florentine karate --null degree --null clustered --metric small_world --metric rich_club -n 19"


@pytest.fixture
def command(tmp_path, monkeypatch):
    """Return a function that runs a command, and returns the number of tasks of each kind that it did for each null."""
    done, perform = Counter(), TaskRunner.perform

    def counting(self, task):
        done[self.job.null.name, task.kind] += 1
        return perform(self, task)

    def invoke(line, code=0):
        done.clear()
        invoke.last = CliRunner().invoke(app, [*line.split(), "-j", "1"], catch_exceptions=False)
        assert invoke.last.exit_code == code
        return done.copy()

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(TaskRunner, "perform", counting)
    monkeypatch.setattr("nullmodels.report.writers.folder.document_files", lambda document: {})
    return invoke


def assert_same_files(first, second):
    for name in ("results.json", "summary.csv", "samples.csv", "verdicts.csv"):
        assert Path(first, name).read_bytes() == Path(second, name).read_bytes()


@pytest.mark.slow
@pytest.mark.parametrize("change", ["--correction max-z", "--alternative less", "--family study"])
@pytest.mark.parametrize("has_checkpoint", [True, False])
def test_another_analysis_draws_nothing_and_gives_what_a_fresh_run_gives(command, change, has_checkpoint):
    command(f"{COMPARE} --seed 1 --out old")
    before = Path("old/summary.csv").read_bytes()
    if not has_checkpoint:
        Path("old/checkpoint.log").unlink()
    assert not command(f"{COMPARE} --out old {change}")
    assert "are tested again" in command.last.output and "Reusing 76 stored replicates of 76" in command.last.output
    command(f"{COMPARE} --seed 1 --out fresh {change}")
    assert_same_files("old", "fresh")
    assert Path("old/summary.csv").read_bytes() != before


@pytest.mark.slow
@pytest.mark.parametrize("has_checkpoint", [True, False])
def test_a_folder_of_format_3_takes_another_correction_without_drawing(command, has_checkpoint):
    shutil.copytree(V3, "old")
    if not has_checkpoint:
        Path("old/checkpoint.log").unlink()
    assert not command("run old/study.toml --out old --correction max-z", code=2)
    command("run old/study.toml --out fresh --correction max-z", code=2)
    old, fresh = nm.load("old"), nm.load("fresh")
    np.testing.assert_allclose(*(each.summary.select_dtypes("number") for each in (old, fresh)), rtol=1e-10)
    assert old.verdicts.equals(fresh.verdicts) and old.notes == fresh.notes


def test_the_analysis_is_a_pure_function_of_the_samples():
    options = {"metrics": ["diameter", "rich_club"], "n": 19, "seed": 1, "n_jobs": 1}
    holm, max_z = (nm.compare("karate", "degree", correction=each, **options)._results for each in ("holm", "max-z"))
    samples = [run.samples for run in holm.runs]
    before = copy.deepcopy(samples)
    assert analyse(samples, Settings(correction="max-z")) == [run.tests for run in max_z.runs]
    assert samples == before == [run.samples for run in max_z.runs]
    assert holm.runs[0].tests != max_z.runs[0].tests


@pytest.mark.slow
def test_more_effort_draws_only_the_walks_that_it_changes(command):
    nx.write_edgelist(nx.connected_caveman_graph(20, 6), "caves.txt", data=False)
    Path("study.toml").write_text(
        'networks = ["caves.txt"]\nmetrics = ["assortativity"]\nn = 5\nseed = 1\nnulls = ["joint-degree", '
        '{name = "degree", walk_length = "auto"}, {name = "clustered-uniform", walk_length = "auto"}]'
    )
    command("run study.toml --out old --effort 0.05")
    done = command("run study.toml --out old --effort 0.1")
    assert {null for null, kind in done if kind == "replicate"} == {"clustered-uniform"}
    assert {null for null, kind in done if kind == "pilot"} == {"degree", "clustered-uniform"}
    assert not command("run study.toml --out old --effort 0.1")
    command("run study.toml --out fresh --effort 0.1")
    assert_same_files("old", "fresh")


def test_the_walks_of_a_released_checkpoint_outlast_more_effort(command):
    shutil.copytree(V3, "v3")
    done = command("run v3/effort/study.toml --out v3/effort --effort 5")
    assert not [kind for _, kind in done if kind == "replicate"]
    assert nm.load("v3/effort").samples.equals(nm.load(V3 / "effort").samples)


@pytest.mark.slow
def test_the_effort_that_a_note_advises_is_accepted_under_a_null_that_does_not_walk(command):
    G, rng = nx.barabasi_albert_graph(1_000, 2, seed=1), np.random.default_rng(1)
    Path("flows.csv").write_text("source,target,weight\n" + "\n".join(f"{u},{v},{rng.lognormal()}" for u, v in G.edges))
    line = "explain flows.csv --metric weighted_efficiency -n 3 --seed 1"
    command(f"{line} --out old --effort 0.01")
    assert "More effort (--effort) takes more nodes" in command.last.output
    assert command(f"{line} --out old --effort 1")["gravity", "replicate"] == 3
    command(f"{line} --out fresh --effort 1")
    assert_same_files("old", "fresh")


def test_more_effort_does_not_let_another_network_replace_the_results(command):
    nx.write_edgelist(nx.wheel_graph(9), "net.txt", data=False)
    command("compare net.txt --null degree -n 3 --out old")
    nx.write_edgelist(nx.wheel_graph(10), "net.txt", data=False)
    with pytest.raises(nm.InputError, match="had other input"):
        command("compare net.txt --null degree -n 3 --out old --effort 2")


def test_more_effort_does_not_let_another_function_of_the_same_name_replace_the_results(tmp_path, monkeypatch):
    monkeypatch.setattr("nullmodels.report.writers.folder.document_files", lambda document: {})

    def save(function, effort):
        nm.compare("florentine", "degree", metrics={"f": function}, n=3, seed=1, n_jobs=1, effort=effort).save(tmp_path)

    save(nx.diameter, 1)
    save(nx.diameter, 2)
    with pytest.raises(nm.InputError, match="f had other values"):
        save(nx.radius, 3)
