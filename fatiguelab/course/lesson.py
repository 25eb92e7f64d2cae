"""What a notebook calls to show its exercises and its links to the rest of the course."""

from html import escape
from urllib.parse import quote

from IPython.display import Markdown

from fatiguelab.course.catalogue import GLOSSARY, START, Entry, lessons
from fatiguelab.course.exercise_card import ExerciseCard
from fatiguelab.exercises.discovery import exercises_of, label_of
from fatiguelab.exercises.errors import ExerciseError


class Lesson:
    """The lesson with a number such as "01". End a cell with a method to show its result."""

    def __init__(self, number: str | int) -> None:
        self.number = str(number).zfill(2)

    def header(self) -> Markdown:
        return Markdown(self._links())

    def footer(self) -> Markdown:
        return Markdown(f"---\n\n{self._links()}")

    def exercise(self, name: str) -> ExerciseCard:
        exercises, key = exercises_of(self.number), f"{self.number}/{name}"
        if key not in exercises:
            names = ", ".join(exercise.name for exercise in exercises.values()) or "none"
            raise ExerciseError(f"Lesson {self.number} has no exercise {name!r}. It has: {names}.")
        return ExerciseCard(key, exercises[key], label_of(key))

    def _links(self) -> str:
        # Both front ends resolve a relative link in Markdown output.
        if not self.number.isdigit():  # a page outside the sequence, such as the glossary
            return _link("Course map", START)
        taught = [entry for entry in lessons() if entry.filename != START]
        earlier = [entry for entry in taught if entry.number < self.number]
        later = [entry for entry in taught if entry.number > self.number]
        links = [f"← Previous: {link_to(earlier[-1])}"] if earlier else []
        if not START.startswith(self.number):
            links.append(_link("Course map", START))
        links.append(_link("Glossary", GLOSSARY))
        if later:
            links.append(f"Next: {link_to(later[0])}&nbsp;→")
        return " &nbsp;·&nbsp; ".join(links)


def link_to(entry: Entry) -> str:
    return _link(f"{int(entry.number)}. {entry.title}", entry.filename)


def _link(text: str, filename: str) -> str:
    # Without a target, Voilà opens each lesson in a new tab and leaves the last kernel running.
    return f'<a href="{quote(filename)}" target="_self">{escape(text, quote=False)}</a>'
