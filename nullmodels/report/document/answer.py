"""The answer for one network as a table, with a row for each verdict."""

from __future__ import annotations

from collections.abc import Iterator

from nullmodels.errors import grouped
from nullmodels.report.blocks import Block, Paragraph, Table, cells
from nullmodels.report.figures.maps import count_cell
from nullmodels.report.wording import answer, notes, numbers, verdicts
from nullmodels.study.analysis.findings import Finding
from nullmodels.study.analysis.verdicts import Case
from nullmodels.study.records import Run


def warnings(case: Case) -> list[Block]:
    texts: list[str] = [*case.network.warnings]
    for run in case.runs:
        under = f"Under {run.null}. " if len(case.runs) > 1 else ""
        texts += [under + text for text in notes.warnings(case.results, run)]
    return [Paragraph(text, "warning") for text in texts]


def answer_tables(case: Case) -> Iterator[Table]:
    """Yield a table of verdicts for each set of nulls that some metric was tested against."""
    for own in grouped((tuple(each.run.null for each in v.ladder.findings), v) for v in case.verdicts).values():
        runs, closes = [each.run for each in own[0].ladder.findings], any(verdict.gap for verdict in own)
        scored = [not closes and any(v.ladder.findings[k].z is not None for v in own) for k in range(len(runs))]
        columns, spans = ["Metric", "Observed"], [("", 2)]
        for place, run in enumerate(runs):
            heads = ["mean", "z", "p"] if scored[place] else ["mean", "p"]
            columns += heads
            spans.append((_heading(run, runs[place - 1] if place else None), len(heads)))
        rows = []
        for verdict in own:
            row = [verdict.ladder.metric.label, answer.observed(verdict)]
            for finding, with_z in zip(verdict.ladder.findings, scored, strict=True):
                mean, p = _mean_and_p(finding)
                row += [mean, "" if finding.z is None else numbers.score(finding.z), p] if with_z else [mean, p]
            if closes:
                row.append(f"{verdict.gap.share:z.0%}" if verdict.gap else "")
            rows.append(cells([*row, verdicts.worded(verdict).short]))
        columns += ["closed", "Verdict"] if closes else ["Verdict"]
        spans += [("Gap", 1), ("", 1)] if closes else [("", 1)]
        yield Table("", "", columns, rows, spans=spans, prose=True)


def _heading(run: Run, before: Run | None) -> str:
    more = verdicts.added(before, run) if before else verdicts.kept_by(run)
    if not run.model.contract.constraints:
        return answer.capital(more)
    return f"Same {more}" if more == verdicts.kept_by(run) else f"+ {more}"


def _mean_and_p(finding: Finding) -> tuple[str, str]:
    test, run = finding.test, finding.run
    mean, p = numbers.fixed(test.mean, numbers.places_of(test)), numbers.probability(test.p_adjusted)
    if run.sole:
        mean, p = "", ""
    elif finding.fixed:
        mean, p = "" if finding.many else mean, "held" if finding.outcome == "held" else "untested"
    elif finding.many:
        mean = count_cell(finding).text
    elif not finding.trusted:
        mean = "" if finding.walks else f"({mean})"
    return mean, p
