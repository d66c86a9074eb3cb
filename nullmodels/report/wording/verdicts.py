"""This module puts a verdict into words."""

from __future__ import annotations

from dataclasses import dataclass, replace

from nullmodels.errors import grouped, joined
from nullmodels.report.wording import evidence, notes
from nullmodels.study.analysis.findings import Finding
from nullmodels.study.analysis.ladders import is_within
from nullmodels.study.analysis.verdicts import Verdict
from nullmodels.study.records import Run

_REASONS: dict[str | None, str] = {
    "outdated": "outdated results",
    "not mixed": "walk not mixed",
    "no variation": "the null graphs do not vary",
    "powerless": "the null graphs are too alike for any to be significant",
    "unmatched": "set by the null's options",
    "not held": "not tested, nor held exactly",
}


@dataclass(frozen=True)
class Words:
    """The phrases from which the long and short forms of one verdict are built."""

    head: str
    detail: str
    predicate: str
    """The phrase that completes "The metric is ...". It follows `side` if there is one."""
    side: str = ""
    aside: str = ""
    """A remark that goes in brackets after the predicate, together with the qualifier."""
    known: str = ""
    """For an undecided verdict, a phrase that says what another null has settled."""
    qualifier: str = ""

    @property
    def why(self) -> str:
        return _listed(self.detail, self.qualifier, self.known)

    @property
    def clause(self) -> str:
        return f"{self.predicate} ({said})" if (said := _listed(self.aside, self.qualifier)) else self.predicate

    @property
    def short(self) -> str:
        return str(replace(self, known=""))

    def __str__(self) -> str:
        return f"{self.head}: {self.why}" if self.why else self.head


def worded(verdict: Verdict) -> Words:
    words = _WORDINGS[verdict.kind](verdict)
    qualifiers = ("relative to a generator" if code == "generator" else "in doubt" for code in verdict.caveats)
    provisional = "provisional" if verdict.provisional else ""
    return replace(words, qualifier=_listed(provisional, *dict.fromkeys(qualifiers)))


def gap(verdict: Verdict) -> str:
    """Return a sentence on how much of the gap left by a weaker null is closed by a stronger one, if that is known."""
    if verdict.gap is None:
        return ""
    share, weak, strong = verdict.gap
    keeping, left = f"Keeping {added(weak.run, strong.run)}", f"the gap left by {keeps_of(verdict, weak)}"
    if share < -0.005:
        return f"{keeping} widens {left} by {-share:.0%}."
    if share > 1.005:
        return f"{keeping} closes {left}, and overshoots by {share - 1:.0%}."
    return f"{keeping} closes {share:z.0%} of {left}."


def kept_by(run: Run) -> str:
    """Return the shortest description of what the run's null keeps."""
    return run.model.description.keeps_briefly or run.model.keeps


def same(run: Run) -> str:
    """Return a phrase that follows "graphs" and describes the null, such as "with the same degrees".

    Nobody knows what a user's generator keeps, so its graphs are only said to come "from" it.
    """
    return f"{'with the same' if run.model.contract.constraints else 'from'} {run.model.keeps}"


def added(weak: Run, strong: Run) -> str:
    """Describe what the null of `strong` keeps in addition to that of `weak`.

    If it does not keep everything that the weaker null keeps, describe all that it keeps instead.
    """
    more = strong.model.contract.added_to(weak.model.contract) if is_within(strong, weak) else []
    return joined([*map(str, more)]) or kept_by(strong)


def keeps_of(verdict: Verdict, finding: Finding) -> str:
    """Describe what a finding's null keeps, and add the null's name if the words would also fit another null."""
    words, every = kept_by(finding.run), [kept_by(each.run) for each in (verdict.finding, *verdict.others)]
    return f"{words} ({finding.run.null})" if every.count(words) > 1 else words


def _departure(verdict: Verdict, finding: Finding) -> str:
    return f"{'not as' if finding.many else f'{finding.side} than'} expected from {keeps_of(verdict, finding)}"


def _rejecting(findings: list[Finding]) -> list[Finding]:
    return [each for each in findings if each.outcome == "differs"]


def _alone(verdict: Verdict, findings: list[Finding]) -> str:
    """Describe what the strongest rejected null among `findings` shows by itself, or return "" if none is rejected."""
    rejecting = _rejecting(findings)
    if not rejecting:
        return ""
    strongest = rejecting[-1]
    provisional = " (provisional)" if strongest.provisional else ""
    return f"{_departure(verdict, strongest)} alone{provisional}"


def _listed(*parts: str) -> str:
    return "; ".join(filter(None, parts))


def _explained(verdict: Verdict) -> Words:
    finding, keeps = verdict.finding, keeps_of(verdict, verdict.finding)
    dissent = _listed(*(f"yet {_departure(verdict, each)}" for each in _rejecting(verdict.beside)))
    head, aside, detail = f"explained by {keeps}", "", ""
    if finding.outcome == "sole":
        head, aside = f"fixed by {keeps}", "no other graph is possible"
    elif finding.outcome == "held":
        head = "accounted for by construction"
        detail = _listed(f"held by {finding.run.null}", _alone(verdict, verdict.weaker))
    else:
        undecided = (each for each in verdict.weaker if each.outcome == "open" and not each.atypical)
        aside = next((f"{keeps_of(verdict, each)} alone may suffice" for each in undecided), "")
        atypical = [f"undecided against {keeps_of(verdict, f)} ({_reason(f)})" for f in verdict.beside if f.atypical]
        size = evidence.unseen(finding)
        detail = _listed(f"could miss {size}" if size else "", *atypical[:1])
    return Words(head, _listed(aside, detail, dissent), head, aside=_listed(aside, dissent))


def _split(verdict: Verdict) -> Words:
    assert verdict.contradicted
    detail = f"in line with {keeps_of(verdict, verdict.contradicted)} alone, yet {_departure(verdict, verdict.finding)}"
    return Words("depends on the null", detail, detail)


def _unexplained(verdict: Verdict) -> Words:
    finding, keeps, others = verdict.finding, keeps_of(verdict, verdict.finding), verdict.others
    head = f"not explained by {keeps}"
    if others and len(_rejecting(others)) == len(others):
        head = "explained by neither" if len(others) == 1 else "explained by none of the nulls"
    if finding.many:
        count = len(finding.significant)
        detail = f"{count:,} of {len(finding.tests):,} {'differs' if count == 1 else 'differ'}"
        return Words(head, detail, _departure(verdict, finding))
    though = [f", though {_departure(verdict, each)}" for each in _rejecting(others) if each.side != finding.side]
    walks = f"the walks lie at {evidence.walks(finding)}" if finding.walks else ""
    return Words(
        head, _listed("".join([finding.side, *though[-1:]]), walks), f"than expected from {keeps}", finding.side
    )


def _unknown(verdict: Verdict) -> Words:
    finding, others, detail = verdict.finding, verdict.others, _reason(verdict.finding)
    predicate = f"undecided{f' against {keeps_of(verdict, finding)}' if others else ''} ({detail})"
    if verdict.beside:
        detail = f"{detail}, under {finding.run.null}"
    if finding.reason == "too few":

        def graphs(place: str, nulls: list[str]) -> str:
            return f"{place} {f'graphs of {joined(nulls)}' if others else 'null graphs'}"

        few = grouped((_place(f), f.run.null) for f in (*others, finding) if f.reason == "too few" and not f.many)
        detail = _listed("too few graphs", *(graphs(place, nulls) for place, nulls in few.items()))
        predicate = graphs(_place(finding), [finding.run.null])
    return Words("cannot tell", detail, predicate, known=_alone(verdict, others))


def _untested(verdict: Verdict) -> Words:
    finding = verdict.finding
    return Words("not tested", notes.on_test(finding.metric, finding.run, finding.test), "not tested")


_WORDINGS = {
    "explained": _explained,
    "split": _split,
    "unexplained": _unexplained,
    "unknown": _unknown,
    "untested": _untested,
}


def _reason(finding: Finding) -> str:
    if finding.reason == "unknown keys":
        has_our_keys = bool(finding.metric.description.key_symbol)
        remedy = "" if has_our_keys else "; if that means 0, have the function return a Counter"
        return f"hardly any null graph has a value for {evidence.some(finding.unmatched_keys)}{remedy}"
    if finding.reason != "weak":
        return _REASONS.get(finding.reason, str(finding.reason))
    if rarest := finding.rarest:
        most = f"all {rarest.n:,}" if round(rarest.tail * (rarest.n + 1)) == 1 else "nearly all"
        where = f"{'above' if rarest.higher else 'below'} {most} null graphs"
        return f"{evidence.some([rarest.key])} is {where}, but short of significance"
    if finding.many:
        return "just short of significance" if finding.place == "tail" else "outside the band, but not significantly"
    short = "the side not tested" if finding.place == "untested tail" else "but short of significance"
    return f"{finding.standing}, {short}"


def _place(finding: Finding) -> str:
    """Say where the observed value lies among null graphs that are too few. The phrase goes before "graphs"."""
    if finding.many or not finding.side:
        return "set against too few" if finding.many else "within the range of the"
    beyond = f"all {finding.test.n:,}" if finding.test.n > 1 else "the"
    return f"{'above' if finding.side == 'higher' else 'below'} {beyond if finding.place == 'beyond' else 'most'}"
