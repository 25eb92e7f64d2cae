"""Controls for typed text, and a row of tabs."""

import ipywidgets as w

from fatiguelab.widgets.controls import Action, Choice, Control
from fatiguelab.widgets.layout import inner, shared


class Entry(Control):
    """A line of text, or with ``rows`` a box of several, which reports every keystroke."""

    def __init__(
        self,
        label: str,
        *,
        placeholder: str = "",
        tip: str = "",
        rows: int = 1,
        on_change: Action | None = None,
    ) -> None:
        super().__init__(on_change)
        traits = {"description": label, "placeholder": placeholder, "tooltip": tip or None}
        if rows == 1:
            self.widget = inner(w.Text, "fl-number", continuous_update=False, **traits)
        else:
            self.widget = inner(w.Textarea, "fl-entry", rows=rows, **traits)
        self._watch(self.widget, self.set)
        self.set("")

    def set(self, value: str) -> None:
        self._value = str(value)
        with self._quietly():
            self.widget.value = self._value


class Tabs(Choice):
    """A choice whose options stand side by side. The lab shows the part that is chosen."""

    def __init__(self, options: dict[str, str], *, on_change: Action | None = None) -> None:
        Control.__init__(self, on_change)
        self.label = "The view"
        self.widget = w.ToggleButtons(layout=shared(w.Layout), style={"button_width": "auto"})
        self.widget.add_class("fl-tabs")
        self._watch(self.widget, lambda index: self.set(list(self.options)[index]), "index")
        self.set_options(options)
