"""The tables of a result that other programs read, such as `summary.csv`, `verdicts.csv` and `samples.csv`."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import msgspec
import numpy as np

from nullmodels.files import csv_text
from nullmodels.graph import Array
from nullmodels.report.wording import across, answer, notes, verdicts
from nullmodels.study.analysis.contrasts import contrast
from nullmodels.study.analysis.pooling import pool
from nullmodels.study.analysis.verdicts import cases_of
from nullmodels.study.records import Results, Run

_STATISTICS = ("observed", "mean", "sd", "deviation", "z", "p", "p_adjusted", "n", "se", "low", "high")
SUMMARY_FLOATS = [*(name for name in _STATISTICS if name != "n"), "ratio"]


def summary_rows(results: Results) -> list[list[Any]]:
    """Return a header row, followed by a row for each test."""
    rows: list[list[Any]] = [["network", "null", "metric", *_STATISTICS, "note", "ratio"]]
    metrics = {metric.name: metric for metric in results.metrics}
    for run in results.runs:
        state = notes.state(run)
        for test in run.tests:
            note = "; ".join(filter(None, [*state, notes.on_test(metrics[test.sample.metric_name], run, test)]))
            statistics = [getattr(test, name) for name in _STATISTICS]
            rows.append([run.network, run.null, test.metric, *statistics, note, test.ratio])
    return rows


def verdict_rows(results: Results) -> list[list[Any]]:
    """Return a header row, followed by a row for each verdict."""
    rows: list[list[Any]] = [["network", "metric", "verdict", "side", "null", "provisional", "caveat", "text"]]
    for case in cases_of(results):
        for each in case.verdicts:
            typed = [each.ladder.metric.name, each.kind, each.side, each.finding.run.null, each.provisional]
            rows.append([case.network.name, *typed, answer.caveat(case, each), str(verdicts.worded(each))])
    return rows


def pooled_rows(results: Results) -> list[list[Any]]:
    """Return a header row, followed by a row for each test of a mean effect across networks."""
    rows: list[list[Any]] = [["null", "metric", "group", "networks", "mean_z", "p", "p_adjusted"]]
    return rows + [[row.series.null, row.series.name, *row[1:]] for row in pool(results)]


def contrast_rows(results: Results) -> list[list[Any]]:
    """Return a header row, followed by a row for each test of a difference between groups of networks."""
    rows: list[list[Any]] = [["null", "metric", "groups", "networks", "scale", "highest", "lowest", "difference"]]
    rows[0] += ["p", "p_adjusted", "caveat"]
    for row in contrast(results):
        (highest, most), *_, (lowest, least) = row.means.items()
        named = [row.series.null, row.series.name, len(row.means), row.networks, row.scale, highest, lowest]
        rows.append([*named, most - least, row.p, row.p_adjusted, across.unequal_sizes(row)])
    return rows


def sample_columns(results: Results) -> list[str]:
    """Return the name of every quantity that some run measured, in the order of the metrics."""
    order = {metric.name: place for place, metric in enumerate(results.metrics)}
    places = {test.metric: order.get(test.sample.metric_name, 0) for run in results.runs for test in run.tests}
    return sorted(places, key=places.__getitem__)


def sample_keys(results: Results) -> list[list[Any]]:
    """Return a header row, followed by the network, null and replicate number of each null graph."""
    keys = [[run.network, run.null, number] for run in results.runs for number in range(run.n)]
    return [["network", "null", "replicate"], *keys]


def sample_values(results: Results) -> Array:
    """Return an array with a row for each null graph and a column for each of `sample_columns`.

    Missing values are NaN.
    """
    columns = {name: place for place, name in enumerate(sample_columns(results))}
    values, start = np.full((len(columns), sum(run.n for run in results.runs)), np.nan), 0
    for run in results.runs:
        for sample in run.samples.metrics:
            values[columns[sample.metric], start : start + run.n] = np.array(sample.values, dtype=float)
        start += run.n
    return values.T


def samples_csv(results: Results) -> bytes:
    columns = sample_columns(results)
    lines = [csv_text([["network", "null", "replicate", *columns]]).encode("utf-8", "backslashreplace")]
    for run in results.runs:
        names = csv_text([[run.network, run.null]]).rstrip("\n").encode("utf-8", "backslashreplace")
        lines += [b"%s,%d,%s\n" % (names, number, line) for number, line in enumerate(_lines(run, columns))]
    return b"".join(lines)


def _lines(run: Run, columns: list[str]) -> Iterator[bytes]:
    """Yield the values of each null graph of a run as a line of CSV.

    Without its brackets, a JSON list of numbers is a line of CSV, and it is written ten times as fast. JSON has no
    infinity, though, so a row that contains one is formatted in Python.
    """
    values, lacking = {sample.metric: sample.values for sample in run.samples.metrics}, [None] * run.n
    for row in zip(*(values.get(name, lacking) for name in columns), strict=True):
        line = msgspec.json.encode(row)[1:-1]
        if b"null" in line and line.count(b"null") > row.count(None):
            line = ",".join("" if value is None else repr(value) for value in row).encode()
        yield line.replace(b"null", b"")
