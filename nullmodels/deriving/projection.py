"""The step from a table of who was in which group to the network of who was with whom."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from nullmodels.citations import Citation
from nullmodels.deriving.cut import Cut
from nullmodels.graph import Graph, StepRecord
from nullmodels.options import Stage, one_of, option

SIDES = ("rows", "columns")
WEIGHED_BY = {
    "sri": "the simple ratio index",
    "hwi": "the half-weight index",
    "count": "the number of groups that they share",
}
"""The words for each index that gives the ties weights."""
_RATIOS = ("sri", "hwi")
_CAIRNS = Citation(
    "cairns1987",
    "S. J. Cairns and S. J. Schwager",
    "A comparison of association indices",
    1987,
    "Animal Behaviour",
    "35",
    "1454–1469",
)


def project_option() -> Any:
    """Declare the option that asks for a projection, and says on which side of the table the individuals are."""
    help = (
        "For a table of who was in which group: are the individuals its rows or its columns? In a list, the rows are "
        "the first (source) of its two ends."
    )
    return option(None, one_of(SIDES, "value of project"), help, Stage.DERIVING, every_input=True)


def index_option() -> Any:
    """Declare the option that chooses the index of association."""
    help = "The weight of a projection's ties: sri (the default), hwi, count or binary."
    return option(None, one_of((*WEIGHED_BY, "binary")), help, Stage.DERIVING, every_input=True)


@dataclass(frozen=True)
class Projection:
    """A projection of a table onto its individuals, followed by any cut. A null of groups repeats it on each table.

    Seeds and checkpoint keys are made from its ``repr``, so its name and its fields must not change.
    """

    index: str
    threshold: float | None
    density: float | None
    weighted: bool

    def __call__(self, table: Graph) -> Graph:
        """Return the network of a table whose first nodes, on side 1, are the individuals. The groups follow them."""
        from nullmodels.kernels.graphs.projection import shared_groups  # other inputs are read without Numba
        from nullmodels.kernels.warmup import ensure_compiled

        ensure_compiled("projection")
        n, degrees = table.n_columns, table.degrees
        indptr, indices, weights = shared_groups(table, n, 2 * most_ties(table))
        if self.index in _RATIOS:
            both = degrees[:n].repeat(indptr[1:] - indptr[:-1]) + degrees[indices]
            weights = weights / (both - weights if self.index == "sri" else both / 2)
        if cut := self.cut:
            wanted = 2 * cut.ties_wanted(n, n - 1, 0.5)  # each tie has two slots
            slots = cut.keeps(weights, wanted).nonzero()[0]
            indptr, indices, weights = slots.searchsorted(indptr).astype(np.int32), indices[slots], weights[slots]
        kind = "" if not self.weighted else "counts" if self.index == "count" else "amounts"
        return Graph(indptr, indices, table.labels[:n], weights if self.weighted else None, weight_type=kind)

    @property
    def cut(self) -> Cut | None:
        return None if self.threshold is None and self.density is None else Cut(self.threshold, self.density)

    @property
    def uses_index(self) -> bool:
        """Whether the index has any effect, as the weight of the ties or by choosing them."""
        return self.index in WEIGHED_BY and (self.weighted or self.cut is not None)

    def records(self) -> tuple[StepRecord, ...]:
        """Return the record of the projection, followed by that of its cut if it has one."""
        method = "made from a table of groups, with a tie between any two individuals that share a group"
        if self.uses_index:
            method += f", weighted by {WEIGHED_BY[self.index]}"
        own = StepRecord(method, (_CAIRNS,) if self.uses_index and self.index in _RATIOS else ())
        return (own, self.cut.record()) if self.cut else (own,)


def most_ties(table: Graph) -> int:
    """Return the most ties that the individuals can have, given the sizes of the groups."""
    n = table.n_columns
    sizes = table.degrees[n:].astype(np.int64)
    return min(n * (n - 1), int(sizes @ (sizes - 1))) // 2
