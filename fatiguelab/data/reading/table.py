"""Named columns of cells that remember where in the file they stood."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import compress

from fatiguelab.data.reading.cells import Cell, is_number, text_of
from fatiguelab.data.reading.problems import listed, quoted
from fatiguelab.data.reading.words import folded
from fatiguelab.errors import DataError

_SAMPLE_CELLS = 200


@dataclass
class Table:
    """Columns are indexed from 0 here, and numbered from 1 for the user."""

    names: list[str]
    columns: list[list[Cell]]
    lines: list[int]
    preamble: list[str] = field(default_factory=list)
    separator: str = ""
    row_word: str = "line"
    notes: list[str] = field(default_factory=list)

    def title(self, column: int) -> str:
        name = self.names[column]
        if name and self.names.count(name) == 1:
            return f"column {quoted(name)}"
        return f"column {column + 1}" + (f" ({quoted(name)})" if name else "")

    def place(self, row: int, column: int) -> str:
        return f"{self.row_word.capitalize()} {self.lines[row]}, {self.title(column)}"

    def bad_cell(self, row: int, column: int, problem: str) -> DataError:
        cell = self.columns[column][row]
        found = "the cell is empty" if cell == "" else f"{quoted(text_of(cell))} {problem}"
        return DataError(
            f"{self.place(row, column)}: {found}. Correct it, or skip that {self.row_word}."
        )

    def find(self, wanted: str | int) -> int:
        """The column that a setting names."""
        if isinstance(wanted, str):
            if wanted in self.names:
                return self.names.index(wanted)
            matches = [i for i, name in enumerate(self.names) if folded(name) == folded(wanted)]
            if matches:
                return matches[0]
        if str(wanted).isdecimal() and 1 <= int(wanted) <= len(self.names):
            return int(wanted) - 1
        titles = listed(map(self.title, range(len(self.names))), most=20)
        raise DataError(f"There is no column {quoted(wanted)}. The table has {titles}.")

    def choices(self, columns: Iterable[int]) -> dict[str | int, str]:
        """For a question: how to ask for each column, and its first entries."""
        choices: dict[str | int, str] = {}
        for column in columns:
            name = self.names[column]
            key = name if name and self.names.count(name) == 1 else column + 1
            entries = ", ".join(text_of(cell)[:20] for cell in self.sample(column)[:3])
            choices[key] = f"{self.title(column)} ({entries}, …)"
        return choices

    def sample(self, column: int) -> list[Cell]:
        """Cells that are not empty, from all along a column."""
        filled = [cell for cell in self.columns[column] if cell != ""]
        return filled[:: len(filled) // _SAMPLE_CELLS + 1]

    def holds_numbers(self, column: int) -> bool:
        sample = self.sample(column)
        return bool(sample) and 2 * sum(map(is_number, sample)) >= len(sample)

    def row_text(self, row: int) -> str:
        return " ".join(text_of(cells[row]) for cells in self.columns if cells[row] != "")

    def leave_out(self, rows: list[int], reason: str) -> None:
        """Drop rows, and say so."""
        if not rows:
            return
        shown = listed((f"{self.lines[row]} ({quoted(self.row_text(row))})" for row in rows), 5)
        self.notes.append(f"Left out {reason}: {self.row_word} {shown}.")
        dropped = set(rows)
        kept = [row not in dropped for row in range(len(self.lines))]
        self.lines = list(compress(self.lines, kept))
        self.columns = [list(compress(cells, kept)) for cells in self.columns]
