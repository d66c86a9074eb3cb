"""The command line, which handles arguments and terminal output and nothing else.

Each command imports what it needs only when it runs, so that the program starts quickly.
"""

from __future__ import annotations

import os
import sys
import warnings
from collections.abc import Callable, Collection
from typing import Annotated, Any

import typer

from nullmodels.cli import comparing, generating, inspecting, reproducing
from nullmodels.cli.listing import ListingNulls, ListingNullsAndMetrics
from nullmodels.cli.options import with_flags
from nullmodels.cli.output import Outlet, tell
from nullmodels.errors import InputError, NullModelsError, NullModelsWarning
from nullmodels.version import __version__

_COMMANDS: dict[Callable[..., None], dict[str, Any]] = {
    comparing.explain: {},
    inspecting.describe: {},
    comparing.compare: {"cls": ListingNullsAndMetrics},
    generating.generate: {"cls": ListingNulls},
    # It takes any flag, so that it can say where the options of the other commands belong.
    comparing.run: {"context_settings": {"ignore_unknown_options": True, "allow_extra_args": True}},
    comparing.report: {},
    reproducing.reproduce: {},
    inspecting.datasets: {},
}
"""Each command, with what typer must be told about it."""


def make_app(words: Collection[str] | None = None) -> typer.Typer:
    """Return the program. If the `words` of a command line are given, only the command that they name is complete.

    Making a command's flags imports the modules that declare its options, and some of those are slow to import.
    """
    named = None if words is None else next((word for word in words if not word.startswith("-")), "")
    app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)
    app.callback()(_options)
    for command, details in _COMMANDS.items():
        if named in (None, command.__name__):
            app.command(**details)(with_flags(command))
        else:
            app.command(command.__name__, help=command.__doc__)(lambda: None)
    return app


def __getattr__(name: str) -> typer.Typer:
    """Make `app`, the program with all its commands complete, when it is first asked for."""
    if name != "app":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return make_app()


def _print_version(asked: bool) -> None:
    if asked:
        print(f"nullmodels {__version__}")
        raise typer.Exit


def _options(
    version: Annotated[bool, typer.Option("--version", callback=_print_version, help="Print the version.")] = False,
) -> None:
    """Is a network's structure more than its degrees and triangles explain? Try: nullmodels explain lesmis"""


def main() -> None:
    """Run the program. It exits with 0 on success, 2 on bad input, 130 on Ctrl-C and 1 on any other failure."""
    results, notes = Outlet(sys.stdout), Outlet(sys.stderr)
    sys.stdout, sys.stderr = results, notes
    warnings.simplefilter("always", NullModelsWarning)
    warnings.showwarning = lambda message, *where, **more: tell(f"Note: {message}")
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its idle threads would spin on the workers' cores
    try:
        make_app(sys.argv[1:])(prog_name="nullmodels")
    except NullModelsError as error:
        tell(f"Error: {error}")
        sys.exit(2 if isinstance(error, InputError) else 1)
    except MemoryError:
        tell("Error: Out of memory. Close other programs, or use a machine with more memory.")
        sys.exit(1)
    except OSError as error:
        tell(f"Error: {error}. Mend that and give the same command again.")
        sys.exit(1)
    finally:
        results.flush()
        if results.error:
            tell(f"Error: Cannot write to standard output: {results.error.strerror}. The files are not affected.")
            sys.exit(1)
