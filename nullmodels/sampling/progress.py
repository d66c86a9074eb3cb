"""Telling the user how long a study will take: a progress bar if stderr is a terminal, and a warning if it is long."""

from __future__ import annotations

import math
import sys
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from nullmodels.errors import counted, joined
from nullmodels.metrics.estimates import affordable
from nullmodels.sampling.forecast import Forecast

PILOT, NULL_GRAPHS = "Pilot", "Null graphs"
LONG = 600
"""The number of seconds above which the user is warned of how long the work may take."""
_LOOK_SECONDS = 20
_FEWEST_GRAPHS = 39


@contextmanager
def progress_bar(title: str, total: int) -> Iterator[Callable[[], None]]:
    """Show a progress bar if stderr is a terminal, and yield a function to call after each step."""
    if not (sys.stderr and sys.stderr.isatty()):
        yield lambda: None
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(title, total=total)
        yield lambda: bar.advance(task)


@contextmanager
def stage_bar(stage: str, forecast: Forecast) -> Iterator[None]:
    """Show a bar with the name of the stage and the time left of the whole study, if stderr is a terminal."""
    if not (sys.stderr and sys.stderr.isatty()):
        yield
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn

    class Bar(Progress):
        def get_renderables(self) -> Iterable[Any]:
            for task in self.task_ids:
                left, elapsed = forecast.seconds_left(), forecast.elapsed
                label = "time left, at most" if forecast.is_at_most else "time left"
                words = "timing your function" if forecast.is_blind else f"{label}: {_on_a_clock(left)}"
                self.update(task, completed=0.99 * elapsed / (elapsed + left + 1e-9), description=words)
            return super().get_renderables()

    columns = TextColumn(f"{stage:<12}"), BarColumn(), TextColumn("{task.description}")
    with Bar(
        *columns, console=Console(stderr=True), transient=True, redirect_stdout=False, refresh_per_second=2
    ) as bar:
        bar.add_task("", total=1)
        yield


class LongRunWarning:
    """A warning that the work will take long, given at the start or as soon as that becomes clear.

    It is given again when a range of times has been narrowed down, or when the estimate has more than doubled.
    """

    def __init__(self, forecast: Forecast, tell: Callable[[str], None]) -> None:
        self.forecast, self.tell = forecast, tell
        self._limit, self._next_look, self._gave_range = float(LONG), 0.0, False

    def look(self, *, now: bool = False) -> None:
        """Warn if the forecast calls for it. Unless `now` is true, do nothing if it was checked a short while ago."""
        forecast = self.forecast
        if not now and forecast.elapsed < self._next_look:
            return
        self._next_look, most = forecast.elapsed + _LOOK_SECONDS, forecast.seconds_left()
        if now and self._gave_range:
            self._limit = LONG
        if forecast.elapsed + most <= self._limit:
            return
        self._limit, least = 2 * (forecast.elapsed + most), forecast.seconds_left(0)
        time, unsure = f"about {_in_words(most)}", forecast.is_at_most and most > 2 * least
        self._gave_range = unsure
        if unsure:
            time = f"from {_in_words(least)} to {_in_words(most)}"
        reason = ", by how long its walks must be" if unsure else ""
        self.tell(
            f"{'The rest of this run' if forecast.elapsed > _LOOK_SECONDS else 'This run'} may take {time} on "
            f"{counted(forecast.workers, 'core')}{reason}. To shorten it, "
            f"{joined(_remedies(forecast, most), 'or')}."
        )


def _remedies(forecast: Forecast, seconds: float) -> list[str]:
    """Return ways to shorten the `seconds` that are left. Their wording must suit every command.

    The remedy for the slowest part comes first, if that part is a large share of the work.
    """
    parts: defaultdict[str, float] = defaultdict(float)
    works = [work for work in forecast.work.values() if work.tasks["replicate"]]
    for work in works:
        costs, job, length = work.costs, work.job, work.length(1)
        graphs = work.graphs(length)
        for metric, each in costs.metrics:
            estimable = affordable([metric], job.graph, job.settings.effort)[0].sources > metric.sources
            how = "have explain estimate" if estimable else "test a cheaper metric than"
            parts[f"{how} {metric.name}"] += graphs * each
        option = f"--effort {job.settings.effort / 4:g}" if costs.automatic else f"the walk_length of {job.null.name}"
        parts[f"walk less far ({option}; that may not mix)"] += graphs * length * costs.sweep
    known = sum(work.seconds(1) for work in works)
    if not all(work.job.built_in for work in works):
        parts["make your function quicker"] = seconds * forecast.workers - known
    found = [remedy for remedy in sorted(parts, key=parts.__getitem__)[-1:] if parts[remedy] > known / 3]
    if max((work.graphs(work.length(1)) for work in works), default=0) > 2 * _FEWEST_GRAPHS:
        found.append(f"draw fewer graphs (-n {_FEWEST_GRAPHS})")
    return [*found, "use more cores (--jobs, --scheduler)"]


def _in_words(seconds: float) -> str:
    """Return a duration in words, to two significant digits at most, since a forecast is no more exact."""
    unit, length = ("minute", 60) if seconds < 6_000 else ("hour", 3_600) if seconds < 172_800 else ("day", 86_400)
    return counted(max(1, round(float(f"{seconds / length:.2g}"))), unit)


def _on_a_clock(seconds: float) -> str:
    minutes, seconds = divmod(math.ceil(seconds), 60)
    hours, minutes = divmod(minutes, 60)
    return f"{hours}:{minutes:02}:{seconds:02}" if hours else f"{minutes:02}:{seconds:02}"
