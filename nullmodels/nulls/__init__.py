"""The null models, each in a module of its own.

Every class in those modules that derives from `Null` and has a `name` is found here. That makes it available by that
name in Python, on the command line and in study files.
"""

from __future__ import annotations

import importlib
import pkgutil
from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import fields
from typing import Any

from nullmodels.errors import InputError, check_choice
from nullmodels.nulls.contract import Null
from nullmodels.nulls.custom import Custom


def _discover() -> Iterator[type[Null]]:
    for entry in pkgutil.iter_modules(__path__):
        module = importlib.import_module(f"{__name__}.{entry.name}")
        for value in vars(module).values():
            if isinstance(value, type) and issubclass(value, Null) and "name" in vars(value):
                yield value


NULLS: dict[str, type[Null]] = {null.name: null for null in sorted(_discover(), key=lambda null: null.name)}
"""The built-in null models by name, in alphabetical order."""


def as_null(null: Any) -> Null:
    """Return the null that a user means by a null model, its class, its name or ``module:function``."""
    if isinstance(null, Null):
        return null
    if null in list(NULLS.values()):
        return null()
    if names_a_function(null):
        return Custom(null)
    if callable(null) and not isinstance(null, type):
        raise InputError("A function was given as the null. Give Custom(function), or else metrics=[function].")
    return NULLS[check_choice("null", null, NULLS)]()


def ready_for(kinds: Set[str]) -> list[str]:
    """Return the names of the nulls that take a network of these kinds, and need no options and no further data."""
    return [name for name, null in NULLS.items() if null.fit.takes(kinds) and _needs_only_its_name(null)]


def _needs_only_its_name(null: type[Null]) -> bool:
    try:
        return "data" not in null().reads
    except InputError:
        return False


def names_a_function(name: object) -> bool:
    return isinstance(name, str) and ":" in name


def option_names(name: str) -> list[str]:
    return [field.name for field in fields(NULLS[check_choice("null", name, NULLS)])]


def with_options(names: Sequence[str], options: Mapping[str, Any]) -> list[Null]:
    """Return the named nulls, each with those of the `options` that it has. It is an error if none has one of them."""
    functions = [{"function": name} if names_a_function(name) else {} for name in names]
    names = [Custom.name if names_a_function(name) else check_choice("null", name, NULLS) for name in names]
    for option in options:
        if not any(option in option_names(name) for name in names):
            takers = ", ".join(name for name in NULLS if option in option_names(name))
            raise InputError(
                f"The option {option} does not apply to {', '.join(names)}. Drop it, or choose from: {takers}."
            )
    given = ({key: value for key, value in options.items() if key in option_names(name)} for name in names)
    return [NULLS[name](**own | function) for name, own, function in zip(names, given, functions, strict=True)]
