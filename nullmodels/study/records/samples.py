"""The samples of a study: numbers with their coordinates. They hold no p-value and no sentence."""

from __future__ import annotations

import numpy as np
from msgspec import Struct

from nullmodels.graph import Array
from nullmodels.metrics.base import Count, Finite, Values


class Sample(Struct, omit_defaults=True):
    """One quantity, as measured on the observed graph and on each null graph of a run."""

    metric: str
    """The metric's name, or ``name[key]`` for one of a metric's many values."""
    observed: float | None
    values: Values
    """The value on each null graph, by the number of the replicate. Like the observed one, it may be infinite."""
    family: str = ""
    """For one of a metric's many values, the name of that metric."""
    key: str = ""
    fixed: bool = False
    """True if the null fixes the quantity, so that it is shown but not tested."""
    held: bool = True
    """If it is fixed, whether the null graphs were found to have the observed value, or the target."""
    moot: bool = False
    """True if no null could change the quantity on this network, so that it is not tested."""
    powerless: bool = False
    """True if the null graphs are so much alike that none of them would be significant."""
    sources: Count = 0
    """The number of source nodes that the quantity was estimated from, or 0 if it is exact."""
    baseline: Finite | None = None
    """The null value that the observed one is divided by to give its ratio, where that is not the null's mean."""

    @property
    def metric_name(self) -> str:
        """The name of the metric, without any key."""
        return self.family or self.metric

    @property
    def is_testable(self) -> bool:
        """True if the quantity gets a p-value."""
        is_defined = self.observed is not None and any(value is not None for value in self.values)
        return is_defined and not (self.fixed or self.moot)

    def defined(self) -> Array:
        """Return the values of the null graphs on which the quantity is defined."""
        values = np.array(self.values, dtype=float)
        return values[~np.isnan(values)]


class Samples(Struct):
    """All that was measured on one network and its `n` graphs of one null."""

    network: str
    null: str
    n: int
    key: str
    """A hash of everything that the values depend on."""
    metrics: list[Sample]

    @property
    def coordinates(self) -> tuple[str, str]:
        """The names that tell this run from the others of its study."""
        return self.network, self.null
