"""Which column holds the stress, which the life and which the counts."""

from collections.abc import Callable

import numpy as np

from fatiguelab._types import Array
from fatiguelab.data.reading import vocabulary as known
from fatiguelab.data.reading.cells import parse, text_of
from fatiguelab.data.reading.headings import is_load, role_of, scale_in
from fatiguelab.data.reading.options import NONE, ReadOptions
from fatiguelab.data.reading.problems import AmbiguousData, listed
from fatiguelab.data.reading.table import Table
from fatiguelab.errors import DataError

_WHAT = {"stress": "the stress", "cycles": "the life"}


def rough_values(table: Table, column: int) -> Array:
    """A sample of a column's numbers, good enough to tell what kind of column it is."""
    numbers = filter(None, map(parse, table.sample(column)))
    return np.array([np.fmax(number.with_point, number.with_comma) for number in numbers])


@np.errstate(all="ignore")
def is_running_number(table: Table, column: int) -> bool:
    numbers = [parse(cell) for cell in table.columns[column][:200] if cell != ""]
    values = np.sort([number.with_point for number in numbers if number])
    return len(values) > 2 and values[0] in (0, 1) and bool(np.all(np.diff(values) == 1))


def merge_runout_lives(table: Table) -> None:
    """Join "Cycles to failure" and "Cycles at run-out", where each row fills only one."""
    lives = [column for column, name in enumerate(table.names) if role_of(name) == "cycles"]
    stopped = [column for column in lives if known.says_runout(table.names[column])]
    if len(lives) != 2 or len(stopped) != 1:
        return
    lives.remove(stopped[0])
    pairs = list(zip(table.columns[lives[0]], table.columns[stopped[0]], strict=True))
    if any("" not in pair for pair in pairs):
        return
    table.columns[lives[0]] = [
        failure if runout == "" else ">" + text_of(runout).lstrip(">") for failure, runout in pairs
    ]
    table.notes.append(f'The lives in {table.title(stopped[0])} were moved across, marked ">".')
    table.columns[stopped[0]] = [""] * len(pairs)


def stress_and_life_columns(table: Table, options: ReadOptions) -> tuple[int, int]:
    given = {"stress": options.stress, "cycles": options.cycles}
    found = {role: table.find(name) for role, name in given.items() if name is not None}
    if len(set(found.values())) < len(found):
        raise DataError("The stress and the life cannot be the same column.")
    taken = {
        table.find(name) for name in (options.runout, options.count) if name not in (None, NONE)
    }
    numeric = [c for c in range(len(table.names)) if c not in taken and table.holds_numbers(c)]
    for role in given:
        if role not in found:
            named = [
                column
                for column, name in enumerate(table.names)
                if role_of(name) == role and column not in (*found.values(), *taken)
            ]
            # A named column with too many bad cells is still that column, and they are reported.
            if candidates := [column for column in named if column in numeric] or named[:1]:
                found[role] = _best_named(table, role, candidates)
    if len(found) < 2:
        _guess_unnamed(table, found, [c for c in numeric if c not in found.values()])
    others = [c for c in numeric if c not in found.values() and not role_of(table.names[c])]
    if (
        options.stress is None
        and others
        and known.MEAN_OR_MINIMUM.occur_in(table.names[found["stress"]])
    ):
        choices = table.choices([found["stress"], *others])
        raise AmbiguousData(
            "A mean or a minimum is seldom the stress of an S-N curve. Which column is?",
            "stress",
            choices,
        )
    return found["stress"], found["cycles"]


def _best_named(table: Table, role: str, candidates: list[int]) -> int:
    names = table.names
    preferences: list[Callable[[int], bool]] = [
        lambda column: not is_running_number(table, column),
        lambda column: len(set(table.sample(column))) > 1,
        lambda column: scale_in(names[column], multiples=False) is None,
    ]
    if role == "stress":
        preferences.append(lambda column: not is_load(names[column]))
        # Beside an amplitude or a range, a mean only describes the cycle.
        if any(
            known.MEASURES[m].occur_in(names[c]) for c in candidates for m in ("amplitude", "range")
        ):
            preferences.append(lambda column: not known.MEAN_OR_MINIMUM.occur_in(names[column]))
    else:
        preferences.append(lambda column: not known.REVERSALS.occur_in(names[column]))
        preferences.append(lambda column: not _may_be_counts(table, column))
    for preferred in preferences:
        if len(candidates) > 1:
            candidates = list(filter(preferred, candidates)) or candidates
    if len(candidates) > 1:
        question = f"Several columns could be {_WHAT[role]}."
        raise AmbiguousData(question, role, table.choices(candidates))
    return candidates[0]


def _guess_unnamed(table: Table, found: dict[str, int], numeric: list[int]) -> None:
    unclaimed = [
        column
        for column in numeric
        if role_of(table.names[column]) == ""
        and not is_running_number(table, column)
        and not set(rough_values(table, column)) <= {-1, 0, 1, 2}
    ]
    missing = [role for role in _WHAT if role not in found]
    if len(unclaimed) > len(missing):
        unclaimed = [column for column in unclaimed if len(set(table.sample(column))) > 1]
    if len(unclaimed) == len(missing):
        for order in (unclaimed, unclaimed[::-1]):
            guess = found | dict(zip(missing, order, strict=True))
            if _looks_like_a_series(table, guess["stress"], guess["cycles"]):
                found.update(guess)
                roles = " or ".join(_WHAT[role] for role in missing)
                table.notes.append(f"No name says which column is {roles}, so the values decided.")
                return
    if len(numeric) < len(missing):
        titles = listed(map(table.title, range(len(table.names))))
        raise DataError(f"No column of numbers is left for {_WHAT[missing[-1]]}, among {titles}.")
    raise AmbiguousData(f"Which column is {_WHAT[missing[0]]}?", missing[0], table.choices(numeric))


@np.errstate(all="ignore")
def _looks_like_a_series(table: Table, stress: int, cycles: int) -> bool:
    """Lives spread over a far wider ratio than stresses do, whatever the units."""
    stresses, lives = (rough_values(table, column) for column in (stress, cycles))
    stresses, lives = stresses[stresses > 0], lives[lives > 0]
    if not (len(stresses) and len(lives)):
        return False
    if scale_in(table.names[cycles], multiples=False):
        return True
    wider = np.ptp(np.log(lives)) > 2 * np.ptp(np.log(stresses))
    return bool(wider and lives.max() > max(stresses.max(), 100))


def _may_be_counts(table: Table, column: int) -> bool:
    values = rough_values(table, column)
    return (
        known.PERHAPS_COUNT.match_all_of(table.names[column])
        and len(values) > 0
        and values.min() == 1 < values.max() < 1000
        and bool(np.all(values == np.round(values)))
        and not is_running_number(table, column)
    )


def count_column(table: Table, options: ReadOptions, used: set[int]) -> int | None:
    if options.count is not None:
        return None if options.count == NONE else table.find(options.count)
    free = [c for c in range(len(table.names)) if c not in used and table.holds_numbers(c)]
    named = [column for column in free if role_of(table.names[column]) == "count"]
    of_one_outcome = any(known.says_runout(table.names[column]) is not None for column in named)
    if len(named) == 1 and not of_one_outcome and not is_running_number(table, named[0]):
        return named[0]
    doubtful = named or [column for column in free if _may_be_counts(table, column)]
    if doubtful:
        raise AmbiguousData(
            "Does a column give the number of specimens in each row?",
            "count",
            {**table.choices(doubtful), NONE: "no, each row is one specimen"},
        )
    return None
