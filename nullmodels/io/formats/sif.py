"""Reading Cytoscape's SIF format.

Each line holds a node, a kind of link and any number of partners, or else a node alone, without partners.
"""

from __future__ import annotations

import re

from nullmodels.io.bytes.source import Source
from nullmodels.io.formats.text.cells import split
from nullmodels.io.graphs.edges import Edges
from nullmodels.io.numerals import is_numeric
from nullmodels.io.problems import BadFile, listed

_USUAL_KINDS = frozenset({"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "interacts", "interacts with"})


def recognise(source: Source) -> bool:
    """Return whether the first lines look like SIF, with the kinds of link that Cytoscape's manual lists.

    A file with other kinds of link is read as a table, unless its suffix is .sif.
    """
    if set(source.options.given) - {"encoding", "member"}:
        return False
    head = source.text[:4096].split("\n")
    rows = [re.split(r"\t" if "\t" in line else r"\s+", line.rstrip().lstrip(" ")) for line in head[:-1] or head]
    links = [row for row in rows if len(row) > 1]
    if not links or not all(len(row) > 2 and row[1] in _USUAL_KINDS for row in links):
        return False
    # Numbers in the third column are weights, unless the first column holds numbers too.
    return is_numeric(row[0] for row in links) or not is_numeric(row[2] for row in links)


def read(source: Source) -> Edges:
    rows = source.once(_rows)
    kinds = list(dict.fromkeys(cells[1] for cells in rows if len(cells) > 1))
    if source.options.member is not None and kinds:
        kinds = [kinds[source.choose_member(kinds, "kind of link")]]
    chosen = set(kinds)
    links = [cells for cells in rows if len(cells) > 1 and cells[1] in chosen]
    sources, targets = [cells[0] for cells in links for _ in cells[2:]], [end for cells in links for end in cells[2:]]
    edges = Edges.between("a SIF file", sources, targets, [node for cells in rows for node in (cells[0], *cells[2:])])
    edges.from_list = True
    if len(kinds) > 1:
        edges.note(f"Links of all kinds were taken alike: {listed(sorted(kinds), 5)}; the option member chooses.")
    return edges


def _rows(source: Source) -> list[list[str]]:
    lines = list(source.lines("# "))
    delimiter = "\t" if any("\t" in text for _, text in lines) else " "
    unstripped = source.text.split("\n")
    rows: list[list[str]] = []
    for line, text in lines:
        cells = [cell for cell in split(text, delimiter) or [] if cell]
        if len(cells) == 2 and (unstripped[line - 1].startswith("\t") or unstripped[line - 1].endswith("\t")):
            raise BadFile("a node has an empty name. Fill it in, or delete the line.", line)
        if len(cells) in (0, 2):
            raise BadFile(
                "a line of SIF holds a node, a kind of link and its partners, or a node alone. Mend this one or, if "
                "the file is a plain list of edges, give the option format (--format edgelist).",
                line,
            )
        if rows or [cell.lower() for cell in cells[::2]] != ["source", "target"]:
            rows.append(cells)
    return rows
