"""The first step: B, C and K1 from least squares on the mean of ln N."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import astuple, dataclass

import numpy as np

from fatiguelab._types import Array, Numbers
from fatiguelab.data.sndata import SNData
from fatiguelab.errors import FitError
from fatiguelab.estimation.normalising.line_search import lowest_on_grid
from fatiguelab.estimation.normalising.weibull import Weibull

# How far C may lie below ln of the lowest stress. At the far end the curve is a straight line.
NEAREST_C, FARTHEST_C = 1e-4, 10.0
# B stays this far below ln of the shortest life, so that V > 0 for every failure.
B_MARGIN = 1e-3

_MOST_ROUNDS = 200
# Moves of the curve, in ln N: one that ends the rounds, and one too small to warn of.
_SETTLED, _NEGLIGIBLE = 1e-7, 1e-4


@dataclass(frozen=True)
class MeanCurve:
    """μ = B + K1/(ln S − C)."""

    B: float
    C: float
    K1: float

    def height(self, stress: Numbers) -> Numbers:
        """ln S − C, and 0 at or below the limit."""
        return np.maximum(np.log(stress) - self.C, 0.0)

    def mean(self, stress: Numbers) -> Numbers:
        return self.B + self.K1 / self.height(stress)

    def v(self, data: SNData) -> Array:
        return (data.log_cycles - self.B) * self.height(data.stress)


def minimise_q(
    stress: Array,
    log_cycles: Array,
    highest_b: float,
    *,
    weights: Array | None = None,
    B: float | None = None,
    C: float | None = None,
) -> MeanCurve:
    """The least Q with B ≤ ``highest_b``. Given C the problem is linear, so only C is searched."""
    weights = np.ones(len(stress)) if weights is None else weights
    levels, level_of = np.unique(stress, return_inverse=True)
    totals = np.bincount(level_of, weights)
    means = np.bincount(level_of, weights * log_cycles) / totals
    grand_mean, lowest = totals @ means / totals.sum(), math.log(levels[0])
    above_lowest = np.log(levels / levels[0])

    def solve(log_depths: Array) -> tuple[Array, Array, Array, Array]:
        x = 1 / (above_lowest + np.exp(log_depths)[:, None])
        if B is None:
            centre = x @ totals / totals.sum()
            spread = x - centre[:, None]
            slope = spread @ (totals * means) / (spread**2 @ totals)
            b = np.minimum(grand_mean - slope * centre, highest_b)
        else:
            b = np.full(len(x), B)
        k1 = ((means - b[:, None]) * x) @ totals / (x**2 @ totals)
        return b, k1, means - b[:, None] - k1[:, None] * x, x

    def q_and_slope(log_depths: Array) -> tuple[Array, Array]:
        _, k1, misses, x = solve(log_depths)
        return misses**2 @ totals, 2 * k1 * np.exp(log_depths) * ((misses * x**2) @ totals)

    if C is None:
        log_depth = lowest_on_grid(q_and_slope, np.log(np.geomspace(NEAREST_C, FARTHEST_C, 60)))
    else:
        log_depth = math.log(lowest - C)
    b, k1, _, _ = (part[0] for part in solve(np.array([log_depth])))
    c = lowest - math.exp(log_depth) if C is None else C
    return MeanCurve(float(b), c, float(k1))


def first_curve(data: SNData, B: float | None = None, C: float | None = None) -> MeanCurve:
    """The curve through the failures alone, or a FitError that says why there is none."""
    stress, log_cycles = data.stress[data.failed], data.log_cycles[data.failed]
    needed, found = 1 + (B is None) + (C is None), len(np.unique(stress))
    if found < needed:
        raise FitError(
            f"The mean curve needs failures at {needed} or more stress levels, and this series "
            f"has them at {found}. Test at more levels, or hold B or C."
        )
    if len(stress) < needed + 2:
        raise FitError(f"The estimate needs at least {needed + 2} failures, not {len(stress)}.")
    check_asymptotes(data, B, C)
    if found > 1 and np.cov(np.log(stress), log_cycles)[0, 1] >= 0:
        raise FitError("Life does not fall as stress rises in this series, as the model requires.")
    return minimise_q(stress, log_cycles, highest_b(data), B=B, C=C)


def check_asymptotes(data: SNData, B: float | None, C: float | None) -> None:
    shortest, lowest = data.log_cycles[data.failed].min(), np.log(data.stress[data.failed].min())
    if B is not None and not -math.inf < B < shortest:
        raise FitError(f"B must be below ln of the shortest life, {shortest:.5g}.")
    if C is not None and not -math.inf < C < lowest:
        raise FitError(f"C must be below ln of the lowest stress with a failure, {lowest:.5g}.")


def highest_b(data: SNData) -> float:
    return float(data.log_cycles[data.failed].min()) - B_MARGIN


def completed_lives(data: SNData, curve: MeanCurve, scatter: Weibull) -> tuple[Array, Array, Array]:
    """Stress and ln N of the specimens that enter Q, each run-out at its conditional mean.

    ``scatter`` is the distribution of V, moved here to have the curve's own K1 as its mean. A
    run-out short of any possible failure then lies on the curve, tells nothing and is left out.
    The third array says how firmly each ln N stays put when the curve moves: 1 for a failure.
    """
    scatter = scatter.normalised(scatter.mean - curve.K1, 1.0)
    v, heights = curve.v(data), curve.height(data.stress)
    telling = data.runout & (heights > 0) & (v > scatter.location)
    reached, expected = v[telling], scatter.moments_above(v[telling])[0]
    hazard = scatter.hazard(reached)
    rate = scatter.shape * hazard / (reached - scatter.location)
    lives, firmness = data.log_cycles.copy(), np.ones(len(data))
    lives[telling] = curve.B + expected / heights[telling]
    firmness[telling] = np.where(hazard > 100, 1.0, np.clip(rate * (expected - reached), 1e-9, 1))
    rows = data.failed | telling
    return data.stress[rows], lives[rows], firmness[rows]


def refitted_curve(
    data: SNData,
    curve: MeanCurve,
    scatter: Weibull,
    *,
    weighted: bool = False,
    B: float | None = None,
    C: float | None = None,
) -> MeanCurve:
    """One round of replacing the run-outs and minimising Q. ``weighted`` divides by σ².

    A replaced life follows the curve, so plain repetition crawls. Stretching its residual and
    shrinking its weight by its firmness is Newton's step to the same fixed point.
    """
    stress, lives, firmness = completed_lives(data, curve, scatter)
    means = curve.mean(stress)
    weights = firmness * curve.height(stress) ** 2 if weighted else firmness
    stretched = means + (lives - means) / firmness
    return minimise_q(stress, stretched, highest_b(data), weights=weights, B=B, C=C)


def settle(
    data: SNData, curve: MeanCurve, improve: Callable[[MeanCurve], MeanCurve]
) -> tuple[list[MeanCurve], bool]:
    """Repeat ``improve`` until the curve stops moving: the curves visited, and whether it did."""
    stress = np.unique(data.stress[data.failed])
    curves, last_move, stride = [curve], np.zeros(len(stress)), 1.0
    sizes: list[float] = []
    while len(curves) <= _MOST_ROUNDS and stride > 1e-4:
        proposed = improve(curve)
        move = proposed.mean(stress) - curve.mean(stress)
        sizes.append(float(np.abs(move).max()))
        if sizes[-1] < _SETTLED:
            return [*curves, proposed], True
        if move @ last_move < -0.8 * (last_move @ last_move):  # it swings to and fro
            stride /= 2
        ends = np.array([astuple(curve), astuple(proposed)])
        curve, last_move = MeanCurve(*([1 - stride, stride] @ ends).tolist()), move
        curves.append(curve)
    return curves[: int(np.argmin(sizes)) + 1], min(sizes) < _NEGLIGIBLE
