"""Ticks of a log axis in plain characters, as in the labs."""

import re
from typing import Any

from matplotlib.figure import Figure
from matplotlib.ticker import LogFormatterSciNotation

from fatiguelab.widgets.formatting import power_of_ten

_FORMULA = re.compile(r"\$\\mathdefault\{(?:([\d.]+)\\times)?10\^\{(-?\d+)\}\}\$")


class _PlainPowers(LogFormatterSciNotation):
    def __call__(self, x: float, pos: Any = None) -> str:
        text = super().__call__(x, pos)
        if parts := _FORMULA.fullmatch(text):
            return (f"{parts[1]}×" if parts[1] else "") + power_of_ten(int(parts[2]))
        return text


def write_plainly(figure: Figure) -> None:
    """Typesetting each 10⁶ as a formula would take longer than all the rest of a picture."""
    for axes in figure.axes:
        for axis in (axes.xaxis, axes.yaxis):
            if getattr(axis.get_transform(), "base", None) != 10:
                continue
            if type(axis.get_major_formatter()) is LogFormatterSciNotation:
                axis.set_major_formatter(_PlainPowers())
            if type(axis.get_minor_formatter()) is LogFormatterSciNotation:
                axis.set_minor_formatter(_PlainPowers())
