"""The lists of nulls and metrics at the end of a command's help. Each null and metric supplies its own line."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from typer.core import TyperCommand


class ListingNulls(TyperCommand):
    """A command whose help ends with the list of the nulls."""

    def format_help(self, ctx: Any, formatter: Any) -> None:
        from nullmodels.nulls import NULLS

        super().format_help(ctx, formatter)
        _print_panel("Nulls", {name: null.help for name, null in NULLS.items()})


class ListingNullsAndMetrics(ListingNulls):
    """A command whose help ends with the lists of the nulls and of the metrics."""

    def format_help(self, ctx: Any, formatter: Any) -> None:
        from nullmodels.kinds import KINDS
        from nullmodels.metrics import every_built_in

        super().format_help(ctx, formatter)
        lines = {}
        for name, metric in every_built_in().items():
            needs = [kind for kind in metric.fit.needs if kind in KINDS]
            lines[name] = f"{metric.help} It needs {' and '.join(needs)}." if needs else metric.help
        _print_panel("Metrics", lines)


def _print_panel(title: str, lines: Mapping[str, str]) -> None:
    from rich.console import Console
    from rich.panel import Panel
    from rich.table import Table

    table = Table.grid(padding=(0, 2))
    table.add_column(style="bold cyan", no_wrap=True)
    table.add_column()
    for name, text in lines.items():
        table.add_row(name, text)
    Console(markup=False, highlight=False).print(Panel(table, title=title, title_align="left", border_style="dim"))
