"""Ranking the possible readings of a table, and taking the winner or reporting that there is none."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

from nullmodels.errors import counted
from nullmodels.io.graphs.adjacency import is_one_block
from nullmodels.io.options import ReadOptions
from nullmodels.io.problems import NAME_COLUMNS, BadFile
from nullmodels.io.tables.account import Reading
from nullmodels.io.tables.edgelist import EdgeList
from nullmodels.io.tables.evidence import Listing, Pair
from nullmodels.io.tables.groups import find_groups
from nullmodels.io.tables.matrix import Labelling, Square
from nullmodels.io.tables.partners import Partners
from nullmodels.io.tables.rules import CLOSE, ENOUGH, LEAD, Rule, Signs, level_with, total
from nullmodels.io.tables.scoring.ends import Scores, score_ends
from nullmodels.io.tables.scoring.lists import score_adjacency_list, score_table_of_nodes
from nullmodels.io.tables.scoring.matrices import SHAPELY, has_ends_in_rows, is_cut_off, score_square, score_two_mode
from nullmodels.io.tables.twomode import Block
from nullmodels.io.vocabulary import eats
from nullmodels.why import Considered

_LIST_IN_A_SQUARE = 5
"""The most points that an edge list can get if the table is also a plausible square matrix, as few edge lists are."""


@dataclass(frozen=True)
class Candidate:
    """One way to read a table."""

    what: str
    remedy: str
    """The options that select this reading or, if it is no network or cannot be read as it is, advice on what to do."""
    signs: Signs
    read: Callable[[], Reading] | None = None
    ends: Pair | None = None

    @property
    def points(self) -> float:
        return round(total(self.signs), 6)

    @property
    def considered(self) -> Considered:
        fired = [rule.fired(f"{rule.points * times:+.1f}") for rule, times in self.signs.items() if times]
        return Considered(str(self), self.points, fired)

    def __str__(self) -> str:
        return f"{self.what} ({self.remedy})"


def read_best(candidates: list[Candidate], listing: Listing | None, *, only_edges: bool = False) -> Reading:
    """Read the table as the first of the ranked `candidates` says. Raise BadFile unless that one clearly wins."""
    best = candidates[0]
    viable = [r for r in candidates if r.points >= ENOUGH] or candidates
    left = [r for r in viable if round(best.points - r.points, 6) < LEAD]
    if len(left) > 1 or not best.read or not (best.points >= ENOUGH or (only_edges and len(candidates) == 1)):
        raise _undecided(left, candidates, listing)
    reading = best.read()
    close = [r for r in viable[1:] if r.read and r.points >= best.points - CLOSE]
    if close := close or [r for r in candidates if Rule.MAYBE_MEMBERS in r.signs]:
        reading.edges.note(f"The table could also be {close[0]}.")
    return reading


def _undecided(left: list[Candidate], candidates: list[Candidate], listing: Listing | None) -> BadFile:
    best = left[0]
    if listing and listing.fault and all(candidate.ends for candidate in left):
        return listing.fault
    if len(left) == 1 and not best.read:
        offered = [r for r in candidates if r.read and r.points > -ENOUGH][:2]
        instead = f" If it is a network after all, it could be {', or '.join(map(str, offered))}." * bool(offered)
        message = f"it looks like {best.what}: {best.remedy}.{instead}"
    else:
        layouts = [r for r in candidates if r.read and not r.ends and (r.points >= 0 or best.points < ENOUGH)]
        offered = left[:5] + [r for r in layouts if r not in left[:5]]
        message = f"its layout is unclear. It could be {'; or '.join(map(str, offered))}."
    if listing and listing.width > 2 and any(r.ends for r in offered):
        message += f" If the ends are in other columns, {NAME_COLUMNS}."
    if listing and listing.table.delimiter == " " and not all(column.numeric for column in listing.columns):
        message += " Names with spaces need quotes, or tabs or commas between them."
    return BadFile(message)


def ranked(
    options: ReadOptions,
    edge_list: EdgeList | None,
    square: Square | None,
    block: Block | None,
    partners: Partners | None,
) -> list[Candidate]:
    """Return every reading that the shape of the table allows, best first."""
    listing = edge_list.listing if edge_list else None
    ends = score_ends(edge_list.listing, edge_list.taken) if edge_list else {}
    best_list = max(map(total, ends.values()), default=0)
    two_mode = score_two_mode(block, listing, best_list) if block else {}
    one_mode = score_square(square, block, total(two_mode)) if square else {}
    found, faulty = [], square and square.fault
    if partners and (adjacent := score_adjacency_list(partners, listing or partners.listing, best_list)):
        one_mode = level_with(one_mode, min(total(one_mode), total(adjacent))) if faulty else one_mode
        if total(one_mode) < SHAPELY or faulty or partners.series or partners.known == 1:
            what = "an adjacency list, with a node and several of its partners on each row"
            found.append(Candidate(what, "--layout adjacency-list", adjacent, partners.read))
    if square:
        what = f"an adjacency matrix {'with a fault' if faulty else 'of ' + counted(len(square.labels), 'node')}"
        remedy = str(faulty).rstrip(".") if faulty else "--layout matrix"
        found.append(Candidate(what, remedy, one_mode, partial(square.read, options)))
    rival = square if square and total(one_mode) >= ENOUGH and square.labelling != Labelling.UNRELATED else None
    found += _rectangles(block, two_mode, rival, total(one_mode), options) if block else []
    found += _lists(edge_list, ends, is_square=bool(rival)) if edge_list else []
    return sorted(found, key=lambda candidate: -candidate.points)


def _lists(edge_list: EdgeList, ends: Scores, *, is_square: bool) -> Iterator[Candidate]:
    listing = edge_list.listing
    for pair, signs in ends.items():
        what = f"an edge list with its ends in the columns {pair.a.title} and {pair.b.title}"
        signs = level_with(signs, min(total(signs), _LIST_IN_A_SQUARE)) if is_square and not pair.twins else signs
        turned = edge_list.options.asks_for("directions") and eats(pair.a.name, pair.b.name)
        source, target = (pair.b, pair.a) if turned else (pair.a, pair.b)
        yield Candidate(
            what, f"--source {source.option} --target {target.option}", signs, partial(edge_list.read, pair), pair
        )
    if edge_list.certain:
        return
    if found := find_groups(listing):
        yield Candidate("a list of groups and their members", "--layout groups", {found[1]: 1}, found[0].read)
    if not edge_list.options.split and (nodes := score_table_of_nodes(listing, ends)):
        what = f"a table of nodes, with one row for each name in the column {nodes[0].title}"
        yield Candidate(what, "give the table of edges as the network, and this one with --nodes", nodes[1])
    if len(listing.sample) == 1 and [bool(c.numeric and c.name) for c in listing.columns[:4]] == [False, *[True] * 3]:
        remedy = "one row is too few, so see if the file is cut off"
        yield Candidate("a two-mode matrix of one row", remedy, {Rule.ONE_ROW: 1})


def _rectangles(
    block: Block, signs: Signs, square: Square | None, one_mode: float, options: ReadOptions
) -> Iterator[Candidate]:
    """Yield the reading as a two-mode matrix, and any rivals: a truncated adjacency matrix or a transposed list."""
    (height, width), points = block.shape, total(signs)
    asked = options.asks_for("sides") and not (square and is_one_block(*square.values.nonzero()))
    if square and square.fault:
        points = max(points, one_mode) if asked else min(points, one_mode)
    elif square and asked and not square.symmetric:
        points = one_mode
    elif square and (square.labelling == Labelling.MATCHED or height == width == len(square.labels)):
        points = one_mode if square.labelling == Labelling.COUNTED and one_mode != SHAPELY else 0
    elif not square and height != width and is_cut_off(block):
        what = f"an adjacency matrix that is not square, with {counted(height, 'row')} of {width:,} values"
        yield Candidate(what, "mend it, or see if the file is cut off", {Rule.AS_GOOD: points})
    shape = "not square" if height != width else "square" if square else "square, but its labels differ"
    what = f"a two-mode matrix of {counted(height, 'row')} by {counted(width, 'column')}, which is {shape}"
    plausible = points > 0 and (width > 3 or block.beside is not None or points >= Rule.PRESENCES.points)
    signs = {**level_with(signs, points), Rule.SIDES_ASKED: asked and plausible}
    yield Candidate(what, "--layout two-mode", signs, partial(block.read, options))
    if has_ends_in_rows(block):
        what = f"an edge list on its side, in 2 rows of {width:,} numbers"
        yield Candidate(what, "transpose it, so that each row is an edge", {Rule.ENDS_IN_ROWS: 1})
