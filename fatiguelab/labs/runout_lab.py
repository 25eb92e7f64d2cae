"""Three ways of treating run-outs, and the line that each gives."""

import contextlib
from collections.abc import Mapping
from typing import Any

import numpy as np

from fatiguelab.data.sndata import SNData
from fatiguelab.errors import FitError
from fatiguelab.estimation.fitting import fit
from fatiguelab.estimation.result import Fit
from fatiguelab.labs.base import Lab
from fatiguelab.models.basquin import Basquin
from fatiguelab.studies.runouts import TREATMENTS, stopped_at, treated
from fatiguelab.widgets import Button, DataChooser, Slider, SNChart, Table, Toggle, number, theme

TRUTH = Basquin(a=20.8, m=-6, sigma=0.3)
STRESSES = np.repeat([200, 230, 265, 300, 350, 400], 10)

_NAMES = {"dropped": "Dropped", "as failures": "As failures", "censored": "Censored"}


def _batch(seed: int) -> SNData:
    return TRUTH.simulate(STRESSES, np.inf, seed, unit="MPa", measure="amplitude", name="steel")


class RunoutLab(Lab):
    """``data`` is the stopped series, and ``fits`` holds a fit for each treatment that has one."""

    title = "Run-outs"
    question = "What happens to the line if you drop the run-outs, or call them failures?"
    lesson = 1

    def __init__(self, data: SNData | str | None = None, *, censored: bool = True) -> None:
        """``censored=False`` holds the right answer back."""
        self.seed, self._simulated = 1, _batch(1)
        self.source = DataChooser(data, extra=[self._simulated], on_change=self._suit_data)
        self.stop = Slider("N₀", "Stop each test at", 2e6, 1, 1e9, unit="cycles", log=True)
        self.censored = Toggle("Show the censored fit", censored)
        self.again = Button("Test a new batch", self._new_batch)
        self.table = Table(["Run-outs", "Slope m", "σ", "Life"], digits=3)

        chart = self.chart = SNChart(height=350)
        self._unseen = chart.cloud("Unseen life", theme.GREY, size=4, opacity=0.6)
        self._reference = chart.line("", theme.INK, width=1.2)
        self._lines = {
            "dropped": chart.line("Dropped", theme.PURPLE, "dashed", 2.5),
            "as failures": chart.line("As failures", theme.GOLD, "dotted", 2.5),
            "censored": chart.line("Censored", theme.GREEN, width=3, opacity=0.85),
        }
        self._suit_data()
        super().__init__([chart], [self.source, self.stop, self.censored, self.again, self.table])

    def update(self) -> None:
        whole, chart = self._whole, self.chart
        data = self.data = stopped_at(whole, self.stop.value)
        reference, called = (
            (TRUTH, "Truth") if self._known else (self._fit_whole().model, "As tested")
        )
        self.fits: dict[str, Fit] = {}
        for treatment in TREATMENTS if self.censored.value else TREATMENTS[:2]:
            # Too early a stop leaves too few failures. The table then shows a dash.
            if data.n_failures:
                with contextlib.suppress(FitError):
                    self.fits[treatment] = fit(treated(data, treatment), Basquin)

        chart.frame(self.source.data, log_stress=True)
        chart.show_data(data, frame=False)
        cut = data.runout & whole.failed
        self._unseen.set(whole.cycles[cut], whole.stress[cut])
        ends, lowest = chart.y.grid(2), whole.levels[0]
        self._reference.set(reference.life(ends), ends)
        self._reference.relabel(called)
        rows: list[list[Any]] = [[called, reference.m, reference.sigma, reference.life(lowest)]]
        shares = []
        for treatment, line in self._lines.items():
            if treatment in self.fits:
                model: Any = self.fits[treatment].model
                line.set(model.life(ends), ends)
                rows.append([_NAMES[treatment], model.m, model.sigma, model.life(lowest)])
                shares.append(f"{treatment} **{number(100 * rows[-1][3] / rows[0][3], 2)}%**")
            else:
                line.clear()
                rows.append([_NAMES[treatment], "–", "–", "–"])
        self.table.set(rows, ["", "m", "σ", f"Life at {lowest:g}"])
        against = "the truth" if self._known else "that from the tests as they were run"
        verdict = f"Median life at {lowest:g} {data.unit}, against {against}: {', '.join(shares)}."
        chart.read(
            f"**{data.n_runouts} of {len(data)}** specimens ran out. "
            + (verdict if shares else "Too few failed for any line.")
        )
        self.again.disabled = not self._known

    def extra_state(self) -> dict[str, int]:
        return {"seed": self.seed}

    def restore_extra(self, state: Mapping[str, int]) -> None:
        self.seed = abs(int(state["seed"]))
        self._take_data()

    def _fit_whole(self) -> Any:
        if self._whole_fit is None:
            self._whole_fit = fit(self._whole, Basquin)
        return self._whole_fit

    def _take_data(self) -> None:
        self._known = self.source.data is self._simulated
        self._whole = _batch(self.seed) if self._known else self.source.data
        self._whole_fit: Fit | None = None

    def _suit_data(self) -> None:
        self._take_data()
        low, high = np.quantile(self._whole.cycles, [0.25, 1.0])
        high = 5e7 if self._known else high
        self.stop.set_range(float(f"{low:.1g}") / 2, high, limits=(1, np.inf))

    def _new_batch(self) -> None:
        self.seed += 1
        self._take_data()
