"""Keeping track of which files in a folder are ours, meaning that we wrote them and nobody has changed them since.

The manifest is a hidden file with a line for each such file, giving its SHA-256 and its name. A line is added before
its file is written, so that after a crash both the old file and the new one are still known.
"""

from __future__ import annotations

import contextlib
import hashlib
import os
import statistics
import warnings
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

from nullmodels.errors import InputError, NullModelsWarning, joined
from nullmodels.files import as_bytes, write_atomically, write_error

MANIFEST = ".nullmodels-files"
OUTPUTS = ("report.html", "report.pdf", "summary.csv", "samples.csv", "verdicts.csv")
PARTS = ("tables/*", "figures/*")
_SUFFIXES = {"tables": (".csv", ".md", ".tex"), "figures": (".svg", ".pdf")}
_OLD_LIST = ".drawn"
_OLD_COPIES = ".before-upgrade"
_MOST_NAMED = 5


@dataclass(frozen=True)
class Rights:
    """What a command may replace besides our own files."""

    overwrite: bool = False
    inputs: Collection[Path] = ()
    """The paths of the inputs, which are never replaced or removed."""
    input_hashes: Collection[str] = ()
    """The SHA-256 of inputs whose paths are no longer known."""


OURS_ONLY = Rights()


class Manifest:
    """The record of the files that we wrote in one folder.

    Names are relative to the folder and use ``/``. Hold the folder's lock while using a manifest.
    """

    def __init__(self, folder: Path, rights: Rights = OURS_ONLY) -> None:
        self.folder, self.rights = folder, rights
        self._hashes: dict[str, set[str]] = defaultdict(set)
        self._inputs = set(map(_identity, rights.inputs)) - {None}
        with contextlib.suppress(OSError):
            for line in (folder / MANIFEST).read_text("utf-8", "replace").splitlines():
                digest, _, name = line.partition(" ")
                self._hashes[name].add(digest)
        self._presumed: dict[str, bool] = {}
        if not self._hashes or (folder / _OLD_LIST).is_file():
            self._presumed = {
                name: ours for name, ours in _before_manifests(folder).items() if name not in self._hashes
            }

    def matching(self, *patterns: str) -> list[str]:
        """Return the names in the folder that match these glob patterns, whoever wrote the files."""
        found = {path for pattern in patterns for path in self.folder.glob(pattern)}
        return sorted(path.relative_to(self.folder).as_posix() for path in found)

    def knows(self, name: str) -> bool:
        """Return whether we once wrote a file of that name."""
        return name in self._hashes or name in self._presumed

    def is_ours(self, name: str) -> bool:
        return self._presumed.get(name) or _digest(_content(self.folder / name)) in self._hashes.get(name, ())

    def check(self, names: Iterable[str], remedy: str = "") -> None:
        """Raise an InputError unless each name is free or may be replaced. `remedy` is added to the message."""
        taken = [name for name in dict.fromkeys(names) if os.path.lexists(self.folder / name)]
        self.check_not_inputs(taken)
        for name in taken:
            if (self.folder / name).is_dir():
                raise InputError(f"{self.folder / name} is a folder. Move it, or choose another place for the output.")
        theirs = [name for name in taken if not self.is_ours(name)]
        for name in theirs:
            if hashlib.sha256(_content(self.folder / name) or b"").hexdigest() in self.rights.input_hashes:
                raise self._is_input(name)
        if theirs and not self.rights.overwrite:
            raise self._not_ours(theirs, remedy)

    def foreseen(self, *patterns: str) -> list[str]:
        """Return the tables and figures that a new report may replace: those that were edited, and those that match."""
        edited = [name for name in self.matching(*PARTS) if self.knows(name) and not self.is_ours(name)]
        return edited + [name for name in self.matching(*patterns) if name.endswith(_SUFFIXES[name.split("/")[0]])]

    def check_not_inputs(self, names: Iterable[str]) -> None:
        for name in names:
            if _identity(self.folder / name) in self._inputs:
                raise self._is_input(name)

    def check_changes(self, files: Mapping[str, str | bytes], remedy: str = "") -> None:
        """Check the files as `check` does, but skip those that already have this content."""
        self.check([name for name in files if _content(self.folder / name) != as_bytes(files[name])], remedy)

    def write(self, files: Mapping[str, str | bytes]) -> None:
        """Write files that have been checked. One that is open elsewhere does not keep the rest from being written."""
        contents = {name: as_bytes(content) for name, content in files.items()}
        self._note({name: _digest(content) for name, content in contents.items()})
        errors = []
        for name, content in contents.items():
            try:
                if _content(self.folder / name) != content:
                    self._set_aside(name)
                    write_atomically(self.folder / name, content)
                self._hashes[name] = {_digest(content)}
                self._presumed.pop(name, None)
            except InputError as error:
                errors.append(error)
        if errors:
            raise errors[0]

    def record(self, name: str) -> None:
        """Claim a file that was just written by other means."""
        self._note({name: _digest(_content(self.folder / name))})
        self._presumed.pop(name, None)

    def claim(self, files: Mapping[str, str | bytes]) -> None:
        """Claim the files that have exactly this content."""
        digests = {name: _digest(as_bytes(content)) for name, content in files.items()}
        self._note({name: each for name, each in digests.items() if _digest(_content(self.folder / name)) == each})

    def remove(self, names: Iterable[str]) -> list[str]:
        """Remove those of the files that are ours and are not inputs, and return the names of the others."""
        left = []
        for name in names:
            path = self.folder / name
            if self.is_ours(name) and _identity(path) not in self._inputs:
                self._set_aside(name)
                try:
                    path.unlink(missing_ok=True)
                except OSError as error:
                    raise write_error(path, error) from error
                self._presumed.pop(name, None)
            else:
                left.append(name)
        return left

    def tidy(self) -> None:
        """Drop the lines of files that are gone or replaced, and the manifest itself if no line is left."""
        present = [name for name in self._hashes if name and (self.folder / name).is_file()]
        lines = [f"{digest} {name}\n" for name in sorted(present) for digest in sorted(self._hashes[name])]
        if lines:
            write_atomically(self.folder / MANIFEST, "".join(lines))
        else:
            (self.folder / MANIFEST).unlink(missing_ok=True)
        if _drawn_before_manifests(self.folder) and not any(self._presumed.values()):
            (self.folder / _OLD_LIST).unlink()

    def _note(self, digests: Mapping[str, str]) -> None:
        path = self.folder / MANIFEST
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
            with path.open("ab") as file:
                file.write("".join(f"\n{digest} {name}" for name, digest in digests.items()).encode())
        except OSError as error:
            raise write_error(path, error) from error
        for name, digest in digests.items():
            self._hashes[name].add(digest)

    def _set_aside(self, name: str) -> None:
        """Keep a copy of a file that is only presumed to be ours, since it may hold someone's edits."""
        if self._presumed.get(name) and not self.rights.overwrite and (content := _content(self.folder / name)):
            copies = self.folder / _OLD_COPIES
            if not copies.exists():
                text = f"An earlier nullmodels drew the report in {self.folder}. Its files are kept in {copies}."
                warnings.warn(text, NullModelsWarning, stacklevel=2)
            write_atomically(copies / name, content)

    def _is_input(self, name: str) -> InputError:
        return InputError(
            f"{self.folder / name} is an input, and an output of that name would replace it. Choose another folder, "
            "or move the input."
        )

    def _not_ours(self, names: list[str], remedy: str) -> InputError:
        edited, foreign = [name for name in names if self.knows(name)], [n for n in names if not self.knows(n)]
        parts = [f"{_some(foreign)} from elsewhere"] if foreign else []
        parts += [f"{_some(edited)}, changed since nullmodels wrote {_them(edited)}"] if edited else []
        return InputError(
            f"{self.folder} already holds {', and '.join(parts)}. Move {_them(names)}, choose another folder, or "
            f"replace {_them(names)} with the option overwrite (--overwrite). {remedy}".strip()
        )


def _some(names: list[str]) -> str:
    return joined(
        names if len(names) <= _MOST_NAMED + 1 else [*names[:_MOST_NAMED], f"{len(names) - _MOST_NAMED} more"]
    )


def _them(names: list[str]) -> str:
    return "it" if len(names) == 1 else "them"


def _content(path: Path) -> bytes | None:
    try:
        return path.read_bytes() if path.is_file() else None
    except OSError as error:
        raise write_error(path, error) from error


def _digest(content: bytes | None) -> str:
    """Return the SHA-256 of the content, ignoring the line endings that git changes on Windows."""
    return "absent" if content is None else hashlib.sha256(content.replace(b"\r\n", b"\n")).hexdigest()


def _identity(path: Path) -> object:
    """Return a value that is the same for every spelling of a file's path, through links and in any letter case."""
    try:
        found = path.stat()
    except (OSError, ValueError):
        return None
    return (found.st_dev, found.st_ino) if found.st_ino else os.path.normcase(path.resolve())


def _drawn_before_manifests(folder: Path) -> bool:
    records = [folder / "results.json", folder / "reproduction.json", folder.parent.parent / "results.json"]
    return (folder / _OLD_LIST).is_file() and any(map(Path.is_file, records))


def _before_manifests(folder: Path) -> dict[str, bool]:
    """Return the files that a release without a manifest listed, each with whether its date suggests it is unedited."""
    found = {}
    if _drawn_before_manifests(folder):
        paper = (folder / "reproduction.json").is_file() and not (folder / "results.json").is_file()
        listed = (folder / _OLD_LIST).read_text("utf-8", "replace").split()
        dates = _dates(folder, [*(OUTPUTS[:2] if paper else OUTPUTS[:4]), *listed])
        # The files were written in one go, so one that is much later than the median has been edited.
        latest = statistics.median(dates.values() or [0]) + 5 + 0.02 * len(dates)
        found.update({name: date <= latest for name, date in dates.items()})
    index = _content(folder / "graphs.csv") or b""
    if index.startswith(b"file,null,seed,replicate,"):
        graphs = [Path(line.partition(",")[0]) for line in index.decode(errors="replace").splitlines()[1:]]
        names = [graph.stem + suffix for graph in graphs for suffix in (graph.suffix, ".trajectory.csv")]
        dates = _dates(folder, ["graphs.csv", *names])
        # graphs.csv was written last, so a file that is later has been edited.
        found.update({name: date <= dates["graphs.csv"] + 5 for name, date in dates.items()})
    return found


def _dates(folder: Path, names: list[str]) -> dict[str, float]:
    return {name: (folder / name).stat().st_mtime for name in names if (folder / name).is_file()}
