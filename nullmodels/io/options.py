"""The options of a reading: the same in Python, on the command line and in study files."""

from __future__ import annotations

import numbers
import os
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from nullmodels.deriving.cut import Cut, density_option, threshold_option
from nullmodels.deriving.projection import index_option, project_option
from nullmodels.errors import InputError, check_choice, check_integer
from nullmodels.kinds import KINDS
from nullmodels.options import CHECKED_LATER, FLAG, Domain, Stage, check_options, declared, one_of, option

if TYPE_CHECKING:
    from pandas import DataFrame

LAYOUTS = ("edge-list", "matrix", "two-mode", "adjacency-list", "groups")
REPEATS = ("sum", "mean", "max", "min", "first")
WEIGHT_TYPES = ("counts", "amounts", "distances")
DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "space": " ", "bar": "|"}
_KEPT = (*KINDS, "all", "none")


def _check_name_or_number(name: str, value: Any) -> str | int:
    if isinstance(value, numbers.Integral):
        return check_integer(f"The option {name}", value, 1)
    if not (isinstance(value, str) and value.strip()):
        raise InputError(f"The option {name} must be a name, or a number from 1, not {value!r}.")
    return value


def _check_member(name: str, value: Any) -> str:
    return value if isinstance(value, str) and value else str(_check_name_or_number(name, value))


def _check_encoding(name: str, value: Any) -> str:
    try:
        "a".encode(value)
    except (LookupError, TypeError, ValueError):
        raise InputError(f"Unknown encoding {value!r}. Try utf-8, utf-16 or cp1252.") from None
    return value


def _check_delimiter(name: str, value: Any) -> str:
    mark = {**DELIMITERS, "\\t": "\t"}.get(str(value).lower(), value)
    if not isinstance(mark, str) or len(mark) != 1 or mark in '"\r\n\0':
        raise InputError(f"The option {name} must be one character or one of {', '.join(DELIMITERS)}, not {mark!r}.")
    return mark


def _check_keep(name: str, value: Any) -> tuple[str, ...]:
    given = [value] if isinstance(value, str) or not isinstance(value, Collection) else value
    words = [word.strip() for item in given for word in str(item).split(",")]
    chosen = {check_choice("value of keep", word, _KEPT) for word in words}
    if "none" in chosen and len(chosen) > 1:
        raise InputError("The option keep cannot be both none and something else. Leave one out.")
    return tuple(sorted(chosen)) or ("none",)


def _check_nodes(name: str, value: Any) -> Any:
    if not isinstance(value, str | os.PathLike) and not hasattr(value, "iloc"):
        raise InputError(
            f"The option {name} must be the path of a table or a DataFrame, not of type {type(value).__name__}."
        )
    return value


def _check_pairs(name: str, value: Any) -> Mapping[str, Any]:
    if not (isinstance(value, Mapping) and all(isinstance(key, str) and key for key in value)):
        raise InputError(
            'The option pairs must give each table a name, as in pairs={"kin": "kinship.csv"}. In a study file, '
            'write pairs = {kin = "kinship.csv"}.'
        )
    return value


def _parse_pairs(given: list[str]) -> dict[str, str]:
    """Read the flags ``NAME=TABLE``. A table that is given without a name is named after its file."""
    named = [each.partition("=")[::2] if "=" in each else (Path(each).stem, each) for each in given]
    if len(tables := dict(named)) < len(given):
        raise InputError("Two tables of --pairs have one name. Give each its own, as NAME=TABLE.")
    return tables


_NAME_OR_NUMBER = Domain(_check_name_or_number)


@dataclass(frozen=True, eq=False)
class ReadOptions:
    """How to read an input, and derive a network from it. An option left at None is worked out from the input."""

    format: str | None = option(
        None, CHECKED_LATER, "The file's format, if its content and suffix do not tell.", Stage.READING
    )
    header: bool | None = option(
        None, FLAG, "Whether the first row names the columns.", Stage.READING, flags=("--header/--no-header",)
    )
    source: str | int | None = option(
        None, _NAME_OR_NUMBER, "The column that has one end of each edge: a name, or a number from 1.", Stage.READING
    )
    target: str | int | None = option(None, _NAME_OR_NUMBER, "The column that has the other end.", Stage.READING)
    weight: str | int | None = option(
        None, _NAME_OR_NUMBER, "The column or the attribute that has each edge's weight.", Stage.READING
    )
    sheet: str | int | None = option(None, _NAME_OR_NUMBER, "The sheet of a workbook.", Stage.READING)
    member: str | None = option(
        None,
        Domain(_check_member),
        "The file in an archive, or the matrix or relation in a file of several; or all.",
        Stage.READING,
    )
    threshold: float | None = threshold_option()
    density: float | None = density_option()
    encoding: str | None = option(None, Domain(_check_encoding), "The text's encoding, such as cp1252.", Stage.READING)
    delimiter: str | None = option(
        None,
        Domain(_check_delimiter),
        "What separates the cells: comma, semicolon, tab, space, or any one character.",
        Stage.READING,
    )
    layout: str | None = option(
        None,
        one_of(LAYOUTS),
        "How a table holds the network: edge-list, matrix, two-mode, adjacency-list or groups.",
        Stage.READING,
    )
    keep: str | Collection[str] | None = option(
        None,
        Domain(_check_keep, list[str], choices=_KEPT),
        "What to keep besides the wiring: weights, directions, sides, attributes, all or none. Repeat for several.",
        Stage.READING,
        every_input=True,
    )
    nodes: str | os.PathLike[str] | DataFrame | None = option(
        None,
        Domain(_check_nodes),
        "A table of node attributes, with a row for each node.",
        Stage.READING,
        every_input=True,
    )
    repeats: str | None = option(
        None,
        one_of(REPEATS, "value of repeats"),
        "How the weights of a repeated tie combine: sum, mean, max, min or first.",
        Stage.READING,
        every_input=True,
    )
    weight_type: str | None = option(
        None,
        one_of(WEIGHT_TYPES),
        "What the weights are: counts, amounts or distances. By default whole numbers are counts.",
        Stage.READING,
        every_input=True,
    )
    split: str | int | None = option(
        None, _NAME_OR_NUMBER, "A column such as the site. Each of its values has a network of its own.", Stage.READING
    )
    project: str | None = project_option()
    index: str | None = index_option()
    pairs: Mapping[str, Any] | None = option(
        None,
        Domain(_check_pairs, list[str], _parse_pairs),
        "NAME=TABLE: a matrix or a list of values for pairs of nodes, such as kinship. Repeat for several.",
        Stage.READING,
        every_input=True,
    )

    def __post_init__(self) -> None:
        check_options(self)
        if self.threshold is not None and self.density is not None:
            raise InputError("Give the option threshold or the option density, not both.")
        if self.project is None:
            return
        if self.asks_for("directions") or self.weight_type is not None:
            unfit = "directions" if self.weight_type is None else "weight_type"
            raise InputError(f"The option project makes undirected ties, which index weighs. Leave out {unfit}.")
        if self.index == "binary" and self.cuts:
            raise InputError(
                "The index binary has no weights to cut by. Choose another, and drop its weights after the cut with "
                "the option keep (--keep none)."
            )

    @property
    def given(self) -> list[str]:
        """The names of the options that are set, apart from those `FOR_EVERY_INPUT`."""
        names = [name for name in declared(ReadOptions) if name not in FOR_EVERY_INPUT]
        return [name for name in names if getattr(self, name) is not None]

    @property
    def demands(self) -> list[str]:
        """The names of all options that call for something to be read."""
        further = [name for name in FOR_EVERY_INPUT if name != "keep" and getattr(self, name) is not None]
        return [*self.given, *further, *(["keep"] if any(map(self.asks_for, KINDS)) else [])]

    @property
    def tables(self) -> list[Any]:
        """The table of nodes, or None, followed by the tables of pairs."""
        return [self.nodes, *(self.pairs or {}).values()]

    def asks_for(self, kind: str) -> bool:
        """Return whether the option keep names `kind`, in which case an input without it is an error."""
        return kind in (self.keep or ())

    def keeps(self, kind: str) -> bool:
        """Return whether `kind` is kept if the input has it."""
        if kind == "attributes" and self.project:  # they say when and where each group was seen
            return True
        return self.keep is not None and (kind in self.keep or "all" in self.keep)

    @property
    def of_table(self) -> ReadOptions:
        """The options for reading a table of groups. The cuts, nodes and pairs apply only after it is projected."""
        keep = ("sides",) if self.asks_for("none") else ("sides", "all")
        return replace(self, keep=keep, nodes=None, pairs=None, threshold=None, density=None)

    def keeping_by_default(self, keep: str) -> ReadOptions:
        """Return these options with `keep` filled in, unless they have a value of their own."""
        return replace(self, keep=keep) if self.keep is None else self

    @property
    def cuts(self) -> bool:
        """Whether edges are to be chosen by weight."""
        return self.threshold is not None or self.density is not None

    @property
    def cut(self) -> Cut | None:
        """The cut by weight that the options ask for, if any."""
        return Cut(self.threshold, self.density, self.has_distances) if self.cuts else None

    @property
    def has_distances(self) -> bool:
        return self.weight_type == "distances"

    def allow_only(self, names: Collection[str], what: str) -> None:
        """Raise an InputError if an option is set that is not among `names`.

        The cuts by weight suit every input, and the option member is always allowed together with split.
        """
        always = ("threshold", "density") if self.split is None else ("threshold", "density", "member")
        for name in self.given:
            if name not in names and name not in always:
                raise InputError(f"The option {name} (--{name}) does not apply to {what}. Leave it out.")


FOR_EVERY_INPUT = tuple(name for name, each in declared(ReadOptions).items() if each.every_input)
"""The names of the options that apply to every kind of input."""


def find_name(wanted: str | int, names: Sequence[str]) -> int | None:
    """Return the position among `names` of a name, exact or else in any letter case, or of a number from 1."""
    if isinstance(wanted, str):
        if wanted in names:
            return names.index(wanted)
        folded = [name.strip().casefold() for name in names]
        if wanted.strip().casefold() in folded:
            return folded.index(wanted.strip().casefold())
        if not (wanted.isdecimal() and len(wanted) < 10):
            return None
    return int(wanted) - 1 if 1 <= int(wanted) <= len(names) else None
