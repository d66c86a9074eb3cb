"""Finding the tests that could not have rejected, because the graphs of their null are so alike that none stands out.

A diameter of 2 in every null graph does not make a test powerless if those graphs differ in other ways. A graph of
diameter 3 is then merely rare, and would have been significant. The same cannot be assumed of a user's function, nor of
T among trees.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np

from nullmodels.metrics.base import Values
from nullmodels.nulls.contract import DEGREES
from nullmodels.sampling.tasks import Job, Replicate
from nullmodels.study.analysis.significance import central_range, has_spread
from nullmodels.study.records import LEVEL, Sample

# This many null graphs are looked at to see how varied they are.
_COMPARED = 99


def find_powerless(job: Job, replicates: Sequence[Replicate], samples: Sequence[Sample]) -> list[Sample]:
    """Return the samples whose tests could not have rejected the null."""
    graph, tested = job.graph, [sample for sample in samples if sample.is_testable]
    users = {metric.name for metric in job.metrics if not metric.built_in}
    is_ring_or_path = job.connected and not graph.kinds and graph.degrees.max() <= 2
    if is_ring_or_path and job.null.contract(job.source.kinds).keeps(DEGREES):
        # Every null graph is a copy of it. A built-in metric can differ only by noise, as Q does.
        return [sample for sample in tested if sample.metric_name not in users] + without_tails(tested)
    if job.null.rewires and _are_varied(replicates[:_COMPARED], samples):
        is_tree = job.connected and graph.n_ties < graph.n_nodes
        tested = [sample for sample in tested if _may_have_no_tail(sample, is_tree or sample.metric_name in users)]
    return without_tails(tested)


def without_tails(samples: Iterable[Sample]) -> list[Sample]:
    """Return the testable samples whose least and greatest values are both too common to be significant."""
    found = []
    for sample in (each for each in samples if each.is_testable):
        [values] = _rounded([[x for x in (sample.observed, *sample.values) if x is not None]])
        if min(np.mean(values == values.min()), np.mean(values == values.max())) > max(LEVEL, 1 / len(values)):
            found.append(sample)
    return found


def _may_have_no_tail(sample: Sample, may_be_constant: bool) -> bool:
    """Return whether the lack of a tail, among varied graphs, would mean that the quantity has no rare values.

    That is so for a constant if it `may_be_constant` over the whole null. It is also so for a fraction that was
    measured on many graphs: it then has few possible values, as r has where there are only two degrees.
    """
    if sample.family and not may_be_constant:
        return False
    null = sample.defined()
    if not has_spread(null):
        return may_be_constant
    return len(null) >= _COMPARED and not sample.family and any(end % 1 for end in central_range(null))


def _are_varied(graphs: Sequence[Replicate], samples: Sequence[Sample]) -> bool:
    """Return whether graphs with new values or curves would still turn up, by Good and Turing's estimate."""
    columns = [*(sample.values for sample in samples), [each.monitors.get("assortativity") for each in graphs]]
    rows = _rounded(column[: len(graphs)] for column in columns).T
    forms = Counter((row.tobytes(), *map(tuple, each.curves.values())) for row, each in zip(rows, graphs, strict=True))
    return sum(count == 1 for count in forms.values()) > LEVEL * len(graphs)


def _rounded(columns: Iterable[Values]) -> np.ndarray:
    """Return the values rounded, since copies of a graph add up the same terms in another order."""
    fractions, powers = np.frexp(np.array([*columns], dtype=float))
    return np.ldexp(fractions.round(10), powers)
