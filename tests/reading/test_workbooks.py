import datetime
import io
import zipfile

import openpyxl
import pytest

from fatiguelab.data.reading import AmbiguousData, limits, read_sn
from fatiguelab.errors import DataError
from tests.reading.series import FILES, ROWS, specimens

SHEET = [("stress", "cycles", "runout"), *ROWS]


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name == "hidden" else "visible"
        for row in rows:
            sheet.append(row)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def test_two_series_are_asked():
    content = workbook(steel=SHEET, alloy=SHEET[:5])
    with pytest.raises(AmbiguousData) as asked:
        read_sn(content)
    assert list(asked.value.choices) == ["steel", "alloy"]
    assert len(read_sn(content, sheet="alloy")) == len(read_sn(content, sheet=2)) == 4
    with pytest.raises(DataError, match='has "steel", "alloy"'):
        read_sn(content, sheet="iron")


def test_hidden_and_minor_sheets_are_passed_over():
    content = workbook(hidden=SHEET[:5], setup=[("R", 0.1, "Hz", 30)], results=SHEET)
    assert specimens(read_sn(content)) == ROWS


def test_a_raised_exponent_is_a_power():
    assert specimens(read_sn(FILES / "raised-exponent.xlsx")) == ROWS


@pytest.mark.parametrize("cell", [datetime.date(2024, 6, 3), True, "#REF!", "=A2*2"])
def test_what_is_no_measurement_is_refused(cell):
    with pytest.raises(DataError, match='Row 4, column "cycles"'):
        read_sn(workbook(tests=[*SHEET[:3], (400, cell, False), *SHEET[3:]]))


def test_a_wrongly_stated_size_loses_no_row():
    content = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(workbook(a=SHEET))) as old,
        zipfile.ZipFile(content, "w") as new,
    ):
        for part in old.namelist():
            new.writestr(part, old.read(part).replace(b"A1:C16", b"A1:C5"))
    assert specimens(read_sn(content.getvalue())) == ROWS


def test_unpacked_size_is_capped(monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 1000)
    with pytest.raises(DataError, match="Unpacked"):
        read_sn(workbook(a=SHEET))
