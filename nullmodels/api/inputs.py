"""Interpreting the networks, nulls and options that users pass to the public functions."""

from __future__ import annotations

import difflib
import inspect
import numbers
import os
import re
import sys
import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from nullmodels.deriving.components import testable_part
from nullmodels.errors import InputError, NullModelsWarning
from nullmodels.files import encodable, printable
from nullmodels.graph import Graph, Network
from nullmodels.io import ReadOptions
from nullmodels.loading import load_group, load_network
from nullmodels.metrics import METRICS
from nullmodels.nulls import NULLS, as_null, option_names
from nullmodels.nulls.contract import Null
from nullmodels.options import declared
from nullmodels.sampling.ensembles import graph_with_degrees

_FLAGS_IN_PYTHON = {
    "out": "Call save(folder) on the result of compare.",
    "overwrite": "Call save(folder, overwrite=True) on the result of compare.",
    "scheduler": "Make a Dask Client, and call this inside `with joblib.parallel_config(backend='dask')`.",
    "target_clustering": "Give it to the null: null=Clustered(target=...).",
}


def read_options(given: Mapping[str, Any], function: Callable[..., Any] | None = None) -> ReadOptions:
    """Return the reading options among the keywords of a public `function`. Any other keyword is an error."""
    reading = list(declared(ReadOptions))
    for key in given:
        if key not in reading:
            raise _unknown_option(key, given[key], function, reading)
    if re.fullmatch(r"0?\.\d+|0|1\.0+", str(given.get("target"))):
        raise InputError(
            "The option target names a column of an edge list. For a level of clustering, give "
            f"Clustered(target={given['target']}) or --target-clustering {given['target']}."
        )
    return ReadOptions(**given)


def _unknown_option(key: str, value: Any, function: Callable[..., Any] | None, reading: list[str]) -> InputError:
    parameters = list(inspect.signature(function).parameters.values())[1:] if function else []
    own = [each.name for each in parameters if each.kind != each.VAR_KEYWORD]
    takers = [null.__name__ for name, null in NULLS.items() if key in option_names(name)]
    if takers and (function is None or "null" in own):
        return InputError(f"{key} is an option of a null model. Give it there: null={takers[0]}({key}={value!r}).")
    if key in _FLAGS_IN_PYTHON:
        return InputError(f"{key} is an option of the command line only. {_FLAGS_IN_PYTHON[key]}")
    nearest = difflib.get_close_matches(key.lower(), own + reading, n=1, cutoff=0.75)
    hint = f" Did you mean {nearest[0]!r}?" if nearest else ""
    return InputError(f"Unknown option {key!r}.{hint} Choose from: {', '.join(own + reading)}.")


def as_nulls(nulls: Any) -> list[Null]:
    if not isinstance(nulls, str) and _stands_alone(nulls):
        raise InputError("A network was given as the null. To test several networks, give them in one list.")
    if isinstance(nulls, numbers.Integral):
        raise InputError(f"The second argument is the null model. For that many null graphs, give n={nulls}.")
    listed = list(nulls) if isinstance(nulls, Iterable) and not isinstance(nulls, str) else [nulls]
    for null in listed:
        if isinstance(null, str) and null in METRICS and null not in NULLS:
            raise InputError(f"{null} is a metric, not a null model. Give it as metrics=[{null!r}].")
    return [as_null(null) for null in listed]


def load_all(networks: Any, options: ReadOptions, *, for_groups: bool = False) -> list[Network]:
    """Load one network, a mapping of names to networks, or a list of paths, names and graphs."""
    load = partial(load_group, options=options, for_groups=for_groups)
    if _is_table(networks):
        _refuse_parts_of_a_graph(networks)
        loaded = [each for name, given in networks.items() for each in load(given, name=str(name))]
    elif isinstance(networks, list | tuple) and all(map(_stands_alone, networks)):
        found = [(given, each) for given in networks for each in load(given)]
        uses = Counter(each.name for _, each in found)
        loaded = [
            replace(each, name="/".join(Path(given).parts[-2:]))
            if uses[each.name] > 1 and isinstance(given, str | os.PathLike) and not each.group
            else each
            for given, each in found
        ]
    else:
        loaded = load(networks)
    if not loaded:
        raise InputError("No network was given. Give at least one.")
    return loaded


def _is_table(value: Any) -> bool:
    """Return whether the value is a mapping other than networkx's ``G.edges``, which stands for a set of edges."""
    networkx = sys.modules.get("networkx")
    return isinstance(value, Mapping) and not (networkx and isinstance(value, networkx.reportviews.OutEdgeView))


def _refuse_parts_of_a_graph(networks: Mapping[Any, Any]) -> None:
    for name, value in networks.items():
        nodes = isinstance(value, list | tuple | set) and any(isinstance(v, str | numbers.Number) for v in value)
        if nodes or _is_table(value) or isinstance(value, numbers.Number):
            raise InputError(
                f"A mapping gives networks by name, but what it has for {name!r} is not a network. If the mapping "
                "itself is one network's nodes, neighbours or edges, give a graph: G, or networkx.Graph(neighbours)."
            )


def _stands_alone(item: Any) -> bool:
    """Return whether an item of a list is a whole network, rather than an edge or a row of one."""
    graph = any(kind.__module__.split(".")[0] in ("networkx", "igraph") for kind in type(item).__mro__)
    return graph or isinstance(item, str | os.PathLike) or getattr(item, "ndim", 0) in (2, 3)


def starting_graph(source: Any, null: Null, disconnected: bool, options: ReadOptions) -> tuple[Graph, bool]:
    """Return the graph that null graphs are modelled on, and whether it is a network rather than a degree sequence."""
    networkx, pandas = sys.modules.get("networkx"), sys.modules.get("pandas")
    if networkx and isinstance(source, networkx.reportviews.DiDegreeView):
        source = dict(source)
    labels = None
    if _is_table(source) or (pandas and isinstance(source, pandas.Series)):
        labels, source = list(source.keys()), [value for _, value in source.items()]
        if any(isinstance(each, Iterable) for each in source):
            raise InputError(
                "A mapping must give each node's degree, as a number. If it gives a network's nodes or neighbours, "
                "give a graph: G, or networkx.Graph(neighbours)."
            )
    listed = isinstance(source, list | tuple | range) and all(isinstance(each, numbers.Number) for each in source)
    if listed or labels is not None or getattr(source, "ndim", None) == 1:
        if options.demands:
            raise InputError(f"The option {options.demands[0]} is for reading a network, not degrees. Leave it out.")
        return graph_with_degrees(source, disconnected, labels), False
    tested = testable_part(load_network(source, options, for_groups="data" in null.reads), disconnected)
    warn_of_losses(tested)
    return tested.graph, True


def warn_of_losses(network: Network) -> None:
    if untold := network.notes[network.told :]:
        warn(f"{network.name}: {printable(' '.join(untold))}")


def warn(text: str) -> None:
    """Issue a `NullModelsWarning` that points at the line of the user's own code."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("nullmodels."):
        frame, level = frame.f_back, level + 1
    warnings.warn(encodable(text, sys.stderr), NullModelsWarning, stacklevel=level)
