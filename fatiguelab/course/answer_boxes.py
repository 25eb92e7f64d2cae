"""Where the reader enters an answer: one kind of box for each kind of exercise."""

import html
from collections.abc import Callable
from string import ascii_uppercase
from typing import Any

import ipywidgets as w

from fatiguelab.course.markup import to_html
from fatiguelab.exercises import Choice, Code, Exercise, Figures, Number
from fatiguelab.exercises.arithmetic import HELP


class AnswerBox(w.VBox):
    """``control.value`` is the answer as `Exercise.mark` takes it."""

    def __init__(self, control: w.ValueWidget, *children: w.Widget) -> None:
        super().__init__(children)
        self.control = control

    def enter(self, answer: str) -> None:
        # A stored option may have been dropped from the lesson since.
        is_radio = isinstance(self.control, w.RadioButtons)
        if not is_radio or answer in [name for _, name in self.control.options]:
            self.control.value = answer


def answer_box(exercise: Exercise, figures: Figures, on_enter: Callable[[], None]) -> AnswerBox:
    if isinstance(exercise, Choice):
        return _choice_box(exercise.options(figures))
    if isinstance(exercise, Code):
        return _code_box(exercise, figures)
    assert isinstance(exercise, Number)
    return _number_box(exercise, on_enter)


def _choice_box(options: dict[str, str]) -> AnswerBox:
    above = []
    if any("$" in text or "`" in text for text in options.values()):
        # A radio button shows plain text only, so formulas are listed above, by letter.
        letters = dict(zip(options, ascii_uppercase, strict=False))
        listed = "\n\n".join(f"**{letters[name]}.** {text}" for name, text in options.items())
        above, options = [w.HTMLMath(to_html(listed))], letters
    labelled = [(text, name) for name, text in options.items()]
    radio = w.RadioButtons(options=labelled, value=None, layout={"width": "auto"})
    return AnswerBox(radio, *above, radio)


def _number_box(exercise: Number, on_enter: Callable[[], None]) -> AnswerBox:
    text = w.Text(
        description="Answer",
        continuous_update=False,
        style={"description_width": "initial"},
        layout={"width": "380px", "max_width": "95%"},
    )
    pressed: list[bool] = []

    def on_message(_: w.Text, content: dict[str, Any], buffers: Any) -> None:
        if content.get("event") == "submit":
            pressed.append(True)

    # The browser reports the Enter key before it reports the text.
    def on_text(_: Any) -> None:
        if pressed:
            pressed.clear()
            on_enter()

    text.on_msg(on_message)
    text.observe(on_text, "value")
    unit = w.HTML(
        f"{html.escape(exercise.unit)} <span class='fl-small'>({exercise.precision})</span>"
    )
    return AnswerBox(text, w.HBox([text, unit]), _small(f"{HELP}."))


def _code_box(exercise: Code, figures: Figures) -> AnswerBox:
    starter = exercise.starting_code(figures)
    editor = w.Textarea(
        starter,
        description="Your code",
        rows=max(starter.count("\n"), figures.answer.count("\n")) + 2,
        continuous_update=False,
        style={"description_width": "initial"},
        layout={"width": "auto"},
    ).add_class("fl-code")
    advice = "Indent with spaces. np, math and fl are imported, and print() shows below."
    return AnswerBox(editor, editor, _small(advice))


def _small(text: str) -> w.HTML:
    return w.HTML(f'<span class="fl-small">{html.escape(text)}</span>')
