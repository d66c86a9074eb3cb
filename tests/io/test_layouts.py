"""The scoring of a table's possible readings: each gives its graph, or advice that leads to it."""

import io
from collections import Counter
from itertools import combinations, product

import numpy as np
import pandas as pd
import pytest

from benchmarks.calibration.reading import ADVISED, NOTED, RIGHT, judge
from benchmarks.synthetic.tables import advice_in, cases
from nullmodels.errors import InputError
from nullmodels.io import ReadOptions
from nullmodels.loading import load_network
from tests.io.shapes import edges, nodes, pairs, said
from tests.io.writers import workbook

ABC = "a~b; b~c; a~c; c~d"
WEB = "rose~bee; rose~moth; lily~fly; iris~bee; iris~fly; flax~moth"
COUNTS = ",bee,fly,moth\nrose,3,0,1\nlily,0,7,0\niris,1,1,0\nflax,0,0,2\n"
RING = "1~2; 2~3; 3~4; 4~5; 5~1"


def all_pairs(header, row, names="abcde"):
    tied = edges(ABC)
    return header + "\n" + "".join(f"{u},{v},{row({u, v} in tied)}\n" for u, v in combinations(names, 2))


TWO_TROOPS = "a,b,seen\n" + "".join(
    f"{u},{v},{int({u, v} in edges(ABC + '; w~x'))}\n" for troop in ("abcd", "wxyz") for u, v in combinations(troop, 2)
)

# text, edges, isolated nodes
READABLE = {
    "two-mode counts": (COUNTS, WEB, ""),
    "two-mode, as R's write.table": ("bee fly moth\nrose 3 0 1\nlily 0 7 0\niris 1 1 0\nflax 0 0 2\n", WEB, ""),
    "two-mode, ticked": ("plant;bee;fly;moth\nrose;x;;x\nlily;;x;\niris;x;x;\nflax;;;x\n", WEB, ""),
    "two-mode, blanks": ("Visits,,,\n,bee,fly,moth\nrose,3,,1\nlily,,7,\niris,1,1,\nflax,,,2\n", WEB, ""),
    "two-mode, totals": (
        ",bee,fly,moth,Total\nrose,3,0,1,4\nlily,0,7,0,7\niris,1,1,0,2\nflax,0,0,2,2\nTotal,4,8,3,15\n",
        WEB,
        "",
    ),
    "two-mode, totals of another name": (
        ",bee,fly,moth,yht\nrose,3,0,1,4\nlily,0,7,0,7\niris,1,1,0,2\nflax,0,0,2,2\nyht,4,8,3,15\n",
        WEB,
        "",
    ),
    "two-mode, families": (
        "family,plant,bee,fly,moth\nR,rose,1,0,1\nL,lily,0,1,0\nL,iris,1,1,0\nR,flax,0,0,1\n",
        WEB,
        "",
    ),
    "two-mode, labels last": ("bee,fly,moth,plant\n3,0,1,rose\n0,7,0,lily\n1,1,0,iris\n0,0,2,flax\n", WEB, ""),
    "two-mode, remarks": (
        "plant,bee,fly,moth,notes\nrose,3,0,1,ok\nlily,0,7,0,ok\niris,1,1,0,ok\nflax,0,0,2,\n",
        WEB,
        "",
    ),
    "two-mode, square": (",x,y,z\na,1,0,1\nb,1,1,0\nc,0,0,0\n", "a~x; a~z; b~x; b~y", "c"),
    "two-mode, numbered alike": (
        ",1,2,3\n1,1,1,0\n2,0,0,1\n",
        "1 (row)~1 (column); 1 (row)~2 (column); 2 (row)~3",
        "",
    ),
    "two-mode, no labels": ("1 1 0 0 1\n0 1 1 0 0\n", "row1~col1; row1~col2; row1~col5; row2~col2; row2~col3", "col4"),
    "groups by individuals": (
        "Ann,Bob,Cy\n1,1,0\n0,1,1\n1,0,0\n1,0,1\n",
        "row1~Ann; row1~Bob; row2~Bob; row2~Cy; row3~Ann; row4~Ann; row4~Cy",
        "",
    ),
    "Gephi's matrix": (";a;b;c;d\na;0;1;1;0\nb;1;0;1;0\nc;1;1;0;1\nd;0;0;1;0\n", ABC, ""),
    "a crossed diagonal": (",a,b,c,d\na,X,1,1,0\nb,1,X,1,0\nc,1,1,X,1\nd,0,0,1,X\n", ABC, ""),
    "a ticked matrix": (",a,b,c,d\na,,x,x,\nb,x,,x,\nc,x,x,,x\nd,,,x,\n", ABC, ""),
    "a matrix with remarks": (
        ",sex,a,b,c,d,Notiz\na,F,0,1,1,0,\nb,F,1,0,1,0,alt\nc,M,1,1,0,1,\nd,F,0,0,1,0,\n",
        ABC,
        "",
    ),
    "a matrix with totals": (
        ",a,b,c,d,Sum\na,0,1,1,0,2\nb,1,0,1,0,2\nc,1,1,0,1,3\nd,0,0,1,0,1\nSum,2,2,3,1,8\n",
        ABC,
        "",
    ),
    "Gephi's adjacency list": ("a;b;c\nb;c\nc;d\nd;a;b;c\ne\n", ABC + "; a~d; b~d", "e"),
    "networkx's adjacency list": ("#x.py\n# GMT Mon Jan  1 00:00:00 2024\n# \na b c\nb c\nc d\nd\ne\n", ABC, "e"),
    "partners after a colon": ("0: 1,2\n1: 0,2\n2: 0,1,3\n3: 2\n", "0~1; 0~2; 1~2; 2~3", ""),
    "names after a colon": ("Al: Bo, Cy\nBo: Cy\nCy: Al, Bo, Di\nDi:\n", "Al~Bo; Al~Cy; Bo~Cy; Cy~Di", ""),
    "partners in a cell": ('name,friends\na,"b, c"\nb,c\nc,"a, b, d"\nd,\n', ABC, ""),
    "partners in columns": ("name,best,next\na,b,c\nb,a,d\nc,d,a\nd,c,b\n", "a~b; a~c; b~d; c~d", ""),
    "nominations, 0 for nobody": (
        "id,age,ami1,ami2\n1,9,2,5\n2,8,3,0\n3,9,4,2\n4,9,5,0\n5,8,0,0\n6,9,0,0\n",
        RING,
        "6",
    ),
    "nominations from pandas": (",id,friend1,friend2\n0,1,2,5.0\n1,2,3,\n2,3,4,2.0\n3,4,5,\n4,5,1,\n", RING, ""),
    "nominations called as ends are": ("ego,alter,alter2\na,b,c\nb,a,d\nc,d,a\nd,c,b\n", "a~b; a~c; b~d; c~d", ""),
    "nominations called name1 and name2": ("id,name1,name2\na,b,c\nb,a,d\nc,d,a\nd,c,b\n", "a~b; a~c; b~d; c~d", ""),
    "targets in a cell": ("source,target\na,b;c\nb,c\nc,a;b;d\nd,c\n", ABC, ""),
    "two-mode, two rows of labels": (
        ",,Apid,Syrph,Noct\n,,bee,fly,moth\nR,rose,3,0,1\nL,lily,0,7,0\nL,iris,1,1,0\nR,flax,0,0,2\n",
        WEB,
        "",
    ),
    "time first": ("20 1 2\n20 2 3\n40 3 4\n60 4 5\n80 5 1\n", RING, ""),
    "all pairs, 0 and 1": (all_pairs("a1,a2,amis", int), ABC, "e"),
    "all pairs, true and false": (all_pairs("from,to,kin", lambda tied: str(tied).upper()), ABC, "e"),
    "all pairs, ticks": (all_pairs("from,to,seen", lambda tied: "x" if tied else ""), ABC, "e"),
    "all pairs, counts": (all_pairs("from,to,n", lambda tied: 3 if tied else 0), ABC, "e"),
    "all pairs, a tie and more": (all_pairs("from,to,km,tie", lambda tied: f"{1 + tied}.5,{int(tied)}"), ABC, "e"),
    "all pairs within groups": (TWO_TROOPS, ABC + "; w~x", "y z"),
    "some pairs, with a tie column": ("from,to,link\na,b,1\nb,c,1\na,c,1\nc,d,1\nd,e,0\n", ABC, "e"),
    "a dash for a name": ("from,to\na,b\nb,c\na,c\nc,d\ne,-\n-,a\n", ABC, "e"),
}


@pytest.mark.parametrize(("text", "expected", "isolated"), READABLE.values(), ids=READABLE)
@pytest.mark.parametrize("keep", ["none", "all"])
def test_a_clear_winner_needs_no_options(read, text, expected, isolated, keep):
    network = read(text, keep=keep)
    assert pairs(network) == edges(expected)
    assert nodes(network) == set(isolated.split()).union(*edges(expected))
    assert "two-mode" not in network.notes[0] or (network.graph.sides is not None) == (keep == "all")


# text, what the message says, the edges that one of its options gives
ADVISED_ON = {
    "several relations": (
        all_pairs("ego,alter,likes,helps", lambda tied: f"{int(tied)},{int(not tied)}"),
        "'helps'",
        ABC,
    ),
    "r and p": (all_pairs("row,column,cor,p", lambda tied: "0.8,0.01" if tied else "0.1,0.6"), "'cor'", ABC),
    "even rows": (
        "Ada;Ben;Cy\nDee;Eli;Fay\nDee;Gus;Fay\n",
        "adjacency list",
        "Ada~Ben; Ada~Cy; Dee~Eli; Dee~Fay; Dee~Gus",
    ),
    "one long row": ("a,b\nb,c\nc,a,d\n", "adjacency list", ABC),
    "a site first": (
        "site,Pflanze,Biene\n"
        + "".join(f"{site},p{i},b{(i + j) % 4}\n" for j, site in enumerate("NS") for i in range(4)),
        "'Pflanze' and 'Biene'",
        "; ".join(f"p{i}~b{(i + j) % 4}" for j in range(2) for i in range(4)),
    ),
    "counts without zeros": (
        "plant,bee,fly\nrose,3,5\nlily,2,7\niris,1,1\n",
        "two-mode",
        "rose~bee; rose~fly; lily~bee; lily~fly; iris~bee; iris~fly",
    ),
    "a food web with some species on both sides": (
        ",b,c,x\na,1,0,1\nb,0,1,0\nc,0,0,1\n",
        "two-mode",
        "a~b (column); a~x; b (row)~c (column); c (row)~x",
    ),
    "who chose whom, without the empty rows": (",b,c,d\na,1,1,0\nb,0,1,0\nc,0,0,1\n", "no column of its own", ABC),
    "labels cut short above": (",An,Bo,Cy\nAnn,0,1,0\nBob,1,0,1\nCyd,0,1,0\n", "adjacency matrix", "Ann~Bob; Bob~Cyd"),
    "members and their clubs": ("Name,Klub\nAl,x\nBo,x\nCy,y\nDi,y\n", "table of nodes", "Al~x; Bo~x; Cy~y; Di~y"),
    "names that need quotes": ("Bird no.,Main Site\n1,x\n1,y\n2,x\n", "unclear", "1~x; 1~y; 2~x"),
}


@pytest.mark.parametrize(("text", "message", "expected"), ADVISED_ON.values(), ids=ADVISED_ON)
def test_printed_advice_leads_to_the_graph(read, text, message, expected):
    with pytest.raises(InputError, match=message) as caught:
        read(text)
    assert edges(expected) in [pairs(read(text, **options)) for options in advice_in(str(caught.value))]


@pytest.mark.slow
def test_made_up_tables_give_their_graph_or_advice_that_leads_to_it(tmp_path):
    outcomes = [(case, judge(case, tmp_path / "table.txt")) for case in cases(each=15)]
    # Three columns of small counts can be a weighted list to the letter. That reading comes with a note.
    failed = [
        case for case, got in outcomes if got not in (RIGHT, ADVISED) and (case.kind, got) != ("full counts", NOTED)
    ]
    assert failed == []
    assert Counter(got for _, got in outcomes)[RIGHT] > 0.8 * len(outcomes)


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("Name,Sex,Age\nAda,M,23\nBen,F,26\nCy,M,29\n", {}, "table of nodes.*--nodes"),
        ("Tier;Gruppe\n1;1\n2;1\n3;2\n4;2\n5;1\n6;2\n", {}, "table of nodes"),
        (all_pairs("from,to,status", lambda tied: "ami" if tied else "rien", "abcdef"), {}, "every pair.*'status'"),
        ("from,to,weight\na,b,2\nb,c,#DIV/0!\n", {"keep": "all"}, "line 3: '#DIV/0!'"),
        ("from,to,hours\na,b,2\nb,c,<1\nc,d,3\nd,a,4\n", {"threshold": 1}, "line 3: '<1'"),
        ("from,to,beta,n\na,b,.2,40\nb,c,.7,39\n", {"threshold": 0.5}, "--weight beta"),
        (COUNTS + "sage,1\n", {}, "line 6: this row of the matrix"),
        (COUNTS, {"layout": "two-mode", "source": 1}, "does not apply"),
        (COUNTS, {"layout": "matrix"}, "not square"),
        (COUNTS, {"layout": "tree"}, "adjacency-list"),
        ("a,b\nb,c\n", {"layout": "two-mode"}, "no two-mode matrix"),
    ],
)
def test_refusals(read, text, options, message):
    with pytest.raises(InputError, match=message):
        read(text, **options)


def weights(network):
    graph = network.graph
    return {f"{graph.labels[u]}~{graph.labels[v]}": w for u, v, w in zip(*graph.ties(), strict=True)}


@pytest.mark.parametrize(
    "text",
    [
        "var1,var2,n,r,p\na,b,40,2,.1\nb,c,40,1,.3\n",
        "from,to,year,Gewicht\na,b,2019,2\nb,c,2020,1\n",
        "t,i,j\n20,a,b\n40,b,a\n60,b,c\n",
        "a b 1385982020\nb a 1385982040\nb c 1385982060\n",
        "from,to,count,r\na,b,40,2\nb,c,40,1\n",
        "from,to,n\na,b,2\nb,c,1\n",
    ],
)
def test_the_weight_is_no_time_and_no_sample_size(read, text):
    assert weights(read(text, keep="all")) == {"a~b": 2, "b~c": 1}


def test_rows_are_the_first_side_and_counts_are_weights(read):
    for content in (COUNTS, workbook(web=[line.split(",") for line in COUNTS.split()])):
        network = read(content, keep="all")
        sides = dict(zip(network.graph.labels, network.graph.sides, strict=True))
        assert {label for label in sides if sides[label] == 0} == {"rose", "lily", "iris", "flax"}
        assert weights(network)["fly~lily"] == 7


@pytest.mark.parametrize("options", [{"keep": "sides"}, {"layout": "two-mode", "keep": "all"}])
@pytest.mark.parametrize("text", ["1 1 0\n0 0 1\n1 0 1\n", ",1,2,3\n1,1,1,0\n2,0,0,1\n3,1,0,1\n"])
def test_a_square_is_two_mode_when_asked(read, text, options):
    graph = read(text, **options).graph
    assert (graph.n_nodes, graph.n_edges, graph.sides.sum()) == (6, 5, 3)
    assert "--layout two-mode" in said(read(text))


def test_sides_that_are_numbered_alike_part_when_asked(read):
    text = "plant,visitor\n1,1\n1,2\n2,1\n"
    assert "--keep sides" in said(read(text))
    assert pairs(read(text, keep="sides")) == edges("L1~R1; L1~R2; L2~R1")


def test_a_one_mode_list_is_not_split_into_sides(read):
    with pytest.raises(InputError, match="both columns"):
        read("from,to\n1,2\n2,3\n1,3\n", keep="sides")


def test_a_group_before_the_ends_is_no_weight(read):
    text = "Rudel,wolf1,wolf2\n1,1,2\n1,2,3\n2,3,4\n2,4,5\n3,5,1\n"
    assert read(text, keep="all").graph.weights is None


def test_a_column_that_may_say_which_rows_are_ties_is_pointed_out(read):
    text = "from,to,seen\na,b,TRUE\nb,c,TRUE\nc,d,FALSE\n"
    assert "--weight seen --threshold 0" in said(read(text))
    assert pairs(read(text, weight="seen", threshold=0)) == edges("a~b; b~c")


def test_a_node_without_ties_in_a_list_of_all_pairs_keeps_its_side(read):
    text = "plant,bee,seen\n" + "".join(f"{u},{v},{int(v != 'z')}\n" for u, v in product("ab", "xyz"))
    assert read(text, keep="all").graph.sides.tolist() == [0, 0, 1, 1, 1]


@pytest.mark.parametrize(
    "case",
    [
        *("two-mode counts", "two-mode, ticked", "two-mode, totals", "two-mode, square", "groups by individuals"),
        *("a crossed diagonal", "partners in columns", "partners in a cell", "nominations from pandas"),
        *("all pairs, true and false", "all pairs, ticks", "all pairs, counts"),
    ],
)
def test_a_dataframe_is_scored_as_its_file_is(case):
    text, expected, _ = READABLE[case]
    for index in [None, 0] if not case.startswith(("all pairs", "groups")) else [None]:
        frame = pd.read_csv(io.StringIO(text.replace(";", ",")), index_col=index)
        assert {frozenset(map(str, pair)) for pair in pairs(load_network(frame))} == edges(expected)


def test_a_dataframe_of_nodes_is_named():
    frame = pd.DataFrame({"Name": ["Ada", "Ben", "Cy"], "Sex": list("FMM"), "Age": [3, 4, 5]})
    for form in (frame, frame.set_index("Name")):
        with pytest.raises(InputError, match="table of nodes"):
            load_network(form)


def test_arrays_are_scored():
    listed = np.array([[0, 1, 0.5], [1, 2, 2], [2, 3, 1], [3, 0, 1.5]])
    assert weights(load_network(listed, ReadOptions(keep="all"))) == {"0~1": 0.5, "0~3": 1.5, "1~2": 2, "2~3": 1}
    web = np.array([[1, 1, 0, 0, 1], [0, 1, 1, 0, 0]])
    assert pairs(load_network(web)) == {frozenset(pair) for pair in [(0, 2), (0, 3), (0, 6), (1, 3), (1, 4)]}
    assert load_network(np.eye(3), ReadOptions(layout="two-mode")).graph.n_edges == 3
