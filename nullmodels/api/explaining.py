"""A valid answer with the choices made for the user."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, Unpack

from nullmodels.api.comparing import carry_out
from nullmodels.api.inputs import load_all, read_options, warn, warn_of_losses
from nullmodels.api.result import Result
from nullmodels.api.types import Metrics, Networks, ReadKeywords
from nullmodels.errors import InputError, joined
from nullmodels.io import ReadOptions
from nullmodels.metrics import as_metrics
from nullmodels.study.planning.plan import Plan
from nullmodels.study.planning.studyfile import add_sources, read_study


def explain(
    network: Networks,
    *,
    metrics: Metrics | None = None,
    n: int | None = None,
    seed: int | None = None,
    n_jobs: int = -1,
    disconnected: bool = False,
    effort: float | None = None,
    within: str | None = None,
    distance: str | Sequence[str] | None = None,
    **options: Unpack[ReadKeywords],
) -> Result:
    """Find out which of a network's features its degrees, clustering or totals explain.

    This is `compare` with the choices made for you: a :doc:`ladder of nulls </docs/choosing>` that suits the kind of
    network, walks whose length a pilot chooses, and the correction max-z. The result says what was picked.

    Parameters
    ----------
    network : network, list or dict
        As for `compare`, or the path of a :doc:`study file </docs/studies>`.
    metrics : list or dict, optional
        As for `compare`. By default, those that suit the kind of network. Name ``"assortativity=ATTRIBUTE"`` to test a
        node attribute.
    n : int, optional
        Null graphs for each null. By default 999 for a small network, down to 39 for a large one.
    seed, n_jobs, disconnected
        As for `compare`.
    effort : float, optional
        As for `compare`. On thousands of nodes, the dearest metrics of paths are estimated from a sample of source
        nodes, with a note. It multiplies that sample too.
    within : str, optional
        An attribute, such as the day or the site. :doc:`Groups </docs/groups>` exchange members, and nodes exchange
        attributes, only where it is the same.
    distance : str or list of str, optional
        The node attributes that are coordinates, or the name of a table of pairs. It adds the null `Distance`.
    **options
        How to read the input, as for `compare`. Here ``keep`` is ``"all"`` by default.

    Returns
    -------
    Result
        The tests, their verdicts and the samples.

    Raises
    ------
    InputError
        As `compare` does, and if no test has a use for ``within`` or ``distance``. A study file's networks that
        cannot be read or tested are listed in the result instead.

    Warns
    -----
    NullModelsWarning
        As `compare` does.

    Examples
    --------
    >>> import nullmodels as nm
    >>> result = nm.explain("florentine", n=39, seed=1)
    >>> result.summary["null"].unique().tolist()
    ['degree', 'clustered-uniform']
    """
    reading = read_options(options, explain).keeping_by_default("all")
    chosen = None if metrics is None else as_metrics(metrics)
    plan = Plan.to_explain(chosen, n, seed, n_jobs, disconnected, effort, within, distance)
    if is_study_file(network):
        plan = study_to_explain(Path(os.fsdecode(network)).expanduser(), plan, reading, effort)  # type: ignore[arg-type]
        for each in plan.networks.values():
            warn_of_losses(each)
    else:
        for loaded in load_all(network, reading, for_groups=True):
            warn_of_losses(plan.add(loaded))
    return carry_out(plan)


def is_study_file(network: Any) -> bool:
    return isinstance(network, str | os.PathLike) and os.fsdecode(network).lower().endswith(".toml")


def study_to_explain(path: Path, asked: Plan, reading: ReadOptions, effort: float | None) -> Plan:
    """The file's networks, with its settings where the call gave none. The nulls and the test are `explain`'s."""
    if reading.given:
        raise InputError(
            f"The option {reading.given[0]} belongs to one network. Put it in {path.name}, beside its path."
        )
    study, sources, keys = read_study(path, reading)
    if ignored := [key for key in ("nulls", "alternative", "correction", "family") if key in keys]:
        warn(f"explain makes its own choice of {joined(ignored)}. To follow {path.name} in that, use nullmodels run.")
    plan = replace(
        asked,
        metrics=asked.metrics or study.metrics,
        n=asked.n or (study.n if "n" in keys else None),
        seed=study.seed if asked.seed is None else asked.seed,
        disconnected=asked.disconnected or study.disconnected,
        effort=study.effort if effort is None else asked.effort,
        within=asked.within or study.within,
        distance=asked.distance or study.distance,
        title=study.title,
        keep_going=True,
        inputs=study.inputs,
    )
    add_sources(plan, sources, path.parent)
    return plan
