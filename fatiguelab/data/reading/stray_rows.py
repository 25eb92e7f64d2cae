"""Rows inside a table that are not specimens: subtitles, footnotes, sums, a repeated header."""

import re

from fatiguelab.data.reading import vocabulary as known
from fatiguelab.data.reading.cells import Cell, is_number, text_of
from fatiguelab.data.reading.headings import role_of
from fatiguelab.data.reading.problems import quoted
from fatiguelab.data.reading.table import Table
from fatiguelab.errors import DataError

_DIGIT_LED = re.compile(r"[-+]?\d\S*")
_MISSING = ("nan", "na", "n/a", "null", "none", "inf", "-inf", "-", "?")


def drop_stray_rows(table: Table, needed: list[int]) -> None:
    """Leave out, with a note, rows that hold no measurement. A damaged one stays, to be refused."""
    table.leave_out(_summary_rows(table), "as a summary of other rows")
    columns = [table.columns[column] for column in needed]
    wordy = [
        row
        for row, cells in enumerate(zip(*columns, strict=True))
        if not any(map(_is_measurement, cells))
    ]
    # From here to the end there are no numbers, so whatever stands there is a footnote.
    footer = len(table.lines)
    for row in reversed(wordy):
        footer -= row == footer - 1
    stray = [row for row in wordy if _is_stray(table, row, needed, row >= footer)]
    table.leave_out(stray, "for holding no measurement")
    if not table.lines:
        raise DataError("There are no rows of numbers below the header.")


def _is_measurement(cell: Cell) -> bool:
    """Whether a cell is a number, or a mistyped one."""
    return not isinstance(cell, str) or bool(_DIGIT_LED.fullmatch(cell)) or is_number(cell)


def _summary_rows(table: Table) -> list[int]:
    rows: set[int] = set()
    for cells in table.columns:
        words = {cell for cell in cells if isinstance(cell, str) and cell[-1:].strip("0123456789")}
        labels = {word for word in words if known.SUMMARY.match_all_of(word)}
        found = [row for row, cell in enumerate(cells) if cell in labels] if labels else []
        if 2 * len(found) < len(cells):
            rows.update(found)
    return sorted(rows)


def _is_stray(table: Table, row: int, needed: list[int], in_footer: bool) -> bool:
    texts = [text_of(table.columns[column][row]) for column in needed]
    names = [table.names[column] for column in needed]
    if all(text and text in name for text, name in zip(texts, names, strict=True)):
        return True
    if (
        len(needed) > 1
        and {"stress", "cycles"} <= {role_of(text_of(cells[row])) for cells in table.columns}
        and not in_footer
    ):
        raise DataError(
            f"{table.row_word.capitalize()} {table.lines[row]} ({quoted(table.row_text(row))}) "
            f"starts a second table. Keep one table, or skip the {table.row_word}s of the other."
        )
    if any(text.lower() in _MISSING or text.startswith("#") for text in texts):
        return False
    # With one column there is no telling a subtitle from a bad value, and a gap changes a history.
    return in_footer or (len(needed) > 1 and "" in texts)
