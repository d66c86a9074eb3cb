"""Combining repeated rows into one weight for each tie, and checking that the weights are valid strengths."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from nullmodels.errors import counted
from nullmodels.graph import Array
from nullmodels.io.graphs.edges import Edges
from nullmodels.io.problems import BadFile, shown
from nullmodels.messages import Message

WIRING_ALONE = "To do without weights, set the option keep to none (--keep none), or to the other kinds."

_REDUCERS = {"sum": np.add, "mean": np.add, "max": np.maximum, "min": np.minimum}
_OUTCOMES = {"sum": "sum", "mean": "mean", "max": "largest", "min": "smallest", "first": "first"}
_CHOOSES = "the option repeats (--repeats) chooses"


@dataclass(frozen=True)
class Ties:
    sources: Array
    targets: Array
    weights: Array

    @property
    def count(self) -> int:
        return len(self.sources)

    def where(self, chosen: Array) -> Ties:
        return Ties(self.sources[chosen], self.targets[chosen], self.weights[chosen])

    def with_reversed(self, other: Ties) -> Ties:
        """Return these ties followed by the `other` ties with their directions reversed."""
        return Ties(
            np.concatenate([self.sources, other.targets]),
            np.concatenate([self.targets, other.sources]),
            np.concatenate([self.weights, other.weights]),
        )


def rows_of(edges: Edges, directed: bool) -> Ties:
    """Return the rows of `edges` without self-loops, with a weight of 1 if the input has no weights.

    If `directed` is true and the input mixes arcs with undirected edges, each of the latter becomes two arcs.
    """
    rows = Ties(edges.sources, edges.targets, np.ones(len(edges.sources)) if edges.weights is None else edges.weights)
    if directed and edges.mutual is not None:
        rows = rows.with_reversed(rows.where(edges.mutual))
    return rows.where(rows.sources != rows.targets)


def combine(rows: Ties, how: str, *, directed: bool) -> Ties:
    """Merge the rows into one tie for each pair of nodes, or for each ordered pair if `directed` is true."""
    if not rows.count:
        return rows
    u, v = rows.sources.astype(np.int64), rows.targets.astype(np.int64)
    keys = u << 32 | v if directed else np.minimum(u, v) << 32 | np.maximum(u, v)
    # Weights are added in ascending order, so that the order of the rows cannot affect the rounding of the sum.
    order = np.lexsort((rows.weights, keys)) if how in ("sum", "mean") else np.argsort(keys, kind="stable")
    starts = np.flatnonzero(np.diff(keys[order], prepend=-1))
    ties = rows.where(order[starts])
    if how == "first":
        return ties
    with np.errstate(over="ignore", invalid="ignore"):
        weights = _REDUCERS[how].reduceat(rows.weights[order], starts)
    return replace(ties, weights=weights / np.diff(starts, append=rows.count) if how == "mean" else weights)


def combine_as_chosen(rows: Ties, edges: Edges, how: str, directed: bool) -> tuple[Ties, list[str]]:
    """Merge repeated rows as the option `repeats` says, treating all rows of a tie alike. Return ties and notes."""
    if how in ("mean", "min") and edges.from_matrix and edges.directed and not directed:
        # An empty cell of the matrix counts as a weight of 0.
        both = rows.with_reversed(replace(rows, weights=np.zeros(rows.count)))
        rows = combine(both, "sum", directed=True)
    ties = combine(rows, how, directed=directed)
    note = f"A tie that is given more than once has the {_OUTCOMES[how]} of its weights."
    return ties, [note] if ties.count < rows.count else []


def combine_by_default(rows: Ties, edges: Edges, directed: bool) -> tuple[Ties, list[str]]:
    """Merge repeated rows when the option `repeats` is not given, and return the ties and any notes.

    The weights of repeated contacts are added up. If directions are not kept, a tie that is given in both directions
    gets the larger of its two weights, unless the rows look like a log of events, in which case all are added up.
    """
    arcs = combine(rows, "sum", directed=True)
    repeated = arcs.count < rows.count
    added = (
        "The weight of a tie is the number of its rows."
        if edges.weights is None
        else f"The weights of a tie that is given more than once were added up; {_CHOOSES}."
    )
    if directed:
        return arcs, [added] if repeated else []
    larger, smaller = (combine(arcs, how, directed=False) for how in ("max", "min"))
    two_way = arcs.count - larger.count
    unequal = int(np.count_nonzero(~np.isclose(larger.weights, smaller.weights, rtol=1e-9, atol=0)))
    if edges.contacts or (repeated and edges.weights is None and not edges.directed):
        # The rows are a log of events, unless each contact is recorded once from each of its ends.
        is_log = unequal > 0 or two_way < larger.count
    else:
        # In a log of events, a pair recurs in the same order about as often as in reverse order. A stray duplicate is
        # not enough to make the rows a log.
        is_log = unequal > 0 and 4 * (rows.count - arcs.count) >= two_way and not edges.directed
    if is_log:
        either = " Rows count in either order, unless directions are kept (--keep directions)." if two_way else ""
        return combine(rows, "sum", directed=False), [added + either] if larger.count < rows.count else []
    notes = [added] if repeated else []
    if unequal:
        notes.append(
            Message(
                f"The two directions of {counted(unequal, 'tie')} differ in weight, and the larger was taken; "
                f"{_CHOOSES}, and the option keep (--keep directions) keeps both."
            )
        )
    elif two_way:
        notes.append(
            Message(f"Took {counted(two_way, 'tie')} given in both directions once, without adding up; {_CHOOSES}.")
        )
    return larger, notes


def is_mirrored(edges: Edges) -> bool:
    """Return whether every arc has a reverse arc of the same weight."""
    arcs = combine(rows_of(edges, True), "sum", directed=True)
    turned = combine(Ties(arcs.targets, arcs.sources, arcs.weights), "first", directed=True)
    return all(np.array_equal(getattr(arcs, part), getattr(turned, part)) for part in ("sources", "targets", "weights"))


def check_known(ties: Ties, edges: Edges, need: str) -> None:
    if (missing := np.isnan(ties.weights)).any():
        raise BadFile(f"{faulty(ties, missing, edges, 'missing or no number')}. {need}")


def check_strengths(ties: Ties, edges: Edges) -> None:
    """Raise BadFile unless every weight can be the strength of a tie, that is, a finite number of 0 or more."""
    check_known(ties, edges, f"Fill in each weight, or delete those edges. {WIRING_ALONE}")
    if (negative := ties.weights < 0).any():
        remedy = (
            "keep the positive ones with a threshold of 0 (--threshold 0), or take absolute values first."
            if (ties.weights > 0).any()
            else f"convert them so that a stronger tie has a larger positive number. {WIRING_ALONE}"
        )
        raise BadFile(f"{faulty(ties, negative, edges, 'negative')}. Weights are the strengths of ties: {remedy}")
    if (infinite := np.isinf(ties.weights)).any():
        raise BadFile(f"{faulty(ties, infinite, edges, 'infinite')}. Give each a finite weight. {WIRING_ALONE}")


def faulty(ties: Ties, chosen: Array, edges: Edges, fault: str) -> str:
    """Return the start of an error message that counts the `chosen` ties, states their `fault` and names the first."""
    a, b = (shown(edges.labels[ends[chosen.argmax()]]) for ends in (ties.sources, ties.targets))
    return f"the weight of {counted(int(chosen.sum()), 'edge')} is {fault}, first between {a} and {b}"
