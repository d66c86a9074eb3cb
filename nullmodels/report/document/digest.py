"""The part of a report that needs no plots, which is shown in a terminal or a notebook."""

from __future__ import annotations

from collections.abc import Iterator

from nullmodels.errors import counted
from nullmodels.report.blocks import Block, Bullets, Heading, Paragraph
from nullmodels.report.document import overview, tables
from nullmodels.report.document.answer import answer_tables, warnings
from nullmodels.report.document.pooled import Whole
from nullmodels.report.wording import answer, causes, notes
from nullmodels.report.wording.across import one_by_one
from nullmodels.report.wording.numbers import shown_name
from nullmodels.report.wording.summary import large_cut, sum_up
from nullmodels.study.analysis.findings import flags
from nullmodels.study.analysis.ladders import across_networks, by_null
from nullmodels.study.analysis.verdicts import Case, cases_of
from nullmodels.study.records import Results

_MOST_RUNS_IN_FULL = 18


def is_large(results: Results) -> bool:
    """Return whether there are too many runs to give each its own sentences and figures in the body of the report."""
    return sum(not run.aside for run in results.runs) > _MOST_RUNS_IN_FULL and len(results.networks) > 1


def digest(results: Results, *, full: bool = False) -> list[Block]:
    """Return a summary of the results for a screen.

    If `full` is true, as it is for a pipe, a comparison has a Table 2 for each null, however long that is.
    """
    cases = cases_of(results)
    large, blocks = is_large(results), list[Block]()
    if full and (large or not results.explained):
        blocks += [tables.table_2(results, runs) for runs in by_null(results, aside=False).values()]
    elif cases and not large and not results.explained:
        blocks.append(tables.table_2(results, [run for case in cases for run in case.runs]))
    if any(network.group for network in results.networks) and (full or not (large or results.explained)):
        blocks.append(overview.group_table(results))
    if large:
        blocks += _study(results, cases)
    else:
        for case in cases:
            blocks += _explanation(case) if results.explained else _comparison(case, full=full)
        if cases and not results.explained:
            blocks.append(Paragraph(f"{answer.adjusted(cases[0])}.", "small"))
        if whole := list(Whole.of(results).lead()):
            blocks += [Heading(f"Across {counted(len(cases), 'network')}", 2), *whole]
    blocks += [Paragraph(text, "warning") for text in causes.skipped(results)]
    return blocks + [Paragraph(text, "note") for text in notes.caveats(results)]


def _explanation(case: Case) -> Iterator[Block]:
    yield Heading(f"{shown_name(case.network)}: {answer.size(case.network)}", 2)
    if case.network.picked:
        yield Paragraph(case.network.picked)
    if not all(run.sole for run in case.runs):
        yield from answer_tables(case)
        yield Bullets(answer.asides(case))
        yield Paragraph(answer.key(case), "small")
    yield from warnings(case)
    yield Bullets(sum_up(case), lead=True)


def _comparison(case: Case, *, full: bool) -> Iterator[Block]:
    if cut := large_cut(case.network):
        yield Paragraph(f"{shown_name(case.network)}: {cut}", "warning")
    if len(case.runs) > 1:
        yield Heading(f"{shown_name(case.network)}: which constraint accounts for what", 2)
        yield from warnings(case)
        yield Bullets([*map(answer.sentence, case.verdicts)] + ([] if full else answer.asides(case)))
        if not full:
            return
    for run in case.runs:
        keeps = f"same {run.model.keeps}" if run.model.contract.constraints else run.model.keeps
        yield Heading(f"{shown_name(case.network)} under {run.null} ({keeps})", 2)
        if len(case.runs) == 1:
            yield from warnings(case)
        alone = [] if run.sole else Case(case.results, case.network, [run]).verdicts
        said = [
            *notes.remarks(run),
            *dict.fromkeys(case.network.scopes.values()),
            *filter(None, [run.model.description.assumes]),
        ]
        yield Bullets([*map(answer.sentence, alone), *said])


def _study(results: Results, cases: list[Case]) -> Iterator[Block]:
    found = across_networks(results)
    yield Heading(f"Across {counted(len(cases), 'network')}", 2)
    yield from Whole.of(results).lead()
    yield Bullets(one_by_one(found), lead=True)
    if found:
        yield overview.tally_table(found)
    if results.explained:
        yield overview.verdict_table(cases)
    yield from (Paragraph(str(line), "warning") for line in causes.untestable(results) + causes.doubts(results))


def alerts(results: Results) -> list[str]:
    """Return the flags and warnings in brief, for a user who has redirected the digest to a file."""
    if is_large(results):
        return list(map(str, causes.doubts(results)))
    found = [f"{network.name}: {each}" for network in results.networks for each in network.warnings]
    for run in results.runs:
        raised = [f"{', '.join(flags(run))}."] if flags(run) else []
        found += [f"{run.network} under {run.null}: {text}" for text in [*raised, *run.warnings]]
    return found
