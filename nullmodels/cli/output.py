"""Writing to the terminal. Results go to stdout, and notes go to stderr."""

from __future__ import annotations

import contextlib
import errno
import os
import shutil
import sys
import textwrap
from collections.abc import Collection, Iterable, Iterator
from typing import TYPE_CHECKING, Any, TextIO

from nullmodels.files import encodable, printable, with_each_text
from nullmodels.messages import Message

if TYPE_CHECKING:
    from nullmodels.graph import Network
    from nullmodels.report.blocks import Block
    from nullmodels.study.records import Failure, Results

# On a terminal, the notes of more networks than this are counted instead of printed.
_MOST_NOTED = 10


class Outlet:
    """A wrapper of stdout or stderr that accepts any text and never stops the work with an error.

    When the stream's reader has gone, as after ``| head``, the rest of the output is dropped. Any other failure is kept
    in `error`.
    """

    def __init__(self, stream: TextIO | None) -> None:
        self._stream = stream or open(os.devnull, "w")  # noqa: PTH123, SIM115
        self.error: OSError | None = None

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        with self._guarded():
            self._stream.write(encodable(text, self._stream) if isinstance(text, str) else text)
        return len(text)

    def flush(self) -> None:
        with self._guarded():
            self._stream.flush()

    @contextlib.contextmanager
    def _guarded(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            if error.errno not in (errno.EPIPE, errno.EINVAL, errno.EBADF):  # on Windows a closed pipe is EINVAL
                self.error = self.error or error
            with contextlib.suppress(OSError), open(os.devnull, "w") as nowhere:  # noqa: PTH123
                os.dup2(nowhere.fileno(), self._stream.fileno())


def tell(text: str) -> None:
    for line in map(printable, text.split("\n")):
        if sys.stderr.isatty():
            room = shutil.get_terminal_size().columns
            line = textwrap.fill(line, room, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False)
        print(line, file=sys.stderr, flush=True)


def tell_notes(network: Network) -> None:
    name, doubts = printable(network.name), [note for note in network.notes if Message.of(note).is_warning]
    tell(f"{name}: {' '.join(note for note in network.notes if note not in doubts)}")
    for doubt in doubts:
        tell(f"Warning: {name}: {doubt}")


def tell_all_notes(networks: Collection[Network]) -> None:
    """Print the notes on each network. On a terminal, the notes of many networks are counted by cause instead."""
    if len(networks) <= _MOST_NOTED or not sys.stderr.isatty():
        for network in networks:
            tell_notes(network)
        return
    from nullmodels.report.wording.causes import counted_by_cause

    notes = ((network.name, note) for network in networks for note in network.notes[network.told :])
    lines = counted_by_cause((Message.of(note).code, name, note) for name, note in notes)
    tell("\n- ".join([f"Read {len(networks):,} networks. The report has the notes on each.", *lines]))


def tell_skipped(failures: list[Failure]) -> None:
    """Print why each network was skipped. On a terminal, many failures are counted by cause instead."""
    from nullmodels.report.wording.causes import MOST_LISTED, counted_by_cause

    lines = [f"{each.network}: {each.message}" for each in failures]
    if len(failures) > MOST_LISTED and sys.stderr.isatty():
        lines = counted_by_cause((each.cause, each.network, each.message) for each in failures)
    for line in lines:
        tell(f"Skipping {line}")


def show_results(results: Results) -> None:
    """Print a summary on a terminal. A pipe or a file gets the whole tables, and the warnings go to stderr as well."""
    from nullmodels.report.document.digest import alerts, digest

    piped = not sys.stdout.isatty()
    show(digest(results, full=piped))
    if piped:
        for text in alerts(results):
            tell(f"Warning: {text}")


def show(blocks: Iterable[Block]) -> None:
    from nullmodels.report.writers.terminal import as_text

    # Characters are replaced first, since that may change the widths of the columns.
    blocks = with_each_text(list(blocks), lambda text: encodable(text, sys.stdout))
    print(as_text(blocks, shutil.get_terminal_size().columns if sys.stdout.isatty() else None), flush=True)
