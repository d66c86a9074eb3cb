"""What each test shows, and what puts it in doubt, in plain sentences."""

from __future__ import annotations

import re

from nullmodels.errors import counted, joined
from nullmodels.files import printable
from nullmodels.kernels.measures.triangles import SYMBOLS
from nullmodels.nulls.contract.sampler import Target
from nullmodels.nulls.walks.pilots import KEPT
from nullmodels.report.arrange import Rung, ladders, prominence
from nullmodels.report.wording import numbers
from nullmodels.report.wording.numbers import minus
from nullmodels.study.records import MetricRecord, Mixing, Results, Run, Test

GENERATOR_CAVEAT = (
    "p-values under the null clustered are relative to the generator of Bansal, Khandelwal and Meyers, whose greedy "
    "climb does not sample its graphs uniformly. The null clustered-uniform gives a valid test."
)
WITHOUT_MIXING = (
    "A small p still shows that the network is not a typical graph of this null, but not on which side the null's mean "
    "lies; a large p shows nothing."
)
FLAGS = {
    "outdated": "the stored results are now known to be wrong; run the comparison again",
    "target missed": "the closest graphs were used, so clustering may explain the differences",
    "not mixed": "a small p shows only that the network is not a typical graph of the null, so no side or z is given",
    "mixing unchecked": "there were too few graphs or starts to check the walk, so no side or z is given",
    "no variation": "every null graph is the observed graph itself, though others may meet the constraints",
}
"""Each flag of a run, and what it means."""
_MOST_NAMED = 7


def trusts_spread(run: Run) -> bool:
    """Whether the null graphs stand for the whole null, so that a side, a z and an effect size mean something."""
    return not run.outdated and (run.mixing is None or run.mixing.verdict == "mixed")


def is_still(run: Run) -> bool:
    """Whether the null graphs are all the observed one, with no proof that there is no other."""
    if run.sole or run.edges_kept < 1:
        return False
    tested = [test for test in run.tests if test.p is not None]
    return bool(tested) and all(test.p == 1 and not test.sd for test in tested)


def too_few(test: Test) -> bool:
    """Whether even a value beyond every null graph would not be significant."""
    return (test.needed_n or 0) > test.n


def score(test: Test, run: Run) -> float | None:
    """z, where it may be shown."""
    return test.z if trusts_spread(run) else None


def flags(run: Run) -> list[str]:
    """A few words on each thing that is wrong with a run, for tables."""
    mixing = run.mixing.verdict if run.mixing and not run.sole else ""
    raised = {
        "outdated": run.outdated,
        "target missed": run.missed,
        "not mixed": mixing == "not mixed",
        "mixing unchecked": mixing == "unchecked",
        "no variation": mixing != "not mixed" and is_still(run),
    }
    return [flag for flag in FLAGS if raised[flag]]


def state(run: Run) -> str:
    """The flags, and anything else that a row of a table should not be read without."""
    more = {"no other graph": run.sole, "see its warning": run.warnings}
    return ", ".join([*flags(run), *(words for words, holds in more.items() if holds)])


def sentences(results: Results, run: Run) -> list[str]:
    return [] if run.sole else [sentence(each.metric, each.rungs[0]) for each in ladders(results, [run])]


def sentence(metric: MetricRecord, rung: Rung) -> str:
    test, run = rung.test, rung.run
    if all(each.verdict == "undefined" for each in rung.tests):
        return f"{metric.label} is not tested, being {test.note}."
    subject = metric.label if rung.many else f"{metric.label} ({_values(test, run)})"
    if rung.fixed:
        return f"{subject} {_why_fixed(rung)}, so it is not tested."
    if run.outdated:
        return f"{subject} is not judged, as these results are outdated."
    if not trusts_spread(run):
        reading = (
            "shows that the network is not a typical graph of the null, but not on which side the null's mean lies"
            if rung.significant
            else "cannot be judged without a mixed walk"
        )
        return f"{subject} {reading} ({'least ' if rung.many else ''}{evidence(test, run)})."
    if rung.many:
        return f"{subject}: {standouts(rung)}."
    left_out = f" It is {test.note.split(';')[0]}." if test.n < run.n and test.note else ""
    return f"{subject} {_reading(test, run)} ({evidence(test, run)}).{left_out}"


def _values(test: Test, run: Run) -> str:
    if test.mean is None or not (trusts_spread(run) or test.verdict == "fixed"):
        return minus(numbers.observed(test))
    return minus(f"{numbers.observed(test)}; null mean {numbers.fixed(test.mean, numbers.places_of(test))}")


def _why_fixed(rung: Rung) -> str:
    if rung.run.missed:
        return "was the null's target, which it missed"
    if not rung.run.matched:
        return "is set by the null's options"
    if all(test.held for test in rung.tests) and not rung.run.outdated:
        return "is held by the null"
    return "is tied to what the null keeps, though the null graphs do not match it exactly"


def _reading(test: Test, run: Run) -> str:
    if is_still(run):
        return "cannot be judged, as the null graphs do not vary"
    side, beyond = ("higher", "above") if test.higher else ("lower", "below")
    short = "they are too few to show significance" if too_few(test) else "not significantly after correction"
    return {
        "significant": f"is significantly {side} than in the null graphs",
        "extreme": f"lies {beyond} all {counted(test.n, 'null graph')}, but {short}",
        "borderline": f"is {side} than in most null graphs, but not significantly",
        "opposite": f"is {side} than in most null graphs, which is not the direction tested",
        "consistent": "is consistent with the null",
    }[test.verdict]


def evidence(test: Test, run: Run) -> str:
    z = score(test, run)
    parts = [*filter(None, [sigma(test, run)]), *([] if z is None else [f"z = {numbers.score(z)}"])]
    parts.append(f"p = {numbers.probability(test.p)}")
    if test.p_adjusted != test.p:
        parts.append(f"adjusted {numbers.probability(test.p_adjusted)}")
    return ", ".join(parts)


def sigma(test: Test, run: Run) -> str:
    """The small-world index is reported as its ratio to the null's."""
    known = test.metric == "small_world" and test.ratio is not None and trusts_spread(run) and not run.sole
    return f"σ = {numbers.fixed(test.ratio, 2)}" if known else ""


def brief(rung: Rung) -> str:
    """The effect size, where there is one to give, and the p that decides."""
    p = f"{'least ' if rung.many else ''}p = {numbers.probability(rung.test.p_adjusted)}"
    z = None if rung.many else score(rung.test, rung.run)
    return p if z is None else f"z = {numbers.score(z)}, {p}"


def standouts(rung: Rung) -> str:
    """Which of a metric's many values are significant, under a null whose spread can be trusted."""
    tested = counted(sum(test.p is not None for test in rung.tests), "tested value")
    if not rung.significant:
        few = ", and the null graphs are too few for any to be" if too_few(rung.test) else ""
        return f"none of {tested} is significant{few}"
    return f"of {tested}, significantly {sides(rung)}"


def sides(rung: Rung) -> str:
    """The keys at which the metric is significantly higher, and lower."""
    parts = []
    for higher, side in ((True, "higher"), (False, "lower")):
        if keys := [test.key for test in sorted(rung.significant, key=prominence) if test.higher == higher]:
            by_degree = rung.tests[0].family.endswith("rich_club") and all(map(str.isdigit, keys))
            named = sorted(keys[:_MOST_NAMED], key=int) if by_degree else keys[:_MOST_NAMED]
            more = [f"{len(keys) - _MOST_NAMED:,} more"] if len(keys) > _MOST_NAMED else []
            parts.append(f"{side} at {'k = ' if by_degree else ''}{joined([*map(numbers.clipped, named), *more])}")
    return "; ".join(parts)


def warnings(results: Results, run: Run) -> list[str]:
    """What puts a run's tests in doubt."""
    raised, found = flags(run), []
    if run.outdated:
        found.append(f"Outdated: {run.outdated}")
    found += [_missed(run, target) for target in run.targets if target.missed]
    if run.mixing and "not mixed" in raised:
        found.append(_not_mixed(results, run.mixing))
    if "mixing unchecked" in raised:
        found.append(f"Mixing unchecked: there were too few null graphs or independent starts. {WITHOUT_MIXING}")
    if "no variation" in raised:
        found.append(
            "No variation: every null graph is the observed graph itself, so these tests show nothing. Other graphs "
            "may yet meet the constraints. Try a null that keeps less."
        )
    return found + [each.text for each in run.warnings]


def _missed(run: Run, target: Target) -> str:
    mean, symbol = sum(target.reached) / run.n, SYMBOLS.get(target.measure, target.measure)
    places = numbers.places_for([target.value, mean]) + (target.measure != "triangles")
    overshot = run.options.get("upward_only") and mean > target.value
    remedy = " Without upward_only the generator can also come down." if overshot else ""
    return (
        f"Target missed: {target.missed} of {counted(run.n, 'null graph')} did not reach {symbol} = "
        f"{numbers.fixed(target.value, places)}. The closest graphs were used (mean {numbers.fixed(mean, places)}), so "
        f"a difference in clustering may explain the other differences.{remedy}"
    )


def _not_mixed(results: Results, mixing: Mixing) -> str:
    def listed(pairs: list[tuple[str, float, float]], joint: str) -> str:
        parts = [symbol(results, name) + minus(f" {a:.4g} {joint} {b:.4g}") for name, a, b in pairs[:_MOST_NAMED]]
        return ", ".join(parts) + (f", and {len(pairs) - _MOST_NAMED:,} more" if len(pairs) > _MOST_NAMED else "")

    if mixing.cause == "stuck":
        return (
            "Not mixed: the walk could hardly leave the observed graph, if at all, though other graphs may meet the "
            "constraints. Its tests say little. Try a null that keeps less."
        )
    causes = []
    if gaps := [(each.name, each.replicates, each.independent) for each in mixing.agreements if not each.agrees]:
        causes.append(f"walks from the observed graph and from independent starts disagree ({listed(gaps, 'against')})")
    if drifts := [(each.name, each.halfway, each.end) for each in mixing.drifts]:
        causes.append(f"the walks were still drifting in their second half ({listed(drifts, 'to')})")
    cause = ", and ".join(causes) or "the walks had not forgotten where they began"
    option = "the option walk_length of compare" if results.explained else "walk_length"
    return f"Not mixed: {cause}. {WITHOUT_MIXING} A longer walk ({option}) may help."


def all_warnings(results: Results) -> list[str]:
    """Of every network and run, each with its name."""
    found = [f"{network.name}: {each.text}" for network in results.networks for each in network.warnings]
    return found + [
        f"{run.network} under {run.null}: {text}" for run in results.runs for text in warnings(results, run)
    ]


def remarks(run: Run) -> list[str]:
    """What a reader should know of a run that is nothing wrong."""
    found = list(run.notes)
    if run.sole:
        found.append(f"No other graph has these {run.keeps}: they leave no room to rewire it, so nothing was tested.")
    elif run.disconnected:
        found.append(
            f"{run.disconnected} of {counted(run.n, 'null graph')} fell into several components. "
            "Distances are then over the pairs of nodes that a path joins."
        )
    if run.mixing and run.mixing.acceptance is not None and not run.sole and not flags(run):
        found.append("The walk mixed: walks from independent starts agree with the null graphs.")
    return found


def notes(results: Results) -> list[str]:
    """Everything that was taken, dropped, missed or left untested."""
    found = [
        f"{each.name}: {text}" for each in results.networks for text in [*each.notes, *(w.text for w in each.warnings)]
    ]
    for run in results.runs:
        found += [f"{run.network} under {run.null}: {text}" for text in [*warnings(results, run), *remarks(run)]]
    return found + failures(results) + caveats(results)


def caveats(results: Results) -> list[str]:
    """What holds for the whole report."""
    found = [text] if (text := _too_few_graphs(results)) else []
    for kind in dict.fromkeys(run.kind for run in results.runs if not run.valid):
        other = f"p-values under the null {kind} are relative to its generator, which does not sample graphs uniformly."
        found.append(GENERATOR_CAVEAT if kind == "clustered" else other)
    return found


def _too_few_graphs(results: Results) -> str:
    settings = results.settings
    short = [(run.n, test) for run in results.runs for test in run.tests if test.least_p and too_few(test)]
    short = [(graphs, test) for graphs, test in short if (test.needed_n or 0) > graphs]
    if not short:
        return ""
    graphs, needed = max(graphs for graphs, _ in short), max(test.needed_n or 0 for _, test in short)
    if settings.correction == "max-z":
        floor = f"an adjusted p under {numbers.probability(1 / (graphs + 1))}"
    else:
        sided = "two-sided" if settings.alternative == "two-sided" else "one-sided"
        floor = f"a {sided} p under {numbers.probability(min(test.least_p or 1 for _, test in short))}"
    corrected = "" if settings.correction == "none" else " after correction"
    text = (
        f"{counted(graphs, 'null graph')} cannot give {floor}. For any one metric to be able to reach the 5% level"
        f"{corrected}, use n = {needed:,} or more (-n {needed})."
    )
    if settings.correction == "max-z":
        return text
    return (
        f"{text} The correction max-z (--correction max-z) needs only 19, and nullmodels explain chooses both for you."
    )


def failures(results: Results) -> list[str]:
    return [
        f"{each.network} was not tested{f' under {each.null}' if each.null else ''}: {one_line(each.message)}"
        for each in results.failures
    ]


def one_line(message: str) -> str:
    return printable(" ".join(message.split()))


def symbol(results: Results, name: str) -> str:
    own = {metric.name: metric.symbol for metric in results.metrics}
    return {"assortativity": "r", KEPT: "edges kept", **SYMBOLS, **own}.get(name, name)


def in_prose(metric: MetricRecord) -> str:
    """Its label within a sentence. A person's name keeps its capital, and a user's own label is left as it is."""
    common = re.match(r"[A-Z][a-z][a-z-]*(?: |$)", metric.label)
    return metric.label[0].lower() + metric.label[1:] if common and metric.label != metric.name else metric.label


def verb(subjects: list[str]) -> str:
    return "are" if len(subjects) > 1 or subjects[0] == "triads" else "is"
