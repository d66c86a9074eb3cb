"""No command replaces a file that it did not write, unless told to, and none ever replaces its input."""

import os
import shutil
import time
from pathlib import Path

import pytest

import nullmodels as nm
from nullmodels.cli import app
from nullmodels.report.writers import folder as reports
from nullmodels.study.running.execution import Execution
from nullmodels.study.storage.manifest import MANIFEST, Manifest

EDGES = "source,target\n1,2\n2,3\n3,1\n3,4\n4,5\n5,6\n6,1\n"
SMALL = ["--null", "degree", "--metric", "diameter", "-n", 3, "--seed", 1, "--jobs", 1]
FIGURE = "figures/florentine_degree_diameter.svg"


def command(*arguments):
    app(list(map(str, arguments)), standalone_mode=False)


def compare(out, *more, network="florentine"):
    command("compare", network, *SMALL, "--out", out, *more)


def result(network="florentine", n=3):
    return nm.compare(network, "degree", metrics=["diameter"], n=n, seed=1, n_jobs=1)


def put(path, text="mine"):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)
    return path


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("[!.]*") if path.is_file()}


@pytest.fixture(scope="module")
def drawn():
    return reports.report_files(result()._results)


@pytest.fixture(autouse=True)
def quick_reports(drawn, monkeypatch):
    """The names of a real report, without the second that it takes to draw."""
    monkeypatch.setattr(reports, "report_files", lambda results: dict.fromkeys(drawn, f"n = {results.settings.n}\n"))


@pytest.fixture
def no_work(monkeypatch):
    return lambda: monkeypatch.setattr(Execution, "run", lambda *arguments: pytest.fail("the work began"))


@pytest.mark.parametrize("name", ["tables/table2.tex", "tables/table1.csv", FIGURE, "report.pdf", "checkpoint.log"])
def test_a_users_file_is_found_before_the_work_starts(name, tmp_path, no_work, drawn):
    assert name in drawn or name == "checkpoint.log"
    mine = put(tmp_path / name)
    no_work()
    with pytest.raises(nm.InputError, match=f"{name} from elsewhere.*--overwrite"):
        compare(tmp_path)
    assert contents(tmp_path) == {mine: b"mine"}


@pytest.mark.slow
def test_every_file_of_a_report_is_guarded_and_overwrite_lifts_that(tmp_path, drawn):
    for k, name in enumerate(drawn):
        mine = put(tmp_path / str(k) / name)
        with pytest.raises(nm.InputError, match="from elsewhere"):
            compare(tmp_path / str(k))
        assert mine.read_text() == "mine"
    compare(tmp_path / str(k), "--overwrite")
    assert mine.read_text() != "mine"


def test_other_files_stay_and_stale_figures_of_ours_go(tmp_path):
    mine = [put(tmp_path / name) for name in ("tables/table2.docx", "tables/mine.tex", "figures/map.svg", ".lock")]
    Manifest(tmp_path).write({"figures/stale.svg": "ours", "figures/edited.svg": "ours"})
    mine.append(put(tmp_path / "figures/edited.svg"))
    compare(tmp_path, "--overwrite")
    assert {path.read_text() for path in mine} == {"mine"} and not (tmp_path / "figures/stale.svg").exists()


@pytest.mark.parametrize("name", ["tables/table2.tex", "summary.csv", "results.json"])
def test_a_file_of_ours_that_was_edited_is_the_users(name, tmp_path, no_work):
    compare(tmp_path)
    with (tmp_path / name).open("a") as file:
        file.write("  ")
    before, larger = contents(tmp_path), result(n=4)
    no_work()
    attempts = [lambda: compare(tmp_path, "-n", 4), lambda: larger.save(tmp_path)]
    for attempt in attempts if name == "results.json" else [*attempts, lambda: command("report", tmp_path)]:
        with pytest.raises(nm.InputError, match=f"{name}, changed since"):
            attempt()
    assert contents(tmp_path) == before
    command("report", tmp_path, "--overwrite")
    assert (tmp_path / "summary.csv").read_text() == (tmp_path / "tables/table2.tex").read_text() == "n = 3\n"


@pytest.mark.parametrize("name", ["tables/table1.csv", "samples.csv", "results.json", "checkpoint.log"])
def test_an_input_is_never_replaced(name, tmp_path, no_work):
    network = put(tmp_path / "out" / name, EDGES)
    (link := tmp_path / "link.csv").symlink_to(network)
    study = put(tmp_path / "study.toml", 'networks = ["link.csv"]')
    finished = result(link)
    no_work()
    for attempt in (
        lambda: compare(tmp_path / "out", "--overwrite", network=link),
        lambda: command("run", study, "--out", tmp_path / "out", "--overwrite"),
        *([] if name == "checkpoint.log" else [lambda: finished.save(tmp_path / "out", overwrite=True)]),
    ):
        with pytest.raises(nm.InputError, match="is an input"):
            attempt()
    assert contents(tmp_path / "out") == {network: EDGES.encode()}


def test_stored_results_know_their_input_by_its_content(tmp_path):
    result(put(tmp_path / "edges.csv", EDGES)).save(tmp_path / "out")
    put(tmp_path / "out/tables/table1.csv", EDGES)
    with pytest.raises(nm.InputError, match="is an input"):
        command("report", tmp_path / "out", "--overwrite")


def test_a_study_file_and_a_file_of_degrees_are_inputs(tmp_path):
    study, degrees = put(tmp_path / "summary.csv", 'networks = ["karate"]'), put(tmp_path / "graph-0.txt", "2 2 2")
    with pytest.raises(nm.InputError, match="is an input"):
        command("run", study, "--out", tmp_path, "--overwrite")
    with pytest.raises(nm.InputError, match="is an input"):
        command("generate", "--degrees", degrees, "--null", "degree", "-n", 1, "--out", tmp_path, "--overwrite")


def test_a_node_table_is_an_input(tmp_path):
    network, nodes = put(tmp_path / "edges.csv", EDGES), "id,kind\n" + "".join(f"{k},{k % 2}\n" for k in range(1, 7))
    with pytest.raises(nm.InputError, match="is an input"):
        compare(tmp_path, "--nodes", put(tmp_path / "tables/table1.csv", nodes), "--overwrite", network=network)
    with pytest.raises(nm.InputError, match="is an input"):
        command("explain", "karate", "--nodes", put(tmp_path / "summary.csv", nodes), "--out", tmp_path, "--overwrite")
    with pytest.raises(nm.InputError, match="is an input"):
        command("generate", network, "--nodes", put(tmp_path / "graphs.csv", nodes), "--out", tmp_path, "--overwrite")


def test_generate_removes_only_its_own_graphs(tmp_path):
    def generate(network, n, *more):
        command("generate", network, "--null", "degree", "-n", n, "--out", tmp_path, *more)

    put(tmp_path / "graph-7.txt")
    generate("florentine", 4)
    put(tmp_path / "graph-3.txt")
    with pytest.raises(nm.InputError, match="already holds generated graphs"):
        generate("florentine", 1)
    with pytest.raises(nm.InputError, match="is an input"):
        generate(tmp_path / "graph-0.txt", 1, "--overwrite")
    generate(tmp_path / "graph-1.txt", 1, "--overwrite")
    assert sorted(path.stem for path in tmp_path.glob("graph-*")) == ["graph-0", "graph-1", "graph-3", "graph-7"]


@pytest.mark.parametrize("name", ["tables/figure8.tex", "figures/figure8_0.pdf", "reproduction.json", "report.html"])
def test_reproduce_refuses_before_it_computes(name, tmp_path, capsys):
    put(tmp_path / name)
    with pytest.raises(nm.InputError, match="from elsewhere"):
        command("reproduce", "--part", "figure8", "--out", tmp_path)
    assert "Computing" not in capsys.readouterr().err


def test_a_copy_without_hidden_files_or_with_other_line_endings_goes_on(tmp_path):
    compare(tmp_path / "a")
    shutil.copytree(tmp_path / "a", tmp_path / "b", ignore=shutil.ignore_patterns(".*"))
    (tmp_path / "a/summary.csv").write_bytes(b"n = 3\r\n")
    for copy in "ab":
        compare(tmp_path / copy, "-n", 4)
        assert (tmp_path / copy / "summary.csv").read_text() == "n = 4\n"


def test_a_folder_from_before_manifests_goes_on_and_keeps_a_copy(tmp_path, drawn):
    compare(tmp_path)
    (tmp_path / MANIFEST).unlink()
    put(tmp_path / ".drawn", "\n".join(name for name in drawn if "/" in name))
    edited = put(tmp_path / "tables/table2.tex")
    os.utime(edited, (time.time() + 600,) * 2)
    with pytest.raises(nm.InputError, match=r"table2\.tex, changed since"):
        compare(tmp_path, "-n", 4)
    os.utime(edited)  # as after a copy that kept no dates
    with pytest.warns(nm.NullModelsWarning, match="before-upgrade"):
        compare(tmp_path, "-n", 4)
    assert edited.read_text() == "n = 4\n" and (tmp_path / ".before-upgrade/tables/table2.tex").read_text() == "mine"
    assert not (tmp_path / ".drawn").exists()
    compare(tmp_path, "-n", 5)


def test_a_file_open_in_excel_is_named_and_the_same_command_finishes(tmp_path, monkeypatch):
    def replace(draft, target, real=Path.replace):
        if target.name == "summary.csv":
            raise PermissionError(13, "Access is denied")
        return real(draft, target)

    compare(tmp_path)
    with monkeypatch.context() as windows:
        windows.setattr(Path, "replace", replace)
        with pytest.raises(nm.InputError, match=r"summary\.csv.*Excel.*Close it"):
            compare(tmp_path, "-n", 4)
    assert (tmp_path / "report.html").read_text() == "n = 4\n"
    compare(tmp_path, "-n", 5)
    assert (tmp_path / "summary.csv").read_text() == "n = 5\n"
