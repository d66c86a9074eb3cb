"""One move of the climb against the paper's pseudocode, enumerated."""

import itertools
from collections import Counter

import networkx as nx
import numpy as np
import pytest
from scipy.stats import chisquare

from nullmodels.kernels.measures.triangles import MEASURES
from nullmodels.kernels.walks.chain import Chain
from nullmodels.kernels.walks.climb import BY_MEASURE, BY_TRIANGLES, Goal, climb
from tests import naive


def next_graphs(G, judged_by):
    """The probability of each graph after one proposal."""
    chances, centres = Counter(), [x for x in G if G.degree[x] > 1]
    for x in centres:
        for y1, y2 in itertools.product(G[x], repeat=2):
            for z1, z2 in itertools.product(G[y1], G[y2]):
                H = G
                if len({x, y1, y2, z1, z2}) == 5 and not G.has_edge(y1, y2) and not G.has_edge(z1, z2):
                    candidate = G.copy()
                    candidate.remove_edges_from([(y1, z1), (y2, z2)])
                    candidate.add_edges_from([(y1, y2), (z1, z2)])
                    gain = naive.measure(candidate, judged_by) - naive.measure(G, judged_by)
                    H = candidate if gain > 1e-12 and nx.is_connected(candidate) else G
                ways = len(centres) * G.degree[x] ** 2 * G.degree[y1] * G.degree[y2]
                chances[naive.inner(H).fingerprint] += 1 / ways
    return chances


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "rule"), [*((name, BY_MEASURE) for name in MEASURES), ("sv_transitivity", BY_TRIANGLES)]
)
def test_one_proposal_has_the_distribution_of_the_pseudocode(name, rule):
    G = nx.Graph(
        [(0, 1), (0, 2), (0, 3), (0, 4), (1, 2), (1, 5), (2, 6), (3, 6), (3, 7), (4, 7), (5, 8), (6, 9), (7, 9)]
    )
    expected, trials = next_graphs(G, name if rule == BY_MEASURE else "triangles"), 6000
    graph, rng, seen = naive.inner(G), np.random.default_rng(1), Counter()
    for _ in range(trials):
        chain = Chain(graph, rng, connected=True, measure=name)
        climb(chain, Goal(1000.0, 0.001, 0.1, rule, upward_only=True), 1)
        seen[chain.graph().fingerprint] += 1
    assert set(seen) == set(expected) and len(expected) > 5
    assert chisquare([seen[key] for key in expected], [trials * p for p in expected.values()]).pvalue > 0.001
