"""Many networks' failures, doubts and notes, counted by cause."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from functools import partial

from nullmodels.errors import counted, joined
from nullmodels.report.wording import notes
from nullmodels.study.findings import flags
from nullmodels.study.ladders import by_null
from nullmodels.study.records import Results, Run

MOST_LISTED = 5
"""More messages than this are counted, not listed."""
_MOST_CAUSES = 9
_PLACE = re.compile(r"[^:]*\.\w{1,8}(, line \d+)?: ")
_PARTICULAR = re.compile(r"(?<!\w)'[^']*'|\"[^\"]*\"| \([^()]*\)|\S*[/\\]\S*|\w\S*\.[a-z]{2,7}\b|\d[\d.,%]*")


def by_cause(messages: Iterable[tuple[str, str]]) -> list[list[tuple[str, str]]]:
    """Pairs of a name and a message, grouped by first sentence less its names and numbers; commonest first."""
    groups: dict[str, list[tuple[str, str]]] = {}
    for name, message in messages:
        general = _PARTICULAR.sub("", first_sentence(message))
        general = re.sub(rf"(?<!\w){re.escape(name)}(?!\w)", "", general) if name in general else general
        groups.setdefault(" ".join(re.sub(r"s\b|\W", " ", general).split()[:8]), []).append((name, message))
    return sorted(groups.values(), key=len, reverse=True)


def first_sentence(text: str) -> str:
    """Without the file and line that it may begin with."""
    text = text[place.end() :] if (place := _PLACE.match(text)) else text
    return re.split(r"(?<=[.?]) (?=[A-Z])", text, maxsplit=1)[0]


def counted_by_cause(messages: Iterable[tuple[str, str]], what: str = "") -> list[str]:
    """A line for each cause. It quotes the first message, since the others differ in their particulars."""
    groups, lines = by_cause(messages), []
    if len(groups) > _MOST_CAUSES + 1:
        groups, rest = groups[:_MOST_CAUSES], groups[_MOST_CAUSES:]
    else:
        rest = []
    for group in groups:
        name, message = group[0]
        count = len({name for name, _ in group})
        subject = f"{counted(count, 'network')}{what}, such as {name}" if count > 1 else f"{name}{what}"
        lines.append(f"{subject}: {first_sentence(message)}")
    if rest:
        count = len({name for group in rest for name, _ in group})
        lines.append(f"{counted(count, 'network')}{what}, for {len(rest)} rarer causes.")
    return lines


def skipped(results: Results) -> list[str]:
    if len(results.failures) <= MOST_LISTED:
        return notes.failures(results)
    return counted_by_cause(((each.network, notes.one_line(each.message)) for each in results.failures), " not tested")


def _by_nulls(results: Results, holds: Callable[[Run], bool]) -> Iterator[tuple[str, list[str]]]:
    """The networks whose runs are so, under each null. Nulls that have the same networks are named together."""
    nulls: dict[tuple[str, ...], list[str]] = {}
    for null, runs in by_null(results).items():
        if names := tuple(run.network for run in runs if holds(run)):
            nulls.setdefault(names, []).append(null)
    return ((joined(own), list(names)) for names, own in nulls.items())


def untestable(results: Results) -> dict[str, list[str]]:
    """A line on each null that leaves some networks no other graph, with their names."""
    return {
        f"{_subject(names)} not tested under {nulls}: no other graph meets the constraints.": names
        for nulls, names in _by_nulls(results, lambda run: run.sole)
    }


def _subject(names: list[str]) -> str:
    return joined(names) if len(names) <= 2 else counted(len(names), "network")


def doubts(results: Results) -> dict[str, list[str]]:
    """A line on each flag or warning, with the names of the networks that have it."""
    found = {}
    for flag, meaning in notes.FLAGS.items():
        for nulls, names in _by_nulls(results, partial(_has_flag, flag)):
            found[f"{_subject(names)} flagged “{flag}” under {nulls}: {meaning}."] = names
    warned = [(network.name, each.text) for network in results.networks for each in network.warnings]
    warned += [(run.network, f"Under {run.null}: {each.text}") for run in results.runs for each in run.warnings]
    for group in by_cause(warned):
        found[counted_by_cause(group, " with a warning")[0]] = list(dict.fromkeys(name for name, _ in group))
    return found


def _has_flag(flag: str, run: Run) -> bool:
    return flag in flags(run)
