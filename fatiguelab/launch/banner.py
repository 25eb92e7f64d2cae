"""The picture on the home page: real specimens and a model fitted to them, in SVG coordinates."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from fatiguelab._types import Array
from fatiguelab.data import datasets
from fatiguelab.estimation.fitting import fit

_DECADES = range(4, 9)
_STRESSES = (250, 400)
_LEFT, _RIGHT, _BOTTOM, _TOP = 44, 470, 200, 8


@dataclass(frozen=True)
class Banner:
    specimens: list[tuple[float, float, bool]]
    quantiles: list[str]  # the points of a polyline at 5%, 50% and 95% failed
    band: str
    life_ticks: dict[int, float]
    stress_ticks: dict[int, float]


@cache
def banner() -> Banner:
    data = datasets.load("laminate")
    model = fit(data, "random-limit").model
    cycles = np.logspace(_DECADES[0], _DECADES[-1], 60)
    stresses = [np.asarray(model.strength(cycles, p)) for p in (0.05, 0.5, 0.95)]
    low, median, high = (
        [f"{x},{y}" for x, y in zip(_across(cycles), _up(stress), strict=True)]
        for stress in stresses
    )
    levels = [250, 300, 350, 400]
    return Banner(
        specimens=list(zip(_across(data.cycles), _up(data.stress), data.runout, strict=True)),
        quantiles=[" ".join(points) for points in (low, median, high)],
        band=" ".join(low + high[::-1]),
        life_ticks=dict(zip(_DECADES, _across(10.0 ** np.array(_DECADES)), strict=True)),
        stress_ticks=dict(zip(levels, _up(np.array(levels)), strict=True)),
    )


def _across(cycles: Array) -> list[float]:
    share = (np.log10(cycles) - _DECADES[0]) / (_DECADES[-1] - _DECADES[0])
    return list(np.round(_LEFT + share * (_RIGHT - _LEFT), 1))


def _up(stress: Array) -> list[float]:
    share = (stress - _STRESSES[0]) / (_STRESSES[1] - _STRESSES[0])
    return list(np.round(_BOTTOM + share * (_TOP - _BOTTOM), 1))
