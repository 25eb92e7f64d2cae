"""The landscapes that the two estimates search: Q over B and C, the likelihood over A and C."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from fatiguelab._types import Array, Progress
from fatiguelab.data.sndata import SNData
from fatiguelab.errors import FitError
from fatiguelab.estimation.normalising.mean_curve import check_asymptotes, completed_lives
from fatiguelab.estimation.normalising.pooled import two_steps
from fatiguelab.models.castillo import Castillo

# The weight of the barriers that stand for λ ≥ 0 and, at a shape of 1, for V ≥ λ.
_BARRIER = 2e-3


def q_surface(data: SNData, B: ArrayLike, C: ArrayLike) -> Array:
    """The least Q over K1, with a row for each B and a column for each C.

    Run-outs stay where the two-step estimate leaves them. Q is NaN where a stress is at or below
    the limit.
    """
    steps = two_steps(data)
    stress, lives, _ = completed_lives(data, steps.curve, steps.weibull)
    heights = np.log(stress) - np.reshape(C, (-1, 1))
    x = 1 / np.where(heights > 0, heights, np.nan)
    excess = lives - np.reshape(B, (-1, 1))
    return np.sum(excess**2, axis=1, keepdims=True) - (excess @ x.T) ** 2 / np.sum(x**2, axis=1)


def likelihood_surface(
    data: SNData, A: ArrayLike, C: ArrayLike, progress: Progress | None = None
) -> Array:
    """The greatest log-likelihood over B, D and E, with a row for each A and a column for each C.

    With A and C held, the log-likelihood is concave in 1/D, B/D and E. So each cell has one
    maximum, and every local maximum of the whole likelihood is a peak of this surface.
    """
    shapes = np.ravel(A).astype(float)
    cells = _Cells(data, np.ravel(C).astype(float))
    surface = np.empty((len(shapes), np.size(C)))
    for done, row in enumerate(np.argsort(-shapes), start=1):
        surface[row] = cells.climb(Castillo.A.checked(shapes[row]))
        if progress:
            progress(done, len(shapes))
    return surface


def best_field_at(data: SNData, A: float, C: float) -> Castillo:
    """The model behind one cell of `likelihood_surface`."""
    cells = _Cells(data, np.array([C], dtype=float))
    cells.climb(Castillo.A.checked(A))
    per_d, b_per_d, minus_e = cells.theta[0]
    return Castillo(A=A, B=cells.shortest + b_per_d / per_d, C=C, D=1 / per_d, E=-minus_e)


class _Cells:
    """Newton's method for every C at once. V/D + E is linear in θ = (1/D, B′/D, −E)."""

    def __init__(self, data: SNData, limits: Array) -> None:
        if data.n_failures < 4 or len(np.unique(data.stress[data.failed])) < 2:
            raise FitError("The surface needs four failures, at two or more stress levels.")
        check_asymptotes(data, None, float(limits.max()))
        self.shortest = float(data.log_cycles[data.failed].min())
        heights = np.maximum(np.log(data.stress) - limits[:, None], 0.0)
        lives = data.log_cycles - self.shortest
        rows = np.stack([lives * heights, -heights, -np.ones_like(heights)], axis=-1)
        # Two more rows pick out 1/D, whose logarithm is in each failure's density, and −E.
        self._rows = np.hstack([rows, np.broadcast_to(np.eye(3)[[0, 2]], (len(limits), 2, 3))])
        self._failed, self._log_heights = data.failed, np.log(heights[:, data.failed]).sum(axis=1)
        largest = ((lives + 1) * heights).max(axis=1)
        least = heights[:, data.failed].min(axis=1)
        self.theta = np.column_stack([1 / largest, -1 / largest, 0.1 * least / largest])

    @np.errstate(all="ignore")
    def climb(self, shape: float) -> Array:
        failures = int(self._failed.sum())
        logged = np.append(self._failed, [True, True])
        weights = np.array([*[max(shape - 1, _BARRIER)] * failures, failures, _BARRIER])
        in_logs, in_hazard = self._rows[:, logged], self._rows[:, :-2]

        def evaluate(theta: Array) -> tuple[Array, Array, Array, Array]:
            arguments = (in_logs @ theta[..., None])[..., 0]
            u = np.maximum((in_hazard @ theta[..., None])[..., 0], 1e-100)
            hazard = np.where(u > 1e-100, u**shape, 0.0)
            return np.log(arguments) @ weights - hazard.sum(axis=1), arguments, u, hazard

        value, arguments, u, hazard = evaluate(self.theta)
        for _ in range(200):
            slopes = shape * hazard / u
            gradient = (weights / arguments)[:, None] @ in_logs - slopes[:, None] @ in_hazard
            curvature = (in_logs.mT * (weights / arguments**2)[:, None]) @ in_logs
            curvature += (in_hazard.mT * ((shape - 1) * slopes / u)[:, None]) @ in_hazard
            step = np.linalg.solve(curvature, gradient.mT)
            going = (gradient @ step).ravel() > 1e-6
            if not going.any():
                break
            shrinking = (-(in_logs @ step)[..., 0] / arguments).max(axis=1)
            stride = going * 0.8 / np.maximum(shrinking, 0.8)
            for _ in range(40):
                trial = self.theta + stride[:, None] * step[..., 0]
                outcome = evaluate(trial)
                if (better := outcome[0] >= value).all():
                    break
                stride = np.where(better, stride, stride / 3)
            self.theta, (value, arguments, u, hazard) = trial, outcome
        densities = (shape - 1) * np.log(arguments[:, :-2]).sum(axis=1) + self._log_heights
        return densities + failures * np.log(shape * self.theta[:, 0]) - hazard.sum(axis=1)
