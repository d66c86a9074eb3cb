"""The null that keeps degrees and clustering and gives a valid p-value."""

from dataclasses import dataclass

from nullmodels.nulls.clustering.cells import CellNull


@dataclass(frozen=True, kw_only=True)
class ClusteredUniform(CellNull):
    """Uniform random graphs with the same degrees, and clustering in the same narrow cell.

    Parameters
    ----------
    measure, rho
        The measure of clustering, as for `Clustered`. ``shared_partners`` mixes far sooner than the others.
    walk_length
        Moves attempted for each edge, to the midpoint and from it. By default 150, and more on dense or tiny networks.
        With ``"auto"``, a pilot chooses it.
    """

    name = "clustered-uniform"
