"""Reading a table in the layout that the options name, or else in the one that scores best."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from nullmodels.errors import InputError
from nullmodels.io.graphs.edges import Edges
from nullmodels.io.options import ReadOptions
from nullmodels.io.problems import BadFile
from nullmodels.io.tables.edgelist import EdgeList, find_edge_list
from nullmodels.io.tables.grid import with_marks_as_numbers
from nullmodels.io.tables.matrix import Labelling, Square, find_square, refuse_as_matrix
from nullmodels.io.tables.partners import find_partners, may_list_partners
from nullmodels.io.tables.preamble import Preamble
from nullmodels.io.tables.scoring.choice import Views, read_best
from nullmodels.io.tables.table import OWN_HEADERS, Table
from nullmodels.io.tables.twomode import Block, find_block

_LARGE = 20
"""A square of more rows than this is no list, and is spared the search for one."""


@dataclass(frozen=True)
class Finders:
    """How to see a table in each way. Only those that are needed are called."""

    table: Callable[[], Table]
    edge_list: Callable[[], EdgeList]
    square: Callable[[bool], Square | None]
    """Given whether the table is certainly a matrix."""
    block: Callable[[], Block | None]


def read_table(table: Table, options: ReadOptions, *, expect_size_line: bool = False) -> Edges:
    if not table.rows:
        if not table.comments or chosen_layout(options) not in (None, "edge-list"):
            raise BadFile("it holds no rows. Check that it is the network you mean.", 1)
        return _without_rows(Preamble.from_comments(table.comments))
    table.trim_margins()
    numbers = with_marks_as_numbers(table)
    finders = Finders(
        lambda: table,
        lambda: find_edge_list(table, options, expect_size_line),
        lambda certain: find_square(numbers, options.header, certain=certain),
        lambda: find_block(numbers, options.header),
    )
    declared = Preamble.from_comments(table.comments).konect or any(text in OWN_HEADERS for _, text in table.comments)
    return read_layout(finders, options, "edge-list" if declared or table.dictionaries else None)


def chosen_layout(options: ReadOptions) -> str | None:
    """The option layout, or what the options format, source, target and weight imply."""
    columns = next((name for name in ("source", "target", "weight") if getattr(options, name) is not None), None)
    by_format = {"edgelist": "edge-list", "matrix": "matrix"}.get(options.format or "")
    layout = options.layout or by_format or ("edge-list" if columns else None)
    if columns and layout != "edge-list":
        what = "an adjacency list" if layout == "adjacency-list" else "a matrix"
        raise InputError(f"The option {columns} (--{columns}) does not apply to {what}. Leave it out.")
    if by_format and layout != by_format and (by_format, layout) != ("matrix", "two-mode"):
        raise InputError(f"The format {options.format} and the layout {layout} disagree. Leave out the option format.")
    return layout


def read_layout(finders: Finders, options: ReadOptions, declared: str | None = None) -> Edges:
    layout = chosen_layout(options) or declared
    if layout == "two-mode" or (options.format == layout == "matrix" and options.asks_for("sides")):
        if (block := finders.block()) is None:
            raise BadFile(
                "it is no two-mode matrix: that has two rows or more of two values or more, and a label on every row "
                "or on none. Check its labels and the option header."
            )
        return block.read(options)
    if layout == "matrix":
        declared_square = finders.square(True) or refuse_as_matrix(finders.table())
        if options.layout and declared_square.labelling == Labelling.PARTLY and (block := finders.block()):
            return block.read(options, one_mode=True)
        return declared_square.read(options)

    square = None if layout else finders.square(False)
    if square and len(square.labels) > _LARGE:
        plain = not square.fault and square.symmetric and square.labelled_alike
        return read_best(Views(None, square, None if plain else finders.block()), options)
    edge_list = finders.edge_list()
    listing = edge_list.listing
    if layout == "adjacency-list":
        if (partners := find_partners(finders.table(), listing, options)) is None:
            raise BadFile("it is no adjacency list: no row has a node and a partner. Check the option delimiter.")
        return partners.read()
    if not listing.table.rows:
        return square.read(options) if square else _without_rows(edge_list.preamble)
    open_to_partners = not (layout or listing.fixed) and may_list_partners(listing)
    partners = find_partners(finders.table(), listing, options) if open_to_partners else None
    if listing.width < 2 and (square or partners):
        return read_best(Views(None, square, None, partners), options, otherwise=edge_list.too_narrow())
    if ends := edge_list.given_ends():
        return square.read(options) if square else edge_list.read(ends)
    if layout:
        return read_best(Views(edge_list, only_edges=True), options)
    return read_best(Views(edge_list, square, finders.block(), partners), options)


def _without_rows(preamble: Preamble) -> Edges:
    if not (nodes := preamble.isolated + preamble.second_side):
        raise BadFile("it holds no edges, only comments or a header. See if the file is cut off.", 1)
    edges = Edges.between("an edge list", [], [], nodes)
    preamble.check(edges)
    return edges
