"""A short history to type, and its rainflow cycles one at a time."""

import numpy as np

from fatiguelab._types import Array
from fatiguelab.data.reading import read_history
from fatiguelab.errors import DataError
from fatiguelab.labs.base import Lab
from fatiguelab.studies.damage import count_cycles
from fatiguelab.widgets import Axis, Chart, Slider, Table, theme
from fatiguelab.widgets.entries import Entry

_STANDARD_EXAMPLE = "-2 1 -3 5 -1 3 -4 4 -2"
_MOST_POINTS = 60


class RainflowLab(Lab):
    """``cycles`` is the count of the typed history, which opens as ``points`` if given."""

    def __init__(self, points: str | None = None) -> None:
        self.points = Entry(
            "Points", rows=2, tip="Stresses, with spaces between them", on_change=self._count
        )
        self.points.set(points or _STANDARD_EXAMPLE)
        self.picked = Slider("", "Show cycle", 1 if points else 4, 1, 7, integer=True)
        self.chart = Chart(height=300)
        self._span = self.chart.band("", theme.ORANGE, 0.12)
        self._trace = self.chart.line("History", theme.BLUE)
        self.swing = self.chart.line("This cycle", theme.ORANGE, width=6)
        self._turns = self.chart.points("", theme.ORANGE, size=12)
        self._peaks = self.chart.labels(theme.INK, "middle", (0, -16))
        self._valleys = self.chart.labels(theme.INK, "middle", (0, 18))
        self._size = self.chart.callout(theme.ORANGE)
        self.table = Table(["", "from", "to", "range", "count"], height=215)
        self._counted: str | None = None
        super().__init__([self.chart], [self.points, self.picked, self.table])

    def update(self) -> None:
        self._count()
        self._show_cycle(self.picked.value - 1)

    def _count(self) -> None:
        if self.points.value == self._counted:
            return
        # A state saved with an unreadable history may still name any cycle.
        self._counted, self.picked.limits = None, (1, _MOST_POINTS)
        history = read_history(self.points.value.encode(), name="The history")
        if len(history) > _MOST_POINTS:
            raise DataError(f"This lab draws up to {_MOST_POINTS} points, not {len(history)}.")
        cycles = count_cycles(history)
        if not len(cycles):
            raise DataError("The stress never changes, so there are no cycles.")
        self._history, self.cycles, self._counted = history, cycles, self.points.value
        self.picked.set_range(1, len(cycles))
        places = np.arange(1, len(history) + 1)
        self.chart.set_axes(
            Axis("Time", 0.6, 1.16 * len(history), ticks={}),
            Axis.around("Stress (MPa)", history, pad=0.12),
        )
        self._trace.set(places, history)
        high = history >= np.convolve(np.pad(history, 1, "reflect"), [0.5, 0, 0.5], "valid")
        for labels, some in ((self._peaks, high), (self._valleys, ~high)):
            labels.set(places[some], history[some], [*map(_plain, history[some])])

    def _show_cycle(self, index: int) -> None:
        history, cycles = self._history, self.cycles
        ends = [cycles.starts[index], cycles.ends[index]]
        self.swing.set(*_route(history, *ends, whole=cycles.counts[index] == 1))
        self._turns.set(np.add(ends, 1), history[ends])
        self._span.set([self.chart.x.low, self.chart.x.high], *sorted(history[ends]))
        columns = zip(history[cycles.starts], history[cycles.ends], cycles.ranges, strict=True)
        rows = [
            [number, *map(_plain, row), "1" if count == 1 else "½"]
            for number, (row, count) in enumerate(zip(columns, cycles.counts, strict=True), 1)
        ]
        self.table.set(rows, picked=index)
        _, start, end, size, count = rows[index]
        self._size.at(np.inf, history[ends].mean(), f"range {size}")
        verdict = (
            "interrupts a larger one and closes, so it is **one whole cycle**"
            if count == "1"
            else "interrupts no larger one, so it is **half a cycle**"
        )
        self.chart.read(f"The swing from {start} to {end} {verdict} of range **{size}**.")


def _route(history: Array, start: int, end: int, *, whole: bool) -> tuple[Array, Array]:
    """A cycle's way along the history. It runs level across the wiggles that were cut out."""
    times = np.linspace(start, len(history) - 1, 40 * (len(history) - 1 - start) + 1)
    sign, turn = np.sign(history[end] - history[start]), 40 * (end - start)
    rising = sign * np.interp(times, range(len(history)), history)
    route = np.maximum.accumulate(rising[: turn + 1])
    if whole:
        back = np.minimum.accumulate(rising[turn:])
        closed = np.searchsorted(-back, -rising[0])
        route = np.append(route, np.maximum(back[1 : closed + 1], rising[0]))
    return 1 + times[: len(route)], sign * route


def _plain(value: float) -> str:
    return f"{value:g}".replace("-", "−")
