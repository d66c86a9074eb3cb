"""Matching a table that has one row for each node to the nodes of a network."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Hashable, Sequence
from math import isnan
from typing import Any, NamedTuple

from nullmodels.errors import counted
from nullmodels.io.numerals import check_marks, is_error, is_gap, is_number, is_numeric, is_whole, to_float
from nullmodels.io.problems import BadFile, listed, shown
from nullmodels.io.tables.rules import Rule
from nullmodels.io.tables.table import TOP, Table, filled_length, one_spelling, usual_width
from nullmodels.io.vocabulary import is_row_number, names_a_node, normal
from nullmodels.messages import Message

Attributes = dict[str, list[Hashable]]

NO_IDS = "no ids in the node table"
"""The `cause` of the error that is raised when no column of the node table holds the network's nodes."""
_GAPS = frozenset({"", "NA", "N/A", "n/a", "#N/A", "NaN", "nan", "NULL"})
"""The cells that count as missing in a column of words. "None" and "-" do not, because they may be categories."""
_WHOLE_FLOAT = re.compile(r"(-?[0-9]+)[.,]0+")


class _Column(NamedTuple):
    name: str
    ids: list[str]
    """The cells in the form in which they are compared with the network's labels."""
    values: list[Hashable]


def attributes_in_table(table: Table, labels: Sequence[Hashable]) -> tuple[Attributes, list[str]]:
    if not table.rows:
        raise BadFile("it holds no rows. Check that it is the table you mean.")
    table.trim_margins()
    header = _take_header(table, set(map(as_id, labels)))
    for row, line in zip(table.rows, table.lines, strict=True):
        if filled_length(row) > len(header) or (len(row) < len(header) and table.delimiter.isspace()):
            if table.delimiter == "\t" and len(row) < len(header):
                continue  # The empty cells at the end of the row were trimmed.
            raise BadFile(
                f"this row has {counted(len(row), 'cell')} ({listed(row, 5)}) where others have {len(header)}, "
                f"{table.origin}. Complete the row, or put a value that holds the separator in quotes.",
                line,
            )
    columns = []
    for i, name in enumerate(header):
        cells = [row[i] if i < len(row) else "" for row in table.rows]
        columns.append(_Column(name, list(map(as_id, cells)), typed_values(name, cells, table)))
    attributes, notes = _match(columns, table.lines, labels, "line")
    return attributes, notes + [f"The node table: {note}" for note in table.notes]


def attributes_in_frame(frame: Any, labels: Sequence[Hashable]) -> tuple[Attributes, list[str]]:
    """Return the node attributes in a DataFrame, and the notes on how they were matched to `labels`.

    The ids may be in a column or in the index. The default row numbers of pandas are used only if no column fits.
    """
    levels = [frame.index.get_level_values(i) for i in range(frame.index.nlevels)]
    columns = []
    for series in levels + [frame.iloc[:, i] for i in range(frame.shape[1])]:
        name = "" if series.name is None else str(series.name)
        values = [None if gap else _plain(value) for value, gap in zip(series.tolist(), series.isna(), strict=True)]
        columns.append(_Column(name, ["" if value is None else as_id(value) for value in values], values))
    return _match(columns, range(1, len(frame) + 1), labels, "row")


def _plain(value: object) -> Hashable:
    return value if isinstance(value, str | int | float) else str(value)


def as_id(label: object) -> str:
    """Return the text by which a label is matched. 1, "1" and 1.0 are the same id, but 007 and 7 are different."""
    text = one_spelling(str(label)).strip()
    return whole[1] if (whole := _WHOLE_FLOAT.fullmatch(text)) else text


def typed_values(name: str, cells: list[str], table: Table) -> list[Hashable]:
    """Return the cells as numbers if all are numbers and none is a code such as 007, and otherwise as text.

    Missing values and spreadsheet errors become None.
    """
    texts: list[Hashable] = [None if cell in _GAPS or is_error(cell) else cell for cell in cells]
    plain = {cell: _plain_number(cell) for cell in set(cells) if not is_gap(cell)}
    numbers = {cell: to_float(text) for cell, text in plain.items()}
    words = [row for row, cell in enumerate(cells) if isnan(numbers.get(cell, 0))]
    if words and len(words) <= len(cells) / 4 and not names_a_node(name):
        where = f"{shown(cells[words[0]])} on line {table.lines[words[0]]}"
        table.note(f"Took the column {shown(name)} as text, not as numbers, because of {where}.")
    if words or any(re.match(r"0[0-9]", cell) for cell in plain):
        return texts
    check_marks(zip(cells, table.lines, strict=True), table.delimiter, "value")
    if all(re.fullmatch(r"-?[0-9]{1,100}", text) for text in plain.values()):
        return [int(plain[cell]) if cell in plain else None for cell in cells]
    return [numbers.get(cell) for cell in cells]


def _plain_number(cell: str) -> str:
    """Return the cell with ordinary digits and without spaces between thousands."""
    text = unicodedata.normalize("NFKC", cell)
    return text.replace(" ", "") if re.fullmatch(r"-?[1-9][0-9]{0,2}( [0-9]{3})+", text) else text


def _take_header(table: Table, ids: set[str]) -> list[str]:
    """Remove the titles and the header, and return a name for each column."""
    rows = table.rows
    width = usual_width(rows[1:] or rows)
    key = max(range(width), key=lambda i: len(ids.intersection(as_id(row[i]) for row in rows if i < len(row))))
    first = next((i for i, row in enumerate(rows) if key < len(row) and as_id(row[key]) in ids), len(rows))
    above = [i for i in range(min(first, TOP)) if sum(map(bool, rows[i])) >= min(2, width - 1)]
    above = [i for i in above if not _is_like_the_rest(rows[i], rows[first:], key)]
    if not above and first == 0 and len(rows) > 1 and _heads_numbered_columns(rows):
        above = [0]
    if not above:
        table.drop_titles(next((i for i in range(min(first, TOP)) if len(rows[i]) == width and all(rows[i])), first))
        return table.comment_header or [f"column {i}" for i in range(1, width + 1)]
    top = max(above, key=lambda i: (any(map(names_a_node, rows[i])), len(rows[i]) >= width - 1, all(rows[i][1:]), i))
    table.drop_titles(top)
    header = table.rows[0]
    table.leave_out([0], Rule.HEADER)
    return ["", *header] if len(header) == width - 1 else header  # R writes no heading above its row names.


def _is_like_the_rest(row: list[str], rest: list[list[str]], key: int) -> bool:
    """Return whether a row above the first known node describes another node, which the network lacks."""
    for i, cell in enumerate(row):
        column = [other[i] for other in rest if i < len(other)]
        if cell and ((i != key and cell in column) or (is_number(cell) and is_numeric(column))):
            return not any(map(names_a_node, row)) and row not in rest
    return False


def _heads_numbered_columns(rows: list[list[str]]) -> bool:
    """Return whether the first row is the default header of pandas (0, 1, 2), in a table where 0 is also a node."""
    return rows[0] == list(map(str, range(len(rows[0])))) and any(row[0] == "0" for row in rows[1:])


def _match(
    columns: list[_Column], lines: Sequence[int], labels: Sequence[Hashable], unit: str
) -> tuple[Attributes, list[str]]:
    ids = list(map(as_id, labels))
    if len(set(ids)) < len(set(map(str, labels))):
        raise BadFile("the network has nodes whose ids are one number, as 1 and 1.0 are. Write them alike.")
    key = _id_column(columns, ids)
    named = {}
    for i, column in enumerate(columns):
        counter = is_row_number(column.name) and len(set(column.ids)) == len(column.ids)
        if normal(column.name) == "x":  # R calls its column of row numbers X, but x may also be a coordinate.
            counter = counter and all(map(is_whole, column.ids)) and all(normal(each.name) != "y" for each in columns)
        if column is not key and not counter and any(value is not None for value in column.values):
            name = column.name or f"column {i + 1}"
            named[f"{name} (column {i + 1})" if name in named else name] = column.values
    if not named:
        raise BadFile("it has ids and no other column. Add a column for each attribute.")
    place, repeated = _places(key, named, lines, set(ids), unit)
    attributes = {name: [values[place[i]] if i in place else None for i in ids] for name, values in named.items()}

    where = f"its column {shown(key.name)}" if key.name else "its row names"
    notes = [f"Took {listed(named)} from the node table, by the ids in {where}."]
    if lacking := [i for i in ids if i not in place]:
        count = f"{len(lacking):,} of the network's {counted(len(ids), 'node')}"
        notes.append(Message(f"The node table lacks {count}, whose attributes are missing: {listed(lacking, 5)}."))
    if repeated:
        count = counted(len(repeated), "node")
        notes.append(Message(f"The node table repeats {count}, alike each time: {listed(repeated, 5)}."))
    known = set(ids)
    if extra := [i for i in key.ids if i not in known]:
        rows = counted(len(extra), "row")
        notes.append(Message(f"Left out {rows} of the node table with no node in the network: {listed(extra, 5)}."))
    for name, values in attributes.items():
        if gaps := values.count(None) - len(lacking):
            what = f"{shown(name)} for {counted(gaps, 'node')}"
            notes.append(Message(f"The node table has no {what}: the cell is empty, NA or an error."))
    return attributes, notes


def _id_column(columns: list[_Column], ids: list[str]) -> _Column:
    """Return the column that best matches the nodes, naming most of them and each only once.

    Row numbers and counts may match by chance, so the name of the column counts too. Raise BadFile if no column
    matches, or if two match about equally well.
    """
    known = set(ids)

    def score(column: _Column) -> float:
        found = [i for i in column.ids if i in known]
        if not found:
            return 0
        share, once = len(set(found)) / min(len(known), len(column.ids)), len(set(found)) / len(found)
        if is_row_number(column.name):
            return share * once * (0.3 if is_numeric(found) else 1)
        return share * once * (3 if normal(column.name) == "id" else 2 if names_a_node(column.name) else 1)

    best, *others = sorted(columns, key=score, reverse=True)
    declared = next((column for column in columns if names_a_node(column.name)), None)
    by_chance = declared and not names_a_node(best.name) and is_numeric(best.ids) and not known <= set(best.ids)
    if score(best) < 0.1 or by_chance:
        example = declared or next((column for column in columns if column.name), best)
        raise BadFile(
            f"no column holds the network's nodes, such as {listed(ids, 3)}; {shown(example.name)} holds "
            f"{listed(example.ids, 3) or 'nothing'}. Add a column 'id' with the names that the network uses.",
            cause=NO_IDS,
        )
    for rival in others:
        if score(rival) > 0.9 * score(best) and rival.ids != best.ids:
            if best is columns[0] and best.name == "column 1":
                break  # In a table without a header, the ids are taken to come first.
            raise BadFile(
                f"the columns {shown(best.name)} and {shown(rival.name)} could each hold the nodes' ids. "
                "Call the one that does 'id'."
            )
    return best


def _places(
    key: _Column, named: Attributes, lines: Sequence[int], known: set[str], unit: str
) -> tuple[dict[str, int], list[str]]:
    """Return the row of each node, and the nodes that have several rows. Raise BadFile if such rows disagree."""
    place: dict[str, int] = {}
    repeated = {}
    for row, node in enumerate(key.ids):
        if node in known and (earlier := place.setdefault(node, row)) != row:
            repeated[node] = row
            for name, values in named.items():
                if values[row] != values[earlier]:
                    raise BadFile(
                        f"it repeats the node {shown(node)} of {unit} {lines[earlier]} with another {shown(name)}: "
                        f"{shown(values[earlier])}, then {shown(values[row])}. Keep one row for each node.",
                        lines[row],
                    )
    return place, list(repeated)
