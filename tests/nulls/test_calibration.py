"""A quick, seeded version of benchmarks/calibration/wiring.py."""

import pytest

import nullmodels as nm
from benchmarks.calibration import wiring as calibration
from benchmarks.synthetic import true_nulls


def check_level(found, count):
    assert found
    for p in found.values():
        for level in calibration.LEVELS:
            assert calibration.rate(p, level) <= calibration.highest_rate(count, level, 0.999)
        assert p.mean() > 0.35


@pytest.mark.slow
@pytest.mark.parametrize("kind", [nm.Degree, nm.JointDegree, nm.ClusteredUniform])
@pytest.mark.parametrize("walk_length", [0.3, 10], ids=["unmixed", "mixed"])
def test_a_true_null_is_rejected_no_more_often_than_the_level(kind, walk_length):
    graphs = calibration.family(true_nulls.plain, 40, n_jobs=1)
    check_level(calibration.p_values(graphs, kind(walk_length=walk_length), n_jobs=1), 40)


@pytest.mark.slow
@pytest.mark.parametrize("disconnected", [False, True])
def test_density_is_true_of_a_sparse_random_graph_that_falls_apart(disconnected):
    graphs = calibration.family(true_nulls.sparse, 24, n_jobs=1)
    check_level(calibration.p_values(graphs, "density", n_jobs=1, disconnected=disconnected), 24)


@pytest.mark.slow
def test_transitivity_is_not_significant_in_a_large_graph_that_has_nothing_but_clustering():
    graphs = calibration.family(true_nulls.large_clustered, 3, n_jobs=1)
    options = {"null": nm.ClusteredUniform(walk_length=10), "metrics": ["transitivity"], "n": 19}
    rows = calibration.summary(nm.compare, graphs, n_jobs=1, **options)
    assert (rows["deviation"].abs() < 0.01 * rows["observed"]).all() and (rows["p"] > 0.1).all()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("make", "metric"), [(true_nulls.communities, "modularity"), (true_nulls.assortative, "assortativity")]
)
def test_explain_finds_planted_structure(make, metric):
    rows = calibration.summary(nm.explain, calibration.family(make, 10, n_jobs=1), n_jobs=1, n=39, metrics=[metric])
    assert calibration.alarms(rows, "clustered-uniform") >= 0.4
