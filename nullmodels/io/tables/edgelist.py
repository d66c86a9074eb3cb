"""A table with one edge a row."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field

import numpy as np

from nullmodels.errors import counted
from nullmodels.io.graphs.edges import Edges
from nullmodels.io.graphs.weights import add_weights
from nullmodels.io.numerals import MISSING, is_value, to_floats
from nullmodels.io.options import ReadOptions, find_name
from nullmodels.io.problems import NAME_COLUMNS, BadFile, listed, shown
from nullmodels.io.tables.evidence import Column, Listing, Pair
from nullmodels.io.tables.header import take_header, usual_width
from nullmodels.io.tables.preamble import Preamble, take_size_line
from nullmodels.io.tables.table import FRAME, OWN_HEADERS, Table, filled_length
from nullmodels.io.tables.values import add_values
from nullmodels.io.vocabulary import may_be_two_kinds, sure_pairs

_GAPS = ("NA", "#N/A", "N/A", "n/a", "NaN", "nan", "NULL", "null", "None", "none", "unknown", "Unknown", "UNK", ".")
_CODES = ("-1", "-9", "-99", "-999", "-9999")
_DASHES = ("-", "--", "–", "—", "?")
_ITEM = re.compile(r"""['"]([^'"]*+)['"]:\s*+(?:np\.\w++\()?([^,)}]*)""")


@dataclass
class EdgeList:
    """A table seen as one edge a row, whichever columns hold the ends."""

    listing: Listing
    options: ReadOptions
    preamble: Preamble = field(default_factory=Preamble)
    declared: list[str] = field(default_factory=list)
    """The nodes that a size line declares."""

    @property
    def weight(self) -> Column | None:
        """The column that the option weight names."""
        return None if self.listing.table.dictionaries else self._named("weight")

    def given_ends(self) -> Pair | None:
        """The ends, if the options or the file's own comments leave nothing to choose."""
        listing, columns = self.listing, self.listing.columns
        if listing.width < 2:
            raise self.too_narrow()
        source, target = self._named("source"), self._named("target")
        if source is None and target is None:
            if self.weight and listing.width == 2:
                raise BadFile(
                    "the weight takes one of the two columns, and an edge needs both. Leave out the option weight."
                )
            if not listing.fixed:
                return None
            source, target = columns[:2]
        for i, j in [(0, 1)] if listing.width == 2 else sure_pairs(listing.header or []):
            other = {columns[i]: columns[j], columns[j]: columns[i]}
            source, target = source or (target and other.get(target)), target or (source and other.get(source))
        if source is None or target is None:
            raise BadFile(f"one end of the edges is named and the other is not: {NAME_COLUMNS}.")
        if source is target or self.weight in (source, target):
            raise BadFile("the options source, target and weight must name different columns.")
        return listing.pair(source, target)

    def too_narrow(self) -> BadFile:
        return self.listing.fault or BadFile(
            "there is one column only, and an edge needs two. If something else separates the names, give the option "
            "delimiter (--delimiter CHARACTER).",
            1,
        )

    def _named(self, option: str) -> Column | None:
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

    def read(self, ends: Pair) -> Edges:
        listing, table, options = self.listing, self.listing.table, self.options
        if listing.fault:
            raise listing.fault
        phrase = f", columns {ends.a.title} and {ends.b.title}" if listing.header or listing.width > 2 else ""
        kind = "a DataFrame" if table.origin == FRAME else f"an edge list {table.origin}"
        edges = self._between(kind + phrase, ends)
        self.preamble.check(edges)
        weight = None
        if table.dictionaries:
            add_weights(edges, [dict(_ITEM.findall(text)) for text in table.dictionaries], options)
        else:
            edges, weight = add_values(edges, listing, ends, self.weight, options)
        unused = [column.title for column in listing.columns if column not in (ends.a, ends.b, weight)]
        if unused:
            names = ", ".join(unused[:5]) + (f" and {len(unused) - 5} more" if len(unused) > 5 else "")
            edges.note(f"Left out the column{'s' if len(unused) > 1 else ''} {names}.")
        if self._is_line_list(ends):
            _drop_unknown_causes(edges, ends.a if ends is listing.line_list else ends.b)
        elif not (listing.fixed or listing.typed or table.quoted):
            _drop_dashes(edges)
        edges.notes += self._doubts(edges, ends) + table.notes
        return edges

    def _is_line_list(self, ends: Pair) -> bool:
        cases = self.listing.line_list
        return cases is not None and {ends.a, ends.b} == {cases.a, cases.b}

    def _between(self, kind: str, ends: Pair) -> Edges:
        listing, preamble = self.listing, self.preamble
        sources: Sequence[Hashable]
        targets: Sequence[Hashable]
        if listing.line_list and self._is_line_list(ends):
            causes, cases = _causes_and_cases(listing, listing.line_list)
            sources, targets = (causes, cases) if ends is listing.line_list else (cases, causes)
        elif listing.typed:
            sources, targets = (_typed_names(listing, listing.typed, column) for column in (ends.a, ends.b))
        else:
            sources, targets = _names(listing.table, ends.a.cells, ends.b.cells)
        asked = self.options.asks_for("sides") and not preamble.two_mode
        apart = preamble.numbered_apart or (asked and _are_numbered_apart(ends))
        if apart:
            sources, targets = [f"L{name}" for name in sources], [f"R{name}" for name in targets]
        try:
            edges = Edges.between(kind, sources, targets, [*preamble.isolated, *preamble.second_side, *self.declared])
        except TypeError as error:
            raise BadFile(f"a node cannot serve as a label ({error}). Use numbers, strings or tuples.") from error
        edges.from_list = True
        if apart:
            edges.sides = np.array([str(label).startswith("R") for label in edges.labels], dtype=np.int8)
            edges.note(
                "Each column numbers its own kind of node: the first column's are L1, L2, ..., the second's R1, R2, ..."
            )
        return edges

    def _doubts(self, edges: Edges, ends: Pair) -> list[str]:
        listing, a, b = self.listing, ends.a, ends.b
        labels, notes = [str(label) for label in edges.labels], []
        guessed = self.options.source is None and self.options.target is None and not listing.fixed
        if guessed and not listing.header and a.index == 0 and listing.width > 2 and ends.rows > 3 and a.counts_rows:
            notes.append("Column 1 was taken as nodes. If it only counts the rows, give --source 2 --target 3.")
        square = ends.rows == listing.width == 3 and all(is_value(cell) for row in listing.sample for cell in row)
        if guessed and square and not listing.header and self.options.format != "edgelist":
            notes.append("Three rows of three numbers were read as edges; --format matrix says otherwise.")
        numbers_shared = a.whole and b.whole and ends.overlap and edges.sides is None
        if listing.named and numbers_shared and may_be_two_kinds(a.name, b.name):
            remedy = "give --keep sides" if _are_numbered_apart(ends) else "give one a prefix"
            notes.append(f"A number in both columns is one node. If each numbers its own kind, {remedy}.")
        names = set(labels)
        if len(names) < len(labels):
            notes.append("Some labels are the same as text but differ in type, as 1 and '1' do, and were kept apart.")
        else:
            notes += _near_twins(labels)
        gaps = [name for name in (*_GAPS, *_DASHES) if name in names]
        if (codes := [code for code in _CODES if code in names]) and sum(name[:1] == "-" for name in names) == 1:
            gaps += codes
        if gaps:
            notes.append(
                f"{shown(gaps[0])} was taken as a node's name. If it marks a missing value, delete those rows."
            )
        return notes


def find_edge_list(raw: Table, options: ReadOptions, expect_size_line: bool) -> EdgeList:
    """The rows under the titles, the header and any size line."""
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
    """Files that were joined end to end keep each one's header. Under a comment, such a row is an edge."""
    if header is not table.comment_header and not table.dictionaries and header in table.rows:
        keep = [i for i, row in enumerate(table.rows) if row != header]
        if not keep or any(cell in header[:2] for i in keep for cell in table.rows[i][:2] if cell):
            return  # those are nodes' names as well
        table.note(f"Skipped {counted(len(table.rows) - len(keep), 'repeat')} of the header.")
        table.keep(keep)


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
            return BadFile(
                f"this row has {counted(len(row), 'cell')} ({listed(row, 5)}) where "
                f"{'the header has' if header else 'others have'} {width}, {table.origin}. {remedy}",
                line,
            )
    return None


def _with_cytoscape_ends(table: Table, header: list[str]) -> list[str]:
    """Cytoscape's table of edges has no columns for the ends, and calls each edge "source (interaction) target"."""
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
    """Whether a number in both columns can only be two nodes. Each column must count its own from 0 or 1, and either
    the header names two kinds or rows such as 3,3 are as common as by chance."""
    a, b = ends.a, ends.b
    if not (a.whole and b.whole) or set(a.cells).isdisjoint(b.cells):
        return False
    for column in (a, b):
        numbers = to_floats(list(set(column.cells)))
        if not (numbers.min() <= 2 and len(numbers) >= 0.8 * numbers.max()):
            return False
    return ends.loops > ends.chance_loops / 4 or (a.listing.named and may_be_two_kinds(a.name, b.name))


def _drop_dashes(edges: Edges) -> None:
    """A dash among names is a partner who is not known, as in MITAB. Among other punctuation it is a name."""
    dashes = [dash for dash in _DASHES if dash in edges.labels]
    if not dashes or len(edges.labels) < 5 + len(dashes):
        return
    if not all(any(map(str.isalnum, str(label))) for label in edges.labels if label not in dashes):
        return
    rows = counted(_drop_names(edges, dashes), "row")
    edges.note(f"Took {listed(dashes)} as a missing name, so that {rows} made no edge; in quotes it is a name.")


def _causes_and_cases(listing: Listing, pair: Pair) -> tuple[Sequence[Hashable], Sequence[Hashable]]:
    """A cause that is not known becomes the empty name. One written as 7.0, because of such gaps, is the case 7."""
    causes, cases = (listing.typed[column.index] if listing.typed else column.cells for column in (pair.a, pair.b))
    known: dict[str, Hashable] = dict.fromkeys(set(pair.a.cells) & {*_GAPS, *_DASHES, *_CODES, *MISSING, "0"}, "")
    known |= zip(pair.b.cells, cases, strict=True)
    texts = (cell if cell in known else cell.removesuffix(".0") for cell in pair.a.cells)
    return [known.get(text, cause) for text, cause in zip(texts, causes, strict=True)], cases


def _drop_unknown_causes(edges: Edges, cause: Column) -> None:
    if "" in edges.labels:
        rows = counted(_drop_names(edges, [""]), "row")
        edges.note(f"The column {cause.title} names nobody in {rows}: those cases are nodes all the same.")


def _drop_names(edges: Edges, names: Sequence[Hashable]) -> int:
    """Remove these nodes with their rows, and count the rows."""
    named = np.array([label not in names for label in edges.labels])
    rows, position = named[edges.sources] & named[edges.targets], np.cumsum(named) - 1
    edges.labels = [label for label in edges.labels if label not in names]
    edges.sources, edges.targets = position[edges.sources[rows]], position[edges.targets[rows]]
    edges.weights = None if edges.weights is None else edges.weights[rows]
    edges.sides = None if edges.sides is None else edges.sides[named]
    return int((~rows).sum())


def _typed_names(listing: Listing, typed: Sequence[Sequence[Hashable]], column: Column) -> Sequence[Hashable]:
    names = typed[column.index]
    if (row := next((i for i, name in enumerate(names) if name is None), None)) is not None:
        raise BadFile(
            f"the column {column.title} has a missing value. Drop such rows or, if a node is called NA, "
            "read the table with keep_default_na=False.",
            listing.table.lines[row],
        )
    return names


def _names(table: Table, sources: list[str], targets: list[str]) -> tuple[list[str], list[str]]:
    for names in (sources, targets):
        if "" in names:
            raise BadFile("one end of this edge is empty. Fill it in or delete the row.", table.lines[names.index("")])
        if table.quoted and table.delimiter:
            for name, line in zip(names, table.lines, strict=True):
                if "\n" in name:
                    raise BadFile(f"the name {shown(name)} runs over a line end. Close its quotation mark.", line)
    for plain, dotted in ((sources, targets), (targets, sources)):
        if all(name.endswith(".0") and name[:-2].isdecimal() for name in dotted) and all(map(str.isdecimal, plain)):
            dotted[:] = [name[:-2] for name in dotted]
            table.note("One column writes its nodes as 7.0 and the other as 7: they were taken as the same.")
    return sources, targets


def _near_twins(labels: list[str]) -> list[str]:
    """Labels are text, so Ann and ann are two nodes. That may be a slip, and is worth a word."""
    folded = unicodedata.normalize("NFKC", "\0".join(labels)).casefold()
    keys = [key.removesuffix(".0").rstrip(".").lstrip("0") for key in " ".join(folded.split()).split("\0")]
    if len(set(keys)) == len(keys) or len(keys) != len(labels):
        return []
    twice = Counter(keys).most_common(1)[0][0]
    first, second, *_ = (label for label, key in zip(labels, keys, strict=True) if key == twice)
    return [f"Names that are nearly the same, such as {shown(first)} and {shown(second)}, were kept apart."]
