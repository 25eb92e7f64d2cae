"""The random Daniels' sequence: each trial is a bundle of n strands with its own strengths."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fatiguelab._types import Array, Numbers, Seed
from fatiguelab.errors import ParameterError
from fatiguelab.mechanics.bundle import checks
from fatiguelab.mechanics.bundle.climb import shared_stress
from fatiguelab.mechanics.bundle.strands import (
    K_S,
    P_C,
    THETA0,
    THETA1,
    StrandsLike,
    as_strands,
    carried_stresses,
    fatal_breaks,
)

MOST_STRENGTHS = 20_000_000
_FEW_STRANDS = 60_000  # so few are compared more quickly than they are searched


class NormalLimit(NamedTuple):
    """A normal distribution for a bundle's fatigue limit, in local stress."""

    mean: float
    sd: float

    def cdf(self, stress: Numbers) -> Numbers:
        """The probability that the limit is below this local stress: that the bundle fails."""
        from scipy.special import ndtr

        if self.sd == 0:
            return np.greater(stress, self.mean).astype(float)
        return ndtr((np.asarray(stress) - self.mean) / self.sd)


@dataclass(frozen=True)
class Share:
    """A probability estimated by Monte Carlo."""

    probability: Numbers
    trials: int

    @property
    def standard_error(self) -> Numbers:
        return np.sqrt(self.probability * (1 - self.probability) / self.trials)

    @property
    def interval(self) -> tuple[Numbers, Numbers]:
        """Wilson's 95% interval, which keeps a width when no trial fails or all do."""
        z = 1.959963984540054
        pull = z**2 / self.trials
        middle = (self.probability + pull / 2) / (1 + pull)
        half = z * np.sqrt(self.standard_error**2 + pull / (4 * self.trials)) / (1 + pull)
        return np.maximum(middle - half, 0.0), np.minimum(middle + half, 1.0)


@dataclass(frozen=True)
class Sequences:
    """A row for each trial. ``terms`` is padded with NaN after a trial's last term.

    ``breaks`` is the paper's k(sᵢ): the strands that each term breaks.
    """

    terms: Array
    breaks: NDArray[np.intp]
    failed: NDArray[np.bool_]

    @property
    def lengths(self) -> Array:
        """The number of terms up to failure: inf for a bundle that settles."""
        return np.where(self.failed, np.isfinite(self.terms).sum(axis=1), np.inf)


def normal_limit(
    n: int,
    theta0: float = THETA0,
    theta1: float = THETA1,
    *,
    strands: StrandsLike = "lognormal",
) -> NormalLimit:
    """Daniels' approximation for many strands: mean s*(1 − G), deviation s*√(G(1 − G)/n)."""
    population = as_strands(strands, theta0, theta1)
    tangent = population.tangent_stress()
    broken = float(population.broken(tangent))
    deviation = tangent * math.sqrt(broken * (1 - broken) / checks.whole(n, "n"))
    return NormalLimit(population.fatigue_limit(), deviation)


class RandomBundles:
    """``trials`` simulated bundles of ``n`` strands. The same bundles serve every stress.

    Each has its own G, and so its own critical stress: it fails when no more than a share
    ``p_c`` of its strands is left. Measured strengths are drawn with replacement.
    """

    def __init__(
        self,
        n: int = 1000,
        trials: int = 1000,
        theta0: float = THETA0,
        theta1: float = THETA1,
        p_c: float = P_C,
        *,
        strands: StrandsLike = "lognormal",
        seed: Seed,
    ) -> None:
        self.n, self.trials = checks.whole(n, "n"), checks.whole(trials, "trials")
        if self.n * self.trials > MOST_STRENGTHS:
            raise ParameterError(
                f"{self.trials:,} trials of {self.n:,} strands need more than the "
                f"{MOST_STRENGTHS:,} strengths held at once. Run fewer trials under several seeds."
            )
        self.strands = as_strands(strands, theta0, theta1)
        self.p_c = checks.critical_share(p_c)
        self.strengths = self.strands.sample((self.trials, self.n), seed)
        self.strengths.sort(axis=1)
        # Each bundle's fatigue limit, in local stress.
        self.limits: Array = carried_stresses(self.strengths, self.p_c).max(axis=1)

    def __repr__(self) -> str:
        return f"<RandomBundles: {self.trials} simulated bundles of {self.n} strands>"

    def sequences(self, stress: float, k_s: float = K_S, trials: int | None = None) -> Sequences:
        """The sequence of each bundle, or of the first ``trials`` of them."""
        first = checks.local_stress(stress, k_s)
        count = self.trials if trials is None else min(checks.whole(trials, "trials"), self.trials)
        fatal = fatal_breaks(self.n, self.p_c)
        rows, now = np.arange(count), np.full(count, first)
        broken = np.zeros(count, dtype=np.intp)
        terms, breaks = [], []
        while rows.size:
            weaker = self._weaker_than(now, rows)
            terms.append(np.full(count, np.nan))
            breaks.append(np.zeros(count, dtype=np.intp))
            terms[-1][rows], breaks[-1][rows] = now, weaker - broken[rows]
            broken[rows] = weaker
            going = (breaks[-1][rows] > 0) & (weaker < fatal)
            rows, now = rows[going], shared_stress(first, (self.n - weaker[going]) / self.n)
        return Sequences(np.array(terms).T, np.array(breaks).T, broken >= fatal)

    def lives(self, stress: float, k_s: float = K_S, k_m: float = 1.0) -> Array:
        """``k_m`` times the number of terms in each bundle's sequence: inf if it settles."""
        return checks.positive(k_m, "k_m") * self.sequences(stress, k_s).lengths

    def failing(self, stress: float, k_s: float = K_S) -> Share:
        """The share of bundles that ever fail."""
        return Share(float(np.mean(self.limits < checks.local_stress(stress, k_s))), self.trials)

    def ipsn(self, stress: float, cycles: Numbers, k_s: float = K_S, k_m: float = 1.0) -> Share:
        """The paper's IPSN: the probability of being intact after ``cycles`` at ``stress``."""
        lives = np.sort(self.lives(stress, k_s, k_m))
        failed = np.searchsorted(lives[lives < np.inf], checks.numbers(cycles, "Cycles"), "right")
        return Share(1 - failed / self.trials, self.trials)

    def _weaker_than(self, stress: Array, rows: Numbers) -> NDArray[np.intp]:
        """`numpy.searchsorted` in every row at once."""
        if len(rows) * self.n <= _FEW_STRANDS:
            return np.sum(self.strengths[rows] < stress[:, None], axis=1)
        count, before = np.zeros(len(rows), dtype=np.intp), rows * self.n - 1
        flat = self.strengths.ravel()
        for bit in reversed(range(self.n.bit_length())):
            tried = np.minimum(count + (1 << bit), self.n)
            count = np.where(flat[before + tried] < stress, tried, count)
        return count
