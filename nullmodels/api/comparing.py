"""Comparing networks with their null models."""

from __future__ import annotations

from typing import Unpack

from nullmodels.api.inputs import as_nulls, load_all, read_options, warn, warn_of_losses
from nullmodels.api.result import Result
from nullmodels.api.types import Alternative, Correction, Family, Metrics, Networks, Nulls, ReadKeywords
from nullmodels.metrics import as_metrics
from nullmodels.report.wording import notes
from nullmodels.study.planning.plan import Plan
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
    :doc:`/docs/choosing`.

    Parameters
    ----------
    network : network, list or dict
        Anything that `read_network` takes, a list of paths, names and graphs, or a mapping of names to networks.
    null : str, null model or list
        A null model, such as ``Degree()``, or its name; or a list of them for a ladder.
    metrics : list or dict, optional
        Names of :doc:`built-in metrics </docs/metrics>` and functions of a networkx graph; or a mapping of names to
        them. By default T, T~, the diameter, assortativity and modularity, or those that suit what ``keep`` names.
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
        :doc:`tables of values for pairs </docs/pairs>`, by name: each a path, a DataFrame, a matrix or a graph.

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
    chosen = None if metrics is None else as_metrics(metrics)
    plan = Plan(as_nulls(null), chosen, n, seed, alternative, correction, family, disconnected, n_jobs, effort)
    for loaded in load_all(network, read_options(options, compare), for_groups=plan.for_groups):
        warn_of_losses(plan.add(loaded))
    return carry_out(plan)


def carry_out(plan: Plan) -> Result:
    results = Execution(plan).run()
    for text in notes.all_warnings(results):
        warn(text)
    return Result(results, plan.inputs)
