"""The tables of a comparison."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any

from nullmodels.kernels.measures.triangles import SYMBOLS
from nullmodels.metrics.base import Values
from nullmodels.nulls.contract import TOTALS
from nullmodels.report.blocks import Cell, Spark, Table, cells
from nullmodels.report.figures.maps import count_cell
from nullmodels.report.wording import notes, numbers
from nullmodels.report.wording.numbers import shown_name
from nullmodels.study.analysis.findings import Finding, findings_of, prominence
from nullmodels.study.analysis.ladders import ladders
from nullmodels.study.description import KIND_HEADS
from nullmodels.study.records import NetworkRecord, Results, Run, Test

HEADS = {
    "nodes": "N",
    "edges": "M",
    "components": "Parts",
    "mean_degree": "⟨d⟩",
    "mean_squared_degree": "⟨d²⟩",
    **SYMBOLS,
}
"""The column heading for each entry of a network's description."""
# These are the columns that a table shows, each with its number of decimal places.
_SIZE = {"nodes": 0, "mean_degree": 1, "mean_squared_degree": 0}
_DESCRIPTION = {
    "nodes": 0,
    "edges": 0,
    "components": 0,
    "mean_degree": 3,
    "mean_squared_degree": 2,
    **dict.fromkeys(("clustering", "transitivity", "sv_clustering", "sv_transitivity"), 4),
    "triangles": 0,
}
_SPARK_BINS = 16
# If a metric has more than _MOST_VALUES values, a table shows only the _STANDOUTS that stand out most.
_MOST_VALUES, _STANDOUTS = 20, 10
_MOST_AGREEMENTS = 20
_MOST_ACROSS = 6  # With more metrics than this, Table 2 of a single network has a row for each metric.


def _described(description: Mapping[str, Any], columns: Mapping[str, int]) -> list[Cell]:
    return [Cell(numbers.fixed(description.get(key), places), description.get(key)) for key, places in columns.items()]


def size_cells(network: NetworkRecord) -> list[Cell]:
    return _described(network.description, _SIZE)


def table_1(descriptions: Sequence[tuple[str, Mapping[str, Any]]], caption: str) -> Table:
    return Table(
        "table1",
        caption,
        ["Network", *(HEADS[key] for key in _DESCRIPTION)],
        [[Cell(name), *_described(description, _DESCRIPTION)] for name, description in descriptions],
        "N nodes, M edges, connected parts, mean and mean squared degree; clustering C (over nodes of degree 2 or "
        "more), transitivity T, their Soffer–Vázquez forms C̃ and T̃, and δ triangles.",
        sortable=len(descriptions) > 3,
    )


def kinds_table(descriptions: Sequence[tuple[str, Mapping[str, Any]]], caption: str) -> list[Table]:
    """Return a table of facts on the weights, directions, sides and attributes, or no table if none were kept."""

    def fact(value: float | None) -> Cell:
        return Cell("" if value is None else f"{value:,.0f}" if 1000 <= value < 1e12 else f"{value:.4g}", value)

    keys = [key for key in KIND_HEADS if any(key in description for _, description in descriptions)]
    rows = [[Cell(name), *(fact(description.get(key)) for key in keys)] for name, description in descriptions]
    note = "What else was kept. The first table is of the wiring alone, without weights or directions."
    columns = ["Network", *(KIND_HEADS[key] for key in keys)]
    return [Table("kinds", caption, columns, rows, note, sortable=len(rows) > 3)] if keys else []


def table_2(results: Results, runs: list[Run], name: str = "table2") -> Table:
    """Return a table laid out like Table 2 of Bansal et al., with a row for each run.

    If there are several nulls, a column names the null of each row.
    """
    networks = {network.name: network for network in results.networks}
    metrics = [each.metric for each in ladders(results, runs)]
    several = len({run.null for run in runs}) > 1
    # For one network under several nulls, the size is left out, because Table 1 gives it.
    ladder = several and len({run.network for run in runs}) == 1
    rows = []
    for run in runs:
        network, findings = networks[run.network], findings_of(results, run)
        named = ["" if ladder else shown_name(network), run.null if several else ""]
        size = [Cell("")] * len(_SIZE) if ladder else size_cells(network)
        means = [_mean_cell(findings[metric.name]) if metric.name in findings else Cell("") for metric in metrics]
        estimated = [
            f"{m.symbol} estimated" for m in metrics if m.name in findings and findings[m.name].test.sample.sources
        ]
        rows.append(cells([*named, *size, *means, ", ".join([*notes.state(run), *estimated])]))
    columns = ["Network", "Null", *(HEADS[key] for key in _SIZE), *(metric.symbol for metric in metrics), "Flag"]
    subject = f"{runs[0].network} under each null" if ladder else "Each null" if several else f"Null {runs[0].null}"
    graphs = numbers.graphs(runs) or "its graphs"
    footnotes = {
        "Deviation = null mean − observed.": True,
        "It is n/a where the null graphs cannot be trusted to show it.": not all(run.trusted for run in runs),
        "A metric with many values shows how many are significant.": any(t.family for run in runs for t in run.tests),
        "Estimated: from a sample of source nodes, which makes a diameter a lower bound.": any(
            test.sample.sources for run in runs for test in run.tests
        ),
        "Bold: significant at 5%.": any(cell.strong for row in rows for cell in row),
    }
    table = Table(
        name,
        f"Table 2. {subject}: the mean of {graphs} [deviation].",
        columns,
        rows,
        " ".join(note for note, applies in footnotes.items() if applies),
        keys=2,
        sortable=len({run.network for run in runs}) > 3,
    ).without_empty_columns()
    return _transposed(table) if ladder and len(metrics) > _MOST_ACROSS else table


def _transposed(table: Table) -> Table:
    heads, *rows = (list(row) for row in zip(cells(table.columns), *table.rows, strict=True))
    return Table(table.name, table.caption, ["Metric", *(cell.text for cell in heads[1:])], rows, table.note)


def _mean_cell(finding: Finding) -> Cell:
    test = finding.test
    if finding.many:
        return count_cell(finding)
    if finding.trusted or test.mean is None or test.fixed:
        return Cell(numbers.mean_and_deviation(test), test.deviation, test.significant)
    return Cell(
        f"{numbers.fixed(test.mean, numbers.places_of(test))} [{numbers.UNDEFINED}]", strong=bool(finding.significant)
    )


def test_table(results: Results, runs: list[Run], *, sparks: bool = False) -> list[Table]:
    """Return a table of every test of one network, or no table if there are no tests.

    For a metric with very many values, only those that stand out most are shown.
    """
    rows, footnotes = [], list[str]()
    for ladder in ladders(results, [run for run in runs if not run.sole]):
        symbol = ladder.metric.symbol
        for finding in ladder.findings:
            shown = finding.tests
            if len(shown) > _MOST_VALUES:
                shown = sorted(shown, key=prominence)[:_STANDOUTS]
                footnotes.append(f"{symbol}: the {_STANDOUTS} values that stand out most; summary.csv has all.")
            for test in shown:
                label = Cell(f"{symbol} [{numbers.clipped(test.key, 24)}]" if finding.many else symbol)
                label.strong = test.significant
                spark = _spark(test, test.sample.values) if sparks else None
                null = Cell(finding.run.null if len(runs) > 1 else "")
                rows.append([label, null, *_test_cells(test, finding.trusted), Cell("", spark=spark)])
                if not test.fixed and not finding.many and (note := notes.on_test(finding.metric, finding.run, test)):
                    footnotes.append(f"{symbol}{f' under {null.text}' if null.text else ''}: {note}.")
    footnotes += [f"{run.null}: {state}." for run in runs if (state := ", ".join(notes.state(run)))]
    columns = ["Metric", "Null", "Observed", "Null mean", "95% range", "Deviation ± SE", "z", "p", "Adj. p", "Shape"]
    caption = f"Every test of {runs[0].network}" + (f" under {runs[0].null}." if len(runs) == 1 else ".")
    bold = ["Bold: significant at 5%."] if any(row[0].strong for row in rows) else []
    if not rows:
        return []
    table = Table("", caption, columns, rows, " ".join([*bold, *dict.fromkeys(footnotes)]), keys=2)
    return [table.without_empty_columns()]


def _test_cells(test: Test, trusted: bool) -> list[Cell]:
    places = numbers.places_of(test)
    deviation = numbers.UNDEFINED
    if test.deviation is not None and trusted:
        deviation = f"{numbers.fixed(test.deviation, places + 1)} ± {numbers.fixed(test.se, places + 1)}"
    tested = [numbers.fixed(test.z if trusted else None, 1), *map(numbers.probability, (test.p, test.p_adjusted))]
    ends = [numbers.fixed(end, places) for end in (test.low, test.high)]
    return cells(
        [
            numbers.observed(test),
            numbers.fixed(test.mean, places),
            numbers.UNDEFINED if test.low is None and test.high is None else " to ".join(ends),
            deviation,
            *(["fixed", "", ""] if test.fixed else tested),
        ]
    )


def _spark(test: Test, samples: Values) -> Spark | None:
    """Return a small histogram of the null values. An infinite value is placed at the end of the range."""
    values = [value for value in samples if value is not None]
    finite = [value for value in [*values, test.observed] if value is not None and math.isfinite(value)]
    if not values or not finite:
        return None
    margin = (max(finite) - min(finite)) / _SPARK_BINS + 1e-9 * max(1.0, abs(finite[0]))
    low, high = min(finite) - margin, max(finite) + margin
    if not math.isfinite(high - low):
        return None

    def place(value: float) -> float:
        return min(0.999, max(0.0, (value - low) / (high - low)))

    counts = [0] * _SPARK_BINS
    for value in values:
        counts[int(place(value) * _SPARK_BINS)] += 1
    most = max(counts)
    return Spark(
        [round(c / most, 2) for c in counts], None if test.observed is None else round(place(test.observed), 3)
    )


def generator_table(runs: list[Run]) -> Table:
    """Return a table of how the null graphs of each run were made, and how they turned out."""
    rows = []
    for run in runs:
        diagnostics = run.diagnostics
        mixing = None if run.sole else diagnostics.mixing
        aims = [(t, 0 if t.exact else 1 if t.is_count else 4) for t in diagnostics.targets]
        row = [
            run.null,
            f"{run.n:,}",
            "; ".join(f"{t.symbol} = {numbers.fixed(t.value, places)}" for t, places in aims),
            "; ".join(numbers.span(t.reached, f".{places}f") for t, places in aims if t.reached),
            f"{diagnostics.walk_length:,g}" if diagnostics.walk_length and not run.sole else "",
            numbers.percent(mixing.acceptance) if mixing else "",
            "" if run.sole else numbers.percent(diagnostics.edges_kept),
            ", ".join(notes.state(run)) or ("mixed" if mixing else "target met" if diagnostics.targets else ""),
        ]
        rows.append(cells(row))
    columns = ["Null", "Graphs", "Target", "Reached", "Swaps per edge", "Accepted", "Edges kept", "State"]
    note = "Edges kept: the share of the observed edges that a null graph has, on average."
    if any(run.model.contract.keeps(TOTALS) and "ties" in run.model.contract.changes for run in runs):
        note += " Where events are moved, an edge that lost some counts in part."
    caption = f"How the null graphs of {runs[0].network} were made."
    return Table("", caption, columns, rows, "" if all(run.sole for run in runs) else note).without_empty_columns()


def agreement_table(results: Results, run: Run) -> list[Table]:
    mixing = run.diagnostics.mixing
    if not mixing or not mixing.agreements:
        return []
    rows = []
    for each in sorted(mixing.agreements, key=lambda each: each.agrees)[:_MOST_AGREEMENTS]:
        places = numbers.places_for([each.replicates, each.independent]) + 1
        means = (numbers.fixed(mean, places) for mean in (each.replicates, each.independent))
        verdict = Cell("agree" if each.agrees else "disagree", strong=not each.agrees)
        rows.append(cells([notes.symbol(results, each.name), *means, verdict]))
    caption = (
        f"Under {run.null}: means of the null graphs, and of the ends of walks from {mixing.starts} independent starts."
    )
    left_out = len(mixing.agreements) - len(rows)
    note = f"results.json has {left_out:,} more." if left_out else ""
    return [Table("", caption, ["Metric", "Null graphs", "Independent starts", "Verdict"], rows, note)]
