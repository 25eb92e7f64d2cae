"""The stress column and the life column, in their units."""

import re

import numpy as np

from fatiguelab._types import Array
from fatiguelab.data.reading import vocabulary as known
from fatiguelab.data.reading.headings import (
    Scale,
    measure_in,
    multiple_in,
    scale_in,
    stress_unit,
    unit_in,
)
from fatiguelab.data.reading.numbers import (
    checked_scale,
    read_numbers,
    refuse_marks,
    refuse_unless_positive,
    scaled,
)
from fatiguelab.data.reading.options import NONE, ReadOptions
from fatiguelab.data.reading.problems import AmbiguousData, quoted
from fatiguelab.data.reading.table import Table

_LIFE_SCALES: dict[Scale, str] = {
    1: "cycles",
    1000: "thousands of cycles",
    1_000_000: "millions of cycles",
    "log10": "base-10 logarithms of cycles",
    "ln": "natural logarithms of cycles",
    0.5: "reversals, two to a cycle",
}
_LONGEST_CREDIBLE_LIFE = 1e12


def read_stress(table: Table, column: int, options: ReadOptions) -> tuple[Array, str, str | None]:
    """The stresses, their unit and their measure."""
    name = table.names[column]
    _fill_down(table, column, options)
    numbers = read_numbers(table, column, options.decimal)
    refuse_marks(table, column, numbers)
    if options.stress_scale is not None:
        scale = checked_scale(options.stress_scale, "stress_scale")
    else:
        scale = scale_in(name, multiples=False) or 1
    if scale == 1 and options.stress_scale is None and np.all(numbers.values < 0):
        raise AmbiguousData(
            f"Every stress in {table.title(column)} is negative, but an S-N curve needs sizes.",
            "stress_scale",
            {-1: "they are compressive: drop the sign"},
        )
    if scale != 1:
        how = (
            f"read as {scale} of the stress"
            if isinstance(scale, str)
            else f"multiplied by {scale:g}"
        )
        table.notes.append(f"The values in {table.title(column)} were {how}.")
    stress = scaled(numbers.values, scale)
    refuse_unless_positive(table, column, stress, "a stress")

    if numbers.unit and unit_in(name) not in ("", numbers.unit) and options.unit is None:
        row = next(row for row, number in enumerate(numbers.parsed) if number.unit)
        raise table.bad_cell(row, column, f"is not in {unit_in(name)}, as the header says")
    unit = numbers.unit or stress_unit(name) or _unit_beside(table, column)
    measure = measure_in(name) or ("amplitude" if numbers.parsed[0].mark else None)
    if options.measure is not None:
        measure = None if options.measure == NONE else options.measure
    return stress, unit if options.unit is None else options.unit, measure


def _unit_beside(table: Table, column: int) -> str:
    """A unit that fills the next column, as in "412.5 MPa" split at its space."""
    cells = table.sample(column + 1) if column + 1 < len(table.names) else []
    if not cells or not all(isinstance(cell, str) and unit_in(cell) == cell for cell in cells):
        return ""
    for row, cell in enumerate(table.columns[column + 1]):
        if cell not in ("", cells[0]):
            raise table.bad_cell(row, column + 1, f"is not {cells[0]}, as the other units are")
    return str(cells[0])


def _fill_down(table: Table, column: int, options: ReadOptions) -> None:
    cells = table.columns[column]
    empty = [row for row, cell in enumerate(cells) if cell == ""]
    if not empty or empty[0] == 0 or (options.fill_down is not None and not options.fills_down):
        return
    if options.fill_down is None:
        raise AmbiguousData(
            f"{table.place(empty[0], column)}: the cell is empty. Is the stress written only "
            "once for each level, as with merged cells?",
            "fill_down",
            {"yes": "an empty cell repeats the stress above", "no": "the stress is missing"},
        )
    for row in empty:
        cells[row] = cells[row - 1]
    table.notes.append(f"{len(empty):,} empty stress cells took the value above them.")


def read_lives(table: Table, column: int, options: ReadOptions) -> tuple[Array, list[str]]:
    """The lives in cycles, and the mark (such as ">") that stood with each."""
    given = options.cycles_scale
    declared = scale_in(table.names[column])
    scale = checked_scale(given, "cycles_scale") if given is not None else declared or 1
    numbers = read_numbers(
        table, column, options.decimal, whole=scale in (1, 0.5) and given is None
    )
    multiplied = np.array([number.multiplied for number in numbers.parsed])
    lives = np.where(multiplied, numbers.values, scaled(numbers.values, scale))
    for row, number in enumerate(numbers.parsed):
        if number.unit:
            raise table.bad_cell(row, column, "is not a number of cycles")
    if given is None:
        _ask_if_incredible(table, column, lives, declared)
    if scale != 1:
        unit = _LIFE_SCALES.get(scale) or f"units of {scale:,.12g} cycles"
        table.notes.append(f"The lives in {table.title(column)} were read as {unit}.")
    refuse_unless_positive(table, column, lives, "a life")
    return lives, [number.mark for number in numbers.parsed]


def _ask_if_incredible(table: Table, column: int, lives: Array, declared: Scale | None) -> None:
    # A tensile test counts as a quarter or a half of a cycle, so those fractions are ordinary.
    fractional = (lives != np.round(lives)) & ~np.isin(lives, (0.25, 0.5)) & (lives > 0)
    title = next(filter(_gives_a_unit_of_life, table.preamble), None) if lives.max() < 1e6 else None
    if declared is not None:
        if lives.max() <= _LONGEST_CREDIBLE_LIFE:
            return
        doubt = f"Read as the name of {table.title(column)} says, lives reach {lives.max():.3g}."
    elif title is not None:
        doubt = f"A title says {quoted(title)}."
    elif fractional.any() and (
        np.median(lives) < 5000 or (fractional.mean() < 0.5 and lives[fractional].min() < 1000)
    ):
        least = int(np.where(fractional, lives, np.inf).argmin())
        doubt = f"{table.place(least, column)}: {lives[least]:g} is not a whole number of cycles."
    elif (row := _flattened_power(lives)) is not None:
        power = lives[row] - 100
        doubt = (
            f"{table.place(row, column)}: {lives[row]:g} may be 10^{power:g}, flattened. "
            f"If so, write 1e{power:g}."
        )
    elif _in_time(table.names[column]):
        doubt = f"The lives in {table.title(column)} seem to be times, not cycles."
    else:
        return
    choices = {scale: unit for scale, unit in _LIFE_SCALES.items() if scale != 0.5}
    raise AmbiguousData(f"{doubt} What do the lives count?", "cycles_scale", choices)


def _gives_a_unit_of_life(title: str) -> bool:
    about_life = known.CYCLES.occur_in(title) or known.CYCLES_SYMBOL.occur_in(title)
    return about_life and multiple_in(title) is not None


def _flattened_power(lives: Array) -> int | None:
    """Saved as plain text, a 10 with a raised 7 becomes 107."""
    suspect = np.isin(lives, (105, 106, 107, 108, 109))
    if suspect.any() and not suspect.all() and lives[~suspect].min() > 1000:
        return int(suspect.argmax())
    return None


def _in_time(name: str) -> bool:
    return re.search(r"[(\[](?:h|hrs?|hours|min|s)[)\]]|in hours", name, re.IGNORECASE) is not None
