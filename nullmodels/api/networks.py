"""Reading, writing and describing one network."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Unpack

from nullmodels.api.inputs import read_options, warn, warn_of_losses
from nullmodels.api.types import NetworkLike, PathLike, ReadKeywords, ReadKeywordsButFormat
from nullmodels.errors import InputError
from nullmodels.graph import Network
from nullmodels.io import ReadOptions, as_networkx, write_graph
from nullmodels.io.members import wants_all
from nullmodels.loading import load_group, load_network
from nullmodels.study.description import describe_graph

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd


def read_network(network: NetworkLike, **options: Unpack[ReadKeywords]) -> nx.Graph:
    """Read a network as a simple graph: by default undirected and unweighted.

    Parameters
    ----------
    network : str, path, graph, DataFrame, array or list
        A path, a :doc:`catalogue name </datasets/README>`, a networkx or igraph graph, a table, a matrix, or a list of
        edges. It is never changed.
    **options
        An ordinary file needs none. :ref:`Reading <docs/reference/reading:options>` explains each.

        - ``keep``: ``"weights"``, ``"directions"``, ``"sides"``, ``"attributes"``, a list of them, ``"all"`` for what
          the input shows, or ``"none"`` (the default).
        - ``nodes``: a table of node attributes, as a path or a DataFrame.
        - ``weight_type``, ``repeats``: what the weights are, and how those of a repeated tie combine.
        - ``threshold``, ``density``: keep only the heavier ties.
        - ``project``, ``index``: make the network from a :doc:`table of groups </docs/how-to/groups>`.
        - ``sheet``, ``member``, ``split``: choose among the networks in one file.
        - ``format``, ``layout``, ``header``, ``source``, ``target``, ``weight``, ``encoding``, ``delimiter``: say what
          would otherwise be guessed.

    Returns
    -------
    networkx.Graph or networkx.DiGraph
        With the input's labels and, if kept, the edge attribute ``weight``, the node attribute ``bipartite`` and the
        other node attributes. ``G.graph["notes"]`` says what was taken and dropped.

    Raises
    ------
    InputError
        If the input is missing, damaged or ambiguous, lacks what ``keep`` names, or an option cannot apply to it.

    Warns
    -----
    NullModelsWarning
        If something was dropped or guessed.

    Examples
    --------
    >>> import nullmodels as nm
    >>> nm.read_network("karate").number_of_edges()
    78
    >>> G = nm.read_network([("Ada", "Ben", 3), ("Ben", "Cy", 1)], keep=["weights", "directions"])
    >>> list(G.edges(data="weight"))
    [('Ada', 'Ben', 3.0), ('Ben', 'Cy', 1.0)]
    """
    return as_networkx(_without_pairs(network, read_options(options, read_network)))


def write_network(
    network: NetworkLike, path: PathLike, *, format: str | None = None, **options: Unpack[ReadKeywordsButFormat]
) -> None:
    """Write a network to a file.

    Parameters
    ----------
    network : network
        Anything that `read_network` takes.
    path : str or path
        The file. One that exists is replaced.
    format : {"edgelist", "graphml", "gml"}, optional
        By default as the suffix says: ``.txt``, ``.csv``, ``.tsv``, ``.graphml`` or ``.gml``.
    **options
        How to read ``network``, as for `read_network`. Only what ``keep`` and ``nodes`` kept is written, even of a
        networkx graph: give ``keep="all"`` for its weights and directions.

    Raises
    ------
    InputError
        If the network cannot be read, the suffix names no format, or the format cannot hold a label.

    Warns
    -----
    NullModelsWarning
        Of anything else that :ref:`the format cannot hold <docs/reference/reading:writing>`.

    Examples
    --------
    >>> import tempfile
    >>> import nullmodels as nm
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     nm.write_network("karate", f"{folder}/club.graphml", keep="all")
    ...     nm.read_network(f"{folder}/club.graphml", keep="weights").size("weight")
    231.0
    """
    loaded = _without_pairs(network, read_options(options, write_network))
    for loss in write_graph(loaded.graph, Path(path), format):
        warn(loss)


def _without_pairs(network: NetworkLike, options: ReadOptions) -> Network:
    if options.pairs:
        raise InputError("A graph cannot hold the option pairs. Give that to compare or explain, with the graph.")
    loaded = load_network(network, options)
    warn_of_losses(loaded)
    return loaded


def describe(network: NetworkLike, **options: Unpack[ReadKeywords]) -> pd.Series | pd.DataFrame:
    """Measure a network's size, degrees and clustering, over all its components.

    Parameters
    ----------
    network : network
        Anything that `read_network` takes.
    **options
        As for `read_network`. What ``keep`` names adds facts of its own.

    Returns
    -------
    pandas.Series or pandas.DataFrame
        See :ref:`its entries <docs/reference/columns:describe>`. With ``member="all"``, or ``split`` and no ``member``,
        a DataFrame with a row for each network.

    Raises
    ------
    InputError
        As `read_network` does.

    Examples
    --------
    >>> import nullmodels as nm
    >>> round(nm.describe("karate")["transitivity"], 3)
    0.256
    >>> nm.describe("karate", keep="weights")["total_weight"]
    231.0
    """
    import pandas as pd

    reading, rows = read_options(options, describe), []
    for loaded in load_group(network, reading):
        warn_of_losses(loaded)
        row = {key: float("nan") if value is None else value for key, value in describe_graph(loaded.graph).items()}
        rows.append(pd.Series(row, name=loaded.name, dtype=object))
    several = wants_all(reading.member) or (reading.split is not None and reading.member is None)
    return pd.DataFrame(rows).infer_objects() if several else rows[0]
