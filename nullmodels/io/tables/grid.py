"""Converting rows of cells to a matrix of numbers, whether they give the whole matrix or one triangle."""

from __future__ import annotations

import re
from dataclasses import replace
from itertools import chain, pairwise

import numpy as np

from nullmodels.errors import counted
from nullmodels.graph import Array
from nullmodels.io.graphs.adjacency import check_square
from nullmodels.io.numerals import MISSING, NO, YES, are_yes_or_no, check_marks, is_error, is_value, number, to_float
from nullmodels.io.options import ReadOptions
from nullmodels.io.problems import BadFile, shown
from nullmodels.io.tables.table import TOP, Table, filled_length

_THOUSANDS, _MILLIONS = (re.compile(rf"-?\d{{1,3}}(,\d{{3}}){{{least},}}(\.\d+)?") for least in (1, 2))


def is_staircase(rows: list[list[str]]) -> bool:
    """Return whether the rows form a triangle, growing or shrinking by one cell a row, with at most one at the tip."""
    steps = {len(b) - len(a) for a, b in pairwise(rows)}
    return len(rows) > 2 and steps in ({1}, {-1}) and min(len(rows[0]), len(rows[-1])) <= 1


def fill(rows: list[list[str]], lines: list[int], n: int) -> Array:
    """Return the `n` by `n` matrix that the rows give, with zeros for empty cells.

    The rows may be a triangle. A triangle without its diagonal may also lack the one row that would be empty.
    """
    if len(rows) > n:
        check_square((len(rows), n), lines[n])
    stairs = is_staircase(rows) or len(rows) == n - 1
    lower = stairs and len(rows[0]) <= len(rows[-1])
    for row, line in zip(rows, lines, strict=True):
        if not stairs and (len(row) < n or filled_length(row) > n):
            raise BadFile(
                f"this row of the matrix has {counted(len(row), 'value')} and should have {n:,}. "
                "Mend it, or see if the file is cut off.",
                line,
            )
    matrix = np.zeros((n, n))
    for i, (row, line) in enumerate(zip(rows, lines, strict=True), n - len(rows) if lower else 0):
        # A spreadsheet often fails to compute the index of a node with itself.
        on_diagonal = not stairs and is_error(row[i])
        values = numbers_of([*row[:i], "", *row[i + 1 : n]] if on_diagonal else row[:n], line)
        start = n - len(values) if stairs and not lower else 0
        matrix[i, start : start + len(values)] = values
    return matrix


def numbers_of(row: list[str], line: int) -> list[float]:
    try:
        return list(map(float, row))
    except ValueError:
        return [number(cell, line) if cell else 0.0 for cell in row]


def check_cut_marks(rows: list[list[str]], table: Table, options: ReadOptions) -> None:
    """Raise BadFile if the values are needed and a comma in them is ambiguous. `rows` are the last rows of `table`."""
    if options.cuts or options.keeps("weights"):
        lines = table.lines[-len(rows) :]
        check_marks(((cell, line) for row, line in zip(rows, lines, strict=True) for cell in set(row)), table.delimiter)


def with_marks_as_numbers(table: Table) -> Table:
    """Return the table with the marks that people write in a matrix replaced by plain numbers.

    A mark that crosses out the diagonal becomes 0, ticks such as x or yes become 1, and commas that separate thousands
    are removed.
    """
    rows = table.rows
    if len(rows) < 3 or len(rows[-1]) < 3:
        return table
    if any(_MILLIONS.fullmatch(cell) for row in rows[-TOP:] for cell in row):
        return replace(
            table, rows=[[c.replace(",", "") if _THOUSANDS.fullmatch(c) else c for c in row] for row in rows]
        )
    body = rows[next((i for i, row in enumerate(rows) if any(row[2:])), 0) + 1 :][-200:]
    if are_yes_or_no(chain.from_iterable(row[1:] for row in body)):
        known = dict.fromkeys(NO, "0") | dict.fromkeys(YES, "1")

        def is_ticked(cells: list[str]) -> bool:
            return all(cell.lower() in known or cell.lower() in MISSING for cell in cells)

        start = 0 if is_ticked([row[0] for row in body]) else 1
        ticked = [
            row[:start] + [known.get(cell.lower(), cell) for cell in row[start:]] if is_ticked(row[1:]) else row
            for row in rows
        ]
        return replace(table, rows=ticked)
    for place, mark in enumerate(rows[-1]):
        if place > 1 and not is_value(mark) and not any(map(str.isdigit, mark)):
            steps = range(min(place + 1, len(rows)))
            run = next((k for k in steps if rows[-1 - k][place - k : place - k + 1] != [mark]), len(steps))
            if run >= max(3, place - 1) and rows[-1].count(mark) == 1:
                crossed = rows[:]
                for k in range(run):
                    crossed[-1 - k] = [*rows[-1 - k][: place - k], "0", *rows[-1 - k][place - k + 1 :]]
                return replace(table, rows=crossed, notes=[*table.notes, f"Took {shown(mark)} on the diagonal as 0."])
    return table


def has_diagonal(table: Table) -> tuple[bool, list[list[str]] | None]:
    """Return whether a matrix without labels includes its diagonal and, if that is a guess, its triangle of cells."""
    rows = table.rows
    if is_staircase(rows):
        lower, triangle = len(rows[0]) == 1, rows
    elif len(rows) > 2 and all(filled_length(row) == i + 1 and all(row[: i + 1]) for i, row in enumerate(rows)):
        lower, triangle = True, [row[: i + 1] for i, row in enumerate(rows)]
    elif len(rows) > 2 and all(
        not any(row[:i]) and len(row) == len(rows) and all(row[i:]) for i, row in enumerate(rows)
    ):
        lower, triangle = False, [row[i:] for i, row in enumerate(rows)]
    else:
        return True, None
    edge = np.nan_to_num([to_float(row[-1 if lower else 0]) for row in triangle])
    binary = all(to_float(cell) in (0, 1) for row in triangle for cell in set(row))
    plain = not edge.any() or ((edge == 1).all() and not binary)
    if table.delimiter and triangle is not rows:  # In a text file, the empty cells show the size of the matrix.
        if not table.margins[1 if lower else 0]:
            return True, None
        return bool(plain and lower and table.lines[0] == 1), triangle
    return bool(plain), triangle
