"""A null of the data behind a network: the pool, the storage and the report need not know of it."""

from dataclasses import dataclass

import networkx as nx
import numpy as np
import pytest

import nullmodels as nm
from nullmodels.api.comparing import carry_out
from nullmodels.graph import Derivation, Graph, Network
from nullmodels.metrics import as_metrics
from nullmodels.nulls.contract import Constraint
from nullmodels.sampling import pool
from nullmodels.sampling.ensembles import Ensemble
from nullmodels.study.plan import Plan

BIRDS, FLOCKS = 16, 14


@dataclass(frozen=True, kw_only=True)
class Flocks(nm.Degree):
    name, reads, changes = "flocks", ("data",), ("data",)

    def constraints(self, kinds):
        return (Constraint("sizes of flocks", "data"),)


def together(table):
    """How often two birds were in one flock."""
    seen = np.zeros((BIRDS, BIRDS + FLOCKS))
    seen[table.edges()] = 1
    counts = np.triu(seen @ seen.T, 1)
    return Graph.from_ties(*counts.nonzero(), range(BIRDS), counts[counts > 0])


def derived(name="count"):
    """Flocks of four, from either half of the birds. The last bird was never seen with another."""
    rng = np.random.default_rng(1)
    birds = np.concatenate([rng.choice(range(8, 15) if k % 2 else range(8), 4, replace=False) for k in range(FLOCKS)])
    wiring = Graph.from_edges(birds, BIRDS + np.arange(FLOCKS).repeat(4), range(BIRDS + FLOCKS))
    sides = np.array([0] * BIRDS + [1] * FLOCKS, dtype=np.int8)
    return Derivation(Graph(wiring.indptr, wiring.indices, wiring.labels, sides=sides), together, name).network()


def compared(*nulls, n_jobs=1):
    plan = Plan(nulls, as_metrics(["weighted_modularity", "transitivity"]), 99, 1, n_jobs=n_jobs)
    plan.add(Network("birds", derived()))
    return carry_out(plan)


def test_each_null_graph_is_derived_from_a_table_of_the_two_mode_null():
    network = derived()
    source = Ensemble(network, Flocks(), 1, connected=True)
    for graph in (source.draw(k).graph for k in range(5)):
        table = graph.derivation.data
        assert table.degrees.tolist() == network.derivation.data.degrees.tolist()
        assert graph.weights.tolist() == together(table).weights.tolist() != network.weights.tolist()
    assert network.fingerprint != derived("another index").fingerprint


def test_the_network_is_measured_whole_and_the_walk_is_checked_on_the_data(tmp_path, monkeypatch):
    result = compared(Flocks(), nm.Degree())
    result.save(tmp_path)
    [network], row = result._results.networks, result.summary.iloc[1]
    assert (network.description["nodes"], network.whole, network.kinds) == (BIRDS, True, ["weights"])
    assert row["observed"] == pytest.approx(nx.transitivity(derived().to_networkx())) and row["z"] > 3
    assert result.diagnostics["mixing"][0] == "mixed" and 0.2 < result.diagnostics["edges_kept"][0] < 0.4
    flocks, degree = (run.contract for run in nm.load(tmp_path)._results.runs)
    assert not flocks.is_within(degree) and not degree.is_within(flocks)
    monkeypatch.setattr(pool, "_THREAD_EDGES", 0)
    assert compared(Flocks(), nm.Degree(), n_jobs=2).samples.equals(result.samples)


def test_it_is_refused_where_there_are_no_data():
    with pytest.raises(nm.InputError, match="needs the data"):
        nm.compare("karate", Flocks())
