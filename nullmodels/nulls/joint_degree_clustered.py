"""The null that keeps joint degrees and clustering (dk-2.1 when the measure is C)."""

from dataclasses import dataclass

from nullmodels.nulls.clustering.cells import CellNull


@dataclass(frozen=True, kw_only=True)
class JointDegreeClustered(CellNull):
    """Uniform random graphs with the same joint degrees, and clustering in the same narrow cell.

    Parameters
    ----------
    walk_length, measure, rho
        As for `ClusteredUniform`.

    Raises
    ------
    InputError
        If an option is invalid; or in use, if the network is directed or two-mode, or is only degrees.

    Examples
    --------
    >>> import nullmodels as nm
    >>> null = nm.JointDegreeClustered(measure="triangles")
    >>> result = nm.compare("karate", null, metrics=["assortativity", "triangles"], n=3, seed=1)
    >>> result.summary["mean"].round(3).tolist()  # both as observed
    [-0.476, 45.0]
    """

    name = "joint-degree-clustered"
    help = "Keeps the number of edges between each pair of degrees, and the clustering."
    joint = True
