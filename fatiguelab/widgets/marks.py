"""What a chart draws. Each mark is made once, and `set` updates it in one message.

A mark keeps what it was given, in the data's units, as ``x`` and ``y``.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from html import escape
from typing import Any, Protocol
from uuid import uuid4

import bqplot as bq
import numpy as np
from numpy.typing import ArrayLike

from fatiguelab._types import Array
from fatiguelab.widgets import legend
from fatiguelab.widgets.axis import SPAN, Axis
from fatiguelab.widgets.formatting import number
from fatiguelab.widgets.picture import Drawn
from fatiguelab.widgets.theme import HEAT, Dash, Shape


class Canvas(Protocol):
    """What a mark needs of the chart that it is on."""

    x: Axis
    y: Axis
    scales: dict[str, Any]
    plot_height: int

    def _rewrite(self) -> None: ...

    def _draw_marks(self) -> None: ...


# Each symbol is painted by itself, and a browser slows down beyond about this many.
MOST_SYMBOLS = 1200
_ARROW = 0.032 * SPAN
_TYPE_PIXELS = 14  # offsets are given for type of this size, and grow with it


def _floats(*values: ArrayLike) -> list[Array]:
    return [np.array(each, dtype=float, ndmin=1) for each in np.broadcast_arrays(*values)]


def _joined(rows: Array) -> Array:
    """Rows end to end with a gap after each, so that any number of them is one path."""
    if rows.ndim == 1:
        return rows
    return np.column_stack([rows, np.full(len(rows), np.nan)]).ravel()


class Mark(Drawn):
    definitions = ""  # HTML that the page needs in order to draw it
    covered = False

    def __init__(self, chart: Canvas, label: str, swatch: str, drawn: Any) -> None:
        self.chart, self.label, self.swatch, self.drawn = chart, label, swatch, drawn
        self.x: Array = np.empty(0)
        self.y: Array = np.empty(0)

    def clear(self) -> None:
        """Draw nothing, and leave the legend."""
        self._change(x=np.empty(0), y=np.empty(0))

    def relabel(self, label: str) -> None:
        self._change(label=label)

    def cover(self, covered: bool) -> None:
        """Keep it off the chart and out of the legend, whatever it is given meanwhile."""
        self._change(covered=covered)

    def _change(self, **attributes: Any) -> None:
        super()._change(**attributes)
        self.chart._rewrite()

    def _positions(self) -> tuple[Array, Array]:
        return self.chart.x.position(self.x), self.chart.y.position(self.y)

    def _draw(self) -> None:
        with self.drawn.hold_sync():
            self.drawn.visible = self._on_show()
            self._send()

    def _on_show(self) -> bool:
        return not self.covered

    def _send(self) -> None:
        x, y = map(_joined, self._positions())
        # bqplot leaves a gap for NaN in y, but drops the rest of the line for NaN in x.
        gap = np.isnan(x) | np.isnan(y)
        # It also logs an error if a line ends in a gap.
        end = np.flatnonzero(~gap).max(initial=-1) + 1
        self._assign(x=np.where(gap, 0, x)[:end], y=np.where(gap, np.nan, y)[:end])

    def _assign(self, **arrays: Array) -> None:
        for name, values in arrays.items():
            values = values.astype(np.float32)
            if not np.array_equal(getattr(self.drawn, name), values, equal_nan=True):
                setattr(self.drawn, name, values)


class Line(Mark):
    def __init__(
        self, chart: Canvas, label: str, color: str, dash: Dash, width: float, opacity: float
    ) -> None:
        drawn = bq.Lines(
            scales=chart.scales,
            colors=[color],
            line_style=dash,
            stroke_width=width,
            opacities=[opacity],
        )
        super().__init__(chart, label, legend.line_swatch(color, dash, width), drawn)

    def set(self, x: ArrayLike, y: ArrayLike) -> None:
        """One curve, or one for each row. NaN leaves a gap, and infinity runs off the chart."""
        xs, ys = _floats(x, y)
        self._change(x=xs, y=ys)

    def vertical(self, x: ArrayLike) -> None:
        """A line from bottom to top at each x."""
        self.set(np.reshape(x, (-1, 1)), [-np.inf, np.inf])

    def horizontal(self, y: ArrayLike) -> None:
        self.set([-np.inf, np.inf], np.reshape(y, (-1, 1)))


class Cloud(Line):
    """Round dots drawn as one path: quick enough for thousands that follow a slider."""

    def __init__(self, chart: Canvas, label: str, color: str, size: float, opacity: float) -> None:
        super().__init__(chart, label, color, "solid", size, opacity)
        self.swatch = legend.point_swatch(color, "circle", filled=True)

    def _positions(self) -> tuple[Array, Array]:
        x, y = (values.ravel() for values in super()._positions())
        kept = _distinguishable(x, y, 5 * MOST_SYMBOLS)
        return x[kept, None], y[kept, None]


class Area(Mark):
    def __init__(self, chart: Canvas, label: str, color: str, opacity: float, edge: float) -> None:
        drawn = bq.Lines(
            scales=chart.scales,
            colors=[color],
            stroke_width=edge,
            fill="inside",
            fill_colors=[color],
            fill_opacities=[opacity],
        )
        super().__init__(chart, label, legend.area_swatch(color, opacity), drawn)

    def outline(self, x: ArrayLike, y: ArrayLike) -> None:
        """Fill a polygon, or one for each row."""
        xs, ys = _floats(x, y)
        self._change(x=xs, y=ys)


class Band(Area):
    def set(self, x: ArrayLike, low: ArrayLike, high: ArrayLike) -> None:
        """Fill from ``low`` up to ``high`` at each x. Rows give several bands."""
        self.outline(*self._there_and_back(x, low, high))

    def set_across(self, y: ArrayLike, left: ArrayLike, right: ArrayLike) -> None:
        """Fill from ``left`` to ``right`` at each y, as for a band of lives."""
        self.outline(*self._there_and_back(y, left, right)[::-1])

    @staticmethod
    def _there_and_back(*given: ArrayLike) -> tuple[Array, Array]:
        along, first, second = _floats(*given)
        known = ~np.isnan([along, first, second]).any(axis=tuple(range(along.ndim)))
        along, first, second = along[..., known], first[..., known], second[..., known]
        return np.hstack([along, along[..., ::-1]]), np.hstack([first, second[..., ::-1]])


class Bars(Area):
    def set(
        self, x: ArrayLike, heights: ArrayLike, width: ArrayLike = 0.8, base: ArrayLike = 0.0
    ) -> None:
        """Upright bars centred on x, from ``base`` to ``heights``."""
        self.outline(*self._corners(x, heights, width, base))

    def set_across(
        self, y: ArrayLike, lengths: ArrayLike, width: ArrayLike = 0.8, base: ArrayLike = 0.0
    ) -> None:
        """Level bars centred on y, from ``base`` to ``lengths``."""
        self.outline(*self._corners(y, lengths, width, base)[::-1])

    def histogram(self, edges: ArrayLike, heights: ArrayLike) -> None:
        ends = np.asarray(edges, dtype=float)
        self.set((ends[:-1] + ends[1:]) / 2, heights, np.diff(ends))

    @staticmethod
    def _corners(*given: ArrayLike) -> tuple[Array, Array]:
        middle, top, width, base = _floats(*given)
        near, far = middle - width / 2, middle + width / 2
        return np.column_stack([near, near, far, far]), np.column_stack([base, top, top, base])


def _distinguishable(x: Array, y: Array, most: int) -> Any:
    """The points on the chart. Beyond ``most``, one stands for all that share its small cell."""
    kept = np.flatnonzero((abs(x / SPAN - 0.5) < 0.51) & (abs(y / SPAN - 0.5) < 0.51))
    # Run-outs often coincide exactly.
    kept = kept[np.sort(np.unique(x[kept] + 1j * y[kept], return_index=True)[1])]
    cell = SPAN / 400
    while len(kept) > most:
        cells = x[kept] // cell * SPAN + y[kept] // cell
        kept = kept[np.sort(np.unique(cells, return_index=True)[1])]
        cell *= 1.4
    return kept


class Points(Mark):
    """Symbols, stamped on the corners of one unseen line until they must answer the mouse.

    An element for each symbol makes every frame of the page slower, even if none of them moves.
    """

    def __init__(
        self, chart: Canvas, label: str, color: str, shape: Shape, filled: bool, size: float
    ) -> None:
        # bqplot gives a mark no class, so the line is known by a name inside its colour.
        name = self.name = f"fl-{uuid4().hex}"
        drawn = bq.Lines(scales=chart.scales, colors=[f"var(--{name})"], stroke_width=0)
        super().__init__(chart, label, legend.point_swatch(color, shape, filled), drawn)
        self.definitions = legend.stamp(name, color, shape, filled, size)
        self._look = {
            "colors": [f"var(--{name}, {color})"],
            "marker": shape,
            "fill": filled,
            "default_size": round(0.8 * size**2),
            "stroke_width": 1.4,
            "opacities": [0.75 if filled else 1.0],
        }
        self.shown = np.empty(0, dtype=int)

    def set(self, x: ArrayLike, y: ArrayLike) -> None:
        xs, ys = _floats(x, y)
        self._change(x=xs.ravel(), y=ys.ravel())

    def on_click(self, callback: Callable[[int], None]) -> None:
        """Call back with the point's index. Wrap the callback in `Lab.guarded`."""
        self._separate()
        self.drawn.on_element_click(
            lambda _, event: callback(int(self.shown[event["data"]["index"]]))
        )

    def on_drag(self, callback: Callable[[int, float, float], None]) -> None:
        """Let points be dragged, and call back with the index and the new x and y."""

        def dropped(_: Any, event: dict[str, Any]) -> None:
            index = int(self.shown[event["index"]])
            x, y = (min(max(event["point"][name], 0), SPAN) for name in "xy")
            callback(index, self.chart.x.value(x), self.chart.y.value(y))
            # The page has moved the symbol by itself, whether or not the move was accepted.
            self._draw()
            self.drawn.send_state(["x", "y"])

        self._separate()
        self.drawn.enable_move = True
        self.drawn.on_drag_end(dropped)

    def _separate(self) -> None:
        if self.definitions:
            line, self.definitions = self.drawn, ""
            self.drawn = bq.Scatter(scales=self.chart.scales, x=line.x, y=line.y, **self._look)
            self.drawn.visible = line.visible
            self.chart._draw_marks()
            self.chart._rewrite()
            line.close()

    def _send(self) -> None:
        x, y = self._positions()
        self.shown = _distinguishable(x, y, MOST_SYMBOLS)
        self._assign(x=x[self.shown], y=y[self.shown])


class Arrows(Line):
    """A short arrow to the right of each point: its life is longer than shown."""

    def _positions(self) -> tuple[Array, Array]:
        x, y = super()._positions()
        kept = _distinguishable(x, y, MOST_SYMBOLS)
        rise = 3 * SPAN / self.chart.plot_height
        along, up = (
            np.array([80, _ARROW, _ARROW - 80, _ARROW, _ARROW - 80]),
            np.array([0, 0, rise, 0, -rise]),
        )
        return x[kept, None] + along, y[kept, None] + up


class Labels(Mark):
    """Words, which the chart lays over its figure as ``svg``."""

    bold = False

    def __init__(self, chart: Canvas, color: str, align: str, offset: tuple[int, int]) -> None:
        super().__init__(chart, "", "", None)
        self._color, self._align, self._offset = color, align, offset
        self.texts: Sequence[str] = ()
        self.svg = ""

    def set(self, x: ArrayLike, y: ArrayLike, texts: Sequence[str]) -> None:
        xs, ys = _floats(x, y)
        self._change(x=xs, y=ys, texts=list(texts))

    def _draw(self) -> None:
        self.svg = "".join(self._written()) if self.x.size and not self.covered else ""

    def _written(self) -> Iterator[str]:
        x, y = self._positions()
        for index in _distinguishable(x, y, MOST_SYMBOLS):
            yield self._text(x[index], y[index], self.texts[index], self._align, self._offset)

    def _text(self, x: float, y: float, text: str, align: str, offset: tuple[int, int]) -> str:
        dx, dy = (pixels / _TYPE_PIXELS for pixels in offset)
        style = f"fill:{self._color};text-anchor:{align}{';font-weight:bold' if self.bold else ''}"
        return (
            f'<text x="{x / SPAN:.2%}" y="{1 - y / SPAN:.2%}" dx="{dx:.2f}em" dy="{dy:.2f}em" '
            f'style="{escape(style)}">{escape(text)}</text>'
        )


class Callout(Labels):
    """The name of one feature, in bold beside it. It stays inside the chart."""

    bold = True

    def __init__(self, chart: Canvas, color: str, below: bool, dot: bool) -> None:
        super().__init__(chart, color, "start", (0, 0))
        self._below, self._dot = below, dot
        self._slope = 0.0

    def at(self, x: float, y: float, text: str) -> None:
        """Beside a point. Infinity means the chart's edge, and NaN draws nothing."""
        self._change(_slope=0.0)
        self.set([x], [y], [text])

    def on(self, line: Mark, text: str, along: float = 0.5) -> None:
        """On a line that has been set, a share ``along`` the part of it that is in view."""
        x, y = (np.atleast_2d(values)[0] for values in line._positions())
        if x.size:
            # Between the corners too, since a straight line may have both ends out of view.
            steps = np.linspace(0, x.size - 1, 600)
            x, y = (np.interp(steps, np.arange(values.size), values) for values in (x, y))
        inside = np.flatnonzero((x >= 0) & (x <= SPAN) & (y >= 0) & (y <= SPAN))
        if not inside.size:
            self.clear()
            return
        index = inside[round(along * (inside.size - 1))]
        across, up = np.gradient(x)[index], np.gradient(y)[index]
        slope = float(np.sign(across * up)) if 0.2 < abs(up) / (abs(across) or 1e-9) < 50 else 0.0
        self.set([self.chart.x.value(x[index])], [self.chart.y.value(y[index])], [text])
        self._change(_slope=slope)

    def _written(self) -> Iterator[str]:
        place = [values[0] for values in self._positions()]
        x, y = np.clip(place, 0, SPAN).tolist()
        if self._dot and [x, y] == place:
            yield (
                f'<circle cx="{x / SPAN:.2%}" cy="{1 - y / SPAN:.2%}" r=".35em" '
                f'style="fill:{escape(self._color)}"/>'
            )
        if not np.isnan(x + y):
            leftward = x > 0.6 * SPAN
            # Beside a sloping line, only one side keeps the words clear of it.
            under = (self._slope < 0) == leftward if self._slope else self._below
            below = y > 0.92 * SPAN or (under and y > 0.08 * SPAN)
            offset = (-8 if leftward else 8, 14 if below else -14)
            yield self._text(x, y, self.texts[0], "end" if leftward else "start", offset)


class Counts(Labels):
    """Says "×5" after the arrows of run-outs that lie too close to be counted by eye."""

    def _written(self) -> Iterator[str]:
        x, y = self._positions()
        left = np.flatnonzero((abs(x / SPAN - 0.5) <= 0.5) & (abs(y / SPAN - 0.5) <= 0.5))
        left = left[np.lexsort((-x[left], y[left]))]
        while left.size:
            near = (abs(x[left] - x[left[0]]) < 0.03 * SPAN) & (y[left] - y[left[0]] < 0.02 * SPAN)
            group, left = left[near], left[~near]
            if group.size > 1:
                tip, level = x[group].max() + _ARROW, y[group].mean()
                yield self._text(tip, level, f"×{group.size}", self._align, self._offset)


class RunOuts(Points):
    """Open symbols, each with an arrow, and a count where they overlap."""

    def __init__(self, chart: Canvas, label: str, color: str) -> None:
        super().__init__(chart, label, color, "circle", False, 8)
        self.swatch = legend.point_swatch(color, "circle", filled=False, arrow=True)
        self.arrows = Arrows(chart, "", color, "solid", 1.2, 1)
        self.counts = Counts(chart, color, "start", (4, 0))

    def _change(self, **attributes: Any) -> None:
        super()._change(**attributes)
        if shared := {key: attributes[key] for key in ("x", "y", "covered") if key in attributes}:
            self.arrows._change(**shared)
            self.counts._change(**shared)


class HeatMap(Mark):
    # bqplot paints NaN in its neighbour's colour, so a clear stop lies one step below the ramp.
    _BLANK = -1 / (len(HEAT) - 1)

    def __init__(self, chart: Canvas, label: str) -> None:
        colors = bq.ColorScale(colors=["rgba(0, 0, 0, 0)", *HEAT], min=self._BLANK, max=1)
        drawn = bq.HeatMap(
            scales={**chart.scales, "color": colors},
            x=[0.0, SPAN],
            y=[0.0, SPAN],
            color=np.zeros((2, 2)),
            visible=False,
        )
        super().__init__(chart, label, "", drawn)
        self.values: Array = np.empty((0, 0))
        self.limits = (0.0, 1.0)

    def set(self, x: ArrayLike, y: ArrayLike, values: ArrayLike, low: float, high: float) -> None:
        """``values[j, i]`` belongs to ``x[i]`` and ``y[j]``, both evenly spaced as drawn.

        The colours run from ``low`` to ``high``. NaN is left blank.
        """
        swatch = legend.ramp_swatch(number(low), number(high))
        self._change(x=_floats(x)[0], y=_floats(y)[0], values=_floats(values)[0])
        self._change(limits=(low, high), swatch=swatch)

    def _on_show(self) -> bool:
        return bool(self.x.size) and not self.covered

    def _send(self) -> None:
        if self.x.size:
            low, high = self.limits
            x, y = self._positions()
            shades = np.clip((self.values - low) / (high - low or 1), 0, 1)
            self._assign(x=x, y=y, color=np.nan_to_num(shades, nan=self._BLANK))
