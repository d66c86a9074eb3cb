"""Newman's assortativity by a node attribute, taken as categories or as a quantity."""

from __future__ import annotations

import math
from collections.abc import Collection, Hashable
from dataclasses import dataclass
from typing import Any

import numpy as np

from nullmodels.errors import InputError, counted
from nullmodels.files import printable
from nullmodels.graph import Array, Graph, is_known
from nullmodels.metrics.base import MeasuredGraph
from nullmodels.metrics.weighted import relative

MOST_CODES = 12
"""Whole numbers with no more distinct values than this are taken as codes for categories."""


@dataclass(frozen=True)
class Assortativity:
    attribute: str
    weighted: bool
    scale: str  # This is "nominal" or "numeric", or empty to decide from the values.

    def __call__(self, measured: MeasuredGraph, rng: np.random.Generator) -> float:
        """Return the assortativity over the ties with a value at both ends. An edge counts once in each direction."""
        graph = measured.graph
        codes, values = self._coded(graph)
        x, y = codes.repeat(graph.degrees), codes.take(graph.indices)
        weights = graph.weights if self.weighted else None
        used = (x >= 0) & (y >= 0) if graph.outgoing is None else (x >= 0) & (y >= 0) & graph.outgoing
        if not used.any():
            return math.nan
        x, y, weights = x[used], y[used], np.ones(used.sum()) if weights is None else relative(weights[used])
        if self._is_quantity(values):
            numbers = np.array([as_number(value) for value in values])
            r = _correlation(numbers[x], numbers[y], weights)
        else:
            r = _agreement(x, y, weights, len(values))
        return round(r, 13) + 0.0

    def note(self, graph: Graph) -> str:
        """Return a note that says how numeric values were interpreted, and how many nodes are left out."""
        codes, values = self._coded(graph)
        name, prefix, notes = printable(self.attribute), "weighted_" if self.weighted else "", []
        others = [value for value in values if math.isnan(as_number(value))]
        if self.scale == "numeric" and others:
            raise InputError(
                f"The node attribute {name} has the value {others[0]!r}, which is not a finite number. "
                f"Mend it, or use {prefix}nominal_assortativity={name} for categories."
            )
        if not self.scale and not others and len(values) > 2:
            taken, other = ("a quantity", "nominal") if self._is_quantity(values) else ("categories", "numeric")
            notes.append(
                f"The {len(values):,} different numbers in {name} were taken as {taken}; "
                f"if that is wrong, use {prefix}{other}_assortativity={name}."
            )
        elif not self.scale and len(values) - len(others) > max(MOST_CODES, len(others)):
            notes.append(
                f"{name} was taken as {len(values):,} categories, because its value {others[0]!r} is not a number; "
                "if it is a quantity, leave such cells empty."
            )
        if lacking := int((codes < 0).sum()):
            notes.append(f"Assortativity by {name} leaves out the ties of {counted(lacking, 'node')} with no value.")
        return " ".join(notes)

    def moot(self, graph: Graph) -> str:
        """Return the reason why no null could change the metric on this graph, or an empty string."""
        codes, values = self._coded(graph)
        if len(values) < 2 or np.count_nonzero(codes >= 0) > len(values) or self._is_quantity(values):
            return ""
        name = printable(self.attribute)
        prefix = "weighted_" if self.weighted else ""
        numeric = f"{prefix}numeric_assortativity={name}"
        remedy = "merge them into fewer" if any(math.isnan(as_number(value)) for value in values) else f"use {numeric}"
        return f"each node is alone in its category of {name}, so no tie can join like nodes; {remedy}"

    def _coded(self, graph: Graph) -> tuple[Array, list[Hashable]]:
        """Return each node's index among the distinct values (-1 if it has no value), and the list of those values."""
        column = graph.attributes[self.attribute]
        try:
            values = [value for value in dict.fromkeys(column) if is_known(value)]
        except TypeError as error:  # Reading lets no unhashable value through, but a user's null may set one.
            raise InputError(
                f"The null gave a node a value of {printable(self.attribute)} that is not one number or category "
                f"({error}). Have it set a number or a text, or None where there is no value."
            ) from None
        place = {value: k for k, value in enumerate(values)}
        return np.array([place.get(value, -1) for value in column]), values

    def _is_quantity(self, values: Collection[Hashable]) -> bool:
        """Return whether the values are a quantity, as opposed to categories.

        Unless `scale` decides it, numbers are a quantity if they do not look like codes. Codes are whole numbers that
        are either few or count up from 0 or 1 with no gap.
        """
        if self.scale:
            return self.scale == "numeric"
        numbers = [as_number(value) for value in values]
        if any(map(math.isnan, numbers)):
            return False
        counting = min(numbers) in (0, 1) and max(numbers) - min(numbers) == len(numbers) - 1
        return not (all(map(float.is_integer, numbers)) and (len(numbers) <= MOST_CODES or counting))


def as_number(value: Any) -> float:
    """Return the value as a float, or NaN if it is not a finite number."""
    try:
        number = float(value)
    except (TypeError, ValueError, OverflowError):
        return math.nan
    return number if math.isfinite(number) else math.nan


def _agreement(x: Array, y: Array, weights: Array, categories: int) -> float:
    """Return the nominal assortativity, which is 1 minus the observed over the expected weight between categories."""
    sent, received = np.bincount(x, weights, categories), np.bincount(y, weights, categories)
    total = float(received.sum())
    by_chance = float((sent * (total - received)).sum())
    return 1 - total * float(weights[x != y].sum()) / by_chance if by_chance > 0 else math.nan


def _correlation(x: Array, y: Array, weights: Array) -> float:
    if x.min() == x.max() or y.min() == y.max():
        return math.nan
    x, y = x / np.abs(x).max(), y / np.abs(y).max()
    x, y = x - np.average(x, weights=weights), y - np.average(y, weights=weights)
    spread = math.sqrt((weights * x * x).sum()) * math.sqrt((weights * y * y).sum())
    return float((weights * x * y).sum()) / spread if spread else math.nan
