"""Reading Excel and OpenDocument workbooks (xlsx, xls and ods) with the calamine library."""

from __future__ import annotations

import io

from nullmodels.io.bytes.source import Source
from nullmodels.io.bytes.unpacking import is_workbook
from nullmodels.io.formats.error_cells import error_cells
from nullmodels.io.formats.extents import address, oversized_sheets, stray_cell
from nullmodels.io.graphs.edges import Edges
from nullmodels.io.options import find_name
from nullmodels.io.problems import BadFile, listed, parsing, shown
from nullmodels.io.tables.layout import read_table
from nullmodels.io.tables.table import TOP, Table, one_spelling
from nullmodels.io.vocabulary import sure_pairs

_FAR = 100
"""The distance in rows beyond which a single cell below a table is reported as a stray cell."""


def recognise(source: Source) -> bool:
    return is_workbook(source.data)


def read(source: Source) -> Edges:
    return read_table(read_sheet(source.data, source.options.sheet), source.options)


class Workbook:
    def __init__(self, data: bytes) -> None:
        from python_calamine import CalamineWorkbook

        with parsing("a workbook"):
            self._oversized = oversized_sheets(data)
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        self.names, self._data = self._book.sheet_names, data

    def filled(self) -> list[str]:
        """Return the names of the sheets that are not empty. A workbook's only sheet is returned without a check."""
        names = [name for name in self.names if len(self.names) == 1 or self.table(name, 1000).rows]
        if not names:
            raise BadFile("every sheet is empty. Check that it is the workbook you mean.")
        return names

    def is_headed_like_edges(self, name: str) -> bool:
        return any(map(sure_pairs, self.table(name, TOP).rows))

    def table(self, name: str, most: int | None = None) -> Table:
        """Return the sheet called `name` as a table, or only its first `most` rows."""
        if name in self._oversized:
            raise self._oversized[name]
        with parsing("a workbook"):
            rows = self._book.get_sheet_by_name(name).to_python(skip_empty_area=False, nrows=most)
            for row, column, error in error_cells(self._data, self.names, name) if most is None else ():
                if row <= len(rows) and rows[row - 1][column - 1 : column] == [""]:
                    rows[row - 1][column - 1] = error if error == "#N/A" else f"{error} in {address(row, column)}"
        table = Table([], [], f"in the sheet {shown(name)}")
        for line, values in enumerate(rows, 1):
            if values.count("") < len(values) and any(texts := [_text(value) for value in values]):
                table.rows.append(texts)
                table.lines.append(line)
        if most is None and len(table.rows) > 1 and table.lines[-1] - table.lines[-2] > _FAR:
            filled = [column for column, cell in enumerate(table.rows[-1], 1) if cell]
            if len(filled) == 1:
                raise stray_cell(name, table.lines[-1], filled[0])
        return table


def read_sheet(data: bytes, wanted: str | int | None) -> Table:
    """Return the `wanted` sheet as a table.

    If none is named, take the only sheet that is not empty, or else the only one with the header of an edge list.
    """
    book = Workbook(data)
    offer = f"{listed(book.names, 40)}. Choose one with the option sheet (--sheet NAME)."
    if wanted is not None:
        index = find_name(wanted, book.names)
        if index is None:
            raise BadFile(f"it has no sheet {shown(wanted)}, only {offer}")
        return book.table(book.names[index])
    filled = book.filled()
    headed = [name for name in filled if len(filled) == 1 or book.is_headed_like_edges(name)]
    if len(headed) != 1:
        raise BadFile(f"it has more than one sheet: {offer}")
    table = book.table(headed[0])
    if len(filled) > 1:
        table.note(f"Of the sheets {listed(filled)}, took the one headed like edges; the option sheet chooses.")
    return table


def _text(value: object) -> str:
    """Return the value of a cell as text. Whole numbers lose their decimal point, since Excel stores 7 as 7.0."""
    if isinstance(value, float):
        return str(int(value) if value.is_integer() and abs(value) < 1e18 else value)
    return one_spelling(str(value)).strip()
