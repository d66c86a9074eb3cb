"""The command `reproduce`."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated, Any

import typer

from nullmodels.cli.options import Overwrite
from nullmodels.cli.output import show, tell
from nullmodels.errors import check_integer
from nullmodels.settings import Settings


def reproduce(
    *,
    out: Annotated[Path, typer.Option(help="The folder for the report.")] = Path("reproduction"),
    part: Annotated[
        list[str] | None, typer.Option(help="table1, table2, figure3 to figure9, or section2.6. Repeat for several.")
    ] = None,
    seed: Annotated[int, typer.Option(help="Fixes every number but the timings.")] = 1,
    settings: dict[str, Any],
    download: Annotated[bool, typer.Option(help="Fetch the paper's networks if they are not at hand.")] = True,
    overwrite: Overwrite = False,
) -> None:
    """Compute the paper's tables and figures afresh, and set them beside the published ones."""
    from nullmodels.paper import reproduction
    from nullmodels.paper.setup import Setup

    setup = Setup(check_integer("seed", seed, 0), Settings(**settings).n_jobs, download)
    show(reproduction.reproduce(setup, out, part or [], overwrite=overwrite, tell=tell))
    tell(f"Wrote {out / 'report.html'} and report.pdf.")
