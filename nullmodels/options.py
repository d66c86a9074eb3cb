"""The means by which an option is declared once, with its type, range, help and the stage that it affects.

An option is a field of a dataclass that is made by `option`. The settings of a study, the options of reading and the
options of each null model are all declared in this way. The checks of their values, the flags of the command line, the
keys of study files and the rules for resuming in a folder follow from the declarations.
"""

from __future__ import annotations

import dataclasses
import functools
import math
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any

from nullmodels.errors import InputError, check_choice, check_flag, check_integer, check_number

_DECLARATION = "option"


class Stage(Enum):
    """The stage of the work that an option affects. It decides whether the option may change when a run resumes."""

    READING = auto()
    """The option says how to read an input. It must stay the same, unless it gives the same network."""
    DERIVING = auto()
    """The option says how the tested network is made from the data. It must stay the same."""
    PLANNING = auto()
    """The option chooses the runs. It may change as long as every stored run is still among them."""
    SAMPLING = auto()
    """The option affects the null graphs or their measurement. It must stay the same, unless it `may_rise`."""
    ANALYSIS = auto()
    """The option affects only the tests. It may change freely, and the stored samples are analysed again."""
    EXECUTION = auto()
    """The option affects no result, and is not stored."""


@dataclass(frozen=True)
class Domain:
    """The values that an option may take."""

    check: Callable[[str, Any], Any]
    """A function of the option's name and a value. It returns the value in normal form, or raises an InputError."""
    typed_as: Any = str
    """The type that the command line reads: str, int, float, bool, or list[str] for a flag that may be repeated."""
    parse: Callable[[Any], Any] | None = None
    """A function that turns what the command line has read into a value, where the two differ."""
    choices: Collection[str] = ()
    metavar: str | None = None
    """What the help shows in place of a value, if not the name of its type."""


@dataclass(frozen=True)
class Option:
    """The declaration of one option."""

    domain: Domain
    help: str
    stage: Stage
    flags: tuple[str, ...] = ()
    """The names on the command line. By default there is one, made from the option's name."""
    commands: tuple[str, ...] | None = None
    """The commands that take the option, or None for all that take its group of options."""
    may_rise: bool = False
    """Whether a folder of results accepts a larger value than the one that it was made with."""
    optional: bool = False
    """Whether the value may be None although the default is not."""
    every_input: bool = False
    """Whether an option of reading applies to every kind of input, so that a study may set it for all its networks."""
    name: str = ""
    default: Any = None

    def is_for(self, command: str) -> bool:
        return self.commands is None or command in self.commands

    def checked(self, value: Any) -> Any:
        """Return the value in its normal form, or raise an InputError if the option cannot take it."""
        if value is None and (self.optional or self.default is None):
            return None
        return self.domain.check(self.name, value)


def option(default: Any, domain: Domain, help: str, stage: Stage, **details: Any) -> Any:
    """Return a field of a dataclass that declares an option. The `details` are further fields of `Option`."""
    return dataclasses.field(default=default, metadata={_DECLARATION: Option(domain, help, stage, **details)})


@functools.cache
def declared(owner: type) -> Mapping[str, Option]:
    """Return the options that a dataclass declares, by name and in the order of its fields."""
    return {
        field.name: dataclasses.replace(field.metadata[_DECLARATION], name=field.name, default=field.default)
        for field in dataclasses.fields(owner)
        if _DECLARATION in field.metadata
    }


def check_options(owner: Any) -> None:
    """Check each declared option of a frozen dataclass that is being made, and put its value in normal form."""
    for name, declaration in declared(owner.__class__).items():
        object.__setattr__(owner, name, declaration.checked(getattr(owner, name)))


def whole_numbers(low: int, high: float = math.inf) -> Domain:
    """Return the domain of the whole numbers from `low` to `high`."""
    return Domain(lambda name, value: check_integer(f"The option {name}", value, low, high), int)


def real_numbers(low: float, high: float = math.inf) -> Domain:
    """Return the domain of the finite numbers from `low` to `high`."""
    return Domain(lambda name, value: check_number(f"The option {name}", value, low, high), float)


def one_of(choices: Collection[str], noun: str = "") -> Domain:
    """Return the domain of a few words. An error calls a wrong one an unknown `noun`, by default the option's name."""
    return Domain(lambda name, value: check_choice(noun or name, value, choices), choices=choices)


def number_or_auto(text: str) -> float | str:
    """Read a value from the command line that is either a number or the word auto."""
    try:
        return text if text == "auto" else float(text)
    except ValueError:
        raise InputError(f"{text!r} is neither a number nor auto. Give one of those.") from None


def _check_attribute(name: str, value: Any) -> str:
    if not (isinstance(value, str) and value):
        raise InputError(f"The option {name} must be the name of one node attribute, not {value!r}.")
    return value


def _check_coordinates(name: str, value: Any) -> tuple[str, ...]:
    given = [value] if isinstance(value, str) or not isinstance(value, Sequence) else value
    is_text = all(isinstance(each, str) for each in given)
    names = [part.strip() for each in given for part in each.split(",")] if is_text else []
    if not names or not all(names) or len(set(names)) < len(names):
        raise InputError(
            'Distances are measured by the names of coordinates, as in ["x", "y"] or x,y, or by the name of a '
            "table of pairs. Give them as the option of (--of), or to explain as the option distance."
        )
    return tuple(names)


FLAG = Domain(lambda name, value: check_flag(f"The option {name}", value), bool)
ATTRIBUTE = Domain(_check_attribute)
"""The name of one node attribute."""
COORDINATES = Domain(_check_coordinates, list[str])
"""The names of the node attributes that are coordinates, or the name of one table of distances."""
CHECKED_LATER = Domain(lambda name, value: value)
"""Text on the command line, whose value can be checked only where it is used."""
