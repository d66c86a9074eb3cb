"""The rules by which new results may replace those in a folder: they must include all the samples of the old ones."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import zip_longest
from pathlib import Path

from nullmodels.errors import InputError, grouped, joined
from nullmodels.metrics.subject import Values
from nullmodels.nulls import NULLS
from nullmodels.study.records import Results, Run, Settings

_MAY_RISE = ("n", "effort")
_REMEDY = "Choose another folder, or replace them with the option overwrite (--overwrite)."


def check_extends(
    folder: Path, old: Results, settings: Settings, keys: Mapping[tuple[str, str], str], versions: Mapping[str, str]
) -> None:
    """Refuse unless the new run, whose jobs have these keys by network and null, includes all of the old one.

    A run whose sampler has since changed, or that gets more effort, has another key now. It may be done again:
    `check_keeps` sees that it was.
    """
    pairs = {name: (getattr(old.settings, name), getattr(settings, name)) for name in Settings.__struct_fields__}
    changed = [
        f"{name} was {was}" for name, (was, now) in pairs.items() if (was > now if name in _MAY_RISE else was != now)
    ]
    if changed and old.runs:
        raise different_run(folder, "; ".join(changed))
    for run in old.runs:
        key = keys.get((run.network, run.null))
        if key is None:
            raise different_run(folder, f"{run.network} under {run.null} is not in this one")
        if key != run.key and not _is_redone(run, old, settings):
            _check_libraries(folder, old, run, versions)
            raise different_run(folder, f"{run.network} under {run.null} had other input, options or metrics")


def _check_libraries(folder: Path, old: Results, run: Run, versions: Mapping[str, str]) -> None:
    """A metric that another library computes is tied to that library's version."""
    for library, tied in grouped((m.library, m.name) for m in old.metrics if m.name in run.samples).items():
        before, now = old.versions.get(library), versions.get(library)
        if before and before != now:
            raise InputError(
                f"{folder} holds values of {joined(tied)} from {library} {before}, but {library} {now} is installed "
                f"and may give others, so the run cannot be extended. Go back with 'pip install {library}=={before}', "
                "choose another folder, or compute it all again with the option overwrite (--overwrite)."
            )


def check_keeps(folder: Path, old: Results, new: Results) -> None:
    """As `check_extends`, for a finished result, whose functions may have changed under the same names."""
    runs = {(run.network, run.null): run for run in new.runs}
    check_extends(folder, old, new.settings, {names: run.key for names, run in runs.items()}, new.versions)
    for run in old.runs:
        again, redone = runs[run.network, run.null], _is_redone(run, old, new.settings)
        if redone and _subject(old, run) != _subject(new, again, like=run):
            raise different_run(folder, f"{run.network} under {run.null} had other input, options or metrics")
        for metric, values in run.samples.items():
            if not redone and not _extends(again.samples.get(metric, []), values):
                upgraded = [f"{name} {was}" for name, was in old.versions.items() if new.versions.get(name) != was]
                under = f", computed with {joined(upgraded)}" if upgraded else ""
                raise different_run(folder, f"{metric} had other values{under}")


def _extends(new: Values, old: Values) -> bool:
    """Nothing is lost where a value was undefined, as the keys that a `Counter` lacked once were."""
    return all(x in (y, None) for x, y in zip_longest(old, new))


def _is_redone(run: Run, old: Results, settings: Settings) -> bool:
    longer = run.mixing is not None and settings.effort > old.settings.effort
    return longer or bool(run.outdated) or (run.kind in NULLS and run.version != NULLS[run.kind].version)


def _subject(results: Results, run: Run, like: Run | None = None) -> tuple[object, ...]:
    """What a run was asked to test, however it went about it. Only the options that `like` has count."""
    fingerprint = next(network.fingerprint for network in results.networks if network.name == run.network)
    return fingerprint, list(run.samples), {name: run.options.get(name) for name in (like or run).options}


def different_run(folder: Path, how: str) -> InputError:
    return InputError(f"{folder} holds the results of a different run ({how}). {_REMEDY}")
