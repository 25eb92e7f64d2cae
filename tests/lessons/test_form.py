"""Every shipped notebook has the form that docs/exercises.md describes."""

import re

import nbformat
import pytest

from fatiguelab._shipped_files import shipped_folder
from fatiguelab.course.catalogue import START, lessons
from fatiguelab.exercises import Code, exercises_of
from fatiguelab.exercises.discovery import lesson_numbers
from fatiguelab.notebook import Lesson

FOLDER = shipped_folder("lessons")
TAUGHT = [entry for entry in lessons() if entry.filename != START]

every_notebook = pytest.mark.parametrize(
    "path", sorted(FOLDER.glob("*.ipynb")), ids=lambda path: f"lesson_{path.stem}"
)
every_lesson = pytest.mark.parametrize("entry", TAUGHT, ids=lambda entry: f"lesson_{entry.number}")


def sources(path, kind):
    return [cell.source for cell in nbformat.read(path, 4).cells if cell.cell_type == kind]


def local_links(text):
    targets = re.findall(r"\]\(([^)\s#]+\.\w+)(?:#[^)]*)?\)", text)
    return [target for target in targets if not target.startswith("http")]


@every_notebook
def test_is_stored_stripped_and_opens_with_its_title(path):
    notebook = nbformat.read(path, 4)
    nbformat.validate(notebook)
    assert "widgets" not in notebook.metadata
    assert not any(cell.get("outputs") or cell.get("execution_count") for cell in notebook.cells)
    assert notebook.cells[0].cell_type == "markdown"
    assert notebook.cells[0].source.startswith("# ")


@every_notebook
def test_links_lead_to_shipped_files(path):
    text = "\n".join(sources(path, "markdown") + sources(path, "code"))
    # The student's copy has only the lessons, so a link out of their folder would break.
    assert set(local_links(text)) <= {file.name for file in FOLDER.iterdir()}


@every_lesson
def test_has_navigation_and_a_summary(entry):
    code = sources(entry.path, "code")
    assert f'Lesson("{entry.number}")' in code[0]
    assert code[0].endswith("lesson.header()")
    assert code[-1].endswith("lesson.footer()")
    assert entry.summary
    position = TAUGHT.index(entry)
    neighbours = {other.filename for other in TAUGHT[max(position - 1, 0) : position + 2]}
    links = re.findall('href="(.+?)"', Lesson(entry.number).footer().data)
    assert set(links) == neighbours - {entry.filename} | {START, "glossary.ipynb"}


@every_lesson
def test_has_four_exercises_with_one_of_code(entry):
    scored = [exercise for exercise in exercises_of(entry.number).values() if exercise.scored]
    assert len(scored) >= 4
    assert any(isinstance(exercise, Code) for exercise in scored)


@every_lesson
def test_shows_each_exercise_once_and_in_order(entry):
    last_lines = [source.splitlines()[-1] for source in sources(entry.path, "code")]
    shown = re.findall(r'^lesson\.exercise\("(.+)"\)$', "\n".join(last_lines), flags=re.MULTILINE)
    assert shown == [exercise.name for exercise in exercises_of(entry.number).values()]


def test_each_file_of_exercises_has_one_notebook():
    assert lesson_numbers() == [entry.number for entry in TAUGHT]
