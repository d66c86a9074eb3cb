"""The null that keeps degrees and clustering and gives a valid p-value."""

from dataclasses import dataclass

from nullmodels.nulls.clustering.cells import CellNull


@dataclass(frozen=True, kw_only=True)
class ClusteredUniform(CellNull):
    """Uniform random graphs with the same degrees, and clustering in the same narrow cell.

    Parameters
    ----------
    walk_length : float or "auto", optional
        As for `Degree`, but by default 150.
    measure, rho
        The measure of clustering, as for `Clustered`. ``"shared_partners"`` mixes far sooner than the others.

    Raises
    ------
    InputError
        If an option is invalid; or in use, if the network is directed or two-mode, or is only degrees.

    Examples
    --------
    >>> import nullmodels as nm
    >>> H = next(nm.ensemble("karate", nm.ClusteredUniform(measure="triangles"), seed=1))
    >>> nm.describe(H)["triangles"], nm.describe("karate")["triangles"]
    (45, 45)
    """

    name = "clustered-uniform"
    help = "Keeps the degrees and the clustering, and samples such graphs uniformly."
