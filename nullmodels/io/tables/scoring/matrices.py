"""Scoring the evidence that a table is an adjacency matrix or a two-mode matrix."""

from __future__ import annotations

import numpy as np

from nullmodels.graph import Array
from nullmodels.io import vocabulary as words
from nullmodels.io.tables.evidence import Listing, Pair
from nullmodels.io.tables.matrix import Labelling, Square, is_numbering
from nullmodels.io.tables.rules import ENOUGH, LEAD, Rule, Signs, level_with, total
from nullmodels.io.tables.twomode import Block

SHAPELY = Rule.SHAPELY.points
_WIDE = 8


def score_square(square: Square, block: Block | None, two_mode: float) -> Signs:
    """Return the signs that a table is an adjacency matrix.

    Few tables are square by chance, and almost none are symmetric. `two_mode` is the score of the rival reading as a
    two-mode matrix.
    """
    n, labelling = len(square.labels), square.labelling
    if labelling == Labelling.MATCHED:
        return {Rule.SAME_LABELS: 1}
    if labelling == Labelling.PARTLY:
        return {Rule.SOME_LABELS: 1, Rule.AS_GOOD: max(0, two_mode - SHAPELY)}
    even = len(set(square.values.diagonal().tolist())) == 1
    if labelling == Labelling.UNRELATED:
        alike = not square.fault and ((square.symmetric and (even or n > 4)) or _hollow_by_design(square.values))
        return {Rule.AS_GOOD: alike * two_mode}
    if labelling == Labelling.COUNTED:
        sites = words.is_group(square.table.rows[0][0]) and not square.symmetric
        shapely = square.mirrored and n > 2 and not sites
        return {Rule.SHAPELY: 1} if shapely else {Rule.AS_GOOD: max(ENOUGH, min(two_mode, SHAPELY - 1))}
    labelled = block and block.beside and block.above and two_mode
    if square.fault and block and labelled and block.shape[0] < n - 1:
        return {}  # The table is square only if a title and the column labels are counted as rows.
    signs: Signs = {Rule.SHAPELY: 1}
    if not (square.fault or square.mirrored or n < 5 or even):
        signs = {Rule.SQUARE: 1, Rule.SCALES: _on_different_scales(square.values)}
    if labelled and labelling == Labelling.ONE_SIDE and not square.symmetric:
        return level_with(signs, min(total(signs), two_mode))  # One row or column of the numbers may really be labels.
    return signs


def _on_different_scales(values: Array) -> bool:
    """Return whether every value in some column is larger than every value in another."""
    return bool(values.min(axis=0).max() > values.max(axis=0).min())


def _hollow_by_design(values: Array) -> bool:
    """Return whether the diagonal is empty although the matrix is so dense that chance would have filled some of it."""
    n = min(values.shape)
    return not values.diagonal().any() and (1 - np.count_nonzero(values) / (values.size - n)) ** n < 0.02


def is_cut_off(block: Block) -> bool:
    """Return whether the largest square in the top left corner looks like part of a truncated adjacency matrix."""
    labels = [list(map(str, side)) for side in (block.above, block.beside) if side is not None]
    if len(labels) == 2 and not any(map(is_numbering, labels)) and not set(labels[0]) & set(labels[1]):
        return False
    n = min(block.sample.shape)
    corner = block.sample[:n, :n]
    joined = np.count_nonzero(corner) > np.count_nonzero(corner.diagonal())
    symmetric = joined and np.allclose(corner, corner.T) and (n > 3 or (not labels and not corner.diagonal().any()))
    return bool(symmetric) or (not labels and _hollow_by_design(block.sample))


def score_two_mode(block: Block, listing: Listing | None, best_list: float) -> Signs:
    """Return the signs that a table is a two-mode matrix.

    All columns of such a matrix hold the same kind of value: presences and absences, or counts with many zeros.
    """
    values, (height, width) = block.sample, block.shape
    above, beside = ([str(label) for label in side or []] for side in (block.above, block.beside))
    empty, named = values == 0, above + block.covariates
    binary = bool(np.isin(values, (0, 1)).all()) and not empty.all()
    sparse = empty.mean() >= 0.15 and empty.any(axis=0).mean() >= 0.6
    measures = sum(words.is_trait(n) or words.is_statistic(n) or words.is_weight(n) for n in named if n[1:])
    signs: Signs = {
        Rule.PRESENCES: binary,
        Rule.SPARSE: not binary and (1 if sparse else 0.4 * (empty.mean() >= 0.1)),
        Rule.WIDE: 1 if width >= _WIDE else (width >= 4) / 3,
        Rule.LABELLED: bool(above) + 2 * bool(beside) + 2 * (block.blank_corner and bool(empty.any())),
        Rule.COLUMNS_ALIKE: width > 2 and len(set(map(words.stem, above))) == 1 and bool(beside),
        Rule.TWO_COLUMNS: (width == 2) * (4 / 3 if all(map(str.isdecimal, beside)) else 1),
        Rule.SCALES: width < _WIDE and not binary and _on_different_scales(values),
        Rule.MEASURES: measures >= (width + len(block.covariates)) / 3,
        Rule.NEGATIVE: bool((values < 0).any()),
        Rule.REPEATED_LABELS: len(set(beside)) < 0.8 * len(beside) and not block.split,
        Rule.WORDS_FIRST: (width < _WIDE) * min(2, block.led_by_words),
    }
    if listing is None or beside or set(block.unused.values()) - {Rule.TOTAL}:
        return signs
    if width == 2:
        return level_with(signs, -ENOUGH)
    first = listing.pair(*listing.columns[:2])
    if not binary and height > 2 and (likeness := _like_counts(first, values, listing)) is not None:
        return level_with(signs, max(total(signs), min(best_list, SHAPELY - 1) + likeness))
    return {
        **signs,
        Rule.LIKE_ENDS: not (binary or first.loops or first.repeats) and first.overlap > 0 and width < _WIDE,
    }


def _like_counts(first: Pair, values: Array, listing: Listing) -> float | None:
    """Return the score of a matrix of counts relative to the best edge list, which is 0 or negative.

    This applies to a table of whole numbers whose first two columns look hardly more like nodes than the others do.
    Return None for any other table.
    """
    width, ends, rest = values.shape[1], values[:, :2], values[:, 2:]
    if (values % 1).any() or (values < 0).any() or not first.a.varies:
        return None
    if first.rows > 5 and (first.a.rising or (ends[:, 0] < ends[:, 1]).all() or (ends[:, 0] > ends[:, 1]).all()):
        return 0 if width > 4 and not first.overlap else None
    names = listing.header or []
    if listing.named and len(set(map(words.stem, names))) > 1:
        usual = any(words.is_bookkeeping(name) or words.is_weight(name) or len(name) == 1 for name in names)
        if usual or words.are_twins(*names[:2]) or width == 3:
            return None
    means, as_large = values.mean(axis=0), (rest.max(axis=0) >= 0.55 * ends.max()).all()
    alike = means.max() <= 2.5 * means.min() and (as_large or not rest.all()) and rest.min() <= ends.max()
    # Weights are seldom 0, and nodes are usually numbered from 0 or 1.
    unlike_a_list = not rest.all() or ends.min() > 1
    if first.avoidance >= 4 and first.nodes > 4 and not (alike and unlike_a_list and first.rows < 20):
        return None
    if width == 3:
        return 0 if alike and unlike_a_list else -LEAD if alike and first.loops + first.repeats else None
    untidy = first.loops >= max(2, 0.1 * first.rows) and first.repeats > 0
    signs = [
        alike and (unlike_a_list or first.loops > 0 or width > 4),
        (rest == 0).mean() >= 0.2 and (ends == 0).mean() >= 0.15,
        means.max() <= 30 * means.min() and (untidy or (width > 4 and first.avoidance < 1)),
    ]
    return 0 if any(signs) else -LEAD if alike else None


def has_ends_in_rows(block: Block) -> bool:
    """Return whether the table has sources in one row and targets in the next, as PyTorch Geometric stores edges."""
    values = block.sample
    if len(values) != 2 or values.shape[1] < 5 or block.above or block.beside or len(np.unique(values)) < 4:
        return False
    return len(np.intersect1d(*values)) >= len(np.unique(values)) / 2 and not (values[0] == values[1]).any()
