"""The option pairs and Mantel's test, against NumPy's correlation, enumeration and vegan."""

from itertools import permutations

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import nullmodels as nm
from tests.nulls.test_reference_values import agrees

RNG, NAMES = np.random.default_rng(1), list("abcdefgh")
OFF = ~np.eye(8, dtype=bool)
ARCS, VALUES = RNG.poisson(1.2, (8, 8)) * OFF, (RNG.normal(size=(8, 8)) * (RNG.random((8, 8)) < 0.6)).round(3)
TIES, KIN = np.triu(ARCS) + np.triu(ARCS).T, np.triu(VALUES, 1) + np.triu(VALUES, 1).T


def frame(matrix):
    return pd.DataFrame(matrix, NAMES, NAMES)


def mantel(ties, values):
    known = ~np.eye(len(ties), dtype=bool) & ~np.isnan(values)
    return np.corrcoef(ties[known], values[known])[0, 1]


def compared(network, table, null="labels", **options):
    options = {"metrics": ["correlation=kin"], "keep": "all", "n": 2, "seed": 1, "n_jobs": 1, **options}
    return nm.compare(network, null, pairs={"kin": table}, **options)


def observed(network, table, **options):
    return pytest.approx(compared(network, table, **options).summary["observed"][0])


def test_every_form_of_one_table(tmp_path):
    listed = frame(KIN).stack().rename_axis(["id1", "id2"]).rename("kin").reset_index()
    once = listed[listed["id1"] < listed["id2"]]
    lower = frame(KIN).where(np.tri(8, k=-1, dtype=bool))
    texts = [
        frame(KIN).iloc[::-1].to_csv(),
        frame(KIN + np.eye(8)).to_csv(),
        lower.to_csv(na_rep="NA"),
        lower.to_csv(),
        listed.to_csv(index=False),
        once.assign(overlap=RNG.random(28))[["id1", "id2", "overlap", "kin"]].to_csv(index=False),
        once[once["kin"] != 0].to_csv(index=False),
        pd.concat([once, listed[8:9]]).to_csv(index=False),
    ]
    for text in texts:
        (tmp_path / "kin.csv").write_text(text)
        assert observed(frame(TIES), tmp_path / "kin.csv") == mantel(TIES, KIN), text
    for table in frame(KIN), lower, once, nx.from_pandas_adjacency(frame(KIN)):
        assert observed(frame(TIES), table) == mantel(TIES, KIN)
    np.savetxt(tmp_path / "bare.csv", KIN, delimiter=",")
    for table in KIN, sparse.csr_array(KIN), pd.DataFrame(KIN), tmp_path / "bare.csv":
        assert observed(TIES, table) == mantel(TIES, KIN)


@pytest.mark.parametrize("ties", [TIES, ARCS], ids=["undirected", "directed"])
@pytest.mark.parametrize("values", [KIN, VALUES], ids=["symmetric", "asymmetric"])
def test_gaps_and_missing_nodes_are_left_out_and_counted(ties, values):
    values = values.copy()
    values[1, 4] = values[4, 1] = np.nan
    table = frame(values).rename(index={"h": "z"}, columns={"h": "z"})
    assert observed(frame(ties), table) == mantel(ties[:7, :7], values[:7, :7])
    assert observed(frame(ties > 0), table) == mantel(ties[:7, :7] > 0, values[:7, :7])
    notes = " ".join(compared(frame(ties), table).notes)
    assert (
        "lack 1 of the network's 8 nodes" in notes and "network lacks: 'z'" in notes and "4.76% that have no" in notes
    )


def test_only_the_component_that_is_tested_counts():
    ties = TIES.copy()
    ties[0] = ties[:, 0] = 0
    assert observed(ties, KIN) == mantel(ties[1:, 1:], KIN[1:, 1:])
    assert observed(ties, KIN, disconnected=True) == mantel(ties, KIN)


def test_labels_draws_every_permutation_of_the_nodes_that_the_table_has():
    kin = frame(KIN).iloc[:4, :4] + np.arange(4)[:, None] + np.arange(4)
    exact = [mantel(TIES[:4, :4], kin.to_numpy()[np.ix_(order, order)]) for order in permutations(range(4))]
    drawn = compared(frame(TIES), kin, n=600).samples["correlation=kin"]
    assert (
        set(drawn.round(9)) == set(np.round(exact, 9)) and abs(drawn.mean() - np.mean(exact)) < 4 * np.std(exact) / 24
    )


@pytest.mark.parametrize("null", ["weights", "degree"])
def test_other_nulls_move_it_too(null):
    assert compared(TIES, KIN, null, n=9).summary["sd"][0] > 0


def test_beside_a_projection_only_a_table_of_groups_is_projected():
    flocks = pd.DataFrame(ARCS > 0, [f"f{k}" for k in range(8)], NAMES).astype(int)[:7]
    sightings = flocks.stack().loc[lambda seen: seen > 0].index.to_frame(index=False, name=["flock", "bird"])
    assert observed(flocks, flocks, project="columns") == 1 == observed(flocks, sightings, project="columns")
    with pytest.raises(nm.InputError, match="wrong size or kind"):
        compared(flocks, frame(abs(KIN)).iloc[:3, 3:], project="columns")


def test_explain_tests_each_table_under_labels():
    result = nm.explain(frame(TIES > 0), pairs={"kin": frame(KIN)}, n=19, seed=1, n_jobs=1)
    assert result.summary.iloc[-1][["null", "metric"]].tolist() == ["labels", "correlation=kin"]
    assert compared(TIES, KIN, metrics=None).summary["metric"].iloc[-1] == "correlation=kin"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "r", "null"),
    [("sparrows3_space_overlap", 0.651185, "0.000 ± 0.059"), ("sparrows2_gbi", 0.728152, "0.000 ± 0.096")],
)
def test_the_sparrows_agree_with_vegan(data, name, r, null):
    flocks, table = data / "kinds/sparrows3_gbi.csv", data / f"kinds/{name}.csv"
    assert compared(flocks, table, project="columns").summary["observed"][0] == pytest.approx(r, abs=1e-6)
    agrees(flocks, "labels", {"correlation=kin": null}, n=300, project="columns", pairs={"kin": table})


@pytest.mark.parametrize(
    ("network", "table", "words"),
    [
        (TIES, KIN[:7, :7], "7 rows and no labels, and the network has 8"),
        (TIES, KIN[:5], "5 rows and 8 columns"),
        (frame(TIES), KIN, "has no labels"),
        (nx.path_graph([7, *range(7)]), KIN, "not just numbered in order"),
        (frame(TIES), frame(KIN).rename(index=str.upper, columns=str.upper), "no label in common"),
        (TIES, pd.DataFrame(KIN, range(1, 9), range(1, 9)), "from 0 in one, and from 1"),
        (frame(TIES), [("a", "b", 1), ("b", "c", 2), ("a", "b", 3)], "two different values"),
        (TIES, np.where(KIN > 1, np.inf, KIN), "infinite"),
        (TIES, "absent.csv", "absent.csv"),
        (TIES, 3, "of type int"),
        ("southern-women", KIN, "two sides"),
    ],
)
def test_mistakes(network, table, words):
    with pytest.raises(nm.InputError, match=words):
        compared(network, table)


def test_a_table_needs_a_name_and_a_metric_its_table():
    with pytest.raises(nm.InputError, match="give each table a name"):
        nm.compare(TIES, pairs="kin.csv")
    with pytest.raises(nm.InputError, match="--pairs NAME=TABLE"):
        nm.compare(TIES, "degree", metrics=["correlation=kin"])
    with pytest.raises(nm.InputError, match="Did you mean 'kin'"):
        compared(TIES, KIN, metrics=["correlation=kim"])
