"""A folder of results: one run at a time, and none that destroys another's results unless told to."""

from __future__ import annotations

import json
import math
from pathlib import Path
from typing import Any

import msgspec
from msgspec.structs import replace

from nullmodels.errors import InputError
from nullmodels.files import plain_number, printable, with_each_text
from nullmodels.study.records import FORMAT_VERSION, Results
from nullmodels.study.storage.consistency import faults
from nullmodels.study.storage.manifest import Manifest
from nullmodels.study.storage.migration import laid_out_anew, migrate

RESULTS = "results.json"
CHECKPOINT = "checkpoint.log"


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


def earlier_results(folder: Path) -> Results | None:
    """What the folder holds, if anything."""
    if not (folder / RESULTS).exists():
        return None
    try:
        return read_results(folder)
    except InputError as error:
        raise InputError(f"{error} To replace it, give the option overwrite (--overwrite).") from error
