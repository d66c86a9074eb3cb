"""Choosing among the networks of an input that holds several. Each of them is called a member."""

from __future__ import annotations

from collections.abc import Sequence

from nullmodels.io.options import find_name
from nullmodels.io.problems import BadFile, listed, shown

ALL = "all"
"""The value of the option `member` that selects every network. ``name:all`` selects all matrices of one stack."""


def wants_all(member: str | None) -> bool:
    return member is not None and member.rpartition(":")[2].casefold() == ALL


def choose(wanted: str | None, names: Sequence[str], what: str, *, or_first: bool = False) -> list[int]:
    """Return the positions in `names` of the members that `wanted` selects.

    `wanted` is a name, a number from 1, or "all". If it is None there must be only one member, unless `or_first` allows
    the first to be taken. The matrices of a stack (a three-dimensional array) are named ``stack:1``, ``stack:2`` and so
    on, or by their numbers alone if the stack has no name.
    """
    chosen = list(range(len(names)))
    if wanted is not None:
        if (index := find_name(wanted, names)) is not None:
            return [index]
        stack = wanted.rpartition(":")[0] if wants_all(wanted) else wanted
        if stack:
            chosen = [i for i in chosen if names[i].casefold().startswith(f"{stack.casefold()}:")]
        if not chosen:
            raise BadFile(f"it has no {what} {shown(wanted)}, only {_offer(names)}")
        if wants_all(wanted):
            return chosen
    if len(chosen) > 1 and not or_first:
        raise BadFile(f"it holds more than one {what}: {_offer([names[i] for i in chosen])}")
    return chosen[:1]


def _offer(names: Sequence[str]) -> str:
    """Return the end of an error message, which lists the members and says how to choose among them."""
    stacks: dict[str, list[str]] = {}
    for name in names:
        stack, _, number = name.rpartition(":")
        stacks.setdefault(f"{stack}:" if stack and number.isdecimal() else name, []).append(name)
    large = [stack for stack, members in stacks.items() if stack.endswith(":") and len(members) > 1]
    if not large:
        group = f", or all as a group (--member {ALL})" if len(names) > 1 else ""
        return f"{listed(names, 40)}. Choose one with the option member (--member NAME){group}."
    parts = [
        f"{shown(stack[:-1])} (a stack of {len(members):,} matrices)" if stack in large else shown(members[0], 80)
        for stack, members in list(stacks.items())[:40]
    ]
    return (
        f"{', '.join(parts)}. Choose one with the option member (--member {stacks[large[0]][0]}), or a whole stack "
        f"as a group (--member {large[0]}{ALL})."
    )
