"""The Markov chain whose states are the terms of Daniels' sequence, in whole steps."""

from __future__ import annotations

import math
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from fatiguelab._types import Array, Numbers, Seed
from fatiguelab.errors import ParameterError
from fatiguelab.mechanics.bundle import checks
from fatiguelab.mechanics.bundle.absorption import Absorption
from fatiguelab.mechanics.bundle.climb import Climb, climb_from
from fatiguelab.mechanics.bundle.strands import K_S, P_C, THETA0, THETA1, StrandsLike, as_strands

MOST_LISTED_STATES = 500


class Chain:
    """One state for each term below the critical stress, and then failure. Life is km × steps.

    ``initial`` gives the probabilities of starting in the first state, the second and so on, for
    specimens with defects. Any share beyond the last state starts failed.
    At or below the fatigue limit the chain has no states and never fails. With s₀ at or above
    the critical stress it has one, which it leaves at the first step.
    """

    def __init__(
        self,
        stress: float,
        theta0: float = THETA0,
        theta1: float = THETA1,
        k_s: float = K_S,
        p_c: float = P_C,
        k_m: float = 1.0,
        *,
        strands: StrandsLike = "lognormal",
        initial: ArrayLike | None = None,
    ) -> None:
        self.k_m = checks.positive(k_m, "k_m")
        self._first = checks.local_stress(stress, k_s)
        population, p_c = as_strands(strands, theta0, theta1), checks.critical_share(p_c)
        climb = climb_from(population, self._first, p_c, MOST_LISTED_STATES)
        self.fails = climb is not None
        self._one_step = climb is not None and not climb.states
        self._climb = Climb(np.array([math.inf])) if self._one_step else climb or Climb(np.empty(0))
        self.states = self._climb.states
        self._initial = _starting_shares(initial)
        if self.fails and len(self._initial) > 1:
            self._require_listed("An initial distribution")
        self._starts = np.flatnonzero(self._initial[: self.states])
        self._failed_at_once = float(self._initial[self.states :].sum()) if self.fails else 0.0

    def __repr__(self) -> str:
        if not self.fails:
            return "<Chain: at or below the fatigue limit, never fails>"
        return f"<Chain: {self.states} states, mean life {self.mean:.6g}, deviation {self.sd:.6g}>"

    @property
    def stresses(self) -> Array:
        """The local stress in each state."""
        self._require_listed("A list of the states")
        return self._climb.terms(self._first)[:-1]

    @property
    def leaving(self) -> Array:
        """pᵢ = (G(sᵢ) − G(sᵢ₋₁))/(1 − G(sᵢ₋₁)), the chance that a step leaves each state."""
        self._require_listed("A list of the states")
        return -np.expm1(-self._climb.rises)

    @property
    def initial(self) -> Array:
        """π, with failure last."""
        self._require_listed("A list of the states")
        shares = np.zeros(self.states + 1)
        shares[self._starts], shares[-1] = self._initial[self._starts], self._failed_at_once
        return shares

    @property
    def matrix(self) -> Array:
        """The transition matrix P, with failure last."""
        self._require_listed("The transition matrix")
        return np.diag(np.append(1 - self.leaving, 1.0)) + np.diag(self.leaving, 1)

    @property
    def mean(self) -> float:
        """The mean life in cycles."""
        return self.k_m * self._moments[0]

    @property
    def variance(self) -> float:
        return self.k_m**2 * self._moments[1]

    @property
    def sd(self) -> float:
        return math.sqrt(self.variance)

    def generating_function(self, z: Numbers) -> Numbers:
        """E[z^steps] = Π zpᵢ/(1 − zqᵢ), averaged over the starting state. z may be complex."""
        z = np.asarray(z)[..., None]
        if not self.fails:
            return np.zeros(z.shape[:-1])[()]
        leaving = -np.expm1(-self._climb.rises)
        factors = z * leaving / (1 - z + z * leaving)
        if self._climb.repeats is not None:
            powers = factors.astype(complex) ** self._climb.repeats
            product = powers.prod(axis=-1)
            return (product if np.iscomplexobj(z) else product.real)[()]
        onward = np.cumprod(factors[..., ::-1], axis=-1)[..., ::-1]
        return (onward[..., self._starts] @ self._initial[self._starts] + self._failed_at_once)[()]

    def cdf(self, cycles: Numbers) -> Numbers:
        """πPᵗb: the probability of failure within ``cycles``, which hold t whole steps."""
        return self._by_step(self._whole_steps(cycles))[0][()]

    def pmf(self, steps: Numbers) -> Numbers:
        """The probability of failing at exactly this step."""
        steps = checks.numbers(steps, "Steps")
        (cdf, sf), (cdf_before, sf_before) = self._by_step(steps), self._by_step(steps - 1)
        mass = np.where(cdf < 0.5, cdf - cdf_before, sf_before - sf)
        return np.where(steps == np.floor(steps), np.maximum(mass, 0.0), 0.0)[()]

    def quantile(self, p: Numbers) -> Numbers:
        """The least life, a whole number of steps, by which a share ``p`` has failed."""
        shares = checks.probabilities(p)
        if not self.fails:
            return np.full(shares.shape, np.inf)[()]
        # Cantelli's inequality brackets every quantile.
        mean, variance = self._moments
        low = np.full(shares.shape, -1.0)
        high = np.ceil(mean + np.sqrt(variance * shares / (1 - shares))) + 1
        if len(self._initial) == 1 and not self._one_step:
            which = np.zeros(shares.size, dtype=int)
            real = self._absorption.quantile(np.log(shares.ravel()), which).reshape(shares.shape)
            low, high = np.ceil(real) - 2, np.ceil(real) + 1
        while (high - low > np.maximum(1, 1e-12 * high)).any():
            middle = np.ceil((low + high) / 2)
            reached = self._by_step(middle)[0] >= shares * (1 - 1e-12)
            low, high = np.where(reached, low, middle), np.where(reached, middle, high)
        return (self.k_m * high)[()]

    def state_probabilities(self, cycles: Numbers) -> Array:
        """πPᵗ: the probability of each state, along the last axis, with failure last."""
        self._require_listed("The probability of each state")
        steps = self._whole_steps(cycles)
        left = np.clip(steps.ravel(), 0, 2.0**62).astype(np.int64)
        shares, power = np.tile(self.initial, (len(left), 1)), self.matrix
        while left.any():
            odd = left % 2 == 1
            shares[odd] = shares[odd] @ power
            left, power = left // 2, power @ power
        return shares.reshape(*steps.shape, -1)

    def sample(self, size: int, rng: Seed) -> Array:
        """Random lives in cycles."""
        size, generator = checks.whole(size, "size"), np.random.default_rng(rng)
        if not self.fails:
            return np.full(size, np.inf)
        if self.states > MOST_LISTED_STATES:
            return self.quantile(generator.uniform(1e-300, 1.0, size))
        start = generator.choice(self.states + 1, size, p=self.initial)
        steps = np.zeros(size)
        for state, leaving in enumerate(self.leaving):
            steps += generator.geometric(leaving, size) * (start <= state)
        return self.k_m * steps

    @cached_property
    def _absorption(self) -> Absorption:
        climb = self._climb
        return Absorption([Climb(climb.rises[i:], climb.repeats) for i in self._starts])

    @cached_property
    def _moments(self) -> tuple[float, float]:
        """The mean and variance of the steps."""
        if not self.fails:
            return math.inf, math.inf
        if not self._starts.size:
            return 0.0, 0.0
        shares, means = self._initial[self._starts], self._absorption.mean
        mean = float(shares @ means)
        within = float(shares @ (self._absorption.variance + (means - mean) ** 2))
        return mean, within + self._failed_at_once * mean**2

    def _whole_steps(self, cycles: Numbers) -> Array:
        # The nudge keeps km × t from rounding down to t − 1 steps.
        return np.floor(checks.numbers(cycles, "Cycles") / self.k_m * (1 + 1e-14))

    def _by_step(self, steps: Array) -> tuple[Array, Array]:
        """F and 1 − F."""
        if not self.fails:
            return np.zeros(steps.shape), np.ones(steps.shape)
        cdf, sf = self._failed_at_once * (steps >= 0), self._failed_at_once * (steps < 0)
        for chain, start in enumerate(self._starts):
            which = np.full(steps.size, chain)
            logs = self._absorption.log_distribution(steps.ravel(), which)
            failed, intact = self._initial[start] * np.exp(logs[:2]).reshape(2, *steps.shape)
            cdf, sf = cdf + failed, sf + intact
        return np.asarray(cdf), np.asarray(sf)

    def _require_listed(self, what: str) -> None:
        if not self.fails:
            raise ParameterError(
                f"{what} needs a stress above the fatigue limit. At this one the sequence "
                "settles, and the chain never reaches failure."
            )
        if self.states > MOST_LISTED_STATES:
            raise ParameterError(
                f"{what} is limited to {MOST_LISTED_STATES} states, and this near the fatigue "
                f"limit the chain has {self.states:,}. Its mean, sd, cdf and quantile still work."
            )


def _starting_shares(initial: ArrayLike | None) -> Array:
    shares = checks.numbers([1.0] if initial is None else initial, "initial")
    if shares.ndim != 1 or (shares < 0).any() or abs(shares.sum() - 1) > 1e-9:
        raise ParameterError("initial must be a list of probabilities that add up to 1.")
    return np.trim_zeros(shares / shares.sum(), "b")
