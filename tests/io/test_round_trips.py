"""Write a graph as another program would, read it, and get the same graph; then damage the file."""

import contextlib
import csv
import random

import networkx as nx
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from nullmodels.errors import InputError
from nullmodels.io import WRITE_SUFFIXES, write_graph
from nullmodels.loading import load_network
from tests.io.shapes import nodes, pairs
from tests.io.writers import PACKERS, WRITERS

seeded = settings(derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck))

NAMES = ["007", "7", "NA", "Ann Lee", "Zoë", "C#", "O'Neil", "Lee, Ann", "a;b", "x&y", "α-1", "b", "0", "nan", "1.5"]


def random_graph(seed, labels):
    draw = random.Random(seed)
    n = draw.randint(6, 14)
    graph = nx.gnm_random_graph(n, draw.randint(n, 2 * n), seed=seed)
    for _, _, data in graph.edges(data=True):
        data["weight"] = draw.choice([0.25, 1.5, 2.0, 4.0])
    names = {
        "any": draw.sample(NAMES, n),
        "words": [name.replace(" ", "_").replace(",", "") for name in draw.sample(NAMES, n)],
        "from 0": map(str, range(n)),
        "from 1": map(str, range(1, n + 1)),
    }[labels]
    return nx.relabel_nodes(graph, dict(enumerate(names)))


@pytest.mark.slow
@pytest.mark.parametrize("writer", WRITERS.values(), ids=WRITERS)
@pytest.mark.parametrize("suffixed", [True, False], ids=["suffix", "content"])
def test_every_format_and_dialect(read, writer, suffixed):
    for seed in range(12):
        graph = random_graph(seed, "from 0" if writer.labels in ("any", "words") and seed % 3 == 0 else writer.labels)
        content, name = writer.write(graph), f"graph{writer.suffix}" if suffixed else "graph"
        network = read(content, name)
        assert pairs(network) == set(map(frozenset, graph.edges)), seed
        assert nodes(network) == {node for node in graph if writer.keeps_isolated or graph.degree[node]}, seed
        if writer.weighted:
            heavy = {frozenset((u, v)) for u, v, weight in graph.edges(data="weight") if weight > 1}
            assert pairs(read(content, name, threshold=1)) == heavy, seed


@pytest.mark.parametrize("pack", PACKERS.values(), ids=PACKERS)
@pytest.mark.parametrize("format", ["pandas csv", "GML", "xlsx list", "npz", "graph-tool"])
def test_every_compression(read, pack, format):
    graph = random_graph(1, "from 0")
    assert pairs(read(pack(WRITERS[format].write(graph)), "download")) == set(map(frozenset, graph.edges))


def damage(content, draw):
    data = bytearray(content)
    for _ in range(draw.randint(1, 3)):
        at = draw.randrange(len(data) + 1)
        match draw.randrange(5):
            case 0:
                del data[at:]
            case 1:
                del data[at : at + draw.randint(1, 20)]
            case 2:
                data[at : at + 1] = draw.randbytes(1)
            case 3:
                data[at:at] = draw.choice([b"\n", b'"', b" ", b",", b"#", b"-1", b"9" * 30, b"[", b"*", b"\t", b"inf"])
            case 4:
                data[at:at] = data[draw.randrange(at + 1) : at][:60]
    return bytes(data)


@pytest.mark.slow
@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", WRITERS)
def test_damaged_files_only_ever_raise_our_error(read, name):
    writer, draw = WRITERS[name], random.Random(name)
    content = writer.write(random_graph(2, writer.labels))
    for attempt in range(40):
        pack = draw.choice(list(PACKERS.values())) if attempt % 10 == 0 else bytes
        options = draw.choice([{}, {"keep": "all"}, {"density": 0.2}])
        with contextlib.suppress(InputError):
            assert read(damage(pack(content), draw), f"graph{writer.suffix}", **options).graph.n_nodes > 0


@pytest.mark.slow
@settings(seeded, max_examples=300)
@given(
    st.lists(
        st.lists(st.sampled_from(["", "0", "1", "2", "a", "b", "#", '"', ".5", "from", "to"]), max_size=5), max_size=6
    ),
    st.sampled_from(" ,;\t"),
    st.sampled_from([{}, {"format": "matrix"}, {"header": True}, {"header": False}, {"weight": 1}, {"threshold": 0}]),
)
def test_any_small_table_is_read_or_refused(read, rows, delimiter, options):
    with contextlib.suppress(InputError):
        assert read("\n".join(map(delimiter.join, rows)), **options).graph.n_nodes > 0


@pytest.mark.slow
@pytest.mark.parametrize("suffix", [".txt", ".csv", ".tsv", ".graphml", ".gml"])
@settings(seeded, max_examples=60)
@given(
    labels=st.lists(
        st.sampled_from(
            [*NAMES, "source", "target", "pp", "#x", "%", '"', "{}", "1", "2", "//", "=1", "'=1", "-", "1,2", "@a"]
        )
        | st.text(max_size=4),
        min_size=1,
        max_size=7,
        unique=True,
    ),
    ends=st.lists(st.tuples(st.integers(0, 6), st.integers(0, 6)), max_size=10),
)
def test_what_we_write_we_read_or_we_say_so(tmp_path, suffix, labels, ends):
    original = nx.empty_graph(labels)
    original.add_edges_from((labels[u % len(labels)], labels[v % len(labels)]) for u, v in ends)
    graph, path = load_network(original).graph, tmp_path / f"graph{suffix}"
    try:
        write_graph(graph, path)
    except InputError as error:
        assert "cannot keep the label" in str(error)
        assert suffix != ".gml"
        assert not set(labels) <= set(NAMES)
        return
    back = load_network(path).graph
    assert (back.labels, back.fingerprint) == (graph.labels, graph.fingerprint)


@pytest.mark.parametrize(
    ("format", "peer"), [("edgelist", nx.read_edgelist), ("graphml", nx.read_graphml), ("gml", nx.read_gml)]
)
def test_networkx_reads_what_we_write(tmp_path, format, peer):
    original = nx.les_miserables_graph()
    original.add_node("alone")
    path = tmp_path / f"graph{WRITE_SUFFIXES[format]}"
    write_graph(load_network(original).graph, path, format)
    assert set(map(frozenset, peer(path).edges)) == set(map(frozenset, original.edges))


@pytest.mark.parametrize("suffix", [".csv", ".tsv", ".txt"])
@pytest.mark.parametrize(
    "labels", [["=1+1", "+a", "-b", "@c", "'=d", "-7"], ["a", "b", "c", "a,b", "b;c", "x"], ["a", "#REF!"]]
)
def test_a_label_is_no_formula_and_no_list(tmp_path, suffix, labels):
    original, path = nx.path_graph(labels), tmp_path / f"graph{suffix}"
    original.add_nodes_from(["=alone", "x,=1+1"])
    write_graph(load_network(original).graph, path)
    back = load_network(path)
    assert (nodes(back), pairs(back)) == (set(original), set(map(frozenset, original.edges)))
    rows = csv.reader(path.read_text().splitlines(), delimiter="\t" if suffix == ".tsv" else ",")
    assert suffix == ".txt" or {cell for row in rows for cell in row if cell[0] in "=+-@"} <= {"-7"}


def test_writing_refuses_what_it_cannot_do(tmp_path):
    with pytest.raises(InputError, match="both '1' as text"):
        write_graph(load_network([(1, "1")]).graph, tmp_path / "graph.gml")
    with pytest.raises(InputError, match="Cannot tell a format"):
        write_graph(load_network([(1, 2)]).graph, tmp_path / "graph.png")
    assert not list(tmp_path.iterdir())
