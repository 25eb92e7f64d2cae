"""Where the table is in a grid: below which titles, and under which names."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import zip_longest

from fatiguelab.data.reading import limits
from fatiguelab.data.reading import vocabulary as known
from fatiguelab.data.reading.cells import Cell, is_number, text_of
from fatiguelab.data.reading.grid import Grid, Row, Shape
from fatiguelab.data.reading.headings import is_unit, role_of
from fatiguelab.data.reading.options import ReadOptions
from fatiguelab.data.reading.problems import listed, quoted
from fatiguelab.data.reading.splitting import SEPARATORS, split_line
from fatiguelab.data.reading.table import Table
from fatiguelab.errors import DataError

_MOST_HEADER_ROWS = 3


def names_the_columns(names: Sequence[Cell], shape: Shape) -> bool:
    """Whether these are the names of the columns that the reader is looking for."""
    words = [name for name in names if isinstance(name, str) and name and not is_unit(name)]
    roles = {role_of(name) for name in words}
    if shape.numbers == 1:
        return "stress" in roles or any(map(known.STRENGTH.occur_in, words))
    return {"stress", "cycles"} <= roles


def find_table(grid: Grid, options: ReadOptions, shape: Shape) -> Table:
    notes: list[str] = []
    grid = _upright(grid, shape, notes)
    rows = _without_skipped(grid, options, notes)
    header_line = options.header_line
    if header_line:
        start = next((i for i, row in enumerate(rows) if row.line > header_line), len(rows))
    else:
        start = _first_data_row(rows, shape)
    above, body = rows[:start], rows[start:]
    if not body:
        raise DataError("There are no rows of data below the header.")

    widths = Counter(len(row.cells) for row in body)
    names, header_lines = _header(grid, above, body, widths, header_line, shape)
    if len(header_lines) > 1 or (header_lines and header_lines[0] in grid.comments):
        notes.append(f"The column names are on {grid.row_word} {listed(header_lines)}.")
    elif not header_lines:
        notes.append("The table has no column names.")
    _refuse_shifted_cells(grid, body, names, widths)

    titles = {row.line: row.text for row in above} | grid.comments
    skipped = {line: titles[line] for line in sorted(titles) if line not in header_lines}
    if skipped:
        shown = listed((f"{line} ({quoted(text)})" for line, text in skipped.items()), most=5)
        notes.append(f"Skipped as a title or comment: {grid.row_word} {shown}.")
    width = max(len(names), *widths)
    limits.refuse_many(width * len(body), limits.MAX_CELLS, "cells")
    columns = [list(cells) for cells in zip_longest(*(row.cells for row in body), fillvalue="")]
    columns += [[""] * len(body) for _ in range(width - len(columns))]
    return Table(
        names=names + [""] * (width - len(names)),
        columns=columns,
        lines=[row.line for row in body],
        preamble=list(skipped.values())[: limits.MAX_PREAMBLE],
        separator=grid.separator,
        row_word=grid.row_word,
        notes=notes,
    )


def _upright(grid: Grid, shape: Shape, notes: list[str]) -> Grid:
    """Turn a table whose names run down its first column."""
    if len(grid.rows) > 12:
        return grid
    wide = [row for row in grid.rows if len(row.cells) > 3]
    names = [row.cells[0] for row in wide if len(row.number_positions()) > 2]
    lone_row = shape.numbers == 1 and len(grid.rows) == len(names) == 1
    if not (lone_row or names_the_columns(names, shape)):
        return grid
    notes.append("The table runs across the page, so each column was read as a row.")
    turned = zip_longest(*(row.cells for row in wide), fillvalue="")
    rows = [Row(number, list(cells)) for number, cells in enumerate(turned, start=1)]
    return Grid(rows, grid.sheet, row_word="entry")


def _without_skipped(grid: Grid, options: ReadOptions, notes: list[str]) -> list[Row]:
    ranges = options.skipped_ranges
    skipped = {row.line for span in ranges for row in grid.rows if row.line in span}
    if skipped:
        notes.append(f"Left out as asked: {grid.row_word} {listed(sorted(skipped))}.")
    return [row for row in grid.rows if row.line not in skipped]


def _is_garbled(row: Row) -> bool:
    """Whether a row without numbers is made of mistyped ones, such as "1z0"."""
    return all(re.fullmatch(r"(?:[-+]?\d[\w.,]*)?", text_of(cell)) for cell in row.cells)


def _is_heading(row: Row) -> bool:
    """A row of units is one even where it holds a number, as in "MPa, 10^3"."""
    numbers = [text_of(cell) for cell in row.cells if is_number(cell)]
    if not numbers:
        return not _is_garbled(row)
    has_unit = any(isinstance(cell, str) and is_unit(cell) for cell in row.cells)
    return has_unit and all(re.fullmatch(r"1(0+|0?\D.*)?", text) for text in numbers)


def _first_data_row(rows: list[Row], shape: Shape) -> int:
    top = rows[: limits.MAX_PREAMBLE]
    positions = [row.number_positions() for row in top]
    full = [index for index, found in enumerate(positions) if len(found) >= shape.numbers]
    if not full:
        if any(names_the_columns(row.cells, shape) for row in top[-_MOST_HEADER_ROWS:]):
            raise DataError("There are no rows of numbers below the header.")
        wanted = "a number" if shape.numbers == 1 else "both a stress and a life as numbers"
        first = f" The text begins {quoted(top[0].text)}." if top else ""
        raise DataError(f"No row holds {wanted}.{first}")

    counts = Counter(position for index in full for position in positions[index])
    usual = {position for position, count in counts.items() if 2 * count > len(full)}
    typical = [index for index in full if usual <= set(positions[index])] or full
    for index, row in enumerate(top):
        # Above a header that names the columns, numbers are details of the test and not data.
        if sum(earlier < index for earlier in typical[:4]) > min(3, len(typical) // 3):
            break
        if _is_heading(row) and names_the_columns(row.cells, shape):
            below = range(index + 1, min(index + 1 + _MOST_HEADER_ROWS, len(top)))
            start = next((i for i in below if not _is_heading(top[i])), None)
            if start is None or not set(range(start, start + 3)) & set(typical[:6]):
                continue
            if len(positions[start]) >= len(usual) - 1 and usual & set(positions[start]):
                return start
    start = typical[0]
    # A first row with one bad cell is data to be reported, not a title to be skipped.
    while start and not _is_heading(above := top[start - 1]):
        in_line = usual & set(positions[start - 1]) or _is_garbled(above)
        if not in_line or str(above.cells[0]).endswith((":", "=")):
            break
        start -= 1
    return start


def _header(
    grid: Grid,
    above: list[Row],
    body: list[Row],
    widths: Counter[int],
    header_line: int | None,
    shape: Shape,
) -> tuple[list[str], list[int]]:
    """The column names, and the lines that they came from."""
    if header_line == 0:
        return [], []
    block: list[Row] = []
    for row in reversed(above[-_MOST_HEADER_ROWS:]):
        if header_line and row.line != header_line:
            break
        if not header_line and (not _is_heading(row) or (block and len(row.cells) < shape.numbers)):
            break
        block.insert(0, Row(row.line, _regrouped(row.cells, grid.separator, widths)))
    for height in range(1, len(block) + 1):
        names = _merged(block[-height:])
        if names_the_columns(names, shape):
            return _beside_row_names(names, body, widths), [row.line for row in block[-height:]]

    commented = _header_in_comment(grid, body[0].line, widths, header_line, shape)
    if commented and (not block or commented.line > block[-1].line):
        return _merged([commented]), [commented.line]
    if not block:
        return [], []
    last = block[-1]
    if any(isinstance(cell, str) and is_unit(cell) for cell in last.cells):
        return _merged(block[-2:]), [row.line for row in block[-2:]]
    filled = len(last.cells) - last.cells.count("")
    fits = grid.separator != "space" or len(last.cells) in widths
    if header_line or (fits and filled >= min(2, len(body[0].cells) - body[0].cells.count(""))):
        return _beside_row_names(_merged([last]), body, widths), [last.line]
    return [], []


def _merged(rows: list[Row]) -> list[str]:
    stacks = zip_longest(*(row.cells for row in rows), fillvalue="")
    return [" ".join(text_of(cell) for cell in stack if cell != "") for stack in stacks]


def _beside_row_names(names: list[str], body: list[Row], widths: Counter[int]) -> list[str]:
    """R writes no name over its column of row numbers."""
    numbered = all(row.cells[0] == str(n) for n, row in enumerate(body[:50], start=1))
    return ["", *names] if numbered and set(widths) == {len(names) + 1} else names


def _header_in_comment(
    grid: Grid, first_line: int, widths: Counter[int], header_line: int | None, shape: Shape
) -> Row | None:
    lines = [line for line in grid.comments if line < first_line and header_line in (None, line)]
    fitting = []
    for line in reversed(lines[-5:]):
        whole = grid.comments[line]
        bare = re.sub(r"^[#%/\s]+(?:columns?:)?", "", whole, flags=re.IGNORECASE)
        for separator in (grid.separator, *SEPARATORS):
            for text in (bare, whole):
                cells = _regrouped(split_line(text, separator), separator, widths)
                if len(cells) >= max(widths) and _is_heading(Row(line, cells)):
                    fitting.append(Row(line, cells))
    fitting = [row for row in fitting if len(row.cells) <= max(widths) + 1]
    fitting.sort(key=lambda row: (len(row.cells) not in widths, "" in row.cells))
    return next(
        (row for row in fitting if header_line or names_the_columns(row.cells, shape)), None
    )


def _regrouped(cells: list[Cell], separator: str, widths: Counter[int]) -> list[Cell]:
    """Where spaces separate columns, join the words of each name: "Stress amplitude [MPa]"."""
    if separator not in ("space", "spaces") or len(cells) in widths:
        return cells
    names: list[str] = []
    open_brackets = 0
    for word in " ".join(map(text_of, cells)).split()[:200]:
        role, current = role_of(word), role_of(names[-1]) if names else None
        continues = bool(names) and (
            open_brackets > 0
            or word[0] in "(["
            or role in ("", current)
            or names[-1].lower().endswith((" to", " of", " in", " at", " bis", " zum"))
            or (not current and role != "")
        )
        if continues:
            names[-1] += f" {word}"
        else:
            names.append(word)
        open_brackets += len(re.findall(r"[(\[]", word)) - len(re.findall(r"[)\]]", word))
    return list(names) if len(names) in widths or len(names) == max(widths) + 1 else cells


def _refuse_shifted_cells(
    grid: Grid, body: list[Row], names: list[str], widths: Counter[int]
) -> None:
    """An unquoted 61,200, or a gap between spaces, would move numbers into the wrong column."""
    if grid.separator not in (",", "space", "spaces"):
        return
    if names and grid.separator == ",":
        expected = len(names)
    else:
        data_widths = {len(row.cells) for row in body[:2000] if not _is_heading(row)}
        expected = min([*data_widths, len(names) or max(widths)])
    for row in body:
        extra = row.cells[expected:]
        if extra and any(is_number(cell) and cell not in ("0", "1", "2") for cell in extra):
            break
        unnamed = row.cells[len(names) :] if names and len(widths) > 1 else []
        if unnamed and all(map(is_number, unnamed)):
            break
    else:
        return
    shortest = next((other for other in body if len(other.cells) == expected), None)
    beside = "the header" if len(names) == expected or not shortest else f"line {shortest.line}"
    raise DataError(
        f"Line {row.line} ({quoted(row.text)}) has {len(row.cells)} cells, but {beside} has "
        f"{expected}. Fill any gap, and take the separator out of any number that holds it."
    )
