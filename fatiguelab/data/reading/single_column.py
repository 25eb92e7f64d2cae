"""Load histories and strand strengths: one column of a table."""

from typing import Any

import numpy as np

from fatiguelab._types import Array
from fatiguelab.data.reading import limits
from fatiguelab.data.reading import vocabulary as known
from fatiguelab.data.reading.cells import parse
from fatiguelab.data.reading.columns import is_running_number
from fatiguelab.data.reading.grid import VALUES
from fatiguelab.data.reading.headings import role_of, unit_in
from fatiguelab.data.reading.numbers import read_numbers, refuse_marks, refuse_unless_positive
from fatiguelab.data.reading.options import ReadOptions
from fatiguelab.data.reading.problems import AmbiguousData
from fatiguelab.data.reading.source import Source, load_table
from fatiguelab.data.reading.stray_rows import drop_stray_rows
from fatiguelab.data.reading.table import Table
from fatiguelab.errors import DataError

_SETTINGS = ("sheet", "header", "skip_lines", "separator", "decimal", "encoding")


def read_history(
    source: Source,
    *,
    column: str | int | None = None,
    name: str = "",
    notes: list[str] | None = None,
    **settings: Any,
) -> Array:
    """The stresses or loads of a history, in order. A column of times is passed over.

    ``source`` is as for `read_sn`, or one line of numbers. What was inferred is added to
    ``notes``. ``settings``: sheet, header, skip_lines, separator, decimal and encoding.
    """
    return _read_column(source, column, name, notes, settings, strengths=False)


def read_strengths(
    source: Source,
    *,
    column: str | int | None = None,
    name: str = "",
    notes: list[str] | None = None,
    **settings: Any,
) -> Array:
    """The strengths of single strands, all above zero. The arguments are `read_history`'s."""
    return _read_column(source, column, name, notes, settings, strengths=True)


def _read_column(
    source: Source,
    wanted: str | int | None,
    name: str,
    notes: list[str] | None,
    settings: dict[str, Any],
    strengths: bool,
) -> Array:
    for setting in settings:
        if setting not in _SETTINGS:
            raise DataError(
                f"There is no setting {setting!r}. Use: column, {', '.join(_SETTINGS)}."
            )
    options = ReadOptions.of(settings)
    table = load_table(source, options, VALUES)
    column = _choose(table, strengths) if wanted is None else table.find(wanted)
    drop_stray_rows(table, [column])
    limits.refuse_many(len(table.lines), limits.MAX_VALUES, "values")
    numbers = read_numbers(table, column, options.decimal)
    refuse_marks(table, column, numbers)
    if strengths:
        refuse_unless_positive(table, column, numbers.values, "a strength")
    elif np.isinf(numbers.values).any():
        raise table.bad_cell(int(np.isinf(numbers.values).argmax()), column, "is too large")
    if notes is not None:
        where = table.title(column) + (f" of {name}" if name else "")
        notes += [*table.notes, f"{len(numbers.values):,} values were read from {where}."]
    return numbers.values


def _choose(table: Table, strengths: bool) -> int:
    numeric = [column for column in range(len(table.names)) if table.holds_numbers(column)]
    if not numeric:
        raise DataError("No column holds mostly numbers.")
    if len(numeric) == 1:
        return numeric[0]
    named = [column for column in numeric if _names_a_stress(table.names[column])]
    if strengths:
        named = [c for c in numeric if known.STRENGTH.occur_in(table.names[c])] or named
    candidates = named or [c for c in numeric if not _only_orders_rows(table, c, strengths)]
    if len(candidates) == 1:
        return candidates[0]
    what = "strengths" if strengths else "history"
    choices = table.choices(candidates or numeric)
    raise AmbiguousData(f"Which column holds the {what}?", "column", choices)


def _names_a_stress(name: str) -> bool:
    return bool(unit_in(name)) or (role_of(name) == "stress" and not known.TIME.occur_in(name))


def _only_orders_rows(table: Table, column: int, strengths: bool) -> bool:
    name = table.names[column]
    if known.TIME.occur_in(name) or role_of(name) == "label" or is_running_number(table, column):
        return True
    # A history goes up and down, so a column that only rises is time. Strengths may be sorted.
    numbers = filter(None, map(parse, table.columns[column][:1000]))
    values = [np.fmin(number.with_point, number.with_comma) for number in numbers]
    return not strengths and len(values) > 2 and values == sorted(set(values))
