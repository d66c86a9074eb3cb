"""The exception that readers raise for bad input, and helpers for writing its messages."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from nullmodels.errors import InputError
from nullmodels.messages import Message, place_of_call
from nullmodels.why import Why

FETCH_AGAIN = "It is cut off or damaged: copy or export it again."
NAME_COLUMNS = "give the options source and target (--source COLUMN --target COLUMN)"


class BadFile(Exception):
    """A problem with the input. The message gives the cause and a remedy, and `line` the place if it is known.

    The message does not name the file, because `blaming` adds that.
    """

    def __init__(self, message: str, line: int | None = None, *, cause: str = "") -> None:
        super().__init__(message)
        self.line, self.cause = line, cause or place_of_call()
        self.why: Why | None = None


class Noting:
    """A mixin for objects that collect notes for the user while an input is read."""

    notes: list[str]

    def note(self, text: str) -> None:
        self.notes.append(Message(text, place_of_call()))


@contextmanager
def blaming(where: str, unit: str = "line") -> Iterator[None]:
    """Turn a `BadFile` or a MemoryError into an InputError for the user, whose message begins with `where`."""
    try:
        yield
    except BadFile as problem:
        place = where if problem.line is None else f"{where}, {unit} {problem.line}"
        error = InputError(f"{place}: {problem}", cause=problem.cause)
        error._why = problem.why
        raise error from problem.__cause__
    except MemoryError:
        raise InputError(
            f"{where}: there is not enough memory to read it. Free some, or use a larger machine."
        ) from None


@contextmanager
def parsing(what: str) -> Iterator[None]:
    """Turn the exceptions of another library's parser into a `BadFile`.

    Such a parser may raise anything on damaged input. One that is written in Rust may even raise a BaseException.
    """
    try:
        yield
    except (BadFile, InputError, MemoryError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:
        raise BadFile(f"it cannot be read as {what} ({shown(error, 100)}). {FETCH_AGAIN}", cause=what) from error


def shown(value: object, most: int = 40) -> str:
    """Return `value` for use in a message: quoted, cut to `most` characters, and with control characters escaped."""
    text = str(value)
    return repr(text if len(text) <= most else text[: most - 3] + "...")


def listed(values: Iterable[object], most: int = 12) -> str:
    """Return the first `most` values, quoted and separated by commas, followed by a count of the rest."""
    items = list(values)
    rest = f" and {len(items) - most:,} more" if len(items) > most else ""
    return ", ".join(shown(item, 80) for item in items[:most]) + rest
