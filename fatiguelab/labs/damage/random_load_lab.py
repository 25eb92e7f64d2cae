"""A random load history: its rainflow count, where the damage comes from, and the life."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fatiguelab._types import Array
from fatiguelab.data.sndata import SNData
from fatiguelab.errors import DataError, ParameterError
from fatiguelab.labs.base import Lab
from fatiguelab.labs.damage.damage_field import damage_material
from fatiguelab.labs.damage.load_charts import LIFE_SHARES, HistoryChart, LifeChart, SpectrumChart
from fatiguelab.labs.damage.own_history import OwnHistory
from fatiguelab.labs.material import Subject
from fatiguelab.studies.damage import (
    CountedCycles,
    Damage,
    accumulate,
    broad_band,
    count_cycles,
    narrow_band,
)
from fatiguelab.studies.damage.counting import checked_history
from fatiguelab.studies.damage.rules import rule_for
from fatiguelab.widgets import Button, Choice, Messages, Number, Slider, Toggle
from fatiguelab.widgets.upload import Upload

_SIMULATED = {"narrow": narrow_band, "broad": broad_band}
_SHAPES = {"narrow": "narrow band (simulated)", "broad": "broad band (simulated)", "own": "my own"}
_MEASURES = {"": "choose…", "amplitude": "amplitude", "range": "range"}
_PEAKS = 1000
# A longer history is counted in the background.
_MOST_SAMPLES_AT_ONCE = 100_000


@lru_cache(maxsize=4)
def _unit_history(shape: str, seed: int) -> tuple[Array, CountedCycles]:
    """The sliders only scale and shift a history, so it is simulated and counted once."""
    history = _SIMULATED[shape](_PEAKS, 1.0, seed=seed)
    return history, count_cycles(history, repeated=True)


class RandomLoadLab(Lab):
    """``history`` is one pass of the loading, ``damage`` its effect and ``lives`` the quantiles."""

    def __init__(
        self,
        model: Subject | None = None,
        data: SNData | str | None = None,
        history: ArrayLike | None = None,
        measure: str | None = None,
    ) -> None:
        self.seed = 1
        self.own = OwnHistory()
        self._material = damage_material(model, data, self._suit_data)
        self.source, self.kind = self._material.source, self._material.kind
        self.measure = Choice("Curve is in", _MEASURES, tip="The stress measure of the S-N curve")
        self.shape = Choice("History", _SHAPES)
        self.rms = Slider("", "Standard deviation", 1, 1, 2)
        self.mean = Slider("", "Mean stress", 0, 0, 1)
        self.goodman = Toggle("Goodman's mean-stress correction")
        self.strength = Number("Sᵤ", "Tensile strength", 1, limits=(1e-300, np.inf))
        self.again = Button("Simulate another history", self._next_seed)
        self.upload = Upload("Load a history", self.guarded(self.take_file))
        self.notes = Messages("note")
        self.trace, self.spectrum, self.life = HistoryChart(), SpectrumChart(), LifeChart()
        self._suit_data()
        if measure is not None:
            self.measure.set(measure)
        if history is not None:
            self.own.set(checked_history(history), "my history")
            self.shape.set("own")
        self._centre: tuple[object, float] = (None, 1.0)
        self._computed: tuple[Any, ...] = ()
        self.adopt(self.own.question)
        super().__init__(
            [self.trace, [self.spectrum, self.life], self.notes],
            [
                *(self.source, self.kind, self.measure, self.shape, self.rms, self.mean),
                *(self.again, self.upload, self.own.question, self.goodman, self.strength),
            ],
        )

    def take_file(self, name: str, content: bytes) -> None:
        self.shape.set("own")
        self.own.take(name, content)

    def update(self) -> None:
        own, data, model = self.shape.value == "own", self.source.data, self._material.model
        self.rms.visible = self.mean.visible = self.again.visible = not own
        self.upload.visible, self.strength.visible = own, self.goodman.value
        measure, strength = self._measure(data), self.strength.value if self.goodman.value else None
        history, known = self._history()

        def work(_: object = None) -> tuple[Damage, Array]:
            cycles = count_cycles(history, repeated=True) if known is None else known
            damage = accumulate(model, cycles.blocks(measure, goodman_strength=strength))
            return damage, damage.life(LIFE_SHARES)

        def keep(result: tuple[Damage, Array]) -> None:
            (self.damage, self.lives), self._computed = result, wanted

        # Without Goodman's correction another mean gives the same blocks, and so the same damage.
        load = history if known is None else known.blocks(measure, goodman_strength=strength)
        wanted = (model, measure, strength, own, hash(load.tobytes()))
        if wanted != self._computed:
            if not rule_for(model).closed_form or len(history) > _MOST_SAMPLES_AT_ONCE:
                self.start("Counting and accumulating", work, keep)
                return
            keep(work())
        self.history = history
        self._draw(data, measure, own)

    def extra_state(self) -> dict[str, Any]:
        return {"seed": self.seed, "history": self.own.state()}

    def restore_extra(self, state: Mapping[str, Any]) -> None:
        self.seed = abs(int(state["seed"]))
        self.own.restore(state["history"])

    def _draw(self, data: SNData, measure: str, own: bool) -> None:
        top = float(data.stress.max())
        if own:
            self.trace.show(self.history, self.own.name, data.unit)
        else:
            reach = (-2.3 * self.rms.high, self.mean.high + 2 * self.rms.high)
            self.trace.show(self.history, f"History, {_SHAPES[self.shape.value]}", data.unit, reach)
        widest = max(top, self.damage.stress.max(initial=0)) * 1.02 if own else 1.75 * top
        label = data.replace(measure=measure).stress_label
        self.spectrum.show(self.damage, label, widest, 1.0 if own else 0.4)
        # Simulated histories share one axis, so that a slider moves the curve and not the frame.
        median, subject = self.lives[LIFE_SHARES.index(0.5)], (data, self.damage.model)
        if own or self._centre[0] != subject:
            usual = float(np.clip(median, 1, 1e30) if median < np.inf else data.cycles.max())
            self._centre = (None if own else subject, usual)
        self.life.show(self.damage, self.lives, self._centre[1])
        notes = [*self.own.notes] if own else []
        if data.measure not in (None, measure):
            notes.insert(0, f"The data gives its stress as {data.measure}, not as {measure}.")
        self.notes.set(notes)

    def _measure(self, data: SNData) -> str:
        if data.measure == "maximum":
            raise DataError(
                "This data is in maximum stress. Convert it to amplitude or range first."
            )
        if not self.measure.value:
            raise ParameterError(
                "The data does not say whether the S-N curve is in stress amplitude or in stress "
                "range. Choose one: a range is twice the amplitude, and changes the life greatly."
            )
        return str(self.measure.value)

    def _history(self) -> tuple[Array, CountedCycles | None]:
        """The chosen history, and its count if that is at hand."""
        if self.shape.value in _SIMULATED:
            history, cycles = _unit_history(self.shape.value, self.seed)
            rms, mean = self.rms.value, self.mean.value
            return rms * history + mean, cycles.scaled(rms, mean)
        if self.own.values is None:
            raise DataError("Load a file with a column of stresses, in the unit of the S-N data.")
        return self.own.values, None

    def _suit_data(self) -> None:
        data = self.source.data
        self.measure.set(data.measure if data.measure in _MEASURES else "")
        # Sized so that the largest cycles reach the middle of the tested stresses.
        usual = float(f"{np.median(data.stress) / (2.8 if data.measure != 'range' else 5.6):.1g}")
        self.rms.set_range(0.4 * usual, 1.6 * usual, usual, limits=(0, 1e6 * usual))
        self.mean.set_range(0, 2.5 * usual, 0, limits=(-1e6 * usual, 1e6 * usual))
        self.strength.set(float(f"{2 * data.stress.max():.1g}"))
        self.rms.relabel("", "Standard deviation", data.unit)
        self.mean.relabel("", "Mean stress", data.unit)
        self.strength.relabel("Sᵤ", "Tensile strength", data.unit)

    def _next_seed(self) -> None:
        self.cancel()
        self.seed += 1
