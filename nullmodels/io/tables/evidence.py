"""Facts about the columns of a table, singly and in pairs. Every reading of the table is scored on the same facts."""

from __future__ import annotations

import re
import shlex
from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from math import sqrt
from operator import eq, itemgetter

from nullmodels.io import vocabulary as words
from nullmodels.io.graphs.edges import numbered
from nullmodels.io.numerals import NO_ANSWER, are_yes_or_no, is_gap, is_number, to_float
from nullmodels.io.options import find_name
from nullmodels.io.problems import BadFile, shown
from nullmodels.io.tables.rules import Rule, Signs, total
from nullmodels.io.tables.table import Table, usual_width

SAMPLE = 2000
_FEWEST_COUNTED = 8
"""The fewest rows in which consecutive numbers suggest a counter. In fewer, weights may be consecutive by chance."""
_ARROW = re.compile(r"<?(-+|=+)>?|[→↔]")
_DATE = re.compile(r"\d{4}-\d\d-\d\d([ T].*)?|\d\d?([./])\d\d?\2\d\d(\d\d)?( .*)?|\d\d?:\d\d(:[\d.]+)?")
_UNIX_TIME = re.compile(r"(1\d|[6-9])\d{8}(\d{3})?")


def look(name: str) -> Hashable:
    """Return the pattern of a name's digits or letter case, coarse enough that names of one kind mostly share it."""
    if any(map(str.isdigit, name)):
        return re.sub(r"\d+", "9", name)
    return name.isupper(), name.islower(), len(name) <= 1


def is_counting(cells: Sequence[str]) -> bool:
    """Return whether the cells are consecutive whole numbers that start at 0 or 1."""
    return bool(cells) and cells[0] in ("0", "1") and all(cell == str(i) for i, cell in enumerate(cells, int(cells[0])))


class Column:
    """One column of a table and the facts about it. In a long table, most facts come from an even sample of rows."""

    def __init__(self, listing: Listing, index: int) -> None:
        self.listing, self.index = listing, index
        header = listing.header
        self.name = header[index] if header and index < len(header) else ""
        self.title = shown(self.name) if self.name else str(index + 1)

    @property
    def option(self) -> str:
        """Return the text that selects this column after a flag such as --source or --weight."""
        header = self.listing.header or []
        by_name = self.name and not self.name.startswith("-") and find_name(self.name, header) == self.index
        return shlex.quote(self.name) if by_name else str(self.index + 1)

    @property
    def in_series(self) -> bool:
        """Return whether at least two other columns have the same name apart from a number."""
        return list(map(words.stem, self.listing.header or [])).count(words.stem(self.name)) > 2

    @cached_property
    def cells(self) -> list[str]:
        return self.of(self.listing.table.rows)

    @cached_property
    def sample(self) -> list[str]:
        return self.of(self.listing.sample)

    def of(self, rows: list[list[str]]) -> list[str]:
        try:
            return list(map(itemgetter(self.index), rows))
        except IndexError:
            return [row[self.index] if self.index < len(row) else "" for row in rows]

    @cached_property
    def counts(self) -> Counter[str]:
        """Return how often each value occurs in the sample, without the missing values."""
        return Counter({cell: count for cell, count in Counter(self.sample).items() if not is_gap(cell)})

    @cached_property
    def numbers(self) -> dict[str, float]:
        return {cell: to_float(cell) for cell in self.counts if is_number(cell)}

    @property
    def numeric(self) -> bool:
        return 0 < len(self.numbers) == len(self.counts)

    @property
    def mostly_numeric(self) -> bool:
        """Return whether at least 60% of the values are numbers, so that a stray word does not disqualify weights."""
        return sum(map(self.counts.__getitem__, self.numbers)) >= 0.6 * self.counts.total() > 0

    @cached_property
    def whole(self) -> bool:
        return self.numeric and all(number % 1 == 0 and number >= 0 for number in self.numbers.values())

    @cached_property
    def fractional(self) -> bool:
        return self.mostly_numeric and any(number % 1 > 0 for number in self.numbers.values())

    @cached_property
    def flag(self) -> bool:
        """Return whether the column holds only yes and no, in words or as 1 and 0."""
        return set(self.numbers.values()) <= {0, 1} if self.numeric else are_yes_or_no(self.counts)

    @cached_property
    def zeros(self) -> float:
        """Return the share of the sampled rows that hold a zero."""
        return sum(self.counts[cell] for cell, number in self.numbers.items() if not number) / len(self.sample)

    @property
    def has_zeros(self) -> bool:
        """Return whether the smallest number is 0, or the column holds yes and no and is not constant."""
        return (self.flag and self.varies) or min(self.numbers.values(), default=1) == 0

    @property
    def no_answer(self) -> float:
        """Return the code for a missing answer, such as -99, if the column holds one among 1s and 0s, or else 0."""
        *codes, _, _ = sorted({*self.numbers.values(), 0, 1}, key=abs, reverse=True)
        return codes[0] if self.name and len(codes) == 1 < len(self.numbers) - 1 and codes[0] in NO_ANSWER else 0

    @cached_property
    def varies(self) -> bool:
        return len(set(self.sample)) > 1 or len(set(self.cells)) > 1

    @cached_property
    def unique(self) -> bool:
        """Return whether every row has a different, non-empty value, within each network if the table is split."""
        if split := self.listing.split:
            return "" not in self.cells and len(set(zip(self.cells, split.cells, strict=True))) == len(self.cells)
        return len(set(self.sample)) == len(self.sample) and len(set(self.cells) - {""}) == len(self.cells)

    @cached_property
    def counts_rows(self) -> bool:
        return len(self.sample) > 2 and is_counting(self.cells if self.sample[0] in ("0", "1") else [])

    @cached_property
    def steps_on(self) -> bool:
        """Return whether the column looks like a counter.

        It does if it mostly goes up by one from row to row, perhaps starting again, or holds each number of a range
        once.
        """
        if not self.whole or len(self.sample) < _FEWEST_COUNTED:
            return False
        top = [to_float(cell) for cell in self.of(self.listing.table.rows[:SAMPLE])]
        in_runs = sum(b == a + 1 for a, b in pairwise(top)) > 0.7 * len(top)
        span = max(self.numbers.values()) - min(self.numbers.values())
        return in_runs or (self.unique and span < len(self.cells))

    @cached_property
    def rising(self) -> bool:
        values = [self.numbers[cell] for cell in self.sample if cell in self.numbers]
        return self.numeric and len(self.counts) > 2 and all(a <= b for a, b in pairwise(values))

    @cached_property
    def dated(self) -> bool:
        return bool(self.counts) and all(map(_DATE.fullmatch, self.counts))

    @property
    def unix_time(self) -> bool:
        return bool(self.counts) and all(map(_UNIX_TIME.fullmatch, self.counts))

    @property
    def arrow(self) -> bool:
        return all(map(_ARROW.fullmatch, self.sample))

    @cached_property
    def look(self) -> Hashable:
        return Counter(map(look, list(self.counts)[:200])).most_common(1)[0][0] if self.counts else None

    @cached_property
    def collision(self) -> float:
        """Return the probability that two rows drawn at random hold the same value."""
        return sum(count * (count - 1) for count in self.counts.values()) / max(len(self.sample) ** 2, 1)

    def describes(self, other: Column) -> bool:
        """Return whether this column looks like a property of the names in `other`, such as their sex or group.

        Each name must always have the same value here, and both names and values must recur often enough to tell.
        """
        if not 2 <= len(self.counts) <= 0.7 * len(other.counts) or len(other.sample) - len(other.counts) < 4:
            return False
        return self.follows_from(other)

    def follows_from(self, other: Column) -> bool:
        """Return whether each value in `other` always occurs with the same value in this column."""
        return len(set(zip(other.sample, self.sample, strict=True))) == len(set(other.sample))


class Pair:
    """Two columns considered as the two ends of the edges.

    The true ends tend to share names, and to have fewer self-loops and repeated pairs than chance would give.
    """

    def __init__(self, a: Column, b: Column) -> None:
        self.a, self.b = a, b
        self.rows = len(a.sample)
        shared = a.counts.keys() & b.counts.keys()
        self.nodes = len(a.counts) + len(b.counts) - len(shared)
        self.overlap = len(shared) / max(self.nodes, 1)
        self.loops = sum(map(eq, a.sample, b.sample))
        self.chance_loops = sum(a.counts[name] * b.counts[name] for name in shared) / self.rows
        self.repeats = self.rows - len(set(zip(a.sample, b.sample, strict=True)))
        self.chance_repeats = a.collision * b.collision * self.rows**2 / 2

    @property
    def alike(self) -> bool:
        """Return whether the columns could hold the same kind of thing.

        They could if both hold numbers or both hold words, if they share a value, or if there are too few rows to tell.
        """
        return self.a.numeric == self.b.numeric or self.overlap > 0 or self.rows < 3

    @property
    def measured(self) -> bool:
        """Return whether either column holds fractions that are measurements, and not shared ids such as 1.2."""
        dotted = self.overlap >= 0.3 and (self.a.listing.width == 2 or (self.rows > 8 and not self.loops))
        return any(column.numeric and column.fractional for column in (self.a, self.b)) and not dotted

    @property
    def twins(self) -> bool:
        """Return whether the columns are named as a pair, such as monkey1 and monkey2 with no monkey3."""
        a, b = self.a.name, self.b.name
        return len(words.stem(a)) > 1 and not words.is_trait(a) and words.are_twins(a, b) and not self.a.in_series

    @cached_property
    def signs(self) -> Signs:
        """Return the evidence in the cells that these columns are the ends of the edges."""
        a, b = self.a, self.b
        return {
            Rule.SHARED_NAMES: sqrt(self.overlap),
            Rule.SHARED_WORDS: self.overlap > 0 and not (a.mostly_numeric and b.mostly_numeric),
            Rule.ORDERED: self.ordered and (not a.counts_rows or (not b.rising) / 2),
            Rule.NO_LOOPS: self.loops <= self.chance_loops / 10 and min(1, self.chance_loops / 4.5),
            Rule.NO_REPEATS: not self.repeats and min(1, self.chance_repeats / 4),
        }

    @property
    def avoidance(self) -> float:
        """Return the points that the pair earns for having fewer self-loops and repeats than chance would give."""
        return total({rule: self.signs[rule] for rule in (Rule.NO_LOOPS, Rule.NO_REPEATS)})

    @cached_property
    def ordered(self) -> bool:
        """Return whether the smaller number is always in the same column, as when a program writes the edges."""
        a, b = self.a, self.b
        if self.rows < 8 or self.overlap < 0.1 or self.loops or not (a.numeric and b.numeric):
            return False
        return len({a.numbers.get(u, 0) < b.numbers.get(v, 0) for u, v in zip(a.sample, b.sample, strict=True)}) == 1


@dataclass
class Listing:
    """A table seen as columns under a header."""

    table: Table
    """The rows of data, without the titles and the header."""
    header: list[str] | None
    fault: BadFile | None = None
    """The error to raise if this reading of the table is chosen, or None if the table can be read this way."""
    fixed: bool = False
    """True if the file itself declares that it is an edge list with the ends in its first two columns."""
    typed: Sequence[Sequence[Hashable]] | None = None
    """The original values of each column of a DataFrame or an array, so that labels can keep their types."""
    width: int = 0
    split: Column | None = None
    _pairs: dict[tuple[int, int], Pair] = field(default_factory=dict)

    def __post_init__(self) -> None:
        rows = self.table.rows
        self.sample = rows[:: len(rows) // SAMPLE + 1]
        self.width = self.width or (len(self.header) if self.header else usual_width(self.sample) if rows else 0)
        self.columns = [Column(self, i) for i in range(self.width)]

    @property
    def named(self) -> bool:
        """Return whether the table has a header with real names, and not just the numbers 0, 1, 2 and so on."""
        names = [name for name in self.header or [] if name]
        return bool(names) and names != numbered(len(names), 0)

    @cached_property
    def line_list(self) -> Pair | None:
        """Return the columns of who infected or recruited whom if the table is a line list, and otherwise None.

        A line list has one row for each case, and a column that names the case that it came from.
        """
        cause = next((column for column in self.columns if words.is_cause(column.name)), None)
        case = cause and next((column for column in self.columns if words.is_case(column.name)), None)
        if not (cause and case and case.unique) or words.sure_pairs(self.header or []):
            return None
        if any(words.is_partner(column.name) for column in self.columns):
            return None
        named = {name.removesuffix(".0") for name in cause.counts}
        return self.pair(cause, case) if len(named & set(case.cells)) >= len(named) / 2 > 0 else None

    def pair(self, a: Column, b: Column) -> Pair:
        if (a.index, b.index) not in self._pairs:
            self._pairs[a.index, b.index] = Pair(a, b)
        return self._pairs[a.index, b.index]
