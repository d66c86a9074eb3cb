"""The null that keeps the graph, and permutes the nodes' attributes over it."""

from __future__ import annotations

from collections.abc import Hashable, Set
from dataclasses import dataclass, replace

import numpy as np

from nullmodels.errors import InputError, counted
from nullmodels.files import printable
from nullmodels.graph import Array, Graph
from nullmodels.kinds import Fit
from nullmodels.metrics.subject import Metric
from nullmodels.nulls.contract import TIES, Constraint, Direct, Null, Sampler, Terms


@dataclass(frozen=True, kw_only=True)
class Labels(Null):
    """The observed graph, with the rows of its node table in a uniform random order.

    A node's attributes move together. In a two-mode network they stay on their side.

    Parameters
    ----------
    within
        An attribute, such as a site or a class. Rows are exchanged only between nodes that have the same value of it.
    """

    within: str | None = None

    name = "labels"
    fit = Fit(needs=("attributes",))
    reads = "ties", "attributes"
    changes = ("attributes",)

    def __post_init__(self) -> None:
        if self.within is not None and not (isinstance(self.within, str) and self.within):
            raise InputError(f"within must be the name of one node attribute, not {self.within!r}.")

    def constraints(self, kinds: Set[str]) -> tuple[Constraint, ...]:
        counts = Constraint("label counts", "attributes")
        if self.within:
            counts = Constraint(f"label counts in each {printable(self.within)}", "attributes", implies=(counts,))
        return TIES, counts

    def attributes(self) -> tuple[str, ...]:
        return (self.within,) if self.within else ()

    def leaves_alone(self, metric: Metric) -> bool:
        return metric.built_in and metric.attribute in ("", self.within)

    def is_sole(self, graph: Graph) -> bool:
        groups = self._groups(graph).tolist()
        return len(set(zip(groups, *graph.attributes.values(), strict=True))) == len(set(groups))

    def sampler(self, graph: Graph, rng: np.random.Generator, *, connected: bool, observed: bool) -> Sampler:
        shared = [*([] if graph.sides is None else ["side"]), *map(printable, self.attributes())]
        among = f" among nodes of the same {' and '.join(shared)}" if shared else ""
        method = (
            "Each graph had the observed ties, with the nodes' attributes permuted uniformly at random"
            f"{among}, all of a node's together."
        )
        groups, notes = self._groups(graph), []
        if self.within and (lacking := sum(value is None for value in graph.attributes[self.within])):
            notes.append(f"The {counted(lacking, 'node')} with no {printable(self.within)} made a group of their own.")
        if alone := int((np.bincount(groups) == 1).sum()):
            notes.append(f"Attributes could not move at {counted(alone, 'node')}, each alone in its group.")
        places = np.argsort(np.argsort(groups, kind="stable"))
        columns = {name: np.fromiter(values, object, graph.n_nodes) for name, values in graph.attributes.items()}

        def permuted(rng: np.random.Generator) -> Graph:
            shuffled = rng.permutation(graph.n_nodes)
            donors = shuffled[np.argsort(groups[shuffled], kind="stable")][places]
            return replace(graph, attributes={name: column[donors].tolist() for name, column in columns.items()})

        return Direct(permuted, Terms(method, notes=notes))

    def _groups(self, graph: Graph) -> Array:
        """For each node, a number that it shares with those that it may exchange with."""
        numbers: dict[Hashable, int] = {}
        values = graph.attributes[self.within] if self.within else [None] * graph.n_nodes
        groups = np.array([numbers.setdefault(value, len(numbers)) for value in values])
        return groups if graph.sides is None else 2 * groups + graph.sides
