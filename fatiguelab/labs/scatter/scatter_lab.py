"""The smallest lab: a few simulated specimens at one stress, and the distribution behind them."""

from collections.abc import Mapping

import numpy as np

from fatiguelab.labs.base import Lab
from fatiguelab.studies.runouts import lognormal_life
from fatiguelab.widgets import Axis, Button, Chart, Choice, Slider, number, theme


class ScatterLab(Lab):
    """``lives`` holds the simulated lives."""

    def __init__(self) -> None:
        self.seed = 1
        self.median = Slider("", "Median life", 1e6, 2e5, 3e6, unit="cycles", log=True)
        self.sigma = Slider("σ", "Scatter of log₁₀ life", 0.25, 0.02, 0.6, unit="decades")
        self.count = Slider("n", "Specimens", 25, 3, 300, integer=True, log=True)
        self.scale = Choice("Life axis", ["linear", "logarithmic"])
        self.again = Button("Test a new batch", self._new_batch, primary=True)

        self.chart = Chart(y=Axis("Share failed", 0, 1, percent=True), title="Simulated tests")
        self.truth = self.chart.line("True share failed", theme.INK)
        self.specimens = self.chart.cloud("Specimen", theme.BLUE, size=7)
        self.fifth = self.chart.line("", theme.ORANGE, "dashed", 2.5)
        self._fifth_name = self.chart.callout(theme.ORANGE)
        self._half = self.chart.callout(theme.GREEN, below=True, dot=True)
        super().__init__(
            [self.chart], [self.median, self.sigma, self.count, self.scale, self.again]
        )

    def update(self) -> None:
        model = lognormal_life(self.median.value, self.sigma.value)
        count, log = self.count.value, self.scale.value == "logarithmic"
        self.lives = np.sort(model.sample(np.ones(count), self.seed))
        early = model.life(1, 0.05)

        self.chart.set_axes(Axis("Life N (cycles)", *((3e4, 3e7) if log else (0, 5e6)), log=log))
        cycles = self.chart.x.grid(300)[1:]
        self.truth.set(cycles, model.cdf(cycles, 1))
        self.specimens.set(self.lives, (np.arange(count) + 0.5) / count)
        self.fifth.vertical(early)
        self._fifth_name.at(early, 0.9, "5% life")
        self._half.at(self.median.value, 0.5, "median life")
        self.chart.read(
            f"The longest of these {count} lives is **{number(self.lives[-1] / self.lives[0])} "
            f"times** the shortest. In the long run 5% fail by **{number(early)}** cycles."
        )

    def extra_state(self) -> dict[str, int]:
        return {"seed": self.seed}

    def restore_extra(self, state: Mapping[str, int]) -> None:
        self.seed = abs(int(state["seed"]))

    def _new_batch(self) -> None:
        self.seed += 1
