"""The null of docs/development.md changes both ties and weights, and is defined outside the package."""

import networkx as nx
import numpy as np
import pytest

import nullmodels as nm
from nullmodels.nulls.contract import Constraint, Direct, Null, Terms
from nullmodels.sampling import pool
from tests.conftest import ROOT
from tests.report.made import Page, pdf_text, words
from tests.test_docs import examples

[(_, RECIPE)] = examples(ROOT / "docs/development.md")
exec(RECIPE, recipe := {"__name__": __name__})
Patefield = recipe["Patefield"]
OPTIONS = {"layout": "two-mode", "keep": "all", "seed": 1}
METRICS = {"metrics": ["weighted_modularity", "nodf"], "correction": "max-z", "n": 39}


def web(modules):
    """Independent visits to busy and quiet plants, which may favour their own module."""
    rng = np.random.default_rng(2)
    rates = np.outer(rng.lognormal(size=10), rng.lognormal(size=14)) / 2
    return rng.poisson(rates * np.where(np.add.outer(range(10), range(14)) % 2, 1, modules))


def test_its_graphs_keep_their_own_weights_and_the_diagnostics_measure_them():
    G, graphs = nm.read_network(web(1), layout="two-mode", keep="all"), [*nm.ensemble(web(1), Patefield(), **OPTIONS)]
    assert all(dict(H.degree(weight="weight")) == dict(G.degree(weight="weight")) for H in graphs)
    assert len({H.number_of_edges() for H in graphs}) > 3
    result = nm.compare(web(1), Patefield(), metrics={"ties": nx.number_of_edges}, **OPTIONS)
    assert result.samples["ties"].tolist() == [H.number_of_edges() for H in graphs]
    [row] = result.diagnostics.itertuples()
    ties = G.edges(data="weight")
    kept = np.mean([min(1, H.get_edge_data(u, v, {"weight": 0})["weight"] / w) for H in graphs for u, v, w in ties])
    assert row.edges_kept == pytest.approx(kept) and kept < 0.9
    assert (row.disconnected, row.mixing) == (sum(not nx.is_connected(H) for H in graphs), "")


@pytest.mark.parametrize(("modules", "verdict", "side"), [(1, "explained", ""), (12, "unexplained", "higher")])
def test_its_verdicts(modules, verdict, side):
    result = nm.compare(web(modules), Patefield(), **METRICS, **OPTIONS)
    assert result.verdicts.loc[0, ["verdict", "side", "null"]].tolist() == [verdict, side, "patefield"]
    assert result.summary["p"].notna().all()


@pytest.mark.slow
def test_it_takes_its_place_beside_our_nulls_in_reports_storage_and_workers(tmp_path, monkeypatch):
    result = nm.compare(web(1), ["weights", Patefield(), "degree"], **METRICS, **OPTIONS)
    assert result.verdicts.loc[0, ["verdict", "null"]].tolist() == ["explained", "patefield"]
    result.save(tmp_path)
    assert nm.load(tmp_path).verdicts.equals(result.verdicts)
    for text in (words(Page(tmp_path).text), pdf_text(tmp_path)):
        assert "Explained by totals" in text and "Keeping totals" not in text
        assert "Null patefield: Each table was drawn by Patefield's algorithm. Null" in text
    assert (tmp_path / "figures/network_patefield_weighted_modularity.svg").is_file()
    monkeypatch.setattr(pool, "_THREAD_EDGES", 0)
    elsewhere = nm.compare(web(1), ["weights", Patefield(), "degree"], **METRICS, **OPTIONS, n_jobs=2)
    assert elsewhere.samples.equals(result.samples)


def test_a_null_must_read_what_it_changes():
    with pytest.raises(TypeError, match="must read what it changes"):
        type("Careless", (Patefield,), {"reads": ("ties",)})


class Gnp(Null):
    """It heeds neither `connected` nor the number of ties."""

    name = "gnp"

    def constraints(self, kinds):
        return (Constraint("nodes"),)

    def sampler(self, graph, rng, *, connected, observed):
        shape = (graph.n_nodes,) * 2
        return Direct(lambda rng: graph.with_ties(*np.triu(rng.random(shape) < 0.1).nonzero()), Terms("G(n, p)."))


def test_a_null_that_breaks_the_contract_is_found_out():
    for disconnected in (False, True):
        [run] = nm.compare("karate", Gnp(), metrics=["diameter"], seed=1, disconnected=disconnected)._results.runs
        assert run.diagnostics.disconnected and [each.code for each in run.warnings] == (
            [] if disconnected else ["disconnected"]
        )
    with pytest.raises(nm.InputError, match="changes the number of ties"):
        nm.compare("karate", Gnp(), keep="weights", seed=1)
