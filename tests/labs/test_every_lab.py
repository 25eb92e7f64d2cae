"""What must hold for every lab. Pick one with, say, ``-k staircase``."""

import json
import re
from pathlib import Path

import ipywidgets as w
import numpy as np
import pytest

import fatiguelab as fl
from fatiguelab.labs.base import Lab
from fatiguelab.widgets import Button, Chart, Slider, marks
from tests.labs.driving import Driver, button, page_text, plotted, widgets_in, words_on

every_lab = pytest.mark.parametrize("entry", fl.labs.catalogue(), ids=lambda entry: entry.slug)

PYTHON_NAME = re.compile(
    r"\b[^\W\d]\w*_\w+\b(?![\w-]*\.[a-z]{2,4}\b)"  # c_cov, but not a file's name
    r"|\b(?:alpha|beta|sigma|gamma|mu)\d|\b(?:sev|nan|inf)\b|\b(?:np|fl)\.[a-z]"
    r"|\b[A-Z][a-z]+(?:Error|Lab)\b|[=:(] ?(?:None|True|False)\b"
)
ZERO_FAILURES = re.compile(
    r"(?<![\w.,−-])0 (?:[\w,]+ ){0,4}(?:gave|were|could not|did not|failed to|fits?|refits?)\b"
)


def slips_in(texts):
    """What only a programmer should see, each with the words around it."""
    found = (match for text in texts for match in _slips(text))
    return sorted({m[0]: m.string[max(m.start() - 30, 0) : m.end() + 30] for m in found}.items())


def _slips(text):
    return [*PYTHON_NAME.finditer(text), *ZERO_FAILURES.finditer(text)]


def on_show(lab):
    """What is plotted, without the charts of a view that is put away."""
    hidden = [each for each in widgets_in(lab.widget) if "fl-hidden" in each._dom_classes]
    away = {inside for each in hidden for inside in widgets_in(each)}
    figures = [each for each in widgets_in(lab.widget) if hasattr(each, "marks")]
    drawn = (mark for figure in figures if figure not in away for mark in _in_use(figure.marks))
    return [np.array([*mark.x, *mark.y]) for mark in drawn]


def _in_use(marks):
    """Up to the last that draws something: marks made on first use stay, empty, at the end."""
    last = max((index for index, mark in enumerate(marks) if len(mark.x)), default=-1)
    return marks[: last + 1]


def assert_same_picture(first, second):
    for one, other in zip(first, second, strict=True):
        # Positions run from 0 to 10,000, so 5 is less than a pixel.
        np.testing.assert_allclose(one, other, atol=5)


def test_the_catalogue_misses_no_file_and_repeats_no_name():
    entries = fl.labs.catalogue()
    files = {path.stem for path in Path(fl.labs.__file__).parent.rglob("*_lab.py")}
    assert {entry.module.rpartition(".")[2] for entry in entries} == files
    assert len({entry.slug for entry in entries}) == len(entries)


@pytest.mark.parametrize(
    ("text", "is_slip"),
    [
        ("c_cov matters most", True),
        ("beta1 must be positive", True),
        ("Strength: sev", True),
        ("half fail by nan cycles", True),
        ("0 joint and 0 independent gave an infinite result", True),
        ("0 of 200 fits failed", True),
        ("10 of 200 fits failed", False),
        ("0 of 25 specimens broke in my_tests.csv", False),
    ],
)
def test_what_counts_as_a_slip(text, is_slip):
    assert bool(slips_in([text])) == is_slip


@every_lab
def test_opens_on_a_picture_with_a_reading_and_has_steps(entry):
    lab = getattr(fl.labs, entry.name)().wait()
    assert (lab.title, lab.question, lab.slug()) == (entry.title, entry.question, entry.slug)
    assert (lab.error, lab.bugs) == ("", [])
    assert any(len(mark) for mark in plotted(lab))
    assert "fl-reading" in page_text(lab)
    for widget in widgets_in(lab.widget):
        if isinstance(widget, w.IntSlider | w.Dropdown | w.Checkbox | w.Text | w.Button):
            assert widget.description or widget.tooltip, f"{widget!r} has no label"
    for chart in vars(lab).values():
        for mark in chart.marks if isinstance(chart, Chart) else ():
            if "run-out" in mark.label.lower() and type(mark) in (marks.Points, marks.Cloud):
                places = set(zip(mark.x, mark.y, strict=True))
                assert len(places) == len(mark.x), "Chart.runout_points counts those that overlap"

    assert len(entry.steps) >= 2, "list its steps in its folder's __init__.py"
    guide = lab.guided().guide
    for index in range(len(entry.steps)):
        guide.go_to(index)
        guide.ask()
        assert slips_in(words_on(lab)) == []


@every_lab
def test_every_control_goes_to_both_ends_and_reset_undoes_it(entry):
    lab = entry.load()().wait()
    state, picture = lab.state(), on_show(lab)
    driver = Driver(lab)
    driver.move_everything()
    driver.press_everything()
    assert driver.steps > 3
    assert "<b>many</b>" not in page_text(lab)
    assert slips_in(driver.words) == []

    driver.do("Reset pressed", button(lab, "Reset").click)
    assert (lab.error, lab.state()) == ("", state)
    assert_same_picture(on_show(lab), picture)


@every_lab
def test_a_saved_state_opens_as_it_was_left(entry, tmp_path):
    lab = entry.load()().wait()
    driver = Driver(lab)
    for widget in widgets_in(lab.widget):
        if isinstance(widget, w.IntSlider) and not widget.disabled:
            step = 1 if widget.value < widget.max else -1
            driver.do("one step", lambda: setattr(widget, "value", widget.value + step))  # noqa: B023
    lab.save(tmp_path / "state.json")
    assert json.loads((tmp_path / "state.json").read_text())["version"] == 2

    again = fl.labs.load(tmp_path / "state.json").wait()
    assert (again.state(), again.bugs) == (lab.state(), [])
    if not lab.error:
        assert_same_picture(plotted(again), plotted(lab))


class BrokenLab(Lab):
    title = question = "Broken"

    def __init__(self, where):
        self.divisor = Slider("d", "Divisor", 1, 0 if where == "slider" else 1, 2)
        self.go = Button("Go", lambda: 1 / (where != "button"))
        plain = w.Button(description="Plain")
        plain.on_click(lambda _: 1 / (where != "plain button"))
        super().__init__([plain], [self.divisor, self.go])

    def update(self):
        self.ratio = 1 / self.divisor.value


@pytest.mark.parametrize("where", ["slider", "button", "plain button"])
def test_the_driver_fails_on_a_broken_callback(where):
    driver = Driver(BrokenLab(where))
    work = driver.move_everything if where == "slider" else driver.press_everything
    with pytest.raises(AssertionError, match="ZeroDivisionError"):
        work()
