"""Which specimens ran out, from words, codes and marks.

No convention says which code is a run-out. A name or a legend may; otherwise the data decides
(run-outs are the longest lives, at the low stresses), and where it cannot, the user is asked.
"""

import numpy as np

from fatiguelab._types import Array
from fatiguelab.data.reading import vocabulary as known
from fatiguelab.data.reading.headings import is_unit, role_of
from fatiguelab.data.reading.options import NONE, ReadOptions
from fatiguelab.data.reading.outcome_codes import (
    BLANK,
    Meanings,
    Witness,
    as_code,
    stated_meanings,
    witness_of,
)
from fatiguelab.data.reading.problems import AmbiguousData, listed, quoted
from fatiguelab.data.reading.stopped_tests import (
    Flags,
    is_round,
    look_stopped,
    stopped_at,
    unmarked_runouts,
)
from fatiguelab.data.reading.table import Table
from fatiguelab.errors import DataError

_MOST_CODES = 12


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
        heard: list[Witness] = []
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
        if runout.any() or failed.all():
            return runout
        return unmarked_runouts(self.lives, failed, table.notes)

    def _witnesses(self, marks: list[str], used: set[int]) -> list[Witness]:
        table, wanted = self.table, self.options.runout
        if wanted is None:
            columns = [c for c in range(len(table.names)) if c not in used and self._may_tell(c)]
        else:
            columns = [] if wanted == NONE else [table.find(wanted)]
        found = [witness_of(table.title(c), table.names[c], table.columns[c], c) for c in columns]
        if any(marks):
            found.append(witness_of("the life column", "", list(marks)))
        # Once a plain witness has spoken, nobody is asked about a doubtful one.
        return sorted(
            found, key=lambda witness: (role_of(witness.name) != "outcome", not witness.by_words)
        )

    def _may_tell(self, column: int) -> bool:
        role = role_of(self.table.names[column])
        entries = set(self.table.columns[column]) - {""}
        if not entries or all(isinstance(entry, str) and is_unit(entry) for entry in entries):
            return False
        if self.table.holds_numbers(column):
            return role in ("", "outcome") and len(entries) <= (_MOST_CODES if role else 4)
        return role != "label" or len(entries) <= 2

    def _meanings(self, witness: Witness, first: bool) -> Meanings:
        role = role_of(witness.name)
        chosen = witness.column is not None and self.options.runout is not None
        decisive = role == "outcome" or chosen
        by_words = witness.by_words
        given = self._given_codes()
        if given == set():
            return {}
        if given is not None:
            if given & set(witness.shown) and (first or not decisive):
                meanings = {code: code in given for code in witness.shown}
                return meanings if first else dict.fromkeys(given & set(meanings), True)
            if decisive and first:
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
            return set() if given == NONE else {as_code(part.strip()) for part in given.split("|")}
        return {as_code(str(part)) for part in np.atleast_1d(np.array(given, dtype=object))}

    def _blank_among_words(self, witness: Witness, by_words: Meanings) -> Meanings:
        """Where only the failures are labelled, the empty cells may be the run-outs."""
        if BLANK not in witness.shown or witness.column is None:
            return {}
        if any(by_words.values()):
            if role_of(witness.name) == "outcome" and not all(by_words.values()):
                raise self.table.bad_cell(list(witness.codes).index(BLANK), witness.column, "")
            return {}
        if self._are_runouts(witness.rows_of([BLANK])):
            return {BLANK: True}
        if role_of(witness.name) == "outcome":
            raise self._question(witness)
        return {}

    def _among_remarks(self, witness: Witness, by_words: Meanings, unknown: list[str]) -> Meanings:
        for code in unknown:
            longest = self._are_runouts(witness.rows_of([code])) if len(unknown) < 50 else False
            if known.RUNOUT.occur_in(code) or (longest and not any(by_words.values())):
                raise self._question(witness)
        return by_words

    def _decode(
        self, witness: Witness, by_words: Meanings, unknown: list[str], first: bool
    ) -> Meanings:
        """The meaning of the codes in a column that is known to hold outcomes."""
        codes = list(witness.shown)
        stated = stated_meanings(witness, unknown, self.table.preamble)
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
                possible = by_words.get(code, True) and not by_words.get(other, False)
                if possible and self._are_runouts(witness.rows_of([code])):
                    return self._decided_by_data(witness, code)
        if not first:
            return by_words
        raise self._question(witness)

    def _decode_unnamed(self, witness: Witness) -> Meanings:
        """Two codes under no known name may be outcomes, or two batches."""
        codes = list(witness.shown)
        stated = stated_meanings(
            witness, [code for code in codes if code != BLANK], self.table.preamble
        )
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

    def _decided_by_data(self, witness: Witness, code: str) -> Meanings:
        self.table.notes.append(
            f"Nothing says which entry of {witness.title} is a run-out, so the data decided: "
            f"{witness.spell([code])} goes with the longest lives, at the low stresses."
        )
        return {other: other == code for other in witness.shown}

    def _are_runouts(self, rows: Flags) -> bool:
        return look_stopped(self.stress, self.lives, rows)

    def _question(self, witness: Witness, reason: str = "") -> DataError:
        codes = list(witness.shown)
        counts = {code: int(witness.rows_of([code]).sum()) for code in codes[:_MOST_CODES]}
        choices = {
            witness.shown[code] if code != BLANK else BLANK: (
                f"{witness.spell([code])} ({count:,} rows, the first on {self.table.row_word} "
                f"{self.table.lines[list(witness.codes).index(code)]})"
            )
            for code, count in counts.items()
            if code != BLANK or witness.column is not None
        }
        several = " Join several with |." if len(codes) > 2 else ""
        return AmbiguousData(
            f"{reason}Which entry of {witness.title} marks a run-out?{several}",
            "runout_code",
            {**choices, NONE: "none of them"},
        )

    def _report(self, witness: Witness, meanings: Meanings, stopped: list[str]) -> None:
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

    def _refuse_contradiction(self, row: int, heard: list[Witness]) -> None:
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
