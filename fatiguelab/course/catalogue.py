"""The lessons of the course, read from the shipped notebooks."""

import json
import re
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from fatiguelab._shipped_files import shipped_folder
from fatiguelab.exercises.discovery import lesson_module

__all__ = ["GLOSSARY", "START", "Entry", "lessons"]

START = "00-start.ipynb"
GLOSSARY = "glossary.ipynb"


@dataclass(frozen=True)
class Entry:
    """One shipped notebook, named like ``01-scatter-and-runouts.ipynb``."""

    path: Path

    @property
    def filename(self) -> str:
        return self.path.name

    @property
    def number(self) -> str:
        return self.filename[:2]

    @cached_property
    def title(self) -> str:
        """The notebook's first heading, without its number."""
        cells = json.loads(self.path.read_text(encoding="utf-8"))["cells"]
        prose = "\n".join("".join(c["source"]) for c in cells if c["cell_type"] == "markdown")
        heading = re.search(r"^# (?:(?:Lesson )?\d+\W+)?(.+)", prose, flags=re.MULTILINE)
        return heading[1].strip() if heading else self.path.stem

    @property
    def summary(self) -> str:
        """The first line of the docstring of the lesson's file of exercises."""
        if self.filename == START:
            return "The course map, your progress and where to go on."
        module = lesson_module(self.number)
        return (module.__doc__ or "").strip().partition("\n")[0] if module else ""


def lessons() -> list[Entry]:
    """The numbered notebooks in order, from the start page on."""
    return [Entry(path) for path in sorted(shipped_folder("lessons").glob("[0-9][0-9]-*.ipynb"))]
