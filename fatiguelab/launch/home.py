"""The home page of ``fatiguelab app``: the lessons with the reader's progress, and the labs."""

from dataclasses import dataclass

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from fatiguelab import labs
from fatiguelab.course import catalogue, progress
from fatiguelab.course.answer_sheet import AnswerSheet
from fatiguelab.errors import FatigueLabError
from fatiguelab.launch.banner import banner
from fatiguelab.launch.configuration import ASSETS
from fatiguelab.launch.lesson_copies import LessonCopies
from fatiguelab.launch.presentation import THEME_COOKIE

_TEMPLATES = Environment(
    loader=FileSystemLoader(ASSETS / "pages"), autoescape=True, undefined=StrictUndefined
)


@dataclass(frozen=True)
class _Card:
    lesson: catalogue.Entry
    right: int
    exercises: int
    edited: bool


def home_page(base_url: str, theme: str | None, xsrf_token: str, kept: str) -> str:
    """``kept`` names the edited copy that a restore has just set aside, if any."""
    copies, notices = LessonCopies(), []
    try:
        sheet = progress.load()
    except FatigueLabError as error:
        sheet = AnswerSheet()
        notices.append(f"Your progress cannot be shown. {error} See the start page.")
    if kept in (path.name for path in copies.folder.glob("*.ipynb")):
        notices.append(f"The lesson is restored. Your edited copy is kept as {kept}.")

    cards = [
        _Card(lesson, *progress.tally(sheet, lesson.number), copies.is_edited(lesson.filename))
        for lesson in catalogue.lessons()
        if lesson.filename != catalogue.START
    ]
    unfinished = (card.lesson for card in cards if card.right < card.exercises)
    return _TEMPLATES.get_template("home.html").render(
        base_url=base_url,
        theme=theme,
        theme_cookie=THEME_COOKIE,
        xsrf_token=xsrf_token,
        notices=notices,
        banner=banner(),
        start=catalogue.START,
        glossary=catalogue.GLOSSARY,
        go_on=next(unfinished, None) if any(card.right for card in cards) else None,
        cards=cards,
        labs=labs.catalogue(),
    )
