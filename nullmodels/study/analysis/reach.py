"""Tests that could not have rejected, because the graphs of their null are so alike that none stands out.

A diameter of 2 in every null graph is no such test if those graphs differ in other ways: one of diameter 3 is then
merely rare, and would have been significant. That cannot be said of a user's function, nor of T among trees.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np

from nullmodels.metrics.subject import Values
from nullmodels.nulls.contract import DEGREES
from nullmodels.sampling.tasks import Job, Replicate
from nullmodels.study.records import LEVEL, Run, Test

_COMPARED = 99  # null graphs


def find_powerless(job: Job, replicates: Sequence[Replicate], run: Run) -> list[Test]:
    graph, tested = job.graph, [test for test in run.tests if test.p]
    users = {metric.name for metric in job.metrics if not metric.built_in}
    if job.connected and not graph.kinds and graph.degrees.max() <= 2 and run.contract.keeps(DEGREES):
        copied = [test for test in tested if not _is_of(users, test)]  # of a ring or a path, though Q has noise
        return copied + without_tails(run, tested)
    if job.null.rewires and _are_many(replicates[:_COMPARED], run):
        tree = job.connected and graph.n_ties < graph.n_nodes
        tested = [test for test in tested if (_is_fraction(test) if test.sd else tree or _is_of(users, test))]
    return without_tails(run, tested)


def _is_of(metrics: set[str], test: Test) -> bool:
    return (test.family or test.metric) in metrics


def without_tails(run: Run, tests: Iterable[Test]) -> list[Test]:
    """The tests whose least and greatest values are both too common to be significant."""
    found = []
    for test in (each for each in tests if each.p):
        [values] = _rounded([[x for x in (test.observed, *run.samples[test.metric]) if x is not None]])
        if min(np.mean(values == values.min()), np.mean(values == values.max())) > max(LEVEL, 1 / len(values)):
            found.append(test)
    return found


def _is_fraction(test: Test) -> bool:
    """One that has no tail in many graphs has few possible values, as r has where there are only two degrees."""
    return test.n >= _COMPARED and not test.family and bool((test.low or 0) % 1 or (test.high or 0) % 1)


def _are_many(graphs: Sequence[Replicate], run: Run) -> bool:
    """Whether new forms, as curves and values tell them apart, would still turn up: Good and Turing's estimate."""
    columns = [*run.samples.values(), [each.monitors.get("assortativity") for each in graphs]]
    rows = _rounded(column[: len(graphs)] for column in columns).T
    forms = Counter((row.tobytes(), *map(tuple, each.curves.values())) for row, each in zip(rows, graphs, strict=True))
    return sum(count == 1 for count in forms.values()) > LEVEL * len(graphs)


def _rounded(columns: Iterable[Values]) -> np.ndarray:
    """Copies of a graph add up the same terms in another order."""
    fractions, powers = np.frexp(np.array([*columns], dtype=float))
    return np.ldexp(fractions.round(10), powers)
