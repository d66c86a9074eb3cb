"""The options project and index, against the obvious sums."""

import io

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import nullmodels as nm
from benchmarks.synthetic import raw_data
from nullmodels.io import ReadOptions
from nullmodels.kernels import slices
from nullmodels.loading import load_network
from nullmodels.metrics import weighted

TABLE = raw_data.flocks(np.random.default_rng(3), birds=9, count=24, days=3).loc[lambda t: t.iloc[:, 1:].any(axis=1)]
SEEN = TABLE.drop(columns="day")
LONG = pd.DataFrame(
    [(flock, bird, TABLE["day"][flock]) for (flock, bird), seen in SEEN.stack().items() if seen],
    columns=["flock", "bird", "day"],
)


def obvious(index):
    both = SEEN.T.to_numpy() @ SEEN.to_numpy()
    either = both.diagonal()[:, None] + both.diagonal()
    found = {"sri": both / (either - both), "hwi": 2 * both / either, "count": both, "binary": both > 0}[index]
    return found * (1 - np.eye(9))


def matrix(graph):
    return nx.to_numpy_array(graph, sorted(graph, key=str))


def mean_and_cv(network):
    graph = load_network(network, ReadOptions(keep="all")).graph
    return pytest.approx([weighted.mean_weight(graph), weighted.weight_cv(graph)])


def days(given, **options):
    table = load_network(given, ReadOptions(project="columns", **options)).graph.derivation.data
    assert table.attributes["day"][:9] == [None] * 9
    return sorted(table.attributes["day"][9:])


@pytest.mark.parametrize("index", ["sri", "hwi", "count", "binary"])
def test_each_index_and_its_mean_and_cv(index, monkeypatch):
    monkeypatch.setattr(slices, "SLICE", 5)
    graph, pairs = nm.read_network(SEEN, project="columns", index=index), obvious(index)[np.triu_indices(9, 1)]
    assert matrix(graph) == pytest.approx(obvious(index)) and nx.is_weighted(graph) == (index != "binary")
    if index != "binary":
        assert mean_and_cv(graph) == [pairs.mean(), pairs.std(ddof=1) / pairs.mean()]


@pytest.mark.parametrize("shape", [(6, 6), (5, 7)], ids=["directed", "two-mode"])
def test_the_mean_and_cv_are_over_the_pairs_that_could_be_tied(shape):
    weights = np.random.default_rng(1).poisson(1.5, shape)
    cells = weights[~np.eye(6, dtype=bool)] if shape == (6, 6) else weights.ravel()
    assert mean_and_cv(weights) == [cells.mean(), cells.std(ddof=1) / cells.mean()]


def test_every_layout_gives_one_network_and_its_days(tmp_path):
    numbered = TABLE.set_axis(range(1, len(TABLE) + 1)).set_axis(["day", *range(1, 10)], axis=1)
    texts = [
        TABLE.to_csv(),
        TABLE.assign(day=TABLE["day"].map("May {}".format)).to_csv(index=False),
        numbered.to_csv(),
        LONG.to_csv(index=False),
        LONG.assign(flock=pd.factorize(LONG["flock"])[0] + 1, bird=LONG["bird"].str[1:].map(int) + 1).to_csv(
            index=False
        ),
        LONG.groupby("flock").agg(day=("day", "first"), members=("bird", "; ".join)).to_csv(),
    ]
    for text in texts:
        (tmp_path / "flocks.csv").write_text(text)
        for given in tmp_path / "flocks.csv", pd.read_csv(io.StringIO(text), index_col=0 if text[0] == "," else None):
            graph = nm.read_network(given, project="columns")
            assert matrix(graph) == pytest.approx(obvious("sri")), text
            assert set(map(str, graph)) in (set(SEEN), set("123456789"))
            assert [int(str(day)[-1]) for day in days(given)] == sorted(TABLE["day"])
    assert matrix(nm.read_network(SEEN.T, project="rows")) == pytest.approx(obvious("sri"))
    assert matrix(nm.read_network(SEEN.to_numpy(), project="columns")) == pytest.approx(obvious("sri"))
    assert len(nm.read_network("southern-women", project="rows")) == 18


def test_a_node_table_describes_the_groups_the_members_or_both():
    birds = pd.DataFrame({"id": SEEN.columns, "sex": list("fmfmfmfmf")})
    flocks = TABLE["day"].rename_axis("id").reset_index()
    for nodes, whom in (birds, "the individuals"), (flocks, "the groups"), (pd.concat([birds, flocks]), "both"):
        network = load_network(SEEN, ReadOptions(project="columns", nodes=nodes))
        assert f"It describes {whom}" in network.notes[0] and ("sex" in network.graph.attributes) == ("sex" in nodes)
    numbered = SEEN.set_axis(range(1, len(SEEN) + 1)).set_axis(range(1, 10), axis=1)
    assert days(numbered, nodes=flocks.assign(id=numbered.index)) == sorted(TABLE["day"])


def test_split_leaves_each_row_a_group_though_a_date_heads_it():
    table = TABLE.assign(day=TABLE["day"].map("May {}".format)).reset_index(drop=True)
    table.insert(1, "site", "north")
    both = pd.concat([table, table[:9].assign(site="south")], ignore_index=True)
    assert matrix(nm.read_network(both, project="columns", split="site", member="north")) == pytest.approx(
        obvious("sri")
    )


def test_a_column_of_measurements_among_presences_describes_the_groups():
    table = SEEN.assign(day=TABLE["day"])
    table.insert(0, "feeder", np.arange(len(table)) % 4 + 1)
    assert matrix(nm.read_network(table, project="columns")) == pytest.approx(obvious("sri"))
    assert days(table) == sorted(TABLE["day"])


def test_sightings_are_known_by_their_header_and_the_wrong_side_is_pointed_out():
    table = LONG.set_axis(["group", "id", "day"], axis=1).assign(site="N", group=pd.factorize(LONG["flock"])[0])
    assert matrix(nm.read_network(table, project="columns")) == pytest.approx(obvious("sri"))
    with pytest.warns(nm.NullModelsWarning, match="give --project columns"):
        nm.read_network(table, project="rows")


def test_ids_that_fit_both_sides_go_to_the_one_that_they_fit_best():
    numbered = SEEN.set_axis(range(1, len(SEEN) + 1)).set_axis(range(1, 10), axis=1)
    for given, birds in (numbered, {"id": range(1, 13), "sex": [*"fm" * 6]}), (SEEN.to_numpy(), {"sex": [*"ffm" * 3]}):
        with pytest.warns(nm.NullModelsWarning, match="fit both"):
            graph = nm.read_network(given, project="columns", nodes=pd.DataFrame(birds))
        assert [sex for _, sex in graph.nodes(data="sex")] == birds["sex"][:9]


def test_a_list_of_members_is_projected_for_the_null_groups_even_with_a_cut():
    lists = LONG.groupby("flock").agg(members=("bird", "; ".join)).reset_index()
    [graph] = nm.ensemble(lists, "groups", n=1, threshold=0.2)
    assert len(graph) == 9 and min(weight for *_, weight in graph.edges(data="weight")) > 0.2


def test_a_cut_applies_to_the_index():
    ratios = obvious("sri")
    assert matrix(nm.read_network(SEEN, project="columns", threshold=0.2)) == pytest.approx(ratios * (ratios > 0.2))
    weakest = np.sort(ratios[np.triu_indices(9, 1)])[-9]
    assert (matrix(nm.read_network(SEEN, project="columns", density=0.25, keep="none")) == (ratios >= weakest)).all()


def test_what_was_guessed_is_told():
    counts = (SEEN * 3).assign(unseen=0)
    with pytest.warns(nm.NullModelsWarning, match="above 0 as present.*no group holds: 'unseen'"):
        graph = nm.read_network(counts, project="columns")
    assert matrix(graph)[:9, :9] == pytest.approx(obvious("sri")) and len(graph) == 10
    afresh = LONG.assign(flock=[f"f{int(flock[1:]) % 8}" for flock in LONG["flock"]])
    with pytest.warns(nm.NullModelsWarning, match="have been merged"):
        nm.read_network(afresh, project="columns")


@pytest.mark.parametrize(
    ("given", "options", "words"),
    [
        (SEEN, {"project": "column"}, "Did you mean 'columns'"),
        (SEEN, {"index": "hwi"}, "--project"),
        (SEEN, {"project": "rows", "keep": "directions"}, "undirected"),
        (SEEN, {"project": "rows", "index": "binary", "threshold": 1}, "no weights to cut"),
        ("karate", {"project": "rows"}, "no sides"),
        ([("f1", "a"), ("f2", "a"), ("f3", "b")], {"project": "columns"}, r"--project rows"),
    ],
)
def test_mistakes(given, options, words):
    with pytest.raises(nm.InputError, match=words):
        nm.read_network(given, **options)
