"""Checks on the numbers that users pass to the bundle functions."""

import math
from typing import Any

import numpy as np

from fatiguelab._types import Array
from fatiguelab.errors import ParameterError

LEAST_CRITICAL_SHARE = 1e-6


def number(value: Any, name: str) -> float:
    try:
        result = float(value)
    except (TypeError, ValueError):
        raise ParameterError(f"{name} must be one number, not {value!r}.") from None
    if not math.isfinite(result):
        raise ParameterError(f"{name} must be a finite number, but it is {result:g}.")
    return result


def positive(value: Any, name: str) -> float:
    result = number(value, name)
    if result <= 0:
        raise ParameterError(f"{name} must be above zero, but it is {result:g}.")
    return result


def whole(value: Any, name: str) -> int:
    result = number(value, name)
    if result < 1 or result % 1:
        raise ParameterError(f"{name} must be a whole number from 1 up, but it is {result:g}.")
    return int(result)


def critical_share(value: Any) -> float:
    share = number(value, "p_c")
    if not LEAST_CRITICAL_SHARE <= share < 1:
        raise ParameterError(
            f"p_c, the share of the section left at failure, must be at least "
            f"{LEAST_CRITICAL_SHARE:g} and below 1, but it is {share:g}."
        )
    return share


def numbers(values: Any, name: str) -> Array:
    try:
        result = np.array(values, dtype=float)
    except (TypeError, ValueError):
        raise ParameterError(f"{name} must be given as numbers, not {values!r}.") from None
    if np.isnan(result).any():
        raise ParameterError(f"{name} must be given as numbers, but one is missing.")
    return result


def probabilities(values: Any) -> Array:
    shares = numbers(values, "A probability")
    if ((shares <= 0) | (shares >= 1)).any():
        raise ParameterError("A probability must lie strictly between 0 and 1 (5% is 0.05).")
    return shares


def local_stress(stress: Any, k_s: Any) -> float:
    """s₀ = kS·S."""
    return positive(stress, "The stress") * positive(k_s, "k_s")
