"""The one type of message by which the package tells a user what it dropped, guessed or doubts."""

from __future__ import annotations

import sys
from enum import StrEnum


class Severity(StrEnum):
    """A note records what was done. A warning says that the results may be wrong, and a report shows it prominently."""

    NOTE = "note"
    WARNING = "warning"


class Message(str):
    """One or more sentences for the user, with a severity and a code.

    Messages that have the same cause have the same code, although the names and numbers in their text may differ. A
    study counts them by that code, so that nothing has to be decided from the wording. By default the code is the
    place in the source where the message was made.

    Wherever messages are collected, a plain string counts as a note whose code is its own text.
    """

    code: str
    severity: Severity

    def __new__(cls, text: str, code: str = "", severity: Severity = Severity.NOTE) -> Message:
        message = super().__new__(cls, text)
        message.code = code or place_of_call()
        message.severity = severity
        return message

    @classmethod
    def warning(cls, text: str, code: str) -> Message:
        """Return a warning. Its code is stored with the results, so it must be given and must not change."""
        return cls(text, code, Severity.WARNING)

    @classmethod
    def of(cls, text: str) -> Message:
        """Return `text` itself if it is a message, and otherwise a note with that text."""
        return text if isinstance(text, Message) else cls(text, text)

    @property
    def is_warning(self) -> bool:
        return self.severity is Severity.WARNING


def place_of_call() -> str:
    """Return the module and the line from which the calling function was itself called."""
    frame = sys._getframe(2)
    return f"{frame.f_globals.get('__name__')}:{frame.f_lineno}"
