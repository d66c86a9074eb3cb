"""The points of a table as a square or a two-mode matrix."""

from __future__ import annotations

import numpy as np

from nullmodels.graph import Array
from nullmodels.io import vocabulary as words
from nullmodels.io.tables.cells import overlap
from nullmodels.io.tables.evidence import Listing, Pair, Signs, total
from nullmodels.io.tables.matrix import Labelling, Square, is_numbering
from nullmodels.io.tables.scoring.ends import Scores, avoidance
from nullmodels.io.tables.scoring.scale import ENOUGH, LEAD, SHAPELY
from nullmodels.io.tables.twomode import Block


def score_square(square: Square, block: Block | None, two_mode: float | None) -> float:
    """Few tables are square by chance, and next to none are symmetric."""
    n = len(square.labels)
    if square.labelling == Labelling.MATCHED:
        return 60
    if square.labelling == Labelling.PARTLY:
        return max(SHAPELY, two_mode or 0) + LEAD
    if square.labelling == Labelling.UNRELATED:
        if square.fault or two_mode is None:
            return 0
        even = len(set(square.values.diagonal().tolist())) == 1
        return two_mode if (square.symmetric and (even or n > 4)) or _hollow_by_design(square.values) else 0
    if square.labelling == Labelling.COUNTED:
        sites = words.is_group(square.table.rows[0][0]) and not square.symmetric
        return SHAPELY if square.mirrored and n > 2 and not sites else max(ENOUGH, min(two_mode or 0, SHAPELY - 1))
    if square.fault and block and block.beside and block.above and two_mode and block.shape[0] < n - 1:
        return 0  # it is square only if a title and the labels above count as rows
    points: float = SHAPELY
    if not (square.fault or square.mirrored or n < 5 or len(set(square.values.diagonal().tolist())) == 1):
        points = 3.5 if _on_different_scales(square.values) else 8
    if block and block.above and block.beside and two_mode and square.labelling == Labelling.ONE_SIDE:
        return points if square.symmetric else min(points, two_mode)  # a row or column of its numbers may be labels
    return points


def _on_different_scales(values: Array) -> bool:
    """Whether all of one column lies above all of another."""
    return bool(values.min(axis=0).max() > values.max(axis=0).min())


def _hollow_by_design(values: Array) -> bool:
    """Whether the diagonal is empty where chance would have filled some of it."""
    n = min(values.shape)
    return not values.diagonal().any() and (1 - np.count_nonzero(values) / (values.size - n)) ** n < 0.02


def is_cut_off(block: Block) -> bool:
    """Whether the largest square in the top left corner looks like a part of an adjacency matrix."""
    labels = [list(map(str, side)) for side in (block.above, block.beside) if side is not None]
    if len(labels) == 2 and not any(map(is_numbering, labels)) and not set(labels[0]) & set(labels[1]):
        return False
    n = min(block.sample.shape)
    corner = block.sample[:n, :n]
    joined = np.count_nonzero(corner) > np.count_nonzero(corner.diagonal())
    symmetric = joined and np.allclose(corner, corner.T) and (n > 3 or (not labels and not corner.diagonal().any()))
    return bool(symmetric) or (not labels and _hollow_by_design(block.sample))


def score_two_mode(block: Block, listing: Listing | None, ends: Scores) -> float:
    """All its columns hold one kind of value: presences, or counts with many zeros."""
    values, (height, width) = block.sample, block.shape
    above = [str(label) for label in block.above or []]
    beside = [str(label) for label in block.beside or []]
    empty = values == 0
    binary = bool(np.isin(values, (0, 1)).all()) and not empty.all()
    sparse = empty.mean() >= 0.15 and empty.any(axis=0).mean() >= 0.6
    measures = sum(
        words.is_trait(name) or words.is_statistic(name) or words.is_weight(name)
        for name in above + block.covariates
        if name[1:]
    )
    signs: Signs = [
        (6 if binary else 5 if sparse else 2, binary or empty.mean() >= 0.1),
        (3 if width >= 8 else 1, width >= 4),
        (1, bool(above)),
        (2, bool(beside)),
        (2, block.blank_corner and bool(empty.any())),
        (2, width > 2 and len(set(map(words.stem, above))) == 1 and bool(beside)),
        (-4 if all(map(str.isdecimal, beside)) else -3, width == 2),
        (-4, width < 8 and not binary and _on_different_scales(values)),
        (-6, measures >= (width + len(block.covariates)) / 3),
        (-6, bool((values < 0).any())),
        (-4, len(set(beside)) < 0.8 * len(beside)),
        (-2 * min(2, block.led_by_words), width < 8),
    ]
    points = total(signs)
    if not ends or listing is None:
        return points
    first = listing.pair(*listing.columns[:2])
    if beside or block.left_out:
        return points
    if width == 2:
        return -ENOUGH
    if not binary and height > 2 and (likeness := _like_counts(first, values, listing)) is not None:
        return max(points, min(max(ends.values()), SHAPELY - 1) + likeness)
    return points - 3 * (not binary and first.loops + first.repeats == 0 and first.overlap > 0 and width < 8)


def _like_counts(first: Pair, values: Array, listing: Listing) -> float | None:
    """For a table of whole numbers whose first two columns are hardly more like nodes than its others: how far a
    matrix of counts falls behind the best edge list."""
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
    unlike_a_list = not rest.all() or ends.min() > 1  # weights are seldom 0, and nodes are numbered from 0 or 1
    if avoidance(first) >= 4 and first.nodes > 4 and not (alike and unlike_a_list and first.rows < 20):
        return None
    if width == 3:
        return 0 if alike and unlike_a_list else -LEAD if alike and first.loops + first.repeats else None
    untidy = first.loops >= max(2, 0.1 * first.rows) and first.repeats > 0
    signs = [
        alike and (unlike_a_list or first.loops > 0 or width > 4),
        (rest == 0).mean() >= 0.2 and (ends == 0).mean() >= 0.15,
        means.max() <= 30 * means.min() and (untidy or (width > 4 and avoidance(first) < 1)),
    ]
    return 0 if any(signs) else -LEAD if alike else None


def score_ends_in_rows(block: Block) -> float:
    """As PyTorch Geometric keeps them: the sources in one row and the targets in the next."""
    values = block.sample
    if len(values) != 2 or values.shape[1] < 5 or block.above or block.beside or len(np.unique(values)) < 4:
        return 0
    shared = overlap(*([str(value) for value in row] for row in values.tolist()))
    return 15 if shared >= 0.5 and not (values[0] == values[1]).any() else 0
