"""The climb of ln s from s₀ to the critical stress, in bounded time however near the limit.

Just above the fatigue limit the sequence crawls past the tangent point, in a number of terms that
grows without bound. There the terms are so close that sums over them become integrals.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from fatiguelab._types import Array, Numbers
from fatiguelab.mechanics.bundle.strands import Measured, SmoothStrands, Strands

# Terms taken one by one before the rest of a crawl is integrated.
WALKED_TERMS = 300

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(6)
_PANELS = 40


@dataclass(frozen=True)
class Climb:
    """The rises ln(sᵢ₊₁/sᵢ) from each term below the critical stress.

    ``repeats`` says how many terms each rise stands for, and is None where each stands for one.
    No rises means that s₀ is past the critical stress already.
    """

    rises: Array
    repeats: Array | None = None

    @property
    def states(self) -> int:
        return len(self.rises) if self.repeats is None else round(self.repeats.sum())

    def terms(self, first: float) -> Array:
        rises = self.rises if self.repeats is None else self.rises * self.repeats
        return first * np.exp(np.concatenate([[0.0], np.cumsum(rises)]))


class Slope:
    """What all the climbs of one smooth population share. Heights are ln(s/s*)."""

    def __init__(self, strands: SmoothStrands, p_c: float) -> None:
        self.strands = strands
        self.limit = strands.fatigue_limit(p_c)
        self._score = strands.tangent_score(p_c)
        self._hazard = strands.hazard_of_one(self._score)
        self._top = strands.theta1 * (float(strands.score_leaving(p_c)) - self._score)

    @property
    def one_step_excess(self) -> float:
        """The ln(s₀/limit) at which s₀ is the critical stress."""
        return self._top + self._hazard

    def climb(self, excess: float, walked: int = WALKED_TERMS) -> Climb:
        """The climb from s₀ = limit·exp(excess), for an excess between 0 and `one_step_excess`."""
        # Rounding must not leave a chain with no state.
        start = min(excess - self._hazard, math.nextafter(self._top, -math.inf))
        rises, height = self._walk(excess, start, walked)
        if height >= self._top:
            return Climb(np.array(rises))
        crawl, repeats = np.empty(0), np.empty(0)
        if height < 0:
            end = min(-height, self._top)
            length = self._crawl(excess, height, end)[1].sum()
            if length >= 2:
                # End on a whole number of terms, so that the walk resumes in step.
                end -= length % 1 * self._rise(excess, end)
                crawl, repeats = self._crawl(excess, height, end)
                repeats *= math.floor(length) / repeats.sum()
                height = end
        rest, _ = self._walk(excess, height, 100 * walked)
        if not crawl.size:
            return Climb(np.array(rises + rest))
        ones = np.ones(len(rises)), np.ones(len(rest))
        return Climb(
            np.concatenate([rises, crawl, rest]), np.concatenate([ones[0], repeats, ones[1]])
        )

    def _walk(self, excess: float, height: float, most: int) -> tuple[list[float], float]:
        hazard, score, theta1 = self.strands.hazard_of_one, self._score, self.strands.theta1
        rises: list[float] = []
        for _ in range(most):
            if height >= self._top:
                break
            gap = hazard(score + height / theta1) - self._hazard - height
            # Rounding must not push the gap below zero, where the walk would stall.
            rises.append(excess + gap if gap > 0 else excess)
            height += rises[-1]
        return rises, height

    def _rise(self, excess: Numbers, height: Numbers) -> Numbers:
        hazard = self.strands.hazard(self._score + height / self.strands.theta1)
        return excess + np.maximum(hazard - self._hazard - height, 0.0)

    def _crawl(self, excess: float, start: float, end: float) -> tuple[Array, Array]:
        """Rises at quadrature nodes between two heights, and the terms that each stands for."""
        reach = np.geomspace(min(excess, -start), -start, _PANELS)
        edges = np.unique(np.clip(np.concatenate([-reach, reach, [start, end]]), start, end))
        half = np.diff(edges)[:, None] / 2
        heights = (edges[:-1, None] + half * (1 + _NODES)).ravel()
        rises = self._rise(excess, heights)
        # The flow through the terms moves at the rise found half a step back.
        speeds = self._rise(excess, heights - rises / 2)
        return rises, (half * _WEIGHTS).ravel() / speeds


@lru_cache(maxsize=64)
def jumps(family: type[SmoothStrands], theta1: float, p_c: float, most_states: int) -> Array:
    """The excess below which a climb has more than 0, 1, … ``most_states`` states."""
    slope = Slope(family(0.0, theta1), p_c)
    low, high = np.zeros(most_states + 1), np.full(most_states + 1, slope.one_step_excess)
    for _ in range(40):
        excess = (low + high) / 2
        height = excess - slope._hazard
        for step in range(1, most_states + 1):
            below = np.minimum(height[step:], slope._top)
            height[step:] = below + slope._rise(excess[step:], below)
        passed = height >= slope._top
        low, high = np.where(passed, low, excess), np.where(passed, excess, high)
    return high


def climb_from(
    strands: Strands, first: float, p_c: float, walked: int = WALKED_TERMS
) -> Climb | None:
    """The climb from s₀ = ``first``, or None at or below the fatigue limit."""
    return climbs_from(strands, [first], p_c, walked)[0]


def climbs_from(
    strands: Strands, firsts: Iterable[float], p_c: float, walked: int = WALKED_TERMS
) -> list[Climb | None]:
    """`climb_from` each of ``firsts``, finding what they share only once."""
    if isinstance(strands, Measured):
        return [_measured_climb(strands, first, p_c) for first in firsts]
    assert isinstance(strands, SmoothStrands)
    slope, critical = Slope(strands, p_c), strands.critical_stress(p_c)

    def climb(first: float) -> Climb | None:
        if first >= critical:
            return Climb(np.empty(0))
        return slope.climb(math.log(first / slope.limit), walked) if first > slope.limit else None

    return [climb(first) for first in firsts]


def _measured_climb(strands: Measured, first: float, p_c: float) -> Climb | None:
    terms = measured_terms(strands, first, p_c)
    return Climb(np.diff(np.log(terms))) if terms[-1] > strands.critical_stress(p_c) else None


def measured_terms(strands: Measured, first: float, p_c: float) -> Array:
    """Each step breaks a strand or is the last, so there are at most n + 1 terms."""
    critical = strands.critical_stress(p_c)
    terms = [first]
    while terms[-1] <= critical:
        following = shared_stress(first, strands.intact(terms[-1]))
        if following <= terms[-1]:
            break
        terms.append(following)
    return np.array(terms)


def shared_stress(first: float, intact: Numbers) -> Numbers:
    """s₀/(1 − G), rounded down so that a bundle loaded exactly to its limit holds."""
    return first / intact * (1 - 4e-16)
