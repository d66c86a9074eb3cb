"""The commands `explain`, `compare`, `run` and `report`."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from nullmodels.cli.imports import import_igraph_without_plotting, import_numba_without_blas
from nullmodels.cli.options import Networks, Overwrite, Scheduler
from nullmodels.cli.output import show_results, tell, tell_all_notes, tell_skipped
from nullmodels.errors import InputError
from nullmodels.options import declared
from nullmodels.settings import Settings

if TYPE_CHECKING:
    from nullmodels.study.planning.plan import Plan
    from nullmodels.study.records import Results

_NULLS = "One of the nulls listed below, or your own module:function. By default clustered. Repeat for a ladder."
_METRICS = (
    "One of the metrics listed below, or your own module:function. Repeat for several. By default, those that suit "
    "the kind of network. 'rich_club[30]' or 'triads[030T]' picks one of a metric's many values."
)
_METRICS_TO_EXPLAIN = (
    "Repeat for several. By default, those that suit the kind of network. assortativity=ATTRIBUTE tests a node "
    "attribute. 'nullmodels compare --help' lists the rest."
)
Out = Annotated[Path | None, typer.Option(help="A folder for the reports and results. A run resumes there.")]


def explain(
    networks: Annotated[
        list[str], typer.Argument(metavar="NETWORK...", help="Files, names from 'datasets', or one study file.")
    ],
    *,
    out: Out = None,
    metric: Annotated[list[str] | None, typer.Option(help=_METRICS_TO_EXPLAIN)] = None,
    settings: dict[str, Any],
    overwrite: Overwrite = False,
    scheduler: Scheduler = None,
    reading: dict[str, Any],
) -> None:
    """Say which of a network's features its degrees and clustering explain. It needs no options."""
    from nullmodels.api.inputs import read_options
    from nullmodels.api.planning import is_study_file, plan_to_explain
    from nullmodels.metrics import as_metrics

    import_numba_without_blas()
    given = networks[0] if len(networks) == 1 and is_study_file(networks[0]) else networks
    plan = plan_to_explain(given, as_metrics(metric) if metric else None, settings, read_options(reading))
    _carry_out(plan, out, overwrite, scheduler)


def compare(
    networks: Networks,
    *,
    null: Annotated[list[str] | None, typer.Option(help=_NULLS)] = None,
    metric: Annotated[list[str] | None, typer.Option(help=_METRICS)] = None,
    settings: dict[str, Any],
    out: Out = None,
    overwrite: Overwrite = False,
    scheduler: Scheduler = None,
    null_options: dict[str, Any],
    reading: dict[str, Any],
) -> None:
    """Test networks against random graphs with the same degrees and clustering, or against other nulls."""
    from nullmodels.api.inputs import read_options
    from nullmodels.api.planning import plan_networks
    from nullmodels.metrics import as_metrics
    from nullmodels.nulls import with_options
    from nullmodels.study.planning.specification import Specification

    import_numba_without_blas()
    nulls = with_options(null or ["clustered"], null_options)
    specification = Specification(nulls, as_metrics(metric) if metric else None, Settings(**settings))
    _carry_out(plan_networks(specification, networks, read_options(reading)), out, overwrite, scheduler)


def run(
    context: typer.Context,
    study: Annotated[Path, typer.Argument(metavar="STUDY.toml", help="The networks, nulls, metrics, n and seed.")],
    *,
    out: Annotated[Path | None, typer.Option(help="Default: STUDY-results, beside the study file.")] = None,
    settings: dict[str, Any],
    overwrite: Overwrite = False,
    scheduler: Scheduler = None,
) -> None:
    """Run the study that a file describes. After an interruption, the same command goes on from there.

    A setting that is given as a flag overrules the file.
    """
    from nullmodels.study.planning.studyfile import read_study

    if context.args:
        extra = next((each for each in (str(study), *context.args) if each.startswith("-")), context.args[0])
        raise InputError(
            f"run does not take {extra}. Name one study file, and set the options of its networks and nulls in it, "
            "beside the path or the name: --no-header is header = false, and --walk-length 50 is walk_length = 50."
        )
    file = read_study(study)
    unused = [name for name in file.given_settings() if not declared(Settings)[name].is_for("compare")]
    for name in unused:
        tell(f"Warning: the study's {name} is for explain. For run, give it among the options of a null.")
    defaults = {name: declared(Settings)[name].default for name in unused}
    plan = file.plan(file.specification.with_settings(**defaults, **settings))
    _carry_out(plan, out or study.with_name(f"{study.stem}-results"), overwrite, scheduler)


def report(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="A folder with a results.json.")],
    network: Annotated[
        list[str] | None, typer.Option(help="Draw only this network, in full, under DIR/networks. Repeat for several.")
    ] = None,
    overwrite: Overwrite = False,
) -> None:
    """Draw the reports, tables and figures again from stored results."""
    from nullmodels.api.folders import redraw

    for results, place in redraw(folder, network or [], overwrite=overwrite):
        show_results(results)
        tell(f"Wrote {place / 'report.html'} and report.pdf.")


def _carry_out(plan: Plan, out: Path | None, overwrite: bool, scheduler: str | None) -> None:
    """Print the notes on the networks, run the plan, and exit with an error if some network was not tested."""
    from nullmodels.report.wording.causes import skipped

    tell_all_notes([planned.network for planned in plan.networks.values()])
    tell_skipped(plan.failures)
    results = _run(plan, out, overwrite, scheduler)
    if results.failures:
        # A terminal has just shown the causes, so they are not repeated there.
        causes = [] if sys.stdout.isatty() else skipped(results)
        kept = ": finished work is kept" if out else ""
        tell("\n".join([*causes, f"Mend what was not tested and give the same command again{kept}."]))
        raise typer.Exit(2 if plan.failures else 1)


def _run(plan: Plan, out: Path | None, overwrite: bool, scheduler: str | None) -> Results:
    from nullmodels.api.folders import run_into
    from nullmodels.nulls.contract import is_built_in
    from nullmodels.sampling.cluster import on_scheduler
    from nullmodels.study.running.execution import Execution

    def announce(results: Results) -> None:
        show_results(results)
        if plan.specification.settings.seed is None:
            tell(f"The seed was {results.settings.seed}.")

    metrics = [metric for run in plan.runs for metric in run.metrics]
    ours = all(metric.built_in for metric in metrics) and all(is_built_in(run.null) for run in plan.runs)
    if ours and any(metric.library == "igraph" for metric in metrics):
        import_igraph_without_plotting()
    try:
        with on_scheduler(scheduler):
            if out is None:
                results = Execution(plan).run(tell=tell)
                announce(results)
            else:
                results = run_into(plan, out, overwrite=overwrite, tell=tell, announce=announce)
                tell(f"Wrote {out / 'report.html'}, with report.pdf, the tables and the figures beside it.")
    except KeyboardInterrupt:
        tell("Interrupted." + (" Finished replicates are stored: the same command goes on from there." if out else ""))
        raise typer.Exit(130) from None
    return results
