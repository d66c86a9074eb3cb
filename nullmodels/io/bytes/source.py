"""The form in which a file is handed to the reader of a format."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import PurePosixPath
from typing import Any, TypeVar

from nullmodels.io.bytes.decoding import decode
from nullmodels.io.members import choose
from nullmodels.io.options import ReadOptions
from nullmodels.io.problems import Noting, listed, shown

Parsed = TypeVar("Parsed")


class Several(Exception):
    """A signal that the option `member` selects several of the networks in a file.

    `members` maps the position of each selected network to its name. The caller catches the exception and reads the
    file once for each of them, with `Source.turn` set to that position.
    """

    def __init__(self, members: dict[int, str]) -> None:
        self.members = members


@dataclass
class Source(Noting):
    """A file in memory, together with the options for reading it and the notes made so far."""

    name: str
    """The name of the file, without its folder and its compression suffixes."""
    data: bytes
    """The content of the file, with any compression removed by `unpack`."""
    options: ReadOptions
    notes: list[str] = field(default_factory=list)
    turn: int | None = None
    """The position of the network that is being read now, if several were selected (see `Several`)."""
    parsed: dict[object, Any] = field(default_factory=dict)

    @property
    def suffix(self) -> str:
        return PurePosixPath(self.name).suffix.lower()

    @cached_property
    def text(self) -> str:
        text, notes = decode(self.data, self.options.encoding)
        self.notes += notes
        return text

    def lines(self, comment: str | tuple[str, ...] = ()) -> Iterator[tuple[int, str]]:
        """Yield the number and the stripped text of each line that is neither blank nor a comment."""
        for number, line in enumerate(self.text.split("\n"), 1):
            if (line := line.strip()) and not line.startswith(comment):
                yield number, line

    def choose_member(self, names: Sequence[str], what: str, *, or_first: bool = False) -> int:
        """Return the position in `names` of the network to read.

        Raise `Several` if the option `member` selects more than one and `turn` does not yet say which to read.
        """
        chosen = choose(self.options.member, names, what, or_first=or_first) if self.turn is None else [self.turn]
        if len(chosen) > 1:
            raise Several({index: names[index] for index in chosen})
        if len(names) > 1 and self.turn is None:
            self.note(f"Took the {what} {shown(names[chosen[0]])} out of {listed(names)}; the option member chooses.")
        return chosen[0]

    def once(self, parse: Callable[[Source], Parsed]) -> Parsed:
        """Return ``parse(self)``, and cache it so that a file with several networks is parsed only once."""
        if parse not in self.parsed:
            self.parsed[parse] = parse(self)
        return self.parsed[parse]
