"""Where the reader enters an answer: one kind of box for each kind of exercise."""

import html
from string import ascii_uppercase

import ipywidgets as w

from fatiguelab.course.markup import to_html
from fatiguelab.exercises import Choice, Code, Exercise, Figures, Number
from fatiguelab.exercises.arithmetic import HELP
from fatiguelab.widgets.layout import inner, shared
from fatiguelab.widgets.theme import script_tag

_WATCH_KEYS = script_tag("answer_keys.js", package=__package__)


class AnswerBox(w.VBox):
    """``control.value`` is the answer as `Exercise.mark` takes it.

    ``typed.value`` follows each key, while the reader is still in the box.
    """

    def __init__(self, control: w.ValueWidget, *children: w.Widget) -> None:
        self.control = control
        self.typed = None
        if isinstance(control, w.Text | w.Textarea):
            control.add_class("fl-answer")
            # No reader can type this, so that even emptying the box is a change.
            self.typed = inner(w.Textarea, "fl-draft", value="\0", layout={"display": "none"})
            children += (self.typed,)
        super().__init__(children, layout=shared(w.Layout))

    def enter(self, answer: str) -> None:
        # A stored option may have been dropped from the lesson since.
        is_radio = isinstance(self.control, w.RadioButtons)
        if not is_radio or answer in [name for _, name in self.control.options]:
            self.control.value = answer


def answer_box(exercise: Exercise, figures: Figures) -> AnswerBox:
    if isinstance(exercise, Choice):
        return _choice_box(exercise.options(figures))
    if isinstance(exercise, Code):
        return _code_box(exercise, figures)
    assert isinstance(exercise, Number)
    return _number_box(exercise)


def _choice_box(options: dict[str, str]) -> AnswerBox:
    above = []
    if any("$" in text or "`" in text for text in options.values()):
        # A radio button shows plain text only, so formulas are listed above, by letter.
        letters = dict(zip(options, ascii_uppercase, strict=False))
        listed = "\n\n".join(f"**{letters[name]}.** {text}" for name, text in options.items())
        above, options = [inner(w.HTMLMath, value=to_html(listed))], letters
    labelled = [(text, name) for name, text in options.items()]
    radio = inner(w.RadioButtons, options=labelled, value=None, layout={"width": "auto"})
    return AnswerBox(radio, *above, radio)


def _number_box(exercise: Number) -> AnswerBox:
    text = w.Text(
        description="Answer",
        continuous_update=False,
        style={"description_width": "initial"},
        layout={"width": "380px", "max_width": "95%"},
    )
    unit = f"{html.escape(exercise.unit)} <span class='fl-small'>({exercise.precision})</span>"
    row = inner(w.HBox, children=[text, inner(w.HTML, value=unit)])
    return AnswerBox(text, row, _advice(f"{HELP}."))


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
    advice = "Indent with spaces. np (NumPy) and math are imported, and print() shows below."
    return AnswerBox(editor, editor, _advice(advice))


def _advice(text: str) -> w.HTML:
    return inner(w.HTML, value=f'<span class="fl-small">{html.escape(text)}</span>{_WATCH_KEYS}')
