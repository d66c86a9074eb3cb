"""The null whose graphs are made by a function of the user's."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence, Set
from dataclasses import KW_ONLY, dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, NoReturn

import numpy as np

from nullmodels.errors import InputError, counted
from nullmodels.files import printable
from nullmodels.graph import Array, Graph, is_pandas_na
from nullmodels.io.graphs.ties import Ties, combine
from nullmodels.io.numerals import to_floats
from nullmodels.io.problems import listed
from nullmodels.kinds import ANY
from nullmodels.messages import Message
from nullmodels.metrics.costs import NS
from nullmodels.nulls.contract import (
    Constraint,
    Contract,
    Details,
    Draw,
    Sampler,
    SelfCheckingNull,
    Terms,
    UserCodeNull,
)
from nullmodels.options import CHECKED_LATER, Stage, option
from nullmodels.user_code import UserFunction, import_function

if TYPE_CHECKING:
    import networkx as nx

# A note is given if the null graphs' mean number of ties differs from the network's by more than this share.
_ALIKE = 0.1


@dataclass(frozen=True)
class Custom(UserCodeNull, SelfCheckingNull):
    """The graphs that a function of yours makes. Their p is relative to that generator.

    Parameters
    ----------
    function : callable or str
        Required. ``function(G, rng)`` gets a copy of the network as it is tested, and a NumPy Generator to take all
        its chance from. It :doc:`returns a networkx graph </docs/how-to/own-null>` of the same kind.
        ``"module:function"`` names one in a file.
    label : str, optional
        What the results call it. By default ``custom``, with the function's name if there are several.

    Raises
    ------
    InputError
        If there is no such function; or in use, if it fails, or returns no graph of that kind or always the same one.

    Examples
    --------
    >>> import networkx as nx
    >>> import nullmodels as nm
    >>> def small_world(G, rng):
    ...     return nx.connected_watts_strogatz_graph(len(G), 4, 0.1, seed=rng)
    >>> null = nm.Custom(small_world, label="ring")
    >>> nm.compare("karate", null, metrics=["diameter"], n=19, seed=1).summary["null"].tolist()
    ['ring']
    """

    function: Callable[[nx.Graph, np.random.Generator], nx.Graph] | str | UserFunction | None = option(
        None, CHECKED_LATER, "For custom: the module:function that makes a null graph.", Stage.SAMPLING
    )
    _: KW_ONLY
    label: str = option("", CHECKED_LATER, "For custom: what to call the null in the report.", Stage.SAMPLING)

    name = "custom"
    help = "Takes the graphs that your own --function makes."
    tie_cost = 5_000 * NS  # This is the cost of converting to and from networkx.
    fit = ANY
    reads = changes = ("ties", "weights", "attributes")
    valid = False

    def __post_init__(self) -> None:
        given = self.function
        if isinstance(given, str):
            given = import_function(given, Path.cwd(), "null")
        elif callable(given):
            given = UserFunction.of(given)
        if not isinstance(given, UserFunction) or not isinstance(self.label, str):
            raise InputError(
                "The null custom needs a function(G, rng) that returns a graph, and text for any label. Give "
                "Custom(function), or name it as module:function."
            )
        object.__setattr__(self, "function", given)

    @property
    def code(self) -> UserFunction:
        assert isinstance(self.function, UserFunction)
        return self.function

    def options(self) -> dict[str, Any]:
        return {"function": self.code.name, "label": self.label}

    def title(self) -> str:
        return self.label or self.name

    def source_hash(self) -> str:
        return self.code.source_hash

    def constraints(self, kinds: Set[str]) -> tuple[Constraint, ...]:
        return ()

    def contract(self, kinds: Set[str]) -> Contract:
        return Contract((), self.changes)

    def keeps_of(self, graph: Graph) -> str:
        return f"the generator {printable(self.label or self.code.name)}"

    def sampler(self, graph: Graph, rng: np.random.Generator, *, connected: bool, observed: bool) -> Sampler:
        return _Generator(self.code, graph)

    def review(self, terms: Terms, observed: Details, graphs: Sequence[Details]) -> list[Message]:
        if len(graphs) > 1 and len({each["fingerprint"] for each in graphs}) == 1:
            raise InputError(
                f"The null {self.code.name} returned the same graph all {len(graphs):,} times, so there is nothing to "
                "test against. Have it take its chance from its second argument, as in seed=rng, not from a fixed "
                "seed. Weights count only if the network's are kept."
            )
        dropped = [int(each["dropped"]) for each in graphs if each["dropped"]]
        note = f"In {counted(len(dropped), 'null graph')}, {sum(dropped):,} self-loops and repeated ties were dropped."
        notes, ratio = [note] if dropped else [], sum(each["ties"] for each in graphs) / len(graphs)
        if abs(ratio - 1) > _ALIKE:
            notes.append(
                f"Its graphs have {ratio:.2g} times as many ties as the network, which alone moves most metrics. If "
                "the network was cut by a threshold or density, the function must cut its own graphs likewise."
            )
        return [Message(note) for note in notes]


class _Generator(Sampler):
    """The sampler that calls the user's function, and checks and converts the graph that it returns."""

    def __init__(self, code: UserFunction, like: Graph) -> None:
        self.code, self.like, self.place = code, like, {label: k for k, label in enumerate(like.labels)}
        self.terms = Terms(f"Each graph was made by {printable(code.name)}, a function of the authors'.")

    def draw(self, rng: np.random.Generator) -> Draw:
        import networkx as nx

        like, remedy = self.like, "Mend it. It is called with a networkx graph and a NumPy Generator."
        made = self.code.run((like.to_networkx(), rng), rng, f"The null {self.code.name}", remedy)
        if not isinstance(made, nx.Graph):
            what = "nothing" if made is None else f"an object of type {type(made).__name__}"
            self._refuse(what, "a networkx graph: G itself if it changes that, or networkx.from_numpy_array(matrix)")
        if made.is_directed() != like.directed:
            returned = "an undirected graph" if like.directed else "a directed graph"
            wanted = "a directed graph" if like.directed else "an undirected graph"
            self._refuse(returned, f"{wanted}, as the network is tested (--keep)")
        place, edges = self._places(made), list(made.edges(data="weight"))
        u, v = (np.array([place[edge[end]] for edge in edges], dtype=np.int64) for end in (0, 1))
        if like.sides is not None and (like.sides[u] == like.sides[v]).any():
            self._refuse("a graph with ties within one side", "one whose ties all join the sides, as G has them")
        rows = Ties(u, v, self._weights([edge[2] for edge in edges]))
        rows = rows.where(rows.weights > 0)
        ties = combine(rows.where(rows.sources != rows.targets), "sum", directed=like.directed)
        graph = like.with_ties(ties.sources, ties.targets, None if like.weights is None else ties.weights)
        graph = replace(graph, attributes={name: self._column(made, name, place) for name in like.attributes})
        details = {
            "ties": graph.n_ties / like.n_ties,
            "fingerprint": float(int(replace(graph, pairs={}).fingerprint[:12], 16)),
            "dropped": float(rows.count - ties.count),
        }
        return Draw(graph, details=details)

    def _places(self, made: nx.Graph) -> dict[Hashable, int]:
        """Return the index in the network of each node of the graph that the function made.

        Nodes that the function left out become isolated. If it used labels other than the network's, the nodes are
        matched by their order, within each side of a two-mode network.
        """
        like = self.like
        if all(node in self.place for node in made):
            return self.place
        if len(made) != like.n_nodes:
            foreign = listed([node for node in made if node not in self.place], 3)
            self._refuse(
                f"{counted(len(made), 'node')}, among them {foreign}", f"G's nodes, or {like.n_nodes:,} others"
            )
        if like.sides is None:
            return {node: k for k, node in enumerate(made)}
        nodes = sorted(made, key=lambda node: bool(made.nodes[node].get("bipartite")))
        return dict(zip(nodes, np.argsort(like.sides, kind="stable").tolist(), strict=True))

    def _weights(self, given: list[Any]) -> Array:
        if self.like.weights is None:
            return np.ones(len(given))
        weights = to_floats(given)
        if not (np.isfinite(weights) & (weights >= 0)).all():
            self._refuse(
                "ties whose weight is missing or negative", "a weight on each, or keep no weights (--keep none)"
            )
        return weights

    def _column(self, made: nx.Graph, name: str, place: dict[Hashable, int]) -> Sequence[Hashable]:
        """Return the values of one attribute. A node keeps its observed value unless the function gave it another."""
        values = list(self.like.attributes[name])
        for node, own in made.nodes(data=True):
            value = own.get(name, values[place[node]])
            values[place[node]] = None if is_pandas_na(value) else value
        return values

    def _refuse(self, what: str, wanted: str) -> NoReturn:
        raise InputError(f"The null {self.code.name} returned {what}. Have it return {wanted}.", cause=wanted)
