"""Walk lengths and sample sizes. They depend on what a null keeps, and never on the observed wiring."""

from __future__ import annotations

import math
from typing import Any, Final, Literal, TypeAlias

import numpy as np

from nullmodels.errors import InputError, check_number
from nullmodels.graph import Array, Graph
from nullmodels.options import Domain, Stage, number_or_auto, option

Length: TypeAlias = float | Literal["auto"]

AUTO: Final = "auto"
_MOST_ATTEMPTS = 8_000_000
_CHEAP_DEGREE = 30
_CHEAP_ATTEMPTS = 25_000_000  # This is the total for all the graphs of one null.
# Each pair is a largest number of ties, and the number of null graphs to draw up to that size.
_GRAPHS = ((150, 999), (2_000, 199), (6_000, 99), (math.inf, 39))
_FEWEST_ATTEMPTS = 5_000
_MOST_STRETCH = 20


def graphs_for(ties: int, walk_length: float = 0) -> int:
    """Return a number of null graphs that is cheap to draw with this many ties and walks of this length."""
    most = _CHEAP_ATTEMPTS / max(1, walk_length * ties)
    return next((graphs for size, graphs in _GRAPHS if ties <= size and graphs <= most), _GRAPHS[-1][1])


def budget(graph: Graph) -> int:
    """Return the number of attempts that one walk of automatic length may take.

    The budget is smaller where edges end at nodes of high degree, because an attempt costs more there.
    """
    degrees = graph.degrees.astype(np.int64)
    return int(_MOST_ATTEMPTS * min(1.0, _CHEAP_DEGREE * int(degrees.sum()) / int((degrees**2).sum())))


def longest_walk(ties: int, attempts: int) -> int:
    """Return the attempts per tie that a budget allows: 1,024, or more on a tiny graph and fewer on a large one."""
    return max(1, min(4_096, max(1_024, 500_000 // ties), attempts // ties))


def default_length(graph: Graph, sparse_length: int) -> int:
    """Return the default number of attempts per edge.

    This is `sparse_length`, increased where hubs or high density would cause most swaps to be refused.
    """
    return stretched_length(graph.degrees, graph.degrees, graph.n_edges, sparse_length)


def stretched_length(sent: Array, received: Array, ties: int, sparse_length: int) -> int:
    """Return the default number of attempts per tie, given the degrees at the sending and receiving ends."""
    (a, a_counts), (b, b_counts) = (np.unique(degrees, return_counts=True) for degrees in (sent, received))
    stubs = int(sent.sum())
    shares = np.outer(a * a_counts / stubs, b * b_counts / stubs)
    taken = float((shares * np.minimum(1, np.outer(a / stubs, b))).sum())
    stretch = round(1 / max((1 - taken) ** 2, 1 / _MOST_STRETCH))
    return max(sparse_length * stretch, math.ceil(_FEWEST_ATTEMPTS / ties))


def walk_length_option(*, has_pilot: bool = True) -> Any:
    """Declare the option walk_length. Only a null that `has_pilot` can choose the length itself."""

    def check(name: str, value: Any) -> Length:
        if isinstance(value, str) and value == AUTO:
            if not has_pilot:
                raise InputError('This null has no pilot to choose a walk_length "auto". Give a number, or drop it.')
            return AUTO
        if check_number(f'{name}, unless it is "auto",' if has_pilot else name, value, 0, 10**7) == 0:
            raise InputError(f"{name} must be above 0: it is the number of swaps attempted for each edge.")
        return float(value)

    help = "The number of swaps attempted for each edge in a walk or a shuffle, or auto."
    return option(None, Domain(check, parse=number_or_auto, metavar="NUMBER"), help, Stage.SAMPLING)
