"""The points of a table as an adjacency list, or as a table of nodes."""

from __future__ import annotations

from nullmodels.io import vocabulary as words
from nullmodels.io.tables.evidence import Column, Listing, Pair, Signs, total
from nullmodels.io.tables.partners import Partners
from nullmodels.io.tables.scoring.ends import Scores, avoidance, twins
from nullmodels.io.tables.scoring.scale import ENOUGH


def score_adjacency_list(partners: Partners, listing: Listing, ends: Scores) -> float | None:
    """If every further column holds nodes too, it explains all that the best edge list does."""
    rows, key = len(partners.sample), partners.key
    if (sure := words.sure_pairs(listing.header or [])) and listing.fault is None and not partners.in_one_cell:
        leads_a_series = key.index == sure[0][0] and partners.series
        names_like_theirs = key.index not in sure[0] and not key.numeric and partners.known >= 0.75
        if not (leads_a_series or names_like_theirs):
            return None
    if listing.named and listing.width > 1 and twins(listing.pair(*listing.columns[:2])) and not partners.in_one_cell:
        return None
    if listing.line_list or _is_headed_i_j(listing):
        return None
    called = partners.listing.named and all(words.is_partner(column.name) for column in partners.columns)
    if called and partners.series > 1 and key.unique and not key.counts_rows and partners.known < 0.5:
        return max(ends.values(), default=ENOUGH)  # the partners may lie outside the study
    declared = (called and len(partners.columns) > 1 and key.unique and partners.known >= 0.5) or (
        partners.series > 2 and (called or partners.known >= 0.75) and len(set(partners.named)) > rows / 3
    )
    if partners.clashes > (0.3 if declared and called else 0.1 if declared or not key.numeric else 0) * rows:
        return None
    if not (declared or partners.are_nodes()):
        return None
    lengths = partners.lengths
    if listing.named and not (key.unique or partners.series > 1):
        return None
    if listing.table.delimiter == " " and not key.numeric and not (key.unique and partners.known >= 0.75):
        return None  # names with spaces, more likely
    one_row_each = key.unique and rows >= 4 and (not key.numeric or max(lengths) > 3)
    signs: Signs = [(3, one_row_each), (3, declared), (3, partners.uneven), (6, partners.in_one_cell)]
    points = total(signs)
    if len(lengths) > 1 and not points and not (key.unique and partners.known == 1):
        return None  # a list with one odd row
    return max(ENOUGH, max(ends.values(), default=0)) + points


def _is_headed_i_j(listing: Listing) -> bool:
    names = [words.normal(name) for name in listing.header or []]
    return listing.fault is None and names[:2] == ["i", "j"] and "k" not in names and listing.width > 2


def score_table_of_nodes(listing: Listing, ends: Scores) -> tuple[Column, float] | None:
    """One column names each row, and the others describe it. As edges, they would make a forest of stars."""
    columns = listing.columns
    if [words.normal(column.name) for column in columns[:2]] == ["id", "label"]:
        return columns[0], 20
    first, rows = columns[0], len(listing.sample)
    classed = listing.named and rows >= 8 and not first.numeric and 1 < len(first.counts) <= 3
    classed = classed and any(words.is_trait(column.name) or words.names_a_node(column.name) for column in columns)
    leading = columns[: 2 if classed or (first.unique and first.numeric) else 1]
    keys = [column for column in leading if column.unique and not column.fractional and not column.dated]
    keys = [column for column in keys if not (listing.named and column.name and words.is_bookkeeping(column.name))]
    key = next((c for c in keys if words.names_a_node(c.name) or not c.numeric), next(iter(keys), None))
    if key is None or rows < 3:
        return None
    rest = [column for column in columns if column not in keys[: keys.index(key) + 1]]
    if not rest:
        return None
    traits = any(words.is_trait(column.name) for column in rest)
    grouped = any(words.is_group(column.name) or words.normal(column.name) == "type" for column in rest)
    keyed = words.names_a_node(key.name)
    if any(_joins(pair, key, rows) for pair in ends):
        return None
    kinds = [column for column in rest if 1 < len(column.counts) <= rows / 2 and column.index <= key.index + 1]
    if listing.named:
        stars = rows >= 8 and len(rest[0].counts) > 1 and (key.counts_rows or not rest[0].unique)
        seen = traits or keyed or stars or bool(kinds) or rest[0].fractional or (not key.numeric and rest[0].numeric)
        seen = seen or any(_is_place(pair, key) for pair in ends)
    elif key.numeric:
        classes = any(len(column.counts) <= rows / 5 and listing.pair(key, column).loops for column in kinds)
        seen = classes or (any(not column.numeric for column in kinds) and (listing.width > 2 or rows >= 8))
    else:
        few = any(len(c.counts) <= 4 and rows >= 8 and not any(map(str.isdigit, "".join(c.counts))) for c in kinds)
        seen = few or (listing.width > 2 and (bool(kinds) or rest[0].numeric))
    if not seen and max(ends.values(), default=0) >= ENOUGH:
        return None
    rivals = [points for pair, points in ends.items() if points < 20]
    return key, max([ENOUGH, *rivals]) + 1.5 * keyed + 3 * traits + 1.5 * grouped


def _is_place(pair: Pair, key: Column) -> bool:
    """As soma_x and soma_y are."""
    apart = pair.a.numeric and pair.overlap < 0.1 and key not in (pair.a, pair.b)
    return apart and twins(pair) and words.normal(pair.a.name).endswith("x")


def _joins(pair: Pair, key: Column, rows: int) -> bool:
    """Whether a pair of columns shows links, which a table of nodes does not."""
    a, b = pair.a, pair.b
    twinned = twins(pair) and not _is_place(pair, key)
    numbered_alike = words.are_twins(a.name, b.name) and (key in (a, b) or len(a.name) > 1)
    if (twinned and key in (a, b)) or (numbered_alike and pair.overlap and not words.is_trait(a.name)):
        return True
    if words.is_trait(a.name) or words.is_trait(b.name) or pair.measured or not pair.overlap:
        return twinned
    if not (a.numeric and b.numeric):
        return key in (a, b) or (pair.nodes >= 4 and pair.loops <= pair.rows / 10)
    if key in (a, b):
        other = b if key is a else a
        if words.is_group(other.name) or pair.loops > 1 or len(other.counts.keys() - key.counts.keys()) > 1 + rows / 10:
            return False
        if pair.ordered and len(other.counts) > rows / 4:
            return True  # each node and its parent
        return words.is_partner(other.name) or min(key.numbers.values()) > 100 or len(other.counts) >= 0.4 * rows
    return twinned or avoidance(pair) >= 2 or pair.ordered or (key.numeric and pair.overlap >= 0.3 and not pair.loops)
