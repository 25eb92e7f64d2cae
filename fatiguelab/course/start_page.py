"""The live part of the start page: where to go on, the course map, the id and handing in."""

import html
from collections.abc import Callable
from datetime import datetime

import ipywidgets as w

from fatiguelab.course import progress
from fatiguelab.course.answer_sheet import AnswerSheet, DamagedFileError
from fatiguelab.course.catalogue import START, Entry, lessons
from fatiguelab.course.hand_in import export_answers
from fatiguelab.course.lesson import link_to
from fatiguelab.course.markup import STYLE, note, problem
from fatiguelab.errors import FatigueLabError
from fatiguelab.exercises.errors import AnswerFileError
from fatiguelab.storage import student_folder


def course_map(sheet: AnswerSheet) -> str:
    """Markdown for where to go on, and for each lesson with the exercises done."""
    tallies = {e: progress.tally(sheet, e.number) for e in lessons() if e.filename != START}
    rows = [
        f"| {link_to(entry)} | {entry.summary} | {_marks(*tally)} |"
        for entry, tally in tallies.items()
    ]
    head = [_advice(sheet, tallies), "", "| Lesson | About | Exercises |", "|:--|:--|:--|"]
    return "\n".join(head + rows)


def _marks(right: int, total: int) -> str:
    return f"{right} of {total}{' ✓' if right == total else ''}".replace(" ", "&nbsp;")


def _advice(sheet: AnswerSheet, tallies: dict[Entry, tuple[int, int]]) -> str:
    unfinished = [entry for entry, (right, total) in tallies.items() if right < total]
    if not unfinished:
        return "**You have every exercise right.** The course is complete."
    begun = [key.partition("/")[0] for key, record in sheet.records.items() if record.last]
    if not begun:
        return f"**Start with {link_to(unfinished[0])}.**"
    # A reader who skipped ahead, or left an exercise for later, is not sent back for it.
    onward = next((entry for entry in unfinished if entry.number >= max(begun)), unfinished[0])
    right, total = map(sum, zip(*tallies.values(), strict=True))
    return f"**Go on with {link_to(onward)}.** You have {right} of {total} exercises right."


class StartPage(w.VBox):
    """The student's progress, with a box for their id and a button that exports their answers."""

    def __init__(self) -> None:
        # Markdown output, so that JupyterLab resolves the links and opens each lesson in place.
        self.map = w.Output().add_class("fl-map")
        self.id_box = w.Text(
            description="Student id",
            continuous_update=False,
            style={"description_width": "initial"},
        )
        self.id_box.observe(lambda _: self._do(self._set_id), "value")
        self.id_button = self._button("Save my id", self._set_id)
        self.refresh_button = self._button("Refresh progress", lambda: "")
        self.export_button = self._button("Export my answers", self._export)
        self.repair_button = self._button("Set the damaged file aside", self._set_aside)
        self.status, self.message, self.link = w.HTML(), w.HTML(), w.HTML()
        buttons = [self.id_button, self.refresh_button, self.export_button, self.repair_button]
        parts = [self.status, w.HBox([self.id_box, *buttons]), self.message, self.link]
        super().__init__([self.map, w.VBox(parts).add_class("fl-card")])
        self._refresh()

    def _button(self, label: str, action: Callable[[], str]) -> w.Button:
        button = w.Button(description=label, layout={"width": "auto"})
        button.on_click(lambda _: self._do(action))
        return button

    def _do(self, action: Callable[[], str]) -> None:
        self.link.value = ""
        try:
            said = action()
            self.message.value = said and note("right", f"<p>{html.escape(said)}</p>")
        except (FatigueLabError, OSError) as error:
            self.message.value = problem(error)
        self._refresh()

    def _set_id(self) -> str:
        progress.set_student(self.id_box.value)
        return "Saved. Lessons opened from now on use your figures, and your answers are kept."

    def _export(self) -> str:
        # The charts and models come with this import, and the start page should open at once.
        from fatiguelab.widgets.text import Download

        path, sheet = export_answers(student_folder())
        download = Download("Download my answers")
        download.set(path.name, sheet.to_json(), "application/json")
        self.link.value = download.html
        return f"Exported at {datetime.now():%H:%M} to {path}. Checked answers: {sheet.checked}."

    def _set_aside(self) -> str:
        kept = progress.set_aside_damaged()
        return f"It is kept as {kept}, and saving starts afresh." if kept else ""

    def _refresh(self) -> None:
        self.repair_button.layout.display = "none"
        try:
            sheet = progress.load()
            student = html.escape(progress.student_of(sheet))
            self.status.value = f"{STYLE}<p>You are working as <b>{student}</b>.</p>"
        except AnswerFileError as error:
            sheet = AnswerSheet()
            self.status.value = STYLE + problem(f"Your answers are not being saved. {error}")
            if isinstance(error, DamagedFileError):
                self.repair_button.layout.display = None
        shown = {"text/markdown": course_map(sheet)}
        self.map.outputs = ({"output_type": "display_data", "data": shown, "metadata": {}},)
