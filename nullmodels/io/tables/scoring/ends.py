"""Scoring the evidence that two columns are the ends of the edges in an edge list."""

from __future__ import annotations

from collections.abc import Collection
from itertools import combinations, pairwise

from nullmodels.io import vocabulary as words
from nullmodels.io.tables.evidence import Column, Listing, Pair
from nullmodels.io.tables.rules import Rule, Signs, total

Scores = dict[Pair, Signs]

_WIDEST = 20
"""The number of leading columns that are searched for the ends. Columns further right are found only by name."""
_FEW, _FEWEST = 8, 4
"""Columns with fewer distinct values than these limits are more likely to hold ratings, counts or kinds than nodes."""
_TAG = 100
"""The number above which values look like identity tags, because two columns seldom share such values by chance."""


def score_ends(listing: Listing, taken: Collection[Column | None]) -> Scores:
    """Return the signs for each plausible pair of columns, leaving out the columns that the options have `taken`."""
    if listing.line_list:
        return {listing.line_list: {Rule.LINE_LIST: 1}}
    columns = [column for column in listing.columns if column not in taken]
    usable = [column for column in columns[:_WIDEST] if not _is_margin(column)]
    usable = _without_higher_taxa(usable) if len(usable) > 1 else columns[:_WIDEST]
    named, placed = _by_names(listing, columns) if listing.named else {}, _by_place(listing, usable)
    textual = [listing.pair(a, b) for a, b in combinations([c for c in usable if not c.numeric][:_FEW], 2)]
    turned = {(pair.b, pair.a) for pair in named}
    return {
        pair: {**named.get(pair, {}), **placed.get(pair, {}), **pair.signs, **_against(pair, usable, textual)}
        for pair in [*named, *(pair for pair in [*placed, *textual] if (pair.a, pair.b) not in turned)]
    }


def _is_margin(column: Column) -> bool:
    """Return whether a column cannot be an end, because it holds arrows, row numbers or other bookkeeping."""
    numbering = column.name and words.is_row_number(column.name) and column.counts_rows
    return bool(column.arrow or numbering or (column.listing.header and words.is_bookkeeping(column.name)))


def _without_higher_taxa(columns: list[Column]) -> list[Column]:
    """Leave out a column such as a family beside its species, as long as two columns of names remain."""
    names = [column for column in columns if not (column.numeric or column.dated)]
    taxa = [c for c in names if words.is_higher_taxon(c.name)]
    taxa = [t for t in taxa if any(abs(c.index - t.index) == 1 and t.follows_from(c) for c in names)]
    return [column for column in columns if column not in taxa] if len(names) - len(taxa) > 1 else columns


def _by_names(listing: Listing, columns: list[Column]) -> Scores:
    scores: Scores = {}
    for a, b in combinations(columns[:_WIDEST], 2):
        if words.are_twins(a.name, b.name) and not words.is_trait(a.name):
            pair = listing.pair(a, b)
            scores[pair] = {Rule.TWIN_NAMES: 1 if pair.twins else 1 / 6 if a.in_series else 1 / 2}
    ends = [(listing.columns[i], listing.columns[j]) for i, j in words.sure_pairs(listing.header or [])]
    pairs = list(dict.fromkeys(listing.pair(a, b) for a, b in ends if a in columns and b in columns and a is not b))
    scores = {pair: signs for pair, signs in scores.items() if listing.pair(pair.b, pair.a) not in pairs}
    if pairs and _is_provenance(best := pairs[0]):
        before = listing.columns[best.b.index - 1]
        pairs.sort(key=lambda pair: pair is best or best.b not in (pair.a, pair.b))
        if pairs[0] is best and best.a.index > best.b.index > 0 and not (_is_margin(before) or before.numeric):
            rival = total(listing.pair(before, best.b).signs) + Rule.COME_FIRST.points
            return scores | {best: {Rule.AS_GOOD: rival - total(best.signs)}}
    return scores | {pair: {Rule.ALSO_NAMED if place else Rule.NAMED_ENDS: 1} for place, pair in enumerate(pairs)}


def _is_provenance(pair: Pair) -> bool:
    """Return whether a column called source seems to say where each row was found, as in "drug, target, source"."""
    return words.normal(pair.a.name) == "source" and not pair.overlap and len(pair.a.counts) <= pair.rows / 2


def _by_place(listing: Listing, usable: list[Column]) -> Scores:
    neighbours = [listing.pair(a, b) for a, b in pairwise(usable)]
    scores: Scores = {pair: {Rule.SIDE_BY_SIDE if i else Rule.COME_FIRST: 1} for i, pair in enumerate(neighbours)}
    possible = [pair for pair in neighbours if pair.alike and not pair.measured and _could_be_nodes(pair)]
    if possible and possible[0] is not neighbours[0]:
        scores[possible[0]] = {Rule.SIDE_BY_SIDE: 2}
    elif len(possible) > 1 and words.is_group(usable[0].name) and len(usable[2].counts) > max(3, len(usable[0].counts)):
        scores[neighbours[1]] = {Rule.COME_FIRST: 1}
    for end, trait in ((0, 1), (1, 0)) if len(usable) > 3 else ():
        if usable[trait].describes(usable[end]) and usable[trait + 2].describes(usable[end + 2]):
            scores[neighbours[0]] = {Rule.SIDE_BY_SIDE: 1}
            scores[listing.pair(usable[end], usable[end + 2])] = {Rule.COME_FIRST: 1}
    return scores


def _could_be_nodes(pair: Pair) -> bool:
    weighs = any(c.numeric and len(c.name) > 1 and words.is_weight(c.name) for c in (pair.a, pair.b))
    return not (weighs or any(c.dated or words.is_trait(c.name) for c in (pair.a, pair.b)))


def _against(pair: Pair, usable: list[Column], textual: list[Pair]) -> Signs:
    a, b, listing = pair.a, pair.b, pair.a.listing
    keyed = any(column.numeric and words.names_a_node(column.name) and not column.unique for column in (a, b))
    signs = {
        Rule.MEASURED: pair.measured,
        Rule.UNLIKE: not (pair.alike or keyed) and (listing.named or listing.width > 2),
    }
    if len(usable) == 2:
        return signs
    shares_elsewhere = any(p.overlap >= 0.05 and (p.a in (a, b)) != (p.b in (a, b)) for p in textual)
    return {
        **signs,
        Rule.NO_NODES: not _could_be_nodes(pair),
        Rule.SHARED_ELSEWHERE: shares_elsewhere and not pair.overlap,
        Rule.AS_BY_CHANCE: pair.loops >= max(2, 0.4 * pair.chance_loops) and pair.repeats > 0,
        Rule.TWO_FLAGS: a.flag and b.flag and pair.rows > 1,
        Rule.MANY_ZEROS: min(a.zeros, b.zeros) >= 1 / 4 and (pair.loops > 0 or a is not usable[0]),
        **(_leads(pair, listing.pair(b, usable[2])) if [a, b] == usable[:2] else _follows(pair, usable)),
    }


def _leads(pair: Pair, after: Pair) -> Signs:
    """Return the signs that the first column is a row number, a time or a group, and that the ends are `after`."""
    a, b = pair.a, pair.b
    led = after.alike and not after.measured and after.overlap >= max(0.3, 2 * pair.overlap) and not after.loops
    clock = led and a.rising and (pair.overlap < 0.1 or after.repeats > 2)
    ticking = a.rising and b.rising and pair.repeats > pair.rows / 4
    constant = a.numeric and not a.varies
    own_ids = a.unique and words.names_a_node(a.name) and not words.is_partner(b.name)
    twins = words.are_twins(b.name, after.b.name) and not b.in_series
    return {
        Rule.ROW_NUMBERS: a.counts_rows and (b.varies and pair.overlap < 0.9) + 4 / 3 * (after.ordered + twins),
        Rule.OWN_IDS: own_ids and (a.counts_rows and after.overlap > 0.1) + (after.overlap > pair.overlap),
        Rule.CLOCK: clock * (1 + (len(a.counts) > after.nodes)) + 2 * ticking + 2.5 * (a.unix_time and not b.unix_time),
        Rule.ONE_GROUP: (constant and pair.repeats > 0) + (led and a.describes(b)),
        Rule.STAR: constant and not pair.repeats,
        Rule.FEW_VALUES: pair.nodes < _FEWEST and pair.rows > 5 and a.listing.width > 3 and a.numeric,
    }


def _follows(pair: Pair, usable: list[Column]) -> Signs:
    """Return the signs that two later columns hold ratings or kinds of node, whose values overlap as names do."""
    a, b = pair.a, pair.b
    leading = set().union(*(c.counts for c in usable[:2] if not (c.unique or c.rising)))
    first = a.listing.pair(*usable[:2])
    tags = first.a.whole and min(first.a.numbers.values()) > _TAG and first.overlap >= 0.5
    tags = tags and not (first.a.rising or first.ordered)
    worded = a.numeric and not (pair.twins or any(column.numeric or column.dated for column in usable[:2]))
    as_well = a.numeric and first.overlap >= pair.overlap / 2 > 0 and pair.avoidance < 1
    return {
        Rule.TRAITS: any(end.describes(c) for end in (a, b) for c in [c for c in usable if c not in (a, b)][:4]),
        Rule.FEW_VALUES: (a.numeric and pair.nodes < min(_FEW, len(leading))) + (pair.nodes < _FEWEST),
        Rule.LATER_NUMBERS: 2 * (tags + worded) + as_well,
    }
