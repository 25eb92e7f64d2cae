"""The cells of one sheet or text, before anything is known about them."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from fatiguelab.data.reading import limits
from fatiguelab.data.reading.cells import Cell, is_number, text_of


class Row(NamedTuple):
    line: int
    cells: list[Cell]

    @property
    def text(self) -> str:
        return " ".join(text_of(cell) for cell in self.cells if cell != "")

    def number_positions(self) -> list[int]:
        return [position for position, cell in enumerate(self.cells) if is_number(cell)]


class Shape(NamedTuple):
    """What a reader expects: the fewest numbers in a row of data, and the most rows."""

    numbers: int
    most_rows: int


SERIES = Shape(2, limits.MAX_SPECIMENS)
VALUES = Shape(1, limits.MAX_VALUES)


@dataclass
class Grid:
    """Rows that are not empty. ``separator`` is empty where the cells did not come from text."""

    rows: list[Row]
    sheet: str = ""
    separator: str = ""
    comments: dict[int, str] = field(default_factory=dict)
    row_word: str = "line"


def filled_rows(rows: Iterable[tuple[int, list[Cell]]], shape: Shape) -> list[Row]:
    """Rows without their empty ends. It stops as soon as there are too many."""
    kept: list[Row] = []
    widest = 0
    for line, cells in rows:
        if cells.count("") == len(cells):
            continue
        while cells[-1] == "":
            cells.pop()
        kept.append(Row(line, cells))
        widest = max(widest, len(cells))
        if len(kept) % 256 == 1 or len(cells) > limits.MAX_COLUMNS:
            limits.refuse_many(len(kept) - limits.MAX_PREAMBLE, shape.most_rows, "rows")
            limits.refuse_many(len(kept) * widest, limits.MAX_CELLS, "cells")
            if shape.numbers > 1 or len(kept) > 1:
                limits.refuse_many(widest, limits.MAX_COLUMNS, "columns")
    return kept
