"""A student's answers as one file, to hand in."""

import re
from pathlib import Path

from fatiguelab.course import progress
from fatiguelab.course.answer_sheet import AnswerSheet
from fatiguelab.exercises.errors import AnswerFileError
from fatiguelab.storage import write_atomically


def export_answers(target: Path) -> tuple[Path, AnswerSheet]:
    """Write the answers to a file, or into a folder under the student's id.

    It replaces the same student's earlier export, and no other file.
    """
    sheet = progress.load()
    sheet.student = progress.student_of(sheet)
    if not sheet.checked:
        raise AnswerFileError("There is nothing to hand in yet: no answer has been checked.")
    if target.is_dir():
        target /= "answers-" + re.sub(r"[^\w-]+", "_", sheet.student)[:50] + ".json"
    if target.exists() and _owner(target) != sheet.student:
        raise AnswerFileError(f"{target} exists and is not your earlier export. Move it first.")
    write_atomically(target, sheet.to_json())
    return target, sheet


def _owner(path: Path) -> str | None:
    try:
        return AnswerSheet.read(path).student
    except AnswerFileError:
        return None
