"""A user's function as a metric, given as itself or as ``module:function``."""

from __future__ import annotations

import hashlib
import importlib
import inspect
import math
import random
import sys
import threading
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import reduce
from pathlib import Path
from typing import Any

import cloudpickle
import numpy as np

from nullmodels.errors import InputError
from nullmodels.files import printable
from nullmodels.metrics.subject import Metric, Subject

_GLOBAL_GENERATORS = threading.RLock()
_NOT_REAL = (str, bytes, complex)  # `float` would take some of them


@dataclass(frozen=True)
class _Call:
    name: str
    function: Callable[..., Any]
    folder: Path | None

    def __call__(self, subject: Subject, rng: np.random.Generator) -> float | Mapping[str, float]:
        """Run the function on its own copy of the graph, with the global generators seeded and then put back."""
        network, legacy = subject.graph.to_networkx(), np.random.mtrand
        with _GLOBAL_GENERATORS, _importing_from(self.folder):
            states = random.getstate(), legacy.get_state()
            random.seed(int(rng.integers(1 << 63)))
            legacy.seed(int(rng.integers(1 << 32)))
            try:
                value = self.function(network)
            except (Exception, SystemExit) as error:
                raise InputError(
                    f"The metric {self.name} raised {type(error).__name__}: {error}. "
                    "Mend it, or have it return float('nan') for a graph that it cannot measure.",
                    cause=f"{self.name} {type(error).__name__}",
                ) from error
            finally:
                random.setstate(states[0])
                legacy.set_state(states[1])
        pairs = _pairs(value)
        if pairs is None:
            return self._number(value, "one number, or a mapping or Series of numbers")
        numbers = [self._number(each, "a number for each key") for _, each in pairs]
        found = dict(zip(self._texts([key for key, _ in pairs]), numbers, strict=True))
        tally = isinstance(value, Counter) or getattr(value, "default_factory", None) in (int, float)
        return Counter(found) if tally else found

    def _number(self, value: Any, wanted: str) -> float:
        if value is None or type(value).__name__ == "NAType":
            return math.nan
        try:
            return float(None if isinstance(value, _NOT_REAL) else value)  # type: ignore[arg-type]
        except (TypeError, ValueError, OverflowError):
            raise InputError(f"The metric {self.name} must return {wanted}, not {type(value).__name__}.") from None

    def _texts(self, keys: list[Any]) -> list[str]:
        """Keys as printable text. Those that would read alike, such as 1 and "1", are written as in Python."""
        texts = [str(key) for key in keys]
        if not "".join(texts).isprintable():
            texts = [printable(text) for text in texts]
        if len(set(texts)) == len(texts):
            return texts
        uses = Counter(texts)
        texts = [text if uses[text] == 1 else printable(repr(key)) for key, text in zip(keys, texts, strict=True)]
        text, count = Counter(texts).most_common(1)[0]
        if count > 1:
            raise InputError(f"The metric {self.name} gave {count} values for the key {text}. Give each its own key.")
        return texts


def _pairs(value: Any) -> list[tuple[Any, Any]] | None:
    """The keys and values of a mapping, a Series or a view of degrees; None for anything else."""
    from networkx.classes.reportviews import DiDegreeView

    series: Any = getattr(sys.modules.get("pandas"), "Series", ())  # there is none unless pandas is loaded
    if isinstance(value, (Mapping, series)):
        return list(value.items())
    return list(value) if isinstance(value, DiDegreeView) else None


def from_function(
    function: Callable[..., Any], name: str = "", source_hash: str = "", folder: Path | None = None
) -> Metric:
    own = getattr(getattr(function, "func", function), "__name__", type(function).__name__)
    name = name or own.strip("<>")
    method = f"{name} was computed by a function of the authors'."
    return Metric(
        name, name, name, _Call(name, function, folder), method, built_in=False, quick=False, source_hash=source_hash
    )


def from_module(text: str, folder: Path) -> Metric:
    """Import ``module:function``, looking in `folder` first. Modules from there are sent to workers whole."""
    module_name, _, attribute = text.partition(":")
    folder = folder.resolve()
    try:
        importlib.invalidate_caches()
        with _importing_from(folder):
            module = importlib.import_module(module_name)
        function = reduce(getattr, attribute.split("."), module)
    except (Exception, SystemExit) as error:
        raise InputError(
            f"Cannot load the metric {text}: {type(error).__name__}: {error}. "
            f"Write it as module:function, with the module installed or in {folder}."
        ) from error
    if not callable(function):
        raise InputError(f"The metric {text} is not a function. Name one that takes a networkx graph.")
    local = [found for name, found in sorted(sys.modules.copy().items()) if _is_local(name, found, folder)]
    digest = hashlib.sha256(text.encode())
    for each in [sys.modules[module_name.partition(".")[0]], inspect.getmodule(function), *local]:
        file = Path(getattr(each, "__file__", None) or "")
        package = [path for root in getattr(each, "__path__", ()) for path in sorted(Path(root).rglob("*.py"))]
        for path in filter(Path.is_file, [file, *package]):
            digest.update(path.read_bytes())
    for each in local:
        cloudpickle.register_pickle_by_value(each)
    return from_function(function, attribute, digest.hexdigest(), folder)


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
    """Whether the module was imported from `folder` itself, rather than from an environment that lies below it."""
    top = name.partition(".")[0]
    file = vars(module).get("__file__") if inspect.ismodule(module) else None
    if not file or top in ("nullmodels", "__main__") or module.__name__ != name:
        return False
    return bool(Path(file) == folder / f"{top}.py" or Path(file).is_relative_to(folder / top))
