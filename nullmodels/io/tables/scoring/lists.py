"""Scoring the evidence that a table is an adjacency list or a table of nodes."""

from __future__ import annotations

from nullmodels.io import vocabulary as words
from nullmodels.io.tables.evidence import Column, Listing, Pair
from nullmodels.io.tables.partners import Partners
from nullmodels.io.tables.rules import ENOUGH, Rule, Signs, total
from nullmodels.io.tables.scoring.ends import Scores

_SOME, _MOST = 0.5, 0.75
"""Two thresholds for the share of the partners that have a row of their own."""
_MANY_ROWS = 8


def score_adjacency_list(partners: Partners, listing: Listing, best_list: float) -> Signs | None:
    """Return the signs that the table is an adjacency list, or None if it does not look like one.

    If all further columns hold nodes too, this reading explains everything that the best edge list does, so it starts
    from that list's points, `best_list`.
    """
    rows, key, known = len(partners.sample), partners.key, partners.known
    if _is_headed_as_edges(listing, partners):
        return None
    called = partners.listing.named and all(words.is_partner(column.name) for column in partners.columns)
    if called and partners.series > 1 and key.unique and not key.counts_rows and known < _SOME:
        return {Rule.AS_GOOD: best_list}  # The partners may be individuals outside the study.
    declared = (called and len(partners.columns) > 1 and key.unique and known >= _SOME) or (
        partners.series > 2 and (called or known >= _MOST) and len(set(partners.named)) > rows / 3
    )
    tolerated = 0.3 if declared and called else 0.1 if declared or not key.numeric else 0
    spaced_names = listing.table.delimiter == " " and not key.numeric and not (key.unique and known >= _MOST)
    unkeyed = listing.named and not (key.unique or partners.series > 1)
    if partners.clashes > tolerated * rows or not (declared or partners.are_nodes()) or spaced_names or unkeyed:
        return None
    signs = {
        Rule.ROW_EACH: key.unique and rows >= 4 and (not key.numeric or max(partners.lengths) > 3),
        Rule.PARTNER_NAMES: declared,
        Rule.UNEVEN: partners.uneven,
        Rule.IN_ONE_CELL: partners.in_one_cell,
    }
    one_odd_row = len(partners.lengths) > 1 and not total(signs) and not (key.unique and known == 1)
    return None if one_odd_row else {Rule.AS_GOOD: max(ENOUGH, best_list), **signs}


def _is_headed_as_edges(listing: Listing, partners: Partners) -> bool:
    key, names = partners.key, [words.normal(name) for name in listing.header or []]
    if listing.line_list or (names[:2] == ["i", "j"] and "k" not in names and listing.width > 2):
        return True
    sure = words.sure_pairs(listing.header or []) if listing.fault is None else []
    leads_a_series = sure and key.index == sure[0][0] and partners.series
    names_like_theirs = sure and key.index not in sure[0] and not key.numeric and partners.known >= _MOST
    twins = len(names) > 1 and listing.pair(*listing.columns[:2]).twins
    return not partners.in_one_cell and bool(twins or (sure and not (leads_a_series or names_like_theirs)))


def score_table_of_nodes(listing: Listing, ends: Scores) -> tuple[Column, Signs] | None:
    """Return the id column and the signs that the table describes nodes, or None if it does not seem to.

    In such a table one column names each row and the others describe it. Read as edges, the rows would form a forest of
    stars.
    """
    columns, points = listing.columns, list(map(total, ends.values()))
    if [words.normal(column.name) for column in columns[:2]] == ["id", "label"]:
        return columns[0], {Rule.ID_AND_LABEL: 1}
    if not (keys := _keys(listing)) or any(_joins(pair, keys[-1]) for pair in ends):
        return None
    key, rest = keys[-1], [column for column in columns if column not in keys]
    grouped = any(words.is_group(column.name) or words.normal(column.name) == "type" for column in rest)
    traits, keyed = any(words.is_trait(column.name) for column in rest), words.names_a_node(key.name)
    # R writes the result of table() in this form.
    tallied = not key.name and any(words.normal(c.name) in ("freq", "count") for c in rest)
    if (
        not rest
        or tallied
        or not (traits or keyed or _is_described(key, rest, ends) or max(points, default=0) < ENOUGH)
    ):
        return None
    rival = max([ENOUGH, *(each for each in points if each < Rule.ALSO_NAMED.points)])
    return key, {Rule.AS_GOOD: rival, Rule.KEYED: keyed, Rule.DESCRIBED: traits + grouped / 2}


def _keys(listing: Listing) -> list[Column]:
    """Return the leading columns that identify each row. The last names it, and any before that numbers it."""
    columns, rows = listing.columns, len(listing.sample)
    classed = listing.named and rows >= _MANY_ROWS and not columns[0].numeric and 1 < len(columns[0].counts) <= 3
    classed = classed and any(words.is_trait(column.name) or words.names_a_node(column.name) for column in columns)
    leading = columns[: 2 if classed or (columns[0].unique and columns[0].numeric) else 1] if rows > 2 else []
    keys = [
        c for c in leading if c.unique and not (c.fractional or c.dated or (c.name and words.is_bookkeeping(c.name)))
    ]
    return keys[: 1 + next((i for i, c in enumerate(keys) if words.names_a_node(c.name) or not c.numeric), 0)]


def _is_described(key: Column, rest: list[Column], ends: Scores) -> bool:
    """Return whether the columns beside `key` look like categories or measurements."""
    listing, rows = key.listing, len(key.sample)
    kinds = [column for column in rest if 1 < len(column.counts) <= rows / 2 and column.index <= key.index + 1]
    measured, many = rest[0].numeric and not key.numeric, rows >= _MANY_ROWS
    if listing.named:
        stars = many and len(rest[0].counts) > 1 and (key.counts_rows or not rest[0].unique)
        return stars or bool(kinds) or rest[0].fractional or measured or any(_is_place(pair, key) for pair in ends)
    if key.numeric:
        classes = any(len(column.counts) <= rows / 5 and listing.pair(key, column).loops for column in kinds)
        return classes or (any(not column.numeric for column in kinds) and (listing.width > 2 or many))
    few = many and any(len(c.counts) <= 4 and not any(map(str.isdigit, "".join(c.counts))) for c in kinds)
    return few or (listing.width > 2 and (bool(kinds) or measured))


def _is_place(pair: Pair, key: Column) -> bool:
    """Return whether two columns look like coordinates, such as soma_x and soma_y."""
    apart = pair.a.numeric and pair.overlap < 0.1 and key not in (pair.a, pair.b)
    return apart and pair.twins and words.normal(pair.a.name).endswith("x")


def _joins(pair: Pair, key: Column) -> bool:
    """Return whether two columns look like links between nodes, which a table of nodes would not have."""
    a, b, rows = pair.a, pair.b, pair.rows
    twinned = pair.twins and not _is_place(pair, key)
    numbered_alike = words.are_twins(a.name, b.name) and (key in (a, b) or len(a.name) > 1)
    if (twinned and key in (a, b)) or (numbered_alike and pair.overlap and not words.is_trait(a.name)):
        return True
    if words.is_trait(a.name) or words.is_trait(b.name) or pair.measured or not pair.overlap:
        return twinned
    if not (a.numeric and b.numeric):
        return key in (a, b) or (pair.nodes >= 4 and pair.loops <= rows / 10)
    if key not in (a, b):
        return (
            twinned or pair.avoidance >= 2 or pair.ordered or (key.numeric and pair.overlap >= 0.3 and not pair.loops)
        )
    other = b if key is a else a
    if words.is_group(other.name) or pair.loops > 1 or len(other.counts.keys() - key.counts.keys()) > 1 + rows / 10:
        return False
    parents = len(other.counts) > rows / 4 if pair.ordered else len(other.counts) >= 0.4 * rows
    return parents or words.is_partner(other.name) or min(key.numbers.values()) > 100
