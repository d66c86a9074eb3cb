"""Newman's projected bipartite model (Physical Review E 68, 026121, 2003).

Individuals join groups at random, and two who share a group are linked with probability p.
"""

from __future__ import annotations

import functools
from dataclasses import dataclass

import numpy as np

from nullmodels.graph import Array, Graph
from nullmodels.sampling.distributions import degree_law

_FEWEST_GROUPS, _MOST_GROUPS = 1 + 1e-9, 40.0  # bounds on the mean number of groups that an individual is in


@dataclass(frozen=True, eq=False)
class GroupModel:
    """A model in which groups have `size` members, and two members of a group are linked with probability `p`."""

    memberships: Array
    """The probability that an individual is in 0, 1, 2, ... groups."""
    size: int
    p: float

    def mean_degree(self) -> float:
        """Return the mean degree in the limit of many individuals."""
        return self.p * (self.size - 1) * self._moment(1)

    def transitivity(self) -> float:
        """Return the transitivity in the limit of many individuals.

        A triple within one group closes with probability p, and any other triple never does.
        """
        within = self._moment(1) * (self.size - 2)
        across = (self._moment(2) - self._moment(1)) * (self.size - 1)
        return self.p * within / (within + across)

    def draw(self, nodes: int, rng: np.random.Generator) -> Graph:
        """Draw a graph by dealing all memberships at random into groups of `size`. The last group may be smaller."""
        joined = rng.choice(len(self.memberships), size=nodes, p=self.memberships)
        seats = rng.permutation(np.repeat(np.arange(nodes), joined))
        groups = np.append(seats, np.full(-len(seats) % self.size, -1)).reshape(-1, self.size)
        u, v = (groups[:, columns].ravel() for columns in np.triu_indices(self.size, 1))
        linked = (v >= 0) & (rng.random(len(u)) < self.p)
        return Graph.from_edges(u[linked], v[linked], range(nodes))

    def _moment(self, power: int) -> float:
        return float((self.memberships * np.arange(len(self.memberships)) ** power).sum())


@functools.cache
def solve(distribution: str, nodes: int, mean_degree: int, transitivity: float) -> GroupModel:
    """Return the model whose theory gives this mean degree and transitivity, or comes nearest to it.

    The number of groups that an individual is in follows the named distribution.

    Groups hold ``mean_degree + 1``, so that one membership each and p = 1 give disjoint cliques. More memberships,
    with p lowered to keep the mean degree, then take the transitivity from 1 toward 0.
    """
    from scipy.optimize import brentq

    def model(groups: float) -> GroupModel:
        return GroupModel(degree_law(distribution, nodes, groups), mean_degree + 1, 1 / groups)

    most, fewest = model(_MOST_GROUPS), model(_FEWEST_GROUPS)
    if not most.transitivity() < transitivity < fewest.transitivity():
        return most if transitivity <= most.transitivity() else fewest
    return model(brentq(lambda groups: model(groups).transitivity() - transitivity, _FEWEST_GROUPS, _MOST_GROUPS))
