"""Against an independent implementation's figures. They are a cross-check: nothing is tuned to them."""

import networkx as nx
import pytest

import nullmodels as nm
from real_data import NETWORKS

# The means of T, T~, the diameter, r and Louvain's Q over upward-only null graphs.
UPWARD = {
    "astro-ph": (0.256, 0.660, 16.6, -0.226, 0.853),
    "www-epa": (0.024, 0.113, 11.1, -0.082, 0.502),
    "vancouver": (0.074, 0.095, 5.0, -0.071, 0.254),
    "yeast-dip": (0.077, 0.213, 9.1, 0.059, 0.431),
    "us-air": (0.533, 0.870, 3.0, -0.390, 0.076),
}
# C, T, C~ and T~ of the whole graph.
CLUSTERING = {
    "astro-ph": (0.5138, 0.3817, 0.6656, 0.6599),
    "www-epa": (0.1358, 0.0123, 0.1552, 0.0822),
    "vancouver": (0.0835, 0.0773, 0.0954, 0.0952),
    "yeast-dip": (0.1232, 0.0728, 0.1541, 0.2133),
    "us-air": (0.6859, 0.5416, 0.7909, 0.8697),
    "karate": (0.5879, 0.2557, 0.6985, 0.6338),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", CLUSTERING)
def test_describe_gives_the_reference_values(name, real_networks):
    row = nm.describe(name)[["clustering", "transitivity", "sv_clustering", "sv_transitivity"]]
    assert row.tolist() == pytest.approx(CLUSTERING[name], abs=5e-5)


@pytest.mark.slow
@pytest.mark.parametrize("name", UPWARD)
def test_upward_only_ensembles_agree_with_the_reference(name, real_networks):
    summary = nm.compare(name, nm.Clustered(upward_only=True), n=12, seed=1, n_jobs=1).summary
    slack = 0.0015  # the tolerance, and the reference's rounding
    # Its own means are of 25 graphs, and of 8 for the diameter.
    for row, reference in zip(summary.itertuples(), UPWARD[name], strict=True):
        assert abs(row.mean - reference) < 4 * row.se + 0.5 * row.sd + slack, row


def test_www_epa_is_reached_from_above(real_networks):
    H, path = nm.evolve("www-epa", seed=1)
    assert path["value"][0] > 0.1 and abs(nm.describe(H)["sv_transitivity"] - 0.0822) < 0.00105


# The three largest are in benchmarks/speed/reach.py.
@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name, counts in NETWORKS.items() if counts["edges"] < 100_000])
def test_clustered_meets_the_observed_clustering_of_every_network(name, real_networks):
    given = "us-air" if "db1b" in name else real_networks / name
    options = {"member": "YeastS.net"} if "Yeast.zip" in name else {}
    H = next(nm.ensemble(given, seed=1, **options))
    assert H.graph["target_met"] and nx.is_connected(H)


@pytest.mark.slow
def test_the_walk_of_explain_mixes_on_yeast(real_networks):
    result = nm.explain("yeast-dip", metrics=["assortativity"], n=10, seed=1, n_jobs=1)
    assert set(result.diagnostics["mixing"]) == {"mixed"}
    assert result.summary["mean"][1] == pytest.approx(0.07, abs=0.01)  # as an independent program found


@pytest.mark.slow
def test_a_short_walk_on_astro_ph_is_not_mixed_and_gives_no_side(real_networks):
    null = nm.ClusteredUniform(walk_length=5)
    result = nm.compare("astro-ph", null, metrics=["assortativity"], n=19, correction="max-z", seed=1, n_jobs=1)
    assert result.diagnostics["mixing"][0] == "not mixed" and "higher" not in repr(result)
