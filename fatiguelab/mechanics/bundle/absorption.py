"""The distribution of the steps to absorption, for many chains at once and between whole steps.

A state left with probability p holds the chain for 1 + Poisson(E·q/p) steps, E being a unit
exponential. So r states take r + Poisson(Λ) steps with Λ = Σ Eᵢqᵢ/pᵢ, and

    F(t) = P(Gamma(t − r + 1) > Λ)   for t > r − 1.

At every whole t that is πPᵗb exactly. Between them it is the same expression with a real power of
P, which rises smoothly: the continuous form that the likelihood uses.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from scipy.special import gammaincinv

from fatiguelab._types import Array, Numbers
from fatiguelab.mechanics.bundle.climb import Climb
from fatiguelab.mechanics.bundle.contour import GammaSums, log_tails

# A longer chain has its states pooled, like with like, into at most this many gammas.
MOST_SEPARATE_STATES = 96
_POINTS_AT_ONCE = 1024


class Absorption:
    """Chains with at least one state each. ``which`` picks a chain for each point asked about."""

    def __init__(self, climbs: Sequence[Climb]) -> None:
        self.states = np.array([climb.states for climb in climbs], dtype=float)
        sizes = np.array([len(climb.rises) for climb in climbs])
        scales = 1 / np.expm1(np.concatenate([climb.rises for climb in climbs]))
        self.sums = GammaSums(scales, np.ones(len(scales)), sizes)
        if sizes.max() > MOST_SEPARATE_STATES:
            parts = [_gammas(climb) for climb in climbs]
            scales, shapes = np.concatenate(parts, axis=1)
            self.sums = GammaSums(scales, shapes, np.array([part.shape[1] for part in parts]))

    @property
    def mean(self) -> Array:
        """Σ 1/pᵢ, the mean of the whole steps."""
        return self.states + self.sums.mean

    @property
    def variance(self) -> Array:
        """Σ qᵢ/pᵢ²."""
        return self.sums.mean + self.sums.variance

    @np.errstate(all="ignore")
    def log_distribution(self, steps: Array, which: Numbers) -> Array:
        """ln F, ln(1 − F) and ln dF/dt, as three rows."""
        return self._past_threshold(steps - (self.states[which] - 1), which)

    @np.errstate(all="ignore")
    def quantile(self, log_p: Array, which: Numbers) -> Array:
        """The real t at which ln F = ``log_p``."""
        target = _log_hazard(log_p, np.log(-np.expm1(log_p)))
        mean, variance = self.sums.mean[which] + 0.5, self.variance[which] + 1 / 12
        guess = gammaincinv(mean**2 / variance, np.exp(np.clip(log_p, -30, -1e-15)))
        log_a = np.log(np.maximum(guess * variance / mean, 1e-3))
        low, high = np.full(len(log_a), -np.inf), np.full(len(log_a), np.inf)
        rows = np.flatnonzero((log_p < 0) & (log_p > -np.inf))
        # Newton's method on ln(−ln(1 − F)) against ln a, which is straight at both ends.
        for _ in range(100):
            if not rows.size:
                break
            now = log_a[rows]
            log_cdf, log_sf, log_pdf = self._past_threshold(np.exp(now), which[rows])
            reached = _log_hazard(log_cdf, log_sf)
            miss = reached - target[rows]
            low[rows] = np.where(miss < 0, now, low[rows])
            high[rows] = np.where(miss < 0, high[rows], now)
            step = -miss * np.exp(reached + log_sf - log_pdf - now)
            new = np.clip(now + np.minimum(step, 3.0), -600, 600)
            done = np.abs(new - now) < 1e-6 * np.minimum(1, np.sqrt(variance[rows]) / mean[rows])
            inside = done | ((new > low[rows]) & (new < high[rows]))
            log_a[rows] = np.where(inside, new, (low[rows] + high[rows]) / 2)
            rows = rows[~done]
        log_a = np.where(log_p >= 0, np.inf, np.where(log_p == -np.inf, -np.inf, log_a))
        return self.states[which] - 1 + np.exp(log_a)

    def _past_threshold(self, a: Array, which: Numbers) -> Array:
        result = np.full((3, len(a)), -np.inf)
        result[0, a == np.inf] = result[1, a <= 0] = 0.0
        inside, single = (a > 0) & (a < np.inf), self.states[which] == 1
        rows = np.flatnonzero(inside & single)
        rate = np.log1p(1 / self.sums.mean[which[rows]])
        hazard = rate * a[rows]
        log_cdf = np.where(hazard < 1, np.log(-np.expm1(-hazard)), np.log1p(-np.exp(-hazard)))
        result[:, rows] = log_cdf, -hazard, np.log(rate) - hazard
        longer = np.flatnonzero(inside & ~single)
        for first in range(0, len(longer), _POINTS_AT_ONCE):
            rows = longer[first : first + _POINTS_AT_ONCE]
            result[:, rows] = log_tails(self.sums.take(which[rows]), a[rows])
        return result


def _log_hazard(log_cdf: Array, log_sf: Array) -> Array:
    return np.where(log_cdf < -15, log_cdf + np.exp(log_cdf) / 2, np.log(-log_sf))


def _gammas(climb: Climb) -> Array:
    """Scales and shapes of Λ. Pooling keeps its mean and variance exactly."""
    scales = 1 / np.expm1(climb.rises)
    repeats = np.ones(len(scales)) if climb.repeats is None else climb.repeats
    if len(scales) <= MOST_SEPARATE_STATES:
        return np.array([scales, repeats])
    pool = np.rint((MOST_SEPARATE_STATES - 1) * (scales / scales.max()) ** 0.25).astype(int)
    mean, variance = np.bincount(pool, repeats * scales), np.bincount(pool, repeats * scales**2)
    used = mean > 0
    return np.array([variance[used] / mean[used], mean[used] ** 2 / variance[used]])
