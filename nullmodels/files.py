"""Safe output: no file is left half written, and no name or cell acts as anything but text."""

from __future__ import annotations

import contextlib
import csv
import errno
import io
import itertools
import os
import re
import secrets
import time
from collections.abc import Callable, Container, Iterable
from pathlib import Path
from typing import IO, Any

from nullmodels.errors import InputError, NullModelsError

UNSUPPORTED = {errno.EINVAL, errno.ENOLCK, errno.ENOSYS, errno.ENOTSUP, errno.EOPNOTSUPP}
"""The error numbers by which network and virtual file systems say that they cannot lock or sync."""
# Windows reserves these names, whatever their suffix.
_DEVICES = re.compile(r"con|prn|aux|nul|(com|lpt)[0-9¹²³]", re.IGNORECASE)
_CONTROLS = re.compile(
    "[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufff9-\ufffb\ufffe\uffff"
    "\u061c\u200e\u200f\u2028-\u202e\u2066-\u206f]"  # these set the direction of writing, or break a line
)
_SPELLINGS = {"T̃": "T~", "C̃": "C~", "⟨": "<", "⟩": ">", "−": "-", "≠": "!=", "≈": "~", "≤": "<=", "≥": ">="}
_SPELLINGS |= {"→": "->", "←": "<-", "↔": "<->", "∞": "inf", "√": "sqrt ", "′": "'", "₀": "0", "\u2009": " "}
_GREEK = {"α": "alpha", "δ": "delta", "λ": "lambda", "ρ": "rho", "σ": "sigma", "τ": "tau", "ω": "omega", "Σ": "sum"}
_ASCII = {"±": "+/-", "–": "-", "—": "-", "…": "...", "²": "^2", "×": "x", "·": "*", "½": "1/2", "¼": "1/4"}
_ASCII |= {"‘": "'", "’": "'", "“": '"', "”": '"'}


def as_bytes(content: str | bytes) -> bytes:
    return content.encode("utf-8", "backslashreplace") if isinstance(content, str) else content


def plain_number(value: Any) -> Any:
    """Convert a NumPy number, which msgspec cannot write, to a Python number."""
    return value.item()


def write_atomically(path: Path, content: str | bytes) -> None:
    """Replace `path` by `content` in one step, so that a crash leaves either the old file or the new one."""
    draft = path.with_name(f".{secrets.token_hex(6)}.part")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            _write_unseen(draft, as_bytes(content))
        # The system or file system has no unnamed files; a full disk fails again below.
        except (AttributeError, OSError):
            with draft.open("xb") as file:
                _fill(file, as_bytes(content))
        _replace(draft, path)
    except OSError as error:
        raise write_error(path, error) from error
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def _write_unseen(draft: Path, content: bytes) -> None:
    """Write a file that gets its name only when it is complete, so that a killed process leaves nothing behind."""
    with os.fdopen(os.open(draft.parent, os.O_TMPFILE | os.O_WRONLY, 0o666), "wb") as file:
        _fill(file, content)
        # Only with a descriptor does Python ask the system to follow the link. An absolute path ignores its value.
        os.link(f"/proc/self/fd/{file.fileno()}", draft, src_dir_fd=file.fileno())


def _fill(file: IO[bytes], content: bytes) -> None:
    file.write(content)
    file.flush()
    sync(file.fileno())


def remove_drafts(folder: Path) -> None:
    """Delete the temporary files that a killed run left in a folder or one level below it.

    The caller must make sure that no other process is writing there.
    """
    name = f".{'[0-9a-f]' * 12}.part"
    with contextlib.suppress(OSError):
        for draft in [*folder.glob(name), *folder.glob(f"*/{name}")]:
            # A locked subfolder belongs to another run.
            if draft.parent == folder or not (draft.parent / ".lock").exists():
                draft.unlink()


def sync(descriptor: int) -> None:
    """Flush a file to the disk, if the file system supports that."""
    try:
        os.fsync(descriptor)
    except OSError as error:
        if error.errno not in UNSUPPORTED:
            raise


def _replace(draft: Path, path: Path) -> None:
    """Rename `draft` to `path`, with retries, because on Windows a virus scanner or sync client may hold a new file."""
    for pause in (0.02, 0.1, 0.3):
        with contextlib.suppress(PermissionError):
            draft.replace(path)
            return
        time.sleep(pause)
    draft.replace(path)


def write_error(path: Path, error: OSError) -> NullModelsError:
    """Return the error for a failed write: an `InputError` if the path is at fault, or a general one if the disk is."""
    cause = f"Cannot write {path}: {error.strerror or error}."
    denied = isinstance(error, PermissionError) or error.errno == errno.EBUSY
    if denied and os.access(path, os.W_OK) and path.is_file() and os.access(path.parent, os.W_OK):
        return InputError(
            f"{cause} Another program, such as Excel or a PDF viewer, seems to have it open. Close it there, then run "
            "the same command again."
        )
    if denied or isinstance(error, FileExistsError | NotADirectoryError | IsADirectoryError):
        return InputError(f"{cause} Choose another place for the output.")
    if error.errno in (errno.EROFS, errno.ENAMETOOLONG, errno.EINVAL):
        return InputError(f"{cause} Choose another place or name for the output.")
    remedy = (
        "Free some space" if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG) else "Check the folder's disk"
    )
    return NullModelsError(f"{cause} {remedy}, then run the same command again.")


def safe_name(text: str) -> str:
    """Turn text into a part of a file name that is safe on every system. Different texts may give the same result."""
    name = re.sub(r"\W+", "-", text).strip("-").encode()[:60].decode(errors="ignore") or "unnamed"
    return f"{name}_" if _DEVICES.fullmatch(name) else name


def unique_name(name: str, taken: Container[str], pattern: str = "{} ({})") -> str:
    """Return `name` if it is free, and otherwise add the lowest number from 2 on that makes it free."""
    numbered = (pattern.format(name, number) for number in range(2, 1_000_000))
    return next(free for free in itertools.chain([name], numbered) if free not in taken)


def printable(text: str) -> str:
    """Escape the characters that would control a terminal, break a file or reverse the direction of writing."""
    return _CONTROLS.sub(lambda found: ascii(found[0])[1:-1], text)


def spelt_out(text: str) -> str:
    """Spell out those of our symbols that the default encoding of Windows lacks. Greek words are left alone."""
    for symbol, spelling in _SPELLINGS.items():
        text = text.replace(symbol, spelling)
    return re.sub(rf"\b[{''.join(_GREEK)}]\b", lambda letter: _GREEK[letter[0]], text)


def encodable(text: str, stream: Any) -> str:
    """Return text that `stream` can encode, with our symbols spelt out if necessary and escapes as a last resort."""
    encoding = getattr(stream, "encoding", None) or "utf-8"

    def fitted(character: str) -> str:
        escaped = character.encode(encoding, "backslashreplace").decode(encoding)
        return character if escaped == character else _ASCII.get(character, escaped)

    try:
        text.encode(encoding)
    except UnicodeEncodeError:
        return "".join(map(fitted, spelt_out(text)))
    return text


def with_each_text(value: Any, change: Callable[[str], str]) -> Any:
    """Return a copy of nested lists, tuples, dicts and msgspec structs with `change` applied to every string."""
    if isinstance(value, str):
        return change(value)
    if isinstance(value, dict):
        return {with_each_text(key, change): with_each_text(item, change) for key, item in value.items()}
    if type(value) in (list, tuple) and not set(map(type, value)) <= {float, int, type(None)}:
        return type(value)(with_each_text(item, change) for item in value)
    if fields := getattr(value, "__struct_fields__", ()):
        return type(value)(**{name: with_each_text(getattr(value, name), change) for name in fields})
    return value


def csv_text(rows: Iterable[Iterable[Any]]) -> str:
    """Return the rows as CSV, with an apostrophe before any text that a spreadsheet would run as a formula."""

    def cell(value: Any) -> Any:
        formula = isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@"))
        return f"'{value}" if formula and not re.fullmatch(r"-?[\d.,]+(e[-+]\d+)?( \[\S+\])?", value) else value

    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([cell(value) for value in row] for row in rows)
    return text.getvalue()
