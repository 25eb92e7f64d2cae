"""A chart's words: the legend above it, the labels on it and the reading below."""

from __future__ import annotations

import json
from collections.abc import Sequence
from html import escape
from typing import Protocol

import ipywidgets as w

from fatiguelab.widgets.axis import Axis
from fatiguelab.widgets.layout import inner
from fatiguelab.widgets.marks import Labels, Mark, Points
from fatiguelab.widgets.picture import Drawn
from fatiguelab.widgets.text import marked_up


class Described(Protocol):
    """What the words need of their chart."""

    x: Axis
    y: Axis
    title: str

    @property
    def marks(self) -> Sequence[Mark]: ...


class ChartWords(Drawn):
    """Written once, after all the marks. ``plot`` is the layout of the chart's figure.

    The labels travel with the reading, so that those which follow a slider cost no message.
    """

    _sent_last = True

    def __init__(self, chart: Described, plot: w.Layout) -> None:
        self._chart, self._plot = chart, plot
        self.reading, self.covered = "", False
        self.above, self.below = inner(w.HTML), inner(w.HTML)

    def _draw(self) -> None:
        self.above.value = self._legend()
        self.below.value = self._labels() + self._reading()

    def _legend(self) -> str:
        chart = self._chart
        entries = [f"<b>{escape(chart.title)}</b>"] if chart.title else []
        for mark in chart.marks:
            if mark.label and mark.x.size and not mark.covered:
                entries.append(f"<span>{mark.swatch}{escape(mark.label)}</span>")
        definitions = "".join(mark.definitions for mark in chart.marks)
        return (
            f'<div class="fl-legend" data-hover="{escape(self._hover())}">{"".join(entries)}</div>'
            f"{definitions}"
        )

    def _hover(self) -> str:
        """What hover.js needs to turn a symbol's place back into its values."""
        chart = self._chart
        names = {mark.name: mark.label for mark in chart.marks if isinstance(mark, Points)}
        # An axis with ticks of its own, such as probability paper, does not show its values.
        axes = [vars(axis) if axis.ticks is None else None for axis in (chart.x, chart.y)]
        return json.dumps({"names": names, "axes": axes}, default=float)

    def _labels(self) -> str:
        texts = "".join(mark.svg for mark in self._chart.marks if isinstance(mark, Labels))
        margin = self._plot.margin
        return texts and f'<div class="fl-labels" style="margin:{margin}"><svg>{texts}</svg></div>'

    def _reading(self) -> str:
        style = "fl-reading fl-covered" if self.covered else "fl-reading"
        return self.reading and f'<p class="{style}"><span>{marked_up(self.reading)}</span></p>'
