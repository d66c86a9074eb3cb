"""The sections of a report on many networks. The PDF has a summary, and the HTML adds a page for each network."""

from __future__ import annotations

from collections.abc import Iterator

from nullmodels.errors import counted
from nullmodels.report.blocks import Block, Bullets, Details, Directory, Entry, Heading, Paragraph
from nullmodels.report.document import figures, overview, tables
from nullmodels.report.document.answer import warnings
from nullmodels.report.document.pooled import Whole
from nullmodels.report.wording import answer, causes, methods, notes
from nullmodels.report.wording.across import one_by_one
from nullmodels.report.wording.numbers import shown_name
from nullmodels.report.wording.summary import sum_up
from nullmodels.study.analysis.ladders import across_networks, ladders
from nullmodels.study.analysis.verdicts import Case
from nullmodels.study.records import Results, Run

_MOST_ROWS_PRINTED = 120
_MOST_PANELS_PRINTED = 60
_ANY, _NONE, _FLAGGED, _SOLE = "some metric significant", "no metric significant", "flagged", "no other graph"


def sections(results: Results, cases: list[Case], papers: list[Block]) -> Iterator[Block]:
    """Yield the body of the report. `papers` holds Tables 1 and 2, and the table of what else was kept."""
    tallies, whole = across_networks(results), Whole.of(results)
    yield from whole.lead()
    yield Heading("One network at a time")
    yield Bullets(one_by_one(tallies))
    yield from figures.shares(tallies)
    yield from (Paragraph(text, "note") for text in notes.caveats(results))
    if left_out := list(_left_out(results)):
        yield Heading("Not tested, or in doubt")
        yield from left_out
    if effects := list(figures.effect_sizes(results, tallies)):
        yield Heading("Effect sizes")
        panels = 0
        for title, figure in effects:
            panels += len(figure.pictures)
            yield figure if panels <= _MOST_PANELS_PRINTED else Details(title, [figure], printed=False)
    yield Heading("Tables")
    short = len(results.runs) <= _MOST_ROWS_PRINTED
    yield Details("Table 1 and Table 2", papers, printed=short)
    if not short:
        yield Paragraph("Tables 1 and 2 are too long for the PDF. They are in report.html, and under tables/.", "small")
    if tallies:
        yield overview.tally_table(tallies)
    if any(len(case.runs) > 1 for case in cases):
        yield overview.verdict_table(cases)
    if any(network.group for network in results.networks):
        groups = overview.group_table(results)
        yield Details("By group", [*whole.by_group(), groups], printed=len(groups.rows) <= _MOST_ROWS_PRINTED)
    yield Heading("Each network")
    yield Paragraph(
        "report.html lists every network, with its tests. For one network's full report, run: nullmodels report DIR "
        "--network NAME",
        "small",
    )
    yield _directory(results, cases)


def not_tested(results: Results) -> Iterator[Block]:
    """Yield warnings about the networks and runs that failed.

    A few failures are listed by name. Many are counted by cause, with the full list in a collapsed section.
    """
    yield from (Paragraph(text, "warning") for text in causes.skipped(results))
    if len(results.failures) > causes.MOST_LISTED:
        listed = Bullets(notes.failures(results))
        yield Details(f"All {counted(len(results.failures), 'failure')}", [listed], printed=False)


def _left_out(results: Results) -> Iterator[Block]:
    lines = causes.untestable(results) + causes.doubts(results)
    if counts := [*causes.skipped(results), *map(str, lines)]:
        yield Bullets(counts)
        named = [f"{line.subject}: {', '.join(line.networks)}." for line in lines]
        yield Details("Which networks", [Bullets([*notes.failures(results), *named])], printed=False)


def _directory(results: Results, cases: list[Case]) -> Directory:
    runs = [run for case in cases for run in case.runs]
    entries = [
        Entry(
            page, {"Group": [case.network.group or overview.NO_GROUP], "Null": [run.null], "Finding": _found(case, run)}
        )
        for page, case in enumerate(cases)
        for run in case.runs
    ]
    filters = {name: sorted({tag for entry in entries for tag in entry.tags[name]}) for name in entries[0].tags}
    first = [tag for tag in (_ANY, _NONE, _FLAGGED, _SOLE) if tag in filters["Finding"]]
    filters["Finding"] = list(dict.fromkeys([*first, *filters["Finding"]]))
    table = overview.z_table(results, runs, "")
    table.caption = ""
    return Directory(
        table, entries, {name: tags for name, tags in filters.items() if len(tags) > 1}, [*map(_page, cases)]
    )


def _found(case: Case, run: Run) -> list[str]:
    """Return the tags under which the directory's "Finding" filter shows a run."""
    if run.sole:
        return [_SOLE]
    tags = [_FLAGGED] if notes.state(run) or case.network.warnings else []
    tags.append(_ANY if any(test.significant for test in run.tests) else _NONE)
    for ladder in ladders(case.results, [run]):
        standing = ladder.findings[0].standing
        if standing in ("above", "below"):
            tags.append(f"{ladder.metric.label}: significantly {standing}")
    return tags


def _page(case: Case) -> Details:
    blocks: list[Block] = [
        Paragraph(answer.size(case.network), "small"),
        Bullets(sum_up(case), lead=True),
        *warnings(case),
    ]
    blocks += tables.test_table(case.results, case.every_run, sparks=True)
    if len(case.runs) > 1:
        blocks.append(Bullets([*map(answer.sentence, case.verdicts)]))
    blocks.append(tables.generator_table(case.every_run))
    remarks = [f"{run.null}: {text}" for run in case.every_run for text in notes.remarks(run)]
    remarks += answer.provisos(case)
    return Details(
        shown_name(case.network), [*blocks, Paragraph(" ".join([*remarks, methods.provenance(case.network)]), "small")]
    )
