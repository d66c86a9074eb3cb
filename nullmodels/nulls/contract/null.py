"""The base class of every null model. Abilities that only some nulls have are in `abilities`."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence, Set
from dataclasses import dataclass, fields
from typing import Any, ClassVar

import numpy as np
from msgspec import Struct

from nullmodels.citations import Citation
from nullmodels.errors import InputError, joined
from nullmodels.graph import Graph
from nullmodels.kinds import UNDIRECTED_ONE_MODE, Fit
from nullmodels.metrics.base import Metric
from nullmodels.metrics.costs import NS
from nullmodels.nulls.contract.constraints import PARTS, WEIGHT_VALUES, Constraint, Contract, Part
from nullmodels.nulls.contract.sampler import Sampler
from nullmodels.options import check_options


class Description(Struct, frozen=True, kw_only=True, omit_defaults=True):
    """The text that a report gives about a null on any network. The sentences on its method come from its sampler."""

    citations: tuple[Citation, ...] = ()
    assumes: str = ""
    """A caveat on what, other than structure, may reject the null. It accompanies verdicts that rest on a rejection."""
    generator_caveat: str = ""
    """For a null that is not `valid`, a caveat to use instead of the general one."""
    keeps_briefly: str = ""
    """A word or two for what the null keeps, where its constraints would take more."""
    is_baseline: bool = False
    """True for the customary null, with which a report prefers to compare the stronger ones."""
    if_overshot: str = ""
    """Advice for graphs that miss their target by lying above it."""
    events: dict[str, str] = {}
    """For each event that a draw may report, a sentence for the methods with ``{graphs}`` in place of their number."""


@dataclass(frozen=True, kw_only=True)
class Null(ABC):
    """A null model: a family of random graphs that share some properties of a network.

    The fields of a subclass are its options. Declare them with `nullmodels.options.option`.
    """

    name: ClassVar[str]
    help: ClassVar[str]
    """One line on the null, for the help of the command line."""
    fit: ClassVar[Fit] = UNDIRECTED_ONE_MODE
    """The kinds of network that the null accepts."""
    reads: ClassVar[tuple[Part, ...]] = ("ties",)
    """The parts of a network that the sampler is given. The rest is put back on each graph afterwards."""
    changes: ClassVar[tuple[Part, ...]] = ("ties",)
    valid: ClassVar[bool] = True
    """True if the null samples a stated distribution. If not, its p-values are only relative to its generator."""
    needs_wiring: ClassVar[bool] = False
    """True if the null needs a whole network, and cannot work from a degree sequence."""
    version: ClassVar[int] = 1
    """The sampler's version. Raise it when a seed gives different graphs, so that old replicates are not reused."""
    kernels: ClassVar[tuple[str, ...]] = ()
    """The groups of kernels in `warmup` that the null needs, besides those needed for the network's kind."""
    tie_cost: ClassVar[float] = 100 * NS
    """The approximate time in seconds, per tie, that it takes to make a graph, not counting any walk."""

    def __init_subclass__(cls) -> None:
        if not set(cls.changes) <= set(cls.reads) <= set(PARTS):
            raise TypeError(f"{cls.__name__} must read what it changes. Name them in tuples of: {', '.join(PARTS)}.")

    def __post_init__(self) -> None:
        check_options(self)

    @abstractmethod
    def constraints(self, kinds: Set[str]) -> tuple[Constraint, ...]:
        """Return the properties that the null keeps of a network of these kinds."""

    @abstractmethod
    def sampler(self, graph: Graph, rng: np.random.Generator, *, connected: bool, observed: bool) -> Sampler:
        """Return the sampler of this network's null graphs.

        `rng` is for the random choices that all draws share. `observed` is false if `graph` is no real network, and
        only carries a degree sequence.
        """

    def describe(self) -> Description:
        """Return the null's citations, assumptions and other words for the report."""
        return Description()

    def check(self, graph: Graph, metrics: Sequence[Metric], network: str) -> None:  # noqa: B027
        """Raise an InputError if the null cannot test these metrics on a graph, although that is of the right kind."""

    def version_on(self, graph: Graph) -> int:
        """Return the earliest version that gives the same null graphs of this graph, so that those stay in use."""
        return self.version

    def is_sole(self, graph: Graph) -> bool:
        """Return whether this graph is known to be the only one that meets the constraints."""
        return False

    def leaves_alone(self, metric: Metric) -> bool:
        """Return whether a built-in metric reads nothing that the null changes."""
        return metric.built_in and not self.rewires and set(self.changes).isdisjoint(metric.reads)

    @property
    def rewires(self) -> bool:
        """True if the null graphs may have different ties from the network."""
        return not {"data", "ties"}.isdisjoint(self.changes)

    def source(self, network: Graph) -> Graph:
        """Return what the null randomises: the network itself, or the data that it was derived from."""
        if "data" not in self.reads:
            return network
        if network.derivation is None:
            raise InputError(
                f"The null {self.name} needs the data behind the network: a table of who was in which group. Give that "
                "table itself, and say whether the individuals are its rows or its columns (--project columns)."
            )
        return network.derivation.data

    def contract(self, kinds: Set[str]) -> Contract:
        """Return all that the null keeps and changes on a network of these kinds, declared or implied."""
        changed = {*self.changes, *(["ties", "weights"] if self.rewires else [])}
        dealt = "ties" in self.changes and not ("weights" in self.reads and "weights" in kinds)
        constraints = *self.constraints(kinds), *([WEIGHT_VALUES] if dealt else [])
        return Contract(constraints, tuple(part for part in PARTS if part in changed))

    def keeps_of(self, graph: Graph) -> str:
        """Return the null's constraints on this graph, in words."""
        return joined([*map(str, self.constraints(graph.kinds))])

    def options(self) -> dict[str, Any]:
        """Return the values of the null's options, in the form in which they are stored."""
        given = {each.name: getattr(self, each.name) for each in fields(self)}
        return {name: list(value) if isinstance(value, tuple) else value for name, value in given.items()}

    def title(self) -> str:
        """Return what the results call the null, unless they have another with the same title."""
        return self.name

    def identity(self) -> str:
        """Return the null's name with the options that differ from their defaults.

        Seeds and checkpoint keys are made from this text, so it must never change for a given null.
        """
        defaults = {each.name: each.default for each in fields(self)}
        given = sorted((name, value) for name, value in self.options().items() if value != defaults[name])
        options = ", ".join(f"{name}={','.join(x) if isinstance(x, list) else x}" for name, x in given)
        return f"{self.name} ({options})" if options else self.name
