"""Our errors and warnings, and the checks of arguments that raise them."""

from __future__ import annotations

import difflib
import math
import numbers
from collections.abc import Collection, Iterable, Sequence
from typing import Any, TypeVar

from nullmodels.messages import place_of_call
from nullmodels.why import Why

_Key = TypeVar("_Key")
_Item = TypeVar("_Item")


class NullModelsError(Exception):
    """The base of every error that nullmodels raises.

    It is raised itself where the input is not at fault, as when a cluster's worker fails.

    Parameters
    ----------
    *args
        The message.
    cause : str, optional
        A key by which a study counts like failures. By default, the place in the code that made the error.

    Examples
    --------
    >>> import nullmodels as nm
    >>> try:
    ...     nm.compare("karate", n=0)
    ... except nm.NullModelsError as error:
    ...     print(type(error).__name__)
    InputError
    """

    def __init__(self, *args: object, cause: str = "") -> None:
        """Make the error. Give a `cause` where one place in the code raises errors of several kinds."""
        super().__init__(*args)
        self._cause = cause or place_of_call()
        self._why: Why | None = None


class InputError(NullModelsError, ValueError):
    """A file, network or option cannot be used.

    The message names the cause and the remedy. It is a `NullModelsError` and a ``ValueError``.

    Parameters
    ----------
    *args, cause
        As for `NullModelsError`.

    Examples
    --------
    >>> import nullmodels as nm
    >>> nm.compare("karate", "degre")  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    nullmodels.errors.InputError: Unknown null 'degre'. Did you mean 'degree'? ...
    """


class NullModelsWarning(UserWarning):
    """Something was dropped, guessed or missed, and the work went on.

    A result keeps the same facts in `Result.notes` and in its reports, so a script may silence these.

    Examples
    --------
    >>> import warnings
    >>> import nullmodels as nm
    >>> with warnings.catch_warnings(action="ignore", category=nm.NullModelsWarning):
    ...     G = nm.read_network([("a", "b"), ("b", "b")])  # drops the self-loop
    """


def check_choice(what: str, value: Any, choices: Collection[str]) -> str:
    """Return `value` if it is one of `choices`, and otherwise raise an InputError that names the nearest one."""
    if isinstance(value, str) and value in choices:
        return value
    nearest = difflib.get_close_matches(str(value).lower(), choices, n=1, cutoff=0.5)
    hint = f" Did you mean {nearest[0]!r}?" if nearest else ""
    raise InputError(f"Unknown {what} {value!r}.{hint} Choose from: {', '.join(choices)}.", cause=f"unknown {value}")


def check_integer(what: str, value: Any, low: int, high: float = math.inf) -> int:
    """Return `value` as an int if it is a whole number from `low` to `high`."""
    if isinstance(value, bool) or not isinstance(value, numbers.Integral) or not low <= int(value) <= high:
        raise InputError(f"{what} must be a whole number {_span(low, high)}, not {value!r}.")
    return int(value)


def check_number(what: str, value: Any, low: float, high: float = math.inf) -> float:
    """Return `value` as a float if it is a finite number from `low` to `high`."""
    real = isinstance(value, numbers.Real) and not isinstance(value, bool)
    if not real or not low <= value <= high or not math.isfinite(value):
        raise InputError(f"{what} must be a number {_span(low, high)}, not {value!r}.")
    return float(value)


def check_flag(what: str, value: Any) -> bool:
    """Return `value` if it is a bool. Other values, such as 1 or "no", raise an InputError."""
    if not isinstance(value, bool):
        raise InputError(f"{what} must be true or false, not {value!r}.")
    return value


def counted(number: int, noun: str, plural: str = "") -> str:
    """Return a number with its noun in the singular or the plural, such as ``"1,200 edges"``."""
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def joined(parts: Sequence[str], word: str = "and") -> str:
    """Return the parts as a list in prose, such as ``"a, b and c"``."""
    return f"{', '.join(parts[:-1])} {word} {parts[-1]}" if len(parts) > 1 else "".join(parts)


def grouped(pairs: Iterable[tuple[_Key, _Item]]) -> dict[_Key, list[_Item]]:
    """Return the items of (key, item) pairs as a list for each key, in the order in which they came."""
    groups: dict[_Key, list[_Item]] = {}
    for key, item in pairs:
        groups.setdefault(key, []).append(item)
    return groups


def _span(low: float, high: float) -> str:
    return f"of {low:,} or more" if high == math.inf else f"from {low:,} to {high:,}"
