"""The command line: arguments and terminal output, nothing else.

Commands import what they need when they run, so that `--help` is quick.
"""

from __future__ import annotations

import os
import sys
import warnings
from typing import Annotated

import typer

from nullmodels.cli import comparing, generating, inspecting, reproducing
from nullmodels.cli.output import Outlet, tell
from nullmodels.errors import InputError, NullModelsError, NullModelsWarning
from nullmodels.version import __version__

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)
for command in (
    comparing.explain,
    inspecting.describe,
    comparing.compare,
    generating.generate,
    comparing.run,
    comparing.report,
    reproducing.reproduce,
    inspecting.datasets,
):
    lenient = command is comparing.run  # it says itself where the other commands' options go
    app.command(context_settings={"ignore_unknown_options": lenient, "allow_extra_args": lenient})(command)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"nullmodels {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[bool, typer.Option("--version", callback=_print_version, help="Print the version.")] = False,
) -> None:
    """Is a network's structure more than its degrees and triangles explain? Try: nullmodels explain lesmis"""


def main() -> None:
    """Exit 0 on success, 2 on bad input, 130 on Ctrl-C and 1 otherwise."""
    results, notes = Outlet(sys.stdout), Outlet(sys.stderr)
    sys.stdout, sys.stderr = results, notes
    warnings.simplefilter("always", NullModelsWarning)
    warnings.showwarning = lambda message, *where, **more: tell(f"Note: {message}")
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its idle threads would spin on the workers' cores
    try:
        app(prog_name="nullmodels")
    except NullModelsError as error:
        tell(f"Error: {error}")
        sys.exit(2 if isinstance(error, InputError) else 1)
    except MemoryError:
        tell("Error: Out of memory. Use fewer workers if there are several, or a machine with more.")
        sys.exit(1)
    except OSError as error:
        tell(f"Error: {error}. Mend that and give the same command again.")
        sys.exit(1)
    finally:
        results.flush()
        if results.error:
            tell(f"Error: Cannot write to standard output: {results.error.strerror}. The files are not affected.")
            sys.exit(1)
