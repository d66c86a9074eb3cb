"""All the verdicts on one network, in a sentence or two."""

from __future__ import annotations

from nullmodels.errors import joined
from nullmodels.report.arrange import Ladder, rank
from nullmodels.report.wording import findings
from nullmodels.report.wording.verdicts import Verdict, read
from nullmodels.study.records import Run

_ORDER = ("unexplained", "split", "explained", "unknown", "untested")
_MOST_CLAUSES = 3  # with more, the metrics that are plainly explained are only counted


def sum_up(name: str, judged: list[tuple[Ladder, Verdict]], runs: list[Run]) -> str:
    sole = min((run for run in runs if run.sole), key=rank, default=None)
    if sole and all(verdict.reading.kind in ("sole", "undefined") for _, verdict in judged):
        return f"No other graph has the {sole.keeps} of {name}, so there is nothing to test."
    clauses = _clauses(judged)
    notable = [pair for pair in judged if not _plainly_explained(pair[1])]
    if len(clauses) > _MOST_CLAUSES and 0 < len(notable) < len(judged) - 1:
        clauses = [*_clauses(notable), f"the other {len(judged) - len(notable)} metrics are explained by their nulls"]
    sentences = [f"In {name}, {'; '.join(clauses)}." if clauses else f"No metric could be measured on {name}."]
    if atypical := [rung.run for ladder, _ in judged for rung in ladder.rungs if read(rung).kind == "atypical"]:
        sentences.append(
            f"The network is not a typical graph with its {atypical[-1].keeps}, but without a mixed walk we cannot "
            "tell how it differs."
        )
    if any(verdict.reading.kind == "few" for _, verdict in judged):
        sentences.append("The null graphs are too few to show significance.")
    return " ".join(sentences)


def _plainly_explained(verdict: Verdict) -> bool:
    return verdict.kind == "explained" and not verdict.qualifier


def _place(ladder: Ladder, verdict: Verdict) -> tuple[object, ...]:
    return verdict.reading.kind == "held", _ORDER.index(verdict.kind), rank(verdict.reading.rung.run), ladder.many


def _clauses(judged: list[tuple[Ladder, Verdict]]) -> list[str]:
    """Metrics with the same verdict share a clause, as do those on either side of the same null."""
    groups: dict[str, dict[str, list[str]]] = {}
    for ladder, verdict in sorted(judged, key=lambda pair: _place(*pair)):
        predicate = verdict.predicate + (f" ({verdict.qualifier})" if verdict.qualifier else "")
        side = verdict.reading.words if verdict.kind == "unexplained" and not ladder.many else ""
        rest = predicate.removeprefix(side).strip()
        groups.setdefault(rest, {}).setdefault(side, []).append(findings.in_prose(ladder.metric))
    clauses = []
    for before, (rest, sides) in zip(["", *groups], groups.items(), strict=False):
        if before == rest.replace("not as expected", "than expected") != rest:
            rest = "not as expected either"
        (side, first), *others = sides.items()
        other = "".join(f", and {joined(names)} {opposite}," for opposite, names in others)
        clauses.append(f"{joined(first)} {findings.verb(first)} {side}{other}".rstrip() + f" {rest}")
    return clauses
