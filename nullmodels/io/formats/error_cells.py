"""Finding the cells of a workbook that hold an error such as #DIV/0!, which the calamine library reports as empty."""

from __future__ import annotations

import re
import struct
from collections.abc import Iterator
from itertools import product
from pathlib import PurePosixPath

from nullmodels.io.bytes.unpacking import is_zip, open_zip
from nullmodels.io.formats.extents import OpenDocument, column_number, sheet_names

Found = Iterator[tuple[int, int, str]]

_XLSX = re.compile(
    rb"""<(?:\w+:)?c\s([^<>]*\bt=["']e["'][^<>]*)(?<!/)>(?:<[^<>]*f\b[^<>]*>[^<>]*)*+<[^<>]*v>([^<>]*)"""
)
_ADDRESS = re.compile(rb"""\br=["']([A-Z]{1,3})([0-9]{1,7})["']""")
_XLS_SHEET = re.compile(rb"\x09\x08\x10\x00\x00\x06[\x10\x20\x40]\x00")
_XLS = re.compile(rb"\x05\x02\x08\x00(....)..(.)\x01|\x06\x00..(....)..\x02\x00(.)\x00{3}\xff\xff", re.S)
"""The pattern of the two xls records that can hold an error, BoolErr and Formula."""
_XLS_CODES = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}


def error_cells(data: bytes, sheets: list[str], sheet: str) -> Found:
    """Yield the row, the column (both from 1) and the text of each error in `sheet`. `sheets` names all sheets."""
    if not is_zip(data):
        parts = _XLS_SHEET.split(data)[1:]
        for found in _XLS.finditer(parts[sheets.index(sheet)] if len(parts) >= len(sheets) else b""):
            row, column = struct.unpack("<HH", found[1] or found[3])
            yield row + 1, column + 1, _XLS_CODES.get((found[2] or found[4])[0], "#ERROR!")
        return
    archive = open_zip(data)
    if "content.xml" in archive.namelist():
        yield from _in_ods(archive.read("content.xml"), sheet)
        return
    names = sheet_names(archive)
    for file in archive.namelist():
        if names.get(PurePosixPath(file).name) == sheet:
            yield from _in_xlsx(archive.read(file))


def _in_xlsx(content: bytes) -> Found:
    for attributes, text in _XLSX.findall(content) if b"v>#" in content else ():
        if place := _ADDRESS.search(attributes):
            yield int(place[2]), column_number(place[1]), text.decode()


def _in_ods(content: bytes, sheet: str) -> Found:
    document = OpenDocument()
    if b'value-type="error"' in content:
        document.check(content)
    for name, rows, columns in document.errors:
        yield from product(rows, columns, ["#ERROR!"] if name == sheet else [])
