"""The walk on directed and two-mode graphs, and its starts, against slow twins."""

from collections import Counter
from itertools import product

import networkx as nx
import numpy as np
import pytest

from nullmodels.kernels import slices
from nullmodels.kernels.graphs import connectivity
from nullmodels.kernels.starts import arc_starts
from nullmodels.kernels.walks import arcs
from nullmodels.kernels.walks.arc_walk import LOTS
from nullmodels.nulls.walks.arc_swaps import ArcSwaps
from tests.metrics.graphs import inner


def arc_set(graph):
    return set(zip(*(ends.tolist() for ends in graph.ties()[:2]), strict=True))


def twin_walk(chain, attempts, connected):
    """Make each move on a copy, and keep it if the whole graph is still allowed."""
    ahead, bits = np.random.SFC64(), np.random.SFC64()
    ahead.state, bits.state = ({**bits.state, "state": {"state": state.copy()}} for state in chain.streams)
    owner, kind, leaving = (each.tolist() for each in chain.slots[:3])
    mate, singles, accepted = chain.wiring.mate.tolist(), chain.slots.singles, 0

    def choose(among, bits=bits):
        return among[int(bits.random_raw()) * len(among) >> 64]

    def between(u, v, kinds):
        return [s for s in range(len(owner)) if owner[s] == u and kind[s] in kinds and v in (None, owner[mate[s]])]

    def rotated(mate, *own):
        new = mate.copy()
        for s, following in zip(own, own[1:] + own[:1], strict=True):
            new[s], new[mate[following]] = mate[following], s
        return new

    def traded():
        nodes = range(len(chain.wiring.row))
        u, v, count = choose(nodes), choose(nodes), choose([2, 3])
        thirds = [x for x in dict.fromkeys([choose(nodes) for _ in range(count)]) if x not in (u, v)]
        if u == v:
            return None
        free = {a: [s for x in (*thirds, b) for s in between(a, x, range(3))] for a, b in ((u, v), (v, u))}
        new = mate.copy()
        for a, b in (u, v), (v, u):
            for s in (s for x in thirds for s in between(a, x, range(3))):
                if (heir := next((t for t in free[b] if kind[t] == kind[s]), None)) is None:
                    return None
                free[b].remove(heir)
                new[heir], new[mate[s]] = mate[s], heir
        for s, t in zip(free[u], free[v], strict=False):
            new[s], new[t] = t, s
        return new if len(free[u]) == len(free[v]) and arcs_of(new) != arcs_of(mate) else None

    def arcs_of(mate):
        return {(owner[s], owner[mate[s]]) for s in leaving}

    def allowed(new):
        if any(new[new[s]] != s or owner[new[s]] == owner[s] for s in range(len(new))):
            return False
        pairs = [(owner[s], owner[new[s]]) for s in (range(len(new)) if chain.slots.apart else leaving)]
        return len(set(pairs)) == len(pairs) and (not connected or nx.is_connected(nx.Graph(pairs)))

    for _ in range(attempts):
        word = int(ahead.random_raw())
        pick, lot = word * len(leaving) >> 64, word % LOTS
        s, peers = leaving[pick], leaving[:singles] if pick < singles else leaving[singles:]
        t = choose(peers, ahead)
        if lot == 2 < chain.moves:
            if (new := traded()) and allowed(new):
                mate, accepted = new, accepted + 1
            continue
        if lot >= chain.moves or lot == 1:
            own = [s, t] if lot >= chain.moves else [s, t, choose(peers)]
        elif kind[s] == arcs.OUT and (onward := between(owner[mate[s]], None, [arcs.OUT])):
            t = choose(onward)
            own = [s, t, *(between(owner[mate[t]], owner[s], [arcs.OUT]) or [t])]
        else:
            continue
        if any(len({owner[end] for end in ends}) < len(own) for ends in (own, [mate[each] for each in own])):
            continue
        new = rotated(mate, *own)
        old_arcs = {(owner[each], owner[mate[each]]) for each in leaving if kind[each] == kind[s] == arcs.OUT}
        if allowed(new) and not any((owner[each], owner[new[each]]) in old_arcs for each in own):
            mate, accepted = new, accepted + 1
    return arcs_of(mate), accepted


def largest(G):
    return G.subgraph(max(nx.weakly_connected_components(G), key=len))


def thread(n, seed):
    """A path with arcs either way or both, and two chords: nearly every tie is a bridge."""
    rng = np.random.default_rng(seed)
    pairs = [*nx.path_graph(n).edges, (0, n // 3), (n // 4, n // 2)]
    return nx.DiGraph([pair[::way] for pair in pairs for way in [(1,), (-1,), (1, -1)][rng.integers(3)]])


DIGRAPHS = [
    largest(nx.gnp_random_graph(20, 0.08, seed=1, directed=True)),
    nx.gnp_random_graph(7, 0.65, seed=2, directed=True),
    nx.tournament.random_tournament(7, seed=3),
    nx.cycle_graph(12, nx.DiGraph),
    thread(16, 4),
]


def same_moves(graph, attempts, **options):
    chain = ArcSwaps(graph, **options).position(graph, np.random.default_rng(1))
    twin, accepted = twin_walk(chain, attempts, options.get("connected"))
    chain.walk(attempts)
    assert chain.attempted == attempts and chain.accepted == accepted > 0
    assert arc_set(chain.graph()) == twin
    assert chain.graph().fingerprint == graph.with_ties(*zip(*twin, strict=True)).fingerprint


@pytest.mark.parametrize(("connected", "apart"), list(product([True, False], repeat=2)))
def test_the_walk_makes_the_same_moves_as_its_twin(connected, apart):
    for G in DIGRAPHS:
        same_moves(inner(G), 700, connected=connected, apart=apart)


@pytest.mark.parametrize("apart", [True, False])
def test_long_chains_are_judged_alike(apart, monkeypatch):
    monkeypatch.setattr(connectivity, "has_long_chains", lambda indptr: True)
    for G in DIGRAPHS[3:]:
        same_moves(inner(G), 1000, connected=True, apart=apart)


@pytest.mark.parametrize("words", [0, 5])
def test_nodes_without_a_row_of_bits_are_judged_alike(words, monkeypatch):
    monkeypatch.setattr(arcs, "_ROW_WORDS_FREE", words)
    monkeypatch.setattr(arcs, "_ROW_WORDS_A_TIE", 0)
    graph = inner(nx.gnp_random_graph(36, 0.5, seed=1, directed=True))
    same_moves(graph, 80)
    same_moves(graph, 80, apart=True)
    same_moves(inner(nx.bipartite.random_graph(30, 40, 0.5, seed=1)), 80)


def test_slices_leave_no_trace(monkeypatch):
    graph, ends = inner(thread(60, 1)), set()
    for size in (slices.SLICE, 50):
        monkeypatch.setattr(slices, "SLICE", size)
        walk = ArcSwaps(graph, connected=True, apart=True)
        ends.add(walk.start(np.random.default_rng(1), shuffled=True).fingerprint)
    assert len(ends) == 1


def degrees_of_each_kind(graph):
    matrix = nx.to_numpy_array(graph.to_networkx())
    return matrix.sum(axis=0).tolist(), matrix.sum(axis=1).tolist(), (matrix * matrix.T).sum(axis=0).tolist()


@pytest.mark.parametrize("apart", [True, False])
def test_starts_meet_the_constraints_and_owe_nothing_else_to_the_wiring(apart):
    dense = nx.gnp_random_graph(40, 0.7, seed=1, directed=True)
    for G in [*DIGRAPHS, dense, thread(200, 1), largest(nx.DiGraph(nx.scale_free_graph(300, seed=1)))]:
        walk = ArcSwaps(inner(G), connected=True, apart=apart)
        other = ArcSwaps(
            walk.walk(walk.observed, np.random.default_rng(0), 5000).graphs[0], connected=True, apart=apart
        )
        for shuffled in (True, False):
            start, again = (each.start(np.random.default_rng(1), shuffled=shuffled) for each in (walk, other))
            assert start.fingerprint == again.fingerprint and connectivity.count_components(start) == 1
            assert degrees_of_each_kind(start)[: 2 + apart] == degrees_of_each_kind(walk.observed)[: 2 + apart]
        assert walk.length(20) == other.length(20)


def margins(matrices):
    return Counter((tuple(each.sum(axis=1).tolist()), tuple(each.sum(axis=0).tolist())) for each in matrices)


def test_every_digraph_of_four_nodes_is_realised_and_known_for_sole_or_not():
    matrices = np.zeros((2**12, 4, 4), dtype=int)
    matrices[:, ~np.eye(4, dtype=bool)] = list(product((0, 1), repeat=12))
    for degrees, count in margins(matrices).items():
        out, into = map(np.array, degrees)
        assert arc_starts.is_sole_digraph(out, into) == (count == 1)
        made = np.zeros((4, 4), dtype=int)
        made[arc_starts.kleitman_wang(out, into)] = 1
        assert not made.trace() and margins([made]) == {degrees: 1}


def test_a_matrix_is_sole_when_no_other_has_its_totals():
    for totals, count in margins(np.array(list(product((0, 1), repeat=12))).reshape(-1, 3, 4)).items():
        assert arc_starts.is_sole_matrix(*map(np.array, totals)) == (count == 1)
