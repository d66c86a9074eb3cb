"""Quick bounds on a move's effect on shared partners, which reject most moves before `partners.judge` is needed.

Judging finds each triangle's edges one by one, and nine moves in ten are then refused. On a small graph with many
triangles, one vectorised pass along four rows of a matrix costs far less. Its numbers have 16 bits, and are rounded in
the move's favour, so the walk is the same with it as without.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from nullmodels.graph import Array
from nullmodels.kernels.graphs.wiring import Wiring, at
from nullmodels.kernels.jit import helper
from nullmodels.kernels.walks.chain import Chain
from nullmodels.kernels.walks.partners import ONE, Partners
from nullmodels.kernels.walks.proposals import NO_SLOT, Move, Moves

_LANES = 32
# The pass costs time for every node, whereas judging costs time for each triangle on an edge.
_MOST_NODES, _NODES_A_TRIANGLE = 1_024, 250
_MOST_ACCEPTED = 0.2  # an accepted move pays for both the preview and the judging


class Preview(NamedTuple):
    """The numbers that a preview reads, stored as multiples of 1 / `scale` and rounded up.

    The scale is chosen so that no sum over the neighbours of four nodes overflows.
    """

    gains: Array  # ρ^t for each edge that is in t triangles, and 0 for other pairs; then a row of zeros
    onward: Array  # `Moves.onward`; it is empty if a preview would not save time
    powers: Array  # ρ^t for each t
    scale: int
    rho: float


_NONE = Preview(np.zeros((0, 0), np.uint16), np.zeros(0, np.uint16), np.zeros(0, np.uint16), 0, 0.0)


def pays(chain: Chain) -> bool:
    """Return whether previews are likely to save time on this chain."""
    n, triangles = len(chain.wiring.row), chain.partners.triangles
    choosy = chain.accepted < _MOST_ACCEPTED * chain.attempted
    return choosy and n <= _MOST_NODES and n * len(triangles) <= _NODES_A_TRIANGLE * int(triangles.sum())


def start_preview(chain: Chain, moves: Moves) -> Preview:
    g, p = chain.wiring, chain.partners
    n, rho = len(g.row), p.gain[1] / ONE if len(p.gain) else 0.0
    if not (rho and pays(chain)):
        return _NONE
    width, scale = n + -n % _LANES, 0xFFFF // (4 * len(p.gain))
    gains, onward = np.zeros((n + 1, width), np.uint16), np.zeros(width, np.uint16)
    powers = np.maximum(1, -(-p.gain * scale // ONE)).astype(np.uint16)
    gains[moves.owner, g.neighbour], onward[:n] = powers[p.triangles], np.ceil(moves.onward * scale)
    return Preview(gains, onward, powers, scale, rho)


@helper
def foresee(view: Preview, p: Partners, moves: Moves, move: Move) -> tuple[int, tuple[float, float]]:
    """Return an upper bound on the gain in shared partners, and bounds on the two results of `closing_paths`.

    The bound for the move itself is a lower one, and the bound for its reverse is an upper one.
    """
    s, t, a, b, c, d = move
    gains, on_ab, on_cd, last = view.gains, at(p.triangles, s), 0, d
    if t == NO_SLOT:  # a hand-over is treated as a swap with an edge from c to a node that has no neighbours
        a, b, d, last = b, a, c, len(gains) - 1
    else:
        on_cd = at(p.triangles, t)
    first, second = gains[a, b], gains[c, d]
    gains[a, b] = gains[b, a] = gains[c, d] = gains[d, c] = 0
    up, down, on_ac, on_bd, by_ac, by_bd, by_ab, by_cd = _along(gains[a], gains[b], gains[c], gains[last], view.onward)
    gains[a, b] = gains[b, a] = first
    gains[c, d] = gains[d, c] = second
    step, onward = 1 / view.scale, moves.onward
    others = (float(up) - (float(down) - 2 * (on_ab + on_cd)) / view.rho + 1) * step
    own = at(p.worth, on_ac) + at(p.worth, on_bd) - at(p.worth, on_ab) - at(p.worth, on_cd)
    there = (float(by_ac) - on_ac) * onward[a] * onward[c] + (float(by_bd) - on_bd) * onward[b] * onward[d]
    back = by_ab * onward[a] * onward[b] + by_cd * onward[c] * onward[d]
    return own + int(others * ONE), (there * step, back * step)


@helper
def _along(a: Array, b: Array, c: Array, d: Array, onward: Array) -> tuple[Any, ...]:
    """Compute in one pass over the rows of a swap's four ends all the sums that `foresee` needs.

    `up` and `down` sum the gains of the edges that get one more triangle and one fewer. For the moved edges, the `on_`
    sums count their triangles, and the `by_` sums add up `onward` over the third nodes of those triangles.
    """
    short = np.uint16  # Numba would widen each sum, and so narrow the vectors
    zero = up = down = on_ac = on_bd = by_ac = by_bd = by_ab = by_cd = short(0)
    for x in range(len(onward)):
        xa, xb, xc, xd, way = a[x], b[x], c[x], d[x], onward[x]
        to_a, to_b, to_c, to_d = xa != 0, xb != 0, xc != 0, xd != 0
        up = short(up + (zero if to_b == to_c else xa if to_c else xd))
        up = short(up + (zero if to_a == to_d else xb if to_d else xc))
        down = short(down + (zero if to_b == to_c else xd if to_c else xa))
        down = short(down + (zero if to_a == to_d else xc if to_d else xb))
        on_ac, by_ac = short(on_ac + short(to_a & to_c)), short(by_ac + (way if to_a & to_c else zero))
        on_bd, by_bd = short(on_bd + short(to_b & to_d)), short(by_bd + (way if to_b & to_d else zero))
        by_ab, by_cd = short(by_ab + (way if to_a & to_b else zero)), short(by_cd + (way if to_c & to_d else zero))
    return up, down, on_ac, on_bd, by_ac, by_bd, by_ab, by_cd


@helper
def redraw(view: Preview, g: Wiring, p: Partners, move: Move) -> None:
    """Update the preview after a move was made. Only the edges at the move's ends have changed."""
    _, t, a, b, c, d = move
    gains = view.gains
    if t == NO_SLOT:  # a and c have exchanged their neighbours
        for u in (a, c):
            for slot in range(at(g.start, u), at(g.start, u + 1)):
                x = at(g.neighbour, slot)
                gains[a + c - u, x] = gains[x, a + c - u] = 0
        d = b
    else:
        gains[a, b] = gains[b, a] = gains[c, d] = gains[d, c] = 0
    for u in (a, b, c, d):
        for slot in range(at(g.start, u), at(g.start, u + 1)):
            x = np.uint64(at(g.neighbour, slot))
            gains[np.uint64(u), x] = gains[x, np.uint64(u)] = view.powers[np.uint64(at(p.triangles, slot))]
