"""Weibull probability paper: plotting positions, and the shape of N* read from them."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import minimize_scalar

from fatiguelab._types import Array
from fatiguelab.errors import FitError
from fatiguelab.estimation.normalising.weibull import LEAST_SHAPE, Weibull, checked_sample

MOST_PAPER_SHAPE = 100.0


def plotting_positions(values: ArrayLike, runout: ArrayLike | None = None) -> tuple[Array, Array]:
    """The failures in order, and the share failed at each.

    These are Bernard's median ranks, with Johnson's adjustment for the run-outs.
    """
    x, failed = checked_sample(values, runout)
    order = np.lexsort((~failed, x))
    at_risk = np.arange(len(x), 0, -1)[failed[order]]
    ranks = (len(x) + 1) * (1 - np.cumprod(at_risk / (at_risk + 1)))
    return x[order][failed[order]], (ranks - 0.3) / (len(x) + 0.4)


def shape_from_paper(n_star: ArrayLike, runout: ArrayLike | None = None) -> float:
    """The Weibull shape β of values with mean 0 and deviation 1, from probability paper.

    β fixes their location and scale too, and so the whole line on the paper. This is the β whose
    line lies closest to the points, in least squares.
    """
    x, shares = plotting_positions(n_star, runout)
    if len(x) < 3:
        raise FitError("A shape from probability paper needs at least three failures.")
    heights = np.log(-np.log1p(-shares))

    def misfit(log_shape: float) -> float:
        hazard = Weibull.with_moments(0.0, 1.0, np.exp(log_shape)).hazard(x)
        return float(np.sum((heights - np.log(np.maximum(hazard, 1e-300))) ** 2))

    grid = np.linspace(np.log(LEAST_SHAPE), np.log(MOST_PAPER_SHAPE), 16)
    best = int(np.argmin([misfit(one) for one in grid]))
    bracket = grid[max(best - 1, 0)], grid[min(best + 1, len(grid) - 1)]
    return float(np.exp(minimize_scalar(misfit, bounds=bracket, options={"xatol": 1e-9}).x))
