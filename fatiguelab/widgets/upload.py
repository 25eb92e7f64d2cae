"""An upload button from which no file vanishes."""

import json
import os
from collections.abc import Callable
from typing import Any

import ipywidgets as w

from fatiguelab.data.reading import limits
from fatiguelab.widgets.layout import Part, column, inner
from fatiguelab.widgets.theme import script_tag

_MESSAGE_VARIABLE = "FATIGUELAB_LARGEST_MESSAGE"  # set by the launchers, which raise the limit


def _size_guard() -> str:
    """A server drops too large a message without a word, so the page must check the size."""
    limit, advice = limits.MAX_FILE_BYTES, "Save the table of results by itself."
    if _MESSAGE_VARIABLE not in os.environ:
        limit = 10 * limits.MEGABYTE  # just under Jupyter's own limit
        advice += " Started with the fatiguelab command, the course takes larger files."
    refusal = f"is larger than the limit of {limit // limits.MEGABYTE} MB. {advice}"
    guard = script_tag("upload.js", f"this, {limit}, {json.dumps(refusal)}")
    return f'<div class="fl-message fl-error" role="alert" hidden></div>{guard}'


class Upload(Part):
    """Calls ``take(name, content)`` for each file chosen. Pass it through ``lab.guarded``."""

    def __init__(self, label: str, take: Callable[[str, bytes], None]) -> None:
        self._take = take
        self.button = inner(w.FileUpload, description=label, tooltip=label, button_style="primary")
        self.button.observe(self._arrived, "value")
        self.widget = column([self.button, inner(w.HTML, value=_size_guard())], "fl-upload")

    def _arrived(self, change: Any) -> None:
        if change["new"]:
            file = change["new"][0]
            self._take(file["name"], bytes(file["content"]))
            # Otherwise the same file, chosen again, would fire no event.
            self.button.value = ()
