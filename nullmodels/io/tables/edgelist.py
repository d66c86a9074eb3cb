"""Reading a table that has one edge in each row."""

from __future__ import annotations

import re
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field

import numpy as np

from nullmodels.errors import counted
from nullmodels.graph import Array
from nullmodels.io import vocabulary as words
from nullmodels.io.graphs.edges import Edges
from nullmodels.io.graphs.spelling import CODES, DASHES, GAPS, doubtful_labels, names_in_cells, one_pair_each
from nullmodels.io.graphs.weights import add_weights
from nullmodels.io.numerals import MISSING, YES, is_value, to_floats
from nullmodels.io.options import ReadOptions, find_name
from nullmodels.io.problems import NAME_COLUMNS, BadFile, listed, shown
from nullmodels.io.tables.account import Reading
from nullmodels.io.tables.evidence import Column, Listing, Pair
from nullmodels.io.tables.header import take_header
from nullmodels.io.tables.preamble import Preamble, take_size_line
from nullmodels.io.tables.rules import Rule
from nullmodels.io.tables.table import FRAME, OWN_HEADERS, Table, filled_length, usual_width
from nullmodels.io.tables.values import Values
from nullmodels.io.vocabulary import may_be_two_kinds, sure_pairs

_PLAIN_ENDS = (("source", "target"), ("from", "to"))
_ITEM = re.compile(r"""['"]([^'"]*+)['"]:\s*+(?:np\.\w++\()?([^,)}]*)""")


@dataclass
class EdgeList:
    """A table seen as an edge list, before it is decided which columns hold the ends."""

    listing: Listing
    options: ReadOptions
    preamble: Preamble = field(default_factory=Preamble)
    declared: list[str] = field(default_factory=list)
    """The nodes that a size line declares."""
    certain: bool = False
    """True if the options or the file itself say that the table is an edge list."""

    def __post_init__(self) -> None:
        self.listing.split = self.named("split")

    @property
    def taken(self) -> tuple[Column | None, Column | None]:
        """Return the columns that the options `weight` and `split` name, or None for one that names no column."""
        return None if self.listing.table.dictionaries else self.named("weight"), self.listing.split

    def given_ends(self) -> Pair | None:
        """Return the columns of the ends if the options or the file's own comments determine them, or else None."""
        listing, columns = self.listing, self.listing.columns
        source, target = self.named("source"), self.named("target")
        if source is None and target is None:
            if listing.width - len({*self.taken} - {None}) < 2:
                raise BadFile("an edge needs two columns, and the option weight or split takes one. Leave it out.")
            if not listing.fixed:
                return self._sightings() if self.options.project else None
            source, target = columns[:2]
        for i, j in [(0, 1)] if listing.width == 2 else sure_pairs(listing.header or []):
            other = {columns[i]: columns[j], columns[j]: columns[i]}
            source, target = source or (target and other.get(target)), target or (source and other.get(source))
        if source is None or target is None:
            raise BadFile(f"one end of the edges is named and the other is not: {NAME_COLUMNS}.")
        if source is target or {source, target} & set(self.taken):
            raise BadFile("the options source, target, weight and split must name different columns.")
        return listing.pair(source, target)

    def _sightings(self) -> Pair | None:
        """Return the columns of groups and of individuals in a list of sightings, or None.

        Among the columns whose values recur, exactly one must be named like a group and exactly one like an individual.
        """
        free = [column for column in self.listing.columns if column not in self.taken and not column.unique]
        groups, members = ([c for c in free if test(c.name)] for test in (words.is_gathering, words.names_a_node))
        ends = sorted({*groups, *members}, key=lambda column: column.index)
        return self.listing.pair(*ends) if len(groups) == len(members) == 1 and len(ends) == 2 else None

    def named(self, option: str) -> Column | None:
        wanted, header, width = getattr(self.options, option), self.listing.header, self.listing.width
        if wanted is None:
            return None
        index = find_name(wanted, header or [""] * width)
        if index is None:
            names = f"one of {listed(header, 30)}, or " if header else "no header was found, so give "
            raise BadFile(
                f"there is no column {shown(wanted)}. For the option {option}: {names}a number from 1 to {width}."
            )
        return self.listing.columns[index]

    def read(self, ends: Pair) -> Reading:
        listing, table, options, (weight, split) = self.listing, self.listing.table, self.options, self.taken
        if listing.fault:
            raise listing.fault
        edges, rows = self._between(ends)
        self.preamble.check(edges)
        others = [column for column in listing.columns if column not in (ends.a, ends.b)]
        declaring = self._add_directions(edges, ends, others, rows)
        values = Values(edges, rows, ends, [column for column in others if column is not declaring], options)
        values.unused |= {split: Rule.DESCRIBES} if split else {}
        void = {}
        if table.dictionaries:
            texts = [table.dictionaries.get(table.lines[row], "") for row in rows.tolist()]
            add_weights(edges, [dict(_ITEM.findall(text)) for text in texts], options)
        elif (absent := values.add(weight)) is not None:
            void[Rule.ZERO_WEIGHT if weight else Rule.NO_TIE] = absent
        nobody = [""] if self._is_line_list(ends) else self._dashes(edges)
        if nobody and (unnamed := [node for node, label in enumerate(edges.labels) if label in nobody]):
            lacking = np.isin(edges.sources, unnamed) | np.isin(edges.targets, unnamed)
            count = counted(int(lacking.sum()), "row")
            if nobody == [""]:
                edges.note(f"The line list names nobody in {count} as the source: those cases are nodes all the same.")
            else:
                edges.note(f"Took {listed(nobody)} as a missing name in {count}; in quotes it is a name.")
                void[Rule.NO_NAME] = lacking
        named = [label for label in edges.labels if label not in nobody] if nobody else edges.labels
        edges.notes += [*self._doubts(edges, ends), *doubtful_labels(named)]
        unused = {column.index: rule or Rule.SECOND_BEST for column, rule in values.unused.items()}
        used = {column.index: values.used.get(column) for column in listing.columns if column.index not in unused}
        used |= {declaring.index: Rule.DIRECTIONS} if declaring else {}
        return Reading(edges, listing, rows, used, unused, void, nobody)

    def _is_line_list(self, ends: Pair) -> bool:
        cases = self.listing.line_list
        return cases is not None and {ends.a, ends.b} == {cases.a, cases.b}

    def _between(self, ends: Pair) -> tuple[Edges, Array]:
        """Return the edges between the two columns, and the row that each edge came from."""
        listing, table, preamble = self.listing, self.listing.table, self.preamble
        kind = "a DataFrame" if table.origin == FRAME else f"an edge list {table.origin}"
        kind += f", columns {ends.a.title} and {ends.b.title}" if listing.header or listing.width > 2 else ""
        sources: Sequence[Hashable]
        targets: Sequence[Hashable]
        rows, notes = np.arange(len(table.rows)), []
        if listing.line_list and self._is_line_list(ends):
            sources, targets = _causes_and_cases(listing, listing.line_list)[:: 1 if ends is listing.line_list else -1]
        else:
            sources, targets = _names(ends)
        if not (listing.fixed or self.options.layout) and (several := names_in_cells(sources, targets)):
            rows, sources, targets = one_pair_each(sources, targets, several)
            example = shown(next(iter(several)))
            notes.append(f"Took cells such as {example} as several nodes; --layout edge-list makes each one name.")
        asked = self.options.asks_for("sides") and not preamble.two_mode
        if apart := preamble.numbered_apart or (asked and _are_numbered_apart(ends)):
            sources, targets = [f"L{name}" for name in sources], [f"R{name}" for name in targets]
            notes.append("Each column numbers its own kind of node: the first's are L1, L2, ..., the other's R1, ...")
        try:
            edges = Edges.between(kind, sources, targets, [*preamble.isolated, *preamble.second_side, *self.declared])
        except TypeError as error:
            raise BadFile(f"a node cannot serve as a label ({error}). Use numbers, strings or tuples.") from error
        edges.from_list, edges.notes = True, notes
        edges.sides = np.array([str(label)[0] == "R" for label in edges.labels], dtype=np.int8) if apart else None
        edges.renamed = {label: str(label)[1:] for label in edges.labels} if apart and self.options.project else {}
        if words.is_gathering(ends.a.name) != words.is_gathering(ends.b.name):
            edges.members_seem = "columns" if words.is_gathering(ends.a.name) else "rows"
        return edges, rows

    def _add_directions(self, edges: Edges, ends: Pair, others: list[Column], rows: Array) -> Column | None:
        """Set the directions of the edges, and return the column that declares them (such as Gephi's Type), if any."""
        a, b, options = ends.a, ends.b, self.options
        declaring = next((column for column in others if words.declares_directions(column.name, column.counts)), None)
        if declaring:
            is_arc = np.array([words.normal(cell) in ("directed", "1", *YES) for cell in declaring.cells])[rows]
            edges.directed, edges.mutual = bool(is_arc.any()), None if is_arc.all() or not is_arc.any() else ~is_arc
        edges.one_way = not declaring and (words.runs_one_way(a.name) or ends is self.listing.line_list)
        if words.eats(a.name, b.name) and options.source is None and options.target is None:
            a, b = b, a  # Arcs run from prey to predator, as the food does.
            if options.asks_for("directions") or edges.directed:
                edges.sources, edges.targets = edges.targets, edges.sources
                edges.note(f"Arcs run from {a.title} to {b.title}, as food does; --source and --target can turn them.")
        plain = not self.listing.named or (words.normal(a.name), words.normal(b.name)) in _PLAIN_ENDS
        edges.course = "" if plain else f"from {a.title} to {b.title}"
        return declaring

    def _dashes(self, edges: Edges) -> list[str]:
        """Return the dashes and question marks among the labels that stand for an unknown partner, as in MITAB files.

        If other labels also consist of punctuation alone, a dash is taken as a name.
        """
        listing, dashes = self.listing, [dash for dash in DASHES if dash in edges.labels]
        if not dashes or listing.fixed or listing.typed or listing.table.quoted or len(edges.labels) < 5 + len(dashes):
            return []
        return dashes if all(any(map(str.isalnum, str(label))) for label in edges.labels if label not in dashes) else []

    def _doubts(self, edges: Edges, ends: Pair) -> list[str]:
        listing, a, b, notes = self.listing, ends.a, ends.b, []
        guessed = self.options.source is None and self.options.target is None and not (listing.fixed or listing.header)
        if guessed and a.index == 0 and listing.width > 2 and ends.rows > 3 and a.counts_rows:
            notes.append("Column 1 was taken as nodes. If it only counts the rows, give --source 2 --target 3.")
        square = ends.rows == listing.width == 3 and all(is_value(cell) for row in listing.sample for cell in row)
        if guessed and square and self.options.format != "edgelist":
            notes.append("Three rows of three numbers were read as edges; --format matrix says otherwise.")
        if a.whole and b.whole and ends.overlap and edges.sides is None and may_be_two_kinds(a.name, b.name):
            notes.append("A number in both columns is one node. If each numbers its own kind, give --keep sides.")
        return notes


def find_edge_list(raw: Table, options: ReadOptions, expect_size_line: bool) -> EdgeList:
    """Return the table seen as an edge list, without its titles, its header and any size line."""
    table, preamble = raw.copy(), Preamble.from_comments(raw.comments)
    declared: list[str] = []
    header = fault = None
    if table.rows and options.header is not False and not preamble.konect:
        declared, two_sizes = take_size_line(table, expect_size_line)
        preamble.numbered_apart |= two_sizes
    try:
        header = take_header(table, options) if table.rows and not declared else None
    except BadFile as problem:
        fault = problem
    if header:
        _drop_repeated_headers(table, header)
    fault = fault or _ragged_row(table, header)
    if header and not fault and options.source is None and options.target is None:
        header = _with_cytoscape_ends(table, header)
    own = bool(table.comments) and table.comments[-1][1] in OWN_HEADERS
    fixed = preamble.konect or bool(declared) or (own and header is table.comment_header)
    return EdgeList(Listing(table, header, fault, fixed), options, preamble, declared)


def _drop_repeated_headers(table: Table, header: list[str]) -> None:
    """Remove the copies of the header that remain when files are concatenated.

    If the header came from a comment, a row with the same cells is an edge and is kept.
    """
    if header is not table.comment_header and not table.dictionaries and header in table.rows:
        repeats = [i for i, row in enumerate(table.rows) if row == header]
        names = {cell for row in table.rows if row != header for cell in row[:2] if cell}
        if names and names.isdisjoint(header[:2]):  # Otherwise the words of the header are also names of nodes.
            table.note(f"Skipped {counted(len(repeats), 'repeat')} of the header.")
            table.leave_out(repeats, Rule.REPEATED_HEADER)


def _ragged_row(table: Table, header: list[str] | None) -> BadFile | None:
    rows = table.rows
    widths = set(map(len, rows))
    width = len(header) if header else usual_width(rows) if len(widths) > 1 else max(widths, default=0)
    if widths == {width}:
        return None
    for row, line in zip(rows, table.lines, strict=True):
        if len(row) < width or filled_length(row) > width:
            remedy = (
                "Put a name that holds the separator in quotes, or give the option delimiter (--delimiter)."
                if len(row) > width
                else "Complete or delete the row, or see if the file is cut off."
            )
            if max(widths) > 2 and not header:
                remedy += " If each row is a node and its partners, it is an adjacency list (--layout adjacency-list)."
            if max(widths) > 2:
                remedy += " If each row lists the members of a group, say so (--layout groups)."
            return BadFile(
                f"this row has {counted(len(row), 'cell')} ({listed(row, 5)}) where "
                f"{'the header has' if header else 'others have'} {width}, {table.origin}. {remedy}",
                line,
            )
    return None


def _with_cytoscape_ends(table: Table, header: list[str]) -> list[str]:
    """Add source and target columns to an edge table from Cytoscape, and return the new header.

    Such a table has no columns for the ends, but names each edge "source (interaction) target". Any other table is left
    as it is.
    """
    if not {"name", "interaction"} <= set(header) or sure_pairs(header):
        return header
    name, kind = header.index("name"), header.index("interaction")
    pairs = [row[name].split(f" ({row[kind]}) ") for row in table.rows]
    if any(len(pair) != 2 for pair in pairs):
        return header
    table.rows = [row[: len(header)] + pair for row, pair in zip(table.rows, pairs, strict=True)]
    table.note("Took the source and target from each edge's name, as in 'a (pp) b'.")
    return [*header, "source", "target"]


def _are_numbered_apart(ends: Pair) -> bool:
    """Return whether a number that occurs in both columns of a two-mode list means two different nodes.

    It does if the header names two kinds of node. It also does if each column is numbered from about 0 or 1 with few
    gaps, and rows such as 3,3 are not much rarer than chance would make them.
    """
    a, b = ends.a, ends.b
    if not (a.whole and b.whole) or set(a.cells).isdisjoint(b.cells):
        return False
    counting = all(n.min() <= 2 and len(n) >= 0.8 * n.max() for n in (to_floats(list(set(c.cells))) for c in (a, b)))
    return may_be_two_kinds(a.name, b.name) or (counting and ends.loops > ends.chance_loops / 4)


def _causes_and_cases(listing: Listing, pair: Pair) -> tuple[Sequence[Hashable], Sequence[Hashable]]:
    """Return the source of each case in a line list, and the cases themselves.

    An unknown source becomes the empty name. A source that is written as 7.0, because its column has missing values, is
    matched to the case 7.
    """
    causes, cases = (listing.typed[column.index] if listing.typed else column.cells for column in (pair.a, pair.b))
    known: dict[str, Hashable] = dict.fromkeys(set(pair.a.cells) & {*GAPS, *DASHES, *CODES, *MISSING, "0"}, "")
    known |= zip(pair.b.cells, cases, strict=True)
    texts = (cell if cell in known else cell.removesuffix(".0") for cell in pair.a.cells)
    return [known.get(text, cause) for text, cause in zip(texts, causes, strict=True)], cases


def _names(ends: Pair) -> tuple[Sequence[Hashable], Sequence[Hashable]]:
    listing, table, sources, targets = ends.a.listing, ends.a.listing.table, ends.a.cells, ends.b.cells
    for column in (ends.a, ends.b):
        if "" in column.cells and not listing.typed:
            line = table.lines[column.cells.index("")]
            raise BadFile("one end of this edge is empty. Fill it in or delete the row.", line)
        if "" in column.cells and listing.typed and None in (names := listing.typed[column.index]):
            remedy = "Drop such rows or, if a node is called NA, read the table with keep_default_na=False."
            raise BadFile(f"the column {column.title} has a missing value. {remedy}", table.lines[names.index(None)])
        for name, line in zip(column.cells, table.lines, strict=True) if table.quoted and table.delimiter else ():
            if "\n" in name:
                raise BadFile(f"the name {shown(name)} runs over a line end. Close its quotation mark.", line)
    if listing.typed:
        return listing.typed[ends.a.index], listing.typed[ends.b.index]
    for plain, dotted in ((sources, targets), (targets, sources)):
        if all(name.endswith(".0") and name[:-2].isdecimal() for name in dotted) and all(map(str.isdecimal, plain)):
            dotted[:] = [name[:-2] for name in dotted]
            table.note("One column writes its nodes as 7.0 and the other as 7: they were taken as the same.")
    return sources, targets
