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
from nullmodels.study.records import Results
from nullmodels.study.storage import results_file
from nullmodels.study.storage.manifest import Rights

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

_MOST_RUNS_PLOTTED = 20


class Result:
    """What `explain`, `compare` and `load` return.

    It prints, and shows in a notebook, as the terminal shows it.

    Parameters
    ----------
    results, inputs
        Private. Get a result from one of those functions.

    Examples
    --------
    >>> import nullmodels as nm
    >>> result = nm.compare("karate", "degree", n=19, correction="max-z", seed=1)
    >>> "Modularity" in str(result)
    True
    """

    def __init__(self, results: Results, inputs: Iterable[Path] = ()) -> None:
        self._results, self._inputs = results, tuple(inputs)

    @property
    def seed(self) -> int:
        """The seed that was given, or else drawn.

        Returns
        -------
        int
            Give it again for the same samples.

        Examples
        --------
        >>> import nullmodels as nm
        >>> nm.compare("karate", "degree", n=3, seed=7).seed
        7
        """
        return self._results.settings.chosen_seed

    @property
    def summary(self) -> pd.DataFrame:
        """Every test: the observed value, the null's mean and spread, z and p.

        Returns
        -------
        pandas.DataFrame
            A row for each network, null and metric. See :ref:`its columns <docs/reference/columns:summary>`.

        Examples
        --------
        >>> import nullmodels as nm
        >>> result = nm.compare("karate", "degree", metrics=["diameter", "triangles"], n=19, seed=1)
        >>> result.summary[["metric", "observed", "n"]]
              metric  observed   n
        0   diameter       5.0  19
        1  triangles      45.0  19
        """
        frame = _frame(data.summary_rows(self._results), data.SUMMARY_FLOATS)
        return frame.assign(note=frame["note"].map(spelt_out))

    @property
    def verdicts(self) -> pd.DataFrame:
        """The answer for each metric, over all the nulls.

        Returns
        -------
        pandas.DataFrame
            A row for each network and metric. See :ref:`its columns <docs/reference/columns:verdicts>`.

        Examples
        --------
        >>> import nullmodels as nm
        >>> result = nm.compare("lesmis", "density", metrics=["transitivity"], n=39, seed=1)
        >>> result.verdicts[["metric", "verdict", "side"]]
                 metric      verdict    side
        0  transitivity  unexplained  higher
        """
        frame = _frame(data.verdict_rows(self._results), [])
        return frame.assign(caveat=frame["caveat"].map(spelt_out), text=frame["text"].map(spelt_out))

    @property
    def pooled(self) -> pd.DataFrame:
        """An exact test of the mean z over all the networks, and over each group of them.

        Returns
        -------
        pandas.DataFrame
            A row for each null, metric and group. See :ref:`its columns <docs/reference/columns:pooled>`.

        Examples
        --------
        >>> import nullmodels as nm
        >>> result = nm.compare(["karate", "lesmis", "florentine"], "density", metrics=["modularity"], n=19, seed=1)
        >>> result.pooled[["metric", "networks"]]
               metric  networks
        0  modularity         3
        """
        return _frame(data.pooled_rows(self._results), ["mean_z", "p", "p_adjusted"])

    @property
    def contrasts(self) -> pd.DataFrame:
        """A test of whether the groups of a :doc:`study </docs/how-to/study>` differ in their effects.

        Returns
        -------
        pandas.DataFrame
            A row for each null and metric; none without groups. See
            :ref:`its columns <docs/reference/columns:contrasts>`.

        Examples
        --------
        >>> import pathlib, tempfile
        >>> import nullmodels as nm
        >>> study = '''networks = [
        ...     {dataset = "karate", group = "ties"}, {dataset = "florentine", group = "ties"},
        ...     {dataset = "lesmis", group = "events"}, {dataset = "southern-women", group = "events"},
        ... ]'''
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     path = pathlib.Path(folder, "study.toml")
        ...     _ = path.write_text(study)
        ...     result = nm.explain(path, metrics=["efficiency"], n=19, seed=1)
        >>> result.contrasts["metric"].unique().tolist()
        ['efficiency']
        """
        return _frame(data.contrast_rows(self._results), ["difference", "p", "p_adjusted"])

    @property
    def samples(self) -> pd.DataFrame:
        """The metrics of each null graph.

        Returns
        -------
        pandas.DataFrame
            A row for each null graph. See :ref:`its columns <docs/reference/columns:samples>`.

        Examples
        --------
        >>> import nullmodels as nm
        >>> samples = nm.compare("karate", "degree", metrics=["diameter"], n=19, seed=1).samples
        >>> len(samples), samples.columns.tolist()
        (19, ['network', 'null', 'replicate', 'diameter'])
        """
        import pandas as pd

        values = pd.DataFrame(data.sample_values(self._results), columns=data.sample_columns(self._results))
        return pd.concat([_frame(data.sample_keys(self._results), []), values], axis=1)

    @property
    def diagnostics(self) -> pd.DataFrame:
        """Whether each null met its target, and whether its walk mixed.

        Returns
        -------
        pandas.DataFrame
            A row for each network and null. See :ref:`its columns <docs/reference/columns:diagnostics>`.

        Examples
        --------
        >>> import nullmodels as nm
        >>> result = nm.compare("karate", nm.Degree(walk_length=50), n=19, seed=1)
        >>> result.diagnostics[["null", "walk_length"]]
             null  walk_length
        0  degree         50.0
        """
        rows: list[list[Any]] = [["network", "null", "target", "reached", "missed", "annealed", "disconnected"]]
        rows[0] += ["walk_length", "edges_kept", "acceptance", "mixing"]
        for run in self._results.runs:
            diagnostics, mixing = run.diagnostics, run.diagnostics.mixing
            aim: list[float | None] = [None, None]
            if diagnostics.targets:
                target = diagnostics.targets[0]
                aim = [target.value, sum(target.reached) / run.n if run.n else None]
            walk = [mixing.acceptance, mixing.verdict] if mixing else [None, ""]
            counts = [run.missed, diagnostics.events.get("annealed", 0), diagnostics.disconnected]
            rows.append([run.network, run.null, *aim, *counts, diagnostics.walk_length, diagnostics.edges_kept, *walk])
        return _frame(rows, ["target", "reached", "walk_length", "acceptance"])

    @property
    def notes(self) -> list[str]:
        """What was taken, dropped, missed or left untested.

        Returns
        -------
        list of str
            Sentences for people. Their words may change.

        Examples
        --------
        >>> import nullmodels as nm
        >>> result = nm.compare("karate", "degree", n=19, seed=1)
        >>> any("weights" in note for note in result.notes)  # compare dropped them
        True
        """
        return [spelt_out(note) for note in notes.notes(self._results)]

    def plot(self, kind: PlotKind = "distributions", *, network: str | None = None) -> Figure:
        """Draw the result.

        Parameters
        ----------
        kind : {"distributions", "answer", "ladder", "curves", "traces"}
            The null distributions; the report's first figure; each metric over the nulls; the curves by degree; or the
            course of the walks.
        network : str, optional
            The one network to draw. By default all are, up to 20 runs, a run being one network under one null.

        Returns
        -------
        matplotlib.figure.Figure
            A new pyplot figure.

        Raises
        ------
        InputError
            If the kind or the network is unknown, the runs are too many, or they have nothing of that kind.

        Examples
        --------
        >>> import matplotlib.pyplot as plt
        >>> import nullmodels as nm
        >>> figure = nm.compare("karate", "degree", metrics=["diameter"], n=19, seed=1).plot("answer")
        >>> plt.close(figure)  # or plt.show(), or figure.savefig("answer.pdf")
        """
        from nullmodels.report.writers.sheets import sheet

        runs = self._results.runs
        if network is not None or len(runs) > _MOST_RUNS_PLOTTED:
            name = check_choice("network", network, [each.name for each in self._results.networks]) if network else ""
            runs = [run for run in runs if run.network == name]
        return sheet(self._results, runs, kind)

    def save(self, folder: PathLike, *, overwrite: bool = False) -> None:
        """Write the results, the HTML and PDF reports, and :ref:`the tables and figures <docs/reference/output:files>`.

        Parameters
        ----------
        folder : str or path
            It is made if need be.
        overwrite : bool
            Replace the results of a different run, and files that are not ours or were edited. An input never is.

        Raises
        ------
        InputError
            If such results or files are in the way, or another run is using the folder.

        Examples
        --------
        >>> import os, tempfile
        >>> import nullmodels as nm
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     nm.compare("florentine", "degree", metrics=["diameter"], n=19, seed=1).save(folder)
        ...     "report.pdf" in os.listdir(folder)
        True
        """
        save_into(self._results, Path(folder).expanduser(), Rights(check_flag("overwrite", overwrite), self._inputs))

    def __repr__(self) -> str:
        blocks = with_each_text(list(digest(self._results)), lambda text: encodable(spelt_out(text), sys.stdout))
        return encodable(terminal.as_text(blocks, width=100), sys.stdout)

    def _repr_html_(self) -> str:
        from nullmodels.report.writers.html import fragment

        return fragment(digest(self._results))


def load(folder: PathLike) -> Result:
    """Open results that `Result.save` or a command wrote, in this release or an earlier one.

    Parameters
    ----------
    folder : str or path
        The folder, or its ``results.json``. No other file is needed.

    Returns
    -------
    Result
        As it was saved.

    Raises
    ------
    InputError
        If that file is missing, damaged, or from a later release with a newer format.

    Examples
    --------
    >>> import tempfile
    >>> import nullmodels as nm
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     nm.compare("florentine", "degree", metrics=["diameter"], n=19, seed=7).save(folder)
    ...     nm.load(folder).seed
    7
    """
    return Result(results_file.read_results(Path(folder).expanduser()))


def _frame(rows: list[list[Any]], floats: list[str]) -> pd.DataFrame:
    import pandas as pd

    return pd.DataFrame(rows[1:], columns=rows[0]).astype(dict.fromkeys(floats, float))
