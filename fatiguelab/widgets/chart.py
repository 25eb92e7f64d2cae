"""A chart with still axes, a legend above it and a reading in words below."""

from __future__ import annotations

import math
from typing import Any, TypeVar

import bqplot as bq
import ipywidgets as w
import numpy as np

from fatiguelab.widgets import marks
from fatiguelab.widgets.axis import SPAN, Axis
from fatiguelab.widgets.chart_words import ChartWords
from fatiguelab.widgets.layout import Part, column, share_class
from fatiguelab.widgets.picture import Drawn
from fatiguelab.widgets.text import styled
from fatiguelab.widgets.theme import BLUE, INK, ORANGE, Dash, Shape

M = TypeVar("M", bound=marks.Mark)

_AXIS_PIXELS = 50


class Chart(Part, Drawn):
    """Marks are drawn in the order they were made. Those with a label and data are in the legend.

    ``height`` is nominal: a lab's charts divide the height that it has in that proportion.
    ``narrow`` spaces the ticks for a chart that shares its row.
    """

    def __init__(
        self,
        x: Axis | None = None,
        y: Axis | None = None,
        *,
        title: str = "",
        height: int = 320,
        narrow: bool = False,
    ) -> None:
        self.x, self.y, self.title = x or Axis(), y or Axis(), title
        self._drawn_axes: object = None
        self.marks: list[marks.Mark] = []
        self.plot_height = height - _AXIS_PIXELS
        self._most_ticks = (5 if narrow else 8, max(3, self.plot_height // 28))
        self.scales = {name: bq.LinearScale(min=0, max=SPAN, allow_padding=False) for name in "xy"}
        self.figure = bq.Figure(
            axes=[
                bq.Axis(
                    scale=self.scales["x"], label_offset="5ex", tick_style={"translate": "0 .4em"}
                ),
                bq.Axis(scale=self.scales["y"], side="left", tick_style={"translate": "-.3em"}),
            ],
            scale_x=self.scales["x"],
            scale_y=self.scales["y"],
            padding_y=0,
            display_toolbar=False,  # it covers data, and its zoom would move the axes
            min_aspect_ratio=0.01,
            max_aspect_ratio=100,
            # bqplot's margins are in pixels. Those of the layout grow with the type.
            fig_margin=dict.fromkeys(("top", "bottom", "left", "right"), 0),
            layout=w.Layout(width="auto", height="auto"),
        )
        self._words = ChartWords(self, self.figure.layout)
        self.widget = column([self._words.above, self.figure, self._words.below], "fl-chart")
        self.widget.add_class(share_class(height))
        self._draw()
        self._words._draw()

    @property
    def reading(self) -> str:
        return self._words.reading

    def read(self, text: str) -> None:
        """Say what the chart shows now, in a sentence or two. ``**bold**`` marks the figures."""
        self._words._change(reading=text)

    def cover(self, covered: bool) -> None:
        """Cover the reading in words. The picture stays on show."""
        self._words._change(covered=covered)

    def set_axes(
        self, x: Axis | None = None, y: Axis | None = None, title: str | None = None
    ) -> None:
        """Change the axes when the data changes, but not while a slider moves."""
        new = (x or self.x, y or self.y, self.title if title is None else title)
        if new != (self.x, self.y, self.title):
            self._change(x=new[0], y=new[1], title=new[2])
            for part in (*self.marks, self._words):
                part._change()

    def line(
        self,
        label: str = "",
        color: str = BLUE,
        dash: Dash = "solid",
        width: float = 2,
        opacity: float = 1,
    ) -> marks.Line:
        return self.add(marks.Line(self, label, color, dash, width, opacity))

    def points(
        self,
        label: str = "",
        color: str = BLUE,
        shape: Shape = "circle",
        filled: bool = True,
        size: float = 7,
    ) -> marks.Points:
        """Symbols, which can be clicked and dragged. For thousands that move, use `cloud`."""
        return self.add(marks.Points(self, label, color, shape, filled, size))

    def runout_points(self, label: str = "Run-out", color: str = ORANGE) -> marks.RunOuts:
        """Open symbols with arrows to longer lives, counted where they overlap."""
        runouts = self.add(marks.RunOuts(self, label, color))
        self.add(runouts.arrows)
        self.add(runouts.counts)
        return runouts

    def cloud(
        self, label: str = "", color: str = BLUE, size: float = 5, opacity: float = 0.7
    ) -> marks.Cloud:
        return self.add(marks.Cloud(self, label, color, size, opacity))

    def band(
        self, label: str = "", color: str = BLUE, opacity: float = 0.18, edge: float = 0
    ) -> marks.Band:
        return self.add(marks.Band(self, label, color, opacity, edge))

    def bars(self, label: str = "", color: str = BLUE, opacity: float = 0.55) -> marks.Bars:
        return self.add(marks.Bars(self, label, color, opacity, edge=1))

    def heat_map(self, label: str = "") -> marks.HeatMap:
        return self.add(marks.HeatMap(self, label))

    def labels(
        self, color: str = INK, align: str = "start", offset: tuple[int, int] = (5, -8)
    ) -> marks.Labels:
        """Words on the chart. ``align`` is "start", "middle" or "end", ``offset`` in pixels."""
        return self.add(marks.Labels(self, color, align, offset))

    def callout(self, color: str = INK, *, below: bool = False, dot: bool = False) -> marks.Callout:
        """The name of one feature: ``at(x, y, text)``, or ``on(line, text)``.

        With ``dot`` it marks the place too, which spares a slider the message of a symbol.
        """
        return self.add(marks.Callout(self, color, below, dot))

    def add(self, mark: M, *, behind: bool = False) -> M:
        self.marks.insert(0 if behind else len(self.marks), mark)
        self._draw_marks()
        return mark

    def _draw_marks(self) -> None:
        self.figure.marks = [mark.drawn for mark in self.marks if mark.drawn is not None]

    def _rewrite(self) -> None:
        self._words._change()

    def _draw(self) -> None:
        if self._drawn_axes != (self.x, self.y):
            self._drawn_axes = (self.x, self.y)
            self._draw_axes()

    def _draw_axes(self) -> None:
        ticks = [self.x.tick_labels(self._most_ticks[0]), self.y.tick_labels(self._most_ticks[1])]
        # With no tick values at all, bqplot would choose its own.
        ticks = [labels or {0: ""} for labels in ticks]
        # The labels must arrive first and alone. bqplot redraws moved ticks a moment later with
        # the labels that it had when they moved, and would show the bare positions.
        for drawn, labels in zip(self.figure.axes, ticks, strict=True):
            drawn.tick_labels = labels
        # In ex, of which a digit is a little over one wide.
        offset = math.ceil(1.15 * max(*map(len, ticks[1].values()), 3) + 2)
        left = offset + (2.2 if self.y.label else 0)
        last = max(ticks[0], default=0)
        right = max(0.6 * len(ticks[0][last]) if last > 0.9 * SPAN else 0, 2.5)
        self.figure.layout.margin = (
            f"1.2ex {right:.3g}ex {6 if self.x.label else 3.5}ex {left:.3g}ex"
        )
        for drawn, axis, labels in zip(self.figure.axes, (self.x, self.y), ticks, strict=True):
            with drawn.hold_sync():
                drawn.label = axis.label
                drawn.tick_values = np.array(sorted(labels), dtype=float)
                if axis is self.y:
                    drawn.label_offset = f"{offset}ex"

    def _repr_mimebundle_(self, **kwargs: Any) -> Any:
        return styled(self.widget)._repr_mimebundle_(**kwargs)
