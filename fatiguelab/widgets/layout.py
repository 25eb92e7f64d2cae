"""Rows and columns of parts, with as few widgets as will do."""

from collections.abc import Iterable
from html import escape
from typing import Any, TypeVar

import ipywidgets as w

W = TypeVar("W", bound=w.Widget)

_shared: dict[type, Any] = {}


def shared(kind: type[W]) -> W:
    """One default Layout or Style for all inner widgets, which are styled by class instead.

    Each widget would otherwise open two more, and a lesson would take twice as long to start.
    """
    if kind not in _shared or _shared[kind].comm is None:
        _shared[kind] = kind()
    return _shared[kind]


def inner(kind: type[W], *classes: str, **traits: Any) -> W:
    """A widget with the shared layout and style. Never change those on it."""
    style = getattr(kind, "style", None)
    if style is not None:
        traits.setdefault("style", shared(style.klass))
    traits.setdefault("layout", shared(w.Layout))
    return kind(_dom_classes=classes, **traits)


def show(widget: w.DOMWidget, visible: bool) -> None:
    (widget.remove_class if visible else widget.add_class)("fl-hidden")


class Part:
    """A piece of a lab, shown through its ``widget``."""

    widget: Any

    @property
    def visible(self) -> bool:
        return "fl-hidden" not in self.widget._dom_classes

    @visible.setter
    def visible(self, visible: bool) -> None:
        show(self.widget, visible)


def as_widget(item: Any) -> w.DOMWidget:
    """A part or a widget as it is, a list as a row, and a string as a small heading."""
    if isinstance(item, str):
        return inner(w.HTML, value=f'<div class="fl-heading">{escape(item)}</div>')
    if isinstance(item, list | tuple):
        return row(item)
    return item.widget if isinstance(item, Part) else item


def row(items: Iterable[Any]) -> w.HBox:
    """Side by side, in equal widths."""
    return inner(w.HBox, "fl-row", children=[as_widget(item) for item in items])


def column(items: Iterable[Any], style: str = "fl-column") -> w.VBox:
    return inner(w.VBox, style, children=[as_widget(item) for item in items])
