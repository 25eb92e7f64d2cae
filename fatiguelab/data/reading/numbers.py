"""A column as numbers: 1.234 is settled by the cells around it, or asked."""

import re
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from fatiguelab._types import Array
from fatiguelab.data.reading import vocabulary as known
from fatiguelab.data.reading.cells import Number, parse, text_of
from fatiguelab.data.reading.headings import Scale, role_of
from fatiguelab.data.reading.problems import AmbiguousData, quoted
from fatiguelab.data.reading.table import Table
from fatiguelab.errors import DataError

_MARK_NAMES = {".": "point", ",": "comma"}


@dataclass(frozen=True)
class NumberColumn:
    values: Array
    parsed: list[Number]
    unit: str


def read_numbers(
    table: Table, column: int, decimal: str | None, whole: bool = False
) -> NumberColumn:
    """Every cell, or an error that names the first bad one. ``whole``: these are counts."""
    parsed = _parse_column(table, column)
    with_point = np.array([number.with_point for number in parsed])
    with_comma = np.array([number.with_comma for number in parsed])
    only_point, only_comma = np.isnan(with_comma), np.isnan(with_point)
    open_cells = (with_point != with_comma) & ~only_point & ~only_comma
    if decimal is None and open_cells.any():
        row = int(open_cells.argmax())
        if only_point.any() != only_comma.any():
            decimal = "." if only_point.any() else ","
        elif not only_point.any():
            decimal = _decimal_from_context(table, column, row, whole)
        if decimal is None:
            raise AmbiguousData(
                f"{table.place(row, column)}: {quoted(table.columns[column][row])} can be read "
                "in two ways.",
                "decimal",
                {".": f"it is {with_point[row]:.12g}", ",": f"it is {with_comma[row]:.12g}"},
            )
    by_comma = only_comma | (open_cells & (decimal == ","))
    values = np.where(by_comma, with_comma, with_point)
    telling = by_comma | (open_cells & (with_point > with_comma))
    if telling.any():
        row = int(telling.argmax())
        table.notes.append(
            f"In {table.title(column)}, {quoted(table.columns[column][row])} was read as "
            f"{values[row]:.12g} (decimal {_MARK_NAMES[',' if by_comma[row] else '.']})."
        )
    return NumberColumn(values, parsed, _common_unit(table, column, parsed))


def _parse_column(table: Table, column: int) -> list[Number]:
    parsed = []
    parse_once = lru_cache(maxsize=1024)(parse)  # stress levels repeat
    of_lives = role_of(table.names[column]) == "cycles"
    for row, cell in enumerate(table.columns[column]):
        number = parse_once(cell)
        if number is None:
            text = text_of(cell)
            endless = known.says_runout(text) or text.lower() in ("inf", "infinity", "∞")
            hint = (
                " (a run-out needs the cycles at which it was stopped)"
                if endless and of_lives
                else ""
            )
            raise table.bad_cell(row, column, f"is not a number{hint}")
        parsed.append(number)
    return parsed


def _common_unit(table: Table, column: int, parsed: list[Number]) -> str:
    unit = ""
    for row, number in enumerate(parsed):
        if number.unit and unit and number.unit != unit:
            raise table.bad_cell(row, column, f"is not in {unit}, as the cells above it are")
        unit = unit or number.unit
    return unit


def _decimal_from_context(table: Table, column: int, row: int, whole: bool) -> str | None:
    """The decimal mark of a column whose own cells all allow both."""
    texts = [text_of(cell) for cell in table.sample(column)]
    mark = "." if "." in text_of(table.columns[column][row]) else ","
    other_mark = "," if mark == "." else "."
    shown = set()
    ungrouped = False
    for other in range(len(table.columns)):
        if other == column or not table.holds_numbers(other):
            continue
        for cell in table.sample(other):
            if isinstance(cell, str) and (number := parse(cell)):
                shown |= {"."} if np.isnan(number.with_comma) else set()
                shown |= {","} if np.isnan(number.with_point) else set()
                ungrouped |= bool(re.match(r"\d{5}", cell))
    if whole:
        if shown == {other_mark}:
            return other_mark
        # 61.200 cycles can only be 61200, but a column of 4.787 and 5.180 may hold logarithms.
        beyond_logarithms = any(re.search(r"\d\d[.,]\d{3}", text) for text in texts)
        if beyond_logarithms and shown != {mark}:
            return other_mark
        return "." if mark == "," and table.separator == "," and not shown else None
    if len(shown) == 1:
        return shown.pop()
    usual_mark = {",": ".", ";": ","}.get(table.separator)
    if mark == "." == usual_mark or (ungrouped and mark == (usual_mark or ".")):
        return mark
    return None


def checked_scale(scale: Scale, option: str) -> Scale:
    if scale in ("log10", "ln"):
        return scale
    number = parse(scale if isinstance(scale, str) else float(scale))
    if number is None or not 0 < abs(number.with_point) < np.inf:
        raise DataError(f"{option} is a number such as 1000, or log10 or ln, not {scale!r}.")
    return number.with_point


@np.errstate(over="ignore")
def scaled(values: Array, scale: Scale) -> Array:
    if scale == 1:
        return values
    if isinstance(scale, str):
        return 10.0**values if scale == "log10" else np.exp(values)
    # 61.2 thousand is 61200 exactly, and not the neighbour that binary arithmetic may give.
    return np.array([float(f"{value:.15g}") for value in values * scale])


def refuse_unless_positive(table: Table, column: int, values: Array, what: str) -> None:
    bad = ~((values > 0) & np.isfinite(values))
    if bad.any():
        row = int(bad.argmax())
        problem = "zero" if values[row] == 0 else "negative" if values[row] < 0 else "too large"
        raise table.bad_cell(
            row, column, f"is {problem}, but {what} must be a finite number above zero"
        )


def refuse_marks(table: Table, column: int, numbers: NumberColumn) -> None:
    """Outside the life column, ">300" is not a value."""
    for row, number in enumerate(numbers.parsed):
        if number.mark not in ("", "±", "+-", "+/-"):
            raise table.bad_cell(row, column, "is not a plain number")
