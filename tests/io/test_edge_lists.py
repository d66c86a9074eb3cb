import random

import pytest

from nullmodels.errors import InputError
from nullmodels.io.formats.text.integers import read_integer_pairs
from tests.io.shapes import edges, nodes, pairs, said

ABC = "a~b; b~c; a~c; c~d"
NUMBERS = "1~2; 2~3; 1~3; 3~4"

READABLE = {
    "spaces": ("a b\nb   c\n  a c\nc d", ABC),
    "SNAP": ("# Directed graph\n# Nodes: 4 Edges: 4\n# FromNodeId\tToNodeId\n1\t2\n2\t3\n1\t3\n3\t4\n", NUMBERS),
    "KONECT": ("% sym positive\n% 4 4 4\n1 2\t1\t99\n2 3\t1\t98\n1 3\t2\t97\n3 4\t1\t96\n", NUMBERS),
    "Network Repository": ("%comment\n1,2,0.5\n2,3,1\n1,3,2\n3,4,1\n", NUMBERS),
    "Gephi": ("Source,Target,Type,Id,Label,Weight\n1,2,U,0,,1\n2,3,U,1,,1\n1,3,U,2,,1\n3,4,U,3,,1\n", NUMBERS),
    "STRING": ("#node1\tnode2\tcombined_score\na\tb\t.9\nb\tc\t.8\na\tc\t.7\nc\td\t.6\n", ABC),
    "STRING links": ("protein1 protein2 combined_score\na b 900\nb c 800\na c 700\nc d 600\n", ABC),
    "R write.csv": ('"","V1","V2"\n"1",1,2\n"2",2,3\n"3",1,3\n"4",3,4\n', NUMBERS),
    "R write.csv2": ('"";"i";"j";"r"\n"1";1;2;0,5\n"2";2;3;0,5\n"5";1;3;1\n"9";3;4;2,5\n', NUMBERS),
    "R write.table": ('"who" "whom"\n"1" 1 2\n"2" 2 3\n"3" 1 3\n"4" 3 4\n', NUMBERS),
    "R write.table, no quotes": ("from\tto\n1\ta\tb\n2\tb\tc\n3\ta\tc\n4\tc\td\n", ABC),
    "R's table": (",Father,Son,Freq\n1,a,b,7\n2,b,c,2\n3,a,c,7\n4,c,d,1\n", ABC),
    "R escapes": ('"from" "to"\n"1" "a \\"x\\"" "b"\n"2" "b" "c"\n', 'a "x"~b; b~c'),
    "pandas index": (",x,y\n0,1,2\n1,2,3\n2,1,3\n3,3,4\n", NUMBERS),
    "pandas index, twice": (",Unnamed: 0,p,q\n0,0,a,b\n1,1,b,c\n2,2,a,c\n3,3,c,d\n", ABC),
    "pandas numbered columns": ("0,1\na,b\nb,c\na,c\nc,d\n", ABC),
    "pandas index and numbered columns": (",0,1\n0,1,2\n1,2,3\n2,1,3\n3,3,4\n", NUMBERS),
    "pandas index, no header": ("0,a,b\n1,b,c\n2,a,c\n3,c,d\n", ABC),
    "pandas numbered columns, other numbers": ("0,1\n7,8\n8,9\n", "7~8; 8~9"),
    "pandas numbered columns, nodes from 1": ("0,1,2\n1,2,2\n2,3,1\n1,3,2\n3,4,1\n", NUMBERS),
    "pandas numbered columns, fractions": ("0,1,2\n0,2,2.0\n2,1,0.5\n1,3,1.0\n3,0,1.0\n", "0~2; 1~2; 1~3; 0~3"),
    "pandas numbered columns, spaces": (" 0 1\n0 1 2\n1 2 3\n2 1 3\n3 3 4\n", NUMBERS),
    "pandas groupby": ("source,target,0\n1,2,1\n2,3,5\n1,3,1\n3,4,2\n", NUMBERS),
    "pandas stack": ("level_0,level_1,0\na,b,1\nb,c,5\na,c,1\nc,d,2\n", ABC),
    "pandas stack, as a series": (",,0\na,b,1\nb,c,5\na,c,1\nc,d,2\n", ABC),
    "pandas reset_index": ("index,0,1\n0,1,2\n1,2,3\n2,1,3\n3,3,4\n", NUMBERS),
    "an edge like pandas' header": ("0,1\n1,2\n2,0\n", "0~1; 1~2; 0~2"),
    "a weighted edge like pandas' header": ("0,1,2\n0,2,2\n1,2,1\n2,3,1\n", "0~1; 0~2; 1~2; 2~3"),
    "R write.table, commas in names": (
        '"from" "to"\n"1" "Wu, A" "Li, B"\n"2" "Li, B" "Ng, C"\n',
        "Wu, A~Li, B; Li, B~Ng, C",
    ),
    "Cytoscape": ("SUID,interaction,name\n7,pp,a (pp) b\n8,pd,b (pd) c\n9,pp,a (pp) c\n6,pp,c (pp) d\n", ABC),
    "Markdown": ("| from | to |\n|---:|:---|\n| a | b |\n| b | c |\n| a | c |\n| c | d |\n", ABC),
    "printed tuples": ("('a', 'b')\n('b', 'c')\n('a', 'c')\n('c', 'd')\n", ABC),
    "arrows": ("1 -> 2\n2 -> 3\n1 -> 3\n3 -> 4\n", NUMBERS),
    "source as provenance": ("TF,Target,Source\na,b,chip\nb,c,chip\na,c,text\nc,d,text\n", ABC),
    "ids of edges": ("id,who,whom\n17,1,2\n19,2,3\n25,1,3\n31,3,4\n", NUMBERS),
    "title with a year, no header": ("Voles,2020\n1,2\n2,3\n1,3\n3,4\n", NUMBERS),
    "two ratings after the ends": (
        "10 20 1 2\n11 21 2 3\n12 22 3 4\n13 23 4 1\n10 21 1 1\n",
        "10~20; 11~21; 12~22; 13~23; 10~21",
    ),
    "sizes above names": ("4 4\na b\nb c\na c\nc d\n", ABC),
    "pandas floats": ("source,target\n1,2.0\n2,3.0\n1,3.0\n3,4.0\n", NUMBERS),
    "networkx": ("a b {'weight': 1, 'kind': 'x, y'}\nb c {}\na c {'weight': 2}\nc d {}\n", ABC),
    "networkx, commas": ("a,b,{'weight': 1, 'n': 2}\nb,c,{}\na,c,{}\nc,d,{}\n", ABC),
    "European Excel": ("sep=;\r\nVon;Nach;Gewicht\r\na;b;0,5\r\n;;\r\nb;c;1,5\r\na;c;2,5\r\nc;d;1,0\r\n", ABC),
    "decimal commas and spaces": ("a b 0,5\nb c 1,5\na c 2,5\nc d 1,0\n", ABC),
    "decimal commas, no header": ("1;2;0,5\n2;3;1,5\n1;3;2,5\n3;4;1,0\n", NUMBERS),
    "columns in any order": ("WEIGHT,Target,year,SOURCE\n1,a,9,b\n1,b,9,c\n1,a,9,c\n1,c,9,d\n", ABC),
    "unknown names after a weight": ("sri,bird,mate\n.1,a,b\n.2,b,c\n.1,a,c\n.3,c,d\n", ABC),
    "a date first": ("date,who,whom\n2020-01-01,a,b\n2020-01-02,b,c\n2020-01-03,a,c\n2020-01-04,c,d\n", ABC),
    "title": ("Voles of Kielder\n\nfrom,to\na,b\nb,c\na,c\nc,d\n", ABC),
    "title with a comma": ("Voles,2020\nfrom,to\n1,2\n2,3\n1,3\n3,4\n", NUMBERS),
    "title and no header": ("a study of voles\na b\nb c\na c\nc d\n", ABC),
    "padded title": ("Voles,,\n,,\nwer,wen,oft\na,b,1\nb,c,1\na,c,2\nc,d,1\n", ABC),
    "margins": (",,\n,from,to,\n,a,b,\n,b,c,\n,a,c,\n,c,d,\n", ABC),
    "unknown header over numbers": ("wer wen\n1 2\n2 3\n1 3\n3 4\n", NUMBERS),
    "unknown header over names": ("wer,wen\nAnn,Bob\nBob,Cy\n", "Ann~Bob; Bob~Cy"),
    "short header": ("source target\na b 1\nb c 1\na c 1\nc d 2\n", ABC),
    "repeated header": ("from,to\na,b\nb,c\nfrom,to\na,c\nc,d\n", ABC),
    "nodes called node1": ("node1 node2\nnode3 node4\nnode4 node5\n", "node1~node2; node3~node4; node4~node5"),
    "a lone pair first": ("x y\na b\nb c\n", "x~y; a~b; b~c"),
    "padded and quoted": (' "a" , b \n b ,"c"\n" a ",c\n\'c\',d\n', ABC),
    "spaces in names": ("Ann Lee,Bob Ray\nBob Ray,Zoë\n", "Ann Lee~Bob Ray; Bob Ray~Zoë"),
    "spaces in names, tabs": ("Lee, Ann\tRay, Bob\nRay, Bob\tO'Neil, Cy\n", "Lee, Ann~Ray, Bob; Ray, Bob~O'Neil, Cy"),
    "commas in names": ("Lee, Ann;Ray, Bob\nRay, Bob;Fox, Cy\n", "Lee, Ann~Ray, Bob; Ray, Bob~Fox, Cy"),
    "aligned names": ("Ann Lee   Bob Ray\nBob Ray   Cy Fox\n", "Ann Lee~Bob Ray; Bob Ray~Cy Fox"),
    "bars in names": ("sp|1 sp|2\nsp|2 sp|3\n", "sp|1~sp|2; sp|2~sp|3"),
    "hash in names": ("C# F#\nF# a#b\n", "C#~F#; F#~a#b"),
    "hash first in names": ("#x,a\na,b\n#y,#x\nb,#y\n", "#x~a; a~b; #y~#x; b~#y"),
    "only hashtags": ("#x #y\n#y #z\n", "#x~#y; #y~#z"),
    "comments": ("#my edges\na b # first\n# more\nb c\n#a d\na c\nc d\n", ABC),
    "labels are text": ("007,7\n7,NA\nNA,null\n1e3,7\n", "007~7; 7~NA; NA~null; 1e3~7"),
    "a note over two lines": ('from,to,note\na,b,"one\ntwo"\nb,c,\na,c,\nc,d,\n', ABC),
    "spaces for a tab": ("a\tb\nb\tc\na c\nc\td\n", ABC),
    "node, kind, node": ("a binds b\nb binds c\na binds c\nc cuts d\n", ABC),
    "unseen differences": ("Zo\xeb,Ann Lee\nZoe\u0308,b\nb,Ann\xa0Lee\n", "Zoë~Ann Lee; Zoë~b; b~Ann Lee"),
    "UTF-8 with a stray byte": ("Zoë,Noël\nNoël,".encode() + b"Zo\xeb\n", "Zoë~Noël"),
    "a title as wide as the rows": ("My network\nV1 V2\nn0 n1\nn1 n2\n", "n0~n1; n1~n2"),
    "start and end as times": ("wer,wen,start,end\na,b,1,2\nb,c,2,3\na,c,3,4\nc,d,4,5\n", ABC),
    "nodes called as columns are": ("head tail\ntail leg\nleg head\n", "head~tail; tail~leg; leg~head"),
    "columns called as nodes are": ("a,d,often\na,b,1\nb,c,1\na,c,2\nc,d,1\n", ABC),
    "dotted ids": ("1.1 1.2\n1.2 2.1\n2.1 1.1\n", "1.1~1.2; 1.2~2.1; 2.1~1.1"),
    "two rows of two": ("0 1\n1 2\n", "0~1; 1~2"),
    "three rows of three": ("1 2 0.5\n2 3 0.5\n3 1 2\n", "1~2; 2~3; 1~3"),
    "three rows under a header": ("V1,V2,V3\n1,2,5\n2,3,5\n3,4,5\n", "1~2; 2~3; 3~4"),
    "a weighted ring": ("0 1 3\n1 2 1\n2 3 4\n3 4 2\n4 0 1\n", "0~1; 1~2; 2~3; 3~4; 4~0"),
    "a weighted star": ("0 1 3\n0 2 1\n0 3 4\n0 4 2\n", "0~1; 0~2; 0~3; 0~4"),
}


@pytest.mark.parametrize(("text", "expected"), READABLE.values(), ids=READABLE)
def test_ordinary_files_need_no_options(read, text, expected):
    network = read(text)
    assert pairs(network) == edges(expected)
    assert nodes(network) == set().union(*edges(expected))


REFUSED = {
    "empty": ("", "line 1: the file is empty"),
    "blank": (" \n\n", "empty"),
    "only a header": ("source,target\n", "no edges"),
    "only comments": ("# nothing\n", "no edges"),
    "one column": ("a\nb\nc\n", "one column"),
    "short row": ("a,b\nb,c\nc\nc,d\n", "line 3: this row has 1 cell"),
    "short first row": ("1\n1 2\n2 3\n", "line 1"),
    "long row": ("a b\nNew York b\nb c\n", "line 2: this row has 3 cells"),
    "empty end": ("a,b\nb,c\nc,\n", "line 3: one end"),
    "open quotation": ('a,b\n"b,c\nc,d\n', "line 2: a quotation"),
    "open braces": ("a b {'weight': 1}\nb c {'wei", "line 2"),
    "cut-off SNAP": ("# Nodes: 4 Edges: 9\n1 2\n2 3\n", "line 1: it declares 9 edges and lists 2"),
    "cut-off KONECT": ("% sym unweighted\n% 9 4 4\n1 2\n", "line 2: it declares 9"),
    "header or lone pair": ("Wer,Wen\nAnn,Bob\nBob,Cyd\nCyd,Dan\nDan,Eve\nEve,Ann\n", "--no-header"),
    "a number first": ("1 3 2\n2 5 3\n3 2 4\n4 4 5\n5 3 4\n6 5 2\n7 2 3\n", "--source"),
    "unquoted full names": ("Ann Lee Bob Ray\nBob Ray Cy Fox\nCy Fox Ann Lee\n", "quotes"),
    "a table of measurements": ("route,passengers\nA-B,7\nB-C,9\nA-C,3\n", "--source"),
    "a table of nodes": ("Id,Label\n1,Ann\n2,Bob\n", "table of nodes"),
    "either delimiter": ("a,b,x;y\nc,d,x;z\n", "--delimiter"),
    "a web page": ("<!DOCTYPE html>\n<html lang='en'>\n", "web page"),
    "an LFS pointer": ("version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 9\n", "LFS"),
    "DOT": ("graph G {\na -- b\n}\n", "DOT"),
    "DOT under a comment": ("/* Created by igraph */\ngraph {\n0 -- 1;\n}\n", "DOT"),
    "GDF": ("nodedef>name,label\na,A\nb,B\nedgedef>node1,node2\na,b\n", "GDF"),
    "multiline adjacency list": ("#x.py\n# GMT Mon Jan  1 00:00:00 2024\n# \na 1\nb {}\nb 0\n", "multiline"),
    "ends in two rows": ("0 1 2 2 3\n1 2 0 3 4\n", "2 rows of 5 numbers"),
    "source as provenance": ("drug,target,source\nd1,p1,x\nd1,p2,x\nd2,p1,y\nd3,p2,y\n", "--source"),
    "binary": (b"a b\n\x01\x02\x03\xff", "line 2: .*binary"),
    "a pickle": (b"\x80\x04\x95\x02\x00\x00K\x01.", "pickle"),
}


@pytest.mark.parametrize(("text", "message"), REFUSED.values(), ids=REFUSED)
def test_bad_and_ambiguous_files_are_named_with_the_cause(read, text, message):
    with pytest.raises(InputError, match=f"network.txt.*{message}"):
        read(text)


def test_options_settle_what_is_ambiguous(read):
    text = REFUSED["header or lone pair"][0]
    assert read(text, header=True).graph.n_edges == 5
    assert read(text, header=False).graph.n_edges == 6
    assert pairs(read(REFUSED["a number first"][0], source=2, target="3")) == edges("2~3; 3~5; 2~4; 4~5; 3~4; 2~5")
    assert pairs(read(REFUSED["either delimiter"][0], delimiter="comma")) == edges("a~b; c~d")
    assert pairs(read("p,q,r\na,b,c\nd,e,f\n", source="R", target="p")) == edges("a~c; d~f")
    assert pairs(read("# source target\na b\nb c\n", header=True)) == edges("a~b; b~c")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"source": "nope", "target": "to"}, "no column 'nope'.*'from', 'to'"),
        ({"source": 9, "target": 1}, "no column '9'"),
        ({"source": 1, "target": "from"}, "different columns"),
        ({"weight": "kind"}, "holds no numbers"),
        ({"threshold": 1}, "needs weights"),
        ({"sheet": 1}, "sheet .* does not apply"),
        ({"member": "x"}, "member .* does not apply"),
    ],
)
def test_options_that_cannot_apply_are_errors(read, options, message):
    with pytest.raises(InputError, match=message):
        read("from,to,kind\na,b,x\nb,c,y\n", **options)


def test_the_notes_count_what_was_dropped(read):
    network = read("from,to,weight,year\na,b,1,9\nb,a,2,9\nc,c,1,9\nb,d,1,9\n")
    assert network.notes == (
        "Read 4 nodes (1 isolated) and 2 edges from an edge list separated by commas, columns 'from' and 'to'.",
        "Dropped weights ('weight'), 1 self-loop and 1 repeated or reversed edge. "
        "The option keep (--keep weights) keeps the weights.",
        "Left out the column 'year'.",
    )


@pytest.mark.parametrize(
    ("case", "note"),
    [
        ("title", "Skipped line 1 as a title"),
        ("unknown header over names", "as a header"),
        ("hash first in names", "as data"),
        ("comments", "Skipped 3 comment lines"),
        ("labels are text", "'007' and '7'"),
        ("spaces for a tab", "line 3"),
        ("three rows of three", "--format matrix"),
        ("an edge like pandas' header", "--header makes it a header"),
        ("a weighted edge like pandas' header", "--header makes it a header"),
        ("pandas numbered columns, other numbers", "--no-header makes it an edge"),
        ("labels are text", "'NA' was taken as a node"),
        ("a weighted ring", "only counts the rows"),
    ],
)
def test_guesses_are_told(read, case, note):
    assert note in said(read(READABLE[case][0]))


def test_two_kinds_of_node_that_share_numbers_get_a_warning(read):
    assert "its own kind" in said(read("plant,visitor\n1,1\n1,2\n2,1\n"))
    assert "its own kind" not in said(read("from,to\n1,1\n1,2\n2,1\n"))


def test_the_two_sides_of_a_bipartite_konect_file_stay_apart(read):
    assert pairs(read("% bip unweighted\n% 3 2 2\n1 1\n1 2\n2 1\n")) == edges("L1~R1; L1~R2; L2~R1")


@pytest.mark.parametrize("size", ["5 3", "5 5 3"])
def test_a_size_line_is_no_edge_and_declares_nodes(read, size):
    network = read(f"{size}\n2 1\n3 1\n4 3\n", "repository.mtx")
    assert (pairs(network), nodes(network)) == (edges("1~2; 1~3; 3~4"), set("12345"))
    with pytest.raises(InputError, match="declares 30 edges"):
        read(f"{size}0\n2 1\n3 1\n4 3\n", "repository.mtx")


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp1251", "cp932"]
)
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(read, encoding, end):
    names = {"cp1251": ["Москва", "Новосибирск", "Екатеринбург"], "cp932": ["とうきょう", "おおさか", "ソウル市"]}
    a, b, c = names.get(encoding, ["Zoë", "Müller", "Çelik"])
    network = read(f"source,target{end}{a},{b}{end}{b},{c}{end}".encode(encoding))
    assert pairs(network) == edges(f"{a}~{b}; {b}~{c}")
    assert ("not UTF-8" in said(network)) == encoding.startswith("cp")


@pytest.mark.parametrize("name", ["network.lgl", "network.tgf"])
def test_formats_that_look_like_edge_lists_are_refused(read, name):
    with pytest.raises(InputError, match="--format edgelist"):
        read("# a\nb 1\nc 2\n", name)
    assert pairs(read("a b\nb c\n", name, format="edgelist")) == edges("a~b; b~c")


@pytest.mark.parametrize(("first", "n_edges", "note"), [(1000, 200, "as a header"), (1, 201, "as an edge")])
def test_the_header_of_pandas_is_judged_in_long_files_too(read, first, n_edges, note):
    text = "0,1\n" + "".join(f"{i},{i + 1}\n" for i in range(first, first + 200))
    network = read(text)
    assert (network.graph.n_edges, note in said(network)) == (n_edges, True)
    assert network.notes == read(text, delimiter="comma").notes


def test_the_option_encoding_decides(read):
    assert "Łódź" in nodes(read("from,to\nŁódź,b\n".encode("cp1250"), encoding="cp1250"))
    with pytest.raises(InputError, match="line 2: it is not valid utf-8"):
        read("from,to\nZoë,b\n".encode("cp1252"), encoding="utf-8")


@pytest.mark.parametrize("delimiter", " \t,;")
@pytest.mark.parametrize("largest", [50, 10**15])
def test_the_quick_reader_agrees_with_the_general_one(read, delimiter, largest):
    draw = random.Random(1).randrange
    text = "# Directed graph\n\n" + "".join(f"{draw(largest)}{delimiter}{draw(50)}\n" for _ in range(300))
    assert read_integer_pairs(text) is not None
    quick, general = read(text), read(text, header=False)
    assert (quick.graph.labels, pairs(quick), quick.notes) == (general.graph.labels, pairs(general), general.notes)
    assert {"007", "7"} <= nodes(read(f"{text}007{delimiter}7\n"))
    assert "9" * 25 in nodes(read(f"{text}{'9' * 25}{delimiter}7\n"))
    with pytest.raises(InputError, match="line 303"):
        read(text + "12")
