"""Which further column of an edge list is the weight, and whether one says which rows are ties at all."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from nullmodels.errors import counted
from nullmodels.graph import Array
from nullmodels.io import vocabulary as words
from nullmodels.io.graphs.edges import Edges
from nullmodels.io.numerals import MISSING, YES, check_marks, to_floats
from nullmodels.io.options import ReadOptions
from nullmodels.io.problems import BadFile, shown
from nullmodels.io.tables.evidence import Column, Listing, Pair

_TIE = 30
"""The points of a column of yes and no that is called edge or tie."""
_NO_ANSWER = {-999.0, -99.0, -9.0, 99.0, 999.0, 9999.0}
_NEARLY_ALL = 0.9
"""A list of this share of all pairs is a list of the pairs, not of the ties."""


def add_values(
    edges: Edges, listing: Listing, ends: Pair, weight: Column | None, options: ReadOptions
) -> tuple[Edges, Column | None]:
    """The edges with their weights and without the rows that are no ties, and the column that was used."""
    others = [column for column in listing.columns if column not in (ends.a, ends.b)]
    times = [column for column in others if _is_time(column, listing, ends)]
    share = _share_of_pairs(edges) if others else 0
    if weight is None:
        weight = _choose(listing, ends, [c for c in others if c not in times], times, share, options)
    elif not (weight.numbers or weight.flag):
        raise BadFile(f"the column {weight.title} holds no numbers. Give another as the option weight.")
    if weight is None:
        edges.contacts = bool(times)
        edges.notes += _unused_values([column for column in others if column not in times], listing, ends, options)
        return edges, None
    edges.weights, edges.weight_name = _numbers(weight, listing, options), weight.name or f"column {weight.index + 1}"
    values = set(weight.numbers.values())
    if (
        share >= _NEARLY_ALL
        and listing.named
        and values > {0, 1}
        and (code := values - {0, 1}) < _NO_ANSWER
        and len(code) == 1
    ):
        edges.weights[edges.weights == min(code)] = 0
        edges.note(f"Took {min(code):g} among the 1s and 0s of {weight.title} as a missing answer, and so no tie.")
    if words.is_p_value(weight.name) and (options.cuts or options.keeps("weights")) and not options.has_distances:
        edges.note(f"A large {weight.title} was taken as a strong tie. If a small one is, turn it round first.")
    return (edges if options.cuts else _without_non_ties(edges, weight, share, options)), weight


def _unused_values(others: list[Column], listing: Listing, ends: Pair, options: ReadOptions) -> list[str]:
    """Where no column was taken as the weight, a word on those that might be."""
    able = [column for column in others if _could_weigh(column, listing, ends, True)]
    if flag := next((column for column in able if column.flag and column.varies), None):
        advice = f"--weight {flag.option} --threshold 0"
        return [f"Every row was taken as an edge. If the column {flag.title} says which are ties, give {advice}."]
    if len(able) > 1 and options.keeps("weights"):
        titles = ", ".join(column.title for column in able[:5])
        return [f"Any of the columns {titles} could be the weight, so none was taken; the option weight chooses."]
    return []


def _is_time(column: Column, listing: Listing, ends: Pair) -> bool:
    if _is_t_statistic(column):
        return False
    if column.dated or words.is_moment(column.name):
        return True
    if listing.named or not column.numeric or column.counts_rows:
        return False
    return column.unix_time or (
        column.rising and (column.index < ends.a.index or (ends.repeats > 2 < len(column.counts) - 5))
    )


def _points(column: Column, rivals: list[Column]) -> float:
    """How surely a column's name makes it the weight. `n` is a count of contacts, or the size of a sample."""
    name = words.normal(column.name)
    if column.flag and words.is_tie(name):
        return _TIE if column.varies else -1
    if name not in ("", "weight") and not column.varies and any(other.varies for other in rivals):
        return -1
    if name in words.WEIGHTS:
        return 20 - words.WEIGHTS.index(name)
    if words.is_weight(name):
        return 10
    if words.is_statistic(name):
        return -1
    if words.is_effort(name) and any(other.fractional and not words.is_effort(other.name) for other in rivals):
        return -1
    if name == "n" and any(other.fractional or words.is_statistic(other.name) for other in rivals):
        return 0
    return 5 - words.WEAK_WEIGHTS.index(name) if name in words.WEAK_WEIGHTS else 0


def _choose(
    listing: Listing, ends: Pair, others: list[Column], times: list[Column], share: float, options: ReadOptions
) -> Column | None:
    """The clear winner among the columns that could weigh a tie. Where it matters and there is none, an error."""
    every_pair = share >= _NEARLY_ALL
    able = [column for column in others if _could_weigh(column, listing, ends, every_pair)]
    if listing.fixed:
        able = [column for column in able if column.index == 2] if listing.width > 3 and not listing.named else able
    points = {column: _points(column, able) for column in able}
    best = max(points.values(), default=0)
    offered = [column for column in able if points[column] >= 0]
    if not offered and len(able) == 1 and words.is_p_value(able[0].name):
        if options.cuts or options.asks_for("weights"):
            offered, best = able, points[able[0]]
        elif every_pair and ends.rows > 10:
            raise BadFile(
                f"it lists all pairs of nodes or nearly all, and the column {able[0].title} is no strength of a tie. "
                "Add a column 'tie' of 1 and 0 that says which are tied."
            )
    if not offered and options.cuts:
        spoilt = [column for column in others if column.numbers and not column.mostly_numeric]
        unnamed = [column for column in times if column.numeric and not column.name and column.index > ends.b.index]
        return next(iter(spoilt + unnamed), None)
    leaders = [column for column in offered if points[column] == best]
    winner = leaders[0] if len(leaders) == 1 or (leaders and 0 < best < _TIE) else None
    used = options.cuts or options.keeps("weights")
    ties_unknown = every_pair and (ends.rows > 10 or any(map(_has_zeros, offered)))
    if winner is None and len(offered) > 1 and (ties_unknown or options.cuts or options.asks_for("weights")):
        raise _several(offered, every_pair, options)
    if winner and share == 1 and ends.rows > 10 and not used and _is_coded(winner):
        raise BadFile(
            f"it lists every pair of nodes, so the graph would be complete. If the column {winner.title} says which "
            "pairs are tied, write it as 1 and 0. If it holds weights, keep them (--keep weights) or give the option "
            "threshold (--threshold WEIGHT)."
        )
    if (
        share == 1
        and ends.rows > (5 if winner and words.is_correlation(winner.name) else 10)
        and not (winner and (used or _has_zeros(winner)))
    ):
        if winner and (len(able) > 1 or words.is_correlation(winner.name) or (ends.rows >= 45 and not ends.overlap)):
            if varied := [column for column in offered if column.varies]:
                raise _several(varied, every_pair, options)
        elif not winner and (kinds := [c for c in others if 1 < len(set(c.sample)) < 5 and not _of_a_node(c, ends)]):
            raise BadFile(
                f"it lists every pair of nodes, so the graph would be complete. If the column {kinds[0].title} says "
                "which pairs are tied, write it as 1 and 0. If all are tied, delete that column."
            )
    return winner


def _could_weigh(column: Column, listing: Listing, ends: Pair, every_pair: bool) -> bool:
    if not column.counts or (not listing.named and column.index < ends.b.index and not column.fractional):
        return False
    if (column.flag and words.is_tie(column.name)) or _is_t_statistic(column):
        return True
    if words.is_weight(column.name):
        return bool(column.numbers) or column.flag
    if ends is listing.line_list:
        return False  # it describes the case
    if listing.named and (
        words.is_bookkeeping(column.name) or words.is_code(column.name) or words.normal(column.name) == "x"
    ):
        return column.flag and every_pair
    leading = column.index < ends.a.index and column.whole and words.normal(column.name) not in words.WEAK_WEIGHTS
    if leading and (column.rising or _of_a_node(column, ends)):
        return False  # a row number or a group
    if words.is_trait(column.name) or words.is_group(column.name) or (every_pair and _of_a_node(column, ends)):
        return False
    return column.mostly_numeric or (column.flag and every_pair and column.varies)


def _is_coded(column: Column) -> bool:
    """Surveys write yes and no as 1 and 2."""
    return bool(column.name) and not words.is_weight(column.name) and set(column.numbers.values()) == {1, 2}


def _is_t_statistic(column: Column) -> bool:
    tested = any(words.is_p_value(other.name) for other in column.listing.columns)
    return words.normal(column.name) == "t" and column.fractional and tested


def _of_a_node(column: Column, ends: Pair) -> bool:
    return column.describes(ends.a) or column.describes(ends.b)


def _has_zeros(column: Column) -> bool:
    return (column.flag and column.varies) or min(column.numbers.values(), default=1) == 0


def _several(columns: list[Column], every_pair: bool, options: ReadOptions) -> BadFile:
    def advice(column: Column) -> str:
        if options.cuts or not every_pair:
            return f"--weight {column.option}"
        return f"--weight {column.option} --threshold {0 if _has_zeros(column) and not column.fractional else 'WEIGHT'}"

    choices = " or ".join(f"{column.title} ({advice(column)})" for column in columns[:12])
    if every_pair and not options.cuts:
        return BadFile(
            "it lists all pairs of nodes or nearly all, tied or not. Say which are ties with the option weight and the "
            f"option threshold (or density, --density SHARE). The weight could be {choices}."
        )
    return BadFile(f"more than one column could be the weight. Give the option weight: {choices}.")


def _numbers(column: Column, listing: Listing, options: ReadOptions) -> Array:
    cells, table = column.cells, listing.table
    if column.flag and not column.numeric:
        return np.array([cell.lower() in YES for cell in cells], dtype=np.float64)
    values = to_floats(cells)
    if options.cuts or options.keeps("weights"):
        if any("," in cell for cell in set(cells)):
            check_marks(zip(cells, table.lines, strict=True), table.delimiter)
        for row in np.flatnonzero(np.isnan(values)).tolist():
            if cells[row].lower() not in MISSING:
                raise BadFile(
                    f"{shown(cells[row])} stands in the column {column.title}, where a weight should. "
                    "Mend that value or delete the row.",
                    table.lines[row],
                )
    return values


def _without_non_ties(edges: Edges, column: Column, share: float, options: ReadOptions) -> Edges:
    """A list of all pairs is a matrix written out: a zero or a gap in it is no tie, and its nodes stay."""
    weights = edges.weights
    assert weights is not None
    absent = ~(weights > 0) & (edges.sources != edges.targets)
    inverse = words.is_inverse(column.name) or options.has_distances
    if not absent.any() or absent.all() or (weights < 0).any() or inverse:
        return edges
    if not (column.flag and words.is_tie(column.name)):
        if share < _NEARLY_ALL and not ((weights == 0).any() and _share_within_groups(edges) >= _NEARLY_ALL):
            return edges
        if column.numeric and not column.listing.named and share == 1 and _is_one_mode(edges):
            return edges  # nothing says that 0 is no tie; the graph stage asks for a threshold
        if words.is_correlation(column.name) or (not column.flag and absent.mean() < 0.05):
            return edges
        if not column.flag and not (weights[absent] == 0).any() and absent.mean() < 0.3:
            return edges  # a few weights are unknown
    tied = replace(edges, sources=edges.sources[~absent], targets=edges.targets[~absent], weights=weights[~absent])
    if edges.sides is None and share and not _is_one_mode(edges) and not options.asks_for("directions"):
        tied.sides = _in_columns(edges)[1].astype(np.int8)  # the ties alone would not place the nodes that have none
    if column.flag and not options.asks_for("weights"):
        tied.weights, tied.weight_name = None, ""
    rows = counted(int(absent.sum()), "row")
    tied.note(f"The column {column.title} says which pairs are tied: {rows} with 0, no or a gap made no edge.")
    return tied


def _in_columns(edges: Edges) -> tuple[Array, Array]:
    """For each node, whether the first column names it, and whether the second does."""
    n = len(edges.labels)
    return np.bincount(edges.sources, minlength=n) > 0, np.bincount(edges.targets, minlength=n) > 0


def _is_one_mode(edges: Edges) -> bool:
    return bool(np.logical_and(*_in_columns(edges)).any())


def _distinct_pairs(edges: Edges) -> tuple[Array, Array]:
    low, high = np.minimum(edges.sources, edges.targets), np.maximum(edges.sources, edges.targets)
    keys = np.unique((low << 32 | high)[low != high])
    return keys >> 32, keys & 0xFFFFFFFF


def _share_of_pairs(edges: Edges) -> float:
    """Of all pairs of nodes, or of all pairs of one from each column. 0 if it is far from all, or the list is tiny."""
    first, second = _in_columns(edges)
    n, height, width = int((first | second).sum()), int(first.sum()), int(second.sum())
    pairs, grid = n * (n - 1) // 2, height * width
    if len(edges.sources) < max(6, _NEARLY_ALL * min(pairs, grid)) or min(height, width) < 2 or n < 4:
        return 0
    return max(len(_distinct_pairs(edges)[0]) / pairs, len(np.unique(edges.sources << 32 | edges.targets)) / grid)


def _share_within_groups(edges: Edges) -> float:
    """Surveys list all pairs within each class or troop. There, everyone's lowest neighbour is the group's first."""
    u, v = _distinct_pairs(edges)
    group = np.arange(len(edges.labels))
    np.minimum.at(group, v, u)
    sizes = np.bincount(group)
    pairs, inside = int((sizes * (sizes - 1) // 2).sum()), int((group[u] == group[v]).sum())
    return inside / max(pairs, len(u)) if len(u) >= 1.5 * len(group) else 0
