"""Work a lab through its widgets, as a reader would."""

import html
import logging
import math
import re
import time
from contextlib import contextmanager
from functools import cache, partial

import ipywidgets as w
import numpy as np

from tests.thoroughness import THOROUGH

# Menus up to this long have every entry tried, and longer ones only their ends.
SHORT_MENU = 14
# The work that a control starts on its way through an end or an entry is waited for this long.
PASSING_SECONDS = 0.2
# The few buttons that work for longer are followed to the end by their own labs' tests.
BUTTON_SECONDS = math.inf if THOROUGH else 1.5
_WORDED_TRAITS = ("description", "tooltip", "placeholder")


def widgets_in(widget):
    yield widget
    for child in getattr(widget, "children", ()):
        yield from widgets_in(child)


def button(lab, label):
    (found,) = [
        widget
        for widget in widgets_in(lab.widget)
        if isinstance(widget, w.Button) and widget.description == label
    ]
    return found


def page_text(lab):
    """The HTML of everything in the lab, without its style sheets."""
    pieces = [widget.value for widget in widgets_in(lab.widget) if isinstance(widget, w.HTML)]
    return re.sub(r"(?s)<style>.*?</style>", "", " ".join(pieces))


def words_on(lab):
    """Each piece of text that the reader can see or call up, without its markup."""
    pieces = set()
    for widget in widgets_in(lab.widget):
        pieces.update(getattr(widget, name, None) for name in _WORDED_TRAITS)
        pieces.update(getattr(widget, "_options_labels", ()))
        if isinstance(widget, w.HTML):
            pieces.add(widget.value)
        for axis in getattr(widget, "axes", ()):
            pieces.update([axis.label, *(axis.tick_labels or {}).values()])
    return {_plain(str(piece)) for piece in pieces if piece}


@cache
def _plain(markup):
    return html.unescape(re.sub(r"(?s)<(style|script).*?</\1>|</?[a-z][^>]*>", " ", markup))


def plotted(lab):
    """The coordinates sent to the page, mark by mark."""
    figures = [widget for widget in widgets_in(lab.widget) if hasattr(widget, "marks")]
    return [np.array([*mark.x, *mark.y]) for figure in figures for mark in figure.marks]


def moves(widget):
    """The (trait, value) pairs that take a widget to both ends and back."""
    if getattr(widget, "disabled", False):
        return []
    if isinstance(widget, w.IntSlider | w.FloatSlider | w.BoundedIntText | w.BoundedFloatText):
        return [("value", value) for value in (widget.min, widget.max, widget.value)]
    if isinstance(widget, w.Checkbox | w.ToggleButton):
        return [("value", not widget.value), ("value", widget.value)]
    if isinstance(widget, w.Dropdown | w.Select | w.RadioButtons | w.ToggleButtons):
        count = len(widget.options)
        tried = range(count) if count <= SHORT_MENU else (0, count - 1)
        return [("index", index) for index in (*tried, widget.index)]
    if isinstance(widget, w.Text | w.Textarea):
        return [("value", text) for text in ("", "<b>many</b>", "-1", "0", widget.value)]
    if isinstance(widget, w.Tab | w.Accordion):
        tried = (*range(len(widget.children)), widget.selected_index)
        return [("selected_index", index) for index in tried]
    return []


@contextmanager
def swallowed_errors():
    """ipywidgets only logs an error in a button's callback."""
    records = []
    handler = logging.Handler(logging.WARNING)
    handler.emit = lambda record: records.append(record) if record.exc_info else None
    logging.getLogger().addHandler(handler)
    try:
        yield records
    finally:
        logging.getLogger().removeHandler(handler)


class Driver:
    def __init__(self, lab):
        self.lab = lab
        self.steps = 0
        self.words = words_on(lab)

    def do(self, what, action, cpu_seconds=math.inf):
        """Background work that outlasts ``cpu_seconds`` is cancelled, as a reader might."""
        with swallowed_errors() as swallowed:
            action()
            limit = time.process_time() + cpu_seconds
            while self.lab.busy and time.process_time() < limit:
                time.sleep(0.01)
            self.lab.cancel()
            self.lab.wait()
        self.steps += 1
        self.words |= words_on(self.lab)
        errors = [*self.lab.bugs, *(record.exc_info[1] for record in swallowed)]
        if errors:
            raise AssertionError(f"{what}: {errors[0]!r}") from errors[0]

    def move(self, widget):
        name = widget.description if hasattr(widget, "description") else ""
        planned = moves(widget)
        for number, (trait, value) in enumerate(planned, start=1):
            if trait != "index" or value is None or value < len(widget.options):
                what = f"{name or widget.tooltip} set to {value!r}"
                patience = math.inf if THOROUGH or number == len(planned) else PASSING_SECONDS
                self.do(what, partial(setattr, widget, trait, value), patience)

    def move_everything(self):
        """Each control in turn, including any that the others bring up."""
        seen = set()
        while fresh := [each for each in widgets_in(self.lab.widget) if each not in seen]:
            for widget in fresh:
                seen.add(widget)
                self.move(widget)

    def press_everything(self):
        """Each button but Reset, including any that the others enable."""
        pressed = {button(self.lab, "Reset")}
        while fresh := [
            each
            for each in widgets_in(self.lab.widget)
            if isinstance(each, w.Button) and not each.disabled and each not in pressed
        ]:
            pressed.add(fresh[0])
            self.do(f"{fresh[0].description} pressed", fresh[0].click, BUTTON_SECONDS)
