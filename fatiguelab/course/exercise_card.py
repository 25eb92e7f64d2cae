"""One exercise on the page: question, answer box, feedback, hints and worked solution."""

import html
from collections.abc import Callable
from functools import partial
from pathlib import Path

import ipywidgets as w

from fatiguelab.course import pictures, progress
from fatiguelab.course.answer_boxes import AnswerBox, answer_box
from fatiguelab.course.answer_sheet import AnswerSheet, Attempt, Record
from fatiguelab.course.markup import STYLE, note, problem, to_html
from fatiguelab.exercises import Code, Exercise, Verdict
from fatiguelab.exercises.errors import AnswerError, AnswerFileError
from fatiguelab.widgets.layout import inner

Change = Callable[[Record], None]

# Changes that could not be written yet, by file. The next save from any card takes them along.
_unsaved: dict[Path, list[tuple["ExerciseCard", Change]]] = {}


class ExerciseCard(w.VBox):
    """Shows the stored work on an exercise, and stores each change at once.

    Opening a card marks nothing, so stored code never runs unasked.
    """

    box: AnswerBox
    verdict: Verdict | None  # on what the box holds now

    def __init__(self, key: str, exercise: Exercise, label: str) -> None:
        super().__init__(_dom_classes=["fl-card"])
        self.key, self.exercise = key, exercise
        self._heading = f"{STYLE}<p><b>{html.escape(label)}</b> · {html.escape(exercise.title)}</p>"
        self.question, self.feedback, self.help = (inner(w.HTMLMath) for _ in range(3))
        self.notice = inner(w.HTML)
        self.check_button = self._button("Check" if exercise.scored else "Predict", self._check)
        self.check_button.button_style = "primary"
        self.check_button.add_class("fl-check")
        self.hint_button = self._button("Hint", self._next_hint)
        reveal = "Show the solution" if exercise.scored else "I have looked: explain"
        self.solution_button = self._button(reveal, self._reveal)
        self.redraw_button = self._button("Use the figures for my id", self._redraw)
        self.retry_button = self._button("Try to save again", self._retry)
        _reveal_if(self.retry_button, False)
        try:
            sheet = progress.load()
        except AnswerFileError as error:
            sheet = AnswerSheet()
            self._warn_unsaved(error)
        self.record = sheet.records.get(key, Record())
        self._own_id = progress.student_of(sheet)
        last = self.record.last
        self._pose(self.record.draft_student or (last.student if last else self._own_id))
        if last and last.student == self.student:
            self.box.enter(last.answer)
            self.verdict = self._stored_verdict(last)
        if self.record.draft is not None:
            self.box.enter(self.record.draft)
            self.verdict = None
        self._watch_box()
        self._show()

    def submit(self, answer: str) -> None:
        """Enter an answer and press Check."""
        self.box.enter(answer)
        self.check_button.click()

    def _pose(self, student: str) -> None:
        self.student = student
        self.figures = self.exercise.figures_for(student)
        self.verdict = None
        question = self._heading + to_html(self.figures.fill(self.exercise.question))
        if self.exercise.chart:
            draw = partial(self.exercise.chart, self.figures)
            question += pictures.chart(draw, f"Your own data for: {self.exercise.title}", height=3)
        self.question.value = question
        self.box = answer_box(self.exercise, self.figures)
        buttons = [self.check_button, self.hint_button, self.solution_button, self.redraw_button]
        row = inner(w.HBox, children=[*buttons, self.retry_button])
        self.children = [self.question, self.box, row, self.feedback, self.help, self.notice]

    def _watch_box(self) -> None:
        self.box.control.observe(lambda _: self._guarded(self._left_box), "value")
        if self.box.typed:
            # The feedback stays on show while the reader types a correction.
            self.box.typed.observe(lambda change: self._keep_draft(change["new"]), "value")

    def _button(self, label: str, action: Callable[[], None]) -> w.Button:
        button = inner(w.Button, description=label, layout={"width": "auto", "min_width": "90px"})
        button.on_click(lambda _: self._guarded(action))
        return button

    def _guarded(self, action: Callable[[], None]) -> None:
        try:
            action()
            self._show()
        except AnswerError as error:
            self.feedback.value = note("plain", f"<p>{html.escape(str(error))}</p>")
        except Exception as error:
            # Voilà would show it nowhere.
            self.feedback.value = problem(f"This exercise is at fault, not you: {error!r}")
            raise

    def _update(self, change: Change) -> None:
        """Apply a change to the record as it is on disk, where another tab may have added to it."""
        waiting = _unsaved.setdefault(progress.progress_path(), [])
        waiting.append((self, change))
        try:
            with progress.editing() as sheet:
                for card, each in waiting:
                    each(sheet.records.setdefault(card.key, Record()))
        except AnswerFileError as error:
            change(self.record)
            self._warn_unsaved(error)
            return
        for card, _ in waiting:
            card.record, card._own_id = sheet.records[card.key], progress.student_of(sheet)
            card.notice.value = ""
            _reveal_if(card.retry_button, False)
        waiting.clear()

    def _retry(self) -> None:
        self._update(lambda record: None)

    def _warn_unsaved(self, error: AnswerFileError) -> None:
        self.notice.value = problem(
            f"Your answers are not being saved. {error} They are held while this page stays "
            "open. See the start page, in another tab."
        )
        _reveal_if(self.retry_button, True)

    def _left_box(self) -> None:
        answer, last = self.box.control.value, self.record.last
        if not (last and answer == last.answer):
            self.verdict = None
        self._keep_draft(answer)

    def _keep_draft(self, text: str) -> None:
        student = self.student
        self._update(lambda record: record.keep_draft(text, student))

    def _check(self) -> None:
        answer = self.box.control.value or ""
        self.verdict = verdict = self.exercise.mark(answer, self.figures)
        attempt = Attempt(answer, self.student, verdict.correct, verdict.mistake)
        self._update(lambda record: record.add(attempt))

    def _next_hint(self) -> None:
        taken = self.record.hints + 1
        self._update(lambda record: setattr(record, "hints", max(record.hints, taken)))

    def _reveal(self) -> None:
        self._update(lambda record: setattr(record, "solution_shown", True))

    def _redraw(self) -> None:
        written = self.box.control.value
        self._pose(self._own_id)
        if isinstance(self.exercise, Code):  # a function is as good for other figures
            self.box.enter(written)
        self._watch_box()

    def _stored_verdict(self, attempt: Attempt) -> Verdict:
        for mistake in self.exercise.mistakes:
            if mistake.name == attempt.mistake:
                return self.exercise.verdict_on(mistake, self.figures)
        return Verdict(attempt.correct, "" if attempt.correct else "Press Check to see why.")

    def _show(self) -> None:
        exercise, record = self.exercise, self.record
        right = bool(self.verdict and self.verdict.correct)
        solved = record.solution_shown or (right and exercise.scored)
        hints_left = record.hints < len(exercise.hints)
        self.feedback.value = self._feedback()
        hints = [] if right else exercise.hints[: record.hints]
        notes = [(f"Hint {n}", self.figures.fill(hint)) for n, hint in enumerate(hints, start=1)]
        if solved:
            title = "Worked solution" if exercise.scored else "What happens"
            notes.append((title, exercise.worked_solution(self.figures)))
        self.help.value = "".join(
            note("plain", f"<p><b>{title}</b></p>{to_html(text)}") for title, text in notes
        )
        self.hint_button.description = f"Hint {record.hints + 1} of {len(exercise.hints)}"
        _reveal_if(self.hint_button, hints_left and not solved)
        earned = not hints_left if exercise.scored else self.verdict is not None
        _reveal_if(self.solution_button, earned and not solved)
        _reveal_if(self.redraw_button, bool(exercise.figures) and self.student != self._own_id)

    def _feedback(self) -> str:
        verdict = self.verdict
        if verdict is None:
            return ""
        if self.exercise.scored:
            opening = "✓ Right." if verdict.correct else "✗ Not yet."
        elif self.record.solution_shown:
            opening = "✓ As you predicted." if verdict.correct else "✗ Not as you predicted."
        else:
            return note("plain", "<p>Noted. Now try it, then come back for the explanation.</p>")
        output = f"<pre>{html.escape(verdict.output)}</pre>" if verdict.output else ""
        body = to_html(f"**{opening}** {verdict.feedback.strip()}") + output
        return note("right" if verdict.correct else "wrong", body)


def _reveal_if(button: w.Button, visible: bool) -> None:
    button.layout.display = None if visible else "none"
