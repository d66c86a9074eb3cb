"""Gathering the readings with their points, and taking the winner or naming those that remain."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

from nullmodels.errors import counted
from nullmodels.io.graphs.edges import Edges
from nullmodels.io.options import ReadOptions
from nullmodels.io.problems import NAME_COLUMNS, BadFile
from nullmodels.io.tables.edgelist import EdgeList
from nullmodels.io.tables.evidence import Pair
from nullmodels.io.tables.matrix import Labelling, Square
from nullmodels.io.tables.partners import Partners
from nullmodels.io.tables.scoring.ends import Scores, score_ends, twins
from nullmodels.io.tables.scoring.lists import score_adjacency_list, score_table_of_nodes
from nullmodels.io.tables.scoring.matrices import is_cut_off, score_ends_in_rows, score_square, score_two_mode
from nullmodels.io.tables.scoring.scale import CLOSE, ENOUGH, LEAD, SHAPELY
from nullmodels.io.tables.twomode import Block


@dataclass(frozen=True)
class Views:
    """One table, seen in each way that its shape allows."""

    edge_list: EdgeList | None
    square: Square | None = None
    block: Block | None = None
    partners: Partners | None = None
    only_edges: bool = False
    """Whether it is known to be an edge list, so that only the ends are in doubt."""


@dataclass(frozen=True)
class Candidate:
    """One way to read a table."""

    what: str
    points: float
    read: Callable[[], Edges] | None = None
    layout: str = ""
    ends: Pair | None = None
    remedy: str = ""
    """For what is no network, or cannot be read as it stands. No layout or ends select it."""

    def __str__(self) -> str:
        by_ends = f"--source {self.ends.a.option} --target {self.ends.b.option}" if self.ends else ""
        return f"{self.what} ({self.remedy or by_ends or f'--layout {self.layout}'})"


def read_best(views: Views, options: ReadOptions, otherwise: BadFile | None = None) -> Edges:
    """The edges by the reading that clearly wins."""
    candidates = sorted(_candidates(views, options), key=lambda candidate: -candidate.points)
    if otherwise and (not candidates or candidates[0].points < ENOUGH):
        raise otherwise
    best = candidates[0]
    left = [
        r
        for r in candidates
        if round(best.points - r.points, 6) < LEAD and (r.points >= ENOUGH or best.points < ENOUGH)
    ]
    alone = views.only_edges and len(candidates) == 1
    if len(left) == 1 and (best.points >= ENOUGH or alone) and best.read:
        edges = best.read()
        close = [r for r in candidates[1:] if not r.remedy and r.points >= max(ENOUGH, best.points - CLOSE)]
        if close:
            edges.note(f"The table could also be {close[0]}.")
        return edges
    raise _undecided(left, candidates, views)


def _undecided(left: list[Candidate], candidates: list[Candidate], views: Views) -> BadFile:
    best, offered = left[0], left[:5]
    listing = views.edge_list.listing if views.edge_list else None
    if listing and listing.fault and all(candidate.ends for candidate in left):
        return listing.fault
    if len(left) == 1 and not best.read:
        others = [r for r in candidates if r.read and r.points > -ENOUGH][:2]
        instead = f" If it is a network after all, it could be {', or '.join(map(str, others))}." if others else ""
        if listing and listing.width > 2 and any(r.ends for r in others):
            instead += f" If the ends are in other columns, {NAME_COLUMNS}."
        return BadFile(f"it looks like {best.what}: {best.remedy}.{instead}")
    layouts = [r for r in candidates if r.layout and r not in offered]
    offered += [r for r in layouts if r.points >= 0 or best.points < ENOUGH]
    message = f"its layout is unclear. It could be {'; or '.join(map(str, offered))}."
    if listing and any(r.ends for r in offered):
        if listing.width > 2:
            message += f" If the ends are in other columns, {NAME_COLUMNS}."
        if listing.table.delimiter == " " and not all(column.numeric for column in listing.columns):
            message += " Names with spaces need quotes, or tabs or commas between them."
    return BadFile(message)


def _candidates(views: Views, options: ReadOptions) -> Iterator[Candidate]:
    edge_list, square, block, partners = views.edge_list, views.square, views.block, views.partners
    listing = edge_list.listing if edge_list else None
    ends = score_ends(edge_list.listing, edge_list.weight) if edge_list else {}
    two_mode = score_two_mode(block, listing, ends) if block else None
    one_mode = score_square(square, block, two_mode) if square else 0
    adjacent = score_adjacency_list(partners, listing or partners.listing, ends) if partners else None

    if partners and adjacent is not None:
        if square and square.fault:
            one_mode = min(one_mode, adjacent)
        if one_mode < SHAPELY or (square and square.fault) or partners.series or partners.known == 1:
            what = "an adjacency list, with a node and several of its partners on each row"
            points = max(adjacent, SHAPELY) if one_mode >= SHAPELY else adjacent
            yield Candidate(what, points, partners.read, "adjacency-list")
    if square and square.fault:
        yield Candidate(
            "an adjacency matrix with a fault", one_mode, square.refuse, remedy=str(square.fault).rstrip(".")
        )
    elif square:
        what = f"an adjacency matrix of {counted(len(square.labels), 'node')}"
        yield Candidate(what, one_mode, partial(square.read, options), "matrix")
    rival = square if square and one_mode >= ENOUGH and square.labelled_alike else None
    if block and two_mode is not None:
        yield from _rectangles(block, two_mode, rival, one_mode, options)
    if block and (sideways := score_ends_in_rows(block)):
        what = f"an edge list on its side, in 2 rows of {block.shape[1]:,} numbers"
        yield Candidate(what, sideways, remedy="transpose it, so that each row is an edge")
    if edge_list:
        if rival:  # a list is seldom as long as it is wide
            ends = {pair: points if twins(pair) else min(points, 5) for pair, points in ends.items()}
        yield from _lists(edge_list, ends, views.only_edges)


def _lists(edge_list: EdgeList, ends: Scores, only_edges: bool) -> Iterator[Candidate]:
    for pair, points in ends.items():
        what = f"an edge list with its ends in the columns {pair.a.title} and {pair.b.title}"
        yield Candidate(what, points, partial(edge_list.read, pair), ends=pair)
    if not only_edges and (found := score_table_of_nodes(edge_list.listing, ends)):
        key, points = found
        what = f"a table of nodes, with one row for each name in the column {key.title}"
        yield Candidate(what, points, remedy="give the table of edges as the network, and this one with --nodes")


def _rectangles(
    block: Block, points: float, square: Square | None, one_mode: float, options: ReadOptions
) -> Iterator[Candidate]:
    """A two-mode matrix, and the adjacency matrix that it could be the remains of."""
    height, width = block.shape
    asked = options.asks_for("sides")
    if square:
        if square.fault:
            points = min(points, one_mode) if not asked else max(points, one_mode)
        elif asked and not square.symmetric:
            points = one_mode
        elif square.labelling == Labelling.MATCHED or square.symmetric or height == width == len(square.labels):
            points = one_mode if square.labelling == Labelling.COUNTED and one_mode != SHAPELY else 0
    elif height != width and is_cut_off(block):
        what = f"an adjacency matrix that is not square, with {counted(height, 'row')} of {width:,} values"
        yield Candidate(what, points, remedy="mend it, or see if the file is cut off")
    shape = "square, but its labels differ" if height == width else "not square"
    what = f"a two-mode matrix of {counted(height, 'row')} by {counted(width, 'column')}, which is {shape}"
    bonus = 4 if asked and points > 0 and not (width < 4 and block.beside is None and points < 6) else 0
    yield Candidate(what, points + bonus, partial(block.read, options), "two-mode")
