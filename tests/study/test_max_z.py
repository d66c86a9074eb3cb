import itertools
import statistics

import numpy as np
import pytest

from nullmodels.study.analysis import max_z
from nullmodels.study.analysis.corrections import correct
from tests.report.made import one_test


def slow(values, alternative):
    """Westfall and Young's steps, one graph and one metric at a time."""

    def score(graph, metric):
        column = [row[metric] for row in values]
        others = column[:graph] + column[graph + 1 :]
        variance = statistics.variance(others) + (0.25 if all(x == int(x) for x in column) else 0)
        z = (column[graph] - statistics.fmean(others)) / variance**0.5
        return {"two-sided": abs(z), "greater": z, "less": -z}[alternative]

    left, p, floor = sorted(range(len(values[0])), key=lambda metric: -score(0, metric)), {}, 0
    for place, metric in enumerate(left):
        reach = [max(score(graph, m) for m in left[place:]) >= score(0, metric) - 1e-9 for graph in range(len(values))]
        p[metric] = floor = max(floor, statistics.fmean(reach))
    return [p[metric] for metric in sorted(p)]


def corrected(values, alternative="two-sided", family=""):
    columns = [[None if np.isnan(x) else x for x in column] for column in np.array(values, dtype=float).T.tolist()]
    tests = [one_test(own, rest, alternative, family=family) for own, *rest in columns]
    correct(tests, alternative, "max-z")
    return tests


def table(seed, graphs=20):
    rng = np.random.default_rng(seed)
    values = np.column_stack([rng.normal(size=(graphs, 2)), rng.exponential(size=graphs), rng.poisson(1, graphs)])
    values[:, 1] += values[:, 0]
    return values


@pytest.mark.parametrize("alternative", ["two-sided", "greater", "less"])
def test_it_matches_its_twin(alternative):
    for seed in range(8):
        values = table(seed)
        values[0, seed % 4] += seed - 3
        found = [test.p_adjusted for test in corrected(values, alternative)]
        assert found == pytest.approx(slow(values.tolist(), alternative))


@pytest.mark.parametrize(
    ("alternative", "family"), [*itertools.product(["two-sided", "greater", "less"], ["", "many"])]
)
def test_with_each_graph_in_turn_as_the_observed_one_the_level_is_exact(alternative, family):
    values = table(1, 40)
    values[3, 0], values[[5, 6], 2] = np.inf, -np.inf
    least = [min(t.p_adjusted for t in corrected(np.roll(values, -k, axis=0), alternative, family)) for k in range(40)]
    assert all(np.mean(np.array(least) <= k / 40 + 1e-12) <= k / 40 for k in range(1, 41))
    assert np.mean(np.array(least) <= 0.25) >= 0.2


def test_25_graphs_can_show_significance_and_a_rare_count_does_not_stop_them():
    values = table(2, 26)
    values[:, 3], values[7, 3], values[0, 0] = 5, 6, 6.0
    first = corrected(values)[0]
    assert (first.significant, first.p_adjusted, first.needed_n) == (True, pytest.approx(1 / 26), 19)


def test_a_value_lies_outside_its_band_just_when_it_passes_the_critical_score():
    values = np.random.default_rng(3).normal(size=(200, 50))
    values[0] = values[0].clip(-2.5, 2.5)
    values[0, :2] = 6, -5
    tests = corrected(values, family="many")
    assert [not test.band[0] <= test.observed <= test.band[1] for test in tests] == [True] * 2 + [False] * 48
    low, high = np.array([test.band for test in tests]).T
    assert 0.94 <= ((values[1:] > low) & (values[1:] < high)).all(axis=1).mean() <= 0.99


def test_constant_and_huge_values_score_sensibly():
    values = np.array([[3e300, 1.5, 2.5], [1e300, 1.5, 0.6], [-1e300, 1.5, 0.5], [0.5e300, 1.5, 0.7]])
    signed = max_z.score(values, np.zeros(3, dtype=bool)).signed
    assert np.isfinite(signed).all() and not signed[:, 1].any() and signed[0, 0] > 2


def test_a_value_that_few_null_graphs_have_is_set_against_those_alone():
    values = table(4, 200)
    values[6:, 0], values[0, :2] = np.nan, (50, 50)
    rare, whole = corrected(values)[:2]
    assert (rare.n, rare.p_adjusted, rare.significant) == (5, 1, False)
    assert (whole.p_adjusted, whole.significant) == (pytest.approx(4 / 3 / 200), True)
