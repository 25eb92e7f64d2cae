"""Damage on Castillo's field: a long counted history, and a very long life."""

import math

import numpy as np

from benchmarks.timing import Row, duration, median_seconds, within
from fatiguelab.models.castillo import Castillo
from fatiguelab.studies.damage import accumulate, count_cycles, narrow_band

FIELD = Castillo(A=3, B=math.log(1000), C=math.log(200), D=1.2, E=-2)


def measure() -> list[Row]:
    history = narrow_band(100_000, 110, seed=1)
    counted = np.resize(count_cycles(history).blocks("range"), (1_000_000, 2))
    # Cycles under the limit are skipped at no cost, so every one is lifted above it.
    counted[:, 0] = 201 + counted[:, 0] / 2
    long_life = [(270, 10), (240, 300), (100, 690)]
    random_life = count_cycles(narrow_band(100_000, 75, seed=1)).blocks("amplitude")
    rows = [
        within(
            "Accumulate a million counted cycles, all above the limit",
            median_seconds(lambda: accumulate(FIELD, counted).probability, 3),
            1.0,
        ),
        Row(
            "Rainflow count of 100,000 cycles",
            duration(median_seconds(lambda: count_cycles(history), 3)),
        ),
    ]
    for name, blocks in (("three blocks", long_life), ("100,000 counted cycles", random_life)):
        rows.append(_life_row(name, np.array(blocks, dtype=float)))
    return [*rows, _accuracy_row()]


def _life_row(name: str, blocks: np.ndarray) -> Row:
    life = accumulate(FIELD, blocks).life()
    seconds = median_seconds(lambda: accumulate(FIELD, blocks).life())
    return within(f"Median life of {life:.1e} cycles, repeating {name}", seconds, 1.0)


def _accuracy_row() -> Row:
    blocks = count_cycles(narrow_band(5000, 130, seed=1)).blocks("amplitude")
    damage = accumulate(FIELD, blocks)
    passes = int(1.1 * damage.life() / damage.total_cycles) + 1
    stepped = accumulate(FIELD, np.tile(blocks, (passes, 1)))
    reached = np.cumsum(stepped.cycles)[np.searchsorted(stepped.probabilities, 0.5)]
    error = abs(damage.life() / reached - 1)
    work = f"That life against stepping through all {reached:.1e} cycles of a shorter case"
    return Row(work, f"{error:.3%} apart", "≤ 1%", bool(error <= 0.01))
