"""Groups, pairs, distance and custom nulls give the same samples by every way in, and after an interruption."""

import shlex
import sys
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from typer.testing import CliRunner

import nullmodels as nm
from benchmarks.synthetic import raw_data
from nullmodels.cli import app

GENERATOR = """import networkx as nx
def ring(G, rng):
    return nx.connected_watts_strogatz_graph(len(G), 4, 0.3, seed=rng)
"""
CASES = {  # flags, and the same in a study file
    "groups": (
        "flocks.csv --project columns --index hwi --null groups --within day --metric weight_cv",
        'networks = "flocks.csv"\nproject = "columns"\nindex = "hwi"\nmetrics = "weight_cv"\n'
        'nulls = {name = "groups", within = "day"}',
    ),
    "pairs": (
        "ties.csv --pairs kin=kin.csv --null labels --metric correlation=kin",
        'networks = "ties.csv"\npairs = {kin = "kin.csv"}\nnulls = "labels"\nmetrics = "correlation=kin"',
    ),
    "distance": (
        "ties.csv --nodes places.csv --null distance --of x,y --profile --metric transitivity",
        'networks = "ties.csv"\nnodes = "places.csv"\nmetrics = "transitivity"\n'
        'nulls = {name = "distance", of = ["x", "y"], profile = true}',
    ),
    "custom": (
        "ties.csv --null own_rings:ring --metric transitivity",
        'networks = "ties.csv"\nnulls = "own_rings:ring"\nmetrics = "transitivity"',
    ),
}


def write_inputs(folder):
    rng = np.random.default_rng(1)
    graph = raw_data.spatial(rng, "exponential", 25)
    raw_data.flocks(rng, 12, 40, days=4).to_csv(folder / "flocks.csv")
    nx.to_pandas_edgelist(graph).to_csv(folder / "ties.csv", index=False)
    pd.DataFrame(dict(graph.nodes(data=True))).T.to_csv(folder / "places.csv", index_label="id")
    pd.DataFrame(np.corrcoef(rng.normal(size=(25, 9)))).to_csv(folder / "kin.csv")
    (folder / "own_rings.py").write_text(GENERATOR)


def command(line):
    done = CliRunner().invoke(app, shlex.split(line), catch_exceptions=False)
    assert done.exit_code == 0, done.output
    return done.output


@pytest.fixture
def inputs(tmp_path, monkeypatch):
    write_inputs(tmp_path)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("nullmodels.api.folders._draw_anew", lambda *_: None)
    monkeypatch.delitem(sys.modules, "own_rings", raising=False)


@pytest.mark.slow
@pytest.mark.parametrize("name", CASES)
def test_a_study_file_and_a_resumed_command_store_the_same(inputs, name, monkeypatch):
    flags, study = CASES[name]
    line = f"compare {flags} -n 20 --seed 1 -j 1 --out out"
    command(line)
    whole, log = Path("out/results.json").read_bytes(), Path("out/checkpoint.log").read_bytes()
    Path("out/results.json").unlink()
    Path("out/checkpoint.log").write_bytes(log[: len(log) * 3 // 4])
    assert "Reusing" in command(line) and Path("out/results.json").read_bytes() == whole
    Path("study.toml").write_text(f"n = 20\nseed = 1\n{study}")
    sys.modules.pop("own_rings", None)
    monkeypatch.chdir("out")
    command("run ../study.toml -j 1 --out ../studied")
    assert nm.load("../studied").samples.equals(nm.load(".").samples)


def test_an_edited_generator_is_not_mixed_with_the_old(inputs):
    line = f"compare {CASES['custom'][0]} -n 9 --seed 1 -j 1 --out out"
    command(line)
    Path("own_rings.py").write_text(GENERATOR.replace("0.3", "0.95"))
    with pytest.raises(nm.InputError, match="different run"):
        command(line)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("flags", "study", "null"),
    [
        (
            "flocks.csv --project columns --within day",
            'networks = "flocks.csv"\nproject = "columns"\nwithin = "day"',
            "groups (within=day)",
        ),
        (
            "ties.csv --nodes places.csv --distance x,y",
            'networks = "ties.csv"\nnodes = "places.csv"\ndistance = ["x", "y"]',
            "distance",
        ),
    ],
)
def test_explain_takes_within_and_distance_as_flags_and_from_a_study_file(inputs, flags, study, null):
    Path("study.toml").write_text(study)
    command(f"explain {flags} -n 5 --seed 1 -j 1 --metric transitivity --out out")
    samples = nm.explain("study.toml", metrics=["transitivity"], n=5, seed=1, n_jobs=1).samples
    assert samples.equals(nm.load("out").samples) and null in set(samples["null"])
