"""Separating comments from the data in a table of text.

A line that begins with #, % or // is a comment, unless it looks like an edge whose first name begins that way.
"""

from __future__ import annotations

import re

from nullmodels.errors import counted
from nullmodels.io.formats.text.cells import split
from nullmodels.io.numerals import is_numeric
from nullmodels.io.tables.rules import Rule
from nullmodels.io.tables.table import TOP, Table
from nullmodels.io.vocabulary import sure_pairs

MARKS = ("#", "%", "//")
PLAIN_COMMENT = re.compile(r"\s*(//|[#%]([\s#%=*!-]|$))")


def set_comments_apart(table: Table, marked: dict[int, str], header: bool | None) -> None:
    """Remove the comments from the rows of `table`, and store those above the data in `table.comments`.

    `marked` maps the position of each row that begins with a comment mark to the text of its line.
    """
    rows = table.rows
    plain = [row for i, row in enumerate(rows) if i not in marked]
    width = len((plain or rows)[-1])
    doubtful = [i for i in marked if len(rows[i]) == width > 1]
    data = _data_among(doubtful, table, marked, plain, header) if doubtful else set()
    top = next((i for i in range(len(rows)) if i not in marked or i in data), len(rows))
    table.comments = [(table.lines[i], marked[i]) for i in range(top)]
    if top:
        last = marked[top - 1].lstrip("#%/ ")
        forms = (split(last, table.delimiter) or [], last.split())
        table.comment_header = next((cells for cells in forms if len(cells) == width), [])

    unsure = {i for i in doubtful if not PLAIN_COMMENT.match(marked[i]) and not (i == top - 1 and sure_pairs(rows[i]))}
    if told := [i for i in marked if i not in data and (i >= top or i in unsure)]:
        table.note(
            f"Skipped {counted(len(told), 'comment line')}, first line {table.lines[told[0]]}; "
            "a name that begins with # or % is safe in quotes."
        )
    if named := [i for i in data if rows[i][0] != "#"]:
        table.note(f"Read {counted(len(named), 'line')} beginning with # or % as data, not as comments.")
    lines = {table.lines[i] for i in unsure - data}
    table.leave_out(marked.keys() - unsure - data, Rule.COMMENT)
    table.leave_out((i for i, line in enumerate(table.lines) if line in lines) if lines else (), Rule.COMMENTED_OUT)


def _data_among(
    doubtful: list[int], table: Table, marked: dict[int, str], plain: list[list[str]], header: bool | None
) -> set[int]:
    """Return the positions of the `doubtful` rows that are data.

    A row is doubtful if it begins with a comment mark but has as many cells as the other rows.
    """
    rows = table.rows
    first_plain = next((i for i in range(len(rows)) if i not in marked), len(rows))
    numeric = len(plain) > 1 and is_numeric(cell for row in plain[-TOP:][1:] for cell in row[:2])
    names = {cell for row in plain for cell in row[:2]}
    targets = {row[1] for row in plain if len(row) > 1} | {rows[i][1] for i in doubtful}
    targets.update(plain[0][1:] if plain else ())  # The first row may hold the column labels of a matrix.

    def is_data(i: int) -> bool:
        first, second = rows[i][:2]
        if first in targets and first not in MARKS:
            return True
        if first == "#" and table.delimiter != " " and i == first_plain - 1 and plain and plain[0][0].isdigit():
            return True  # Here # is the heading of a column of row numbers.
        # If the name after the mark is a known node, the line is an edge that was commented out.
        if PLAIN_COMMENT.match(marked[i]) or numeric or first[1:] in names:
            return False
        if i == first_plain - 1 and (header or sure_pairs(rows[i])):
            return False
        return second in names or not plain or (i > first_plain and table.delimiter != " ")

    return set(filter(is_data, doubtful))
