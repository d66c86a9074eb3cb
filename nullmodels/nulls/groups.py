"""The null for a network that was made from a table of who was in which group."""

from __future__ import annotations

from collections.abc import Hashable, Sequence, Set
from dataclasses import dataclass

import numpy as np

from nullmodels.citations import Citation
from nullmodels.errors import InputError, counted, joined
from nullmodels.files import printable
from nullmodels.graph import Array, Graph, is_known
from nullmodels.kernels.starts.arc_starts import is_sole_matrix, kleitman_wang
from nullmodels.kernels.walks.sightings import SightingChain, lay_out
from nullmodels.kinds import Fit
from nullmodels.metrics.base import Metric
from nullmodels.nulls.contract import Constraint, Description, Sampler, Terms
from nullmodels.nulls.labels import within_option
from nullmodels.nulls.walks.arc_swaps import ArcSwaps
from nullmodels.nulls.walks.lengths import AUTO, Length
from nullmodels.nulls.walks.swaps import SCHEME, SwapNull
from nullmodels.nulls.walks.walker import Walk, Walker

_MARGINS = Constraint("group sizes", "data"), Constraint("sightings", "data")
_SHUFFLE = 10
_BEJDER = Citation(
    "bejder1998",
    "L. Bejder and D. Fletcher and S. Bräger",
    "A method for testing association patterns of social animals",
    1998,
    "Animal Behaviour",
    "56",
    "719–725",
)
_ASSUMES = (
    "The null groups takes each group as a new draw. It is also rejected if one group is recorded many times, or if "
    "individuals differ in when and where they could be seen in ways that the option within does not hold."
)


@dataclass(frozen=True, kw_only=True)
class Groups(SwapNull):
    """Uniform random tables of who was in which group, each projected as the observed one was.

    Each group keeps its size, and each individual its number of sightings. It needs the option ``project``. It tests
    for no social structure at all, so a test of a trait belongs to `Labels`.

    Parameters
    ----------
    walk_length : float or "auto", optional
        Swaps attempted for each sighting, to the midpoint and from it. By default a pilot chooses it.
    within : str, optional
        An attribute of the groups, such as the day or the site. Only groups with the same value exchange members. If
        it is one of the individuals, such as sex, only those with the same value exchange groups.

    Raises
    ------
    InputError
        If an option is invalid; or in use, if the input is no :doc:`table of groups </docs/how-to/groups>`, or lacks
        ``within``.

    References
    ----------
    L. Bejder, D. Fletcher and S. Bräger, A method for testing association patterns of social animals, Animal
    Behaviour 56:719–725 (1998).

    Examples
    --------
    >>> import nullmodels as nm
    >>> H = next(nm.ensemble("southern-women", nm.Groups(), project="rows", index="count", seed=1))
    >>> len(H), H.size("weight")  # the events' sizes fix how often pairs meet in all
    (18, 322.0)
    """

    within: str | None = within_option()

    name = "groups"
    help = "Keeps the size of each group and each individual's sightings. It needs --project."
    fit = Fit(needs=("sides",))
    reads = "data", "attributes"
    changes = ("data",)
    kernels = "groups", "projection"

    def describe(self) -> Description:
        return Description(
            citations=(_BEJDER,),
            assumes=_ASSUMES,
        )

    def constraints(self, kinds: Set[str]) -> tuple[Constraint, ...]:
        if not self.within:
            return _MARGINS
        return _MARGINS[0], Constraint(f"sightings by {printable(self.within)}", "data", implies=_MARGINS[1:])

    def check(self, graph: Graph, metrics: Sequence[Metric], network: str) -> None:
        if self.within and self.within not in graph.attributes:
            if self.within in map(str, graph.labels):
                raise InputError(
                    f"The column {self.within!r} of {network} holds only 0 and 1, so it was read as one more "
                    "individual or group. Write its values as words, such as before and after."
                )
            choices = (
                f"Choose from: {joined([*map(printable, graph.attributes)])}. Or add" if graph.attributes else "Add"
            )
            raise InputError(
                f"Nothing called {self.within!r} describes the groups of {network}. {choices} it as a column with one "
                "value for each group, there or in a table of the groups (--nodes)."
            )

    def length_on(self, graph: Graph) -> Length:
        return self.walk_length or AUTO

    def is_sole(self, graph: Graph) -> bool:
        return all(_is_sole(*block) for block in TableSwaps(graph, self.within).blocks())

    def sampler(self, graph: Graph, rng: np.random.Generator, *, connected: bool, observed: bool) -> Sampler:
        walk, among, notes = TableSwaps(graph, self.within), "", []
        if self.within:
            name, whose = printable(self.within), "individual" if walk.by_member else "group"
            among = f", only between {whose}s with the same {name}"
            if lacking := len(
                {node for node in walk.ends(graph).tolist() if not is_known(graph.attributes[self.within][node])}
            ):
                notes.append(f"The {counted(lacking, whose)} with no {name} exchanged among themselves.")
            if stuck := sum(len(groups) for groups, members in walk.blocks() if _is_sole(groups, members)):
                notes.append(f"Of {graph.n_edges:,} sightings, {stuck:,} had nowhere to go within their {name}.")
        method = (
            "The table of who was in which group was sampled by a symmetric walk, in which two individuals swapped "
            f"groups{among} (Bejder et al. 1998). A swap that would put one in a group twice was refused, and counted "
            f"as a step. {SCHEME} Each null table was then projected as the observed one was."
        )
        return Walker(graph, rng, walk, Terms(method, notes=notes), self.length_on(graph), walk.shuffle)


class TableSwaps(Walk):
    """A walk in which two individuals swap groups, within strata.

    A sighting is one individual's presence in one group. Its stratum, which never changes, is the value of `within` for
    its group or, if no group has a value, for its member.
    """

    monitors = ("assortativity", "c_score")

    def __init__(self, table: Graph, within: str | None) -> None:
        values = table.attributes[within] if within else [None] * table.n_nodes
        self.table, self.by_member = table, bool(within) and not any(map(is_known, values[table.n_columns :]))
        numbers: dict[Hashable, int] = {}
        self.strata = np.array([numbers.setdefault(value, len(numbers)) for value in values])
        self.shuffle = ArcSwaps(table).length(_SHUFFLE)
        self._last = table, lay_out(table, self.strata[self.ends(table)])

    def ends(self, table: Graph) -> Array:
        """Return, for each sighting, the node whose value gives its stratum."""
        return (table.indices if self.by_member else table.owners)[table.n_edges :]

    def blocks(self) -> list[Array]:
        """Return, for each stratum, the groups and the members of its sightings."""
        table, strata = self.table, self.strata[self.ends(self.table)]
        order = np.argsort(strata, kind="stable")
        sightings = np.array([table.owners, table.indices])[:, table.n_edges + order]
        return np.split(sightings, np.flatnonzero(np.diff(strata[order])) + 1, axis=1)

    def start(self, rng: np.random.Generator, *, shuffled: bool) -> Graph:
        laid = []
        for block in self.blocks():
            nodes, ends = np.unique(block, return_inverse=True)
            degrees = (np.bincount(own, minlength=len(nodes)) for own in ends.reshape(2, -1))
            laid.append(nodes[np.array(kleitman_wang(*degrees))])
        table = self.table.with_ties(*np.concatenate(laid, axis=1))
        attempts = self.shuffle * table.n_edges if shuffled else 0
        return self.walk(table, rng, attempts).graphs[-1]

    def position(self, graph: Graph, rng: np.random.Generator) -> SightingChain:
        last = self._last  # This is cached because nearly every walk starts from the midpoint.
        if last[0] is not graph:
            self._last = last = graph, lay_out(graph, self.strata[self.ends(graph)])
        return SightingChain(*last, rng)

    def advance(self, position: SightingChain, attempts: int) -> None:
        position.walk(attempts)


def _is_sole(groups: Array, members: Array) -> bool:
    return is_sole_matrix(*(np.unique(ends, return_counts=True)[1] for ends in (groups, members)))
