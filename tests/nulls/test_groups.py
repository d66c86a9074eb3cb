"""The null groups: against enumeration, against vegan, and in what explain picks."""

from collections import Counter
from itertools import combinations, product

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import nullmodels as nm
from benchmarks.calibration import raw_data as raw_calibration
from benchmarks.synthetic import raw_data
from nullmodels.io import ReadOptions
from nullmodels.loading import load_network
from nullmodels.metrics import fitting
from nullmodels.sampling.ensembles import Ensemble
from nullmodels.settings import Settings
from tests.nulls.test_kind_uniformity import LEVEL, uniformity
from tests.nulls.test_reference_values import agrees

FLOCKS = ["ab", "cd", "a", "abe", "ce", "d"]
DAY, SEX = [1, 1, 1, 2, 2, 2], dict(zip("abcde", "ffmmm", strict=True))
SIGHTINGS = pd.DataFrame(
    [(f"f{k}", bird, DAY[k], SEX[bird]) for k, flock in enumerate(FLOCKS) for bird in flock],
    columns=["flock", "bird", "day", "sex"],
)


def totals(flocks, within):
    rows = [(k, bird) for k, flock in enumerate(flocks) for bird in flock]
    by_day = Counter((DAY[k] if within == "day" else 0, bird) for k, bird in rows)
    return by_day, Counter((k, SEX[bird] if within == "sex" else 0) for k, bird in rows)


def tables(within):
    every = product(*(map("".join, combinations("abcde", len(flock))) for flock in FLOCKS))
    wanted = totals(FLOCKS, within)
    return [
        each for each in every if sorted("".join(each)) == sorted("".join(FLOCKS)) and totals(each, within) == wanted
    ]


def flocks_of(table):
    return tuple("".join(table.labels[k] for k in table.indices[table.owners == 5 + group]) for group in range(6))


def source(within):
    graph = load_network(SIGHTINGS, ReadOptions(project="columns")).graph
    return Ensemble(graph, nm.Groups(within=within, walk_length=10), Settings(seed=1, disconnected=True))


@pytest.mark.slow
@pytest.mark.parametrize("within", [None, "day", "sex"])
def test_tables_are_uniform_within_strata_and_starts_lie_among_them(within):
    support, ensemble = tables(within), source(within)
    assert uniformity(lambda rng: flocks_of(ensemble.sampler.draw(rng).graph), support, each=5) > LEVEL
    for shuffled in (True, False):
        assert flocks_of(ensemble.walker.walk.start(np.random.default_rng(1), shuffled=shuffled)) in support


@pytest.mark.slow
def test_that_test_fails_on_a_short_walk_or_if_days_are_ignored():
    walk = source("day").walker.walk
    assert uniformity(lambda rng: flocks_of(walk.walk(walk.table, rng, 10).graphs[-1]), tables("day")) < LEVEL
    sampler = source(None).sampler
    with pytest.raises(AssertionError):
        uniformity(lambda rng: flocks_of(sampler.draw(rng).graph), tables("day"))


def test_groups_wider_than_a_vector_keep_their_totals():
    table = (np.random.default_rng(1).random((12, 60)) < 0.6).astype(int)
    graph = load_network(table, ReadOptions(project="columns")).graph
    drawn = Ensemble(graph, nm.Groups(), Settings(seed=1, disconnected=True)).draw(0).graph.derivation.data
    assert np.array_equal(drawn.with_ties(*drawn.edges()).indptr, graph.derivation.data.indptr)
    assert np.array_equal(drawn.with_ties(*drawn.edges()).indices, drawn.indices)
    assert not np.array_equal(drawn.indices, graph.derivation.data.indices)


def test_each_null_graph_is_projected_afresh_with_the_attributes_and_the_observed_unit():
    ensemble = source("day")
    for graph in (ensemble.draw(k).graph for k in range(5)):
        flocks = flocks_of(graph.derivation.data)
        seen = {bird: {k for k, flock in enumerate(flocks) if bird in flock} for bird in SEX}
        ratios = {(a, b): len(seen[a] & seen[b]) / len(seen[a] | seen[b]) for a, b in combinations(SEX, 2)}
        made = graph.to_networkx()
        assert nx.get_edge_attributes(made, "weight") == {pair: ratio for pair, ratio in ratios.items() if ratio}
        assert nx.get_node_attributes(made, "sex") == SEX and graph.unit == 2 / 3


def test_the_sparrows_agree_with_vegan(data):
    path, options = data / "kinds/sparrows3_gbi.csv", {"project": "columns"}
    agrees(path, "groups", {"mean_weight": "0.030288 ± 0.000694", "weight_cv": "0.9913 ± 0.0400"}, n=200, **options)
    result = nm.explain(path, n=39, seed=1, n_jobs=1, **options)
    assert result.summary["observed"][[0, 1, 3]].tolist() == pytest.approx([1.7341608, 0.0331627, 0.428185], abs=1e-6)
    assert result.diagnostics["mixing"].tolist() == ["mixed"]
    short = nm.compare(path, nm.Groups(walk_length=0.6), metrics=["weight_cv"], seed=1, n_jobs=1, **options)
    assert short.diagnostics["mixing"].tolist() == ["not mixed"]  # about asnipe's 1,000 swaps


def test_days_explain_what_group_sizes_do_not_and_planted_modules_are_found():
    for modules, verdict in (1, "explained"), (5, "unexplained"):
        table = raw_data.flocks(np.random.default_rng(1), count=600, days=6, modules=modules)
        result = nm.explain(table, project="columns", within="day", n=39, seed=1, n_jobs=1)
        cv = result.verdicts.iloc[0]
        assert (cv["metric"], cv["verdict"], cv["null"], cv["caveat"][:8]) == (
            "weight_cv",
            verdict,
            "groups (within=day)",
            "The null" * (modules > 1),
        )
        assert result.summary["p_adjusted"][0] < 0.05


@pytest.mark.slow
def test_random_flocks_are_seldom_rejected():
    def test(rng, options):
        return nm.explain(raw_data.flocks(rng, 20, 60), project="columns", **options)

    assert raw_calibration.rates(test, 15, n_jobs=1).loc["groups", "rejected"] <= 0.2


@pytest.mark.parametrize("options", [{}, {"index": "binary"}, {"threshold": 0.6}])
def test_every_one_mode_metric_works_though_a_null_graph_has_no_ties(options):
    kinds = set() if "index" in options else {"weights"}
    result = nm.compare(
        SIGHTINGS, "groups", project="columns", metrics=fitting(kinds), n=19, seed=1, n_jobs=1, **options
    )
    assert result.summary["p"].notna().sum() > 15


def test_traits_go_to_labels_and_the_wrong_null_gets_a_warning():
    options = {"project": "columns", "n": 19, "seed": 1, "n_jobs": 1}
    summary = nm.explain(SIGHTINGS, metrics=["weight_cv", "assortativity=sex"], within="day", **options).summary
    assert summary["null"].tolist() == ["groups", "groups (within=day)", "labels"]
    for null, metric, code in ("groups", "assortativity=sex", "traits"), ("degree", "transitivity", "projected"):
        [network] = nm.compare(SIGHTINGS, null, metrics=[metric], **options)._results.networks
        assert [each.code for each in network.warnings] == [code]


def test_a_list_of_members_is_projected_and_a_table_gets_a_hint():
    table = raw_data.flocks(np.random.default_rng(1), 10, 40)
    lists = pd.DataFrame({"members": [";".join(table.columns[row > 0]) for row in table.to_numpy() if row.any()]})
    lists.insert(0, "date", "2024-05-01")
    options = {"n": 19, "seed": 1, "n_jobs": 1}
    assert set(nm.explain(lists, **options).summary["null"]) == {"groups"}
    assert set(nm.explain(lists, keep="sides", **options).summary["null"]) == {"density", "degree"}
    for given, hint in (table, "columns"), (table.T, "rows"), (SIGHTINGS[["bird", "flock"]], "rows"), (table * 3, ""):
        picked = nm.explain(given, metrics=["nodf"], **options)._results.networks[0].picked
        assert f"(--project {hint})" in picked if hint else "project" not in picked


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: nm.compare("karate", "groups"), "--project"),
        (lambda: nm.explain("karate", within="club"), "gets neither"),
        (lambda: nm.explain(SIGHTINGS, project="columns", within="site"), "Choose from: day and sex"),
        (lambda: nm.explain(SIGHTINGS, project="columns", distance="x,y"), "no projection"),
    ],
)
def test_mistakes(call, words):
    with pytest.raises(nm.InputError, match=words):
        call()
