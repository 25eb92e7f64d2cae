"""The exercises that an instructor's command is about."""

from collections.abc import Sequence

from fatiguelab.exercises import Exercise, all_exercises, exercises_of
from fatiguelab.exercises.discovery import lesson_numbers
from fatiguelab.exercises.errors import ExerciseError


def exercises_in(lessons: Sequence[str]) -> dict[str, Exercise]:
    """The exercises of lessons such as "1" or "01" by id; of the whole course if none is given."""
    chosen: dict[str, Exercise] = {}
    for lesson in sorted(number.zfill(2) for number in lessons):
        if lesson not in lesson_numbers():
            known = ", ".join(lesson_numbers())
            raise ExerciseError(f"There are no exercises for lesson {lesson}. Choose from {known}.")
        chosen |= exercises_of(lesson)
    return chosen or all_exercises()
