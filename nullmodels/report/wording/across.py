"""This module sums up the findings on many networks in a few sentences."""

from __future__ import annotations

from collections.abc import Iterator

from nullmodels.errors import counted, grouped, joined
from nullmodels.report.wording import numbers
from nullmodels.report.wording.evidence import in_prose, verb
from nullmodels.report.wording.verdicts import kept_by
from nullmodels.study.analysis.contrasts import Contrast
from nullmodels.study.analysis.ladders import Ladder
from nullmodels.study.analysis.pooling import Pooled, Series
from nullmodels.study.records import LEVEL

_MOST_NAMED = 4
_SOUGHT = {"two-sided": "differ from what is", "greater": "be higher than", "less": "be lower than"}


def name_of(series: Series) -> str:
    key = series.effects[0].test.key
    return f"{in_prose(series.metric)} {numbers.clipped(key)}" if key else in_prose(series.metric)


def on_average(pooled: list[Pooled], alternative: str) -> list[str]:
    """Return a line on the mean effects for each null and side. Nulls with no significant effect come last."""
    found, blank = [], []
    for rows in grouped((row.series.null, row) for row in pooled if not row.group).values():
        count = numbers.span([row.networks for row in rows], ",")
        noun = "network" if count == "1" else "networks"
        opening, null = f"On average over {count} {noun}", _null(rows[0].series)
        significant = sorted((row for row in rows if row.significant), key=lambda row: -abs(row.mean_z))
        for higher, own in grouped((row.mean_z > 0, row) for row in significant).items():
            names = [f"{name_of(row.series)} (z = {numbers.score(row.mean_z)})" for row in own]
            found.append(f"{opening}, {_some(names)} {verb(names)} {'higher' if higher else 'lower'} than {null}.")
        if not significant:
            blank.append(f"{opening}, no metric is shown to {_SOUGHT[alternative]} {null}.")
    return found + blank


def between_groups(contrasts: list[Contrast]) -> list[str]:
    lines = []
    for null, rows in grouped((row.series.null, row) for row in contrasts if row.significant).items():
        names = [f"{name_of(row.series)} (highest in “{numbers.clipped(next(iter(row.means)))}”)" for row in rows]
        lines.append(f"The groups differ in how far they lie from the null {null}: in {_some(names)}.")
    if contrasts and not lines:
        lines.append("The groups are not shown to differ in how far they lie from any null.")
    return lines


def unequal_sizes(contrast: Contrast) -> str:
    if not contrast.sizes:
        return ""
    what, least, most = contrast.sizes
    return (
        f"The groups' networks differ in size (medians of {least:,.0f} to {most:,.0f} {what}). A difference between "
        "the groups may come from that alone."
    )


def _some(names: list[str]) -> str:
    return joined(
        names if len(names) <= _MOST_NAMED + 1 else [*names[:_MOST_NAMED], f"{len(names) - _MOST_NAMED} more"]
    )


def _null(series: Series) -> str:
    run, keeps = series.effects[0].run, {kept_by(each.run) for each in series.effects}
    words = keeps.pop() if len(keeps) == 1 and run.null == run.model.kind else f"the null {run.null}"
    return f"expected from {words}{'' if run.model.valid else ', relative to its generator'}"


def one_by_one(nulls: dict[str, list[Ladder]]) -> list[str]:
    """Return a line for each null on the metrics that most often lie outside it, and on its flagged runs."""
    return [" ".join([*_shares(null, own), *_flagged(null, own)]) for null, own in nulls.items()]


def _shares(null: str, every: list[Ladder]) -> Iterator[str]:
    if not (own := [tally for tally in every if tally.tested]):
        return
    strict = any(tally.in_reach for tally in own)
    sides = (
        {"higher": "above", "lower": "below", "both higher and lower": "both"}
        if strict
        else {"in the upper tail": "high", "in the lower tail": "low"}
    )
    shares = [(tally.counts[name] / tally.tested, side, tally) for tally in own for side, name in sides.items()]
    clauses = [
        f"{(name := in_prose(tally.metric))} {verb([name])} {side} in {numbers.percent(share)}"
        for share, side, tally in sorted(shares, key=lambda each: -each[0])[:3]
        if share > LEVEL
    ]
    tested = numbers.span([tally.tested for tally in own], ",")
    noun = "network" if tested == "1" else "networks"
    opening = f"Of {tested} {noun} tested one by one against {null}"
    if not clauses:
        yield f"{opening}, no metric is higher, or lower, in more than the 5% that chance gives."
    elif strict:
        yield f"{opening}, {'; '.join(clauses)} (significantly; chance alone gives up to 5%)."
    else:
        yield f"{opening}, {'; '.join(clauses)}. The null graphs are too few to show significance."


def _flagged(null: str, own: list[Ladder]) -> Iterator[str]:
    if flagged := [finding for tally in own for finding in tally.findings if finding.standing == "flagged"]:
        count = len({each.run.network for each in flagged})
        atypical = len({each.run.network for each in flagged if each.atypical or each.outcome == "differs"})
        sided = len({each.run.network for each in flagged if each.outcome == "differs"})
        side = f"with a provisional side in {sided:,}" if sided else "on an unknown side"
        shown = f"; in {atypical:,} some p is significant, {side}" if atypical else ""
        yield f"Under {null}, {counted(count, 'flagged network is', 'flagged networks are')} left out{shown}."
