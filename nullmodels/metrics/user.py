"""Metrics that are computed by a function of the user's, given directly or as ``module:function``."""

from __future__ import annotations

import math
import sys
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from nullmodels.errors import InputError
from nullmodels.files import printable
from nullmodels.graph import is_pandas_na
from nullmodels.metrics import costs
from nullmodels.metrics.base import MeasuredGraph, Metric
from nullmodels.user_code import UserFunction

_NOT_REAL = (str, bytes, complex)  # `float` would accept some values of these types.


@dataclass(frozen=True)
class _Call:
    name: str
    function: UserFunction

    def __call__(self, measured: MeasuredGraph, rng: np.random.Generator) -> float | Mapping[str, float]:
        """Call the user's function on its own copy of the graph, and return the result as one or many numbers."""
        remedy = "Mend it, or have it return float('nan') for a graph that it cannot measure."
        value = self.function.run((measured.graph.to_networkx(),), rng, f"The metric {self.name}", remedy)
        pairs = _pairs(value)
        if pairs is None:
            return self._number(value, "one number, or a mapping or Series of numbers")
        numbers = [self._number(each, "a number for each key") for _, each in pairs]
        found = dict(zip(self._texts([key for key, _ in pairs]), numbers, strict=True))
        tally = isinstance(value, Counter) or getattr(value, "default_factory", None) in (int, float)
        return Counter(found) if tally else found

    def _number(self, value: Any, wanted: str) -> float:
        if value is None or is_pandas_na(value):
            return math.nan
        try:
            return float(None if isinstance(value, _NOT_REAL) else value)  # type: ignore[arg-type]
        except (TypeError, ValueError, OverflowError):
            raise InputError(f"The metric {self.name} must return {wanted}, not {type(value).__name__}.") from None

    def _texts(self, keys: list[Any]) -> list[str]:
        """Return the keys as printable text. Any that would look alike, such as 1 and "1", are written as in Python."""
        texts = [str(key) for key in keys]
        if not "".join(texts).isprintable():
            texts = [printable(text) for text in texts]
        if len(set(texts)) == len(texts):
            return texts
        uses = Counter(texts)
        texts = [text if uses[text] == 1 else printable(repr(key)) for key, text in zip(keys, texts, strict=True)]
        text, count = Counter(texts).most_common(1)[0]
        if count > 1:
            raise InputError(f"The metric {self.name} gave {count} values for the key {text}. Give each its own key.")
        return texts


def _pairs(value: Any) -> list[tuple[Any, Any]] | None:
    """Return the (key, value) pairs of a mapping, a Series or a degree view, or None for anything else."""
    from networkx.classes.reportviews import DiDegreeView

    # There can be no Series unless pandas has been imported.
    series: Any = getattr(sys.modules.get("pandas"), "Series", ())
    if isinstance(value, (Mapping, series)):
        return list(value.items())
    return list(value) if isinstance(value, DiDegreeView) else None


def from_function(function: UserFunction, name: str = "") -> Metric:
    name = name or function.name
    method, call = f"{name} was computed by a function of the authors'.", _Call(name, function)
    return Metric(
        name,
        name,
        name,
        call,
        method,
        help="A function of your own.",
        built_in=False,
        quick=False,
        cost=costs.networkx,
        source_hash=function.source_hash,
    )
