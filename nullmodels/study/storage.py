"""A folder of results: one run at a time, and none that destroys another's results unless told to."""

from __future__ import annotations

import json
import math
import os
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from itertools import zip_longest
from pathlib import Path
from typing import Any

import msgspec
from filelock import FileLock, Timeout
from msgspec.structs import replace

from nullmodels.errors import InputError, NullModelsWarning, grouped, joined
from nullmodels.files import UNSUPPORTED, plain_number, printable, remove_drafts, with_each_text, write_error
from nullmodels.metrics.subject import Values
from nullmodels.nulls import NULLS
from nullmodels.study.consistency import faults
from nullmodels.study.manifest import Manifest
from nullmodels.study.migration import laid_out_anew, migrate
from nullmodels.study.records import FORMAT_VERSION, Results, Run, Settings

RESULTS = "results.json"
CHECKPOINT = "checkpoint.log"
_MAY_RISE = ("n", "effort")
_REMEDY = "Choose another folder, or replace them with the option overwrite (--overwrite)."


def write_results(results: Results, folder: Path) -> None:
    """Whether they may replace what is there is for the caller to check."""
    Manifest(folder).write({RESULTS: msgspec.json.encode(_with_infinities(results), enc_hook=plain_number) + b"\n"})


def _with_infinities(results: Results) -> Results:
    """JSON has no infinity, but readers take 1e999 for one."""

    def raw(value: Any) -> Any:
        return (
            msgspec.Raw(b"1e999" if value > 0 else b"-1e999")
            if isinstance(value, float) and math.isinf(value)
            else value
        )

    runs = []
    for run in results.runs:
        tests, samples = list(run.tests), dict(run.samples)
        for k, test in enumerate(tests):
            if test.mean is None or math.isinf(test.observed or 0):
                tests[k] = replace(test, observed=raw(test.observed), low=raw(test.low), high=raw(test.high))
                samples[test.metric] = [raw(value) for value in samples[test.metric]]
        runs.append(replace(run, tests=tests, samples=samples))
    return replace(results, runs=runs)


def read_results(place: Path) -> Results:
    """From a folder, or from the file itself."""
    path = place if place.is_file() else place / RESULTS
    try:
        stored = json.loads(path.read_bytes())
        found = stored["format_version"]
        results = None if found > FORMAT_VERSION else msgspec.convert(laid_out_anew(stored), Results)
    except OSError as error:
        unfinished = (place / CHECKPOINT).exists()
        remedy = "Its run did not finish: give the same command again." if unfinished else "Name a folder of results."
        raise InputError(f"Cannot read {path}: {error.strerror}. {remedy}") from error
    except KeyError as error:
        raise _damaged(path, f"it lacks {error}") from error
    except (ValueError, TypeError, AttributeError, RecursionError, msgspec.MsgspecError) as error:
        raise _damaged(path, error) from error
    if results is None:
        raise InputError(f"{path} has format version {found}, from a later nullmodels. Upgrade to open it.")
    results = with_each_text(results, lambda text: "\n".join(map(printable, text.split("\n"))))
    if fault := next(faults(results), None):
        raise _damaged(path, fault)
    return migrate(results)


def _damaged(path: Path, cause: object) -> InputError:
    return InputError(f"{path} is damaged or is not ours ({cause}). Restore it, or run the comparison again.")


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Hold the folder. The system lets go of it however this process ends."""
    path = folder / ".lock"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        if path.is_dir() or (path.is_file() and path.stat().st_size):  # locking would empty it
            path = folder / ".nullmodels-lock"
    except OSError as error:
        raise write_error(folder, error) from error
    lock = FileLock(path, timeout=0)
    try:
        _check_system_locks(path)
        lock.acquire()
    except Timeout:
        raise InputError(f"Another run is using {folder}. Wait for it to end, or choose another folder.") from None
    except (OSError, NotImplementedError) as error:
        if isinstance(error, OSError) and error.errno not in UNSUPPORTED:
            raise write_error(folder, error) from error
        text = f"The file system of {folder} has no locks. Start no second run there until this one has ended."
        warnings.warn(text, NullModelsWarning, stacklevel=3)
    try:
        remove_drafts(folder)
        yield
    finally:
        lock.release()


def _check_system_locks(path: Path) -> None:
    """Where they are missing, filelock may fall back on a marker file, which a killed run would leave in the way."""
    if os.name == "posix":
        import fcntl

        with path.open("a+b") as file, suppress(BlockingIOError):
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)


def earlier_results(folder: Path) -> Results | None:
    """What the folder holds, if anything."""
    if not (folder / RESULTS).exists():
        return None
    try:
        return read_results(folder)
    except InputError as error:
        raise InputError(f"{error} To replace it, give the option overwrite (--overwrite).") from error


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
