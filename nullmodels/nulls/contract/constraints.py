"""The properties that a null keeps, and the parts of a network that it changes.

These decide how nulls are ordered from weakest to strongest (the ladder), and whether two can be compared.
"""

from __future__ import annotations

from collections.abc import Set
from functools import lru_cache
from typing import Literal, TypeAlias, get_args

from msgspec import Struct
from msgspec.structs import replace

Part: TypeAlias = Literal["data", "ties", "weights", "attributes"]
"""A part of a network that a null may read or change.

The data are the table that the network was derived from. New data give new ties, and new ties need new weights.
"""
PARTS: tuple[Part, ...] = get_args(Part)


class Constraint(Struct, frozen=True, omit_defaults=True):
    """A property of the network that every null graph has."""

    name: str
    """The words that complete the phrase "graphs with the same ..."."""
    of: Part = "ties"
    """The part that the property belongs to. A null that leaves this part alone keeps the property implicitly."""
    implies: tuple[Constraint, ...] = ()
    fixes: tuple[str, ...] = ()
    """The built-in metrics whose values are fixed by this property."""
    variant: str = ""
    """A label that distinguishes constraints with the same name, such as two measures of clustering."""
    words: str = ""
    """The words to show to the user, if they differ from the name."""
    external: bool = False
    """True if the property depends on data from outside the network, such as coordinates.

    Where such a constraint accounts for a metric, it is preferred as the explanation.
    """

    def __str__(self) -> str:
        return self.words or self.name


DENSITY = Constraint("density", words="numbers of nodes and edges")
DEGREES = Constraint("degrees", implies=(DENSITY,))
JOINT_DEGREES = Constraint("joint degrees", implies=(DEGREES,), fixes=("assortativity",))
TIES = Constraint("ties")
WEIGHT_VALUES = Constraint("weight values", "weights")
TOTALS = Constraint("totals", "weights")


def degrees(kinds: Set[str]) -> Constraint:
    """Return the constraint on degrees, worded for a network of these kinds."""
    return replace(DEGREES, words="in- and out-degrees") if "directions" in kinds else DEGREES


class Contract(Struct, frozen=True):
    """The properties that one null keeps and the parts that it changes, on one kind of network."""

    constraints: tuple[Constraint, ...]
    changes: tuple[Part, ...]

    def keeps(self, constraint: Constraint) -> bool:
        """Return whether the null keeps this property, explicitly or as a consequence of what it declares."""
        return constraint.of not in self.changes or _entailed((constraint,)) <= _entailed(self.constraints)

    def is_within(self, other: Contract) -> bool:
        """Return whether this null keeps all that the other does, so that its graphs are among the other's."""
        # Not every network can be derived from data, so either both nulls must change the data or neither.
        comparable = ("data" in self.changes) == ("data" in other.changes)
        # A null that declares no constraints may keep anything, so it can be compared only with itself.
        comparable = comparable and (bool(other.constraints) or self is other)
        return comparable and set(self.changes) <= set(other.changes) and all(map(self.keeps, other.constraints))

    def added_to(self, other: Contract) -> list[Constraint]:
        """Return the constraints of this null that the other does not keep."""
        return [constraint for constraint in self.constraints if not other.keeps(constraint)]

    def rank(self) -> list[int]:
        """Return a key that sorts a null after every null that it is strictly within."""
        held = [external for _, _, part, external in _entailed(self.constraints) if part in self.changes]
        return [*(part not in self.changes for part in PARTS), self.keeps(TOTALS), held.count(False), held.count(True)]


@lru_cache(maxsize=256)  # A study asks this of the same few nulls for every network and metric.
def _entailed(constraints: tuple[Constraint, ...]) -> frozenset[tuple[str, str, Part, bool]]:
    """Return a key for each of these constraints and for every constraint that they imply."""
    own = frozenset((each.name, each.variant, each.of, each.external) for each in constraints)
    return own.union(*(_entailed(each.implies) for each in constraints))
