"""The wording of the warnings that put tests in doubt, and of other notes that a reader should see."""

from __future__ import annotations

import math

from nullmodels.errors import counted
from nullmodels.files import printable
from nullmodels.metrics import METRICS
from nullmodels.nulls.contract import Target
from nullmodels.nulls.walks.pilots import KEPT
from nullmodels.report.wording import numbers
from nullmodels.report.wording.numbers import minus
from nullmodels.study.analysis.findings import findings_of, flags
from nullmodels.study.records import MetricRecord, Mixing, Results, Run, Test

WITHOUT_MIXING = (
    "A small p still shows that the network is not a typical graph of this null, but not on which side the null's mean "
    "lies; a large p shows nothing."
)
PROVISIONAL = "A provisional verdict is given where the walks agree on a metric, or all lie far to one side of it."
SET_ASIDE = "It was set aside, and has no say in the verdicts: busy and quiet nodes alone are enough to reject it."
FLAGS = {
    "outdated": "the stored results are now known to be wrong; run the comparison again",
    "target missed": "the closest graphs were used, so clustering may explain the differences",
    "not mixed": "a verdict is provisional at best, and otherwise a small p shows only that the network is atypical",
    "mixing unchecked": "there were too few graphs or starts to check the walk, so no side or z is given",
    "no variation": "every null graph is the observed graph itself, though others may meet the constraints",
}
"""The meaning of each flag that a run can have."""
_MOST_NAMED = 7


def on_test(metric: MetricRecord, run: Run, test: Test) -> str:
    """Return a few words on why a test lacks a p-value or a z, or on how it was estimated."""
    parts = _obstacles(metric, run, test)
    if sources := test.sample.sources:
        how = "a lower bound" if metric.description.estimate_is_bound else "estimated"
        parts.append(f"{how} from {sources:,} sources")
    return "; ".join(parts)


def _obstacles(metric: MetricRecord, run: Run, test: Test) -> list[str]:
    sample, why = test.sample, metric.why_undefined
    if sample.moot:
        return [run.why_moot.get(sample.metric_name, "no null could change it")]
    if sample.fixed:
        return [f"{'fixed by the null' if run.n else 'no other graph meets the constraints'}, so not tested"]
    if sample.observed is None or not test.n:
        return [f"undefined on {'the observed graph' if sample.observed is None else 'every null graph'}: {why}"]
    parts = []
    if test.n < run.n:
        parts.append(f"undefined on {run.n - test.n} null graphs, which are left out: {why}")
    if math.isinf(sample.observed):
        parts.append("infinite on the observed graph, so it is ranked but has no z")
    elif test.mean is None:
        infinite = sum(math.isinf(value) for value in sample.values if value is not None)
        parts.append(f"infinite on {infinite} null graphs, so it is ranked but has no z")
    elif not test.sd:
        parts.append(f"z is undefined: {'the null graphs do not vary' if test.n > 1 else 'one graph has no sd'}")
    return parts


def state(run: Run) -> list[str]:
    """Return a run's flags, and any other short labels that must be shown with its row in a table."""
    labels: list[str] = [*flags(run)]
    if run.sole:
        labels.append("no other graph")
    if run.warnings:
        labels.append("see its warning")
    if run.aside:
        labels.append("set aside")
    return labels


def warnings(results: Results, run: Run) -> list[str]:
    """Return a message for each problem that puts a run's tests in doubt."""
    raised, mixing = flags(run), run.diagnostics.mixing
    found = []
    if run.outdated:
        found.append(f"Outdated: {run.outdated}")
    found += [_missed(run, target) for target in run.diagnostics.targets if target.missed]
    if mixing and "not mixed" in raised:
        found.append(_not_mixed(results, run, mixing))
    if "mixing unchecked" in raised:
        found.append(f"Mixing unchecked: there were too few null graphs or independent starts. {WITHOUT_MIXING}")
    if "no variation" in raised:
        found.append(
            "No variation: every null graph is the observed graph itself, so these tests show nothing. Other graphs "
            "may yet meet the constraints. Try a null that keeps less."
        )
    return [*found, *run.warnings]


def _missed(run: Run, target: Target) -> str:
    mean, symbol = sum(target.reached) / run.n, target.symbol
    places = numbers.places_for([target.value, mean]) + (0 if target.is_count else 1)
    remedy = run.model.description.if_overshot if mean > target.value else ""
    return (
        f"Target missed: {target.missed} of {counted(run.n, 'null graph')} did not reach {symbol} = "
        f"{numbers.fixed(target.value, places)}. The closest graphs were used (mean {numbers.fixed(mean, places)}), so "
        f"a difference in clustering may explain the other differences. {remedy}"
    ).strip()


def _not_mixed(results: Results, run: Run, mixing: Mixing) -> str:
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
    shown = WITHOUT_MIXING
    if any(finding.provisional for finding in findings_of(results, run).values()):
        shown = (
            f"{PROVISIONAL} For the rest, a small p shows only that the network is not a typical graph of this null."
        )
    return f"Not mixed: {cause}. {shown} {_longer(results, run, mixing)}"


def _longer(results: Results, run: Run, mixing: Mixing) -> str:
    """Return advice on how to lengthen a walk. More effort lengthens only a walk that ran out of budget."""
    if mixing.spent:
        return f"It may help to run it again with more effort (--effort {min(1_000, 10 * results.settings.effort):g})."
    if results.explained:
        return "The pilot had settled, so more effort would change nothing. The command compare can set a walk_length."
    length = 10 * (run.diagnostics.walk_length or 1)
    return f"It may help to run it again with a longer walk_length (--walk-length {length:.10g})."


def all_warnings(results: Results) -> list[str]:
    """Return the warnings of every network and run, each preceded by the name of its network or run."""
    found = [f"{network.name}: {each}" for network in results.networks for each in network.warnings]
    return found + [
        f"{run.network} under {run.null}: {text}" for run in results.runs for text in warnings(results, run)
    ]


def remarks(run: Run) -> list[str]:
    """Return the notes on a run that a reader should see but that are not problems."""
    found: list[str] = [*run.notes]
    if run.aside:
        found.append(SET_ASIDE)
    if run.sole:
        found.append(
            f"No other graph has these {run.model.keeps}: they leave no room to rewire it, so nothing was tested."
        )
    elif run.diagnostics.disconnected:
        found.append(
            f"{run.diagnostics.disconnected} of {counted(run.n, 'null graph')} fell into several components. "
            "Distances are then over the pairs of nodes that a path joins."
        )
    mixing = run.diagnostics.mixing
    if mixing and mixing.acceptance is not None and not run.sole and not flags(run):
        found.append("The walk mixed: walks from independent starts agree with the null graphs.")
    return found


def notes(results: Results) -> list[str]:
    """Return every note and warning of a study, on all that was assumed, dropped, missed or left untested."""
    found = [f"{each.name}: {text}" for each in results.networks for text in [*each.notes, *each.warnings]]
    for run in results.runs:
        found += [f"{run.network} under {run.null}: {text}" for text in [*warnings(results, run), *remarks(run)]]
    return found + failures(results) + caveats(results)


def caveats(results: Results) -> list[str]:
    """Return the caveats that apply to the whole report."""
    found = [text] if (text := _too_few_graphs(results)) else []
    for model in (run.model for run in results.runs if not run.model.valid):
        found.append(
            model.description.generator_caveat
            or f"p-values under the null {model.kind} are relative to its generator, which need not sample graphs "
            "uniformly."
        )
    return list(dict.fromkeys(found))


def _too_few_graphs(results: Results) -> str:
    settings = results.settings
    short = [(run.n, test) for run in results.runs for test in run.tests if test.least_p and test.too_few]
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
    """Return the short name of a quantity that was followed along a walk, unless a tested metric has that name."""
    tested = {metric.name: metric.symbol for metric in results.metrics}
    if name in tested:
        return tested[name]
    if name in METRICS and METRICS[name].symbol not in tested.values():
        return METRICS[name].symbol
    return "edges kept" if name == KEPT else name
