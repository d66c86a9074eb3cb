"""The null that keeps joint degrees and clustering (dk-2.1 when the measure is C)."""

from dataclasses import dataclass

from nullmodels.nulls.clustering.cells import CellNull


@dataclass(frozen=True, kw_only=True)
class JointDegreeClustered(CellNull):
    """Uniform random graphs with the same joint degrees, and clustering in the same narrow cell.

    Parameters
    ----------
    measure, rho, walk_length
        As for `ClusteredUniform`.
    """

    name = "joint-degree-clustered"
    joint = True
