import csv
import json
import subprocess
import sys

import networkx as nx
import pytest

import nullmodels as nm
from tests import naive
from tests.commands import run


@pytest.mark.slow
def test_help_imports_nothing_heavy():
    code = "import sys, nullmodels.cli; print(*sorted({'numpy', 'numba', 'pandas', 'matplotlib'} & set(sys.modules)))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == ""
    assert all(
        name in run("--help").stdout for name in ("describe", "compare", "generate", "run", "report", "datasets")
    )


@pytest.mark.slow
def test_describe_json_is_of_the_whole_graph(tmp_path):
    (tmp_path / "two.txt").write_text("a b\nc d\n")
    two, karate = json.loads(run("describe", tmp_path / "two.txt", "karate", "--json").stdout)
    assert (two["network"], two["nodes"], two["components"], two["sv_transitivity"]) == ("two", 4, 2, None)
    assert (karate["triangles"], round(karate["mean_squared_degree"], 2)) == (45, 35.65) and karate["notes"]


@pytest.mark.slow
def test_compare_prints_results_and_keeps_notes_apart(tmp_path):
    done = run("compare", "karate", "lesmis", "--seed", 1, "--measure", "transitivity", "-n", 5, "--out", tmp_path)
    assert "Table 2" in done.stdout and "Dropped weights" in done.stderr and "Dropped" not in done.stdout
    same = nm.compare(["karate", "lesmis"], nm.Clustered(measure="transitivity"), n=5, seed=1)
    assert nm.load(tmp_path).samples.equals(same.samples)
    run("report", tmp_path, "--network", "lesmis")
    assert "karate" not in (tmp_path / "networks/lesmis/report.html").read_text(encoding="utf-8")
    run("compare", "lesmis", "-n", 2, "--out", tmp_path, "--overwrite")
    assert not (tmp_path / "networks").exists()


@pytest.mark.slow
def test_files_of_one_name_are_told_apart(tmp_path):
    for folder in "ab":
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "net.txt").write_text("a b\nb c\n")
    rows = json.loads(run("describe", "a/net.txt", "b/net.txt", "--json", cwd=tmp_path).stdout)
    assert [row["network"] for row in rows] == ["a/net.txt", "b/net.txt"]


@pytest.mark.slow
def test_generate_like_a_network(tmp_path):
    arguments = ["generate", "lesmis", "-n", 2, "--seed", 1, "--out", tmp_path, "--write-as", "graphml", "--trajectory"]
    paths = run(*arguments).stdout.split()
    for path, H in zip(paths, nm.ensemble("lesmis", n=2, seed=1), strict=True):
        assert naive.edge_set(nx.read_graphml(path)) == naive.edge_set(H)
    assert (tmp_path / "graph-1.trajectory.csv").read_text().startswith("proposals,moves,triangles")
    assert "--overwrite" in run(*arguments, code=2).stderr


@pytest.mark.slow
@pytest.mark.parametrize(
    "origin", [["--degrees", ",".join(["4"] * 60)], ["--distribution", "poisson", "--nodes", 60, "--mean-degree", 4]]
)
def test_generate_from_degrees(origin, tmp_path):
    G = nx.read_edgelist(
        run("generate", *origin, "--target-clustering", 0.4, "-n", 1, "--out", tmp_path).stdout.strip()
    )
    [row] = csv.DictReader((tmp_path / "graphs.csv").read_text().splitlines())
    assert len(G) == 60 and naive.measure(G, "sv_transitivity") == pytest.approx(float(row["reached"]))
    assert float(row["reached"]) == pytest.approx(0.4, abs=0.015)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["compare", "karat"], "karate"),
        (["compare", "karate", "--null", "degre"], "Did you mean 'degree'"),
        (["compare", "karate", "--null", "degree", "--upward-only"], "does not apply to degree"),
        (["compare", "karate", "--out", "file"], "Cannot write"),
        (["generate", "--degrees", "3,3,1,1", "--null", "degree", "--out", "g"], "not graphical"),
        (["generate", "--degrees", "file", "--out", "g"], "no degree"),
        (["generate", "karate", "--target", "0.5", "--out", "g"], "--target-clustering 0.5"),
        (["generate", "--out", "g"], "exactly one"),
        (["report", "."], "Name a folder of results"),
        (["run", "file"], "not valid TOML"),
        (["reproduce", "--part", "figure10"], "Unknown part"),
    ],
)
def test_bad_input_exits_2_with_the_cause(arguments, message, tmp_path):
    (tmp_path / "file").write_text("words")
    done = run(*arguments, cwd=tmp_path, code=2)
    assert message in done.stderr and not done.stdout


@pytest.mark.slow
def test_describe_why_accounts_for_a_reading_and_for_a_refusal(tmp_path):
    (tmp_path / "log.csv").write_text("winner,loser,draw\nAl,Bo,no\nBo,Bo,no\nBo,\u202eCy,yes\n")
    shown = run("describe", "log.csv", "--why", cwd=tmp_path).stdout
    for part in (
        "Taken, with",
        "named ends (+40.0)",
        "left out column 'draw'",
        "Al -- Bo",
        "a self-loop",
        "\\u202eCy",
    ):
        assert part in shown
    (tmp_path / "nodes.csv").write_text("Name,Sex,Age\nAda,M,23\nBen,F,26\nCy,M,29\n")
    assert "points: a table of nodes" in run("describe", "nodes.csv", "--why", cwd=tmp_path, code=2).stdout


@pytest.mark.slow
def test_a_study_file_splits_a_table(tmp_path):
    rows = [f"{site},{u},{v}" for site in (1, 2) for u, v in nx.gnm_random_graph(10, 25, seed=site).edges]
    (tmp_path / "herds.csv").write_text("\n".join(["site,from,to", *rows]))
    study = 'n = 9\nnulls = ["degree"]\nmetrics = ["diameter"]\n[[networks]]\npath = "herds.csv"\nsplit = "site"\n'
    (tmp_path / "study.toml").write_text(study)
    run("run", "study.toml", "--out", "out", "--jobs", 1, cwd=tmp_path)
    assert list(nm.load(tmp_path / "out").summary["network"]) == ["herds:1", "herds:2"]
