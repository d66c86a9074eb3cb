"""The tests of a study as a whole, against enumeration."""

import itertools
import math

import networkx as nx
import numpy as np
import pytest

import nullmodels as nm
from tests.report import made
from tests.report.made import FAR, SAME, Page, degree, words


def study(runs, groups="", sizes=None, **options):
    """Each run is of a network of its own, in the group that its letter names."""
    for k, run in enumerate(runs):
        run.samples.network = run.samples.key = f"g{k}"
    fields = itertools.zip_longest(runs, groups, sizes or [30] * len(runs), fillvalue="")
    return made.result(*runs, networks=[made.network(r.network, n, group=g) for r, g, n in fields], **options)


def z_among(values, k):
    others = np.delete(values, k)
    return (values[k] - others.mean()) / others.std(ddof=1)


@pytest.mark.parametrize("shift", [0, 0.7, 1.5])
def test_the_pooled_p_is_that_of_all_the_ways_to_choose_one_graph_of_each_network(shift):
    rng = np.random.default_rng(1)
    every = [rng.gamma(3, size=n + 1) + shift * (np.arange(n + 1) == 0) for n in (19, 19, 29)]
    result = study([degree(own[1:].tolist(), n=len(own) - 1, observed=own[0]) for own in every])
    scores = [[z_among(own, k) for k in range(len(own))] for own in every]
    means = np.mean([*itertools.product(*scores)], axis=1)
    [row] = result.pooled.itertuples()
    assert (row.group, row.networks, row.mean_z) == ("", 3, pytest.approx(means[0]))
    assert row.p == pytest.approx(2 * min(np.mean(means >= means[0]), np.mean(means <= means[0])), abs=0.025)


def test_weak_effects_that_no_single_network_shows_are_found_in_their_group():
    result = study([degree(mean, n=39) for mean in [9.0] * 15 + [SAME] * 15], "a" * 15 + "b" * 15)
    assert set(result.verdicts["verdict"]) == {"explained"}
    rows = result.pooled.set_index("group")
    assert rows["networks"].to_dict() == {"": 30, "a": 15, "b": 15}
    assert (rows["p_adjusted"] <= 0.05).to_dict() == {"": True, "a": True, "b": False}


def test_copies_of_one_network_count_as_one():
    G = nx.gnm_random_graph(20, 50, seed=1)
    one, five = (
        nm.compare(dict.fromkeys(range(k), G), "degree", metrics=["assortativity"], seed=1, n_jobs=1) for k in (1, 5)
    )
    assert five.pooled["p"].item() == one.pooled["p"].item() == pytest.approx(one.summary["p"].item(), abs=0.03)


def test_flagged_runs_leave_the_pool_and_the_denominator_and_are_counted():
    result = study([degree(FAR, mixed=k < 5) for k in range(25)])
    assert result.pooled["networks"].tolist() == [5]
    assert "Of 5 networks tested one by one against degree, modularity Q is higher in 100%" in words(result)
    assert "20 flagged networks are left out; in 20 some p is significant" in words(result)
    unmixed = study([degree(FAR, mixed=False) for _ in range(20)])
    assert unmixed.pooled.empty and "in 20 some p" in words(unmixed) and "no metric" not in words(unmixed)


def test_the_contrast_is_that_of_all_the_ways_to_deal_the_networks():
    effects, groups = np.array([0.30, 0.22, 0.12, 0.15, 0.05, 0.10, -0.02]), np.array([*"aabbbcc"])
    noise = np.linspace(-0.01, 0.01, 19)
    result = study([degree((0.5 - each + noise).tolist(), n=19, observed=0.5) for each in effects], groups)

    def between(order):
        return sum((groups == g).sum() * (effects[[*order]][groups == g].mean() - effects.mean()) ** 2 for g in "abc")

    sums = np.array([*map(between, itertools.permutations(range(7)))])
    [row] = result.contrasts.itertuples()
    assert (row.groups, row.networks, row.scale, row.highest, row.lowest) == (3, 7, "difference", "a", "c")
    assert row.difference == pytest.approx(0.22) and row.caveat == ""
    assert row.p == pytest.approx(np.mean(sums >= sums[0] - 1e-12), abs=0.01)


def test_one_effect_in_networks_of_two_sizes_is_no_contrast_though_z_differs(tmp_path):
    rng, sizes = np.random.default_rng(1), [30] * 10 + [3_000] * 10

    def run(size):
        sd, level = 0.3 / math.sqrt(size), math.log(size)
        return degree((level * rng.normal(1, sd, 39)).tolist(), n=39, observed=level * rng.normal(1.2, sd))

    result = study([*map(run, sizes)], "a" * 10 + "b" * 10, sizes)
    z = result.pooled.set_index("group")["mean_z"]
    [row] = result.contrasts.itertuples()
    assert z["b"] > 5 * z["a"] and row.scale == "relative" and row.p > 0.2 and "30 to 3,000 nodes" in row.caveat
    result.save(tmp_path)
    for text in map(words, (result, Page(tmp_path).text, made.pdf_pages(tmp_path)[0])):
        places = [text.index(said) for said in ("On average over 20", "not shown to differ", "in size", "one by one")]
        assert places == sorted(places)


def test_without_two_groups_there_is_no_contrast():
    assert all(study([degree(SAME) for _ in range(3)], groups).contrasts.empty for groups in ("", "aa"))


def test_the_mean_that_is_shown_is_the_one_that_was_tested():
    rare = degree([0.0] * 198 + [1.0], observed=2.0)
    result = study([rare, *(degree([3.0, 4.0] * 99 + [2.0], observed=2.0) for _ in range(8))])
    [row] = result.pooled.itertuples()
    assert row.mean_z == pytest.approx(result.summary["z"].mean()) and row.mean_z > 0 and row.p > 0.05


@pytest.mark.slow
def test_a_few_noisy_networks_do_not_stand_out_from_many_precise_ones(monkeypatch):
    monkeypatch.setattr("nullmodels.study.analysis.contrasts.DRAWS", 0)
    rng = np.random.default_rng(1)

    def p():
        every = [sd * rng.standard_t(5, size=20) for sd in [0.1] * 2 + [0.005] * 10]
        return study([degree(x[1:].tolist(), n=19, observed=x[0]) for x in every], "aa" + "b" * 10).contrasts["p"][0]

    assert sum(p() <= 0.05 for _ in range(150)) <= 13
