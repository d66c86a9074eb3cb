"""Tests that could not have rejected, because the graphs of their null are so alike that none stands out.

A diameter of 2 in every null graph is no such test if those graphs differ in other ways: one of diameter 3 is then
merely rare, and would have been significant.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence

import numpy as np

from nullmodels.metrics.subject import Values
from nullmodels.sampling.tasks import Job, Replicate
from nullmodels.study.records import LEVEL, Run, Test

_COMPARED = 99  # null graphs


def find_powerless(job: Job, replicates: Sequence[Replicate], run: Run) -> list[Test]:
    """Graphs are told apart by their curves by degree, which have no noise as Q has; failing those, by their values."""
    degrees, first = job.graph.degrees, replicates[:_COMPARED]
    tested, found = [test for test in run.tests if test.p], list[Test]()
    forms: Counter[Hashable] = Counter(tuple(map(tuple, each.curves.values())) for each in first)
    if telling := any(forms) and (degrees.min() < degrees.max() or degrees.max() <= 2):
        plain = {m.name for m in job.metrics if m.built_in and {"weights", "attributes"}.isdisjoint(m.fit.needs)}
        if min(forms.values()) > max(1, LEVEL * len(first)):
            found = [test for test in tested if (test.family or test.metric) in plain]
    if job.null.rewires and not (telling and job.graph.weights is None) and _are_all_seen(forms):
        columns = [*run.samples.values(), [each.monitors.get("assortativity") for each in first]]
        forms = Counter(row.tobytes() for row in _rounded(column[: len(first)] for column in columns).T)
    if not _are_all_seen(forms):
        tested = [test for test in tested if run.n >= _COMPARED and not test.family and _is_fraction(test)]
    return found + without_tails(run, tested)


def without_tails(run: Run, tests: Iterable[Test]) -> list[Test]:
    """The tests whose least and greatest values are both too common to be significant."""
    found = []
    for test in (each for each in tests if each.p):
        [values] = _rounded([[x for x in (test.observed, *run.samples[test.metric]) if x is not None]])
        if min(np.mean(values == values.min()), np.mean(values == values.max())) > max(LEVEL, 1 / len(values)):
            found.append(test)
    return found


def _is_fraction(test: Test) -> bool:
    """One that varies and has no tail has few possible values, as r has where there are only two degrees."""
    return bool(test.sd and ((test.low or 0) % 1 or (test.high or 0) % 1))


def _are_all_seen(forms: Counter[Hashable]) -> bool:
    """By Good and Turing's estimate of the chance that the next graph is of a new form."""
    return sum(count == 1 for count in forms.values()) <= LEVEL * forms.total()


def _rounded(columns: Iterable[Values]) -> np.ndarray:
    """Copies of a graph add up the same terms in another order."""
    fractions, powers = np.frexp(np.array([*columns], dtype=float))
    return np.ldexp(fractions.round(10), powers)
