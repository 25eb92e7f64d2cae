"""Controls that hold a value in Python, tell their lab when it changes, and can be saved."""

from __future__ import annotations

import contextlib
import math
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from html import escape
from typing import Any

import ipywidgets as w

from fatiguelab.errors import ParameterError
from fatiguelab.widgets.layout import Part, inner

Action = Callable[[], object]


def label_html(symbol: str, meaning: str, unit: str = "") -> str:
    html = f"<b>{escape(symbol)}</b> {escape(meaning)}" if symbol else escape(meaning)
    return html + (f' <span class="fl-unit">({escape(unit)})</span>' if unit else "")


def _comma_readings(text: str) -> list[str]:
    """Each way to read a number's commas: as a decimal mark, or between thousands."""
    readings = []
    if re.fullmatch(r"[-+]?\d*,\d+([eE][-+]?\d+)?|[-+]?[1-9]\d{0,2}(\.\d{3})+,\d+", text):
        readings.append(text.replace(".", "").replace(",", "."))
    if re.fullmatch(r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?", text):
        readings.append(text.replace(",", ""))
    return readings


class Control(Part):
    """Assigning to ``value`` acts as the reader would. `set` changes it and tells nobody.

    After a change the lab calls ``on_change``, if there is one, and then redraws.
    """

    def __init__(self, on_change: Action | None = None) -> None:
        self.on_change = on_change
        # A lab puts its own runner here, which shows errors in place and redraws.
        self.run: Callable[[Action], object] = lambda action: action()
        self._inputs: list[Any] = []
        self._value: Any = None
        self._writing = False

    @property
    def value(self) -> Any:
        return self._value

    @value.setter
    def value(self, value: Any) -> None:
        self._act(lambda: self.set(value))

    @property
    def disabled(self) -> bool:
        return all(widget.disabled for widget in self._inputs)

    @disabled.setter
    def disabled(self, disabled: bool) -> None:
        for widget in self._inputs:
            widget.disabled = disabled

    def set(self, value: Any) -> None:
        raise NotImplementedError

    def state(self) -> Any:
        """The value in a form that JSON can hold."""
        return self.value

    def restore(self, state: Any) -> None:
        self.set(state)

    def _act(self, change: Action) -> None:
        def action() -> None:
            change()
            if self.on_change:
                self.on_change()

        self.run(action)

    def _watch(self, widget: Any, take: Callable[[Any], object], trait: str = "value") -> None:
        """Hand what the reader does to ``widget`` to ``take``."""

        def changed(change: Any) -> None:
            if not self._writing:
                self._act(lambda: take(change["new"]))

        self._inputs.append(widget)
        widget.observe(changed, trait)

    @contextlib.contextmanager
    def _quietly(self) -> Iterator[None]:
        before, self._writing = self._writing, True
        try:
            yield
        finally:
            self._writing = before


class Button(Part):
    """Runs ``action``, after which its lab redraws."""

    def __init__(self, label: str, action: Action, *, primary: bool = False, tip: str = "") -> None:
        self.action = action
        self.run: Callable[[Action], object] = lambda action: action()
        style = "primary" if primary else ""
        self.widget = inner(w.Button, description=label, button_style=style, tooltip=tip or label)
        self.widget.on_click(lambda _: self.press())

    def press(self) -> None:
        self.run(self.action)

    def relabel(self, label: str) -> None:
        self.widget.description = self.widget.tooltip = label

    @property
    def disabled(self) -> bool:
        return bool(self.widget.disabled)

    @disabled.setter
    def disabled(self, disabled: bool) -> None:
        self.widget.disabled = disabled


class Toggle(Control):
    def __init__(
        self, label: str, value: bool = False, *, tip: str = "", on_change: Action | None = None
    ) -> None:
        super().__init__(on_change)
        self.label = label
        self.widget = inner(w.Checkbox, description=label, indent=False, tooltip=tip or None)
        self._watch(self.widget, self.set)
        self.set(value)

    def set(self, value: bool) -> None:
        if value not in (True, False):
            raise ParameterError(f"{self.label} is either on or off, not {value!r}.")
        self._value = bool(value)
        with self._quietly():
            self.widget.value = self._value


def _labelled(options: Mapping[Any, str] | Iterable[Any]) -> dict[Any, str]:
    return dict(options) if isinstance(options, Mapping) else {key: str(key) for key in options}


def _entries(labels: Mapping[Any, str]) -> tuple[tuple[str, int], ...]:
    return tuple((label, index) for index, label in enumerate(labels.values()))


class Choice(Control):
    """A menu. ``options`` maps each value to its label, or lists values that label themselves.

    The values are saved, so they are strings or numbers.
    """

    def __init__(
        self,
        label: str,
        options: Mapping[Any, str] | Iterable[Any],
        value: Any = None,
        *,
        tip: str = "",
        on_change: Action | None = None,
    ) -> None:
        super().__init__(on_change)
        self.label = label
        entries = _entries(options := _labelled(options))
        self.widget = inner(w.Dropdown, description=label, tooltip=tip or None, options=entries)
        self._watch(self.widget, lambda index: self.set(list(self.options)[index]), "index")
        self.set_options(options, value)

    def set_options(self, options: Mapping[Any, str] | Iterable[Any], value: Any = None) -> None:
        """Offer other options, keeping the present one if it is among them."""
        labels = self.options = _labelled(options)
        if value is None:
            value = self._value if self._value in labels else next(iter(labels))
        with self._quietly(), self.widget.hold_sync():
            if (entries := _entries(labels)) != self.widget.options:
                self.widget.options = entries
            Choice.set(self, value)

    def set(self, value: Any) -> None:
        keys = list(self.options)
        if value not in keys:
            allowed = ", ".join(map(str, keys))
            raise ParameterError(f"{self.label} must be one of {allowed}, not {value!r}.")
        self._value = keys[keys.index(value)]
        with self._quietly():
            self.widget.index = keys.index(value)


class Number(Control):
    """A box for a typed number between ``limits``. If ``optional``, an empty box is None.

    With ``exponential`` set, ``value`` is a natural logarithm and the reader sees e to its power.
    """

    exponential = False

    def __init__(
        self,
        symbol: str,
        meaning: str,
        value: float | None,
        *,
        unit: str = "",
        limits: tuple[float, float] = (-math.inf, math.inf),
        integer: bool = False,
        optional: bool = False,
        tip: str = "",
        on_change: Action | None = None,
    ) -> None:
        super().__init__(on_change)
        self.limits, self.integer, self._optional = limits, integer, optional
        self._caption = label_html(symbol, meaning, unit)
        self.widget = self.box = inner(
            w.Text,
            "fl-number",
            description=self._caption,
            description_allow_html=True,
            continuous_update=False,
            placeholder="none" if optional else "",
            tooltip=tip or None,
        )
        self.label = symbol or meaning
        self._watch(self.box, self._typed)
        Number.set(self, value)

    def relabel(self, symbol: str, meaning: str, unit: str = "", tip: str = "") -> None:
        self.label = symbol or meaning
        self._caption = label_html(symbol, meaning, unit)
        with self.box.hold_sync():
            self.box.description, self.box.tooltip = self._caption, tip or None

    def set(self, value: float | None) -> None:
        self._value = None if value is None and self._optional else self._checked(value)
        self._write_box()

    def _checked(self, value: Any) -> float:
        try:
            number = float(value)
        except (TypeError, ValueError, OverflowError):
            number = math.nan
        low, high = self.limits
        if not math.isfinite(number):
            rule = "a number such as 0.25 or 2e6"
        elif number < low:
            rule = "above zero" if 0 < low < 1e-290 else f"at least {self._shown(low):g}"
        elif number > high:
            rule = f"at most {self._shown(high):g}"
        elif self.integer and not number.is_integer():
            rule = "a whole number"
        else:
            return int(number) if self.integer else number
        shown = f"{self._shown(number):g}" if math.isfinite(number) else repr(value)
        raise ParameterError(f"{self.label} must be {rule}, not {shown}.")

    def _shown(self, value: float) -> float:
        return math.exp(min(value, 700)) if self.exponential else value

    def _meant(self, text: str) -> float:
        """The value that a typed number stands for."""
        if self.exponential:
            with contextlib.suppress(ValueError):
                if float(text) > 0:
                    return self._checked(math.log(float(text)))
            raise ParameterError(f"{self.label} must be a number above zero, not {text!r}.")
        return self._checked(text)

    def _likeliest(self, readings: list[str]) -> str:
        """Of the readings that are allowed, the one nearest in size to the present value."""
        present = abs(self._shown(self._value or 0)) or 1.0

        def distance(text: str) -> float:
            try:
                self._meant(text)
            except ParameterError:
                return math.inf
            return abs(math.log((abs(float(text)) or present) / present))

        return min(readings, key=distance)

    def _typed(self, text: str) -> None:
        plain = "".join(text.split()).replace("−", "-")
        readings = _comma_readings(plain)
        try:
            plain = self._likeliest(readings) if readings else plain
            self.set(None if self._optional and not plain else self._meant(plain))
        finally:
            self._write_box()
        if readings:
            understood = escape(f"“{text.strip()}” was read as {plain}")
            self.box.description += f' <span class="fl-understood">{understood}</span>'

    def _write_box(self) -> None:
        value = None if self._value is None else self._shown(self._value)
        if value is None:
            text = ""
        elif abs(value) < 1e6 and (value == 0 or abs(value) >= 1e-3):
            text = f"{value:.{6 if abs(value) >= 1e4 else 5}g}"
        else:
            mantissa, _, exponent = f"{value:.3e}".partition("e")
            text = str(value) if self.integer else f"{float(mantissa):g}e{int(exponent)}"
        with self._quietly():
            self.box.value, self.box.description = text, self._caption
