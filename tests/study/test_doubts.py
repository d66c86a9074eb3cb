"""The caveats on networks that no null of the finished network fits, and on what a null assumes."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import nullmodels as nm
from benchmarks.synthetic import field_data as field
from nullmodels.graph import Network
from nullmodels.study.planning.choices import PlannedRun
from nullmodels.study.planning.doubts import doubts
from tests.io.test_weight_types import correlations, hollow, simple_ratios
from tests.metrics.graphs import inner
from tests.report.made import Page, pdf_text, words


def co_authors():
    rng, G = np.random.default_rng(1), nx.Graph()
    output = rng.lognormal(0, 1, 400)
    for _ in range(120):
        G.add_edges_from(nx.complete_graph(rng.choice(400, 3 + rng.poisson(2), False, output / output.sum())).edges)
    return G


@pytest.mark.parametrize(
    ("G", "codes"),
    [
        (co_authors(), ["projection"]),
        (nx.les_miserables_graph(), ["projection"]),
        (nx.karate_club_graph(), []),
        (nx.complete_graph(12), []),
        (nx.random_geometric_graph(300, 0.08, seed=1), []),
        (nx.powerlaw_cluster_graph(300, 3, 0.9, seed=1), []),
    ],
)
def test_only_a_plain_projection_is_called_one_and_only_under_nulls_that_it_misleads(G, codes):
    network = Network("g", inner(nx.Graph(G.edges)))
    assert [each.code for each in doubts(network, [PlannedRun(nm.Degree(), [], network.graph)])] == codes
    assert not doubts(network, [PlannedRun(nm.Labels(), [], network.graph)])


def test_noise_that_is_correlated_and_cut_has_a_caveat_wherever_its_finding_stands(tmp_path):
    with pytest.warns(nm.NullModelsWarning, match="look like correlations"):
        result = nm.explain(correlations(), threshold=0.5, metrics=["weighted_clustering"], n=19, seed=1)
    result.save(tmp_path)
    for text in (
        result,
        Page(tmp_path).text,
        pdf_text(tmp_path).partition("The network and")[0],
        *result.verdicts["caveat"],
    ):
        assert "look like correlations" in words(text) and "surrogate series" in words(text)


def test_an_index_and_a_distance_each_name_what_to_give_instead():
    ring = pd.DataFrame(
        [(k, (k + step) % 7, k + step) for k in range(7) for step in (1, 2)], columns=["from", "to", "dist"]
    )
    networks = {"index": hollow(simple_ratios()), "ring": ring}
    index, ring = nm.compare(networks, "weights", metrics=["weighted_clustering"], n=2, keep="all").verdicts["caveat"]
    assert "who was in which group" in index and "--weight-type distances" in ring


def test_what_a_null_assumes_stands_beside_its_rejection_and_not_beside_an_explanation():
    make = {k: field.network(np.random.default_rng(2), "undirected", field.lognormal, 25, 10, k) for k in (1, 9)}
    plain, modular = (nm.explain(G, metrics=["weighted_modularity"], n=39, seed=1) for G in make.values())
    assert [*plain.verdicts["verdict"], *modular.verdicts["verdict"]] == ["explained", "unexplained"]
    assert (
        nm.Gravity().describe().assumes in words(modular)
        and modular.verdicts["caveat"][0] == nm.Gravity().describe().assumes
    )
    assert nm.Gravity().describe().assumes not in words(plain) and not plain.verdicts["caveat"][0]
