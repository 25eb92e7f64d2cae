"""Daniels' sequence s₀ = kS·S, sᵢ₊₁ = s₀/(1 − G(sᵢ)), its fatigue limit and its life.

In every function ``strands`` is "lognormal", "weibull" (scale exp(θ₀), shape 1/θ₁), a list of
measured strengths or a `Strands`. The last two make ``theta0`` and ``theta1`` idle.
"""

import math
import warnings

import numpy as np

from fatiguelab._types import Array, Numbers
from fatiguelab.errors import ParameterError
from fatiguelab.mechanics.bundle import checks
from fatiguelab.mechanics.bundle.climb import climb_from, climbs_from, measured_terms
from fatiguelab.mechanics.bundle.strands import (
    K_S,
    P_C,
    THETA0,
    THETA1,
    Measured,
    Strands,
    StrandsLike,
    as_strands,
)

MOST_TERMS = 100_000
_MOST_SETTLING_TERMS = 1000


def fatigue_limit(
    theta0: float = THETA0,
    theta1: float = THETA1,
    *,
    strands: StrandsLike = "lognormal",
    p_c: float | None = None,
) -> float:
    """max s(1 − G(s)): the greatest local stress s₀ at which the sequence settles.

    Divide by kS for the nominal stress. ``p_c`` matters only when it is so large that the
    critical stress comes before the maximum.
    """
    return as_strands(strands, theta0, theta1).fatigue_limit(p_c)


def critical_stress(
    theta0: float = THETA0,
    theta1: float = THETA1,
    p_c: float = P_C,
    *,
    strands: StrandsLike = "lognormal",
) -> float:
    """G⁻¹(1 − pC): the local stress that leaves a share ``p_c`` of the section."""
    return as_strands(strands, theta0, theta1).critical_stress(p_c)


def sequence(
    stress: float,
    theta0: float = THETA0,
    theta1: float = THETA1,
    k_s: float = K_S,
    p_c: float = P_C,
    *,
    strands: StrandsLike = "lognormal",
) -> Array:
    """The local stresses from s₀ to the first term past the critical stress.

    At or below the fatigue limit the last term is the stress at which the sequence settles.
    A sequence of more than 100,000 terms comes back with its middle thinned, and a warning;
    `life` still counts them all.
    """
    population = as_strands(strands, theta0, theta1)
    first, p_c = checks.local_stress(stress, k_s), checks.critical_share(p_c)
    if isinstance(population, Measured):
        return measured_terms(population, first, p_c)
    climb = climb_from(population, first, p_c)
    if climb is None:
        return _settling_terms(population, first, p_c)
    if climb.states >= MOST_TERMS:
        warnings.warn(
            f"This stress is so near the fatigue limit that the sequence has {climb.states + 1:,} "
            f"terms. Only {len(climb.rises) + 1} stresses along it are returned.",
            stacklevel=2,
        )
    elif climb.repeats is not None:
        climb = climb_from(population, first, p_c, 2 * MOST_TERMS) or climb
    return climb.terms(first)


def life(
    stress: Numbers,
    theta0: float = THETA0,
    theta1: float = THETA1,
    k_s: float = K_S,
    p_c: float = P_C,
    k_m: float = 1.0,
    *,
    strands: StrandsLike = "lognormal",
    count: str = "terms",
) -> Numbers:
    """``k_m`` times the length of the sequence at each stress: inf at or below the limit.

    ``count="terms"`` includes the first term and the last, as the paper's lives 3, 4 and 7 do.
    ``count="index"`` is its printed formula, max{i: sᵢ < critical}, which is two fewer.
    """
    if count not in ("terms", "index"):
        raise ParameterError(f"count must be 'terms' or 'index', not {count!r}.")
    population = as_strands(strands, theta0, theta1)
    stresses, p_c = checks.numbers(stress, "The stress"), checks.critical_share(p_c)
    climbs = climbs_from(population, [checks.local_stress(one, k_s) for one in stresses.flat], p_c)
    states = np.array([math.inf if climb is None else climb.states for climb in climbs])
    steps = states + 1 if count == "terms" else np.maximum(states - 1, 0)
    return (checks.positive(k_m, "k_m") * steps).reshape(stresses.shape)[()]


def _settling_terms(strands: Strands, first: float, p_c: float) -> Array:
    from scipy.optimize import brentq

    tangent = strands.tangent_stress(p_c)
    settled = brentq(lambda s: s * strands.intact(s) - first, first, tangent, xtol=1e-14 * first)
    terms = [first]
    while len(terms) < _MOST_SETTLING_TERMS:
        following = first / strands.intact(terms[-1])
        if following >= settled * (1 - 1e-9):
            break
        terms.append(following)
    return np.array([*terms, settled] if settled > first else terms)
