"""Checking the type of weights that the user declares, and guessing it from the input before any edge is dropped."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from nullmodels.graph import MOST_EVENTS, Array
from nullmodels.io import vocabulary as words
from nullmodels.io.graphs.edges import Edges
from nullmodels.io.graphs.ties import Ties, faulty
from nullmodels.io.problems import BadFile

_LOOKED_AT = 200  # The largest number of nodes, or of distinct values, that a guess examines.
_FEWEST_NODES, _FEWEST_STEPS, _FEWEST_VALUES = 6, 7, 12
_ROUNDING = 0.01  # Rounding to two decimals may lower an eigenvalue by this much times √n.
_LARGEST_DENOMINATOR = 300


def check_counts(ties: Ties, edges: Edges) -> None:
    remedy = "set the option weight_type to amounts (--weight-type amounts)."
    if (fractions := ties.weights % 1 > 0).any():
        fault = faulty(ties, fractions, edges, "a fraction")
        raise BadFile(f"{fault}. Counts are whole numbers: give the numbers of events, or {remedy}")
    if ties.weights.sum() > MOST_EVENTS:
        raise BadFile(f"the weights add up to more than {MOST_EVENTS:.0e}. That is too many to count: {remedy}")


def inverted(ties: Ties, edges: Edges) -> Ties:
    """Return the ties with each distance replaced by its reciprocal. An infinite distance becomes a weight of 0."""
    if (touching := ties.weights <= 0).any():
        raise BadFile(
            f"{faulty(ties, touching, edges, '0 or less')}. A distance is inverted, so it must be above 0: give such "
            "pairs the least distance that could be measured, or delete them if they are not tied."
        )
    with np.errstate(over="ignore"):
        return replace(ties, weights=1 / ties.weights)


def seeming(edges: Edges) -> str:
    """Guess what the weights are from their name and their values.

    Return "distances", "correlations", "indices" (of association or similarity), "projection" (counts of shared
    groups), or an empty string if nothing suggests any of these.
    """
    if edges.weights is not None and words.is_distance(edges.weight_name):
        return "distances"
    if edges.weights is None or edges.sides is not None:
        return ""
    known, is_loop, n = np.isfinite(edges.weights), edges.sources == edges.targets, len(edges.labels)
    loops, values = edges.weights[known & is_loop], edges.weights[known & ~is_loop]
    if not (values % 1).any():
        return "projection" if len(loops) == n >= _FEWEST_NODES and _count_shared_groups(edges) else ""
    signed = values.min() < 0
    if words.is_correlation(edges.weight_name) or words.is_index(edges.weight_name):
        return "correlations" if signed or words.is_correlation(edges.weight_name) else "indices"
    if edges.directed or n < _FEWEST_NODES:
        return ""
    unit_diagonal = len(loops) >= n and np.allclose(loops, 1) and np.abs(values).max() < 1 + 1e-6
    if signed:
        return "correlations" if unit_diagonal or len(values) > 0.4 * n * (n - 1) else ""
    shares = values.max() <= 1 and (_are_ratios(values) or _are_small_steps(values) or _is_gram_matrix(edges))
    return "indices" if unit_diagonal or shares else ""


def _count_shared_groups(edges: Edges) -> bool:
    """Return whether the weights look like counts of shared groups, with each node's own count on the diagonal.

    In such a matrix no tie exceeds the diagonal entry of either end, although for most nodes the sum of their ties
    does.
    """
    assert edges.weights is not None
    is_loop, n = edges.sources == edges.targets, len(edges.labels)
    groups = np.bincount(edges.sources[is_loop], edges.weights[is_loop], n)
    ends, shared = (
        np.concatenate([edges.sources[~is_loop], edges.targets[~is_loop]]),
        np.tile(edges.weights[~is_loop], 2),
    )
    bounded = not edges.directed and len(shared) > 0 and shared.max() > 1 and (shared <= groups[ends]).all()
    return bool(bounded and np.ptp(groups) > 0 and (np.bincount(ends, shared, n) > groups).mean() > 0.5)


def _decimals(values: Array) -> int | None:
    return next((k for k in range(1, 6) if np.allclose(values.round(k), values, 0, 1e-9)), None)


def _are_small_steps(values: Array) -> bool:
    """Return whether the values look like a printed association index.

    Such values are rounded and mostly small, and the smallest is not far below the median, because one shared group
    sets a floor. By contrast, weights that were divided by their maximum reach 1, and weights without such a floor come
    close to 0.
    """
    tied = values[values > 0]
    small = tied.max() < 1 and np.median(tied) < min(0.3, 10 * tied.min())
    return bool(small and _decimals(tied) and len(np.unique(tied)) >= _FEWEST_STEPS)


def _are_ratios(values: Array) -> bool:
    """Return whether most values are ratios of small whole numbers that have no small common denominator.

    The denominators that are tried are so small that, at the precision of the values, fewer than a fifth of all numbers
    would pass by chance.
    """
    distinct = np.unique(values[(values > 0) & (values < 1)])
    if len(distinct) < _FEWEST_VALUES:
        return False
    distinct = distinct[:: math.ceil(len(distinct) / _LOOKED_AT)]
    slack = 0.5001 * 10.0**-decimals if (decimals := _decimals(distinct)) else 1e-6
    denominators = np.arange(1, min(_LARGEST_DENOMINATOR, int(math.sqrt(0.3 / slack))) + 1)
    products = np.outer(distinct, denominators)
    fits = np.abs(products - products.round()) <= slack * denominators
    found = fits.any(axis=1)
    least = denominators[fits.argmax(axis=1)][found]
    # Inverted distances are ratios too, but have only one or two different numerators.
    numerators = np.unique((distinct[found] * least).round())
    return bool(found.mean() >= 0.7) and len(numerators) > 2 and math.lcm(*least.tolist()) > 100_000


def _is_gram_matrix(edges: Edges) -> bool:
    """Return whether the weights look like a matrix of similarities between vectors.

    With ones on its diagonal, such a matrix is positive semi-definite, and it is far from that once its weights are
    shuffled.
    """
    assert edges.weights is not None
    n, among = min(len(edges.labels), _LOOKED_AT), np.maximum(edges.sources, edges.targets) < _LOOKED_AT
    matrix, lower = np.eye(n), np.tril_indices(n, -1)
    matrix[edges.sources[among], edges.targets[among]] = np.nan_to_num(edges.weights[among])
    matrix = np.maximum(np.maximum(matrix, matrix.T), np.eye(n))
    if np.linalg.eigvalsh(matrix)[0] < -_ROUNDING * math.sqrt(n):
        return False
    matrix[lower] = np.random.default_rng(0).permutation(matrix[lower])
    # The third smallest eigenvalue is tested, because a few heavy ties at one node lower only the smallest.
    return bool(np.linalg.eigvalsh(matrix, "L")[2] < -0.3)
