"""One crack growing by Paris' law, beside the crack that the lab opens on."""

from typing import Any

from fatiguelab.labs.base import Lab
from fatiguelab.mechanics import crack
from fatiguelab.widgets import Axis, Chart, Choice, Slider, number, percent, theme

_STEEL: dict[str, Any] = {"c": 3.96e-12, "m": 2.97}
_SHAPES = {"constant": "Constant Y = 1.12", "edge": "Edge crack", "centre": "Centre crack"}
_THOUSANDS = {1000.0 * count: str(count) for count in range(0, 401, 50)}
_ENDS = {"length": "a given length", "toughness": "the toughness (R = 0)"}


class CrackLab(Lab):
    """``cycles`` and ``lengths`` hold the curve, and ``life`` its end."""

    def __init__(self) -> None:
        self.stress = Slider("ΔS", "Stress range", 300, 230, 600, unit="MPa")
        self.c = Slider("C", "Coefficient", _STEEL["c"], 2e-12, 2e-11, unit="m/cycle", log=True)
        self.m = Slider("m", "Exponent", _STEEL["m"], 2.6, 3.6)
        self.initial = Slider("a₀", "Initial crack", 0.118, 0.02, 2, unit="mm", log=True)
        self.end = Choice("Breaks at", _ENDS)
        self.critical = Slider("", "Critical crack", 5, 1, 12, unit="mm")
        self.toughness = Slider("", "Toughness", 45, 15, 65, unit="MPa√m")
        self.shape = Choice("Geometry", _SHAPES)
        self.width = Slider("W", "Plate width", 12, 4, 60, unit="mm")

        self.chart = Chart(
            Axis("Cycles N (thousands)", 0, 4e5, ticks=_THOUSANDS),
            Axis("Crack length a (mm)", 0, 12),
            height=380,
        )
        self.reference = self.chart.line("Before your changes", theme.GREY, "dashed")
        self.curve = self.chart.line("Your crack", theme.BLUE, width=3)
        self.fracture = self.chart.points("", theme.ORANGE, "diamond", size=11)
        self.end_name = self.chart.callout(theme.ORANGE)
        self.visible_from = self.chart.callout(below=True, dot=True)
        cycles, lengths = crack.growth_curve(
            300, **_STEEL, initial=crack.mm(0.118), critical=crack.mm(5)
        )
        self.reference.set(cycles, lengths.mm)
        loading = [self.stress, self.c, self.m, self.initial]
        body = [self.end, self.critical, self.toughness, self.shape, self.width]
        super().__init__([self.chart], [*loading, *body])

    def _geometry(self) -> crack.Geometry:
        if self.shape.value == "constant":
            return crack.ConstantY()
        plate = crack.EdgeCrack if self.shape.value == "edge" else crack.CentreCrack
        return plate(crack.mm(self.width.value))

    def update(self) -> None:
        by_length = self.end.value == "length"
        self.critical.visible, self.toughness.visible = by_length, not by_length
        self.width.visible = self.shape.value != "constant"

        stress, geometry = self.stress.value, self._geometry()
        critical = crack.mm(self.critical.value)
        if not by_length:
            critical = crack.critical_length(stress, self.toughness.value, geometry)
        growth: dict[str, Any] = {"c": self.c.value, "m": self.m.value, "geometry": geometry}
        growth["initial"] = crack.mm(self.initial.value)
        self.cycles, self.lengths = crack.growth_curve(stress, **growth, critical=critical)
        self.life = float(self.cycles[-1])
        self.curve.set(self.cycles, self.lengths.mm)
        self.fracture.set(self.life, critical.mm)
        self.end_name.at(self.life, critical.mm, f"breaks after {number(self.life)} cycles")

        reading = f"It breaks at {number(critical.mm)} mm after **{number(self.life)}** cycles."
        if self.initial.value < 1 < critical.mm:
            unseen = crack.life(stress, **growth, critical=crack.mm(1)) / self.life
            reading += f" For **{percent(unseen)}** of them it is shorter than 1 mm."
            self.visible_from.at(unseen * self.life, 1, "1 mm")
        else:
            self.visible_from.clear()
        self.chart.read(reading)
