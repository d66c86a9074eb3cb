import threading

import networkx as nx
import numpy as np
import pytest

from nullmodels.kernels import slices
from nullmodels.kernels.measures.triangles import Census
from nullmodels.kernels.walks.chain import Chain
from nullmodels.kernels.walks.climb import Goal, climb
from nullmodels.kernels.walks.proposals import moves_for
from nullmodels.kernels.walks.swaps import walk
from nullmodels.kernels.walks.tilt import Tilt
from nullmodels.kernels.walks.tilted import walk_tilted
from tests import naive


@pytest.mark.parametrize("connected", [True, False])
def test_shuffle_makes_the_same_moves_as_its_twin(connected):
    for seed, G in enumerate(naive.random_graphs(16, 2, connected=connected)):
        graph = naive.inner(G)
        chain = Chain(graph, np.random.default_rng(seed), connected=connected)
        twin, accepted = naive.walk(graph, chain.state, 400, nx.is_connected if connected else bool)
        walk(chain, 400)
        assert (chain.attempted, chain.accepted) == (400, accepted)
        assert naive.edge_set(chain.graph().to_networkx()) == naive.edge_set(twin)


@pytest.mark.slow
@pytest.mark.parametrize("G", [nx.random_labeled_tree(40, seed=1), nx.cycle_graph(30), nx.lollipop_graph(4, 30)])
def test_connectivity_is_exact_where_nearly_every_edge_is_a_bridge(G):
    chain = Chain(naive.inner(G), np.random.default_rng(0), connected=True)
    twin, accepted = naive.walk(naive.inner(G), chain.state, 3000, nx.is_connected)
    walk(chain, 3000)
    assert 0 < chain.accepted == accepted
    assert naive.edge_set(chain.graph().to_networkx()) == naive.edge_set(twin)


def test_slices_leave_no_trace(monkeypatch):
    graph, results = naive.inner(nx.powerlaw_cluster_graph(200, 3, 0.3, seed=2)), []
    for size in (slices.SLICE, 50):
        monkeypatch.setattr(slices, "SLICE", size)
        chain = Chain(graph, np.random.default_rng(5), connected=True)
        walk(chain, 3000)
        chain = Chain(chain.graph(), np.random.default_rng(5), connected=True, measure="sv_transitivity", counted=True)
        cell = Tilt(chain.tally.value, chain.tally.value + 1e-3, 2e-3, 1.0, 3.0, 0.0)
        walk_tilted(chain, moves_for(graph, 4, 20), cell, 30_000, steps=200)
        climb(chain, Goal(0.9, 1e-3, 1e-3, heat=0.5), 3000)
        results.append((chain.graph().fingerprint, Census.of(chain.graph()).delta.tolist()))
    assert results[0] == results[1]


def test_a_cancelled_thread_stops_within_a_slice():
    chain, cancel = Chain(naive.inner(nx.petersen_graph()), np.random.default_rng(0), connected=True), threading.Event()
    threading.Timer(0.05, cancel.set).start()
    with slices.cancelled_by(cancel), pytest.raises(slices.Cancelled):
        walk(chain, 10**9)
