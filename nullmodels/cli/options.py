"""Options that several commands share."""

from __future__ import annotations

import functools
import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import typer

Networks = Annotated[list[str], typer.Argument(metavar="NETWORK...", help="Files, or names from 'datasets'.")]
Seed = Annotated[int | None, typer.Option(help="Fixes every sample. By default one is drawn and recorded.")]
Jobs = Annotated[int, typer.Option("--jobs", "-j", help="Workers; -1 for all cores.")]
Overwrite = Annotated[
    bool,
    typer.Option("--overwrite", help="Replace another run's results, and files that are not ours. Never an input."),
]
Disconnected = Annotated[
    bool, typer.Option("--disconnected", help="Keep all components, and let null graphs be disconnected.")
]
Effort = Annotated[
    float | None,
    typer.Option(
        help="Multiplies the budget of walks whose length is automatic, and explain's samples of source nodes. "
        "Try 10 if a walk has not mixed."
    ),
]
Scheduler = Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler.")]
NULL_NAMES = (
    "clustered, clustered-uniform, degree, joint-degree, joint-degree-clustered or density; with --keep or --nodes "
    "also totals, concentration, gravity, weights, strength, reciprocity, labels or distance; with --project, "
    "groups; or your own module:function"
)

_PANELS = {"reading": "Reading the network", "null_options": "The null model"}
_NUMBER_OR_AUTO = type("NumberOrAuto", (), {})
# For each group: the option's name in Python, its type, its flag and its help.
_GROUPS: dict[str, list[tuple[str, type, str, str]]] = {
    "reading": [
        ("keep", list[str], "--keep", "weights, directions, sides, attributes, all or none. Repeat for several."),
        ("nodes", str, "--nodes", "A table of node attributes, with a row for each node."),
        ("pairs", list[str], "--pairs", "NAME=TABLE: a matrix or list of values for pairs of nodes, such as kinship."),
        ("repeats", str, "--repeats", "How a repeated tie's weights combine: sum, mean, max, min or first."),
        ("weight_type", str, "--weight-type", "counts, amounts or distances. By default whole numbers are counts."),
        (
            "project",
            str,
            "--project",
            "For a table of who was in which group: are the individuals its rows or columns? In a list, rows "
            "are the first (source) of its two ends.",
        ),
        ("index", str, "--index", "What weighs a projection's ties: sri (default), hwi, count or binary."),
        ("format", str, "--format", "The file's format, if its content and suffix do not tell."),
        ("header", bool, "--header/--no-header", "Whether the first row names the columns."),
        ("source", str, "--source", "The column of each edge's one end: a name, or a number from 1."),
        ("target", str, "--target", "The column of its other end."),
        ("weight", str, "--weight", "The column or attribute of its weight."),
        ("sheet", str, "--sheet", "The sheet of a workbook."),
        ("member", str, "--member", "The file in an archive, or the matrix or relation in a file of several; or all."),
        ("split", str, "--split", "A column such as the site. Each of its values has a network of its own."),
        ("threshold", float, "--threshold", "Keep the edges with a weight above this."),
        ("density", float, "--density", "Keep the heaviest edges, up to this share of all pairs."),
        ("encoding", str, "--encoding", "The text's encoding, such as cp1252."),
        ("layout", str, "--layout", "How a table holds it: edge-list, matrix, two-mode, adjacency-list or groups."),
        ("delimiter", str, "--delimiter", "comma, semicolon, tab, space, or a character."),
    ],
    "null_options": [
        (
            "measure",
            str,
            "--measure",
            "The clustering to hold: sv_transitivity (default), shared_partners, sv_clustering, transitivity, "
            "clustering or triangles.",
        ),
        ("rho", _NUMBER_OR_AUTO, "--rho", "For shared_partners: from 0 to 1 (default 0.5), or auto."),
        ("target", float, "--target-clustering", "Reach this value instead of the observed one."),
        ("tolerance", float, "--tolerance", "How near is near enough. Default: 0.001, or one triangle's worth."),
        ("accept", str, "--accept", "Judge a move by the 'measure' (default) or by 'triangles'."),
        ("upward_only", bool, "--upward-only", "As in the paper: only ever raise the clustering."),
        ("shuffle", bool, "--shuffle/--no-shuffle", "Without the shuffle, clustering is added to the network itself."),
        ("walk_length", _NUMBER_OR_AUTO, "--walk-length", "Swaps attempted per edge in a walk or shuffle, or auto."),
        ("ties", bool, "--ties", "For totals: keep the number of ties too."),
        ("clumps", bool, "--clumps", "For concentration: allow for counts that come in clumps, as explain does."),
        (
            "within",
            str,
            "--within",
            "For labels and groups: exchange only where this attribute, such as the day, is the same.",
        ),
        ("of", list[str], "--of", "For distance: the coordinates, as in x,y or lat,lon; or the name of some --pairs."),
        ("profile", bool, "--profile", "For distance: also keep the number of ties of each length, as explain does."),
        ("function", str, "--function", "For custom: the module:function that makes a null graph."),
        ("label", str, "--label", "For custom: what to call it in the report."),
    ],
}


def _number_or_auto(text: str) -> float | str:
    try:
        return text if text == "auto" else float(text)
    except ValueError:
        raise typer.BadParameter(f"{text!r} is neither a number nor auto.") from None


def _named_tables(given: list[str]) -> dict[str, str]:
    """A bare path is named after its file."""
    named = [each.partition("=")[::2] if "=" in each else (Path(each).stem, each) for each in given]
    if len(tables := dict(named)) < len(given):
        raise typer.BadParameter("Two tables of --pairs have one name. Give each its own, as NAME=TABLE.")
    return tables


def with_groups(command: Callable[..., None]) -> Callable[..., None]:
    """Spell out a command's parameters `reading` and `null_options` as flags, and hand it those that were given.

    A flag that the command has a parameter of its own for is left to it.
    """
    own = inspect.signature(command, eval_str=True).parameters
    groups = [name for name in own if name in _GROUPS]
    parameters = [parameter for name, parameter in own.items() if name not in groups]
    flags = {group: [each for each in _GROUPS[group] if each[2].removeprefix("--") not in own] for group in groups}
    for group in groups:
        for name, kind, flag, text in flags[group]:
            parsed: dict[str, Any] = {"parser": _number_or_auto, "metavar": "NUMBER"} if kind is _NUMBER_OR_AUTO else {}
            option = typer.Option(flag, help=text, rich_help_panel=_PANELS[group], show_default=False, **parsed)
            annotation = Annotated[kind | None, option]  # type: ignore[valid-type]
            keyword = inspect.Parameter.KEYWORD_ONLY
            parameters.append(inspect.Parameter(f"{group}_{name}", keyword, default=None, annotation=annotation))

    @functools.wraps(command)
    def spelt_out(**values: Any) -> None:
        for group in groups:
            given = {name: values.pop(f"{group}_{name}") for name, *_ in flags[group]}
            values[group] = {name: value for name, value in given.items() if value not in (None, [])}
            if "pairs" in values[group]:
                values[group]["pairs"] = _named_tables(values[group]["pairs"])
        command(**values)

    spelt_out.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    spelt_out.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return spelt_out
