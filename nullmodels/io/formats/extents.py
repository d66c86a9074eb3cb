"""Measuring the sheets of a workbook without loading them.

The calamine library allocates the whole rectangle of a sheet, and aborts the process if it cannot. A single cell far
from the others would be enough to cause that.
"""

from __future__ import annotations

import re
import struct
from collections import Counter
from pathlib import PurePosixPath
from xml.etree import ElementTree
from xml.parsers import expat
from zipfile import ZipFile

from nullmodels.io import limits
from nullmodels.io.bytes.unpacking import is_zip, open_zip
from nullmodels.io.problems import BadFile, shown

_SMALL = 3_000_000
"""The number of cells up to which a sheet is loaded even if it is almost empty."""
_CELL = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]{1,8})([0-9]{1,18})[0-9]*["'][^<>]*+(?<!/)>""")
_COUNT = re.compile(rb"""\suniqueCount\s*=\s*["']([0-9]+)""")
_DIMENSIONS = re.compile(rb"\x00\x02\x0e\x00..\x00\x00(....)..(..)\x00\x00", re.S)


def stray_cell(sheet: str, row: int, column: int) -> BadFile:
    """Return the error for a cell that lies far from all others. Rows and columns count from 1."""
    return BadFile(
        f"{_called(sheet)} has a stray cell at {address(row, column)}, far beyond the limits of the rest of its data. "
        "Delete that cell's row or column, or copy the table to a new workbook."
    )


def address(row: int, column: int) -> str:
    letters = ""
    while column:
        column, letter = divmod(column - 1, 26)
        letters = chr(65 + letter) + letters
    return f"{letters}{row}"


def oversized_sheets(data: bytes) -> dict[str, BadFile]:
    """Return an error, by sheet name, for each sheet of an xlsx file that is too large to open.

    An xls or ods file can only be opened as a whole, so for those the error is raised at once.
    """
    if not is_zip(data):
        _check_xls(data)
        return {}
    archive = open_zip(data)
    limits.check_size(sum(entry.file_size for entry in archive.infolist()))
    problems = {}
    for entry in archive.infolist():
        content = archive.read(entry)
        if b"<!ENTITY" in content:
            raise BadFile("it declares XML entities, which are never expanded. Save it again from a spreadsheet.")
        if entry.filename == "content.xml":
            OpenDocument().check(content)
        elif b"sheetData" in content:
            problems[PurePosixPath(entry.filename).name] = _xlsx_cells(content)
        elif (count := max((int(count[:18]) for count in _COUNT.findall(content)), default=0)) > limits.MAX_CELLS:
            raise _too_large("", count)
    names = {}
    if any(cells.is_oversized for cells in problems.values()):
        names = sheet_names(archive)
    for part, cells in problems.items():
        if cells.is_oversized and part not in names:
            raise cells.problem("")
    return {names[part]: cells.problem(names[part]) for part, cells in problems.items() if cells.is_oversized}


class _Cells:
    """The extent of a sheet: how many rows and columns are in use, and how far they reach."""

    def __init__(self) -> None:
        self.used_rows = self.used_columns = 0
        self.lowest = self.rightmost = (0, 0)
        """The row and column of a cell in the last row, and those of a cell in the last column."""

    @property
    def span(self) -> int:
        return self.lowest[0] * self.rightmost[1]

    @property
    def is_mostly_empty(self) -> bool:
        return self.span > 10 * self.used_rows * self.used_columns

    @property
    def is_oversized(self) -> bool:
        return self.span > (_SMALL if self.is_mostly_empty else limits.MAX_CELLS)

    def problem(self, sheet: str) -> BadFile:
        if not self.is_mostly_empty:
            return _too_large(sheet, self.span)
        below = self.lowest[0] * self.used_columns >= self.rightmost[1] * self.used_rows
        return stray_cell(sheet, *(self.lowest if below else self.rightmost))


def _xlsx_cells(content: bytes) -> _Cells:
    found, cells = _CELL.findall(content), _Cells()
    if found:
        last_row, last_letters = dict(found), {row: letters for letters, row in found}
        lowest, rightmost = max(last_letters, key=int), max(last_row, key=column_number)
        cells.used_rows, cells.used_columns = len(last_letters), len(last_row)
        cells.lowest = int(lowest), column_number(last_letters[lowest])
        cells.rightmost = int(last_row[rightmost]), column_number(rightmost)
    return cells


def column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters.upper())))


def sheet_names(archive: ZipFile) -> dict[str, str]:
    """Return a mapping from the name of each sheet's file in the archive to the name of the sheet."""
    workbook, relations = archive.read("xl/workbook.xml"), archive.read("xl/_rels/workbook.xml.rels")
    files = {item.get("Id"): PurePosixPath(item.get("Target", "")).name for item in ElementTree.fromstring(relations)}
    return {
        files[value]: sheet.get("name", "")
        for sheet in ElementTree.fromstring(workbook).iterfind(".//{*}sheet")
        for key, value in sheet.items()
        if key.endswith("}id") and value in files
    }


def _check_xls(data: bytes) -> None:
    """Raise BadFile if a sheet of an xls file spans far more cells than the file could fill.

    Each sheet declares its last row and column. A filled cell takes at least six bytes, so the size of the file limits
    how many there can be.
    """
    for found in _DIMENSIONS.finditer(data):
        rows, columns = struct.unpack("<IH", found[1] + found[2])
        if rows * columns > max(_SMALL, 20 * len(data)):
            raise stray_cell("", rows, columns)


class OpenDocument:
    """A scanner that checks the size of each sheet in an ods file and finds its error cells.

    The format stores a run of identical rows or cells only once, with the number of repeats.
    """

    def __init__(self) -> None:
        self.sheet, self.cells = "", _Cells()
        self.row = self.repeats = self.column = 0
        self.filled: Counter[int] = Counter()
        self.errors: list[tuple[str, range, range]] = []
        """The sheet, rows and columns of each run of error cells."""

    def check(self, content: bytes) -> None:
        parser = expat.ParserCreate()
        parser.StartElementHandler = self._start
        parser.Parse(content, True)
        self._end_sheet()

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        cells = self.cells
        if tag == "table:table":
            self._end_sheet()
            self.sheet, self.cells, self.row, self.filled = attributes.get("table:name", ""), _Cells(), 0, Counter()
        elif tag == "table:table-row":
            self.repeats = max(1, int(attributes.get("table:number-rows-repeated", 1)))
            self.row, self.column = self.row + self.repeats, 0
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            repeats = max(1, int(attributes.get("table:number-columns-repeated", 1)))
            self.column += repeats
            if attributes.get("calcext:value-type") == "error":
                rows = range(self.row - self.repeats + 1, self.row + 1)
                self.errors.append((self.sheet, rows, range(self.column - repeats + 1, self.column + 1)))
            if any(name.startswith("office:") or name == "table:formula" for name in attributes):
                if cells.lowest[0] < self.row:
                    cells.used_rows += self.repeats
                self.filled[self.column] = max(self.filled[self.column], repeats)
                cells.lowest = self.row, self.column
                if self.column > cells.rightmost[1]:
                    cells.rightmost = cells.lowest

    def _end_sheet(self) -> None:
        self.cells.used_columns = min(self.filled.total(), self.cells.rightmost[1])
        if self.cells.is_oversized:
            raise self.cells.problem(self.sheet)


def _too_large(sheet: str, size: int) -> BadFile:
    return BadFile(f"{_called(sheet)} spans {size:,} cells, and the limit is {limits.MAX_CELLS:,}. Save it as CSV.")


def _called(sheet: str) -> str:
    return f"the sheet {shown(sheet)}" if sheet else "a sheet"
