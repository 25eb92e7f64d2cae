"""Every lesson in a real browser, and a slider that moves a curve in both front ends."""

import pytest

from fatiguelab._shipped_files import shipped_folder
from tests.browser.pages import CHART

NOTEBOOKS = sorted(path.name for path in shipped_folder("lessons").glob("*.ipynb"))
WITHOUT_CHARTS = ("00-start.ipynb", "glossary.ipynb")
FIRST_LESSON = next(name for name in NOTEBOOKS if name not in WITHOUT_CHARTS)

UNSOUND_CELLS = {
    "error outputs": "1 / 0",
    "empty charts": "import bqplot; bqplot.Figure()",
    "raw LaTeX": r"import ipywidgets; ipywidgets.HTML(r'$\sigma$')",
}


def assert_a_slider_moves_a_curve(tab):
    page = tab.page
    with_curves = page.locator(".jp-Cell", has=page.locator(f"{CHART} path.line"))
    lab = with_curves.filter(has=page.locator(".noUi-handle:visible")).first
    before = tab.curves(lab)
    for _ in range(3):
        lab.locator(".noUi-handle:visible").first.press("ArrowRight")
    tab.wait_for_other_curves(lab, before)
    after = tab.curves(lab)
    assert after != before
    assert not any("NaN" in path for path in after if path)


@pytest.mark.parametrize("notebook", NOTEBOOKS)
def test_a_lesson_shows_every_chart_and_no_error(tab, app_server, notebook):
    tab.open_in_voila(app_server, notebook)
    assert tab.problems() == {}
    assert tab.page.locator("h1").first.is_visible()
    assert notebook in WITHOUT_CHARTS or tab.page.locator(CHART).count() > 0
    assert tab.page.locator(".jp-CodeCell .jp-InputArea").count() == 0


def test_the_checks_find_an_unsound_page(tab, app_server):
    tab.open_in_voila(app_server, app_server.write_notebook("bad.ipynb", *UNSOUND_CELLS.values()))
    assert tab.problems().keys() == UNSOUND_CELLS.keys()


def test_voila_moves_a_curve_and_links_to_the_next_lesson(tab, app_server):
    tab.open_in_voila(app_server, FIRST_LESSON)
    assert_a_slider_moves_a_curve(tab)

    tab.page.get_by_role("link", name="Course map").first.click()
    tab.page.wait_for_url("**/00-start.ipynb*")
    tab.wait_until_live()
    assert tab.problems() == {}


def test_jupyterlab_opens_on_live_lessons_and_moves_a_curve(tab, lab_server):
    page = tab.page
    page.goto(f"{lab_server.opening_url}&reset")
    tab.wait_until_live()
    assert page.get_by_role("heading", name="Start here").is_visible()
    assert page.locator(".Toastify__toast, .jp-Dialog").count() == 0

    page.locator(f".jp-RenderedMarkdown a[href*='{FIRST_LESSON}']").last.click()
    page.locator(CHART).first.wait_for()
    tab.wait_until_live()
    heading = page.locator(".jp-NotebookPanel", has=page.locator(CHART)).locator("h1").first
    assert heading.bounding_box()["y"] > 0, "running the lesson scrolled it"
    assert_a_slider_moves_a_curve(tab)
    assert tab.problems() == {}
