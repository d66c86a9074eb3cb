"""A Metropolis–Hastings walk under a `Tilt` of a measure of clustering."""

from __future__ import annotations

import numpy as np

from nullmodels.graph import Array
from nullmodels.kernels.graphs.connectivity import Tree, overgrown, stays_connected, swap_if_connected
from nullmodels.kernels.graphs.wiring import Wiring, at, degree
from nullmodels.kernels.jit import kernel, part
from nullmodels.kernels.rng import uniform
from nullmodels.kernels.walks.chain import ACCEPTED, ATTEMPTED, Chain, Peers
from nullmodels.kernels.walks.handover import exchange, retally
from nullmodels.kernels.walks.partners import Listing, Partners, judge, list_triangles, recount, settle, take_over
from nullmodels.kernels.walks.preview import Preview, foresee, redraw, start_preview
from nullmodels.kernels.walks.proposals import NO_SLOT, Move, Moves, closing_paths, odds_against, propose
from nullmodels.kernels.walks.tally import Tally, add_up, commit, lands_within, proposed_value, value, value_after
from nullmodels.kernels.walks.tilt import ENDLESS, Stay, Tilt, heaviest_up_to, log_weight, offset, span

_STEPS, _OFFSETS = range(2)


def walk_tilted(chain: Chain, moves: Moves, tilt: Tilt, attempts: int, steps: int = ENDLESS) -> Stay:
    """Walk until `steps` attempts have ended in the cell, or `attempts` are used. The chain must be `counted`."""
    sums, before, view = np.zeros(2), chain.attempted, start_preview(chain, moves)

    def step(left: int, budget: int) -> bool:
        parts = chain.wiring, chain.tree, chain.tally, chain.partners, chain.peers
        _walk(*parts, view, moves, tilt, chain.state, chain.counts, sums, steps, left, budget)
        return bool(sums[_STEPS] == steps)

    chain.run(attempts, step)
    used = chain.attempted - before
    return Stay(used, int(sums[_STEPS]), [float(sums[_OFFSETS] / max(1, used))])


@kernel
def _walk(
    g: Wiring,
    tree: Tree,
    tally: Tally,
    p: Partners,
    peers: Peers,
    view: Preview,
    moves: Moves,
    tilt: Tilt,
    state: Array,
    counts: Array,
    sums: Array,
    steps: int,
    attempts: int,
    budget: int,
) -> None:
    now = value(tally)
    here, away, inside = log_weight(tilt, now), offset(tilt, now), tilt.low <= now < tilt.high
    for _ in range(attempts):
        if sums[_STEPS] == steps or budget < 0 or overgrown(g, tree):
            break
        hopeful, move = propose(g, moves, peers, state)
        budget -= 64
        if hopeful:
            budget -= degree(g.start, move.a) + degree(g.start, move.c)
            luck = uniform(state)
            if len(view.onward):
                most, paths = foresee(view, p, moves, move)
                least = here + np.log(luck * odds_against(g, moves, peers, move, paths))
                hopeful = heaviest_up_to(tilt, value_after(tally, most)) >= least - 1e-9
        if hopeful:
            listed = list_triangles(g, p, move.s, move.t, (move.a, move.b, move.c, move.d))
            least = here + np.log(luck * odds_against(g, moves, peers, move, closing_paths(moves, p, move, listed)))
            if _attempt(g, tree, tally, p, tilt, move, listed, least):
                counts[ACCEPTED] += 1
                if len(view.onward):
                    redraw(view, g, p, move)
                now = value(tally)
                here, away = log_weight(tilt, now), offset(tilt, now)
                inside = tilt.low <= now < tilt.high
        counts[ATTEMPTED] += 1
        sums[_STEPS] += inside
        sums[_OFFSETS] += away


@part
def _attempt(
    g: Wiring, tree: Tree, tally: Tally, p: Partners, tilt: Tilt, move: Move, listed: Listing, least: float
) -> bool:
    """Make the move if the graph stays connected with a log weight of at least `least`, and return whether it did."""
    nodes, handing = (move.a, move.b, move.c, move.d), move.t == NO_SLOT
    shared, by_node = len(p.gain) > 0, tally.local or tally.follows_omega
    gained = change = 2 * listed.made - listed.all
    if by_node and not handing:
        within = lands_within(g, tally, nodes, gained, span(tilt, least))
        if not within or log_weight(tilt, proposed_value(tally)) < least:
            return False
    elif not by_node and not shared and log_weight(tilt, value_after(tally, gained)) < least:
        return False
    partners_gained = judge(g, p, listed)
    if shared:
        change = partners_gained
        if log_weight(tilt, value_after(tally, change)) < least:
            recount(p, listed, -1)
            return False
    settle(g, p, listed)
    s_back = at(g.mate, move.s)
    if not (
        _hand_over(g, tree, tally, p, tilt, move, listed, least)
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
    g: Wiring, tree: Tree, tally: Tally, p: Partners, tilt: Tilt, move: Move, listed: Listing, least: float
) -> bool:
    """Make a hand-over if it is acceptable, and return whether it was.

    A measure that depends on the neighbours' degrees can be judged only after the exchange. If the move is refused, a
    second exchange undoes it.
    """
    by_node, gained = tally.local or tally.follows_omega, 0 if tally.local else 2 * listed.made - listed.all
    for sign in (1, -1):
        exchange(g, p, tree.parent, move.s, move.a, move.c)
        if by_node:
            retally(g, p, tally, move, listed, sign)
        heavy = sign > 0 and (not by_node or log_weight(tilt, value_after(tally, gained)) >= least)
        if heavy and stays_connected(g, tree, move.c, move.b, move.a):
            return True
    return False
