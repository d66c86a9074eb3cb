"""The commands `describe` and `datasets`."""

from __future__ import annotations

import json
from itertools import chain
from typing import Annotated, Any

import typer

from nullmodels.cli.options import Networks
from nullmodels.cli.output import show, tell_notes
from nullmodels.errors import InputError, grouped
from nullmodels.files import printable


def describe(
    networks: Networks,
    *,
    as_json: Annotated[bool, typer.Option("--json", help="Print a list with one object for each network.")] = False,
    why: Annotated[bool, typer.Option("--why", help="Show how each table was read, and by which rules.")] = False,
    reading: dict[str, Any],
) -> None:
    """Size, degrees and clustering of whole networks: the paper's Table 1."""
    from nullmodels.api.inputs import load_all, read_options
    from nullmodels.report.document.tables import kinds_table, table_1
    from nullmodels.report.document.why import account
    from nullmodels.report.wording.numbers import shown_name
    from nullmodels.study.description import describe_graph

    if why and as_json:
        raise InputError("The option --why is for reading on a screen. Leave it out, or leave out --json.")
    try:
        loaded = load_all(networks, read_options(reading))
    except InputError as error:
        if why and error._why and (error._why.readings or error._why.rows):
            show(account("the table", error._why, None))
        raise
    rows = [(network, describe_graph(network.graph)) for network in loaded]
    if as_json:
        print(json.dumps([{"network": each.name, **row, "notes": each.notes} for each, row in rows], indent=2))
        return
    for network, _ in rows:
        tell_notes(network)
    named = [(printable(shown_name(network)), row) for network, row in rows]
    # The parts of a split table share one account of how it was read.
    tables = grouped((id(each.why or each), each) for each in loaded if why)
    whole = reading.get("split") is None
    reasons = [
        account(each.name if whole else each.source, each.why, each.graph, whole=whole) for each, *_ in tables.values()
    ]
    show([*chain.from_iterable(reasons), table_1(named, ""), *kinds_table(named, "")])


def datasets() -> None:
    """List the networks that work by name, and which are at hand."""
    from nullmodels.datasets import availability, catalogue
    from nullmodels.report.blocks import Table, cells

    rows = []
    for name, entry in catalogue().items():
        in_paper = "yes" if entry.in_paper else ""
        rows.append(cells([name, availability(entry), "stand-in" if entry.stand_in else in_paper, entry.description]))
    note = "Files are looked for under NULLMODELS_DATA, then in the cache, and are downloaded on first use."
    show([Table("", "", ["Name", "State", "In the paper", "Network"], rows, note, keys=4)])
