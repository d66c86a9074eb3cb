"""Values for pairs of nodes, such as kinship or distance. Zeros take no memory."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class Pairs:
    """A sparse square table, with each node's place in it. A symmetric table stores both of its halves."""

    keys: NDArray[np.int64]
    """The key of each cell that is not 0, in increasing order. A key is the row times 2³², plus the column."""
    values: NDArray[np.float64]
    """The value of each of those cells, which is NaN if it is missing."""
    places: NDArray[np.int64]
    """The index of each node's row and column, or -1 if it has none. Mantel's test permutes only this array."""

    def between(self, sources: NDArray[Any], targets: NDArray[Any]) -> NDArray[np.float64]:
        """Return the value from each source to its target, or NaN where it is missing."""
        rows, columns = self.places[sources], self.places[targets]
        keys = rows << 32 | columns
        found = self.keys.searchsorted(keys).clip(max=len(self.keys) - 1)
        values = np.where(self.keys[found] == keys, self.values[found], 0.0) if len(self.keys) else np.zeros(len(keys))
        return np.where((rows < 0) | (columns < 0), np.nan, values)

    def cells(self) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        """Return the row and the column of each entry of `values`."""
        return self.keys >> 32, self.keys & 0xFFFFFFFF

    def among(self, nodes: NDArray[Any]) -> Pairs:
        """Return the table restricted to these nodes."""
        places = self.places[nodes]
        inside = np.isin(self.cells(), places).all(axis=0)
        return Pairs(self.keys[inside], self.values[inside], places)
