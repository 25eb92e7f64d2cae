"""The two steps together: the mean curve, then one Weibull for the V of all specimens."""

from __future__ import annotations

from dataclasses import dataclass

from fatiguelab.data.sndata import SNData
from fatiguelab.estimation.normalising.mean_curve import (
    MeanCurve,
    completed_lives,
    first_curve,
    refitted_curve,
    settle,
)
from fatiguelab.estimation.normalising.weibull import Weibull, fit_weibull


@dataclass(frozen=True)
class TwoSteps:
    """``curves`` holds the first step of every round. The first ignores the run-outs."""

    curves: tuple[MeanCurve, ...]
    weibull: Weibull
    Q: float
    converged: bool

    @property
    def curve(self) -> MeanCurve:
        return self.curves[-1]

    @property
    def params(self) -> dict[str, float]:
        return field_parameters(self.curve.B, self.curve.C, self.weibull)


def two_steps(
    data: SNData,
    *,
    A: float | None = None,
    B: float | None = None,
    C: float | None = None,
    location: float | None = None,
) -> TwoSteps:
    """The workings of ``fit(data, "castillo", method="two-step")``. Given values are held.

    Run-outs enter Q at their conditional mean of ln N, and the Weibull fit as censored values.
    """

    def pool(curve: MeanCurve) -> Weibull:
        return fit_weibull(curve.v(data), data.runout, shape=A, location=location)

    def improve(curve: MeanCurve) -> MeanCurve:
        return refitted_curve(data, curve, pool(curve), B=B, C=C)

    curves, converged = [first_curve(data, B, C)], True
    if data.n_runouts:
        curves, converged = settle(data, curves[0], improve)
    weibull = pool(curves[-1])
    stress, lives, _ = completed_lives(data, curves[-1], weibull)
    misses = lives - curves[-1].mean(stress)
    return TwoSteps(tuple(curves), weibull, float(misses @ misses), converged)


def field_parameters(B: float, C: float, of_v: Weibull) -> dict[str, float]:
    return {"A": of_v.shape, "B": B, "C": C, "D": of_v.scale, "E": 0 - of_v.location / of_v.scale}
