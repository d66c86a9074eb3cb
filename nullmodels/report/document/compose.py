"""This module puts together the report of a comparison, section by section."""

from __future__ import annotations

import itertools
from collections.abc import Iterator

from nullmodels.citations import Citation
from nullmodels.errors import counted, joined
from nullmodels.files import safe_name
from nullmodels.report.blocks import Answer, Block, Bullets, Details, Document, Figure, Heading, Paragraph, Table
from nullmodels.report.document import figures, overview, studies, tables
from nullmodels.report.document.answer import warnings
from nullmodels.report.document.digest import is_large
from nullmodels.report.document.pooled import Whole, is_pooled
from nullmodels.report.wording import answer, causes, methods, notes, numbers, references
from nullmodels.report.wording.numbers import shown_name
from nullmodels.report.wording.summary import sum_up
from nullmodels.study.analysis.findings import flags
from nullmodels.study.analysis.ladders import by_null
from nullmodels.study.analysis.verdicts import Case, cases_of
from nullmodels.study.records import Results


def compose(results: Results) -> Document:
    cases = cases_of(results)
    described = [(shown_name(case.network), case.network.description) for case in cases]
    runs = [run for case in cases for run in case.every_run]
    papers: list[Block] = []
    if cases:
        papers.append(
            tables.table_1(described, f"Table 1. The {'networks' if len(cases) > 1 else 'network'} as tested.")
        )
        papers += [tables.table_2(results, runs), *tables.kinds_table(described, "Beyond the wiring.")]
    if is_large(results):
        body = studies.sections(results, cases, papers)
    else:
        body = _one(cases[0], papers) if len(cases) == 1 else _several(results, cases, papers)
    works = references.cited(results)
    blocks = [*body, *_methods(results, cases), *citing(works)]
    _number(blocks, itertools.count(3), itertools.count(1))
    return Document(*_titles(results, cases), blocks, list(_extras(results, cases)))


def _titles(results: Results, cases: list[Case]) -> tuple[str, str]:
    subject = joined([case.network.name for case in cases]) if 0 < len(cases) <= 3 else counted(len(cases), "network")
    nulls = list(by_null(results, aside=False))
    parts = [answer.size(cases[0].network)] if len(cases) == 1 else []
    if nulls:
        parts.append(f"{'Nulls' if len(nulls) > 1 else 'Null'}: {joined(nulls)}")
    if graphs := numbers.graphs(results.runs):
        parts.append(f"{graphs} each")
    return results.title or f"Null-model tests of {subject}", " · ".join([*parts, f"seed {results.settings.seed}"])


def _one(case: Case, papers: list[Block]) -> Iterator[Block]:
    yield Bullets(sum_up(case), lead=True)
    yield from _answer(case)
    yield from _closing(case.results)
    yield Heading("The network and its null graphs")
    yield from papers
    yield from figures.sketch(case)
    yield Heading("Details")
    yield from _details(case)
    yield Heading("Results")
    yield Paragraph(answer.paragraph(case), "paste")


def _several(results: Results, cases: list[Case], papers: list[Block]) -> Iterator[Block]:
    whole = Whole.of(results)
    yield from whole.lead()
    yield Heading("Findings")
    yield Bullets([f"{shown_name(case.network)}: {' '.join(sum_up(case))}" for case in cases])
    yield from (Paragraph(str(line), "warning") for line in causes.doubts(results))
    yield from _closing(results)
    yield from papers
    if cases:
        yield overview.z_table(results, [run for case in cases for run in case.runs], "")
    if any(network.group for network in results.networks):
        yield from whole.by_group()
        yield overview.group_table(results)
    for case in cases:
        yield Heading(shown_name(case.network))
        yield from _answer(case)
        yield from figures.sketch(case)
        yield from _details(case)
    yield Heading("Results")
    yield from (Paragraph(answer.paragraph(case), "paste") for case in cases)


def _answer(case: Case) -> Iterator[Block]:
    """Yield the figure that gives the answer for one network, with its warnings.

    Warnings that put every verdict in doubt come before the figure. Those that concern one null come right after it.
    """
    texts = warnings(case)
    first = len(texts) if any(run.outdated for run in case.runs) else len(case.network.warnings)
    yield from texts[:first]
    if case.verdicts and not all(run.sole for run in case.runs):
        yield figures.the_answer(case)
    yield from texts[first:]
    if said := " ".join(filter(None, [case.network.picked, *answer.provisos(case)])):
        yield Paragraph(said, "small")


def _closing(results: Results) -> Iterator[Block]:
    yield from (Paragraph(text, "note") for text in notes.caveats(results))
    yield from studies.not_tested(results)


def _details(case: Case) -> Iterator[Block]:
    results, runs = case.results, case.every_run
    yield from tables.test_table(results, runs)
    if curves := [figure for run in runs for figure in figures.curves(run)]:
        yield Details("Curves by degree", list(curves))
    checks: list[Block] = [tables.generator_table(runs)]
    if remarks := [f"{run.null}: {text}" for run in runs for text in notes.remarks(run)]:
        checks.append(Bullets(remarks))
    for run in runs:
        checks += [*figures.checks(run), *tables.agreement_table(results, run)]
    failed = list[str](dict.fromkeys(flag for run in runs for flag in flags(run)))
    if any(run.warnings for run in runs):
        failed.append("a warning")
    yield Details(f"Diagnostics: {joined(failed) or 'all passed'}", checks, open=bool(failed))


def _methods(results: Results, cases: list[Case]) -> Iterator[Block]:
    yield Heading("Methods")
    yield Paragraph("\n\n".join(methods.paragraphs(results, pooled=is_pooled(results))), "paste")
    if not is_large(results):
        yield Heading("Input", 2)
        yield from (Paragraph(methods.provenance(case.network), "small") for case in cases)


def citing(works: list[Citation]) -> Iterator[Block]:
    yield Heading("References", 2)
    yield from (Paragraph(references.as_text(work), "small") for work in works)
    yield Details("BibTeX", [Paragraph(references.bibtex(works), "code")])


def _extras(results: Results, cases: list[Case]) -> Iterator[Block]:
    """Yield the separate tables for each null and plots for each metric, which are exported for use in a paper."""
    nulls, large = by_null(results), is_large(results)
    for null, runs in nulls.items():
        suffix = f"_{safe_name(null)}" if len(nulls) > 1 else ""
        if suffix:
            yield tables.table_2(results, runs, f"table2{suffix}")
        if large:
            yield overview.z_table(results, runs, f"overview{suffix}")
    if len(cases) == 1:
        yield figures.z_maps(results, results.runs)
    else:
        yield from (figures.z_maps(results, runs) for runs in nulls.values())
    if not large:
        yield from map(figures.loose, cases)


def _number(blocks: list[Block], for_tables: Iterator[int], for_figures: Iterator[int]) -> None:
    """Number the captions of tables and figures in the order in which they appear.

    Tables 1 and 2 keep the numbers that they have in the paper by Bansal et al.
    """
    for block in blocks:
        if isinstance(block, Details):
            _number(block.blocks, for_tables, for_figures)
        elif isinstance(block, Table) and block.caption and block.name not in ("table1", "table2"):
            block.caption = f"Table {next(for_tables)}. {block.caption}"
        elif isinstance(block, Figure | Answer):
            block.caption = f"Figure {next(for_figures)}. {block.caption}"
