"""The paper's three degree distributions, solved for a mean."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from nullmodels.errors import InputError, check_choice, check_integer, check_number
from nullmodels.graph import Array
from nullmodels.kernels.starts.degrees import obstacle
from nullmodels.sampling.seeds import choose_seed, generator

# The logarithm of each law's weight at degree d, for a parameter t that raises its mean.
LAWS: dict[str, Callable[[Array, float], Array]] = {
    "poisson": lambda d, t: t * d - np.cumsum(np.log(d)),  # t = log λ
    "exponential": lambda d, t: t * d,  # t = -κ
    "scale-free": lambda d, t: t * np.log(d),  # t = -γ
}
_DRAWS = 1_000
_MEAN_SLACK = 0.01


def degree_law(distribution: str, nodes: int, mean: float) -> Array:
    """Return the probabilities of degrees 0 to ``nodes - 1``. That of 0 is 0, as such a node cannot be connected."""
    from scipy.optimize import brentq

    degrees = np.arange(1.0, nodes)

    def probabilities(t: float) -> Array:
        logarithms = LAWS[distribution](degrees, t)
        weights = np.exp(logarithms - logarithms.max())
        return weights / weights.sum()

    return np.append(0.0, probabilities(brentq(lambda t: (probabilities(t) * degrees).sum() - mean, -60, 60)))


def _check_request(distribution: str, nodes: int, mean: float) -> None:
    check_choice("distribution", distribution, LAWS)
    check_integer("The number of nodes", nodes, 3, 100_000_000)
    check_number("The mean degree", mean, 0)
    most = nodes - 1 if distribution == "poisson" else nodes / 2
    if not 2 * (nodes - 1) / nodes <= mean < most:
        raise InputError(
            f"A connected graph on {nodes:,} nodes with {distribution} degrees needs a mean degree of at least "
            f"{2 * (nodes - 1) / nodes:.6g} and below {most:g}, not {mean:g}. Change the mean or the number of nodes."
        )


def degree_sequence(distribution: str, nodes: int, mean: float, *, seed: int | None = None) -> list[int]:
    """Draw degrees that a simple connected graph can have.

    Parameters
    ----------
    distribution : {"poisson", "exponential", "scale-free"}
        The law of a degree d, from 1 to ``nodes - 1``: in proportion to λᵈ/d!, exp(−κd) or d^−γ.
    nodes : int
        How many degrees to draw; at least 3.
    mean : float
        The law's parameter is solved to give this mean. Sequences are drawn until one can be connected and has
        that mean to within 1%, or one edge.
    seed : int, optional
        Fixes the sequence.

    Returns
    -------
    list of int
        A degree for each node, as `ensemble` and `evolve` take them.

    Raises
    ------
    InputError
        If an argument is invalid, or hardly any connected graph of that size has such degrees.

    Examples
    --------
    >>> import nullmodels as nm
    >>> degrees = nm.degree_sequence("poisson", 500, 5, seed=1)
    >>> len(degrees), round(sum(degrees) / 500)
    (500, 5)
    """
    _check_request(distribution, nodes, mean)
    law = degree_law(distribution, nodes, mean)
    rng = generator(choose_seed(seed), "degrees", distribution)
    total, ladder = nodes * mean, np.cumsum(law)
    for _ in range(max(_DRAWS, 20_000_000 // (nodes + 100))):
        degrees = np.searchsorted(ladder, rng.random(nodes) * ladder[-1], side="right")
        if abs(degrees.sum() - total) <= max(2, _MEAN_SLACK * total) and not obstacle(degrees, connected=True):
            return list(degrees.tolist())
    raise InputError(
        f"Hardly any {distribution} sequence of {nodes:,} nodes with mean {mean:g} belongs to a simple graph: its hubs "
        "are too many. Lower the mean, or use more nodes."
    )
