"""Find an entry's file under NULLMODELS_DATA or in the cache, or else download it."""

from __future__ import annotations

import hashlib
import os
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from urllib.parse import unquote

from nullmodels.datasets.entries import Entry, catalogue
from nullmodels.errors import InputError, check_choice

MAX_FOLDERS = 20_000
"""The largest number of folders under NULLMODELS_DATA that are searched."""
TIMEOUT = 20
"""The number of seconds without an answer from the server after which a download is abandoned."""


def availability(entry: Entry) -> str:
    """Return "built in", "at hand" or "download" for the entry, without making any connection."""
    if entry.builtin:
        return "built in"
    return "at hand" if any(_is_intact(path, entry) for path in _candidates(entry)) else "download"


def is_at_hand(name: str) -> bool:
    """Return whether the entry `name` can be loaded without a download."""
    entries = catalogue()
    return availability(entries[check_choice("network", name, entries)]) != "download"


def cache_folder() -> Path:
    """Return the folder in which downloads are kept."""
    if chosen := os.environ.get("NULLMODELS_CACHE"):
        return Path(chosen).expanduser()
    import platformdirs

    return platformdirs.user_cache_path("nullmodels") / "data"


def fetch(entry: Entry) -> Path:
    """Return the path of the entry's file, downloading it if no local copy has the right SHA-256."""
    others = []
    for path in _candidates(entry):
        if _is_intact(path, entry):
            return path
        others.append(path)
    import pooch

    folder = cache_folder()
    pooch.get_logger().setLevel("WARNING")
    downloader = pooch.HTTPDownloader(timeout=TIMEOUT)
    try:
        return Path(pooch.retrieve(entry.url, f"sha256:{entry.sha256}", entry.file, folder, downloader=downloader))
    except (OSError, ValueError) as error:
        passed_over = f" {others[0]} has the right name but other contents, and was not used." if others else ""
        raise InputError(
            f"The network {entry.name} needs the file {entry.file}, and the download failed: {_cause(error)}."
            f"{passed_over} Get {entry.url} and save it as {folder / entry.file}, or anywhere under the folder that "
            f"the environment variable NULLMODELS_DATA names. Its SHA-256 is {entry.sha256}."
        ) from error


def _candidates(entry: Entry) -> Iterator[Path]:
    """Yield the local files that have the entry's file name, or the name that a browser would save it under."""
    names = {entry.file.lower(), unquote(entry.url.rpartition("/")[2]).lower()}
    if root := os.environ.get("NULLMODELS_DATA"):
        for folder, subfolders, files in islice(os.walk(Path(root).expanduser()), MAX_FOLDERS):
            subfolders[:] = sorted(name for name in subfolders if not name.startswith("."))
            yield from (Path(folder, name) for name in sorted(files) if name.lower() in names)
    if (cached := cache_folder() / entry.file).is_file():
        yield cached


def _is_intact(path: Path, entry: Entry) -> bool:
    try:
        if not path.is_file():
            return False
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest() == entry.sha256
    except OSError:
        return False


def _cause(error: Exception) -> str:
    """Return a clause that tells the user why a download failed."""
    import requests

    if isinstance(error, requests.HTTPError) and error.response is not None:
        return f"the server answered {error.response.status_code}"
    if isinstance(error, requests.RequestException):
        return "the server could not be reached, or stopped answering"
    if isinstance(error, OSError):
        return f"the cache cannot be written ({error.strerror}; NULLMODELS_CACHE chooses another folder)"
    return "the server sent a file with another SHA-256"
