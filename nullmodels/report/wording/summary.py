"""All the verdicts on one network, or the findings on many, in a sentence or two."""

from __future__ import annotations

from typing import get_args

from nullmodels.errors import joined
from nullmodels.report.wording import numbers
from nullmodels.report.wording.evidence import in_prose, verb
from nullmodels.report.wording.numbers import shown_name
from nullmodels.report.wording.verdicts import worded
from nullmodels.study.ladders import Ladder, rank
from nullmodels.study.records import Run
from nullmodels.study.verdicts import Case, Kind, Verdict

_MOST_CLAUSES = 3  # with more, the metrics that are plainly explained are only counted


def sum_up(case: Case) -> str:
    name, verdicts = shown_name(case.network), case.verdicts
    doubt = ["A warning about the network puts this in doubt."] if case.network.warnings else []
    sole = next((run for run in case.runs if run.sole), None)
    if sole and all(verdict.finding.outcome in ("sole", "undefined") for verdict in verdicts):
        return " ".join([f"No other graph has the {sole.keeps} of {name}, so there is nothing to test.", *doubt])
    clauses = _clauses(verdicts)
    notable = [verdict for verdict in verdicts if not _plainly_explained(verdict)]
    if len(clauses) > _MOST_CLAUSES and 0 < len(notable) < len(verdicts) - 1:
        clauses = [*_clauses(notable), f"the other {len(verdicts) - len(notable)} metrics are explained by their nulls"]
    sentences = [f"In {name}, {'; '.join(clauses)}." if clauses else f"No metric could be measured on {name}."]
    if atypical := [each.run for verdict in verdicts for each in verdict.ladder.findings if each.atypical]:
        sentences.append(
            f"The network is not a typical graph with its {atypical[-1].keeps}, but without a mixed walk we cannot "
            "tell how it differs."
        )
    if any(verdict.finding.reason == "too few" for verdict in verdicts):
        sentences.append("The null graphs are too few to show significance.")
    return " ".join([*sentences, *doubt])


def _plainly_explained(verdict: Verdict) -> bool:
    dissent = any(each.outcome == "differs" for each in verdict.beside)
    return verdict.kind == "explained" and not verdict.caveats and not dissent


def _order(verdict: Verdict) -> tuple[object, ...]:
    finding = verdict.finding
    return (
        finding.outcome == "held",
        get_args(Kind).index(verdict.kind),
        rank(finding.run),
        finding.run.null,
        finding.many,
    )


def _clauses(verdicts: list[Verdict]) -> list[str]:
    """Metrics with the same verdict share a clause, as do those on either side of the same null."""
    groups: dict[tuple[str, str], dict[str, list[str]]] = {}
    departed: Run | None = None
    for verdict in sorted(verdicts, key=_order):
        words, run = worded(verdict), verdict.finding.run
        departed = run if words.side else departed
        said = "not as expected either" if verdict.kind == "unexplained" and not words.side and departed is run else ""
        clause = groups.setdefault((words.clause, said), {})
        clause.setdefault(words.side, []).append(in_prose(verdict.ladder.metric))
    clauses = []
    for (predicate, said), sides in groups.items():
        (side, first), *others = sides.items()
        other = "".join(f", and {joined(names)} {opposite}," for opposite, names in others)
        clauses.append(f"{joined(first)} {verb(first)} {side}{other}".rstrip() + f" {said or predicate}")
    return clauses


def headlines(nulls: dict[str, list[Ladder]]) -> list[str]:
    """A sentence for each null, on the metrics that most often lie outside it."""
    sentences = []
    for null, own in nulls.items():
        strict = any(tally.in_reach for tally in own)
        sides = (
            {"higher": "above", "lower": "below"}
            if strict
            else {"in the upper tail": "high", "in the lower tail": "low"}
        )
        shares = [
            (tally.counts[standing] / tally.tested, side, tally) for tally in own for side, standing in sides.items()
        ]
        clauses = [
            f"{(name := in_prose(tally.metric))} {verb([name])} {side} in {numbers.percent(share)}"
            for share, side, tally in sorted(shares, key=lambda each: -each[0])[:3]
            if share
        ]
        keeps = {finding.run.keeps for tally in own for finding in tally.findings}
        against = f"graphs with the same {keeps.pop()} ({null})" if len(keeps) == 1 else f"the null {null}"
        tested = numbers.span([tally.tested for tally in own], ",")
        opening = f"Of {tested} {'network' if tested == '1' else 'networks'} tested against {against}"
        if not clauses:
            sentences.append(f"{opening}, none is shown to lie outside its null.")
        elif strict:
            sentences.append(f"{opening}, {'; '.join(clauses)} (significant at 5%).")
        else:
            sentences.append(f"{opening}, {'; '.join(clauses)}. The null graphs are too few to show significance.")
    return sentences
