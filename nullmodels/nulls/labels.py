"""The null that keeps the graph, and permutes the nodes' attributes over it."""

from __future__ import annotations

from collections.abc import Hashable, Sequence, Set
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from nullmodels.errors import check_choice, counted
from nullmodels.files import printable
from nullmodels.graph import Array, Graph, is_known
from nullmodels.kinds import Fit
from nullmodels.metrics.base import Metric
from nullmodels.nulls.contract import TIES, Constraint, Direct, Null, Sampler, Terms
from nullmodels.options import ATTRIBUTE, Stage, option

_TAKEN_APART = (
    "The attributes are missing at different nodes, so some rows were taken apart. The test of any one is exact; that "
    "of a function which combines several is not."
)


def within_option() -> Any:
    """Declare the option that confines a null's exchanges to strata."""
    help = "For labels and groups: exchange only where this attribute, such as the day, is the same."
    return option(None, ATTRIBUTE, help, Stage.SAMPLING)


@dataclass(frozen=True, kw_only=True)
class Labels(Null):
    """The observed graph, with the rows of its node table in a uniform random order.

    A node's attributes move together. In a two-mode network they stay on their side. A missing value stays where it
    is, since it is often missing for a reason, so each attribute moves only among the nodes that have it. Tables of
    pairs move with the attributes, so the metric ``correlation=NAME`` makes this Mantel's test, or QAP.

    Parameters
    ----------
    within : str, optional
        An attribute, such as a site or a class. Rows are exchanged only between nodes that have the same value of it.

    Raises
    ------
    InputError
        If an option is invalid; or in use, if the network has neither attributes nor pairs, or lacks ``within``.

    Examples
    --------
    >>> import nullmodels as nm
    >>> result = nm.compare("karate", nm.Labels(), keep="attributes", metrics=["assortativity=club"], n=39, seed=1)
    >>> result.verdicts[["verdict", "side"]]
           verdict    side
    0  unexplained  higher
    """

    within: str | None = within_option()

    name = "labels"
    help = "Keeps the network, and shuffles the node attributes (--nodes) or the values of pairs (--pairs)."
    fit = Fit(needs=("attributes",), instead=("pairs",))
    reads = "ties", "attributes"
    changes = ("attributes",)
    version = 2

    def constraints(self, kinds: Set[str]) -> tuple[Constraint, ...]:
        words = "pairs matched at random" if "pairs" in kinds else ""
        counts = Constraint("label counts", "attributes", words=words)
        if self.within:
            each = f" in each {printable(self.within)}"
            counts = Constraint(counts.name + each, "attributes", (counts,), words=words + each if words else "")
        return TIES, counts

    def check(self, graph: Graph, metrics: Sequence[Metric], network: str) -> None:
        if self.within:
            check_choice(f"node attribute of {network}:", self.within, graph.attributes)

    def leaves_alone(self, metric: Metric) -> bool:
        return metric.built_in and not metric.pairs and metric.attribute in ("", self.within)

    def version_on(self, graph: Graph) -> int:
        return 1 if all(all(map(is_known, column)) for column in graph.attributes.values()) else self.version

    def is_sole(self, graph: Graph) -> bool:
        groups = self._groups(graph).tolist()
        for column in graph.attributes.values():
            rows = {(group, value) for group, value in zip(groups, column, strict=True) if is_known(value)}
            if len(rows) > len({group for group, _ in rows}):
                return False
        return all(
            np.bincount(self._groups(graph)[table.places >= 0]).max(initial=0) < 2 for table in graph.pairs.values()
        )

    def sampler(self, graph: Graph, rng: np.random.Generator, *, connected: bool, observed: bool) -> Sampler:
        shared = [] if graph.sides is None else ["side"]
        if self.within:
            shared.append(printable(self.within))
        among = f" among nodes of the same {' and '.join(shared)}" if shared else ""
        columns = {name: np.fromiter(values, object, graph.n_nodes) for name, values in graph.attributes.items()}
        known = {name: np.array([*map(is_known, values)]) for name, values in graph.attributes.items()}
        paired = {name: table.places >= 0 for name, table in graph.pairs.items()}
        gaps = {own.tobytes() for name, own in known.items() if name != self.within}
        method = (
            "Each graph had the observed ties, with the nodes' attributes permuted uniformly at random"
            f"{among}, all of a node's together."
        )
        if paired:
            method += " The rows and columns of each table of pairs were permuted alike, among the nodes in it."
        if not all(own.all() for own in known.values()):
            method += " Missing values stayed in place, and each attribute moved among the nodes that had it."
        groups, notes = self._groups(graph), []
        if self.within and (lacking := int((~known[self.within]).sum())):
            notes.append(f"The {counted(lacking, 'node')} with no {printable(self.within)} made a group of their own.")
        if alone := int((np.bincount(groups) == 1).sum()):
            notes.append(f"Attributes could not move at {counted(alone, 'node')}, each alone in its group.")
        if len(gaps) > 1:
            notes.append(_TAKEN_APART)
        places = np.argsort(np.argsort(groups, kind="stable"))

        def permuted(rng: np.random.Generator) -> Graph:
            shuffled = rng.permutation(graph.n_nodes)
            donors = shuffled[np.argsort(groups[shuffled], kind="stable")][places]
            moved = {name: column[_among(known[name], donors)].tolist() for name, column in columns.items()}
            pairs = {name: replace(t, places=t.places[_among(paired[name], donors)]) for name, t in graph.pairs.items()}
            return replace(graph, attributes=moved, pairs=pairs)

        return Direct(permuted, Terms(method, notes=notes))

    def _groups(self, graph: Graph) -> Array:
        """Return a number for each node, such that nodes may exchange attributes only if their numbers are equal."""
        numbers: dict[Hashable, int] = {}
        values = graph.attributes[self.within] if self.within else [None] * graph.n_nodes
        groups = np.array([numbers.setdefault(value, len(numbers)) for value in values])
        return groups if graph.sides is None else 2 * groups + graph.sides


def _among(known: Array, donors: Array) -> Array:
    """Return the permutation `donors` restricted to the `known` nodes.

    The other nodes are taken out of its cycles and left in place, so the result is still uniform.
    """
    onward = np.where(known, np.arange(len(known)), donors)
    if not known.all():
        for _ in range(len(known).bit_length()):
            onward = onward[onward]
    return np.where(known, onward[donors], np.arange(len(known)))
