"""Reading an adjacency or nomination list, in which each row holds a node and its partners."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from statistics import fmean

import numpy as np

from nullmodels.errors import counted
from nullmodels.graph import Array
from nullmodels.io import vocabulary as words
from nullmodels.io.graphs.edges import Edges
from nullmodels.io.numerals import MISSING, is_number, is_whole
from nullmodels.io.options import ReadOptions
from nullmodels.io.problems import BadFile, listed, shown
from nullmodels.io.tables.account import Reading
from nullmodels.io.tables.evidence import Column, Listing, look
from nullmodels.io.tables.rules import Rule
from nullmodels.io.tables.table import TOP, Table, filled_length

_SEPARATOR = re.compile(r"\s*[,;|]\s*|\s+")
_NO_ANSWER = re.compile(r"0|-[0-9]+|9{2,}")
"""The pattern of the codes that surveys use for nobody. Such a code is a name if some row has it as its id."""


@dataclass
class Partners:
    """A table seen as an adjacency list, in which the column `key` names the node of each row."""

    listing: Listing
    key: Column
    columns: list[Column]
    """The columns that hold the partners."""
    unused: Rule = Rule.NO_PARTNERS
    """The rule that says why any other columns are left out."""

    @cached_property
    def ids(self) -> set[str]:
        return set(map(plain, set(self.key.cells)))

    @cached_property
    def sample(self) -> list[list[str]]:
        """Return a list for each sampled row, with its node followed by its partners."""
        return [self._names(row) for row in self.listing.sample]

    @cached_property
    def named(self) -> list[str]:
        return [name for row in self.sample for name in row[1:]]

    @property
    def known(self) -> float:
        """Return the share of the partners that have a row of their own."""
        return fmean(name in self.ids for name in self.named) if self.named else 0

    @property
    def lengths(self) -> Counter[int]:
        return Counter(map(len, self.sample))

    @property
    def uneven(self) -> bool:
        rows = len(self.sample)
        return rows - max(self.lengths.values()) >= max(2, rows / 5)

    @property
    def clashes(self) -> int:
        """Return how many sampled rows name someone twice, or have a code for nobody before a partner."""
        rows = zip(self.sample, self.columns[0].sample, strict=True)
        return sum(len(set(row)) < len(row) or (is_whole(cell) and row[1:2] not in ([], [cell])) for row, cell in rows)

    @property
    def in_one_cell(self) -> bool:
        lists = sum(len(row) > len(self.columns) + 1 for row in self.sample)
        return lists > len(self.sample) / 4

    @property
    def series(self) -> int:
        """Return the number of partner columns if all are named alike, as friend1 and friend2 are, and otherwise 0."""
        stems = {words.stem(column.name) for column in self.columns}
        return len(self.columns) if len(stems) == 1 and stems.isdisjoint(("", words.stem(self.key.name))) else 0

    @cached_property
    def _padded(self) -> bool:
        return self.listing.named or len(set(map(filled_length, self.listing.sample))) == 1

    def are_nodes(self) -> bool:
        """Return whether the cells after each row's first partner look like nodes, and not weights or kinds of tie."""
        later = [name for row in self.sample for name in row[2:]]
        if not later:
            return False
        if all(map(is_whole, self.ids)):
            return all(map(is_whole, self.named)) and self._span_the_ids(later)
        if all(map(is_number, later)) or (any(map(is_number, later)) and not any(map(is_number, self.ids))):
            return False
        earlier = self.ids | {row[1] for row in self.sample if len(row) > 1}
        firsts = {row[1] for row in self.sample if len(row) > 1}
        if len(set(later) & earlier) >= 0.3 * len(set(later)) and (self.known >= 0.15 or len(self.lengths) > 2):
            return bool(firsts & (self.ids | set(later))) or len(self.lengths) > 1
        unseen = (
            self.series > 2 or len(self.lengths) > 2 or not (self.listing.named or firsts & (self.ids | set(later)))
        )
        varied = min(len(set(later)), len(firsts)) >= max(2, len(self.sample) / 2)
        return unseen and varied and self.key.look == Counter(map(look, later)).most_common(1)[0][0]

    def _span_the_ids(self, later: list[str]) -> bool:
        """Return whether the numbers of the partners are spread over the range of the ids.

        Counts and ratings also fall within that range, but only at its low end.
        """
        if not self.key.unique or (self.columns[0].rising and self.series == 2 and not self.columns[0].unique):
            return False
        if self.known < 0.75 and self.series < 3 and len(self.lengths) < 3:
            return False
        ids = sorted(map(int, self.ids))
        gaps = any(cell.lower() in MISSING for cell in self.columns[-1].sample)
        if self.known == 1 and (ids[0] > 100 or (self.uneven and gaps)):
            return True
        high, low = ids[(len(ids) - 1) * 4 // 5], ids[len(ids) // 5]
        return max(map(int, self.named)) >= high and fmean(map(int, later)) >= low and len(set(later)) > 1

    def _names(self, row: list[str]) -> list[str]:
        names = [plain(row[self.key.index]) if self.key.index < len(row) else ""]
        for column in self.columns[: len(row)]:
            names += self._split(plain(row[column.index])) if column.index < len(row) else []
        return names

    def _split(self, cell: str) -> list[str]:
        if cell in self.ids:
            return [cell] if cell else []
        if cell.lower() in MISSING or (self._padded and _NO_ANSWER.fullmatch(cell)):
            return []
        for parts in (re.split(r"\s*[,;|]\s*", cell), _SEPARATOR.split(cell)):
            if len(parts) > 1 and sum(part in self.ids for part in parts) > len(parts) / 2:
                return list(filter(None, parts))
        return [cell]

    def read(self) -> Reading:
        listing, table = self.listing, self.listing.table
        if listing.fault:
            raise listing.fault
        owners, partners = zip(*((row[0], row[1:]) for row in map(self._names, table.rows)), strict=True)
        if "" in owners:
            line = table.lines[owners.index("")]
            raise BadFile("this row names partners, but not whose they are. Fill it in or delete the row.", line)
        edges, rows = fan_out(f"an adjacency list {table.origin}", owners, partners, listing, [*self.columns, self.key])
        edges.from_list, edges.one_way, edges.course = True, listing.named, "from each row's node to its partners"
        owner = f"column {self.key.title}" if listing.named else "first cell"
        doubt = "" if self.key.unique and self.known >= 0.5 else " If each row is a group, say so (--layout groups)."
        edges.note(f"Joined the node in each row's {owner} to each of its partners in that row.{doubt}")
        cells = {plain(cell) for column in self.columns for cell in set(column.cells)} - self.ids - {""}
        if nobody := sorted(cell for cell in cells if not self._split(cell)):
            edges.note(f"Took {listed(nobody, 5)} as no partner.")
        if listing.named and (strangers := sorted(set().union(*partners) - self.ids)):
            count = counted(len(strangers), "partner")
            edges.note(f"{count} without a row, such as {shown(strangers[0])}, became nodes as well.")
        used = dict.fromkeys(column.index for column in (self.key, *self.columns))
        unused = {column.index: self.unused for column in listing.columns if column.index not in used}
        return Reading(edges, listing, rows, used, unused, nobody=[""])


def fan_out(
    kind: str, owners: Sequence[str], partners: Sequence[list[str]], listing: Listing, columns: list[Column]
) -> tuple[Edges, Array]:
    """Return the edges from each row's owner to its partners, and the row of each edge.

    An owner without partners gets one edge to the empty name, which stands for nobody.
    """
    named = [row or [""] for row in partners]
    rows = np.repeat(np.arange(len(named)), list(map(len, named)))
    edges = Edges.between(kind, [owners[row] for row in rows.tolist()], [name for row in named for name in row], owners)
    typed: dict[Hashable, Hashable] = {}
    for column in columns:
        typed.update(zip(map(plain, column.cells), listing.typed[column.index], strict=True) if listing.typed else ())
    # A missing value in a column turns its integer ids into floats, so they are converted back.
    labels = [label and typed.get(label, label) for label in edges.labels]
    edges.labels = [int(x) if isinstance(x, float) and x.is_integer() else x for x in labels]
    return edges, rows


def plain(cell: str) -> str:
    """Remove ".0" from a whole number, since pandas writes 7 as 7.0 in a column with missing values."""
    return cell[:-2] if cell.endswith(".0") and is_whole(cell[:-2]) else cell


def may_list_partners(listing: Listing) -> bool:
    """Return whether the table could be an adjacency list. This quick test spares long edge lists the full search."""
    columns = listing.columns
    if listing.fault or len(listing.sample) == len(listing.table.rows) or len(columns) < 2:
        return True
    if any(column.unique for column in columns[:2]) or any(words.is_partner(column.name) for column in columns[2:]):
        return True
    return len(columns) > 2 and not columns[2].numeric and listing.pair(*columns[1:3]).overlap > 0


def find_partners(raw: Table, listing: Listing, options: ReadOptions, split: int | None) -> Partners | None:
    """Return the table seen as nodes and their partners, or None if it cannot be seen that way.

    Rows may have any length in this layout, so a row is not taken for a title merely because it is short.
    """
    uneven = any(len(row) > listing.width for row in listing.table.rows)
    if listing.typed is None and (uneven or not listing.named or _has_colons(raw)):
        listing = with_uneven_rows(raw, options)
    columns = [column for column in listing.columns if column.index != split]
    if len(columns) < 2 or not listing.sample:
        return None
    if not listing.named and _counts_partners(listing):
        return Partners(listing, columns[0], columns[2:], Rule.PARTNER_COUNT)
    if not listing.named:
        return Partners(listing, columns[0], columns[1:])
    usable = [column for column in columns if not (column.name and words.is_bookkeeping(column.name))] or columns
    if len(usable) > 2 and not usable[0].name and usable[0].counts_rows and usable[1].unique:
        usable = usable[1:]
    stems = Counter(words.stem(column.name) for column in usable[1:])
    stem, count = max(stems.items(), key=lambda item: (words.is_partner(item[0]), item[1]), default=("", 0))
    series = [column for column in usable[1:] if words.stem(column.name) == stem]
    if count > 1 and stem != words.stem(usable[0].name):
        before = [column for column in usable if column.index < series[0].index]
        named = set().union(*(map(plain, column.counts) for column in series))
        key = max(before, key=lambda column: (len(named.intersection(column.counts)), column.unique))
        return Partners(listing, key, series)
    key, rest = usable[0], [c for c in usable[1:] if not (words.is_trait(c.name) or words.is_weight(c.name))]
    sharing = [c for c in rest if c.name == "" or Partners(listing, key, [c]).known >= 0.5] if key.unique else []
    return Partners(listing, key, sharing or rest) if rest else None


def _counts_partners(listing: Listing) -> bool:
    """Return whether each row's second cell counts its partners, as in "7 2 4 9" and in spatial neighbour files."""
    rows = listing.table.rows
    varied = len(rows) > 3 and listing.width > 3 and len(listing.columns[1].counts) > 1
    return varied and all(row[1:2] == [str(filled_length(row) - 2)] for row in rows)


def _has_colons(table: Table) -> bool:
    """Return whether the first name in every row is followed by a colon, as in "Ann: Bob, Cy"."""
    return all(re.search(r".:(\s|$)", row[0]) for row in table.rows)


def with_uneven_rows(raw: Table, options: ReadOptions, header: list[str] | None = None) -> Listing:
    """Return a listing that is as wide as the longest row. A `header` that is already known is kept as the header."""
    table = raw.copy()
    if header in table.rows[:TOP]:
        table.drop_titles(table.rows.index(header))
        table.leave_out([0], Rule.HEADER)
        return Listing(table, header, width=max(map(len, [header, *table.rows])))
    if _has_colons(table):
        table.rows = [[*re.split(r":(?:\s+|$)", row[0], maxsplit=1), *row[1:]] for row in table.rows]
        table.rows = [[cell.rstrip(",") for cell in row if cell] or [""] for row in table.rows]
    rows = table.rows
    top = set().union(*rows[:TOP])
    uses = Counter(cell for row in rows for cell in row if cell in top)
    spaced = any(" " in row[0] for row in rows[TOP:] or rows[-1:])
    titles = 0
    for row in rows[: min(TOP, len(rows) - 1)]:
        if filled_length(row) > 1 or uses[row[0]] > 1 or " " not in row[0] or spaced:
            break
        titles += 1
    table.drop_titles(titles)
    first = list(filter(None, table.rows[0]))
    fresh = len(table.rows) > 1 and all(uses[cell] == first.count(cell) for cell in first)
    worded = not any(map(is_number, first)) and all(is_number(row[0]) for row in table.rows[1:])
    usual = any(words.is_partner(c) or words.names_a_node(c) or words.lists_members(c) for c in first) and not any(
        look(first[0]) == look(row[0]) and any(map(str.isdigit, row[0])) for row in table.rows[1:TOP]
    )
    if options.header or (options.header is None and fresh and (worded or usual)):
        table.note(f"Took line {table.lines[0]} ({listed(first, 4)}) as a header.")
        table.leave_out([0], Rule.UNLIKE_THE_REST)
    return Listing(table, None, width=max(map(len, table.rows), default=0))
