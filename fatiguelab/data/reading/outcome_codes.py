"""The entries of a column of outcomes, and what its name or legend says that they mean."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from fatiguelab.data.reading import vocabulary as known
from fatiguelab.data.reading.cells import Cell, parse, text_of
from fatiguelab.data.reading.headings import legend_in
from fatiguelab.data.reading.problems import listed, quoted
from fatiguelab.data.reading.stopped_tests import Flags
from fatiguelab.data.reading.words import folded

BLANK = "blank"
_RUNOUT_MARKS = (">", ">=", "≥", "⩾", "+", "→", "->", "↑")
_LETTER_PAIRS = (
    {"f": False, "r": True},
    {"f": False, "s": True},
    {"f": False, "c": True},
    {"b": False, "d": True},
)

# For each entry of a column: True for a run-out, False for a failure. Others say nothing.
Meanings = dict[str, bool]


@dataclass(frozen=True)
class Witness:
    """A column, or the marks beside the lives, with each cell reduced to a code."""

    title: str
    name: str
    codes: NDArray[np.object_]
    shown: dict[str, str]  # each code as the file first spells it
    column: int | None = None

    @cached_property
    def by_words(self) -> Meanings:
        """The entries that speak for themselves."""
        meanings = {code: known.says_runout(code) for code in self.shown if not code[:1].isdigit()}
        if self.column is None:
            meanings |= {code: True for code in self.shown if code in _RUNOUT_MARKS}
        return {code: meaning for code, meaning in meanings.items() if meaning is not None}

    def rows_of(self, codes: list[str]) -> Flags:
        wanted = set(codes)
        return np.array([code in wanted for code in self.codes])

    def spell(self, codes: list[str]) -> str:
        return listed("an empty cell" if c == BLANK else quoted(self.shown[c]) for c in codes)


def as_code(cell: Cell) -> str:
    text = text_of(cell)
    if text in ("", "-", "–", "—"):
        return BLANK
    number = parse(cell)
    if number is not None and not number.mark:
        return f"{np.fmin(number.with_point, number.with_comma):g}"
    return folded(text)


def witness_of(title: str, name: str, cells: list[Cell], column: int | None = None) -> Witness:
    code_of = {cell: as_code(cell) for cell in dict.fromkeys(cells)}
    shown: dict[str, str] = {}
    for cell, code in code_of.items():
        shown.setdefault(code, text_of(cell))
    return Witness(title, name, np.array([code_of[c] for c in cells], dtype=object), shown, column)


def stated_meanings(witness: Witness, unknown: list[str], titles: list[str]) -> Meanings | None:
    """What a legend, a usual pair of letters or a name such as "Broken?" says."""
    legend = legend_in(witness.name) or legend_in("; ".join(titles[:20]))
    if len(legend) == 1 and len(witness.shown) <= 2:
        ((code, meaning),) = legend.items()
        if code in unknown or len(unknown) == 1:
            return {other: meaning == (other == code) for other in unknown}
    if legend and set(unknown) <= set(legend):
        return {code: legend[code] for code in unknown}
    for pair in _LETTER_PAIRS:
        if set(unknown) == set(pair):
            return pair
    yes = [code for code in unknown if known.YES.match_all_of(code)]
    no = [code for code in unknown if known.NO.match_all_of(code)]
    yes_is_runout = known.says_runout(witness.name)
    if known.CENSOR.occur_in(witness.name) and {"0", "1"} & set(unknown):
        return None  # "censor = 1" is a failure in some programs and a run-out in others
    if yes_is_runout is None or len(yes) + len(no) < len(unknown):
        return None
    return dict.fromkeys(yes, yes_is_runout) | dict.fromkeys(no, not yes_is_runout)
