"""Lists of groups and their members, and tables that hold several networks."""

import io

import pandas as pd
import pytest

import nullmodels as nm
from nullmodels.errors import InputError
from nullmodels.io import ReadOptions
from nullmodels.loading import load_group, load_network
from tests.io.shapes import attribute, edges, nodes, pairs, said, second_side, ties

FLOCKS = ["abc", "ad", "b", "cde", "ab", "bcde", "e", "ace"]
WORDS = dict(zip("abcde", ["Ash", "Bay", "Cob", "Dot", "Elm"], strict=True))
TAGS = dict(zip("abcde", ["5114", "5101", "5122", "5108", "5120"], strict=True))


def listing(head, lead, names=WORDS, gap="", within=","):
    rows = [[names[bird] for bird in flock] + [gap] * (4 - len(flock)) * (gap is not None) for flock in FLOCKS]
    lines = [lead.format(i=i, day=1 + i // 3) + within.join(row) for i, row in enumerate(rows, 1)]
    return "\n".join(filter(None, [head, *lines])) + "\n"


def members(network):
    second, found = second_side(network), {}
    for pair in pairs(network):
        found.setdefault(*(pair - second), set()).update(map(str, pair & second))
    return sorted(map(sorted, found.values()))


def expected(names=WORDS):
    return sorted(sorted(names[bird] for bird in flock) for flock in FLOCKS)


@pytest.mark.parametrize("names", [WORDS, TAGS])
@pytest.mark.parametrize("gap", ["", "NA", "0", None])
@pytest.mark.parametrize(
    ("head", "lead"),
    [
        ("Bat1,Bat2,Bat3,Bat4", ""),
        ("start,end,observer,recorder,B1,B2,B3,B4", "9:0{i},9:3{i},K{day},K{i},"),
        ("obs,ind_a,ind_b,ind_c,ind_d", "{i},"),
        ("Date,Location,Bird1,Bird2,Bird3,Bird4", "2023-03-0{day},pond,"),
    ],
)
def test_every_member_of_every_group_counts(read, head, lead, gap, names):
    text = listing(head, lead, names, gap)
    for network in (read(text, keep="all"), load_network(pd.read_csv(io.StringIO(text)), ReadOptions(keep="all"))):
        assert members(network) == expected(names)
        assert network.graph.weights is None


@pytest.mark.parametrize("within", [";", " ", " + "])
def test_members_in_one_cell(read, within):
    assert members(read(listing("day,members", "{day},", gap=None, within=within), keep="all")) == expected()


@pytest.mark.parametrize(
    "text",
    [
        listing("", "", gap=None),
        listing("", "g{i},", gap=None),
        listing("", "2023-03-0{day},pond,"),
        listing("date,members", "2023-03-0{day},", gap=None),
        listing("day,focal,near,far,other", "{day},"),
    ],
)
def test_the_option_layout_reads_what_no_header_shows(read, text):
    assert members(read(text, layout="groups", keep="all")) == expected()


def test_lists_in_cells_and_a_second_run_of_columns(read):
    frame = pd.DataFrame({"members": [[WORDS[bird] for bird in flock] for flock in FLOCKS], "day": range(8)})
    sexes = listing("male1,male2,female1,female2", "")
    for network in (load_network(frame, ReadOptions(keep="all")), read(sexes, keep="all", layout="groups")):
        assert members(network) == expected()


def test_few_groups_and_columns_in_another_order(read):
    assert members(read("site,bird1,bird2,bird3\npond,Elm,Gus,Kit\nbarn,Gus,Jet,\n", keep="all"))[1] == ["Gus", "Jet"]
    turned = "\n".join(",".join(line.split(",")[::-1]) for line in listing("B1,B2,B3,B4", "", TAGS).splitlines())
    assert members(read(turned, keep="all")) == expected(TAGS)


def test_the_day_and_the_site_describe_the_groups(read):
    network = read(listing("flock,day,site,B1,B2,B3,B4", "{i},{day},pond,"), keep="all")
    days = attribute(network, "day")
    assert (days["flock 1"], days["flock 8"], days["Ash"], attribute(network, "site")["flock 2"]) == (
        1,
        3,
        None,
        "pond",
    )


def test_no_test_is_advised_of_what_only_the_groups_have():
    frame = pd.read_csv(io.StringIO(listing("day,B1,B2,B3,B4", "{day},")))
    assert "assortativity" not in str(nm.explain(frame, n=9, seed=1, n_jobs=1))


def test_a_group_of_nobody_stays_and_a_member_twice_is_one_tie(read):
    network = read(listing("obs,B1,B2,B3,B4", "{i},") + "9,,,,\n10,Ash,Ash,,\n", keep="all")
    assert {"obs 9", "obs 10"} <= nodes(network) and "1 repeated" in said(network)


def test_counts_nominations_and_full_names_are_no_members(read):
    clubs = "club,members\nChess,Ann Lee\nChess,Bo Wu\nChoir,Ann Lee\nChoir,Cy Lee\nGolf,Bo Wu\nGolf,Cy Lee\n"
    assert "Ann Lee" in nodes(read(clubs))
    follows = (
        "focal,near1,near2,near3\nAda,Ben,Cy,\nAda,Dee,Eli,Fay\nAda,Ben,Gus,\nJo,Cy,Dee,\nJo,Eli,Gus,Ada\nJo,Fay,Ben,\n"
    )
    assert read(follows).graph.n_edges == 13
    assert "two-mode matrix" in said(read("site,sp1,sp2,sp3,sp4\nA,3,0,1,0\nB,0,7,0,2\nC,1,1,0,0\nD,0,0,2,5\n"))
    assert "adjacency list" in said(read("who,pal1,pal2,pal3\na,b,c,d\nb,a,c,\nc,d,,\nd,a,b,\ne,a,,\n"))


WEBS = (
    "higher,lower,webID,freq\nb1,p1,N,3\nb1,p2,N,1\nb2,p1,N,2\nb2,p2,N,5\nb3,p3,S,4\nb3,p4,S,2\nb4,p3,S,1\nb3,p3,S,1\n"
)


def parts(tmp_path, text, **options):
    (tmp_path / "webs.csv").write_text(text)
    return {each.name: each for each in load_group(tmp_path / "webs.csv", ReadOptions(**options))}


def test_split_makes_a_network_of_each_value(tmp_path):
    found = parts(tmp_path, WEBS, split="webID", keep="all")
    assert list(found) == ["webs:N", "webs:S"] and {each.group for each in found.values()} == {"webs"}
    assert ties(found["webs:S"]) == {("b3", "p3"): 5, ("b3", "p4"): 2, ("b4", "p3"): 1}
    assert second_side(found["webs:S"]) == {"p3", "p4"}  # though that part is a tree
    assert nm.describe(pd.read_csv(io.StringIO(WEBS)), split="webID")["edges"].to_dict() == {"N": 4, "S": 3}
    assert set(nm.read_network(tmp_path / "webs.csv", split=3, member="S")) == {"b3", "b4", "p3", "p4"}


def test_a_table_of_several_networks_gets_a_hint(read):
    assert "seems to hold separate networks" in said(read(WEBS)) and "--split webID" in said(read(WEBS))
    shared = said(read(WEBS.replace("b3", "b1")))
    assert "--split webID" in shared and "separate networks" not in shared
    assert "--split" not in said(read(WEBS.replace("b3", "b1").replace("webID", "behaviour")))


def test_each_layout_can_be_split(tmp_path):
    wide = parts(
        tmp_path, "site,plant,bee,fly,ant\n1,rose,3,0,1\n1,lily,0,2,0\n2,rose,0,1,0\n2,iris,1,0,0\n", split="site"
    )
    assert pairs(wide["webs:2"]) == edges("rose~fly; iris~bee")
    flocks = parts(tmp_path, listing("day,B1,B2,B3,B4", "{day},"), split="day", keep="sides")
    assert members(flocks["webs:1"]) == [["Ash", "Bay", "Cob"], ["Ash", "Dot"]]
    asked = parts(
        tmp_path, "class,id,friend1,friend2\n1,a,b,c\n1,b,a,\n1,c,,\n2,x,y,\n2,y,x,z\n2,z,,\n2,w,,\n", split="class"
    )
    assert (pairs(asked["webs:2"]), nodes(asked["webs:2"])) == (edges("x~y; y~z"), set("wxyz"))


def test_ids_may_start_again_in_each_network(tmp_path):
    head, *rows = listing("site,obs,B1,B2,B3,B4", "N,{i},").splitlines()
    text = "\n".join([head, *rows, *(row.replace("N,", "S,") for row in rows)])
    assert [members(each) for each in parts(tmp_path, text, split="site", keep="sides").values()] == [expected()] * 2
    rows = [f"{name},{i},{i % 9 + 1},{(i + 2) % 9 + 1},{(i + 3) % 9 + 1}" for name in "ABC" for i in range(1, 10)]
    found = parts(tmp_path, "\n".join(["class,id,friend1,friend2,friend3", *rows]), split="class")
    assert [each.graph.n_edges for each in found.values()] == [27] * 3


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"split": "web"}, "no column 'web'"),
        ({"split": "webID"}, "takes 2 networks.*member"),
        ({"split": "webID", "member": "E"}, "no network 'E'"),
        ({"split": "lower", "source": "higher", "target": "lower"}, "different columns"),
    ],
)
def test_a_split_that_cannot_be_made(read, options, message):
    with pytest.raises(InputError, match=message):
        read(WEBS, **options)
