"""The points that each pair of columns earns as the two ends of an edge list."""

from __future__ import annotations

from itertools import combinations, pairwise
from math import sqrt

from nullmodels.io import vocabulary as words
from nullmodels.io.tables.evidence import Column, Listing, Pair, Signs, total

Scores = dict[Pair, float]

_WIDEST = 20
"""Ends further right than this are found by their names only."""
_SURE = 40
"""The points of two columns whose names leave no doubt."""
_FEW = 8
"""Fewer different values than this are more likely ratings, counts or kinds than nodes."""


def score_ends(listing: Listing, weight: Column | None) -> Scores:
    """Every pair that is worth a look. The points are for its names, its place and what it holds."""
    if listing.line_list and weight not in (listing.line_list.a, listing.line_list.b):
        return {listing.line_list: _SURE}
    columns = [column for column in listing.columns if column is not weight]
    usable = [column for column in columns[:_WIDEST] if not _is_margin(listing, column)]
    usable = _without_higher_taxa(usable) if len(usable) > 1 else columns[:_WIDEST]
    named = _by_names(listing, columns)
    placed = _by_place(listing, usable)
    textual = [listing.pair(a, b) for a, b in combinations([c for c in usable if not c.numeric][:8], 2)]
    turned = {(pair.b, pair.a) for pair in named}
    pairs = [*named, *(pair for pair in [*placed, *textual] if (pair.a, pair.b) not in turned)]
    return {
        pair: named.get(pair, 0) + placed.get(pair, 0) + _for(pair) - _against(listing, pair, usable, textual)
        for pair in pairs
    }


def avoidance(pair: Pair) -> float:
    """Points for having no self-loops and no repeats where chance would have made some."""
    loops = min(3, pair.chance_loops / 1.5) if pair.loops <= pair.chance_loops / 10 else 0
    return loops + (0 if pair.repeats else min(2, pair.chance_repeats / 2))


def twins(pair: Pair) -> bool:
    """Whether two columns are called as monkey1 and monkey2 are, with no monkey3."""
    a, b = pair.a, pair.b
    worded = len(words.stem(a.name)) > 1 and not words.is_trait(a.name)
    return worded and words.are_twins(a.name, b.name) and not _in_series(a)


def _in_series(column: Column) -> bool:
    return list(map(words.stem, column.listing.header or [])).count(words.stem(column.name)) > 2


def _is_margin(listing: Listing, column: Column) -> bool:
    numbering = bool(column.name) and words.is_row_number(column.name) and column.index == 0 and column.counts_rows
    return column.arrow or numbering or bool(listing.header and words.is_bookkeeping(column.name))


def _without_higher_taxa(columns: list[Column]) -> list[Column]:
    """A family beside its species is no end, as long as two columns of names remain."""
    names = [column for column in columns if not (column.numeric or column.dated)]
    taxa = [
        taxon
        for taxon in names
        if words.is_higher_taxon(taxon.name)
        and any(abs(c.index - taxon.index) == 1 and taxon.follows_from(c) and not c.unique for c in names)
    ]
    return [column for column in columns if column not in taxa] if len(names) - len(taxa) > 1 else columns


def _by_names(listing: Listing, columns: list[Column]) -> Scores:
    points: dict[Pair, float] = {}
    if not listing.named:
        return points
    for a, b in combinations(columns[:_WIDEST], 2):
        if words.are_twins(a.name, b.name) and not words.is_trait(a.name):
            points[listing.pair(a, b)] = 6 if twins(listing.pair(a, b)) else 1 if _in_series(a) else 3
    ends = [(listing.columns[i], listing.columns[j]) for i, j in words.sure_pairs(listing.header or [])]
    pairs = list(dict.fromkeys(listing.pair(a, b) for a, b in ends if a in columns and b in columns and a is not b))
    for pair in pairs:
        points.pop(listing.pair(pair.b, pair.a), None)
        points[pair] = _SURE if pair is pairs[0] else 20
    if pairs and _may_be_provenance(first := pairs[0]):
        before = listing.columns[first.b.index - 1]
        if other := next((p for p in pairs if first.a not in (p.a, p.b) and first.b in (p.a, p.b)), None):
            points[first], points[other] = 20, _SURE
        elif first.a.index > first.b.index > 0 and not words.is_bookkeeping(before.name) and not before.numeric:
            points[first] = 4 + _for(listing.pair(before, first.b)) - _for(first)
            points[listing.pair(before, first.b)] = 0
    return points


def _may_be_provenance(pair: Pair) -> bool:
    """A column "source" may only say where each row was found, as in drug, target, source."""
    return words.normal(pair.a.name) == "source" and not pair.overlap and len(pair.a.counts) <= pair.rows / 2


def _by_place(listing: Listing, usable: list[Column]) -> Scores:
    """Ends are mostly side by side, and mostly first. After a group, or after what cannot be an end, they come next."""
    neighbours = [listing.pair(a, b) for a, b in pairwise(usable)]
    points = {pair: 1.0 if i else 4.0 for i, pair in enumerate(neighbours)}
    possible = [pair for pair in neighbours if pair.alike and not pair.measured and _could_be_nodes(pair.a, pair.b)]
    if possible and possible[0] is not neighbours[0]:
        points[possible[0]] = 2
    elif len(possible) > 1 and possible[1] is neighbours[1] and words.is_group(usable[0].name):
        points[possible[1]] = 4 if len(usable[2].counts) > max(3, len(usable[0].counts)) else 1
    if len(usable) > 3 and usable[1].describes(usable[0]) and usable[3].describes(usable[2]):
        points[neighbours[0]], points[listing.pair(usable[0], usable[2])] = 1, 4  # each end is followed by its trait
    elif len(usable) > 3 and usable[0].describes(usable[1]) and usable[2].describes(usable[3]):
        points[neighbours[0]], points[listing.pair(usable[1], usable[3])] = 1, 4  # or comes after it
    return points


def _could_be_nodes(*columns: Column) -> bool:
    return not any(c.dated or words.is_trait(c.name) or _is_measure(c) for c in columns)


def _is_measure(column: Column) -> bool:
    if column.numeric and words.normal(column.name) in ("n", "w", "duration"):
        return column.index > 1
    return column.numeric and len(column.name) > 1 and (words.is_weight(column.name) or words.is_statistic(column.name))


def _for(pair: Pair) -> float:
    """Numbers overlap by chance, and words do not."""
    shared_words = 2 if pair.overlap and not (pair.a.mostly_numeric and pair.b.mostly_numeric) else 0
    ordered = 0 if not pair.ordered else 2 if not pair.a.counts_rows else 0 if pair.b.rising else 1
    return shared_words + ordered + 4 * sqrt(pair.overlap) + avoidance(pair)


def _against(listing: Listing, pair: Pair, usable: list[Column], textual: list[Pair]) -> float:
    a, b = pair.a, pair.b
    unlike = not pair.alike and (listing.named or listing.width > 2)
    keyed = any(column.numeric and words.names_a_node(column.name) and not column.unique for column in (a, b))
    signs: Signs = [(8, pair.measured), (5, unlike and not keyed)]
    if len(usable) == 2:
        return total(signs)
    zeros = min(sum(c.counts[cell] for cell, number in c.numbers.items() if not number) for c in (a, b)) / pair.rows
    shares_elsewhere = any(p.overlap >= 0.05 and (p.a in (a, b)) != (p.b in (a, b)) for p in textual)
    signs += [
        (5, not _could_be_nodes(a, b)),
        (3, not pair.overlap and not a.numeric and shares_elsewhere),
        (2, pair.loops >= max(2, 0.4 * pair.chance_loops) and pair.repeats > 0),
        (4, a.flag and b.flag and pair.rows > 1),
        (3, zeros >= 0.25 and (pair.loops > 0 or a is not usable[0])),
    ]
    if [a, b] == usable[:2]:
        return total(signs + _leads_the_ends(pair, listing.pair(b, usable[2])))
    return total(signs + _follows_the_ends(pair, usable))


def _leads_the_ends(pair: Pair, after: Pair) -> Signs:
    """Signs that the first column is a row number, a clock or a group, and that the ends come `after` it."""
    a, b = pair.a, pair.b
    led = after.alike and not after.measured and after.overlap >= max(0.3, 2 * pair.overlap) and not after.loops
    clock = led and a.rising and after.nodes >= 4 and (pair.overlap < 0.1 or after.repeats > 2)
    own_ids = a.unique and words.names_a_node(a.name) and not words.is_partner(b.name)
    return [
        (1.5, a.counts_rows and b.varies and pair.overlap < 0.9),
        (2, own_ids and a.counts_rows and after.overlap > 0.1),
        (2, own_ids and after.overlap > pair.overlap),
        (2, a.counts_rows and words.are_twins(b.name, after.b.name) and not _in_series(b)),
        (2, a.counts_rows and after.ordered),
        (5, a.unix_time and not b.unix_time),
        (2, clock),
        (2, clock and len(a.counts) > after.nodes),
        (3, led and a.describes(b)),
        (4, a.rising and b.rising and pair.repeats > pair.rows / 4 and after.overlap > 0.1),
        (3 if pair.repeats else -5, not a.varies and a.numeric),  # one group, or else the centre of a star
        (3, pair.nodes < 4 and pair.rows > 5 and a.listing.width > 3 and a.numeric),
    ]


def _follows_the_ends(pair: Pair, usable: list[Column]) -> Signs:
    """Signs that two later columns hold ratings, or the kinds of the ends, which overlap just as names do."""
    a, b = pair.a, pair.b
    others = [c for c in usable if c not in (a, b) and not (c.rising and c.index < a.index and a is usable[1])]
    leading = [c for c in usable[:2] if not (c.unique or (c.rising and a is usable[1]))]
    first = a.listing.pair(*usable[:2])
    tags = first.a.whole and first.b.whole and min(first.a.numbers.values()) > 100
    return [
        (2, tags and first.overlap >= 0.5 and not (first.a.rising or first.ordered)),  # large numbers seldom meet
        (4, any(end.describes(other) for end in (a, b) for other in others[:4])),
        (3, a.numeric and pair.nodes < min(_FEW, len(set().union(*(column.counts for column in leading))))),
        (3, pair.nodes < 4),
        (1, a.numeric and first.overlap >= pair.overlap / 2 > 0 and avoidance(pair) < 1),
        (2, a.numeric and not any(column.numeric or column.dated for column in usable[:2]) and not twins(pair)),
    ]
