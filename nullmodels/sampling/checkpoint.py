"""Finished tasks, appended to a file as they arrive.

Each line is a CRC-32 in hexadecimal, a space and a JSON object. A line that a crash or a full disk cut short fails
its check and is passed over, so its task is simply done again. Nothing is ever removed or rewritten.
"""

from __future__ import annotations

import contextlib
import json
import re
import time
import zlib
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, BinaryIO

import msgspec

from nullmodels.errors import InputError
from nullmodels.files import plain_number, sync, write_error
from nullmodels.sampling.migration import from_1
from nullmodels.sampling.tasks import RESULTS, Job, Task, TaskResult, TaskResults

FORMAT_VERSION = 2
_SYNC_SECONDS = 5.0
_BEGINNING = b'{"format_version"'


class Checkpoint:
    """The file in which a folder's finished tasks are stored, so that an interrupted study can resume."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._synced = time.monotonic()
        self._file: BinaryIO | None = None

    def close(self) -> None:
        file, self._file = self._file, None
        if file:
            # All that can be left to write is a line whose failure has already been reported.
            with contextlib.suppress(OSError):
                file.close()

    def is_foreign(self) -> bool:
        """Return whether something other than a checkpoint is at the path.

        A checkpoint has at least one intact line, or else nothing but lines that were cut short.
        """
        if not self.path.is_file():
            return self.path.exists()
        with self.path.open("rb") as file:
            start = file.read(4096).strip(b"\0")
        torn = re.fullmatch(rb"(\n([0-9a-f]{0,8}|[0-9a-f]{8} (\{.*)?))*", start)
        return not torn and next(self._entries(), None) is None

    def last_seed(self) -> int | None:
        seeds = [entry["seed"] for entry in self._entries(_BEGINNING) if "seed" in entry]
        return seeds[-1] if seeds else None

    def efforts(self) -> set[float]:
        """Return the efforts of the studies that were begun here. Older checkpoints do not record them."""
        return {entry["effort"] for entry in self._entries(_BEGINNING) if "effort" in entry}

    def finished(self, jobs: Mapping[str, Job]) -> dict[str, TaskResults]:
        """Return the stored results of each of these jobs, by the job's key."""
        done: dict[str, TaskResults] = {key: {} for key in jobs}
        for entry in self._entries():
            if (key := entry.get("job")) in done:
                kind, number = entry["task"]
                kind, result = (
                    from_1(jobs[key], kind, entry["numbers"]) if "numbers" in entry else (kind, entry["result"])
                )
                if result is not None:
                    done[key][Task(kind, number)] = msgspec.convert(result, RESULTS[kind])
            elif entry.get("stale") in done:
                done[entry["stale"]].clear()
        return done

    def mark_stale(self, key: str) -> None:
        """Record that everything stored so far for the job with this key must be ignored."""
        self._append({"stale": key})

    def begin(self, seed: int, effort: float) -> None:
        """Record the start of a study. The line break before the entry ends any line that a crash has cut short."""
        self._append({"format_version": FORMAT_VERSION, "seed": seed, "effort": effort}, lead=b"\n")

    def add(self, key: str, task: Task, result: TaskResult) -> None:
        self._append({"job": key, "task": list(task), "result": msgspec.to_builtins(result, enc_hook=plain_number)})

    def _append(self, entry: dict[str, Any], lead: bytes = b"") -> None:
        body = _encode(entry)
        try:
            self._file = self._file or self.path.open("ab")
            self._file.write(b"%s%08x %s\n" % (lead, zlib.crc32(body), body))
            self._file.flush()
            if time.monotonic() - self._synced > _SYNC_SECONDS:
                sync(self._file.fileno())
                self._synced = time.monotonic()
        except OSError as error:
            raise write_error(self.path, error) from error

    def _entries(self, start: bytes = b"") -> Iterator[dict[str, Any]]:
        """Yield the entries of the sound lines, or only of those whose JSON begins with `start`."""
        if not self.path.is_file():
            return
        with self.path.open("rb") as file:
            for line in file:
                check, _, body = line.rstrip(b"\r\n").partition(b" ")
                if body and body.startswith(start) and check == b"%08x" % zlib.crc32(body):
                    entry = _decode(body)
                    if entry.get("format_version", FORMAT_VERSION) > FORMAT_VERSION:
                        raise InputError(f"{self.path} was written by a later nullmodels. Upgrade to go on with it.")
                    yield entry


def _encode(entry: dict[str, Any]) -> bytes:
    """Return the entry as JSON.

    msgspec is ten times as fast as json, but writes an infinity as null. If it would lose a value, json is used, which
    writes ``Infinity``.
    """
    with contextlib.suppress(TypeError, ValueError, OverflowError):
        body = msgspec.json.encode(entry)
        if msgspec.json.decode(body) == entry:
            return body
    return json.dumps(entry, separators=(",", ":")).encode()


def _decode(body: bytes) -> Any:
    try:
        return msgspec.json.decode(body)
    except msgspec.DecodeError:
        return json.loads(body)
