"""The account of how a table was read, which ``describe --why`` prints."""

from __future__ import annotations

from collections.abc import Iterator

from nullmodels.files import printable
from nullmodels.graph import Graph
from nullmodels.report.blocks import Block, Bullets, Heading, Paragraph
from nullmodels.why import Fired, Row, Why

_MOST_READINGS, _MOST_EXPLAINED, _MOST_RULES, _MOST_TIES, _MOST_CELLS = 3, 3, 12, 6, 10


def account(name: str, why: Why | None, graph: Graph | None, *, whole: bool = True) -> Iterator[Block]:
    """Yield the blocks that explain how a table was read.

    `graph` is None if the table could not be read. `whole` is false if the graph was made from only some of the table's
    rows.
    """
    yield Heading(printable(f"How {name} was read"))
    if why is None:
        yield Paragraph("Its format says where its ties are, so no readings were compared. The notes give the rest.")
        return
    if not why.readings:
        yield Paragraph("No readings were compared: the options or the table's own form left no choice.")
    for place, reading in enumerate(why.readings[:_MOST_EXPLAINED]):
        fate = "Taken" if graph and not place else "Considered"
        yield Paragraph(printable(f"{fate}, with {reading.points:.1f} points: {reading.what}"))
        yield Bullets(list(map(_rule, reading.rules)))
    if rest := why.readings[_MOST_EXPLAINED:]:
        yield Heading("Also considered")
        yield Bullets(_some([printable(f"{each.points:.1f} points: {each.what}") for each in rest], _MOST_READINGS))
    if why.rules:
        yield Heading("Rules on rows and columns")
        yield Bullets(_some(list(map(_rule, why.rules)), _MOST_RULES))
    if why.rows:
        yield Heading("The first rows, and the ties made of them")
        yield Bullets(
            [printable(f"Line {row.line}: {_cells(row)}  =>  {_ties(row, graph, whole)}") for row in why.rows]
        )


def _rule(fired: Fired) -> str:
    return printable(f"{fired.rule} ({fired.effect}): {fired.reason}")


def _some(items: list[str], most: int) -> list[str]:
    return items if len(items) <= most + 1 else [*items[:most], f"and {len(items) - most:,} more"]


def _cells(row: Row) -> str:
    return " | ".join(_some(row.cells, _MOST_CELLS)).rstrip(" |")


def _ties(row: Row, graph: Graph | None, whole: bool) -> str:
    if not row.ties:
        return f"none ({row.left_out_by})" if row.left_out_by else "none"
    place = {label: node for node, label in enumerate(graph.labels)} if graph and whole else {}
    texts = []
    for source, target, weight in row.ties:
        text = f"{source} {'->' if graph and graph.directed else '--'} {target}"
        if weight is not None and (graph is None or graph.weights is not None):
            text += f" ({weight:g})"
        if graph and source in place and target in place:
            u = place[source]
            tied = place[target] in graph.indices[graph.indptr[u] : graph.indptr[u + 1]]
            if not tied:
                text += " [dropped: a self-loop]" if source == target else " [dropped for its weight]"
        texts.append(text)
    return ", ".join(_some(texts, _MOST_TIES))
