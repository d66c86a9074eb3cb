import io
import tracemalloc
import zipfile
from itertools import combinations

import pandas as pd
import pytest
import xlwt
from odf import opendocument, table, text

from nullmodels.errors import InputError
from tests.io.shapes import edges, pairs
from tests.io.writers import saved, workbook

ROWS = [["from", "to"], [1, 2], [2, "b"], ["b", "007"]]


def xls(rows, *far):
    book = xlwt.Workbook()
    sheet = book.add_sheet("voles")
    for i, j, value in [(i, j, value) for i, row in enumerate(rows) for j, value in enumerate(row)] + list(far):
        sheet.write(i, j, value)
    return saved(book.save)


def ods(rows, gap=None):
    file = io.BytesIO()
    pd.DataFrame(rows).to_excel(file, engine="odf", sheet_name="voles", header=False, index=False)
    if gap is None:
        return file.getvalue()
    book = opendocument.load(file)
    empty, last = table.TableRow(numberrowsrepeated=gap[0]), table.TableRow()
    empty.addElement(table.TableCell(numbercolumnsrepeated=1024))
    last.addElement(table.TableCell(numbercolumnsrepeated=gap[1]))
    last.addElement(cell := table.TableCell(valuetype="string"))
    cell.addElement(text.P(text="x"))
    for row in (empty, last):
        book.spreadsheet.getElementsByType(table.Table)[0].addElement(row)
    return saved(book.write)


@pytest.mark.parametrize("write", [xls, ods, lambda rows: workbook(voles=rows)], ids=["xls", "ods", "xlsx"])
def test_every_kind_of_workbook(read, write):
    assert pairs(read(write(ROWS))) == edges("1~2; 2~b; b~007")
    with pytest.raises(InputError):
        read(write(ROWS)[:700])


@pytest.mark.parametrize(
    ("write", "cell"),
    [
        (lambda: workbook(voles=[*ROWS, *[[]] * 995, {"XFD": "x"}]), "XFD1000"),
        (lambda: workbook(voles=[*ROWS, *[[]] * 995, {"D": "x"}]), "D1000"),
        (lambda: xls(ROWS, (65535, 255, "x")), "IV65536"),
        (lambda: ods(ROWS, (1_000_000, 46)), "AU1000005"),
    ],
)
def test_a_stray_cell_is_named_before_the_sheet_is_laid_out(read, write, cell):
    content = write()
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=f"stray cell at {cell},"):
            read(content)
        assert tracemalloc.get_traced_memory()[1] < 20e6
    finally:
        tracemalloc.stop()


def test_a_stray_cell_spoils_only_its_own_sheet(read):
    content = workbook(voles=ROWS, scratch=[["x"], *[[]] * 995, {"XFD": "x"}])
    assert read(content, sheet="voles").graph.n_edges == 3


def with_error(kind, error):
    """A list of all pairs with an error in C3."""
    rows = [["from", "to", "seen"], *([u, v, i % 2] for i, (u, v) in enumerate(combinations("abcde", 2)))]
    rows[2][2] = error
    if kind == "xlsx":
        return workbook(voles=rows)
    if kind == "xls":
        book = xlwt.Workbook()
        book.add_sheet("empty")
        sheet = book.add_sheet("voles")
        for i, j, value in [(i, j, value) for i, row in enumerate(rows) for j, value in enumerate(row)]:
            sheet.row(i).set_cell_error(j, error) if value == error else sheet.write(i, j, value)
        return saved(book.save)
    packed, file = zipfile.ZipFile(io.BytesIO(ods(rows))), io.BytesIO()
    as_saved = b'office:string-value="" calcext:value-type="error" xmlns:calcext="urn:calcext"'
    with zipfile.ZipFile(file, "w") as archive:
        for name in packed.namelist():
            archive.writestr(name, packed.read(name).replace(b'office:string-value="%s"' % error.encode(), as_saved))
    return file.getvalue()


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_an_error_cell_is_named(read, kind):
    with pytest.raises(InputError, match=r"line 3: '#.*! in C3'"):
        read(with_error(kind, "#DIV/0!"))
