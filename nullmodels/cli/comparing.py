"""The commands `explain`, `compare`, `run` and `report`."""

from __future__ import annotations

import sys
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from nullmodels.cli.imports import import_igraph_without_plotting, import_numba_without_blas
from nullmodels.cli.options import (
    NULL_NAMES,
    Disconnected,
    Effort,
    Jobs,
    Networks,
    Overwrite,
    Scheduler,
    Seed,
    with_groups,
)
from nullmodels.cli.output import show_results, tell, tell_all_notes, tell_skipped
from nullmodels.errors import InputError

if TYPE_CHECKING:
    from nullmodels.study.planning.plan import Plan
    from nullmodels.study.records import Results

_METRICS = (
    "Repeat for several. Default: transitivity, sv_transitivity, diameter, assortativity, modularity, or those that "
    "suit what is kept. Also clustering, sv_clustering, triangles, shared_partners, mean_path_length, efficiency, "
    "small_world, rich_club, degeneracy, spectral_radius, outbreak_size=0.2, modularity_compiled, modularity_leiden, "
    "modularity_greedy, modularity_python_louvain, assortativity=ATTRIBUTE, correlation=PAIRS, or module:function. "
    "With weights: weight_cv, mean_weight, weighted_clustering, weighted_modularity, weighted_path_length, "
    "weighted_efficiency, weighted_rich_club, weighted_assortativity=ATTRIBUTE. With directions: reciprocity, "
    "triads. With sides: nodf, c_score, barber_modularity, and with weights too h2 and weighted_nodf. "
    "'rich_club[30]' or 'triads[030T]' picks one value."
)


_METRICS_TO_EXPLAIN = (
    "Repeat for several. By default, those that suit the kind of network. assortativity=ATTRIBUTE tests a node "
    "attribute. 'nullmodels compare --help' lists the rest."
)
Out = Annotated[Path | None, typer.Option(help="A folder for the reports and results. A run resumes there.")]


@with_groups
def explain(
    networks: Annotated[
        list[str], typer.Argument(metavar="NETWORK...", help="Files, names from 'datasets', or one study file.")
    ],
    *,
    out: Out = None,
    seed: Seed = None,
    n: Annotated[
        int | None, typer.Option("-n", "--n", help="Null graphs for each null. By default 999 to 39, by size.")
    ] = None,
    metric: Annotated[list[str] | None, typer.Option(help=_METRICS_TO_EXPLAIN)] = None,
    disconnected: Disconnected = False,
    effort: Effort = None,
    within: Annotated[
        str | None, typer.Option(help="Shuffle groups or node attributes only within this, such as the day or site.")
    ] = None,
    distance: Annotated[
        list[str] | None,
        typer.Option(
            help="Add a null that keeps the ties' lengths: coordinates, as in x,y; or the name of some --pairs."
        ),
    ] = None,
    jobs: Jobs = -1,
    overwrite: Overwrite = False,
    scheduler: Scheduler = None,
    reading: dict[str, Any],
) -> None:
    """Say which of a network's features its degrees and clustering explain. It needs no options."""
    from nullmodels.api.explaining import is_study_file, study_to_explain
    from nullmodels.api.inputs import load_all, read_options
    from nullmodels.metrics import as_metrics
    from nullmodels.study.planning.plan import Plan

    import_numba_without_blas()
    options = read_options(reading).keeping_by_default("all")
    plan = Plan.to_explain(
        as_metrics(metric) if metric else None, n, seed, jobs, disconnected, effort, within, distance or None
    )
    if len(networks) == 1 and is_study_file(networks[0]):
        _carry_out_study(study_to_explain(Path(networks[0]), plan, options, effort), out, overwrite, scheduler)
        return
    tell_all_notes([plan.add(network) for network in load_all(networks, options, for_groups=True)])
    _carry_out(plan, out, overwrite, scheduler)


@with_groups
def compare(
    networks: Networks,
    *,
    null: Annotated[list[str] | None, typer.Option(help=f"{NULL_NAMES}. Repeat for a ladder.")] = None,
    n: Annotated[int, typer.Option("-n", "--n", help="Null graphs for each network and null.")] = 25,
    metric: Annotated[list[str] | None, typer.Option(help=_METRICS)] = None,
    seed: Seed = None,
    jobs: Jobs = -1,
    out: Out = None,
    overwrite: Overwrite = False,
    alternative: Annotated[str, typer.Option(help="two-sided, or an observed value greater or less.")] = "two-sided",
    correction: Annotated[
        str, typer.Option(help="holm, max-z (needs far fewer graphs), bh (Benjamini-Hochberg) or none.")
    ] = "holm",
    family: Annotated[str, typer.Option(help="Correct within each 'network' or across the 'study'.")] = "network",
    disconnected: Disconnected = False,
    effort: Effort = None,
    scheduler: Scheduler = None,
    null_options: dict[str, Any],
    reading: dict[str, Any],
) -> None:
    """Test networks against random graphs with the same degrees and clustering, or against other nulls."""
    from nullmodels.api.inputs import load_all, read_options
    from nullmodels.metrics import as_metrics
    from nullmodels.nulls import with_options
    from nullmodels.study.planning.plan import Plan

    import_numba_without_blas()
    nulls = with_options(null or ["clustered"], null_options)
    metrics = as_metrics(metric) if metric else None
    plan = Plan(
        nulls, metrics, n, seed, alternative, correction, family, disconnected, jobs, 1 if effort is None else effort
    )
    loaded = load_all(networks, read_options(reading), for_groups=plan.for_groups)
    tell_all_notes([plan.add(network) for network in loaded])
    _carry_out(plan, out, overwrite, scheduler)


def run(
    context: typer.Context,
    study: Annotated[Path, typer.Argument(metavar="STUDY.toml", help="The networks, nulls, metrics, n and seed.")],
    out: Annotated[Path | None, typer.Option(help="Default: STUDY-results, beside the study file.")] = None,
    jobs: Jobs = -1,
    scheduler: Scheduler = None,
    overwrite: Overwrite = False,
    n: Annotated[int | None, typer.Option("-n", "--n", help="Overrules the file, as the next three do.")] = None,
    correction: Annotated[str | None, typer.Option(help="holm, max-z, bh or none.")] = None,
    disconnected: Disconnected = False,
    effort: Effort = None,
) -> None:
    """Run the study that a file describes. After an interruption, the same command goes on from there."""
    from nullmodels.study.planning.studyfile import add_sources, read_study

    if context.args:
        extra = next((each for each in (str(study), *context.args) if each.startswith("-")), context.args[0])
        raise InputError(
            f"run does not take {extra}. Name one study file, and set the options of its networks and nulls in it, "
            "beside the path or the name: --no-header is header = false, and --walk-length 50 is walk_length = 50."
        )
    plan, sources, keys = read_study(study)
    for key in (key for key in ("within", "distance") if key in keys):
        tell(f"Warning: the study's {key} is for explain. For run, give it among the options of a null.")
    given: dict[str, Any] = {"n": n, "correction": correction, "disconnected": disconnected or None, "effort": effort}
    plan = replace(plan, n_jobs=jobs, **{name: value for name, value in given.items() if value is not None})
    add_sources(plan, sources, study.parent)
    _carry_out_study(plan, out or study.with_name(f"{study.stem}-results"), overwrite, scheduler)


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


def _carry_out_study(plan: Plan, out: Path | None, overwrite: bool, scheduler: str | None) -> None:
    from nullmodels.report.wording.causes import skipped

    tell_all_notes(plan.networks.values())
    tell_skipped(plan.failures)
    results = _carry_out(plan, out, overwrite, scheduler)
    if results.failures:
        causes = [] if sys.stdout.isatty() else skipped(results)  # a terminal has just shown them
        kept = ": finished work is kept" if out else ""
        tell("\n".join([*causes, f"Mend what was not tested and give the same command again{kept}."]))
        raise typer.Exit(2 if plan.failures else 1)


def _carry_out(plan: Plan, out: Path | None, overwrite: bool, scheduler: str | None) -> Results:
    from nullmodels.api.folders import run_into
    from nullmodels.sampling.cluster import on_scheduler
    from nullmodels.study.running.execution import Execution

    def announce(results: Results) -> None:
        show_results(results)
        if plan.seed is None:
            tell(f"The seed was {results.settings.seed}.")

    metrics = [metric for step in plan.steps for metric in step.rung.metrics]
    ours = all(metric.built_in for metric in metrics) and all(null.built_in for null in plan.nulls or ())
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
