"""The null that keeps how many edges join each pair of degrees (dk-2)."""

from dataclasses import dataclass

from nullmodels.nulls.walks.swaps import WalkingNull


@dataclass(frozen=True, kw_only=True)
class JointDegree(WalkingNull):
    """Uniform random graphs with the same degrees and the same number of edges between each pair of degrees.

    Parameters
    ----------
    walk_length
        As for `Degree`.
    """

    name = "joint-degree"
    joint = True
    needs_wiring = True
