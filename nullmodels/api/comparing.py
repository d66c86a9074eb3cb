"""The two functions that test networks: `compare`, which has every option, and `explain`, which makes the choices."""

from __future__ import annotations

import inspect
from collections.abc import Sequence
from typing import Any, Unpack

from nullmodels.api.inputs import as_nulls, read_options, warn, warn_of_losses
from nullmodels.api.planning import plan_networks, plan_to_explain
from nullmodels.api.result import Result
from nullmodels.api.types import Alternative, Correction, Family, Metrics, Networks, Nulls, ReadKeywords
from nullmodels.metrics import as_metrics
from nullmodels.report.wording import notes
from nullmodels.settings import Settings
from nullmodels.study.planning.plan import Plan
from nullmodels.study.planning.specification import Specification
from nullmodels.study.running.execution import Execution


def compare(
    network: Networks,
    null: Nulls = "clustered",
    *,
    metrics: Metrics | None = None,
    n: int = 25,
    seed: int | None = None,
    n_jobs: int = -1,
    alternative: Alternative = "two-sided",
    correction: Correction = "holm",
    family: Family = "network",
    disconnected: bool = False,
    effort: float = 1,
    **options: Unpack[ReadKeywords],
) -> Result:
    """Test whether a network's structure is more than a null model explains.

    The defaults follow the paper below, and cannot show significance. For a test to publish, use `explain`, or see
    :doc:`/docs/how-to/choose-a-null`.

    Parameters
    ----------
    network : network, list or dict
        Anything that `read_network` takes, a list of paths, names and graphs, or a mapping of names to networks.
    null : str, null model or list
        A null model, such as ``Degree()``, or its name; or a list of them for a ladder.
    metrics : list or dict, optional
        Names of :doc:`built-in metrics </docs/reference/metrics>` and functions of a networkx graph; or a mapping of
        names to them. By default T, T~, the diameter, assortativity and modularity, or those that suit what ``keep``
        names.
    n : int
        Null graphs for each network and null.
    seed : int, optional
        Fixes every sample, for any number of workers. If none is given, one is drawn and recorded.
    n_jobs : int
        Workers; -1 for all cores.
    alternative : {"two-sided", "greater", "less"}
        The side on which the observed value is tested.
    correction : {"holm", "max-z", "bh", "none"}
        How p is adjusted for several tests. ``"max-z"`` needs far fewer graphs; ``"bh"`` is Benjamini–Hochberg.
    family : {"network", "study"}
        Correct over the metrics of each network, or of all of them. Each null is its own family.
    disconnected : bool
        Keep all components, and let null graphs be disconnected. By default only the largest is compared, except of a
        two-mode network or a projection.
    effort : float
        Multiplies the budget of each walk whose length a pilot chooses. It costs more only where a walk needs more.
    **options
        How to read the input, as for `read_network`. Here ``pairs`` may also give
        :doc:`tables of values for pairs </docs/reference/extra-data>`, by name: each a path, a DataFrame, a matrix or a
        graph.

    Returns
    -------
    Result
        The tests, their verdicts and the samples.

    Raises
    ------
    InputError
        If a network cannot be read, an option is invalid, or a null or metric does not fit the network.

    Warns
    -----
    NullModelsWarning
        If part of the input was dropped, a target was missed, or a test is in doubt, as when a walk has not mixed.

    References
    ----------
    S. Bansal, S. Khandelwal and L. A. Meyers, Evolving Clustered Random Networks, arXiv:0808.0509 (2008).

    Examples
    --------
    >>> import nullmodels as nm
    >>> result = nm.compare("karate", ["density", "degree"], metrics=["diameter"], n=39, seed=1)
    >>> result.summary[["null", "metric", "observed"]]
          null    metric  observed
    0  density  diameter       5.0
    1   degree  diameter       5.0
    """
    settings = Settings(
        n=n,
        seed=seed,
        n_jobs=n_jobs,
        alternative=alternative,
        correction=correction,
        family=family,
        disconnected=disconnected,
        effort=effort,
    )
    specification = Specification(as_nulls(null), None if metrics is None else as_metrics(metrics), settings)
    return _carry_out(plan_networks(specification, network, read_options(options, compare)))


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

    This is `compare` with the choices made for you: a :doc:`ladder of nulls </docs/reference/explain>` that suits
    the kind of network, walks whose length a pilot chooses, and the correction max-z. The result says what was picked.

    Parameters
    ----------
    network : network, list or dict
        As for `compare`, or the path of a :doc:`study file </docs/how-to/study>`.
    metrics : list or dict, optional
        As for `compare`. By default, those that suit the kind of network. Name ``"assortativity=ATTRIBUTE"`` to test a
        node attribute.
    n : int, optional
        Null graphs for each null. By default 999 for a small network, down to 39 for a large one.
    seed, n_jobs, disconnected
        As for `compare`.
    effort : float, optional
        As for `compare`. On thousands of nodes, the slowest path-based metrics are estimated from a sample of source
        nodes, with a note. It multiplies that sample too.
    within : str, optional
        An attribute, such as the day or the site. :doc:`Groups </docs/how-to/groups>` exchange members, and nodes
        exchange attributes, only where it is the same.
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
    settings: dict[str, Any] = {
        "n": n,
        "seed": seed,
        "n_jobs": n_jobs,
        "disconnected": disconnected,
        "effort": effort,
        "within": within,
        "distance": distance,
    }
    defaults = inspect.signature(explain).parameters  # a study file may set what the call has left at its default
    given = {name: value for name, value in settings.items() if value is not defaults[name].default}
    chosen = None if metrics is None else as_metrics(metrics)
    return _carry_out(plan_to_explain(network, chosen, given, read_options(options, explain)))


def _carry_out(plan: Plan) -> Result:
    """Run the plan, and issue its warnings as Python warnings."""
    for planned in plan.networks.values():
        warn_of_losses(planned.network)
    results = Execution(plan).run()
    for text in notes.all_warnings(results):
        warn(text)
    return Result(results, plan.inputs)
