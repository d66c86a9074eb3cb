"""A finished comparison, as Python users hold it."""

from __future__ import annotations

import sys
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from nullmodels.api.folders import save_into
from nullmodels.api.types import PathLike, PlotKind
from nullmodels.errors import check_choice, check_flag
from nullmodels.files import encodable, spelt_out, with_each_text
from nullmodels.report.document.digest import digest
from nullmodels.report.wording import notes
from nullmodels.report.writers import data, terminal
from nullmodels.study import storage
from nullmodels.study.manifest import Rights
from nullmodels.study.records import Results

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

_MOST_RUNS_PLOTTED = 20


class Result:
    """What `explain`, `compare` and `load` return. It prints, and shows in a notebook, as the terminal shows it."""

    def __init__(self, results: Results, inputs: Iterable[Path] = ()) -> None:
        self._results, self._inputs = results, tuple(inputs)

    @property
    def seed(self) -> int:
        return self._results.settings.seed

    @property
    def summary(self) -> pd.DataFrame:
        """A row for each network, null and metric, as in ``summary.csv``."""
        frame = _frame(data.summary_rows(self._results), data.SUMMARY_FLOATS)
        return frame.assign(note=frame["note"].map(spelt_out))

    @property
    def verdicts(self) -> pd.DataFrame:
        """A row for each network and metric, as in ``verdicts.csv``.

        ``verdict`` is ``explained``, ``unexplained``, ``split``, ``unknown`` or ``untested``, and ``null`` is the null
        that decides it. ``side`` is ``higher`` or ``lower`` if that null is rejected, and otherwise empty. ``caveat``
        and ``text`` are for people, and their words may change. A ``provisional`` verdict rests on a walk that has not
        mixed.
        """
        frame = _frame(data.verdict_rows(self._results), [])
        return frame.assign(caveat=frame["caveat"].map(spelt_out), text=frame["text"].map(spelt_out))

    @property
    def pooled(self) -> pd.DataFrame:
        """An exact test of the mean z over networks: a row for each null, metric and ``group`` ("" for all networks).

        ``networks`` counts those behind ``mean_z``: not those with a flagged test, or in which nothing varies.
        ``p_adjusted`` is over the metrics of one null and group.
        """
        return _frame(data.pooled_rows(self._results), ["mean_z", "p", "p_adjusted"])

    @property
    def contrasts(self) -> pd.DataFrame:
        """Whether a study's groups differ in their effects: a row for each null and metric; none without groups.

        A network's effect is observed − null mean, which on the ``relative`` ``scale`` is divided by the mean of the
        two. ``difference`` is between the ``highest`` and the ``lowest`` group. ``p`` is from permuting the networks
        among all the ``groups``, and ``caveat`` warns if those differ in the size of their networks.
        """
        return _frame(data.contrast_rows(self._results), ["difference", "p", "p_adjusted"])

    @property
    def samples(self) -> pd.DataFrame:
        """A row for each null graph, as in ``samples.csv``."""
        import pandas as pd

        values = pd.DataFrame(data.sample_values(self._results), columns=data.sample_columns(self._results))
        return pd.concat([_frame(data.sample_keys(self._results), []), values], axis=1)

    @property
    def diagnostics(self) -> pd.DataFrame:
        """A row for each network and null: whether the target was met, and whether the walk mixed."""
        rows: list[list[Any]] = [["network", "null", "target", "reached", "missed", "annealed", "disconnected"]]
        rows[0] += ["walk_length", "edges_kept", "acceptance", "mixing"]
        for run in self._results.runs:
            aim = next(([t.value, sum(t.reached) / run.n if run.n else None] for t in run.targets), [None, None])
            walk = [run.mixing.acceptance, run.mixing.verdict] if run.mixing else [None, ""]
            counts = [run.missed, run.events["annealed"].graphs if "annealed" in run.events else 0, run.disconnected]
            rows.append([run.network, run.null, *aim, *counts, run.walk_length, run.edges_kept, *walk])
        return _frame(rows, ["target", "reached", "walk_length", "acceptance"])

    @property
    def notes(self) -> list[str]:
        """What was taken, dropped, missed or left untested."""
        return [spelt_out(note) for note in notes.notes(self._results)]

    def plot(self, kind: PlotKind = "distributions", *, network: str | None = None) -> Figure:
        """Draw the ``answer``, the null ``distributions``, the ``ladder``, the ``curves`` or the walks' ``traces``.

        `network` names one network to draw; by default all are.
        """
        from nullmodels.report.writers.sheets import sheet

        runs = self._results.runs
        if network is not None or len(runs) > _MOST_RUNS_PLOTTED:
            name = check_choice("network", network, [each.name for each in self._results.networks]) if network else ""
            runs = [run for run in runs if run.network == name]
        return sheet(self._results, runs, kind)

    def save(self, folder: PathLike, *, overwrite: bool = False) -> None:
        """Write the results, the HTML and PDF reports, and the tables and figures.

        The results of a different run in `folder`, and files that are not ours or were edited, are replaced only if
        `overwrite` is set. An input never is.
        """
        save_into(self._results, Path(folder).expanduser(), Rights(check_flag("overwrite", overwrite), self._inputs))

    def __repr__(self) -> str:
        blocks = with_each_text(list(digest(self._results)), lambda text: encodable(spelt_out(text), sys.stdout))
        return encodable(terminal.as_text(blocks, width=100), sys.stdout)

    def _repr_html_(self) -> str:
        from nullmodels.report.writers.html import fragment

        return fragment(digest(self._results))


def load(folder: PathLike) -> Result:
    """Open saved results. Only ``results.json`` is needed."""
    return Result(storage.read_results(Path(folder).expanduser()))


def _frame(rows: list[list[Any]], floats: list[str]) -> pd.DataFrame:
    import pandas as pd

    return pd.DataFrame(rows[1:], columns=rows[0]).astype(dict.fromkeys(floats, float))
