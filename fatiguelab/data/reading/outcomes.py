"""Which specimens ran out, from words, codes and marks.

No convention says which code is a run-out. A name or a legend may; otherwise the data decides
(run-outs are the longest lives, at the low stresses), and where it cannot, the user is asked.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from fatiguelab._types import Array
from fatiguelab.data.reading import vocabulary as known
from fatiguelab.data.reading.cells import Cell, parse, text_of
from fatiguelab.data.reading.headings import is_unit, legend_in, role_of
from fatiguelab.data.reading.options import NONE, ReadOptions
from fatiguelab.data.reading.problems import AmbiguousData, listed, quoted
from fatiguelab.data.reading.table import Table
from fatiguelab.data.reading.unmarked import Flags, is_round, stopped_at, unmarked_runouts
from fatiguelab.data.reading.words import folded
from fatiguelab.errors import DataError

BLANK = "blank"
_RUNOUT_MARKS = (">", ">=", "≥", "⩾", "+", "→", "->", "↑")
_LETTER_PAIRS = (
    {"f": False, "r": True},
    {"f": False, "s": True},
    {"f": False, "c": True},
    {"b": False, "d": True},
)
_MOST_CODES = 12

# For each entry of a column: True for a run-out, False for a failure. Others say nothing.
Meanings = dict[str, bool]


@dataclass(frozen=True)
class _Witness:
    """A column, or the marks beside the lives, with each cell reduced to a code."""

    title: str
    name: str
    codes: NDArray[np.object_]
    shown: dict[str, str]  # each code as the file first spells it
    column: int | None = None

    def rows_of(self, codes: list[str]) -> Flags:
        wanted = set(codes)
        return np.array([code in wanted for code in self.codes])

    def spell(self, codes: list[str]) -> str:
        return listed("an empty cell" if c == BLANK else quoted(self.shown[c]) for c in codes)


def _code(cell: Cell) -> str:
    text = text_of(cell)
    if text in ("", "-", "–", "—"):
        return BLANK
    number = parse(cell)
    if number is not None and not number.mark:
        return f"{np.fmin(number.with_point, number.with_comma):g}"
    return folded(text)


def _witness(title: str, name: str, cells: list[Cell], column: int | None = None) -> _Witness:
    code_of = {cell: _code(cell) for cell in dict.fromkeys(cells)}
    shown: dict[str, str] = {}
    for cell, code in code_of.items():
        shown.setdefault(code, text_of(cell))
    return _Witness(title, name, np.array([code_of[c] for c in cells], dtype=object), shown, column)


class Outcomes:
    """Weighs everything in a table that may say which specimens ran out."""

    def __init__(self, table: Table, stress: Array, lives: Array, options: ReadOptions) -> None:
        self.table, self.stress, self.lives, self.options = table, stress, lives, options
        self.columns_used: set[int] = set()

    def runouts(self, marks: list[str], used: set[int]) -> Flags:
        table, options = self.table, self.options
        runout = np.zeros(len(self.lives), dtype=bool)
        failed = runout.copy()
        witnesses = self._witnesses(marks, used)
        heard: list[_Witness] = []
        for witness in witnesses:
            meanings = self._meanings(witness, first=not heard)
            if not meanings:
                continue
            heard.append(witness)
            stopped = [code for code, meaning in meanings.items() if meaning]
            runout |= witness.rows_of(stopped)
            failed |= witness.rows_of([code for code in meanings if code not in (*stopped, BLANK)])
            self._report(witness, meanings, stopped)
        if (runout & failed).any():
            self._refuse_contradiction(int((runout & failed).argmax()), heard)
        if options.runout_code not in (None, NONE) and not heard:
            raise DataError("No column holds that run-out code. Name the run-out column too.")
        if options.runout_at is not None:
            return runout | stopped_at(self.lives, options.runout_at, table.notes)
        if runout.any() or failed.all() or NONE in (options.runout, options.runout_code):
            return runout
        return unmarked_runouts(self.lives, failed, table.notes)

    def _witnesses(self, marks: list[str], used: set[int]) -> list[_Witness]:
        table, wanted = self.table, self.options.runout
        if wanted is None:
            columns = [c for c in range(len(table.names)) if c not in used and self._may_tell(c)]
            columns.sort(key=lambda column: role_of(table.names[column]) != "outcome")
        else:
            columns = [] if wanted == NONE else [table.find(wanted)]
        found = [_witness(table.title(c), table.names[c], table.columns[c], c) for c in columns]
        if any(marks):
            found.append(_witness("the life column", "", list(marks)))
        return found

    def _may_tell(self, column: int) -> bool:
        role = role_of(self.table.names[column])
        entries = set(self.table.columns[column]) - {""}
        if not entries or all(isinstance(entry, str) and is_unit(entry) for entry in entries):
            return False
        if self.table.holds_numbers(column):
            return role in ("", "outcome") and len(entries) <= (_MOST_CODES if role else 4)
        return role != "label" or len(entries) <= 2

    def _meanings(self, witness: _Witness, first: bool) -> Meanings:
        role = role_of(witness.name)
        chosen = witness.column is not None and self.options.runout is not None
        decisive = role == "outcome" or chosen
        by_words = {
            code: meaning
            for code in witness.shown
            if not code[:1].isdigit() and (meaning := known.says_runout(code)) is not None
        }
        if witness.column is None:
            by_words |= {code: True for code in witness.shown if code in _RUNOUT_MARKS}
        given = self._given_codes()
        if given is not None and (first or witness.column is None):
            if given & set(witness.shown) or (not given and (decisive or not by_words)):
                return {code: code in given for code in witness.shown}
            if decisive:
                raise DataError(
                    f"No cell of {witness.title} is {listed(map(quoted, sorted(given)))}. "
                    f"It holds {witness.spell(list(witness.shown))}."
                )
        unknown = [code for code in witness.shown if code not in by_words and code != BLANK]
        if by_words and not unknown:
            return by_words | self._blank_among_words(witness, by_words)
        if witness.column is None and by_words:
            raise self._question(witness)
        if by_words and not decisive:
            return self._among_remarks(witness, by_words, unknown)
        if decisive:
            return self._decode(witness, by_words, unknown, first)
        if first and role in ("", "remark") and (len(witness.shown) == 2 or witness.column is None):
            return self._decode_unnamed(witness)
        return {}

    def _given_codes(self) -> set[str] | None:
        given = self.options.runout_code
        if given is None:
            return None
        if isinstance(given, str):
            return set() if given == NONE else {_code(part.strip()) for part in given.split("|")}
        return {_code(str(part)) for part in np.atleast_1d(np.array(given, dtype=object))}

    def _blank_among_words(self, witness: _Witness, by_words: Meanings) -> Meanings:
        """Where only the failures are labelled, the empty cells may be the run-outs."""
        if BLANK not in witness.shown or any(by_words.values()) or witness.column is None:
            return {}
        if self._are_runouts(witness.rows_of([BLANK])):
            return {BLANK: True}
        if role_of(witness.name) == "outcome":
            raise self._question(witness)
        return {}

    def _among_remarks(self, witness: _Witness, by_words: Meanings, unknown: list[str]) -> Meanings:
        for code in unknown:
            longest = self._are_runouts(witness.rows_of([code])) if len(unknown) < 50 else False
            if known.RUNOUT.occur_in(code) or (longest and not any(by_words.values())):
                raise self._question(witness)
        return by_words

    def _decode(
        self, witness: _Witness, by_words: Meanings, unknown: list[str], first: bool
    ) -> Meanings:
        """The meaning of the codes in a column that is known to hold outcomes."""
        codes = list(witness.shown)
        stated = self._stated_meanings(witness, unknown)
        if stated is not None:
            meanings = by_words | stated
            stopped = witness.rows_of([code for code, meaning in meanings.items() if meaning])
            if BLANK in codes and len(set(meanings.values())) == 2:
                row = list(witness.codes).index(BLANK)
                raise self.table.bad_cell(row, witness.column or 0, "")
            if BLANK in codes and not stopped.any() and known.says_runout(witness.name) is not True:
                meanings[BLANK] = True
                stopped = witness.rows_of([BLANK])
            if self._are_runouts(~stopped) and is_round(self.lives[~stopped]).all():
                raise self._question(witness, "The name and the lives disagree. ")
            return meanings
        if len(codes) == 1:
            self.table.notes.append(
                f"Every entry in {witness.title} is the same, so it was not used."
            )
            return {}
        if len(codes) == 2:
            for code, other in (codes, codes[::-1]):
                if self._are_runouts(witness.rows_of([code])):
                    if by_words.get(code, True) and not by_words.get(other, False):
                        return self._decided_by_data(witness, code)
        if not first:
            return by_words
        raise self._question(witness)

    def _stated_meanings(self, witness: _Witness, unknown: list[str]) -> Meanings | None:
        """What a legend, a usual pair of letters or a name such as "Broken?" says."""
        legend = legend_in(witness.name) or legend_in("; ".join(self.table.preamble[:20]))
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

    def _decode_unnamed(self, witness: _Witness) -> Meanings:
        """Two codes under no known name may be outcomes, or two batches."""
        codes = list(witness.shown)
        stated = self._stated_meanings(witness, [code for code in codes if code != BLANK])
        if stated is not None and BLANK not in codes:
            return stated
        for code in codes:
            rows = witness.rows_of([code])
            if self._are_runouts(rows):
                at_a_limit = is_round(self.lives[rows]).all()
                if at_a_limit or (not witness.name and set(codes) <= {"0", "1", "2"}):
                    return self._decided_by_data(witness, code)
                raise self._question(witness)
        flags = all(
            c == BLANK or known.YES.match_all_of(c) or known.NO.match_all_of(c) for c in codes
        )
        if flags or witness.column is None or (not witness.name and set(codes) == {"1", "2"}):
            raise self._question(witness)
        return {}

    def _decided_by_data(self, witness: _Witness, code: str) -> Meanings:
        self.table.notes.append(
            f"Nothing says which entry of {witness.title} is a run-out, so the data decided: "
            f"{witness.spell([code])} goes with the longest lives, at the low stresses."
        )
        return {other: other == code for other in witness.shown}

    def _are_runouts(self, rows: Flags) -> bool:
        """Whether these specimens plainly are the ones that were stopped."""
        if rows.all() or not rows.any():
            return False
        ours, others = self.lives[rows], np.sort(self.lives[~rows])
        outlived = np.searchsorted(others, ours).mean() / len(others)
        # A few tests stopped early also leave a long-lived group, but it is the large one.
        stopped_together = is_round(ours).mean() > 0.5 > is_round(others).mean()
        stopped_together |= len(ours) > 1 and np.ptp(ours) < 0.05 * ours.max()
        return bool(
            outlived >= 0.85
            and ours.max() >= 0.95 * others[-1]
            and self.stress[rows].mean() <= self.stress[~rows].mean()
            and (stopped_together or 3 * len(ours) <= len(others))
        )

    def _question(self, witness: _Witness, reason: str = "") -> DataError:
        codes = list(witness.shown)
        counts = {code: int(witness.rows_of([code]).sum()) for code in codes[:_MOST_CODES]}
        choices = {
            witness.shown[code] if code != BLANK else BLANK: (
                f"{witness.spell([code])} ({count:,} rows, the first on {self.table.row_word} "
                f"{self.table.lines[list(witness.codes).index(code)]})"
            )
            for code, count in counts.items()
        }
        several = " Join several with |." if len(codes) > 2 else ""
        return AmbiguousData(
            f"{reason}Which entry of {witness.title} marks a run-out?{several}",
            "runout_code",
            {**choices, NONE: "none of them"},
        )

    def _report(self, witness: _Witness, meanings: Meanings, stopped: list[str]) -> None:
        if witness.column is not None:
            self.columns_used.add(witness.column)
        if stopped:
            count = witness.rows_of(stopped).sum()
            marks = (
                f"{witness.spell(stopped)} marks a run-out ({count:,} of {len(self.lives):,} rows)"
            )
        else:
            marks = "nothing marks a run-out"
        self.table.notes.append(f"In {witness.title}, {marks}.")
        unread = [code for code in witness.shown if code not in meanings and code != BLANK]
        if unread:
            self.table.notes.append(f"Not taken to mean a run-out: {witness.spell(unread)}.")

    def _refuse_contradiction(self, row: int, heard: list[_Witness]) -> None:
        columns = [witness.column for witness in heard if witness.column is not None]
        problem = (
            f"{self.table.row_word.capitalize()} {self.table.lines[row]} "
            f"({quoted(self.table.row_text(row))}) is marked both as a failure and as a run-out."
        )
        if len(columns) < 2:
            raise DataError(f"{problem} Correct it, or skip that {self.table.row_word}.")
        raise AmbiguousData(
            f"{problem} Which column is right?", "runout", self.table.choices(columns)
        )
