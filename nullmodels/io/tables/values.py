"""Deciding which extra column of an edge list is the weight, and whether one says which rows are ties at all.

A wrong guess here destroys data, so the rules are cautious. A row is dropped only from a list of all pairs, or by a
column with a name such as tie or edge in a list that is not a log. (A log has one row for each event, so its pairs
recur.) A column becomes the weight only because of its name, or because it is the only column of measurements.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from nullmodels.errors import counted
from nullmodels.graph import Array
from nullmodels.io import vocabulary as words
from nullmodels.io.graphs.edges import Edges
from nullmodels.io.graphs.weights import may_give_signs, note_signs
from nullmodels.io.numerals import MISSING, NO, YES, check_marks, to_floats
from nullmodels.io.options import ReadOptions
from nullmodels.io.problems import BadFile, shown
from nullmodels.io.tables.evidence import Column, Pair
from nullmodels.io.tables.pairs import NEARLY_ALL, is_listed_in_parts, pairs_recur, share_listed
from nullmodels.io.tables.rules import Rule, first
from nullmodels.messages import Message

_SMALL, _LARGE = 10, 45
"""The numbers of rows up to which a list may hold all pairs by chance. The second applies to two kinds of node."""
_FEW_ZEROS, _MANY_ZEROS, _FEW_GAPS = 0.05, 0.1, 0.3
"""Thresholds for the share of the rows that hold a zero or a missing value."""
_RIVALS = (Rule.COUNTER, Rule.ZEROS_IN_A_LOG, Rule.YES_OR_NO)
"""The rules for unused columns that still count as rival measurements.

Beside such a column of numbers, one with an unfamiliar name is not taken as the weight for being the only measurement.
"""


class Values:
    """The choice of a weight among the `others`, the columns of an edge list that are not its ends.

    `rows` holds the position of the row that each edge came from.
    """

    def __init__(self, edges: Edges, rows: Array, ends: Pair, others: list[Column], options: ReadOptions) -> None:
        self.edges, self.rows, self.ends, self.others, self.options = edges, rows, ends, others, options
        self.listing = ends.a.listing
        outcomes = [column for column in self.listing.columns if words.is_outcome(column.name)]
        self.contests = {ends.a, ends.b} <= set(outcomes) or (bool(outcomes) and self.is_log)
        self.wanted = options.cuts or options.keeps("weights")
        self.share = share_listed(edges) if others and not (self.contests and self.is_log) else 0
        self.used: dict[Column, Rule] = {}
        self.unused = {column: self._no_weight(column) for column in others}
        """The rule that says why each column is not the weight, or None for a column that could be."""

    @cached_property
    def is_log(self) -> bool:
        return pairs_recur(self.edges)

    @cached_property
    def in_parts(self) -> bool:
        has_zeros = any(column.has_zeros for column in self.others)
        return has_zeros and not self.contests and is_listed_in_parts(self.edges, self.rows, self.others)

    @property
    def all_pairs(self) -> bool:
        """Return whether the list holds nearly all pairs of nodes, as a whole or within each of its parts."""
        return self.share >= NEARLY_ALL or self.in_parts

    def _no_weight(self, column: Column) -> Rule | None:
        name, named, ends = column.name, self.listing.named, self.ends
        tested = words.normal(name) == "t" and column.fractional and any(words.is_p_value(c.name) for c in self.others)
        if tested or (words.is_weight(name) and (column.numbers or column.flag)):
            return None
        unplaced = not named and column.index < ends.b.index and not column.fractional
        if column.flag and (column.has_zeros or words.is_tie(name)) and not unplaced:
            return None if self._may_mark_ties(column) else Rule.YES_OR_NO
        of_a_node = column.describes(ends.a) or column.describes(ends.b)
        leading = column.index < ends.a.index and column.whole and words.normal(name) not in words.WEAK_WEIGHTS
        deletes = column.zeros > _MANY_ZEROS and not self.options.cuts and self.share < NEARLY_ALL
        reasons = {
            Rule.TIME: column.dated or words.is_moment(name) or (not named and _is_clock(column, ends)),
            Rule.NO_NUMBERS: not column.mostly_numeric,
            Rule.CODE: named and (words.is_bookkeeping(name) or words.is_code(name)),
            Rule.LEADS: unplaced or (leading and (column.rising or of_a_node)),
            Rule.DESCRIBES: words.is_setting(name) or ends is self.listing.line_list or (of_a_node and self.all_pairs),
            Rule.UNSAID: self.listing.fixed and not named and column.index > 2,
            Rule.COUNTER: self._counts_on(column),
            Rule.ZEROS_IN_A_LOG: deletes and self.is_log and not (words.is_amount(name) or self.all_pairs),
        }
        return first(reasons)

    def _counts_on(self, column: Column) -> bool:
        """Return whether a column numbers the rows or the events.

        A log that is sorted by its counts rises too, but then many rows share the smallest count.
        """
        climbs = column.rising and column.counts.most_common(1)[0][1] < len(column.sample) / 4
        if words.is_occasion(column.name):
            return climbs or column.unique or self.is_log
        numbers_rows = column.steps_on and column.rising and self.listing.named
        return numbers_rows or ((column.steps_on or climbs) and self.is_log)

    def _may_mark_ties(self, flag: Column) -> bool:
        """Return whether a column of yes and no may say which rows are ties.

        If everyone has played everyone, or pairs recur for no reason that a column explains, the name of the column
        must say so.
        """
        if self.options.cuts and flag.numeric:
            return True
        if self.contests or words.normal(flag.name) in ("draw", "drawn"):
            return self.all_pairs and words.is_meeting(flag.name)
        if self.all_pairs:
            return words.is_tie(flag.name) or words.is_meeting(flag.name) or not self.is_log or self.in_parts
        meant = flag.numeric and (not self.listing.named or self.options.asks_for("weights"))
        return (words.is_tie(flag.name) or meant) and not self.is_log

    def add(self, named: Column | None) -> Array | None:
        """Set the weights of the edges, and return a mask of the rows that are not ties, or None if all are.

        `named` is the column that the option `weight` names, if any.
        """
        edges, options, able = self.edges, self.options, [c for c, rule in self.unused.items() if rule is None]
        if named and not (named.numbers or named.flag):
            raise BadFile(f"the column {named.title} holds no numbers. Give another as the option weight.")
        marker = weight = named or self._choose(able)
        flags = [c for c in able if c.flag and c.varies and words.is_tie(c.name)]
        if weight and flags and self.all_pairs and weight.zeros < _FEW_ZEROS and not (named or options.cuts):
            marker, weight = flags[0], weight if min(weight.numbers.values(), default=0) > 0 else flags[0]
        absent = self._no_ties(marker) if marker and not options.cuts else None
        if weight and not (weight.flag and absent is not None and not options.asks_for("weights")):
            edges.weights, edges.weight_name = self._numbers(weight), weight.name or f"column {weight.index + 1}"
        if absent is None and not named and self.share == 1:
            self._refuse_complete(weight, able)
        if weight and marker:
            self.used[weight] = Rule.NAMED_WEIGHT if named or _rank(weight, able) else Rule.ONLY_MEASURE
            self.used |= {} if absent is None else {marker: Rule.MARKS_TIES}
        self.unused = {column: rule for column, rule in self.unused.items() if column not in self.used}
        edges.contacts = not weight and Rule.TIME in self.unused.values()
        if not (self.contests or options.cuts):
            self._note_signs()
        edges.notes += self._advice(weight)
        return absent

    def _choose(self, able: list[Column]) -> Column | None:
        """Return the column whose name best suggests a weight, or else the only possible one, or None."""
        options, ranks = self.options, {column: _rank(column, able) for column in able}
        offered = [column for column in able if ranks[column] >= 0]
        best = [column for column in offered if ranks[column] == max(ranks.values())]
        demanded = options.cuts or options.asks_for("weights")
        if len(best) == 1 or (best and words.is_weight(best[0].name)):
            rivalled = any(rule in _RIVALS and c.numeric and c.varies for c, rule in self.unused.items())
            return None if rivalled and not (ranks[best[0]] or demanded or self.all_pairs) else best[0]
        if best and (demanded or (any(column.has_zeros for column in offered) and self.share >= NEARLY_ALL)):
            raise self._several(offered)
        if not offered and demanded and len(able) == 1 and words.is_p_value(able[0].name):
            return able[0]
        after = [c for c in self.others if c.numeric and not c.name and c.index > self.ends.b.index]
        # Reading such a column raises an error that points at the stray word.
        spoilt = [c for c in self.others if c.numbers and not c.mostly_numeric]
        return next(iter(spoilt + after), None) if options.cuts and not offered else None

    def _numbers(self, column: Column) -> Array:
        """Return the column's number for each edge. A cell that is not a number is an error only if it is needed."""
        cells, table = column.cells, self.listing.table
        if column.flag and not column.numeric:
            known = dict.fromkeys(YES, "1") | dict.fromkeys(NO | MISSING, "0")
            cells = [known.get(cell.lower(), cell) for cell in cells]
        values = to_floats(cells)
        if self.wanted and any("," in cell for cell in set(cells)):
            check_marks(zip(cells, table.lines, strict=True), table.delimiter)
        if self.wanted:
            _check_gaps(column, np.flatnonzero(np.isnan(values)))
        if (code := column.no_answer) and self.all_pairs:
            values[values == code] = 0
        return values[self.rows]

    def _no_ties(self, column: Column) -> Array | None:
        """Return a mask of the edges with a zero or a missing value, or None unless those are surely not ties."""
        edges, name, (left, right) = self.edges, column.name, self.edges.in_columns()
        unsaid = column.numeric and not self.listing.named and self.share == 1 and self.ends.overlap
        inverse = words.is_inverse(name) or words.is_correlation(name) or self.options.has_distances
        if inverse or not ((column.flag and words.is_tie(name)) or (self.all_pairs and not unsaid)):
            return None
        values = self._numbers(column)
        absent = ~(values > 0) & (edges.sources != edges.targets)
        least = 0 if column.flag else _FEW_ZEROS if (values[absent] == 0).any() else _FEW_GAPS
        if not absent.any() or absent.mean() < least or absent.all() or (values < 0).any():
            return None
        _check_gaps(column, self.rows[np.isnan(values)])
        if self.share and edges.sides is None and not ((left & right).any() or self.options.asks_for("directions")):
            edges.sides = right.astype(np.int8)  # The ties alone would not show the side of a node that has none.
        if column.no_answer:
            edges.note(f"Took {column.no_answer:g} among the 1s and 0s of {column.title} as no answer, and so no tie.")
        count = counted(int(absent.sum()), "row")
        edges.note(f"The column {column.title} says which pairs are tied: {count} with 0, no or a gap made no edge.")
        return absent

    def _refuse_complete(self, weight: Column | None, able: list[Column]) -> None:
        """Raise BadFile for a list of every pair in which it is unclear which pairs are tied.

        A list with one ordinary weight column passes here, and is checked when the graph is built.
        """
        correlated = bool(weight and words.is_correlation(weight.name))
        if len(self.rows) <= _SMALL / (1 + correlated) or (weight and (self.wanted or weight.has_zeros)):
            return
        offered = [column for column in able if column.varies and _rank(column, able) >= 0]
        coded = [c for c in [weight] if c and c.name and not words.is_weight(c.name) and set(c.counts) == {"1", "2"}]
        large_grid = len(self.rows) >= _LARGE and not self.ends.overlap
        if offered and not coded and (len(able) > 1 or correlated or large_grid):
            raise self._several(offered)
        if not (weight or self.is_log or self.contests):
            own = [c for c in self.others if not (c.describes(self.ends.a) or c.describes(self.ends.b))]
            coded = [c for c in own if words.is_p_value(c.name) or 1 < len(set(c.sample)) < 5]
        if coded:
            raise BadFile(
                f"it lists every pair of nodes, so the graph would be complete, and {coded[0].title} is no strength of "
                "a tie by its look. If it says which pairs are tied, write it as 1 and 0. If it holds weights, keep "
                "them (--keep weights). If all pairs are tied, delete it."
            )

    def _several(self, columns: list[Column]) -> BadFile:
        cut = self.share >= NEARLY_ALL and not self.options.cuts
        levels = {c: f" --threshold {0 if c.has_zeros and not c.fractional else 'WEIGHT'}" * cut for c in columns[:12]}
        choices = " or ".join(f"{column.title} (--weight {column.option}{level})" for column, level in levels.items())
        if not cut:
            return BadFile(f"more than one column could be the weight. Give the option weight: {choices}.")
        return BadFile(
            "it lists all pairs of nodes or nearly all, tied or not. Say which are ties with the option weight and the "
            f"option threshold (or density, --density SHARE). The weight could be {choices}."
        )

    def _note_signs(self) -> None:
        for column, rule in self.unused.items():
            if rule in (None, Rule.NO_NUMBERS, *_RIVALS) and may_give_signs(column.name, set(column.sample)):
                option = f"--weight {column.option} --threshold 0" if column.numeric else f"--split {column.option}"
                note_signs(self.edges, f"column {column.title}", column.cells, f"To set them apart, give {option}.")

    def _advice(self, weight: Column | None) -> Iterator[str]:
        """Yield notes on a doubtful choice of weight, and on columns that were left out although they may matter."""
        if weight and words.is_p_value(weight.name) and self.wanted and not self.options.has_distances:
            yield Message(f"A large {weight.title} was taken as a strong tie. If a small one is, turn it round first.")
        guessed = weight and self.used[weight] is Rule.ONLY_MEASURE and not self.options.cuts
        if weight and guessed and self.wanted and weight.zeros > _MANY_ZEROS:
            text = f"A guess took {weight.title} as the weight, which leaves out {weight.zeros:.0%} of the rows as 0."
            yield Message.warning(f"{text} If that is right, say so (--weight {weight.option}).", "rows left out")
        passed = [c for c, rule in self.unused.items() if (rule is None or rule in _RIVALS) and c.varies and not weight]
        if (flag := next((column for column in passed if column.flag), None)) and not self.contests:
            advice = f"If the column {flag.title} says which are ties, give --weight {flag.option} --threshold 0."
            yield Message(f"Every row was taken as an edge. {advice}")
        if self.wanted and (titles := [column.title for column in passed if not column.flag][:5]):
            yield Message(f"No column is surely the weight. The option weight can take {' or '.join(titles)}.")


def _check_gaps(column: Column, rows: Array) -> None:
    """Raise BadFile unless the cell is marked as missing in each of these `rows`, which gave no number."""
    for row in rows.tolist():
        if (cell := column.cells[row]).lower() not in MISSING:
            cause = f"{shown(cell)} stands in the column {column.title}, where a weight should."
            raise BadFile(f"{cause} Mend that value or delete the row.", column.listing.table.lines[row])


def _is_clock(column: Column, ends: Pair) -> bool:
    """Return whether a column without a name seems to hold times.

    Counts may be sorted as times are, but they seldom take many different values in a list whose pairs recur.
    """
    ticking = column.index < ends.a.index or (ends.repeats > 2 and len(column.counts) > 7)
    return column.numeric and not column.counts_rows and (column.unix_time or (column.rising and ticking))


def _rank(column: Column, rivals: list[Column]) -> int:
    """Return a rank for how strongly a column's name suggests that it is the weight.

    The rank is negative if the column is an uninformative constant, or only says how certain or how well sampled
    another one is.
    """
    name = words.normal(column.name)
    measured = [other for other in rivals if other.fractional and not words.is_effort(other.name)]
    if name not in ("", "weight") and not column.varies and (words.is_tie(name) or any(c.varies for c in rivals)):
        return -1
    if words.is_weight(name) or (column.flag and words.is_tie(name)):
        return 20 - words.WEIGHTS.index(name) if name in words.WEIGHTS else 10 if words.is_weight(name) else 5
    if words.is_statistic(name) or (words.is_effort(name) and measured):
        return -1
    sample_size = name == "n" and (measured or any(words.is_statistic(other.name) for other in rivals))
    return 2 - words.WEAK_WEIGHTS.index(name) if name in words.WEAK_WEIGHTS and not sample_size else 0
