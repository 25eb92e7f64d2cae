"""Estimation through N* = (ln N − μ)/σ, by the iteration of the paper's section 3.1."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from fatiguelab._types import Array
from fatiguelab.data.sndata import SNData
from fatiguelab.errors import FitError
from fatiguelab.estimation.normalising.mean_curve import (
    MeanCurve,
    first_curve,
    refitted_curve,
    settle,
)
from fatiguelab.estimation.normalising.paper import shape_from_paper
from fatiguelab.estimation.normalising.weibull import Weibull

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False)
class NStarEstimate:
    """``values`` is each specimen's N*, NaN for a run-out at or below the limit.

    ``level_shape`` is the starting point: the shape when each level is normalised by its own
    sample mean and deviation. It is NaN if no level has three failures and no run-out.
    ``rounds`` has B, C, K1, K2 and the shape at each round.
    """

    B: float
    C: float
    K1: float
    K2: float
    shape: float
    values: Array
    level_shape: float
    rounds: pd.DataFrame
    converged: bool


def estimate_n_star(data: SNData) -> NStarEstimate:
    """Make μ and σ follow the model's hyperbolas, and read the shape of N* from Weibull paper.

    The paper does not spell out its iteration. Here each round fits the mean curve with weights
    1/σ², takes K2 from the residuals and reads the shape again. Run-outs enter through their
    conditional mean and variance.
    """
    import pandas as pd

    start = first_curve(data)
    k2 = float(np.sqrt(np.mean((start.v(data)[data.failed] - start.K1) ** 2)))
    if k2 < 1e-9 * start.K1:
        raise FitError("The lives lie exactly on the mean curve, so there is no scatter to pool.")
    level_shape = _shape_level_by_level(data)
    shape = 3.0 if np.isnan(level_shape) else level_shape
    rounds = []

    def improve(curve: MeanCurve) -> MeanCurve:
        nonlocal k2, shape
        above = curve.height(data.stress) > 0
        v, runout = curve.v(data)[above], data.runout[above]
        means, variances = Weibull.with_moments(curve.K1, k2, shape).moments_above(v[runout])
        squares = np.sum((v[~runout] - curve.K1) ** 2) + np.sum((means - curve.K1) ** 2 + variances)
        k2 = float(np.sqrt(squares / len(v)))
        shape = shape_from_paper((v - curve.K1) / k2, runout)
        rounds.append({"B": curve.B, "C": curve.C, "K1": curve.K1, "K2": k2, "shape": shape})
        return refitted_curve(data, curve, Weibull.with_moments(curve.K1, k2, shape), weighted=True)

    curves, converged = settle(data, start, improve)
    curve = curves[-1]
    improve(curve)
    values = np.where(curve.height(data.stress) > 0, (curve.v(data) - curve.K1) / k2, np.nan)
    table = pd.DataFrame(rounds).rename_axis("round")
    return NStarEstimate(
        curve.B, curve.C, curve.K1, k2, shape, values, level_shape, table, converged
    )


def _shape_level_by_level(data: SNData) -> float:
    scores = []
    for stress in data.levels:
        rows = data.stress == stress
        lives = data.log_cycles[rows]
        if len(lives) >= 3 and data.failed[rows].all() and np.ptp(lives) > 0:
            scores.append((lives - lives.mean()) / lives.std())
    return shape_from_paper(np.concatenate(scores)) if scores else np.nan
