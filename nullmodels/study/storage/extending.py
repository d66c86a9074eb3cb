"""The rules by which new results may replace those in a folder: they must include all the samples of the old ones."""

from __future__ import annotations

import math
from collections.abc import Mapping
from itertools import zip_longest
from pathlib import Path
from typing import Any, NamedTuple

from nullmodels.errors import InputError, grouped, joined
from nullmodels.nulls import NULLS
from nullmodels.options import Stage
from nullmodels.settings import Settings
from nullmodels.study.records import Results, Run, Sample

_REMEDY = "Choose another folder, or replace them with the option overwrite (--overwrite)."


class RunIdentity(NamedTuple):
    """The key of a run's job, and what the run is asked to test."""

    key: str
    fingerprint: str
    metrics: list[str]
    options: Mapping[str, Any]


def check_extends(
    folder: Path,
    old: Results,
    settings: Settings,
    runs: Mapping[tuple[str, str], RunIdentity],
    versions: Mapping[str, str],
) -> None:
    """Raise an InputError unless a study with these settings and `runs`, by their coordinates, includes the old one.

    A run whose sampler has since changed, or that gets more effort, has another key now. It may be done again if it
    still tests the same thing.
    """
    changed = []
    for option, now in settings.of_stage(Stage.DERIVING, Stage.SAMPLING):
        was = getattr(old.settings, option.name)
        if was > now if option.may_rise else was != now:
            changed.append(f"{option.name} was {was}")
    if changed and old.runs:
        raise different_run(folder, "; ".join(changed))
    identities = _identities(old)
    for run in old.runs:
        before, now = identities[run.samples.coordinates], runs.get(run.samples.coordinates)
        if now is None:
            raise different_run(folder, f"{run.network} under {run.null} is not in this one")
        if now.key != before.key and not (_may_be_redone(run, old, settings) and _tests_the_same(before, now)):
            _check_libraries(folder, old, before.metrics, versions)
            raise different_run(folder, f"{run.network} under {run.null} had other input, options or metrics")


def check_keeps(folder: Path, old: Results, new: Results) -> None:
    """Raise an InputError unless finished results include the old ones.

    This also compares the values, since a user's function may have changed under the same name.
    """
    check_extends(folder, old, new.settings, _identities(new), new.versions)
    runs = {run.samples.coordinates: run for run in new.runs}
    for run in old.runs:
        again = runs[run.samples.coordinates].samples
        if _is_superseded(run):
            continue
        samples = {sample.metric: sample for sample in again.metrics}
        is_kept = _extends if again.key == run.samples.key else _measures_the_same
        for sample in run.samples.metrics:
            if not is_kept(samples.get(sample.metric), sample):
                upgraded = [f"{name} {was}" for name, was in old.versions.items() if new.versions.get(name) != was]
                under = f", computed with {joined(upgraded)}" if upgraded else ""
                raise different_run(folder, f"{sample.metric} had other values{under}")


def changes_of_analysis(old: Results, settings: Settings) -> list[str]:
    """Return a few words on each option of the analysis that differs from that of the old results."""
    return [
        f"{option.name} {now} instead of {was}"
        for option, now in settings.of_stage(Stage.ANALYSIS)
        if (was := getattr(old.settings, option.name)) != now
    ]


def different_run(folder: Path, how: str) -> InputError:
    return InputError(f"{folder} holds the results of a different run ({how}). {_REMEDY}")


def _identities(results: Results) -> dict[tuple[str, str], RunIdentity]:
    fingerprints = {network.name: network.fingerprint for network in results.networks}
    return {
        run.samples.coordinates: RunIdentity(
            run.samples.key,
            fingerprints[run.network],
            list(dict.fromkeys(sample.metric_name for sample in run.samples.metrics)),
            run.model.options,
        )
        for run in results.runs
    }


def _tests_the_same(before: RunIdentity, now: RunIdentity) -> bool:
    """Return whether two runs have the same network, metrics and options. Options that are new do not count."""
    same_options = all(now.options.get(name) == value for name, value in before.options.items())
    return same_options and (before.fingerprint, before.metrics) == (now.fingerprint, now.metrics)


def _may_be_redone(run: Run, old: Results, settings: Settings) -> bool:
    """Return whether a stored run may give way to other samples.

    More effort may lengthen its walks or estimate its metrics from more sources. A run without graphs has none to lose.
    """
    is_estimated = any(sample.sources for sample in run.samples.metrics)
    depends_on_effort = run.diagnostics.mixing is not None or is_estimated or not run.n
    return _is_superseded(run) or (depends_on_effort and settings.effort > old.settings.effort)


def _is_superseded(run: Run) -> bool:
    """Return whether a stored run is known to be wrong, or comes from an earlier version of its sampler."""
    model = run.model
    return bool(run.outdated) or (model.kind in NULLS and model.version != NULLS[model.kind].version)


def _check_libraries(folder: Path, old: Results, metrics: list[str], versions: Mapping[str, str]) -> None:
    """Raise an InputError if one of the metrics was computed by another version of a library than is installed."""
    for library, tied in grouped((m.library, m.name) for m in old.metrics if m.name in metrics).items():
        before, now = old.versions.get(library), versions.get(library)
        if before and before != now:
            raise InputError(
                f"{folder} holds values of {joined(tied)} from {library} {before}, but {library} {now} is installed "
                f"and may give others, so the run cannot be extended. Go back with 'pip install {library}=={before}', "
                "choose another folder, or compute it all again with the option overwrite (--overwrite)."
            )


def _extends(new: Sample | None, old: Sample) -> bool:
    """Return whether the new values begin with the old. One that was undefined may have a value now."""
    return all(x in (y, None) for x, y in zip_longest(old.values, new.values if new else []))


def _measures_the_same(new: Sample | None, old: Sample) -> bool:
    """Return whether a sample that was drawn again with more effort still has its observed value.

    Effort changes only an estimate. A tally's key that the observed graph lacks, and so counts 0, may come and go.
    """
    if old.observed is None or old.sources:
        return True
    if new is None:
        return old.observed == 0
    return new.observed is not None and math.isclose(new.observed, old.observed, rel_tol=1e-9, abs_tol=1e-12)
