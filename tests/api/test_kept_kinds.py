"""keep, nodes and member wherever a network is taken: the functions, the commands and study files."""

import json

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from typer.testing import CliRunner

import nullmodels as nm
from nullmodels.cli import app
from nullmodels.io import ReadOptions
from nullmodels.study.planning.studyfile import read_study


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    club = nx.karate_club_graph()
    nx.to_pandas_edgelist(club).to_csv("club.csv", index=False)
    pd.DataFrame({"id": list(club), "age": [20 + node for node in club]}).to_csv("people.csv", index=False)
    np.save("brains.npy", [nx.to_numpy_array(nx.ring_of_cliques(12 // size, size)) for size in (3, 4)])


def command(line):
    done = CliRunner().invoke(app, line.split(), catch_exceptions=False)
    assert done.exit_code == 0, done.output
    return done


def test_describe_adds_facts_only_on_what_is_kept():
    arcs = nx.DiGraph([(0, 1, {"weight": 1}), (1, 0, {"weight": 2}), (1, 2, {"weight": 9})])
    plain, kept = nm.describe(arcs), nm.describe(arcs, keep="all")
    assert kept[plain.index].equals(plain)
    assert kept.drop(plain.index).to_dict() == {
        "arcs": 3,
        "mutual_pairs": 1,
        "reciprocity": nx.reciprocity(arcs),
        "total_weight": 12,
        "min_weight": 1,
        "median_weight": 2,
        "max_weight": 9,
    }
    web = nm.describe("southern-women", keep="all").drop(plain.index)
    assert web.to_dict() == {"first_side": 18, "second_side": 14, "connectance": 89 / (18 * 14)}


def test_the_command_describe_takes_the_same_options():
    (row,) = json.loads(command("describe club.csv --keep weights --keep directions --nodes people.csv --json").stdout)
    assert (row["total_weight"], row["arcs"], row["attributes"]) == (231, 78, 1)
    assert "Total weight" in command("describe club.csv karate --keep all").stdout
    assert "kept" not in command("describe club.csv").stdout


def test_write_network_writes_what_is_kept_and_warns_of_the_rest():
    nm.write_network("club.csv", "club.graphml", keep="weights", nodes="people.csv")
    graph = nx.read_graphml("club.graphml")
    assert (graph.size("weight"), graph.nodes["5"]) == (231, {"age": 25})
    with pytest.warns(nm.NullModelsWarning, match="cannot hold the node attributes 'age'"):
        nm.write_network("club.graphml", "again.csv", keep="all")


def test_null_graphs_carry_what_was_kept():
    observed = nm.read_network("club.csv", keep="weights", nodes="people.csv")
    options = {"seed": 1, "keep": "weights", "nodes": "people.csv"}
    command("generate club.csv --keep weights --nodes people.csv --null degree -n 1 --write-as gml --out out")
    graphs = next(nm.ensemble("club.csv", "degree", **options)), nm.evolve("club.csv", **options)[0]
    assert nx.utils.edges_equal(graphs[1].edges(data=True), next(nm.ensemble("club.csv", **options)).edges(data=True))
    for graph in (*graphs, nx.read_gml("out/graph-0.gml")):
        assert dict(graph.nodes(data=True)) == dict(observed.nodes(data=True))
        assert sorted(w for *_, w in graph.edges(data="weight")) == sorted(w for *_, w in observed.edges(data="weight"))


def test_nodes_is_still_a_number_beside_a_distribution():
    command("generate --distribution poisson --nodes 40 --mean-degree 5 --null degree -n 1 --seed 1 --out out")
    assert len(nm.read_network("out/graph-0.txt")) == 40
    for line, message in [
        ("--distribution poisson --nodes x --mean-degree 5", "whole"),
        ("karate --nodes 9", "togeth"),
    ]:
        with pytest.raises(nm.InputError, match=message):
            command(f"generate {line} --out other")


def test_degrees_have_nothing_to_keep():
    with pytest.raises(nm.InputError, match="keep is for reading a network"):
        nm.ensemble([2] * 9, keep="weights")


def test_a_stack_is_a_group_of_networks():
    table = nm.describe("brains.npy", member="all")
    assert table["edges"].to_dict() == {"brains:1": 16, "brains:2": 21}
    result = nm.compare("brains.npy", "degree", member="all", metrics=["triangles"], n=2, seed=1, n_jobs=1)
    assert result.summary["observed"].tolist() == [4, 12]


def test_a_study_sets_options_for_all_networks_and_for_each(tmp_path):
    (tmp_path / "elsewhere").mkdir()
    study = tmp_path / "elsewhere/study.toml"
    study.write_text(
        """keep = "weights"
        nodes = "../people.csv"
        nulls = ["degree"]
        networks = ["karate", { path = "../club.csv", keep = ["none"] }]"""
    )
    file = read_study(study, ReadOptions(keep="all"))
    plan = file.plan(file.specification)
    kinds = {name: each.network.graph.kinds for name, each in plan.networks.items()}
    assert kinds == {"karate": {"weights", "attributes"}, "club": {"attributes"}}
    assert tmp_path / "people.csv" in [path.resolve() for path in plan.inputs]


def test_a_study_takes_the_callers_default_and_groups(tmp_path):
    study = tmp_path / "study.toml"
    study.write_text('networks = ["lesmis", { path = "brains.npy", member = "all" }]')
    for defaults, kinds in [(ReadOptions(), set()), (ReadOptions(keep="all"), {"weights"})]:
        file = read_study(study, defaults)
        plan = file.plan(file.specification)
        assert plan.networks["lesmis"].network.graph.kinds == kinds
    groups = {name: each.network.group for name, each in plan.networks.items()}
    assert groups == {"lesmis": "", "brains:1": "brains", "brains:2": "brains"}
    study.write_text('keep = "wieghts"\nnetworks = [{ dataset = "karate", repeats = "add" }]')
    with pytest.raises(nm.InputError, match=r"(?s)Did you mean 'weights'.*network 1: .*repeats"):
        read_study(study)
