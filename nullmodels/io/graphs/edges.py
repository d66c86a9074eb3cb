"""The result that every reader returns: the edges as the input gives them, before anything is dropped."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from itertools import count

import numpy as np

from nullmodels.errors import counted
from nullmodels.graph import Array
from nullmodels.io.problems import Noting, shown
from nullmodels.why import Why


@dataclass
class Edges(Noting):
    """The nodes and edges of an input, which may still include self-loops and repeated edges."""

    kind: str
    """A description of the input, which completes the sentence "Read 5 nodes and 4 edges from ..."."""
    labels: Sequence[Hashable]
    sources: Array
    """The position in `labels` of each edge's first end. `targets` holds the same for its second end."""
    targets: Array
    weights: Array | None = None
    """The weight of each edge, or NaN for an edge that has none."""
    weight_name: str = ""
    directed: bool = False
    from_matrix: bool = False
    from_list: bool = False
    """True if the edges come from a plain list of pairs, whose layout implies neither directions nor sides."""
    triangular: bool = False
    """True if the input is a matrix that is filled on only one side of its diagonal.

    It may be half of a symmetric matrix, or hold arcs that all run one way.
    """
    contacts: bool = False
    """True if each row records one event, so that the rows of a pair add up to its weight."""
    mutual: Array | None = None
    """A mask of the undirected edges, if the input mixes directed and undirected ones."""
    notes: list[str] = field(default_factory=list)
    sides: Array | None = None
    """The side of each node, 0 or 1, if the input declares two kinds of node."""
    attributes: dict[str, list[Hashable]] = field(default_factory=dict)
    """The node attributes by name. Each has one value for each label, or None where a node has no value."""
    course: str = ""
    """A phrase for messages that says which way the arcs would run, such as "from 'prey' to 'predator'"."""
    one_way: bool = False
    """True if the edges seem to be directed, although the input does not declare that."""
    parts: dict[str, Edges] = field(default_factory=dict)
    """The separate networks that the option `split` makes, by name."""
    why: Why | None = None
    gaps: tuple[Array, Array] | None = None
    """The row and column positions of the missing values, if the input is a matrix."""
    unlabelled: bool = False
    """True if the input is a matrix without labels, whose nodes were simply numbered in order."""
    members_seem: str = ""
    renamed: dict[Hashable, Hashable] = field(default_factory=dict)
    """The names that nodes had before the two sides were told apart. `Network` describes this and `members_seem`."""

    @classmethod
    def between(
        cls, kind: str, sources: Sequence[Hashable], targets: Sequence[Hashable], nodes: Sequence[Hashable] = ()
    ) -> Edges:
        """Build the edges from the labels of their ends. `nodes` are listed first, and need not have any edge."""
        # A label that has not been seen yet gets the next position.
        position: dict[Hashable, int] = defaultdict(count().__next__)
        _, u, v = (np.fromiter(map(position.__getitem__, part), np.int64) for part in (nodes, sources, targets))
        return cls(kind, list(position), u, v)

    def in_columns(self) -> tuple[Array, Array]:
        """Return two masks over the nodes: those that occur as a source, and those that occur as a target."""
        n = len(self.labels)
        return np.bincount(self.sources, minlength=n) > 0, np.bincount(self.targets, minlength=n) > 0

    def part(self, ties: Array, nodes: Array) -> Edges:
        """Return a copy with only the ties and nodes at these positions. `nodes` must include the ends of `ties`."""
        kept, place = nodes.tolist(), np.empty(len(self.labels), np.int64)
        place[nodes] = np.arange(len(nodes))
        return replace(
            self,
            labels=[self.labels[node] for node in kept],
            sources=place[self.sources[ties]],
            targets=place[self.targets[ties]],
            weights=None if self.weights is None else self.weights[ties],
            mutual=None if self.mutual is None else self.mutual[ties],
            sides=None if self.sides is None else self.sides[nodes],
            attributes={name: [values[node] for node in kept] for name, values in self.attributes.items()},
            notes=self.notes[:],
        )

    def tell_apart(self, ids: Sequence[Hashable]) -> None:
        """Make the labels unique by appending the node's id in the input to each label that several nodes share."""
        uses = Counter(self.labels)
        if len(uses) == len(self.labels):
            return
        labels, taken, example = list(self.labels), set(uses), ""
        for i, label in enumerate(labels):
            if uses[label] > 1:
                tries = (f"{label} ({ids[i]})" + "'" * primes for primes in range(len(taken) + 1))
                labels[i] = example = next(name for name in tries if name not in taken)
                taken.add(example)
        self.labels = labels
        shared = counted(len(taken) - len(uses), "node")
        self.note(f"{shared} share a label with another and were kept apart by their ids: {shown(example)}.")


def numbered(n: int, first: int = 1) -> list[str]:
    """Return `n` consecutive numbers as text, to label nodes that have no names."""
    return list(map(str, range(first, first + n)))
