"""What a ladder of nulls shows about one metric. Every verdict in plain words is decided here.

A null *explains* a metric if the observed value is typical of its graphs, in a test that could have said otherwise.
Anything less than that, and short of a rejection that can be trusted, is "cannot tell".
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Literal

from nullmodels.errors import joined
from nullmodels.report.arrange import Ladder, Rung
from nullmodels.report.wording import findings
from nullmodels.study.records import Run

UNKNOWN = "cannot tell"
_NEAR = 0.1  # an adjusted p up to this is too near to significance for the null to be said to explain the metric
_ACCOUNTS = ("typical", "held", "sole")


@dataclass(frozen=True)
class Reading:
    """What one null shows."""

    rung: Rung
    kind: Literal["sole", "held", "typical", "differs", "atypical", "few", "open", "undefined"]
    """``atypical``: rejected, by a walk that cannot tell the side. ``few``: too few graphs to reject."""
    words: str = ""
    """The side on which it differs, where it lies among too few graphs, or why it is open."""
    keeps: str = ""


@dataclass(frozen=True)
class Verdict:
    kind: Literal["explained", "unexplained", "split", "unknown", "untested"]
    words: str
    detail: str
    predicate: str
    """Completes "The metric is ..."."""
    reading: Reading
    """The one that decides."""
    effect: Effect | None = None
    qualifier: str = ""
    known: str = ""
    """For an open verdict, what a weaker null has settled."""

    @property
    def short(self) -> str:
        return str(replace(self, known=""))

    @property
    def why(self) -> str:
        return "; ".join(filter(None, [self.detail, self.qualifier, self.known]))

    def __str__(self) -> str:
        return f"{self.words}: {self.why}" if self.why else self.words


@dataclass(frozen=True)
class Effect:
    """The share of the gap between a weaker null's mean and the observed value that a stronger null closes."""

    share: float
    added: str
    base: str

    def __str__(self) -> str:
        gap = f"the gap left by {self.base}"
        if self.share < -0.005:
            return f"Keeping {self.added} widens {gap} by {-self.share:.0%}."
        if self.share > 1.005:
            return f"Keeping {self.added} closes {gap}, and overshoots by {self.share - 1:.0%}."
        return f"Keeping {self.added} closes {self.share:z.0%} of {gap}."


def kept_by(run: Run) -> str:
    """In the fewest words."""
    return "density" if run.kind == "density" else run.keeps


def read(rung: Rung) -> Reading:
    return replace(_read(rung), keeps=kept_by(rung.run))


def _read(rung: Rung) -> Reading:
    run, tested = rung.run, [test for test in rung.tests if test.p is not None]
    if run.sole and rung.test.observed is not None:
        return Reading(rung, "sole")
    if run.outdated:
        return Reading(rung, "open", "outdated results")
    if rung.fixed:
        if run.matched and not run.missed and all(test.held for test in rung.tests):
            return Reading(rung, "held")
        why = "not tested, nor held exactly" if run.matched else "set by the null's options"
        return Reading(rung, "open", "target missed" if run.missed else why)
    if not tested:
        return Reading(rung, "undefined", rung.test.note)
    if run.missed:
        return Reading(rung, "open", "target missed")
    if not findings.trusts_spread(run):
        why = "walk not mixed" if run.mixing and run.mixing.verdict == "not mixed" else "mixing unchecked"
        return Reading(rung, "atypical" if rung.significant else "open", why)
    if findings.is_still(run):
        return Reading(rung, "open", "the null graphs do not vary")
    if sides := {test.higher for test in rung.significant}:
        return Reading(rung, "differs", "different" if rung.many else "higher" if True in sides else "lower")
    if all(findings.too_few(test) for test in tested):
        return Reading(rung, "few", _position(rung))
    test = rung.test
    near = (test.p_adjusted or 1) <= _NEAR
    if rung.many:
        if near:
            return Reading(rung, "open", "just short of significance")
        outside = any(t.band and t.observed is not None and not t.band[0] <= t.observed <= t.band[1] for t in tested)
        return Reading(rung, "open", "outside the band, but not significantly") if outside else Reading(rung, "typical")
    if test.verdict == "consistent" and not near:
        return Reading(rung, "typical")
    short = "the side not tested" if test.verdict == "opposite" else "but short of significance"
    return Reading(rung, "open", f"{'high' if test.higher else 'low'}, {short}")


def _position(rung: Rung) -> str:
    """Goes before "graphs"."""
    test = rung.test
    if rung.many:
        return "set against too few"
    if test.verdict == "consistent":
        return "within the range of the"
    beyond = f"all {test.n:,}" if test.n > 1 else "the"
    return f"{'above' if test.higher else 'below'} {beyond if test.verdict == 'extreme' else 'most'}"


def judge(ladder: Ladder) -> Verdict:
    readings = _readings(ladder)
    verdict = _judge(readings)
    run = verdict.reading.rung.run
    qualifiers = []
    if verdict.reading.kind in ("typical", "differs") and not run.valid:
        qualifiers.append("relative to a generator")
    if run.warnings and verdict.reading.kind in ("typical", "differs"):
        qualifiers.append("in doubt")
    return replace(verdict, effect=_effect(readings), qualifier="; ".join(qualifiers))


def _readings(ladder: Ladder) -> list[Reading]:
    """Those that have a say. Where a valid null and a generator keep the same things, the valid one speaks for both."""
    valid = {rung.run.keeps for rung in ladder.rungs if rung.run.valid}
    readings = [read(rung) for rung in ladder.rungs if rung.run.valid or rung.run.keeps not in valid]
    readings = [each for each in readings if each.kind != "undefined"] or readings[-1:]
    # A null that leaves the wiring alone holds all that it does not shuffle, which accounts for nothing.
    readings = [each for each in readings if each.kind != "held" or each.rung.run.edges_kept < 1] or readings
    kept = [each.keeps for each in readings]
    return [
        replace(each, keeps=f"{each.keeps} ({each.rung.run.null})") if kept.count(each.keeps) > 1 else each
        for each in readings
    ]


def _judge(readings: list[Reading]) -> Verdict:
    for place, reading in enumerate(readings):
        if reading.kind in _ACCOUNTS:
            stronger = readings[place + 1 :]
            against = [each for each in stronger if each.kind == "differs"]
            return _split(reading, against[-1]) if against else _explained(reading, readings[:place], stronger)
    *weaker, last = readings
    if last.kind == "undefined":
        return Verdict("untested", "not tested", last.words, "undefined, and so not tested", last)
    return _unexplained(last, weaker) if last.kind == "differs" else _unknown(last, weaker)


def _explained(reading: Reading, weaker: list[Reading], stronger: list[Reading]) -> Verdict:
    keeps = reading.keeps
    if reading.kind == "sole":
        detail = "no other graph is possible"
        return Verdict("explained", f"fixed by {keeps}", detail, f"fixed by {keeps} ({detail})", reading)
    if reading.kind == "held":
        words = "accounted for by construction"
        return Verdict("explained", words, f"held by {reading.rung.run.null}", words, reading)
    unsettled = next((each for each in weaker if each.kind != "differs"), None)
    detail = f"{unsettled.keeps} alone may suffice" if unsettled else ""
    predicate = f"explained by {keeps}" + (f" ({detail})" if detail else "")
    if doubt := next((each for each in stronger if each.kind == "atypical"), None):
        detail = "; ".join(filter(None, [detail, f"undecided against {doubt.keeps} ({doubt.words})"]))
    return Verdict("explained", f"explained by {keeps}", detail, predicate, reading)


def _split(weak: Reading, strong: Reading) -> Verdict:
    """Typical of a null that keeps less, yet not of one that keeps more: what is added pulls the metric away."""
    detail = f"in line with {weak.keeps} alone, yet {_departure(strong)} {strong.keeps}"
    return Verdict("split", "depends on the null", detail, detail, strong)


def _departure(reading: Reading) -> str:
    """Goes before what the null keeps."""
    return "not as expected from" if reading.rung.many else f"{reading.words} than expected from"


def _unexplained(last: Reading, weaker: list[Reading]) -> Verdict:
    words = f"not explained by {last.keeps}"
    if weaker and all(each.kind == "differs" for each in weaker):
        words = "explained by neither" if len(weaker) == 1 else "explained by none of the nulls"
    detail = last.words
    if last.rung.many:
        differing = len(last.rung.significant)
        detail = f"{differing:,} of {len(last.rung.tests):,} {'differs' if differing == 1 else 'differ'}"
    elif other := next((each for each in weaker[::-1] if each.kind == "differs" and each.words != last.words), None):
        detail = f"{last.words}, though {other.words} than expected from {other.keeps}"
    return Verdict("unexplained", words, detail, f"{_departure(last)} {last.keeps}", last)


def _unknown(last: Reading, weaker: list[Reading]) -> Verdict:
    detail = last.words
    predicate = f"undecided{f' against {last.keeps}' if weaker else ''} ({last.words})"
    if last.kind == "few":
        nulls: dict[str, list[str]] = {}
        for each in (*weaker, last):
            if each.kind == "few" and not each.rung.many:
                nulls.setdefault(each.words, []).append(each.rung.run.null)
        places = [f"{words} {f'graphs of {joined(own)}' if weaker else 'null graphs'}" for words, own in nulls.items()]
        detail = "; ".join(["too few graphs", *places])
        predicate = f"{last.words} {f'graphs of {last.rung.run.null}' if weaker else 'null graphs'}"
    settled = [each for each in weaker if each.kind == "differs"]
    known = f"{_departure(settled[-1])} {settled[-1].keeps} alone" if settled else ""
    return Verdict("unknown", UNKNOWN, detail, f"{known}, and {predicate}" if known else predicate, last, known=known)


def _effect(readings: list[Reading]) -> Effect | None:
    """Only where there is a gap to close, and both means can be trusted."""
    *weaker, strong = readings
    weak = next((each for each in weaker if each.rung.run.kind == "degree"), weaker[-1] if weaker else None)
    if weak is None or weak.kind != "differs" or weak.rung.many or strong.kind in ("held", "sole"):
        return None
    start, end, run = weak.rung.test, strong.rung.test, strong.rung.run
    if findings.flags(run) or not run.matched or strong.rung.fixed or not start.deviation or end.deviation is None:
        return None
    return Effect(1 - end.deviation / start.deviation, added(weak.rung.run, run), weak.keeps)


def added(weak: Run, strong: Run) -> str:
    """What the stronger null keeps besides: ``clustering``, from ``degrees`` to ``degrees and clustering``."""
    for joint in (" and ", ", "):
        if strong.keeps.startswith(weak.keeps + joint):
            return strong.keeps.removeprefix(weak.keeps + joint)
    return kept_by(strong)
