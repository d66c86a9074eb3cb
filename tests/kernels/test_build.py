import itertools

import networkx as nx
import numpy as np
import pytest

import nullmodels as nm
from nullmodels.kernels.starts.degrees import obstacle, realise
from nullmodels.kernels.starts.joint_degrees import realise_joint_degrees
from nullmodels.sampling.distributions import LAWS, degree_law
from tests import naive


@pytest.mark.parametrize("connected", [True, False])
def test_every_short_sequence_is_built_or_rightly_refused(connected):
    for n in range(2, 8):
        for degrees in itertools.combinations_with_replacement(range(n + 1), n):
            possible = nx.is_graphical(degrees) and (not connected or (min(degrees) and sum(degrees) >= 2 * n - 2))
            assert bool(obstacle(np.array(degrees), connected)) != bool(possible)
            if possible and any(degrees):
                G = realise(np.array(degrees), range(n), connected).to_networkx()
                assert tuple(G.degree[u] for u in range(n)) == degrees
                assert not connected or nx.is_connected(G)


def test_many_components_are_joined():
    degrees = np.array([3] * 200 + [2] * 100 + [1] * 200)
    G = realise(degrees, range(500), True).to_networkx()
    assert nx.is_connected(G) and [G.degree[u] for u in range(500)] == degrees.tolist()


@pytest.mark.parametrize(
    ("degrees", "reason"),
    [
        ([3, 2, 2], "only 2 others"),
        ([2, 2, 2, 1], "odd"),
        ([3, 3, 1, 1], "Erdős–Gallai"),
        ([1, 1, 1, 1], "need 3 edges"),
        ([2, 2, 2, 0], "degree 0"),
        ([2, -2, 2], "whole numbers"),
        ([2, 2.5, 2], "whole numbers"),
        ([0, 0], "no edge"),
        ([], "flat list"),
    ],
)
def test_bad_degrees_are_refused_with_the_reason(degrees, reason):
    with pytest.raises(nm.InputError, match=reason):
        nm.ensemble(degrees, nm.Clustered(target=0.2))


def test_joint_degrees_are_built_afresh():
    for seed, G in enumerate(naive.random_graphs(40, 4)):
        H = realise_joint_degrees(naive.inner(G), np.random.default_rng(seed), True).to_networkx()
        assert dict(H.degree) == dict(G.degree) and naive.joint_degrees(H) == naive.joint_degrees(G)
        assert nx.is_connected(H)


@pytest.mark.parametrize("law", LAWS)
def test_degree_laws_have_their_shape_and_mean(law):
    p, d = degree_law(law, 500, 5), np.arange(1, 12)
    assert p[0] == 0 and (p * np.arange(500)).sum() == pytest.approx(5)
    ratios = p[d + 1] / p[d]
    constant = {"poisson": ratios * (d + 1), "exponential": ratios, "scale-free": np.log(ratios) / np.log1p(1 / d)}[law]
    assert constant == pytest.approx(constant[0])


@pytest.mark.parametrize("law", LAWS)
@pytest.mark.parametrize(("nodes", "mean"), [(500, 5), (50, 5), (11, 3), (300, 2)])
def test_drawn_degrees_can_always_be_connected(law, nodes, mean):
    for seed in range(5):
        degrees = nm.degree_sequence(law, nodes, mean, seed=seed)
        assert abs(sum(degrees) - nodes * mean) <= max(2, 0.01 * nodes * mean)
        assert nx.is_graphical(degrees) and min(degrees) > 0 and sum(degrees) >= 2 * nodes - 2


def test_an_impossible_mean_is_refused():
    with pytest.raises(nm.InputError, match=r"at least 1\.98"):
        nm.degree_sequence("poisson", 100, 1.5)
