"""What a reader raises, and the pieces that its messages are made of."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from nullmodels.errors import InputError
from nullmodels.messages import Message, place_of_call
from nullmodels.why import Why

FETCH_AGAIN = "It is cut off or damaged: copy or export it again."
NAME_COLUMNS = "give the options source and target (--source COLUMN --target COLUMN)"


class BadFile(Exception):
    """A cause and a remedy, with the line if there is one. `blaming` adds the file's name."""

    def __init__(self, message: str, line: int | None = None, *, cause: str = "") -> None:
        super().__init__(message)
        self.line, self.cause = line, cause or place_of_call()
        self.why: Why | None = None


class Noting:
    """What gathers the notes of a reading."""

    notes: list[str]

    def note(self, text: str) -> None:
        self.notes.append(Message(text, place_of_call()))


@contextmanager
def blaming(where: str, unit: str = "line") -> Iterator[None]:
    """Turn a `BadFile` into the InputError that users see."""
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
    """Around a library's parser, which may raise anything at damaged input (in Rust, even a BaseException)."""
    try:
        yield
    except (BadFile, InputError, MemoryError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:
        raise BadFile(f"it cannot be read as {what} ({shown(error, 100)}). {FETCH_AGAIN}", cause=what) from error


def shown(value: object, most: int = 40) -> str:
    """A piece of the input, quoted and cut short, with control characters made visible."""
    text = str(value)
    return repr(text if len(text) <= most else text[: most - 3] + "...")


def listed(values: Iterable[object], most: int = 12) -> str:
    items = list(values)
    rest = f" and {len(items) - most:,} more" if len(items) > most else ""
    return ", ".join(shown(item, 80) for item in items[:most]) + rest
