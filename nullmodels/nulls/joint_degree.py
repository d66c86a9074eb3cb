"""The null that keeps how many edges join each pair of degrees (dk-2)."""

from dataclasses import dataclass

from nullmodels.nulls.walks.swaps import SwapNull


@dataclass(frozen=True, kw_only=True)
class JointDegree(SwapNull):
    """Uniform random graphs with the same degrees and the same number of edges between each pair of degrees.

    Parameters
    ----------
    walk_length : float or "auto", optional
        As for `Degree`.

    Raises
    ------
    InputError
        If an option is invalid; or in use, if the network is directed or two-mode, or is only degrees.

    Examples
    --------
    >>> import nullmodels as nm
    >>> result = nm.compare("karate", nm.JointDegree(), metrics=["assortativity"], n=19, seed=1)
    >>> result.summary[["observed", "mean"]].round(3)  # joint degrees fix it
       observed   mean
    0    -0.476 -0.476
    """

    name = "joint-degree"
    help = "Keeps the number of edges between each pair of degrees."
    joint = True
    needs_wiring = True
