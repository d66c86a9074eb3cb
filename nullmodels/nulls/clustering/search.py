"""The search that drives the climb to its target. It accepts small setbacks only if a strict climb stalls.

A round is a fixed number of proposed moves. A stage is a series of rounds at one heat, which is the temperature of
simulated annealing: at a heat of 0, no setback is accepted.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

from nullmodels.graph import Array
from nullmodels.kernels.graphs.wiring import freeze
from nullmodels.kernels.walks.chain import Chain
from nullmodels.kernels.walks.climb import Goal, climb
from nullmodels.nulls.contract import Draw

_ROUND_PROPOSALS_AN_EDGE = 20
_ROUND_PROPOSALS_LEAST = 20_000
_ROUND_PROPOSALS_CHEAP = 100_000
_PASSES = 3
_NEAR = 10  # The search is near the target when it is within this many tolerances of it.
_ROUNDS_A_STAGE = 200
_PATIENCE = 30  # A stage has stalled if, at its present rate, it would need more rounds than this.
_LAST_PATIENCE = 1_000
_HEATS = (0.5, 0.25, 1.0, 0.35, 2.0, 0.7, 4.0, 0.5, 8.0, 1.0, 0.5, 0.35, 0.25)


def seek(chain: Chain, goal: Goal, trajectory: list[Array] | None = None, proposals: float = math.inf) -> Draw:
    """Climb toward the goal, and return the graph closest to the target at the end of any round.

    Setbacks are accepted only in order to get within tolerance. No round begins once `proposals` moves have been tried.
    """
    search = _Search(chain, goal, trajectory, proposals)
    descended = not goal.upward_only and chain.tally.value - goal.target >= search.aim
    annealed = False
    search.stage(0.0, _PATIENCE)
    heats = () if goal.upward_only else _HEATS * _PASSES
    for turn, heat in enumerate(heats):
        if search.met or (turn and turn % len(_HEATS) == 0 and not search.try_harder()):
            break
        annealed = True
        search.stage(heat, _PATIENCE)
        search.stage(0.0, _PATIENCE)
    if not search.met:
        search.stage(0.0, _LAST_PATIENCE)
    events = []
    if descended:
        events.append("descended")
    if annealed:
        events.append("annealed")
    return search.closest(events)


@dataclass
class _Best:
    """A snapshot of the graph that has come closest to the target so far."""

    gap: float
    value: float
    neighbours: Array
    blocks: int  # The number of arrays that the trajectory had at that point.


class _Search:
    def __init__(self, chain: Chain, goal: Goal, trajectory: list[Array] | None, proposals: float) -> None:
        self.chain, self.goal, self.trajectory, self.proposals = chain, goal, trajectory, proposals
        self.round = max(_ROUND_PROPOSALS_LEAST, _ROUND_PROPOSALS_AN_EDGE * len(chain.wiring.neighbour) // 2)
        self.aim = min(goal.tolerance, goal.aim)
        self.best = self._now()

    @property
    def gap(self) -> float:
        return abs(self.chain.tally.value - self.goal.target)

    @property
    def met(self) -> bool:
        return self.best.gap < self.goal.tolerance

    def stage(self, heat: float, patience: int) -> None:
        """Run rounds at one heat until the search reaches its aim, stalls or runs out of proposals."""
        for number in range(_ROUNDS_A_STAGE):
            before = self.gap
            if before < self.aim or self.chain.attempted >= self.proposals:
                return
            climb(self.chain, self.goal._replace(heat=heat), self.round, self.trajectory)
            if self.gap < self.best.gap:
                self.best = self._now()
            warming = heat > 0 and number == 0
            if not warming and (before - self.gap) * patience <= self.gap - self.aim:
                return

    def try_harder(self) -> bool:
        """Lengthen the rounds if the target is near and they are still cheap, and return whether that was done."""
        if self.best.gap > _NEAR * self.goal.tolerance or self.round > _ROUND_PROPOSALS_CHEAP:
            return False
        self.round *= 5
        return True

    def closest(self, events: list[str]) -> Draw:
        if self.trajectory is not None:
            del self.trajectory[self.best.blocks :]
        graph = freeze(self.chain.wiring.start, self.best.neighbours, self.chain.labels)
        return Draw(graph, [self.best.value], self.met, events)

    def _now(self) -> _Best:
        return _Best(self.gap, self.chain.tally.value, self.chain.wiring.neighbour.copy(), len(self.trajectory or ()))
