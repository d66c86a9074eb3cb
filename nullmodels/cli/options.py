"""The flags of the commands, most of which are made from the declarations of the options."""

from __future__ import annotations

import functools
import inspect
from collections.abc import Callable
from typing import Annotated, Any, NamedTuple

import typer

from nullmodels.options import Option, declared
from nullmodels.settings import Settings

Networks = Annotated[list[str], typer.Argument(metavar="NETWORK...", help="Files, or names from 'datasets'.")]
Overwrite = Annotated[
    bool,
    typer.Option("--overwrite", help="Replace another run's results, and files that are not ours. Never an input."),
]
Scheduler = Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler.")]


def _settings() -> list[Option]:
    return list(declared(Settings).values())


def _reading() -> list[Option]:
    from nullmodels.io import ReadOptions

    return list(declared(ReadOptions).values())


def _null_options() -> list[Option]:
    from nullmodels.nulls import NULLS

    return list({name: each for null in NULLS.values() for name, each in declared(null).items()}.values())


class _Group(NamedTuple):
    """Options that a command receives together, as one dictionary."""

    options: Callable[[], list[Option]]
    panel: str | None
    """The heading under which the help lists them."""


_GROUPS = {
    "settings": _Group(_settings, None),
    "null_options": _Group(_null_options, "The null model"),
    "reading": _Group(_reading, "Reading the network"),
}


def with_flags(command: Callable[..., None]) -> Callable[..., None]:
    """Return the command with a flag for each option in its parameters `settings`, `null_options` and `reading`.

    Each of those parameters then receives a dictionary of the options that were given. Where the command has a
    parameter of its own with the same flag as an option, that parameter wins.
    """
    own = inspect.signature(command, eval_str=True).parameters
    options = {
        group: [
            option
            for option in _GROUPS[group].options()
            if option.is_for(command.__name__) and _flags(option)[0].removeprefix("--") not in own
        ]
        for group in own
        if group in _GROUPS
    }
    parameters = []
    for name, parameter in own.items():
        parameters += [_parameter(name, option) for option in options[name]] if name in options else [parameter]

    @functools.wraps(command)
    def with_groups(**values: Any) -> None:
        for group, members in options.items():
            given = [(option, values.pop(f"{group}_{option.name}")) for option in members]
            values[group] = {option.name: _parsed(option, value) for option, value in given if value not in (None, [])}
        command(**values)

    with_groups.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    with_groups.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return with_groups


def _flags(option: Option) -> tuple[str, ...]:
    return option.flags or (f"--{option.name.replace('_', '-')}",)


def _parameter(group: str, option: Option) -> inspect.Parameter:
    """Return the parameter from which typer makes the option's flag. It is None unless the flag is given."""
    flag = typer.Option(
        *_flags(option),
        help=option.help,
        metavar=option.domain.metavar,
        rich_help_panel=_GROUPS[group].panel,
        show_default=False,
    )
    annotation = Annotated[option.domain.typed_as | None, flag]  # type: ignore[name-defined]
    return inspect.Parameter(
        f"{group}_{option.name}", inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation
    )


def _parsed(option: Option, value: Any) -> Any:
    return option.domain.parse(value) if option.domain.parse else value
