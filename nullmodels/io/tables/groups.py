"""Reading a list of groups, in which each row holds the members of one group, such as a flock or a paper's authors."""

from __future__ import annotations

import re
from dataclasses import dataclass
from itertools import chain, combinations, starmap

import numpy as np

from nullmodels.errors import counted
from nullmodels.io import vocabulary as words
from nullmodels.io.graphs.edges import numbered
from nullmodels.io.graphs.spelling import DASHES, doubtful_labels
from nullmodels.io.numerals import MISSING
from nullmodels.io.options import ReadOptions
from nullmodels.io.problems import BadFile, listed
from nullmodels.io.tables.account import Reading
from nullmodels.io.tables.attributes import typed_values
from nullmodels.io.tables.evidence import Column, Listing
from nullmodels.io.tables.partners import fan_out, plain, with_uneven_rows
from nullmodels.io.tables.rules import Rule
from nullmodels.io.tables.table import Table

_STOCK_STEMS = ("v", "x", "col", "column", "var", "unnamed")
_MARKS = re.compile(r"\s*[;|]\s*"), re.compile(r"\s*[,+&]\s*| and ")
"""The separators between members in one cell. The first pattern that occurs is used, or spaces if neither does."""
_WIDEST = 20
_RING = 1000
"""The number above which recurring values are taken as the numbers of rings or tags, and not as counts."""
_SURE = 3
"""The number of short rows, or of expected repeats that are absent, that is taken to be more than coincidence."""


@dataclass
class Groups:
    listing: Listing
    members: list[Column]

    def names(self, rows: list[list[str]]) -> list[list[str]]:
        """Return the members of each row. A 0 after the first column is padding, unless that column has a 0 too."""
        if len(self.members) == 1:
            cells = list(map(_unlisted, self.members[0].of(rows)))
            mark = next((mark for mark in _MARKS if any(map(mark.search, cells))), None)
            rows = [mark.split(cell) if mark else cell.split() for cell in cells]
        else:
            rows = list(map(list, zip(*(map(plain, column.of(rows)) for column in self.members), strict=True)))
        nobody = {*MISSING, *DASHES, *(() if "0" in self.members[0].counts or len(self.members) == 1 else "0")}
        return [[name for name in row if name.lower() not in nobody] for row in rows]

    def read(self) -> Reading:
        """Read the table as a two-mode network, with the groups as the first side and other columns as attributes."""
        listing, table, members = self.listing, self.listing.table, self.names(self.listing.table.rows)
        if words.is_total(table.rows[-1][0]) and table.rows[-1][0] not in chain.from_iterable(members[:-1]):
            raise BadFile("this row holds totals, and is no group. Delete it.", table.lines[-1])
        others, names = [c for c in listing.columns if c not in self.members], {name for row in members for name in row}
        key = next((c for c in others if len(set(c.cells) - {""}) == len(members) and _names_groups(c)), None)
        ids = key.cells if key else numbered(len(members))
        word = (key.name if key else "") or "group"
        groups = ids if key and not key.numeric and names.isdisjoint(ids) else [f"{word} {each}" for each in ids]
        if not names.isdisjoint(groups):
            groups = [f"{group} (group)" for group in groups]
        edges, rows = fan_out(f"a list of groups {table.origin}", groups, members, listing, self.members)
        edges.sides = (np.arange(len(edges.labels)) >= len(groups)).astype(np.int8)
        edges.members_seem = "listed"
        edges.renamed = dict(zip(groups, ids, strict=True)) if key else {}
        for column in (c for c in others if c is not key and c.counts):
            name, gaps = column.name or f"column {column.index + 1}", [None] * (len(edges.labels) - len(groups))
            edges.attributes[name] = typed_values(name, column.cells, table) + gaps
        first, last = self.members[0].title, self.members[-1].title
        where = f"the column {first}" if first == last else f"the columns {first} to {last}"
        rest = f" What describes them ({listed(edges.attributes, 5)}) is a node attribute." if edges.attributes else ""
        edges.note(f"Took {counted(len(groups), 'row')} as groups, with their members in {where}.{rest}")
        cells = {plain(cell) for column in self.members for cell in set(column.cells)}
        if first != last and (marks := sorted(cells - names - {"", "NA"})):
            edges.note(f"Took {listed(marks, 5)} as no member.")
        edges.notes += doubtful_labels(sorted(names))
        return Reading(edges, listing, rows, dict.fromkeys(range(listing.width)), nobody=[""])


def _unlisted(cell: str) -> str:
    """Remove the brackets and quotes with which Python and R print a list."""
    inner = re.fullmatch(r"(?:\[|\{|c\()(.*)[]})]", cell)
    return ", ".join(name.strip(" '\"") for name in inner[1].split(",")) if inner else cell


def _names_groups(column: Column) -> bool:
    named = any(test(column.name) for test in (words.is_code, words.is_occasion, words.is_group, words.names_a_node))
    return named or (column.index == 0 and not (column.dated or column.fractional or words.is_moment(column.name)))


def _series(listing: Listing, *, sure: bool = False) -> list[Column]:
    """Return the columns that are named alike, together with any second series such as female1 and female2.

    Unless the layout is `sure`, the second series is included only if its last column has missing values, which the
    ends of edges would not have.
    """
    first = [listing.columns[i] for i in words.series(listing.header or [])]
    rest = [column for column in listing.columns if column not in first]
    second = [rest[i] for i in words.series([column.name for column in rest])]
    joins = first[1:] and second[1:] and second[0].look == first[0].look
    joins = joins and (sure or second[-1].counts.total() < len(listing.sample))
    if joins:
        return sorted(first + second, key=lambda column: column.index)
    return sorted(first, key=lambda column: (len(column.name), column.name))


def find_groups(listing: Listing) -> tuple[Groups, Rule] | None:
    """Return the table seen as a list of groups and the rule that supports this, or None.

    The header must mark the columns of members, and the members must not be the partners of a node in another column.
    """
    columns, members = listing.columns, _series(listing)
    if len(members) < 3 or words.is_partner(members[0].name):
        members = [column for column in columns if words.lists_members(column.name)][:1]
    if not members or any(column.fractional or column.dated for column in members):
        return None
    groups, others = Groups(listing, members), [c for c in columns if c not in members and not c.dated]
    if words.sure_pairs([column.name for column in columns if not column.dated]):
        return None
    rows = groups.names(listing.sample)
    twice, several = sum(len(set(row)) < len(row) for row in rows), sum(len(row) > 1 for row in rows)
    recur = sum(map(len, rows)) > len({name for row in rows for name in row})
    slips = len(rows) / (10 if members[0].numeric else 3)
    if twice > slips or several < len(rows) / 4 or not recur or any(_owns(column, rows) for column in others):
        return None
    if len(members) > 1:
        # Two other columns that are named as a pair may be the ends of edges.
        twins = any(listing.pair(a, b).twins for a, b in combinations(others[:_WIDEST], 2))
        return groups, Rule.MEMBERS if _hold_names(members, rows) and not twins else Rule.MAYBE_MEMBERS
    firsts, later = {name for row in rows for name in row[:1]}, {name for row in rows for name in row[1:]}
    # If few names occur both first and later in a cell, the cells probably hold surnames and first names.
    return (groups, Rule.MEMBERS) if len(firsts & later) > len(firsts) / 4 else None


def _owns(column: Column, rows: list[list[str]]) -> bool:
    """Return whether `column` names the node whose partners the members are.

    Numbers may overlap with the members by chance, so a numeric column counts only if its value is seldom among the
    members of its own row: nobody names themselves as a partner.
    """
    ids, named = set(map(plain, column.counts)), {name for row in rows for name in row}
    if (focal := words.normal(column.name).startswith(("focal", "ego"))) or not column.numeric:
        return focal or len(ids & named) > len(ids) / 4
    own = sum(plain(cell) in row for cell, row in zip(column.sample, rows, strict=True))
    counter = words.is_occasion(column.name) or words.is_setting(column.name) or words.is_bookkeeping(column.name)
    return len(ids & named) >= max(len(named) / 3, len(ids) / 2) and not counter and own <= max(1, len(rows) / 10)


def _hold_names(members: list[Column], rows: list[list[str]]) -> bool:
    """Return whether the `members` columns hold names, and not counts or weights.

    Columns of names share their values, and each row is filled from the left.
    """
    head, pair, stem = members[0], members[0].listing.pair, words.stem(members[0].name)
    if words.is_member(stem) and head.varies and not any(column.flag for column in members[:2]):
        return True
    short = sum(len(row) < len(members) for row in rows)
    gapless = sum(row == [plain(c.sample[i]) for c in members[: len(row)]] for i, row in enumerate(rows))
    packed = gapless >= 0.9 * len(rows)
    if not all(any(pair(c, other).overlap for other in members[:_WIDEST] if other is not c) for c in members[:3]):
        return packed and short > 0 and stem not in _STOCK_STEMS and not any(column.numeric for column in members)
    if stem in _STOCK_STEMS:  # R gives such default names to the columns of edge lists and adjacency lists too.
        return len(set(map(len, rows))) > 2 and packed and not head.unique
    # The first pair is skipped, because the two ends of an edge also avoid holding the same name.
    later = starmap(pair, list(combinations(members[:_WIDEST], 2))[1:])
    avoided = sum(each.chance_loops - _SURE * each.loops for each in later)
    return not head.numeric or (packed and (short >= _SURE or avoided >= _SURE or min(head.numbers.values()) > _RING))


def declared_groups(raw: Table, listing: Listing, options: ReadOptions) -> Groups:
    """Return the table as a list of groups when the option `layout` says that it is one.

    The members are taken from the columns that are named alike or that share names.
    """
    if listing.typed is None and (listing.fault or not listing.named):
        listing = with_uneven_rows(raw, options, listing.header if listing.named else None)
    series = _series(listing, sure=True)
    able = [c for c in listing.columns if not (c.dated or c.counts_rows or words.is_setting(c.name))][:_WIDEST]
    if not able:
        raise BadFile("it is no list of groups: no column holds names. Call those that do member1, member2 and so on.")
    members = series if len(series) > 1 else [column for column in able if words.lists_members(column.name)]
    further = [column for column in able if not (words.is_moment(column.name) or (members and column.numeric))]
    members += [c for c in further if any(o is not c and listing.pair(c, o).overlap for o in members or further)]
    start = min(column.index for column in members or able[-1:])
    return Groups(listing, [c for c in listing.columns[start:] if c in members or not (c.name and members)])
