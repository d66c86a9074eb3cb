"""A file as a reader gets it."""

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
    """The option member takes these members of a file: their names, by position."""

    def __init__(self, members: dict[int, str]) -> None:
        self.members = members


@dataclass
class Source(Noting):
    name: str
    """Without its folder and its compression suffixes."""
    data: bytes
    """Unpacked."""
    options: ReadOptions
    notes: list[str] = field(default_factory=list)
    turn: int | None = None
    """Which of its members is being read, of `Several`."""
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
        """Each line that is neither blank nor a comment, stripped, with its number."""
        for number, line in enumerate(self.text.split("\n"), 1):
            if (line := line.strip()) and not line.startswith(comment):
                yield number, line

    def choose_member(self, names: Sequence[str], what: str, *, or_first: bool = False) -> int:
        """Which of a file's networks to read. If the option member takes `Several`, each is read in its turn."""
        chosen = choose(self.options.member, names, what, or_first=or_first) if self.turn is None else [self.turn]
        if len(chosen) > 1:
            raise Several({index: names[index] for index in chosen})
        if len(names) > 1 and self.turn is None:
            self.note(f"Took the {what} {shown(names[chosen[0]])} out of {listed(names)}; the option member chooses.")
        return chosen[0]

    def once(self, parse: Callable[[Source], Parsed]) -> Parsed:
        """What `parse` makes of the file, shared by the turns of its members."""
        if parse not in self.parsed:
            self.parsed[parse] = parse(self)
        return self.parsed[parse]
