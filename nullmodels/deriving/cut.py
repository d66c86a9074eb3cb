"""The step that keeps only the strongest ties, by a threshold or up to a density."""

from __future__ import annotations

import math
import numbers
from dataclasses import dataclass
from typing import Any

import numpy as np

from nullmodels.errors import InputError, check_number
from nullmodels.graph import Array, StepRecord
from nullmodels.options import Domain, Stage, option


def _check_threshold(name: str, value: Any) -> float:
    if not isinstance(value, numbers.Real) or isinstance(value, bool) or not math.isfinite(value):
        raise InputError(f"The option {name} must be a finite number, not {value!r}.")
    return float(value)


def _check_density(name: str, value: Any) -> float:
    if check_number(f"The option {name}", value, 0, 1) == 0:
        raise InputError(f"The option {name} must be above 0: 0.1 keeps a tenth of all pairs of nodes.")
    return float(value)


def threshold_option() -> Any:
    """Declare the option that cuts at a given weight."""
    return option(None, Domain(_check_threshold, float), "Keep the edges with a weight above this.", Stage.DERIVING)


def density_option() -> Any:
    """Declare the option that cuts to a given share of all pairs of nodes."""
    help = "Keep the heaviest edges, up to this share of all pairs."
    return option(None, Domain(_check_density, float), help, Stage.DERIVING)


@dataclass(frozen=True)
class Cut:
    """A choice of ties by their weights. Exactly one of `threshold` and `density` is set."""

    threshold: float | None
    density: float | None
    of_distances: bool = False
    """Whether the weights are distances, so that the strongest ties have the smallest."""

    def keeps(self, weights: Array, wanted: int) -> Array:
        """Return, for each weight, whether its tie is kept. Ties of equal weight are kept or dropped together.

        A cut by density keeps the strongest `wanted` of the weights. A cut by threshold does not use that number.
        """
        strengths = -weights if self.of_distances else weights
        if self.threshold is not None:
            return strengths > (-self.threshold if self.of_distances else self.threshold)
        real = strengths[np.isfinite(weights) if self.of_distances else weights > 0]
        strongest = np.sort(real)[::-1][:wanted]
        return strengths >= (strongest[-1] if len(strongest) else np.nan)

    def ties_wanted(self, *factors: float) -> int:
        """Return the number of ties that gives the density, if the product of `factors` is the number of pairs.

        Where that number of ties ends in a half, its rounding depends on the order of the multiplications. Stored
        results depend on it in turn, so a caller must not change its factors.
        """
        return int(math.prod(factors, start=self.density or 0) + 0.5)

    def record(self) -> StepRecord:
        if self.threshold is not None:
            passing = "a distance below" if self.of_distances else "a weight above"
            return StepRecord(f"cut to the ties with {passing} {self.threshold:g}")
        which, what = ("shortest", "distance") if self.of_distances else ("strongest", "weight")
        return StepRecord(
            f"cut to the {which} ties, up to a density of {self.density:g}, with ties of equal {what} kept together"
        )
