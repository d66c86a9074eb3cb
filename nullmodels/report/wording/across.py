"""The findings on many networks, in a few sentences."""

from __future__ import annotations

from nullmodels.report.wording import numbers
from nullmodels.report.wording.evidence import in_prose, verb
from nullmodels.study.ladders import Ladder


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
