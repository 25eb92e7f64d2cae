"""G, the distribution of the strands' static strength: lognormal, Weibull or measured."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import lru_cache
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import log_ndtr, ndtri

from fatiguelab._types import Array, Numbers, Seed
from fatiguelab.errors import DataError, ParameterError
from fatiguelab.mechanics.bundle import checks

# The paper's carbon-fibre strands (MPa), stress concentration and critical share.
THETA0, THETA1, K_S, P_C = 6.44, 0.1816, 1.6, 0.1


class Strands(ABC):
    """A population of strands. Stresses here are local: they include any concentration."""

    @abstractmethod
    def broken(self, stress: Numbers) -> Numbers:
        """G(s): the share of strands weaker than ``stress``."""

    @abstractmethod
    def critical_stress(self, p_c: float = P_C) -> float:
        """G⁻¹(1 − pC): above it, no more than a share ``p_c`` of the section is left."""

    @abstractmethod
    def tangent_stress(self, p_c: float | None = None) -> float:
        """s*, where s(1 − G(s)) is greatest. With ``p_c``, among s up to the critical stress."""

    @abstractmethod
    def sample(self, shape: int | tuple[int, ...], rng: Seed) -> Array:
        """Random strengths."""

    @abstractmethod
    def typical(self, count: int) -> Array:
        """The middle strength of each of ``count`` equal shares, weakest first."""

    @property
    @abstractmethod
    def mean(self) -> float:
        """The mean strength, which the paper calls S_UT."""

    def intact(self, stress: Numbers) -> Numbers:
        """1 − G(s)."""
        return 1.0 - self.broken(stress)

    def fatigue_limit(self, p_c: float | None = None) -> float:
        """The greatest s₀ that the bundle carries for ever: max s(1 − G(s))."""
        tangent = self.tangent_stress(p_c)
        return float(tangent * self.intact(tangent))


@dataclass(frozen=True)
class SmoothStrands(Strands):
    """ln strength = θ₀ + θ₁·z. A subclass gives the law of z by its hazard, −ln(1 − G)."""

    theta0: float = THETA0
    theta1: float = THETA1

    def __post_init__(self) -> None:
        object.__setattr__(self, "theta0", checks.number(self.theta0, "theta0"))
        object.__setattr__(self, "theta1", checks.positive(self.theta1, "theta1"))
        if abs(self.theta0) > 100:
            raise ParameterError(
                f"theta0 is the logarithm of a strength (6.44 for 626 MPa), so {self.theta0:g} "
                "cannot be meant."
            )
        if self.theta1 > 5:
            raise ParameterError(
                f"theta1 is the scatter of the logarithm of strength (0.18 for about 18%), so "
                f"{self.theta1:g} cannot be meant."
            )

    @staticmethod
    @abstractmethod
    def hazard(z: Numbers) -> Numbers: ...

    @staticmethod
    @abstractmethod
    def hazard_of_one(z: float) -> float:
        """`hazard` without NumPy's overhead, for the loop that walks a sequence."""

    @staticmethod
    @abstractmethod
    def score_leaving(share: Numbers) -> Numbers:
        """The z that this share of the strands exceeds."""

    @abstractmethod
    def peak_score(self) -> float:
        """The z at which the hazard's slope is θ₁, so that s(1 − G(s)) is level."""

    def score(self, stress: Numbers) -> Numbers:
        with np.errstate(divide="ignore"):
            return (np.log(np.maximum(stress, 0.0)) - self.theta0) / self.theta1

    def tangent_score(self, p_c: float | None) -> float:
        if p_c is None:
            return self.peak_score()
        return min(self.peak_score(), float(self.score_leaving(checks.critical_share(p_c))))

    def broken(self, stress: Numbers) -> Numbers:
        return -np.expm1(-self.hazard(self.score(stress)))

    def intact(self, stress: Numbers) -> Numbers:
        return np.exp(-self.hazard(self.score(stress)))

    def critical_stress(self, p_c: float = P_C) -> float:
        return math.exp(self.theta0 + self.theta1 * self.score_leaving(checks.critical_share(p_c)))

    def tangent_stress(self, p_c: float | None = None) -> float:
        return math.exp(self.theta0 + self.theta1 * self.tangent_score(p_c))

    def sample(self, shape: int | tuple[int, ...], rng: Seed) -> Array:
        shares = np.random.default_rng(rng).uniform(1e-300, 1.0, shape)
        return np.exp(self.theta0 + self.theta1 * self.score_leaving(shares))

    def typical(self, count: int) -> Array:
        shares = 1 - (np.arange(count) + 0.5) / count
        return np.exp(self.theta0 + self.theta1 * self.score_leaving(shares))


class Lognormal(SmoothStrands):
    """ln strength is normal, with mean θ₀ and standard deviation θ₁."""

    @staticmethod
    def hazard(z: Numbers) -> Numbers:
        return -log_ndtr(-z)

    @staticmethod
    def hazard_of_one(z: float) -> float:
        return -math.log(0.5 * math.erfc(z * 0.7071067811865476))

    @staticmethod
    def score_leaving(share: Numbers) -> Numbers:
        return -ndtri(share)

    def peak_score(self) -> float:
        return _normal_score_with_hazard_slope(self.theta1)

    @property
    def mean(self) -> float:
        return math.exp(self.theta0 + self.theta1**2 / 2)


class Weibull(SmoothStrands):
    """Strength is Weibull, with scale exp(θ₀) and shape 1/θ₁."""

    @staticmethod
    def hazard(z: Numbers) -> Numbers:
        return np.exp(np.minimum(z, 700.0))

    @staticmethod
    def hazard_of_one(z: float) -> float:
        return math.exp(z)

    @staticmethod
    def score_leaving(share: Numbers) -> Numbers:
        return np.log(-np.log(share))

    def peak_score(self) -> float:
        return math.log(self.theta1)

    @property
    def mean(self) -> float:
        return math.exp(self.theta0) * math.gamma(1 + self.theta1)


class Measured(Strands):
    """The strengths given, one a strand: G is their empirical distribution."""

    def __init__(self, strengths: ArrayLike) -> None:
        try:
            values = np.array(strengths, dtype=float, ndmin=1)
        except (TypeError, ValueError):
            raise DataError("The strands' strengths must be a list of numbers.") from None
        if values.ndim != 1 or not values.size:
            raise DataError("The strands' strengths must be one column of at least one number.")
        bad = ~(np.isfinite(values) & (values > 0))
        if bad.any():
            raise DataError(
                f"The strength of strand {bad.argmax() + 1} is {values[bad.argmax()]:g}, but it "
                "must be a finite number above zero."
            )
        self.strengths: Array = np.sort(values)
        self.strengths.flags.writeable = False

    def __len__(self) -> int:
        return len(self.strengths)

    def __repr__(self) -> str:
        return f"<Measured: {len(self)} strands, {self.strengths[0]:g} to {self.strengths[-1]:g}>"

    def broken(self, stress: Numbers) -> Numbers:
        return np.searchsorted(self.strengths, stress) / len(self)

    def intact(self, stress: Numbers) -> Numbers:
        return (len(self) - np.searchsorted(self.strengths, stress)) / len(self)

    def critical_stress(self, p_c: float = P_C) -> float:
        return float(self.strengths[fatal_breaks(len(self), p_c) - 1])

    def tangent_stress(self, p_c: float | None = None) -> float:
        return float(self.strengths[carried_stresses(self.strengths, p_c).argmax()])

    def sample(self, shape: int | tuple[int, ...], rng: Seed) -> Array:
        return np.random.default_rng(rng).choice(self.strengths, shape)

    def typical(self, count: int) -> Array:
        return self.strengths[((np.arange(count) + 0.5) / count * len(self)).astype(int)]

    @property
    def mean(self) -> float:
        return float(self.strengths.mean())

    def lognormal(self) -> Lognormal:
        """The lognormal law with the mean and standard deviation of these ln strengths."""
        if self.strengths[0] == self.strengths[-1]:
            raise DataError("A distribution needs at least two different strengths.")
        logs = np.log(self.strengths)
        return Lognormal(logs.mean(), logs.std(ddof=1))


FAMILIES: dict[str, type[SmoothStrands]] = {"lognormal": Lognormal, "weibull": Weibull}

# A family's name, a list of measured strengths, or a ready population.
StrandsLike: TypeAlias = str | ArrayLike | Strands


def as_strands(strands: StrandsLike, theta0: float, theta1: float) -> Strands:
    if isinstance(strands, Strands):
        return strands
    if not isinstance(strands, str):
        return Measured(strands)
    if strands not in FAMILIES:
        raise ParameterError(
            f"strands must be 'lognormal', 'weibull' or a list of strengths, not {strands!r}."
        )
    return FAMILIES[strands](theta0, theta1)


def fatal_breaks(n: int, p_c: float) -> int:
    """How many of ``n`` strands must break to leave no more than a share ``p_c``."""
    return max(1, math.ceil(n * (1 - checks.critical_share(p_c)) - 1e-9))


def carried_stresses(ordered: Array, p_c: float | None) -> Array:
    """x₍ᵢ₎(n − i + 1)/n along the last axis: the s₀ at which each strand is about to break."""
    n = ordered.shape[-1]
    count = n if p_c is None else fatal_breaks(n, p_c)
    return ordered[..., :count] * ((n - np.arange(count)) / n)


@lru_cache(maxsize=256)
def _normal_score_with_hazard_slope(slope: float) -> float:
    # The logarithm of the slope is concave and rises, so Newton's method cannot miss.
    z = 0.0
    for _ in range(100):
        log_slope = -0.5 * z * z - 0.5 * math.log(2 * math.pi) - float(log_ndtr(-z))
        step = (math.log(slope) - log_slope) / (math.exp(log_slope) - z)
        z += step
        if abs(step) < 1e-13:
            break
    return z
