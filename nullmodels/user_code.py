"""Import and run a function that the user supplies as a metric or a null."""

from __future__ import annotations

import hashlib
import importlib
import inspect
import random
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import reduce
from pathlib import Path
from typing import Any

import cloudpickle
import numpy as np

from nullmodels.errors import InputError

_GLOBAL_GENERATORS = threading.RLock()


@dataclass(frozen=True)
class UserFunction:
    """A user's function, with its name and, if it was imported by name, a hash of its source."""

    function: Callable[..., Any]
    name: str
    source_hash: str = ""
    folder: Path | None = None
    """The folder from which the function imports its own modules."""

    @classmethod
    def of(cls, function: Callable[..., Any]) -> UserFunction:
        own = getattr(getattr(function, "func", function), "__name__", type(function).__name__)
        return cls(function, own.strip("<>"))

    def run(self, arguments: tuple[Any, ...], rng: np.random.Generator, who: str, remedy: str) -> Any:
        """Call the function with the global random generators seeded from `rng`, and restore them afterwards.

        An exception from the function becomes an `InputError` that names `who` raised it and gives the `remedy`.
        """
        legacy = np.random.mtrand
        with _GLOBAL_GENERATORS, _importing_from(self.folder):
            states = random.getstate(), legacy.get_state()
            random.seed(int(rng.integers(1 << 63)))
            legacy.seed(int(rng.integers(1 << 32)))
            try:
                return self.function(*arguments)
            except (Exception, SystemExit) as error:
                raised = f"{who} raised {type(error).__name__}"
                raise InputError(f"{raised}: {error}. {remedy}", cause=raised) from error
            finally:
                random.setstate(states[0])
                legacy.set_state(states[1])


def import_function(text: str, folder: Path, role: str) -> UserFunction:
    """Import ``module:function``, looking in `folder` first. Modules from there are sent to workers by value."""
    module_name, _, attribute = text.partition(":")
    folder = folder.resolve()
    try:
        importlib.invalidate_caches()
        with _importing_from(folder):
            module = importlib.import_module(module_name)
        function = reduce(getattr, attribute.split("."), module)
    except (Exception, SystemExit) as error:
        raise InputError(
            f"Cannot load the {role} {text}: {type(error).__name__}: {error}. "
            f"Write it as module:function, with the module installed or in {folder}."
        ) from error
    if not callable(function):
        raise InputError(f"The {role} {text} is not a function. Name one that takes a networkx graph.")
    local = [found for name, found in sorted(sys.modules.copy().items()) if _is_local(name, found, folder)]
    digest = hashlib.sha256(text.encode())
    for each in [sys.modules[module_name.partition(".")[0]], inspect.getmodule(function), *local]:
        file = Path(getattr(each, "__file__", None) or "")
        package = [path for root in getattr(each, "__path__", ()) for path in sorted(Path(root).rglob("*.py"))]
        for path in filter(Path.is_file, [file, *package]):
            digest.update(path.read_bytes())
    for each in local:
        cloudpickle.register_pickle_by_value(each)
    return UserFunction(function, attribute, digest.hexdigest(), folder)


@contextmanager
def _importing_from(folder: Path | None) -> Iterator[None]:
    if folder:
        sys.path.insert(0, str(folder))
    try:
        yield
    finally:
        if folder:
            sys.path.remove(str(folder))


def _is_local(name: str, module: Any, folder: Path) -> bool:
    """Return whether the module was imported from `folder` itself, rather than from an environment below it."""
    top = name.partition(".")[0]
    file = vars(module).get("__file__") if inspect.ismodule(module) else None
    if not file or top in ("nullmodels", "__main__") or module.__name__ != name:
        return False
    return bool(Path(file) == folder / f"{top}.py" or Path(file).is_relative_to(folder / top))
