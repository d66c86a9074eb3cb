"""The real networks that the tests and benchmarks read: their list, and the folder in which they are found.

The files belong to other people and are not in the repository. `make data` downloads them.
"""

from __future__ import annotations

import os
import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote

from nullmodels.datasets import catalogue

ROOT = Path(__file__).resolve().parent.parent
DOWNLOADED = ROOT / "data"
"""The folder that `make data` fills."""
SHARED = ROOT.parent / "shared" / "data"
"""A folder beside the checkout, which several checkouts can share."""
GITHUB = "https://raw.githubusercontent.com"


@dataclass(frozen=True)
class Source:
    """A file in a GitHub repository, at a fixed commit."""

    repository: str
    commit: str
    path: str
    sha256: str | None = None
    """The checksum of the download. It may be unknown if only a conversion of the file is used."""

    def url(self, base: str = GITHUB) -> str:
        return f"{base.rstrip('/')}/{self.repository}/{self.commit}/{quote(self.path)}"


@dataclass(frozen=True)
class DataFile:
    """One file of the data folder. The comment at the top of `files.toml` explains the fields."""

    name: str
    source: Source
    sha256: str
    credit: str
    terms: str
    conversion: str | None = None
    simple: dict[str, int] | None = None
    kept: dict[str, Any] | None = None


def read_list(path: Path) -> dict[str, DataFile]:
    """Return the files that a list in the format of `files.toml` describes, by name."""
    files: dict[str, DataFile] = {}
    for name, table in tomllib.loads(path.read_text(encoding="utf-8")).items():
        if "catalogue" in table:
            entry = catalogue()[table.pop("catalogue")]
            owner, repository, commit, inside = entry.url.removeprefix(f"{GITHUB}/").split("/", 3)
            source = Source(f"{owner}/{repository}", commit, unquote(inside), entry.sha256)
            known = {"sha256": entry.sha256, "credit": entry.citation, "terms": entry.terms}
        elif "made_from" in table:
            original = files[table.pop("made_from")]
            source, known = original.source, {"credit": original.credit, "terms": original.terms}
        else:
            checksum = table.pop("source_sha256", None) if "conversion" in table else table["sha256"]
            source, known = Source(table.pop("repository"), table.pop("commit"), table.pop("path"), checksum), {}
        files[name] = DataFile(name, source, **known | table)
    return files


FILES = read_list(Path(__file__).with_name("files.toml"))
NETWORKS = {name: file.simple for name, file in FILES.items() if file.simple}
"""The counts of nodes, edges and isolated nodes of each file that is read as a simple undirected graph."""


def folder() -> Path:
    """Return the data folder: the one that NULLMODELS_DATA names, else the downloaded one, else the shared one.

    The downloaded folder is passed over while it holds none of the files, so a failed download hides nothing.
    """
    if chosen := os.environ.get("NULLMODELS_DATA"):
        return Path(chosen).expanduser().resolve()
    if SHARED.is_dir() and not any((DOWNLOADED / name).is_file() for name in FILES):
        return SHARED
    return DOWNLOADED


def remedy(data: Path) -> str:
    """Return a sentence that says how to get the files that a data folder lacks."""
    if data == DOWNLOADED:
        return "Run `make data`."
    return "Run `make data`, and leave NULLMODELS_DATA unset."
