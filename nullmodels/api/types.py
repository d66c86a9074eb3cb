"""The types of the public functions' arguments, so that an editor can list what each takes."""

from __future__ import annotations

import os
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal, SupportsFloat, TypeAlias, TypedDict, Union

from nullmodels.graph import Array
from nullmodels.nulls.contract import Null

if TYPE_CHECKING:
    import igraph
    import networkx as nx
    import pandas as pd
    from scipy import sparse

PathLike: TypeAlias = str | os.PathLike[str]

NetworkLike: TypeAlias = Union[
    PathLike,
    "nx.Graph",
    "igraph.Graph",
    "pd.DataFrame",
    Array,
    "sparse.sparray",
    "sparse.spmatrix",
    Collection[Sequence[Any]],
]
"""A path, a catalogue name, a graph, a DataFrame, a matrix or a list of edges."""
Networks: TypeAlias = NetworkLike | Sequence[NetworkLike] | Mapping[str, NetworkLike]
Degrees: TypeAlias = Union[Sequence[int], Array, Mapping[Hashable, int], "pd.Series"]

NullLike: TypeAlias = str | Null | type[Null]
Nulls: TypeAlias = NullLike | Iterable[NullLike]

MetricFunction: TypeAlias = Callable[["nx.Graph"], SupportsFloat | Mapping[Any, SupportsFloat] | None]
MetricLike: TypeAlias = str | MetricFunction
Metrics: TypeAlias = MetricLike | Iterable[MetricLike] | Mapping[str, MetricLike]

# Beside a Literal, `str` lets a value come from a variable, and editors still offer the choices.
Alternative: TypeAlias = Literal["two-sided", "greater", "less"] | str
Correction: TypeAlias = Literal["holm", "max-z", "bh", "none"] | str
Family: TypeAlias = Literal["network", "study"] | str
PlotKind: TypeAlias = Literal["answer", "distributions", "ladder", "curves", "traces"] | str
Kept: TypeAlias = Literal["weights", "directions", "sides", "attributes", "all", "none"] | str


class ReadKeywordsButFormat(TypedDict, total=False):
    """All the reading options except `format`, for a function that has a parameter of that name itself."""

    header: bool | None
    source: str | int | None
    target: str | int | None
    weight: str | int | None
    sheet: str | int | None
    member: str | int | None
    split: str | int | None
    threshold: float | None
    density: float | None
    encoding: str | None
    delimiter: str | None
    layout: Literal["edge-list", "matrix", "two-mode", "adjacency-list", "groups"] | None
    keep: Kept | Collection[Kept] | None
    nodes: PathLike | pd.DataFrame | None
    repeats: Literal["sum", "mean", "max", "min", "first"] | str | None
    weight_type: Literal["counts", "amounts", "distances"] | str | None
    project: Literal["rows", "columns"] | str | None
    index: Literal["sri", "hwi", "count", "binary"] | str | None
    pairs: Mapping[str, NetworkLike] | None


class ReadKeywords(ReadKeywordsButFormat, total=False):
    """The options of reading a network, for ``**options: Unpack[ReadKeywords]``."""

    format: str | None
