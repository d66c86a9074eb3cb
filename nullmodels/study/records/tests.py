"""The outcome of testing one sample."""

from __future__ import annotations

from typing import Annotated, TypeAlias

from msgspec import Meta, Struct

from nullmodels.metrics.base import Finite
from nullmodels.study.records.samples import Sample

LEVEL = 0.05

Probability: TypeAlias = Annotated[float, Meta(gt=0, le=1)]


def is_significant(p: float | None) -> bool:
    return p is not None and p <= LEVEL * (1 + 1e-11)


class Test(Struct):
    """The statistics of one sample. Where a value is infinite, the mean, sd and z may be None while p is given."""

    sample: Sample
    n: int
    """The number of null graphs on which the quantity is defined."""
    mean: Finite | None = None
    sd: Finite | None = None
    se: Finite | None = None
    low: float | None = None
    high: float | None = None
    """With `low`, the 2.5th and 97.5th percentiles of the null graphs."""
    deviation: float | None = None
    """The null's mean minus the observed value."""
    ratio: float | None = None
    """The observed value over the null's mean."""
    z: Finite | None = None
    higher: bool = False
    """True if the observed value ranks in the upper half of the null's. A skewed null's mean may say otherwise."""
    tail: Probability = 1.0
    """The smaller of the two one-sided p-values."""
    p: Probability | None = None
    least_p: Probability | None = None
    """The smallest p-value that this many graphs can give, before correction."""
    p_adjusted: Probability | None = None
    needed_n: int | None = None
    """The number of graphs at which a value beyond them all is significant after correction."""
    band: tuple[float, float] | None = None
    """For one of many values, its part of a band that holds all of a null graph's values with 95% probability."""
    unseen: Finite | None = None
    """The largest deviation from the null's mean that might not have been significant."""

    @property
    def metric(self) -> str:
        return self.sample.metric

    @property
    def family(self) -> str:
        return self.sample.family

    @property
    def key(self) -> str:
        return self.sample.key

    @property
    def observed(self) -> float | None:
        return self.sample.observed

    @property
    def fixed(self) -> bool:
        return self.sample.fixed

    @property
    def significant(self) -> bool:
        return is_significant(self.p_adjusted)

    @property
    def too_few(self) -> bool:
        """True if even a value beyond every null graph would not be significant."""
        return (self.needed_n or 0) > self.n
