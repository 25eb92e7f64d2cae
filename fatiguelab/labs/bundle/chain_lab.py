"""The Markov chain's state probabilities, at one step and over time."""

from functools import lru_cache

import numpy as np

from fatiguelab.labs.base import Lab
from fatiguelab.labs.bundle.controls import stress_slider
from fatiguelab.mechanics import bundle
from fatiguelab.widgets import Axis, Chart, Slider, number, percent, theme

_LAST_STEP = 3000
_STEPS = np.unique(np.geomspace(1, _LAST_STEP, 140).round())
_MOST_LABELLED_STATES = 8


@lru_cache(maxsize=1)
def _chain(stress: float, head_start: int, defective: float) -> tuple[bundle.Chain, float, float]:
    """The chain, its 5% life and the share failed by then, which the steps so far do not change."""
    initial = np.zeros(head_start + 1)
    initial[[0, -1]] = 1 - defective / 100, defective / 100
    chain = bundle.Chain(stress, initial=initial)
    early = float(chain.quantile(0.05))
    return chain, early, float(chain.cdf(early))


class ChainLab(Lab):
    """``chain`` is the `Chain`, and ``shares`` its state probabilities at the chosen step."""

    def __init__(self) -> None:
        self.stress = stress_slider(281, 340)
        self.step = Slider("t", "Steps so far", 50, 1, _LAST_STEP, integer=True, log=True)
        self.defective = Slider("", "With a defect", 0, 0, 50, unit="%", integer=True)
        self.head_start = Slider("", "States that a defect skips", 4, 1, 10, integer=True)

        self.now = Chart(y=Axis("Share of specimens", 0, 1.08, percent=True), narrow=True)
        self.waiting = self.now.bars("Waiting in a state", theme.BLUE)
        self.absorbed = self.now.bars("Failed", theme.ORANGE)
        self._heights = self.now.labels(align="middle", offset=(0, -12))
        self.history = Chart(
            Axis("Steps t", 1, _LAST_STEP, log=True),
            Axis("Share failed", 0, 1.08, percent=True),
            narrow=True,
        )
        self.failure = self.history.line("Failed by step t", theme.ORANGE, width=3)
        self.cursor = self.history.line("Now", theme.GREY, "dashed", 1.5)
        self.early = self.history.points("", theme.INK, "diamond", size=11)
        self._early_name = self.history.callout()
        super().__init__(
            [[self.now, self.history]], [self.stress, self.step, self.defective, self.head_start]
        )

    def update(self) -> None:
        chain, early, failed = _chain(
            self.stress.value, self.head_start.value, self.defective.value
        )
        self.chain, step = chain, self.step.value
        over_time = chain.state_probabilities(np.append(_STEPS, step))
        self.shares = over_time[-1]

        self._draw_states(chain)
        slowest = chain.leaving.argmin()
        self.now.read(
            f"After step {step:,}, **{percent(min(self.shares[-1], 1))}** have failed. The slowest "
            f"of {chain.states} states is state **{slowest}**, with a mean wait of "
            f"{number(1 / chain.leaving[slowest], 2)} steps."
        )
        self.failure.set(_STEPS, over_time[:-1, -1])
        self.cursor.vertical(step)
        self.early.set(early, failed)
        self._early_name.at(early, failed, f"5% life: {early:,.0f}")
        self.history.read(
            f"The mean life is **{number(chain.mean)}** steps, with standard deviation "
            f"{number(chain.sd)}. The 5% life is **{early:,.0f}** steps."
        )

    def _draw_states(self, chain: bundle.Chain) -> None:
        # The states share a fixed width, so that the bar for failure stays where it is.
        width, failed_at = 1 / chain.states, 1.14
        places = (np.arange(chain.states) + 0.5) * width
        stride = 1 + (chain.states - 1) // _MOST_LABELLED_STATES
        ticks = {float(places[state]): str(state) for state in range(0, chain.states, stride)}
        self.now.set_axes(Axis("State", -0.03, 1.26, ticks={**ticks, failed_at: "failed"}))
        self.waiting.set(places, self.shares[:-1], 0.85 * width)
        self.absorbed.set(failed_at, self.shares[-1], 0.16)
        labelled = slice(0 if stride == 1 else -1, None)
        shares = self.shares[labelled]
        self._heights.set(
            np.append(places, failed_at)[labelled],
            shares,
            [f"{100 * share:.0f}" for share in shares],
        )
