"""Time and memory of reading a file, from 1,000 rows to the limit of 100,000."""

import contextlib
import io
import time
import tracemalloc
from collections.abc import Callable
from functools import partial

import numpy as np
import openpyxl

from benchmarks.timing import Row, duration, within
from fatiguelab.data.reading import read_sn
from fatiguelab.errors import DataError

SIZES = (1_000, 10_000, 100_000)
# Timings wander, so growth passes up to this many times that of the rows.
ALLOWANCE = 1.25


def _simulated_rows(count: int) -> list[tuple[str, float, int, str]]:
    rng = np.random.default_rng(1)
    stress = rng.choice([412.5, 380.0, 350.0, 325.0, 305.0], count)
    lives = np.minimum(10 ** rng.normal(49.6 - 17.16 * np.log10(stress), 0.2), 1e7).astype(int)
    return [
        (f"P{index}", float(level), int(life), "Durchläufer" if life == 10**7 else "Bruch")
        for index, (level, life) in enumerate(zip(stress, lives, strict=True))
    ]


def german_csv(count: int) -> bytes:
    lines = "".join(f"{a};{b};{c:,};{d}\r\n" for a, b, c, d in _simulated_rows(count))
    text = "Probe;Spannung [MPa];Zyklen;Ergebnis\r\n" + lines.translate(str.maketrans(",.", ".,"))
    return text.encode("cp1252")


def workbook(count: int) -> bytes:
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()
    for row in [("Probe", "Spannung [MPa]", "Zyklen", "Ergebnis"), *_simulated_rows(count)]:
        sheet.append(row)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _seconds(work: Callable[[], object]) -> float:
    """Processor time, with no warming run: the largest files are read only once."""
    began = time.process_time()
    work()
    return time.process_time() - began


def _peak_megabytes(work: Callable[[], object]) -> float:
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()


def _growth(work: str, values: list[float], show: Callable[[float], str]) -> Row:
    ratio, limit = values[-1] / values[0], ALLOWANCE * SIZES[-1] / SIZES[0]
    result = f"{', '.join(map(show, values))} ({ratio:.0f}×)"
    return Row(f"{work}: 1,000, 10,000, 100,000 rows", result, f"≤ {limit:.0f}×", ratio <= limit)


def _refuse(content: bytes) -> None:
    with contextlib.suppress(DataError):
        read_sn(content)


def measure() -> list[Row]:
    rows = []
    for kind, make in (("a German CSV", german_csv), ("an xlsx", workbook)):
        reads = [partial(read_sn, make(count)) for count in SIZES]
        reads[0]()  # imports, and compiles the word lists
        times = [
            min(_seconds(read) for _ in range(n)) for read, n in zip(reads, (5, 2, 1), strict=True)
        ]
        rows.append(_growth(f"time to read {kind}", times, duration))
        if make is german_csv:  # tracing the largest workbook would take a minute by itself
            peaks = [_peak_megabytes(read) for read in reads]
            rows.append(_growth(f"peak memory to read {kind}", peaks, "{:.3g} MB".format))
    too_many = partial(_refuse, b"stress,cycles\n" + b"400,61200\n" * 1_900_000)
    return [*rows, within("refusing 1.9 million rows", _seconds(too_many), 2)]


if __name__ == "__main__":
    for row in measure():
        print(f"{row.work}: {row.result} ({row.target})")
