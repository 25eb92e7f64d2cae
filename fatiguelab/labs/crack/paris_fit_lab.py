"""The third step of the SNPL method: a coarse look at the likelihood, then a climb."""

import numpy as np

from fatiguelab.data.sndata import SNData
from fatiguelab.estimation.paris import snpl
from fatiguelab.labs.base import Lab
from fatiguelab.models.paris.model import Paris
from fatiguelab.widgets import (
    Axis,
    Chart,
    Choice,
    DataChooser,
    Messages,
    Slider,
    SNChart,
    Table,
    number,
    theme,
)

_HELD = {
    "scatter and crack": {**snpl.SCATTER, "a0_mean": snpl.TABLE_1["a0_mean"]},
    "scatter": snpl.SCATTER,
    "nothing": {},
}
_SHOWN_AS = {
    "correlation": ("correlation", 1),
    "c_mean": ("mean C (m/cycle)", 1),
    "a0_mean": ("mean a₀ (mm)", 1000),
}
_FREE = {"scatter and crack": "mean C and m", "scatter": "mean C, m and a₀", "nothing": "all six"}


class ParisFitLab(Lab):
    """``estimate`` holds the surface and the path, and ``fit`` where the path ends."""

    def __init__(self, data: SNData | str | None = None) -> None:
        simulated = self._simulated = snpl.simulated_series()
        chosen = simulated if data is None else data
        self.source = DataChooser(chosen, extra=[simulated], on_change=self._estimate_again)
        self.held = Choice("Estimate", _FREE, on_change=self._estimate_again)
        self.climbed = Slider("", "How far along the climb", 100, 0, 100, unit="%", integer=True)
        self.points = Slider(
            "", "Grid points a side", 3, 3, 21, integer=True, live=False,
            on_change=self._estimate_again,
        )  # fmt: skip

        self.surface = Chart(height=290, narrow=True)
        self.heat = self.surface.heat_map("Log-likelihood")
        self.trail = self.surface.line("", "#000", width=2)
        self.best = self.surface.points("Grid's best", theme.BLUE, "square", size=10)
        self.here = self.surface.cloud("Climber", theme.ORANGE, size=14, opacity=1)
        self._score = self.surface.callout(below=True)
        self.field = SNChart(height=290, narrow=True)
        self.values = Table()
        self.warnings = Messages()
        self._take(snpl.estimate(self.source.data, fixed=_HELD[self.held.value], points=3))
        super().__init__(
            [[self.surface, self.field], self.warnings],
            [self.source, self.held, self.climbed, self.points, self.values],
        )

    def _estimate_again(self) -> None:
        data, fixed, points = self.source.data, _HELD[self.held.value], self.points.value
        self.start(
            "Checking the surface, then climbing",
            lambda progress: snpl.estimate(data, fixed=fixed, points=points, progress=progress),
            self._take,
            ignoring=[self.climbed],
        )

    def _take(self, estimate: snpl.Estimate) -> None:
        self.estimate, self.fit = estimate, estimate.fit
        self._places = np.array([estimate.surface.place(step.params) for step in estimate.path])

    def update(self) -> None:
        surface, logliks = self.estimate.surface, self.estimate.logliks
        step = round(self.climbed.value / 100 * (len(logliks) - 1))
        model = self.estimate.path[step]

        pad = 0.5 / (len(surface.lives) - 1)  # half a cell
        m_means, lives = np.append(self._places[:, 0], surface.m_means), surface.lives
        life_label = f"Life at {surface.stress:.3g} {self.fit.data.unit}, set by mean C"
        self.surface.set_axes(
            Axis.around("Mean m", m_means, pad=pad),
            Axis.around(life_label, np.append(self._places[:, 1], lives), log=True, pad=pad),
        )
        low, high = np.quantile(np.maximum(surface.logliks, -1e6), [0.35, 1])
        self.heat.set(surface.m_means, lives, surface.logliks, low, high)
        self.trail.set(*self._places[: step + 1].T)
        self.best.set(*self._places[0])
        m_mean, life = self._places[step]
        self.here.set(m_mean, life)
        self._score.at(m_mean, life, f"scores {number(logliks[step], 3)}")
        self.surface.read(
            f"After {step} of {len(logliks) - 1} steps the log-likelihood is "
            f"**{number(logliks[step], 3)}**."
        )

        self.field.frame(self.fit.data, log_stress=True)
        self.field.show_data(self.fit.data, frame=False)
        self.field.show_model(model)
        self.field.read(f"The curves of this step, with mean m = **{number(model.m_mean)}**.")
        self._show_values(model)
        # Only the first is on show, and the model's own cautions matter most.
        cautions = self.fit.model.cautions(self.fit.data, self.fit.free)
        self.warnings.set(dict.fromkeys([*cautions, *self.fit.quick_warnings]))

    def _show_values(self, model: Paris) -> None:
        rows = []
        for item in model.parameters:
            symbol, factor = _SHOWN_AS.get(item.name, (item.symbol, 1))
            here = factor * model.params[item.name] if item.name in self.fit.free else "held"
            rows.append((symbol, here, factor * snpl.TABLE_1[item.name]))
        known = self.fit.data.source == self._simulated.source
        self.values.set(rows, ["", "Fit", "Truth" if known else "40H steel"])
