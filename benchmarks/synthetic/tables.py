"""Made-up tables in many layouts, each with the graph that it is known to hold."""

from __future__ import annotations

import itertools
import math
import random
import re
import shlex
from collections.abc import Callable
from typing import NamedTuple

Rows = list[list[object]]
Shape = tuple[frozenset[str], frozenset[frozenset[str]]]
"""A graph's nodes and edges."""


class Case(NamedTuple):
    """A made-up table, with the options to read it with and the graph that should result."""

    kind: str
    text: str
    truth: Shape | None
    """The graph that the table holds, or None if it holds no network."""
    options: dict[str, object]


_ENDS = [
    *("source target", "from to", "ego alter", "node1 node2", "ID_A ID_B", "monkey1 monkey2", "bird_from bird_to"),
    *("wer wen", "qui avec", "quien con", "V1 V2", "i j", "Tier1 Tier2", "giver taker"),
]
_SYLLABLES = [consonant + vowel for consonant in "bdfgklmprstvz" for vowel in "aeiou"]


class _Maker:
    """The random choices that go into one table. Each function in `KINDS` uses them to make one layout."""

    def __init__(self, seed: str) -> None:
        self.draw = random.Random(seed)
        self.pick, self.chance = self.draw.choice, lambda share: self.draw.random() < share
        self.headed = self.chance(0.7)
        self.options: dict[str, object] = {}

    def names(self, n: int, styles: str = "zero one far coded words") -> list[str]:
        style = self.pick(styles.split())
        if style == "words":
            return [f"{a}{b}n".title() for a, b in self.draw.sample(list(itertools.product(_SYLLABLES, repeat=2)), n)]
        if style == "far":
            return list(map(str, sorted(self.draw.sample(range(1000, 1000 + 5 * n), n))))
        prefix = self.pick(_SYLLABLES) + self.pick("ABCDEFGH") if style == "coded" else ""
        return [f"{prefix}{i + (style != 'zero')}" for i in range(n)]

    def graph(self, sizes: tuple[int, ...] = (6, 8, 10, 15, 30, 80)) -> tuple[list[str], list[tuple[str, str]]]:
        nodes = self.names(n := self.pick(sizes))
        pairs = list(itertools.combinations(nodes, 2))
        count = min(int(0.6 * len(pairs)), int(n * self.pick([1, 1.5, 2, 4])))
        edges = [pairs[i] for i in sorted(self.draw.sample(range(len(pairs)), count))]
        if self.chance(0.5):
            edges = [edge[:: self.pick([1, -1])] for edge in self.draw.sample(edges, count)]
        return nodes, edges

    def head(self, rows: Rows, *parts: str) -> Rows:
        return [" ".join(parts).split(), *rows] if self.headed else rows

    def column(self, count: int) -> tuple[str, list[object]]:
        draw = self.draw
        name, value = self.pick(
            [
                ("weight Gewicht n duration", lambda: draw.randint(1, 5)),
                ("count minutes Anzahl", lambda: 1 + int(draw.expovariate(0.1))),
                ("weight sri poids index_of", lambda: round(draw.uniform(0.01, 1), 3)),
                ("type behaviour Art", lambda: draw.choice(["groom", "fight", "play"])),
                ("year Jahr", lambda: draw.randint(2015, 2020)),
                ("date Tag", lambda: f"2020-01-{draw.randint(10, 28)}"),
                ("time stamp", lambda: draw.randint(1_500_000_000, 1_600_000_000)),
            ]
        )
        return self.pick(name.split()), [value() for _ in range(count)]

    def counts(self, height: int, width: int) -> list[list[int]]:
        binary, fill = self.chance(0.5), self.pick([0.2, 0.35, 0.5, 0.7])
        rates = [self.draw.lognormvariate(1, 0.7) for _ in range(width)]
        return [
            [(1 if binary else 1 + int(self.draw.expovariate(1 / rate))) if self.chance(fill) else 0 for rate in rates]
            for _ in range(height)
        ]


def _shape(edges: list[tuple[str, str]], nodes: list[str] | None = None) -> Shape:
    named = frozenset([*(nodes or []), *itertools.chain.from_iterable(edges)])
    return named, frozenset(frozenset(edge) for edge in edges if edge[0] != edge[1])


def _with_columns(make: _Maker, edges: list[tuple[str, str]], ends: str) -> tuple[Rows, Shape]:
    columns = dict(make.column(len(edges)) for _ in range(make.pick([0, 1, 1, 1, 2, 3])))
    rows = [[*edge, *(column[i] for column in columns.values())] for i, edge in enumerate(edges)]
    return make.head(rows, ends, *columns), _shape(edges)


def edge_list(make: _Maker) -> tuple[Rows, Shape]:
    return _with_columns(make, make.graph()[1], make.pick(_ENDS))


def untidy_list(make: _Maker) -> tuple[Rows, Shape]:
    """Make an edge list with repeated edges, edges in both directions or self-loops."""
    nodes, edges = make.graph()
    drawn = [(make.pick(nodes), make.pick(nodes)) for _ in range(2 * len(edges))]
    edges = make.pick([drawn, edges + [edge[::-1] for edge in edges], make.draw.choices(edges, k=3 * len(edges))])
    return _with_columns(make, edges, make.pick(_ENDS))


def tree(make: _Maker) -> tuple[Rows, Shape]:
    nodes = make.names(make.pick([6, 12, 40]))
    edges = [(node, make.pick(nodes[:i])) for i, node in enumerate(nodes) if i]
    return _with_columns(make, edges, make.pick([*_ENDS, "child parent", "id parent"]))


def regular_graph(make: _Maker) -> tuple[Rows, Shape]:
    """Make the edge list of a path, ring, star or the like, whose columns have patterns that chance would not give."""
    nodes = make.names(n := make.pick([4, 5, 7, 12, 30]))
    shapes = [
        [(i, i + 1) for i in range(n - 1)],
        [(i, (i + 1) % n) for i in range(n)],
        [(i, (i + step) % n) for i in range(n) for step in (1, 2)],
        [(0, i) for i in range(1, n)],
        [(i, 0) for i in range(1, n)],
        [((i - 1) // 2, i) for i in range(1, n)],
        list(itertools.combinations(range(4), 2)),
    ]
    return _with_columns(make, [(nodes[i], nodes[j]) for i, j in make.pick(shapes)], make.pick(_ENDS))


def two_mode_list(make: _Maker) -> tuple[Rows, Shape]:
    first, second = make.names(make.pick([3, 6, 20]), "coded words"), make.names(make.pick([5, 12, 40]), "coded words")
    pairs = list(itertools.product(first, [name + "x" for name in second]))
    edges = [pairs[i] for i in sorted(make.draw.sample(range(len(pairs)), max(8, len(pairs) // 4)))]
    return _with_columns(make, edges, make.pick(["plant pollinator", "Pflanze Biene", "actor film", "group bird"]))


def led_list(make: _Maker) -> tuple[Rows, Shape]:
    """Make an edge list whose first column is a group, a row number or a session, and not a node."""
    nodes, edges = make.graph((10, 15, 30, 80))
    edges.sort(key=lambda edge: nodes.index(edge[0]))
    name, lead = make.pick(
        [
            ("troop Gruppe clan", lambda i: 1 + 3 * nodes.index(edges[i][0]) // len(nodes)),
            ("site Ort", lambda i: ["north", "south", "east"][3 * i // len(edges)]),
            ("id Nr obs record", lambda i: i + 1),
            ("session scan Runde", lambda i: 1 + i // 4),
        ]
    )
    rows, truth = _with_columns(make, edges, make.pick(_ENDS))
    leads = [make.pick(name.split())] * make.headed + [lead(i) for i in range(len(edges))]
    return [[first, *row] for first, row in zip(leads, rows, strict=True)], truth


def contacts(make: _Maker) -> tuple[Rows, Shape]:
    nodes, edges = make.graph((8, 15, 40))
    events, time, step = (
        make.draw.choices(edges, k=4 * len(edges)),
        make.pick([0, 140, 1_385_982_020]),
        make.pick([1, 20]),
    )
    role, roles = {node: make.pick(["MED", "NUR", "PAT"]) for node in nodes}, make.chance(0.5)
    rows: Rows = []
    for u, v in events:
        time += step * make.pick([0, 1, 1, 3])
        rows.append([time, u, v, *([role[u], role[v]] if roles else [])])
    make.headed = make.chance(0.3)
    return make.head(rows, make.pick(["t i j", "time a b", "Sekunde wer wen"]), "Si Sj" if roles else ""), _shape(
        events
    )


def _all_pairs(make: _Maker) -> tuple[list[tuple[str, str]], list[tuple[str, str]], str]:
    nodes, edges = make.graph((6, 8, 12, 25))
    style = make.pick(["once", "once", "both ways", "with the diagonal", "two-mode"])
    if style == "two-mode":
        pairs = list(itertools.product(make.names(5, "words"), make.names(make.pick([4, 9]), "coded")))
        return pairs, make.draw.sample(pairs, len(pairs) // 3), make.pick(["bee plant", "Wirt Parasit"])
    pairs = list(itertools.combinations(nodes, 2) if style == "once" else itertools.product(nodes, repeat=2))
    return [(u, v) for u, v in pairs if u != v or style != "both ways"], edges, make.pick(_ENDS)


def all_pairs(make: _Maker) -> tuple[Rows, Shape]:
    """Make a list of all pairs, with a column that says which are tied and sometimes a second such column."""
    pairs, edges, ends = _all_pairs(make)
    tied = set(map(frozenset, edges))
    no, yes = make.pick([(0, 1), (0, 1), ("FALSE", "TRUE"), ("no", "yes"), ("nein", "ja"), ("0.0", "1.0"), (0, None)])
    rows = [[*pair, (yes or make.draw.randint(1, 9)) if frozenset(pair) in tied else no] for pair in pairs]
    name = make.pick(["likes", "verbunden", "seen", "value"] + ["edge", "tie"] * (yes is not None))
    more = make.chance(0.4)
    if more:
        rows = [[*row, make.pick([no, no, yes or 2])] for row in rows]
    return make.head(rows, ends, name, "helps" if more else ""), _shape(edges, list(itertools.chain(*pairs)))


def correlations(make: _Maker) -> tuple[Rows, Shape]:
    nodes, edges = make.graph((6, 10, 20))
    tied, pairs = set(map(frozenset, edges)), list(itertools.combinations(nodes, 2))
    names = [make.pick(["r", "cor", "estimate", "Korrelation"]), *make.draw.sample(["n", "p", "sample_size"], 2)]
    make.draw.shuffle(names)
    rows: Rows = []
    for pair in pairs:
        r = round(make.draw.uniform(0.6, 0.9) if frozenset(pair) in tied else make.draw.uniform(-0.3, 0.4), 2)
        known = {"n": make.draw.randint(38, 40), "sample_size": 40, "p": round(math.exp(-9 * abs(r)), 4)}
        rows.append([*pair, *(known.get(name, r) for name in names)])
    make.headed, make.options = True, make.pick([{}, {"threshold": 0.5}])
    return make.head(rows, make.pick(["var1 var2", "row column", "x y"]), *names), _shape(edges, nodes)


def square_matrix(make: _Maker) -> tuple[Rows, Shape]:
    nodes, edges = make.graph((5, 6, 8, 15, 30))
    weighted, directed, labels = make.chance(0.5), make.chance(0.3), make.pick(["both", "both", "above", "beside", ""])
    value = {edge: make.draw.randint(1, 9) if weighted else 1 for edge in edges}
    value |= {} if directed else {edge[::-1]: weight for edge, weight in value.items()}
    diagonal = make.pick([0, 0, 0, 1, "NA", "x"])
    rows: Rows = [[diagonal if u == v else value.get((u, v), 0) for v in nodes] for u in nodes]
    if labels in ("both", "beside"):
        rows = [[node, *row] for node, row in zip(nodes, rows, strict=True)]
    if labels == "both":
        extra = make.pick(["", "", "", "notes", "Total"])
        rows = [[*row, *([make.pick(["old", "new"]) if extra == "notes" else 12] if extra else [])] for row in rows]
        rows.insert(0, [make.pick(["NAME", "id"]), *nodes, *extra.split()])
    elif labels == "above":
        rows.insert(0, [*nodes])
    name = dict(zip(nodes, nodes if labels else map(str, itertools.count(1)), strict=False))
    return rows, _shape([(name[u], name[v]) for u, v in edges], list(name.values()))


def two_mode_matrix(make: _Maker) -> tuple[Rows, Shape]:
    height, width = make.pick([4, 6, 12, 30]), make.pick([3, 4, 6, 12, 25])
    labels = make.pick(["both", "both", "both", "numbered rows"] + ["above", "beside", ""] * (abs(height - width) > 1))
    counts = make.counts(height, width)
    beside = make.names(height, "one far" if labels == "numbered rows" else "coded words")
    above = [name + "x" for name in make.names(width, "coded words")]
    beside = [f"row{i + 1}" for i in range(height)] if labels in ("above", "") else beside
    above = [f"col{i + 1}" for i in range(width)] if labels in ("beside", "") else above
    rows: Rows = [[*([] if labels in ("above", "") else [beside[i]]), *counts[i]] for i in range(height)]
    if labels not in ("beside", ""):
        rows.insert(0, [*([] if labels == "above" else [make.pick(["", "", "plant", "site", "Art"])]), *above])
    edges = [(u, v) for i, u in enumerate(beside) for j, v in enumerate(above) if counts[i][j]]
    return rows, _shape(edges, beside + above)


def full_counts(make: _Maker) -> tuple[Rows, Shape]:
    """Make an unlabelled matrix of counts with few zeros."""
    height, width, mean = make.pick([8, 12, 30]), make.pick([3, 4, 5, 6]), make.pick([1, 2, 4, 8])
    rows: Rows = [[sum(make.chance(mean / 40) for _ in range(40)) for _ in range(width)] for _ in range(height)]
    beside, above = [f"row{i + 1}" for i in range(height)], [f"col{i + 1}" for i in range(width)]
    edges = [(u, v) for i, u in enumerate(beside) for j, v in enumerate(above) if rows[i][j]]
    return rows, _shape(edges, beside + above)


def nominations(make: _Maker) -> tuple[Rows, Shape]:
    nodes, most = make.names(make.pick([8, 12, 30]), "one far coded words"), make.pick([2, 3, 3, 5])
    gap, sexed = make.pick([None, None, "NA", ""]), make.headed and make.chance(0.3)
    rows: Rows = []
    edges = []
    for node in nodes:
        count = most if gap is None else make.draw.randint(1, most)
        named = make.draw.sample([other for other in nodes if other != node], count)
        rows.append([node, *([make.pick("FM")] if sexed else []), *named, *[gap] * (most - count)])
        edges += [(node, other) for other in named]
    stem = make.pick(["friend", "nom_", "Wahl", "kaveri", "alter"])
    header = [make.pick(["id", "name", "Kind"]), "sex" if sexed else "", *(f"{stem}{i + 1}" for i in range(most))]
    return make.head(rows, *header), _shape(edges, nodes)


def adjacency_list(make: _Maker) -> tuple[Rows, Shape]:
    nodes, edges = make.graph((8, 15, 30))
    arcs = edges + ([edge[::-1] for edge in edges] if make.chance(0.5) else [])
    rows: Rows = [[node, *(v for u, v in arcs if u == node)] for node in nodes]
    if make.chance(0.3):
        return [row for row in rows if len(row) > 1], _shape(edges)
    return rows, _shape(edges, nodes)


def node_table(make: _Maker) -> tuple[Rows, None]:
    nodes = make.names(make.pick([8, 15, 40]))
    traits = [
        ("sex Geschlecht kön", lambda: make.pick("FM")),
        ("age Alter ålder", lambda: make.draw.randint(18, 60)),
        ("group Gruppe troop", lambda: make.draw.randint(1, 3)),
        ("mass Gewicht", lambda: round(make.draw.uniform(10, 30), 1)),
        ("status Rolle dept", lambda: make.pick(["Nurse", "Doctor", "Patient"])),
    ]
    chosen = make.draw.sample(traits, make.pick([1, 2, 2, 3, 4]))
    make.headed = make.headed or nodes[0].isdigit() or len(chosen) == 1  # else nothing could tell it from edges
    rows = [[node, *(value() for _, value in chosen)] for node in nodes]
    return make.head(rows, make.pick(["id", "Name", "Tier"]), *(make.pick(names.split()) for names, _ in chosen)), None


def event_log(make: _Maker) -> tuple[Rows, Shape]:
    """Make a log in which a few animals meet repeatedly. Every row is a tie, whatever its flags or counters say."""
    nodes = make.names(make.pick([5, 7, 12]), "far coded words")
    events = [(*make.draw.sample(nodes, 2),) for _ in range(make.pick([4, 12]) * len(nodes) ** 2 // 3)]
    no, yes = make.pick([(0, 1), ("FALSE", "TRUE"), ("no", "yes")])
    columns: dict[str, list[object]] = {
        make.pick(["Draw", "mask", "adjacent", "tie", "Sieg", "focal"]): [
            yes if make.chance(0.1) else no for _ in events
        ]
    }
    if make.chance(0.5):
        columns[make.pick(["event", "bout", "Zeile"])] = list(range(1, len(events) + 1))
    if make.chance(0.5):
        columns["date"] = [f"2022-05-{10 + 15 * i // len(events)}" for i in range(len(events))]
    rows = [[*event, *(column[i] for column in columns.values())] for i, event in enumerate(events)]
    make.headed, make.options = True, make.pick([{}, {"keep": "all"}])
    return make.head(rows, make.pick(["winner loser", "actor recipient", *_ENDS]), *columns), _shape(events)


def member_list(make: _Maker) -> tuple[Rows, Shape]:
    nodes, most = make.names(make.pick([10, 25, 60]), "one far coded words"), make.pick([3, 5, 10])
    gap, key, placed = make.pick(["", "NA", None]), make.pick(["", "obs", "flock"]), make.chance(0.5)
    groups = [
        make.draw.sample(nodes, most if gap is None else make.draw.randint(1, most)) for _ in range(make.pick([15, 40]))
    ]
    rows: Rows = []
    for i, group in enumerate(groups, 1):
        where = [f"2023-03-{10 + i // 3}", make.pick(["north", "pond", "barn"])] if placed else []
        rows.append([*([i] if key else []), *where, *group, *[gap] * (most - len(group))])
    stem = make.pick(["Bat", "bird_", "member", "ID", "Tier"])
    make.headed = True
    header = [key, "Date Location" if placed else "", *(f"{stem}{i + 1}" for i in range(most))]
    ties = [(f"{key or 'group'} {i}", member) for i, group in enumerate(groups, 1) for member in group]
    return make.head(rows, *header), _shape(ties)


def several_sites(make: _Maker) -> tuple[Rows, Shape]:
    """Make one list of the networks of several sites. The right graph is that of the site named in the options."""
    (nodes, edges), apart = make.graph((15, 30)), make.chance(0.5)
    sites, column = (
        make.pick([["north", "south", "east"], ["1", "2", "3"], ["2019", "2020"]]),
        make.pick(["site", "webID", "Ort"]),
    )
    webs = {site: make.draw.sample(edges, len(edges) // 2) for site in sites}
    if apart and not nodes[0].isdigit():
        webs = {site: [(u + site[-2:], v + site[-2:]) for u, v in web] for site, web in webs.items()}
    make.headed = True
    rows, _ = _with_columns(make, [edge for web in webs.values() for edge in web], make.pick(_ENDS))
    place, values = make.pick([0, 2]), [column, *(site for site, web in webs.items() for _ in web)]
    make.options = {"split": column, "member": sites[1]}
    return [[*row[:place], value, *row[place:]] for row, value in zip(rows, values, strict=True)], _shape(
        webs[sites[1]]
    )


KINDS: list[Callable[[_Maker], tuple[Rows, Shape | None]]] = [
    *(edge_list, untidy_list, tree, regular_graph, two_mode_list, led_list, contacts, all_pairs, correlations),
    *(square_matrix, two_mode_matrix, full_counts, nominations, adjacency_list, node_table),
    *(event_log, member_list, several_sites),
]


def cases(each: int, seed: int = 1) -> list[Case]:
    """Return `each` tables of every kind."""
    made = []
    for kind, number in itertools.product(KINDS, range(each)):
        make = _Maker(f"{kind.__name__} {seed} {number}")
        rows, truth = kind(make)
        mark = make.pick(",,;\t" if any("" in row for row in rows) else ",,;\t ")
        text = "".join(mark.join(map(str, row)) + "\n" for row in rows)
        made.append(Case(kind.__name__.replace("_", " "), text, truth, make.options))
    return made


def advice_in(message: str) -> list[dict[str, object]]:
    """Return each set of options that a message suggests in parentheses. A threshold that is left open becomes 0.5."""
    offers: list[dict[str, object]] = []
    for flags in re.findall(r"\((--[^()]*)\)", message.replace("--threshold WEIGHT", "--threshold 0.5")):
        if flags == "--header or --no-header":
            offers += [{"header": True}, {"header": False}]
        elif len(words := shlex.split(flags)) % 2 == 0 and not {"COLUMN", "SHARE", "NAME"} & set(words):
            given = zip(words[::2], words[1::2], strict=True)
            offers.append({flag[2:]: float(value) if flag == "--threshold" else value for flag, value in given})
    return offers
