"""This module groups the failures, warnings and notes of many networks by cause, and counts them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from nullmodels.errors import counted, grouped, joined
from nullmodels.report.wording import notes
from nullmodels.study.analysis.findings import flags
from nullmodels.study.records import Results, Run

MOST_LISTED = 5
"""The largest number of messages that are listed one by one. If there are more, they are counted by cause."""
_MOST_CAUSES = 9


class Line(NamedTuple):
    """One line of a summary, with the names of the networks that it covers."""

    subject: str
    text: str
    networks: list[str]

    def __str__(self) -> str:
        return f"{self.subject}: {self.text}"


def by_cause(messages: Iterable[tuple[object, str, str]], what: str = "") -> list[Line]:
    """Return a line for each cause, starting with the most common.

    Each message is a tuple of its cause, its network and its text. A line quotes the first sentence of its first
    message.
    """
    lines = []
    for group in sorted(grouped((cause, rest) for cause, *rest in messages).values(), key=len, reverse=True):
        (name, message), names = group[0], list(dict.fromkeys(name for name, _ in group))
        subject = f"{counted(len(names), 'network')}{what}, such as {name}" if len(names) > 1 else f"{name}{what}"
        placeless = re.sub(r"^[^:]*\.\w{1,8}(, line \d+)?: ", "", message)
        lines.append(Line(subject, re.split(r"(?<=[.?]) (?=[A-Z])", placeless)[0], names))
    return lines


def counted_by_cause(messages: Iterable[tuple[object, str, str]], what: str = "") -> list[str]:
    """Return the lines of `by_cause` as text. If there are many, the rarest causes share a last line."""
    lines = by_cause(messages, what)
    if len(lines) <= _MOST_CAUSES + 1:
        return list(map(str, lines))
    rest = counted(len({name for line in lines[_MOST_CAUSES:] for name in line.networks}), "network")
    return [*map(str, lines[:_MOST_CAUSES]), f"{rest}{what}, for {len(lines) - _MOST_CAUSES} rarer causes."]


def skipped(results: Results) -> list[str]:
    if len(results.failures) <= MOST_LISTED:
        return notes.failures(results)
    return counted_by_cause(((f.cause, f.network, notes.one_line(f.message)) for f in results.failures), " not tested")


def _lines(runs: Iterable[Run], what: str, text: str) -> Iterator[Line]:
    """Yield lines that say `what` happened to the runs. Nulls that affect the same networks share a line."""
    networks = grouped((run.null, run.network) for run in runs)
    for names, nulls in grouped((tuple(names), null) for null, names in networks.items()).items():
        subject = joined(names) if len(names) <= 2 else counted(len(names), "network")
        yield Line(f"{subject} {what} under {joined(nulls)}", text, list(names))


def untestable(results: Results) -> list[Line]:
    return list(
        _lines(
            (run for run in results.runs if run.sole and not run.aside),
            "not tested",
            "no other graph meets the constraints.",
        )
    )


def doubts(results: Results) -> list[Line]:
    """Return a line for each flag or kind of warning in the study."""
    lines: list[Line] = []
    for flag, meaning in notes.FLAGS.items():
        lines += _lines((run for run in results.runs if flag in flags(run)), f"flagged “{flag}”", f"{meaning}.")
    warned = [((w.code, ""), network.name, str(w)) for network in results.networks for w in network.warnings]
    warned += [((w.code, r.null), r.network, f"Under {r.null}: {w}") for r in results.runs for w in r.warnings]
    return lines + by_cause(warned, " with a warning")
