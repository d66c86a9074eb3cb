"""Study files: a whole comparison described in TOML."""

from __future__ import annotations

import glob
import os
import tomllib
from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from nullmodels.datasets import catalogue
from nullmodels.errors import InputError, NullModelsError, check_choice
from nullmodels.files import printable
from nullmodels.io import ReadOptions
from nullmodels.io.nodes import files_of
from nullmodels.io.options import FOR_EVERY_INPUT
from nullmodels.loading import load_group
from nullmodels.metrics import as_metrics
from nullmodels.nulls import NULLS, names_a_function, option_names
from nullmodels.nulls.contract import Null
from nullmodels.nulls.custom import Custom
from nullmodels.options import declared
from nullmodels.settings import Settings, stored_options
from nullmodels.study.planning.plan import Plan
from nullmodels.study.planning.specification import Specification
from nullmodels.study.records import Failure
from nullmodels.user_code import import_function

_SETTINGS = stored_options()
_KEYS = ("networks", "nulls", "metrics", "title", *_SETTINGS, *FOR_EVERY_INPUT)
_READING = tuple(declared(ReadOptions))
_NO_OPTIONS = ReadOptions()
_NETWORK_KEYS = ("path", "dataset", "name", "group", *_READING)


@dataclass(frozen=True)
class Source:
    """Where one network of a study is, how to read it, and what to call it."""

    network: str | Path
    options: ReadOptions
    name: str | None
    group: str


@dataclass(frozen=True)
class StudyFile:
    """The content of a study file, checked but with its networks not yet read."""

    path: Path
    specification: Specification
    sources: list[Source]
    keys: list[str]
    """The keys that the file sets at its top level."""

    def given_settings(self) -> dict[str, Any]:
        """Return the settings that the file sets, by name."""
        return {name: value for name, value in self.specification.settings.stored().items() if name in self.keys}

    def plan(self, specification: Specification) -> Plan:
        """Read the networks into a plan for `specification`, recording those that cannot be read or tested."""
        plan = Plan(specification, keep_going=True, inputs=[self.path])
        plan.inputs += [source.network for source in self.sources if isinstance(source.network, Path)]
        plan.inputs += [file for source in self.sources for file in files_of(*source.options.tables)]
        for source in self.sources:
            self._add(source, plan)
        if not plan.networks:
            raise InputError("No network could be read.\n" + "\n".join(failure.message for failure in plan.failures))
        return plan

    def _add(self, source: Source, plan: Plan) -> None:
        name, for_groups = source.name or Path(source.network).name, plan.specification.for_groups
        try:
            networks = load_group(source.network, source.options, name=source.name, for_groups=for_groups)
        except NullModelsError as error:
            plan.failures.append(self._failure(name, error))
            return
        for network in networks:
            try:
                plan.add(network, source.group)
            except NullModelsError as error:
                plan.failures.append(self._failure(network.name if network.group else name, error))

    def _failure(self, name: str, error: NullModelsError) -> Failure:
        """Return the record of a failure. Its message gives paths from the study's folder, so that it can be shared."""
        folder = self.path.parent
        message = str(error).replace(f"{folder}/", "") if folder.is_absolute() else str(error)
        return Failure(printable(name), "", printable(message), error._cause)


def read_study(path: Path, defaults: ReadOptions = _NO_OPTIONS) -> StudyFile:
    """Read and check a study file. If it has faults, one InputError names them all.

    The options `FOR_EVERY_INPUT` are taken from `defaults`, unless the study or one of its networks sets them.
    """
    try:
        study = tomllib.loads(path.read_text(encoding="utf-8-sig"))
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Name a study file.") from error
    except UnicodeDecodeError as error:
        raise InputError(f"{path} is not UTF-8 text, as TOML must be. Save it as UTF-8.") from error
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise InputError(f"{path} is not valid TOML: {error}. Text needs quotes; write paths with /.") from error
    checker = _Checker(path.parent, defaults)
    specification, sources = checker.study(study)
    if checker.faults:
        raise InputError(f"{path} needs mending, and nothing was run:\n" + "\n".join(f"- {f}" for f in checker.faults))
    return StudyFile(path, specification, sources, list(study))


class _Checker:
    """Turns the parsed TOML of a study into typed values, and gathers every fault instead of stopping at the first."""

    def __init__(self, folder: Path, defaults: ReadOptions) -> None:
        self.folder = folder
        self.shared = {key: getattr(defaults, key) for key in FOR_EVERY_INPUT}
        self.faults: list[str] = []

    def study(self, study: dict[str, Any]) -> tuple[Specification, list[Source]]:
        study = self._known("", study, _KEYS)
        nulls = [self._null(f"null {k}: ", each) for k, each in enumerate(_listed(study.get("nulls", "clustered")), 1)]
        metrics = _listed(study.get("metrics", []))
        sound = [each for each in metrics if self._try("", as_metrics, [each], self.folder)]
        for key in ("nulls", "metrics"):
            if study.get(key) == []:
                self.faults.append(f"{key} is empty. Name at least one, or leave the key out.")
        settings = {
            key: study[key] for key in _SETTINGS if key in study and self._try("", Settings, **{key: study[key]})
        }
        specification = Specification(
            [null for null in nulls if null] or [NULLS["clustered"]()],
            as_metrics(sound, self.folder) if sound else None,
            Settings(**settings),
            printable(self._text("", study, "title") or ""),
        )
        if options := self._options("", {key: study[key] for key in FOR_EVERY_INPUT if key in study}):
            self.shared = {key: getattr(options, key) for key in FOR_EVERY_INPUT}
        entries = _listed(study.get("networks", []))
        if not entries:
            self.faults.append('There are no networks. Add networks = ["file.csv"], or [[networks]] tables.')
        sources = [source for k, each in enumerate(entries, 1) for source in self._sources(f"network {k}: ", each)]
        return specification, sources

    def _null(self, where: str, entry: Any) -> Null | None:
        options = dict(entry) if isinstance(entry, dict) else {"name": entry}
        if names_a_function(options.get("name")):
            options |= {"name": Custom.name, "function": options["name"]}
        if options.get("name") == Custom.name and isinstance(options.get("function"), str):
            options["function"] = self._try(where, import_function, options["function"], self.folder, "null")
            if options["function"] is None:
                return None
        if "name" not in options:
            self.faults.append(f'{where}It has no name. Add name = "clustered", or another null.')
            return None
        name = self._try(where, check_choice, "null", options.pop("name"), NULLS)
        return name and self._try(where, NULLS[name], **self._known(where, options, ["name", *option_names(name)]))

    def _sources(self, where: str, entry: Any) -> list[Source]:
        if not isinstance(entry, dict):
            named = isinstance(entry, str) and entry in catalogue() and not (self.folder / entry).is_file()
            entry = {"dataset" if named else "path": entry}
        entry = self._known(where, entry, _NETWORK_KEYS)
        options = self._options(where, {key: entry[key] for key in _READING if key in entry})
        path, dataset, name, group = (self._text(where, entry, key) for key in _NETWORK_KEYS[:4])
        found: list[str | Path] = []
        if ("path" in entry) == ("dataset" in entry):
            self.faults.append(f"{where}Give either path, for a file or a glob, or dataset, for a catalogue name.")
        elif dataset is not None:
            found = [dataset] if self._try(where, check_choice, "dataset", dataset, catalogue()) else []
        elif path is not None:
            found = self._files(where, path)
        if name and len(found) > 1:
            self.faults.append(f"{where}name suits one file, but {path} matches {len(found)}. Use group instead.")
        return [Source(each, options, name, group or "") for each in found]

    def _options(self, where: str, given: dict[str, Any]) -> Any:
        if "nodes" in given:
            given["nodes"] = self._path(given["nodes"])
        if isinstance(given.get("pairs"), dict):
            given["pairs"] = {name: self._path(table) for name, table in given["pairs"].items()}
        options = self._try(where, ReadOptions, **(self.shared | given))
        if (
            options
            and "keep" in given
            and "weight_type" not in given
            and not (options.keeps("weights") or options.cuts)
        ):
            # The study's own weight_type applies only to the networks whose weights are used.
            return replace(options, weight_type=None)
        return options

    def _path(self, given: Any) -> Any:
        return self.folder / os.path.expanduser(given) if isinstance(given, str) else given  # noqa: PTH111

    def _files(self, where: str, pattern: str) -> list[str | Path]:
        pattern = str(Path(pattern).expanduser()) if pattern.startswith("~/") else pattern
        if (self.folder / pattern).exists() or glob.escape(pattern) == pattern:
            return [
                pattern if pattern in catalogue() and not (self.folder / pattern).is_file() else self.folder / pattern
            ]
        matches = [self.folder / each for each in sorted(glob.glob(pattern, root_dir=self.folder, recursive=True))]  # noqa: PTH207
        files: list[str | Path] = [each for each in matches if each.is_file()]
        if not files:
            self.faults.append(f"{where}No file matches {pattern}. Paths start from the study file's folder.")
        return files

    def _known(self, where: str, table: dict[str, Any], keys: Collection[str]) -> dict[str, Any]:
        for key in table:
            if where and key in _KEYS and key not in keys:
                self.faults.append(f"{where}{key} belongs to the whole study. Move it above the first [[table]].")
            else:
                self._try(where, check_choice, "key", key, keys)
        return {key: value for key, value in table.items() if key in keys}

    def _text(self, where: str, table: dict[str, Any], key: str) -> str | None:
        if isinstance(table.get(key), str | None):
            return table.get(key)
        self.faults.append(f"{where}{key} must be text in quotes, not {table[key]!r}.")
        return None

    def _try(self, where: str, function: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Any:
        """Return what the function returns. If it raises an InputError, record that as a fault and return None."""
        try:
            return function(*args, **kwargs)
        except InputError as error:
            self.faults.append(f"{where}{error}")
            return None


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]
