"""Weights, directions, sides and attributes in each format, as other programs and as we write them."""

import json

import igraph
import networkx as nx
import numpy as np
import pytest
import scipy.io
from scipy import sparse

from nullmodels.errors import InputError
from nullmodels.graph import Graph
from nullmodels.io import ReadOptions, write_graph
from nullmodels.loading import load_network
from tests.io.shapes import attribute, edges, nodes, pairs, said, second_side, ties
from tests.io.writers import saved

NAMES = ["Ada", "José", "n0", "7", "a&b", "x<y", 'say "hi"', "two words", "#1", "Ωmega", "007", "a,b"]


def random_graph(seed, kinds):
    """With an isolated node on each side, and weights over many orders of magnitude."""
    rng = np.random.default_rng(seed)
    labels = NAMES if seed % 2 else [f"n{k}" for k in range(12)]
    sides = np.arange(12) % 2
    cells = (rng.random((12, 12)) < 0.4) & ~np.eye(12, dtype=bool)
    cells[10:], cells[:, 10:] = False, False
    cells &= sides[:, None] != sides if "sides" in kinds else True
    u, v = np.nonzero(cells if "directions" in kinds else np.triu(cells))
    attributes = {
        "name": [None, *rng.choice(NAMES, 11).tolist()],
        "age": rng.integers(-5, 90, 12).tolist(),
        "mass": (10 ** rng.uniform(-9, 20, 12)).tolist(),
    }
    return Graph.canonical(
        u,
        v,
        labels,
        10 ** rng.uniform(-9, 20, len(u)) if "weights" in kinds else None,
        directed="directions" in kinds,
        sides=sides if "sides" in kinds else None,
        attributes=attributes if "attributes" in kinds else None,
    )


def same(graph, other):
    described = [(each.fingerprint, list(each.labels), each.attributes) for each in (graph, other)]
    return described[0] == described[1]


KINDS = ["weights", "directions", "sides", "weights directions", "weights sides"]


@pytest.mark.parametrize("kinds", [*KINDS, "attributes", "weights directions sides attributes"])
@pytest.mark.parametrize("suffix", [".graphml", ".gml"])
def test_graphml_and_gml_hold_everything(tmp_path, suffix, kinds):
    path = tmp_path / f"g{suffix}"
    for seed in range(4):
        graph = random_graph(seed, kinds)
        assert write_graph(graph, path) == []
        assert same(load_network(path, ReadOptions(keep=["all", *graph.kinds])).graph, graph)
        theirs = nx.read_graphml(path) if suffix == ".graphml" else nx.read_gml(path)
        assert nx.utils.edges_equal(theirs.edges(data=True), graph.to_networkx().edges(data=True))
        assert dict(theirs.nodes(data=True)) == dict(graph.to_networkx().nodes(data=True))


@pytest.mark.parametrize("kinds", KINDS)
@pytest.mark.parametrize("suffix", [".txt", ".csv", ".tsv"])
def test_an_edge_list_holds_all_but_attributes(tmp_path, suffix, kinds):
    path = tmp_path / f"g{suffix}"
    for seed in range(4):
        graph = random_graph(seed, kinds)
        advice = [loss.split()[-1].rstrip(".") for loss in write_graph(graph, path)]
        assert advice == ([] if suffix == ".txt" else sorted(graph.kinds - {"weights"}))
        assert same(load_network(path, ReadOptions(keep=["all", *advice])).graph, graph)


@pytest.mark.parametrize(
    ("file", "attributes", "loss"),
    [
        ("g.txt", {"age": [1, 2]}, "cannot hold the node attributes 'age'"),
        ("g.gml", {"body mass": [1, 2]}, "cannot hold a node attribute called 'body mass'"),
        ("g.gml", {"adult": [True, False]}, "written as 1 and 0"),
        ("g.gml", {"place": [(0, 1), None]}, "written as text"),
        ("g.graphml", {"code": [1, "x"]}, "written as text"),
        ("g.graphml", {"code": ["\0", "x"]}, "control characters"),
    ],
)
def test_what_a_format_cannot_hold_is_told(tmp_path, file, attributes, loss):
    (told,) = write_graph(Graph.canonical([0], [1], ["a", "b"], attributes=attributes), tmp_path / file)
    assert loss in told
    assert pairs(load_network(tmp_path / file, ReadOptions(keep="all"))) == edges("a~b")


@pytest.mark.parametrize("label", ["-", "?"])
def test_a_label_that_looks_like_a_gap_comes_back(tmp_path, label):
    graph = Graph.canonical(range(7), range(1, 8), [*"abcdefg", label])
    write_graph(graph, tmp_path / "g.csv")
    assert same(load_network(tmp_path / "g.csv").graph, graph)


def test_an_edge_list_has_one_order_for_directions_or_sides(tmp_path):
    graph = random_graph(0, "directions sides")
    assert "sides were left out" in write_graph(graph, tmp_path / "g.txt")[0]
    assert ties(load_network(tmp_path / "g.txt", ReadOptions(keep="all"))) == ties(graph)


NETWORKX = {
    "gexf": lambda graph: "\n".join(nx.generate_gexf(graph)),
    "gml": lambda graph: "\n".join(nx.generate_gml(graph)),
    "graphml": lambda graph: "\n".join(nx.generate_graphml(graph)),
    "json": lambda graph: json.dumps(nx.node_link_data(graph, edges="links")),
}


@pytest.mark.parametrize("kinds", ["weights directions attributes", "weights sides attributes"])
@pytest.mark.parametrize("write", NETWORKX.values(), ids=NETWORKX)
def test_what_networkx_writes_is_kept(read, write, kinds):
    graph = random_graph(1, kinds)
    assert same(read(write(graph.to_networkx()), keep="all").graph, graph)


@pytest.mark.parametrize("format", ["graphml", "gml", "pajek"])
@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_the_sides_that_igraph_writes_are_kept(tmp_path, format):
    graph = igraph.Graph.Bipartite([False, False, True], [(0, 2), (1, 2)])
    graph.write(str(tmp_path / "g"), format)
    assert load_network(tmp_path / "g", ReadOptions(keep="all")).graph.sides.tolist() == [0, 0, 1]


VISITS = np.array([[2.0, 0, 0, 1], [0, 3, 0, 0]])
LABELLED = "row labels:\np q\ncolumn labels:\na b c d\n"
TWO_MODE = {
    "npy": (saved(lambda file: np.save(file, VISITS)), "row0 row1 col0 col1 col2 col3"),
    "sparse npz": (saved(lambda f: sparse.save_npz(f, sparse.csr_array(VISITS))), "row0 row1 col0 col1 col2 col3"),
    "mat": (saved(lambda f: scipy.io.savemat(f, {"web": VISITS, "n": 3})), "row1 row2 col1 col2 col3 col4"),
    "mtx": (saved(lambda f: scipy.io.mmwrite(f, sparse.coo_array(VISITS))), "row1 row2 col1 col2 col3 col4"),
    "dense mtx": (saved(lambda f: scipy.io.mmwrite(f, VISITS)), "row1 row2 col1 col2 col3 col4"),
    "Pajek list": ("*Vertices 6 2\n*Edges\n1 3 2\n1 6 1\n2 4 3\n", "1 2 3 4 5 6"),
    "Pajek matrix": ("*Vertices 6 2\n*Matrix\n2 0 0 1\n0 3 0 0\n", "1 2 3 4 5 6"),
    "DL matrix": (f"dl nr=2 nc=4\n{LABELLED}data:\n2 0 0 1\n0 3 0 0\n", "p q a b c d"),
    "DL embedded": ("dl nr=2 nc=4\nlabels embedded\ndata:\na b c d\np 2 0 0 1\nq 0 3 0 0\n", "p q a b c d"),
    "DL list": (f"dl nr=2 nc=4 format=edgelist2\n{LABELLED}data:\n1 1 2\n1 4 1\n2 2 3\n", "p q a b c d"),
}


@pytest.mark.parametrize(("content", "names"), TWO_MODE.values(), ids=TWO_MODE)
def test_two_mode_files(read, content, names):
    p, q, a, b, c, d = names.split()
    network = read(content, keep="all")
    assert second_side(network) == {a, b, c, d}
    assert ties(network) == {tuple(sorted(ends)): weight for *ends, weight in [(p, a, 2), (p, d, 1), (q, b, 3)]}


MIXED = {
    "Pajek": "*Vertices 3\n*Arcs\n1 2\n*Edges\n2 3\n",
    "GraphML": '<graphml><graph edgedefault="directed"><edge source="1" target="2"/>'
    '<edge source="2" target="3" directed="false"/></graph></graphml>',
    "GEXF": '<gexf><graph><edge source="1" target="2" type="directed"/><edge source="2" target="3"/></graph></gexf>',
}


@pytest.mark.parametrize("content", MIXED.values(), ids=MIXED)
def test_an_undirected_edge_among_arcs_runs_both_ways(read, content):
    assert set(ties(read(content, keep="all"))) == {("1", "2"), ("2", "3"), ("3", "2")}


@pytest.mark.parametrize(
    "content",
    [
        "%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n3 2\n",
        "dl n=3 format=lowerhalf\ndata:\n0\n1 0\n0 1 0\n",
    ],
)
def test_the_stored_half_of_a_symmetric_matrix_has_no_directions(read, content):
    with pytest.raises(InputError, match="no directions"):
        read(content, keep="directions")


def test_the_partitions_of_a_pajek_project_are_attributes(read):
    project = "*Network club\n*Vertices 2\n*Edges\n1 2\n*Partition sex.clu\n*Vertices 2\n1\n2\n"
    assert attribute(read(project, keep="all"), "sex") == {"1": 1, "2": 2}


PATH = '*Vertices 3\n1 "Ada"\n2 "Ben"\n3 "Cy"\n*Edges\n1 2\n2 3\n'
DRAWN = '<node id="{}"><data key="y"><y:ShapeNode><y:NodeLabel>{}</y:NodeLabel></y:ShapeNode></data>{}</node>'
CYTOSCAPE = '<node id="{0}"><data key="SUID">{0}</data><data key="name">{1}</data></node>'


def graphml(*parts, path):
    links = "".join(f'<edge source="{u}" target="{v}"/>' for u, v in nx.utils.pairwise(path.split()))
    return f'<graphml xmlns:y="urn:y"><graph>{"".join(parts)}{links}</graph></graphml>'


ORDINARY = {
    "a description": f'*Network "club"\n*Description "who met whom"\n{PATH}',
    "a title": f"A rowing club\nin its first season\n\n{PATH}",
    "the end mark of DOS": "DL N=3\r\nLABELS:\r\nAda Ben Cy\r\nDATA:\r\n0 1 0\r\n1 0 1\r\n0 1 0\r\n\x1a\r\n",
    "a group in yEd": graphml(
        DRAWN.format("n0", "Crew", f"<graph>{DRAWN.format('n0::n0', 'Ada', '')}</graph>"),
        DRAWN.format("n1", "Ben", ""),
        DRAWN.format("n2", "Cy", ""),
        path="n0::n0 n1 n2",
    ),
    "the ids of Cytoscape": graphml(*map(CYTOSCAPE.format, (7, 8, 9), ("Ada", "Ben", "Cy")), path="7 8 9"),
    "foreign elements": graphml('<node id="Ada"><data key="k"><y:node id="shape"/></data></node>', path="Ada Ben Cy"),
}


@pytest.mark.parametrize("content", ORDINARY.values(), ids=ORDINARY)
def test_ordinary_files_with_something_extra(read, content):
    network = read(content)
    assert (nodes(network), pairs(network)) == ({"Ada", "Ben", "Cy"}, edges("Ada~Ben; Ben~Cy"))


def test_a_skew_symmetric_value_implies_its_negative(read):
    content = "%%MatrixMarket matrix coordinate real skew-symmetric\n3 3 2\n2 1 -5\n3 2 4\n"
    assert pairs(read(content, threshold=1)) == edges("1~2; 2~3")
    assert ties(read(content, threshold=1, keep="all")) == {("1", "2"): 5, ("3", "2"): 4}


def test_an_edge_that_changes_over_time_has_its_largest_weight(read):
    spells = "".join(f'<attvalue for="weight" value="{value}" start="{t}"/>' for t, value in enumerate((2, 10, 9)))
    edge = f'<edge source="a" target="b"><attvalues>{spells}</attvalues></edge>'
    network = read(f'<gexf><graph mode="dynamic">{edge}</graph></gexf>', keep="weights")
    assert (ties(network), "largest weight" in said(network)) == ({("a", "b"): 10}, True)


@pytest.mark.parametrize(
    "text",
    [
        "DL n=3 format=edgelist1\ndata:\n1 2\n1 3\n",
        '{"directed": true, "elements": {"nodes": [], "edges": [{"data": {"source": "1", "target": "2"}}]}}',
    ],
)
def test_declared_directions_are_kept_by_all(read, text):
    assert read(text, keep="all").graph.directed


def test_a_dl_matrix_that_counts_rows_and_columns_apart_is_two_mode(read):
    assert read("DL nr=3, nc=3\ndata:\n1 1 0\n0 0 1\n1 0 0\n", keep="all").graph.sides.sum() == 3
    assert read("DL nr=3, nc=3\ndata:\n0 1 0\n1 0 1\n0 1 0\n", keep="all").graph.sides is None
    with pytest.raises(InputError, match="17,000,000 nodes"):
        read("DL nr=9000000 nc=8000000 format=edgelist2\ndata:\n1 2\n")
