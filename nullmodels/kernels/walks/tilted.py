"""Metropolis–Hastings with a weight that is constant in a cell of clustering and falls off outside it.

A walk confined to a narrow cell hardly moves. This one leaves the cell and comes back, and only the steps that end
inside are counted. A reversible chain that is watched on a subset is reversible there, and here uniform.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from nullmodels.graph import Array
from nullmodels.kernels.graphs.connectivity import Tree, overgrown, stays_connected, swap_if_connected
from nullmodels.kernels.graphs.wiring import Wiring, at, degree
from nullmodels.kernels.jit import helper, kernel, part
from nullmodels.kernels.rng import uniform
from nullmodels.kernels.walks.chain import ACCEPTED, ATTEMPTED, Chain, Peers
from nullmodels.kernels.walks.handover import exchange, retally
from nullmodels.kernels.walks.partners import Listing, Partners, judge, list_triangles, recount, settle, take_over
from nullmodels.kernels.walks.proposals import NO_SLOT, Move, Moves, odds_against, propose
from nullmodels.kernels.walks.tally import Tally, add_up, commit, lands_within, proposed_value, value, value_after

_STEPS, _OFFSETS, _SQUARES = range(3)
_ENDLESS = 1 << 52


class Weight(NamedTuple):
    """Outside the cell, at x triangles from its centre, its log is pull·x − x²/(2·variance) − kink·|x|."""

    low: float
    high: float
    triangle: float  # what one is worth, in the measure
    pull: float  # cancels the drift toward fewer triangles, which are the more numerous graphs
    variance: float
    kink: float = 0.0


@dataclass(frozen=True)
class Stay:
    """Where a stretch of the walk spent its attempts."""

    attempts: int
    steps: int
    """The attempts that ended in the cell."""
    offset: float
    """The mean distance above the cell's centre, in triangles."""
    variance: float


def walk_tilted(chain: Chain, moves: Moves, weight: Weight, attempts: int, steps: int = _ENDLESS) -> Stay:
    """Walk until `steps` attempts have ended in the cell, or `attempts` are used. The chain must be `counted`."""
    sums, before = np.zeros(3), chain.attempted

    def step(left: int, budget: int) -> bool:
        parts = chain.wiring, chain.tree, chain.tally, chain.partners, chain.peers
        _walk(*parts, moves, weight, chain.state, chain.counts, sums, steps, left, budget)
        return bool(sums[_STEPS] == steps)

    chain.run(attempts, step)
    used = chain.attempted - before
    inside, offset, square = sums[_STEPS], sums[_OFFSETS] / max(1, used), sums[_SQUARES] / max(1, used)
    return Stay(used, int(inside), float(offset), float(square - offset**2))


@kernel
def _walk(
    g: Wiring,
    tree: Tree,
    tally: Tally,
    p: Partners,
    peers: Peers,
    moves: Moves,
    weight: Weight,
    state: Array,
    counts: Array,
    sums: Array,
    steps: int,
    attempts: int,
    budget: int,
) -> None:
    now = value(tally)
    log_weight, offset, inside = _log_weight(weight, now), _offset(weight, now), weight.low <= now < weight.high
    for _ in range(attempts):
        if sums[_STEPS] == steps or budget < 0 or overgrown(g, tree):
            break
        legal, move = propose(g, moves, peers, state)
        budget -= 64
        if legal:
            budget -= degree(g.start, move.a) + degree(g.start, move.c)
            listed = list_triangles(g, p, move.s, move.t, (move.a, move.b, move.c, move.d))
            least = log_weight + np.log(uniform(state) * odds_against(g, moves, peers, p, move, listed))
            if _attempt(g, tree, tally, p, weight, move, listed, least):
                counts[ACCEPTED] += 1
                now = value(tally)
                log_weight, offset = _log_weight(weight, now), _offset(weight, now)
                inside = weight.low <= now < weight.high
        counts[ATTEMPTED] += 1
        sums[_STEPS] += inside
        sums[_OFFSETS] += offset
        sums[_SQUARES] += offset * offset


@part
def _attempt(
    g: Wiring, tree: Tree, tally: Tally, p: Partners, weight: Weight, move: Move, listed: Listing, least: float
) -> bool:
    """Make the move, if the graph stays connected and the log of its weight is `least` or more."""
    nodes, handing = (move.a, move.b, move.c, move.d), move.t == NO_SLOT
    shared, by_node = len(p.gain) > 0, tally.local or tally.follows_omega
    gained = change = 2 * listed.made - listed.all
    if by_node and not handing:
        within = lands_within(g, tally, nodes, gained, _span(weight, least))
        if not within or _log_weight(weight, proposed_value(tally)) < least:
            return False
    elif not by_node and not shared and _log_weight(weight, value_after(tally, gained)) < least:
        return False
    partners_gained = judge(g, p, listed)
    if shared:
        change = partners_gained
        if _log_weight(weight, value_after(tally, change)) < least:
            recount(p, listed, -1)
            return False
    settle(g, p, listed)
    s_back = at(g.mate, move.s)
    if not (
        _hand_over(g, tree, tally, p, weight, move, listed, least)
        if handing
        else swap_if_connected(g, tree, move.s, move.t)
    ):
        recount(p, listed, -1)
        settle(g, p, listed)
        return False
    take_over(g, p, listed, move.s, NO_SLOT if handing else s_back)
    if by_node and not handing:
        commit(g.start, tally, nodes)
    else:
        add_up(tally, gained, 0 if tally.local else change)
    return True


@part
def _hand_over(
    g: Wiring, tree: Tree, tally: Tally, p: Partners, weight: Weight, move: Move, listed: Listing, least: float
) -> bool:
    """A measure that depends on the neighbours' degrees is judged after the exchange, which a second one undoes."""
    by_node, gained = tally.local or tally.follows_omega, 0 if tally.local else 2 * listed.made - listed.all
    for sign in (1, -1):
        exchange(g, p, tree.parent, move.s, move.a, move.c)
        if by_node:
            retally(g, p, tally, move, listed, sign)
        heavy = sign > 0 and (not by_node or _log_weight(weight, value_after(tally, gained)) >= least)
        if heavy and stays_connected(g, tree, move.c, move.b, move.a):
            return True
    return False


@helper
def _offset(weight: Weight, measure: float) -> float:
    return (measure - 0.5 * (weight.low + weight.high)) / weight.triangle


@helper
def _log_weight(weight: Weight, measure: float) -> float:
    x = _offset(weight, measure)
    outside = x * (weight.pull - 0.5 * x / weight.variance) - weight.kink * abs(x)
    return 0.0 if weight.low <= measure < weight.high else outside


@helper
def _span(weight: Weight, least: float) -> tuple[float, float]:
    """Values of the measure beyond which the log of the weight is surely under `least`."""
    peak, centre = weight.pull * weight.variance, 0.5 * (weight.low + weight.high)
    reach = math.sqrt(max(0.0, peak * peak - 2 * weight.variance * least)) + 1e-6
    low, high = centre + (peak - reach) * weight.triangle, centre + (peak + reach) * weight.triangle
    return min(weight.low, low), max(weight.high, high)
