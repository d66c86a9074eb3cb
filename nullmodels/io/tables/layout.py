"""Reading a table in the layout that the options name, or else in the one that scores best."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache

from nullmodels.errors import InputError
from nullmodels.io.graphs.edges import Edges
from nullmodels.io.options import ReadOptions
from nullmodels.io.problems import BadFile
from nullmodels.io.tables.account import Reading, settle
from nullmodels.io.tables.edgelist import EdgeList, find_edge_list
from nullmodels.io.tables.evidence import Listing
from nullmodels.io.tables.grid import with_marks_as_numbers
from nullmodels.io.tables.groups import declared_groups
from nullmodels.io.tables.matrix import Labelling, Square, find_square, refuse_as_matrix
from nullmodels.io.tables.partners import find_partners, may_list_partners
from nullmodels.io.tables.preamble import Preamble
from nullmodels.io.tables.rules import ENOUGH
from nullmodels.io.tables.scoring.choice import Candidate, ranked, read_best
from nullmodels.io.tables.table import OWN_HEADERS, Table
from nullmodels.io.tables.twomode import Block, find_block
from nullmodels.why import Why

_LARGE = 20
"""The number of rows above which a square table is taken to be a matrix, without trying to read it as a list."""


@dataclass
class Views:
    """Functions that each interpret the same table in one layout. Only those that are needed are called."""

    table: Callable[[], Table]
    edge_list: Callable[[], EdgeList]
    square: Callable[[bool], Square | None]
    """A function that finds an adjacency matrix. Its argument says whether the table is known to be a matrix."""
    block: Callable[[int | None], Block | None]
    """A function that finds a two-mode matrix. Its argument is the position of the `split` column, if any."""
    candidates: list[Candidate] = field(default_factory=list)


def read_table(table: Table, options: ReadOptions, *, expect_size_line: bool = False) -> Edges:
    if not table.rows:
        if not table.comments or chosen_layout(options) not in (None, "edge-list"):
            raise BadFile("it holds no rows. Check that it is the network you mean.", 1)
        return _without_rows(Preamble.from_comments(table.comments), table).edges
    table.trim_margins()
    numbers = with_marks_as_numbers(table)
    views = Views(
        lambda: table,
        cache(lambda: find_edge_list(table, options, expect_size_line)),
        lambda certain: find_square(numbers, options.header, certain=certain),
        lambda split: find_block(numbers, options.header, split),
    )
    declared = Preamble.from_comments(table.comments).konect or any(text in OWN_HEADERS for _, text in table.comments)
    return read_layout(views, options, table, "edge-list" if declared or table.dictionaries else None)


def chosen_layout(options: ReadOptions) -> str | None:
    """Return the layout that the option `layout` names or that other options imply, or None if it is left open.

    The options `format`, `source`, `target` and `weight` can imply one. Raise InputError if the options disagree.
    """
    columns = next((name for name in ("source", "target", "weight") if getattr(options, name) is not None), None)
    by_format = {"edgelist": "edge-list", "matrix": "matrix"}.get(options.format or "")
    layout = options.layout or by_format or ("edge-list" if columns else None)
    if columns and layout != "edge-list":
        what = {"adjacency-list": "an adjacency list", "groups": "a list of groups"}.get(str(layout), "a matrix")
        raise InputError(f"The option {columns} (--{columns}) does not apply to {what}. Leave it out.")
    if by_format and layout != by_format and (by_format, layout) != ("matrix", "two-mode"):
        raise InputError(f"The format {options.format} and the layout {layout} disagree. Leave out the option format.")
    return layout


def read_layout(views: Views, options: ReadOptions, given: Table | None = None, declared: str | None = None) -> Edges:
    """Return the edges of a table.

    The layout is the one that the options name, or else the one that the file has `declared`. Only if there is neither
    is it guessed.
    """
    try:
        split = views.edge_list().listing.split if options.split is not None else None
        reading = _reading(views, options, chosen_layout(options) or declared, split.index if split else None)
        edges = settle(reading, given, split, describing=bool(options.project))
    except BadFile as problem:
        problem.why = Why([each.considered for each in views.candidates], [], [])
        raise
    if edges.why:
        edges.why.readings.extend(each.considered for each in views.candidates)
    return edges


def _reading(views: Views, options: ReadOptions, layout: str | None, split: int | None) -> Reading:
    if layout == "two-mode" or (options.format == layout == "matrix" and options.asks_for("sides")):
        if (block := views.block(split)) is None:
            raise BadFile(
                "it is no two-mode matrix: that has two rows or more of two values or more, and a label on every row "
                "or on none. Check its labels and the option header."
            )
        return block.read(options)
    if layout == "matrix":
        square = views.square(True) or refuse_as_matrix(views.table())
        if options.layout and square.labelling == Labelling.PARTLY and (block := views.block(split)):
            return block.read(options, one_mode=True)
        return square.read(options)
    if layout == "groups":
        return declared_groups(views.table(), views.edge_list().listing, options).read()
    if layout == "adjacency-list":
        if (partners := find_partners(views.table(), views.edge_list().listing, options, split)) is None:
            raise BadFile("it is no adjacency list: no row has a node and a partner. Check the option delimiter.")
        return partners.read()
    return _by_guess(views, options, layout == "edge-list", split)


def _by_guess(views: Views, options: ReadOptions, is_list: bool, split: int | None) -> Reading:
    square = None if is_list or split is not None else views.square(False)
    if square and len(square.labels) > _LARGE:
        plain = not square.fault and square.symmetric and square.labelling != Labelling.UNRELATED
        views.candidates = ranked(options, None, square, None if plain else views.block(split), None)
        return read_best(views.candidates, None)
    edge_list = views.edge_list()
    listing, edge_list.certain = edge_list.listing, is_list
    if not listing.table.rows:
        return square.read(options) if square else _without_rows(edge_list.preamble, listing.table)
    open_to_partners = not (is_list or listing.fixed) and may_list_partners(listing)
    partners = find_partners(views.table(), listing, options, split) if open_to_partners else None
    if listing.width < 2:
        views.candidates = [each for each in ranked(options, None, square, None, partners) if each.points >= ENOUGH]
        if not views.candidates:
            raise listing.fault or BadFile(
                "there is one column only, and an edge needs two. If something else separates the names, give the "
                "option delimiter (--delimiter CHARACTER).",
                1,
            )
    elif ends := edge_list.given_ends():
        return square.read(options) if square else edge_list.read(ends)
    else:
        views.candidates = ranked(options, edge_list, square, None if is_list else views.block(split), partners)
    return read_best(views.candidates, listing, only_edges=is_list)


def _without_rows(preamble: Preamble, table: Table) -> Reading:
    if not (nodes := preamble.isolated + preamble.second_side):
        raise BadFile("it holds no edges, only comments or a header. See if the file is cut off.", 1)
    edges = Edges.between("an edge list", [], [], nodes)
    preamble.check(edges)
    return Reading(edges, Listing(table, None), edges.sources, {})
