"""A lesson made of the example in docs/exercises.md, which is thereby tested too."""

import re
import sys
from pathlib import Path

import pytest

from fatiguelab.exercises import exercises_of, lessons

GUIDE = Path(__file__).resolve().parents[2] / "docs" / "exercises.md"


@pytest.fixture
def example(tmp_path, monkeypatch, student_home):
    """Makes the example the only lesson with exercises, number 99, and gives them by name."""
    blocks = re.findall(r"```python\n(.*?)```", GUIDE.read_text(encoding="utf-8"), flags=re.DOTALL)
    folder = tmp_path / "definitions"
    folder.mkdir()
    source = next(block for block in blocks if "EXERCISES" in block)
    (folder / "lesson_99.py").write_text(source, encoding="utf-8")
    monkeypatch.setattr(lessons, "__path__", [str(folder)])
    yield {exercise.name: exercise for exercise in exercises_of("99").values()}
    del sys.modules[f"{lessons.__name__}.lesson_99"]
