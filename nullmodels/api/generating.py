"""The functions that make null graphs for the user's own use."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Unpack

import numpy as np

from nullmodels.api.inputs import read_options, starting_graph, warn
from nullmodels.api.types import Degrees, NetworkLike, NullLike, ReadKeywords
from nullmodels.errors import InputError, check_integer
from nullmodels.graph import Array
from nullmodels.io import ReadOptions
from nullmodels.kernels.walks.climb import TRAJECTORY_COLUMNS
from nullmodels.nulls import as_null
from nullmodels.nulls.clustered import Climber
from nullmodels.nulls.contract import Draw, Null, SelfCheckingNull
from nullmodels.sampling.ensembles import Ensemble
from nullmodels.sampling.seeds import choose_seed
from nullmodels.settings import Settings

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd


def ensemble(
    network: NetworkLike | Degrees,
    null: NullLike = "clustered",
    *,
    n: int = 25,
    seed: int | None = None,
    disconnected: bool = False,
    **options: Unpack[ReadKeywords],
) -> Iterator[nx.Graph]:
    """Make null graphs, one at a time.

    With the same seed they are the graphs that `compare` measures.

    Parameters
    ----------
    network : network or degree sequence
        Anything that `read_network` takes; or degrees, as a list or a mapping: node ``i`` has ``network[i]`` edges.
    null : str or null model
        A null model or its name.
    n : int
        How many graphs.
    seed, disconnected
        As for `compare`.
    **options
        How to read the input, as for `read_network`.

    Yields
    ------
    networkx.Graph or networkx.DiGraph
        With the network's labels and whatever ``keep`` and ``nodes`` kept. ``H.graph`` has ``seed`` and ``replicate``,
        and where the null :ref:`has a target <docs/reference/columns:diagnostics>` also ``reached``, ``target_met`` and
        ``annealed``. Under `Strength` it has ``worst_strength_error`` and ``total_strength_error``, as shares.

    Raises
    ------
    InputError
        If the network cannot be read, no graph has the degrees, an option is invalid, or the null does not fit.

    Warns
    -----
    NullModelsWarning
        If part of the input was dropped, or a graph missed its target. Mixing is not checked: `compare` does that.

    Examples
    --------
    >>> import nullmodels as nm
    >>> [H.number_of_edges() for H in nm.ensemble("karate", "degree", n=2, seed=1)]
    [78, 78]
    >>> H = next(nm.ensemble([4] * 30, nm.Clustered(target=0.4), seed=1))
    >>> {degree for node, degree in H.degree}
    {4}
    """
    count = check_integer("n", n, 0)
    settings = Settings(seed=choose_seed(seed), disconnected=disconnected)
    source = open_ensemble(network, as_null(null), settings, read_options(options, ensemble))
    return (_as_networkx(source, source.draw(k), settings.chosen_seed, k) for k in range(count))


def evolve(
    network: NetworkLike | Degrees,
    null: NullLike = "clustered",
    *,
    seed: int | None = None,
    disconnected: bool = False,
    **options: Unpack[ReadKeywords],
) -> tuple[nx.Graph, pd.DataFrame]:
    """Make the first graph of a `Clustered` ensemble, and record how its clustering changed.

    Parameters
    ----------
    network : network or degree sequence
        As for `ensemble`.
    null : str or Clustered
        The null, with its target.
    seed, disconnected
        As for `compare`.
    **options
        How to read the input, as for `read_network`.

    Returns
    -------
    graph : networkx.Graph
        As from `ensemble`.
    trajectory : pandas.DataFrame
        A row for the start and one for each accepted move. See :ref:`its columns <docs/reference/columns:evolve>`.

    Raises
    ------
    InputError
        As `ensemble` does, and for any null but `Clustered`.

    Examples
    --------
    >>> import nullmodels as nm
    >>> H, trajectory = nm.evolve("karate", nm.Clustered(target=0.75, shuffle=False), seed=1)
    >>> int(trajectory["triangles"][0])  # the club's own
    45
    """
    import pandas as pd

    settings = Settings(seed=choose_seed(seed), disconnected=disconnected)
    source = open_ensemble(network, as_null(null), settings, read_options(options, evolve))
    draw, rows = draw_with_trajectory(source, 0)
    path = pd.DataFrame(rows, columns=TRAJECTORY_COLUMNS).astype(dict.fromkeys(TRAJECTORY_COLUMNS[:-1], int))
    return _as_networkx(source, draw, settings.chosen_seed, 0), path


def open_ensemble(network: NetworkLike | Degrees, null: Null, settings: Settings, options: ReadOptions) -> Ensemble:
    graph, observed = starting_graph(network, null, settings.disconnected, options)
    source = Ensemble(graph, null, settings, observed=observed)
    for note in source.sampler.terms.notes:
        warn(note)
    return source


def draw_with_trajectory(source: Ensemble, replicate: int) -> tuple[Draw, Array]:
    """Return one graph of a `Clustered` ensemble, and a row for its start and for each accepted move."""
    if not isinstance(source.sampler, Climber):
        raise InputError("Only the null clustered has a trajectory. Choose that null.")
    blocks: list[Array] = []
    rng = source.stream("graph", replicate)
    draw = source.sampler.draw(rng, blocks)
    draw.graph = source.network_from(draw.graph, rng)
    return draw, np.concatenate(blocks)


def warn_if_missed(source: Ensemble, draw: Draw, replicate: int) -> None:
    if not draw.met:
        target = source.sampler.terms.targets[0]
        warn(
            f"Target missed: graph {replicate} has {target.measure} = {draw.reached[0]:.4g}, the closest found to "
            f"{target.value:.4g}. The target may be out of reach for these degrees and options."
        )


def _as_networkx(source: Ensemble, draw: Draw, seed: int, replicate: int) -> nx.Graph:
    warn_if_missed(source, draw, replicate)
    graph = draw.graph.to_networkx()
    graph.graph.update(seed=seed, replicate=replicate)
    if isinstance(source.null, SelfCheckingNull):
        graph.graph.update(source.null.errors(draw.graph, source.graph))
    if draw.reached:
        graph.graph.update(reached=draw.reached[0], target_met=draw.met, annealed="annealed" in draw.events)
    return graph
