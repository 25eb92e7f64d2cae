"""The sheets of an Excel workbook as grids."""

import io
import math
import numbers
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from typing import Any

from fatiguelab.data.reading import limits
from fatiguelab.data.reading.cells import Cell
from fatiguelab.data.reading.grid import Grid, Shape, filled_rows
from fatiguelab.data.reading.problems import listed, quoted
from fatiguelab.errors import DataError

_ZIP = b"PK\x03\x04"
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_EXCEL_ROWS = 1_048_576

# A sheet's name, whether it is visible, and its rows of values.
_Sheet = tuple[str, bool, Iterable[Iterable[Any]]]


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLD_EXCEL))


def as_cell(value: Any) -> Cell:
    if isinstance(value, str):
        return " ".join(value.split())
    if value is None:
        return ""
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        return "" if math.isnan(value) else float(value)
    if isinstance(value, list):
        return as_cell("".join(map(_rich_text, value)))
    return str(value)


def _rich_text(run: Any) -> str:
    """A raised 7 after a 10 is a power. Flattened, it would read as 107."""
    raised = getattr(getattr(run, "font", None), "vertAlign", None) == "superscript"
    return f"^{run}" if raised else str(run)


def workbook_grids(
    content: bytes, sheet: str | int | None, shape: Shape, notes: list[str]
) -> list[Grid]:
    """The sheet asked for, or else every visible one."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            sheets = _xlsx_sheets(content) if content.startswith(_ZIP) else _xls_sheets(content)
            return _grids(_chosen(sheets, sheet), shape, notes)
    except DataError:
        raise
    except Exception as error:  # the libraries raise many kinds on a damaged file
        raise DataError(
            "The workbook cannot be opened: it is damaged, protected by a password or not an "
            "Excel file. Save it again as xlsx or CSV."
        ) from error


def _grids(sheets: list[_Sheet], shape: Shape, notes: list[str]) -> list[Grid]:
    grids, refusals = [], []
    for name, _, rows in sheets:
        try:
            grids.append(Grid(filled_rows(_cells(rows), shape), sheet=name, row_word="row"))
        except DataError as error:  # a sheet of raw signals must not hide the results beside it
            refusals.append(f"Sheet {quoted(name)} was not read. {error}")
    if refusals and not any(len(grid.rows) > 2 for grid in grids):
        raise DataError(refusals[0])
    notes += refusals
    return grids


def _cells(rows: Iterable[Iterable[Any]]) -> Iterator[tuple[int, list[Cell]]]:
    seen = 0
    for line, values in enumerate(rows, start=1):
        cells = [as_cell(value) for value in values]
        seen += len(cells)
        limits.refuse_many(seen, limits.MAX_CELLS, "cells")
        limits.refuse_many(line, _EXCEL_ROWS, "rows")
        yield line, cells


def _chosen(sheets: list[_Sheet], wanted: str | int | None) -> list[_Sheet]:
    if wanted is None:
        return [sheet for sheet in sheets if sheet[1]]
    named = [sheet for sheet in sheets if sheet[0].casefold() == str(wanted).casefold()]
    numbered = [sheet for number, sheet in enumerate(sheets, 1) if str(number) == str(wanted)]
    if not named + numbered:
        names = listed(quoted(sheet[0]) for sheet in sheets)
        raise DataError(f"There is no sheet {quoted(wanted)}. The workbook has {names}.")
    return (named + numbered if isinstance(wanted, str) else numbered + named)[:1]


def _xlsx_sheets(content: bytes) -> list[_Sheet]:
    import openpyxl

    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(part.file_size for part in archive.infolist()) > limits.MAX_UNPACKED_BYTES:
            raise DataError(
                "Unpacked, the workbook is larger than the limit of "
                f"{limits.MAX_UNPACKED_BYTES // limits.MEGABYTE} MB. Save the results alone."
            )
        if "content.xml" in archive.namelist():
            raise DataError("This is an OpenDocument file. Save it as xlsx or CSV.")
    book = openpyxl.load_workbook(
        io.BytesIO(content), read_only=True, data_only=True, keep_links=False, rich_text=True
    )
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # some programs state too small a size, which would drop rows
    return [
        (sheet.title, sheet.sheet_state == "visible", sheet.iter_rows(values_only=True))
        for sheet in book.worksheets
    ]


def _xls_sheets(content: bytes) -> list[_Sheet]:
    import xlrd

    def value(cell: Any) -> Any:
        # These three kinds are stored as numbers, and must not pass for measurements.
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "#N/A")
        if cell.ctype == xlrd.XL_CELL_DATE:
            return "a date"
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    book = xlrd.open_workbook(file_contents=content, logfile=io.StringIO(), ragged_rows=True)
    return [
        (sheet.name, sheet.visibility == 0, (map(value, row) for row in sheet.get_rows()))
        for sheet in book.sheets()
    ]
