"""What every null model declares."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass, fields
from typing import Any, ClassVar, Literal

import numpy as np

from nullmodels.errors import InputError, joined
from nullmodels.graph import Array, Graph
from nullmodels.kernels.graphs.adjacency import with_weights
from nullmodels.kinds import UNDIRECTED_ONE_MODE, Fit
from nullmodels.metrics.costs import NS, Size
from nullmodels.metrics.subject import Metric, Subject
from nullmodels.nulls.contract.constraints import PARTS, WEIGHT_VALUES, Constraint, Contract, Part
from nullmodels.nulls.contract.sampler import Details, Remarks, Sampler, Terms


@dataclass(frozen=True, kw_only=True)
class Null(ABC):
    """A null model: a family of random graphs that share some properties of a network."""

    name: ClassVar[str]
    fit: ClassVar[Fit] = UNDIRECTED_ONE_MODE
    reads: ClassVar[tuple[Part, ...]] = ("ties",)  # all that its sampler is given; the rest is put back afterwards
    changes: ClassVar[tuple[Part, ...]] = ("ties",)
    valid: ClassVar[bool] = True  # false if p is only relative to the generator
    built_in: ClassVar[bool] = True  # false if it runs a user's code
    version: ClassVar[int] = 1  # raise it when a seed comes to give other graphs, so that stored ones are not mixed in
    walks: ClassVar[bool] = False  # its sampler may have pilots
    kernels: ClassVar[tuple[str, ...]] = ()  # the groups of `warmup` that it needs, besides the graph's own
    tie_cost: ClassVar[float] = 100 * NS  # about the seconds that each tie of a graph takes, apart from any walk
    needs_wiring: ClassVar[bool] = False  # a degree sequence will not do
    assumes: ClassVar[str] = ""  # what else than structure may reject it, said beside each verdict that it decides so
    dealing: ClassVar[str] = "The observed weights were then dealt at random over each graph's ties."
    events: ClassVar[Mapping[str, str]] = {}  # by name, the methods' sentence on the ``{graphs}`` that went through it

    def __init_subclass__(cls) -> None:
        if not set(cls.changes) <= set(cls.reads) <= set(PARTS):
            raise TypeError(f"{cls.__name__} must read what it changes. Name them in tuples of: {', '.join(PARTS)}.")

    @abstractmethod
    def constraints(self, kinds: Set[str]) -> tuple[Constraint, ...]:
        """What it keeps of a network of these kinds."""

    @abstractmethod
    def sampler(self, graph: Graph, rng: np.random.Generator, *, connected: bool, observed: bool) -> Sampler:
        """`observed` is false if `graph` merely carries a degree sequence. `rng` is for what all draws share."""

    def check(self, graph: Graph, metrics: Sequence[Metric], network: str) -> None:  # noqa: B027
        """Raise an InputError if it cannot test these metrics on a graph, though that is of the right kinds."""

    def version_on(self, graph: Graph) -> int:
        """The earliest version that gives the same graphs of this one, so that those stay in use."""
        return self.version

    def is_sole(self, graph: Graph) -> bool:
        """Whether its sampler is known to have no graph to give but this one."""
        return False

    def deal(self, rewired: Graph, observed: Graph, weights: Array, rng: np.random.Generator) -> Graph:
        """Put on new ties the observed `weights` that the sampler did not read, as `dealing` says."""
        if rewired.n_ties != len(weights):
            raise InputError(
                f"The null {self.name} changes the number of ties, so it cannot deal the weights. Keep none."
            )
        return with_weights(rewired, rng.permutation(weights))

    def errors(self, graph: Graph, observed: Graph) -> Details:
        """How far one of its graphs is from what it only aims at."""
        return {}

    def probe(self, subject: Subject) -> Details:
        """What else `remarks` needs, of the observed graph and of a few null graphs."""
        return {}

    def remarks(self, terms: Terms, observed: Details, graphs: Sequence[Details]) -> Remarks:
        """For the report, from the errors and probes."""
        return Remarks()

    def ties_on(self, graph: Graph) -> int:
        """The most ties that one of its graphs may have."""
        return graph.n_ties

    def attempt_cost(self, size: Size) -> float:
        """About the seconds that one attempt of its walk takes."""
        return 70 * NS * size.sprawl

    def length_on(self, graph: Graph) -> float | Literal["auto"]:
        """The attempts an edge of each of its walks, or ``auto``."""
        return 0.0

    def longest_on(self, graph: Graph) -> float:
        """The most attempts an edge that one of its walks may be set to take."""
        return 0.0

    def leaves_alone(self, metric: Metric) -> bool:
        """Whether a built-in metric reads nothing that it changes."""
        return metric.built_in and not self.rewires and set(self.changes).isdisjoint(metric.reads)

    @property
    def rewires(self) -> bool:
        return not {"data", "ties"}.isdisjoint(self.changes)

    def source(self, network: Graph) -> Graph:
        """What it takes after: the network, or the data behind it."""
        if "data" not in self.reads:
            return network
        if network.derivation is None:
            raise InputError(
                f"The null {self.name} needs the data behind the network: a table of who was in which group. Give that "
                "table itself, and say whether the individuals are its rows or its columns (--project columns)."
            )
        return network.derivation.data

    def deals_weights(self, network: Graph) -> bool:
        return self.rewires and "weights" not in self.reads and self.source(network).weights is not None

    def contract(self, kinds: Set[str]) -> Contract:
        """What it declares, and what follows from that."""
        changed = {*self.changes, *(["ties", "weights"] if self.rewires else [])}
        dealt = "ties" in self.changes and not ("weights" in self.reads and "weights" in kinds)
        constraints = *self.constraints(kinds), *([WEIGHT_VALUES] if dealt else [])
        return Contract(constraints, tuple(part for part in PARTS if part in changed))

    def keeps_of(self, graph: Graph) -> str:
        """Its constraints in words."""
        return joined([*map(str, self.constraints(graph.kinds))])

    def attributes(self) -> tuple[str, ...]:
        """The node attributes that its options name."""
        return ()

    def options(self) -> dict[str, Any]:
        """As they are stored."""
        given = {each.name: getattr(self, each.name) for each in fields(self)}
        return {name: list(value) if isinstance(value, tuple) else value for name, value in given.items()}

    def title(self) -> str:
        """What results call it, if they have no other null of that title."""
        return self.name

    def source_hash(self) -> str:
        """Of code that is not ours, so that stored graphs are not reused once it changes."""
        return ""

    def identity(self) -> str:
        """Its name, with the options that differ from their defaults."""
        defaults = {each.name: each.default for each in fields(self)}
        given = sorted((name, value) for name, value in self.options().items() if value != defaults[name])
        options = ", ".join(f"{name}={','.join(x) if isinstance(x, list) else x}" for name, x in given)
        return f"{self.name} ({options})" if options else self.name
