"""Studies that live in a folder, where they are stored as they go, resumed and redrawn."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import msgspec

from nullmodels.errors import check_choice, joined
from nullmodels.files import safe_name, unique_name
from nullmodels.sampling.checkpoint import Checkpoint
from nullmodels.study.planning.plan import Plan
from nullmodels.study.records import Results
from nullmodels.study.running.assembly import versions
from nullmodels.study.running.execution import Execution
from nullmodels.study.storage import extending, results_file
from nullmodels.study.storage.locking import locked
from nullmodels.study.storage.manifest import OUTPUTS, PARTS, Manifest, Rights

_STORED = "The results are stored, and the reports are not yet drawn from them: the same command goes on from there."


def run_into(
    plan: Plan, folder: Path, *, overwrite: bool, tell: Callable[[str], None], announce: Callable[[Results], None]
) -> Results:
    """Run `plan`, reusing what the folder has of it. `announce` gets the results before the reports are drawn."""
    rights = Rights(overwrite, plan.inputs)
    with locked(folder), closing(Checkpoint(folder / results_file.CHECKPOINT)) as checkpoint:
        old = _earlier_results(folder, rights)
        _make_room(plan, Manifest(folder, rights), checkpoint)
        if (
            plan.specification.settings.seed is None
            and (seed := old.settings.seed if old else checkpoint.last_seed()) is not None
        ):
            tell(f"No seed was given, so the one last used in {folder} is used again.")
            plan = replace(plan, specification=plan.specification.with_settings(seed=seed))
        execution = Execution(plan, old)
        if old:
            extending.check_extends(folder, old, execution.settings, _identities(execution), versions())
            if changes := extending.changes_of_analysis(old, execution.settings):
                tell(f"The samples in {folder} are tested again, with {joined(changes)}.")
        results = execution.run(checkpoint, tell)
        # Check again, because a job may have failed this time.
        if old:
            extending.check_keeps(folder, old, results)
        results_file.write_results(results, folder)
        announce(results)
        from nullmodels.report.writers.folder import report_files

        _draw_anew(report_files(results), folder, rights, _STORED)
    return results


def _identities(execution: Execution) -> dict[tuple[str, str], extending.RunIdentity]:
    return {
        run.coordinates: extending.RunIdentity(
            job.key,
            execution.plan.networks[run.network].network.graph.fingerprint,
            [metric.name for metric in run.metrics],
            run.null.options(),
        )
        for job, run in execution.runs.items()
    }


def save_into(results: Results, folder: Path, rights: Rights) -> None:
    """Write finished results and their reports, or nothing if a file is in the way."""
    from nullmodels.report.writers.folder import report_files

    rights = _sparing_networks(rights, results)
    with locked(folder):
        if old := _earlier_results(folder, rights):
            extending.check_keeps(folder, old, results)
        files = report_files(results)
        Manifest(folder, rights).check_changes(files)
        results_file.write_results(results, folder)
        _draw_anew(files, folder, rights)


def _earlier_results(folder: Path, rights: Rights) -> Results | None:
    """Return the folder's results that must be kept, if any, after checking that `results.json` may be replaced."""
    manifest = Manifest(folder, rights)
    manifest.check_not_inputs([results_file.RESULTS])
    old = None if rights.overwrite else results_file.earlier_results(folder)
    if rights.overwrite or manifest.knows(results_file.RESULTS):
        manifest.check([results_file.RESULTS])
    # The manifest may not know our own reports, as when a folder was copied without its hidden files.
    if old and not all(map(manifest.knows, manifest.matching(*OUTPUTS))):
        from nullmodels.report.writers.folder import report_files

        manifest.claim(report_files(old))
    return old


def _make_room(plan: Plan, manifest: Manifest, checkpoint: Checkpoint) -> None:
    """Refuse before the work starts if a file is in the way, as far as the report's files can be foreseen."""
    stems = {"tables/table1", "tables/table2"}
    for run in plan.runs:
        network, null = safe_name(run.network), safe_name(run.label)
        stems |= {f"tables/table2_{null}", f"figures/{network}_answer"}
        stems |= {f"figures/{network}_{null}_{safe_name(metric.name)}" for metric in run.metrics}
    stems = {stem.lower() for stem in stems}
    in_the_way = [name for name in manifest.matching(*PARTS) if name.rpartition(".")[0].lower() in stems]
    manifest.check_not_inputs([results_file.CHECKPOINT])
    manifest.check([*OUTPUTS, *manifest.foreseen(*in_the_way)])
    if checkpoint.is_foreign():
        manifest.check([results_file.CHECKPOINT])
        checkpoint.path.unlink()


def _sparing_networks(rights: Rights, results: Results) -> Rights:
    """Return the rights with the files of the networks protected, by their hashes, from being replaced."""
    return replace(rights, input_hashes={network.sha256 for network in results.networks})


def _draw_anew(files: dict[str, str | bytes], folder: Path, rights: Rights, remedy: str = "") -> None:
    """Write the report of new results, and remove the reports of single networks that were drawn from the old ones."""
    from nullmodels.report.writers.folder import remove_report, replace_report

    replace_report(files, Manifest(folder, rights), remedy)
    for subfolder in list(folder.glob("networks/*/")):
        remove_report(Manifest(subfolder, rights))


def redraw(place: Path, networks: Sequence[str], *, overwrite: bool = False) -> Iterator[tuple[Results, Path]]:
    """Draw the whole report again, or a full one of each named network, and yield each result with its folder."""
    from nullmodels.report.writers.folder import write_report

    results = results_file.read_results(place)
    folder = place.parent if place.is_file() else place
    subfolders: dict[str, str] = {}
    for network in results.networks:
        subfolders[network.name] = unique_name(safe_name(network.name).lower(), subfolders.values(), "{}_{}")
    parts = [] if networks else [(results, folder)]
    for name in networks:
        check_choice("network", name, subfolders)
        own = [each for each in results.networks if each.name == name]
        runs = [run for run in results.runs if run.network == name]
        part = msgspec.structs.replace(results, networks=own, runs=runs, failures=[])
        parts.append((part, folder / "networks" / subfolders[name]))
    rights = _sparing_networks(Rights(overwrite, [place]), results)
    with locked(folder):
        for part, target in parts:
            write_report(part, target, rights)
            yield part, target
