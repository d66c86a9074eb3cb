"""A terminal gets a summary of a study; a pipe gets all of it."""

import sys
from collections import Counter
from dataclasses import replace

import networkx as nx
import pytest

import nullmodels as nm
from nullmodels.cli import output
from nullmodels.loading import load_network
from nullmodels.metrics import as_metrics
from nullmodels.settings import Settings
from nullmodels.study.planning.plan import Plan
from nullmodels.study.planning.specification import Specification
from nullmodels.study.planning.studyfile import read_study
from nullmodels.study.running.execution import Execution
from tests.report import made


@pytest.fixture(params=[True, False], ids=["terminal", "pipe"])
def told(request, capsys, monkeypatch):
    """Whether it is a terminal, and a function that gives what an action printed on stdout and stderr."""

    def lines(action, *arguments):
        for stream in (sys.stdout, sys.stderr):
            monkeypatch.setattr(stream, "isatty", lambda: request.param)
        action(*arguments)
        return [text.splitlines() for text in capsys.readouterr()]

    return request.param, lines


def test_results(told):
    terminal, lines = told
    out, err = lines(output.show_results, made.study(40))
    assert sum(line.startswith("g") for line in out) == (0 if terminal else 40)
    assert len(out) < 36 if terminal else out[0].startswith("Table 2. Null degree")
    assert [line[:40] for line in err] == ([] if terminal else ["Warning: 3 networks flagged “not mixed” "])


def test_the_notes_on_many_networks(told):
    terminal, lines = told
    karate = load_network("karate")
    _, err = lines(output.tell_all_notes, [replace(karate, name=f"club {k}") for k in range(30)])
    assert len(err) < 8 if terminal else len(err) == 30
    assert ("30 networks, such as club 0: Dropped weights" in made.words(" ".join(err))) == terminal


def test_notes_of_one_cause_are_counted_together_whatever_their_names_and_numbers(told, tmp_path):
    terminal, lines = told
    plan = Plan(Specification.to_explain(n=1, seed=1, n_jobs=1))
    for k in range(1, 13):
        rows = [f"source,target,remark{k}", "a,b,x", "b,c,y", "c,a,z", *(f"n{j},n{j},w" for j in range(k))]
        (tmp_path / f"g{k}.csv").write_text("\n".join(rows))
        plan.add(load_network(tmp_path / f"g{k}.csv"))
    _, err = lines(output.tell_all_notes, [each.network for each in plan.networks.values()])
    assert made.words(" ".join(err)).count("12 networks, such as g1") == 3 * terminal


def test_failures_that_one_line_of_ours_reports_are_told_apart_by_what_went_wrong():
    def fragile(G):
        return {}[0] if len(G) % 2 else 1 / 0

    plan = Plan(Specification([nm.Degree()], as_metrics([fragile]), Settings(n=1, seed=1, n_jobs=1)), keep_going=True)
    for size in range(5, 10):
        plan.add(load_network(nx.wheel_graph(size), name=f"wheel {size}"))
    assert sorted(Counter(each.cause for each in Execution(plan).run().failures).values()) == [2, 3]


def test_skipped_networks_are_counted_by_cause_whatever_their_messages_quote(told, tmp_path):
    terminal, lines = told
    for k in range(4):
        (tmp_path / f"empty{k}.csv").touch()
        (tmp_path / f"cut{k}.gml").write_text("graph [\n" + "node [ id 1 ]\n" * k)
    (tmp_path / "s.toml").write_text('networks = ["karate", "*.csv", "*.gml", "absent.txt", "no/such file.txt"]')
    file = read_study(tmp_path / "s.toml")
    plan = file.plan(file.specification)
    assert sorted(Counter(each.cause for each in plan.failures).values()) == [2, 4, 4]
    _, err = lines(output.tell_skipped, plan.failures)
    assert sum(line.startswith("Skipping") for line in err) == (3 if terminal else 10)
