"""The paper's chain (section 2.4), which rewires a graph to close triangles until a measure meets its target."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from nullmodels.graph import Array
from nullmodels.kernels.graphs.connectivity import Tree, overgrown, swap_if_connected
from nullmodels.kernels.graphs.wiring import Wiring, at, ends, stays_simple
from nullmodels.kernels.jit import helper, kernel, part
from nullmodels.kernels.rng import exponential
from nullmodels.kernels.walks.chain import ACCEPTED, ATTEMPTED, Chain, Peers, effort
from nullmodels.kernels.walks.moves import Dice, closing_move, new_dice, opening_move
from nullmodels.kernels.walks.partners import Listing, Partners, judge, list_triangles, recount, settle, take_over
from nullmodels.kernels.walks.tally import (
    OMEGA,
    TRIANGLES,
    Tally,
    add_up,
    commit,
    lands_within,
    triangles_gained,
    value,
    value_after,
)

BY_MEASURE, BY_TRIANGLES, ALWAYS = range(3)
# The column "possible" is the sum of ω for T~ and C~, and the sum of τ for the other measures.
TRAJECTORY_COLUMNS = ("proposals", "moves", "triangles", "possible", "value")
_LOG_ROWS = 1 << 14
_ANY = 1 << 62


class Goal(NamedTuple):
    """The target of a climb, and the rule by which it accepts moves."""

    target: float
    tolerance: float
    worth: float  # what one triangle adds to the measure
    rule: int = BY_MEASURE
    upward_only: bool = False
    heat: float = 0.0  # a setback of k triangles is accepted with probability exp(-k / heat)
    aim: float = math.inf  # the climb goes on until it is this near the target, if that is less than the tolerance


def climb(chain: Chain, goal: Goal, proposals: int, trajectory: list[Array] | None = None) -> None:
    """Propose moves until the goal is met or `proposals` are used.

    If `trajectory` is given, arrays are appended to it that have a row for each accepted move.
    """
    dice = new_dice(chain.wiring)
    log = np.zeros((0 if trajectory is None else _LOG_ROWS, len(TRAJECTORY_COLUMNS)))

    def step(left: int, budget: int) -> bool:
        before = chain.accepted
        parts = chain.wiring, chain.tree, chain.tally, chain.partners, chain.peers
        done = _climb(*parts, chain.state, chain.counts, dice, goal, log, left, budget)
        if trajectory is not None:
            trajectory.append(log[: chain.accepted - before].copy())
        return bool(done)

    if len(dice.centres):
        chain.run(proposals, step)


def first_row(chain: Chain) -> Array:
    """Return the first array of a trajectory, whose one row describes the graph before any move."""
    return np.array([[0, 0, chain.tally.sums[TRIANGLES], chain.tally.sums[OMEGA], chain.tally.value]])


@kernel
def _climb(
    g: Wiring,
    tree: Tree,
    tally: Tally,
    partners: Partners,
    peers: Peers,
    state: Array,
    counts: Array,
    dice: Dice,
    goal: Goal,
    log: Array,
    proposals: int,
    budget: int,
) -> bool:
    now, logged = value(tally), 0
    for _ in range(proposals):
        rising = now < goal.target
        if abs(now - goal.target) < min(goal.tolerance, goal.aim) or (goal.upward_only and not rising):
            return True
        if budget < 0 or overgrown(g, tree) or 0 < len(log) == logged:
            break
        counts[ATTEMPTED] += 1
        budget -= 16
        # Steps 1 to 3: a node x, two of its neighbours y1 and y2, and a neighbour z1 and z2 of each.
        s, t = closing_move(g, peers, state, dice) if rising else opening_move(g, peers, state, goal.heat > 0)
        if s < 0:
            continue
        # Steps 4 and 5: the candidate has y1-y2 and z1-z2 in place of y1-z1 and y2-z2, if neither edge exists.
        y1, z1, y2, z2 = nodes = ends(g, s, t)
        if not stays_simple(g, y1, z1, y2, z2):
            continue
        # Step 6: measure the candidate, from the nodes that the move touches.
        budget -= effort(g.start, nodes)
        gained = triangles_gained(g, nodes)
        fewest, span = _acceptable(goal, state, now)
        if (gained if rising else -gained) < fewest:
            continue
        # Step 7: if it is an improvement, take it if it is connected.
        if _improve(g, tree, tally, partners, (s, t), gained, span):
            counts[ACCEPTED] += 1
            now = value(tally)
            if len(log):
                log[logged, 0], log[logged, 1] = counts[ATTEMPTED], counts[ACCEPTED]
                log[logged, 2], log[logged, 3], log[logged, 4] = tally.sums[TRIANGLES], tally.sums[OMEGA], now
                logged += 1
    return False


@part
def _improve(
    g: Wiring, tree: Tree, tally: Tally, p: Partners, slots: tuple[int, int], gained: int, span: tuple[float, float]
) -> bool:
    """Make the swap if it leaves the measure within `span` and the graph connected, and return whether it did."""
    s, t = slots
    nodes, s_back, shared = ends(g, s, t), at(g.mate, s), len(p.gain) > 0
    listed = list_triangles(g, p, s, t, nodes) if shared else Listing(0, 0, 0, 0)
    change = judge(g, p, listed)
    within = span[0] <= value_after(tally, change) < span[1] if shared else lands_within(g, tally, nodes, gained, span)
    if not (within and swap_if_connected(g, tree, s, t)):
        recount(p, listed, -1)
        return False
    if shared:
        settle(g, p, listed)
        take_over(g, p, listed, s, s_back)
        add_up(tally, gained, change)
    else:
        commit(g.start, tally, nodes)
    return True


@helper
def _acceptable(goal: Goal, state: Array, now: float) -> tuple[int, tuple[float, float]]:
    """Return the fewest triangles that a move must gain toward the target, and the range allowed for the measure."""
    if goal.rule == ALWAYS:
        return -_ANY, (-math.inf, math.inf)
    setback = goal.heat * exponential(state) if goal.heat > 0 else 0.0
    rounding = 1e-14 * now + 1e-300
    slack = setback * goal.worth - rounding
    beyond = abs(goal.target - now) + slack
    if goal.upward_only and beyond > goal.tolerance:  # there is no way back down
        beyond = goal.tolerance
    fewest = -_ANY
    if goal.rule == BY_TRIANGLES:
        fewest, slack = -int(setback) if goal.heat > 0 else 1, math.inf
    if now < goal.target:
        return fewest, (now - slack, goal.target + beyond)
    return fewest, (goal.target - beyond, now + slack)
