"""The commands `describe` and `datasets`."""

from __future__ import annotations

import json
from typing import Annotated, Any

import typer

from nullmodels.cli.options import Networks, with_groups
from nullmodels.cli.output import show, tell_notes
from nullmodels.files import printable


@with_groups
def describe(
    networks: Networks,
    *,
    as_json: Annotated[bool, typer.Option("--json", help="Print a list with one object for each network.")] = False,
    reading: dict[str, Any],
) -> None:
    """Size, degrees and clustering of whole networks: the paper's Table 1."""
    from nullmodels.api.inputs import load_all, read_options
    from nullmodels.report.document.tables import kinds_table, table_1
    from nullmodels.report.wording.numbers import shown_name
    from nullmodels.study.description import describe_graph

    rows = [(network, describe_graph(network.graph)) for network in load_all(networks, read_options(reading))]
    if as_json:
        print(json.dumps([{"network": each.name, **row, "notes": each.notes} for each, row in rows], indent=2))
        return
    for network, _ in rows:
        tell_notes(network)
    named = [(printable(shown_name(network)), row) for network, row in rows]
    show([table_1(named, ""), *kinds_table(named, "")])


def datasets() -> None:
    """List the networks that work by name, and which are at hand."""
    from nullmodels.datasets import availability, catalogue
    from nullmodels.report.blocks import Table, cells

    rows = [
        cells([name, availability(entry), "stand-in" if entry.stand_in else "yes" * entry.in_paper, entry.description])
        for name, entry in catalogue().items()
    ]
    note = "Files are looked for under NULLMODELS_DATA, then in the cache, and are downloaded on first use."
    show([Table("", "", ["Name", "State", "In the paper", "Network"], rows, note, keys=4)])
