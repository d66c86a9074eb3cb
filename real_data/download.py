"""Download the real networks that the tests and benchmarks read, and check each against its SHA-256."""

from __future__ import annotations

import argparse
import hashlib
import os
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path, PurePosixPath

import pooch
import requests

from nullmodels.datasets.store import TIMEOUT
from nullmodels.errors import NullModelsError
from nullmodels.files import write_atomically
from real_data import DOWNLOADED, FILES, GITHUB, DataFile, Source
from real_data.conversions import CONVERSIONS

NOTICE = "These files belong to their authors, and most have no licence. Cite them, and do not redistribute them."


class Failure(Exception):
    """A file could not be provided. The message gives the cause and the remedy."""


def provide(file: DataFile, folder: Path, base: str, files: Mapping[str, DataFile]) -> str:
    """Make sure that the folder holds the file, and return a word for what was done."""
    target = folder / file.name
    if target.is_file() and pooch.file_hash(str(target)) == file.sha256:
        return "already there"
    if file.conversion is None:
        _download(file.source, target, base)
        return "downloaded"
    original = folder / _name_of_original(file.source, files)
    _download(file.source, original, base)
    write_atomically(target, _convert(file, original))
    return "converted"


def _name_of_original(source: Source, files: Mapping[str, DataFile]) -> str:
    """Return the name under which a download is kept: its name in the list if it has one, else one in `sources/`."""
    listed = (file.name for file in files.values() if file.source == source and file.conversion is None)
    return next(listed, f"sources/{source.commit[:12]}-{PurePosixPath(source.path).name}")


def _download(source: Source, target: Path, base: str) -> None:
    """Download a file unless it is there. pooch gives it its name only when it is whole and its checksum is right."""
    url, checksum = source.url(base), source.sha256 and f"sha256:{source.sha256}"
    by_hand = f"get the file elsewhere, save it as {target} and run this again."
    try:
        pooch.retrieve(url, checksum, target.name, target.parent, downloader=pooch.HTTPDownloader(timeout=TIMEOUT))
    except requests.HTTPError as error:
        raise Failure(f"The server answered {error.response.status_code} for {url}. Try later, or {by_hand}") from error
    except requests.RequestException as error:
        raise Failure(f"The download of {url} failed. Check your connection, or {by_hand}") from error
    except ValueError as error:
        raise Failure(f"The SHA-256 of {url} is not {source.sha256}. Check any proxy, or {by_hand}") from error


def _convert(file: DataFile, original: Path) -> bytes:
    try:
        content = CONVERSIONS[file.conversion](original)
    except ImportError as error:
        raise Failure(f"Converting it needs {error.name}. Run `pip install {error.name}` and try again.") from error
    except Exception as error:  # the readers of several formats have no class of error in common
        problem = f"{original} could not be converted ({type(error).__name__}: {error})."
    else:
        if hashlib.sha256(content).hexdigest() == file.sha256:
            return content
        problem = f"Converting {original} gave a file whose SHA-256 is not {file.sha256}."
    raise Failure(f"{problem} Delete that file and try again. If it fails again, please report this message.")


def main(arguments: Sequence[str] | None = None, files: Mapping[str, DataFile] = FILES) -> int:
    """Provide every file, going on after a failure, and return the exit code."""
    parser = argparse.ArgumentParser("python -m real_data.download", description=__doc__)
    parser.add_argument("--list", action="store_true", help="print each file's source and terms, and download nothing")
    parser.add_argument("--to", type=Path, default=DOWNLOADED, metavar="FOLDER", help="default: %(default)s")
    parser.add_argument(
        "--base-url",
        default=os.environ.get("NULLMODELS_DATA_URL") or GITHUB,
        metavar="URL",
        help="a server with the layout OWNER/REPOSITORY/COMMIT/PATH; default: NULLMODELS_DATA_URL, else GitHub",
    )
    options, failures = parser.parse_args(arguments), {}
    pooch.get_logger().setLevel("WARNING")
    print(NOTICE)
    for file in files.values():
        print(f"\n{file.name}\n  Credit: {file.credit}\n  Terms: {file.terms}", flush=True)
        if options.list:
            how = f", converted by {file.conversion}" if file.conversion else ""
            print(f"  Source: {file.source.url(options.base_url)}{how}\n  SHA-256: {file.sha256}")
            continue
        try:
            print(f"  Status: {provide(file, options.to, options.base_url, files)}")
        except Failure as error:
            failures[file.name] = str(error)
        except (OSError, NullModelsError) as error:
            failures[file.name] = f"It could not be saved ({error}). Check that {options.to} is a writable folder."
        if file.name in failures:
            print("  Status: failed")
    if not options.list:
        _summarise(len(files), failures, options.to)
    return 1 if failures else 0


def _summarise(count: int, failures: Mapping[str, str], folder: Path) -> None:
    print(f"\n{count - len(failures)} of {count} files are in {folder}.")
    if folder.resolve() != Path(os.environ.get("NULLMODELS_DATA") or DOWNLOADED).expanduser().resolve():
        print("The tests and benchmarks will look elsewhere unless you set NULLMODELS_DATA to that folder.")
    sys.stdout.flush()
    for name, message in failures.items():
        print(f"\nFailed: {name}. {message}", file=sys.stderr)
    if failures:
        print("\nThe tests that need a missing file will be skipped.", file=sys.stderr)


if __name__ == "__main__":
    sys.exit(main())
