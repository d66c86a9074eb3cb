"""A guess never destroys data: which rows count, which column weighs, and what is told."""

import csv
import random
import shlex
from collections import Counter
from itertools import combinations, permutations
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest

import nullmodels as nm
from nullmodels.errors import InputError
from nullmodels.io import ReadOptions
from nullmodels.loading import load_network
from nullmodels.messages import Message
from real_data import SHARED
from tests.io.shapes import edges, nodes, pairs, said, second_side, ties

NAMES = ["Ash", "Bay", "Cob", "Dot", "Elm", "Fig", "Gus"]
PAIRS = list(combinations(NAMES, 2))
EVENTS = random.Random(1).choices(list(permutations(NAMES, 2)), k=120)
COUNTS = dict(Counter(tuple(sorted(event)) for event in EVENTS))
SOME = PAIRS[::2]


def table(head, rows):
    return "\n".join([head, *(",".join(map(str, row)) for row in rows)]) + "\n"


def doubts(network):
    return [Message.of(note).code for note in network.notes if Message.of(note).is_warning]


@pytest.mark.parametrize("ends", ["winner,loser", "from,to"])
@pytest.mark.parametrize("name", ["Draw", "mask", "adjacent", "tie", "seen"])
@pytest.mark.parametrize("marks", [("0", "1"), ("FALSE", "TRUE"), ("", "x")])
def test_a_flag_deletes_no_row_of_a_log(read, ends, name, marks):
    text = table(f"{ends},{name}", [(*event, marks[i % 9 == 0]) for i, event in enumerate(EVENTS)])
    assert ties(read(text, keep="weights")) == COUNTS
    assert pairs(read(text)) == pairs(read(text, keep="all")) == set(map(frozenset, EVENTS))


@pytest.mark.parametrize(("head", "rounds"), [("winner,loser,tie", 1), ("home,away,overtime", 2), ("from,to,mask", 3)])
def test_a_tournament_of_all_against_all_is_no_matrix_written_out(read, head, rounds):
    text = table(head, [(*pair, int(i % 5 == 0)) for i, pair in enumerate(PAIRS * rounds)])
    assert read(text).graph.n_edges == len(PAIRS)


@pytest.mark.parametrize("name", ["tie", "advice", "count"])
def test_all_pairs_in_each_year_are_a_matrix_written_out(read, name):
    rows = [
        (year, u, v, int((u, v) in SOME)) for year, n in ((2019, 5), (2020, 7)) for u, v in combinations(NAMES[:n], 2)
    ]
    assert pairs(read(table(f"year,from,to,{name}", rows))) == set(map(frozenset, SOME))


@pytest.mark.parametrize("name", ["adjacent", "link", "kin"])
def test_a_flag_does_not_override_the_weight(read, name):
    text = table(f"from,to,weight,{name}", [(*pair, 2 + i % 3, i % 2) for i, pair in enumerate(SOME)])
    assert ties(read(text, keep="all")) == {pair: 2 + i % 3 for i, pair in enumerate(SOME)}


def test_among_all_pairs_a_tie_column_chooses_the_rows_and_the_weight_stays(read):
    text = table("from,to,weight,edge", [(*pair, 2 + i % 3, int(pair in SOME)) for i, pair in enumerate(PAIRS)])
    assert ties(read(text, keep="all")) == {pair: 2 + i % 3 for i, pair in enumerate(PAIRS) if pair in SOME}


@pytest.mark.parametrize("head", ["winner,loser,count,kin", "winner,loser,won,draw", "id1,id2,tie,home"])
def test_a_dominance_matrix_written_out_is_no_log_of_contests(read, head):
    rows = [(*pair, int(pair in SOME), i % 2) for i, pair in enumerate(permutations(NAMES, 2))]
    assert set(ties(read(table(head, rows), keep="directions"))) == set(SOME)


def test_a_dense_list_with_several_numbers_is_read(read):
    rows = [(u, v, 1 + (u * v) % 5, 2000 + (u + 3 * v) % 20) for u, v in list(combinations(range(14), 2))[5:]]
    assert read("\n".join(" ".join(map(str, row)) for row in rows)).graph.n_edges == 86


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("event", range(1, 121)),
        ("Zeile", range(501, 621)),
        ("n", random.Random(1).sample(range(1, 121), 120)),
        ("frame", [i * i + 7 * i for i in range(120)]),
        ("Runde", [1 + i // 4 for i in range(120)]),
        ("within_day", [1 + i % 12 for i in range(120)]),
        ("intensity", [i % 3 for i in range(120)]),
        ("temperature", [10.5 + i % 7 for i in range(120)]),
    ],
)
def test_a_counter_or_a_circumstance_weighs_nothing_unless_it_is_named(read, name, values):
    text = table(f"id1,id2,{name}", [(*event, value) for event, value in zip(EVENTS, values, strict=True)])
    assert ties(read(text, keep="weights")) == COUNTS
    assert read(text, keep="weights", weight=name, repeats="sum").graph.tie_weights.sum() == sum(values)


def test_counts_are_weights_under_a_counters_name_and_when_sorted(read):
    assert read(
        table("from,to,obs", [(*pair, 1 + i % 4) for i, pair in enumerate(SOME)]), keep="all"
    ).graph.weights.any()
    text = table("pre,post,synapses", [(*event, 1 + (i // 40) ** 2) for i, event in enumerate(EVENTS)])
    assert read(text, keep="all").graph.tie_weights.sum() == 320


def test_zeros_of_a_weight_that_was_guessed_are_a_warning(read):
    text = table("id1,id2,duration", [(*event, i * 3 % 4) for i, event in enumerate(EVENTS)])
    assert doubts(network := read(text, keep="all")) == ["rows left out"] and network.graph.tie_weights.sum() == 180
    assert not doubts(read(text, keep="all", weight="duration")) and not doubts(read(text))


def test_the_only_measurement_is_the_weight(read):
    text = table("id1,id2,Dauer", [(*event, 1 + i * 7 % 11) for i, event in enumerate(EVENTS)])
    assert read(text, keep="all").graph.tie_weights.sum() == sum(1 + i * 7 % 11 for i in range(120))


@pytest.mark.parametrize("name", ["distance_m", "Entfernung", "geo_dist", "metres"])
def test_a_distance_is_pointed_out(read, name):
    assert "--weight-type distances" in said(read(f"from,to,{name}\na,b,30\nb,c,12\n", keep="all"))


@pytest.mark.parametrize("signs", [("+", "-"), (1, -1), ("activation", "inhibition"), ("pos", "neg"), (0.4, -0.3)])
def test_signs_in_another_column_are_a_warning(read, signs):
    rows = [(*pair, 1 + i % 4, signs[i < 3]) for i, pair in enumerate(SOME)]
    graph = nx.Graph((u, v, {"weight": weight, "effect": sign}) for u, v, weight, sign in rows)
    for network in (read(table("from,to,weight,effect", rows)), load_network(graph)):
        assert doubts(network) == ["negative ties"] and "3 of 11 ties" in said(network)


@pytest.mark.parametrize(("name", "values"), [("lon", (3.5, -1.2)), ("remark", ("ok", "-")), ("age_gap", (4, -99))])
def test_a_place_a_gap_and_a_code_are_no_signs(read, name, values):
    assert not doubts(read(table(f"from,to,weight,{name}", [(*pair, 2, values[i < 3]) for i, pair in enumerate(SOME)])))


def test_a_guess_that_leaves_out_over_a_tenth_of_the_rows_is_a_warning_in_the_result(tmp_path):
    path = tmp_path / "likes.csv"
    for zeros, warned in (2, False), (3, True):
        path.write_text(table("from,to,likes", [(*pair, int(i >= zeros)) for i, pair in enumerate(PAIRS)]))
        assert doubts(load_network(path)) == ["rows left out"] * warned
    for given in (path, nm.read_network(path)):
        result = nm.compare(given, "degree", metrics=["diameter"], n=9, seed=1, n_jobs=1)
        assert [each.code for each in result._results.networks[0].warnings] == ["rows left out"]
        assert sum("left out 3 of the table's 21 rows" in note for note in result.notes) == 1
    assert not doubts(load_network(path, ReadOptions(weight="likes")))


@pytest.mark.parametrize(
    "text",
    [
        table("from,to,likes", [(*pair, "#DIV/0!" if i == 4 else i % 2) for i, pair in enumerate(PAIRS)]),
        table("from,to,seen", [(*pair, "#DIV/0!" if i == 4 else bool(i % 2)) for i, pair in enumerate(PAIRS)]),
        table("from,to,sri", [(*pair, "#DIV/0!" if i == 4 else i % 3 / 4) for i, pair in enumerate(PAIRS)]),
        table("from,to", [("#DIV/0!", "Bay") if i == 4 else pair for i, pair in enumerate(SOME)]),
        table(",u,v,w,x", [(name, 1, 0, "#DIV/0!" if i > 3 else 2, i % 2) for i, name in enumerate(NAMES)]),
    ],
)
def test_a_spreadsheets_error_is_no_zero_and_no_name(read, text):
    with pytest.raises(InputError, match="line 6: '#DIV/0!'"):
        read(text)


@pytest.mark.parametrize("stray", ["#DIV/0!", "about 3"])
def test_a_stray_word_in_the_first_row_makes_no_header_of_it(read, stray):
    with pytest.raises(InputError, match=f"line 2: '{stray}'"):
        read(table("higher,lower,freq", [(*pair, i or stray) for i, pair in enumerate(SOME)]), keep="all")


def square(graph, changes=()):
    frame = nx.to_pandas_adjacency(graph, dtype=int).astype(object)
    for (row, column), value in dict(changes).items():
        frame.loc[row, column] = value
    return frame.to_csv()


def test_one_cell_does_not_silently_make_a_matrix_directed(read):
    graph = nx.florentine_families_graph()
    for changes in [{("Medici", "Albizzi"): "NA"}, {("Albizzi", "Medici"): "#N/A"}, {(n, n): "#DIV/0!" for n in graph}]:
        network = read(square(graph, changes), keep="all")
        assert not network.graph.directed and pairs(network) == set(map(frozenset, graph.edges))
    network = read(square(graph, {("Medici", "Albizzi"): ""}), keep="all")
    assert doubts(network) == ["nearly symmetric"] and "'Medici' and 'Albizzi'" in said(network)


@pytest.mark.parametrize(("name", "arc", "edge"), [("Type", "Directed", "Undirected"), ("directed", "TRUE", "FALSE")])
def test_a_column_that_declares_directions(read, name, arc, edge):
    text = f"Source,Target,{name}\na,b,{arc}\nb,c,{arc}\nc,a,{{}}\n"
    assert set(ties(read(text.format(arc), keep="all"))) == {("a", "b"), ("b", "c"), ("c", "a")}
    assert set(ties(read(text.format(edge), keep="all"))) == {("a", "b"), ("b", "c"), ("c", "a"), ("a", "c")}
    assert not read(text.replace(arc, edge).format(edge), keep="all").graph.directed


@pytest.mark.parametrize(("head", "told"), [("winner,loser", True), ("pre,post", True), ("source,target", False)])
def test_names_that_imply_directions_get_a_note(read, head, told):
    network = read(table(head, SOME), keep="all")
    assert not network.graph.directed and ("--keep directions" in said(network)) == told


@pytest.mark.parametrize(("prey", "predator"), [("prey", "predator"), ("resource_id", "consumer_id")])
def test_arcs_run_from_the_prey_unless_the_options_say_otherwise(read, prey, predator):
    for text in (table(f"{prey},{predator}", SOME), table(f"{predator},{prey}", [pair[::-1] for pair in SOME])):
        network = read(text, keep="directions")
        assert set(ties(network)) == set(SOME) and f"from '{prey}' to '{predator}'" in said(network)
        assert set(ties(read(text, keep="directions", source=predator, target=prey))) == {p[::-1] for p in SOME}


def test_several_names_in_one_cell(read):
    text = 'actor,recipient,minutes\n1,2,5\n2,"3, 4",7\n3,4,1\n4,"1, 2",2\n4,3,4\n2,1,3\n'
    assert ties(read(text, keep=["weights", "directions"]))["2", "4"] == 7
    assert nodes(read(text)) == nodes(read("1\t2\n2\t3, 4\n3\t4\n4\t1, 2\n")) == set("1234")
    assert "3+4" in nodes(read(text.replace(", ", "+")))
    assert "3, 4" in nodes(read(text, layout="edge-list"))


def test_thousands_and_footnotes_in_a_matrix(read):
    text = 'Born (1),n (2),E (3),S (4),Total (5)\nN,"1,312,952","6,229",0,9\nE,"5,683",8,524,9\nS,7,0,"2,764",9\n'
    assert ties(read(text, keep="all")) == {("N", "E"): 6229, ("E", "N"): 5683, ("E", "S"): 524, ("S", "N"): 7}


def test_one_row_of_a_matrix_is_too_few(read):
    with pytest.raises(InputError, match="one row is too few"):
        read(",v,w,x,y,z\na,1,1,0,1,0\n")


def test_sides_that_are_asked_for_are_found(read):
    matings = "a~x; a~y; b~x; b~y; b~z; c~z; c~y"
    graph = nx.empty_graph("abcxyz", nx.DiGraph)
    graph.add_edges_from(sorted(pair) for pair in edges(matings))
    mixed = table("from,to", [pair[:: (-1) ** i] for i, pair in enumerate(graph.edges)])
    for text in (square(graph), square(graph.to_undirected()), mixed):
        network = read(text, keep="sides")
        assert (pairs(network), second_side(network)) == (edges(matings), set("xyz"))
    assert doubts(read(f"{mixed}m,n\n", keep="sides")) == ["sides guessed"]
    assert pairs(read("board_id,director_id\n1,3\n1,40\n3,40\n", keep="sides")) == edges("L1~R3; L1~R40; L3~R40")


def test_categories_that_differ_in_case_are_pointed_out():
    people = pd.DataFrame({"id": list("abc"), "sex": ["F", "f", "M"]})
    assert "'sex' has both 'F' and 'f'" in said(load_network([("a", "b"), ("b", "c")], ReadOptions(nodes=people)))


# The nodes and ties of each small input from the field, or a word of its message; and a word of its notes.
FIELD = {
    **{"contests_draw.csv": (7, 21), "flag_beside_weight.csv": (16, 36), "dense_list_refused.txt": (14, 82)},
    **{"xlsx_error_cell.xlsx": "B3", "event_counter.csv": (12, 37, "number of its rows"), "league.zip": (12, 20)},
    **{"distance.csv": (16, 26, "weight_type"), "signs_in_label.csv": (16, 41, "14 of 41"), "dag.dl": (30, 93, "arcs")},
    **{"asso_diss_adja.csv": (16, 41, "14 of 41"), "gephi_directed.csv": (14, 31), "one_row.csv": "too few"},
    **{"cytoscape_directed.json": (30, 120), "square_two_mode.dl": (24, 39), "flocks_timed.csv": (63, 95)},
    **{"winner_loser.csv": (12, 41, "--keep directions"), "linelist.csv": (25, 24, "--keep directions")},
    **{"prey_predator.csv": (12, 15, "from 'prey'"), "flocks_by_place.csv": (46, 95), "group_members.csv": (46, 95)},
    **{"multi_recipient.csv": (8, 21), "case_net.csv": (24, 70, "'F' and 'f'"), "census_thousands.csv": (8, 56)},
    **{"boards.csv": (43, 70), "mating_square.csv": (14, 18, "7 and 7"), "mating_symmetric.csv": (14, 18, "7 and 7")},
    **{"several_webs.csv": (32, 39, "--split webID"), "two_mode_over_limit.dl": "limit"},
}


@pytest.mark.parametrize(("file", "expected"), FIELD.items(), ids=FIELD)
def test_cases_from_the_field(data, monkeypatch, file, expected):
    beside = (each.parent / "cases" / "field" for each in (data.root, SHARED))
    if not (folder := next(filter(Path.is_dir, beside), None)):
        pytest.skip("these made-up cases are not published, so `make data` cannot get them")
    monkeypatch.chdir(folder)
    rows = csv.DictReader((folder / "cases.csv").read_text().splitlines())
    flags = shlex.split(next(row["options"] for row in rows if row["file"] == file))
    options = ReadOptions(**{flag[2:]: value for flag, value in zip(flags[::2], flags[1::2], strict=True)})
    if isinstance(expected, str):
        with pytest.raises(InputError, match=expected):
            load_network(file, options)
    else:
        network = load_network(file, options)
        assert (network.graph.n_nodes, network.graph.n_ties) == expected[:2]
        assert all(word in said(network) for word in expected[2:])
