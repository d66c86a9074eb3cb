"""The metrics, which turn a graph into numbers. To add one, write a function and list it in `builtin.py`."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Mapping, Set
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from nullmodels.errors import InputError, check_choice
from nullmodels.files import printable, unique_name
from nullmodels.kernels.measures.motifs import TRIADS
from nullmodels.metrics import user
from nullmodels.metrics.base import MeasuredGraph, Metric
from nullmodels.metrics.builtin import METRICS, WITH_ARGUMENT
from nullmodels.user_code import UserFunction, import_function

DEFAULT_METRICS = ("transitivity", "sv_transitivity", "diameter", "assortativity", "modularity")
_RESERVED = ("network", "null", "replicate")  # These are the first columns of samples.csv.


def default_metrics(kinds: Set[str]) -> tuple[str, ...]:
    """Return the names of the metrics that are tested on a graph of these kinds when the user names none."""
    if "sides" in kinds:
        return ("nodf", "c_score", "barber_modularity", *(["weighted_modularity"] if "weights" in kinds else []))
    directed = ("reciprocity", "triads") if "directions" in kinds else ()
    if "weights" in kinds:
        return (*directed, "weighted_clustering", "weighted_efficiency", "weighted_modularity")
    return (*directed, "efficiency", "modularity") if directed else DEFAULT_METRICS


def every_built_in() -> dict[str, Metric]:
    """Return the built-in metrics by name. Those that need an argument are shown with an example of one."""
    examples = {f"{name}={each.example}": each.make(each.example) for name, each in WITH_ARGUMENT.items()}
    return METRICS | examples


def fitting(kinds: Set[str]) -> list[str]:
    """Return the names of the built-in metrics that take a graph of these kinds."""
    return [name for name, metric in every_built_in().items() if metric.fit.takes(kinds)]


def as_metrics(metrics: Any, folder: Path | None = None) -> list[Metric]:
    """Return metrics with distinct names, given names and functions or a mapping of names to functions.

    A ``module:function`` is looked for in `folder`, which by default is the working directory. A single value of a
    metric, such as ``rich_club[30]``, is dropped if the whole metric is named too.
    """
    if metrics is None:
        metrics = DEFAULT_METRICS
    if isinstance(metrics, Mapping):
        named = [(printable(str(name)), given) for name, given in metrics.items()]
    else:
        several = isinstance(metrics, Iterable) and not isinstance(metrics, str)
        named = [("", given) for given in (metrics if several else [metrics])]
    if not named:
        raise InputError("No metric was given. Name at least one, or leave the option out for the defaults.")
    chosen: dict[str, Metric] = {}
    for name, given in named:
        metric = _as_metric(given, name, folder or Path.cwd())
        if metric.built_in and name not in ("", metric.name):
            raise InputError(f"The built-in metric {metric.name} cannot be renamed {name!r}. Keep its own name.")
        if metric.built_in and metric.name in chosen and chosen[metric.name].built_in:
            continue
        free = unique_name(metric.name, [*_RESERVED, *chosen], "{}_{}")
        chosen[free] = metric if free == metric.name else replace(metric, name=free, symbol=free, label=free)
    if "modularity" in chosen and (compiled := chosen.get("modularity_compiled")) and compiled.built_in:
        chosen[compiled.name] = replace(compiled, symbol="Q (compiled)", label="Modularity Q (compiled)")
    whole = tuple(f"{metric.name}[" for metric in chosen.values() if metric.shape)
    return [metric for metric in chosen.values() if not (metric.built_in and metric.name.startswith(whole))]


def _as_metric(given: Any, name: str, folder: Path) -> Metric:
    if callable(given):
        return user.from_function(UserFunction.of(given), name)
    # The colon is a slip for "=", and does not name a module.
    if isinstance(given, str) and given.startswith("outbreak_size:"):
        return built_in("outbreak_size")
    if isinstance(given, str) and ":" in given.partition("=")[0]:
        return user.from_function(import_function(given, folder, "metric"))
    return built_in(given)


def built_in(given: Any) -> Metric:
    """Return the built-in metric of this name, which may have an argument or a key. No module is imported."""
    if isinstance(given, str):
        if given in METRICS:
            return METRICS[given]
        family, _, argument = given.partition("=")
        if family in WITH_ARGUMENT:
            return WITH_ARGUMENT[family].make(argument)
        selection = re.fullmatch(r"(\w+)\[(.*)\]", given)
        if selection and selection[1] in METRICS:
            return _selected(METRICS[selection[1]], selection[2].strip())
    every = every_built_in()
    return every[check_choice("metric", given, every)]


def _selected(whole: Metric, key: str) -> Metric:
    """Return a metric that gives the value at one key of a metric with many values."""
    if not whole.shape:
        raise InputError(f"The metric {whole.name} has one value. Name it without brackets.")
    if whole.shape == "profile":
        key = check_choice("triad", key.upper(), TRIADS)
        symbol, label = key, f"{whole.label} {key}"
    elif re.fullmatch("[0-9]{1,9}", key):
        key = str(int(key))
        symbol, label = f"{whole.symbol}({key})", f"{whole.label}({key})"
    else:
        raise InputError(
            f"The metric {whole.name} needs a degree in its brackets, not {key!r}. "
            f"Write {whole.name}[30] for one k, or {whole.name} for all."
        )

    def compute(measured: MeasuredGraph, rng: np.random.Generator) -> float:
        values: Any = whole.compute(measured, rng)
        return values.get(key, math.nan)

    return replace(whole, name=f"{whole.name}[{key}]", symbol=symbol, label=label, compute=compute, shape="")
