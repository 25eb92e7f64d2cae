"""Checks on the numbers that describe a test programme."""

import math
from typing import Any

from fatiguelab.errors import ParameterError


def above_zero(value: Any, what: str, *, or_zero: bool = False, or_inf: bool = False) -> float:
    try:
        number = float(value)
    except (TypeError, ValueError):
        raise ParameterError(f"{what} must be a number, not {value!r}.") from None
    if 0 < number < math.inf or (or_zero and number == 0) or (or_inf and number == math.inf):
        return number
    rule = "zero or more" if or_zero else "above zero"
    raise ParameterError(f"{what} must be {'' if or_inf else 'finite and '}{rule}, not {number:g}.")


def whole(value: Any, what: str, least: int = 1) -> int:
    number = above_zero(value, what, or_zero=True)
    if number < least or not number.is_integer():
        raise ParameterError(f"{what} must be a whole number, {least} or more, not {number:g}.")
    return int(number)


def runout_limit(value: Any) -> float:
    return above_zero(value, "The run-out limit", or_inf=True)
