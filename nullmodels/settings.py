"""The settings of a study. Each is declared here once, and they travel together as one value."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from nullmodels.errors import InputError, check_integer
from nullmodels.options import (
    ATTRIBUTE,
    COORDINATES,
    FLAG,
    Domain,
    Option,
    Stage,
    check_options,
    declared,
    one_of,
    option,
    real_numbers,
    whole_numbers,
)

MOST_GRAPHS = 10_000_000


def _check_workers(name: str, value: Any) -> int:
    if check_integer("The number of workers", value, -1024, 4096) == 0:
        raise InputError("The number of workers cannot be 0. Give 1 or more, or -1 for all cores.")
    return int(value)


@dataclass(frozen=True, kw_only=True)
class Settings:
    """How many null graphs a study draws, how it draws them and how it tests them.

    The defaults are those of `compare`. In a finished result, `n` and `seed` are never None.
    """

    n: int | None = option(
        25,
        whole_numbers(1, MOST_GRAPHS),
        "The number of null graphs for each network and null. By default 25; explain takes from 999 for a small "
        "network to 39 for a large one.",
        Stage.SAMPLING,
        flags=("-n", "--n"),
        commands=("compare", "explain", "run"),
        may_rise=True,
        optional=True,
    )
    seed: int | None = option(
        None,
        whole_numbers(0),
        "The seed, which fixes every sample. By default one is drawn and recorded.",
        Stage.SAMPLING,
        commands=("compare", "explain", "generate"),
    )
    alternative: str = option(
        "two-sided",
        one_of(("two-sided", "greater", "less")),
        "The side on which the observed value is tested: two-sided (the default), greater or less.",
        Stage.ANALYSIS,
        commands=("compare",),
    )
    correction: str = option(
        "holm",
        one_of(("holm", "max-z", "bh", "none")),
        "The correction for multiple tests: holm (the default), max-z (which needs far fewer graphs), bh "
        "(Benjamini-Hochberg) or none.",
        Stage.ANALYSIS,
        commands=("compare", "run"),
    )
    family: str = option(
        "network",
        one_of(("network", "study")),
        "Correct over the tests of each 'network' (the default), or of the whole 'study'.",
        Stage.ANALYSIS,
        commands=("compare",),
    )
    disconnected: bool = option(
        False,
        FLAG,
        "Keep all components, and let null graphs be disconnected.",
        Stage.DERIVING,
        commands=("compare", "explain", "run", "generate"),
    )
    effort: float = option(
        1.0,
        real_numbers(0.001, 1_000),
        "Multiply the budget of walks whose length is automatic, and explain's samples of source nodes. Try 10 if a "
        "walk has not mixed.",
        Stage.SAMPLING,
        commands=("compare", "explain", "run"),
        may_rise=True,
    )
    within: str | None = option(
        None,
        ATTRIBUTE,
        "Shuffle groups or node attributes only where this attribute, such as the day or the site, is the same.",
        Stage.PLANNING,
        commands=("explain",),
    )
    distance: str | Sequence[str] | None = option(
        None,
        COORDINATES,
        "Add a null that keeps the lengths of the ties. Name the coordinates, as in x,y, or one table of --pairs.",
        Stage.PLANNING,
        commands=("explain",),
    )
    n_jobs: int = option(
        -1,
        Domain(_check_workers, int),
        "The number of workers. The default of -1 uses all cores.",
        Stage.EXECUTION,
        flags=("--jobs", "-j"),
        commands=("compare", "explain", "run", "reproduce"),
    )

    def __post_init__(self) -> None:
        check_options(self)

    @property
    def chosen_seed(self) -> int:
        """The seed of settings that are in use, for which one has been given or drawn."""
        assert self.seed is not None
        return self.seed

    def stored(self) -> dict[str, Any]:
        """Return the settings that results depend on, by name."""
        return {name: getattr(self, name) for name in stored_options()}

    def of_stage(self, *stages: Stage) -> list[tuple[Option, Any]]:
        """Return the options that affect these stages, each with its value."""
        return [(each, getattr(self, name)) for name, each in declared(Settings).items() if each.stage in stages]


def stored_options() -> dict[str, Option]:
    """Return the options that results depend on. They are stored with the results, and a study file may set them."""
    return {name: each for name, each in declared(Settings).items() if each.stage is not Stage.EXECUTION}
