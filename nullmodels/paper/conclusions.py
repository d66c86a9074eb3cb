"""The paper's conclusions about its five networks, each put to a stated test."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from nullmodels.errors import joined
from nullmodels.paper.published import Conclusion, agrees, claim
from nullmodels.report.blocks import Block, Bullets, Cell, Table, cells
from nullmodels.report.wording import notes, numbers
from nullmodels.report.wording.numbers import shown_name
from nullmodels.study.analysis.findings import flags
from nullmodels.study.records import Results, Run, Test

_NATURAL = ("vancouver", "www-epa", "yeast-dip", "astro-ph")


def _near(test: Test) -> bool:
    """Return whether the null mean agrees with the observed value, rounded to the paper's two decimals."""
    return agrees(test.mean, numbers.fixed(test.observed, 2))


def _above_all(run: Run, metric: str) -> bool:
    sample = next(each for each in run.samples.metrics if each.metric == metric)
    observed = sample.observed
    return observed is not None and all(value is not None and observed > value for value in sample.values)


def _differing(run: Run) -> list[Test]:
    return [test for test in run.tests if not test.fixed and not _near(test)]


_CLAIMS: list[tuple[str, str, tuple[str, ...], Callable[[Run], bool]]] = [
    ("Like its null", "every null mean agrees with the observed value", ("us-air",), lambda run: not _differing(run)),
    ("Unlike its null", "some null mean differs from it", _NATURAL, lambda run: bool(_differing(run))),
    (
        "More assortative",
        "the observed r is above that of every null graph",
        ("vancouver", "astro-ph"),
        lambda run: _above_all(run, "assortativity"),
    ),
    (
        "More modular",
        "the observed Q is above that of every null graph, by both algorithms",
        _NATURAL,
        lambda run: _above_all(run, "modularity") and _above_all(run, "modularity_greedy"),
    ),
]


def conclusions(by_null: dict[str, Results], degrees_only: Results | None) -> Iterator[Block]:
    """Yield a table of which conclusions hold under each null, followed by remarks on the air network.

    `degrees_only` holds the test of us-air's T~ under the null `degree`, if that network was at hand.
    """
    first = next(iter(by_null.values()))
    rows = [
        cells([title, shown_name(record), *(_verdict(each.runs[k], test) for each in by_null.values())])
        for title, _, subjects, test in _CLAIMS
        for k, record in enumerate(first.networks)
        if record.name in subjects
    ]
    note = " ".join(f"{title}: {how}." for title, how, _, _ in _CLAIMS)
    note += (
        " A walk that has not mixed does not show on which side the null's mean lies, so it gives no verdict. One "
        "with another flag rests on null graphs that missed their target. None is a claim of significance."
    )
    columns = ["The paper finds it", "Network", *(f"Under {name}" for name in by_null)]
    yield Table("conclusions", "The conclusions of the paper's section 3.3.", columns, rows, note, keys=2)
    remarks = []
    for name, results in by_null.items():
        for run in results.runs:
            if run.network == "us-air" and run.trusted and (differing := _differing(run)):
                symbols = joined([notes.symbol(results, test.metric) for test in differing])
                remarks.append(f"Under {name}, us-air (stand-in) is unlike its null in {symbols} alone.")
    if degrees_only:
        test = degrees_only.runs[0].tests[0]
        evidence = (
            f"T̃ is {numbers.observed(test)} on us-air (stand-in), and {numbers.fixed(test.mean, 3)} on average with "
            f"its degrees alone (z = {numbers.fixed(test.z, 1)})"
        )
        remarks.append(
            claim("The paper finds that degrees alone explain the air network's clustering.", _near(test), evidence)
        )
    if remarks:
        yield Bullets(remarks)


def _verdict(run: Run, test: Callable[[Run], bool]) -> Cell:
    if not run.trusted:
        return Cell(f"cannot tell ({', '.join(flags(run))})")
    holds = test(run)
    raised = "".join(f" ({flag})" for flag in flags(run))
    return Conclusion(("holds" if holds else "fails") + raised, strong=not holds)
