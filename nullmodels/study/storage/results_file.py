"""Reading and writing `results.json`, which holds all that is needed to open a study or to draw its report."""

from __future__ import annotations

import json
import math
from pathlib import Path
from typing import Any

import msgspec
from msgspec.structs import replace

from nullmodels.errors import InputError
from nullmodels.files import plain_number, printable, with_each_text
from nullmodels.messages import Message, Severity
from nullmodels.study.records import FORMAT_VERSION, Results, Run
from nullmodels.study.storage.consistency import faults
from nullmodels.study.storage.layouts import laid_out_anew
from nullmodels.study.storage.manifest import Manifest
from nullmodels.study.storage.migration import migrate

RESULTS = "results.json"
CHECKPOINT = "checkpoint.log"
_NO_SAMPLE: dict[str, Any] = {"metric": "", "observed": None, "values": []}


def write_results(results: Results, folder: Path) -> None:
    """Write the results into the folder. The caller must have checked that they may replace what is there."""
    stored = replace(results, settings=results.settings.stored(), runs=[_as_stored(run) for run in results.runs])
    Manifest(folder).write({RESULTS: msgspec.json.encode(stored, enc_hook=_encode) + b"\n"})


def _as_stored(run: Run) -> Run:
    """Return the run as it is written: a test does not repeat its sample, and infinities can be read back."""
    samples, tests = [], []
    for test in run.tests:
        sample = test.sample
        if test.mean is None or math.isinf(sample.observed or 0):
            sample = replace(sample, observed=_readable(sample.observed), values=[*map(_readable, sample.values)])
        samples.append(sample)
        tests.append(replace(test, sample=msgspec.UNSET, low=_readable(test.low), high=_readable(test.high)))
    return replace(run, samples=replace(run.samples, metrics=samples), tests=tests)


def _readable(value: float | None) -> Any:
    """Return an infinity as 1e999. JSON has no infinity, but its readers take that number for one."""
    if value is not None and math.isinf(value):
        return msgspec.Raw(b"1e999" if value > 0 else b"-1e999")
    return value


def _encode(value: Any) -> Any:
    if isinstance(value, Message):  # the code of a note is only a place in our source, so it is not kept
        return {"severity": value.severity, "text": str(value)} | ({"code": value.code} if value.is_warning else {})
    return plain_number(value)


def _decode(kind: type, stored: Any) -> Message:
    text = msgspec.convert(stored["text"], str)
    return Message(text, msgspec.convert(stored.get("code", text), str), Severity(stored["severity"]))


def read_results(place: Path) -> Results:
    """Read the results of this or any earlier release, from their folder or from the file itself."""
    path = place if place.is_file() else place / RESULTS
    try:
        stored = json.loads(path.read_bytes())
        found = stored["format_version"]
        results = None if found > FORMAT_VERSION else _as_records(laid_out_anew(stored))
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
    if fault := next(faults(results), None):
        raise _damaged(path, fault)
    return migrate(results)


def _as_records(stored: dict[str, Any]) -> Results:
    """Return the parsed JSON as typed records whose text is safe to show, with each test joined to its sample."""
    for run in stored["runs"]:
        for test in run["tests"]:
            test["sample"] = _NO_SAMPLE
    results = with_each_text(msgspec.convert(stored, Results, dec_hook=_decode), _safe_to_show)
    for run in results.runs:
        for test, sample in zip(run.tests, run.samples.metrics, strict=False):
            test.sample = sample
    return results


def _safe_to_show(text: str) -> str:
    safe = "\n".join(map(printable, text.split("\n")))
    return Message(safe, text.code, text.severity) if isinstance(text, Message) else safe


def _damaged(path: Path, cause: object) -> InputError:
    return InputError(f"{path} is damaged or is not ours ({cause}). Restore it, or run the comparison again.")


def earlier_results(folder: Path) -> Results | None:
    """Return the results that the folder holds, or None if it has none."""
    if not (folder / RESULTS).exists():
        return None
    try:
        return read_results(folder)
    except InputError as error:
        raise InputError(f"{error} To replace it, give the option overwrite (--overwrite).") from error
