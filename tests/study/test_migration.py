"""Never remake a folder of `stored`: users hold folders like them."""

import json
import shutil
from pathlib import Path

import pandas as pd
import pytest

import nullmodels as nm
from nullmodels.study.storage.results_file import write_results
from tests.commands import run

STORED = Path(__file__).parents[1] / "stored"
V1, V2, V3 = STORED / "v1", STORED / "v2", STORED / "v3"
UNCHANGED = ["clustered", "degree", "joint-degree"]


def assert_alike(resumed, fresh):
    """The stored replicates are from one processor, and NumPy's roots and logs differ in the last bit on others."""
    near = json.loads((fresh / "results.json").read_bytes(), parse_float=lambda x: pytest.approx(float(x), rel=1e-10))
    assert json.loads((resumed / "results.json").read_bytes()) == near


@pytest.mark.parametrize("name", ["v1", "v2", "v2/explained"])
def test_a_released_folder_opens_whole_and_saves_in_the_format_of_today(name, tmp_path):
    stored, opened = json.loads((STORED / name / "results.json").read_bytes()), nm.load(STORED / name)
    diameters = [x for each in stored["runs"] for x in each["samples"].get("diameter", ())]
    assert opened.samples["diameter"].dropna().tolist() == diameters
    tests = pd.DataFrame([test for each in stored["runs"] for test in each["tests"]])
    pd.testing.assert_frame_equal(opened.summary[["mean", "p_adjusted"]], tests[["mean", "p_adjusted"]])
    assert [test.significant for each in opened._results.runs for test in each.tests] == [
        *(tests["verdict"] == "significant")
    ]
    runs = pd.DataFrame(stored["runs"])[["target", "missed", "annealed", "disconnected", "walk_length", "edges_kept"]]
    pd.testing.assert_frame_equal(opened.diagnostics[runs.columns], runs)
    write_results(opened._results, tmp_path)
    assert nm.load(tmp_path)._results == opened._results


@pytest.mark.slow
@pytest.mark.parametrize("name", [".", "explained", "effort"])
def test_a_folder_of_format_3_opens_with_the_tables_that_it_was_stored_with(name, tmp_path):
    nm.load(V3 / name).save(tmp_path / "once")
    nm.load(tmp_path / "once").save(tmp_path / "twice")
    for table in ("summary.csv", "samples.csv", "verdicts.csv"):
        for folder in ("once", "twice"):
            assert (tmp_path / folder / table).read_bytes() == (V3 / name / table).read_bytes()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("command", "name", "code"), [("run", ".", 2), ("explain", "explained", 0), ("run", "effort", 0)]
)
def test_a_folder_of_format_3_resumes_and_a_seed_still_gives_its_tables(command, name, code, tmp_path):
    old = shutil.copytree(V3, tmp_path / "v3") / name
    count = len(pd.read_csv(old / "samples.csv"))
    resumed = run(command, old / "study.toml", "--out", old, code=code)
    assert f"Reusing {count} stored replicates of {count}." in resumed.stderr
    run(command, old / "study.toml", "--out", tmp_path / "new", code=code)
    assert_alike(old, tmp_path / "new")
    for table in ("summary.csv", "samples.csv", "verdicts.csv"):
        new, stored = (pd.read_csv(place / table) for place in (tmp_path / "new", V3 / name))
        pd.testing.assert_frame_equal(new, stored, rtol=1e-10)


def test_released_folders_give_verdicts():
    def verdicts(folder):
        return {(row.network, row.metric): (row.verdict, row.null) for row in nm.load(folder).verdicts.itertuples()}

    assert verdicts(V1) == {
        ("florentine", "diameter"): ("unknown", "joint-degree-clustered"),
        ("florentine", "assortativity"): ("explained", "joint-degree"),
    }
    assert verdicts(V2)["herd", "sv_transitivity"] == ("explained", "clustered-uniform")
    assert verdicts(V2 / "explained").items() >= {
        (("contests", "triads"), ("explained", "degree")),
        (("web", "c_score"), ("unknown", "degree")),
        (("web", "barber_modularity"), ("explained", "density")),
    }


@pytest.mark.slow
@pytest.mark.parametrize(("command", "name", "code"), [("run", ".", 2), ("explain", "explained", 0)])
def test_a_seed_gives_the_samples_tests_and_files_of_format_2_afresh_or_resumed(command, name, code, tmp_path):
    old = shutil.copytree(V2, tmp_path / "v2") / name
    files = [line.split(" ", 1)[1] for line in (old / ".nullmodels-files").read_text().splitlines()]
    files = [
        file for file in files if "weights_drawing" not in file or command == "run"
    ]  # its strongest nulls are drawn
    assert len(files) > 100
    count = len(pd.read_csv(old / "samples.csv"))
    added = ["totals", "concentration"] if command == "explain" else []
    resumed = run(command, old / "study.toml", "--out", old, code=code)
    assert f"Reusing {count} stored replicates of {count + 19 * len(added)}." in resumed.stderr
    run(command, old / "study.toml", "--out", tmp_path / "new", code=code)
    assert_alike(old, tmp_path / "new")
    for folder in (old, tmp_path / "new"):
        assert all((folder / file).is_file() for file in [*files, "verdicts.csv"])
        now, before = nm.load(folder), nm.load(V2 / name)
        assert set(now.summary["null"]) == {*before.summary["null"], *added}
        same = ~before.verdicts["null"].eq("weights")
        assert now.verdicts[same].loc[:, :"provisional"].equals(before.verdicts[same].loc[:, :"provisional"])
        told = {note.partition(" A small p")[0] for note in before.notes if "under weights" not in note}
        assert told <= {note.partition(" A provisional verdict")[0] for note in now.notes}  # a new run can give one
        for table in ("samples.csv", "summary.csv"):
            new, stored = (pd.read_csv(place / table) for place in (folder, V2 / name))
            new = new[~new["null"].isin(added)].reset_index(drop=True)
            if table == "summary.csv":
                new["note"] = new["note"].replace("set aside", None).astype(stored["note"].dtype)
            pd.testing.assert_frame_equal(new, stored, rtol=1e-12)


@pytest.mark.slow
def test_a_stored_verdict_that_rests_on_shuffled_weights_has_a_caveat_once(tmp_path):
    nm.load(V2 / "explained").save(tmp_path)
    for verdicts in (nm.load(place).verdicts for place in (V2 / "explained", tmp_path)):
        assert (verdicts["caveat"].str.count("do not keep the nodes' totals") == (verdicts["null"] == "weights")).all()
        assert (verdicts["null"] == "weights").sum() == 3


@pytest.mark.slow
def test_the_pilots_of_a_format_2_checkpoint_tune_further_replicates_as_new_ones_would(tmp_path):
    old = shutil.copytree(V2, tmp_path / "v2") / "explained"
    for folder in (old, tmp_path / "new"):
        run("explain", old / "study.toml", "-n", 22, "--out", folder)
    assert_alike(old, tmp_path / "new")
    assert (old / "checkpoint.log").read_bytes().count(b'"pilot"') == (
        tmp_path / "new/checkpoint.log"
    ).read_bytes().count(b'"pilot"')


@pytest.mark.slow
def test_it_goes_on_with_the_replicates_of_unchanged_samplers_and_no_others(tmp_path):
    """If the samples differ on purpose, raise the null's `version`, or checkpoints would mix old ones with new."""
    shutil.copytree(V1, tmp_path / "old")
    assert "Reusing 9 stored replicates of 18" in run("run", V1 / "study.toml", "--out", tmp_path / "old").stderr
    run("run", V1 / "study.toml", "--out", tmp_path / "new")
    stored, resumed, fresh = (nm.load(place).samples for place in (V1, tmp_path / "old", tmp_path / "new"))
    pd.testing.assert_frame_equal(resumed, fresh)
    pd.testing.assert_frame_equal(fresh[fresh["null"].isin(UNCHANGED)], stored[stored["null"].isin(UNCHANGED)])


def _kept_whole(results, run):
    results["settings"]["disconnected"], run["disconnected"] = True, 2


def _users_metric(results, run):
    results["metrics"][0]["method"] = "diameter was computed by a function of the authors'."
    run["samples"]["diameter"][0], run["tests"][0]["n"] = None, 2


@pytest.mark.parametrize(
    ("null", "change", "words"),
    [
        ("clustered-uniform", lambda results, run: run.update(band=[0.333, 0.334]), "cell of 0.001"),
        ("density", lambda results, run: run.update(disconnected=2), "cut to its largest component"),
        ("density", _kept_whole, "could have isolated nodes"),
        ("clustered-uniform", lambda results, run: run.update(edges_kept=1.0), "Not mixed"),
        ("degree", _users_metric, "infinities"),
    ],
)
def test_results_now_known_to_be_wrong_say_so(null, change, words, tmp_path):
    results = json.loads((V1 / "results.json").read_text())
    results["runs"] = [each for each in results["runs"] if each["null"] == null]
    results["runs"][0]["disconnected"] = 0
    for changed in (False, True):
        if changed:
            change(results, results["runs"][0])
        (tmp_path / "results.json").write_text(json.dumps(results))
        opened = nm.load(tmp_path)
        assert (words in " ".join(repr(opened).split())) == (words in " ".join(opened.notes)) == changed


@pytest.mark.parametrize("gaps", ["sex", "age"])
def test_stored_labels_are_outdated_if_the_tested_attribute_had_missing_values(gaps, tmp_path):
    results = json.loads((V2 / "results.json").read_text())
    results["networks"][0]["notes"] = [f"Assortativity by {gaps} leaves out the ties of 2 nodes with no value."]
    (tmp_path / "results.json").write_text(json.dumps(results))
    summary = nm.load(tmp_path).summary
    assert set(summary["null"][summary["note"].str.contains("outdated")]) == ({"labels"} if gaps == "sex" else set())
