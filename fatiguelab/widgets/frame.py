"""The frame of a lab: its question, two columns, a place for errors, reset, save and load."""

from __future__ import annotations

import traceback
from collections.abc import Callable, Sequence
from html import escape
from typing import Any

import ipywidgets as w

from fatiguelab.errors import FatigueLabError
from fatiguelab.widgets.layout import Part, as_widget, column, inner, mark_as, show
from fatiguelab.widgets.text import Download, Html
from fatiguelab.widgets.theme import script_tag, style_tag


class Frame(Part):
    """``saved`` gives a file's name and text, and ``load`` takes an uploaded file's bytes."""

    def __init__(
        self,
        title: str,
        question: str,
        main: Sequence[Any],
        side: Sequence[Any],
        *,
        reset: Callable[[], None],
        saved: Callable[[], tuple[str, str]],
        load: Callable[[bytes], None],
    ) -> None:
        self._saved, self._load = saved, load
        heading = (
            f'{style_tag()}<span class="fl-title" role="heading" aria-level="3">{escape(title)}'
            f'</span> <span class="fl-question">{escape(question)}</span>'
            f"{script_tag('slider_names.js')}{script_tag('hover.js')}"
            f"{script_tag('steady.js', 'this')}"
        )
        resetter = inner(w.Button, description="Reset", tooltip="Go back to how the lab opened")
        resetter.on_click(lambda _: reset())
        opener = inner(w.Button, description="Save or load", tooltip="Keep or share these settings")
        opener.on_click(lambda _: self._toggle_files())
        self._files: w.HBox | None = None
        self._error = Html()
        columns = [column([*main, self._error], "fl-main")]
        columns += [column(side, "fl-side")] if side else []
        self._more = inner(w.Button, "fl-hidden", description="More", tooltip="The other controls")
        self._more.on_click(lambda _: self._toggle_more())
        buttons = [self._more, resetter, opener]
        self._head = inner(w.HBox, "fl-head", children=[inner(w.HTML, value=heading), *buttons])
        self._steps: Part | None = None
        self.body = inner(w.HBox, "fl-body", children=columns)
        # Rows come and go in a box of their own, since the page rebuilds all that follows them.
        self._top = column([self._head])
        self.widget = inner(w.VBox, "fl-lab", "fl-framed", children=[self._top, self.body])

    def show_steps(self, steps: Part) -> None:
        self._steps = steps
        self._arrange()

    def offer_more(self, offered: bool) -> None:
        show(self._more, offered)

    def show_error(self, error: Exception | None) -> None:
        if error is None:
            html = ""
        elif isinstance(error, FatigueLabError):
            html = (
                '<div class="fl-message fl-error" role="alert"><b>Not possible.</b> '
                f"{escape(str(error))}</div>"
            )
        else:
            html = (
                '<details class="fl-message fl-bug" role="alert"><summary><b>Unexpected error.</b> '
                f"{type(error).__name__}: {escape(str(error))}</summary>"
                f"<pre>{escape(''.join(traceback.format_exception(error)))}</pre></details>"
            )
        self._error._change(html=html)

    def offer_state(self) -> None:
        """Keep the link current, but only while it is on show: it costs a message each time."""
        if self._files is not None and "fl-hidden" not in self._files._dom_classes:
            self._link.set(*self._saved(), "application/json")

    def _arrange(self) -> None:
        rows = (self._head, self._files, self._steps)
        self._top.children = [as_widget(row) for row in rows if row is not None]

    def _toggle_more(self) -> None:
        opening = "fl-more" not in self.widget._dom_classes
        mark_as(self.widget, "fl-more", opening)
        self._more.description = "Less" if opening else "More"

    def _toggle_files(self) -> None:
        if self._files is None:
            # It brings in the file reader, which most labs never need.
            from fatiguelab.widgets.upload import Upload

            self._link = Download("Save these settings")
            upload = Upload("Load settings", lambda _, content: self._load(content))
            upload.button.accept, upload.button.button_style = ".json", ""
            children = [self._link.widget, upload.widget]
            self._files = inner(w.HBox, "fl-strip", "fl-files", "fl-hidden", children=children)
            self._arrange()
        show(self._files, "fl-hidden" in self._files._dom_classes)
        self.offer_state()
