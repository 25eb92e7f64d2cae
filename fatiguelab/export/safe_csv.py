"""CSV that a spreadsheet opens without running anything in it."""

import csv
import io
from collections.abc import Iterable

# A spreadsheet takes a cell that starts with one of these, full-width forms too, as a formula.
_FORMULA_STARTS = tuple("=+-@＝＋－＠")


def safe_cell(value: object) -> object:
    """Text that could be taken for a formula gains an apostrophe. Numbers pass unchanged."""
    if isinstance(value, str) and (
        value.lstrip().startswith(_FORMULA_STARTS) or value.startswith(("\t", "\r", "\n"))
    ):
        return f"'{value}"
    return value


def csv_text(rows: Iterable[Iterable[object]]) -> str:
    """The rows, header included, as CSV. Encode it as "utf-8-sig" so that Excel reads accents.

    Text is always quoted, so a spreadsheet that splits at semicolons finds no new cell in it.
    """
    out = io.StringIO()
    writer = csv.writer(out, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n")
    writer.writerows(map(safe_cell, row) for row in rows)
    return out.getvalue()
