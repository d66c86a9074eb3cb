"""A run as it is planned, before any graph has been drawn."""

from __future__ import annotations

from dataclasses import dataclass

from nullmodels.graph import Graph
from nullmodels.metrics.base import Metric
from nullmodels.nulls.contract import Null


@dataclass(frozen=True)
class PlannedRun:
    """One network under one null. The plan fills in its names and its number of graphs as it takes the run in."""

    null: Null
    metrics: list[Metric]
    graph: Graph
    """The network to test. `explain` strips it of whatever neither the null nor the metrics use."""
    aside: bool = False
    """True if the run is set aside, so that it has no say in the verdicts."""
    network: str = ""
    label: str = ""
    """What the results call the null."""
    n: int = 0
    """The number of null graphs. It is 0 where `explain` knows that there is no other graph to draw."""

    @property
    def coordinates(self) -> tuple[str, str]:
        """The names that tell this run from the others of its study."""
        return self.network, self.label

    def __str__(self) -> str:
        return f"{self.network} under {self.label}"
