import networkx as nx
import numpy as np
import pytest
from scipy.stats import binom

import nullmodels as nm
from nullmodels.metrics.structure import assortativity
from nullmodels.paper import newman, published, reproduction
from nullmodels.paper.setup import Setup, measure
from nullmodels.paper.volz import affinities, volz_graph
from tests.commands import run


@pytest.mark.parametrize("law", ["poisson", "exponential"])
@pytest.mark.parametrize("asked", [0.1, 0.5, 0.9])
def test_newman_follows_its_theory(law, asked):
    model = newman.solve(law, 500, 5, asked)
    assert (model.mean_degree(), model.transitivity()) == pytest.approx((5, asked))
    graph = model.draw(40_000, np.random.default_rng(1))
    assert graph.degrees.mean() == pytest.approx(5, rel=0.02)
    assert measure(graph, "transitivity") == pytest.approx(asked, abs=0.01)


def test_newman_degrees_are_a_mixture_of_binomials():
    model = newman.GroupModel(np.array([0.1, 0.5, 0.4]), 5, 0.6)
    expected = sum(share * binom.pmf(range(9), 4 * m, 0.6) for m, share in enumerate(model.memberships))
    assert np.bincount(model.draw(50_000, np.random.default_rng(1)).degrees) / 50_000 == pytest.approx(
        expected, abs=0.01
    )


def test_volz_affinity_is_the_chance_that_two_binomials_tie():
    expected = [
        [(binom.pmf(range(9), a - 1, 0.3) * binom.pmf(range(9), b - 1, 0.3)).sum() for b in (1, 4, 9)]
        for a in (1, 4, 9)
    ]
    assert affinities(np.array([1, 4, 9]), 0.3) == pytest.approx(np.array(expected))


@pytest.mark.slow
@pytest.mark.parametrize("asked", [0.0, 0.1, 0.2, 0.3, 0.4])
def test_volz_keeps_the_degrees_and_follows_low_targets(asked):
    degrees = np.array(nm.degree_sequence("poisson", 2000, 5, seed=1))
    graph = volz_graph(degrees, asked, np.random.default_rng(1))
    assert (graph.degrees <= degrees).all() and graph.degrees.sum() > 0.99 * degrees.sum()
    assert measure(graph, "transitivity") == pytest.approx(asked, abs=0.05)
    assert assortativity(graph) > 0.05 if asked >= 0.3 else abs(assortativity(graph)) < 0.15


def test_volz_makes_cliques_at_the_top():
    G = volz_graph(np.full(100, 4), 1.0, np.random.default_rng(1)).to_networkx()
    assert nx.transitivity(G) == 1 and nx.number_connected_components(G) == 20


@pytest.mark.parametrize(
    ("ours", "theirs", "same"),
    [(0.0123, "0.01", True), (0.016, "0.01", False), (16.4, "17", True), (16.0, "17", False), (None, "1", False)],
)
def test_the_rule_of_agreement(ours, theirs, same):
    assert published.agrees(ours, theirs) == same


@pytest.mark.slow
def test_without_data_the_synthetic_parts_run_and_the_missing_rows_are_named(tmp_path, monkeypatch):
    for variable in ("NULLMODELS_DATA", "NULLMODELS_CACHE"):
        monkeypatch.setenv(variable, str(tmp_path / "empty"))
    monkeypatch.setattr("nullmodels.paper.complexity._SIZES", [200, 400, 800])
    table, *missing = reproduction.reproduce(Setup(1, 1, False, graphs=1), tmp_path, [], overwrite=False, tell=print)
    assert len(missing) == 5 and all("NULLMODELS_DATA" in each.text and "https://" in each.text for each in missing)
    assert [any(cell.text != "0" for cell in row[1:]) for row in table.rows] == [False] * 2 + [True] * 8
    assert (tmp_path / "report.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.slow
def test_the_tables_mark_stand_ins_and_use_no_published_figure(real_networks, tmp_path, monkeypatch):
    def table_2(folder, figure):
        rows = {"table1": {"us-air": [figure] * 7}, "table2": {"us-air": [[figure, "0"]] * 5}}
        monkeypatch.setattr("nullmodels.paper.empirical.printed", lambda: rows)
        setup = Setup(2, 1, False, replicates=3)
        reproduction.reproduce(setup, folder, ["table1", "table2"], overwrite=False, tell=print)
        return (folder / "tables/table2.csv").read_text(encoding="utf-8").splitlines()[2]

    assert real_networks / "paper/db1b_quarterly_report.xlsx"  # skips the test if the file is absent
    first, second = table_2(tmp_path / "a", "0.53"), table_2(tmp_path / "b", "9")
    assert first != second and first.replace("=", "≠") == second
    for path in (tmp_path / "a/tables").glob("*.csv"):
        text = path.read_text(encoding="utf-8")
        assert text.count("us-air") == text.count("us-air (stand-in)") > 0 or path.stem == "summary"


@pytest.mark.slow
def test_one_part_can_be_chosen_and_another_seed_does_not_replace_it(tmp_path):
    assert "Figure 8" in run("reproduce", "--part", "figure8", "--out", tmp_path).stdout
    assert "different run" in run("reproduce", "--part", "figure8", "--seed", 2, "--out", tmp_path, code=2).stderr
