"""An axis: its range, its ticks, and where a value lies along it."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fatiguelab._types import Array
from fatiguelab.errors import ParameterError
from fatiguelab.widgets.formatting import power_of_ten

# bqplot sees every axis as 0 to SPAN. It labels only ticks at whole numbers, and breaks on
# values that a log scale cannot show, so the scaling is done here.
SPAN = 10_000
_FAR = 10 * SPAN


def round_step(rough: float) -> float:
    """The least of 1, 2 or 5 times a power of ten that is at least ``rough``."""
    unit = 10.0 ** math.floor(math.log10(rough))
    return next(size * unit for size in (1, 2, 5, 10) if size * unit >= rough * (1 - 1e-9))


@dataclass(frozen=True)
class Axis:
    """A fixed range. ``ticks`` maps values to labels, for categories or probability paper.

    ``percent`` labels shares from 0 to 1 as percentages.
    """

    label: str = ""
    low: float = 0.0
    high: float = 1.0
    _: KW_ONLY
    log: bool = False
    percent: bool = False
    ticks: Mapping[float, str] | None = None

    def __post_init__(self) -> None:
        if not (0 if self.log else -math.inf) < self.low < self.high < math.inf:
            raise ParameterError(f"{self.label} cannot be drawn from {self.low} to {self.high}.")

    @classmethod
    def around(
        cls, label: str, values: ArrayLike, *, log: bool = False, pad: float = 0.06, **more: Any
    ) -> Axis:
        """An axis that holds all the finite ``values``, with a share ``pad`` to spare each side."""
        with np.errstate(all="ignore"):
            scaled = np.log10(values) if log else np.asarray(values, dtype=float)
        scaled = scaled[np.isfinite(scaled)]
        low, high = (scaled.min(), scaled.max()) if scaled.size else (0.0, 1.0)
        spare = pad * (high - low) if high > low else 0.5 if log else 0.1 * abs(high) or 1.0
        low, high = float(low - spare), float(high + spare)
        if log:
            low, high = 10 ** max(low, -300), 10 ** min(high, 300)
        return cls(label, low, high, log=log, **more)

    def grid(self, count: int = 120) -> Array:
        """Values from end to end, evenly spaced as drawn."""
        return (np.geomspace if self.log else np.linspace)(self.low, self.high, count)

    @np.errstate(all="ignore")
    def position(self, values: ArrayLike) -> Array:
        """0 at the low end and SPAN at the high one. Infinity lies far outside. NaN stays."""
        scaled, low, high = np.asarray(values, dtype=float), self.low, self.high
        if self.log:
            scaled, low, high = np.log(np.maximum(scaled, 0)), math.log(low), math.log(high)
        return np.clip((scaled - low) / (high - low) * SPAN, -_FAR, _FAR)

    def value(self, position: Any) -> Any:
        """The inverse of `position`."""
        if self.log:
            return self.low * (self.high / self.low) ** (position / SPAN)
        return self.low + (self.high - self.low) * position / SPAN

    def tick_labels(self, most: int) -> dict[int, str]:
        """The label at each position, for about ``most`` ticks at the most."""
        ticks = self.ticks
        if ticks is None:
            ticks = self._log_ticks(most) if self.log else self._even_ticks(most)
        placed = {round(float(self.position(value))): text for value, text in ticks.items()}
        return {position: text for position, text in placed.items() if 0 <= position <= SPAN}

    def _even_ticks(self, most: int) -> dict[float, str]:
        step = round_step((self.high - self.low) / most)
        counts = range(math.floor(self.low / step), math.ceil(self.high / step) + 1)
        return {count * step: self._text(count * step) for count in counts}

    def _log_ticks(self, most: int) -> dict[float, str]:
        low, high = math.log10(self.low), math.log10(self.high)
        if high - low < 0.8:
            return self._even_ticks(most - 1)
        stride = math.ceil((high - low) / (most + 1))
        powers = [n for n in range(math.floor(low), math.ceil(high) + 1) if n % stride == 0]
        if 3 * (high - low) <= most + 1.5:
            return {k * 10.0**n: self._text(k * 10.0**n) for n in powers for k in (1, 2, 5)}
        plain = self.percent or (low >= -3 and high < 4)
        return {10.0**n: self._text(10.0**n) if plain else power_of_ten(n) for n in powers}

    def _text(self, value: float) -> str:
        if self.percent:
            return f"{100 * value:.8g}%".replace("-", "−")
        if value == 0 or (self.high < 1e6 and self.low > -1e6 and abs(value) >= 1e-4):
            return f"{value:,.8g}".replace("-", "−")
        mantissa, _, exponent = f"{value:.6e}".partition("e")
        factor = f"{float(mantissa):g}×".replace("-", "−")
        return ("" if factor == "1×" else factor) + power_of_ten(int(exponent))
