"""Every exercise of every lesson gives the right feedback. Select one with -k lesson_01."""

import itertools
import math
import random

import pytest

from fatiguelab.course.markup import to_html
from fatiguelab.exercises import Choice, Code, Number, exercises_of
from fatiguelab.exercises.discovery import lesson_numbers

STUDENTS = ["guest", "Åsa Ö", *(f"s{2026000 + 37 * index}" for index in range(18))]
MOST_COMBINATIONS = 120


def every_exercise(kind=object):
    for lesson in lesson_numbers():
        for exercise in exercises_of(lesson).values():
            if isinstance(exercise, kind):
                yield pytest.param(exercise, id=f"lesson_{lesson}-{exercise.name}")


@pytest.mark.parametrize("exercise", list(every_exercise()))
def test_right_and_known_wrong_answers_get_their_feedback(exercise):
    for student in STUDENTS:
        figures = exercise.figures_for(student)
        assert exercise.mark(exercise.right_answer(figures), figures).correct, student
        for mistake in exercise.mistakes:
            verdict = exercise.mark(exercise.wrong_answer(mistake, figures), figures)
            assert (verdict.correct, verdict.mistake) == (False, mistake.name), student
            assert verdict.feedback == figures.fill(mistake.feedback) != ""


@pytest.mark.parametrize("exercise", list(every_exercise()))
def test_texts_are_complete(exercise):
    assert exercise.mistakes
    assert exercise.hints or not exercise.scored
    for student in STUDENTS[:3]:
        figures = exercise.figures_for(student)
        texts = [exercise.question, *exercise.hints, *(m.feedback for m in exercise.mistakes)]
        texts = [*map(figures.fill, texts), exercise.worked_solution(figures)]
        if isinstance(exercise, Choice):
            options = list(exercise.options(figures).values())
            assert len(set(options)) == len(options)
            texts += options
        if isinstance(exercise, Code):
            compile(exercise.starting_code(figures), "starter", "exec")
        for text in texts:
            assert to_html(text)
            assert "<<" not in text
            assert text.count("$") % 2 == 0, text
            assert not set(text) & set("\a\b\f\r\t\v"), f"LaTeX needs a raw string: {text!r}"


def combinations(exercise):
    """All the figures that a student can draw or, if they are many, the ends and a sample."""
    drawn = {name: values for name, values in exercise.figures.items() if not callable(values)}
    if math.prod(map(len, drawn.values())) <= MOST_COMBINATIONS:
        rows = list(itertools.product(*drawn.values()))
    else:
        rows = list(itertools.product(*((values[0], values[-1]) for values in drawn.values())))
        pick = random.Random(1).choice
        rows += [list(map(pick, drawn.values())) for _ in range(MOST_COMBINATIONS - len(rows))]
    return [dict(zip(drawn, row, strict=True)) for row in rows]


@pytest.mark.parametrize("exercise", list(every_exercise(Number)))
def test_no_mistake_comes_near_the_right_number(exercise):
    for index, values in enumerate(combinations(exercise)):
        figures = exercise.figures_for(f"student {index}")
        vars(figures).update(values)
        assert math.isfinite(figures.answer), values
        for mistake in exercise.mistakes:
            gap = abs(mistake.answer(figures) - figures.answer)
            assert gap > 2 * exercise.margin(figures.answer), (mistake.name, values)


@pytest.mark.parametrize("lesson", lesson_numbers(), ids="lesson_{}".format)
def test_neighbours_get_different_numbers(lesson):
    numbers = [item for item in exercises_of(lesson).values() if isinstance(item, Number)]
    keys = {tuple(item.figures_for(student).answer for item in numbers) for student in STUDENTS}
    assert len(keys) >= 5
