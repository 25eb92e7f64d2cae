"""The least value of a function of one variable that may have several minima."""

from collections.abc import Callable

import numpy as np
from scipy.optimize import brentq

from fatiguelab._types import Array


def lowest_on_grid(function: Callable[[Array], tuple[Array, Array]], grid: Array) -> float:
    """``function`` gives values and slopes. Each dip is refined, and the ends count too."""
    _, slopes = function(grid)
    candidates = [grid[end] for end, sign in ((0, 1), (-1, -1)) if sign * slopes[end] >= 0]
    for left in np.flatnonzero((slopes[:-1] < 0) & (slopes[1:] >= 0)):
        known = {grid[left]: slopes[left], grid[left + 1]: slopes[left + 1]}

        def slope(x: float, known: dict[float, float] = known) -> float:
            return known[x] if x in known else function(np.array([x]))[1][0]

        candidates.append(brentq(slope, *known, xtol=1e-10))
    if len(candidates) == 1:
        return float(candidates[0])
    return float(candidates[function(np.array(candidates))[0].argmin()])
