"""A loading programme: checked blocks of (stress, cycles), and its grouping into levels."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fatiguelab._types import Array
from fatiguelab.errors import DataError
from fatiguelab.studies.damage.counting import CountedCycles

MOST_LEVELS = 256


def checked_blocks(blocks: ArrayLike) -> tuple[Array, Array]:
    """The stress and the cycles of each block, as read-only copies."""
    if isinstance(blocks, CountedCycles):
        raise DataError(
            "Say which stress the S-N curve is drawn in: pass cycles.blocks('amplitude') "
            "or cycles.blocks('range')."
        )
    shape_rule = "Give the blocks as pairs of numbers (stress, cycles), such as [(400, 5e4)]."
    try:
        table = np.array(list(blocks) if isinstance(blocks, zip) else blocks, dtype=float)
    except (TypeError, ValueError):
        raise DataError(shape_rule) from None
    if table.shape == (0,):
        table = table.reshape(0, 2)
    if table.ndim != 2 or table.shape[1] != 2:
        raise DataError(f"{shape_rule} A load history must first go through count_cycles.")
    bad = ~(np.isfinite(table) & (table >= 0))
    if bad.any():
        row, column = np.argwhere(bad)[0]
        raise DataError(
            f"The {('stress', 'number of cycles')[column]} of block {row + 1} is "
            f"{table[row, column]:g}, but it must be a finite number, zero or more."
        )
    columns = np.ascontiguousarray(table.T)
    columns.flags.writeable = False
    return columns[0], columns[1]


def group_levels(stress: Array, cycles: Array) -> tuple[Array, NDArray[np.intp]]:
    """Rising stress levels, and the level of each block.

    Up to `MOST_LEVELS` distinct stresses are kept as they are. More are put into narrow bins,
    each standing at the mean stress of its cycles.
    """
    distinct = np.unique(stress)
    if len(distinct) <= MOST_LEVELS:
        return distinct, np.searchsorted(distinct, stress)
    # Even steps resolve the rare high cycles, and quantiles the crowd of ordinary ones.
    shares = np.linspace(0, 1, MOST_LEVELS // 2, endpoint=False)[1:]
    even = distinct[0] + shares * (distinct[-1] - distinct[0])
    edges = np.union1d(even, distinct[(shares * len(distinct)).astype(int)])
    bins = np.searchsorted(edges, stress)
    totals = np.bincount(bins, cycles)
    used = totals > 0
    return np.bincount(bins, cycles * stress)[used] / totals[used], (np.cumsum(used) - 1)[bins]
